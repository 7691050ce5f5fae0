"""Simulated fleets whose true life is known: their run logs, and the demand that may follow."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from reliab_lab._checks import Array
from reliab_lab.data.run_arrays import dated_runs
from reliab_lab.data.run_log import RunLog, log_of
from reliab_lab.distributions import Distribution

# (how many, the generator) -> lives
Sampler = Callable[[int, np.random.Generator], Array]
_POOL = 100_000
_FUTURES = 1000


def with_early(share: float, early: Distribution, rest: Distribution) -> Sampler:
    return lambda count, rng: np.where(rng.random(count) < share, early.rvs(count, rng), rest.rvs(count, rng))


def competing(first: Distribution, second: Distribution) -> Sampler:
    return lambda count, rng: np.minimum(first.rvs(count, rng), second.rvs(count, rng))


@dataclass(frozen=True)
class FleetDesign:
    """Positions start at random within the first ``stagger`` of the history, and are renewed at each failure.

    A unit fitted at the end of the history lives ``drift`` times as long as one fitted at its start.
    """

    lives: Sampler
    positions: int = 30
    history: float = 700.0
    stagger: float = 0.0
    horizon: float = 365.0
    drift: float = 1.0

    def _stretch(self, start: Array) -> Array:
        return self.drift ** (start / self.history)

    def log(self, rng: np.random.Generator) -> RunLog:
        unit = np.arange(self.positions)
        start = rng.uniform(0, self.stagger * self.history, self.positions)
        runs = []
        while unit.size:
            stop = start + np.maximum(self.lives(unit.size, rng) * self._stretch(start), 1e-6)
            failed = stop < self.history
            runs.append((unit, start, np.where(failed, stop, np.nan)))
            unit = unit[failed]
            start = stop[failed]
        unit, start, stop = map(np.concatenate, zip(*runs, strict=True))
        return log_of(dated_runs(unit.astype(str).astype(object), ~np.isnan(stop), str, start, stop))

    @cached_property
    def _pool(self) -> Array:
        return np.sort(self.lives(_POOL, np.random.default_rng(0)))

    def demands(self, ages: Array, rng: np.random.Generator) -> Array:
        """The demand in each of many futures. It shares no code with the forecast's own simulation."""
        stretch = self._stretch(self.history - ages)
        outlived = np.minimum(np.searchsorted(self._pool, ages / stretch), _POOL - 1)
        clock = (self._pool[rng.integers(outlived, _POOL, (_FUTURES, ages.size))] * stretch - ages).reshape(-1)
        future = np.repeat(np.arange(_FUTURES), ages.size)
        demands = np.zeros(_FUTURES, dtype=np.int64)
        while clock.size:
            within = clock <= self.horizon
            future = future[within]
            clock = clock[within]
            demands += np.bincount(future, minlength=_FUTURES)
            clock = clock + rng.choice(self._pool, clock.size) * self._stretch(self.history + clock)
        return demands
