"""Simultaneous confidence intervals on all pairwise differences, as Tukey's are, but from draws."""

import numpy as np

from reliab_lab._checks import Array

_RAREST_TAIL = 0.005  # that some thousands of draws resolve well


def least_differences(draws: Array, level: float) -> Array:
    """Entry (i, j) is a lower bound on quantity i less quantity j. ``draws`` has a row for each quantity.

    Each pair's own bounds are stretched alike, until a share ``level`` of the draws keeps within every one of them.
    """
    count = len(draws)
    tail = (1 - level) / 2
    if count > 2:
        tail = max(tail / (count * (count - 1) / 2), min(tail, _RAREST_TAIL))
    middles = np.zeros((count, count))
    reaches = np.zeros((count, count))
    worst = np.zeros(draws.shape[1])
    for first in range(count - 1):
        later = slice(first + 1, None)
        differences = draws[first] - draws[later]
        low, middle, high = np.quantile(differences, [tail, 0.5, 1 - tail], axis=1)
        middles[first, later] = middle
        middles[later, first] = -middle
        reaches[first, later] = middle - low
        reaches[later, first] = high - middle
        errors = differences - middle[:, None]
        stretches = np.maximum(errors / (high - middle)[:, None], errors / (low - middle)[:, None])
        worst = np.maximum(worst, stretches.max(axis=0))
    return middles - np.quantile(worst, level) * reaches
