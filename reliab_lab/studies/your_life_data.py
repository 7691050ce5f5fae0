"""A released import path. The code is in ``reliab_lab.reports.life_data``."""

from reliab_lab.reports.life_data import Report

__all__ = ["Report"]
