"""The model of the plant."""

from dataclasses import dataclass, fields
from functools import cached_property
from numbers import Real
from typing import Any

import numpy as np

from reliab_lab import _checks
from reliab_lab._checks import Array
from reliab_lab.distributions.from_scipy import as_distribution
from reliab_lab.errors import InputError
from reliab_lab.fuzzy import FuzzyNumber, extend
from reliab_lab.safety.first_accident import RunningTime, running_time
from reliab_lab.safety.integrals import race, undetected
from reliab_lab.safety.stops import stops

VERSIONS = ("paper", "exact")
LIVES = ("failure", "hidden_failure", "false_trip")
TIMES = ("failure", "repair", "hidden_failure", "hidden_repair", "false_trip", "trip_repair", "accident_repair")


@dataclass(frozen=True, kw_only=True)
class Costs:
    """Money per unit of time. ``running``, ``testing`` and ``hidden_repair`` are those of the safety system."""

    income: float
    repair: float
    trip_repair: float
    running: float
    testing: float
    hidden_repair: float
    accident_repair: float

    def __post_init__(self) -> None:
        for item in fields(self):
            object.__setattr__(self, item.name, _checks.non_negative(item.name, getattr(self, item.name)))


@dataclass(frozen=True, kw_only=True)
class _Cycle:
    """The means of one cycle of the plant, from a start to the next. Each may be an array."""

    mean: dict[str, Array]  # of each of the seven times
    running: Array  # M min(χ, φ)
    fails_first: Array  # P(χ < φ)
    unprotected: Array  # q
    upkeep: Array
    costs: Costs

    @property
    def accident(self) -> Array:
        """The chance that the cycle ends in an accident, r."""
        return self.fails_first * self.unprotected

    def with_repairs(self, chance: Array) -> tuple[Array, Array]:
        """The length and the profit, if an ordinary repair follows with this chance. An accident's is left out."""
        repairs = chance * self.mean["repair"]
        trips = (1 - self.fails_first) * self.mean["trip_repair"]
        earned = (self.costs.income - self.upkeep) * self.running
        return self.running + repairs + trips, earned - self.costs.repair * repairs - self.costs.trip_repair * trips

    def exact(self) -> tuple[Array, Array]:
        """The length and the profit: a failure is followed by an ordinary repair unless it is an accident."""
        return self.with_repairs(self.fails_first - self.accident)

    def paper(self) -> tuple[Array, Array]:
        """The paper's r·Mτ′ + (1 − r)·Mτ and r·Mσ′ + (1 − r)·Mσ. The accident's cycle lasts a whole mean life."""
        length, profit = self.with_repairs(self.fails_first)
        last_length = self.mean["failure"]
        last_profit = (self.costs.income - self.upkeep) * last_length
        r = self.accident
        return r * last_length + (1 - r) * length, r * last_profit + (1 - r) * profit


def _mean(time: Any) -> float:
    return time if isinstance(time, float) else time.mean()


@dataclass(frozen=True, kw_only=True)
class Plant:
    """A plant with a safety system that is tested for ``test_duration`` after every ``test_interval``.

    Each of the seven times is a distribution; a repair may also be a fixed number. A plant failure while the safety
    system is failed, under test or under repair is an accident.

    ``version`` is "paper" for the published formulas, or "exact" for the long-run value, in which each cycle's means
    are conditional on how it ends. The safety system ages, is tested and costs money only while the plant runs.

    Every stop renews the plant's time to failure and the time to a false trip. No stop renews the safety system, so
    accidents come in clusters, and `time_between_accidents` can be far shorter than `time_to_first_accident`.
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
            time = getattr(self, name)
            if name not in LIVES and isinstance(time, Real):
                time = _checks.non_negative(name, time)
            else:
                time = as_distribution(time, name)
                if not 0 < time.mean() < np.inf or (name in LIVES and time.cdf(0) > 1e-9):
                    raise InputError(f"{name} must be a positive time with a finite mean. Use a Weibull or lognormal.")
            object.__setattr__(self, name, time)
        _checks.positive("test_interval", self.test_interval)
        _checks.non_negative("test_duration", self.test_duration)
        if not isinstance(self.costs, Costs):
            raise InputError(f"costs must be rl.safety.Costs(...), not {type(self.costs).__name__}.")

    def _cycle(self, interval: Any = None, **speeds: Any) -> _Cycle:
        """Each of ``speeds`` multiplies a rate, so it divides that time. They and ``interval`` may be arrays."""
        speed = {name: np.asarray(speeds.get(name, 1.0), dtype=float) for name in TIMES}
        mean = {name: _mean(getattr(self, name)) / speed[name] for name in TIMES}
        if interval is None:
            interval = self.test_interval

        period = interval + self.test_duration
        unseen = undetected(self.hidden_failure, period * speed["hidden_failure"]) / speed["hidden_failure"]
        tests = (mean["hidden_failure"] + unseen) / period  # 1 + K
        safety_cycle = mean["hidden_failure"] + unseen + mean["hidden_repair"]
        unprotected = unseen + mean["hidden_repair"] + self.test_duration * (tests - 1)
        period_cost = self.costs.running * interval + self.costs.testing * self.test_duration
        spent = period_cost * tests + self.costs.hidden_repair * mean["hidden_repair"]

        fails_first, running = race(self.failure, self.false_trip, speed["false_trip"] / speed["failure"])
        return _Cycle(
            mean=mean,
            running=running / speed["failure"],
            fails_first=fails_first,
            unprotected=unprotected / safety_cycle,
            upkeep=spent / safety_cycle,
            costs=self.costs,
        )

    def _figures(self, version: str, interval: Any = None, **speeds: Any) -> dict[str, Array]:
        """The results that depend on the version."""
        _checks.choice("version", version, VERSIONS)
        cycle = self._cycle(interval, **speeds)
        length, profit = cycle.exact() if version == "exact" else cycle.paper()
        down = cycle.accident * cycle.mean["accident_repair"]
        with np.errstate(divide="ignore", over="ignore"):
            return {
                "time_to_accident": length / cycle.accident,
                "profit_to_accident": profit / cycle.accident,
                "accident_rate": cycle.accident / (length + down),
                "profit_rate": (profit - self.costs.accident_repair * down) / (length + down),
            }

    @cached_property
    def _first_run(self) -> RunningTime:
        plant = stops(self.failure, self.false_trip, self.test_interval + self.test_duration)
        return running_time(plant, self.hidden_failure, self.hidden_repair, self.test_interval, self.test_duration)

    def _repairs_before_first_accident(self) -> tuple[float, float]:
        """The mean time under repair after failures and after false trips. Wald's identity counts the cycles."""
        cycle = self._cycle()
        cycles = self._first_run.total / cycle.running
        failures = cycles * cycle.fails_first - 1  # the last one is the accident
        trips = cycles * (1 - cycle.fails_first)
        return float(failures * cycle.mean["repair"]), float(trips * cycle.mean["trip_repair"])

    def _fuzzy(self, figure: str, version: str, levels: int | None, factors: dict[str, Any]) -> FuzzyNumber:
        for name, factor in factors.items():
            _checks.choice("time", name, TIMES)
            _checks.positive(f"The factor of {name}", factor.cut(0)[0] if isinstance(factor, FuzzyNumber) else factor)
        return extend(lambda **speeds: self._figures(version, **speeds)[figure], levels=levels, **factors)

    def unprotected_share(self) -> float:
        """The share of the running time without protection, q."""
        return float(self._cycle().unprotected)

    def upkeep(self) -> float:
        """What the safety system costs per unit of running time."""
        return float(self._cycle().upkeep)

    def time_to_first_accident(self) -> float:
        """The mean calendar time until the first accident, when the plant and its safety system start new.

        The times may have any distributions. It is computed, not simulated: to four digits or more if the plant's
        life is exponential, and to about three if it ages.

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
        repairs, trips = self._repairs_before_first_accident()
        return self._first_run.total + repairs + trips

    def profit_to_first_accident(self) -> float:
        """The mean profit over `time_to_first_accident`, before the cost of that accident.

        Examples
        --------
        >>> from reliab_lab.studies import safety
        >>> plant = safety.plant(safety.READINGS["reconstruction"])
        >>> round(plant.profit_to_first_accident() / 1e6, 1)
        179.8
        """
        run = self._first_run
        costs = self.costs
        repairs, trips = self._repairs_before_first_accident()
        upkeep = costs.running * run.watching + costs.testing * run.testing + costs.hidden_repair * run.mending
        return costs.income * run.total - upkeep - costs.repair * repairs - costs.trip_repair * trips

    def time_between_accidents(self) -> float:
        """The long-run mean calendar time from the end of one accident's repair to the next accident.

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

        Examples
        --------
        >>> from reliab_lab.studies import safety
        >>> plant = safety.plant(safety.READINGS["reconstruction"])
        >>> round(plant.profit_between_accidents() / 1e6, 1)
        176.4
        """
        return self.profit_to_accident("exact")

    def time_to_accident(self, version: str = "exact") -> float:
        """The paper's Mω, or for "exact" `time_between_accidents`. For a new plant use `time_to_first_accident`."""
        return float(self._figures(version)["time_to_accident"])

    def profit_to_accident(self, version: str = "exact") -> float:
        """The paper's Mρ, or for "exact" `profit_between_accidents`. For a new plant use `profit_to_first_accident`."""
        return float(self._figures(version)["profit_to_accident"])

    def accident_rate(self, version: str = "exact") -> float:
        """Accidents per unit of calendar time."""
        return float(self._figures(version)["accident_rate"])

    def profit_rate(self, version: str = "exact") -> float:
        """The long-run profit per unit of calendar time."""
        return float(self._figures(version)["profit_rate"])

    def fuzzy_profit_rate(self, version: str = "exact", *, levels: int | None = None, **factors: Any) -> FuzzyNumber:
        """The profit rate when the rates are vague. ``failure=triangular(0.5, 1, 2)`` multiplies that rate."""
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
            What multiplies the rate of each named time. At least one must be fuzzy.

        Returns
        -------
        FuzzyNumber
            Its ``expected_value()`` is the single figure that stands for it.

        Examples
        --------
        >>> from reliab_lab.fuzzy import triangular
        >>> from reliab_lab.studies import safety
        >>> plant = safety.plant(safety.READINGS["reconstruction"])
        >>> hours = plant.fuzzy_time_to_accident("paper", failure=triangular(0.5, 1, 2))
        >>> [round(end) for end in hours.cut(0)], round(hours.expected_value())
        ([13958, 57373], 29563)
        """
        return self._fuzzy("time_to_accident", version, levels, factors)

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
            What multiplies the rate of each named time. At least one must be fuzzy.

        Returns
        -------
        FuzzyNumber
            Its ``expected_value()`` is the single figure that stands for it.

        Examples
        --------
        >>> from reliab_lab.fuzzy import triangular
        >>> from reliab_lab.studies import safety
        >>> plant = safety.plant(safety.READINGS["reconstruction"])
        >>> profit = plant.fuzzy_profit_to_accident("paper", failure=triangular(0.5, 1, 2))
        >>> round(profit.expected_value() / 1e6, 1)
        234.1
        """
        return self._fuzzy("profit_to_accident", version, levels, factors)
