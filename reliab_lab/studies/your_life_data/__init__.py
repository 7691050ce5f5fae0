"""The report on a user's life data, shared by the notebook and its panel."""

from reliab_lab.studies.your_life_data.report import Report

__all__ = ["Report"]
