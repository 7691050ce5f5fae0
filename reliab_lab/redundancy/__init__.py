"""Passive redundancy: n like elements work together, m of them suffice, and the output may fall only so far.

Reference: "the abstract" of docs/references.md (Moscow Aviation Institute, 2020).
"""

from reliab_lab.redundancy.sizing import cheapest, smallest, trade_off
from reliab_lab.redundancy.structure import Structure, critical_reliability, reliability, unreliability
from reliab_lab.redundancy.synthesis import greatest_gain, optima, optimum, synthesize
from reliab_lab.redundancy.tolerances import as_fraction, ladder, realised_tolerance, tolerance_grid

__all__ = [
    "Structure",
    "as_fraction",
    "cheapest",
    "critical_reliability",
    "greatest_gain",
    "ladder",
    "optima",
    "optimum",
    "realised_tolerance",
    "reliability",
    "smallest",
    "synthesize",
    "tolerance_grid",
    "trade_off",
    "unreliability",
]
