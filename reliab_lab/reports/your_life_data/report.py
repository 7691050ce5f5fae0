"""The report on life data: what it shows, and in which order."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import Any, Self

import numpy as np
import pandas as pd
from matplotlib.axes import Axes

from reliab_lab import plots
from reliab_lab.analysis.life import LifeAnalysis
from reliab_lab.data.reading.life import read_life_data
from reliab_lab.fitting.weibayes import weibayes
from reliab_lab.plots import style
from reliab_lab.plots.items import CURVE_POINTS, Item
from reliab_lab.reports.base import Exhibit, Picture, Report, Section
from reliab_lab.reports.your_life_data import cautions, details, groups_wording, wording
from reliab_lab.reports.your_life_data.key_figures import key_figures
from reliab_lab.spares import FailureForecast
from reliab_lab.text.message import Message, other_than_doubts
from reliab_lab.text.names import model_name
from reliab_lab.text.numbers import confidence, counted
from reliab_lab.workbench.parameters import arguments_of

_SIZE = (8.5, 4.6)
_MOST_GROUPS_DRAWN = 6
_MOST_BANDS = 3


@dataclass(frozen=True, eq=False)
class LifeReport(LifeAnalysis, Report):
    DEFAULT_TITLE = "Life data report"
    PLOT_NAME = "probability_plot"
    ROOM = 1250

    @classmethod
    def of(cls, values: Mapping[str, Any]) -> Self:
        """From the parameters of notebook 10."""
        path = Path(values["data_file"])
        return cls.on(read_life_data(path, **arguments_of(read_life_data, values)), path.name, values)

    @property
    def byline(self) -> str:
        return f"{self.file_name}: {wording.counts(self)}" if self.file_name else wording.counts(self)

    @property
    def messages(self) -> list[Message]:
        return list(cautions.messages(self))

    @property
    def answer(self) -> list[str]:
        told = [wording.verdict(self), wording.groups(self)]
        if self.by_group:
            told.append(wording.to_come(self))
        elif not (self.judgement and self.life):
            told.append(f"{wording.lives(self)} {wording.to_come(self)}".strip())
        elif isinstance(self.to_come, Message):  # beside a verdict, the lives and a forecast are left to the table
            told.append(wording.to_come(self))
        return told

    @cached_property
    def background(self) -> str:
        """How the units fail."""
        return "" if self.by_group else wording.behaviour(self)

    def key_figures(self) -> pd.DataFrame:
        return key_figures(self)

    def plot(self, ax: Axes | None = None) -> Axes:
        """The one plot of the first page."""
        ax = ax or plots.figure(size=_SIZE)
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
        plots.lines(table, style.time_label(self.data.time_unit), f"Least reliability at {confidence(self.level)}", ax)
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

    def forecast_plot(self, forecast: FailureForecast) -> Axes:
        ax = plots.failures_plot(forecast)
        for name, own in self.by_group.items():
            if own.to_come is forecast:
                ax.set_title(f"{style.plain(name)}: {ax.get_title().lower()}")
        return ax

    def _sections(self) -> dict[str, Section]:
        return {
            "lives": self._lives(),
            "modes": self._modes(),
            "groups": self._groups(),
            "fit": self._fit(),
            "method": self._method(),
            "reading": self._reading(),
        }

    def _table(self, name: str, table: pd.DataFrame, **options: Any) -> Exhibit:
        return Exhibit(name, table, details.in_words(self, table, name), **options)

    def _lives(self) -> Section:
        yield from (wording.basis(self), wording.never_reached(self, self.b_lives))
        yield from wording.verdict_of_each_group(self)
        for name, table in (self.figures(self.b_lives) | self.figures_by_group(self.b_lives)).items():
            yield self._table(name, table, is_shown=details.is_worth_showing(self, table, name))
        for name, forecast in self.forecasts:
            yield Picture(name, self.forecast_plot(forecast), forecast.basis)
            yield self._table(name, forecast.periods, decimals=1)

    def _modes(self) -> Section:
        yield from wording.parts(self)
        if self.modes:
            yield self._table("modes", self.by_part(self.modes))
            ax = plots.probability_plot(self.drawable(self.modes), level=None, title="Each failure mode alone")
            yield Picture("modes", ax, "The modes, each with its own Weibull line.")
        if len(self.gains) and not self.by_group:
            yield wording.gains(self)
            yield self._table("gains", self.gains, digits=3)

    def _groups(self) -> Section:
        if not self.comparison:
            return
        yield from groups_wording.notes(self.comparison, self.data.time_unit)
        yield Exhibit("ranking", self.comparison.table, groups_wording.ranking(self.comparison, self.data.time_unit))
        yield "Fitted one by one, each group has these figures."
        yield self._table("groups", self.by_part(self.groups))
        ax = plots.probability_plot(self.drawable(self.groups), level=None, title="Each group alone")
        yield Picture("groups", ax, "The groups, each with its own Weibull line.")

    def _fit(self) -> Section:
        if self.data.n_failures < 3:
            yield "With fewer than three failures, models cannot be compared or tested."
            return
        caption = "The model against an estimate that assumes no distribution."
        yield Picture("model_free", self.model_free_plot(), caption)
        if len(self.part_checks):
            yield self._table("goodness_of_fit_by_part", self.part_checks, digits=3)
        if self.by_group or self.mode_fits:
            yield "For comparison only, the tables from here on take one model for all the failures."
        yield self._table("goodness_of_fit", self.checks, digits=3)
        yield self._table("models", self.ranking, decimals=1)

    def _method(self) -> Section:
        yield from wording.method(self)
        if self.data.n_failures:
            yield "The standard compares two ways of fitting one Weibull to all the failures."
            yield self._table("weibull_fits", self.weibull_fits())

    def _reading(self) -> Section:
        yield from other_than_doubts(self.data.reading)
        yield self._table("data", self.as_read.to_frame(), digits=7, fold="The records as read")
