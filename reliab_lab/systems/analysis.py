"""Which part matters most in a system, and which simple model can stand in for the whole."""

from collections import Counter
from collections.abc import Mapping

import numpy as np
import pandas as pd
from scipy import special

from reliab_lab.distributions import Distribution
from reliab_lab.fitting.batch import closest_submodels
from reliab_lab.systems.blocks import Block
from reliab_lab.systems.voting import parallel

_ERRORS = ["worst error in R", "B10 error, %", "B1 error, %", "mean error, %"]
_MOST_STEPS = 20
_STAND_INS = {"GE": "exponential", "W": "Weibull", "EE": "EE", "CEG": "CEG", "EW": "EW", "CWG": "CWG", "Kw-E": "Kw-E"}


def _with(block: Block | str, part: str, other: Block | bool) -> Block | str | bool:
    """The block with every unit of ``part`` replaced: by another block, or by one that always or never works."""
    if isinstance(block, str):
        return other if block == part else block
    members = [_with(member, part, other) for member in block.members]
    left = tuple(member for member in members if not isinstance(member, bool))
    needed = {"series": len(members), "k_out_of_n": block.k}.get(block.scheme, 1) - members.count(True)
    if needed <= 0 or needed > len(left):
        return needed <= 0
    return Block(block.scheme, left, needed if block.scheme == "k_out_of_n" else 1)


def importance(block: Block, lives: Mapping[str, Distribution], time: float) -> pd.DataFrame:
    """By part, with all its units taken together, the most important first.

    ``risk_removed`` is the share of the system's risk by ``time`` that would go if the part never failed. ``birnbaum``
    is the risk with the part dead less that with it perfect. The last two columns are the system's risk if each of
    the part's units had a hot or a cold spare.
    """

    def risk(part: str, other: Block | bool) -> float:
        changed = _with(block, part, other)
        return float(changed.life(lives).cdf(time)) if isinstance(changed, Block) else float(not changed)

    whole, rows = block.life(lives).cdf(time), {}
    for part in dict.fromkeys(block.parts()):
        perfect = risk(part, True)
        rows[part] = {
            "own_risk": lives[part].cdf(time),
            "risk_removed": 1 - perfect / whole if whole else 0.0,
            "birnbaum": risk(part, False) - perfect,
            "risk_with_hot_spare": risk(part, Block("parallel", (part, part))),
            "risk_with_cold_spare": risk(part, Block("cold_standby", (part, part))),
        }
    return pd.DataFrame(rows).T.rename_axis("part").sort_values("risk_removed", ascending=False, kind="stable")


def added_spares(block: Block, lives: Mapping[str, Distribution], time: float, required: float) -> pd.DataFrame:
    """Hot spares added greedily until R(time) reaches ``required``. The first row is the system as it is."""
    units, copies = Counter(block.parts()), dict.fromkeys(block.parts(), 1)

    def survival(counts: dict[str, int]) -> float:
        return float(
            block.life({name: parallel(*[lives[name]] * n) if n > 1 else lives[name] for name, n in counts.items()}).sf(
                time
            )
        )

    rows = [("", 0, survival(copies))]
    while rows[-1][2] < required and len(rows) <= _MOST_STEPS:
        trials = {part: survival(copies | {part: copies[part] + 1}) for part in copies}
        best = max(trials, key=lambda part: (trials[part] - rows[-1][2]) / units[part])
        if trials[best] <= rows[-1][2]:
            break
        copies[best] += 1
        rows.append((best, rows[-1][1] + units[best], trials[best]))
    return pd.DataFrame(rows, columns=["spare for", "units added", "reliability"])


def stand_ins(exact: Distribution) -> tuple[pd.DataFrame, dict[str, Distribution]]:
    """Simple models at their least Kullback-Leibler divergence from ``exact``, by their worst error in R.

    There are none for a life that may be negative or endless.
    """
    if not (exact.ppf(1e-12) > 0 and exact.isf(1e-14) < np.inf):
        return pd.DataFrame(columns=_ERRORS), {}
    closest, times = closest_submodels(exact), exact.ppf(special.expit(np.linspace(-7, 7, 141)))
    models, truth = {label: closest[name].distribution for name, label in _STAND_INS.items()}, exact.sf(times)
    lives, mean = exact.ppf([0.1, 0.01]), exact.mean()
    rows = {
        name: [
            np.abs(model.sf(times) - truth).max(),
            *100 * (model.ppf([0.1, 0.01]) / lives - 1),
            100 * (model.mean() / mean - 1),
        ]
        for name, model in models.items()
    }
    table = pd.DataFrame.from_dict(rows, orient="index", columns=_ERRORS).rename_axis("model")
    # The models are listed simplest first, so rounding lets the simplest win a tie.
    return table.sort_values(_ERRORS[0], kind="stable", key=lambda errors: errors.round(4)), models
