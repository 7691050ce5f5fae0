"""Where Tables 6 and 7 depart from the abstract's own criterion, and from the rule that we infer."""

import pandas as pd

from reliab_lab import redundancy
from reliab_lab.studies.redundancy.ladders import largest_listed, percent

COLUMNS = 6  # for structures, in each row of Tables 6 and 7
BEYOND_K10 = "beyond K10"
FULL_ROW = "the row is full"
UNKNOWN = "unknown"
_TOLERANCES = {percent(tolerance): tolerance for tolerance in redundancy.tolerance_grid()}


def as_posed(cells: pd.DataFrame) -> pd.DataFrame:
    """Each printed structure among ``cells``, beside the answer to equations 18 to 23 on the steps up to K10."""
    printed = cells.loc[cells["printed n"] > 0, ["printed n", "printed m"]]
    rows = []
    for criterion, required, label in printed.index:
        tolerance = _TOLERANCES[label]
        best = redundancy.greatest_gain(required, tolerance, criterion, max_elements=largest_listed(tolerance))
        rows.append((best.n, best.m, best.element_reliability, best.system_reliability))
    table = printed.join(pd.DataFrame(rows, printed.index, ["n", "m", "p", "P"]))
    return table.assign(same=table["n"] == table["printed n"])


def departures(cells: pd.DataFrame) -> pd.DataFrame:
    """The ``cells`` in which the rule and the tables differ, each with its ``cause``."""
    blank = cells["printed n"] == 0
    largest = [largest_listed(_TOLERANCES[label]) for label in cells.index.get_level_values("tolerance, %")]
    in_row = (~blank).groupby(["criterion", "required"]).transform("sum")
    cause = pd.Series(UNKNOWN, cells.index)
    cause[blank & (in_row == COLUMNS)] = FULL_ROW
    cause[blank & (cells["n"] > largest)] = BEYOND_K10
    return cells.assign(cause=cause)[~cells["same"]].drop(columns="same")
