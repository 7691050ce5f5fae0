"""Median ranks: the plotting positions of exact failures among suspensions (right-censored data).

Johnson's adjusted rank is (reverse rank × previous rank + n + 1)/(reverse rank + 1). The Nelson-Aalen cumulative hazard
is Σ 1/(reverse rank).

Reference: IEC 61649:2008, Weibull analysis.
"""

from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike
from scipy import special

from reliab_lab import _checks
from reliab_lab._checks import Array
from reliab_lab.data.life_arrays import FAILED, SUSPENDED
from reliab_lab.data.life_data import LifeData, checked_data
from reliab_lab.errors import FitError, InputError
from reliab_lab.text.message import caution

POSITIONS = ("benard", "exact")
_MOST_RANKED = 10_000_000


def exact_rank(rank: ArrayLike, n: int, level: float = 0.5) -> Any:
    """The fraction failed at failure ``rank`` of ``n`` that is not exceeded with probability ``level``.

    Parameters
    ----------
    rank
        The failure's order number, or several, from 1 to ``n``. An adjusted rank need not be whole.
    n
        The number of units, failed or not.
    level
        0.5 gives the median rank; 0.05 and 0.95 give the standard's 5% and 95% ranks.

    Returns
    -------
    float or array
        The fraction failed, in the shape of ``rank``: a quantile of the beta distribution.

    Examples
    --------
    >>> round(float(exact_rank(1, 5)), 4)
    0.1294
    """
    order = _checked_rank(rank, n)
    return special.betaincinv(order, n - order + 1, _checks.probability("level", level))


def benard_rank(rank: ArrayLike, n: int) -> Any:
    """Benard's approximation of the median rank, (rank − 0.3)/(n + 0.4).

    Parameters
    ----------
    rank
        The failure's order number, or several, from 1 to ``n``. An adjusted rank need not be whole.
    n
        The number of units, failed or not.

    Returns
    -------
    float or array
        The fraction failed, in the shape of ``rank``.

    Examples
    --------
    >>> benard_rank([1, 2, 3], 5).round(4)
    array([0.1296, 0.3148, 0.5   ])
    """
    return (_checked_rank(rank, n) - 0.3) / (n + 0.4)


def _checked_rank(rank: ArrayLike, n: int) -> Array:
    order = _checks.floats("rank", rank)
    if not np.all((order >= 1) & (order <= _checks.whole("n", n, 1))):
        raise InputError(f"rank must lie between 1 and n = {n}.")
    return order


@dataclass(frozen=True)
class Ranked:
    """Each failed unit in order, with its reverse rank: the units at risk just before it failed."""

    time: Array
    at_risk: Array
    n: int
    failure_censored: bool  # Type II: complete, or units were withdrawn only at the moment of a failure
    singly_censored: bool  # complete, or all the survivors were stopped together after the last failure
    outlasted: bool  # some unit ran on after the last failure

    @classmethod
    def of(cls, data: LifeData, purpose: str, remedy: str) -> "Ranked":
        if not data.is_right_censored:
            obstacle = "late entry" if data.arrays.end is None else "interval data"
            told = "{purpose} cannot use {obstacle}."
            raise FitError(caution("not_rankable", told, python=remedy, purpose=purpose, obstacle=obstacle))
        if data.n_failures > _MOST_RANKED:
            told = "{purpose} is limited to {most:,} failures."
            raise FitError(caution("too_many_failures", told, python=remedy, purpose=purpose, most=_MOST_RANKED))
        times, counts = data.arrays.of(FAILED)
        time = np.sort(np.repeat(times, counts.astype(np.int64)))
        stops, stopped = data.arrays.of(SUSPENDED)
        order = np.argsort(stops)
        stops_passed = np.searchsorted(stops[order], time)  # at a tie, the failure comes first
        gone = np.append(0, np.cumsum(stopped[order]))[stops_passed]
        stops = stops[stops > 0]
        last = time[-1] if time.size else 0.0
        return cls(
            time,
            at_risk=data.n - np.arange(time.size) - gone,
            n=data.n,
            failure_censored=bool(np.isin(stops, time).all()),
            singly_censored=not stops.size or bool(last <= stops.min() == stops.max()),
            outlasted=bool(stops.size and stops.max() > last),
        )

    @property
    def adjusted_rank(self) -> Array:
        """Johnson's recurrence in closed form: each failure shrinks n + 1 − rank by at_risk/(at_risk + 1)."""
        log_share_left = -np.cumsum(np.log1p(1 / self.at_risk))
        return np.clip(-(self.n + 1) * np.expm1(log_share_left), 1, self.n)

    @property
    def cumulative_hazard(self) -> Array:
        return np.cumsum(1 / self.at_risk)

    def probability(self, positions: str = "benard") -> Array:
        if positions == "benard":
            return benard_rank(self.adjusted_rank, self.n)
        return exact_rank(self.adjusted_rank, self.n)


def plotting_positions(data: LifeData, positions: str = "benard") -> pd.DataFrame:
    """Where each failure goes on a probability plot or a hazard plot.

    Parameters
    ----------
    data
        Failures and suspensions. For interval-censored or left-truncated data use ``turnbull``.
    positions
        The median ranks: "benard" or "exact".

    Returns
    -------
    DataFrame
        A row for each failed unit, in order of ``time``: its ``reverse_rank`` (the units at risk), Johnson's
        ``adjusted_rank``, the median rank as ``probability``, and Nelson's ``cumulative_hazard``.

    Examples
    --------
    >>> plotting_positions(LifeData([30, 49, 82], [45, 100])).round(3)
       time  reverse_rank  adjusted_rank  probability  cumulative_hazard
    0  30.0             5           1.00        0.130              0.200
    1  49.0             3           2.25        0.361              0.533
    2  82.0             2           3.50        0.593              1.033
    """
    ranked = Ranked.of(checked_data(data), "Ranking", "Use rl.fitting.turnbull(data).")
    return pd.DataFrame(
        {
            "time": ranked.time,
            "reverse_rank": ranked.at_risk.astype(np.int64),
            "adjusted_rank": ranked.adjusted_rank,
            "probability": ranked.probability(_checks.choice("positions", positions, POSITIONS)),
            "cumulative_hazard": ranked.cumulative_hazard,
        }
    )
