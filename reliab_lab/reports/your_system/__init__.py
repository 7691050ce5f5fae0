"""The report on a user's system."""

from reliab_lab.reports.your_system.report import SystemReport

__all__ = ["SystemReport"]
