"""The tables after the first page, in the reader's words. Their files keep the keys that programs use."""

from collections.abc import Sequence
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes

from reliab_lab import plots
from reliab_lab.data.reading.table import DOUBT
from reliab_lab.plots import style
from reliab_lab.reports.life_data import wording
from reliab_lab.reports.life_data.cautions import plain
from reliab_lab.reports.life_data.findings import Analysis
from reliab_lab.spares import FailureForecast
from reliab_lab.wording import chance, is_time, method_name, model_name, parameter_name

_MOST_ROWS = 1000  # that a run shows
_STATES = {"F": "failed", "S": "not failed", "I": "failed in an interval"}
_HEADINGS = {
    "status": "state",
    "count": "units",
    "time_end": "end of the interval",
    "entry": "age when first watched",
    "bounds": "bounds by",
    "log_likelihood": "log-likelihood",
    "bic": "BIC",
    "p": "p-value",
    "b10": "B10 without it",
    "ratio": "times today's",
    "ratio_low": "from",
    "ratio_high": "to",
    "chance_best": "chance that it gains most",
    "reliability_low": "at least",
    "low": "from",
    "high": "to",
    "total_expected": "expected in all",
    "total_low": "in all, from",
    "total_high": "in all, to",
    "period_end": "end of the period",
}
_TIMES = ("time", "time_end", "entry", "life", "scale", "mean", "B10", "b10", "period_end")


def in_words(report: Analysis, table: pd.DataFrame, name: str) -> pd.DataFrame:
    """``name`` is the table's own, as a run files it."""
    unit = report.data.time_unit
    if name.startswith("goodness_of_fit") and "verdict" in table:  # not the tests that do not apply to such records
        table = table[table["verdict"].notna()]
    shown = _cells(
        table.head(_MOST_ROWS), "never reached" if name.startswith("b_lives") or name == "gains" else "no limit"
    )
    if name == "models":
        shown = shown.rename(index=model_name)
    elif name == "goodness_of_fit":
        shown = shown.rename(index=model_name, level=0)
    elif name == "weibull_fits":
        shown = shown.rename(index=method_name).drop(columns="how", errors="ignore")
    elif name == "parameters" and report.result:
        model = report.result.model
        shown = shown.rename(index=lambda key: _timed(parameter_name(key, model), unit if is_time(key, model) else ""))
    elif name == "gains":
        shown["ratio"] = shown["ratio"].where(np.isfinite(table["ratio"]), "no limit")
        shown = shown.rename(columns={"reliability": f"reliability at {wording.age(report, report.main_time)}"})

    def heading(key: Any) -> Any:
        is_age = key in _TIMES or str(key).startswith("B10 at least")
        return _timed(_HEADINGS.get(key, key), unit if is_age else "")

    return shown.rename(columns=heading).rename_axis([heading(key) for key in shown.index.names])


def _timed(label: Any, unit: str) -> Any:
    return f"{label}, {unit}" if unit else label


def _cells(table: pd.DataFrame, infinity: str) -> pd.DataFrame:
    shown = table.astype(object).where(table != np.inf, infinity)
    if "status" in shown:
        shown["status"] = shown["status"].map(_STATES)
    if "bounds" in shown:
        shown["bounds"] = shown["bounds"].map(method_name, na_action="ignore")
    if "note" in shown:
        shown["note"] = shown["note"].map(plain, na_action="ignore")
        if not any(shown["note"].dropna()):
            del shown["note"]
    if "reliability" in shown:  # its bounds too: four digits would round them to 1
        for key in {*shown} - {"bounds"} if "bounds" in shown else shown.filter(like="reliability"):
            shown[key] = table[key].map(chance)
    return shown


def is_worth_showing(report: Analysis, table: pd.DataFrame, name: str) -> bool:
    """Not pooled figures that the answer does not use, nor lives that are all never reached. They are only filed."""
    if report.by_group:
        return name.endswith("_by_group")
    if name == "parameters":
        return not report.mode_fits
    return name != "b_lives" or bool(np.isfinite(table["life"]).any())


def reading(report: Analysis) -> list[str]:
    """The doubts are left out: they stand on the first page."""
    return [note for note in report.data.reading if not note.startswith(DOUBT)]


def forecasts(report: Analysis) -> list[tuple[str, FailureForecast]]:
    """The failures to come, under the name of their files: of all the units, or of each group."""
    parts = {f"failures_to_come_{place}": own for place, own in enumerate(report.by_group.values(), 1)}
    parts = parts or {"failures_to_come": report}
    return [(name, own.to_come) for name, own in parts.items() if isinstance(own.to_come, FailureForecast)]


def forecast_plot(report: Analysis, forecast: FailureForecast) -> Axes:
    ax = plots.failures_plot(forecast)
    for name, own in report.by_group.items():
        if own.to_come is forecast:
            ax.set_title(f"{style.plain(name)}: {ax.get_title().lower()}")
    return ax


def by_group(report: Analysis, percents: Sequence[float]) -> dict[str, pd.DataFrame]:
    """The lives and reliability of each group that has a life, and the verdict on each."""
    own = {name: each.figures(percents) for name, each in report.by_group.items() if name in report.groups}
    tables = {}
    for kind in ("b_lives", "reliability"):
        parts = {name: figures[kind] for name, figures in own.items() if kind in figures}
        if parts:
            tables[f"{kind}_by_group"] = pd.concat(parts, names=["group"])
    verdicts = {
        name: {"verdict": found.verdict, "estimate": found.estimate, "at least": found.low, "at most": found.high}
        for name, each in report.by_group.items()
        if (found := each.judgement)
    }
    if verdicts:
        tables["requirement_by_group"] = pd.DataFrame.from_dict(verdicts, orient="index").rename_axis("group")
    return tables
