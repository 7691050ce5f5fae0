"""The rule by which the abstract fills Tables 6 and 7.

It states a criterion, the greatest gain over p and the ladder's steps (equations 18 to 23), but its tables do not
follow it. They list optima of single structures (equations 24 and 25), by a rule that we infer from them.
"""

from fractions import Fraction
from itertools import product
from typing import Any

import pandas as pd

from reliab_lab import _checks, published, redundancy
from reliab_lab.redundancy import Structure
from reliab_lab.redundancy.synthesis import CRITERIA
from reliab_lab.studies.redundancy.ladders import LADDERS, STEPS, percent

REQUIREMENTS = (0.93, 0.94, 0.95, 0.96, 0.97, 0.98, 0.99)
DECIMALS = 3  # of p and of P
BAND = 0.01  # the gap between two requirements


def scanned(tolerance: Fraction, steps: int = STEPS) -> list[tuple[int, int]]:
    """The structures of a realised tolerance, smallest first. Four tolerances have a ladder at both levels."""
    ladders = [ladder for ladder in LADDERS if ladder.tolerance == tolerance]
    return sorted({structure for ladder in ladders for structure in ladder.structures(steps)})


def _first_in_band(optima: pd.DataFrame, required: float, band: float) -> Structure | None:
    ceiling = round(required + band, 12)  # 0.93 + 0.01 is a bit more than 0.94
    for row in optima.itertuples():
        system = row.system_reliability
        if required <= round(system, DECIMALS) < ceiling:
            return Structure(row.n, row.m, row.element_reliability, system, 1 - system)
    return None


def select(
    required: float, tolerance: Any, criterion: str = "linear", *, steps: int = STEPS, band: float = BAND
) -> Structure | None:
    """The structure that the abstract's rule gives, if any.

    It is the first of the tolerance's ladders whose P, at the best p with three decimals, rounds into
    [required, required + band).

    Parameters
    ----------
    required : float
        The reliability that the subsystem must have.
    tolerance : float, str or Fraction
        The assigned tolerance. The largest of the abstract's 14 that lies within it is used (equation 21).
    criterion : {"linear", "relative"}
        Table 6 or Table 7.
    steps : int
        How far each ladder is scanned.
    band : float
        A structure that exceeds the requirement by so much belongs to a higher requirement.

    Returns
    -------
    Structure or None
        None is a blank in the tables.

    Examples
    --------
    >>> from reliab_lab.studies import redundancy as study
    >>> best = study.select(0.97, "1/3")
    >>> best.n, best.m, best.element_reliability, round(best.system_reliability, 4)
    (30, 20, 0.795, 0.9697)
    >>> study.select(0.95, "1/4") is None
    True
    """
    required = _checks.probability("required", required)
    band = _checks.positive("band", band)
    assigned = redundancy.as_fraction(tolerance)
    within = [realised for realised in redundancy.tolerance_grid() if realised <= assigned]
    structures = scanned(max(within), steps) if within else []
    return _first_in_band(redundancy.optima(structures, criterion, DECIMALS), required, band)


def printed_structures() -> pd.DataFrame:
    """Tables 6 and 7 as printed, with the exact tolerance of each structure."""
    table = published.table("redundancy/tables_6_7_synthesis")
    return table.assign(tolerance=list(map(redundancy.realised_tolerance, table["n"], table["m"])))


def cells(*, steps: int = STEPS, band: float = BAND) -> pd.DataFrame:
    """Every criterion, requirement and tolerance of Tables 6 and 7: what is printed, and what `select` gives.

    Parameters
    ----------
    steps, band
        The settings of the rule, as in `select`.

    Returns
    -------
    DataFrame
        A blank has 0 for n and m. ``same`` says whether the rule and the table agree.
    """
    band = _checks.positive("band", band)
    printed = {(row.criterion, row.required, row.tolerance): row for row in printed_structures().itertuples()}
    rows = []
    for criterion, tolerance in product(CRITERIA, redundancy.tolerance_grid()):
        optima = redundancy.optima(scanned(tolerance, steps), criterion, DECIMALS)
        for required in REQUIREMENTS:
            row = {"criterion": criterion, "required": required, "tolerance, %": percent(tolerance)}
            row |= {"printed n": 0, "printed m": 0, "n": 0, "m": 0}
            entry = printed.get((criterion, required, tolerance))
            if entry:
                row |= {"printed n": entry.n, "printed m": entry.m}
            best = _first_in_band(optima, required, band)
            if best:
                row |= {"n": best.n, "m": best.m, "p": best.element_reliability, "P": best.system_reliability}
            rows.append(row)
    table = pd.DataFrame(rows).set_index(["criterion", "required", "tolerance, %"]).sort_index()
    return table.assign(same=table["n"] == table["printed n"])
