"""The report on a system: what it shows, and in which order."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, Self

import numpy as np
import pandas as pd
from matplotlib.axes import Axes

from reliab_lab import plots
from reliab_lab.analysis.system import SystemAnalysis
from reliab_lab.reports.base import Exhibit, Picture, Report, Section
from reliab_lab.reports.your_system import notes, pictures, wording
from reliab_lab.systems.blocks import unit_counts
from reliab_lab.systems.description import read_description
from reliab_lab.text.message import Message
from reliab_lab.text.names import capitalised
from reliab_lab.text.numbers import confidence, counted

_IMPORTANCE = {
    "own_risk": "Chance that one unit fails",
    "risk_removed": "Risk removed if it never failed",
    "birnbaum": "Birnbaum importance",
    "risk_with_hot_spare": "System's risk with a hot spare",
    "risk_with_cold_spare": "System's risk with a cold spare",
}
_STAND_INS = {
    "worst error in R": "Worst error in reliability",
    "B10 error, %": "Error in B10 life, %",
    "B1 error, %": "Error in B1 life, %",
    "mean error, %": "Error in mean life, %",
}
_LIVES = {
    "longest mission": "Longest mission at the required reliability",
    "B10": "Age by which 10% have failed (B10)",
    "B1": "Age by which 1% have failed (B1)",
    "mean life": "Mean life (MTTF)",
}


@dataclass(frozen=True, eq=False)
class SystemReport(SystemAnalysis, Report):
    unit: str = ""

    DEFAULT_TITLE = "System reliability"
    PLOT_NAME = "requirement"
    ROOM = 1450

    @classmethod
    def of(cls, values: Mapping[str, Any], uploads: Mapping[str, bytes] | None = None) -> Self:
        """From the notebook's parameters. It reads and checks them, and leaves the work until it is asked for."""
        unit = values["time_unit"]
        mission_time = values["mission_time"]
        described = read_description(values["system"], values["parts"], unit, mission_time, uploads)
        required = values["required_reliability"]
        return cls(described, mission_time, required, values["level"], values["seed"], unit, title=values["title"])

    @property
    def _size(self) -> str:
        units = unit_counts(self.block)
        return f"{counted(units.total(), 'unit')} of {counted(len(units), 'part')}"

    @property
    def byline(self) -> str:
        files = dict.fromkeys(file.source.file_name for file in self.evidence)
        return f"{self._size}, with life data from {wording.names(files)}." if files else f"{self._size}, all as given."

    @property
    def messages(self) -> list[Message]:
        return notes.messages(self, self.unit)

    @property
    def answer(self) -> list[str]:
        advice = [wording.on_the_weakest_part(self.importance), wording.on_the_spares(self), wording.on_more_data(self)]
        return [wording.on_the_requirement(self, self.unit), " ".join(filter(None, advice))]

    def _age(self, time: float) -> str:
        if np.isnan(time):
            return ""
        return wording.span(time, self.unit) if np.isfinite(time) else "endless"

    def key_figures(self) -> pd.DataFrame:
        chances = {
            f"Reliability over {wording.span(self.mission_time, self.unit, 7)}": (self.reliability, self.at_least)
        }
        if len(self.spares) > 1:
            chances["The same, with the spares"] = self.spares["reliability"].iloc[-1], self.reached_with_spares
        rows = {name: [wording.reliability(self, value) for value in values] for name, values in chances.items()}
        repeated = {0.9: "B10", 0.99: "B1"}.get(self.required)  # which is then the longest mission
        for key, name in _LIVES.items():
            if key != repeated and not self.shapeless:
                rows[name] = [self._age(time) for time in self.life_figures.loc[key]]
        table = pd.DataFrame.from_dict(rows, orient="index", columns=["Estimate", self._bound_heading])
        return table if self.evidence else table[["Estimate"]].set_axis(["On the figures given"], axis=1)

    @property
    def _bound_heading(self) -> str:
        return f"At least, at {confidence(self.level)}"

    def plot(self) -> Axes:
        failures = sum(file.data.n_failures for file in self.evidence)
        tested = sum(file.data.n for file in self.evidence)
        basis = f"data: {counted(failures, 'failure')} of {counted(tested, 'unit')}" if tested else "all as given"
        draw = pictures.in_the_mission if self.shapeless else pictures.over_time
        return draw(self, self.title or self.DEFAULT_TITLE, f"{self._size}; {basis}", self.unit)

    @property
    def caption(self) -> str:
        if self.evidence:
            return "The requirement is shown if the lower bound reaches it, and refuted if the upper bound does not."
        return "There are no bounds, because no part was fitted to data."

    def parts_shown(self) -> pd.DataFrame:
        units = unit_counts(self.block)
        rows = {name: (count, *notes.life_and_basis(self, name, self.unit)) for name, count in units.items()}
        return pd.DataFrame.from_dict(rows, orient="index", columns=["Units", "Life", "Basis"]).rename_axis("Part")

    def importance_shown(self) -> pd.DataFrame:
        table = self.importance.assign(risk_removed=self.importance["risk_removed"].map("{:.1%}".format))
        return table.rename(columns=_IMPORTANCE).rename_axis("Part")

    def spares_shown(self) -> pd.DataFrame:
        table = self.spares.copy()
        table.loc[0, "spare for"] = "(as it is)"
        for column in table.filter(like="reliability"):
            table[column] = [wording.reliability(self, value) for value in table[column]]
        return table.rename(columns={"reliability at least": self._bound_heading}).rename(columns=capitalised)

    def data_worth_shown(self) -> pd.DataFrame:
        table = self.data_worth
        for column in table.columns.drop(["units", "failures"]):
            table[column] = [wording.reliability(self, value) for value in table[column]]
        return table.rename(columns=capitalised).rename_axis("Part")

    def stand_ins_shown(self) -> pd.DataFrame:
        table = self.stand_in_errors.round(dict.fromkeys(_STAND_INS, 1) | {"worst error in R": 4})
        return table.rename(index=wording.stand_in_name, columns=_STAND_INS).rename_axis("Model")

    def _sections(self) -> dict[str, Section]:
        return {
            "parts": self._parts(),
            "importance": self._importance(),
            "spares": self._spares(),
            "data": self._data(),
            "stand-in": self._stand_in(),
        }

    def _parts(self) -> Section:
        yield Exhibit("system", pd.DataFrame([self.figures]), is_shown=False)
        caption = "The reliability block diagram. The system works while a path leads from left to right."
        yield Picture("diagram", plots.block_diagram(self.block), caption)
        yield Exhibit("parts", self.parts_shown())
        yield from map(notes.on_a_file, self.evidence)
        if not self.shapeless:
            caption = "The system and its parts, at their estimates. The dotted line is the mission time."
            yield Picture("reliability", pictures.with_its_parts(self, self.unit), caption)

    def _importance(self) -> Section:
        yield Exhibit("importance", self.importance, self.importance_shown(), digits=3)
        caption = "The least reliable part need not be the one that matters."
        yield Picture("importance", pictures.risks_removed(self), caption)

    def _spares(self) -> Section:
        yield Exhibit("added_spares", self.spares, self.spares_shown())

    def _data(self) -> Section:
        yield wording.on_the_bounds(self)
        if self.evidence:
            yield Exhibit("data_worth", self.data_worth, self.data_worth_shown())

    def _stand_in(self) -> Section:
        yield wording.on_the_stand_in(self, self.unit)
        if not self.shapeless:
            yield Exhibit("stand_ins", self.stand_in_errors, self.stand_ins_shown())
