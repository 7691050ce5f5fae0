"""Cox's score test for a drift: do units fitted later fail sooner, or later, than those fitted before them?

In the proportional hazards model h(t) = h₀(t)·exp(b·start), it tests b = 0 by Σ(start − mean)/√(Σ variance). The sums
are over the failures, and the mean and the variance are those of the starts of the units at risk at that age.

Reference: Lawless (1982), Statistical Models and Methods for Lifetime Data.
"""

from dataclasses import dataclass

import numpy as np
from scipy import special

from reliab_lab._checks import Array


@dataclass(frozen=True)
class Drift:
    score: float  # standard normal if nothing changes; positive if lives are getting shorter
    p_value: float  # one-sided, in the direction found


def drift(start: Array, age: Array, failed: Array) -> Drift:
    """The test assumes no form of life, so early failures or wear do not pass for a drift."""
    order = np.argsort(-age, kind="stable")
    start = start[order] - start.mean()
    falling = -age[order]
    failed = failed[order]
    reached = np.searchsorted(falling, falling[failed], side="right")
    mean = np.cumsum(start)[reached - 1] / reached
    variance = np.sum(np.cumsum(start**2)[reached - 1] / reached - mean**2)
    if variance <= 1e-12 * np.ptp(start) ** 2:
        return Drift(0.0, 0.5)
    score = float(np.sum(start[failed] - mean) / np.sqrt(variance))
    return Drift(score, float(special.ndtr(-abs(score))))
