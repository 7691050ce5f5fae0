"""Ledger rows of the numerical examples. Pinned values come from mpmath or from the standard's formulas by hand."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from reliab_lab import published
from reliab_lab.data.life_data import LifeData
from reliab_lab.distributions import Weibull
from reliab_lab.fitting import critical_r_squared, mann_scheuer_fertig, sudden_death_plan
from reliab_lab.fitting.bounds.closed_form import BainEngelhardt
from reliab_lab.fitting.estimate import fit
from reliab_lab.fitting.weibayes import weibayes
from reliab_lab.studies.ledger import Fault, Row, printed_rows
from reliab_lab.studies.weibull_standard.examples import ANNEX_B, WEIBAYES_RUNS, WEIBAYES_SHAPE

_MISPRINTED_GAMMA = {0.45: "2.47859", 0.65: "1.36627", 1.05: "0.98079", 2.7: "0.88928"}
_INEXACT_GAMMA = {0.3: "9.26053", 0.35: "5.02914", 0.7: "1.26582", 0.85: "1.08796", 0.95: "1.02341", 2.8: "0.89045"}
_INEXACT_GAMMA[6.4] = "0.93100"


def annex_d() -> pd.DataFrame:
    """The printed Γ(1 + 1/β), which turns a scale into a mean life, beside the computed one."""
    table = published.table("weibull_standard/annex_d_gamma", as_text="gamma_factor")
    table["computed"] = [Weibull(shape, 1).mean() for shape in table["shape"]]
    return table.rename(columns={"gamma_factor": "printed"})


def numerical_rows() -> list[Row]:
    rows = _annex_b() + _locomotives()
    for shape, text, computed in annex_d().itertuples(index=False):
        fault = Fault.cut_off(text)
        if shape in _MISPRINTED_GAMMA:
            fault = Fault.pinned("A misprint: the value is out of line with its neighbours.", _MISPRINTED_GAMMA[shape])
        elif shape in _INEXACT_GAMMA:
            fault = Fault.pinned("The last digit is wrong.", _INEXACT_GAMMA[shape])
        rows.append(Row.printed(f"Annex D, shape {shape:g}", text, computed, fault))
    return rows


def _annex_b() -> list[Row]:
    likely, line, test = fit(ANNEX_B), fit(ANNEX_B, method="rank_regression"), mann_scheuer_fertig(ANNEX_B)
    shape, scale = (likely.interval(name, method="bain_engelhardt") for name in ("shape", "scale"))
    b10 = likely.b_life_interval(0.1, method="bain_engelhardt", side="lower")
    survival = likely.reliability_interval([5, 32.46, 50, 100], method="bain_engelhardt", side="lower")
    on_line = BainEngelhardt(line.params["shape"], line.params["scale"], 20, 40).reliability(
        np.array([5]), np.array([0.1])
    )
    rounded = "Worked from the scale rounded to 84."
    other = "The standard's own formula, which gives its bounds at 32.46, 50 and 100 h, does not give this one."
    return [
        Row.printed("Annex B, likelihood: shape", "2.091", likely.params["shape"]),
        Row.printed("Annex B, likelihood: scale", "84", likely.params["scale"]),
        Row.printed("Annex B, regression: shape", "1.423", line.params["shape"]),
        Row.printed("Annex B, regression: scale", "113", line.params["scale"]),
        Row.printed("Annex B: r²", "0.939", line.r_squared),
        Row.printed(
            "Annex B: critical r²",
            "0.903",
            critical_r_squared(20),
            Fault("Both come from simulation; the standard gives neither its size nor its error.", 0.905, 0.001),
        ),
        Row.printed("Annex B: H", "0.36", test.statistic),
        Row.printed("Annex B: critical H", "1.81", test.critical_value),
        *printed_rows("Annex B: shape, limit", "1.34 2.74", [shape.low, shape.high]),
        *printed_rows("Annex B: scale, limit", "70 108", [scale.low, scale.high]),
        Row.printed("Annex B: B10", "28.63", b10.estimate, Fault.pinned(rounded, "28.56")),
        Row.printed("Annex B: B10, lower bound", "20.43", b10.low, Fault.pinned(rounded, "20.376")),
        Row.printed("Annex B: regression B10", "23.29", line.distribution.ppf(0.1), note="Printed as a lower bound."),
        Row.printed("Table B.2: R(5)", "0.997", survival.estimate[0]),
        Row.printed("Table B.2: R(5) by regression", "0.988", line.distribution.sf(5)),
        Row.printed("Table B.2: R(5), lower bound", "0.985", survival.low[0], Fault.pinned(other, "0.9883")),
        Row.printed("Table B.2: R(5) by regression, lower bound", "0.968", on_line[0], Fault.pinned(other, "0.966")),
        Row.printed("Table B.2: R(50)", "0.71", survival.estimate[2]),
        Row.printed("Table B.2: R(50), lower bound", "0.62", survival.low[2]),
        Row.printed("Table B.2: R(100)", "0.23", survival.estimate[3], Fault.cut_off("0.23")),
        Row.printed("Table B.2: R(100), lower bound", "0.12", survival.low[3]),
        Row.printed("J.4.1: R(32.46), lower bound", "0.800", survival.low[1]),
    ]


def _locomotives() -> list[Row]:
    """J.4.3 prints no data. Its bounds need only the counts and the fit to Nelson's (1982) 96 locomotive controls."""
    bounds = BainEngelhardt(2.3312532, 183.39880, 37, 96)
    low, high = bounds.parameter("shape", np.array([0.05, 0.95]))
    wider = "Labelled 90%, but it is the 95% interval, [1.608, 3.040]."
    return [
        Row.printed("J.4.3: shape, 90% lower limit", "1.61", low, Fault.pinned(wider, "1.7023")),
        Row.printed("J.4.3: shape, 90% upper limit", "3.04", high, Fault.pinned(wider, "2.9038")),
        Row.printed(
            "J.4.3: B10, 97.5% lower bound",
            "54.2",
            bounds.life(np.array([0.1]), np.array([0.025]))[0],
            Fault.pinned("Labelled 97.5%, but it is close to the 95% bound, 54.50.", "51.06"),
        ),
    ]


def few_failure_rows(runs: Sequence[float], shape: float) -> list[Row]:
    """The Weibayes example is among them only if it was run on the standard's numbers."""
    one_unit, unit = weibayes(LifeData(suspensions=[1]), 1), Weibull(2.13, 1)
    divisors = [1 / one_unit.interval("scale", level, side="lower").low for level in (0.5, 0.632, 0.9, 0.95, 0.99)]
    rows = printed_rows("Weibayes divisor", "0.693 1 2.3 3.0 4.6", divisors)
    if sorted(runs) == list(WEIBAYES_RUNS) and shape == WEIBAYES_SHAPE:
        scale = weibayes(LifeData(suspensions=runs), shape).params["scale"]
        rows.append(Row.printed("Weibayes: scale", "3468", scale, note="Its prose has 3000 h for 3100, giving 3406."))
    texts = "0.2929 0.2063 0.1591 0.1294 0.1091 0.0943 0.0830 0.0741 0.0670 0.0138 0.00994"
    for size, text in zip([*range(2, 11), 50, 70], texts.split(), strict=True):
        fault = Fault.pinned("This is Benard's 0.7/70.4, not the exact median.", "0.00985") if size == 70 else None
        rows.append(Row.printed(f"Table 4, group of {size}", text, sudden_death_plan(size, 1).fraction, fault))
    return rows + [
        Row.printed("Sudden death: B25 over scale", "0.557", unit.ppf(0.25)),
        Row.printed(
            "Sudden death: mean over scale", "0.8858", unit.mean(), Fault.pinned("Its last digit is wrong.", "0.8856")
        ),
        Row.printed("Sudden death: time ratio", "0.2", sudden_death_plan(3, 2.13).time_ratio),
    ]
