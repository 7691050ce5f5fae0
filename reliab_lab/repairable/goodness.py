"""The Cramér-von Mises test of a curve: do the repairs fall within each record where the curve expects them?"""

from functools import lru_cache

import numpy as np

from reliab_lab._checks import Array
from reliab_lab._numerics.roots import rising_root
from reliab_lab.errors import FitError
from reliab_lab.fitting.checks.significance import HypothesisTest
from reliab_lab.repairable.curves import POWER_LAW, Curve
from reliab_lab.repairable.likelihood import FURTHEST, NhppLikelihood

_LEAST = 3
_MOST_SIMULATED = 40  # repairs in a sample; the statistic's distribution hardly changes beyond that
_SAMPLES = 500
_SAMPLES_OF_POWER_LAW = 10_000  # they depend on nothing but the size, and are kept


def cramer_von_mises(likelihood: NhppLikelihood, significance: float, scatter: float = 1.0) -> HypothesisTest:
    """Clusters inflate the statistic by about ``scatter``, and so the critical value is raised by as much."""
    histories = likelihood.histories
    ages = histories.age[histories.free] / likelihood.span
    ends = histories.end[histories.machine[histories.free]] / likelihood.span
    if ages.size < _LEAST or np.all(ages == ends):
        raise FitError(f"A test of fit takes {_LEAST} repairs before the end of their record.")
    curve = likelihood.curve
    trend = _trend_within(curve, ages[None], ends)
    statistic = float(_statistic(curve, trend, ages[None], ends)[0])
    size = min(ages.size, _MOST_SIMULATED)
    if curve is POWER_LAW:
        simulated = scatter * _simulated_power_law(size)
    else:
        typical_ends = np.quantile(ends, (np.arange(size) + 0.5) / size, method="inverted_cdf")
        simulated = scatter * _simulated(curve, trend.item(), typical_ends, _SAMPLES)
    p_value = (1 + int(np.sum(simulated >= statistic))) / (1 + simulated.size)
    critical = float(np.quantile(simulated, 1 - significance))
    method = "Cramér-von Mises" + (", allowing for scatter" if scatter > 1 else "")
    return HypothesisTest(f"{method}, {simulated.size} simulations", statistic, critical, p_value, significance)


def _trend_within(curve: Curve, ages: Array, ends: Array) -> Array:
    """A column of trends, one for each row of ``ages``, given how many repairs each machine had."""
    if curve is POWER_LAW:  # Crow's unbiased shape, for which his tables were made
        return (ends.size - 1) / np.log(ends / ages).sum(axis=1, keepdims=True)
    distinct, repairs = np.unique(ends, return_counts=True)
    seen = curve.feature(ages).mean(axis=1)

    def excess(position: Array) -> Array:
        return curve.moments(curve.trend_at(position)[:, None], distinct)[0] @ repairs / ends.size - seen

    reach = np.full(seen.shape, FURTHEST / 2)
    return curve.trend_at(rising_root(excess, -reach, reach))[:, None]


def _statistic(curve: Curve, trend: Array, ages: Array, ends: Array) -> Array:
    with np.errstate(divide="ignore"):  # a repair at age 0
        shares = np.sort(np.exp(curve.log_total(trend, ages) - curve.log_total(trend, ends)), axis=1)
    even = (np.arange(ends.size) + 0.5) / ends.size
    return 1 / (12 * ends.size) + np.sum((shares - even) ** 2, axis=1)


def _simulated(curve: Curve, trend: float, ends: Array, samples: int) -> Array:
    ages = curve.age_at(trend, ends, np.random.default_rng(0).random((samples, ends.size)))
    return _statistic(curve, _trend_within(curve, ages, ends), ages, ends)


@lru_cache(_MOST_SIMULATED)
def _simulated_power_law(size: int) -> Array:
    return _simulated(POWER_LAW, 1.0, np.ones(size), _SAMPLES_OF_POWER_LAW)
