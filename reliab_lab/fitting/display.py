"""Fits and their bounds as Jupyter shows them."""

from typing import TYPE_CHECKING

import numpy as np
import pandas as pd

from reliab_lab.text.cards import MOST_ROWS, Row, card, shown_of
from reliab_lab.text.names import capitalised, is_time, method_name, parameter_name
from reliab_lab.text.numbers import chance, counted, number

if TYPE_CHECKING:
    from reliab_lab.fitting.uncertainty.bounds.interval import Fitted, Interval

LEVEL = 0.90
FRACTIONS = [0.10, 0.50]
_LIVES = ["B10 life", "Median life"]
_FIGURES = {"estimate": "estimate", "standard_error": "standard error", "low": "lower bound", "high": "upper bound"}
_SLOW = "Bounds are not computed for this display. Ask for them with .summary() and .b_life_interval(0.10)."


def fit_card(fit: "Fitted", parameters: pd.DataFrame, lives: "Interval | None") -> str:
    """``parameters`` is the fit's summary, and ``lives`` holds any bounds on the ages at ``FRACTIONS``."""
    unit = fit.data.time_unit
    names = [
        _with_unit(capitalised(parameter_name(key, fit.model)), unit if is_time(key, fit.model) else "")
        for key in parameters.index
    ]
    figures = parameters[list(_FIGURES)].set_axis(names)
    ages = pd.DataFrame(
        {"estimate": fit.distribution.ppf(FRACTIONS)}, index=[_with_unit(name, unit) for name in _LIVES]
    )
    if lives:
        ages = ages.assign(low=lives.low, high=lives.high)
    figures = pd.concat([figures, ages]).dropna(axis="columns", how="all")
    rows: list[Row] = [[str(name), *map(number, values)] for name, values in figures.iterrows()]
    rows[-len(_LIVES) :] = [_life_row(row) for row in rows[-len(_LIVES) :]]

    notes = list(dict.fromkeys(parameters["note"]))
    if lives:
        notes.insert(0, f"Bounds: {_confidence(lives)}.")
    elif not getattr(fit, "at_boundary", False):
        notes.append(_SLOW)
    lead = f"{counted(fit.data.n_failures, 'failure')} and {counted(fit.data.n_suspensions, 'suspension')}."
    header = ["", *(_FIGURES[column] for column in figures)]
    return card(capitalised(fit.description), header, rows, lead=lead, notes=notes, warnings=fit.warnings)


def interval_card(interval: "Interval") -> str:
    columns = {"estimate": interval.estimate}
    if interval.side != "upper":
        columns["lower bound"] = interval.low
    if interval.side != "lower":
        columns["upper bound"] = interval.high
    values = np.column_stack([np.ravel(column) for column in columns.values()])
    rows = [[_distinct_from_1(value) for value in row] for row in values[:MOST_ROWS]]
    return card(f"Bounds: {_confidence(interval)}", list(columns), rows, notes=[shown_of(len(values), "rows")])


def _confidence(interval: "Interval") -> str:
    sides = "two-sided" if interval.side == "two-sided" else "one-sided"
    return f"{100 * interval.level:g}% {sides}, by {method_name(interval.method)}"


def _distinct_from_1(value: float) -> str:
    """A reliability of 0.999996 must not read as 1."""
    return chance(value) if 0.999 < value < 1 else number(value)


def _life_row(row: Row) -> Row:
    name, estimate, *bounds = row
    return [name, "never reached" if estimate == "∞" else estimate, *bounds]


def _with_unit(name: str, unit: str) -> str:
    return f"{name}, {unit}" if unit else name
