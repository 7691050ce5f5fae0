"""How often the 90% lower bounds of a system hold, when each of its parts is fitted to a small test of its own."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cache
from typing import Any

import pandas as pd

from reliab_lab.distributions import Lognormal, Weibull
from reliab_lab.fitting.estimate import fit
from reliab_lab.studies.accuracy.designs import WEAR, Design, inspected_at, to_a_date, to_ages
from reliab_lab.studies.accuracy.trials import run_trials
from reliab_lab.systems import cold_standby, k_out_of_n, parallel, series
from reliab_lab.workbench.tasks import seeded

_MEAN_EVERY = 4  # the mean life is by far the slowest bound
_RISKS = [0.01, 0.1, 0.5]


@dataclass(frozen=True)
class Plant:
    build: Callable[..., Any]  # the system, from a life for each part
    parts: tuple[Design, ...]
    tuned_on: bool = False


_LIKE = Design(WEAR, 20, 0.4, to_a_date)
_SEAL = Design(Weibull(0.9, 8), 80, 0.1, to_a_date)
_PUMP = Design(Weibull(2.5, 1.2), 12, 0.6, to_a_date)
_VALVE = Design(Lognormal(0.6, 0.9), 60, 0.3, to_ages([0.25, 0.5, 0.75, 1]))
_BELT = Design(Weibull(4, 1), 15, 0.7, inspected_at([0.4, 0.6, 0.8, 1]))
PLANTS = {
    "four like tests, in series": Plant(series, (_LIKE,) * 4, tuned_on=True),
    "four like tests, in parallel": Plant(parallel, (_LIKE,) * 4, tuned_on=True),
    "seal and two pumps": Plant(lambda seal, pump: series(seal, parallel(pump, pump)), (_SEAL, _PUMP)),
    "pump or valve": Plant(parallel, (_PUMP, _VALVE)),
    "two of pump, valve and belt": Plant(lambda *parts: k_out_of_n(2, *parts), (_PUMP, _VALVE, _BELT)),
    "seal, pump, valve and belt in series": Plant(series, (_SEAL, _PUMP, _VALVE, _BELT)),
    "pump with a belt as cold spare": Plant(cold_standby, (_PUMP, _BELT)),
}


@cache
def _truth(name: str) -> tuple[Any, float]:
    system = PLANTS[name].build(*(part.truth for part in PLANTS[name].parts))
    return system.ppf(_RISKS), system.mean()


def _percent_held(lower_bound: float, truth: float) -> float:
    return 100.0 if lower_bound <= truth else 0.0


def _trial(name: str, seed: int, number: int) -> dict[str, float]:
    plant = PLANTS[name]
    rng = seeded(seed, list(PLANTS).index(name), number)
    fits = [fit(part.sample(rng), part.model) for part in plant.parts]
    system = plant.build(*fits)
    times, mean = _truth(name)
    lows = system.reliability_interval(times, side="lower").low
    row = {"failures a part": sum(found.data.n_failures for found in fits) / len(fits)}
    for risk, low in zip(_RISKS, lows, strict=True):
        row[f"R = {1 - risk:g}"] = _percent_held(low, 1 - risk)
    if number % _MEAN_EVERY == 0:
        row["mean life"] = _percent_held(system.mean_life_interval(side="lower").low, mean)
    return row


def audit(trials: int, seed: int = 0, plants: Sequence[str] = tuple(PLANTS), **workers: Any) -> pd.DataFrame:
    """Simulates the tests of systems' parts, and counts the systems' bounds that hold.

    Parameters
    ----------
    trials : int
        Sets of tests for each system.
    seed : int
        The same seed gives the same results, whatever the number of workers.
    plants : sequence of str
        Names in ``PLANTS``.
    **workers
        ``n_jobs``, ``scheduler`` and ``checkpoint_dir``, as in `reliab_lab.workbench.tasks.run_tasks`.

    Returns
    -------
    DataFrame
        By system: the percent held of the bounds on R at three ages, and, in a quarter of the trials, on the mean.
    """
    groups = run_trials(_trial, plants, trials, seed, "Systems", **workers).groupby("design", sort=False)
    table = groups.mean().rename_axis("system")
    table.insert(0, "tests", groups["failures a part"].count())
    table.insert(0, "set", ["tuning" if PLANTS[name].tuned_on else "kept aside" for name in table.index])
    return table
