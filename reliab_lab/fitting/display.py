"""The table of a fit as Jupyter shows it."""

import pandas as pd

from reliab_lab.distributions import Distribution
from reliab_lab.fitting.uncertainty.bounds.interval import Interval
from reliab_lab.text.cards import Row
from reliab_lab.text.names import capitalised, is_time, parameter_name
from reliab_lab.text.numbers import number, with_unit

LEVEL = 0.90
FRACTIONS = [0.10, 0.50]
FIGURES = {"estimate": "estimate", "standard_error": "standard error", "low": "lower bound", "high": "upper bound"}
_LIVES = ["B10 life", "Median life"]


def fit_rows(
    parameters: pd.DataFrame, life: Distribution, lives: Interval | None, model: str, unit: str
) -> tuple[list[str], list[Row]]:
    """The header and the rows. ``parameters`` is a summary, and ``lives`` holds any bounds at ``FRACTIONS``."""
    names = [
        with_unit(capitalised(parameter_name(key, model)), unit if is_time(key, model) else "")
        for key in parameters.index
    ]
    figures = parameters[list(FIGURES)].set_axis(names)
    ages = pd.DataFrame({"estimate": life.ppf(FRACTIONS)}, index=[with_unit(name, unit) for name in _LIVES])
    if lives:
        ages = ages.assign(low=lives.low, high=lives.high)
    figures = pd.concat([figures, ages]).dropna(axis="columns", how="all")
    rows: list[Row] = [[str(name), *map(number, values)] for name, values in figures.iterrows()]
    rows[-len(_LIVES) :] = [_life_row(row) for row in rows[-len(_LIVES) :]]
    return ["", *(FIGURES[column] for column in figures)], rows


def _life_row(row: Row) -> Row:
    name, estimate, *bounds = row
    return [name, "never reached" if estimate == "∞" else estimate, *bounds]
