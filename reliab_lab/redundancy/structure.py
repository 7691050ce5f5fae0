"""The reliability of an m-out-of-n system of like elements: P = Σ(i ≥ m) C(n, i)·pⁱ·(1 − p)ⁿ⁻ⁱ."""

from dataclasses import dataclass
from fractions import Fraction
from typing import Any

import numpy as np
from numpy.typing import ArrayLike
from scipy import special
from scipy.optimize import brentq

from reliab_lab import _checks
from reliab_lab.redundancy.tolerances import checked_size, realised_tolerance

_TINY = 1e-300  # keeps the logarithm of a chance finite


def failing(n: Any, m: Any, q: Any) -> Any:
    """The chance that fewer than m work, when each fails with the chance q. It keeps its digits when tiny."""
    return special.betainc(n - m + 1, m, q)


def reliability(n: int, m: int, element_reliability: ArrayLike) -> Any:
    """The chance that at least m of n elements work.

    Parameters
    ----------
    n : int
        The number of like elements, which all work together.
    m : int
        How many of them suffice, from 1 to ``n``.
    element_reliability : float or array_like
        The chance that one element works, from 0 to 1. Elements fail independently.

    Returns
    -------
    float or ndarray
        Shaped like ``element_reliability``.

    Examples
    --------
    >>> import reliab_lab as rl
    >>> rl.redundancy.reliability(3, 2, [0.5, 0.9]).round(3)
    array([0.5  , 0.972])
    """
    n, m = checked_size(n, m)
    return special.betainc(m, n - m + 1, _checks.probabilities("element_reliability", element_reliability))


def unreliability(n: int, m: int, element_reliability: ArrayLike) -> Any:
    """The chance that fewer than m of n elements work. Unlike 1 − `reliability`, it keeps its digits when tiny.

    Parameters
    ----------
    n : int
        The number of like elements, which all work together.
    m : int
        How many of them suffice, from 1 to ``n``.
    element_reliability : float or array_like
        The chance that one element works, from 0 to 1. Elements fail independently.

    Returns
    -------
    float or ndarray
        Shaped like ``element_reliability``.

    Examples
    --------
    >>> import reliab_lab as rl
    >>> print(f"{rl.redundancy.unreliability(10, 1, 0.999):.3g}")
    1e-30
    """
    n, m = checked_size(n, m)
    return special.betaincc(m, n - m + 1, _checks.probabilities("element_reliability", element_reliability))


def critical_reliability(n: int, m: int) -> float:
    """The element reliability below which the structure is worse than one element alone.

    Parameters
    ----------
    n : int
        The number of like elements, which all work together.
    m : int
        How many of them suffice, from 1 to ``n``.

    Returns
    -------
    float
        0 if it is never worse (m = 1), and 1 if it always is (m = n > 1).

    Examples
    --------
    >>> import reliab_lab as rl
    >>> round(rl.redundancy.critical_reliability(4, 3), 3)
    0.768
    """
    n, m = checked_size(n, m)
    if m in (1, n):
        return float(m > 1)

    def gain(log_odds: float) -> float:
        """How far the structure's log odds of working exceed an element's."""
        works = special.betainc(m, n - m + 1, special.expit(log_odds))
        fails = failing(n, m, special.expit(-log_odds))
        return float(np.log(max(works, _TINY)) - np.log(max(fails, _TINY)) - log_odds)

    return float(special.expit(brentq(gain, -100, 100, xtol=1e-14)))


@dataclass(frozen=True)
class Structure:
    """n like elements of which m suffice, as `smallest`, `optimum` and `synthesize` give it.

    Attributes
    ----------
    n : int
        The number of like elements, which all work together.
    m : int
        How many of them suffice, from 1 to ``n``.
    element_reliability : float
        The chance that one element works, p.
    system_reliability : float
        The chance that at least m work, P.
    system_unreliability : float
        1 − P, with the digits that P cannot hold when it is close to 1.

    Examples
    --------
    >>> import reliab_lab as rl
    >>> best = rl.redundancy.smallest(required=0.97, tolerance="1/3", element=0.9)
    >>> best.n, best.m, round(best.system_reliability, 3), str(best.tolerance)
    (3, 2, 0.972, '1/3')
    """

    n: int
    m: int
    element_reliability: float
    system_reliability: float
    system_unreliability: float

    @property
    def tolerance(self) -> Fraction:
        """The share of the output that is lost when all the spares have failed, (n − m)/n."""
        return realised_tolerance(self.n, self.m)


def structure_at(n: Any, m: Any, q: Any) -> Structure:
    """m out of n, when each element fails with the chance q."""
    risk = float(failing(n, m, q))
    return Structure(int(n), int(m), float(1 - q), 1 - risk, risk)
