"""A fleet on the planning date, from a run log, from life data or from a known life."""

from dataclasses import dataclass
from numbers import Real
from typing import Any

import numpy as np
import pandas as pd

from reliab_lab import _checks
from reliab_lab._checks import Array
from reliab_lab.data.life_arrays import SUSPENDED
from reliab_lab.data.life_data import LifeData, from_arrays
from reliab_lab.data.reading import dates
from reliab_lab.data.run_log import RunLog, cut_at, lives_of
from reliab_lab.distributions import Distribution
from reliab_lab.errors import InputError
from reliab_lab.spares.renewal import Positions

_NODES, _WEIGHTS = np.polynomial.legendre.leggauss(48)


@dataclass(frozen=True)
class Fleet:
    """``units`` has the ``age`` of each running unit, and a ``count`` where a row stands for several."""

    units: pd.DataFrame
    delays: Array  # before each new position starts
    of_unknown_age: int = 0
    data: LifeData | None = None
    at_once: Array | None = None  # which of its records are runs of no length

    @property
    def ages(self) -> Array:
        return self.units["age"].to_numpy()

    @property
    def counts(self) -> Array:
        return self.units["count"].to_numpy() if "count" in self.units else np.ones(len(self.units), dtype=int)

    @property
    def running(self) -> int:
        return int(self.counts.sum()) + self.of_unknown_age

    def positions(self, life: Distribution) -> Positions:
        """Units of unknown age are as in a fleet that has long been renewed under ``life``."""
        ages, group = np.unique(self.ages, return_inverse=True)
        delays, starting = np.unique(self.delays, return_counts=True)
        settled = _settled_ages(life) if self.of_unknown_age else np.empty(0)
        shares = np.append(np.zeros(ages.size + delays.size), _WEIGHTS / 2) if self.of_unknown_age else None
        return Positions(
            ages=np.concatenate([ages, np.zeros(delays.size), settled]),
            delays=np.concatenate([np.zeros(ages.size), delays, np.zeros(settled.size)]),
            counts=np.concatenate([np.bincount(group, self.counts, ages.size), starting, np.zeros(settled.size)]),
            scattered=self.of_unknown_age,
            shares=shares,
        )


def _settled_ages(life: Distribution) -> Array:
    """Quantiles, at Gauss's nodes, of a renewal process's equilibrium age. Its density is R(t)/MTTF."""
    if not np.isfinite(life.mean()):
        raise InputError("This life has no finite mean, so a fleet never settles. Give running_ages.")
    marks = life.isf(1 / (1 + np.exp(np.linspace(-20, 30, 4001))))
    marks = np.append(0, marks[(marks > 0) & np.isfinite(marks)])
    worked = np.append(0, np.cumsum(np.diff(marks) * life.sf((marks[1:] + marks[:-1]) / 2)))
    return np.interp((1 + _NODES) / 2, worked / worked[-1], marks)


def of_log(log: RunLog, moment: float, new_positions: Any, since: Any) -> Fleet:
    cut = cut_at(log, moment)
    data = lives_of(log, cut)
    at_once = cut.failed & (cut.age == 0)
    if since is not None:
        entry = _start_of_watch(log, since, moment) - cut.start
        watched = (entry <= 0) | (entry < cut.age)
        if not watched.any():
            raise InputError("No unit has run since the date in since. Give an earlier one.")
        arrays = data.arrays.select(watched).changed(entry=np.maximum(entry[watched], 0))
        data = from_arrays(arrays, data.reading, data.time_unit)
        at_once = at_once[watched]
    units = pd.DataFrame({"age": cut.age[cut.running]}, pd.Index(cut.unit[cut.running], name="unit"))
    return Fleet(units, _delays(new_positions, moment if log.clock.dated else None), data=data, at_once=at_once)


def _start_of_watch(log: RunLog, since: Any, moment: float) -> float:
    if log.clock.dated:
        start = dates.argument("since", since)
    else:
        start = _checks.non_negative("since", _checks.from_text(since))
    if start >= moment:
        raise InputError(f"since must be before the planning date, {log.clock.label(moment)}.")
    return start


def without_log(data: LifeData | None, ages: Any, fleet_size: Any, new_positions: Any) -> Fleet:
    """The running units are those given, or else the suspensions of the data."""
    if ages is not None and fleet_size is not None:
        raise InputError("Give running_ages or fleet_size, not both.")
    if ages is not None:
        running = np.ravel(_checks.floats("running_ages", ages))
        if not np.all(np.isfinite(running) & (running >= 0)):
            raise InputError("running_ages must be finite, and 0 or more.")
        units = pd.DataFrame({"age": running})
    elif fleet_size is None and data is not None:
        running, counts = data.arrays.of(SUSPENDED)
        units = pd.DataFrame({"age": running, "count": counts.astype(int)}).groupby("age", as_index=False).sum()
    else:
        units = pd.DataFrame({"age": np.empty(0)})
    units.index = pd.RangeIndex(1, len(units) + 1, name="row" if "count" in units else "unit")
    of_unknown_age = 0 if fleet_size is None else _checks.whole("fleet_size", fleet_size, least=1)
    fleet = Fleet(units, _delays(new_positions, None), of_unknown_age, data)
    if not fleet.running + fleet.delays.size:
        raise InputError(
            "No unit is known to be running. Give their ages as running_ages, their number as fleet_size, or for a "
            "fleet that starts new, new_positions."
        )
    return fleet


def _delays(new_positions: Any, today: float | None) -> Array:
    """``today`` is the planning date, where starts may be given as dates."""
    if np.ndim(new_positions) == 0:
        return np.zeros(_checks.whole("new_positions", new_positions))

    def delay(start: Any) -> float:
        if today is None or isinstance(start, Real):
            return _checks.number("new_positions", start)
        return dates.argument("new_positions", start) - today

    delays = np.array([delay(start) for start in new_positions], dtype=float)
    if delays.min(initial=0) < 0:
        raise InputError("new_positions must start on or after as_of. Put earlier ones in the log.")
    return delays
