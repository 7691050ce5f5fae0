"""Tolerances as exact fractions, their levels and their ladders."""

import math
import re
from decimal import Decimal
from fractions import Fraction
from typing import Any

from reliab_lab import _checks
from reliab_lab.errors import InputError

_LARGEST_DENOMINATOR = 20  # that of the printed tables
_FLOAT_PLACES = 14  # beyond these, a float's decimals are rounding
_MOST_PLACES = 400  # more than any float has; an exponent such as 1e-999999999 would take for ever
_AMOUNT = re.compile(r"(?P<number>(?>\d+\.?\d*(?:[eE][-+]?\d{1,2})?))\s*(?P<unit>[^\d\s.,%].*)")


def checked_size(n: int, m: int) -> tuple[int, int]:
    if _checks.whole("m", m, 1) > _checks.whole("n", n, 1):
        raise InputError(f"m = {m} elements cannot suffice out of n = {n}. Give n first, then m.")
    return int(n), int(m)


def realised_tolerance(n: int, m: int) -> Fraction:
    """The share of the output that is lost when all the spares have failed.

    Parameters
    ----------
    n : int
        The number of like elements, which all work together.
    m : int
        How many of them suffice, from 1 to ``n``.

    Returns
    -------
    Fraction
        (n − m)/n.

    Examples
    --------
    >>> import reliab_lab as rl
    >>> rl.redundancy.realised_tolerance(6, 4)
    Fraction(1, 3)
    """
    n, m = checked_size(n, m)
    return Fraction(n - m, n)


def _meant_by_decimal(text: str) -> Fraction:
    """The fraction that a decimal or a percentage rounds from, or else its own value."""
    typed = Decimal(text.removesuffix("%")).scaleb(-2 if text.endswith("%") else 0)
    places = -int(typed.as_tuple().exponent)
    if abs(places) >= _MOST_PLACES:
        raise ValueError(text)
    exact = Fraction(typed)
    if places < 3:
        return exact
    simple = exact.limit_denominator(_LARGEST_DENOMINATOR)
    half_last_place = Fraction(1, 2 * 10 ** min(places, _FLOAT_PLACES))
    return simple if abs(simple - exact) <= half_last_place else exact


def _share_of_nominal(text: str) -> Fraction:
    """A tolerance in absolute units. The unit is compulsory, because "2 of 3" also names a structure."""
    loss, nominal = (_AMOUNT.fullmatch(part.strip()) for part in text.split(" of ", 1))
    if not loss or not nominal or loss["unit"] != nominal["unit"]:
        raise InputError(
            "A tolerance in absolute units gives the allowed loss and the nominal output, both with the same unit, "
            f"such as '1.5 kW of 12 kW', not {text!r}."
        )
    if Fraction(loss["number"]) >= Fraction(nominal["number"]):
        raise InputError(
            f"In the tolerance {text!r}, the allowed loss must come first, and be below the nominal output."
        )
    return Fraction(loss["number"]) / Fraction(nominal["number"])


def as_fraction(tolerance: Any) -> Fraction:
    """The assigned tolerance that was meant, as an exact fraction.

    A decimal of three or more places means the fraction, with a denominator up to 20, that it rounds from. Any other
    decimal means itself.

    Parameters
    ----------
    tolerance : float, str or Fraction
        A share of at least 0 and below 1. Text may be such as "1/3" or "33.3%". In absolute units, give the allowed
        loss and the nominal output, both with the same unit: "1.5 kW of 12 kW".

    Returns
    -------
    Fraction

    Examples
    --------
    >>> import reliab_lab as rl
    >>> [str(rl.redundancy.as_fraction(typed)) for typed in (0.333, "66.7%", 0.33, 0.666)]
    ['1/3', '2/3', '33/100', '333/500']
    >>> rl.redundancy.as_fraction("2.7 V of 27 V")
    Fraction(1, 10)
    """
    text = str(tolerance).strip()
    if " of " in text:
        return _share_of_nominal(text)
    try:
        exact = Fraction(text) if "/" in text else _meant_by_decimal(text)
    except (ValueError, ArithmeticError):
        exact = None
    if exact is None or not 0 <= exact < 1:
        raise InputError(
            f"tolerance must be a share of at least 0 and below 1, such as 0.25 or '1/3', not {tolerance!r}. "
            "In absolute units, write it as '1.5 kW of 12 kW'."
        )
    return exact


def tolerance_grid(level: int = 2, largest_m: int = 9) -> list[Fraction]:
    """The tolerances that small structures realise. The defaults give the 14 of the published tables.

    Parameters
    ----------
    level : int
        The most spares, n − m.
    largest_m : int
        The most elements that must work.

    Returns
    -------
    list of Fraction
        Each tolerance once, the largest first.

    Examples
    --------
    >>> import reliab_lab as rl
    >>> [str(share) for share in rl.redundancy.tolerance_grid(level=2, largest_m=3)]
    ['2/3', '1/2', '2/5', '1/3', '1/4']
    """
    spares = range(1, _checks.whole("level", level, 1) + 1)
    needed = range(1, _checks.whole("largest_m", largest_m, 1) + 1)
    return sorted({Fraction(s, m + s) for s in spares for m in needed}, reverse=True)


def largest_realised(tolerance: Any, level: int) -> Fraction:
    """The largest tolerance, within the assigned one, of a structure with up to ``level`` spares."""
    assigned = as_fraction(tolerance)
    if not assigned:
        raise InputError(
            "A tolerance of 0 allows no element to fail, so no structure is redundant. Allow some loss of output: "
            "with a tolerance of 1/n, n elements can spare one."
        )
    spares = range(1, min(_checks.whole("level", level, 1), assigned.numerator) + 1)
    return max(Fraction(s, math.ceil(s / assigned)) for s in spares)


def ladder(tolerance: Any, steps: int = 10, level: int = 2, *, reduced: bool = True) -> list[tuple[int, int]]:
    """The first multiples of one structure, which all realise the same tolerance.

    Parameters
    ----------
    tolerance : float, str or Fraction
        The assigned tolerance. The ladder realises the largest one within it that ``level`` allows.
    steps : int
        How many structures to give.
    level : int
        The spares in the first structure.
    reduced : bool
        If True, the first structure has at most ``level`` spares and is in lowest terms. If False, it has exactly
        ``level`` spares.

    Returns
    -------
    list of (n, m)

    Examples
    --------
    >>> import reliab_lab as rl
    >>> rl.redundancy.ladder(0.35, steps=3)
    [(3, 2), (6, 4), (9, 6)]
    >>> rl.redundancy.ladder(0.5, steps=3, level=2, reduced=False)
    [(4, 2), (8, 4), (12, 6)]
    """
    spares, n = largest_realised(tolerance, level).as_integer_ratio()
    if not reduced:
        spares = int(level)
        n = math.ceil(spares / as_fraction(tolerance))
    return [(step * n, step * (n - spares)) for step in range(1, _checks.whole("steps", steps, 1) + 1)]
