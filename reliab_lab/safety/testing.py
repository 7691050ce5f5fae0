"""The optimal proof test interval of the safety system."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np
from scipy.optimize import brentq, minimize_scalar

from reliab_lab import _checks
from reliab_lab._checks import Array
from reliab_lab.errors import FitError, InputError
from reliab_lab.safety.cycle import long_run
from reliab_lab.safety.plant import Plant

Curve = Callable[[Any], Any]  # of the logarithm of the test interval

_GRID_POINTS = 400
_END_POINTS = 3  # a best interval so near an end of the grid is a trend, not a peak
_NUDGE = 1e-9  # carries a root to the allowed side of the limit


@dataclass(frozen=True)
class BestTest:
    """The best test ``interval``, and the plant's ``profit_rate`` and ``accident_rate`` with it."""

    interval: float
    profit_rate: float
    accident_rate: float


def best_test_interval(plant: Plant, version: str = "exact", max_accident_rate: float | None = None) -> BestTest:
    """The test interval that earns most, within a limit on accidents.

    Parameters
    ----------
    plant : Plant
        Its own ``test_interval`` is ignored.
    version : {"exact", "paper"}
        The formulas to use, as in `Plant.profit_rate`.
    max_accident_rate : float, optional
        The most accidents per unit of calendar time. By default there is no limit.

    Returns
    -------
    BestTest
        The ``interval``, and the ``profit_rate`` and ``accident_rate`` that it gives.

    Raises
    ------
    InputError
        If no interval keeps within the limit.
    FitError
        If the plant earns most when it is never tested, or tested without pause.

    Examples
    --------
    >>> import reliab_lab as rl
    >>> from reliab_lab.studies import safety
    >>> plant = safety.plant(safety.READINGS["reconstruction"])
    >>> round(rl.safety.best_test_interval(plant).interval, 1)
    17.4
    """
    if not isinstance(plant, Plant):
        raise InputError(f"plant must be rl.safety.Plant(...), not {type(plant).__name__}.")
    limit = np.inf if max_accident_rate is None else _checks.positive("max_accident_rate", max_accident_rate)

    def profit(log_interval: Any) -> Any:
        return long_run(plant, version, np.exp(log_interval)).profit_rate

    def risk(log_interval: Any) -> Any:
        return long_run(plant, version, np.exp(log_interval)).accident_rate

    grid = _log_intervals(plant)
    safest = _lowest_point(risk, grid)
    if risk(safest) > limit:
        raise InputError(
            f"No test interval keeps accidents below {limit:g}: the least possible is {risk(safest):.4g}, at an "
            f"interval of {np.exp(safest):.4g}. Shorten the test or the safety system's repair, or raise the limit."
        )
    richest = _lowest_point(lambda log_interval: -profit(log_interval), grid)
    grid = np.sort(np.append(grid, [safest, richest]))
    candidates = _within_limit(risk, limit, grid)
    best = candidates[np.argmax(profit(candidates))]

    shortest, longest = grid[_END_POINTS], grid[-1 - _END_POINTS]
    if not shortest < best < longest:
        trend = "never tested" if best > shortest else "tested without pause"
        raise FitError(
            f"There is no best interval: the plant earns most if it is {trend}. Check the costs of testing and of an "
            "accident, or set max_accident_rate."
        )
    return BestTest(float(np.exp(best)), float(profit(best)), float(risk(best)))


def _log_intervals(plant: Plant) -> Array:
    """A grid from far less than a test takes to far more than the safety system lasts."""
    life = plant.hidden_failure.mean()
    test = plant.test_duration or 1e-7 * life
    return np.linspace(np.log(min(life, test) / 100), np.log(100 * life), _GRID_POINTS)


def _lowest_point(curve: Curve, grid: Array) -> float:
    """Where ``curve`` is least, between the neighbours of its lowest point on the grid."""
    place = int(curve(grid).argmin())
    left = grid[max(place - 1, 0)]
    right = grid[min(place + 1, grid.size - 1)]
    return minimize_scalar(curve, bounds=(left, right), options={"xatol": 1e-8}).x


def _within_limit(risk: Curve, limit: float, grid: Array) -> Array:
    """The allowed points of the grid, and the edges of the allowed range, where the best lies if the limit binds."""
    allowed = risk(grid) <= limit
    edges = []
    for place in np.flatnonzero(np.diff(allowed)):
        root = brentq(lambda log_interval: risk(log_interval) - limit, grid[place], grid[place + 1])
        edges += [edge for edge in (root - _NUDGE, root + _NUDGE) if risk(edge) <= limit]
    return np.append(grid[allowed], edges)
