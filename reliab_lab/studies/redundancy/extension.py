"""Our extension: the smallest structure that meets a requirement unrounded, at any step and any level."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from reliab_lab import published, redundancy
from reliab_lab.studies.redundancy.ladders import percent
from reliab_lab.studies.redundancy.selection import REQUIREMENTS


def _finding(printed_n: int, smallest_n: int) -> str:
    if smallest_n > printed_n:
        return "misses the requirement"
    if smallest_n < printed_n:
        return "not the smallest"
    return ""


def tables_6_7() -> pd.DataFrame:
    """Each printed structure, its unrounded optimum, and the structure that ``synthesize`` gives ("right n").

    ``finding`` compares the two. It is no verdict on the abstract, which does not ask for the smallest structure:
    ``cells`` judges the tables by their own rule.
    """
    names = {"element_reliability": "printed p", "system_reliability": "printed P"}
    table = published.table("redundancy/tables_6_7_synthesis").rename(columns=names)
    rows = []
    for printed in table.itertuples():
        own = redundancy.optimum(printed.n, printed.m, printed.criterion)
        smallest = redundancy.synthesize(printed.required, own.tolerance, printed.criterion)
        rows.append(
            {
                "p": own.element_reliability,
                "P": own.system_reliability,
                "finding": _finding(printed.n, smallest.n),
                "right n": smallest.n,
                "right m": smallest.m,
                "right P": smallest.system_reliability,
            }
        )
    return table.join(pd.DataFrame(rows))


def all_structures() -> pd.DataFrame:
    """The smallest structure at every requirement and tolerance of the abstract, by both criteria."""
    rows = [
        {"criterion": criterion, "required": required, "tolerance, %": percent(tolerance)}
        | vars(redundancy.synthesize(required, tolerance, criterion))
        for criterion in ("linear", "relative")
        for required in REQUIREMENTS
        for tolerance in redundancy.tolerance_grid()
    ]
    return pd.DataFrame(rows).set_index(["criterion", "required", "tolerance, %"]).sort_index()


def criteria_compared(structures: pd.DataFrame) -> pd.DataFrame:
    """How the two criteria differ among the smallest structures, as counts."""
    linear = structures.loc["linear"]
    relative = structures.loc["relative"]
    poorer = linear["element_reliability"] - relative["element_reliability"]
    facts = {
        "same structure": relative["n"] == linear["n"],
        "relative is larger": relative["n"] > linear["n"],
        "relative is smaller": relative["n"] < linear["n"],
        "relative has poorer elements": poorer > 0,
    }
    groups = np.where(linear.index.get_level_values("tolerance, %") <= 20, "up to 20%", "above 20%")
    table = pd.DataFrame(facts).assign(cases=1).groupby(groups, sort=False).sum()
    table["mean gap in p"] = poorer.groupby(groups).mean()
    return table.rename_axis("tolerance")


def levels_compared(required: float, tolerances: Sequence[float], levels: Sequence[int]) -> pd.DataFrame:
    """The smallest structure at each assigned tolerance, with a row wherever a higher level changes it."""
    rows = []
    for tolerance in tolerances:
        for level in levels:
            best = redundancy.synthesize(required, tolerance, level=level)
            rows.append((tolerance, level, str(best.tolerance), best.n, best.m, best.element_reliability))
    table = pd.DataFrame(rows, columns=["assigned", "level", "realised", "n", "m", "p"])
    return table.drop_duplicates(["assigned", "realised"]).set_index(["assigned", "level"])
