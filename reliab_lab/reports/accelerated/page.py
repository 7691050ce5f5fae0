"""An accelerated test as a report: its first page, and the plots that go with it."""

from dataclasses import KW_ONLY, dataclass
from functools import cached_property

import numpy as np
from matplotlib.axes import Axes

from reliab_lab.reports.accelerated import wording
from reliab_lab.reports.accelerated.findings import Analysis
from reliab_lab.workbench.first_page import FirstPage

_ROOM = 1250  # letters of prose that share a sheet of Letter paper with the table and the plot
_PARAGRAPH = 60  # letters lost, on average, where one ends
_MORE = "Further cautions open the next page of the report."
_CAPTIONS = {
    "paper": "The share failed against age. The model fits if each level's points follow its line.",
    "life": "The relation fits if the failures at each level scatter about the median line.",
    "residuals": "With the effect of stress taken out, the points of all levels should follow the one line.",
}


@dataclass(frozen=True, eq=False)
class Report(Analysis):
    _: KW_ONLY
    title: str | None = None
    file_name: str = ""

    def first_page(self) -> FirstPage:
        return FirstPage(
            title=self.title or "Accelerated test report",
            source=f"{self.file_name}: {wording.counts(self)}" if self.file_name else wording.counts(self),
            doubts=wording.doubts(self),
            answer=wording.answer(self),
            figures=wording.key_figures(self),
            cautions=[*self._cautions_that_fit, *([_MORE] if self.held_over else [])],
        )

    @cached_property
    def _cautions_that_fit(self) -> list[str]:
        cautions = wording.cautions(self)
        above = [*wording.doubts(self), *wording.answer(self)]
        lengths = np.cumsum([len(text) + _PARAGRAPH for text in (*above, *cautions)])[len(above) :]
        return cautions[: max(1, int(np.sum(lengths <= _ROOM)))]

    @property
    def held_over(self) -> list[str]:
        """The cautions for which the first page has no room."""
        return [f"Caution. {text}" for text in wording.cautions(self)[len(self._cautions_that_fit) :]]

    def plot(self, kind: str = "paper", stress: str | None = None) -> Axes:
        """By default the one plot of the first page. The use is drawn only where a life in use is given."""
        use = self.life.conditions if self.life else None
        level = None if self.is_rejected else self.level
        return self.test.plot(use, kind, level=level, stress=stress, title=self.title if kind == "paper" else None)

    def caption(self, kind: str = "paper") -> str:
        return _CAPTIONS[kind]
