"""Regula falsi (the Illinois method) for many roots at once.

SciPy's ``find_root`` does the same job, but its overhead alone would double the cost of a bound.
"""

from collections.abc import Callable

import numpy as np

from reliab_lab._checks import Array

_HALVINGS = 4  # far from its root a probability is flat, and a chord says nothing
_MOST_STEPS = 60


def rising_root(function: Callable[[Array], Array], low: Array, high: Array, tolerance: float = 1e-6) -> Array:
    """Where each element of a rising, finite ``function`` is within ``tolerance`` of 0, or else the nearer end.

    The first few steps are bisections.
    """
    at_low = function(low)
    at_high = function(high)
    root = np.where(at_low >= 0, low, high)
    unsettled = (at_low < 0) & (at_high > 0)
    was_below = np.zeros(root.shape, dtype=bool)
    for step in range(_MOST_STEPS):
        if not unsettled.any():
            break
        halve = step < _HALVINGS or (step > 10 and step % 5 == 4)
        share = 0.5 if halve else -at_low / np.where(unsettled, at_high - at_low, 1.0)
        root = np.where(unsettled, low + share * (high - low), root)
        value = function(root)
        below = value < 0
        kept_end = 1.0 if step <= _HALVINGS else np.where(below == was_below, 0.5, 1.0)
        low = np.where(below, root, low)
        at_low = np.where(below, value, kept_end * at_low)
        high = np.where(below, high, root)
        at_high = np.where(below, kept_end * at_high, value)
        was_below = below
        unsettled &= (np.abs(value) > tolerance) & (high - low > 1e-9)
    return root
