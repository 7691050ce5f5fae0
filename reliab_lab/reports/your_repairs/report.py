"""The report on a repair log: what it shows, and in which order."""

from collections.abc import Mapping
from dataclasses import KW_ONLY, dataclass
from pathlib import Path
from typing import Any, Self

import numpy as np
import pandas as pd
from matplotlib.axes import Axes

from reliab_lab import plots
from reliab_lab.analysis.repairs import RepairAnalysis
from reliab_lab.data.reading.runs import read_run_log
from reliab_lab.data.reading.settings import AUTO
from reliab_lab.plots import repairs as pictures
from reliab_lab.plots import style
from reliab_lab.plots.fleet import draw_runs
from reliab_lab.repairable import RepairFit, display
from reliab_lab.reports.base import Exhibit, Picture, Report, Section
from reliab_lab.reports.your_repairs import cautions, wording
from reliab_lab.text.message import Message
from reliab_lab.text.numbers import exact_percent, number, with_unit
from reliab_lab.workbench.parameters import arguments_of

_HEADINGS = {
    "mean": "Mean repairs",
    "standard_error": "Standard error",
    "low": "From",
    "high": "To",
    "at_risk": "Machines watched",
    "repairs": "Repairs at that age",
    "difference": "More repairs a machine",
    "estimate": "Estimate",
    "statistic": "Statistic",
    "p_value": "p-value",
    "trend": "Trend",
    "assumes": "Assumes",
    "test": "Test",
    "curve": "Curve",
    "behind_best": "Gap to the best",
    "fit_p_value": "p-value of fit",
    "mtbf": "Present MTBF",
    "concludes": "Concludes",
    "unit": "Machine",
    "start": "Start",
    "stop": "Stop",
    "duration": "Length of run",
    "status": "Status",
}
_ASSUMES = {
    "laplace": "a Poisson process",
    "mil_hdbk": "a Poisson process",
    "lewis_robinson": "independent gaps",
    "lawless_nadeau": "independent machines",
}


def _with_range(estimate: float, low: float, high: float) -> tuple[str, str]:
    return number(estimate, 3), f"{number(low, 3)} to {number(high, 3)}"


@dataclass(frozen=True, eq=False)
class RepairReport(RepairAnalysis, Report):
    _: KW_ONLY
    other_name: str = ""

    DEFAULT_TITLE = "Repair log report"
    PLOT_NAME = "mean_cumulative"
    ROOM = 1500.0

    @classmethod
    def of(cls, values: Mapping[str, Any]) -> Self:
        """From the parameters of notebook 15. Unless they say, it judges whether the times are ages."""
        reading = arguments_of(read_run_log, values)
        if reading["ages"] is None:
            reading["ages"] = AUTO
        path = Path(values["log_file"])
        log = read_run_log(path, **reading)
        if not values["other_log_file"]:
            return cls.on(log, path.name, values)
        other = Path(values["other_log_file"])
        return cls.on(log, path.name, values, other=read_run_log(other, **reading), other_name=other.name)

    @property
    def _names(self) -> tuple[str, str]:
        if self.file_name == self.other_name:
            return "the first log", "the other log"
        return self.file_name or "the first log", self.other_name or "the other log"

    @property
    def byline(self) -> str:
        return wording.source(self, self.file_name)

    @property
    def messages(self) -> list[Message]:
        return list(cautions.messages(self, self._names[1]))

    @property
    def answer(self) -> list[str]:
        outlook = f"{wording.outlook(self)} {wording.overhaul(self)}".strip()
        return [wording.verdict(self), outlook, wording.comparison(self, *self._names)]

    def key_figures(self) -> pd.DataFrame:
        rows = {}
        if self.mtbf:
            rows["MTBF in the long run" if self.renewal else "MTBF now"] = (
                wording.time(self, self.mtbf.estimate),
                wording.between(self, self.mtbf),
            )
        mean = self.mean_mtbf
        mean_told = wording.time(self, mean.estimate) if self.histories.n_repairs else "no repair yet"
        rows["MTBF over the whole record"] = mean_told, wording.between(self, mean)
        if self.renewal:
            shape = self.renewal.life.interval("shape", self.level, seed=self.seed)
            rows["Weibull shape of a run (over 1: wear)"] = _with_range(shape.estimate, shape.low, shape.high)
        elif self.process:
            rows |= self._trend_row()
        if future := self.future:
            counts = number(future.expected, 3), f"{future.low:,} to {future.high:,}"
            rows[f"Repairs in {wording.running(self)}"] = counts
        if best := self.overhaul:
            rows["Best age for an overhaul"] = wording.overhaul_figures(self, best)
        rows |= self._count_row()
        return pd.DataFrame(rows, ["Estimate", f"{exact_percent(self.level)} range"]).T

    def _trend_row(self) -> dict[str, tuple[str, str]]:
        values = self.parameters[["estimate", "low", "high"]]
        if "shape" in values.index:
            name = "Shape β (over 1: worsening)"
            estimate, low, high = values.loc["shape"]
        else:
            assert self.process
            step = float(f"{self.process.likelihood.span / 4:.1g}")
            name = f"Factor on the rate in each {wording.stretch(self, step)} (over 1: worsening)"
            estimate, low, high = np.exp(np.minimum(step * values.loc["gamma1"], 700))
        return {name: _with_range(estimate, low, high)}

    def _count_row(self) -> dict[str, tuple[str, str]]:
        age = float(np.median(self.histories.end))
        reached = self.mean_cumulative.loc[:age]
        if self.histories.n_machines == 1 or reached.empty:
            return {}
        count = _with_range(*reached.iloc[-1][["mean", "low", "high"]])
        return {f"Repairs of a machine by an age of {wording.time(self, age)}": count}

    def plot(self, ax: Axes | None = None) -> Axes:
        first = self.process if self.process and not self.renewal else self.histories
        fleets = {"": first}
        if self.other_histories:
            fleets = dict(zip(self._names, [first, self.other_histories], strict=True))
        return pictures.draw_cumulative(fleets, self.level, ax or plots.figure(size=(8.5, 3.7)), self.title, self.unit)

    @property
    def caption(self) -> str:
        return "The repairs so far against age. A curve that bends up means worsening, and a straight line no change."

    def duane_plot(self) -> Axes:
        assert self.process
        return plots.duane_plot(RepairFit(self.process), plots.figure(size=pictures.SIZE), unit=self.unit)

    def events_plot(self) -> Axes:
        ax = plots.figure(size=(8.5, 1.5 + 0.17 * min(self.log.n_positions, 45)))
        draw_runs(self.log, None, ax, "Machine")
        if not self.log.clock.dated:
            ax.set_xlabel(style.time_label(self.unit, "Age"))
        return ax

    @property
    def tests(self) -> pd.DataFrame:
        rows = [
            [test.method, _ASSUMES[name], test.statistic, test.p_value, test.trend]
            for name, test in self.trend_tests.items()
        ]
        return pd.DataFrame(rows, columns=["test", "assumes", "statistic", "p_value", "trend"]).set_index("test")

    def worded(self, frame: pd.DataFrame) -> pd.DataFrame:
        """One of the report's tables, under headings for a reader."""
        if frame.index.name == "parameter":
            frame = frame.rename(index=lambda key: display.parameter_name(key, self.unit))
        headings = _HEADINGS | {"age": with_unit("Age", self.unit)}
        return frame.rename(columns=headings).rename_axis(index=headings.get(str(frame.index.name)))

    def _sections(self) -> dict[str, Section]:
        return {"repairs": self._repairs(), "trend": self._trend(), "curve": self._curve(), "reading": self._reading()}

    def _table(self, name: str, table: pd.DataFrame, **options: Any) -> Exhibit:
        return Exhibit(name, table, self.worded(table), **options)

    def _repairs(self) -> Section:
        yield Picture("events", self.events_plot(), "Each machine's record, with its repairs.")
        yield self._table("mean_cumulative", self.mean_cumulative, fold="The mean number of repairs by each age")
        if self.differences is not None:
            yield wording.differences(self)
            yield self._table("differences", self.differences, digits=3)

    def _trend(self) -> Section:
        yield wording.basis_of_verdict(self)
        if self.trend:
            yield self._table("trend_tests", self.tests, digits=3)

    def _curve(self) -> Section:
        yield from wording.method(self)
        if self.process:
            yield self._table("curves", self.fits, digits=3)
            yield self._table("parameters", self.parameters, digits=3)
            caption = "The MTBF against age. It rises as reliability grows, and falls with wear."
            yield Picture("duane", self.duane_plot(), caption)

    def _reading(self) -> Section:
        yield from wording.reading(self)
        yield self._table("runs", self.log.to_frame(), digits=7, fold="The runs between repairs, as read")
