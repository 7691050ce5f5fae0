"""Cold standby: a spare does not age until it takes over, so the lives add."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from reliab_lab._checks import Array
from reliab_lab._jets import log1mexp
from reliab_lab._quadrature import log_integrals
from reliab_lab.distributions.base import Distribution
from reliab_lab.distributions.ensemble import Ensemble
from reliab_lab.errors import InputError
from reliab_lab.systems.ensembles import summed
from reliab_lab.systems.system import Part, System, checked_units
from reliab_lab.systems.tabulated import Tabulated
from reliab_lab.systems.voting import KOutOfN

_DIRECT_LIMIT = 300  # for more times than this, building the table is cheaper than an integral each
_BELOW_HALF = np.array([0, 0.1, 0.4, 1.5, 4, 10, 20, 40.0])


@dataclass(frozen=True)
class ColdStandby(System):
    """The sum of two independent lives."""

    first: Distribution
    second: Distribution

    @property
    def members(self) -> tuple[Distribution, ...]:
        return self.first, self.second

    def combine(self, members: Sequence[Ensemble]) -> Ensemble:
        return summed(*members)

    @cached_property
    def _support(self) -> tuple[float, float]:
        start, end = np.add(self.first.support(), self.second.support())
        return float(start), float(end)

    def support(self) -> tuple[float, float]:
        return self._support

    def _corners(self) -> list[float]:
        return [a + b for a in self.first.support() for b in self.second.support()]

    def mean(self) -> float:
        return self.first.mean() + self.second.mean()

    def var(self) -> float:
        return self.first.var() + self.second.var()

    def _sample(self, count: int, rng: np.random.Generator) -> Array:
        return self.first._sample(count, rng) + self.second._sample(count, rng)

    def _convolve(self, t: Array, function: str) -> Array:
        """ln F, ln R or ln f. Split at half the time, each unit's singular start meets a smooth factor."""
        first, second = _quick(self.first), _quick(self.second)
        span = np.maximum(t - _origin(first) - _origin(second), 1e-300)
        one = _half_integral(first, second, span, function)
        total = np.logaddexp(one, one if first == second else _half_integral(second, first, span, function))
        if function == "logpdf":
            return total
        corner = sum(getattr(unit, function)(_origin(unit) + span / 2) for unit in (first, second))
        if function == "logsf":
            return np.minimum(np.logaddexp(total, corner), 0.0)
        return np.minimum(np.where(np.isfinite(total), total + log1mexp(np.minimum(corner - total, -0.69)), total), 0)

    @cached_property
    def _middle(self) -> float:
        return self.first.median() + self.second.median()

    def _both_tails(self, t: Array) -> tuple[Array, Array]:
        """ln F and ln R: the smaller is integrated, and the larger is its complement."""
        early = t < self._middle
        small = np.empty(t.size)
        small[early], small[~early] = self._convolve(t[early], "logcdf"), self._convolve(t[~early], "logsf")
        large = log1mexp(small)
        return np.where(early, small, large), np.where(early, large, small)

    @cached_property
    def _table(self) -> Tabulated:
        first, second = _quick(self.first), _quick(self.second)
        origin = _origin(first) + _origin(second)
        log_odds = np.array([-300, -100, -30, -10, -3, 0, 3, 10, 40, 150, 350.0])
        marks = np.append(first._at_log_odds(log_odds) + second._at_log_odds(log_odds), self._corners())
        end = self.support()[1]
        last = 1e300 if np.isinf(end) else end - 1e-6 * (end - origin)
        marks = np.clip(marks[np.isfinite(marks) & (marks > origin)], origin + max(1e-250, 1e-6 * abs(origin)), last)
        with np.errstate(all="ignore"):
            return Tabulated(self._both_tails, origin, end, np.unique(marks))

    def _compute(self, t: Array, function: str) -> Array:
        result, direct = np.empty(t.size), np.ones(t.size, dtype=bool)
        if t.size > _DIRECT_LIMIT:
            direct = (t < self._table.first) | (t > self._table.last)
            result[~direct] = getattr(self._table, function)(t[~direct])
        places = np.flatnonzero(direct)
        for start in range(0, places.size, _DIRECT_LIMIT):
            part = places[start : start + _DIRECT_LIMIT]
            if function == "logpdf":
                result[part] = self._convolve(t[part], function)
            else:
                result[part] = self._both_tails(t[part])[function == "logsf"]
        return result

    def _logcdf(self, t: Array) -> Array:
        return self._compute(t, "logcdf")

    def _logsf(self, t: Array) -> Array:
        return self._compute(t, "logsf")

    def _logpdf(self, t: Array) -> Array:
        return self._compute(t, "logpdf")

    def _quantile(self, log_odds: Array) -> Array:
        return self._table._quantile(log_odds)


def _quick(unit: Distribution) -> Distribution:
    """``unit`` with every standby block inside it tabulated, so that nested integrals do not multiply."""
    if isinstance(unit, Part):
        return unit.fit.distribution
    if isinstance(unit, ColdStandby):
        return unit._table
    if isinstance(unit, KOutOfN):
        if "_quick" not in vars(unit):
            vars(unit)["_quick"] = KOutOfN(unit.k, tuple(map(_quick, unit.units)))
        return vars(unit)["_quick"]
    return unit


def _origin(unit: Distribution) -> float:
    start = unit.support()[0]
    return start if np.isfinite(start) else float(unit.landmarks[0] - np.ptp(unit.landmarks) / 2)


def _half_integral(early: Distribution, late: Distribution, span: Array, function: str) -> Array:
    """ln ∫ f_early(u) g_late(span − u) du over the first half of the span, taken in ln u."""
    start, late_start, factor = _origin(early), _origin(late), getattr(late, function)
    top = np.log(span / 2)[:, None]
    # Below `bottom` the late factor is constant, or start + u would lose u to rounding.
    bottom = np.minimum(top, np.maximum(top - _BELOW_HALF[-1], np.log(max(1e-10 * abs(start), 1e-305))))
    own = np.broadcast_to(early.landmarks - start, (span.size, early.landmarks.size))
    marks = np.log(np.maximum(np.hstack([own, span[:, None] - (late.landmarks - late_start)]), 1e-305))
    edges = np.sort(np.clip(np.hstack([marks, top - _BELOW_HALF]), bottom, top), axis=1)

    def log_integrand(row: Array, s: Array) -> Array:
        u = np.exp(s)
        return s + early.logpdf(start + u) + factor(late_start + (span[row] - u))

    sliver = early.logcdf(start + np.exp(bottom[:, 0])) + factor(late_start + span)
    return np.logaddexp(log_integrals(log_integrand, edges), sliver)


def cold_standby(*units: Any) -> Distribution:
    """The life of a unit and its cold spares, used in turn, with a switch that never fails.

    A unit may be a fit, as in ``series``.

    >>> from reliab_lab import Exponential
    >>> cold_standby(Exponential(100), Exponential(100)).mean()
    200.0
    """
    members = checked_units(units)
    for place, unit in enumerate(members, 1):
        if not np.isfinite(unit.isf(1e-12)):
            raise InputError(f"Unit {place} may never fail, so its life cannot be added. Use a model in which all do.")
    if len(members) == 1 and isinstance(members[0], Part):
        return KOutOfN(1, members)  # a system, so that it has bounds
    built: dict[tuple[Distribution, ...], Distribution] = {}  # like halves share one table

    def combine(group: tuple[Distribution, ...]) -> Distribution:
        if group not in built:
            half = len(group) // 2
            built[group] = ColdStandby(combine(group[:half]), combine(group[half:])) if half else group[0]
        return built[group]

    return combine(members)
