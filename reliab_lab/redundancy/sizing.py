"""The designer's questions: the smallest and the cheapest structure of the elements on offer."""

from collections.abc import Mapping
from fractions import Fraction
from numbers import Real
from typing import Any

import numpy as np
import pandas as pd
from scipy import special

from reliab_lab import _checks
from reliab_lab._checks import Array
from reliab_lab.distributions.from_scipy import as_distribution
from reliab_lab.errors import InputError
from reliab_lab.redundancy.structure import Structure, failing, structure_at
from reliab_lab.redundancy.synthesis import MAX_ELEMENTS, allowed_risk
from reliab_lab.redundancy.tolerances import as_fraction

_FIRST_SEARCH = 500  # elements; most answers are smaller, and so come quickly
_LONGEST_SEARCH = 10**7  # elements; it bounds the memory


def _candidates(tolerance: Fraction, most: int) -> tuple[Array, Array]:
    """For each number of spares, the fewest elements that the tolerance allows. Any more only add risk."""
    share, whole = tolerance.as_integer_ratio()
    most_spares = most * share // whole
    sizes = [-(-spares * whole // share) for spares in range(1, most_spares + 1)]  # rounded up, in exact integers
    n = np.array([1, *sizes])
    return n, n - np.arange(n.size)


def _element_risk(element: Any, mission_time: float | None) -> float:
    if isinstance(element, Real):
        return 1 - _checks.probability("element", element)
    life = as_distribution(element, "element")
    if mission_time is None:
        raise InputError("An element given as a life distribution needs a mission_time.")
    return float(life.cdf(_checks.positive("mission_time", mission_time)))


def _search(risk: float, tolerance: Fraction, q: float, max_elements: int) -> Structure:
    """The smallest structure within ``risk``, or else the most reliable one."""
    max_elements = _checks.whole("max_elements", max_elements, 1)
    for most in sorted({min(max_elements, _FIRST_SEARCH), min(max_elements, _LONGEST_SEARCH)}):
        n, m = _candidates(tolerance, most)
        risks = failing(n, m, q)
        if np.any(risks <= risk):
            first = np.argmax(risks <= risk)
            return structure_at(n[first], m[first], q)
    safest = np.argmin(risks)
    return structure_at(n[safest], m[safest], q)


def smallest(
    required: float, tolerance: Any, element: Any, mission_time: float | None = None, max_elements: int = MAX_ELEMENTS
) -> Structure:
    """The fewest elements of a given kind that meet a requirement within a tolerance.

    Parameters
    ----------
    required : float
        The reliability that the structure must have, between 0 and 1.
    tolerance : float, str or Fraction
        The share of the output that may be lost, which limits the spares to (n − m)/n. See `as_fraction`.
    element : float or distribution
        An element's reliability, or its life.
    mission_time : float, optional
        How long an element must last, in the unit of its life. Needed only with a life distribution.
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
    >>> best = rl.redundancy.smallest(required=0.999, tolerance=0.5, element=0.9)
    >>> best.n, best.m
    (8, 4)
    >>> rl.redundancy.smallest(0.99, "1/3", rl.Weibull(2, 900), mission_time=200).n
    3
    """
    risk = allowed_risk(required)
    share = as_fraction(tolerance)
    q = _element_risk(element, mission_time)
    best = _search(risk, share, q, max_elements)
    if best.system_unreliability <= risk:
        return best
    reason = "" if q < share else f" On average {q:.1%} of them fail, and the tolerance allows {float(share):.1%}."
    nearest = np.floor(best.system_reliability * 1e9) / 1e9  # rounded down, so that it can be asked for
    raise InputError(
        f"No structure of up to {max_elements:,} such elements reaches {required!r}.{reason} The nearest possible is "
        f"{nearest:.9g}, with {best.m} of {best.n}. Widen the tolerance beyond "
        f"{q:.3g}, or use elements well above {float(1 - share):.3g}."
    )


def cheapest(
    required: float,
    tolerance: Any,
    offers: Mapping[str, tuple[Any, float]],
    mission_time: float | None = None,
    max_elements: int = MAX_ELEMENTS,
) -> pd.DataFrame:
    """The `smallest` structure of each element on offer, the cheapest lot first.

    Parameters
    ----------
    required : float
        The reliability that the structure must have, between 0 and 1.
    tolerance : float, str or Fraction
        The share of the output that may be lost, which limits the spares to (n − m)/n. See `as_fraction`.
    offers : mapping of str to (element, price)
        Each element is a reliability or a life distribution. The price is that of one element.
    mission_time : float, optional
        How long an element must last, in the unit of its life. Needed only with a life distribution.
    max_elements : int
        The largest n to try.

    Returns
    -------
    DataFrame
        By offer: the fields of its `Structure`, its ``price``, and the ``cost`` of n elements. An offer that cannot
        meet the requirement comes last, with no cost and the most that it can reach.

    Raises
    ------
    InputError
        If no offer meets the requirement.

    Examples
    --------
    >>> import reliab_lab as rl
    >>> offers = {"industrial": (0.90, 25), "screened": (0.95, 70)}
    >>> rl.redundancy.cheapest(0.99, "1/3", offers)[["n", "m", "cost"]].reset_index()
            offer  n  m   cost
    0    screened  3  2  210.0
    1  industrial  9  6  225.0
    """
    risk = allowed_risk(required)
    share = as_fraction(tolerance)
    if not isinstance(offers, Mapping) or not offers:
        raise InputError("offers must name at least one element, as {'name': (reliability, price)}.")
    rows = {}
    for name, offer in offers.items():
        if not isinstance(offer, tuple | list) or len(offer) != 2:
            raise InputError(f"The offer {name!r} must be a pair: (reliability or life distribution, price).")
        price = _checks.positive(f"The price of {name!r}", offer[1])
        best = _search(risk, share, _element_risk(offer[0], mission_time), max_elements)
        cost = best.n * price if best.system_unreliability <= risk else np.nan
        rows[name] = vars(best) | {"price": price, "cost": cost}
    table = pd.DataFrame.from_dict(rows, orient="index").rename_axis("offer")
    if table["cost"].isna().all():
        raise InputError(
            f"No offer reaches {required!r} within this tolerance. The nearest possible is "
            f"{table['system_reliability'].max():.9g}. Widen the tolerance, or add a better element."
        )
    return table.sort_values("cost", kind="stable")


def trade_off(required: float, tolerance: Any, max_elements: int = 100) -> pd.DataFrame:
    """How poor an element may be, for each number of them.

    Parameters
    ----------
    required : float
        The reliability that the structure must have, between 0 and 1.
    tolerance : float, str or Fraction
        The share of the output that may be lost, which limits the spares to (n − m)/n. See `as_fraction`.
    max_elements : int
        The largest n to try.

    Returns
    -------
    DataFrame
        By n: ``m``, and the lowest ``element_reliability`` that meets the requirement. Sizes that gain nothing on a
        smaller one are left out.

    Examples
    --------
    >>> import reliab_lab as rl
    >>> table = rl.redundancy.trade_off(0.99, "1/3", max_elements=9)
    >>> table["element_reliability"].round(3).to_dict()
    {1: 0.99, 3: 0.941, 6: 0.915, 9: 0.895}
    """
    share = as_fraction(tolerance)
    most = min(_checks.whole("max_elements", max_elements, 1), _LONGEST_SEARCH)
    n, m = _candidates(share, most)
    q = special.betaincinv(n - m + 1, m, allowed_risk(required))
    table = pd.DataFrame({"m": m, "element_reliability": 1 - q}, pd.Index(n, name="n"))
    return table[q >= np.maximum.accumulate(q)]
