"""A paper on the economic efficiency of a protected plant with fuzzy parameters."""

from reliab_lab.studies.safety import wording
from reliab_lab.studies.safety.example import (
    READINGS,
    SPREAD,
    accident_table,
    checked_form,
    factors,
    fuzzy_table,
    interval_choices,
    ledger_rows,
    plant,
    profit_with_fitted_life,
    readings,
)
from reliab_lab.studies.safety.exponents import matching_exponents
from reliab_lab.studies.safety.simulation import simulate

__all__ = [
    "READINGS",
    "SPREAD",
    "accident_table",
    "checked_form",
    "factors",
    "fuzzy_table",
    "interval_choices",
    "ledger_rows",
    "matching_exponents",
    "plant",
    "profit_with_fitted_life",
    "readings",
    "simulate",
    "wording",
]
