"""Life data, validated once."""

from collections.abc import Callable, Sequence
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from reliab_lab import _checks
from reliab_lab._checks import Array
from reliab_lab.errors import InputError

FAILED, SUSPENDED, INTERVAL = 0, 1, 2
STATUS_LETTERS = np.array(["F", "S", "I"])
_KINDS = ("failures", "suspensions", "intervals")
# For each way of rounding, how many steps before the recorded time its interval starts.
ROUNDINGS = {"up": 1.0, "nearest": 0.5, "down": 0.0}


class LifeData:
    """Times to failure, and times survived by units that have not failed. Immutable.

    Parameters
    ----------
    failures, suspensions
        Ages at failure, and ages at which a unit was last seen working.
    intervals
        Pairs (last seen working, found failed); 0 as the first means found failed at the first look.
    counts, entry, modes, groups
        One value for each record, in the order failures, suspensions, intervals: how many units it stands for, the
        age at which its observation began, its cause of failure, and its design or batch. ``modes`` may also be
        given for the failures alone.

    >>> LifeData(failures=[30, 49], suspensions=[100], counts=[1, 1, 8])
    LifeData(10 units: 2 failed, 8 suspended)
    """

    _time: Array
    _status: Array
    _count: Array
    _end: Array | None
    _entry: Array | None
    _mode: Array | None
    _group: Array | None
    _reading: tuple[str, ...] = ()
    _unit: str = ""

    def __init__(
        self,
        failures: ArrayLike = (),
        suspensions: ArrayLike = (),
        intervals: ArrayLike = (),
        *,
        counts: ArrayLike | None = None,
        entry: ArrayLike | None = None,
        modes: Sequence[str] | None = None,
        groups: Sequence[str] | None = None,
    ) -> None:
        if counts is None:
            _refuse_flags(failures, suspensions)
        pairs = _checks.floats("intervals", intervals)
        if pairs.size and (pairs.ndim != 2 or pairs.shape[1] != 2):
            raise InputError("intervals must be a list of pairs (last seen working, found failed).")
        pairs = pairs.reshape(-1, 2)
        parts = [_column("failures", failures), _column("suspensions", suspensions), pairs[:, 0]]
        sizes = [part.size for part in parts]
        time, status = np.concatenate(parts), np.repeat(np.arange(3, dtype=np.int8), sizes)
        if modes is not None and len(modes) == sizes[FAILED]:
            modes = [*modes, *[""] * (time.size - len(modes))]

        def place(index: int) -> str:
            return f"{_KINDS[status[index]]}, row {index - sum(sizes[: status[index]]) + 1}"

        self._fill(
            time,
            status,
            place,
            end=np.append(np.full(time.size - len(pairs), np.nan), pairs[:, 1]) if pairs.size else None,
            count=None if counts is None else _column("counts", counts, time.size),
            entry=None if entry is None else _column("entry", entry, time.size),
            mode=_labels("modes", modes, time.size),
            group=_labels("groups", groups, time.size),
        )

    @classmethod
    def _from_columns(cls, time: Array, status: Array, place: Callable[[int], str] = str, **more: Any) -> "LifeData":
        data = cls.__new__(cls)
        data._fill(time, status, place, **more)
        return data

    def _fill(
        self,
        time: Array,
        status: Array,
        place: Callable[[int], str],
        end: Array | None = None,
        count: Array | None = None,
        entry: Array | None = None,
        mode: Array | None = None,
        group: Array | None = None,
        reading: tuple[str, ...] = (),
        unit: str = "",
    ) -> None:
        def refuse(bad: Array, values: Array, problem: str) -> None:
            if bad.any():
                index = int(bad.argmax())
                raise InputError(f"{place(index)}: {problem.format(f'{values[index]:g}')}")

        if not time.size:
            raise InputError("The data are empty. Give at least one failure, suspension or interval.")
        if not (time.min() > 0 and time.max() < np.inf):
            refuse(~np.isfinite(time) | (time < 0), time, "the time is {}. Give a finite time of 0 or more.")
            refuse(
                (time == 0) & (status == FAILED),
                time,
                "a failure at time {} has no likelihood. Enter it as an interval from 0 to the first look (status I), "
                "or leave it out if the unit never ran.",
            )
        if end is not None:
            inspected = status == INTERVAL
            refuse(
                inspected & ~((end > time) & (end < np.inf)), end, "the interval ends at {}. End it after it starts."
            )
            end = np.where(inspected, end, np.nan) if inspected.any() else None
        if count is not None:
            bad = ~((count >= 1) & (count < 1e15) & (count == np.floor(count)))
            refuse(bad, count, "the count is {}. Give a whole number of at least 1.")
        if entry is not None:
            bad = ~((entry >= 0) & (entry <= time)) | ((entry == time) & (status == FAILED))
            refuse(bad, entry, "the entry age is {}. It must be 0 or more, and before the unit's time.")
            entry = entry.copy() if entry.any() else None
        if mode is not None:
            mode = np.where(status == SUSPENDED, "", mode)
            # Left blank, such failures would drop out of every mode and the system would look better than it is.
            mode = np.where((mode == "") & (status != SUSPENDED), "unknown", mode) if (mode != "").any() else None
        self._time, self._status, self._end, self._entry = time, status, end, entry
        self._count = np.ones(time.size) if count is None else count.copy()
        self._mode, self._group, self._reading, self._unit = mode, group, reading, unit

    @cached_property
    def n(self) -> int:
        """The number of units."""
        return int(self._count.sum())

    @cached_property
    def n_failures(self) -> int:
        """The number of units that failed, at a known time or within an interval."""
        return int(self._count[self._status != SUSPENDED].sum())

    @property
    def n_suspensions(self) -> int:
        return self.n - self.n_failures

    @property
    def modes(self) -> tuple[str, ...]:
        """The causes of failure that the data name."""
        return () if self._mode is None else tuple(sorted(set(self._mode) - {""}))

    @property
    def groups(self) -> tuple[str, ...]:
        return () if self._group is None else tuple(sorted(set(self._group)))

    @property
    def reading(self) -> tuple[str, ...]:
        """How the file was read, a sentence for each decision."""
        return self._reading

    @property
    def time_unit(self) -> str:
        """The unit of time named in the file's header, if any."""
        return self._unit

    def for_mode(self, mode: str) -> "LifeData":
        """The data as one mode sees them: a failure from any other cause is a suspension."""
        own = self._mode == _checks.choice("mode", mode, self.modes)
        if np.any((self._status == INTERVAL) & ~own):
            raise InputError(
                "Modes cannot be separated when a failure of another mode is known only to an interval: its "
                "suspension time is unknown. Fit 'weibull_competing' to all the data instead."
            )
        return self._select(slice(None), np.where(own, self._status, SUSPENDED))

    def for_group(self, group: str) -> "LifeData":
        """The records of one design or batch."""
        return self._select(self._group == _checks.choice("group", group, self.groups), self._status)

    def as_intervals(self, step: float, rounding: str = "up") -> "LifeData":
        """The same data, with each exact failure replaced by the interval that its rounded time stands for.

        Parameters
        ----------
        step
            What the failure times were rounded to, in their own unit: 1 for whole months, 100 for round hundreds.
        rounding
            What a recorded time t means. "up": the unit failed between t − step and t, as when it is found at the next
            check. "nearest": within half a step of t. "down": between t and t + step, as with completed months.

        Returns
        -------
        LifeData
            No interval starts before 0 or before the unit's entry age. Everything else is kept as it is.

        Examples
        --------
        >>> LifeData(failures=[100, 300], suspensions=[450]).as_intervals(100).to_frame()
            time status  count  time_end
        0    0.0      I      1     100.0
        1  200.0      I      1     300.0
        2  450.0      S      1       NaN
        """
        step = _checks.positive("step", step)
        before = ROUNDINGS[_checks.choice("rounding", rounding, ROUNDINGS)]
        exact = self._status == FAILED
        earliest = 0.0 if self._entry is None else self._entry
        start = self._time - before * step
        end = self._time + (1 - before) * step
        if np.any(exact & (end <= start)):
            raise InputError(f"step {step:g} is too small for times like these. Give it in the same unit.")
        # 3 × 0.1 − 0.3 is not quite 0, and on a log scale that dust would be a real age.
        dust = 1e-9 * np.minimum(step, self._time - earliest)
        start = np.where(start < earliest + dust, earliest, start)
        return self._from_columns(
            np.where(exact, start, self._time),
            np.where(exact, INTERVAL, self._status),
            end=np.where(exact, end, np.nan if self._end is None else self._end),
            count=self._count,
            entry=self._entry,
            mode=self._mode,
            group=self._group,
            reading=self._reading,
            unit=self._unit,
        )

    def _select(self, rows: Any, status: Array) -> "LifeData":
        names = ("end", "count", "entry", "mode", "group")
        more = {name: column[rows] for name in names if (column := getattr(self, f"_{name}")) is not None}
        return self._from_columns(self._time[rows], status[rows], reading=self._reading, unit=self._unit, **more)

    @classmethod
    def _joined(cls, parts: Sequence["LifeData"]) -> "LifeData":
        def column(name: str, blank: float = 0.0) -> Array:
            found = [(getattr(part, name), part._time.size) for part in parts]
            return np.concatenate([np.full(size, blank) if values is None else values for values, size in found])

        more = {"end": column("_end", np.nan), "count": column("_count"), "entry": column("_entry")}
        return cls._from_columns(column("_time"), column("_status"), str, **more)

    def _of(self, status: int) -> tuple[Array, Array]:
        """The times and counts of one kind of record."""
        rows = self._status == status
        return self._time[rows], self._count[rows]

    @property
    def _is_right_censored(self) -> bool:
        """Only exact failures and suspensions, all watched from age 0."""
        return self._end is None and self._entry is None

    @cached_property
    def _latest(self) -> float:
        return float(self._time.max() if self._end is None else max(self._time.max(), np.nanmax(self._end)))

    def to_frame(self) -> pd.DataFrame:
        """A row for each record, in the columns that ``read_life_data`` reads."""
        columns = {"time": self._time, "status": STATUS_LETTERS[self._status], "count": self._count.astype(np.int64)}
        optional = {"time_end": self._end, "entry": self._entry, "mode": self._mode, "group": self._group}
        return pd.DataFrame(columns | {name: values for name, values in optional.items() if values is not None})

    def __repr__(self) -> str:
        return f"LifeData({self.n} units: {self.n_failures} failed, {self.n_suspensions} suspended)"


def _refuse_flags(failures: ArrayLike, suspensions: ArrayLike) -> None:
    """Other libraries take (times, flags). Here the flags would pass for suspensions at the ages 0 and 1."""
    try:
        times, flags = np.asarray(failures, dtype=float), np.asarray(suspensions)
    except (TypeError, ValueError):
        return  # refused later, by name
    if flags.shape != times.shape or flags.size < 2 or not np.isin(flags[:1], (0, 1)).all():
        return
    could_be_ages = flags.dtype != bool and np.all(flags == 1) and times.max() <= 1  # a test that ended at 1
    if np.isin(flags, (0, 1)).all() and not could_be_ages:
        raise InputError(
            "The second argument of LifeData is the ages of the units still running, but these look like a flag of 0 "
            "or 1 for each time. If 1 marks a failure, call rl.read_life_data(pd.DataFrame({'time': times, 'failed': "
            "flags})); if it marks a suspension, name that column 'censored'. If they really are ages, say so by "
            "giving counts, one for each record."
        )


def _column(name: str, values: ArrayLike, size: int | None = None) -> Array:
    array = np.atleast_1d(_checks.floats(name, values))
    if array.ndim > 1:
        raise InputError(f"{name} must be a flat list of numbers, not a table of shape {array.shape}.")
    _check_size(name, array.size, size)
    return array


def _labels(name: str, values: Sequence[str] | None, size: int) -> Array | None:
    if values is None:
        return None
    _check_size(name, len(values), size)
    return np.array(["" if pd.isna(value) else str(value) for value in values], dtype=object)


def _check_size(name: str, given: int, size: int | None) -> None:
    if size is not None and given != size:
        raise InputError(
            f"{name} has {given} values for {size} records. Give one for each failure, suspension and interval, "
            "in that order."
        )


def checked_data(data: Any) -> LifeData:
    if not isinstance(data, LifeData):
        raise InputError(
            f"data must be LifeData, not {type(data).__name__}. Build it with rl.LifeData(failures=..., "
            "suspensions=...) or rl.read_life_data(...)."
        )
    return data
