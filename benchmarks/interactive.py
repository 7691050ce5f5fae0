"""What a panel recomputes when a slider moves."""

import numpy as np

import reliab_lab as rl
from benchmarks.measure import duration, heading, row, timed
from reliab_lab import explorers
from reliab_lab.studies import safety
from reliab_lab.studies.accuracy.fleets import FleetDesign
from reliab_lab.systems.system import System


def station() -> System:
    seal = rl.fit(rl.LifeData(range(1, 40, 2), range(2, 41, 2)))
    pump = rl.fit(rl.LifeData(range(11, 30, 2), [30] * 5))
    return rl.series(seal, rl.parallel(pump, pump))


def main() -> None:
    log = FleetDesign(rl.Weibull(1.5, 900).rvs, 30, history=730, stagger=0.5).log(np.random.default_rng(1))
    plant, factors = safety.plant(safety.READINGS["reconstruction"]), safety.factors(safety.SPREAD, {})
    tasks = {
        "spares forecast, 30 positions": lambda: rl.forecast_spares(log),
        "membership curve, seven fuzzy rates": lambda: plant.fuzzy_profit_rate(**factors),
        "the same in its panel, picture included": explorers.membership(plant, factors, 7850).refresh,
        "redundancy synthesis": lambda: rl.redundancy.synthesize(0.99, 0.5),
        "a fit and its default B10 bound, 20 failures and 20 suspensions": lambda: rl.fit(
            rl.LifeData(range(1, 40, 2), range(2, 41, 2))
        ).b_life_interval(0.1),
        "bound on R of a new system of two fitted parts": lambda: station().reliability_interval(10),
        "the same on its mean life": lambda: station().mean_life_interval(),
    }
    heading("task", "time")
    for name, work in tasks.items():
        row(name, duration(timed(work)[0]))
