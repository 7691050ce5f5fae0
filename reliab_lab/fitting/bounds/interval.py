"""Confidence intervals as users ask for them."""

from abc import ABC, abstractmethod
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from reliab_lab import _checks
from reliab_lab._checks import Array
from reliab_lab.distributions import Distribution
from reliab_lab.errors import InputError
from reliab_lab.fitting.bounds.base import Method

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


def _interval(
    limits: Array, estimate: Any, ends: tuple[float, float], level: float, side: str, method: str
) -> Interval:
    low = np.full_like(limits[0], ends[0]) if side == "upper" else limits[0]
    high = np.full_like(limits[0], ends[1]) if side == "lower" else limits[-1]
    values = [np.reshape(value, np.shape(estimate)) for value in (low, high, estimate)]
    low, high, estimate = (value if value.ndim else float(value) for value in values)
    return Interval(low, high, estimate, float(level), side, method)


class Bounded(ABC):
    """The three questions that every estimate answers.

    ``side`` is "two-sided", "lower" or "upper". With no ``method`` the most trustworthy one for the data is used, and
    named in the result. ``seed`` drives the methods that simulate.
    """

    @property
    @abstractmethod
    def params(self) -> dict[str, float]: ...

    @property
    @abstractmethod
    def distribution(self) -> Distribution: ...

    @property
    @abstractmethod
    def _links(self) -> dict[str, str]: ...

    @abstractmethod
    def _bounds(self, method: str | None, seed: int) -> tuple[str, Method]: ...

    def interval(
        self, parameter: str, level: float = 0.90, method: str | None = None, side: str = "two-sided", *, seed: int = 0
    ) -> Interval:
        """Bounds on one of ``params``."""
        link, tails = self._links[_checks.choice("parameter", parameter, self._links)], _tails(level, side)
        name, bounds = self._bounds(method, seed)
        with np.errstate(all="ignore"):
            limits = bounds.parameter(parameter, tails)
        return _interval(limits, self.params[parameter], _RANGES[link], level, side, name)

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
        ends = (-np.inf if self._may_be_negative else 0.0, np.inf)
        return _interval(limits, self.distribution.ppf(fractions), ends, level, side, name)

    def reliability_interval(
        self,
        times: ArrayLike,
        level: float = 0.90,
        method: str | None = None,
        side: str = "two-sided",
        *,
        seed: int = 0,
    ) -> Interval:
        """Bounds on R at each time. They hold for each time by itself, not for the whole curve at once."""
        ages, tails = _checks.floats("times", times), _tails(level, side)
        if not np.all(ages >= 0):
            raise InputError("times must be ages of 0 or more, with no NaN.")
        name, bounds = self._bounds(method, seed)
        ages = np.minimum(ages, 1e300)
        flat, limits = ages.ravel(), np.ones((len(tails), ages.size))
        open_question = (flat > 0) | self._may_be_negative
        if open_question.any():
            with np.errstate(all="ignore"):
                limits[:, open_question] = bounds.reliability(flat[open_question], tails)
        return _interval(limits, self.distribution.sf(ages), (0.0, 1.0), level, side, name)

    @property
    def _may_be_negative(self) -> bool:
        return "threshold" in self.params or bool(self.distribution.support()[0] < 0)
