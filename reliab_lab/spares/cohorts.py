"""Groups of units of one age, followed through the periods to come."""

import math
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from reliab_lab import _checks
from reliab_lab._checks import Array
from reliab_lab.data.life_arrays import SUSPENDED
from reliab_lab.data.life_data import LifeData
from reliab_lab.distributions.ensemble import Ensemble
from reliab_lab.errors import InputError
from reliab_lab.spares.lives import log_survival_ahead

_MOST_PERIODS = 400
_USUAL_PERIODS = 12
_BANDS = 30  # of ages, by each of two measures, into which a great many cohorts are merged


def period_ends(horizon: float, period: float | None, shipments: Any) -> tuple[Array, Array]:
    """The end of each period, and the units shipped at its start."""
    listed = np.ndim(shipments) > 0
    if period is not None:
        period = _checks.positive("period", period)
    elif listed and len(shipments):
        period = horizon / len(shipments)
    elif shipments is None or listed:
        period = _round_period(horizon)
    else:
        raise InputError("shipments is for each period, so give period too; or give a list, with a number for each.")
    count = math.ceil(horizon / period - 1e-9)
    if count > _MOST_PERIODS:
        raise InputError(f"That makes {count:,} periods, and the most is {_MOST_PERIODS}. Give a longer period.")
    if listed and len(shipments) > count:
        raise InputError(f"There are {len(shipments)} shipments, but only {count} periods. Lengthen the horizon.")
    given = shipments if listed else [shipments or 0] * count
    shipped = np.zeros(count, dtype=np.int64)
    shipped[: len(given)] = [_checks.whole("shipments", units) for units in given]
    return np.append(period * np.arange(1, count), horizon), shipped


def _round_period(horizon: float) -> float:
    """Single months or cycles where there are few, and otherwise 1, 2 or 5 times a power of ten."""
    if horizon.is_integer() and horizon <= 3 * _USUAL_PERIODS:
        return 1.0
    decade = 10.0 ** math.floor(math.log10(horizon / _USUAL_PERIODS))
    return next(step * decade for step in (1, 2, 5, 10) if horizon <= _USUAL_PERIODS * step * decade)


@dataclass(frozen=True)
class Cohorts:
    """A cohort that is yet to be shipped has a negative age. No failure counts after the age ``limit``."""

    ages: Array
    counts: Array
    ends: Array
    limit: float

    @classmethod
    def of(cls, data: LifeData, ends: Array, shipped: Array, limit: float) -> "Cohorts":
        running, units = data.arrays.of(SUSPENDED)
        if not running.size and not shipped.any():
            raise InputError(
                "Every unit has failed, so none is left to forecast. List the running units as suspensions, or give "
                "shipments."
            )
        starts = np.append(0, ends[:-1])
        ages, cohort = np.unique(np.append(running, -starts[shipped > 0]), return_inverse=True)
        counts = np.bincount(cohort, np.append(units, shipped[shipped > 0]))
        return cls(ages, counts.astype(np.int64), ends, limit)

    @property
    def typical_last_age(self) -> float:
        middle = np.searchsorted(np.cumsum(self.counts), self.counts.sum() / 2)
        return float(min(self.ages[middle] + self.ends[-1], self.limit))

    def _chance(self, lives: Ensemble, start: float, end: float) -> Array:
        """That a unit which works at ``start`` fails by ``end``, under each life (rows), by cohort (columns)."""
        first = np.clip(self.ages + start, 0, self.limit)
        last = np.clip(self.ages + end, 0, self.limit)
        return np.where(last > first, -np.expm1(log_survival_ahead(lives, first, last - first)), 0.0)

    def expected(self, life: Ensemble) -> Array:
        """The failures in each period, under a single life."""
        return np.diff([self._chance(life, 0, end)[0] @ self.counts for end in self.ends], prepend=0)

    def merged(self, life: Ensemble) -> "Cohorts":
        """Neighbours in age joined, so that no band holds a great share of the units or of their failures."""
        running = self.ages > 0
        if running.sum() <= 2 * _BANDS:
            return self
        band: Array = np.cumsum(~running | ~np.roll(running, 1))  # shipments stay apart
        for amounts in (self.counts, self.counts * self._chance(life, 0, self.ends[-1])[0]):
            middles = np.cumsum(amounts) - amounts / 2
            band = band + (_BANDS * middles / max(amounts.sum(), 1e-300)).astype(int)
        band = np.unique(band, return_inverse=True)[1]
        counts = np.bincount(band, self.counts)
        return replace(self, ages=np.bincount(band, self.counts * self.ages) / counts, counts=counts.astype(np.int64))

    def simulate(self, lives: Ensemble, rng: np.random.Generator) -> Array:
        """The failures in each period (columns) under each life (rows)."""
        working = np.tile(self.counts, (len(lives.start), 1))
        failures = []
        for start, end in zip(np.append(0, self.ends[:-1]), self.ends, strict=True):
            failed = rng.binomial(working, self._chance(lives, start, end))
            working -= failed
            failures.append(failed.sum(axis=1))
        return np.column_stack(failures)
