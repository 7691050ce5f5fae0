"""The plant's events, simulated one by one as a check on its formulas."""

from typing import Any

import numpy as np

from reliab_lab._checks import Array
from reliab_lab.errors import FitError
from reliab_lab.safety.plant import Plant

_MOST_SAFETY_CYCLES = 400_000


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
