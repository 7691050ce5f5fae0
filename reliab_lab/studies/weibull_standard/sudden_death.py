"""Clause 13: what sudden death saves in time, and what it costs in precision."""

import numpy as np
import pandas as pd

from reliab_lab.data.life_data import LifeData
from reliab_lab.distributions import Weibull
from reliab_lab.fitting.estimate import fit
from reliab_lab.fitting.planning.plans import sudden_death, sudden_death_plan, sudden_death_widening
from reliab_lab.systems import parallel, series
from reliab_lab.workbench.ledger import Fault, Row
from reliab_lab.workbench.tasks import seeded

_TABLE_4 = {
    2: "0.2929", 3: "0.2063", 4: "0.1591", 5: "0.1294", 6: "0.1091", 7: "0.0943", 8: "0.0830", 9: "0.0741",
    10: "0.0670", 50: "0.0138", 70: "0.00994",
}  # fmt: skip


def duration_shares(groups: int, size: int, shape: float) -> pd.DataFrame:
    """The mean length of a sudden-death test, over that of each test to failure with which it might be compared."""
    unit = Weibull(shape, 1)
    group = series(*[unit] * size)
    lengths = {"groups in turn": groups * group.mean(), "groups at once": parallel(*[group] * groups).mean()}
    rivals = {
        f"{groups} units in turn": groups * unit.mean(),
        f"{groups * size} units in turn": groups * size * unit.mean(),
        f"{groups * size} units at once": parallel(*[unit] * (groups * size)).mean(),
    }
    shares = {f"against {name}": pd.Series(lengths) / length for name, length in rivals.items()}
    return pd.DataFrame(shares)


def simulated_widenings(trials: int, seed: int = 0) -> np.ndarray:
    """The trial behind the standard's 27%, repeated: by how much sudden death widens Fisher's bounds on ln B1.

    A trial draws ten sets of twelve units. Each is fitted whole, and as four groups of three.
    """
    lives = Weibull(2.13, 1).rvs((trials, 10, 4, 3), seeded(seed))
    widenings = []
    for sets in lives:
        whole = np.mean([_width(LifeData(groups.ravel())) for groups in sets])
        stopped = np.mean([_width(sudden_death(groups.min(axis=1), 3)) for groups in sets])
        widenings.append(stopped / whole - 1)
    return np.array(widenings)


def _width(data: LifeData) -> float:
    b1 = fit(data).b_life_interval(0.01, method="fisher")
    return float(np.log(b1.high / b1.low))


def _table_4_rows() -> list[Row]:
    faults = {70: Fault.pinned("This is Benard's 0.7/70.4, not the exact median.", "0.00985")}
    rows = []
    for size, text in _TABLE_4.items():
        fraction = sudden_death_plan(size, 1).fraction
        rows.append(Row.printed(f"Table 4, group of {size}", text, fraction, faults.get(size)))
    return rows


def sudden_death_rows() -> list[Row]:
    unit = Weibull(2.13, 1)
    last_digit = Fault.unknown(
        "The last digit differs in our copy. Annex D has 0.8857 at 2.1 and 0.8856 at 2.2.", "0.88563"
    )
    shares = duration_shares(groups=10, size=4, shape=1)["against 10 units in turn"]
    reading = "Our reading: the clause's ten groups of four, against ten units run to failure in turn."
    widening = sudden_death_widening(4, sudden_death_plan(4, 1).fraction)
    no_design = Fault.unknown(
        "No design or measure is stated. This is for groups of four in a large test; three to eight give 14 to 36%.",
        "19.26",
    )
    return [
        *_table_4_rows(),
        Row.printed("Sudden death: B25 over scale", "0.557", unit.ppf(0.25)),
        Row.printed("Sudden death: mean over scale", "0.8858", unit.mean(), last_digit),
        Row.printed("Sudden death: time ratio", "0.2", sudden_death_plan(3, 2.13).time_ratio),
        Row.printed("Sudden death: duration in turn, %", "25", 100 * shares["groups in turn"], note=reading),
        Row.printed("Sudden death: duration at once, %", "7", 100 * shares["groups at once"], note=reading),
        # "About 50%" has one significant digit.
        Row.printed("Sudden death: wider bounds, %", "5e1", 100 * widening, no_design),
    ]
