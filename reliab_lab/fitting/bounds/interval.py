"""Confidence intervals as users ask for them."""

from abc import ABC, abstractmethod
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from reliab_lab import _checks
from reliab_lab._checks import Array
from reliab_lab.data.life_data import LifeData
from reliab_lab.distributions import Distribution
from reliab_lab.distributions.ensemble import Ensemble, Known
from reliab_lab.errors import InputError
from reliab_lab.fitting.bounds.base import LifeMethod, Method
from reliab_lab.fitting.bounds.drawn import DRAWS, AnyQuantity, Quantity
from reliab_lab.fitting.draws.sets import Draws

SIDES = ("two-sided", "lower", "upper")
_RANGES = {"log": (0.0, np.inf), "logit": (0.0, 1.0), "identity": (-np.inf, np.inf)}


@dataclass(frozen=True, eq=False)
class Interval:
    """Confidence bounds: floats, or arrays if an array was asked about. An open side is the end of the range."""

    low: Any
    high: Any
    estimate: Any
    level: float
    side: str
    method: str


def _tails(level: float, side: str) -> Array:
    level = _checks.probability("level", level)
    tails = {"two-sided": [(1 - level) / 2, (1 + level) / 2], "lower": [1 - level], "upper": [level]}
    return np.array(tails[_checks.choice("side", side, SIDES)])[:, None]


def _survival_from(age: float) -> Quantity:
    def survival(lives: Ensemble, times: Array) -> Array:
        gained = lives.logs(age + times[None])[1] - lives.logs(np.full((1, 1), age))[1]
        return np.exp(np.nan_to_num(gained, nan=-np.inf))  # a life that cannot reach the age goes no further

    return survival


class Bounded(ABC):
    """A life that is known from data, and so has bounds: a fit, or a system of fitted parts.

    ``side`` is "two-sided", "lower" or "upper". With no ``method`` the most trustworthy one for the data is used, and
    named in the result. ``seed`` drives the methods that simulate or draw.
    """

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
        return -np.inf if self._may_be_negative else 0.0, np.inf

    def _result(
        self, limits: Array, estimate: Any, ends: tuple[float, float], level: float, side: str, method: str
    ) -> Interval:
        low = np.full_like(limits[0], ends[0]) if side == "upper" else limits[0]
        high = np.full_like(limits[0], ends[1]) if side == "lower" or not self._has_upper_bounds else limits[-1]
        values = [np.reshape(value, np.shape(estimate)) for value in (low, high, estimate)]
        low, high, estimate = (value if value.ndim else float(value) for value in values)
        return Interval(low, high, estimate, float(level), side, method)

    def b_life_interval(
        self,
        fraction: ArrayLike,
        level: float = 0.90,
        method: str | None = None,
        side: str = "two-sided",
        *,
        seed: int = 0,
    ) -> Interval:
        """Bounds on the age by which ``fraction`` has failed: 0.10 asks for B10."""
        fractions, tails = _checks.floats("fraction", fraction), _tails(level, side)
        if not (fractions.size and np.all((fractions > 0) & (fractions < 1))):
            raise InputError("fraction must lie strictly between 0 and 1 (write 0.1 for B10).")
        name, bounds = self._bounds(method, seed)
        with np.errstate(all="ignore"):
            limits = bounds.life(fractions.ravel(), tails)
        return self._result(limits, self.distribution.ppf(fractions), self._life_range, level, side, name)

    def mean_life_interval(
        self, level: float = 0.90, method: str | None = None, side: str = "two-sided", *, seed: int = 0
    ) -> Interval:
        """Bounds on the mean life. Where few units have failed it is an extrapolation, and its bounds are wide.

        >>> import reliab_lab as rl
        >>> mean = rl.fit(rl.LifeData([30, 49, 82, 90, 96], [10, 45, 100])).mean_life_interval(side="lower")
        >>> print(f"{mean.estimate:.0f}, and at least {mean.low:.0f}")
        79, and at least 65
        """
        tails = _tails(level, side)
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

        Given the ``age`` that a unit has survived, they are on its chance of lasting ``times`` longer,
        R(age + t)/R(age).
        """
        spans, tails = _checks.floats("times", times), _tails(level, side)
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
        flat, limits = spans.ravel(), np.ones((len(tails), spans.size))
        open_question = (flat > 0) | (self._may_be_negative and not age)
        if open_question.any():
            with np.errstate(all="ignore"):
                limits[:, open_question] = reliability(flat[open_question], tails)
        return self._result(limits, estimate, (0.0, 1.0), level, side, name)


class Fitted(Bounded):
    """A model estimated from life data. It also has bounds on its parameters, and draws of them."""

    @property
    @abstractmethod
    def data(self) -> LifeData: ...

    @property
    @abstractmethod
    def params(self) -> dict[str, float]: ...

    @property
    @abstractmethod
    def description(self) -> str: ...

    @property
    @abstractmethod
    def _links(self) -> dict[str, str]: ...

    @abstractmethod
    def _bounds(self, method: str | None, seed: int) -> tuple[str, Method]: ...

    @abstractmethod
    def _draw(self, count: int, rng: np.random.Generator) -> Draws: ...

    def draws(self, count: int = DRAWS, *, seed: Any = 0) -> Draws:
        """Equally likely sets of the parameters, given the data: for bounds on a quantity of your own.

        Parameters
        ----------
        count
            How many. They cover the possibilities evenly where the model allows it, and come in random order.
        seed
            A whole number, or a NumPy generator. Give different ones to independent parts.

        Returns
        -------
        draws
            ``draws.params[name]`` is an array, and ``draws.sf(times)`` gives R with a row for each draw.

        Examples
        --------
        >>> import reliab_lab as rl
        >>> draws = rl.fit(rl.LifeData([30, 49, 82, 90, 96], [10, 45, 100])).draws()
        >>> print(f"The chance of wear-out is {np.mean(draws.params['shape'] > 1):.0%}.")
        The chance of wear-out is 97%.
        """
        return self._draw(_checks.whole("count", count, least=1), _checks.generator(seed))

    def interval(
        self, parameter: str, level: float = 0.90, method: str | None = None, side: str = "two-sided", *, seed: int = 0
    ) -> Interval:
        """Bounds on one of ``params``."""
        link, tails = self._links[_checks.choice("parameter", parameter, self._links)], _tails(level, side)
        name, bounds = self._bounds(method, seed)
        with np.errstate(all="ignore"):
            limits = bounds.parameter(parameter, tails)
        return self._result(limits, self.params[parameter], _RANGES[link], level, side, name)

    @property
    def _may_be_negative(self) -> bool:
        return "threshold" in self.params or bool(self.distribution.support()[0] < 0)
