"""Adaptive Gauss-Legendre quadrature of many integrals at once, on the log scale so that 1e-300 keeps its digits."""

from collections.abc import Callable

import numpy as np

from reliab_lab._checks import Array

_NODES, _WEIGHTS = np.polynomial.legendre.leggauss(8)
_TOLERANCE = 1e-10
_MAX_HALVINGS = 40
_MAX_PANELS_EACH = 2000  # rounding noise in an integrand would otherwise split panels for ever


def log_integrals(log_integrand: Callable[[Array, Array], Array], edges: Array) -> Array:
    """ln ∫ exp(log_integrand(row, x)) dx for each row of ``edges``, whose sorted entries mark the first panels."""

    def rule(row: Array, left: Array, right: Array) -> Array:
        half = (right - left)[:, None] / 2
        values = log_integrand(row[:, None], left[:, None] + half * (1 + _NODES))
        peak = np.maximum(values.max(axis=1, keepdims=True), -1e300)
        return peak[:, 0] + np.log((np.exp(values - peak) * half) @ _WEIGHTS)

    row, column = np.nonzero(np.diff(edges, axis=1) > 0)
    left, right = edges[row, column], edges[row, column + 1]
    finished = np.full(len(edges), -np.inf)
    with np.errstate(all="ignore"):
        coarse = rule(row, left, right)
        for halving in range(_MAX_HALVINGS + 1):
            if not row.size:
                break
            middle = (left + right) / 2
            first = rule(row, left, middle)
            second = rule(row, middle, right)
            fine = np.logaddexp(first, second)
            total = finished.copy()
            np.logaddexp.at(total, row, fine)
            error = np.abs(np.exp(fine - total[row]) - np.exp(coarse - total[row]))
            split = error > _TOLERANCE * np.maximum(1, np.abs(total[row]) / 100)
            split &= (np.bincount(row)[row] < _MAX_PANELS_EACH) & (halving < _MAX_HALVINGS)
            np.logaddexp.at(finished, row[~split], fine[~split])
            row = np.tile(row[split], 2)
            left = np.append(left[split], middle[split])
            right = np.append(middle[split], right[split])
            coarse = np.append(first[split], second[split])
    return finished
