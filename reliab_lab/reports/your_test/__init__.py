"""The report on a user's accelerated test, shared by the notebook and its panel."""

from reliab_lab.reports.your_test.report import AcceleratedReport, read_test

__all__ = ["AcceleratedReport", "read_test"]
