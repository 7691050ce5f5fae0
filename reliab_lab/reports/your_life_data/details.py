"""The tables after the first page, in the reader's words. Their files keep the keys that programs use."""

from typing import Any

import numpy as np
import pandas as pd

from reliab_lab.analysis.life import LifeAnalysis
from reliab_lab.reports.your_life_data import wording
from reliab_lab.text.message import on_page
from reliab_lab.text.names import is_time, method_name, model_name, parameter_name
from reliab_lab.text.numbers import chance, with_unit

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


def in_words(report: LifeAnalysis, table: pd.DataFrame, name: str) -> pd.DataFrame:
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
        shown = shown.rename(
            index=lambda key: with_unit(parameter_name(key, model), unit if is_time(key, model) else "")
        )
    elif name == "gains":
        shown["ratio"] = shown["ratio"].where(np.isfinite(table["ratio"]), "no limit")
        shown = shown.rename(columns={"reliability": f"reliability at {wording.age(report, report.main_time)}"})

    def heading(key: Any) -> Any:
        is_age = key in _TIMES or str(key).startswith("B10 at least")
        return with_unit(_HEADINGS.get(key, key), unit if is_age else "")

    return shown.rename(columns=heading).rename_axis([heading(key) for key in shown.index.names])


def _cells(table: pd.DataFrame, infinity: str) -> pd.DataFrame:
    shown = table.astype(object).where(table != np.inf, infinity)
    if "status" in shown:
        shown["status"] = shown["status"].map(_STATES)
    if "bounds" in shown:
        shown["bounds"] = shown["bounds"].map(method_name, na_action="ignore")
    if "note" in shown:
        shown["note"] = shown["note"].map(on_page, na_action="ignore")
        if not any(shown["note"].dropna()):
            del shown["note"]
    if "reliability" in shown:  # its bounds too: four digits would round them to 1
        for key in {*shown} - {"bounds"} if "bounds" in shown else shown.filter(like="reliability"):
            shown[key] = table[key].map(chance)
    return shown


def is_worth_showing(report: LifeAnalysis, table: pd.DataFrame, name: str) -> bool:
    """Not pooled figures that the answer does not use, nor lives that are all never reached. They are only filed."""
    if report.by_group:
        return name.endswith("_by_group")
    if name == "parameters":
        return not report.mode_fits
    return name != "b_lives" or bool(np.isfinite(table["life"]).any())
