"""The records of life data as arrays, and the checks that every record passes."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from reliab_lab._checks import Array
from reliab_lab.errors import InputError

FAILED = 0
SUSPENDED = 1  # right-censored
INTERVAL = 2  # interval-censored, or left-censored if it starts at 0


@dataclass(frozen=True, eq=False)
class LifeArrays:
    """One value for each record. A column that no record needs is None. Made by ``checked_arrays``."""

    time: Array  # the age at failure or suspension, or at which an interval starts
    status: Array  # FAILED, SUSPENDED or INTERVAL
    count: Array
    end: Array | None  # of an interval; NaN for other records
    entry: Array | None  # the age of left truncation
    mode: Array | None
    group: Array | None
    stress: Mapping[str, Array] | None = None  # by name

    def of(self, status: int) -> tuple[Array, Array]:
        """The times and counts of one kind of record."""
        rows = self.status == status
        return self.time[rows], self.count[rows]

    def select(self, rows: Any) -> "LifeArrays":
        """The records that a mask or an index picks."""
        columns = {name: column[rows] for name, column in vars(self).items() if isinstance(column, np.ndarray)}
        return checked_arrays(stress={name: column[rows] for name, column in (self.stress or {}).items()}, **columns)

    def changed(self, **columns: Any) -> "LifeArrays":
        """The same records with some columns replaced."""
        return checked_arrays(**vars(self) | columns)


def concatenated(parts: Sequence[LifeArrays]) -> LifeArrays:
    """The records of several parts as one, without their labels. They are not checked."""

    def column(name: str, blank: float = 0.0) -> Array:
        pieces = []
        for part in parts:
            values = getattr(part, name)
            pieces.append(np.full(part.time.size, blank) if values is None else values)
        return np.concatenate(pieces)

    end = column("end", np.nan)
    return LifeArrays(column("time"), column("status"), column("count"), end, column("entry"), None, None)


def _read_only(column: Array) -> Array:
    view = column.view()
    view.flags.writeable = False
    return view


def checked_arrays(
    time: Array,
    status: Array,
    place: Callable[[int], str] = str,
    *,
    end: Array | None = None,
    count: Array | None = None,
    entry: Array | None = None,
    mode: Array | None = None,
    group: Array | None = None,
    stress: Mapping[str, Array] | None = None,
) -> LifeArrays:
    """Refuses the first impossible record. ``place`` says where the record with some index came from."""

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
        refuse(inspected & ~((end > time) & (end < np.inf)), end, "the interval ends at {}. End it after it starts.")
        end = _read_only(np.where(inspected, end, np.nan)) if inspected.any() else None
    if count is not None:
        bad = ~((count >= 1) & (count < 1e15) & (count == np.floor(count)))
        refuse(bad, count, "the count is {}. Give a whole number of at least 1.")
    if entry is not None:
        bad = ~((entry >= 0) & (entry <= time)) | ((entry == time) & (status == FAILED))
        refuse(bad, entry, "the entry age is {}. It must be 0 or more, and before the unit's time.")
        entry = _read_only(entry.copy()) if entry.any() else None
    if mode is not None:
        mode = _named_modes(mode, status)
    if group is not None:
        group = _read_only(group)
    for column in (stress or {}).values():
        refuse(~np.isfinite(column), column, "a stress is {}. Give a finite number.")
    stress = {name: _read_only(column.copy()) for name, column in stress.items()} if stress else None
    count = np.ones(time.size) if count is None else count.copy()
    return LifeArrays(_read_only(time), _read_only(status), _read_only(count), end, entry, mode, group, stress)


def _named_modes(mode: Array, status: Array) -> Array | None:
    mode = np.where(status == SUSPENDED, "", mode)
    if (mode == "").all():
        return None
    # Left blank, such failures would drop out of every mode and the system would look better than it is.
    return _read_only(np.where((mode == "") & (status != SUSPENDED), "unknown", mode))
