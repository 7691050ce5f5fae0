"""An analysis of a repair log as a report: its first page, its plots, and its tables in the reader's words."""

from contextlib import suppress
from dataclasses import KW_ONLY, dataclass
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes

from reliab_lab import plots
from reliab_lab.errors import FitError
from reliab_lab.plots import repairs as pictures
from reliab_lab.plots import style
from reliab_lab.repairable import RepairFit, display
from reliab_lab.reports.repairs import wording
from reliab_lab.reports.repairs.findings import Analysis
from reliab_lab.wording import capitalised, number
from reliab_lab.workbench.first_page import FirstPage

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
class Report(Analysis):
    _: KW_ONLY
    title: str | None = None
    file_name: str = ""
    other_name: str = ""

    @property
    def _names(self) -> tuple[str, str]:
        if self.file_name == self.other_name:
            return "the first log", "the other log"
        return self.file_name or "the first log", self.other_name or "the other log"

    def first_page(self) -> FirstPage:
        answer = [
            wording.verdict(self),
            f"{wording.outlook(self)} {wording.overhaul(self)}".strip(),
            wording.comparison(self, *self._names),
        ]
        return FirstPage(
            title=self.title or "Repair log report",
            source=wording.source(self, self.file_name),
            doubts=wording.doubts(self, self._names[1]),
            answer=[paragraph for paragraph in answer if paragraph],
            figures=self._figures(),
            cautions=wording.cautions(self),
        )

    def _figures(self) -> pd.DataFrame:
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
        return pd.DataFrame(rows, ["Estimate", f"{wording.confidence(self)} range"]).T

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

    caption = "The repairs so far against age. A curve that bends up means worsening, and a straight line no change."

    def duane_plot(self) -> Axes:
        assert self.process
        return plots.duane_plot(RepairFit(self.process), plots.figure(size=pictures.SIZE), unit=self.unit)

    def events_plot(self) -> Axes:
        ax = plots.timeline(self.log, ax=plots.figure(size=(8.5, 1.5 + 0.17 * min(self.log.n_positions, 45))))
        ax.set_ylabel(ax.get_ylabel().replace("Position", "Machine"))
        if not self.log.clock.dated:
            ax.set_xlabel(style.time_label(self.unit, "Age"))
        return ax

    @property
    def parameters(self) -> pd.DataFrame:
        assert self.process
        return RepairFit(self.process).summary(self.level).drop(columns=["standard_error", "method"])

    @property
    def tests(self) -> pd.DataFrame:
        rows = [
            [test.method, _ASSUMES[name], test.statistic, test.p_value, test.trend]
            for name, test in self.trend_tests.items()
        ]
        return pd.DataFrame(rows, columns=["test", "assumes", "statistic", "p_value", "trend"]).set_index("test")

    @property
    def fits(self) -> pd.DataFrame:
        rows = {}
        best = max((process.peak.log_likelihood for process in self.curves if not process.since), default=np.nan)
        for process in self.curves:
            mtbf = process.own_mtbf(None, self.level, "two-sided", None)
            p_value = np.nan
            with suppress(FitError):
                p_value = process.goodness_of_fit(self.significance).p_value
            comparable = np.nan if process.since else best - process.peak.log_likelihood
            row = [comparable, p_value, mtbf.estimate, mtbf.low, mtbf.high, self.concludes(process)]
            rows[capitalised(display.curve_name(process))] = row
        columns = ["behind_best", "fit_p_value", "mtbf", "low", "high", "concludes"]
        return pd.DataFrame(rows.values(), pd.Index(rows, name="curve"), columns)

    @property
    def summary(self) -> dict[str, Any]:
        found: dict[str, Any] = {"machines": self.histories.n_machines, "repairs": self.histories.n_repairs}
        if self.trend and self.process and self.mtbf:
            model = "renewal" if self.renewal else self.process.curve.key
            found |= {"trend": self.trend.trend, "p_value": self.trend.p_value, "model": model}
            found |= {"mtbf": self.mtbf.estimate, "mtbf_low": self.mtbf.low, "mtbf_high": self.mtbf.high}
        if future := self.future:
            found |= {"horizon": future.horizon, "expected_repairs": future.expected}
            found |= {"repairs_low": future.low, "repairs_high": future.high}
        if best := self.overhaul:
            found |= {"overhaul_age": best.estimate, "overhaul_low": best.low, "overhaul_high": best.high}
        return found

    def worded(self, frame: pd.DataFrame) -> pd.DataFrame:
        """One of the report's tables, under headings for a reader."""
        if frame.index.name == "parameter":
            frame = frame.rename(index=lambda key: display.parameter_name(key, self.unit))
        headings = _HEADINGS | {"age": f"Age, {self.unit}" if self.unit else "Age"}
        return frame.rename(columns=headings).rename_axis(index=headings.get(str(frame.index.name)))
