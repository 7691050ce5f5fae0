"""The runs of a log as arrays, the checks that they pass, and the log's clock."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from reliab_lab import _checks
from reliab_lab._checks import Array
from reliab_lab.data.reading import dates
from reliab_lab.errors import InputError

Place = Callable[[int], str]


@dataclass(frozen=True, eq=False)
class RunArrays:
    """One value for each run, position by position and in the order of time."""

    unit: Array
    start: Array
    stop: Array  # NaN while running
    failed: Array
    dated: bool  # days since 1970, or else the time since each position's first start

    def __post_init__(self) -> None:
        for column in (self.unit, self.start, self.stop, self.failed):
            column.flags.writeable = False


@dataclass(frozen=True)
class Clock:
    """Turns a user's dates or times into the moments of a log, and back."""

    dated: bool
    time_unit: str
    start: float
    end: float

    def moment(self, as_of: Any) -> float:
        """``as_of`` on this clock. None is the end of the log; with durations, that of each position's record."""
        if as_of is None:
            return self.end if self.dated else np.inf
        if self.dated:
            moment = dates.argument("as_of", as_of)
        elif isinstance(_checks.from_text(as_of), int | float | np.number):
            moment = _checks.positive("as_of", _checks.from_text(as_of))
        else:
            raise InputError(f"This log has durations, so as_of is a time since the start, or None; not {as_of!r}.")
        if moment < self.start:
            raise InputError(f"as_of is before the first run, which began on {self.label(self.start)}.")
        return moment

    def label(self, moment: float) -> str:
        """A moment in words."""
        if self.dated:
            return dates.text(moment)
        return f"{moment:g} {self.time_unit}".strip() if moment < np.inf else "the end of each record"

    def shown(self, moments: Any) -> Any:
        """Moments as a table shows them: timestamps, or times."""
        return dates.timestamps(moments) if self.dated else moments


@dataclass(frozen=True)
class Cut:
    """The runs begun by some moment, as they were known then."""

    unit: Array
    start: Array
    age: Array
    failed: Array
    running: Array
    latest: Array  # whether it is its position's most recent run


def dated_runs(unit: Array, failed: Array, place: Place, start: Array, stop: Array) -> RunArrays:
    """Refuses runs that cannot have happened. ``place`` says where the run with some index came from."""
    for index in np.flatnonzero(stop < start)[:1]:
        raise InputError(
            f"{place(index)}: the stop, {dates.text(stop[index])}, is before the start, "
            f"{dates.text(start[index])}. Correct the dates; if day and month are swapped, set day_first."
        )
    for index in np.flatnonzero(failed & np.isnan(stop))[:1]:
        raise InputError(f"{place(index)}: the run failed but has no stop. Give the date of the failure.")
    end = np.nan_to_num(stop, nan=np.inf, posinf=np.inf)
    order = np.lexsort((end, start, pd.factorize(unit)[0]))
    earlier, later = order[:-1], order[1:]
    repeated = (start[earlier] == start[later]) & (end[earlier] == end[later])
    for pair in np.flatnonzero((unit[earlier] == unit[later]) & (repeated | (start[later] < end[earlier])))[:1]:
        fault = "duplicates" if repeated[pair] else "overlaps"
        raise InputError(
            f"{place(later[pair])}: this run of {unit[later[pair]]!r} {fault} the one in {place(earlier[pair])}. A "
            "position holds one unit at a time: correct the dates, or remove a row."
        )
    return RunArrays(unit[order], start[order], stop[order], failed[order], dated=True)


def timed_runs(unit: Array, failed: Array, place: Place, durations: Array, numbers: Array | None = None) -> RunArrays:
    """Each position's runs end to end, in the order of their ``numbers`` or else as given."""
    for index in np.flatnonzero(~(np.isfinite(durations) & (durations >= 0)))[:1]:
        raise InputError(f"{place(index)}: the duration is {durations[index]:g}. Give a finite one of 0 or more.")
    if numbers is None:
        numbers = np.arange(unit.size)
    codes = pd.factorize(unit)[0]
    order = np.lexsort((numbers, codes))
    for pair in np.flatnonzero((np.diff(codes[order]) == 0) & (np.diff(numbers[order]) == 0))[:1]:
        raise InputError(f"{place(order[pair + 1])} duplicates the run in {place(order[pair])}. Remove one of them.")
    stop = pd.Series(durations[order]).groupby(codes[order]).cumsum().to_numpy()
    start = np.where(np.diff(codes[order], prepend=-1) == 0, np.roll(stop, 1), 0.0)
    return RunArrays(unit[order], start, stop, failed[order], dated=False)
