"""The reliability of m out of n."""

from dataclasses import dataclass
from fractions import Fraction
from typing import Any

import numpy as np
from numpy.typing import ArrayLike
from scipy import special
from scipy.optimize import brentq

from reliab_lab import _checks
from reliab_lab.redundancy.tolerances import checked_size, realised_tolerance


def failing(n: Any, m: Any, q: Any) -> Any:
    """The chance that fewer than m work, when each fails with the chance q. It keeps its digits when tiny."""
    return special.betainc(n - m + 1, m, q)


def reliability(n: int, m: int, element_reliability: ArrayLike) -> Any:
    """The chance that at least m of n elements work."""
    n, m = checked_size(n, m)
    return special.betainc(m, n - m + 1, _checks.probabilities("element_reliability", element_reliability))


def unreliability(n: int, m: int, element_reliability: ArrayLike) -> Any:
    """1 − reliability, to full relative precision."""
    n, m = checked_size(n, m)
    return special.betaincc(m, n - m + 1, _checks.probabilities("element_reliability", element_reliability))


def critical_reliability(n: int, m: int) -> float:
    """The element reliability below which the structure is worse than one element: 0 if never, 1 if always."""
    n, m = checked_size(n, m)
    if m in (1, n):
        return float(m > 1)

    def gain(log_odds: float) -> float:
        works, fails = special.betainc(m, n - m + 1, special.expit(log_odds)), failing(n, m, special.expit(-log_odds))
        return float(np.log(max(works, 1e-300)) - np.log(max(fails, 1e-300)) - log_odds)

    return float(special.expit(brentq(gain, -100, 100, xtol=1e-14)))


@dataclass(frozen=True)
class Structure:
    """n elements of which m suffice. ``system_unreliability`` keeps the digits that ``system_reliability`` cannot."""

    n: int
    m: int
    element_reliability: float
    system_reliability: float
    system_unreliability: float

    @classmethod
    def _of(cls, n: Any, m: Any, q: Any) -> "Structure":
        risk = float(failing(n, m, q))
        return cls(int(n), int(m), float(1 - q), 1 - risk, risk)

    @property
    def tolerance(self) -> Fraction:
        """The realised tolerance."""
        return realised_tolerance(self.n, self.m)
