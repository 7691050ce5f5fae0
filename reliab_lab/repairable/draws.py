"""The posterior of an NHPP under Jeffreys's prior, on a Fibonacci lattice so that no seed is needed."""

from dataclasses import dataclass

import numpy as np
from scipy import integrate, special

from reliab_lab._checks import Array
from reliab_lab.repairable.likelihood import FURTHEST, Peak

_POINTS, _STEP = 2584, 1597  # neighbouring Fibonacci numbers spread points most evenly over a square
_SHARES = (np.arange(_POINTS) + 0.5) / _POINTS
_TREND_SCORES = special.ndtri(_SHARES)
_COUNT_SCORES = _TREND_SCORES[np.arange(_POINTS) * _STEP % _POINTS]
_GRID = np.sinh(np.linspace(-3.7, 3.7, 241))  # in standard errors
_KNOTS = np.linspace(-5, 5, 101)


@dataclass(frozen=True, eq=False)
class CurveDraws:
    trend: Array
    log_factor: Array


def draw(peak: Peak, count_widening: float = 1.0, trend_widening: float = 1.0, correlation: float = 0.0) -> CurveDraws:
    """A widening of 2 treats the log as if it held half as many repairs."""
    likelihood = peak.likelihood
    curve = likelihood.curve
    histories = likelihood.histories
    error = peak.trend_error * np.sqrt(trend_widening) / curve.stretch(peak.position)
    positions = np.unique(np.clip(peak.position + min(error, 1.0) * _GRID, -FURTHEST, FURTHEST))
    grid = curve.trend_at(positions)
    log_total, _, variance = likelihood.pooled(grid)

    # The failure that stopped a lone machine's record says nothing of the trend.
    features = likelihood.features[histories.free] if histories.n_machines == 1 else likelihood.features
    logs = (grid * features.sum() - features.size * log_total) / trend_widening
    density = np.exp(logs - logs.max()) * np.sqrt(variance) * curve.stretch(positions)
    below = integrate.cumulative_trapezoid(density, positions, initial=0)
    drawn = np.interp(_SHARES, below / below[-1], positions)

    repairs = likelihood.n / count_widening + (0.0 if histories.ends_at_failure.all() else 0.5)
    log_counts = np.log(np.maximum(count_widening * special.gammaincinv(repairs, special.ndtr(_KNOTS)), 1e-300))
    scores = correlation * _TREND_SCORES + np.sqrt(1 - correlation**2) * _COUNT_SCORES
    trend = curve.trend_at(drawn)
    return CurveDraws(trend, np.interp(scores, _KNOTS, log_counts) - np.interp(trend, grid, log_total))
