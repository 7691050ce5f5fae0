"""The methods side by side on small tests: how often each bound holds, and how biased each estimator is.

The truth is one Weibull. Every method here is equivariant, so the results hold for any shape and scale.
"""

import warnings
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from functools import partial
from typing import Any

import numpy as np
import pandas as pd

from reliab_lab.data.life_data import LifeData
from reliab_lab.distributions import Weibull
from reliab_lab.errors import FitError
from reliab_lab.fitting import Fit, bias_corrected_shape
from reliab_lab.fitting.bounds import METHODS
from reliab_lab.fitting.estimate import fit
from reliab_lab.studies.weibull_standard import simulated_test
from reliab_lab.workbench.tasks import run_tasks, seeded

TRUTH = Weibull(2, 1)
QUANTITIES = ["shape, two-sided", "B10, lower", "B10, two-sided"]
_RIVALS = [method for method in METHODS if method != "posterior"]  # which is the default
_CELL = ["censoring", "n"]
_TRIALS_PER_TASK = 50
_CORRECTED_TRIALS = 1000  # the bias correction is the slowest step, and a mean needs fewer trials than a coverage
# When observation stops, given the lives. Under censoring about half of the units fail.
CENSORING: dict[str, Callable[[Any, np.random.Generator], Any]] = {
    "complete": lambda lives, rng: np.inf,
    "failure": lambda lives, rng: np.sort(lives)[(lives.size - 1) // 2],
    "time": lambda lives, rng: TRUTH.median(),
    "random": lambda lives, rng: rng.uniform(0, 1.75, lives.size),
}


def _held(result: Fit, method: str | None, level: float) -> list[float]:
    b10, shape = TRUTH.ppf(0.1), np.nan
    lower, both = (result.b_life_interval(0.1, level, method, side) for side in ("lower", "two-sided"))
    if method != "beta_binomial":
        interval = result.interval("shape", level, method)
        shape = interval.low <= TRUTH.shape <= interval.high
    return [float(shape), float(lower.low <= b10), float(both.low <= b10 <= both.high)]


def _trial(data: LifeData, level: float, corrected: bool) -> Iterator[tuple[Any, ...]]:
    """A row for each method that accepts these data: three coverages, then two ratios of estimate to truth."""
    fits = {}
    with suppress(FitError):
        fits["likelihood"] = likely = fit(data)
        for method in (None, *_RIVALS):
            with suppress(FitError):
                yield method or "default", *_held(likely, method, level), np.nan, np.nan
        fits["regression, x on y"] = line = fit(data, method="rank_regression")
        fits["regression, y on x"] = fit(data, method="rank_regression", direction="y_on_x")
        fits["hazard plot"] = fit(data, method="hazard_plot")
        yield "default on regression", *_held(line, None, level), np.nan, np.nan
        if corrected:
            yield "likelihood, bias-corrected", *[np.nan] * 3, bias_corrected_shape(data) / TRUTH.shape, np.nan
    for name, found in fits.items():
        yield name, *[np.nan] * 3, found.params["shape"] / TRUTH.shape, found.distribution.ppf(0.1) / TRUTH.ppf(0.1)


def _trials(level: float, seed: int, keys: list[tuple[str, int, int, int]]) -> list[pd.DataFrame]:
    tables = []
    for censoring, n, first, last in keys:
        rows = []
        for trial in range(first, last):
            rng = seeded(seed, list(CENSORING).index(censoring), n, trial)
            lives = TRUTH.rvs(n, rng)
            data = simulated_test(lives, CENSORING[censoring](lives, rng))
            with warnings.catch_warnings(action="ignore", category=UserWarning):  # the bootstrap's, which is on trial
                found = list(_trial(data, level, trial < _CORRECTED_TRIALS))
            rows += [(censoring, n, data.n_failures, *row) for row in found]
        tables.append(pd.DataFrame(rows, columns=[*_CELL, "failures", "method", *QUANTITIES, "shape", "B10"]))
    return tables


def audit(
    sizes: Sequence[int], censorings: Sequence[str], trials: int, level: float = 0.90, seed: int = 0, **workers: Any
) -> pd.DataFrame:
    """A row for each method on each simulated test. A test that has no estimate at all gives no row."""
    firsts = range(0, trials, _TRIALS_PER_TASK)
    cells = [(censoring, n) for censoring in dict.fromkeys(censorings) for n in dict.fromkeys(sizes)]
    batches = [[(*cell, first, min(first + _TRIALS_PER_TASK, trials))] for cell in cells for first in firsts]
    return run_tasks(partial(_trials, level, seed), batches, settings=repr((level, seed)), label="Audit", **workers)


def coverage(results: pd.DataFrame) -> pd.DataFrame:
    """Percent held, by method and design. ``±`` is the largest of the three Monte Carlo standard errors."""
    groups = results.dropna(subset="B10, lower").groupby(["method", *_CELL])
    table, count = 100 * groups[QUANTITIES].mean(), groups.size()
    error = np.sqrt((table * (100 - table)).max(axis=1) / count)
    return table.assign(**{"±": error, "tests": count, "mean failures": groups["failures"].mean()})


def bias(results: pd.DataFrame) -> pd.DataFrame:
    """Percent off the truth. With under three failures an estimated shape has no finite mean, so those are left out."""
    groups = results[results["failures"] >= 3].dropna(subset="shape").groupby(["method", *_CELL])
    columns = {"shape, mean": groups["shape"].mean() - 1, "±": groups["shape"].sem()}
    return 100 * pd.DataFrame(columns | {f"{name}, median": groups[name].median() - 1 for name in ("shape", "B10")})


def verdicts(table: pd.DataFrame, level: float) -> pd.DataFrame:
    """By method and number of failures: the lowest and highest coverage, pooled over the designs, and a verdict.

    A method is faulted only where it is more than two points from ``level`` by over three standard errors.
    """
    band = pd.cut(
        table["mean failures"], [0, 4.75, 9.75, 24, np.inf], labels=["under 5", "5 to 9", "10 to 24", "25 or more"]
    )
    keys = [table.index.get_level_values("method"), band.rename("failures")]
    tests = table["tests"].groupby(keys, observed=True).sum()
    pooled = (
        table[QUANTITIES].mul(table["tests"], axis=0).groupby(keys, observed=True).sum(min_count=1).div(tests, axis=0)
    )
    low, high, error = pooled.min(axis=1), pooled.max(axis=1), 100 * np.sqrt(level * (1 - level) / tests)
    faults = [low < 100 * level - 2 - 3 * error, high > 100 * level + 2 + 3 * error]
    words = np.select(faults, ["promises too much", "wider than needed"], "no fault shown")
    return pd.DataFrame({"lowest, %": low, "highest, %": high, "±": error, "verdict": words})
