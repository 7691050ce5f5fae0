"""Schemes of censoring and truncation in the field. Times are shares of the design's ``end``."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np

from reliab_lab._checks import Array
from reliab_lab.data.life_data import LifeData
from reliab_lab.distributions import Distribution, Lognormal, Normal, Weibull
from reliab_lab.studies.weibull_standard import simulated_test

Watch = Callable[["Design", np.random.Generator], LifeData]


@dataclass(frozen=True)
class Design:
    """``units`` with the life ``truth``, watched up to the age by which ``share`` of new ones have failed."""

    truth: Distribution
    units: int
    share: float
    watch: Watch
    tuned_on: bool = False  # whether the prior was chosen with this design in view

    @property
    def model(self) -> str:
        return type(self.truth).__name__.lower()

    @property
    def end(self) -> float:
        return float(self.truth.ppf(self.share))

    def sample(self, rng: np.random.Generator) -> LifeData:
        return self.watch(self, rng)


def to_a_date(design: Design, rng: np.random.Generator) -> LifeData:
    return simulated_test(design.truth.rvs(design.units, rng), design.end)


def to_ages(ages: Sequence[float] | Array) -> Watch:
    """Units enter service at different dates, so each has reached one of ``ages``."""

    def watch(design: Design, rng: np.random.Generator) -> LifeData:
        return simulated_test(design.truth.rvs(design.units, rng), design.end * rng.choice(ages, design.units))

    return watch


def inspected_at(ages: Sequence[float] | Array) -> Watch:
    """Every unit is inspected at each of ``ages``, so the failures are interval-censored."""

    def watch(design: Design, rng: np.random.Generator) -> LifeData:
        looks = design.end * np.append(0, ages)
        lives = design.truth.rvs(design.units, rng)
        found = np.searchsorted(looks, lives[lives <= design.end])
        survivors = np.full(lives.size - found.size, design.end)
        return LifeData([], survivors, np.column_stack([looks[found - 1], looks[found]]))

    return watch


def inspected_once(ages: Sequence[float] | Array) -> Watch:
    """Each unit is inspected at one of ``ages``, and is left-censored if failed, or else right-censored."""

    def watch(design: Design, rng: np.random.Generator) -> LifeData:
        looks = design.end * rng.choice(ages, design.units)
        failed = design.truth.rvs(design.units, rng) <= looks
        since_new = np.column_stack([np.zeros(looks.size), looks])
        return LifeData([], looks[~failed], since_new[failed])

    return watch


def entering_late(youngest: float, oldest: float) -> Watch:
    """Left truncation: records begin when the units are between these ages. One below 0 is installed later."""

    def watch(design: Design, rng: np.random.Generator) -> LifeData:
        ages = design.end * rng.uniform(youngest, oldest, design.units)
        stops = ages + design.end * (1 - oldest)
        entries = np.maximum(ages, 0)
        lives = design.truth.isf(design.truth.sf(entries) * rng.random(design.units))
        failed = lives <= stops
        return LifeData(lives[failed], stops[~failed], entry=np.append(entries[failed], entries[~failed]))

    return watch


def _evenly(count: int) -> Array:
    return np.arange(1, count + 1) / count


WEAR = Weibull(2, 1)
LOGNORMAL = Lognormal(0, 0.6)
NORMAL = Normal(1, 0.15)
DESIGNS = {
    "30 units, 11% fail": Design(WEAR, 30, 0.11, to_a_date, tuned_on=True),
    "100 units, 5% fail": Design(WEAR, 100, 0.05, to_a_date, tuned_on=True),
    "500 units, 1% fail": Design(WEAR, 500, 0.01, to_a_date, tuned_on=True),
    "600 units entering over 12 months": Design(WEAR, 600, 0.03, to_ages(_evenly(12)), tuned_on=True),
    "100 units, 4 inspections": Design(WEAR, 100, 0.05, inspected_at(_evenly(4)), tuned_on=True),
    "200 units, each inspected once": Design(WEAR, 200, 0.1, inspected_once(_evenly(6)), tuned_on=True),
    "100 units, all watched from half the final age": Design(WEAR, 100, 0.06, entering_late(0.5, 0.5), tuned_on=True),
    "100 lognormal units, 3.4% fail": Design(LOGNORMAL, 100, 0.034, to_a_date, tuned_on=True),
    "10 lognormal units, 4 inspections": Design(LOGNORMAL, 10, 0.5, inspected_at(_evenly(4)), tuned_on=True),
    "200 young units and a few ten times as old": Design(
        Weibull(1.2, 1), 200, 0.2, to_ages([0.1] * 19 + [1]), tuned_on=True
    ),
    "16 units, 20% fail": Design(WEAR, 16, 0.2, to_a_date),
    "100 units, 6.5% fail": Design(WEAR, 100, 0.065, to_a_date),
    "2,000 units, 1% fail": Design(WEAR, 2000, 0.01, to_a_date),
    "300 units of shape 0.7, entering over 24 months": Design(Weibull(0.7, 1), 300, 0.025, to_ages(_evenly(24))),
    "400 units of shape 5, entering over 24 months": Design(Weibull(5, 1), 400, 0.06, to_ages(_evenly(24))),
    "1,000 units in three cohorts, the youngest largest": Design(
        Weibull(1.5, 1), 1000, 0.05, to_ages([0.05] * 40 + [0.3] * 9 + [1])
    ),
    "150 units of shape 3, a tenth of them three times as old": Design(
        Weibull(3, 1), 150, 0.2, to_ages([1 / 3] * 9 + [1])
    ),
    "50 units of shape 0.8, inspections that double": Design(
        Weibull(0.8, 1), 50, 0.12, inspected_at(0.5 ** np.arange(6)[::-1])
    ),
    "80 units of shape 3.5, 12 inspections": Design(Weibull(3.5, 1), 80, 0.05, inspected_at(_evenly(12))),
    "60 units of shape 1.3, late entry": Design(Weibull(1.3, 1), 60, 0.25, entering_late(0.05, 0.6)),
    "150 units of shape 3, some watched from new": Design(Weibull(3, 1), 150, 0.1, entering_late(-0.4, 0.5)),
    "25 lognormal units, 20% fail": Design(Lognormal(0, 1.5), 25, 0.2, to_a_date),
    "500 lognormal units entering over 24 months": Design(Lognormal(0, 1.5), 500, 0.025, to_ages(_evenly(24))),
    "120 lognormal units, 8 inspections": Design(Lognormal(0, 1), 120, 0.06, inspected_at(_evenly(8))),
    "80 lognormal units, late entry": Design(Lognormal(0, 1), 80, 0.2, entering_late(0.05, 0.6)),
    "150 normal units, 3% fail": Design(NORMAL, 150, 0.03, to_a_date),
    "100 normal units entering over time": Design(NORMAL, 100, 0.2, to_ages(np.linspace(0.5, 1, 12))),
    "40 normal units, 10 inspections": Design(NORMAL, 40, 0.2, inspected_at(_evenly(10))),
}
