"""The two parts of the model that depend on more than a mean. Each takes an array, and solves each value once."""

import numpy as np

from reliab_lab._checks import Array
from reliab_lab._quadrature import log_integrals
from reliab_lab.distributions import Distribution, Weibull

_TESTS_SUMMED = 1000
_ROWS_AT_ONCE = 200


def is_exponential(life: Distribution) -> bool:
    return isinstance(life, Weibull) and life.shape == 1 and life.threshold == 0


def undetected(life: Distribution, periods: Array) -> Array:
    """The mean time from a hidden failure to the end of its test period: period·Σ(k ≥ 0) R(k·period) − mean.

    It is worked out directly, because both terms may be a million times greater than their difference.
    """
    if is_exponential(life):
        x = periods / life.mean()
        return periods * np.where(x < 1e-2, 1 / 2 + x / 12 - x**3 / 720, -1 / np.expm1(-x) - 1 / x)
    distinct, index = np.unique(periods, return_inverse=True)
    parts = np.array_split(distinct, 1 + distinct.size // _ROWS_AT_ONCE)
    return np.concatenate([_undetected(life, part) for part in parts])[index].reshape(periods.shape)


def _undetected(life: Distribution, period: Array) -> Array:
    """A sum over the first periods in which failure is possible, and the Euler-Maclaurin remainder after them."""
    first, last = np.maximum(life._landmarks[[0, -1]], 0)
    first = max(first, life.ppf(1e-17))
    start = np.floor(first / period) * period
    count = np.clip(np.ceil((min(last, life.isf(1e-17)) - start) / period), 1, _TESTS_SUMMED)
    steps, end = np.arange(int(count.max())), start + count * period
    summed = (life.sf(start[:, None] + steps * period[:, None]) * (steps < count[:, None])).sum(axis=1)
    origin = max(life.support()[0], 0)  # integrating in ln(t − origin) tames a singular start
    edges = np.clip(np.concatenate([[0], life._landmarks, [np.inf]]), np.maximum(start, origin)[:, None], end[:, None])
    edges = np.log(np.maximum(edges - origin, 1e-18 * np.minimum(period, life.mean())[:, None]))
    area = np.exp(log_integrals(lambda _, s: s + life.logsf(origin + np.exp(s)), edges)) + np.maximum(origin - start, 0)
    return period * summed - area + period * life.sf(end) / 2 + period**2 * life.pdf(end) / 12


def race(failure: Distribution, trip: Distribution, ratios: Array) -> tuple[Array, Array]:
    """P(failure comes first) and the mean of the earlier time, when trips come ``ratios`` times sooner."""
    if is_exponential(failure) and is_exponential(trip):
        earlier = 1 / (1 / failure.mean() + ratios / trip.mean())
        return earlier / failure.mean(), earlier
    distinct, index = np.unique(ratios, return_inverse=True)
    parts = np.array_split(distinct, 1 + distinct.size // _ROWS_AT_ONCE)
    first, earlier = np.hstack([_race(failure, trip, part) for part in parts])[:, index]
    return first.reshape(ratios.shape), earlier.reshape(ratios.shape)


def _race(failure: Distribution, trip: Distribution, ratio: Array) -> Array:
    marks = np.sort(np.hstack([np.tile(failure._landmarks, (ratio.size, 1)), trip._landmarks / ratio[:, None]]), axis=1)

    def edges(origin: float) -> Array:
        least = np.where(marks > origin, marks - origin, np.inf).min(axis=1, keepdims=True)
        return np.log(np.maximum(np.hstack([0 * least, marks - origin]), np.maximum(least * 1e-17, origin * 1e-15)))

    origin = max(failure.support()[0], 0)

    def fails_first(row: Array, s: Array) -> Array:
        return s + failure.logpdf(origin + np.exp(s)) + trip.logsf((origin + np.exp(s)) * ratio[row])

    def both_last(row: Array, s: Array) -> Array:
        return s + failure.logsf(np.exp(s)) + trip.logsf(np.exp(s) * ratio[row])

    return np.exp([log_integrals(fails_first, edges(origin)), log_integrals(both_last, edges(0))])
