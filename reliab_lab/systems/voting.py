"""Schemes in which all units run at once: series, hot parallel and k out of n."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from reliab_lab import _checks
from reliab_lab._checks import Array
from reliab_lab.distributions.base import Distribution
from reliab_lab.distributions.ensemble import Ensemble
from reliab_lab.errors import InputError
from reliab_lab.systems.counting import vote
from reliab_lab.systems.ensembles import Voting
from reliab_lab.systems.system import System, checked_units


@dataclass(frozen=True)
class KOutOfN(System):
    """Works while at least ``k`` of its independent ``units`` do."""

    k: int
    units: tuple[Distribution, ...]

    @property
    def members(self) -> tuple[Distribution, ...]:
        return self.units

    def combine(self, members: Sequence[Ensemble]) -> Ensemble:
        return Voting(self.k, members)

    @cached_property
    def _support(self) -> tuple[float, float]:
        start, end = np.sort([unit.support() for unit in self.units], axis=0)[-self.k]
        return float(start), float(end)

    def support(self) -> tuple[float, float]:
        return self._support

    def _corners(self) -> list[float]:
        return [time for unit in self.units for time in (*unit.support(), *unit._corners())]

    def _logs(self, t: Array, with_density: bool = False) -> tuple[Array, Array, Array]:
        distinct = {id(unit): unit for unit in self.units}  # by identity: a hash would walk the whole tree
        terms = {key: unit._all_logs(t, with_density) for key, unit in distinct.items()}
        return vote(self.k, [terms[id(unit)] for unit in self.units], t.shape)

    def _all_logs(self, t: Array, with_density: bool = False) -> tuple[Array, Array, Array | None]:
        log_cdf, log_sf, log_pdf = self._logs(t, with_density)
        if not with_density:
            return log_cdf, log_sf, None
        at_start = t == self.support()[0]
        if at_start.any():  # there the density is a limit, which the sums may leave as 0 × ∞
            log_pdf[at_start] = self._log_density_at_start()
        return log_cdf, log_sf, log_pdf

    def _logcdf(self, t: Array) -> Array:
        return self._logs(t)[0]

    def _logsf(self, t: Array) -> Array:
        return self._logs(t)[1]

    def _logpdf(self, t: Array) -> Array:
        return self._logs(t, with_density=True)[2]

    def _sample(self, count: int, rng: np.random.Generator) -> Array:
        return np.sort([unit._sample(count, rng) for unit in self.units], axis=0)[-self.k]


def k_out_of_n(k: int, *units: Any) -> System:
    """The life of a system that works while at least ``k`` of the units do. Each argument is a separate unit.

    A unit is a distribution, another system, or a fit. With a fit among its units the system has bounds.
    """
    k, members = _checks.whole("k", k, least=1), checked_units(units)
    if k > len(members):
        raise InputError(f"k is {k}, but there are only {len(members)} units. List every unit, like ones too.")
    return KOutOfN(k, members)


def series(*units: Any) -> System:
    """The life of a system that fails with its first unit.

    A unit is a distribution, another system, or a fit. With a fit among its units the system has bounds:

    >>> import reliab_lab as rl
    >>> pump = rl.fit(rl.LifeData([310, 870, 1420, 1650], [2000] * 8))
    >>> bound = series(pump, pump, rl.Exponential(50_000)).reliability_interval(200, side="lower")
    >>> print(f"{bound.estimate:.2f}, and at least {bound.low:.2f}")
    0.96, and at least 0.79
    """
    members = checked_units(units)
    return KOutOfN(len(members), members)


def parallel(*units: Any) -> System:
    """The life of a system whose units all run, and which fails with the last. Units are as in ``series``."""
    return KOutOfN(1, checked_units(units))
