"""The report on a fleet's spares."""

from reliab_lab.reports.your_fleet.report import SparesReport

__all__ = ["SparesReport"]
