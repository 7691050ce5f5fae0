"""An accelerated test as a report: its first page, and the plots that go with it."""

from dataclasses import KW_ONLY, dataclass

from matplotlib.axes import Axes

from reliab_lab.reports.accelerated import wording
from reliab_lab.reports.accelerated.findings import Analysis
from reliab_lab.workbench.first_page import FirstPage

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
            cautions=wording.cautions(self),
        )

    def plot(self, kind: str = "paper", stress: str | None = None) -> Axes:
        """By default the one plot of the first page. The use is drawn only where a life in use is given."""
        use = self.life.conditions if self.life else None
        level = None if self.is_rejected else self.level
        return self.test.plot(use, kind, level=level, stress=stress, title=self.title if kind == "paper" else None)

    def caption(self, kind: str = "paper") -> str:
        return _CAPTIONS[kind]
