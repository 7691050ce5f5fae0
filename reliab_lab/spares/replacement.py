"""The age-replacement policy: replace a unit at the age T, or when it fails.

The long-run cost per unit of time is (planned cost·R(T) + failure cost·F(T)) / ∫₀ᵀ R.

Reference: "Optimal replacement time", in the documentation of the Python library reliability.
"""

from dataclasses import dataclass
from typing import Any

import numpy as np
from scipy import special
from scipy.optimize import minimize_scalar

from reliab_lab import _checks
from reliab_lab._checks import Array
from reliab_lab.distributions import Distribution
from reliab_lab.distributions.ensemble import Ensemble
from reliab_lab.distributions.from_scipy import as_distribution
from reliab_lab.errors import InputError
from reliab_lab.fitting.fitted import Fitted
from reliab_lab.spares.forecast import SparesForecast
from reliab_lab.spares.uncertainty import WEAR_CONFIDENCE

_NODES, _WEIGHTS = np.polynomial.legendre.leggauss(8)
_DRAWS = 2000
_AGES = 200
_LEAST_SAVING = 0.005  # less would be shown as 0%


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
    saving_interval
        Its central 90% range, which may reach below 0. None if the life is known, or no age is offered.
    wears
        Whether the data show wear at 95% confidence; None if the life is known. Without that, no age is offered.
    """

    age: float | None
    cost_rate: float
    saving: float
    saving_interval: tuple[float, float] | None = None
    wears: bool | None = None


def _running_time(life: Distribution, starts: Array, ends: Array) -> Array:
    half = (ends - starts) / 2
    return half * (life.sf(starts[..., None] + half[..., None] * (1 + _NODES)) @ _WEIGHTS)


def replacement_age(life: Any, planned_cost: float, failure_cost: float) -> Replacement:
    """Optimal age replacement: the T that minimises the cost rate (planned_cost·R(T) + failure_cost·F(T)) / ∫₀ᵀ R.

    Parameters
    ----------
    life
        A fit or a spares forecast, whose uncertainty is then carried; or a distribution, taken as known.
    planned_cost, failure_cost
        The whole cost of replacing a working unit, and a failed one, the part included.

    Returns
    -------
    Replacement
        The best ``age``, its ``cost_rate`` and its ``saving``. For an uncertain life the age has the greatest mean
        saving, and the other two are medians.

    Examples
    --------
    >>> import reliab_lab as rl
    >>> round(rl.spares.replacement_age(rl.Weibull(2.5, 1000), planned_cost=1, failure_cost=5).age)
    493
    >>> fit = rl.fit(rl.LifeData([200, 450, 700, 1100, 1900]))  # its shape is 1.5, but could well be 1
    >>> rl.spares.replacement_age(fit, planned_cost=1, failure_cost=5).wears
    False
    """
    planned = _checks.positive("planned_cost", planned_cost)
    failure = _checks.positive("failure_cost", failure_cost)
    if isinstance(life, SparesForecast):
        if life.data is not None:
            belief = life.situation.belief
            lives = belief.blend(_DRAWS, np.random.default_rng(0))
            return _for_uncertain(lives, belief.supports_wear, planned, failure)
        life = life.life
    if isinstance(life, Fitted):
        _refuse_negative(life.distribution)
        draws = life.draws(_DRAWS)
        return _for_uncertain(draws, _shows_wear(draws, life.data.greatest_age), planned, failure)
    life = as_distribution(life, "life")
    _refuse_negative(life)
    return _for_known(life, planned, failure)


def _refuse_negative(life: Distribution) -> None:
    if life.cdf(0) > 1e-6:
        raise InputError("life gives some units a negative life. Use a Weibull or a lognormal.")


def _shows_wear(lives: Ensemble, greatest_age: float) -> bool:
    """Whether the last third of the ages seen holds more hazard than the third before. For a Weibull: shape above 1."""
    with np.errstate(all="ignore"):
        first, second, third = -lives.logs(greatest_age * np.array([[1, 2, 3]]) / 3)[1].T
        rising = third - second > (second - first) * (1 + 1e-9)
    return bool(np.mean(rising) >= WEAR_CONFIDENCE)


def _ages_to_try(lives: Ensemble) -> Array:
    """From long before the first failures to the last ones: evenly, and by equal ratios."""
    first, last = np.median(lives.quantile(np.array([-9.0, 7.0]), tolerance=1e-2), axis=0)
    return np.union1d(np.geomspace(max(first, 1e-6 * last), last, _AGES), np.linspace(0, last, _AGES)[1:])


def _for_uncertain(lives: Ensemble, wears: bool, planned: float, failure: float) -> Replacement:
    with np.errstate(all="ignore"):
        to_failure = failure / lives.mean()
        none = Replacement(None, float(np.median(to_failure)), 0.0, wears=wears)
        if not wears:
            return none
        ages = _ages_to_try(lives)
        widths = np.diff(ages, prepend=0)
        worked = np.cumsum(widths * np.exp(lives.logs(ages[None] - widths / 2)[1]), axis=1)
        rates = (planned + (failure - planned) * np.exp(lives.logs(ages[None])[0])) / worked
        # A few lives of endless mean would outweigh all the rest, so no loss counts as more than a doubled cost.
        savings = np.maximum(np.nan_to_num(1 - rates / to_failure, nan=-1.0), -1.0)
    best = int(np.argmax(savings.mean(axis=0)))
    low, middle, high = np.quantile(savings[:, best], [0.05, 0.5, 0.95])
    if min(middle, savings[:, best].mean()) < _LEAST_SAVING:
        return none
    return Replacement(
        float(ages[best]), float(np.median(rates[:, best])), float(middle), (float(low), float(high)), True
    )


def _for_known(life: Distribution, planned: float, failure: float) -> Replacement:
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
