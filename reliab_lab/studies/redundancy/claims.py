"""The abstract's conclusions, each counted over the cases that it speaks of."""

import numpy as np
import pandas as pd

from reliab_lab import redundancy
from reliab_lab.studies.redundancy.ladders import LADDERS, Ladder, percent
from reliab_lab.studies.redundancy.selection import scanned

_TURNING_PERCENT = {1: 25.0, 2: 28.6}  # by level: where the abstract has the critical reliability turn
_ELEMENT_GRID = np.arange(1, 1000) / 1000


def _first_step_best_up_to(ladder: Ladder) -> float:
    """The highest p above equation 13's at which no step beats the first; NaN if there is none."""
    p = _ELEMENT_GRID[ladder.highest_critical() < _ELEMENT_GRID]
    risks = np.array([redundancy.unreliability(n, m, p) for n, m in ladder.structures()])
    first_is_best = p[risks.argmin(axis=0) == 0]
    return float(first_is_best.max()) if first_is_best.size else np.nan


def ladder_facts() -> pd.DataFrame:
    """For each of the 18 ladders: its critical reliabilities, and how far its first step is the most reliable."""
    rows = []
    for ladder in LADDERS:
        critical = ladder.critical_reliabilities()
        rows.append(
            {
                "level": ladder.level,
                "tolerance, %": percent(ladder.tolerance),
                "critical p, first step": critical[0],
                "critical p, last step": critical[-1],
                "highest critical p": ladder.highest_critical(),
                "first step is best up to p": _first_step_best_up_to(ladder),
            }
        )
    return pd.DataFrame(rows)


def _on_ladders(facts: pd.DataFrame) -> dict[str, pd.Series]:
    tolerance = facts["tolerance, %"]
    turning = facts["level"].map(_TURNING_PERCENT)
    change = facts["critical p, last step"] - facts["critical p, first step"]
    limit = facts["first step is best up to p"].fillna(0)
    rises = change[tolerance > turning] > 0
    falls = change[tolerance < turning] < 0
    return {
        "Above 25% (level 1) or 28.6% (level 2), the critical p ends higher than it starts": rises,
        "Below those tolerances it ends lower": falls,
        "Below 25%, a later step beats the first at any p": limit[tolerance < 25] == 0,
        "From 25% on, a later step beats the first if p > 0.65": limit[tolerance >= 25] <= 0.65,
        "From 25% on, the first step is best only if p < 0.6": limit[tolerance >= 25] < 0.6,
        "On no ladder is the first step always best": limit < _ELEMENT_GRID[-1],
    }


def _on_criteria(cells: pd.DataFrame) -> dict[str, pd.Series]:
    filled = cells[cells["n"] > 0]
    linear, relative = filled.loc["linear"].align(filled.loc["relative"], join="inner")
    wide = linear.index.get_level_values("tolerance, %") > 20
    return {
        "Up to 20%, both criteria choose the same structure": (relative["n"] == linear["n"])[~wide],
        "Above 20%, the relative criterion chooses a larger one": (relative["n"] > linear["n"])[wide],
        "Above 20%, it chooses poorer elements": (relative["p"] < linear["p"])[wide],
        "Above 20%, the linear criterion gives the same structure a higher P": _linear_is_higher(),
    }


def _linear_is_higher() -> pd.Series:
    wide = [tolerance for tolerance in redundancy.tolerance_grid() if percent(tolerance) > 20]
    structures = [(n, m) for tolerance in wide for n, m in scanned(tolerance) if m > 1]
    linear = redundancy.optima(structures, "linear")["system_reliability"]
    relative = redundancy.optima(structures, "relative")["system_reliability"]
    return linear > relative


def claims(cells: pd.DataFrame) -> pd.DataFrame:
    """In how many cases each conclusion holds.

    A case is a ladder, a requirement and tolerance that ``cells`` fills under both criteria, or a scanned structure.
    """
    outcomes = _on_ladders(ladder_facts()) | _on_criteria(cells)
    rows = [(claim, int(holds.sum()), len(holds)) for claim, holds in outcomes.items()]
    return pd.DataFrame(rows, columns=["conclusion", "holds", "cases"]).set_index("conclusion")
