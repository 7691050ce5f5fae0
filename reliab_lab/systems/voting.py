"""Schemes in which all units run at once: series, hot parallel and k out of n."""

from collections.abc import Hashable, MutableMapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from reliab_lab import _checks
from reliab_lab._checks import Array
from reliab_lab.distributions.base import Distribution, corners
from reliab_lab.distributions.ensemble import Ensemble
from reliab_lab.errors import InputError
from reliab_lab.systems.counting import Terms, vote
from reliab_lab.systems.ensembles import Voting
from reliab_lab.systems.system import System, checked_units, quick


@dataclass(frozen=True, eq=False)
class KOutOfN(System):
    """Works while at least ``k`` of its independent ``units`` do."""

    k: int
    units: tuple[Distribution, ...]

    @property
    def members(self) -> tuple[Distribution, ...]:
        return self.units

    def _contents(self) -> Sequence[Hashable]:
        return self.k, *self.units

    @cached_property
    def _quick(self) -> Distribution:
        return KOutOfN(self.k, tuple(quick(unit) for unit in self.units))

    def combine(self, members: Sequence[Ensemble]) -> Ensemble:
        return Voting(self.k, members)

    @cached_property
    def _support(self) -> tuple[float, float]:
        start, end = np.sort([unit.support() for unit in self.units], axis=0)[-self.k]
        return float(start), float(end)

    def support(self) -> tuple[float, float]:
        return self._support

    @cached_property
    def _unit_corners(self) -> list[float]:
        return sorted({time for unit in self.units for time in corners(unit)})

    def _corners(self) -> list[float]:
        return self._unit_corners

    def _logcdf(self, t: Array) -> Array:
        return terms(self, t, {})[0]

    def _logsf(self, t: Array) -> Array:
        return terms(self, t, {})[1]

    def _logpdf(self, t: Array) -> Array:
        return np.asarray(terms(self, t, {}, with_density=True)[2])

    def _sample(self, count: int, rng: np.random.Generator) -> Array:
        return np.sort([unit.rvs(count, rng) for unit in self.units], axis=0)[-self.k]


def terms(unit: Distribution, t: Array, known: MutableMapping[int, Terms], with_density: bool = False) -> Terms:
    """ln F, ln R and, if asked for, ln f, in one pass through the nested votes.

    ``known`` keeps the terms at these times by each unit's ``id``, so that one which stands twice is worked out once.
    """
    if id(unit) in known:
        return known[id(unit)]
    if isinstance(unit, KOutOfN):
        members = [terms(member, t, known, with_density) for member in unit.units]
        log_cdf, log_sf, log_pdf = vote(unit.k, members, t.shape)
        if with_density:
            _mend_start(unit, t, log_pdf)
    else:
        log_cdf = unit.logcdf(t)
        log_sf = unit.logsf(t)
        if with_density:
            log_pdf = unit.logpdf(t)
    known[id(unit)] = log_cdf, log_sf, log_pdf if with_density else None
    return known[id(unit)]


def _mend_start(unit: Distribution, t: Array, log_pdf: Array) -> None:
    """Where a life begins its density is a limit, which the sums may leave as 0 × ∞."""
    start = unit.support()[0]
    at_start = t == start
    if at_start.any():
        log_pdf[at_start] = unit.logpdf(start)


def k_out_of_n(k: int, *units: Any) -> System:
    """The life of a k-out-of-n system, whose units all run and which works while at least ``k`` of them do.

    Parameters
    ----------
    k : int
        How many units must work, from 1 to their number.
    *units : Distribution, system or fit
        One argument for each unit, or one list of them. Units fail independently, even where the same object is given
        twice. A frozen continuous ``scipy.stats`` distribution will do too. All must share one unit of time.

    Returns
    -------
    Distribution
        The system's life, which can be a unit of a larger system. With a fit among its units it also has
        ``reliability_interval``, ``b_life_interval`` and ``mean_life_interval``.

    Examples
    --------
    >>> import reliab_lab as rl
    >>> sensor = rl.Exponential(10_000)
    >>> print(f"{rl.k_out_of_n(2, sensor, sensor, sensor).sf(1000):.4f}")
    0.9746
    """
    k = _checks.whole("k", k, least=1)
    members = checked_units(units)
    if k > len(members):
        raise InputError(f"k is {k}, but there are only {len(members)} units. List every unit, like ones too.")
    return KOutOfN(k, members)


def series(*units: Any) -> System:
    """The life of a series system, which fails with its first unit: R = Π Rᵢ.

    Parameters
    ----------
    *units : Distribution, system or fit
        One argument for each unit, or one list of them. Units fail independently, even where the same object is given
        twice. A frozen continuous ``scipy.stats`` distribution will do too. All must share one unit of time.

    Returns
    -------
    Distribution
        The system's life, which can be a unit of a larger system. With a fit among its units it also has
        ``reliability_interval``, ``b_life_interval`` and ``mean_life_interval``.

    Examples
    --------
    >>> import reliab_lab as rl
    >>> pump = rl.fit(rl.LifeData([310, 870, 1420, 1650], [2000] * 8))
    >>> bound = rl.series(pump, pump, rl.Exponential(50_000)).reliability_interval(200, side="lower")
    >>> print(f"{bound.estimate:.2f}, and at least {bound.low:.2f}")
    0.96, and at least 0.79
    """
    members = checked_units(units)
    return KOutOfN(len(members), members)


def parallel(*units: Any) -> System:
    """The life of a parallel system (active redundancy), whose units all run and which fails with the last: F = Π Fᵢ.

    Parameters
    ----------
    *units : Distribution, system or fit
        One argument for each unit, or one list of them. Units fail independently, even where the same object is given
        twice. A frozen continuous ``scipy.stats`` distribution will do too. All must share one unit of time.

    Returns
    -------
    Distribution
        The system's life, which can be a unit of a larger system. With a fit among its units it also has
        ``reliability_interval``, ``b_life_interval`` and ``mean_life_interval``.

    Examples
    --------
    >>> import reliab_lab as rl
    >>> fan = rl.Exponential(10_000)
    >>> print(f"{rl.parallel(fan, fan).mean():.0f}")
    15000
    """
    return KOutOfN(1, checked_units(units))
