"""How often the 90% lower bounds on the life in use hold, over simulated accelerated tests."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial
from typing import Any

import numpy as np
import pandas as pd

from reliab_lab import accelerated
from reliab_lab._checks import Array
from reliab_lab.accelerated.cautions import FEW_FAILURES
from reliab_lab.accelerated.checks import REJECTED
from reliab_lab.accelerated.model import LINES
from reliab_lab.accelerated.stress import checked_stress, design_of
from reliab_lab.data.life_arrays import FAILED, INTERVAL, SUSPENDED, checked_arrays
from reliab_lab.data.life_data import LifeData, from_arrays
from reliab_lab.studies.accuracy.trials import run_trials
from reliab_lab.workbench.tasks import seeded

_CHECKS_EVERY = 4  # they take longer than the bounds
_HEAT = {"oven_C": ("arrhenius", 0.7)}
_VOLTS = {"volts": ("power", 6.0)}


@dataclass(frozen=True)
class Plan:
    """``levels`` gives the stresses and then the number of units. Time is scaled so that, by a time of 1, the share
    ``reach`` of the last level fails. The test then stops, unless each level runs to its ``stop_after``-th failure.
    """

    model: str
    sigma: float
    effects: dict[str, tuple[str, float]]
    levels: Sequence[tuple[float, ...]]
    use: tuple[float, ...]
    reach: float = 0.5
    stop_after: int = 0
    inspections: Sequence[float] = ()

    def log_scale(self, values: Array) -> Array:
        """For each row of stresses."""
        stresses = [checked_stress(name, relation, None, b) for name, (relation, b) in self.effects.items()]
        rows = np.vstack([values, self.levels[-1][:-1]])
        _, logs = design_of(stresses, dict(zip(self.effects, rows.T, strict=True)))
        return logs[:-1] - logs[-1] - self.sigma * LINES[self.model].paper.height(np.array(self.reach))

    def life(self, values: Array, fractions: Array) -> Array:
        return np.exp(self.log_scale(values) + self.sigma * LINES[self.model].paper.height(fractions))

    def sample(self, rng: np.random.Generator) -> LifeData:
        table = np.array(self.levels, dtype=float)
        level = np.repeat(np.arange(len(table)), table[:, -1].astype(int))
        values = table[level, :-1]
        lives = self.life(values, rng.random(level.size))
        stops = np.ones(level.size)
        if self.stop_after:
            stops = np.array([np.sort(lives[level == own])[self.stop_after - 1] for own in range(len(table))])[level]
        failed = lives <= stops
        time = np.minimum(lives, stops)
        status = np.where(failed, INTERVAL if self.inspections else FAILED, SUSPENDED)
        end = None
        if self.inspections:
            looks = np.array([0, *self.inspections])
            next_look = np.searchsorted(looks, time)
            time = np.where(failed, looks[next_look - 1], time)
            end = looks[next_look]
        stress = dict(zip(self.effects, values.T, strict=True))
        return from_arrays(checked_arrays(time, status, end=end, stress=stress))


_BOTH = {"oven_C": ("arrhenius", 0.5), "volts": ("power", 3.0)}
_CELLS = [(85, 40, 25), (125, 40, 15), (85, 60, 15), (125, 60, 10)]
_LOOKS = (0.1, 0.25, 0.5, 1.0)
PLANS = {
    "three ovens of 5, all failed": Plan("weibull", 0.5, _HEAT, [(110, 5), (130, 5), (150, 5)], (55,), stop_after=5),
    "four cells, each to its 4th failure": Plan("lognormal", 0.8, _BOTH, _CELLS, (55, 24), stop_after=4),
    "three ovens to a date": Plan("weibull", 0.5, _HEAT, [(120, 20), (135, 15), (150, 15)], (70,), 0.8),
    "coolest oven empty": Plan("weibull", 0.6, _HEAT, [(60, 30), (115, 40), (135, 20), (150, 12)], (45,), 0.7),
    "lognormal, coolest oven empty": Plan(
        "lognormal", 1.0, _HEAT, [(10, 30), (40, 60), (60, 15), (80, 10)], (10,), 0.9
    ),
    "600 units, 3% failed": Plan("weibull", 1.2, _VOLTS, [(40, 300), (46, 200), (52, 100)], (28,), 0.07),
    "lognormal, 400 units, 5% failed": Plan("lognormal", 1.5, _VOLTS, [(40, 200), (46, 120), (52, 80)], (28,), 0.12),
    "two stresses to a date": Plan("weibull", 0.8, _BOTH, _CELLS, (55, 24), 0.95),
    "four inspections": Plan("lognormal", 0.9, _HEAT, [(110, 25), (130, 15), (150, 12)], (70,), 0.85, 0, _LOOKS),
    "exponential, two voltages": Plan("exponential", 1.0, _VOLTS, [(40, 40), (50, 20)], (30,), 0.5),
    "one weak oven, one hot": Plan("weibull", 0.5, _HEAT, [(120, 30), (150, 15)], (70,), 0.9),
    "Eyring, five ovens of 30": Plan(
        "weibull", 0.4, {"oven_C": ("eyring", 0.6)}, [(t, 30) for t in (90, 105, 120, 135, 150)], (50,), 0.97
    ),
    "small: two ovens of 3, all failed": Plan("lognormal", 0.6, _HEAT, [(120, 3), (150, 3)], (70,), stop_after=3),
    "small: three ovens of 6 to a date": Plan("weibull", 0.5, _HEAT, [(120, 6), (135, 6), (150, 6)], (70,), 0.8),
    "small: 150 units, 4% failed": Plan("lognormal", 1.2, _VOLTS, [(40, 70), (46, 50), (52, 30)], (28,), 0.12),
}


def _trial(plans: dict[str, Plan], name: str, seed: int, number: int) -> dict[str, float]:
    plan = plans[name]
    data = plan.sample(seeded(seed, list(plans).index(name), number))
    test = accelerated.fit(data, {stress: relation for stress, (relation, _) in plan.effects.items()}, plan.model)
    use = test.at(dict(zip(plan.effects, plan.use, strict=True)))
    fractions = np.array([0.1, 0.01, 0.5])
    lives = plan.life(np.array([plan.use]), fractions)
    stress, (_, coefficient) = next(iter(plan.effects.items()))
    bounds = test.interval(stress)
    held = dict(zip(["B10", "B1", "median"], use.b_life_interval(fractions, side="lower").low <= lives, strict=True))
    held["coefficient, two-sided"] = bounds.low <= coefficient <= bounds.high
    held["B10 by Fisher"] = use.b_life_interval(0.1, method="fisher", side="lower").low <= lives[0]
    if number % _CHECKS_EVERY == 0:
        held["wrongly rejected"] = (test.checks()["p_value"] <= REJECTED).any()
    return {"failures": data.n_failures} | {column: 100.0 * bool(value) for column, value in held.items()}


def audit(trials: int, seed: int = 0, plans: dict[str, Plan] = PLANS, **workers: Any) -> pd.DataFrame:
    """Simulates accelerated tests, and counts the 90% bounds that hold.

    Parameters
    ----------
    trials : int
        Tests of each plan.
    seed : int
        The same seed gives the same results, whatever the number of workers.
    plans : dict
        Plans by name.
    **workers
        ``n_jobs``, ``scheduler`` and ``checkpoint_dir``, as in `reliab_lab.workbench.tasks.run_tasks`.

    Returns
    -------
    DataFrame
        By plan: the tests that were not refused, their mean failures, and the percent held of each bound. The lives
        are those in use, with lower bounds. A bound on R holds just when that on the matching life does. The last
        column, from a quarter of the trials, is the percent in which a check rejects the true model.
    """
    found = run_trials(partial(_trial, plans), list(plans), trials, seed, "Accelerated tests", **workers)
    groups = found.groupby("design", sort=False)
    table = groups.mean().rename_axis("plan")
    table.insert(0, "tests", groups["failures"].count())
    return table


def in_words(table: pd.DataFrame) -> str:
    """The conclusion from ``audit``."""
    is_small = table["failures"] < FEW_FAILURES
    larger = table[~is_small]
    smaller = table[is_small]
    error = 30 / np.sqrt(larger["tests"].min())
    return (
        f"In accelerated tests with {FEW_FAILURES} failures or more, the 90% lower bound on B10 in use held "
        f"{larger['B10'].min():.0f} to {larger['B10'].max():.0f}% of the time (± {error:.1f}), and Fisher's "
        f"{larger['B10 by Fisher'].min():.0f} to {larger['B10 by Fisher'].max():.0f}%. In smaller tests it held "
        f"{smaller['B10'].min():.0f} to {smaller['B10'].max():.0f}%."
    )
