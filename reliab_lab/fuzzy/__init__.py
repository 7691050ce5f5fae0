"""Fuzzy numbers, and functions of them."""

from reliab_lab.fuzzy.extension import extend
from reliab_lab.fuzzy.number import FuzzyNumber, from_fit, from_intervals, trapezoidal, triangular

__all__ = ["FuzzyNumber", "extend", "from_fit", "from_intervals", "trapezoidal", "triangular"]
