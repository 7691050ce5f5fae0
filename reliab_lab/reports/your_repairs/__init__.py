"""The report on a repair log."""

from reliab_lab.reports.your_repairs.report import RepairReport

__all__ = ["RepairReport"]
