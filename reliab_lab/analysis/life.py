"""The life that a user's data support, and the tables that follow from it."""

from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from dataclasses import KW_ONLY, dataclass, field, replace
from functools import cached_property, lru_cache, partial
from typing import Any, Self, TypeVar

import pandas as pd

from reliab_lab import fitting
from reliab_lab.analysis import life_tables, requirement
from reliab_lab.analysis.choice import Choice, is_beaten_by_weibull
from reliab_lab.analysis.gains import gains
from reliab_lab.analysis.groups import Comparison, compare_groups
from reliab_lab.analysis.life_tables import Life, Result
from reliab_lab.analysis.modes import FEWEST_FAILURES, Modes, seen_by
from reliab_lab.analysis.preparation import prepared
from reliab_lab.data.life_data import LifeData
from reliab_lab.errors import FitError
from reliab_lab.fitting.estimate import fit
from reliab_lab.fitting.models.lines import LINES
from reliab_lab.fitting.weibayes import weibayes
from reliab_lab.spares.failures import FailureForecast, ModesInSeries, forecast_failures
from reliab_lab.text.message import Message, caution, reason
from reliab_lab.text.numbers import exact_percent
from reliab_lab.text.tables import rows_or_reasons

_SHAPES_TRIED = (0.7, 1, 1.5, 2, 3, 4)
_MOST_PARTS = 12
_SIGNIFICANCE = 0.10
ALL_FAILED = caution("all_failed", "Every unit has failed, so there are no failures to come.")

Found = TypeVar("Found")


@lru_cache(maxsize=24)
def _recent(work: Callable[..., Any], *arguments: Any) -> Any:
    return work(*arguments)


def _once(work: Callable[..., Found], *arguments: Any) -> Found:
    """A panel makes a new analysis at each move of a slider. What rests on the data alone is not done again."""
    return _recent(work, *arguments)


def _failing(checks: pd.DataFrame) -> list[str]:
    """The models or parts that fail. The significance is shared among the tests, or one of many would often fail."""
    p_values = checks["p"].dropna() if "p" in checks else pd.Series()
    return list(dict.fromkeys(name for (name, _), p in p_values.items() if p < _SIGNIFICANCE / len(p_values)))


@dataclass(frozen=True, eq=False)
class LifeAnalysis:
    """``model`` and ``method`` may be "auto". A ``shape`` is used only where the standard calls for Weibayes.

    ``result`` is one model for all the records. The conclusions rest on ``life``, which is that model or the failure
    modes in series; or, where the groups differ, on the ``life`` of each in ``by_group``.
    """

    data: LifeData
    model: str = "auto"
    method: str = "auto"
    shape: float | None = None
    level: float = 0.90
    mission_times: Sequence[float] = ()
    seed: int = 0
    _: KW_ONLY
    time_unit: str | None = None
    recorded_to: float | None = None
    rounding: str = "up"
    required_life: float | None = None
    required_reliability: float | None = None
    horizon: float | None = None
    b_lives: Sequence[float] = (1, 10, 50)  # percents failed
    as_read: LifeData = field(init=False)

    def __post_init__(self) -> None:
        object.__setattr__(self, "as_read", self.data)
        object.__setattr__(self, "data", _once(prepared, self.data, self.time_unit, self.recorded_to, self.rounding))

    @cached_property
    def advice(self) -> fitting.Advice:
        return _once(fitting.advise, self.data, self.shape)

    @cached_property
    def _choice(self) -> Choice:
        return _once(Choice, self.data) if self.model == "auto" else Choice(self.data, (self.model,))

    @property
    def ranking(self) -> pd.DataFrame:
        return self._choice.ranking.copy()

    @property
    def artefacts(self) -> list[str]:
        return self._choice.artefacts

    @property
    def free_to_choose(self) -> bool:
        return self.model == "auto" and self.method in ("auto", "mle")

    @property
    def chosen_model(self) -> str:
        if self.free_to_choose:
            return self._choice.model
        return "weibull" if self.model == "auto" else self.model

    @cached_property
    def result(self) -> Result | None:
        """One model for all the records. None if there can be none without a shape."""
        if self.method == "auto" and self.advice.method == "weibayes" and self.model in ("auto", "weibull"):
            return None if self.shape is None else weibayes(self.data, self.shape)
        if self.method == "weibayes":
            if self.shape is None:
                raise FitError("Weibayes needs a shape from experience. Set the parameter shape.")
            return weibayes(self.data, self.shape)
        return fit(self.data, self.chosen_model, "mle" if self.method == "auto" else self.method)

    @property
    def set_model_is_beaten(self) -> bool:
        return self.model not in ("auto", "weibull") and _once(is_beaten_by_weibull, self.data, self.model)

    @cached_property
    def named_modes(self) -> Modes | None:
        return _once(Modes, self.data) if len(self.data.modes) > 1 else None

    @cached_property
    def mode_fits(self) -> dict[str, fitting.Fit]:
        """The lines to put in series, by name. Empty where the modes are pooled."""
        modes = self.named_modes
        if modes and modes.differ and self.free_to_choose and isinstance(self.result, fitting.Fit):
            with suppress(FitError):  # then a caution says that they had to be pooled
                return {modes.name(line): found for line, found in modes.fits.items()}
        return {}

    @cached_property
    def _in_series(self) -> ModesInSeries | None:
        return ModesInSeries(self.data, self.mode_fits) if self.mode_fits else None

    @property
    def life(self) -> Life | None:
        return self._in_series.distribution if self._in_series else self.result

    @cached_property
    def gains(self) -> pd.DataFrame:
        """What removing each mode would gain. Empty without modes or bounds, and where unlike modes are pooled."""
        modes = self.named_modes
        if modes and self.result and (self.mode_fits or not modes.differ):
            fits: Any = modes.fits if self.mode_fits else {tuple(modes.failures): self.result}
            with suppress(FitError):
                return gains(fits, modes.failures, self.main_time, self.level, self.seed)
        return pd.DataFrame()

    @cached_property
    def comparison(self) -> Comparison | None:
        model = self.model if self.model in ("lognormal", "loglogistic") else "weibull"
        return compare_groups(self.data, self.level, self.seed, model)

    @cached_property
    def by_group(self) -> dict[str, Self]:
        """An analysis of each group, the best first. Empty where the groups may be pooled."""
        if not (self.comparison and self.comparison.pooling_misleads):
            return {}
        return {name: self._of_group(part) for name, part in self.comparison.parts.items()}

    def _of_group(self, part: LifeData) -> Self:
        alone = replace(self, data=part, mission_times=self.times)
        if not self.free_to_choose or self.method == "mle":
            try:
                _ = alone.result
            except FitError:  # too few failures for the model or the method that was set
                return replace(alone, model="auto", method="auto")
        return alone

    @cached_property
    def judgement(self) -> requirement.Judgement | None:
        return requirement.judge(
            self.life, self.data, self.required_life, self.required_reliability, self.level, self.seed
        )

    @cached_property
    def to_come(self) -> FailureForecast | Message | None:
        """The failures within the horizon, or why they cannot be forecast. None without a horizon."""
        life = self._in_series or self.result
        if self.horizon is None:
            return None
        if life is None:
            return caution("no_shape", "The failures to come cannot be forecast without a shape.")
        if not self.data.n_suspensions:
            return ALL_FAILED
        try:
            return forecast_failures(life, self.horizon, self.level, seed=self.seed)
        except FitError as error:
            return caution("no_forecast", "The failures to come cannot be forecast. {why}", why=reason(error))

    @property
    def forecasts(self) -> list[tuple[str, FailureForecast]]:
        """The failures to come, under the name of their files: of all the units, or of each group."""
        parts = {f"failures_to_come_{place}": own for place, own in enumerate(self.by_group.values(), 1)}
        parts = parts or {"failures_to_come": self}
        return [(name, own.to_come) for name, own in parts.items() if isinstance(own.to_come, FailureForecast)]

    @property
    def times(self) -> list[float]:
        """The mission times, or else three round ages within the data."""
        return list(self.mission_times) or [float(f"{self.data.greatest_age * share:.1g}") for share in (0.1, 0.3, 0.7)]

    @property
    def main_time(self) -> float:
        """The age at which the answer gives the reliability."""
        if self.mission_times:
            return self.mission_times[0]
        if self.required_life:
            return self.required_life
        _, middle, late = self.times
        failure_free = self.result and middle <= self.result.distribution.support()[0]
        return late if failure_free else middle

    @property
    def read_offs(self) -> list[float]:
        """B10 is marked on the plot unless it lies so far out that it would squeeze the data."""
        return [0.1] if self.life and self.life.distribution.ppf(0.1) < 10 * self.data.greatest_age else []

    def weibull_fits(self) -> pd.DataFrame:
        def row(method: str) -> dict[str, Any]:
            found = fit(self.data, method=method)
            return {"how": found.description, **life_tables.estimates({"": found}).iloc[0]}

        return rows_or_reasons({method: partial(row, method) for method in ("mle", "rank_regression")})

    @cached_property
    def checks(self) -> pd.DataFrame:
        """Goodness of fit of the Weibull, and of the chosen model if that is another straight line."""
        lines = dict.fromkeys(["weibull", *{self.chosen_model} & {"lognormal", "normal", "loglogistic"}])
        return pd.concat({model: _once(life_tables.goodness_of_fit, self.data, model, self.seed) for model in lines})

    @cached_property
    def part_checks(self) -> pd.DataFrame:
        """Goodness of fit of each straight line that concludes in place of one model: by group, or else by mode."""
        fits: Mapping[str, Any] = {name: own.life for name, own in self.by_group.items()} or self.mode_fits
        tables = {
            name: _once(life_tables.goodness_of_fit, found.data, found.model, self.seed)
            for name, found in list(fits.items())[:_MOST_PARTS]
            if isinstance(found, fitting.Fit) and found.model in LINES and found.data.n_failures >= FEWEST_FAILURES
        }
        return pd.concat(tables) if tables else pd.DataFrame()

    @property
    def fails_a_test_of_fit(self) -> bool:
        return self.result is not None and self.data.n_failures >= 3 and self.result.model in _failing(self.checks)

    @property
    def parts_that_misfit(self) -> list[str]:
        return _failing(self.part_checks)

    def figures_by_group(self, percents: Sequence[float]) -> dict[str, pd.DataFrame]:
        """The lives and reliability of each group that has a life, and the verdict on each."""
        own = {name: each.figures(percents) for name, each in self.by_group.items() if name in self.groups}
        tables = {}
        for kind in ("b_lives", "reliability"):
            parts = {name: figures[kind] for name, figures in own.items() if kind in figures}
            if parts:
                tables[f"{kind}_by_group"] = pd.concat(parts, names=["group"])
        verdicts = {
            name: {"verdict": found.verdict, "estimate": found.estimate, "at least": found.low, "at most": found.high}
            for name, each in self.by_group.items()
            if (found := each.judgement)
        }
        if verdicts:
            tables["requirement_by_group"] = pd.DataFrame.from_dict(verdicts, orient="index").rename_axis("group")
        return tables

    def figures(self, percents: Sequence[float]) -> dict[str, pd.DataFrame]:
        """The tables of lives and reliability, and of the parameters of ``result``, by name."""
        tables = {}
        life = self.life
        if life and self.result:
            with suppress(FitError):  # then the table of parameters says why there are no bounds
                tables["b_lives"] = life_tables.b_lives(life, percents, self.level, self.seed)
                tables["reliability"] = life_tables.reliabilities(life, self.times, self.level, self.seed)
            lives = {f"B{percent:g}": life.distribution.ppf(percent / 100) for percent in percents}
            tables.setdefault("b_lives", pd.DataFrame({"life": lives}))
            survival = life.distribution.sf(self.times)
            tables.setdefault("reliability", pd.DataFrame({"reliability": survival}, self.times))
            tables["parameters"] = self.parameters(self.result)
        if self.data.n_failures < 3 or not life:
            tables["weibayes"] = self.what_if()
        return tables

    def parameters(self, result: Result) -> pd.DataFrame:
        def row(name: str) -> dict[str, Any]:
            found = result.interval(name, self.level, seed=self.seed)
            return {f"{exact_percent(self.level)} from": found.low, "to": found.high, "bounds": found.method}

        table = rows_or_reasons({name: partial(row, name) for name in result.params})
        return pd.concat([pd.Series(result.params, name="estimate"), table], axis=1)

    def what_if(self) -> pd.DataFrame:
        """Weibayes lower bounds for a range of shapes."""
        rows = {}
        for shape in _SHAPES_TRIED:
            found = weibayes(self.data, shape)
            lows = found.reliability_interval(self.times, self.level, side="lower").low
            rows[shape] = {"B10 at least": found.b_life_interval(0.1, self.level, side="lower").low}
            rows[shape] |= {f"R({time:g}) at least": low for time, low in zip(self.times, lows, strict=True)}
        return pd.DataFrame(rows).T.rename_axis("if the shape is")

    @cached_property
    def modes(self) -> dict[str, LifeData]:
        """The data as each of the commonest modes sees them."""
        names = list(self.named_modes.failures) if self.named_modes else []
        return {mode: seen_by(self.data, [mode]) for mode in names[:_MOST_PARTS]}

    @cached_property
    def groups(self) -> dict[str, LifeData]:
        """The groups with the most failures, the best first."""
        parts = self.comparison.parts if self.comparison else {}
        names = sorted(parts, key=lambda name: (-parts[name].n_failures, name))
        return {name: part for name, part in parts.items() if name in names[:_MOST_PARTS]}

    def by_part(self, parts: Mapping[str, LifeData]) -> pd.DataFrame:
        """A Weibull by maximum likelihood for each mode or group."""

        def row(data: LifeData) -> dict[str, Any]:
            found = fit(data)
            b10 = found.b_life_interval(0.1, self.level, side="lower", seed=self.seed)
            return found.params | {
                "B10": b10.estimate,
                f"B10 at least ({exact_percent(self.level)})": b10.low,
                "bounds": b10.method,
            }

        table = rows_or_reasons({name: partial(row, data) for name, data in parts.items()})
        table.insert(0, "failures", [data.n_failures for data in parts.values()])
        return table

    @staticmethod
    def drawable(parts: Mapping[str, LifeData]) -> dict[str, Any]:
        """Up to six parts, each as its Weibull fit if it has one."""
        found: dict[str, Any] = dict(list(parts.items())[:6])
        for name in found:
            with suppress(FitError):
                found[name] = fit(found[name])
        return found

    def summary(self) -> dict[str, Any]:
        """The model, its parameters and b10 are those of ``result``. From ``basis`` on, it is what concludes."""
        row: dict[str, Any] = {"units": self.data.n, "failures": self.data.n_failures}
        if self.result:
            row |= {"model": self.result.model, **self.result.params, "b10": self.result.distribution.ppf(0.1)}
        if self.comparison and self.by_group:
            return row | {"basis": "each group", "best_group": self.comparison.best}
        if self.life:
            row["basis"] = "modes in series" if self.mode_fits else "one model"
            row["concluded_b10"] = self.life.distribution.ppf(0.1)
            with suppress(FitError):
                row["concluded_b10_low"] = self.life.b_life_interval(0.1, self.level, side="lower", seed=self.seed).low
        if self.judgement:
            row["verdict"] = self.judgement.verdict
        if isinstance(self.to_come, FailureForecast):
            row["failures_to_come"] = self.to_come.expected
        return row
