"""The report on a fleet's spares."""

from reliab_lab.reports.spares import wording
from reliab_lab.reports.spares.findings import Plan, known_life

__all__ = ["Plan", "known_life", "wording"]
