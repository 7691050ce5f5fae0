"""Reliability demonstration: whether the data show a required reliability, and if not, what further testing would."""

import math
import warnings
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property, partial

import numpy as np

from reliab_lab import _checks
from reliab_lab._checks import Array
from reliab_lab.accelerated.life import LifeAtStress, greatest_age_at
from reliab_lab.data.life_arrays import SUSPENDED
from reliab_lab.data.life_data import LifeData, checked_data
from reliab_lab.errors import FitError, InputError
from reliab_lab.fitting import Fit
from reliab_lab.fitting.planning import demonstration
from reliab_lab.fitting.weibayes import Weibayes, weibayes
from reliab_lab.systems.system import Part, System
from reliab_lab.systems.voting import KOutOfN, series

Life = Fit | Weibayes | LifeAtStress | System

SHOWN = "shown"
NOT_SHOWN = "not shown"
REFUTED = "refuted"
NEW_UNITS = "new units"
SURVIVORS = "survivors"

FAR = 1.5  # times the greatest age seen; a figure beyond that is an extrapolation
_SHAPES_TRIED = (0.5, 0.7, 1, 1.5, 2, 3, 4, 5)
_ROUND = (10, 11, 12, 13, 14, 15, 16, 18, 20, 22, 25, 28, 30, 35, 40, 45, 50, 55, 60, 70, 80, 90)
_UNITS = (*range(1, 30), *(size * 10**power for power in range(5) for size in _ROUND if size * 10**power >= 30))
_LONGEST_RUN = 5  # times the required life, or the greatest age
_MANY_UNITS = 30  # beyond this, fewer units for longer are worth offering


@dataclass(frozen=True)
class FurtherTest:
    """If ``units`` new units, or survivors, all reach ``age``, the requirement is shown.

    ``chance`` is that of no failure on the way, by the present estimate. It is NaN where there is no estimate.
    """

    kind: str
    units: int
    age: float
    chance: float


@dataclass(frozen=True, eq=False)
class Judgement:
    """``low`` and ``high`` bound the reliability at the required life, each one-sided at ``level``.

    They come from a plain count of the units if ``counted``: where there is no ``life``, or it has no bounds.
    """

    life: Life | None
    data: LifeData
    required_life: float
    required_reliability: float
    level: float
    seed: int
    low: float = math.nan
    high: float = math.nan
    counted: bool = False

    @property
    def verdict(self) -> str:
        if self.low >= self.required_reliability:
            return SHOWN
        return REFUTED if self.high < self.required_reliability else NOT_SHOWN

    @property
    def estimate(self) -> float:
        """NaN without a model, or without a failure."""
        if self.life is None or not any(own.data.n_failures for own in _fits(self.life)):
            return math.nan
        return float(self.life.distribution.sf(self.required_life))

    @property
    def assumed_shapes(self) -> list[float]:
        return [own.params["shape"] for own in _fits(self.life) if isinstance(own, Weibayes)]

    @property
    def greatest_age(self) -> float:
        """That every part has been seen to reach."""
        return min(map(_greatest_age, _fits(self.life)), default=self.data.greatest_age)

    @cached_property
    def extrapolated(self) -> bool:
        """Whether the verdict needs the model to hold far beyond the ages seen."""
        if self.life is None or self.counted or self.required_life <= FAR * self.greatest_age:
            return False
        if self.verdict != REFUTED:
            return True
        # Reliability only falls, so what is refuted within the data stays refuted.
        within = self.life.reliability_interval(self.greatest_age, self.level, side="upper", seed=self.seed)
        return bool(within.high >= self.required_reliability)

    @property
    def in_far_tail(self) -> bool:
        """Whether the share allowed to fail is far too small for so few units to show by themselves."""
        return not self.counted and self.data.n * (1 - self.required_reliability) < 0.05

    @cached_property
    def shown_by_shape(self) -> dict[float, bool]:
        """For a range of Weibull shapes, whether assuming it would show the requirement."""
        try:
            lives = {shape: weibayes(self.data, shape) for shape in _SHAPES_TRIED}
        except (FitError, InputError):  # no unit has run
            return {}
        return {shape: self._lower_bound(life) >= self.required_reliability for shape, life in lives.items()}

    @cached_property
    def plans(self) -> tuple[FurtherTest, ...]:
        """Tests that would show the requirement if nothing failed, the likeliest first. Each was tried by a refit."""
        if self.verdict != NOT_SHOWN or not self.can_plan:
            return ()
        at_life = self._new_units(self.required_life)
        found = [at_life, self._survivors()]
        if not self.counted and (at_life is None or at_life.units > _MANY_UNITS):
            longer = self._new_units(2 * self.required_life)
            if longer and (at_life is None or longer.units < at_life.units):
                found.append(longer)
        return tuple(sorted(filter(None, found), key=lambda plan: -np.nan_to_num(plan.chance)))

    @property
    def can_plan(self) -> bool:
        """Only in a series does a unit that survives tell that each of its parts did."""
        if _is_accelerated(self.life):
            return False
        return self.counted or not isinstance(self.life, System) or _is_series(self.life)

    def _lower_bound(self, life: Life) -> float:
        return float(life.reliability_interval(self.required_life, self.level, side="lower", seed=self.seed).low)

    def _shown_after(self, test: Callable[[LifeData], LifeData]) -> bool:
        if self.life is None or self.counted:
            low, _ = demonstration.counted_bounds(test(self.data), self.required_life, self.level)
            return low >= self.required_reliability
        try:
            with warnings.catch_warnings():
                warnings.simplefilter("ignore")  # they would be about data that the user does not have
                return self._lower_bound(_after(self.life, test)) >= self.required_reliability
        except FitError:
            return False

    def _chance(self, ages: Array, counts: Array, until: float) -> float:
        if self.life is None or math.isnan(self.estimate):
            return math.nan
        life = self.life.distribution
        return float(np.exp(counts @ (life.logsf(until) - life.logsf(ages))))

    def _new_units(self, age: float) -> FurtherTest | None:
        def enough(units: float) -> bool:
            return self._shown_after(partial(demonstration.with_new_survivors, units=int(units), age=age))

        units = demonstration.first_enough(_UNITS, enough)
        if units is None:
            return None
        return FurtherTest(NEW_UNITS, int(units), age, self._chance(np.zeros(1), np.array([units]), age))

    def _survivors(self) -> FurtherTest | None:
        arrays = self.data.arrays
        running = arrays.status == SUSPENDED
        if not running.any() or not all(_same_survivors(own.data, self.data) for own in _fits(self.life)):
            return None

        def enough(age: float) -> bool:
            return self._shown_after(partial(demonstration.with_rows_run_on, rows=running, age=age))

        longest = _LONGEST_RUN * max(self.required_life, self.data.greatest_age)
        shortest = max(arrays.time[running].min(), self.required_life / 10)
        if self.extrapolated and not self.assumed_shapes:  # a test that stops far short would only flatten the line
            shortest = max(shortest, self.required_life / FAR)
        ages = [self.required_life] if self.counted else _round_ages(shortest, longest)
        age = demonstration.first_enough(ages, enough)
        if age is None:
            return None
        younger = running & (arrays.time < age)
        counts = arrays.count[younger]
        return FurtherTest(SURVIVORS, int(counts.sum()), age, self._chance(arrays.time[younger], counts, age))


def judge(
    life: Life | None,
    data: LifeData,
    required_life: float | None,
    required_reliability: float | None,
    level: float = 0.90,
    seed: int = 0,
) -> Judgement | None:
    """Judges the requirement that this share of the units lasts this long. None if no requirement is given."""
    if required_life is None and required_reliability is None:
        return None
    if required_reliability is None:
        raise InputError(
            "required_life is set, but required_reliability is not. Set it to the share of the units that must last "
            "so long, such as 0.9, or clear both."
        )
    if required_life is None:
        raise InputError(
            "required_reliability is set, but required_life is not. Set it to the age that this share of the units "
            "must reach, or clear both."
        )
    age = _checks.positive("required_life", required_life)
    reliability = _checks.probability("required_reliability", required_reliability)
    if _checks.probability("level", level) < 0.5:
        raise InputError(f"A requirement cannot be judged at a confidence of {level:g}. Give 0.5 or more, such as 0.9.")
    asked = Judgement(life, checked_data(data), age, reliability, level, _checks.whole("seed", seed))
    bounds = _model_bounds(asked)
    if bounds is None and _is_accelerated(life):
        raise FitError("This accelerated test gives no bound at so high a level. Lower it to 0.999 or less.")
    low, high = bounds or demonstration.counted_bounds(data, age, level)
    return replace(asked, low=low, high=high, counted=bounds is None)


def _model_bounds(asked: Judgement) -> tuple[float, float] | None:
    if asked.life is None or any(isinstance(own, Fit) and own.at_boundary for own in _fits(asked.life)):
        return None
    bound = partial(asked.life.reliability_interval, asked.required_life, asked.level, seed=asked.seed)
    try:
        low = float(bound(side="lower").low)
        high = float(bound(side="upper").high)
    except FitError:
        return None
    return None if math.isnan(low + high) else (low, high)


def _fits(life: Life | None) -> list[Fit | Weibayes | LifeAtStress]:
    members = life.fits.values() if isinstance(life, System) else [life]
    return [own for own in members if isinstance(own, Fit | Weibayes | LifeAtStress)]


def _is_accelerated(life: Life | None) -> bool:
    """The ages of such a test are not ages in use, so nothing is counted from them or planned on them."""
    return any(isinstance(own, LifeAtStress) for own in _fits(life))


def _greatest_age(life: Fit | Weibayes | LifeAtStress) -> float:
    return greatest_age_at(life) if isinstance(life, LifeAtStress) else life.data.greatest_age


def _is_series(system: System) -> bool:
    if not isinstance(system, KOutOfN) or system.k < len(system.members):
        return False
    return all(_is_series(member) for member in system.members if isinstance(member, System))


def _after(life: Life, test: Callable[[LifeData], LifeData]) -> Life:
    """The life refitted, once ``test`` has changed the data of each of its parts."""
    assert not isinstance(life, LifeAtStress)
    if not isinstance(life, System):
        return demonstration.refitted(life, test(life.data))
    # Units of one part must keep sharing one fit, since they err alike.
    fits = dict(zip(life.fits, (_after(own, test) for own in _fits(life)), strict=True))

    def rebuilt(unit: object) -> object:
        if isinstance(unit, Part):
            return fits[unit.key]
        return series(*map(rebuilt, unit.members)) if isinstance(unit, System) else unit

    return series(*map(rebuilt, life.members))


def _same_survivors(part: LifeData, whole: LifeData) -> bool:
    """Whether a part's records are those of the whole units, row for row, as a failure mode's are."""
    if part.arrays.time.size != whole.arrays.time.size:
        return False
    running = whole.arrays.status == SUSPENDED
    same = (part.arrays.time == whole.arrays.time) & (part.arrays.status == SUSPENDED)
    return bool(same[running].all())


def _round_ages(shortest: float, longest: float) -> list[float]:
    powers = range(math.floor(math.log10(shortest)) - 1, math.ceil(math.log10(longest)))
    ages = [float(f"{size}e{power}") for power in powers for size in _ROUND]
    return [age for age in ages if shortest < age <= longest]
