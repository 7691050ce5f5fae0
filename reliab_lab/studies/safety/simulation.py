"""The plant's events, simulated one by one as a check on its formulas."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from reliab_lab._checks import Array
from reliab_lab.errors import FitError
from reliab_lab.safety.plant import Plant

_MOST_SAFETY_CYCLES = 400_000
_MOST_DRAWS = 4_000_000
_FEWEST_HISTORIES = 30


def _lives(time: Any, count: int, rng: np.random.Generator) -> Array:
    return np.full(count, time) if isinstance(time, float) else time.rvs(count, rng)


def simulate(model: Plant, cycles: int = 100_000, histories: int = 20, seed: int = 0) -> tuple[float, float]:
    """The profit rate and its standard error from simulated events, using none of the model's formulas."""
    rng, costs, period = np.random.default_rng(seed), model.costs, model.test_interval + model.test_duration
    totals = []
    for _ in range(histories):
        fails, trips = _lives(model.failure, cycles, rng), _lives(model.false_trip, cycles, rng)
        clock = np.cumsum(np.minimum(fails, trips))  # running time, the safety system's own clock
        needed = int(1.2 * clock[-1] / model.hidden_failure.mean()) + 200
        if needed > _MOST_SAFETY_CYCLES:
            if cycles < 1000:
                raise FitError("The safety system fails too often between the plant's stops to simulate both.")
            return simulate(model, cycles // 5, histories, seed)
        hidden, mending = np.empty(0), np.empty(0)
        while hidden.sum() <= clock[-1]:
            hidden = np.append(hidden, _lives(model.hidden_failure, needed, rng))
            mending = np.append(mending, _lives(model.hidden_repair, needed, rng))
        tests = hidden // period + 1
        ends = np.cumsum(tests * period + mending)
        current = np.searchsorted(ends, clock)
        age = clock - np.append(0, ends)[current]
        protected = (age < hidden[current]) & (age % period < model.test_interval)
        bills = (
            tests * (costs.running * model.test_interval + costs.testing * model.test_duration)
            + costs.hidden_repair * mending
        )
        profit, hours = (
            costs.income * clock[-1] - np.interp(clock[-1], np.append(0, ends), np.append(0, bills.cumsum())),
            clock[-1],
        )
        stops = {
            "trip_repair": trips <= fails,
            "repair": (fails < trips) & protected,
            "accident_repair": (fails < trips) & ~protected,
        }
        for name, happened in stops.items():
            down = _lives(getattr(model, name), int(happened.sum()), rng).sum()
            profit, hours = profit - getattr(costs, name) * down, hours + down
        totals.append(profit / hours)
    return float(np.mean(totals)), float(np.std(totals, ddof=1) / np.sqrt(histories))


@dataclass(frozen=True)
class FirstAccidents:
    """The calendar time and the profit of each simulated plant, from new to its first accident."""

    hours: Array
    profits: Array


def simulate_first_accidents(model: Plant, histories: int = 2000, seed: int = 0) -> FirstAccidents:
    """New plants, each followed event by event. There are fewer than ``histories`` if each has very many events."""
    rng = np.random.default_rng(seed)
    results: list[tuple[float, float]] = []
    draws_left = _MOST_DRAWS
    while len(results) < histories and (history := _first_accident(model, rng, draws_left)):
        hours, profit, draws = history
        results.append((hours, profit))
        draws_left -= draws
    if len(results) < min(histories, _FEWEST_HISTORIES):
        raise FitError("Too many events come before the first accident to simulate them.")
    return FirstAccidents(*np.transpose(results))


def _first_accident(model: Plant, rng: np.random.Generator, most_draws: int) -> tuple[float, float, int] | None:
    """One history's time and profit, and the draws that it took. None if it needs more than ``most_draws``."""
    period = model.test_interval + model.test_duration
    fails = trips = hidden = mending = np.empty(0)
    while fails.size + hidden.size < most_draws:
        clock = np.cumsum(np.minimum(fails, trips))  # running time, the safety system's own clock
        tests = hidden // period + 1
        starts = np.append(0, np.cumsum(tests * period + mending))
        known = clock < starts[-1]
        current = np.searchsorted(starts, clock[known], side="right") - 1
        age = clock[known] - starts[current]
        protected = (age < hidden[current]) & (age % period < model.test_interval)
        failed = (fails < trips)[known]
        accidents = np.flatnonzero(failed & ~protected)
        if accidents.size:
            last = accidents[0]
            cycle = current[last]
            upkeep = _upkeep(model, tests[:cycle], tests[:cycle] * period + mending[:cycle]).sum()
            upkeep += _upkeep(model, tests[cycle], age[last])
            repairs = _lives(model.repair, int(failed[:last].sum()), rng).sum()
            trip_repairs = _lives(model.trip_repair, int((~failed[:last]).sum()), rng).sum()
            bills = upkeep + model.costs.repair * repairs + model.costs.trip_repair * trip_repairs
            hours = clock[last] + repairs + trip_repairs
            return hours, model.costs.income * clock[last] - bills, fails.size + hidden.size
        # Lengthen whichever of the two histories ends sooner.
        if known.all():
            count = max(fails.size, 200)
            fails = np.append(fails, _lives(model.failure, count, rng))
            trips = np.append(trips, _lives(model.false_trip, count, rng))
        else:
            count = max(hidden.size, 200)
            hidden = np.append(hidden, _lives(model.hidden_failure, count, rng))
            mending = np.append(mending, _lives(model.hidden_repair, count, rng))
    return None


def _upkeep(model: Plant, tests: Array, age: Array) -> Array:
    """What the safety system has cost at ``age``, in a cycle that ends with a repair after so many ``tests``."""
    period = model.test_interval + model.test_duration
    in_service = np.minimum(age, tests * period)
    periods, rest = np.divmod(in_service, period)
    testing = periods * model.test_duration + np.maximum(rest - model.test_interval, 0)
    costs = model.costs
    return costs.running * (in_service - testing) + costs.testing * testing + costs.hidden_repair * (age - in_service)
