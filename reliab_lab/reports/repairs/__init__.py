"""The report on a repair log."""

from reliab_lab.reports.repairs import wording
from reliab_lab.reports.repairs.page import Report

__all__ = ["Report", "wording"]
