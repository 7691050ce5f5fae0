"""Ledger rows of the numerical examples. The pins come from mpmath, in tests/studies/test_weibull_numerical.py."""

from collections.abc import Sequence

import pandas as pd
from scipy import special

from reliab_lab import published
from reliab_lab.data.life_data import LifeData
from reliab_lab.distributions import Weibull
from reliab_lab.fitting import Fit, mann_scheuer_fertig
from reliab_lab.fitting.estimate import fit
from reliab_lab.fitting.weibayes import weibayes
from reliab_lab.studies.weibull_standard.annex_j import annex_j_rows
from reliab_lab.studies.weibull_standard.examples import ANNEX_B, WEIBAYES_RUNS, WEIBAYES_SHAPE
from reliab_lab.studies.weibull_standard.sudden_death import sudden_death_rows
from reliab_lab.workbench.ledger import Fault, Row, printed_rows

_EIGHTS = "In our copy, whose scan often reads 8 as 6. With both sixes as eights it agrees."
_LAST_DIGIT = "Off by 1 to 4 in the last digit, in our copy. Neither cutting off nor a 6 read for an 8 gives it."
_GAMMA_FAULTS = {
    0.3: Fault.unknown(_LAST_DIGIT, "9.26053"),
    0.35: Fault.unknown(_LAST_DIGIT, "5.02914"),
    0.45: Fault.unknown("Off by 1% in our copy. No single misread digit gives it.", "2.47859"),
    0.65: Fault.pinned("One digit is wrong in our copy, in print or in the scan: 0 for 6.", "1.36627"),
    0.7: Fault.unknown(_LAST_DIGIT, "1.26582"),
    0.85: Fault.unknown(_LAST_DIGIT, "1.08796"),
    0.95: Fault.unknown(_LAST_DIGIT, "1.02341"),
    1.05: Fault.pinned(_EIGHTS, "0.98079"),
    2.7: Fault.pinned(_EIGHTS, "0.88928"),
    2.8: Fault.unknown(_LAST_DIGIT, "0.89045"),
    6.4: Fault.unknown(_LAST_DIGIT, "0.931001"),
}
_TABLE_D2 = {0.01: "2.3263", 0.025: "1.9600", 0.05: "1.6449", 0.1: "1.2816"}


def annex_d() -> pd.DataFrame:
    """The printed Γ(1 + 1/β), which turns a scale into a mean life, beside the computed one."""
    table = published.table("weibull_standard/annex_d_gamma", as_text="gamma_factor")
    table["computed"] = [Weibull(shape, 1).mean() for shape in table["shape"]]
    return table.rename(columns={"gamma_factor": "printed"})


def numerical_rows() -> list[Row]:
    likely = fit(ANNEX_B)
    line = fit(ANNEX_B, method="rank_regression")
    return [
        *_likelihood_rows(likely),
        *_regression_rows(line),
        *_table_b2_rows(likely, line),
        *annex_j_rows(),
        *_annex_d_rows(),
    ]


def _annex_d_rows() -> list[Row]:
    # Table D.1 mixes the two: 13 entries are cut off where rounding would raise them, and others are raised.
    table_d1 = [
        Row.printed(f"Annex D, shape {shape:g}", text, computed, _GAMMA_FAULTS.get(shape), rounding="nearest or down")
        for shape, text, computed in annex_d().itertuples(index=False)
    ]
    table_d2 = [
        Row.printed(f"Table D.2, tail {tail:g}", text, -special.ndtri(tail)) for tail, text in _TABLE_D2.items()
    ]
    return table_d1 + table_d2


def _likelihood_rows(likely: Fit) -> list[Row]:
    test = mann_scheuer_fertig(ANNEX_B)
    shape = likely.interval("shape", method="bain_engelhardt")
    scale = likely.interval("scale", method="bain_engelhardt")
    b10 = likely.b_life_interval(0.1, method="bain_engelhardt", side="lower")
    survival = likely.reliability_interval(32.46, method="bain_engelhardt", side="lower")
    rounded = "Worked from the rounded estimates, 2.091 and 84."
    mislabelled = Fault.pinned(f"{rounded} Labelled the regression's.", "28.560")
    misplaced = Fault.pinned(
        "Out of place in our copy. J.4.1 prints 70 for this same limit, and 79 is the regression line's, by Fisher at "
        "80%, which stands beside it.",
        "69.586",
    )
    return [
        Row.printed("Annex B, likelihood: shape", "2.091", likely.params["shape"]),
        Row.printed("Annex B, likelihood: scale", "84", likely.params["scale"]),
        Row.printed("Annex B: H", "0.36", test.statistic),
        Row.printed("Annex B: critical H", "1.81", test.critical_value),
        *printed_rows("Annex B: shape, limit", "1.34 2.74", [shape.low, shape.high]),
        Row.printed("Annex B: scale, limit 1", "70", scale.low, note="As J.4.1 has it."),
        Row.printed("Annex B: scale, limit 1 in the annex itself", "79", scale.low, misplaced),
        Row.printed("Annex B: scale, limit 2", "108", scale.high),
        Row.printed("Annex B, likelihood: B10", "28.56", b10.estimate),
        Row.printed("Annex B: B10", "28.63", b10.estimate, mislabelled),
        Row.printed("Annex B: B10, lower bound", "20.43", b10.low, Fault.pinned(rounded, "20.376")),
        Row.printed("J.4.1: R(32.46), lower bound", "0.800", survival.low),
    ]


def _regression_rows(line: Fit) -> list[Row]:
    shape = line.interval("shape", 0.90, "fisher")
    scale = line.interval("scale", 0.90, "fisher")
    level = "Labelled 90%, but it is Fisher's 80% interval, of which each limit is a one-sided 90% bound."
    lost_digit = f"{level} That gives 2.029, of which our copy has lost the first digit."
    garbled = (
        "Fisher's 80% interval gives the other three limits, and 79.04 here. It looks swapped with the 79 beside it, "
        "but the likelihood's limit is 69.59, or 69.76 from the rounded estimates, and not 70.05. If only the 70 and "
        "the 79 changed places, 79.05 is still 0.01 off."
    )
    return [
        Row.printed("Annex B, regression: shape", "1.423", line.params["shape"]),
        Row.printed("Annex B, regression: scale", "113", line.params["scale"]),
        Row.printed("Annex B: r²", "0.939", line.r_squared),
        Row.printed("Annex B, regression: shape, limit 1", "0.998", shape.low, Fault.pinned(level, "0.9021")),
        Row.printed("Annex B, regression: shape, limit 2", "0.29", shape.high, Fault.pinned(lost_digit, "2.2436")),
        Row.printed("Annex B, regression: scale, limit 1", "70.05", scale.low, Fault.unknown(garbled, "71.37")),
        Row.printed("Annex B, regression: scale, limit 2", "162.4", scale.high, Fault.pinned(level, "179.85")),
        Row.printed("Annex B: regression B10", "23.29", line.distribution.ppf(0.1), note="Printed as a lower bound."),
    ]


def _table_b2_rows(likely: Fit, line: Fit) -> list[Row]:
    early, middle, late = (likely.reliability_interval(t, 0.90, "bain_engelhardt", "lower") for t in (5, 50, 100))
    on_line = line.reliability_interval(5, 0.90, "fisher", "lower")
    not_its_formula = Fault.unknown(
        "Equation 47 gives the bounds at 32.46, 50 and 100, but not this one. Fisher's bound is 0.988. The likelihood "
        "ratio's is 0.989, and 0.985 at 95%, but no other figure of the annex comes from that method.",
        "0.9883",
    )
    no_method = Fault.unknown(
        "No method is named. This is Fisher's bound; equation 47 on the line gives 0.966, and the pivotal bound 0.967.",
        "0.9607",
    )
    cut_off = Fault.unknown("Cutting off would give it, but the bound beside it, 0.119, is rounded up.", "0.2353")
    return [
        Row.printed("Table B.2: R(5)", "0.997", early.estimate),
        Row.printed("Table B.2: R(5) by regression", "0.988", on_line.estimate),
        Row.printed("Table B.2: R(5), lower bound", "0.985", early.low, not_its_formula),
        Row.printed("Table B.2: R(5) by regression, lower bound", "0.968", on_line.low, no_method),
        Row.printed("Table B.2: R(50)", "0.71", middle.estimate),
        Row.printed("Table B.2: R(50), lower bound", "0.62", middle.low),
        Row.printed("Table B.2: R(100)", "0.23", late.estimate, cut_off),
        Row.printed("Table B.2: R(100), lower bound", "0.12", late.low),
    ]


def few_failure_rows(runs: Sequence[float], shape: float) -> list[Row]:
    """The Weibayes example is among them only if it was run on the standard's numbers."""
    one_unit = weibayes(LifeData(suspensions=[1]), 1)
    divisors = [1 / one_unit.interval("scale", level, side="lower").low for level in (0.5, 0.632, 0.9, 0.95, 0.99)]
    rows = printed_rows("Weibayes divisor", "0.693 1.0 2.3 3.0 4.6", divisors)
    if sorted(runs) == list(WEIBAYES_RUNS) and shape == WEIBAYES_SHAPE:
        scale = weibayes(LifeData(suspensions=runs), shape).params["scale"]
        note = "In our copy the text has 3000 h where equation 50 has 3100. That would give 3406."
        rows.append(Row.printed("Weibayes: scale", "3468", scale, note=note))
    return rows + sudden_death_rows()
