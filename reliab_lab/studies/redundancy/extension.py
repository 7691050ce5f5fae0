"""Our extension: the smallest structure that meets a requirement unrounded, at any step and any level."""

from collections.abc import Sequence
from typing import Any

import numpy as np
import pandas as pd

from reliab_lab import published, redundancy
from reliab_lab.studies.redundancy.selection import REQUIREMENTS


def tables_6_7() -> pd.DataFrame:
    """Each printed structure, its unrounded optimum, and the structure that ``synthesize`` gives ("right n").

    ``finding`` compares the two. It is no verdict on the abstract, which does not ask for the smallest structure:
    ``cells`` judges the tables by their own rule.
    """
    names = {"element_reliability": "printed p", "system_reliability": "printed P"}
    table, rows = published.table("redundancy/tables_6_7_synthesis").rename(columns=names), []
    for row in table.itertuples():
        own = redundancy.optimum(row.n, row.m, row.criterion)
        right = redundancy.synthesize(row.required, own.tolerance, row.criterion)
        finding = "misses the requirement" if right.n > row.n else "not the smallest" if right.n < row.n else ""
        rows.append(
            (own.element_reliability, own.system_reliability, finding, right.n, right.m, right.system_reliability)
        )
    return table.join(pd.DataFrame(rows, columns=["p", "P", "finding", "right n", "right m", "right P"]))


def all_structures() -> pd.DataFrame:
    """The smallest structure at every requirement and tolerance of the abstract, by both criteria."""
    rows = [
        {"criterion": criterion, "required": required, "tolerance, %": round(100 * float(tolerance), 1)}
        | vars(redundancy.synthesize(required, tolerance, criterion))
        for criterion in ("linear", "relative")
        for required in REQUIREMENTS
        for tolerance in redundancy.tolerance_grid()
    ]
    return pd.DataFrame(rows).set_index(["criterion", "required", "tolerance, %"]).sort_index()


def criteria_compared(structures: pd.DataFrame) -> pd.DataFrame:
    """How the two criteria differ among the smallest structures, as counts."""
    linear, relative = structures.loc["linear"], structures.loc["relative"]
    poorer = linear["element_reliability"] - relative["element_reliability"]
    facts = {"same structure": relative["n"] == linear["n"], "relative is larger": relative["n"] > linear["n"]}
    facts |= {"relative is smaller": relative["n"] < linear["n"], "relative has poorer elements": poorer > 0}
    groups = np.where(linear.index.get_level_values("tolerance, %") <= 20, "up to 20%", "above 20%")
    table = pd.DataFrame(facts).assign(cases=1).groupby(groups, sort=False).sum()
    return table.assign(**{"mean gap in p": poorer.groupby(groups).mean()}).rename_axis("tolerance")


def levels_compared(required: float, tolerances: Sequence[float], levels: Sequence[int]) -> pd.DataFrame:
    """The smallest structure at each assigned tolerance, with a row wherever a higher level changes it."""
    rows: dict[tuple[float, Any], tuple[Any, ...]] = {}
    for tolerance in tolerances:
        for level in levels:
            best = redundancy.synthesize(required, tolerance, level=level)
            rows.setdefault(
                (tolerance, best.tolerance),
                (tolerance, level, str(best.tolerance), best.n, best.m, best.element_reliability),
            )
    return pd.DataFrame(rows.values(), columns=["assigned", "level", "realised", "n", "m", "p"]).set_index(
        ["assigned", "level"]
    )
