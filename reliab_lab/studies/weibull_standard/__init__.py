"""The worked examples and tables of GOST R 50779.27-2017 (IEC 61649:2008)."""

from reliab_lab.studies.weibull_standard.examples import (
    ANNEX_B,
    E_1,
    E_3,
    TABLE_2,
    TABLE_3,
    TABLE_5,
    WEIBAYES_RUNS,
    WEIBAYES_SHAPE,
    patterns,
    relays,
    simulated_test,
)
from reliab_lab.studies.weibull_standard.graphical import annex_c, graphical_rows, relay_rows
from reliab_lab.studies.weibull_standard.numerical import annex_d, few_failure_rows, numerical_rows

__all__ = [
    "ANNEX_B",
    "E_1",
    "E_3",
    "TABLE_2",
    "TABLE_3",
    "TABLE_5",
    "WEIBAYES_RUNS",
    "WEIBAYES_SHAPE",
    "annex_c",
    "annex_d",
    "few_failure_rows",
    "graphical_rows",
    "numerical_rows",
    "patterns",
    "relay_rows",
    "relays",
    "simulated_test",
]
