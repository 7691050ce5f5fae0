"""The history of a fleet: the runs of each position, validated once."""

from collections.abc import Sequence
from functools import cached_property
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from reliab_lab import _checks, _plotting
from reliab_lab.data.display import run_log_card
from reliab_lab.data.life_arrays import FAILED, INTERVAL, SUSPENDED, checked_arrays
from reliab_lab.data.life_data import LifeData, from_arrays
from reliab_lab.data.reading import dates
from reliab_lab.data.run_arrays import Clock, Cut, RunArrays, dated_runs, timed_runs
from reliab_lab.errors import InputError
from reliab_lab.text import pointers
from reliab_lab.text.message import Message

if TYPE_CHECKING:
    from matplotlib.axes import Axes


class RunLog(pointers.Pointing):
    """Recurrent event data: the runs of like units in a fleet's positions. Immutable.

    Each argument has one value for each run. To read a file, use ``read_run_log``.

    Parameters
    ----------
    unit
        The position in which the run took place, such as a well or a machine.
    start, stop
        Dates. A run that is still going has None as its stop.
    failed
        Whether the run ended in a failure. By default, every run that stopped did.
    durations
        In place of dates: the lengths of each position's runs, in order. Time then counts from each position's first
        start, and a last run that has not failed is still going.

    Examples
    --------
    >>> import reliab_lab as rl
    >>> rl.RunLog(["A", "A"], ["2020-01-01", "2020-03-02"], ["2020-03-01", None]).life_data("2020-12-31")
    LifeData(2 units: 1 failed, 1 suspended)
    """

    _arrays: RunArrays
    _time_unit: str
    _reading: tuple[Message, ...] = ()
    _remedies = pointers.RECORDS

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
        units = given[0].astype(str).astype(object)
        flags = None if failed is None else np.ravel(failed).astype(bool)
        if durations is not None:
            flags = np.ones(units.size, dtype=bool) if flags is None else flags
            self._arrays = timed_runs(units, flags, _row, np.ravel(_checks.floats("durations", durations)))
            self._time_unit = ""
        else:
            first = np.array([dates.argument(f"{_row(index)}: start", value) for index, value in enumerate(given[1])])
            last = np.array([_stop_day(index, value) for index, value in enumerate(given[2])])
            flags = ~np.isnan(last) if flags is None else flags
            self._arrays = dated_runs(units, flags, _row, first, last)
            self._time_unit = "days"

    @property
    def arrays(self) -> RunArrays:
        """The runs as read-only NumPy arrays, for code that computes on them. To look at them, use ``to_frame``."""
        return self._arrays

    @cached_property
    def clock(self) -> Clock:
        """When the log starts and ends, and how a date or a time is placed on it."""
        runs = self._arrays
        end = float(np.fmax(runs.start, runs.stop).max())
        return Clock(runs.dated, self._time_unit, float(runs.start.min()), end)

    @property
    def n_positions(self) -> int:
        """The number of positions, running or not."""
        return len(set(self._arrays.unit))

    @property
    def n_failures(self) -> int:
        """The number of runs that ended in a failure."""
        return int(self._arrays.failed.sum())

    @property
    def time_unit(self) -> str:
        """Days for a log of dates, and otherwise the unit named in the file's header, if any."""
        return self._time_unit

    @property
    def reading(self) -> tuple[Message, ...]:
        """How the file was read: a message for each decision, with its ``code``. A doubt also has ``settings``."""
        return self._reading

    def life_data(self, as_of: Any = None) -> LifeData:
        """What was known on ``as_of``: runs still going are suspensions, and later ones do not exist yet.

        Parameters
        ----------
        as_of
            A date, or for a log of durations a time since the start. By default, the end of the log.

        Returns
        -------
        LifeData
            A record for each run. One that failed on the day it began is a failure within the first day.

        Examples
        --------
        >>> import reliab_lab as rl
        >>> log = rl.RunLog(["A", "A"], failed=[True, False], durations=[120, 300])
        >>> log.life_data(as_of=200).to_frame()
            time status  count
        0  120.0      F      1
        1   80.0      S      1
        """
        return lives_of(self, cut_at(self, self.clock.moment(as_of)))

    def to_frame(self) -> pd.DataFrame:
        """A row for each run, in the columns that ``read_run_log`` reads."""
        runs = self._arrays
        if runs.dated:
            times = {"start": self.clock.shown(runs.start), "stop": self.clock.shown(runs.stop)}
        else:
            times = {"duration": runs.stop - runs.start}
        return pd.DataFrame({"unit": runs.unit, **times, "status": np.where(runs.failed, "F", "S")})

    def plot(self, **options: Any) -> "Axes":
        """Each position's runs, and how each ended.

        Parameters
        ----------
        **options
            Passed to ``rl.plots.timeline``, such as ``as_of`` or ``ax``.

        Returns
        -------
        Axes

        Examples
        --------
        >>> import reliab_lab as rl
        >>> rl.RunLog(["A", "A"], durations=[120, 300]).plot(ax=rl.plots.figure()).get_xlabel()
        'Time in service'
        """
        return _plotting.backend().timeline(self, **options)

    def _repr_html_(self) -> str:
        return run_log_card(cut_at(self, self.clock.moment(None)), self.clock, self._reading)

    def __repr__(self) -> str:
        return f"RunLog({self.n_positions} positions: {self._arrays.unit.size} runs, {self.n_failures} failed)"


def _row(index: int) -> str:
    return f"row {index + 1}"


def _stop_day(index: int, value: Any) -> float:
    if pd.isna(value) or value == "":
        return np.nan
    return dates.argument(f"{_row(index)}: stop", value)


def log_of(arrays: RunArrays, reading: tuple[Message, ...] = (), time_unit: str = "") -> RunLog:
    """A log of runs that are already checked, as a reader or a simulation makes them."""
    log = RunLog.__new__(RunLog)
    log._arrays = arrays
    log._reading = reading
    log._time_unit = "days" if arrays.dated else time_unit
    return log


def cut_at(log: RunLog, moment: float) -> Cut:
    """The log as it stood at a moment of its clock."""
    runs = log.arrays
    begun = runs.start <= moment
    unit = runs.unit[begun]
    start, stop = runs.start[begun], runs.stop[begun]
    latest = np.append(unit[1:] != unit[:-1], True)
    failed = runs.failed[begun] & (stop <= moment)
    running = ~(stop <= moment)
    if not runs.dated:  # the record of a running unit ends at its present age
        on_record = np.append(runs.unit[1:] != runs.unit[:-1], True)[begun]
        running |= on_record & ~failed & ((stop == moment) | (moment == np.inf))
    return Cut(unit, start, np.fmin(stop, moment) - start, failed, running, latest)


def lives_of(log: RunLog, cut: Cut) -> LifeData:
    """A record for each run of a cut."""
    at_once = cut.failed & (cut.age == 0)
    status = np.select([at_once, cut.failed], [INTERVAL, FAILED], SUSPENDED).astype(np.int8)
    first_day = 1.0 if log.clock.dated else cut.age[cut.age > 0].min(initial=1.0)
    arrays = checked_arrays(cut.age, status, end=np.full(status.size, first_day))
    return from_arrays(arrays, log.reading, log.time_unit)


def checked_log(log: Any) -> RunLog:
    if not isinstance(log, RunLog):
        raise InputError(f"log must be a RunLog, not {type(log).__name__}. Read one with rl.read_run_log(...).")
    return log
