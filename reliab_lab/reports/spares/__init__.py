"""The report on a fleet's spares."""

from reliab_lab.reports.spares import wording
from reliab_lab.reports.spares.findings import known_life
from reliab_lab.reports.spares.page import Report

__all__ = ["Report", "known_life", "wording"]
