"""The coverage of the default bounds on field data: heavy censoring, interval censoring and left truncation."""

from collections.abc import Sequence
from typing import Any

import numpy as np
import pandas as pd

from reliab_lab.fitting.estimate import fit
from reliab_lab.studies.accuracy.designs import DESIGNS
from reliab_lab.studies.accuracy.trials import run_trials
from reliab_lab.workbench.tasks import seeded

FLOORS = {90: 86.0, 95: 91.0, 99: 97.5}  # for each level, the least percent of lower bounds that must hold
CURVE = ["R(end)", "R(end/2)", "B1", "B10", "B50"]
DERIVED = ["mean life", "R from end/2 to end"]


def _trial(name: str, seed: int, number: int) -> dict[str, float]:
    design = DESIGNS[name]
    data = design.sample(seeded(seed, list(DESIGNS).index(name), number))
    found = fit(data, design.model)
    truth = design.truth
    half = design.end / 2
    true_onward = truth.sf(design.end) / truth.sf(half)
    # A bound on a B-life holds exactly when that on R at the true B-life does.
    times = np.append([design.end, half], truth.ppf([0.01, 0.1, 0.5]))
    row = {"failures": float(data.n_failures)}
    for percent in FLOORS:
        level = percent / 100
        on_curve = found.reliability_interval(times, level, side="lower").low <= truth.sf(times)
        mean = found.mean_life_interval(level, side="lower").low <= truth.mean()
        onward = found.reliability_interval(half, level, side="lower", age=half).low <= true_onward
        held = [*on_curve, mean, onward]
        row |= {f"{quantity} at {percent}": float(holds) for quantity, holds in zip(CURVE + DERIVED, held, strict=True)}
    upper = found.reliability_interval(times, 0.9, side="upper").high >= truth.sf(times)
    return row | {f"{quantity} upper": float(holds) for quantity, holds in zip(CURVE, upper, strict=True)}


def audit(trials: int, seed: int = 0, designs: Sequence[str] = tuple(DESIGNS), **workers: Any) -> pd.DataFrame:
    """Simulates field data, and counts the default bounds that hold.

    Parameters
    ----------
    trials : int
        Samples for each design.
    seed : int
        The same seed gives the same results, whatever the number of workers.
    designs : sequence of str
        Names in ``DESIGNS``.
    **workers
        ``n_jobs``, ``scheduler`` and ``checkpoint_dir``, as in `reliab_lab.workbench.tasks.run_tasks`.

    Returns
    -------
    DataFrame
        By design: the percent of each bound that held, among the samples that have an estimate.
    """
    groups = run_trials(_trial, designs, trials, seed, "Field data", **workers).groupby("design", sort=False)
    table = 100 * groups.mean().drop(columns="failures")
    table.insert(0, "mean failures", groups["failures"].mean())
    table.insert(0, "tests", groups["failures"].count())
    return table


def summary(table: pd.DataFrame) -> pd.DataFrame:
    """By design: the range of coverage over R(t) and the B-lives, and a verdict.

    A design is faulted where a lower bound is under its floor by more than three standard errors.
    """
    brief = table[["mean failures", "tests"]].copy()
    brief.insert(0, "set", ["tuning" if DESIGNS[name].tuned_on else "kept aside" for name in table.index])
    shortfall = pd.Series(-np.inf, table.index)  # in standard errors
    for percent, floor in FLOORS.items():
        held = table[[f"{quantity} at {percent}" for quantity in CURVE]]
        brief[f"lowest at {percent}%"] = held.min(axis=1)
        error = np.sqrt(floor * (100 - floor) / table["tests"])
        shortfall = np.maximum(shortfall, (floor - held.min(axis=1)) / error)
    brief["highest at 90%"] = table[[f"{quantity} at 90" for quantity in CURVE]].max(axis=1)
    brief["upper bounds, lowest at 90%"] = table[[f"{quantity} upper" for quantity in CURVE]].min(axis=1)
    words = np.select(
        [shortfall > 3, shortfall > 0], ["promises too much", "under, perhaps by chance"], "above the floors"
    )
    return brief.assign(verdict=words)
