"""Tables 1 to 5, each printed entry beside the computed one."""

import pandas as pd

from reliab_lab import published, redundancy


def table_1() -> pd.DataFrame:
    """Realised tolerances in per cent (equation 2)."""
    table = published.table("redundancy/table_1_tolerances").rename(columns={"tolerance_percent": "printed"})
    exact = [redundancy.realised_tolerance(row.m + row.spare_elements, row.m) for row in table.itertuples()]
    return table.assign(fraction=list(map(str, exact)), computed=[100 * float(share) for share in exact])


def tables_2_3() -> pd.DataFrame:
    """Critical reliabilities (equation 6)."""
    table = published.table("redundancy/tables_2_3_critical").rename(columns={"critical_reliability": "printed"})
    return table.assign(computed=list(map(redundancy.critical_reliability, table["n"], table["m"])))


def tables_4_5() -> pd.DataFrame:
    """Subsystem reliabilities along two ladders (equation 12)."""
    table = published.table("redundancy/tables_4_5_reliability").rename(columns={"system_reliability": "printed"})
    computed = map(redundancy.reliability, table["n"], table["m"], table["element_reliability"])
    return table.assign(computed=list(computed))
