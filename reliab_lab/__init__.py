"""A research workbench for reliability engineering."""

import importlib as _importlib

from reliab_lab import _released, accelerated, fitting, fuzzy, redundancy, repairable, safety, spares
from reliab_lab.data.life_data import LifeData
from reliab_lab.data.reading.life import read_life_data
from reliab_lab.data.reading.runs import read_run_log
from reliab_lab.data.run_log import RunLog
from reliab_lab.distributions import Distribution, Exponential, Gamma, KwCWG, Loglogistic, Lognormal, Normal, Weibull
from reliab_lab.errors import FitError, InputError, ReadingWarning
from reliab_lab.fitting.estimate import compare, fit
from reliab_lab.fitting.weibayes import weibayes
from reliab_lab.spares import forecast_failures, forecast_spares
from reliab_lab.systems import cold_standby, k_out_of_n, parallel, series
from reliab_lab.text import pointers

_released.install()

__version__ = "0.1.0"
__all__ = [
    "Distribution",
    "Exponential",
    "FitError",
    "Gamma",
    "InputError",
    "KwCWG",
    "LifeData",
    "Loglogistic",
    "Lognormal",
    "Normal",
    "ReadingWarning",
    "RunLog",
    "Weibull",
    "accelerated",
    "cold_standby",
    "compare",
    "fit",
    "fitting",
    "forecast_failures",
    "forecast_spares",
    "fuzzy",
    "k_out_of_n",
    "parallel",
    "read_life_data",
    "read_run_log",
    "redundancy",
    "repairable",
    "safety",
    "series",
    "spares",
    "weibayes",
]


def __getattr__(name: str) -> object:
    if name == "plots":  # loaded at its first use, since it brings matplotlib
        return _importlib.import_module("reliab_lab.plots")
    pointers.explain("reliab_lab", name, pointers.PACKAGE)
    raise AttributeError(f"module 'reliab_lab' has no attribute {name!r}")
