"""The coverage of the 90% prediction interval for the failures to come, on the field designs."""

from collections.abc import Sequence
from typing import Any

import numpy as np
import pandas as pd

from reliab_lab.data.life_arrays import SUSPENDED
from reliab_lab.fitting.estimate import fit
from reliab_lab.spares import forecast_failures
from reliab_lab.studies.accuracy.designs import DESIGNS
from reliab_lab.studies.accuracy.trials import run_trials
from reliab_lab.workbench.tasks import seeded

HORIZONS = {"a quarter": 0.25, "as long again": 1.0}  # as shares of the greatest age watched
_FUTURES = 1000


def _trial(name: str, seed: int, number: int) -> dict[str, float]:
    design = DESIGNS[name]
    rng = seeded(seed, list(DESIGNS).index(name), number)
    life = fit(design.sample(rng), design.model)
    ages, units = life.data.arrays.of(SUSPENDED)
    if not ages.size:
        return {}
    ages, cohort = np.unique(ages, return_inverse=True)
    units = np.bincount(cohort, units).astype(int)
    row: dict[str, float] = {"failures": life.data.n_failures}
    for label, share in HORIZONS.items():
        horizon = share * design.end
        future = forecast_failures(life, horizon, period=horizon, seed=number)
        chances = 1 - design.truth.sf(ages + horizon) / design.truth.sf(ages)
        counts = rng.binomial(units, chances, (_FUTURES, ages.size)).sum(axis=1)
        row[f"to come in {label}"] = counts.mean()
        row[f"held over {label}"] = 100 * np.mean((future.low <= counts) & (counts <= future.high))
    return row


def audit(trials: int, seed: int = 0, designs: Sequence[str] = tuple(DESIGNS), **workers: Any) -> pd.DataFrame:
    """By design and horizon: the mean count to come, and the percent of futures within the range."""
    groups = run_trials(_trial, designs, trials, seed, "Failures to come", **workers).groupby("design", sort=False)
    table = groups.mean()
    table.insert(0, "tests", groups["failures"].count())
    return table.assign(**{"±": groups.sem().filter(like="held").max(axis=1)})
