"""How often the bounds and the verdict on a repair log hold, also where repairs are no Poisson process."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from reliab_lab._checks import Array
from reliab_lab.data.run_arrays import RunArrays
from reliab_lab.data.run_log import RunLog, log_of
from reliab_lab.repairable import choice, cumulative, trend
from reliab_lab.repairable.histories import histories_of
from reliab_lab.studies.accuracy.trials import run_trials
from reliab_lab.workbench.tasks import seeded

_LEVEL = 0.90
_HORIZON = 0.25  # the greatest age watched is 1
_AGES = np.linspace(0, 2, 2001) ** 4  # at which a curve is tabulated, closest where a power law bends most
_RUN_IN = 10  # gaps before age 0, so that a renewal process has a constant rate from the start


@dataclass(frozen=True)
class Fleet:
    machines: int
    repairs: float  # expected of a machine by age 1
    curve: Callable[[Array], Array] = lambda age: age  # the share of them by each age
    youngest: float = 1.0  # the ends are spread evenly from this to 1
    frailty: float = 0.0  # the variance of the machines' own rates, about a mean of 1
    gap_shape: float = 1.0  # of the Weibull gaps between repairs; only 1 is Poisson
    repeats: float = 0.0  # the chance that a repair is at once followed by another
    stops_at_failure: bool = False

    def mean(self, ages: Any) -> Array:
        return self.repairs * self.curve(np.asarray(ages))

    def rate(self, ages: Array) -> Array:
        return (self.mean(ages * 1.0001) - self.mean(ages * 0.9999)) / (ages * 0.0002)

    def _ages(self, rng: np.random.Generator) -> Array:
        """A row of ages for each machine, which goes on well beyond its record."""
        own = rng.gamma(1 / self.frailty, self.frailty, (self.machines, 1)) if self.frailty else np.ones((1, 1))
        needed = own.max() * self.mean(1 + _HORIZON)
        size = (self.machines, int(2 * needed + 10 * math.sqrt(needed)) + 4 * _RUN_IN)
        gaps = rng.weibull(self.gap_shape, size) / math.gamma(1 + 1 / self.gap_shape)
        if self.repeats:
            gaps *= (rng.random(size) > self.repeats) / (1 - self.repeats)
        expected = (np.cumsum(gaps, axis=1) - _RUN_IN) / np.maximum(own, 1e-12)
        return np.interp(expected, self.mean(_AGES), _AGES, left=np.nan)

    def sample(self, rng: np.random.Generator) -> tuple[RunLog, int]:
        """A log, and the repairs that follow it within the horizon."""
        ages = self._ages(rng)
        ends = rng.uniform(self.youngest, 1, (self.machines, 1))
        if self.stops_at_failure:
            ends = np.sort(ages, axis=1)[:, [round(self.repairs) - 1]]
        to_come = int(np.sum((ages > ends) & (ages <= ends + _HORIZON)))
        kept = np.hstack([ages <= ends, np.ones_like(ends, dtype=bool)])
        machine, place = np.nonzero(kept)
        stop = np.hstack([ages, ends])[kept]
        start = np.where(np.diff(machine, prepend=-1) == 0, np.roll(stop, 1), 0.0)
        names = np.arange(1, self.machines + 1).astype(str).astype(object)
        return log_of(RunArrays(names[machine], start, stop, place < ages.shape[1], dated=False)), to_come


def _power(shape: float) -> Callable[[Array], Array]:
    return lambda age: age**shape


def _exponential(age: Array) -> Array:
    return np.expm1(np.minimum(2.5 * age, 30)) / np.expm1(2.5)


def _bathtub(age: Array) -> Array:
    return (age**0.4 + age**4) / 2


def _levelling(age: Array) -> Array:
    return (np.hypot(age, 0.3) - 0.3) / (np.hypot(1, 0.3) - 0.3)


def _step(age: Array) -> Array:
    return (age + np.maximum(age - 0.7, 0)) / 1.3


FLEETS = {
    "one machine, 8 repairs": Fleet(1, 8),
    "one machine, 50 repairs": Fleet(1, 50),
    "one machine, clustered gaps": Fleet(1, 50, gap_shape=0.6),
    "one machine, regular gaps": Fleet(1, 30, gap_shape=2.5),
    "4 unlike machines": Fleet(4, 12, youngest=0.5, frailty=0.5),
    "40 machines, about one repair each": Fleet(40, 1.5, youngest=0.5),
    "30 unlike machines": Fleet(30, 5, youngest=0.3, frailty=1),
    "25 machines, repeat repairs": Fleet(25, 4, youngest=0.6, repeats=0.4),
    "6 machines, clustered gaps": Fleet(6, 10, youngest=0.6, gap_shape=0.6),
    "growth test, stopped at a time": Fleet(1, 20, _power(0.5)),
    "growth test, stopped at failure 12": Fleet(1, 12, _power(0.6), stops_at_failure=True),
    "15 ageing machines": Fleet(15, 6, _power(2), youngest=0.4),
    "20 ageing, unlike, repeat repairs": Fleet(20, 8, _power(1.8), youngest=0.5, frailty=0.4, repeats=0.25),
    "3 machines, exponential rise": Fleet(3, 25, _exponential),
    "20 machines, bathtub": Fleet(20, 10, _bathtub, youngest=0.8),
    # No rule of the method was set with a look at these.
    "2 machines, repeat repairs": Fleet(2, 25, youngest=0.7, repeats=0.3),
    "100 unlike machines, few repairs": Fleet(100, 0.8, _power(1.3), youngest=0.2, frailty=2),
    "10 machines, a rise that levels off": Fleet(10, 8, _levelling),
    "5 machines, rate doubles late": Fleet(5, 15, _step),
}


def _is_steady(fleet: Fleet) -> bool:
    return bool(np.allclose(fleet.curve(_AGES), _AGES))


def _trial(name: str, seed: int, number: int) -> dict[str, float]:
    fleet = FLEETS[name]
    log, to_come = fleet.sample(seeded(seed, list(FLEETS).index(name), number))
    histories = histories_of(log)
    process = choice.supported(histories)
    mtbf = process.mtbf(None, _LEVEL, "two-sided", None)
    true_mtbf = 1 / fleet.rate(histories.end).mean()
    future = process.forecast(_HORIZON, _LEVEL, number)
    found = {
        "false alarms" if _is_steady(fleet) else "trend found": choice.verdict(process, 1 - _LEVEL).rejected,
        "MTBF": mtbf.low <= true_mtbf <= mtbf.high,
        "repairs to come": future.low <= to_come <= future.high,
    }
    if _is_steady(fleet):
        found["false alarms of Laplace"] = trend.laplace(histories, 1 - _LEVEL).rejected
    age = float(np.median(histories.end))
    counted = cumulative.table_of(histories, _LEVEL).loc[:age]
    if len(counted) and not fleet.stops_at_failure:  # there the count is fixed
        found["mean cumulative"] = counted["low"].iloc[-1] <= fleet.mean(age) <= counted["high"].iloc[-1]
    return {"repairs": histories.n_repairs} | {column: 100.0 * bool(value) for column, value in found.items()}


def audit(trials: int, seed: int = 0, fleets: Sequence[str] = tuple(FLEETS), **workers: Any) -> pd.DataFrame:
    """Simulates repair logs, and analyses each with the curve and the test that it supports.

    Parameters
    ----------
    trials : int
        Logs of each fleet.
    seed : int
        The same seed gives the same results, whatever the number of workers.
    fleets : sequence of str
        Names in ``FLEETS``.
    **workers
        ``n_jobs``, ``scheduler`` and ``checkpoint_dir``, as in `reliab_lab.workbench.tasks.run_tasks`.

    Returns
    -------
    DataFrame
        By fleet, in percent: how often a trend was declared at 10% significance, and how often each two-sided 90%
        range held.
    """
    groups = run_trials(_trial, fleets, trials, seed, "Repair logs", **workers).groupby("design", sort=False)
    alarms = ["false alarms", "false alarms of Laplace", "trend found"]
    table = groups.mean().reindex(columns=["repairs", *alarms, "MTBF", "repairs to come", "mean cumulative"])
    table.insert(0, "logs", groups["repairs"].count())
    return table.rename_axis("fleet")


def in_words(table: pd.DataFrame) -> str:
    """The conclusion from ``audit``."""

    def spread(column: str) -> str:
        return f"{table[column].min():.0f} to {table[column].max():.0f}%"

    error = 30 / math.sqrt(table["logs"].min())
    return (
        f"Over {len(table)} kinds of repair log, the 90% bounds on the present MTBF held {spread('MTBF')} of the time "
        f"(± {error:.1f}), and the range of the repairs to come {spread('repairs to come')}. Where the rate was "
        f"constant, a trend was declared in {spread('false alarms')} of the logs, against the 10% allowed; Laplace's "
        f"test alone declared one in {spread('false alarms of Laplace')}."
    )
