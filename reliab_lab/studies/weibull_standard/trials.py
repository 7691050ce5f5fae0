"""How often the search for a bad batch, and the conditions on a threshold, are right. By simulation."""

from contextlib import suppress
from dataclasses import dataclass

import numpy as np
import pandas as pd

from reliab_lab._checks import Array
from reliab_lab.data.life_data import LifeData
from reliab_lab.distributions import Distribution, Lognormal, Weibull
from reliab_lab.distributions.two_modes import WeibullMixture
from reliab_lab.errors import FitError
from reliab_lab.fitting import find_bad_batch, replot
from reliab_lab.studies.weibull_standard.examples import numbered_fleet, simulated_test
from reliab_lab.workbench.tasks import seeded


@dataclass(frozen=True)
class Design:
    life: Distribution
    ages: Array  # that each unit has reached or would have, by serial number
    step: float = 0.0  # to which lives are rounded up

    def lives(self, rng: np.random.Generator, hazard_ratios: Array | float = 1.0) -> Array:
        lives = self.life.isf(rng.random(self.ages.size) ** (1 / hazard_ratios))
        return np.ceil(lives / self.step) * self.step if self.step else lives


_SOME_WEAK = WeibullMixture(0.06, Weibull(3, 100), Weibull(3, 9000))
FLEETS = {
    "wear-out, the first units oldest": Design(Weibull(3, 2000), np.linspace(1000, 50, 1000)),
    "the same with few failures": Design(Weibull(3, 2000), np.linspace(1000, 50, 200)),
    "early failures, the last units oldest": Design(Weibull(0.6, 1e5), np.linspace(10, 1000, 1000)),
    "a test stopped at one age": Design(Weibull(2, 1700), np.full(100, 1000)),
    "a test run until all fail": Design(Weibull(2, 1000), np.full(40, np.inf)),
    "two deliveries, the old one worn out": Design(Weibull(5, 800), np.repeat([1000, 450], [40, 160])),
    "lognormal, ages in no order": Design(Lognormal(6.5, 0.8), seeded(0).uniform(100, 1500, 120)),
    "whole months, 25 units a month": Design(Weibull(1.5, 30), np.repeat(np.arange(12, 0, -1), 25), step=1),
    "weak units scattered at random": Design(_SOME_WEAK, np.linspace(1500, 50, 500)),
}
SAMPLES = {
    "Weibull, 30": Design(Weibull(2, 1000), np.full(30, np.inf)),
    "Weibull, 150 with suspensions": Design(Weibull(2, 1000), np.linspace(100, 1300, 150)),
    "lognormal, 60": Design(Lognormal(6.5, 0.8), np.full(60, np.inf)),
    "threshold of 500, 30": Design(Weibull(1.5, 600, 500), np.full(30, np.inf)),
    "threshold of 500, 60": Design(Weibull(1.5, 600, 500), np.full(60, np.inf)),
    "threshold of 500, 150 with suspensions": Design(Weibull(1.5, 600, 500), np.linspace(100, 1500, 150)),
    "threshold of 500 at a shape of 3, 60": Design(Weibull(3, 600, 500), np.full(60, np.inf)),
}


def _like_units(design: Design, rng: np.random.Generator, seed: int) -> dict[str, float]:
    data, serials = numbered_fleet(design.lives(rng), design.ages)
    if data.n_failures < 2:
        return {"failures": data.n_failures, "false alarms": False, "if ages are ignored": False}
    ageless = LifeData([1] * data.n_failures, [2] * data.n_suspensions)
    return {
        "failures": data.n_failures,
        "false alarms": find_bad_batch(data, serials, seed=seed).found,
        "if ages are ignored": find_bad_batch(ageless, serials, seed=seed).found,
    }


def _finds_the_batch(design: Design, hazard_ratio: float, rng: np.random.Generator, seed: int) -> bool:
    """A tenth of the units, anywhere in the series, are bad. Only a range that overlaps them counts."""
    units = design.ages.size
    first = rng.integers(1, units - units // 10 + 2)
    last = first + units // 10 - 1
    serials = np.arange(1, units + 1)
    ratios = np.where((first <= serials) & (serials <= last), hazard_ratio, 1.0)
    with suppress(FitError):  # fewer than two failures
        batch = find_bad_batch(*numbered_fleet(design.lives(rng, ratios), design.ages), seed=seed)
        return bool(batch.found and batch.first <= last and first <= batch.last)
    return False


def batch_trials(repeats: int = 1000, repeats_with_a_batch: int = 200, seed: int = 0) -> pd.DataFrame:
    """For each fleet: its mean failures, the share of false alarms at 5%, and the share of real batches found."""
    rows = {}
    for name, design in FLEETS.items():
        rng = seeded(seed)
        rows[name] = pd.DataFrame([_like_units(design, rng, trial) for trial in range(repeats)]).mean()
        for ratio in (5, 20):
            found = [_finds_the_batch(design, ratio, rng, trial) for trial in range(repeats_with_a_batch)]
            rows[name][f"found at {ratio} times the hazard"] = np.mean(found)
    return pd.DataFrame(rows).T


def _verdict_on_a_threshold(data: LifeData) -> dict[str, float]:
    try:
        shifted = replot(data)
    except FitError:  # no threshold straightens the plot
        return {"failures": data.n_failures, "conditions met": False, "and not lognormal": False}
    return {
        "failures": data.n_failures,
        "conditions met": set(shifted.findings) <= {"lognormal"},
        "and not lognormal": not shifted.findings,
        "threshold": shifted.threshold,
    }


def threshold_trials(repeats: int = 300, seed: int = 0) -> pd.DataFrame:
    """For each kind of sample: how often ``replot`` raises no doubt, and the deciles of its threshold."""
    rows = {}
    for name, design in SAMPLES.items():
        rng = seeded(seed)
        samples = [simulated_test(design.lives(rng), design.ages) for _ in range(repeats)]
        verdicts = pd.DataFrame([_verdict_on_a_threshold(sample) for sample in samples])
        thresholds = verdicts.pop("threshold").quantile([0.1, 0.5, 0.9])
        rows[name] = pd.concat([verdicts.mean(), thresholds.rename("threshold, {:.0%} point".format)])
    return pd.DataFrame(rows).T
