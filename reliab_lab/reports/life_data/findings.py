"""The choice of model and method for a user's life data, and the tables that follow."""

from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property, partial
from typing import Any

import numpy as np
import pandas as pd

from reliab_lab import fitting
from reliab_lab._tables import rows_or_reasons
from reliab_lab.data.life_arrays import SUSPENDED
from reliab_lab.data.life_data import ROUNDINGS, LifeData
from reliab_lab.errors import FitError
from reliab_lab.fitting.estimate import compare, fit
from reliab_lab.fitting.rounding import distorting_step
from reliab_lab.fitting.unrounding import stand_in
from reliab_lab.fitting.weibayes import weibayes
from reliab_lab.reports import life_tables
from reliab_lab.reports.life_tables import Result

# Each rival of the Weibull, and the distinct failure times that it needs before it may replace it.
_RIVALS = {"exponential": np.inf, "normal": np.inf, "lognormal": 21, "weibull3": 21, "weibull_limited": 10}
_RIVALS |= {"weibull_competing": 20, "weibull_mixture": 20, "weibull_competing_mixture": 20}
_CLEAR_LEAD = 6.0  # in AIC; it must also lead by 2 in BIC
_SHAPES_TRIED = (0.7, 1, 1.5, 2, 3, 4)
_MOST_PARTS = 12


@dataclass(frozen=True, eq=False)
class Analysis:
    """``model`` and ``method`` may be "auto". A ``shape`` is used only where the standard calls for Weibayes."""

    data: LifeData
    model: str = "auto"
    method: str = "auto"
    shape: float | None = None
    level: float = 0.90
    mission_times: Sequence[float] = ()
    seed: int = 0

    @cached_property
    def advice(self) -> fitting.Advice:
        return fitting.advise(self.data, self.shape)

    @cached_property
    def ranking(self) -> pd.DataFrame:
        """The models that these data have enough failures for, best first."""
        failures = self.data.n_failures
        names = [name for name, needed in _RIVALS.items() if failures >= needed or not name.startswith("weibull")]
        table = compare(self.data, list(dict.fromkeys(["weibull", *names, *{self.model} - {"auto"}])))
        table.insert(0, "AIC above the best", table["aic"] - table["aic"].min())
        return table.drop(columns=["aic", "hq"])

    @cached_property
    def chosen_model(self) -> str:
        if self.model != "auto" or self.method not in ("auto", "mle"):
            return self.model if self.model != "auto" else "weibull"
        clear = [model for model in self._leaders if model not in self.artefacts]
        return min(clear, key=self.ranking["bic"].get, default="weibull")

    @cached_property
    def _leaders(self) -> list[str]:
        """The rivals that clearly beat the Weibull on the times as recorded."""
        distinct = len(self.data.to_frame().query("status != 'S'").filter(like="time").drop_duplicates())
        sound = [m for m, needed in _RIVALS.items() if distinct >= needed and not self.ranking.loc[m, "note"]]
        return [model for model in sound if _leads(self.ranking["AIC above the best"], self.ranking["bic"], model)]

    @cached_property
    def rounding_step(self) -> float | None:
        """The step of the failure times, if it is coarse enough to mislead."""
        return distorting_step(self.data)

    @cached_property
    def artefacts(self) -> list[str]:
        """The rivals whose clear lead is gone once the rounding is allowed for."""
        if self.rounding_step is None or not self._leaders:
            return []
        try:
            table = compare(stand_in(self.data, self.rounding_step), ["weibull", *self._leaders])
        except FitError:  # too coarse to tell models apart
            return self._leaders
        return [model for model in self._leaders if not _leads(table["aic"], table["bic"], model)]

    def rounding_allows_constant_risk(self) -> bool:
        """Whether some direction of rounding leaves a Weibull shape of 1 within the bounds, or beyond them."""
        if self.rounding_step is None:
            return False
        try:
            fits = [fit(self.data.as_intervals(self.rounding_step, direction)) for direction in ROUNDINGS]
            shapes = [found.interval("shape", self.level, "likelihood_ratio") for found in fits]
        except FitError:
            return True
        return min(shape.low for shape in shapes) <= 1 <= max(shape.high for shape in shapes)

    @cached_property
    def result(self) -> Result | None:
        """The fit that the conclusions rest on. None if there can be none without a shape."""
        if self.method == "auto" and self.advice.method == "weibayes" and self.model in ("auto", "weibull"):
            return None if self.shape is None else weibayes(self.data, self.shape)
        if self.method == "weibayes":
            if self.shape is None:
                raise FitError("Weibayes needs a shape from experience. Set the parameter shape.")
            return weibayes(self.data, self.shape)
        return fit(self.data, self.chosen_model, "mle" if self.method == "auto" else self.method)

    @property
    def times(self) -> list[float]:
        """The mission times, or else three round ages within the data."""
        return list(self.mission_times) or [float(f"{self.data.greatest_age * share:.1g}") for share in (0.1, 0.3, 0.7)]

    @property
    def read_offs(self) -> list[float]:
        """B10 is marked on the plot unless it lies so far out that it would squeeze the data."""
        return [0.1] if self.result and self.result.distribution.ppf(0.1) < 10 * self.data.greatest_age else []

    def weibull_fits(self) -> pd.DataFrame:
        def row(method: str) -> dict[str, Any]:
            found = fit(self.data, method=method)
            return {"how": found.description, **life_tables.estimates({"": found}).iloc[0]}

        return rows_or_reasons({method: partial(row, method) for method in ("mle", "rank_regression")})

    @cached_property
    def checks(self) -> pd.DataFrame:
        """Goodness of fit of the Weibull, and of the chosen model if that is another straight line."""
        lines = dict.fromkeys(["weibull", *{self.chosen_model} & {"lognormal", "normal", "loglogistic"}])
        table = pd.concat({model: life_tables.goodness_of_fit(self.data, model, self.seed) for model in lines})
        return table.replace({"note": {r"\. .*": "."}}, regex=True)  # the remedies name functions

    def figures(self, percents: Sequence[float]) -> dict[str, pd.DataFrame]:
        """The tables of lives and reliability, by name."""
        tables = {}
        result = self.result
        if result:
            with suppress(FitError):  # then the table of parameters says why there are no bounds
                tables["b_lives"] = life_tables.b_lives(result, percents, self.level, self.seed)
                tables["reliability"] = life_tables.reliabilities(result, self.times, self.level, self.seed)
            tables.setdefault(
                "b_lives", pd.DataFrame({"life": {f"B{p:g}": result.distribution.ppf(p / 100) for p in percents}})
            )
            tables.setdefault(
                "reliability", pd.DataFrame({"reliability": result.distribution.sf(self.times)}, self.times)
            )
            tables["parameters"] = self._parameters(result)
        return tables | ({"weibayes": self.what_if()} if self.data.n_failures < 3 or not result else {})

    def _parameters(self, result: Result) -> pd.DataFrame:
        def row(name: str) -> dict[str, Any]:
            found = result.interval(name, self.level, seed=self.seed)
            return {f"{self.level:.0%} from": found.low, "to": found.high, "bounds": found.method}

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
        with suppress(FitError):  # intervals cannot be separated by mode
            return {
                mode: self.data.for_mode(mode) for mode in _commonest(self.data, self.data.arrays.mode, self.data.modes)
            }
        return {}

    @cached_property
    def groups(self) -> dict[str, LifeData]:
        return {
            name or "(blank)": self.data.for_group(name)
            for name in _commonest(self.data, self.data.arrays.group, self.data.groups)
        }

    def by_part(self, parts: Mapping[str, LifeData]) -> pd.DataFrame:
        """A Weibull by maximum likelihood for each mode or group."""

        def row(data: LifeData) -> dict[str, Any]:
            found = fit(data)
            b10 = found.b_life_interval(0.1, self.level, side="lower", seed=self.seed)
            return found.params | {
                "B10": b10.estimate,
                f"B10 at least ({self.level:.0%})": b10.low,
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


def _leads(aic: pd.Series, bic: pd.Series, model: str) -> bool:
    return bool(aic[model] < aic["weibull"] - _CLEAR_LEAD and bic[model] < bic["weibull"] - 2)


def _commonest(data: LifeData, labels: Any, names: tuple[str, ...]) -> list[str]:
    """The names with the most failures, if there is more than one."""
    if len(names) < 2:
        return []
    failures = pd.Series(data.arrays.count * (data.arrays.status != SUSPENDED)).groupby(labels).sum()
    return list(failures[list(names)].nlargest(_MOST_PARTS).index)
