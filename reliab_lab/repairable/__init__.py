"""Repairable systems and reliability growth: NHPP fits, trend tests and the mean cumulative function."""

from reliab_lab.repairable.cumulative import mean_cumulative, mean_cumulative_difference
from reliab_lab.repairable.estimate import fit, trend_test
from reliab_lab.repairable.result import RepairFit

__all__ = ["RepairFit", "fit", "mean_cumulative", "mean_cumulative_difference", "trend_test"]
