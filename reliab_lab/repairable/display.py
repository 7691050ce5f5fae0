"""A fit to a repair log in words, and as Jupyter shows it."""

from collections.abc import Sequence

import pandas as pd

from reliab_lab.repairable.choice import fits
from reliab_lab.repairable.histories import Histories
from reliab_lab.repairable.process import Process
from reliab_lab.text.cards import card
from reliab_lab.text.message import Message, caution
from reliab_lab.text.names import capitalised, listed, method_name
from reliab_lab.text.numbers import counted, number, with_unit

_PARAMETERS = {
    "shape": "Shape",
    "scale": "Scale",
    "gamma0": "Log of the rate at age 0",
    "gamma1": "Its slope with age",
}


def parameter_name(key: str, unit: str) -> str:
    return with_unit(_PARAMETERS[key], unit if key == "scale" else "")


def curve_name(process: Process) -> str:
    return process.curve.name + (f" from age {number(process.since, 3)}" if process.since else "")


def counts(histories: Histories) -> str:
    return f"{counted(histories.n_repairs, 'repair')} on {counted(histories.n_machines, 'machine')}"


def ending(histories: Histories) -> str:
    """How the records ended, which decides the form of the tests and the bounds."""
    by_failure = int(histories.ends_at_failure.sum())
    if 0 < by_failure < histories.n_machines:
        return f"{by_failure:,} stopped at a failure and the rest at a time"
    return "stopped at a failure" if by_failure else "stopped at a time"


def scatter_told(process: Process) -> str:
    scatter = process.scatter
    if not scatter.is_shown:
        return ""
    signs = {
        "some machines need more repairs than others": scatter.counts,
        "machines age differently": scatter.trends,
        "repairs come in clusters": scatter.gaps,
    }
    shown = listed([sign for sign, excess in signs.items() if excess.is_shown])
    return f"There are signs that {shown}. The trend test and the bounds allow for that."


def misfit(process: Process) -> list[Message]:
    if fits(process):
        return []
    told = "The {curve} does not follow the repairs, so its bounds may not hold."
    return [caution("poor_fit", told, python="Try model='auto'.", curve=process.curve.name)]


def fit_card(process: Process, parameters: pd.DataFrame, warnings: Sequence[str]) -> str:
    histories = process.histories
    unit = histories.time_unit
    figures = parameters[["estimate", "low", "high"]]
    rows = [[parameter_name(str(key), unit), *map(number, values)] for key, values in figures.iterrows()]
    mtbf = process.mtbf(None, 0.90, "two-sided", None)
    rows.append([with_unit("Present MTBF", unit), *map(number, (mtbf.estimate, mtbf.low, mtbf.high))])
    methods = listed([method_name(method) for method in dict.fromkeys([mtbf.method, *parameters["method"]])])
    return card(
        f"{capitalised(curve_name(process))}, by maximum likelihood",
        ["", "estimate", "lower bound", "upper bound"],
        rows,
        lead=f"{counts(histories)}, {ending(histories)}.",
        notes=[f"Bounds: 90% two-sided, by {methods}.", scatter_told(process), *histories.notes],
        warnings=warnings,
    )
