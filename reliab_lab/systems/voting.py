"""Schemes in which all units run at once: series, hot parallel and k out of n."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from reliab_lab import _checks
from reliab_lab._checks import Array
from reliab_lab._jets import log1mexp
from reliab_lab.distributions.base import Distribution
from reliab_lab.distributions.from_scipy import as_distribution
from reliab_lab.errors import InputError


@dataclass(frozen=True)
class KOutOfN(Distribution):
    """Works while at least ``k`` of its independent ``units`` do."""

    k: int
    units: tuple[Distribution, ...]

    @cached_property
    def _support(self) -> tuple[float, float]:
        start, end = np.sort([unit.support() for unit in self.units], axis=0)[-self.k]
        return float(start), float(end)

    def support(self) -> tuple[float, float]:
        return self._support

    def _corners(self) -> list[float]:
        return [time for unit in self.units for time in (*unit.support(), *unit._corners())]

    def _logs(self, t: Array, with_density: bool = False) -> tuple[Array, Array, Array]:
        """ln F, ln R and ln f, from sums of positive terms only, so that neither tail loses digits."""
        fatal_failures = len(self.units) - self.k + 1
        count_failures = fatal_failures <= self.k  # count whichever reaches its limit sooner
        terms = {
            unit: (unit.logcdf(t), unit.logsf(t), unit.logpdf(t) if with_density else None) for unit in set(self.units)
        }
        # exactly[j]: j units are counted so far. pivotal[j]: so are j, and one more is failing right now.
        exactly = np.full((min(fatal_failures, self.k), t.size), -np.inf)
        pivotal, reached = exactly.copy(), np.full(t.size, -np.inf)
        exactly[0] = 0.0
        for unit in self.units:
            failed, alive, density = terms[unit]
            hit, miss = (failed, alive) if count_failures else (alive, failed)
            if with_density:
                pivotal = np.logaddexp(_count_one_more(pivotal, hit, miss), exactly + density)
            reached = np.logaddexp(reached, exactly[-1] + hit)
            exactly = _count_one_more(exactly, hit, miss)
        short = np.logaddexp.reduce(exactly, axis=0)
        failed, alive = (reached, short) if count_failures else (short, reached)
        early = failed < alive
        return np.where(early, failed, log1mexp(alive)), np.where(early, log1mexp(failed), alive), pivotal[-1]

    def _logcdf(self, t: Array) -> Array:
        return self._logs(t)[0]

    def _logsf(self, t: Array) -> Array:
        return self._logs(t)[1]

    def _logpdf(self, t: Array) -> Array:
        return self._logs(t, with_density=True)[2]

    def _sample(self, count: int, rng: np.random.Generator) -> Array:
        return np.sort([unit._sample(count, rng) for unit in self.units], axis=0)[-self.k]


def _count_one_more(table: Array, hit: Array, miss: Array) -> Array:
    updated = table + miss
    updated[1:] = np.logaddexp(updated[1:], table[:-1] + hit)
    return updated


def checked_units(units: Sequence[Any]) -> tuple[Distribution, ...]:
    if len(units) == 1 and isinstance(units[0], list | tuple):
        units = units[0]
    if not units:
        raise InputError("A system needs at least one unit.")
    return tuple(as_distribution(unit, f"Unit {place}") for place, unit in enumerate(units, 1))


def k_out_of_n(k: int, *units: Any) -> Distribution:
    """The life of a system that works while at least ``k`` of the units do. Each argument is a separate unit."""
    k, members = _checks.whole("k", k, least=1), checked_units(units)
    if k > len(members):
        raise InputError(f"k is {k}, but there are only {len(members)} units. List every unit, like ones too.")
    return KOutOfN(k, members)


def series(*units: Any) -> Distribution:
    """The life of a system that fails with its first unit."""
    members = checked_units(units)
    return KOutOfN(len(members), members)


def parallel(*units: Any) -> Distribution:
    """The life of a system whose units all run, and which fails with the last."""
    return KOutOfN(1, checked_units(units))
