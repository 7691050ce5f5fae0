"""Ledger rows of the graphical examples. Pinned values come from mpmath or from a separate least-squares fit."""

import numpy as np
import pandas as pd

from reliab_lab import published
from reliab_lab.fitting import exact_rank, plotting_positions
from reliab_lab.fitting.estimate import fit, fit_modes
from reliab_lab.fitting.location_scale import EXTREME_VALUE
from reliab_lab.studies.ledger import Fault, Row, printed_rows
from reliab_lab.studies.weibull_standard.examples import E_1, E_3, TABLE_2, TABLE_3, relays

_WRONG_RANKS = {(5, 14, 11): "53.4343", (5, 19, 12): "41.8064"}
PAPER_FRACTIONS = np.array([0.001, 0.01, 0.1, 0.5, 0.9, 0.99, 0.999])


def annex_c() -> pd.DataFrame:
    """Each printed rank beside the quantile of its beta distribution."""
    table = published.table("weibull_standard/annex_c_ranks", as_text="percent").rename(columns={"percent": "printed"})
    table["computed"] = [100 * exact_rank(r.rank, r.n, r.level_percent / 100) for r in table.itertuples()]
    return table


def graphical_rows() -> list[Row]:
    third, forward = plotting_positions(TABLE_3), fit(E_1, method="rank_regression")
    backward, hazard = fit(E_1, method="rank_regression", direction="y_on_x"), fit(E_3, method="hazard_plot")
    rounded = Fault.pinned("Worked from coefficients rounded to four digits.", "170.19")
    from_rounded = Fault.pinned("Worked from the rank rounded to 2.438; (2.4375 − 0.3)/8.4 is just lower.", "25.446")
    rows = [
        *printed_rows(
            "Table I.1, height", "-6.91 -4.60 -2.25 -0.37 0.83 1.53 1.93", EXTREME_VALUE.height(PAPER_FRACTIONS)
        ),
        *printed_rows(
            "Table 2, rank %",
            "12.94 31.38 50.00 68.62 87.06",
            100 * plotting_positions(TABLE_2, "exact")["probability"],
        ),
        *printed_rows("Table 3, adjusted rank", "1.125 2.438 3.750 5.063 6.375", third["adjusted_rank"]),
        *printed_rows("Table 3, rank %", "9.8 25.5 41.1 56.7 72.3", 100 * third["probability"], {2: from_rounded}),
        Row.printed("E.1, x on y: shape", "0.8997", forward.params["shape"]),
        Row.printed("E.1, x on y: scale", "168.42", forward.params["scale"]),
        Row.printed("E.1, y on x: shape", "0.8839", backward.params["shape"]),
        Row.printed("E.1, y on x: scale", "170.15", backward.params["scale"], rounded),
        Row.printed("E.1: r²", "0.9824", forward.r_squared),
        Row.printed("E.5: shape", "0.729", hazard.params["shape"]),
        Row.printed(
            "E.5: scale",
            "384",
            hazard.params["scale"],
            Fault.pinned("Worked from rounded coefficients: exp(4.338/0.729).", "383.4"),
        ),
        Row.printed("E.5: r²", "0.973", hazard.r_squared),
    ]
    for level, n, rank, text, computed in annex_c().itertuples(index=False):
        true = _WRONG_RANKS.get((level, n, rank))
        fault = Fault.pinned("One digit is misprinted.", true) if true else None
        rows.append(Row.printed(f"Annex C, {level}% rank {rank} of {n}", text, computed, fault))
    return rows


def relay_rows() -> list[Row]:
    table = published.table("weibull_standard/annex_e_relays", as_text="welding_cumulative_hazard")
    hazards = plotting_positions(relays().for_mode("welding"))["cumulative_hazard"]
    rows = printed_rows(
        "Relays, welding: cumulative hazard", " ".join(table["welding_cumulative_hazard"].dropna()), hazards
    )
    reason = "The printed fit does not follow from the printed hazards in either direction of regression."
    fits = fit_modes(relays(), method="hazard_plot")
    for mode, name, text, true in [
        ("welding", "shape", "3.59", "2.981"),
        ("welding", "scale", "1066", "2.312e6"),
        ("contact erosion", "shape", "6.53", "5.700"),
        ("contact erosion", "scale", "825", "1.706e6"),
    ]:
        rows.append(Row.printed(f"Relays, {mode}: {name}", text, fits[mode].params[name], Fault.pinned(reason, true)))
    return rows
