"""The report on a user's life data, shared by the notebook and its panel."""

from reliab_lab.reports.life_data.wording import Report

__all__ = ["Report"]
