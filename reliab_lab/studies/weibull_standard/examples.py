"""The standard's data sets, and simulated ones for the plots that it prints without data."""

import numpy as np
from numpy.typing import ArrayLike

from reliab_lab import published
from reliab_lab._checks import Array
from reliab_lab.data.life_data import LifeData
from reliab_lab.distributions import Lognormal, Weibull
from reliab_lab.systems import series
from reliab_lab.workbench.tasks import seeded

TABLE_2 = LifeData([30, 49, 82, 90, 96])  # minutes
TABLE_3 = LifeData([30, 49, 82, 90, 96], [10, 45, 100])  # minutes
# Annexes B and E name no unit for these three.
E_1 = LifeData([12, 20, 34, 65, 91, 134, 178, 246, 378, 512])
E_3 = LifeData([12, 65, 91, 178, 378, 450], [20, 34, 134, 246, 512])
ANNEX_B = LifeData([5, 10, 17, 32, 32, 33, 34, 36, 54, 55, 55, 58, 58, 61, 64, 65, 65, 66, 67, 68], [68] * 20)
TABLE_5 = (3698, 4650, 2398, 2945)  # cycles to the first failure in each group of three
WEIBAYES_RUNS = (1600, 2900, 3100)  # hours
WEIBAYES_SHAPE = 5


def relays() -> LifeData:
    """Annex E: cycles to failure of 30 relays, by cause."""
    table = published.table("weibull_standard/annex_e_relays")
    failed = table[table["status"] == "F"]
    return LifeData(failed["cycles"], table["cycles"].drop(failed.index), modes=list(failed["mode"]))


def simulated_test(lives: ArrayLike, stops: ArrayLike = np.inf) -> LifeData:
    """What is seen of ``lives`` when observation ends at ``stops``."""
    lives, stops = np.broadcast_arrays(lives, stops)
    return LifeData(lives[lives <= stops], stops[lives > stops])


def numbered_fleet(lives: Array, ages: Array) -> tuple[LifeData, Array]:
    """What is seen of units numbered from 1 when they reach ``ages``, and the serial number of each record."""
    failures_first = np.argsort(lives > ages, kind="stable")
    return simulated_test(lives, ages), 1 + failures_first


def patterns(units: int, seed: int) -> dict[str, LifeData]:
    """One simulated sample for each shape of plot that Annexes A and H describe."""
    rng = seeded(seed)
    plain = Weibull(2, 1000)
    weak = max(1, units // 4)
    return {
        "one Weibull": LifeData(plain.rvs(units, rng)),
        "threshold": LifeData(Weibull(1.5, 600, threshold=500).rvs(units, rng)),
        "lognormal": LifeData(Lognormal(6.5, 0.8).rvs(units, rng)),
        "two modes": LifeData(series(Weibull(0.8, 3000), Weibull(7, 1000)).rvs(units, rng)),
        "bad batch": simulated_test(
            np.append(Weibull(3, 100).rvs(weak, rng), Weibull(3, 9000).rvs(4 * units, rng)),
            rng.uniform(300, 1500, weak + 4 * units),
        ),
        "outlier": LifeData(np.append(plain.rvs(units - 1, rng), 1.0)),
    }
