"""Synthesis: the structure that makes the most of poor elements, and still meets a requirement."""

from bisect import bisect_left
from collections.abc import Iterable
from typing import Any

import numpy as np
import pandas as pd
from scipy import special

from reliab_lab import _checks
from reliab_lab._checks import Array
from reliab_lab.errors import InputError
from reliab_lab.redundancy.structure import Structure, failing, structure_at
from reliab_lab.redundancy.tolerances import checked_size, largest_realised

CRITERIA = ("linear", "relative")
MAX_ELEMENTS = 100_000
_SCANNED_STEPS = 200  # the optimum's reliability dips over a ladder's first few steps, and only rises after
_MOST_STEPS = 100_000  # that `greatest_gain` compares; it bounds the time
_MOST_DECIMALS = 12
_LARGEST_SIZE = 10**9  # searched, whatever max_elements allows
_LOG_BRACKET = 40  # how far below the steepest point the peak is sought, in ln q
_BISECTIONS = 60  # enough to narrow that to the last bit
_NO_SPARE = "With m = n there is no spare and no gain. The nearest redundant structure has n = m + 1."


def allowed_risk(required: float) -> float:
    """1 − required, with room for the last bit, so that a requirement met exactly counts as met."""
    return (1 - _checks.probability("required", required)) * (1 + 1e-13) + 6e-17


def _optimal_q(n: Array, m: Array, criterion: str) -> Array:
    """The element unreliability at the peak of the gain: there dP/dp is 1 (linear) or P/p (relative)."""
    spares = n - m
    steepest = np.log(spares / (n - 1))  # in ln q; it lies past the peak
    low, high = steepest - _LOG_BRACKET, steepest - 1e-12
    for _ in range(_BISECTIONS):
        middle = (low + high) / 2
        q = np.exp(middle)
        log_slope = spares * middle + special.xlog1py(m - 1, -q) - special.betaln(spares + 1, m)
        log_slope_at_peak = 0 if criterion == "linear" else np.log1p(-failing(n, m, q)) - np.log1p(-q)
        past = log_slope > log_slope_at_peak
        low, high = np.where(past, low, middle), np.where(past, middle, high)
    return np.exp((low + high) / 2)


def optimum(n: int, m: int, criterion: str = "linear") -> Structure:
    """A structure at the element reliability where it gains most over one element alone.

    Parameters
    ----------
    n : int
        The number of like elements, which all work together.
    m : int
        How many of them suffice, from 1 to n − 1. The relative criterion needs at least 2.
    criterion : {"linear", "relative"}
        The gain to maximise over the element reliability p: P − p, or (P − p)/p.

    Returns
    -------
    Structure

    Examples
    --------
    >>> import reliab_lab as rl
    >>> best = rl.redundancy.optimum(3, 2, "relative")
    >>> round(best.element_reliability, 3), round(best.system_reliability, 3)
    (0.75, 0.844)
    """
    n, m = checked_size(n, m)
    criterion = _checks.choice("criterion", criterion, CRITERIA)
    if m == n:
        raise InputError(_NO_SPARE)
    if m == 1 and criterion == "relative":
        raise InputError(
            f"For m = 1 the relative gain rises for ever as p → 0, so it has no optimum. Use the linear criterion, or "
            f"the next structure of this ladder, n = {2 * n} and m = 2."
        )
    return structure_at(n, m, _optimal_q(np.array(float(n)), np.array(float(m)), criterion))


def _gain(n: Array, m: Array, p: Array, criterion: str) -> Array:
    linear = special.betainc(m, n - m + 1, p) - p
    return linear if criterion == "linear" else linear / p


def _best_on_grid(n: Array, m: Array, peak: Array, criterion: str, decimals: int) -> Array:
    """The better of the two values with so many decimals that lie on either side of the peak."""
    points = 10**decimals
    below = np.clip(np.floor(peak * points), 1, points - 1) / points
    above = np.clip(np.ceil(peak * points), 1, points - 1) / points
    best = np.where(_gain(n, m, above, criterion) > _gain(n, m, below, criterion), above, below)
    if np.any(_gain(n, m, best, criterion) <= 0):
        raise InputError(f"With decimals = {decimals}, a structure gains at no value of p. Raise decimals.")
    return best


def optima(
    structures: Iterable[tuple[int, int]], criterion: str = "linear", decimals: int | None = None
) -> pd.DataFrame:
    """The ``optimum`` of each structure, with the criterion's value there.

    Parameters
    ----------
    structures : iterable of (n, m)
        For example, a ``ladder``. Each must have a spare.
    criterion : {"linear", "relative"}
        The gain to maximise over the element reliability p: P − p, or (P − p)/p.
    decimals : int, optional
        Try only the p with so many decimals, from 1 to 12. By default p is free.

    Returns
    -------
    DataFrame
        ``n``, ``m``, ``gain``, ``element_reliability`` and ``system_reliability``, a row for each structure. The
        relative gain has no optimum for m = 1, and the last three are then NaN.

    Examples
    --------
    >>> import reliab_lab as rl
    >>> rl.redundancy.optima([(3, 2), (6, 4)], "relative", decimals=3).round(3)
       n  m   gain  element_reliability  system_reliability
    0  3  2  0.125                0.750               0.844
    1  6  4  0.127                0.813               0.916
    """
    criterion = _checks.choice("criterion", criterion, CRITERIA)
    if decimals is not None and _checks.whole("decimals", decimals, 1) > _MOST_DECIMALS:
        raise InputError(f"decimals must be at most {_MOST_DECIMALS}, not {decimals}. Leave it out for a free p.")
    table = pd.DataFrame([checked_size(n, m) for n, m in structures], columns=["n", "m"])
    n, m = table.to_numpy(dtype=float).T
    if np.any(m == n):
        raise InputError(_NO_SPARE)
    p = 1 - _optimal_q(n, m, criterion)
    if criterion == "relative":
        p[m == 1] = np.nan
    if decimals is not None:
        p = _best_on_grid(n, m, p, criterion, decimals)
    return table.assign(
        gain=_gain(n, m, p, criterion), element_reliability=p, system_reliability=1 - failing(n, m, 1 - p)
    )


def _first_step(tolerance: Any, level: int) -> tuple[int, int]:
    """The smallest (n, m) of the ladder that an assigned tolerance allows."""
    spares, size = largest_realised(tolerance, level).as_integer_ratio()
    return size, size - spares


def greatest_gain(
    required: float, tolerance: Any, criterion: str = "linear", level: int = 2, max_elements: int = 100
) -> Structure:
    """The structure and the element that gain most over one element alone, and meet the required reliability.

    This is the abstract's problem as posed, in its equations 18 to 23. The gain keeps growing along a ladder, so
    ``max_elements`` decides the size. Where a structure's `optimum` falls short, p is raised until P = ``required``.

    Parameters
    ----------
    required : float
        The reliability that the structure must have, between 0 and 1.
    tolerance : float, str or Fraction
        The share of the output that may be lost, which limits the spares to (n − m)/n. See `as_fraction`.
    criterion : {"linear", "relative"}
        The gain to maximise over the element reliability p and the ladder's steps: P − p, or (P − p)/p.
    level : int
        The ladder is that of the largest tolerance, within the assigned one, that up to so many spares realise.
    max_elements : int
        The largest n to try. The ladder may have up to 100,000 steps below it.

    Returns
    -------
    Structure

    Examples
    --------
    >>> import reliab_lab as rl
    >>> best = rl.redundancy.greatest_gain(required=0.999, tolerance="1/3", max_elements=30)
    >>> best.n, best.m, round(best.element_reliability, 3), round(best.system_reliability, 6)
    (30, 20, 0.868, 0.999)
    """
    risk = 1 - _checks.probability("required", required)
    criterion = _checks.choice("criterion", criterion, CRITERIA)
    size, needed = _first_step(tolerance, level)
    last = _checks.whole("max_elements", max_elements, 1) // size
    if not last:
        raise InputError(f"This tolerance needs at least {size} elements. Raise max_elements, or the tolerance.")
    if last > _MOST_STEPS:
        raise InputError(
            f"The ladder would have over {_MOST_STEPS:,} steps. Lower max_elements to {size * _MOST_STEPS}."
        )
    n, m = np.outer([size, needed], np.arange(1.0, last + 1))
    peak = _optimal_q(n, m, criterion)
    if criterion == "relative":
        peak[m == 1] = 1  # this gain rises for ever as p → 0
    # The gain falls on the reliable side of its peak, so the best allowed q is the one nearest to the peak.
    q = np.minimum(peak, special.betaincinv(n - m + 1, m, risk))
    gain = q - failing(n, m, q)  # P − p, with its digits when both are near 1
    best = np.argmax(gain if criterion == "linear" else gain / (1 - q))
    return structure_at(n[best], m[best], q[best])


def synthesize(
    required: float, tolerance: Any, criterion: str = "linear", level: int = 2, max_elements: int = MAX_ELEMENTS
) -> Structure:
    """The smallest structure of the tolerance's ladder whose `optimum` reaches the required reliability.

    It chooses the element as well; for a given element, use `smallest`. Nothing is rounded, and the ladder has no last
    step. The published tables follow a narrower rule, which is ``reliab_lab.studies.redundancy.select``.

    Parameters
    ----------
    required : float
        The reliability that the structure must have, between 0 and 1.
    tolerance : float, str or Fraction
        The share of the output that may be lost, which limits the spares to (n − m)/n. See `as_fraction`.
    criterion : {"linear", "relative"}
        The gain to maximise over the element reliability p: P − p, or (P − p)/p.
    level : int
        The ladder is that of the largest tolerance, within the assigned one, that up to so many spares realise.
    max_elements : int
        The largest n to try.

    Returns
    -------
    Structure

    Raises
    ------
    InputError
        If no structure meets the requirement. The message gives the nearest possible.

    Examples
    --------
    >>> import reliab_lab as rl
    >>> best = rl.redundancy.synthesize(required=0.93, tolerance=0.5)
    >>> best.n, best.m, round(best.element_reliability, 3)
    (12, 6, 0.667)
    """
    risk = allowed_risk(required)
    criterion = _checks.choice("criterion", criterion, CRITERIA)
    size, needed = _first_step(tolerance, level)
    first = 2 if criterion == "relative" and needed == 1 else 1  # the relative gain has no optimum for m = 1
    most = min(_checks.whole("max_elements", max_elements, 1), _LARGEST_SIZE)
    steps = range(first, most // size + 1)
    if not steps:
        raise InputError(
            f"This tolerance needs at least {first * size} elements. Raise max_elements, or the tolerance."
        )

    def at(step: int) -> Structure:
        return optimum(step * size, step * needed, criterion)

    scanned = np.array(steps[:_SCANNED_STEPS], dtype=float)
    n, m = size * scanned, needed * scanned
    risks = failing(n, m, _optimal_q(n, m, criterion))
    if np.any(risks <= risk):
        return at(steps[int(np.argmax(risks <= risk))])

    place = bisect_left(steps, True, lo=risks.size, key=lambda step: at(step).system_unreliability <= risk)
    if place < len(steps):
        return at(steps[place])

    best_scanned = at(steps[int(risks.argmin())])
    best = min(best_scanned, at(steps[-1]), key=lambda found: found.system_unreliability)
    nearest = np.floor(best.system_reliability * 1e7) / 1e7  # rounded down, so that it can be asked for
    raise InputError(
        f"No structure of up to {max_elements:,} elements reaches {required!r} at its optimum: the criterion chooses "
        "ever poorer elements as the structure grows, so the risk falls only as 1/√n. The nearest possible is "
        f"{nearest:.7f}, with n = {best.n}. For more, choose better elements "
        "and size the structure with rl.redundancy.smallest."
    )
