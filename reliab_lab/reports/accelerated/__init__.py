"""The report on a user's accelerated test, shared by the notebook and its panel."""

from reliab_lab.reports.accelerated.page import Report
from reliab_lab.reports.accelerated.reading import read_test

__all__ = ["Report", "read_test"]
