"""The tables of a dissertation abstract on passively redundant aircraft subsystems (Moscow Aviation Institute, 2020).

Ledger pins come from the plain binomial sum and a grid search, which share no code with ``rl.redundancy``.
"""

from collections.abc import Sequence
from itertools import count
from math import comb
from typing import Any

import numpy as np
import pandas as pd

from reliab_lab import published, redundancy
from reliab_lab.studies.ledger import Fault, Row

REQUIREMENTS = (0.93, 0.94, 0.95, 0.96, 0.97, 0.98, 0.99)


def table_1() -> pd.DataFrame:
    table = published.table("redundancy/table_1_tolerances").rename(columns={"tolerance_percent": "printed"})
    exact = [redundancy.realised_tolerance(row.m + row.spare_elements, row.m) for row in table.itertuples()]
    return table.assign(fraction=list(map(str, exact)), computed=[100 * float(share) for share in exact])


def tables_2_3() -> pd.DataFrame:
    table = published.table("redundancy/tables_2_3_critical").rename(columns={"critical_reliability": "printed"})
    return table.assign(computed=list(map(redundancy.critical_reliability, table["n"], table["m"])))


def tables_4_5() -> pd.DataFrame:
    table = published.table("redundancy/tables_4_5_reliability").rename(columns={"system_reliability": "printed"})
    return table.assign(
        computed=list(map(redundancy.reliability, table["n"], table["m"], table["element_reliability"]))
    )


def tables_6_7() -> pd.DataFrame:
    """Each printed structure, its true optimum, and the structure that synthesis gives."""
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
    """Synthesis at every requirement and tolerance of the abstract, by both criteria."""
    rows = [
        {"criterion": criterion, "required": required, "tolerance, %": round(100 * float(tolerance), 1)}
        | vars(redundancy.synthesize(required, tolerance, criterion))
        for criterion in ("linear", "relative")
        for required in REQUIREMENTS
        for tolerance in redundancy.tolerance_grid()
    ]
    return pd.DataFrame(rows).set_index(["criterion", "required", "tolerance, %"]).sort_index()


def criteria_compared(structures: pd.DataFrame) -> pd.DataFrame:
    """The abstract's two claims, as counts."""
    linear, relative = structures.loc["linear"], structures.loc["relative"]
    poorer = linear["element_reliability"] - relative["element_reliability"]
    facts = {"same structure": relative["n"] == linear["n"], "relative is larger": relative["n"] > linear["n"]}
    facts |= {"relative is smaller": relative["n"] < linear["n"], "relative has poorer elements": poorer > 0}
    groups = np.where(linear.index.get_level_values("tolerance, %") <= 20, "up to 20%", "above 20%")
    table = pd.DataFrame(facts).assign(cases=1).groupby(groups, sort=False).sum()
    return table.assign(**{"mean gap in p": poorer.groupby(groups).mean()}).rename_axis("tolerance")


def levels_compared(required: float, tolerances: Sequence[float], levels: Sequence[int]) -> pd.DataFrame:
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


def _binomial(n: int, m: int, p: Any) -> Any:
    return sum(float(comb(n, i)) * p**i * (1 - p) ** (n - i) for i in range(m, n + 1))


def _searched(n: int, m: int, criterion: str) -> float:
    """P at the optimum."""
    p, width = 0.6, 0.4
    for _ in range(4):
        grid = np.linspace(p - width, min(p + width, 1), 101)
        gain = (_binomial(n, m, grid) - grid) / (grid if criterion == "relative" else 1)
        p, width = grid[gain.argmax()], width / 40
    return float(_binomial(n, m, p))


def _synthesis_rows(row: Any) -> list[Row]:
    n, m, criterion, required = row["n"], row["m"], row["criterion"], row["required"]
    name = f"Table {6 if criterion == 'linear' else 7}, {required} with {m} of {n}"
    at_rounded = abs(_binomial(n, m, row["printed p"]) - row["printed P"]) <= 5e-4
    reason = (
        "Worked from p rounded to three decimals." if at_rounded else "A misprint: not even the rounded p gives it."
    )
    share = redundancy.realised_tolerance(n, m)
    sizes = (step * share.denominator for step in count(1))
    right = next(
        size
        for size in sizes
        if size * m > n * (criterion == "relative") and _searched(size, size * m // n, criterion) >= required
    )
    wrong = (
        "It meets the requirement only after rounding." if right > n else "A smaller structure of the ladder suffices."
    )
    misprint = Fault.pinned("A misprint for 5/40.", "12.50") if (n, m) == (40, 35) else None
    return [
        Row(f"{name}: tolerance, %", row["tolerance_percent"], 100 * float(share), 0.05, misprint),
        Row(f"{name}: p", row["printed p"], row["p"], 5e-4),
        Row(f"{name}: P", row["printed P"], row["P"], 5e-4, Fault(reason, _searched(n, m, criterion), 1e-6)),
        Row(f"{name}: n", n, row["right n"], 0, Fault(wrong, right, 0)),
    ]


def ledger_rows() -> list[Row]:
    fault: Fault | None
    rows, misprints = [], {(1, 8): "88.889", (7, 8): "53.333"}
    for m, spares, printed, _, computed in table_1().itertuples(index=False):
        text, true = f"{printed:.1f}", misprints.get((m, spares))
        fault = Fault.pinned("A misprint.", true) if true else Fault.cut_off(text)
        rows.append(Row.printed(f"Table 1, m = {m} with {spares} spares", text, computed, fault))
    for level, _, n, m, printed, computed in tables_2_3().itertuples(index=False):
        fault = Fault("Rounded up, which is the safe side for a least value.", printed - 5e-4, 5e-4)
        rows.append(Row(f"Table {level + 1}, {m} of {n}", printed, computed, 5e-4, fault))
    for tolerance, n, m, p, printed, computed in tables_4_5().itertuples(index=False):
        fault = (
            Fault("The last digit is cut off, not rounded.", _binomial(n, m, p), 1e-12)
            if 0 < _binomial(n, m, p) - printed < 1e-3
            else None
        )
        rows.append(Row(f"Table {4 if tolerance == 50 else 5}, {m} of {n} at p = {p}", printed, computed, 5e-4, fault))
    return rows + [found for _, row in tables_6_7().iterrows() for found in _synthesis_rows(row)]
