"""Ledger rows of the graphical method. The pins are worked in mpmath, or by a plain simulation."""

import numpy as np
import pandas as pd
from scipy import optimize

from reliab_lab import published
from reliab_lab.distributions import Weibull
from reliab_lab.fitting import critical_r_squared, exact_rank, plotting_positions
from reliab_lab.fitting.estimation.location_scale import EXTREME_VALUE
from reliab_lab.studies.weibull_standard.annex_e import example_rows, relay_rows
from reliab_lab.studies.weibull_standard.examples import ANNEX_B, TABLE_2, TABLE_3
from reliab_lab.workbench.ledger import Fault, Row, printed_rows

__all__ = ["PAPER_FRACTIONS", "annex_c", "graphical_rows", "relay_rows"]

PAPER_FRACTIONS = np.array([0.001, 0.01, 0.1, 0.5, 0.9, 0.99, 0.999])
_PAPER_TIMES = [2, 3, 4, 5, 10, 15, 20, 100, 1000]
# By level, sample size and rank: the true value, and the printed entry that mirrors it.
_ODD_RANKS = {
    (5, 14, 11): ("53.4343", "46.57"),
    (5, 19, 12): ("41.8064", "58.19"),
    (50, 11, 1): ("6.1069", "93.89"),
    (50, 11, 8): ("67.6196", "32.38"),
}


def annex_c() -> pd.DataFrame:
    """Each rank that is legible in our copy, beside the quantile of its beta distribution."""
    table = published.table("weibull_standard/annex_c_ranks", as_text="percent").rename(columns={"percent": "printed"})
    table["computed"] = [100 * exact_rank(r.rank, r.n, r.level_percent / 100) for r in table.itertuples()]
    return table


def graphical_rows() -> list[Row]:
    return [
        *_density_rows(),
        *_paper_rows(),
        *_ranking_rows(),
        *example_rows(),
        _critical_r_squared_row(),
        *_annex_c_rows(),
    ]


def _density_rows() -> list[Row]:
    """Clause 5.1 and its Figure 1."""
    balanced = optimize.brentq(lambda shape: Weibull(shape, 1).mean() - Weibull(shape, 1).ppf(0.5), 2, 5)
    reading = "The standard gives no rule. We take the shape at which the mean equals the median."
    return [
        Row.printed("Figure 1: shape that looks normal", "3.44", balanced, note=reading),
        Row.printed("Equation 4: failed by the scale", "0.632", Weibull(balanced, 1).cdf(1)),
    ]


def _paper_rows() -> list[Row]:
    """Annex I. The two cells that are 0 by construction are left out."""
    heights = EXTREME_VALUE.height(PAPER_FRACTIONS)
    return [
        *printed_rows("Table I.1, height", "-6.91 -4.60 -2.25 -0.37 0.83 1.53 1.93", heights),
        *printed_rows("Table I.1, height plus 6.91", "2.31 4.66 6.54 7.74 8.44 8.84", heights[1:] + 6.91),
        *printed_rows("Table I.2, abscissa", "0.69 1.10 1.39 1.61 2.30 2.71 3.00 4.61 6.91", np.log(_PAPER_TIMES)),
    ]


def _ranking_rows() -> list[Row]:
    complete = plotting_positions(TABLE_2, "exact")
    suspended = plotting_positions(TABLE_3)
    percent = 100 * suspended["probability"]
    from_rounded = Fault.pinned("Worked from the rank rounded to 2.438; (2.4375 − 0.3)/8.4 is just lower.", "25.446")
    return [
        *printed_rows("Table 2, rank %", "12.94 31.38 50.00 68.62 87.06", 100 * complete["probability"]),
        *printed_rows("Table 3, adjusted rank", "1.125 2.438 3.750 5.063 6.375", suspended["adjusted_rank"]),
        *printed_rows("Table 3, rank %", "9.8 25.5 41.1 56.7 72.3", percent, {2: from_rounded}),
        Row.printed("Equation 8, rank %", "9.82", percent[0]),
    ]


def _critical_r_squared_row() -> Row:
    tried = (
        "Ours is for the example's own pattern, the first 20 failures of 40. For 20 failures with no suspensions it is "
        "0.905, which is nearer. The standard does not say how it found its value."
    )
    fault = Fault(tried, true_value=0.8962, tolerance=0.001, shown=False)  # four standard errors of our simulation
    return Row.printed("Annex B: critical r²", "0.903", critical_r_squared(ANNEX_B), fault)


def _annex_c_rows() -> list[Row]:
    rows = []
    for level, n, rank, text, computed in annex_c().itertuples(index=False):
        fault = None
        if (level, n, rank) in _ODD_RANKS:
            true_value, mirror = _ODD_RANKS[level, n, rank]
            reason = (
                "One digit differs in our copy, which may be the scan's fault. The standard's own mirror entry, "
                f"the {100 - level}% rank {n + 1 - rank} of {n}, is {mirror}, and the two must add up to 100."
            )
            fault = Fault.pinned(reason, true_value)
        rows.append(Row.printed(f"Annex C, {level}% rank {rank} of {n}", text, computed, fault))
    return rows
