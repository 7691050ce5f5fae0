"""How often notebook 10 decides wrongly: in its verdict on a requirement, and in its comparison of groups."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from itertools import permutations
from typing import Any

import numpy as np
import pandas as pd

from reliab_lab.analysis.groups import compare_groups
from reliab_lab.analysis.life import LifeAnalysis
from reliab_lab.analysis.requirement import REFUTED, SHOWN
from reliab_lab.data.life_data import LifeData, from_arrays, pooled_data
from reliab_lab.distributions import Weibull
from reliab_lab.studies.accuracy.designs import LOGNORMAL, WEAR, Design, inspected_at, to_a_date
from reliab_lab.studies.accuracy.trials import run_trials
from reliab_lab.systems import series
from reliab_lab.workbench.tasks import seeded

_ALL = 1 - 1e-9  # the share failed in a complete test
_MODES = {"early": Weibull(0.8, 5), "wear": Weibull(4, 1)}


def _with_modes(design: Design, rng: np.random.Generator) -> LifeData:
    by_mode = pd.DataFrame({name: life.rvs(design.units, rng) for name, life in _MODES.items()})
    lives = by_mode.min(axis=1)
    failed = lives <= design.end
    modes = by_mode.idxmin(axis=1)[failed].to_list()
    return LifeData(lives[failed], np.full((~failed).sum(), design.end), modes=modes)


# A design, and the true share failed at the required life.
REQUIREMENTS = {
    "8 units, complete; B10": (Design(WEAR, 8, _ALL, to_a_date), 0.1),
    "30 units, 12% fail; B2": (Design(WEAR, 30, 0.12, to_a_date), 0.02),
    "100 units, 3.5% fail; the end of the test": (Design(WEAR, 100, 0.035, to_a_date), 0.035),
    "130 lognormal units, 15% fail; B1": (Design(LOGNORMAL, 130, 0.15, to_a_date), 0.01),
    "two named modes, 10 failures; B2": (Design(series(*_MODES.values()), 20, 0.5, _with_modes), 0.02),
    "two named modes, 30 failures; B2": (Design(series(*_MODES.values()), 60, 0.5, _with_modes), 0.02),
}

_CONSTANT = Design(Weibull(1, 1), 60, 0.15, to_a_date)
_STEEP = replace(_CONSTANT, truth=Weibull(3, _CONSTANT.end ** (2 / 3)))  # the same share fails by the same age
GROUPS = {
    "2 × 5 units, complete": [Design(WEAR, 5, _ALL, to_a_date)] * 2,
    "2 × 100 units, 3 failures each": [Design(WEAR, 100, 0.03, to_a_date)] * 2,
    "2 × 20 units, four inspections": [Design(WEAR, 20, 0.6, inspected_at([0.25, 0.5, 0.75, 1]))] * 2,
    "5 × 6 units, complete": [Design(WEAR, 6, _ALL, to_a_date)] * 5,
    "shapes 1 and 3, 60 units and 9 failures each": [_CONSTANT, _STEEP],
}


def _verdict_trial(name: str, seed: int, number: int) -> dict[str, float]:
    design, share = REQUIREMENTS[name]
    data = design.sample(seeded(seed, name, number))
    analysis = LifeAnalysis(data, required_life=float(design.truth.ppf(share)), required_reliability=1 - share)
    assert analysis.judgement is not None
    return {verdict: analysis.judgement.verdict == verdict for verdict in (SHOWN, REFUTED)}


def _grouped(parts: Mapping[str, LifeData]) -> LifeData:
    names = np.repeat(np.array(list(parts), dtype=object), [part.arrays.time.size for part in parts.values()])
    return from_arrays(pooled_data(list(parts.values())).arrays.changed(group=names))


def _groups_trial(name: str, seed: int, number: int) -> dict[str, float]:
    rng = seeded(seed, name, number)
    designs = {f"group {place}": design for place, design in enumerate(GROUPS[name])}
    found = compare_groups(_grouped({group: design.sample(rng) for group, design in designs.items()}))
    assert found is not None
    if len(found.ranked) < 2:
        return {}
    lives = {group: design.truth.ppf(found.fraction) for group, design in designs.items()}
    pairs = [(found.ratio(one, other).low, lives[one] / lives[other]) for one, other in permutations(found.ranked, 2)]
    return {
        "all bounds held": all(low <= true for low, true in pairs),
        "a false better": any(true <= 1 < low for low, true in pairs),
    }


def _percents(trials: pd.DataFrame) -> pd.DataFrame:
    groups = trials.set_index("design").astype(float).groupby("design", sort=False)
    table = 100 * groups.mean()
    table.insert(0, "tests", groups.count().max(axis=1))
    return table


def requirements(
    trials: int, seed: int = 0, designs: Sequence[str] = tuple(REQUIREMENTS), **workers: Any
) -> pd.DataFrame:
    """By design: the percent of tests with each verdict, at 90% confidence, where R just equals the requirement.

    The model is chosen from the data, as in the notebook. Ideally each verdict comes in 10% of the tests.
    """
    return _percents(run_trials(_verdict_trial, designs, trials, seed, "Requirements", **workers))


def groups(trials: int, seed: int = 0, designs: Sequence[str] = tuple(GROUPS), **workers: Any) -> pd.DataFrame:
    """By design: the percent of tests in which the 90% bounds on all ratios held, and with a false "better"."""
    return _percents(run_trials(_groups_trial, designs, trials, seed, "Groups", **workers))
