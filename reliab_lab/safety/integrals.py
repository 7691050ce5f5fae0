"""The two parts of the model that depend on more than a mean. Each takes an array, and solves each value once."""

from collections.abc import Callable
from functools import partial

import numpy as np

from reliab_lab._checks import Array
from reliab_lab._numerics.quadrature import log_integrals
from reliab_lab.distributions import Distribution, Weibull

_TESTS_SUMMED = 1000
_ROWS_AT_ONCE = 200
_NEGLIGIBLE = 1e-17  # a chance, or a share of a time


def is_exponential(life: Distribution) -> bool:
    return isinstance(life, Weibull) and life.shape == 1 and life.threshold == 0


def _once_for_each(solve: Callable[[Array], Array], values: Array) -> Array:
    """``solve`` at the flattened ``values``, along the last axis. It sees each distinct one once, a few at a time."""
    distinct, index = np.unique(values.ravel(), return_inverse=True)
    parts = np.array_split(distinct, 1 + distinct.size // _ROWS_AT_ONCE)
    return np.hstack([solve(part) for part in parts])[..., index]


def undetected(life: Distribution, periods: Array) -> Array:
    """The mean time from a hidden failure to the end of its test period: period·Σ(k ≥ 0) R(k·period) − mean.

    It is worked out directly, because both terms may be a million times greater than their difference.
    """
    if is_exponential(life):
        x = periods / life.mean()
        series = 1 / 2 + x / 12 - x**3 / 720
        closed_form = -1 / np.expm1(-x) - 1 / x  # its terms cancel where x is small
        return periods * np.where(x < 1e-2, series, closed_form)
    return _once_for_each(partial(_undetected, life), periods).reshape(periods.shape)


def _undetected(life: Distribution, period: Array) -> Array:
    """A sum over the first periods in which failure is possible, and the Euler-Maclaurin remainder after them."""
    first, last = np.maximum(life.landmarks[[0, -1]], 0)
    first = max(first, life.ppf(_NEGLIGIBLE))
    last = min(last, life.isf(_NEGLIGIBLE))
    start = np.floor(first / period) * period
    count = np.clip(np.ceil((last - start) / period), 1, _TESTS_SUMMED)
    end = start + count * period

    steps = np.arange(int(count.max()))
    survival = life.sf(start[:, None] + steps * period[:, None])
    summed = np.where(steps < count[:, None], survival, 0).sum(axis=1)
    area = _area_under_survival(life, start, end, period)
    return period * summed - area + period * life.sf(end) / 2 + period**2 * life.pdf(end) / 12


def _area_under_survival(life: Distribution, start: Array, end: Array, period: Array) -> Array:
    """∫ R(t) dt from each ``start`` to its ``end``. Integrating in ln(t − origin) tames a singular start."""
    origin = max(life.support()[0], 0)
    marks = np.concatenate([[0], life.landmarks, [np.inf]])
    edges = np.clip(marks, np.maximum(start, origin)[:, None], end[:, None])
    smallest = 1e-18 * np.minimum(period, life.mean())  # keeps the logarithm finite
    log_edges = np.log(np.maximum(edges - origin, smallest[:, None]))
    after_origin = np.exp(log_integrals(lambda _, s: s + life.logsf(origin + np.exp(s)), log_edges))
    return after_origin + np.maximum(origin - start, 0)


def race(failure: Distribution, trip: Distribution, ratios: Array) -> tuple[Array, Array]:
    """P(failure comes first) and the mean of the earlier time, when trips come ``ratios`` times sooner."""
    if is_exponential(failure) and is_exponential(trip):
        earlier = 1 / (1 / failure.mean() + ratios / trip.mean())
        return earlier / failure.mean(), earlier
    first, earlier = _once_for_each(partial(_race, failure, trip), ratios)
    return first.reshape(ratios.shape), earlier.reshape(ratios.shape)


def _race(failure: Distribution, trip: Distribution, ratio: Array) -> Array:
    """The two integrals of `race`, each in s = ln(t − origin)."""
    failure_marks = np.tile(failure.landmarks, (ratio.size, 1))
    trip_marks = trip.landmarks / ratio[:, None]
    marks = np.sort(np.hstack([failure_marks, trip_marks]), axis=1)
    origin = max(failure.support()[0], 0)

    def fails_first(row: Array, s: Array) -> Array:
        time = origin + np.exp(s)
        return s + failure.logpdf(time) + trip.logsf(time * ratio[row])

    def both_last(row: Array, s: Array) -> Array:
        time = np.exp(s)
        return s + failure.logsf(time) + trip.logsf(time * ratio[row])

    log_chance = log_integrals(fails_first, _log_edges(marks, origin))
    log_mean = log_integrals(both_last, _log_edges(marks, 0))
    return np.exp([log_chance, log_mean])


def _log_edges(marks: Array, origin: float) -> Array:
    """ln(mark − origin) for each row of ``marks``, after a first edge as near the origin as matters."""
    distances = marks - origin
    least = np.where(distances > 0, distances, np.inf).min(axis=1, keepdims=True)
    nearest = np.maximum(least * _NEGLIGIBLE, origin * 1e-15)  # any nearer would round to the origin itself
    return np.log(np.maximum(np.hstack([nearest, distances]), nearest))
