"""Order numbers and plotting positions of exact failures among suspensions."""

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

POSITIONS = ("benard", "exact")
_MOST_RANKED = 10_000_000


def exact_rank(rank: ArrayLike, n: int, level: float = 0.5) -> Any:
    """The fraction failed at failure ``rank`` of ``n`` that is not exceeded with probability ``level``.

    >>> round(float(exact_rank(1, 5)), 4)
    0.1294
    """
    order = _checked_rank(rank, n)
    return special.betaincinv(order, n - order + 1, _checks.probability("level", level))


def benard_rank(rank: ArrayLike, n: int) -> Any:
    """Benard's approximation of the median rank."""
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
    failure_censored: bool  # complete, or units were withdrawn only at the moment of a failure
    singly_censored: bool  # complete, or all the survivors were stopped together after the last failure
    outlasted: bool  # some unit ran on after the last failure

    @classmethod
    def of(cls, data: LifeData, purpose: str, remedy: str) -> "Ranked":
        if not data.is_right_censored:
            obstacle = "late entry" if data.arrays.end is None else "interval data"
            raise FitError(f"{purpose} cannot use {obstacle}. {remedy}")
        if data.n_failures > _MOST_RANKED:
            raise FitError(f"{purpose} is limited to {_MOST_RANKED:,} failures. {remedy}")
        times, counts = data.arrays.of(FAILED)
        time = np.sort(np.repeat(times, counts.astype(np.int64)))
        stops, stopped = data.arrays.of(SUSPENDED)
        order = np.argsort(stops)
        gone = np.append(0, np.cumsum(stopped[order]))[np.searchsorted(stops[order], time)]  # at a tie, failure first
        stops, last = stops[stops > 0], time[-1] if time.size else 0.0
        return cls(
            time,
            data.n - np.arange(time.size) - gone,
            data.n,
            failure_censored=bool(np.isin(stops, time).all()),
            singly_censored=not stops.size or bool(last <= stops.min() == stops.max()),
            outlasted=bool(stops.size and stops.max() > last),
        )

    @property
    def adjusted_rank(self) -> Array:
        """Johnson's recurrence in closed form: each failure shrinks n + 1 − rank by at_risk/(at_risk + 1)."""
        return np.clip(-(self.n + 1) * np.expm1(-np.cumsum(np.log1p(1 / self.at_risk))), 1, self.n)

    @property
    def cumulative_hazard(self) -> Array:
        return np.cumsum(1 / self.at_risk)

    def probability(self, positions: str = "benard") -> Array:
        return (benard_rank if positions == "benard" else exact_rank)(self.adjusted_rank, self.n)


def plotting_positions(data: LifeData, positions: str = "benard") -> pd.DataFrame:
    """A row for each failed unit: its ranks, its median-rank ``probability`` and the cumulative hazard."""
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
