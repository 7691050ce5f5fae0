"""A reliability block diagram as a distribution, at its parts' estimates. Parts given as fits also give it bounds."""

from abc import abstractmethod
from collections.abc import Hashable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from reliab_lab import _checks
from reliab_lab._checks import Array
from reliab_lab.distributions.base import Distribution, at_log_odds
from reliab_lab.distributions.ensemble import Ensemble, Known, Median
from reliab_lab.distributions.from_scipy import as_distribution
from reliab_lab.errors import FitError, InputError
from reliab_lab.fitting.fitted import Fitted
from reliab_lab.fitting.uncertainty.bounds.drawn import DRAWS, Drawn
from reliab_lab.fitting.uncertainty.lives import Bounded
from reliab_lab.systems.nesting import Nested


class System(Nested, Distribution, Bounded):
    """A distribution with ``reliability_interval``, ``b_life_interval`` and ``mean_life_interval``."""

    @property
    @abstractmethod
    def members(self) -> tuple[Distribution, ...]:
        """The units that the scheme joins, each of which may be a system itself."""

    @property
    @abstractmethod
    def _quick(self) -> Distribution:
        """The same life, with every standby block in it tabulated."""

    @abstractmethod
    def combine(self, members: Sequence[Ensemble]) -> Ensemble:
        """The system's life for each draw of its members' lives."""

    @property
    def distribution(self) -> Distribution:
        """The system itself, so that it can be used as a fit is."""
        return self

    @cached_property
    def fits(self) -> dict[Hashable, Fitted]:
        """The fit of each part, under a key that all the units of that part share."""
        found = {}
        for member in self.members:
            if isinstance(member, Part):
                found[member.key] = member.fit
            elif isinstance(member, System):
                found |= member.fits
        return found

    def _ensemble(self, parts: dict[Hashable, Ensemble]) -> Ensemble:
        built: dict[int, Ensemble] = {}  # a block that stands twice is worked out once

        def build(unit: Distribution) -> Ensemble:
            if id(unit) not in built:
                if isinstance(unit, Part):
                    built[id(unit)] = parts[unit.key]
                elif isinstance(unit, System) and unit.fits:
                    built[id(unit)] = unit.combine([build(member) for member in unit.members])
                else:
                    built[id(unit)] = Known(unit)
            return built[id(unit)]

        return build(self)

    @cached_property
    def _by_seed(self) -> dict[int, Drawn]:
        return {}

    def _drawn(self, method: str | None, seed: int) -> tuple[str, Drawn]:
        name = _checks.choice("method", method or "draws", ["draws"])
        if not self.fits:
            raise FitError(
                "No part of this system is a fit, so it has no bounds. Build it from the fits themselves, as in "
                "rl.series(seal_fit, pump_fit), not from their .distribution."
            )
        if _checks.whole("seed", seed) not in self._by_seed:
            self._by_seed[seed] = self._draw_parts(np.random.default_rng(seed))
        return name, self._by_seed[seed]

    @property
    def has_several_estimates(self) -> bool:
        """Whether its bounds need their correction. A part with no failure has no estimate that could be biased."""
        return sum(fit.data.n_failures > 0 for fit in self.fits.values()) > 1

    def _draw_parts(self, rng: np.random.Generator) -> Drawn:
        parts: dict[Hashable, Ensemble] = {key: fit.draws(DRAWS, seed=rng) for key, fit in self.fits.items()}
        with np.errstate(all="ignore"):
            if not self.has_several_estimates:
                return Drawn(self._ensemble(parts))
            middle = self._ensemble({key: Median(draws) for key, draws in parts.items()})
            return Drawn(self._ensemble(parts), middle)

    def _bounds(self, method: str | None, seed: int) -> tuple[str, Drawn]:
        return self._drawn(method, seed)

    @property
    def _may_be_negative(self) -> bool:
        return bool(self.support()[0] < 0) or any("threshold" in fit.params for fit in self.fits.values())

    @property
    def _has_upper_bounds(self) -> bool:
        return all(fit.data.n_failures for fit in self.fits.values())

    def __getstate__(self) -> dict[str, Any]:
        state = super().__getstate__()
        state.pop("_by_seed", None)  # the draws are large
        return state


@dataclass(frozen=True)
class Part(Distribution):
    """A fit as a unit. It behaves as the fitted distribution, and remembers how uncertain that is."""

    fit: Fitted

    @property
    def key(self) -> Hashable:
        """Like fits of the same data err alike, so they are one part."""
        return self.fit.data, self.fit.description

    def support(self) -> tuple[float, float]:
        return self.fit.distribution.support()

    def _logpdf(self, t: Array) -> Array:
        return self.fit.distribution.logpdf(t)

    def _logsf(self, t: Array) -> Array:
        return self.fit.distribution.logsf(t)

    def _logcdf(self, t: Array) -> Array:
        return self.fit.distribution.logcdf(t)

    def _quantile(self, log_odds: Array) -> Array:
        return at_log_odds(self.fit.distribution, log_odds)

    def _sample(self, count: int, rng: np.random.Generator) -> Array:
        return self.fit.distribution.rvs(count, rng)

    def mean(self) -> float:
        return self.fit.distribution.mean()

    def var(self) -> float:
        return self.fit.distribution.var()


def quick(unit: Distribution) -> Distribution:
    """``unit`` with every standby block inside it tabulated, so that nested integrals do not multiply."""
    if isinstance(unit, Part):
        return unit.fit.distribution
    if isinstance(unit, System):
        return unit._quick
    return unit


def checked_units(units: Sequence[Any]) -> tuple[Distribution, ...]:
    """The arguments of a scheme as distributions. They may also come as one list."""
    if len(units) == 1 and isinstance(units[0], list | tuple):
        units = units[0]
    if not units:
        raise InputError("A system needs at least one unit.")
    return tuple(
        Part(unit) if isinstance(unit, Fitted) else as_distribution(unit, f"Unit {place}")
        for place, unit in enumerate(units, 1)
    )
