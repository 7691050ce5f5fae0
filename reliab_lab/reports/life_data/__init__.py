"""The report on a user's life data, shared by the notebook and its panel."""

from reliab_lab.reports.life_data.page import Report
from reliab_lab.reports.life_data.preparation import prepared

__all__ = ["Report", "prepared"]
