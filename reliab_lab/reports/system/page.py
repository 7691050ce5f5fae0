"""The findings on a system as a report: its first page, and its tables in the reader's words."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, Self

import numpy as np
import pandas as pd
from matplotlib.axes import Axes

from reliab_lab.reports.system import notes, pictures, wording
from reliab_lab.reports.system.findings import Findings
from reliab_lab.systems.blocks import unit_counts
from reliab_lab.systems.description import read_description
from reliab_lab.wording import capitalised, counted
from reliab_lab.workbench.first_page import FirstPage

_ROOM = 750  # letters of warnings and cautions that a printed first page has room for
_LINE = 60  # the letters lost, on average, to the end of a paragraph
_IMPORTANCE = {
    "own_risk": "Chance that one unit fails",
    "risk_removed": "Risk removed if it never failed",
    "birnbaum": "Risk with it dead, less with it perfect",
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
    "mean life": "Mean life",
}


def _within(texts: list[str], room: float, at_least: int = 0) -> list[str]:
    used = np.cumsum([len(text) + _LINE for text in texts])
    return texts[: max(at_least, int(np.sum(used <= room)))]


@dataclass(frozen=True, eq=False)
class Report(Findings):
    title: str = ""
    unit: str = ""

    @classmethod
    def of(cls, values: Mapping[str, Any], uploads: Mapping[str, bytes] | None = None) -> Self:
        """From the notebook's parameters. It reads and checks them, and leaves the work until it is asked for."""
        unit = values["time_unit"]
        mission_time = values["mission_time"]
        described = read_description(values["system"], values["parts"], unit, mission_time, uploads)
        required = values["required_reliability"]
        return cls(described, mission_time, required, values["level"], values["seed"], values["title"], unit)

    @property
    def _title(self) -> str:
        return self.title or "System reliability"

    @property
    def _size(self) -> str:
        units = unit_counts(self.block)
        return f"{counted(units.total(), 'unit')} of {counted(len(units), 'part')}"

    @property
    def _source(self) -> str:
        files = dict.fromkeys(file.source.file_name for file in self.evidence)
        return f"{self._size}, with life data from {wording.names(files)}." if files else f"{self._size}, all as given."

    @property
    def doubts(self) -> list[str]:
        return notes.all_doubts(self, self.unit)

    @property
    def cautions(self) -> list[str]:
        return notes.all_cautions(self, self.unit)

    def first_page(self, room: float = _ROOM) -> FirstPage:
        """Warnings and cautions beyond ``room`` letters are counted here, and left to the section on the parts."""
        doubts = _within(self.doubts, room, at_least=1)
        cautions = _within(self.cautions, room - sum(len(doubt) + _LINE for doubt in doubts))
        more_doubts = len(self.doubts) - len(doubts)
        more_cautions = len(self.cautions) - len(cautions)
        if more_doubts:
            doubts.append(f"See “The parts” for {counted(more_doubts, 'more warning')}.")
        if more_cautions:
            cautions.append(f"See “The parts” for {counted(more_cautions, 'further caution')}.")
        advice = [wording.on_the_weakest_part(self.importance), wording.on_the_spares(self), wording.on_more_data(self)]
        answer = [wording.on_the_requirement(self, self.unit), " ".join(filter(None, advice))]
        return FirstPage(self._title, self._source, doubts, answer, self._key_figures(), cautions)

    def _age(self, time: float) -> str:
        if np.isnan(time):
            return ""
        return wording.span(time, self.unit) if np.isfinite(time) else "endless"

    def _key_figures(self) -> pd.DataFrame:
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
        return f"At least, at {wording.confidence(self)}"

    def plot(self) -> Axes:
        failures = sum(file.data.n_failures for file in self.evidence)
        tested = sum(file.data.n for file in self.evidence)
        basis = f"data: {counted(failures, 'failure')} of {counted(tested, 'unit')}" if tested else "all as given"
        draw = pictures.in_the_mission if self.shapeless else pictures.over_time
        return draw(self, self._title, f"{self._size}; {basis}", self.unit)

    @property
    def caption(self) -> str:
        if self.evidence:
            return "The requirement is shown if the lower bound reaches it, and refuted if the upper bound does not."
        return "There are no bounds, because no part was fitted to data."

    def parts_shown(self) -> pd.DataFrame:
        units = unit_counts(self.block)
        rows = {name: (count, *notes.life_and_basis(self, name, self.unit)) for name, count in units.items()}
        return pd.DataFrame.from_dict(rows, orient="index", columns=["Units", "Life", "Basis"]).rename_axis("Part")

    def parts_told(self) -> list[str]:
        warnings = [f"Warning. {doubt}" for doubt in self.doubts]
        cautions = [f"Caution. {caution}" for caution in self.cautions]
        return [*warnings, *cautions, *map(notes.on_a_file, self.evidence)]

    def importance_shown(self) -> pd.DataFrame:
        table = self.importance.assign(risk_removed=self.importance["risk_removed"].map("{:.1%}".format))
        return table.rename(columns=_IMPORTANCE).rename_axis("Part")

    def spares_shown(self) -> pd.DataFrame:
        table = self.spares.copy()
        table.loc[0, "spare for"] = "(as it is)"
        for column in table.filter(like="reliability"):
            table[column] = [wording.reliability(self, value) for value in table[column]]
        return table.rename(columns={"reliability at least": self._bound_heading}).rename(columns=capitalised)

    @property
    def data_worth(self) -> pd.DataFrame:
        rows = {}
        for gain in self.data_gains:
            data = gain.evidence.data
            rows[", ".join(gain.evidence.parts)] = data.n, data.n_failures, self.at_least, gain.doubled, gain.ceiling
        columns = ["units", "failures", "bound now", "with twice the data", "with its life known"]
        return pd.DataFrame.from_dict(rows, orient="index", columns=columns).rename_axis("part")

    def data_worth_shown(self) -> pd.DataFrame:
        table = self.data_worth
        for column in table.columns.drop(["units", "failures"]):
            table[column] = [wording.reliability(self, value) for value in table[column]]
        return table.rename(columns=capitalised).rename_axis("Part")

    def stand_ins_shown(self) -> pd.DataFrame:
        table = self.stand_in_errors.round(dict.fromkeys(_STAND_INS, 1) | {"worst error in R": 4})
        return table.rename(index=wording.stand_in_name, columns=_STAND_INS).rename_axis("Model")
