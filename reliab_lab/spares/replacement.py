"""The age at which replacing a working unit costs least."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from scipy import special
from scipy.optimize import minimize_scalar

from reliab_lab import _checks
from reliab_lab._checks import Array
from reliab_lab.distributions import Distribution
from reliab_lab.distributions.from_scipy import as_distribution
from reliab_lab.errors import InputError

_NODES, _WEIGHTS = np.polynomial.legendre.leggauss(8)


@dataclass(frozen=True)
class Replacement:
    """Made by ``replacement_age``.

    Attributes
    ----------
    age
        The best age, or None if no planned replacement pays.
    cost_rate
        The long-run cost of one position for each unit of time.
    saving
        The share saved against running to failure.
    """

    age: float | None
    cost_rate: float
    saving: float


def _running_time(life: Distribution, starts: Array, ends: Array) -> Array:
    half = (ends - starts) / 2
    return half * (life.sf(starts[..., None] + half[..., None] * (1 + _NODES)) @ _WEIGHTS)


def replacement_age(life: Any, planned_cost: float, failure_cost: float) -> Replacement:
    """Minimises (planned_cost·R(T) + failure_cost·F(T)) / ∫₀ᵀ R, the long-run cost per unit of time.

    Parameters
    ----------
    life
        A distribution, which is taken as known.
    planned_cost, failure_cost
        The whole cost of replacing a working unit, and a failed one, the part included.

    Returns
    -------
    Replacement
        The best ``age``, its ``cost_rate`` and its ``saving``.

    Examples
    --------
    >>> import reliab_lab as rl
    >>> round(rl.spares.replacement_age(rl.Weibull(2.5, 1000), planned_cost=1, failure_cost=5).age)
    493
    """
    life = as_distribution(life, "life")
    planned = _checks.positive("planned_cost", planned_cost)
    failure = _checks.positive("failure_cost", failure_cost)
    if life.cdf(0) > 1e-6:
        raise InputError("life gives some units a negative life. Use a Weibull or a lognormal.")
    ages = life.ppf(special.expit(np.linspace(-30, 25, 441)))
    ages = np.unique(np.append(0, ages[np.isfinite(ages) & (ages > 0)]))
    worked = np.append(0, np.cumsum(_running_time(life, ages[:-1], ages[1:])))
    to_failure = failure / life.mean()

    def rate(age: Any, time_worked: Any) -> Any:
        return (planned + (failure - planned) * life.cdf(age)) / time_worked

    best = int(np.argmin(rate(ages[1:], worked[1:])))
    left, right = ages[best], ages[min(best + 2, ages.size - 1)]
    found = minimize_scalar(
        lambda age: rate(age, worked[best] + _running_time(life, np.array(left), np.array(age))),
        bounds=(left, right),
        options={"xatol": 1e-10 * right},
    )
    if found.fun >= to_failure * (1 - 1e-6):
        return Replacement(None, to_failure, 0.0)
    return Replacement(float(found.x), float(found.fun), float(1 - found.fun / to_failure))
