"""The renewal-reward theorem: the long-run profit rate is the mean profit of a cycle over its mean length.

A cycle runs from one start of the plant to the next.
The paper's letters are failure χ and its repair γ, hidden failure ξ and its repair η, false trip φ and its repair ψ,
and the repair after an accident β. M is the mean.
"""

from dataclasses import dataclass
from typing import Any, Protocol

import numpy as np

from reliab_lab import _checks
from reliab_lab._checks import Array
from reliab_lab.safety.costs import Costs
from reliab_lab.safety.integrals import race, undetected

TIMES = ("failure", "repair", "hidden_failure", "hidden_repair", "false_trip", "trip_repair", "accident_repair")


class PlantFigures(Protocol):
    """What a cycle needs of a ``Plant``. It also reads each of ``TIMES`` by name."""

    @property
    def costs(self) -> Costs: ...
    @property
    def test_interval(self) -> float: ...
    @property
    def test_duration(self) -> float: ...


@dataclass(frozen=True, kw_only=True)
class Cycle:
    """The means of one cycle. Each may be an array."""

    mean: dict[str, Array]  # of each of the seven times
    running: Array  # M min(χ, φ)
    fails_first: Array  # P(χ < φ)
    unprotected: Array  # q
    upkeep: Array  # C_ss
    costs: Costs

    @property
    def accident(self) -> Array:
        """The chance that the cycle ends in an accident, r."""
        return self.fails_first * self.unprotected

    def length_and_profit(self, repair_chance: Array) -> tuple[Array, Array]:
        """Mτ and Mσ, if an ordinary repair follows with this chance. An accident's repair is left out."""
        repairs = repair_chance * self.mean["repair"]
        trips = (1 - self.fails_first) * self.mean["trip_repair"]
        length = self.running + repairs + trips
        earned = (self.costs.income - self.upkeep) * self.running
        profit = earned - self.costs.repair * repairs - self.costs.trip_repair * trips
        return length, profit


def cycle_of(plant: PlantFigures, interval: Any = None, **speeds: Any) -> Cycle:
    """Each of ``speeds`` multiplies a rate, so it divides that time. They and the test ``interval`` may be arrays."""
    speed = {name: np.asarray(speeds.get(name, 1.0), dtype=float) for name in TIMES}
    times = {name: getattr(plant, name) for name in TIMES}
    mean = {name: _mean(times[name]) / speed[name] for name in TIMES}
    if interval is None:
        interval = plant.test_interval
    unprotected, upkeep = _safety_system(plant, times["hidden_failure"], interval, mean, speed["hidden_failure"])
    fails_first, running = race(times["failure"], times["false_trip"], speed["false_trip"] / speed["failure"])
    return Cycle(
        mean=mean,
        running=running / speed["failure"],
        fails_first=fails_first,
        unprotected=unprotected,
        upkeep=upkeep,
        costs=plant.costs,
    )


def _mean(time: Any) -> float:
    return time if isinstance(time, float) else time.mean()


def _safety_system(
    plant: PlantFigures, life: Any, interval: Any, mean: dict[str, Array], speed: Array
) -> tuple[Array, Array]:
    """The long-run solutions of equations 1 and 2: the share of time without protection, and the upkeep."""
    costs = plant.costs
    period = interval + plant.test_duration
    unseen = undetected(life, period * speed) / speed
    tests = (mean["hidden_failure"] + unseen) / period  # 1 + K
    length = mean["hidden_failure"] + unseen + mean["hidden_repair"]  # Mτ_ss
    unprotected = unseen + mean["hidden_repair"] + plant.test_duration * (tests - 1)
    period_cost = costs.running * interval + costs.testing * plant.test_duration
    spent = period_cost * tests + costs.hidden_repair * mean["hidden_repair"]
    return unprotected / length, spent / length


def exact_means(cycle: Cycle) -> tuple[Array, Array]:
    """A cycle's length and profit, when an ordinary repair follows every failure that is not an accident."""
    return cycle.length_and_profit(repair_chance=cycle.fails_first - cycle.accident)


def paper_means(cycle: Cycle) -> tuple[Array, Array]:
    """The paper's r·Mτ′ + (1 − r)·Mτ and r·Mσ′ + (1 − r)·Mσ. The accident's cycle lasts a whole mean life."""
    length, profit = cycle.length_and_profit(repair_chance=cycle.fails_first)
    last_length = cycle.mean["failure"]
    last_profit = (cycle.costs.income - cycle.upkeep) * last_length
    r = cycle.accident
    return r * last_length + (1 - r) * length, r * last_profit + (1 - r) * profit


VERSIONS = {"paper": paper_means, "exact": exact_means}


@dataclass(frozen=True, kw_only=True)
class LongRun:
    """The results that depend on the version. Each may be an array."""

    time_to_accident: Array  # Mω
    profit_to_accident: Array  # Mρ
    accident_rate: Array
    profit_rate: Array  # C


def long_run(plant: PlantFigures, version: str, interval: Any = None, **speeds: Any) -> LongRun:
    """The results by one of ``VERSIONS``. The other arguments are those of `cycle_of`."""
    means = VERSIONS[_checks.choice("version", version, VERSIONS)]
    cycle = cycle_of(plant, interval, **speeds)
    length, profit = means(cycle)
    down = cycle.accident * cycle.mean["accident_repair"]
    with np.errstate(divide="ignore", over="ignore"):
        return LongRun(
            time_to_accident=length / cycle.accident,
            profit_to_accident=profit / cycle.accident,
            accident_rate=cycle.accident / (length + down),
            profit_rate=(profit - cycle.costs.accident_repair * down) / (length + down),
        )
