"""Cold standby: a spare does not age until it takes over, so the lives add.

The sum of two has the convolution F(t) = ∫₀ᵗ f₁(u)·F₂(t − u) du.
"""

from collections.abc import Hashable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from reliab_lab._checks import Array
from reliab_lab._numerics.jets import log1mexp
from reliab_lab._numerics.quadrature import log_integrals
from reliab_lab.distributions.base import Distribution, at_log_odds
from reliab_lab.distributions.ensemble import Ensemble
from reliab_lab.errors import InputError
from reliab_lab.systems.ensembles import Summed
from reliab_lab.systems.system import Part, System, checked_units, quick
from reliab_lab.systems.tabulated import Tabulated
from reliab_lab.systems.voting import KOutOfN

_DIRECT_LIMIT = 300  # for more times than this, building the table is cheaper than an integral each
_BELOW_HALF = np.array([0, 0.1, 0.4, 1.5, 4, 10, 20, 40.0])  # in ln u, the first panels' edges below half the span
_TABLE_LOG_ODDS = np.array([-300, -100, -30, -10, -3, 0, 3, 10, 40, 150, 350.0])
_NEGLIGIBLE = 1e-12  # a share of units that may be left never failing


@dataclass(frozen=True, eq=False)
class ColdStandby(System):
    """The sum of two independent lives."""

    first: Distribution
    second: Distribution

    @property
    def members(self) -> tuple[Distribution, ...]:
        return self.first, self.second

    def _contents(self) -> Sequence[Hashable]:
        return self.members

    def combine(self, members: Sequence[Ensemble]) -> Ensemble:
        return Summed(*members)

    @cached_property
    def _support(self) -> tuple[float, float]:
        start, end = np.add(self.first.support(), self.second.support())
        return float(start), float(end)

    def support(self) -> tuple[float, float]:
        return self._support

    def _corners(self) -> list[float]:
        return [a + b for a in self.first.support() for b in self.second.support()]

    @cached_property
    def _mean(self) -> float:
        return self.first.mean() + self.second.mean()

    @cached_property
    def _var(self) -> float:
        return self.first.var() + self.second.var()

    def mean(self) -> float:
        return self._mean

    def var(self) -> float:
        return self._var

    def _sample(self, count: int, rng: np.random.Generator) -> Array:
        return self.first.rvs(count, rng) + self.second.rvs(count, rng)

    @cached_property
    def _is_symmetric(self) -> bool:
        return quick(self.first) == quick(self.second)

    def _convolve(self, t: Array, function: str) -> Array:
        """ln F, ln R or ln f. Split at half the time, each unit's singular start meets a smooth factor."""
        if not t.size:
            return t
        first, second = quick(self.first), quick(self.second)
        span = np.maximum(t - _origin(first) - _origin(second), 1e-300)
        one_half = _half_integral(first, second, span, function)
        other_half = one_half if self._is_symmetric else _half_integral(second, first, span, function)
        total = np.logaddexp(one_half, other_half)
        if function == "logpdf":
            return total
        # Both units outlast half the span, which R has not counted; or neither does, which F has counted twice.
        both = sum(getattr(unit, function)(_origin(unit) + span / 2) for unit in (first, second))
        if function == "logsf":
            return np.minimum(np.logaddexp(total, both), 0.0)
        counted_twice = np.minimum(both - total, -0.69)  # half of the total at most
        log_cdf = np.where(np.isfinite(total), total + log1mexp(counted_twice), total)
        return np.minimum(log_cdf, 0.0)

    @cached_property
    def _middle(self) -> float:
        return self.first.median() + self.second.median()

    def _both_tails(self, t: Array) -> tuple[Array, Array]:
        """ln F and ln R: the smaller is integrated, and the larger is its complement."""
        early = t < self._middle
        small = np.empty(t.size)
        small[early] = self._convolve(t[early], "logcdf")
        small[~early] = self._convolve(t[~early], "logsf")
        large = log1mexp(small)
        return np.where(early, small, large), np.where(early, large, small)

    @cached_property
    def _quick(self) -> Tabulated:
        first, second = quick(self.first), quick(self.second)
        origin = _origin(first) + _origin(second)
        end = self.support()[1]
        # The table stops just short of each end, where rounding would swallow the distance to it.
        earliest = origin + max(1e-250, 1e-6 * abs(origin))
        latest = 1e300 if np.isinf(end) else end - 1e-6 * (end - origin)
        quantile_sums = at_log_odds(first, _TABLE_LOG_ODDS) + at_log_odds(second, _TABLE_LOG_ODDS)
        marks = np.append(quantile_sums, self._corners())
        marks = np.clip(marks[np.isfinite(marks) & (marks > origin)], earliest, latest)
        with np.errstate(all="ignore"):
            return Tabulated(self._both_tails, origin, end, np.unique(marks))

    def _integrate(self, t: Array, function: str) -> Array:
        if function == "logpdf":
            return self._convolve(t, function)
        log_cdf, log_sf = self._both_tails(t)
        return log_sf if function == "logsf" else log_cdf

    def _compute(self, t: Array, function: str) -> Array:
        """From the table if the times are many and it covers them, or else by an integral for each."""
        result = np.empty(t.size)
        direct = np.ones(t.size, dtype=bool)
        if t.size > _DIRECT_LIMIT:
            direct = (t < self._quick.first) | (t > self._quick.last)
            result[~direct] = getattr(self._quick, function)(t[~direct])
        places = np.flatnonzero(direct)
        for start in range(0, places.size, _DIRECT_LIMIT):
            batch = places[start : start + _DIRECT_LIMIT]
            result[batch] = self._integrate(t[batch], function)
        return result

    def _logcdf(self, t: Array) -> Array:
        return self._compute(t, "logcdf")

    def _logsf(self, t: Array) -> Array:
        return self._compute(t, "logsf")

    def _logpdf(self, t: Array) -> Array:
        return self._compute(t, "logpdf")

    def _quantile(self, log_odds: Array) -> Array:
        return at_log_odds(self._quick, log_odds)


def _origin(unit: Distribution) -> float:
    """Where a life begins or, if it may be any negative number, a time well before all its failures."""
    start = unit.support()[0]
    if np.isfinite(start):
        return start
    return float(unit.landmarks[0] - np.ptp(unit.landmarks) / 2)


def _half_integral(early: Distribution, late: Distribution, span: Array, function: str) -> Array:
    """ln ∫ f_early(u) g_late(span − u) du over the first half of the span, taken in ln u."""
    start = _origin(early)
    late_start = _origin(late)
    factor = getattr(late, function)
    top = np.log(span / 2)[:, None]
    # Below `bottom` the late factor is constant, or start + u would lose u to rounding.
    resolution = np.log(max(1e-10 * abs(start), 1e-305))
    bottom = np.minimum(top, np.maximum(top - _BELOW_HALF[-1], resolution))
    early_marks = np.broadcast_to(early.landmarks - start, (span.size, early.landmarks.size))
    late_marks = span[:, None] - (late.landmarks - late_start)
    marks = np.log(np.maximum(np.hstack([early_marks, late_marks]), 1e-305))
    edges = np.sort(np.clip(np.hstack([marks, top - _BELOW_HALF]), bottom, top), axis=1)

    def log_integrand(row: Array, s: Array) -> Array:
        u = np.exp(s)
        return s + early.logpdf(start + u) + factor(late_start + (span[row] - u))

    sliver = early.logcdf(start + np.exp(bottom[:, 0])) + factor(late_start + span)
    return np.logaddexp(log_integrals(log_integrand, edges), sliver)


def _require_failure(units: Sequence[Distribution]) -> None:
    checked = set()
    for place, unit in enumerate(units, 1):
        if isinstance(unit, ColdStandby) or id(unit) in checked:
            continue
        checked.add(id(unit))
        if not np.isfinite(quick(unit).isf(_NEGLIGIBLE)):
            raise InputError(f"Unit {place} may never fail, so its life cannot be added. Use a model in which all do.")


def cold_standby(*units: Any) -> Distribution:
    """The life of a unit and its cold spares, used in turn, with a switch that never fails.

    A spare does not age until it takes over, so the lives add.

    Parameters
    ----------
    *units : Distribution, system or fit
        One argument for each unit, or one list of them. Units fail independently, even where the same object is given
        twice. A frozen continuous ``scipy.stats`` distribution will do too. All must share one unit of time.
        Each must be sure to fail in the end.

    Returns
    -------
    Distribution
        The system's life, which can be a unit of a larger system. With a fit among its units it also has
        ``reliability_interval``, ``b_life_interval`` and ``mean_life_interval``.

    Examples
    --------
    >>> import reliab_lab as rl
    >>> pump = rl.Exponential(100)
    >>> rl.cold_standby(pump, pump).mean()
    200.0
    """
    members = checked_units(units)
    _require_failure(members)
    if len(members) == 1 and isinstance(members[0], Part):
        return KOutOfN(1, members)  # a system, so that it has bounds
    built: dict[tuple[Distribution, ...], Distribution] = {}  # like halves share one table

    def combine(group: tuple[Distribution, ...]) -> Distribution:
        if group in built:
            return built[group]
        half = len(group) // 2
        if half:
            built[group] = ColdStandby(combine(group[:half]), combine(group[half:]))
        else:
            built[group] = group[0]
        return built[group]

    return combine(members)
