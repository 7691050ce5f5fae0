"""How often to test the safety system."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from scipy.optimize import brentq, minimize_scalar

from reliab_lab import _checks
from reliab_lab.errors import FitError, InputError
from reliab_lab.safety.plant import Plant


@dataclass(frozen=True)
class BestTest:
    interval: float
    profit_rate: float
    accident_rate: float


def best_test_interval(plant: Plant, version: str = "exact", max_accident_rate: float | None = None) -> BestTest:
    """The test interval that earns most, within a limit on accidents per unit of time."""
    if not isinstance(plant, Plant):
        raise InputError(f"plant must be rl.safety.Plant(...), not {type(plant).__name__}.")
    limit = np.inf if max_accident_rate is None else _checks.positive("max_accident_rate", max_accident_rate)

    def figure(name: str, log_interval: Any) -> Any:
        return plant._figures(version, np.exp(log_interval))[name]

    def least(name: str, sign: int, place: int) -> float:
        around = grid[max(place - 1, 0)], grid[min(place + 1, grid.size - 1)]
        return minimize_scalar(lambda u: sign * figure(name, u), bounds=around, options={"xatol": 1e-8}).x

    life = plant.hidden_failure.mean()
    grid = np.linspace(np.log(min(life, plant.test_duration or 1e-7 * life) / 100), np.log(100 * life), 400)
    profits, risks = figure("profit_rate", grid), figure("accident_rate", grid)
    safest, richest = least("accident_rate", 1, int(risks.argmin())), least("profit_rate", -1, int(profits.argmax()))
    if (lowest := figure("accident_rate", safest)) > limit:
        raise InputError(
            f"No test interval keeps accidents below {limit:g}: the least possible is {lowest:.4g}, at an interval of "
            f"{np.exp(safest):.4g}. Shorten the test or the safety system's repair, or raise the limit."
        )
    grid = np.sort(np.append(grid, [safest, richest]))
    allowed = figure("accident_rate", grid) <= limit
    # Where the limit binds, the best interval lies on an edge of the allowed range.
    edges = [
        brentq(lambda u: figure("accident_rate", u) - limit, *grid[i : i + 2]) for i in np.flatnonzero(np.diff(allowed))
    ]
    edges = [
        edge + 1e-9 * side for edge in edges for side in (-1, 1) if figure("accident_rate", edge + 1e-9 * side) <= limit
    ]
    candidates = np.append(grid[allowed], edges)
    best = candidates[np.argmax(figure("profit_rate", candidates))]
    if not grid[3] < best < grid[-4]:
        trend = "never tested" if best > grid[3] else "tested without pause"
        raise FitError(
            f"There is no best interval: the plant earns most if it is {trend}. Check the costs of testing and of an "
            "accident, or set max_accident_rate."
        )
    return BestTest(float(np.exp(best)), float(figure("profit_rate", best)), float(figure("accident_rate", best)))
