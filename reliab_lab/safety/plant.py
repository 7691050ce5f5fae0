"""A plant protected by a safety system that has periodic proof tests."""

from dataclasses import dataclass
from functools import cache, cached_property
from numbers import Real
from typing import Any

import numpy as np

from reliab_lab import _checks
from reliab_lab.distributions.from_scipy import as_distribution
from reliab_lab.errors import InputError
from reliab_lab.fuzzy import FuzzyNumber, extend
from reliab_lab.fuzzy.vertex import extend_monotone
from reliab_lab.safety.costs import Costs
from reliab_lab.safety.cycle import TIMES, cycle_of, long_run
from reliab_lab.safety.first_accident import RunningTime, running_time
from reliab_lab.safety.speed import faster
from reliab_lab.safety.stops import stops

LIVES = ("failure", "hidden_failure", "false_trip")
_RUNNING = ("failure", "false_trip", "hidden_failure", "hidden_repair")  # they set the running time to an accident
_FIRST_ACCIDENT_ERROR = 1e-3  # relative, for a plant that ages


def _checked_time(name: str, time: Any) -> Any:
    """A distribution, or for a repair also a fixed number."""
    if name not in LIVES and isinstance(time, Real):
        return _checks.non_negative(name, time)
    time = as_distribution(time, name)
    can_be_negative = name in LIVES and time.cdf(0) > 1e-9
    if can_be_negative or not 0 < time.mean() < np.inf:
        raise InputError(f"{name} must be a positive time with a finite mean. Use a Weibull or lognormal.")
    return time


def _check_factors(factors: dict[str, Any]) -> None:
    for name, factor in factors.items():
        _checks.choice("time", name, TIMES)
        least = factor.cut(0)[0] if isinstance(factor, FuzzyNumber) else factor
        _checks.positive(f"The factor of {name}", least)


@dataclass(frozen=True, kw_only=True)
class Plant:
    """A plant with a safety system that is tested at intervals, can fail unseen, and can trip without cause.

    A plant failure while the safety system is failed, under test or under repair is an accident. The safety system
    ages, is tested and costs money only while the plant runs. All times are in one unit, which is that of the costs.

    Every stop renews the plant's time to failure and the time to a false trip. No stop renews the safety system, so
    accidents come in clusters, and `time_between_accidents` can be far shorter than `time_to_first_accident`.

    Parameters
    ----------
    failure : distribution
        The plant's running time to a failure.
    repair : distribution or float
        Its repair after a failure that the safety system caught.
    hidden_failure : distribution
        The safety system's time to a failure, which stays unseen until the next test.
    hidden_repair : distribution or float
        The safety system's repair after that test.
    false_trip : distribution
        The running time until the safety system stops the plant without cause.
    trip_repair : distribution or float
        The time to restore the plant after a false trip.
    accident_repair : distribution or float
        The plant's repair after an accident.
    test_interval : float
        The time from the end of one test to the start of the next.
    test_duration : float
        How long a test takes. It may be 0.
    costs : Costs
        What is earned and spent per unit of time.

    Examples
    --------
    >>> import reliab_lab as rl
    >>> costs = rl.safety.Costs(
    ...     income=10_000, repair=1000, trip_repair=1500, accident_repair=10_000,
    ...     running=2000, testing=2200, hidden_repair=2500,
    ... )
    >>> plant = rl.safety.Plant(
    ...     failure=rl.Weibull(2, 7000), repair=8, accident_repair=70,
    ...     hidden_failure=rl.Exponential(5000), hidden_repair=8,
    ...     false_trip=rl.Exponential(700), trip_repair=6,
    ...     test_interval=500, test_duration=0.1, costs=costs,
    ... )
    >>> round(plant.profit_rate())
    7915
    """

    failure: Any
    repair: Any
    hidden_failure: Any
    hidden_repair: Any
    false_trip: Any
    trip_repair: Any
    accident_repair: Any
    test_interval: float
    test_duration: float
    costs: Costs

    def __post_init__(self) -> None:
        for name in TIMES:
            object.__setattr__(self, name, _checked_time(name, getattr(self, name)))
        _checks.positive("test_interval", self.test_interval)
        _checks.non_negative("test_duration", self.test_duration)
        if not isinstance(self.costs, Costs):
            raise InputError(f"costs must be rl.safety.Costs(...), not {type(self.costs).__name__}.")

    @cached_property
    def _first_run(self) -> RunningTime:
        return self._running_time()

    def _running_time(self, *speeds: float) -> RunningTime:
        """That until the first accident. ``speeds``, if given, multiply the rates of ``_RUNNING``."""
        times = [getattr(self, name) for name in _RUNNING]
        if speeds:
            times = [faster(time, speed) for time, speed in zip(times, speeds, strict=True)]
        failure, false_trip, hidden_failure, hidden_repair = times
        plant = stops(failure, false_trip, self.test_interval + self.test_duration)
        return running_time(plant, hidden_failure, hidden_repair, self.test_interval, self.test_duration)

    def _repairs_before_first_accident(self, running: float, **speeds: float) -> tuple[float, float]:
        """The mean time under repair after failures and after false trips. Wald's identity counts the cycles."""
        cycle = cycle_of(self, **speeds)
        cycles = running / cycle.running
        failures = cycles * cycle.fails_first - 1  # the last one is the accident
        trips = cycles * (1 - cycle.fails_first)
        return float(failures * cycle.mean["repair"]), float(trips * cycle.mean["trip_repair"])

    def _fuzzy(self, figure: str, version: str, levels: int | None, factors: dict[str, Any]) -> FuzzyNumber:
        _check_factors(factors)

        def at_speeds(**speeds: Any) -> Any:
            return getattr(long_run(self, version, **speeds), figure)

        return extend(at_speeds, levels=levels, **factors)

    def unprotected_share(self) -> float:
        """The long-run share of the running time in which a failure would be an accident, q.

        Returns
        -------
        float

        Examples
        --------
        >>> from reliab_lab.studies import safety
        >>> plant = safety.plant(safety.READINGS["reconstruction"])
        >>> round(plant.unprotected_share(), 3)
        0.302
        """
        return float(cycle_of(self).unprotected)

    def upkeep(self) -> float:
        """What the safety system costs per unit of running time, with its tests and repairs.

        Returns
        -------
        float

        Examples
        --------
        >>> from reliab_lab.studies import safety
        >>> plant = safety.plant(safety.READINGS["reconstruction"])
        >>> round(plant.upkeep())
        2004
        """
        return float(cycle_of(self).upkeep)

    def time_to_first_accident(self) -> float:
        """The mean calendar time until the first accident, when the plant and its safety system start new.

        The times may have any distributions. It is computed, not simulated: to four digits or more if the plant's
        life is exponential, and to about three if it ages.

        Returns
        -------
        float

        Raises
        ------
        FitError
            If the plant ages and its failures or false trips come at nearly fixed times, or if accidents are so rare
            that rounding hides them.

        Examples
        --------
        >>> from reliab_lab.studies import safety
        >>> plant = safety.plant(safety.READINGS["reconstruction"])
        >>> round(plant.time_to_first_accident())
        22767
        """
        repairs, trips = self._repairs_before_first_accident(self._first_run.total)
        return self._first_run.total + repairs + trips

    def profit_to_first_accident(self) -> float:
        """The mean profit over `time_to_first_accident`, before the cost of that accident.

        Returns
        -------
        float

        Examples
        --------
        >>> from reliab_lab.studies import safety
        >>> plant = safety.plant(safety.READINGS["reconstruction"])
        >>> round(plant.profit_to_first_accident() / 1e6, 1)
        179.8
        """
        run = self._first_run
        costs = self.costs
        repairs, trips = self._repairs_before_first_accident(run.total)
        upkeep = costs.running * run.watching + costs.testing * run.testing + costs.hidden_repair * run.mending
        return costs.income * run.total - upkeep - costs.repair * repairs - costs.trip_repair * trips

    def time_between_accidents(self) -> float:
        """The long-run mean calendar time from the end of one accident's repair to the next accident.

        Returns
        -------
        float

        Examples
        --------
        >>> from reliab_lab.studies import safety
        >>> plant = safety.plant(safety.READINGS["reconstruction"])
        >>> round(plant.time_between_accidents())
        22345
        """
        return self.time_to_accident("exact")

    def profit_between_accidents(self) -> float:
        """The mean profit over `time_between_accidents`, before the cost of the accident.

        Returns
        -------
        float

        Examples
        --------
        >>> from reliab_lab.studies import safety
        >>> plant = safety.plant(safety.READINGS["reconstruction"])
        >>> round(plant.profit_between_accidents() / 1e6, 1)
        176.4
        """
        return self.profit_to_accident("exact")

    def time_to_accident(self, version: str = "exact") -> float:
        """The mean calendar time to an accident, in the long run. For a new plant use `time_to_first_accident`.

        Parameters
        ----------
        version : {"exact", "paper"}
            "exact" is `time_between_accidents`, and "paper" is the paper's Mω.

        Returns
        -------
        float

        Examples
        --------
        >>> from reliab_lab.studies import safety
        >>> plant = safety.plant(safety.READINGS["reconstruction"])
        >>> round(plant.time_to_accident("paper"))
        28406
        """
        return float(long_run(self, version).time_to_accident)

    def profit_to_accident(self, version: str = "exact") -> float:
        """The mean profit over `time_to_accident`. For a new plant use `profit_to_first_accident`.

        Parameters
        ----------
        version : {"exact", "paper"}
            "exact" is `profit_between_accidents`, and "paper" is the paper's Mρ.

        Returns
        -------
        float
            The cost of the accident is not taken off.

        Examples
        --------
        >>> from reliab_lab.studies import safety
        >>> plant = safety.plant(safety.READINGS["reconstruction"])
        >>> round(plant.profit_to_accident("paper") / 1e6, 1)
        224.9
        """
        return float(long_run(self, version).profit_to_accident)

    def accident_rate(self, version: str = "exact") -> float:
        """Accidents per unit of calendar time, in the long run.

        Parameters
        ----------
        version : {"exact", "paper"}
            "exact" is the long-run value. "paper" is the published formula, which gives the accident's cycle the
            plant's whole mean life.

        Returns
        -------
        float

        Examples
        --------
        >>> from reliab_lab.studies import safety
        >>> plant = safety.plant(safety.READINGS["reconstruction"])
        >>> round(8760 * plant.accident_rate(), 2)  # a year
        0.39
        """
        return float(long_run(self, version).accident_rate)

    def profit_rate(self, version: str = "exact") -> float:
        """The profit per unit of calendar time, in the long run, with all stops and accidents paid for.

        Parameters
        ----------
        version : {"exact", "paper"}
            "exact" is the long-run value. "paper" is the published formula, which gives the accident's cycle the
            plant's whole mean life.

        Returns
        -------
        float

        Examples
        --------
        >>> from reliab_lab.studies import safety
        >>> plant = safety.plant(safety.READINGS["reconstruction"])
        >>> round(plant.profit_rate()), round(plant.profit_rate("paper"))
        (7843, 7876)
        """
        return float(long_run(self, version).profit_rate)

    def fuzzy_profit_rate(self, version: str = "exact", *, levels: int | None = None, **factors: Any) -> FuzzyNumber:
        """`profit_rate` when the rates are vague.

        Parameters
        ----------
        version : {"exact", "paper"}
            "exact" is the long-run value. "paper" is the published formula, which gives the accident's cycle the
            plant's whole mean life.
        levels : int, optional
            The fineness of the grid, as in `reliab_lab.fuzzy.extend`.
        **factors : FuzzyNumber or float
            What multiplies the rate of each named time, such as ``failure`` or ``hidden_repair``: 2 halves the time.
            At least one must be fuzzy.

        Returns
        -------
        FuzzyNumber
            Its ``expected_value()`` is the single figure that stands for it.

        Examples
        --------
        >>> import reliab_lab as rl
        >>> from reliab_lab.studies import safety
        >>> plant = safety.plant(safety.READINGS["reconstruction"])
        >>> profit = plant.fuzzy_profit_rate(failure=rl.fuzzy.triangular(0.5, 1, 2))
        >>> [round(end) for end in profit.cut(0)]
        [7784, 7873]
        """
        return self._fuzzy("profit_rate", version, levels, factors)

    def fuzzy_time_to_accident(
        self, version: str = "exact", *, levels: int | None = None, **factors: Any
    ) -> FuzzyNumber:
        """`time_to_accident` when the rates are vague.

        Parameters
        ----------
        version : {"exact", "paper"}
            "paper" is the paper's Mω. "exact" is the long-run mean between accidents, not a new plant's first.
        levels : int, optional
            The fineness of the grid, as in `reliab_lab.fuzzy.extend`.
        **factors : FuzzyNumber or float
            What multiplies the rate of each named time, such as ``failure`` or ``hidden_repair``: 2 halves the time.
            At least one must be fuzzy.

        Returns
        -------
        FuzzyNumber
            Its ``expected_value()`` is the single figure that stands for it.

        Examples
        --------
        >>> import reliab_lab as rl
        >>> from reliab_lab.studies import safety
        >>> plant = safety.plant(safety.READINGS["reconstruction"])
        >>> hours = plant.fuzzy_time_to_accident("paper", failure=rl.fuzzy.triangular(0.5, 1, 2))
        >>> [round(end) for end in hours.cut(0)], round(hours.expected_value())
        ([13958, 57373], 29563)
        """
        return self._fuzzy("time_to_accident", version, levels, factors)

    def fuzzy_time_to_first_accident(self, **factors: Any) -> FuzzyNumber:
        """`time_to_first_accident` when the rates are vague.

        It is too slow for the grid of `reliab_lab.fuzzy.extend`, so each of 17 cuts is taken from two opposite corners
        (the vertex method). That needs the time to be monotone in each rate, which is checked along three lines.

        Parameters
        ----------
        **factors : FuzzyNumber or float
            What multiplies the rate of each named time, such as ``failure`` or ``hidden_repair``: 2 halves the time.
            At least one must be fuzzy.

        Returns
        -------
        FuzzyNumber
            It has no ``shares``.

        Raises
        ------
        FitError
            If the time both rises and falls with a rate, or if `time_to_first_accident` would raise it.

        Examples
        --------
        >>> import reliab_lab as rl
        >>> from reliab_lab.studies import safety
        >>> plant = safety.plant(safety.READINGS["reconstruction"])
        >>> hours = plant.fuzzy_time_to_first_accident(failure=rl.fuzzy.triangular(0.5, 1, 2))
        >>> [round(end) for end in hours.cut(0)]
        [11606, 45095]
        """
        _check_factors(factors)
        running_at = cache(self._running_time)

        def hours(**vague: float) -> float:
            speeds = factors | vague
            running = running_at(*(speeds.get(name, 1.0) for name in _RUNNING)).total
            return running + sum(self._repairs_before_first_accident(running, **speeds))

        vague = {name: factor for name, factor in factors.items() if isinstance(factor, FuzzyNumber)}
        return extend_monotone(hours, vague, _FIRST_ACCIDENT_ERROR)

    def fuzzy_profit_to_accident(
        self, version: str = "exact", *, levels: int | None = None, **factors: Any
    ) -> FuzzyNumber:
        """`profit_to_accident` when the rates are vague.

        Parameters
        ----------
        version : {"exact", "paper"}
            "paper" is the paper's Mρ. "exact" is the long-run mean between accidents, not until a new plant's first.
        levels : int, optional
            The fineness of the grid, as in `reliab_lab.fuzzy.extend`.
        **factors : FuzzyNumber or float
            What multiplies the rate of each named time, such as ``failure`` or ``hidden_repair``: 2 halves the time.
            At least one must be fuzzy.

        Returns
        -------
        FuzzyNumber
            Its ``expected_value()`` is the single figure that stands for it.

        Examples
        --------
        >>> import reliab_lab as rl
        >>> from reliab_lab.studies import safety
        >>> plant = safety.plant(safety.READINGS["reconstruction"])
        >>> profit = plant.fuzzy_profit_to_accident("paper", failure=rl.fuzzy.triangular(0.5, 1, 2))
        >>> round(profit.expected_value() / 1e6, 1)
        234.1
        """
        return self._fuzzy("profit_to_accident", version, levels, factors)
