"""Life data, validated once."""

from collections.abc import Mapping, Sequence
from functools import cached_property
from os import PathLike
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from reliab_lab import _checks, _plotting
from reliab_lab._checks import Array
from reliab_lab.data.display import life_data_card
from reliab_lab.data.life_arrays import FAILED, INTERVAL, SUSPENDED, LifeArrays, checked_arrays, concatenated
from reliab_lab.errors import InputError
from reliab_lab.text import pointers
from reliab_lab.text.message import Message

if TYPE_CHECKING:
    from matplotlib.axes import Axes

STATUS_LETTERS = np.array(["F", "S", "I"])
_KINDS = ("failures", "suspensions", "intervals")
# For each way of rounding, how many steps before the recorded time its interval starts.
ROUNDINGS = {"up": 1.0, "nearest": 0.5, "down": 0.0}


class LifeData(pointers.Pointing):
    """Times to failure, and times survived by units that have not failed. Immutable.

    Parameters
    ----------
    failures, suspensions
        Ages at failure, and ages at which a unit was last seen working (right-censored).
    intervals
        Pairs (last seen working, found failed), which are interval-censored. 0 as the first means found failed at the
        first look (left-censored).
    counts, entry, modes, groups
        One value for each record, in the order failures, suspensions, intervals: how many units it stands for, the
        age at which its observation began (late entry, or left-truncated), its cause of failure, and its design or
        batch. ``modes`` may also be given for the failures alone.
    stresses
        For an accelerated test: each stress's name, with its value for each record in that order.

    Examples
    --------
    >>> import reliab_lab as rl
    >>> rl.LifeData(failures=[30, 49], suspensions=[100], counts=[1, 1, 8])
    LifeData(10 units: 2 failed, 8 suspended)
    """

    _arrays: LifeArrays
    _reading: tuple[Message, ...] = ()
    _unit: str = ""
    _remedies = pointers.LIFE_DATA

    @pointers.with_pointers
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
        stresses: Mapping[str, ArrayLike] | None = None,
    ) -> None:
        if counts is None:
            _refuse_flags(failures, suspensions)
        pairs = _checks.floats("intervals", intervals)
        if pairs.size and (pairs.ndim != 2 or pairs.shape[1] != 2):
            raise InputError("intervals must be a list of pairs (last seen working, found failed).")
        pairs = pairs.reshape(-1, 2)
        parts = [_column("failures", failures), _column("suspensions", suspensions), pairs[:, 0]]
        sizes = [part.size for part in parts]
        time = np.concatenate(parts)
        status = np.repeat(np.arange(3, dtype=np.int8), sizes)
        if modes is not None and len(modes) == sizes[FAILED]:
            modes = [*modes, *[""] * (time.size - len(modes))]

        def place(index: int) -> str:
            return f"{_KINDS[status[index]]}, row {index - sum(sizes[: status[index]]) + 1}"

        self._arrays = checked_arrays(
            time,
            status,
            place,
            end=np.append(np.full(time.size - len(pairs), np.nan), pairs[:, 1]) if pairs.size else None,
            count=None if counts is None else _column("counts", counts, time.size),
            entry=None if entry is None else _column("entry", entry, time.size),
            mode=_labels("modes", modes, time.size),
            group=_labels("groups", groups, time.size),
            stress=_stresses(stresses, time.size),
        )

    @property
    def arrays(self) -> LifeArrays:
        """The records as read-only NumPy arrays, for code that computes on them. To look at them, use ``to_frame``."""
        return self._arrays

    @cached_property
    def n(self) -> int:
        """The number of units."""
        return int(self._arrays.count.sum())

    @cached_property
    def n_failures(self) -> int:
        """The number of units that failed, at a known time or within an interval."""
        return int(self._arrays.count[self._arrays.status != SUSPENDED].sum())

    @property
    def n_suspensions(self) -> int:
        """The number of units that had not failed when last seen."""
        return self.n - self.n_failures

    @property
    def modes(self) -> tuple[str, ...]:
        """The causes of failure that the data name."""
        return () if self._arrays.mode is None else tuple(sorted(set(self._arrays.mode) - {""}))

    @property
    def groups(self) -> tuple[str, ...]:
        """The designs or batches that the data name."""
        return () if self._arrays.group is None else tuple(sorted(set(self._arrays.group)))

    @property
    def stresses(self) -> tuple[str, ...]:
        """The names of the stresses that the data record. ``to_frame`` has their values."""
        return tuple(self._arrays.stress or ())

    @property
    def reading(self) -> tuple[Message, ...]:
        """How the file was read: a message for each decision, with its ``code``. A doubt also has ``settings``."""
        return self._reading

    @property
    def time_unit(self) -> str:
        """The unit of time named in the file's header, if any."""
        return self._unit

    def for_mode(self, mode: str) -> "LifeData":
        """The data for one of several competing risks: a failure from any other cause is a suspension.

        Parameters
        ----------
        mode
            One of ``modes``.

        Returns
        -------
        LifeData
            A fit to it gives the life that the units would have without the other modes.

        Examples
        --------
        >>> import reliab_lab as rl
        >>> rl.LifeData([30, 49, 82], [100], modes=["seal", "bearing", "seal"]).for_mode("seal")
        LifeData(4 units: 2 failed, 2 suspended)
        """
        own = self._arrays.mode == _checks.choice("mode", mode, self.modes)
        if np.any((self._arrays.status == INTERVAL) & ~own):
            raise InputError(
                "Modes cannot be separated when a failure of another mode is known only to an interval: its "
                "suspension time is unknown. Fit 'weibull_competing' to all the data instead."
            )
        return self._with(self._arrays.changed(status=np.where(own, self._arrays.status, SUSPENDED)))

    def for_group(self, group: str) -> "LifeData":
        """The records of one design or batch.

        Parameters
        ----------
        group
            One of ``groups``.

        Returns
        -------
        LifeData

        Examples
        --------
        >>> import reliab_lab as rl
        >>> rl.LifeData([30, 49, 82], [100], groups=["old", "old", "new", "new"]).for_group("new")
        LifeData(2 units: 1 failed, 1 suspended)
        """
        own = self._arrays.group == _checks.choice("group", group, self.groups)
        return self._with(self._arrays.select(own))

    def as_intervals(self, step: float, rounding: str = "up") -> "LifeData":
        """Interval-censored data: each exact failure is replaced by the interval that its rounded time stands for.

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
        >>> import reliab_lab as rl
        >>> rl.LifeData(failures=[100, 300], suspensions=[450]).as_intervals(100).to_frame()
            time status  count  time_end
        0    0.0      I      1     100.0
        1  200.0      I      1     300.0
        2  450.0      S      1       NaN
        """
        step = _checks.positive("step", step)
        before = ROUNDINGS[_checks.choice("rounding", rounding, ROUNDINGS)]
        exact = self._arrays.status == FAILED
        earliest = 0.0 if self._arrays.entry is None else self._arrays.entry
        start = self._arrays.time - before * step
        end = self._arrays.time + (1 - before) * step
        if np.any(exact & (end <= start)):
            raise InputError(f"step {step:g} is too small for times like these. Give it in the same unit.")
        # 3 × 0.1 − 0.3 is not quite 0, and on a log scale that dust would be a real age.
        dust = 1e-9 * np.minimum(step, self._arrays.time - earliest)
        start = np.where(start < earliest + dust, earliest, start)
        spread = self._arrays.changed(
            time=np.where(exact, start, self._arrays.time),
            status=np.where(exact, INTERVAL, self._arrays.status),
            end=np.where(exact, end, np.nan if self._arrays.end is None else self._arrays.end),
        )
        return self._with(spread)

    def _with(self, arrays: LifeArrays) -> "LifeData":
        """Other records from the same file."""
        return from_arrays(arrays, self._reading, self._unit)

    @property
    def is_right_censored(self) -> bool:
        """Whether there are only exact failures and suspensions, all observed from age 0 (no left truncation)."""
        return self._arrays.end is None and self._arrays.entry is None

    @cached_property
    def greatest_age(self) -> float:
        """The greatest age at which any unit was seen, working or failed. Beyond it a fit extrapolates."""
        latest = self._arrays.time.max()
        if self._arrays.end is not None:
            latest = max(latest, np.nanmax(self._arrays.end))
        return float(latest)

    def to_frame(self) -> pd.DataFrame:
        """A row for each record, in the columns that ``read_life_data`` reads."""
        columns = {
            "time": self._arrays.time,
            "status": STATUS_LETTERS[self._arrays.status],
            "count": self._arrays.count.astype(np.int64),
        }
        optional = {
            "time_end": self._arrays.end,
            "entry": self._arrays.entry,
            "mode": self._arrays.mode,
            "group": self._arrays.group,
        }
        frame = pd.DataFrame(columns | {name: values for name, values in optional.items() if values is not None})
        return pd.concat([frame, pd.DataFrame(self._arrays.stress)], axis="columns") if self.stresses else frame

    def plot(self, **options: Any) -> "Axes":
        """The data on probability paper, with no model.

        Parameters
        ----------
        **options
            Passed to ``rl.plots.probability_plot``, such as ``paper``, ``title``, ``unit`` or ``ax``.

        Returns
        -------
        Axes

        Examples
        --------
        >>> import reliab_lab as rl
        >>> rl.LifeData([30, 49, 82]).plot(ax=rl.plots.figure()).get_title()
        'Weibull probability plot'
        """
        return _plotting.backend().probability_plot(self, **options)

    def _repr_html_(self) -> str:
        return life_data_card(self._arrays, self._unit, self._reading)

    def __repr__(self) -> str:
        return f"LifeData({self.n} units: {self.n_failures} failed, {self.n_suspensions} suspended)"


def from_arrays(arrays: LifeArrays, reading: tuple[Message, ...] = (), time_unit: str = "") -> LifeData:
    """Life data whose records keep their order, as a reader or a simulation makes them."""
    data = LifeData.__new__(LifeData)
    data._arrays = arrays
    data._reading = reading
    data._unit = time_unit
    return data


def pooled_data(parts: Sequence[LifeData]) -> LifeData:
    """The records of several data sets as one, without their labels."""
    whole = concatenated([part.arrays for part in parts])
    return from_arrays(checked_arrays(whole.time, whole.status, end=whole.end, count=whole.count, entry=whole.entry))


def _refuse_flags(failures: ArrayLike, suspensions: ArrayLike) -> None:
    """Other libraries take (times, flags). Here the flags would pass for suspensions at the ages 0 and 1."""
    try:
        times = np.asarray(failures, dtype=float)
        flags = np.asarray(suspensions)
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


def _stresses(given: Any, size: int) -> dict[str, Array] | None:
    if given is None:
        return None
    if not isinstance(given, Mapping | pd.DataFrame):
        raise InputError('stresses must give the values under each name, as in {"temperature_C": [85, 85, 125]}.')
    return {str(name): _column(f"stresses[{name!r}]", values, size) for name, values in given.items()}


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
        raise InputError(f"data must be LifeData, not {type(data).__name__}. {_how_to_build(data)}")
    return data


def _how_to_build(given: Any) -> str:
    if isinstance(given, pd.DataFrame | str | PathLike):
        return "Read a table or a file with rl.read_life_data(...) first, and pass on what that returns."
    if hasattr(given, "life_data"):
        return "A run log gives it: log.life_data()."
    return (
        "Build it with rl.LifeData(failures=..., suspensions=...). For times with a flag of 1 at each failure, use "
        'rl.read_life_data(pd.DataFrame({"time": times, "failed": flags})).'
    )
