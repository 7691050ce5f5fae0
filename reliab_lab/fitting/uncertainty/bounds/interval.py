"""A confidence interval, as every result returns it."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from reliab_lab import _checks
from reliab_lab._checks import Array
from reliab_lab.text.cards import MOST_ROWS, card, shown_of
from reliab_lab.text.names import method_name
from reliab_lab.text.numbers import chance, exact_percent, number

SIDES = ("two-sided", "lower", "upper")


@dataclass(frozen=True, eq=False)
class Interval:
    """Confidence bounds, as the interval methods of a fit or a system return them.

    Attributes
    ----------
    low, high
        The limits: floats, or arrays if an array was asked about. An open side is the end of the quantity's range,
        such as infinity for a life, or 1 for a reliability.
    estimate
        The fitted value, in the same form.
    level
        The confidence, such as 0.90.
    side
        "two-sided", "lower" or "upper".
    method
        The method that gave the limits, whether it was named or chosen by default.

    Examples
    --------
    >>> import reliab_lab as rl
    >>> b10 = rl.fit(rl.LifeData([30, 49, 82, 90, 96], [10, 45, 100])).b_life_interval(0.10, side="lower")
    >>> print(f"{b10.low:.0f} to {b10.high} ({b10.method})")
    18 to inf (posterior)
    """

    low: Any
    high: Any
    estimate: Any
    level: float
    side: str
    method: str

    def _repr_html_(self) -> str:
        columns = {"estimate": self.estimate}
        if self.side != "upper":
            columns["lower bound"] = self.low
        if self.side != "lower":
            columns["upper bound"] = self.high
        values = np.column_stack([np.ravel(column) for column in columns.values()])
        rows = [[_distinct_from_1(value) for value in row] for row in values[:MOST_ROWS]]
        return card(kind_of(self), list(columns), rows, notes=[shown_of(len(values), "rows")])


def kind_of(interval: Interval) -> str:
    """Such as "Bounds: 90% two-sided, by the posterior"."""
    sides = "two-sided" if interval.side == "two-sided" else "one-sided"
    return f"Bounds: {exact_percent(interval.level)} {sides}, by {method_name(interval.method)}"


def _distinct_from_1(value: float) -> str:
    """A reliability of 0.999996 must not read as 1."""
    return chance(value) if 0.999 < value < 1 else number(value)


def tails_of(level: float, side: str) -> Array:
    """A row for each limit: the confidence that the truth lies below it."""
    level = _checks.probability("level", level)
    match _checks.choice("side", side, SIDES):
        case "lower":
            return np.array([[1 - level]])
        case "upper":
            return np.array([[level]])
        case _:
            return np.array([[(1 - level) / 2], [(1 + level) / 2]])


def interval_from(
    limits: Array, estimate: Any, ends: tuple[float, float], level: float, side: str, method: str
) -> Interval:
    """``limits`` has a row for each of ``tails_of``. An open side takes its end of the quantity's range, ``ends``."""
    low = np.full_like(limits[0], ends[0]) if side == "upper" else limits[0]
    high = np.full_like(limits[0], ends[1]) if side == "lower" else limits[-1]
    low, high, estimate = (_shaped_like(estimate, value) for value in (low, high, estimate))
    return Interval(low, high, estimate, float(level), side, method)


def _shaped_like(estimate: Any, value: Any) -> Any:
    shaped = np.reshape(value, np.shape(estimate))
    return shaped if shaped.ndim else float(shaped)
