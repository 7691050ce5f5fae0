"""The report on a user's system."""

from reliab_lab.reports.system.page import Report

__all__ = ["Report"]
