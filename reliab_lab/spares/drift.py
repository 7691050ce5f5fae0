"""Whether units fitted later fail sooner, or later, than those fitted before them."""

from dataclasses import dataclass

import numpy as np
from scipy import special

from reliab_lab._checks import Array


@dataclass(frozen=True)
class Drift:
    score: float  # standard normal if nothing changes; positive if lives are getting shorter
    p_value: float  # one-sided, in the direction found


def drift(start: Array, age: Array, failed: Array) -> Drift:
    """Cox's score test: each failed unit's start, against the starts of all the units that reached its age.

    It assumes no form of life, so early failures or wear do not pass for a drift.
    """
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
