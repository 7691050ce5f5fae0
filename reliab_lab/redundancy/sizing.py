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
from reliab_lab.redundancy.structure import Structure, failing
from reliab_lab.redundancy.synthesis import MAX_ELEMENTS, allowed_risk
from reliab_lab.redundancy.tolerances import as_fraction


def _candidates(tolerance: Fraction, most: int) -> tuple[Array, Array]:
    """For each number of spares, the fewest elements that the tolerance allows. Any more only add risk."""
    share, whole = tolerance.as_integer_ratio()
    n = np.array([1, *(-(-spares * whole // share) for spares in range(1, most * share // whole + 1))])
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
    for most in sorted({min(500, _checks.whole("max_elements", max_elements, 1)), min(int(max_elements), 10**7)}):
        n, m = _candidates(tolerance, most)
        risks = failing(n, m, q)
        if np.any(risks <= risk):
            break
    place = np.argmax(risks <= risk) if np.any(risks <= risk) else np.argmin(risks)
    return Structure._of(n[place], m[place], q)


def smallest(
    required: float, tolerance: Any, element: Any, mission_time: float | None = None, max_elements: int = MAX_ELEMENTS
) -> Structure:
    """The fewest elements, at any level, that meet ``required`` within ``tolerance``.

    ``element`` is a reliability, or a life distribution with ``mission_time``.

    >>> best = smallest(required=0.999, tolerance=0.5, element=0.9)
    >>> best.n, best.m
    (8, 4)
    """
    risk, share, q = allowed_risk(required), as_fraction(tolerance), _element_risk(element, mission_time)
    best = _search(risk, share, q, max_elements)
    if best.system_unreliability <= risk:
        return best
    reason = "" if q < share else f" On average {q:.1%} of them fail, and the tolerance allows {float(share):.1%}."
    raise InputError(
        f"No structure of up to {max_elements:,} such elements reaches {required!r}.{reason} The nearest possible is "
        f"{np.floor(best.system_reliability * 1e9) / 1e9:.9g}, with {best.m} of {best.n}. Widen the tolerance beyond "
        f"{q:.3g}, or use elements well above {float(1 - share):.3g}."
    )


def cheapest(
    required: float,
    tolerance: Any,
    offers: Mapping[str, tuple[Any, float]],
    mission_time: float | None = None,
    max_elements: int = MAX_ELEMENTS,
) -> pd.DataFrame:
    """The smallest structure of each offer, name: (element, price), the cheapest first.

    An offer that cannot meet the requirement comes last, with no cost and the most that it can reach.
    """
    risk, share, rows = allowed_risk(required), as_fraction(tolerance), {}
    if not isinstance(offers, Mapping) or not offers:
        raise InputError("offers must name at least one element, as {'name': (reliability, price)}.")
    for name, offer in offers.items():
        if not isinstance(offer, tuple | list) or len(offer) != 2:
            raise InputError(f"The offer {name!r} must be a pair: (reliability or life distribution, price).")
        price = _checks.positive(f"The price of {name!r}", offer[1])
        best = _search(risk, share, _element_risk(offer[0], mission_time), max_elements)
        rows[name] = vars(best) | {
            "price": price,
            "cost": best.n * price if best.system_unreliability <= risk else np.nan,
        }
    table = pd.DataFrame.from_dict(rows, orient="index").rename_axis("offer")
    if table["cost"].isna().all():
        raise InputError(
            f"No offer reaches {required!r} within this tolerance. The nearest possible is "
            f"{table['system_reliability'].max():.9g}. Widen the tolerance, or add a better element."
        )
    return table.sort_values("cost", kind="stable")


def trade_off(required: float, tolerance: Any, max_elements: int = 100) -> pd.DataFrame:
    """By n: the poorest element that meets the requirement. Sizes that gain nothing on a smaller one are left out."""
    n, m = _candidates(as_fraction(tolerance), min(_checks.whole("max_elements", max_elements, 1), 10**7))
    q = special.betaincinv(n - m + 1, m, allowed_risk(required))
    table = pd.DataFrame({"m": m, "element_reliability": 1 - q}, pd.Index(n, name="n"))
    return table[q >= np.maximum.accumulate(q)]
