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
from reliab_lab.fitting.estimate import fit
from reliab_lab.fitting.uncertainty.bounds import METHODS
from reliab_lab.studies.accuracy.trials import ranges_of
from reliab_lab.studies.weibull_standard import simulated_test
from reliab_lab.workbench.tasks import run_tasks, seeded

TRUTH = Weibull(2, 1)
QUANTITIES = ["shape, two-sided", "B10, lower", "B10, two-sided"]
_RIVALS = [method for method in METHODS if method != "posterior"]  # which is the default
_CELL = ["censoring", "n"]
_FIVE_FAILURES = 4.75  # a design meant to have five on average may fall a little short by chance
_BANDS = {"under 5": _FIVE_FAILURES, "5 to 9": 9.75, "10 to 24": 24, "25 or more": np.inf}  # the most mean failures
_ALLOWED_POINTS = 2  # by which a coverage in per cent may miss its level
_CORRECTED_TRIALS = 1000  # the bias correction is the slowest step, and a mean needs fewer trials than a coverage
# When observation stops, given the lives. Under censoring about half of the units fail.
CENSORING: dict[str, Callable[[Any, np.random.Generator], Any]] = {
    "complete": lambda lives, rng: np.inf,
    "failure": lambda lives, rng: np.sort(lives)[(lives.size - 1) // 2],
    "time": lambda lives, rng: TRUTH.median(),
    "random": lambda lives, rng: rng.uniform(0, 1.75, lives.size),
}


def _held(result: Fit, method: str | None, level: float) -> dict[str, float]:
    """1 for each of the ``QUANTITIES`` whose bound holds, and 0 for each whose bound does not."""
    b10 = TRUTH.ppf(0.1)
    lower = result.b_life_interval(0.1, level, method, "lower")
    both = result.b_life_interval(0.1, level, method, "two-sided")
    held = {"B10, lower": float(lower.low <= b10), "B10, two-sided": float(both.low <= b10 <= both.high)}
    if method != "beta_binomial":  # which bounds no parameter
        shape = result.interval("shape", level, method)
        held["shape, two-sided"] = float(shape.low <= TRUTH.shape <= shape.high)
    return held


def _ratios_to_truth(result: Fit) -> dict[str, float]:
    return {"shape": result.params["shape"] / TRUTH.shape, "B10": result.distribution.ppf(0.1) / TRUTH.ppf(0.1)}


def _trial(data: LifeData, level: float, corrected: bool) -> Iterator[tuple[str, dict[str, float]]]:
    """Each method that accepts these data, with whether its bounds hold or how near its estimates come."""
    fits = {}
    with suppress(FitError):
        fits["likelihood"] = fit(data)
        for method in (None, *_RIVALS):
            with suppress(FitError):
                yield method or "default", _held(fits["likelihood"], method, level)
        fits["regression, x on y"] = fit(data, method="rank_regression")
        fits["regression, y on x"] = fit(data, method="rank_regression", direction="y_on_x")
        fits["hazard plot"] = fit(data, method="hazard_plot")
        yield "default on regression", _held(fits["regression, x on y"], None, level)
        if corrected:
            yield "likelihood, bias-corrected", {"shape": bias_corrected_shape(data) / TRUTH.shape}
    for name, found in fits.items():
        yield name, _ratios_to_truth(found)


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
            test = {"censoring": censoring, "n": n, "failures": data.n_failures}
            rows += [{**test, "method": method, **figures} for method, figures in found]
        tables.append(pd.DataFrame(rows, columns=[*_CELL, "failures", "method", *QUANTITIES, "shape", "B10"]))
    return tables


def audit(
    sizes: Sequence[int], censorings: Sequence[str], trials: int, level: float = 0.90, seed: int = 0, **workers: Any
) -> pd.DataFrame:
    """Simulates small Weibull tests, and tries every method on each.

    Parameters
    ----------
    sizes : sequence of int
        The numbers of units on test.
    censorings : sequence of {"complete", "failure", "time", "random"}
        A test runs until all have failed, until half have, to the median life, or each unit to a random time.
    trials : int
        Tests for each size and censoring.
    level : float
        The confidence of the bounds, between 0 and 1.
    seed : int
        The same seed gives the same results, whatever the number of workers.
    **workers
        ``n_jobs``, ``scheduler`` and ``checkpoint_dir``, as in `reliab_lab.workbench.tasks.run_tasks`.

    Returns
    -------
    DataFrame
        A row for each method on each test, for `coverage` and `bias`. A test with no estimate at all gives no row.
    """
    cells = [(censoring, n) for censoring in dict.fromkeys(censorings) for n in dict.fromkeys(sizes)]
    batches = [[(*cell, first, last)] for cell in cells for first, last in ranges_of(trials)]
    return run_tasks(partial(_trials, level, seed), batches, settings=repr((level, seed)), label="Audit", **workers)


def coverage(results: pd.DataFrame) -> pd.DataFrame:
    """Percent held, by method and design. ``±`` is the largest of the three Monte Carlo standard errors."""
    groups = results.dropna(subset="B10, lower").groupby(["method", *_CELL])
    table = 100 * groups[QUANTITIES].mean()
    count = groups.size()
    error = np.sqrt((table * (100 - table)).max(axis=1) / count)
    return table.assign(**{"±": error, "tests": count, "mean failures": groups["failures"].mean()})


def bias(results: pd.DataFrame) -> pd.DataFrame:
    """Percent off the truth. With under three failures an estimated shape has no finite mean, so those are left out."""
    groups = results[results["failures"] >= 3].dropna(subset="shape").groupby(["method", *_CELL])
    columns = {
        "shape, mean": groups["shape"].mean() - 1,
        "±": groups["shape"].sem(),
        "shape, median": groups["shape"].median() - 1,
        "B10, median": groups["B10"].median() - 1,
    }
    return 100 * pd.DataFrame(columns)


def verdicts(table: pd.DataFrame, level: float) -> pd.DataFrame:
    """By method and number of failures: the lowest and highest coverage, pooled over the designs, and a verdict.

    A method is faulted only where it is more than two points from ``level`` by over three standard errors.
    """
    band = pd.cut(table["mean failures"], [0, *_BANDS.values()], labels=list(_BANDS))
    keys = [table.index.get_level_values("method"), band.rename("failures")]
    tests = table["tests"].groupby(keys, observed=True).sum()
    weighted = table[QUANTITIES].mul(table["tests"], axis=0)
    pooled = weighted.groupby(keys, observed=True).sum(min_count=1).div(tests, axis=0)
    low, high = pooled.min(axis=1), pooled.max(axis=1)
    error = 100 * np.sqrt(level * (1 - level) / tests)
    margin = _ALLOWED_POINTS + 3 * error
    faults = [low < 100 * level - margin, high > 100 * level + margin]
    words = np.select(faults, ["promises too much", "wider than needed"], "no fault shown")
    return pd.DataFrame({"lowest, %": low, "highest, %": high, "±": error, "verdict": words})


def pooled_coverage(results: pd.DataFrame) -> pd.DataFrame:
    """For the default and Fisher's, over the designs with five failures or more: the range of the percent held."""
    mean_failures = results.groupby(_CELL)["failures"].transform("mean")
    groups = results[mean_failures >= _FIVE_FAILURES].groupby("method")
    methods = ["default", "fisher"]
    held = 100 * groups[QUANTITIES].mean().reindex(methods)
    tests = groups.size().reindex(methods, fill_value=0)
    return pd.DataFrame({"lowest": held.min(axis=1), "highest": held.max(axis=1), "tests": tests})
