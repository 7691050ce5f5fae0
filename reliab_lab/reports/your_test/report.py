"""The report on an accelerated test: what it shows, and in which order."""

from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Self

import pandas as pd
from matplotlib.axes import Axes

from reliab_lab import plots
from reliab_lab.analysis.accelerated import AcceleratedAnalysis
from reliab_lab.data.life_data import LifeData
from reliab_lab.data.reading.life import read_life_data
from reliab_lab.errors import InputError
from reliab_lab.reports.base import Exhibit, Picture, Report, Section
from reliab_lab.reports.your_test import wording
from reliab_lab.text.message import Message, other_than_doubts, reason
from reliab_lab.workbench.parameters import arguments_of

CAPTIONS = {
    "paper": "The share failed against age. The model fits if each level's points follow its line.",
    "life": "The relation fits if the failures at each level scatter about the median line.",
    "residuals": "With the effect of stress taken out, the points of all levels should follow the one line.",
}


def read_test(source: Any, stresses: Mapping[str, str], **settings: Any) -> LifeData:
    """Reads life data. A refusal names ``stresses``, which is the notebook's parameter for the columns."""
    try:
        return read_life_data(source, stress_columns=list(stresses), **settings)
    except InputError as error:
        refusal = reason(error)
        if refusal.code != "no_such_column" or refusal.values["argument"] != "stress_columns":
            raise
        raise InputError(
            f"stresses: {refusal.values['problem']} Set stresses to each column's relation, as in "
            "{temp_C: arrhenius}, and use to its value in use, as in {temp_C: 40}."
        ) from None


@dataclass(frozen=True, eq=False)
class AcceleratedReport(AcceleratedAnalysis, Report):
    DEFAULT_TITLE = "Accelerated test report"
    PLOT_NAME = "probability_plot"
    ROOM = 1250

    @classmethod
    def of(cls, values: Mapping[str, Any]) -> Self:
        """From the parameters of notebook 14."""
        path = Path(values["data_file"])
        return cls.on(read_test(path, values["stresses"], **arguments_of(read_life_data, values)), path.name, values)

    @property
    def byline(self) -> str:
        return f"{self.file_name}: {wording.counts(self)}" if self.file_name else wording.counts(self)

    @property
    def messages(self) -> list[Message]:
        return list(wording.messages(self))

    @property
    def answer(self) -> list[str]:
        return wording.answer(self)

    def key_figures(self) -> pd.DataFrame:
        return wording.key_figures(self)

    def plot(self, kind: str = "paper", stress: str | None = None) -> Axes:
        """By default the one plot of the first page. The use is drawn only where a life in use is given."""
        use = self.life.conditions if self.life else None
        level = None if self.is_rejected else self.level
        title = self.title if kind == "paper" else None
        ax = plots.figure(size=plots.accelerated.SIZE)
        return self.test.plot(use, kind, level=level, stress=stress, title=title, ax=ax)

    @property
    def caption(self) -> str:
        return CAPTIONS["paper"]

    def _sections(self) -> dict[str, Section]:
        return {"in use": self._in_use(), "stress": self._stress(), "fit": self._fit(), "reading": self._reading()}

    def _table(self, name: str, table: pd.DataFrame, **options: Any) -> Exhibit:
        return Exhibit(name, table, wording.in_words(self, table, name), **options)

    def _in_use(self) -> Section:
        yield wording.basis(self)
        for name, table in self.in_use(self.b_lives).items():
            yield self._table(name, table)

    def _stress(self) -> Section:
        for place, stress in enumerate(self.stresses, 1):
            yield Picture(f"life_against_stress_{place}", self.plot("life", stress), CAPTIONS["life"])
        yield self._table("levels", self.levels(), digits=3)
        yield wording.levels_not_listed(self)
        yield self._table("parameters", self.test.summary(self.level, seed=self.seed), digits=3)

    def _fit(self) -> Section:
        yield self._table("checks", self.test.checks(), digits=3)
        yield Picture("residuals", self.plot("residuals"), CAPTIONS["residuals"])
        yield self._table("models", self.models(), decimals=1)

    def _reading(self) -> Section:
        yield from other_than_doubts(self.data.reading)
        yield Exhibit("data", self.as_read.to_frame(), digits=7, fold="The records as read")
