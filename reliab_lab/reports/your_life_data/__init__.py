"""The report on a user's life data, shared by the notebook and its panel."""

from reliab_lab.reports.your_life_data.report import LifeReport

__all__ = ["LifeReport"]
