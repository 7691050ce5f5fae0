"""Confidence intervals on B-lives, on the mean life (MTTF) and on reliability."""

from abc import ABC, abstractmethod
from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from reliab_lab import _checks
from reliab_lab._checks import Array
from reliab_lab.distributions import Distribution
from reliab_lab.distributions.ensemble import Ensemble, Known
from reliab_lab.errors import InputError
from reliab_lab.fitting.uncertainty.bounds.base import LifeMethod
from reliab_lab.fitting.uncertainty.bounds.drawn import AnyQuantity, Quantity
from reliab_lab.fitting.uncertainty.bounds.interval import Interval, interval_from, tails_of


def _survival_from(age: float) -> Quantity:
    def survival(lives: Ensemble, times: Array) -> Array:
        gained = lives.logs(age + times[None])[1] - lives.logs(np.full((1, 1), age))[1]
        return np.exp(np.nan_to_num(gained, nan=-np.inf))  # a life that cannot reach the age goes no further

    return survival


class Bounded(ABC):
    """A life that is known from data, and so has bounds: a fit, or a system of fitted parts."""

    @property
    @abstractmethod
    def distribution(self) -> Distribution: ...

    @abstractmethod
    def _bounds(self, method: str | None, seed: int) -> tuple[str, LifeMethod]:
        """The method for lives and reliability, and its name."""

    @abstractmethod
    def _drawn(self, method: str | None, seed: int) -> tuple[str, AnyQuantity]:
        """The method for all other quantities, and its name."""

    @property
    @abstractmethod
    def _may_be_negative(self) -> bool: ...

    @property
    def _has_upper_bounds(self) -> bool:
        return True

    @property
    def _life_range(self) -> tuple[float, float]:
        least = -np.inf if self._may_be_negative else 0.0
        return least, np.inf

    def _result(
        self, limits: Array, estimate: Any, ends: tuple[float, float], level: float, side: str, method: str
    ) -> Interval:
        if not self._has_upper_bounds:
            limits = np.vstack([limits[0], np.full_like(limits[0], ends[1])])
        return interval_from(limits, estimate, ends, level, side, method)

    def b_life_interval(
        self,
        fraction: ArrayLike,
        level: float = 0.90,
        method: str | None = None,
        side: str = "two-sided",
        *,
        seed: int = 0,
    ) -> Interval:
        """Bounds on a B-life: the age by which a given share of the units has failed.

        Parameters
        ----------
        fraction
            That share, or several, strictly between 0 and 1: 0.10 asks for B10.
        level
            The confidence, between 0 and 1.
        method
            None takes the most trustworthy one for the data. A fit also has "posterior", "fisher", "likelihood_ratio",
            "bain_engelhardt", "beta_binomial", "pivotal" and "bootstrap": its ``interval`` says what each is for.
            Weibayes and a system have only their default.
        side
            "two-sided", "lower" or "upper".
        seed
            Drives the methods that simulate or draw.

        Returns
        -------
        Interval
            ``low``, ``high`` and ``estimate`` are ages, in the shape of ``fraction``.

        Examples
        --------
        >>> import reliab_lab as rl
        >>> b10 = rl.fit(rl.LifeData([30, 49, 82, 90, 96], [10, 45, 100])).b_life_interval(0.10)
        >>> print(f"{b10.estimate:.0f}, between {b10.low:.0f} and {b10.high:.0f}")
        42, between 13 and 59
        """
        fractions = _checks.floats("fraction", fraction)
        tails = tails_of(level, side)
        if not (fractions.size and np.all((fractions > 0) & (fractions < 1))):
            raise InputError("fraction must lie strictly between 0 and 1 (write 0.1 for B10).")
        name, bounds = self._bounds(method, seed)
        with np.errstate(all="ignore"):
            limits = bounds.life(fractions.ravel(), tails)
        return self._result(limits, self.distribution.ppf(fractions), self._life_range, level, side, name)

    def mean_life_interval(
        self, level: float = 0.90, method: str | None = None, side: str = "two-sided", *, seed: int = 0
    ) -> Interval:
        """Bounds on the mean life (MTTF). With few failures it is an extrapolation, and its bounds are wide.

        Parameters
        ----------
        level
            The confidence, between 0 and 1.
        method
            Leave it as None. These bounds come from ``draws`` of the parameters, which only the default method has.
        side
            "two-sided", "lower" or "upper".
        seed
            Drives the draws.

        Returns
        -------
        Interval
            ``low``, ``high`` and ``estimate`` are floats, in the unit of the data.

        Examples
        --------
        >>> import reliab_lab as rl
        >>> mean = rl.fit(rl.LifeData([30, 49, 82, 90, 96], [10, 45, 100])).mean_life_interval(side="lower")
        >>> print(f"{mean.estimate:.0f}, and at least {mean.low:.0f}")
        79, and at least 65
        """
        tails = tails_of(level, side)
        name, bounds = self._drawn(method, seed)
        with np.errstate(all="ignore"):
            limits = bounds.limits(lambda lives, _: lives.mean(), np.zeros(1), tails)
        return self._result(limits, self.distribution.mean(), self._life_range, level, side, name)

    def reliability_interval(
        self,
        times: ArrayLike,
        level: float = 0.90,
        method: str | None = None,
        side: str = "two-sided",
        *,
        age: float = 0,
        seed: int = 0,
    ) -> Interval:
        """Bounds on R at each time. They hold for each time by itself, not for the whole curve at once.

        Parameters
        ----------
        times
            One time or several, each 0 or more.
        level
            The confidence, between 0 and 1.
        method
            None takes the most trustworthy one for the data. A fit also has "posterior", "fisher", "likelihood_ratio",
            "bain_engelhardt", "beta_binomial", "pivotal" and "bootstrap": its ``interval`` says what each is for.
            Weibayes and a system have only their default, and so has a unit with an ``age``.
        side
            "two-sided", "lower" or "upper".
        age
            The age that the unit has survived. The bounds are then on its chance of lasting ``times`` longer,
            R(age + t)/R(age).
        seed
            Drives the methods that simulate or draw.

        Returns
        -------
        Interval
            ``low``, ``high`` and ``estimate`` are probabilities, in the shape of ``times``.

        Examples
        --------
        The chance of lasting 20 minutes, for a new unit and for one that has run for 60:

        >>> import reliab_lab as rl
        >>> fit = rl.fit(rl.LifeData([30, 49, 82, 90, 96], [10, 45, 100]))
        >>> new = fit.reliability_interval(20, side="lower")
        >>> used = fit.reliability_interval(20, side="lower", age=60)
        >>> print(f"at least {new.low:.2f} and {used.low:.2f}")
        at least 0.89 and 0.51
        """
        spans = _checks.floats("times", times)
        tails = tails_of(level, side)
        if not np.all(spans >= 0):
            raise InputError("times must be ages of 0 or more, with no NaN.")
        spans = np.minimum(spans, 1e300)
        estimate = self.distribution.sf(spans)
        if _checks.non_negative("age", age):
            name, drawn = self._drawn(method, seed)
            reliability: Callable[[Array, Array], Array] = partial(drawn.limits, _survival_from(age))
            with np.errstate(all="ignore"):
                estimate = _survival_from(age)(Known(self.distribution), spans.ravel()).reshape(spans.shape)
        else:
            name, bounds = self._bounds(method, seed)
            reliability = bounds.reliability
        flat = spans.ravel()
        limits = np.ones((len(tails), spans.size))
        # Every unit lasts a time of 0, unless the model lets it fail before it exists.
        may_start_failed = self._may_be_negative and not age
        open_question = (flat > 0) | may_start_failed
        if open_question.any():
            with np.errstate(all="ignore"):
                limits[:, open_question] = reliability(flat[open_question], tails)
        return self._result(limits, estimate, (0.0, 1.0), level, side, name)
