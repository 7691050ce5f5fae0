"""Importance measures of a system's parts, the allocation of hot spares, and simple models that approximate a system.

A part's Birnbaum importance is R(system | the part works) − R(system | the part has failed).

Reference: ``birnbaum_importance``, in the documentation of the R package dist.structure.
"""

from collections import ChainMap
from collections.abc import Callable, Mapping

import numpy as np
import pandas as pd
from scipy import special

from reliab_lab import _checks
from reliab_lab.distributions import Distribution
from reliab_lab.errors import InputError
from reliab_lab.fitting.estimation.batch import closest_submodels
from reliab_lab.systems.blocks import Block, life_of, unit_counts
from reliab_lab.systems.counting import Terms
from reliab_lab.systems.voting import terms

Merit = Callable[[Mapping[str, int]], float]  # of a system, given how many copies each unit of each part has

_ERRORS = ["worst error in R", "B10 error, %", "B1 error, %", "mean error, %"]
_MOST_STEPS = 20
STAND_INS = {"GE": "exponential", "W": "Weibull", "EE": "EE", "CEG": "CEG", "EW": "EW", "CWG": "CWG", "Kw-E": "Kw-E"}


def _with(block: Block, changes: Mapping[str, Block | bool]) -> Block | str | bool:
    """The block with every unit of some parts replaced: by another block, or by one that always or never works."""
    done: dict[Block, Block | bool] = {}

    def change(member: Block | str) -> Block | str | bool:
        if isinstance(member, str):
            return changes.get(member, member)
        if member not in done:
            done[member] = _rejoined(member, [change(inner) for inner in member.members])
        return done[member]

    return change(block)


def _rejoined(block: Block, members: list[Block | str | bool]) -> Block | bool:
    """``block`` over other members, less those that always or never work."""
    if all(new is old for new, old in zip(members, block.members, strict=True)):
        return block
    needed = {"series": len(members), "k_out_of_n": block.k}.get(block.scheme, 1)
    needed -= sum(member is True for member in members)
    uncertain = tuple(member for member in members if not isinstance(member, bool))
    if needed <= 0:
        return True
    if needed > len(uncertain):
        return False
    return Block(block.scheme, uncertain, needed if block.scheme == "k_out_of_n" else 1)


class _Mission:
    """A system at one time. A variant of it costs only the blocks that differ."""

    def __init__(self, block: Block, lives: Mapping[str, Distribution], time: float) -> None:
        self._block = block
        self._lives = lives
        self._time = _checks.floats("time", time).reshape(1)
        self._built: dict[Block, Distribution] = {}
        self._known: dict[int, Terms] = {}
        with np.errstate(all="ignore"):
            terms(life_of(block, lives, self._built), self._time, self._known)

    def chances(self, changes: Mapping[str, Block | bool]) -> tuple[float, float]:
        """F and R, with some parts replaced as in ``_with``."""
        variant = _with(self._block, changes)
        if isinstance(variant, bool):
            return (0.0, 1.0) if variant else (1.0, 0.0)
        life = life_of(variant, self._lives, ChainMap({}, self._built))
        with np.errstate(all="ignore"):
            log_cdf, log_sf, _ = terms(life, self._time, ChainMap({}, self._known))
        return float(np.exp(log_cdf[0])), float(np.exp(log_sf[0]))

    def risk(self, changes: Mapping[str, Block | bool]) -> float:
        return self.chances(changes)[0]

    def reliability(self, changes: Mapping[str, Block | bool]) -> float:
        return self.chances(changes)[1]


def _risk_with_cold_spare(mission: _Mission, part: str) -> float:
    try:
        return mission.risk({part: Block("cold_standby", (part, part))})
    except InputError:  # lives that may be endless cannot be added
        return np.nan


def importance(block: Block, lives: Mapping[str, Distribution], time: float) -> pd.DataFrame:
    """By part, with all its units taken together, the most important first.

    ``risk_removed`` is the share of the system's risk by ``time`` that would go if the part never failed. ``birnbaum``
    is the Birnbaum importance: the risk with the part failed, less that with it perfect. The last two columns are the
    system's risk if each of the part's units had a hot or a cold spare.
    """
    mission = _Mission(block, lives, time)
    whole = mission.risk({})
    rows = {}
    for part in unit_counts(block):
        perfect = mission.risk({part: True})
        rows[part] = {
            "own_risk": lives[part].cdf(time),
            "risk_removed": 1 - perfect / whole if whole else 0.0,
            "birnbaum": mission.risk({part: False}) - perfect,
            "risk_with_hot_spare": mission.risk({part: Block("parallel", (part, part))}),
            "risk_with_cold_spare": _risk_with_cold_spare(mission, part),
        }
    return pd.DataFrame(rows).T.rename_axis("part").sort_values("risk_removed", ascending=False, kind="stable")


def _hot_spares(copies: Mapping[str, int]) -> dict[str, Block]:
    return {part: Block("parallel", (part,) * count) for part, count in copies.items() if count > 1}


def with_spares(block: Block, copies: Mapping[str, int]) -> Block:
    """The block with each unit of a part replaced by so many copies in parallel."""
    variant = _with(block, _hot_spares(copies))
    assert isinstance(variant, Block)  # no part has been made sure to work or to fail
    return variant


def spares_in_turn(block: Block, required: float, merit: Merit, quick_merit: Merit) -> list[tuple[str, int, float]]:
    """Steps of (part, units added so far, merit), from the system as it is until its merit reaches ``required``.

    Each step gives a further hot spare to the part whose ``quick_merit`` gains most for each unit added.
    """
    units = unit_counts(block)
    copies = dict.fromkeys(units, 1)
    added = 0
    reached = merit(copies)
    steps = [("", added, reached)]
    while reached < required and len(steps) <= _MOST_STEPS:
        before = quick_merit(copies)
        gains = {part: (quick_merit(copies | {part: copies[part] + 1}) - before) / units[part] for part in copies}
        best = max(gains, key=gains.__getitem__)
        if gains[best] <= 0:
            break
        copies[best] += 1
        added += units[best]
        reached = merit(copies)
        steps.append((best, added, reached))
    return steps


def reliability_with_spares(block: Block, lives: Mapping[str, Distribution], time: float) -> Merit:
    mission = _Mission(block, lives, time)
    return lambda copies: mission.reliability(_hot_spares(copies))


def added_spares(block: Block, lives: Mapping[str, Distribution], time: float, required: float) -> pd.DataFrame:
    """Hot spares added greedily until R(time) reaches ``required``. The first row is the system as it is."""
    reliability = reliability_with_spares(block, lives, time)
    steps = spares_in_turn(block, required, reliability, reliability)
    return pd.DataFrame(steps, columns=["spare for", "units added", "reliability"])


def stand_ins(exact: Distribution) -> tuple[pd.DataFrame, dict[str, Distribution]]:
    """Simple models at their least Kullback-Leibler divergence from ``exact``, by their worst error in R.

    There are none for a life that may be negative or endless.
    """
    if not (exact.ppf(1e-12) > 0 and exact.isf(1e-14) < np.inf):
        return pd.DataFrame(columns=_ERRORS), {}
    closest = closest_submodels(exact)
    models = {label: closest[name].distribution for name, label in STAND_INS.items()}
    times = exact.ppf(special.expit(np.linspace(-7, 7, 141)))  # R from 0.999 to 0.001
    reliability = exact.sf(times)
    b_lives = exact.ppf([0.1, 0.01])
    mean = exact.mean()
    rows = {}
    for name, model in models.items():
        worst_error = np.abs(model.sf(times) - reliability).max()
        b10_error, b1_error = 100 * (model.ppf([0.1, 0.01]) / b_lives - 1)
        mean_error = 100 * (model.mean() / mean - 1)
        rows[name] = [worst_error, b10_error, b1_error, mean_error]
    table = pd.DataFrame.from_dict(rows, orient="index", columns=_ERRORS).rename_axis("model")
    # The models are listed simplest first, so rounding lets the simplest win a tie.
    return table.sort_values(_ERRORS[0], kind="stable", key=lambda errors: errors.round(4)), models
