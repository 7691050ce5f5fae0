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
_FEWEST_CYCLES = 1000
_SMALLEST_BATCH = 200  # of draws


def _lives(time: Any, count: int, rng: np.random.Generator) -> Array:
    return np.full(count, time) if isinstance(time, float) else time.rvs(count, rng)


def _period(model: Plant) -> float:
    return model.test_interval + model.test_duration


def _is_protected(model: Plant, age: Array, hidden: Array) -> Array:
    """Whether a safety system of this ``age``, which fails at the age ``hidden``, is sound and not under test."""
    return (age < hidden) & (age % _period(model) < model.test_interval)


def simulate(model: Plant, cycles: int = 100_000, histories: int = 20, seed: int = 0) -> tuple[float, float]:
    """The profit rate from simulated events, using none of the model's formulas.

    Parameters
    ----------
    model : Plant
        The plant to simulate.
    cycles : int
        The plant's stops in each history. There are fewer if the safety system fails very often between them.
    histories : int
        How many independent histories to average.
    seed : int
        The same seed gives the same result.

    Returns
    -------
    profit_rate, standard_error : float
    """
    rng = np.random.default_rng(seed)
    rates = []
    for _ in range(histories):
        rate = _profit_rate(model, cycles, rng)
        if rate is None:
            if cycles < _FEWEST_CYCLES:
                raise FitError("The safety system fails too often between the plant's stops to simulate both.")
            return simulate(model, cycles // 5, histories, seed)
        rates.append(rate)
    return float(np.mean(rates)), float(np.std(rates, ddof=1) / np.sqrt(histories))


def _profit_rate(model: Plant, cycles: int, rng: np.random.Generator) -> float | None:
    """That of one history. None if the safety system would have too many cycles in it."""
    costs = model.costs
    fails = _lives(model.failure, cycles, rng)
    trips = _lives(model.false_trip, cycles, rng)
    clock = np.cumsum(np.minimum(fails, trips))  # running time, the safety system's own clock
    running = clock[-1]

    batch = int(1.2 * running / model.hidden_failure.mean()) + _SMALLEST_BATCH  # one is nearly always enough
    if batch > _MOST_SAFETY_CYCLES:
        return None
    hidden = mending = np.empty(0)
    while hidden.sum() <= running:
        hidden = np.append(hidden, _lives(model.hidden_failure, batch, rng))
        mending = np.append(mending, _lives(model.hidden_repair, batch, rng))
    tests = hidden // _period(model) + 1
    starts = np.append(0, np.cumsum(tests * _period(model) + mending))
    current = np.searchsorted(starts[1:], clock)
    protected = _is_protected(model, clock - starts[current], hidden[current])

    period_cost = costs.running * model.test_interval + costs.testing * model.test_duration
    bills = tests * period_cost + costs.hidden_repair * mending
    upkeep = np.interp(running, starts, np.append(0, bills.cumsum()))
    profit = costs.income * running - upkeep
    hours = running
    stops = {
        "trip_repair": trips <= fails,
        "repair": (fails < trips) & protected,
        "accident_repair": (fails < trips) & ~protected,
    }
    for name, happened in stops.items():
        down = _lives(getattr(model, name), int(happened.sum()), rng).sum()
        profit -= getattr(costs, name) * down
        hours += down
    return profit / hours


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
    while len(results) < histories:
        history = _first_accident(model, rng, draws_left)
        if history is None:
            break
        hours, profit, draws = history
        results.append((hours, profit))
        draws_left -= draws
    if len(results) < min(histories, _FEWEST_HISTORIES):
        raise FitError("Too many events come before the first accident to simulate them.")
    return FirstAccidents(*np.transpose(results))


def _first_accident(model: Plant, rng: np.random.Generator, most_draws: int) -> tuple[float, float, int] | None:
    """One history's time and profit, and the draws that it took. None if it needs more than ``most_draws``."""
    period = _period(model)
    fails = trips = hidden = mending = np.empty(0)
    while fails.size + hidden.size < most_draws:
        clock = np.cumsum(np.minimum(fails, trips))  # running time, the safety system's own clock
        tests = hidden // period + 1
        starts = np.append(0, np.cumsum(tests * period + mending))
        known = clock < starts[-1]
        current = np.searchsorted(starts, clock[known], side="right") - 1
        age = clock[known] - starts[current]
        protected = _is_protected(model, age, hidden[current])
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
            count = max(fails.size, _SMALLEST_BATCH)
            fails = np.append(fails, _lives(model.failure, count, rng))
            trips = np.append(trips, _lives(model.false_trip, count, rng))
        else:
            count = max(hidden.size, _SMALLEST_BATCH)
            hidden = np.append(hidden, _lives(model.hidden_failure, count, rng))
            mending = np.append(mending, _lives(model.hidden_repair, count, rng))
    return None


def _upkeep(model: Plant, tests: Array, age: Array) -> Array:
    """What the safety system has cost at ``age``, in a cycle that ends with a repair after so many ``tests``."""
    period = _period(model)
    in_service = np.minimum(age, tests * period)
    periods, rest = np.divmod(in_service, period)
    testing = periods * model.test_duration + np.maximum(rest - model.test_interval, 0)
    costs = model.costs
    return costs.running * (in_service - testing) + costs.testing * testing + costs.hidden_repair * (age - in_service)
