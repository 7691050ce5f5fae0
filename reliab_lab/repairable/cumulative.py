"""The mean cumulative function (MCF), M(t) = Σ repairs/machines watched over the ages up to t. It assumes no curve.

Reference: Lawless and Nadeau (1995), Some simple robust methods for the analysis of recurrent events, Technometrics 37.
"""

from contextlib import suppress
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd
from scipy import special

from reliab_lab._checks import Array
from reliab_lab.data.reading.words import UNITS, plain
from reliab_lab.data.run_log import RunLog
from reliab_lab.errors import FitError, InputError
from reliab_lab.fitting.uncertainty.bounds.interval import tails_of
from reliab_lab.repairable.choice import whole_record
from reliab_lab.repairable.histories import Histories, checked_histories
from reliab_lab.repairable.scatter import Excess
from reliab_lab.repairable.trend import MANY_MACHINES

_LEAST_FREEDOM = 3  # with fewer, the floor does more for the bounds than Student's widening would


@dataclass(frozen=True, eq=False)
class Steps:
    """A value at each age at which there was a repair."""

    histories: Histories
    age: Array
    at_risk: Array
    repairs: Array
    mean: Array
    variance: Array  # Lawless and Nadeau's

    def variance_for_bounds(self, confidence: float) -> Array:
        """A few machines may agree by chance, so among them the variance is at least that of a Poisson count."""
        few = self.at_risk < MANY_MACHINES
        if not few.any():
            return self.variance
        poisson = self.repairs / self.at_risk**2
        settled = self.variance[~few][-1:].sum()
        widening = self._own_widening(confidence) if few.all() else max(settled / poisson[~few].sum(), 1.0)
        floor = settled + widening * np.cumsum(few * poisson)
        seen = self.variance
        if few.all() and (machines := self.histories.n_machines) > 1:
            seen = seen * Excess(machines / (machines - 1), max(machines - 1, _LEAST_FREEDOM)).widening(confidence)
        return np.where(few, np.maximum(seen, floor), seen)

    def _own_widening(self, confidence: float) -> float:
        """From the scatter about a fitted curve."""
        with suppress(FitError):
            scatter = whole_record(self.histories)[0].scatter
            if scatter.is_shown:
                return scatter.of_count.widening(confidence)
        return 1.0

    def at(self, ages: Array, values: Array) -> Array:
        return np.append(0.0, values)[np.searchsorted(self.age, ages, side="right")]


def steps_of(histories: Histories) -> Steps:
    """The variance sums each machine's squared departure from the mean. Running sums give it at all ages at once."""
    ages, step, repairs = np.unique(histories.age, return_inverse=True, return_counts=True)
    steps_seen = np.searchsorted(ages, histories.end, side="right")  # by each machine

    def of_those_gone(values: Array | None) -> Array:
        return np.cumsum(np.bincount(steps_seen, values, ages.size + 1))[:-1]

    at_risk = histories.n_machines - of_those_gone(None)
    mean = np.cumsum(repairs / at_risk)
    share = np.cumsum(repairs / at_risk**2)  # of the mean, due from each machine still watched

    weights = 1 / at_risk[step]
    totals = histories.by_machine(weights)
    own = np.cumsum(weights) - (np.cumsum(totals) - totals)[histories.machine]  # its machine's sum after each repair
    squares = np.cumsum(np.bincount(step, weights * (2 * own - weights), ages.size)) - of_those_gone(totals**2)
    watched = squares - 2 * share * (mean - of_those_gone(totals)) + at_risk * share**2
    gone = of_those_gone((totals - np.append(0.0, share)[steps_seen]) ** 2)
    variance = watched + gone
    return Steps(histories, ages, at_risk, repairs, mean, np.where(variance > 1e-13 * squares, variance, 0.0))


def table_of(histories: Histories, level: float) -> pd.DataFrame:
    confidence = tails_of(level, "two-sided")[1, 0]
    steps = steps_of(histories)
    for_bounds = steps.variance_for_bounds(confidence)
    spread = np.exp(special.ndtri(confidence) * np.sqrt(for_bounds) / steps.mean)
    columns = {
        "mean": steps.mean,
        "standard_error": np.sqrt(for_bounds if histories.n_machines == 1 else steps.variance),
        "low": steps.mean / spread,
        "high": steps.mean * spread,
        "at_risk": steps.at_risk,
        "repairs": steps.repairs,
    }
    return pd.DataFrame(columns, pd.Index(steps.age, name="age"), copy=False)


def difference_at(first: Histories, second: Histories, ages: Array, level: float) -> pd.DataFrame:
    confidence = tails_of(level, "two-sided")[1, 0]
    one, other = steps_of(first), steps_of(second)
    difference = one.at(ages, one.mean) - other.at(ages, other.mean)
    variance = np.zeros(ages.size)
    margin = np.zeros(ages.size)
    for steps in (one, other):
        machines = steps.histories.n_machines
        for_bounds = steps.at(ages, steps.variance_for_bounds(confidence))
        variance += for_bounds if machines == 1 else steps.at(ages, steps.variance)
        if machines < MANY_MACHINES:
            factor = special.ndtri(confidence) ** 2
        else:
            factor = special.stdtrit(machines - 1, confidence) ** 2 * machines / (machines - 1)
        # A fleet with no repair yet has no scatter, but may well have had one.
        margin += factor * np.where(steps.at(ages, steps.mean) > 0, for_bounds, 1 / machines**2)
    columns = {
        "difference": difference,
        "standard_error": np.sqrt(variance),
        "low": difference - np.sqrt(margin),
        "high": difference + np.sqrt(margin),
    }
    return pd.DataFrame(columns, pd.Index(ages, name="age"))


def shared_ages(first: Histories, second: Histories) -> Array:
    """The ages of the repairs, as far as both fleets were watched."""
    units = [UNITS.get(plain(unit), plain(unit)) for unit in (first.time_unit, second.time_unit)]
    if all(units) and units[0] != units[1]:
        raise InputError(f"One log is in {first.time_unit} and the other in {second.time_unit}. Use one unit in both.")
    ages = np.union1d(first.age, second.age)
    return ages[ages <= min(first.end.max(), second.end.max())]


def mean_cumulative(log: RunLog, level: float = 0.90, *, stopped_at: Any = None) -> pd.DataFrame:
    """The mean cumulative function: how many repairs a machine has had, on average, by each age.

    Its standard error is Lawless and Nadeau's, which holds even if machines differ or repairs cluster. Where fewer
    than 10 machines are watched, the bounds are at least those of a Poisson count, widened for any excess scatter.
    A single machine has that standard error too.

    Parameters
    ----------
    log
        The machines' runs, as from ``rl.read_run_log(path, ages=True)``.
    level
        The confidence of the two-sided bounds, at each age alone.
    stopped_at
        For records that end on a failure: "failure" if that stopped them, or else the age to which they ran on.

    Returns
    -------
    DataFrame
        By each ``age`` with a repair: ``mean``, ``standard_error``, ``low``, ``high``, the machines ``at_risk``, and
        the ``repairs`` at that age.

    Examples
    --------
    >>> import reliab_lab as rl
    >>> log = rl.RunLog(["A", "A", "A", "B"], durations=[10, 20, 20, 20], failed=[True, True, False, False])
    >>> rl.repairable.mean_cumulative(log)["mean"].to_dict()
    {10.0: 0.5, 30.0: 1.5}
    """
    return table_of(checked_histories(log, stopped_at), level)


def mean_cumulative_difference(
    first: RunLog, second: RunLog, level: float = 0.90, *, stopped_at: Any = None
) -> pd.DataFrame:
    """How many more repairs a machine of one fleet has had than one of another, by each age that both reached.

    The bounds hold at each age alone. Over many ages, some will leave out 0 by chance.

    Parameters
    ----------
    first, second
        The logs of two separate fleets, in one unit of time.
    level
        The confidence of the two-sided bounds.
    stopped_at
        As in ``mean_cumulative``, for both logs; or a pair with one value for each.

    Returns
    -------
    DataFrame
        By ``age``: the ``difference``, first less second, with its ``standard_error``, ``low`` and ``high``.

    Examples
    --------
    >>> import reliab_lab as rl
    >>> old = rl.RunLog(["A", "A", "A"], durations=[10, 20, 20], failed=[True, True, False])
    >>> new = rl.RunLog(["B", "B"], durations=[25, 25], failed=[True, False])
    >>> rl.repairable.mean_cumulative_difference(old, new)["difference"].to_dict()
    {10.0: 1.0, 25.0: 0.0, 30.0: 1.0}
    """
    stops = stopped_at if isinstance(stopped_at, tuple | list) else (stopped_at, stopped_at)
    if len(stops) != 2:
        raise InputError(f"stopped_at takes one value, or one for each of the two logs; not {stopped_at!r}.")
    one = checked_histories(first, stops[0])
    other = checked_histories(second, stops[1])
    return difference_at(one, other, shared_ages(one, other), level)
