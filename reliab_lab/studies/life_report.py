"""A released import path. The code is in ``reliab_lab.reports.life_tables``."""

from reliab_lab._tables import rows_or_reasons
from reliab_lab.reports.life_tables import Result, b_lives, bounds_by_method, estimates, goodness_of_fit, reliabilities

__all__ = ["Result", "b_lives", "bounds_by_method", "estimates", "goodness_of_fit", "reliabilities", "rows_or_reasons"]
