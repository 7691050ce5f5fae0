"""The history of a fleet: the runs of each position, validated once."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from reliab_lab import _checks
from reliab_lab._checks import Array
from reliab_lab.data.life_data import FAILED, INTERVAL, SUSPENDED, LifeData
from reliab_lab.data.reading import dates
from reliab_lab.errors import InputError

Place = Callable[[int], str]


@dataclass(frozen=True)
class Cut:
    """The runs begun by some moment, as they were known then."""

    unit: Array
    start: Array
    age: Array
    failed: Array
    running: Array
    latest: Array  # whether it is its position's most recent run


class RunLog:
    """Runs of like units in a fleet's positions. Immutable.

    Give ``start`` and ``stop`` dates (no stop while running), or the ``durations`` of each position's runs in order.
    ``failed`` says which runs ended in a failure; by default, all that stopped. With durations, time counts from each
    position's first start, and a last run that has not failed is still going.

    >>> RunLog(["A", "A"], ["2020-01-01", "2020-03-02"], ["2020-03-01", None]).life_data("2020-12-31")
    LifeData(2 units: 1 failed, 1 suspended)
    """

    _unit: Array
    _start: Array
    _stop: Array
    _failed: Array
    _dated: bool
    _time_unit: str
    _reading: tuple[str, ...]

    def __init__(
        self,
        unit: Sequence[Any],
        start: Sequence[Any] | None = None,
        stop: Sequence[Any] | None = None,
        failed: ArrayLike | None = None,
        *,
        durations: ArrayLike | None = None,
    ) -> None:
        if (start is None or stop is None) == (durations is None) or (start is None) != (stop is None):
            raise InputError("Give either start and stop, or durations.")
        given = [
            np.atleast_1d(np.asarray(x, dtype=object)) for x in (unit, start, stop, failed, durations) if x is not None
        ]
        if len({column.shape for column in given}) > 1 or given[0].ndim > 1 or not given[0].size:
            raise InputError("Give one value for each run in every argument, and at least one run.")
        if failed is not None and not all(flag in (0, 1) for flag in np.ravel(failed)):
            raise InputError("failed must hold True or False for each run.")
        units, flags = given[0].astype(str).astype(object), None if failed is None else np.ravel(failed).astype(bool)

        def place(index: int) -> str:
            return f"row {index + 1}"

        if durations is not None:
            flags = np.ones(units.size, dtype=bool) if flags is None else flags
            made = self._from_durations(units, flags, place, np.ravel(_checks.floats("durations", durations)))
        else:
            first = np.array([dates.argument(f"{place(i)}: start", value) for i, value in enumerate(given[1])])
            last = np.array(
                [
                    np.nan if pd.isna(v) or v == "" else dates.argument(f"{place(i)}: stop", v)
                    for i, v in enumerate(given[2])
                ]
            )
            made = self._from_columns(units, ~np.isnan(last) if flags is None else flags, place, first, last)
        vars(self).update(vars(made))

    @classmethod
    def _from_columns(
        cls, unit: Array, failed: Array, place: Place, start: Array, stop: Array, reading: tuple[str, ...] = ()
    ) -> "RunLog":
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
        return cls._made(unit[order], start[order], stop[order], failed[order], True, "days", reading)

    @classmethod
    def _from_durations(
        cls,
        unit: Array,
        failed: Array,
        place: Place,
        durations: Array,
        numbers: Array | None = None,
        time_unit: str = "",
        reading: tuple[str, ...] = (),
    ) -> "RunLog":
        for index in np.flatnonzero(~(np.isfinite(durations) & (durations >= 0)))[:1]:
            raise InputError(f"{place(index)}: the duration is {durations[index]:g}. Give a finite one of 0 or more.")
        numbers, codes = np.arange(unit.size) if numbers is None else numbers, pd.factorize(unit)[0]
        order = np.lexsort((numbers, codes))
        for pair in np.flatnonzero((np.diff(codes[order]) == 0) & (np.diff(numbers[order]) == 0))[:1]:
            raise InputError(
                f"{place(order[pair + 1])} duplicates the run in {place(order[pair])}. Remove one of them."
            )
        stop = pd.Series(durations[order]).groupby(codes[order]).cumsum().to_numpy()
        start = np.where(np.diff(codes[order], prepend=-1) == 0, np.roll(stop, 1), 0.0)
        return cls._made(unit[order], start, stop, failed[order], False, time_unit, reading)

    @classmethod
    def _made(cls, *fields: Any) -> "RunLog":
        log = cls.__new__(cls)
        log._unit, log._start, log._stop, log._failed, log._dated, log._time_unit, log._reading = fields
        return log

    @property
    def n_positions(self) -> int:
        return len(set(self._unit))

    @property
    def n_failures(self) -> int:
        return int(self._failed.sum())

    @property
    def time_unit(self) -> str:
        return self._time_unit

    @property
    def reading(self) -> tuple[str, ...]:
        """How the file was read, a sentence for each decision."""
        return self._reading

    @property
    def _end(self) -> float:
        return float(np.fmax(self._start, self._stop).max())

    def _moment(self, as_of: Any) -> float:
        """``as_of`` on the log's clock. None is the end of the log; with durations, that of each position's record."""
        if as_of is None:
            return self._end if self._dated else np.inf
        if not self._dated and not isinstance(_checks.from_text(as_of), int | float | np.number):
            raise InputError(f"This log has durations, so as_of is a time since the start, or None; not {as_of!r}.")
        moment = dates.argument("as_of", as_of) if self._dated else _checks.positive("as_of", _checks.from_text(as_of))
        if moment < self._start.min():
            raise InputError(f"as_of is before the first run, which began on {self._label(self._start.min())}.")
        return moment

    def _label(self, moment: float) -> str:
        if self._dated:
            return dates.text(moment)
        return f"{moment:g} {self._time_unit}".strip() if moment < np.inf else "the end of each record"

    def _shown(self, moments: Any) -> Any:
        return dates.timestamps(moments) if self._dated else moments

    def _cut(self, moment: float) -> Cut:
        begun = self._start <= moment
        unit, start, stop = self._unit[begun], self._start[begun], self._stop[begun]
        latest, failed = np.append(unit[1:] != unit[:-1], True), self._failed[begun] & (stop <= moment)
        running = ~(stop <= moment)
        if not self._dated:  # the record of a running unit ends at its present age
            on_record = np.append(self._unit[1:] != self._unit[:-1], True)[begun]
            running |= on_record & ~failed & ((stop == moment) | (moment == np.inf))
        return Cut(unit, start, np.fmin(stop, moment) - start, failed, running, latest)

    def life_data(self, as_of: Any = None) -> LifeData:
        """What was known on ``as_of``: runs still going are suspensions, and later ones do not exist yet.

        A run that failed on the day it began is a failure within the first day.
        """
        return self._life_data(self._cut(self._moment(as_of)))

    def _life_data(self, cut: Cut) -> LifeData:
        at_once = cut.failed & (cut.age == 0)
        status = np.select([at_once, cut.failed], [INTERVAL, FAILED], SUSPENDED).astype(np.int8)
        first_day = np.full(status.size, 1.0 if self._dated else cut.age[cut.age > 0].min(initial=1.0))
        return LifeData._from_columns(cut.age, status, end=first_day, reading=self._reading, unit=self._time_unit)

    def to_frame(self) -> pd.DataFrame:
        """A row for each run, in the columns that ``read_run_log`` reads."""
        dated = {"start": self._shown(self._start), "stop": self._shown(self._stop)}
        times = dated if self._dated else {"duration": self._stop - self._start}
        return pd.DataFrame({"unit": self._unit, **times, "status": np.where(self._failed, "F", "S")})

    def __repr__(self) -> str:
        return f"RunLog({self.n_positions} positions: {self._unit.size} runs, {self.n_failures} failed)"


def checked_log(log: Any) -> RunLog:
    if not isinstance(log, RunLog):
        raise InputError(f"log must be a RunLog, not {type(log).__name__}. Read one with rl.read_run_log(...).")
    return log
