"""An analysis as a report: its first page, and the plots that go with it."""

from dataclasses import KW_ONLY, dataclass
from functools import cached_property

import numpy as np
import pandas as pd
from matplotlib.axes import Axes

from reliab_lab import plots
from reliab_lab.fitting.weibayes import weibayes
from reliab_lab.plots import style
from reliab_lab.plots.items import CURVE_POINTS, Item
from reliab_lab.reports.life_data import cautions, details, wording
from reliab_lab.reports.life_data.findings import Analysis
from reliab_lab.reports.life_data.key_figures import key_figures
from reliab_lab.wording import counted, model_name
from reliab_lab.workbench.first_page import FirstPage

_SIZE = (8.5, 4.6)
_MOST_GROUPS_DRAWN = 6
_MOST_BANDS = 3
_ROOM = 1050  # letters of prose that share a sheet of Letter paper with the table and the plot


@dataclass(frozen=True, eq=False)
class Report(Analysis):
    _: KW_ONLY
    title: str | None = None
    file_name: str = ""

    def first_page(self) -> FirstPage:
        source = f"{self.file_name}: {wording.counts(self)}" if self.file_name else wording.counts(self)
        return FirstPage(
            title=self.title or "Life data report",
            source=source,
            doubts=cautions.doubts(self),
            answer=[text for text in (*self._answer, self._behaviour) if text and text != self.held_over],
            figures=key_figures(self),
            cautions=cautions.cautions(self),
        )

    @cached_property
    def _answer(self) -> list[str]:
        told = [wording.verdict(self), wording.groups(self)]
        if self.by_group:
            told.append(wording.to_come(self))
        elif not (self.judgement and self.life):
            told.append(f"{wording.lives(self)} {wording.to_come(self)}".strip())
        elif isinstance(self.to_come, str):  # beside a verdict, the lives and a forecast are left to the table
            told.append(wording.to_come(self))
        return [paragraph for paragraph in told if paragraph]

    @cached_property
    def _behaviour(self) -> str:
        return "" if self.by_group else wording.behaviour(self)

    @cached_property
    def held_over(self) -> str:
        """How the units fail, if the first page has no room for it."""
        length = sum(map(len, [*self.warnings, *self._answer, self._behaviour]))
        return self._behaviour if length > _ROOM else ""

    def plot(self, ax: Axes | None = None) -> Axes:
        """The one plot of the first page."""
        ax = style.axes(ax, _SIZE)
        if self.life is None and not self.by_group:
            return self._floors_plot(ax)
        if self.by_group:
            return self._groups_plot(ax)
        item = self.data if self.mode_fits else self.result
        assert item
        return plots.probability_plot(
            item, level=self.level, b_lives=self.read_offs, ax=ax, title=self.title, modes=self.mode_fits or None
        )

    @property
    def _groups_drawn(self) -> dict[str, Item]:
        """A group that concludes from its modes has no single fit to draw."""
        shown = list(self.by_group.items())[:_MOST_GROUPS_DRAWN]
        return {name: own.data if own.mode_fits else own.result or own.data for name, own in shown}

    def _groups_plot(self, ax: Axes) -> Axes:
        items = self._groups_drawn
        plots.probability_plot(items, level=self.level if len(items) <= _MOST_BANDS else None, ax=ax, title=self.title)
        ages = np.geomspace(*ax.get_xlim(), CURVE_POINTS)  # modes are parted only where the paper is logarithmic
        for name, colour in zip(items, style.COLOURS, strict=False):
            own = self.by_group[name]
            if own.mode_fits and own.life:
                ax.plot(ages, own.life.distribution.cdf(ages), color=colour)
        return ax

    def _floors_plot(self, ax: Axes) -> Axes:
        ages = np.linspace(0, max(self.data.greatest_age, self.main_time), CURVE_POINTS)
        floors = {
            f"if the shape is {shape}": weibayes(self.data, shape).reliability_interval(ages, self.level, side="lower")
            for shape in (1, 2, 3)
        }
        table = pd.DataFrame({name: floor.low for name, floor in floors.items()}, ages)
        plots.lines(
            table, style.time_label(self.data.time_unit), f"Least reliability at {wording.confidence(self)}", ax
        )
        counts = f"{counted(self.data.n, 'unit')}, {counted(self.data.n_failures, 'failure')}"
        ax.set_title(f"{style.plain(self.title or 'A floor under the life')}: {counts}")
        return ax

    @property
    def caption(self) -> str:
        """Of the first page's plot."""
        if self.comparison and self.by_group:
            told = "The share failed against age. The further to the right, the longer the life."
            if self.comparison.common_shape:
                told += " Each line here has its own shape; the comparison above gives them a common one."
            return told
        if self.life is None:
            return "The reliability that the data vouch for, under three ways of failing."
        if self.mode_fits:
            return "The share failed against age. The solid curve is all modes together, and should follow the points."
        return "The share failed against age. The model fits if the points follow its line."

    def model_free_plot(self, ax: Axes | None = None) -> Axes:
        """The life that concludes, against an estimate that assumes no distribution."""
        if self.by_group:
            return plots.survival_plot(self._groups_drawn, ax=ax)
        if not (self.result and self.life):
            return plots.survival_plot(self.data, ax=ax)
        if not self.mode_fits:
            return plots.survival_plot(self.result, ax=ax)
        ax = plots.survival_plot({f"modes pooled, {model_name(self.result.model)}": self.result}, ax=ax)
        ages = np.linspace(0, self.data.greatest_age, CURVE_POINTS)
        entered = 0 if self.data.arrays.entry is None else self.data.arrays.entry.min()
        survival = self.life.distribution.sf(ages) / self.life.distribution.sf(entered)
        ax.plot(ages, np.minimum(survival, 1), color=style.RED, label="modes in series")
        style.legend(ax)
        return ax

    def in_words(self, table: pd.DataFrame, name: str) -> pd.DataFrame:
        """One of the report's tables as its reader should see it."""
        return details.in_words(self, table, name)

    # Copies of the released notebook show their page from the members below.

    def time(self, value: float) -> str:
        return wording.age(self, value)

    def conclusion(self) -> list[str]:
        if self.by_group:
            return [wording.counts(self), *self._answer]
        told = [wording.lives(self), wording.verdict(self), wording.groups(self), wording.to_come(self)]
        return [f"{wording.counts(self)} {wording.behaviour(self)}".strip(), *filter(None, told)]

    @property
    def warnings(self) -> list[str]:
        return cautions.doubts(self) + cautions.cautions(self)

    def method_told(self) -> list[str]:
        return wording.method(self)

    def parts_told(self) -> list[str]:
        told = wording.modes(self)
        if len(self.data.groups) > max(len(self.groups), 1):
            told.append(f"Only {len(self.groups)} of the {len(self.data.groups)} groups are fitted one by one.")
        return told or ([] if self.groups else ["The file names no different modes or groups."])
