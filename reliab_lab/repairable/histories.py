"""Recurrent-event data: the ages at which each machine was repaired, and the age to which it was watched."""

import warnings
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd

from reliab_lab import _checks
from reliab_lab._checks import Array
from reliab_lab.data.run_log import RunLog, checked_log
from reliab_lab.errors import InputError, ReadingWarning
from reliab_lab.text.message import Message, Remedy, doubt, note
from reliab_lab.text.numbers import counted, number

AT_FAILURE = "failure"
_DIGITS = 13
_DATED = note(
    "age_is_running",
    "A machine's age is its days of running since its first run in the log, so idle days do not count. If a machine "
    "was not new then, the trend test still holds, but ages are too low by its earlier service.",
)


@dataclass(frozen=True, eq=False)
class Histories:
    """Repairs are listed machine by machine, in the order of age."""

    age: Array  # of each repair
    machine: Array  # of each repair, as an index into the next two
    end: Array
    ends_at_failure: Array  # whether the machine's last repair is what ended its record
    time_unit: str = ""
    notes: tuple[Message, ...] = ()
    doubts: tuple[Message, ...] = ()

    @property
    def n_machines(self) -> int:
        return self.end.size

    @property
    def n_repairs(self) -> int:
        return self.age.size

    @cached_property
    def is_last(self) -> Array:
        """Whether each repair is its machine's latest."""
        return np.diff(self.machine, append=-1) != 0

    @cached_property
    def free(self) -> Array:
        """Which repairs could have come anywhere in their record: all but one that ended it."""
        return ~(self.is_last & self.ends_at_failure[self.machine])

    @cached_property
    def gaps(self) -> Array:
        """The running before each repair, since the one before it."""
        return np.where(np.roll(self.is_last, 1), self.age, np.diff(self.age, prepend=0))

    def by_machine(self, values: Array | None = None) -> Array:
        """Each machine's sum of a value of its repairs, or else their number."""
        return np.bincount(self.machine, values, self.n_machines)

    def after(self, since: float) -> "Histories":
        """What happened beyond an age, with ages counted from it."""
        reached = self.end > since
        later = self.age > since
        return replace(
            self,
            age=self.age[later] - since,
            machine=(np.cumsum(reached) - 1)[self.machine[later]],
            end=self.end[reached] - since,
            ends_at_failure=self.ends_at_failure[reached],
        )


def histories_of(log: RunLog, stopped_at: Any = None, setting: str = "stopped_at") -> Histories:
    """Any doubt is left in the result. ``setting`` is the name by which the user knows ``stopped_at``."""
    runs = checked_log(log).arrays
    is_last = np.append(runs.unit[1:] != runs.unit[:-1], True)
    machine = np.cumsum(is_last) - is_last
    lengths = np.fmin(runs.stop, log.clock.end) - runs.start if runs.dated else runs.stop - runs.start
    notes = []
    if runs.dated:
        ages = pd.Series(lengths).groupby(machine).cumsum().to_numpy()
        ages = np.where((ages == 0) & np.isin(machine, machine[runs.failed]), 0.5, ages)  # within the first day
        ages = pd.Series(ages).groupby(machine).cummax().to_numpy()
        notes.append(_DATED)
    else:
        ages = runs.stop
    if pauses := int(np.sum(~runs.failed & ~is_last)):
        told = "Not counted as repairs: {stops} without a failure, after which age runs on."
        notes.append(note("pauses", told, stops=counted(pauses, "stop")))

    ages = _without_rounding_error(ages)
    end = ages[is_last]
    if not end.any():
        raise InputError("Every time in the log is 0. Give each machine's age at each repair.")
    unclosed = runs.failed[is_last]
    found = Histories(ages[runs.failed], machine[runs.failed], end, unclosed, log.time_unit, tuple(notes))
    found = _with_ends(found, unclosed, stopped_at, setting)
    if runs.dated and np.mean(unclosed) < 0.5:  # among machines that run, these are plainly down
        found = replace(found, doubts=())
    return _without_unwatched(found, runs.unit[is_last])


def checked_histories(log: RunLog, stopped_at: Any) -> Histories:
    """For a public function: each doubt is raised as a warning."""
    found = histories_of(log, stopped_at)
    for warning in found.doubts:
        warnings.warn(warning, ReadingWarning, stacklevel=3)
    return found


def _without_rounding_error(ages: Array) -> Array:
    """Ages are sums of runs, and 0.1 + 0.2 on one machine must tie with 0.3 on another."""
    scale = 10.0 ** (_DIGITS - np.ceil(np.log10(np.maximum(ages, 1e-200))))
    return np.rint(ages * scale) / scale


def _without_unwatched(found: Histories, names: Array) -> Histories:
    watched = found.end > 0
    if watched.all():
        return found
    for machine in found.machine[~watched[found.machine]][:1]:
        raise InputError(
            f"{names[machine]!r} was repaired at age 0, and its record ends there. Add a row for the age that it has "
            "reached, or remove it."
        )
    machines = counted(int(np.sum(~watched)), "machine")
    left_out = note("unwatched_machines", "Left out: {machines} with no time in service.", machines=machines)
    return replace(
        found,
        machine=(np.cumsum(watched) - 1)[found.machine],
        end=found.end[watched],
        ends_at_failure=found.ends_at_failure[watched],
        notes=(*found.notes, left_out),
    )


def _with_ends(found: Histories, unclosed: Array, stopped_at: Any, setting: str) -> Histories:
    """Settles which records were stopped by a failure. An ``unclosed`` one has no row for the end of observation."""
    on_failure = np.zeros(found.n_machines, dtype=bool)
    on_failure[found.machine[found.age == found.end[found.machine]]] = True
    if stopped_at is not None and not on_failure.any():
        raise InputError(f"{setting} is for records that end on a failure, and none here does. Leave it out.")
    if isinstance(stopped_at, str):
        _checks.choice(f"{setting} (an age, or a word)", stopped_at, [AT_FAILURE])
        return replace(found, ends_at_failure=on_failure)
    if stopped_at is not None:
        return _watched_to(found, unclosed, _checks.positive(setting, stopped_at), setting)

    # Among records that end at a time, one that is closed on the day of a repair is a coincidence.
    found = replace(found, ends_at_failure=on_failure if on_failure.all() else unclosed)
    if not unclosed.any():
        return found
    which = "The record" if found.n_machines == 1 else "The record of {unclosed:,} of the {machines:,} machines"
    warning = doubt(
        "ends_on_a_failure",
        which + " ends on a failure, and was taken to have been stopped by it. If running went on, the rate of "
        "repairs is overstated: add a row without a failure at the age reached, or set {name} to that age. If not, "
        "set {stopped}.",
        unclosed=int(unclosed.sum()),
        machines=found.n_machines,
        name=setting,
        stopped=Remedy(**{setting: AT_FAILURE}),
    )
    return replace(found, doubts=(warning,))


def _watched_to(found: Histories, unclosed: Array, age: float, setting: str) -> Histories:
    latest = found.end[unclosed].max(initial=0)
    if age < latest:
        raise InputError(f"{setting} is {number(age, 8)}, but there is a repair at {number(latest, 8)}. Correct it.")
    if not unclosed.any() and age != found.end.max():
        raise InputError(
            f"{setting} is {number(age, 8)}, but the log itself says where each record ends. Correct the log's last "
            f"rows, or leave {setting} out."
        )
    return replace(found, end=np.where(unclosed, age, found.end), ends_at_failure=np.zeros_like(unclosed))
