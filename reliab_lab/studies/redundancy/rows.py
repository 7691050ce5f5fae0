"""The abstract's ledger. The pins come from exact fractions, in the tests."""

from collections.abc import Iterator

import pandas as pd

from reliab_lab import redundancy
from reliab_lab.studies.redundancy.departures import BEYOND_K10, FULL_ROW, departures
from reliab_lab.studies.redundancy.ladders import LADDERS, percent
from reliab_lab.studies.redundancy.selection import DECIMALS, cells, printed_structures
from reliab_lab.studies.redundancy.tables import table_1, tables_2_3, tables_4_5
from reliab_lab.workbench.ledger import Fault, Row

_TABLE_OF = {"linear": "Table 6", "relative": "Table 7"}
# Table 1 has both 66.7 for 2/3 and 55.5 for 5/9. A P whose fourth decimal is 5 goes down: 0.968 for 0.96853.
_MIXED = "nearest or down"
_WRONG_DIGIT = "One digit differs from equation 2 in our copy: a misprint, or a fault of the scan."
_TABLE_1_FAULTS = {(1, 8): Fault.pinned(_WRONG_DIGIT, "88.889"), (7, 8): Fault.pinned(_WRONG_DIGIT, "53.333")}
_TOLERANCE_FAULTS = {("relative", 40, 35): Fault.pinned(_WRONG_DIGIT, "12.500")}
_SYSTEM_FAULTS = {
    ("relative", 40, 35): Fault.unknown(
        "Our copy has 0.991, which p = 0.954 would give, but not the printed p. It may be a fault of the scan.",
        "0.989546",
    )
}
_LATER_STEP = (
    "The printed structure lies in the band too, but an earlier one is passed over. Neither has the greatest gain, "
    "which the abstract asks for. It may have been chosen by hand."
)
_NOT_LISTED = (
    "The rule finds a structure that the table does not list, although it lies within K10 and the row has room."
)
_K11 = "The rule's structure is K11 of a level-2 ladder. The tables reach K10 at both levels, and stop there."
_NO_ROOM = "The rule finds too many structures for the row's six columns. Why this one gave way is not known."
# The rule's n where the tables differ from it, by criterion, requirement and tolerance.
_RULE_GIVES = {
    ("linear", 0.94, 50.0): 14,
    ("linear", 0.94, 33.3): 9,
    ("linear", 0.96, 22.2): 9,
    ("linear", 0.97, 22.2): 18,
    ("linear", 0.97, 18.2): 11,
    ("linear", 0.98, 20.0): 25,
    ("linear", 0.98, 14.3): 7,
    ("linear", 0.98, 12.5): 16,
    ("linear", 0.99, 18.2): 110,
    ("linear", 0.99, 12.5): 8,
    ("linear", 0.99, 11.1): 9,
    ("linear", 0.99, 10.0): 10,
    ("relative", 0.94, 50.0): 40,
    ("relative", 0.96, 40.0): 50,
    ("relative", 0.97, 18.2): 11,
    ("relative", 0.98, 12.5): 16,
    ("relative", 0.99, 12.5): 8,
    ("relative", 0.99, 11.1): 9,
}


def _tolerance_rows() -> Iterator[Row]:
    for row in table_1().itertuples():
        item = f"Table 1, m = {row.m} with {row.spare_elements} spares"
        fault = _TABLE_1_FAULTS.get((row.m, row.spare_elements))
        yield Row.printed(item, f"{row.printed:.1f}", row.computed, fault, rounding=_MIXED)


def _critical_rows() -> Iterator[Row]:
    for row in tables_2_3().itertuples():
        item = f"Table {row.level + 1}, {row.m} of {row.n}"
        yield Row.printed(item, f"{row.printed:.3f}", row.computed, rounding="up")


def _reliability_rows() -> Iterator[Row]:
    ladders = {(ladder.level, percent(ladder.tolerance)): ladder for ladder in LADDERS}
    for level, (tolerance, table) in enumerate(tables_4_5().groupby("tolerance_percent"), 1):
        name = f"Table {level + 3}"
        lowest_p = table["element_reliability"].min()
        highest_critical = ladders[level, tolerance].highest_critical()
        yield Row.printed(f"{name}, lowest p (equation 13)", f"{lowest_p:.3f}", highest_critical, rounding="up")
        # A wrong formula would print 1.000 as well, so those entries prove nothing.
        for row in table[table["printed"] < 1].itertuples():
            item = f"{name}, {row.m} of {row.n} at p = {row.element_reliability}"
            yield Row.printed(item, f"{row.printed:.3f}", row.computed, rounding=_MIXED)


def _optimum_rows() -> Iterator[Row]:
    for criterion, table in printed_structures().groupby("criterion"):
        optima = redundancy.optima(zip(table["n"], table["m"], strict=True), criterion, DECIMALS)
        for row, best in zip(table.itertuples(), optima.itertuples(), strict=True):
            name = f"{_TABLE_OF[criterion]}, {row.required} with {row.m} of {row.n}"
            key = (criterion, row.n, row.m)
            tolerance = f"{row.tolerance_percent:.1f}"
            element = f"{row.element_reliability:.3f}"
            system = f"{row.system_reliability:.3f}"
            yield Row.printed(f"{name}: tolerance, %", tolerance, 100 * row.tolerance, _TOLERANCE_FAULTS.get(key))
            yield Row.printed(f"{name}: p", element, best.element_reliability)
            yield Row.printed(f"{name}: P", system, best.system_reliability, _SYSTEM_FAULTS.get(key), rounding=_MIXED)


def _selection_rows(table: pd.DataFrame) -> Iterator[Row]:
    causes = departures(table)["cause"].to_dict()
    for key, printed, computed in table[["printed n", "n"]].itertuples():
        criterion, required, tolerance = key
        item = f"{_TABLE_OF[criterion]}, {required} at {tolerance:g}%: n"
        fault = None
        if key in _RULE_GIVES and causes.get(key) == BEYOND_K10:
            fault = Fault.pinned(_K11, str(_RULE_GIVES[key]))
        elif key in _RULE_GIVES and causes.get(key) == FULL_ROW:
            fault = Fault.unknown(_NO_ROOM, str(_RULE_GIVES[key]))
        elif key in _RULE_GIVES:
            fault = Fault.unknown(_LATER_STEP if printed else _NOT_LISTED, str(_RULE_GIVES[key]))
        yield Row(item, printed, computed, 0, fault, note="" if printed else "0 stands for a blank.")


def _range_rows(table: pd.DataFrame) -> Iterator[Row]:
    """The text under Table 6 gives the tolerances at which 0.95 has an optimal structure."""
    filled = table.loc["linear", 0.95].query("n > 0")
    shares = 100 * (1 - filled["m"] / filled["n"])
    yield Row.printed("Under Table 6, least tolerance for 0.95, %", "28.6", shares.min(), rounding=_MIXED)
    yield Row.printed("Under Table 6, greatest tolerance for 0.95, %", "66.6", shares.max(), rounding=_MIXED)


def ledger_rows() -> list[Row]:
    """A row for each printed number that a wrong method would miss, and for each blank of Tables 6 and 7."""
    table = cells()
    return [
        *_tolerance_rows(),
        *_critical_rows(),
        *_reliability_rows(),
        *_optimum_rows(),
        *_selection_rows(table),
        *_range_rows(table),
    ]
