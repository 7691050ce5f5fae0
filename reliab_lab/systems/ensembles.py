"""The schemes again, for every draw of their parts at once."""

from collections.abc import Sequence
from functools import cached_property

import numpy as np
from scipy import special

from reliab_lab._checks import Array
from reliab_lab.distributions.ensemble import TABLE_LOG_ODDS, Ensemble, LifeCurves
from reliab_lab.systems.counting import Terms, vote

# A tanh-sinh rule on (0, 1). It crowds both ends, where one unit's tail meets the other's middle.
_STEPS = np.linspace(-2.4, 2.4, 17)
_NODES = special.expit(np.pi * np.sinh(_STEPS))
_WEIGHTS = np.cosh(_STEPS) * _NODES * (1 - _NODES)
_WEIGHTS /= _WEIGHTS.sum()
_FAR_LOG_ODDS = np.array([18, 22, 27, 33, 40.0])  # past the table, and past the last quantile of a mean


class Voting(Ensemble):
    """Works while at least ``k`` of the ``units`` do."""

    def __init__(self, k: int, units: Sequence[Ensemble]) -> None:
        self.k = k
        self.units = units
        self.start = np.sort(np.broadcast_arrays(*(unit.start for unit in units)), axis=0)[-k]

    def logs(self, t: Array) -> tuple[Array, Array]:
        log_cdf, log_sf, _ = _terms(self, t, {})
        return log_cdf, log_sf


def _terms(unit: Ensemble, t: Array, known: dict[Ensemble, Terms]) -> Terms:
    """``known`` keeps the terms at these times, so that a unit which stands twice is worked out once."""
    if unit not in known:
        if isinstance(unit, Voting):
            members = [_terms(member, t, known) for member in unit.units]
            log_cdf, log_sf, _ = vote(unit.k, members, (len(unit.start), t.shape[1]))
        else:
            log_cdf, log_sf = unit.logs(t)
        known[unit] = log_cdf, log_sf, None
    return known[unit]


class Summed(LifeCurves):
    """The sum of two lives."""

    def __init__(self, first: Ensemble, second: Ensemble) -> None:
        self.units = first, second
        start = first.start + second.start
        times, heights = _points_of_sum(first, second)
        far_times = _like_quantiles(first, second, _FAR_LOG_ODDS)
        # The pair outlasts either unit. A long tail comes down to that limit, where a straight line would cut it short.
        _, by_line = LifeCurves(start, times, heights).logs(far_times)
        _, by_either = Voting(1, self.units).logs(far_times)
        far_heights = np.log(-np.fmax(by_line, by_either))
        super().__init__(start, np.hstack([times, far_times]), np.hstack([heights, far_heights]))

    @cached_property
    def _mean(self) -> Array:
        first, second = self.units
        return first.mean() + second.mean()

    def mean(self) -> Array:
        return self._mean


def _like_quantiles(first: Ensemble, second: Ensemble, log_odds: Array) -> Array:
    times = first.quantile(log_odds, tolerance=0.01)
    return times + (times if first is second else second.quantile(log_odds, tolerance=0.01))


def _points_of_sum(first: Ensemble, second: Ensemble) -> tuple[Array, Array]:
    """Times and heights of the sum of two lives, at the sums of their like quantiles.

    At such a time t = a + b, with F₁(a) = F₂(b) = p, the pair can fail only if the first fails before a or the second
    before b. Each case is an integral over that unit's share p, and p² is counted in both.
    """
    alike = first is second
    first, second = first.quick, second.quick
    share = special.expit(TABLE_LOG_ODDS)
    times = _like_quantiles(first, second, TABLE_LOG_ODDS)
    one = _given_early(first, second, times)
    other = one if alike else _given_early(second, first, times)
    failed, alive = share * (one + other)
    failed -= share**2
    alive += (1 - share) ** 2
    hazard = np.where(failed < 0.5, -np.log1p(-np.maximum(failed, share**2)), -np.log(alive))
    return times, np.log(hazard)


def _given_early(early: Ensemble, late: Ensemble, times: Array) -> Array:
    """F and R of the pair, given that ``early`` fails before its own quantile."""
    total = np.zeros((2, *times.shape))
    for node, weight in zip(_NODES, _WEIGHTS, strict=True):
        used = early.quantile(special.logit(node * special.expit(TABLE_LOG_ODDS)))
        left = np.nan_to_num(times - used, nan=1e300)  # ∞ − ∞, for a draw too flat for a float
        total += weight * np.exp(late.logs(left))
    return total
