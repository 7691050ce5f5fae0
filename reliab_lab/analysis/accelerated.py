"""What an accelerated test shows, as data."""

from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from dataclasses import KW_ONLY, dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd

from reliab_lab import accelerated
from reliab_lab._checks import Array
from reliab_lab.accelerated import AcceleratedFit, LifeAtStress, checks
from reliab_lab.accelerated.life import greatest_age_at
from reliab_lab.accelerated.model import StressModel
from reliab_lab.accelerated.result import model_of
from reliab_lab.accelerated.stress import checked_conditions
from reliab_lab.analysis.preparation import prepared
from reliab_lab.analysis.requirement import Judgement, judge
from reliab_lab.data.life_data import LifeData
from reliab_lab.errors import FitError
from reliab_lab.fitting import Interval

B10 = 0.10
_CANDIDATES = ("weibull", "lognormal")
_RULED_OUT = 6.0  # a gap in Akaike's criterion


class JudgementInUse(Judgement):
    @property
    def extrapolated(self) -> bool:
        return False  # the report says so for all its figures at once


@dataclass(frozen=True, eq=False)
class AcceleratedAnalysis:
    """The fields are the notebook's parameters."""

    as_read: LifeData
    stresses: Mapping[str, str]
    use: Mapping[str, float] | None = None
    _: KW_ONLY
    model: str = "auto"
    known: Mapping[str, float] | None = None
    temperature_unit: str | None = None
    leave_out: Sequence[Mapping[str, float]] | None = None
    level: float = 0.90
    required_life: float | None = None
    required_reliability: float | None = None
    mission_times: Sequence[float] = ()
    time_unit: str | None = None
    recorded_to: float | None = None
    rounding: str = "up"
    seed: int = 0
    b_lives: Sequence[float] = (1, 10, 50)  # percents failed

    @cached_property
    def data(self) -> LifeData:
        """With the levels that are left out of the fit."""
        return prepared(self.as_read, self.time_unit, self.recorded_to, self.rounding)

    def _fitted(self, model: str) -> AcceleratedFit:
        return accelerated.fit(
            self.data,
            self.stresses,
            model,
            known=self.known,
            temperature_unit=self.temperature_unit,
            leave_out=self.leave_out,
        )

    @cached_property
    def fits(self) -> list[AcceleratedFit]:
        """The one that concludes, and then its rivals."""
        first = self._fitted(_CANDIDATES[0] if self.model == "auto" else self.model)
        fits = [first]
        for name in _CANDIDATES:
            if name != first.model:
                with suppress(FitError):
                    fits.append(self._fitted(name))
        return sorted(fits, key=lambda own: own.aic) if self.model == "auto" else fits

    @property
    def test(self) -> AcceleratedFit:
        return self.fits[0]

    @property
    def workings(self) -> StressModel:
        return model_of(self.test)

    @cached_property
    def failed_checks(self) -> dict[str, float]:
        """The p-value of each check that casts doubt."""
        p_values = self.test.checks()["p_value"]
        return {str(name): p_value for name, p_value in p_values.items() if p_value <= checks.DOUBTFUL}

    @property
    def is_rejected(self) -> bool:
        return any(p_value <= checks.REJECTED for p_value in self.failed_checks.values())

    @cached_property
    def conditions(self) -> dict[str, float] | None:
        return checked_conditions("use", self.use, self.workings.stresses) if self.use else None

    @cached_property
    def has_bounds(self) -> bool:
        try:
            self.workings.posterior(self.seed)
        except FitError:
            return False
        return True

    @cached_property
    def life(self) -> LifeAtStress | None:
        """In use. None if no use is given, or if the data do not support the extrapolation."""
        if self.conditions is None or self.is_rejected or not self.has_bounds:
            return None
        return self.test.at(self.conditions)

    def b_life(self, life: LifeAtStress, fraction: float = B10) -> Interval:
        return life.b_life_interval(fraction, self.level, side="lower", seed=self.seed)

    def _judged(self, life: LifeAtStress | None) -> Judgement | None:
        found = judge(life, self.test.data, self.required_life, self.required_reliability, self.level, self.seed)
        if found is None or life is None:
            return None
        return JudgementInUse(**vars(found))

    @cached_property
    def judgement(self) -> Judgement | None:
        return self._judged(self.life)

    @cached_property
    def rival(self) -> tuple[LifeAtStress, Interval, Judgement | None] | None:
        """Under the best other model that the data allow: the life in use, its B10 and its verdict."""
        rivals = [own for own in self.fits[1:] if own.aic < self.test.aic + _RULED_OUT]
        if not (self.life and rivals):
            return None
        life = min(rivals, key=lambda own: own.aic).at(self.life.conditions)
        try:
            return life, self.b_life(life), self._judged(life)
        except FitError:
            return None

    @property
    def harshest(self) -> dict[str, float]:
        return self.workings.levels[checks.harshest_level(self.workings)]

    @cached_property
    def without_the_harshest(self) -> Interval | None:
        """B10 in use, where the fit is rejected but passes both checks without its highest stress."""
        if not (self.is_rejected and self.conditions):
            return None
        with suppress(FitError):
            rest = replace(self, leave_out=[*(self.leave_out or ()), self.harshest])
            can_be_checked = rest.test.checks().loc[list(self.failed_checks), "p_value"].notna().all()
            if can_be_checked and rest.life and not rest.failed_checks:
                return rest.b_life(rest.life)
        return None

    def factor(self, tested: Mapping[str, float]) -> Interval:
        assert self.conditions
        return self.test.acceleration_factor(tested, self.conditions, self.level, seed=self.seed)

    @property
    def greatest_age_in_use(self) -> float:
        """The most that any unit ran, converted to the condition of use."""
        assert self.life
        return greatest_age_at(self.life)

    @cached_property
    def times(self) -> list[float]:
        """At which to give the reliability in use: those asked for, or else three round ones below B10."""
        if self.mission_times or not self.life:
            return list(self.mission_times)
        return sorted({float(f"{age:.0e}") for age in self.life.distribution.ppf([0.001, 0.01, B10])})

    def levels(self) -> pd.DataFrame:
        """A row for each level: its counts, its B10 by itself and by the relation, and its acceleration factor."""
        workings = self.workings
        alone = checks.fits_by_level(workings)
        units = np.bincount(workings.level_of, workings.data.arrays.count).astype(np.int64)
        spread = "sigma" if workings.name == "lognormal" else "shape"
        rows = {}
        for place, conditions in enumerate(workings.levels[: checks.MOST_LEVELS]):
            row: dict[str, float] = {"units": units[place], "failures": workings.failures[place]}
            own = alone.get(place)
            row[f"{spread}_alone"] = own.params.get(spread, 1.0) if own else np.nan
            row["b10_alone"] = own.distribution.ppf(B10) if own else np.nan
            row["b10_fitted"] = self.test.at(conditions).distribution.ppf(B10)
            if self.life:
                factor = self.factor(conditions)
                row |= {"factor": factor.estimate, "factor_low": factor.low, "factor_high": factor.high}
            rows[workings.label(conditions)] = row
        return pd.DataFrame.from_dict(rows, orient="index").rename_axis("level")

    def in_use(self, b_lives: Sequence[float]) -> dict[str, pd.DataFrame]:
        """The B-lives, for these percents, and the reliability. Empty where no life in use is given."""
        if not self.life:
            return {}
        questions: dict[str, tuple[Callable[..., Interval], Array, pd.Index]] = {
            "b_lives": (self.life.b_life_interval, np.array(b_lives) / 100, pd.Index(b_lives, name="percent")),
            "reliability": (self.life.reliability_interval, np.array(self.times), pd.Index(self.times, name="time")),
        }
        tables = {}
        for name, (bound, asked, index) in questions.items():
            both = bound(asked, self.level, seed=self.seed)
            least = bound(asked, self.level, side="lower", seed=self.seed).low
            columns = {"estimate": both.estimate, "low": both.low, "high": both.high, "at_least": least}
            tables[name] = pd.DataFrame(columns, index)
        return tables

    def models(self) -> pd.DataFrame:
        rows = {}
        for own in self.fits:
            rows[own.model] = {"log_likelihood": own.log_likelihood, "aic": own.aic}
            if self.life:
                rows[own.model]["b10"] = own.at(self.life.conditions).distribution.ppf(B10)
        return pd.DataFrame.from_dict(rows, orient="index").rename_axis("model")

    def summary(self) -> dict[str, Any]:
        """For a table of many runs. The coefficients are numbered in the order of the stresses."""
        test = self.test
        row: dict[str, Any] = {"units": test.data.n, "failures": test.data.n_failures, "model": test.model}
        for place, stress in enumerate(self.workings.stresses, 1):
            row[f"coefficient_{place}"] = test.params[stress.name]
        row |= {f"{name}_p": p_value for name, p_value in test.checks()["p_value"].dropna().items()}
        if self.life:
            b10 = self.b_life(self.life)
            row |= {"b10": b10.estimate, "b10_low": b10.low}
        if self.judgement:
            row["verdict"] = self.judgement.verdict
        return row
