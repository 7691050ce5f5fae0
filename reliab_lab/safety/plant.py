"""The model of the plant."""

from dataclasses import dataclass, fields
from numbers import Real
from typing import Any

import numpy as np

from reliab_lab import _checks
from reliab_lab._checks import Array
from reliab_lab.distributions.from_scipy import as_distribution
from reliab_lab.errors import InputError
from reliab_lab.fuzzy import FuzzyNumber, extend
from reliab_lab.safety.integrals import race, undetected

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
class Plant:
    """A plant with a safety system that is tested for ``test_duration`` after every ``test_interval``.

    Each of the seven times is a distribution; a repair may also be a fixed number. A plant failure while the safety
    system is failed, under test or under repair is an accident.

    ``version`` is "paper" for the published formulas, or "exact" for the long-run value, in which each cycle's means
    are conditional on how it ends. The safety system ages, is tested and costs money only while the plant runs.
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

    def _figures(self, version: str, interval: Any = None, **speeds: Any) -> dict[str, Array]:
        """Every result. Each of ``speeds`` multiplies a rate, so it divides that time; they may be arrays."""
        speed = {name: np.asarray(speeds.get(name, 1.0), dtype=float) for name in TIMES}
        mean = {n: (t if isinstance(t := getattr(self, n), float) else t.mean()) / speed[n] for n in TIMES}
        interval, test, costs = self.test_interval if interval is None else interval, self.test_duration, self.costs

        period = interval + test
        unseen = undetected(self.hidden_failure, period * speed["hidden_failure"]) / speed["hidden_failure"]
        tests = (mean["hidden_failure"] + unseen) / period  # 1 + K
        cycle = mean["hidden_failure"] + unseen + mean["hidden_repair"]
        unprotected = (unseen + mean["hidden_repair"] + test * (tests - 1)) / cycle
        spent = (costs.running * interval + costs.testing * test) * tests + costs.hidden_repair * mean["hidden_repair"]
        upkeep = spent / cycle

        fails_first, running = race(self.failure, self.false_trip, speed["false_trip"] / speed["failure"])
        running, accident, net = running / speed["failure"], fails_first * unprotected, costs.income - upkeep
        exact = _checks.choice("version", version, VERSIONS) == "exact"
        repairs, trips = (fails_first - accident * exact) * mean["repair"], (1 - fails_first) * mean["trip_repair"]
        length, profit = running + repairs + trips, net * running - costs.repair * repairs - costs.trip_repair * trips
        if not exact:  # the paper gives the last cycle the plant's whole mean life
            length = accident * mean["failure"] + (1 - accident) * length
            profit = accident * net * mean["failure"] + (1 - accident) * profit
        down = accident * mean["accident_repair"]
        with np.errstate(divide="ignore", over="ignore"):
            return {
                "unprotected_share": unprotected,
                "upkeep": upkeep,
                "time_to_accident": length / accident,
                "profit_to_accident": profit / accident,
                "accident_rate": accident / (length + down),
                "profit_rate": (profit - costs.accident_repair * down) / (length + down),
            }

    def unprotected_share(self) -> float:
        """The share of the running time without protection, q."""
        return float(self._figures("exact")["unprotected_share"])

    def upkeep(self) -> float:
        """What the safety system costs per unit of running time."""
        return float(self._figures("exact")["upkeep"])

    def time_to_accident(self, version: str = "exact") -> float:
        return float(self._figures(version)["time_to_accident"])

    def profit_to_accident(self, version: str = "exact") -> float:
        return float(self._figures(version)["profit_to_accident"])

    def accident_rate(self, version: str = "exact") -> float:
        """Accidents per unit of calendar time."""
        return float(self._figures(version)["accident_rate"])

    def profit_rate(self, version: str = "exact") -> float:
        """The long-run profit per unit of calendar time."""
        return float(self._figures(version)["profit_rate"])

    def fuzzy_profit_rate(self, version: str = "exact", *, levels: int | None = None, **factors: Any) -> FuzzyNumber:
        """The profit rate when the rates are vague. ``failure=triangular(0.5, 1, 2)`` multiplies that rate."""
        for name, factor in factors.items():
            _checks.choice("time", name, TIMES)
            _checks.positive(f"The factor of {name}", factor.cut(0)[0] if isinstance(factor, FuzzyNumber) else factor)
        return extend(lambda **speeds: self._figures(version, **speeds)["profit_rate"], levels=levels, **factors)
