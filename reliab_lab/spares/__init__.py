"""The failures to come in a fleet: how many there will be, how many spares to order, and when to replace."""

from reliab_lab.spares.back_testing import back_test
from reliab_lab.spares.failures import FailureForecast, forecast_failures
from reliab_lab.spares.forecast import SparesForecast, forecast_spares
from reliab_lab.spares.paper_rule import paper_order
from reliab_lab.spares.replacement import replacement_age

__all__ = [
    "FailureForecast",
    "SparesForecast",
    "back_test",
    "forecast_failures",
    "forecast_spares",
    "paper_order",
    "replacement_age",
]
