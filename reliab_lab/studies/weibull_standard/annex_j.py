"""J.4.2 and J.4.3, where the standard sets its bounds beside published ones. It prints the data of neither."""

import numpy as np

from reliab_lab.data.life_data import LifeData
from reliab_lab.fitting.estimate import fit
from reliab_lab.fitting.uncertainty.bounds.closed_form import BainEngelhardt
from reliab_lab.workbench.ledger import Fault, Row

# Natural logs of the first 28 lives of 40. They are Table 29.3 of Hosking (1995), "The use of L-moments in the analysis
# of censored data", as the manual of the R package lmomco lists it. They give all four of Lawless's bounds.
_LOG_LIVES = [
    -2.982, -2.849, -2.546, -2.350, -1.983, -1.492, -1.443, -1.394, -1.386, -1.269, -1.195, -1.174, -0.854, -0.620,
    -0.576, -0.548, -0.247, -0.195, -0.056, -0.013, 0.006, 0.033, 0.037, 0.046, 0.084, 0.221, 0.245, 0.296,
]  # fmt: skip
LAWLESS = LifeData(np.exp(_LOG_LIVES), [np.exp(_LOG_LIVES[-1])] * 12)
# The fit to Nelson's (1982) locomotive controls. The standard's bounds need no more than this.
LOCOMOTIVES = BainEngelhardt(shape=2.3312532, scale=183.39880, failures=37, units=96)


def annex_j_rows() -> list[Row]:
    b10_fault = Fault.unknown(
        "Equations 41 to 44 do not give it, though the column's other three figures agree. At 90% they give 0.084.",
        "0.06747",
    )
    return [
        *_lawless_rows("the standard's method", "bain_engelhardt", "0.785 1.370 0.074 0.644", b10_fault),
        # Lawless's conditional bounds are quantiles of the same posterior as our default ones.
        *_lawless_rows("Lawless's method", "posterior", "0.783 1.381 0.066 0.647"),
        *_locomotive_rows(),
    ]


def _lawless_rows(column: str, method: str, texts: str, b10_fault: Fault | None = None) -> list[Row]:
    fitted = fit(LAWLESS)
    shape = fitted.interval("shape", 0.90, method)
    b10 = fitted.b_life_interval(0.1, 0.95, method, "lower")
    survival = fitted.reliability_interval(np.exp(-1), 0.95, method, "lower")
    printed = texts.split()
    return [
        Row.printed(f"J.4.2, {column}: shape, 90% lower limit", printed[0], shape.low),
        Row.printed(f"J.4.2, {column}: shape, 90% upper limit", printed[1], shape.high),
        Row.printed(f"J.4.2, {column}: B10, 95% lower bound", printed[2], b10.low, b10_fault),
        Row.printed(f"J.4.2, {column}: R(0.368), 95% lower bound", printed[3], survival.low),
    ]


def _locomotive_rows() -> list[Row]:
    low, high = LOCOMOTIVES.parameter("shape", np.array([0.05, 0.95]))
    (b10,) = LOCOMOTIVES.life(np.array([0.1]), np.array([0.025]))
    level = "Our copy's table says 90%. It is the 95% interval, [1.608, 3.040], and the text above the table says 95%."
    tried = "Equations 41 to 44 give it at none of the levels 97.5%, 95% (54.50) and 90% (58.24)."
    return [
        Row.printed("J.4.3: shape, 90% lower limit", "1.61", low, Fault.pinned(level, "1.7023")),
        Row.printed("J.4.3: shape, 90% upper limit", "3.04", high, Fault.pinned(level, "2.9038")),
        Row.printed("J.4.3: B10, 97.5% lower bound", "54.2", b10, Fault.unknown(tried, "51.06")),
    ]
