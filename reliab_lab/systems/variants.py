"""Confidence bounds on a system and on variants of it, from one set of draws (common random numbers)."""

from collections.abc import Callable, Hashable
from copy import deepcopy

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from reliab_lab._checks import Array
from reliab_lab._numerics.jets import log_weibull_cdf
from reliab_lab.distributions import Distribution
from reliab_lab.distributions.ensemble import Ensemble, Known, LifeCurves, Median
from reliab_lab.fitting.fitted import Fitted
from reliab_lab.fitting.uncertainty.bounds.drawn import DRAWS, Drawn
from reliab_lab.fitting.weibayes import Weibayes
from reliab_lab.systems.ensembles import Voting
from reliab_lab.systems.standby import ColdStandby
from reliab_lab.systems.system import Part, System

NO_HAZARD = 1e-12  # as a share of a hazard; exactly none would give lives that cannot be added
_LOG_ODDS = 3 * np.sinh(np.linspace(-2.8, 3.3, 160))  # close together, since a vote is steeper than its units


def _marks(lives: Ensemble) -> Array:
    """Times that span each life: for a vote, where it would end if all its units failed at like quantiles."""
    if not isinstance(lives, Voting):
        return lives.quantile(_LOG_ODDS, tolerance=0.01)
    marks = {unit: _marks(unit) for unit in set(lives.units)}
    return np.sort(np.broadcast_arrays(*(marks[unit] for unit in lives.units)), axis=0)[-lives.k]


def _tabulated(lives: Ensemble) -> Ensemble:
    """A vote as a table. Adding lives needs their quantiles, and a search for those is most of its cost."""
    if not isinstance(lives, Voting):
        return lives
    times = _marks(lives)
    log_cdf, log_sf = lives.logs(times)
    return LifeCurves(lives.start, times, np.where(log_cdf < -30, log_cdf, np.log(-log_sf)))


class _Builder:
    """A block's ensemble is kept, since one in cold standby is slow to tabulate."""

    def __init__(self, of_part: Callable[[Hashable], Ensemble]) -> None:
        self._of_part = of_part
        self._built: dict[Distribution, Ensemble] = {}

    def __call__(self, unit: Distribution) -> Ensemble:
        if unit not in self._built:
            if isinstance(unit, Part):
                self._built[unit] = self._of_part(unit.key)
            elif isinstance(unit, ColdStandby) and unit.fits:
                tables = {member: _tabulated(self(member)) for member in set(unit.members)}
                self._built[unit] = unit.combine([tables[member] for member in unit.members])
            elif isinstance(unit, System) and unit.fits:
                self._built[unit] = unit.combine([self(member) for member in unit.members])
            else:
                self._built[unit] = Known(unit)
        return self._built[unit]


class _UpperWeibayes(Ensemble):
    """The lives whose quantiles are a Weibayes fit's upper bounds. Its own draws give only its lower ones."""

    def __init__(self, fit: Weibayes, count: int, rng: np.random.Generator) -> None:
        self.start = np.zeros((count, 1))
        self._shape = fit.params["shape"]
        self._scale = fit.params["scale"]
        failures = fit.data.n_failures
        self._hazards = np.full((count, 1), NO_HAZARD)
        if failures:
            low_decile = -np.log(fit.reliability_interval(self._scale, 0.9, side="upper").high)
            shares = (rng.permutation(count)[:, None] + 0.5) / count
            self._hazards = low_decile * special.gammaincinv(failures, shares) / special.gammaincinv(failures, 0.1)

    def logs(self, t: Array) -> tuple[Array, Array]:
        height = np.log(self._hazards) + self._shape * np.log(np.maximum(t, 0) / self._scale)
        return log_weibull_cdf(height), -np.exp(height)


class Variants:
    """One-sided bounds at ``level`` on ``system``, or on any other system made of its parts.

    Those on ``system`` are its own intervals, except that a Weibayes part has its true upper bounds here. A variant
    shares the draws, so that its gain is not lost in their noise, and costs only the blocks that differ.
    """

    def __init__(self, system: System, level: float, seed: int, count: int = DRAWS) -> None:
        self._level = level
        self._count = count
        self._streams: dict[Hashable, np.random.Generator] = {}
        self._draws: dict[Hashable, Ensemble] = {}
        rng = np.random.default_rng(seed)
        for key, fit in system.fits.items():
            self._streams[key] = deepcopy(rng)
            self._draws[key] = fit.draws(count, seed=rng)
        upper = {key: _UpperWeibayes(fit, count, rng) for key, fit in system.fits.items() if isinstance(fit, Weibayes)}
        self._has_several_parts = system.has_several_estimates
        self._from_below = self._bounds_over(self._draws)
        self._from_above = self._bounds_over(self._draws | upper) if upper else self._from_below

    def _bounds_over(self, draws: dict[Hashable, Ensemble]) -> Callable[[Distribution], Drawn]:
        lives = _Builder(lambda key: draws[key])
        middle = _Builder(lambda key: Median(draws[key]))
        return lambda system: Drawn(lives(system), middle(system) if self._has_several_parts else None)

    def admit(self, fit: Fitted, in_place_of: Fitted) -> None:
        """Lets variants use another fit of a part, for their lower bounds."""
        stream = deepcopy(self._streams[Part(in_place_of).key])
        self._draws[Part(fit).key] = fit.draws(self._count, seed=stream)

    @property
    def _lower_tail(self) -> Array:
        return np.array([[1 - self._level]])

    @np.errstate(all="ignore")
    def at_least(self, system: Distribution, times: ArrayLike) -> Array:
        return self._from_below(system).reliability(np.atleast_1d(times), self._lower_tail)[0]

    @np.errstate(all="ignore")
    def plain_quantile(self, system: Distribution, time: float) -> float:
        """The lower bound without its correction for several parts. Unlike the bound, it never falls with a spare."""
        return Drawn(self._from_below(system).lives).reliability(np.array([time]), self._lower_tail).item()

    @np.errstate(all="ignore")
    def at_most(self, system: Distribution, times: ArrayLike) -> Array:
        return self._from_above(system).reliability(np.atleast_1d(times), 1 - self._lower_tail)[0]

    @np.errstate(all="ignore")
    def least_lives(self, system: Distribution, fractions: ArrayLike) -> Array:
        return self._from_below(system).life(np.atleast_1d(fractions), self._lower_tail)[0]

    @np.errstate(all="ignore")
    def least_mean(self, system: Distribution) -> float:
        return self._from_below(system).limits(lambda lives, _: lives.mean(), np.zeros(1), self._lower_tail).item()
