"""Does an order at a service level really meet the demand that often? Simulated fleets, whose truth is known."""

from collections.abc import Sequence
from contextlib import suppress
from functools import cache, partial
from typing import Any

import numpy as np
import pandas as pd
from scipy.optimize import brentq

from reliab_lab._checks import Array
from reliab_lab.distributions import Weibull
from reliab_lab.errors import FitError
from reliab_lab.spares import renewal
from reliab_lab.spares.forecast import forecast_spares, quantile
from reliab_lab.spares.lives import Lives, WeibullCause
from reliab_lab.spares.paper_rule import paper_order, rounded_up
from reliab_lab.studies.accuracy.fleets import FleetDesign
from reliab_lab.workbench.tasks import run_tasks, seeded

POSITIONS = 30
FAILURES_SEEN = 15
HISTORY = 730.0
HORIZON = 365.0
_REPLICATES = 2000
_FLEETS_PER_TASK = 25


def _demands(life: Weibull, ages: Array, delays: Array, end: float, rng: np.random.Generator) -> Array:
    cause = WeibullCause(np.full(_REPLICATES, life.shape), np.full(_REPLICATES, np.log(life.scale)))
    positions = renewal.Positions(ages, delays, np.ones(ages.size))
    return renewal.simulate(Lives(_REPLICATES, [cause]), positions, np.array([end]), rng)[:, 0]


@cache
def life_for(shape: float) -> Weibull:
    """The Weibull of this shape under which a fleet has seen ``FAILURES_SEEN`` failures on average."""
    delays = (np.arange(POSITIONS) + 0.5) / POSITIONS * HISTORY / 2

    def excess(scale: float) -> float:
        return float(_demands(Weibull(shape, scale), 0 * delays, delays, HISTORY, seeded(0)).mean() - FAILURES_SEEN)

    return Weibull(shape, round(brentq(excess, 300, 5000, xtol=1)))


def _trial(shape: float, level: float, rng: np.random.Generator) -> list[dict[str, Any]]:
    life = life_for(shape)
    log = FleetDesign(life.rvs, POSITIONS, HISTORY, stagger=0.5).log(rng)
    today = log.clock.shown(HISTORY)
    seed = int(rng.integers(2**32))
    forecast = forecast_spares(
        log, today, HORIZON, level, replicates=max(_REPLICATES, round(20 / (1 - level))), seed=seed
    )
    assert isinstance(forecast.life, Weibull)
    ages = forecast.units["age"].to_numpy()
    futures, planned, fitted = (_demands(model, ages, 0 * ages, HORIZON, rng) for model in (life, life, forecast.life))
    orders = {
        "forecast": forecast.order,
        "point estimate": quantile(fitted, level),
        "true parameters": quantile(planned, level),
    }
    with suppress(FitError):  # a fleet for which it has no answer is left out of its rows
        paper = paper_order(log, today, HORIZON)
        adopted_today = paper.distribution.cdf(paper.table["age_at_period_end"] / paper.period).sum()
        orders |= {"paper's rule": paper.order, "paper's rule as period 1": rounded_up(adopted_today)}
    return [
        {"shape": shape, "rule": rule, "met": np.mean(futures <= order), "order": order, "seen": log.n_failures}
        for rule, order in orders.items()
    ]


def _trials(level: float, seed: int, keys: list[tuple[float, int, int]]) -> list[pd.DataFrame]:
    return [
        pd.DataFrame([row for n in range(first, last) for row in _trial(shape, level, seeded(seed, shape, n))])
        for shape, first, last in keys
    ]


def promise(
    shapes: Sequence[float] = (0.8, 1.5, 3), fleets: int = 200, level: float = 0.90, seed: int = 0, **workers: Any
) -> pd.DataFrame:
    """By shape and rule: the share of years met, its standard error, and the mean order."""
    firsts = range(0, fleets, _FLEETS_PER_TASK)
    batches = [[(shape, first, min(first + _FLEETS_PER_TASK, fleets))] for shape in shapes for first in firsts]
    trials = run_tasks(partial(_trials, level, seed), batches, settings=repr((level, seed)), label="Fleets", **workers)
    groups = trials.groupby(["shape", "rule"])
    order = groups["order"].mean()
    columns = {"years met, %": 100 * groups["met"].mean(), "±": 100 * groups["met"].sem(), "mean order": order}
    table = pd.DataFrame(columns | {"fleets": groups.size(), "failures seen": groups["seen"].mean()})
    truth = order.xs("true parameters", level="rule").reindex(table.index, level="shape")
    return table.assign(**{"above the true order, %": 100 * (order / truth - 1)})
