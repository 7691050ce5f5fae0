"""A fuzzy number, held as nested α-cuts."""

from collections.abc import Callable, Mapping
from typing import Any

import numpy as np
from numpy.typing import ArrayLike
from scipy.interpolate import PchipInterpolator

from reliab_lab import _checks
from reliab_lab._checks import Array
from reliab_lab.errors import FitError, InputError
from reliab_lab.fitting.bounds.interval import Fitted

ALPHAS = np.linspace(0, 1, 41)
_WIDEST_LEVEL = 0.99


class FuzzyNumber:
    """Made by ``triangular``, ``trapezoidal``, ``from_fit``, ``from_intervals`` or ``extend``. Immutable."""

    def __init__(self, alphas: Array, lows: Array, highs: Array, shares: Mapping[str, float] | None = None) -> None:
        nested = np.minimum.accumulate(lows[::-1])[::-1], np.maximum.accumulate(highs[::-1])[::-1]
        self._ends, self._shares = PchipInterpolator(alphas, np.array(nested), axis=1), dict(shares or {})

    def cut(self, alpha: ArrayLike) -> tuple[Any, Any]:
        """(low, high): the values whose membership is at least ``alpha``. The cut at 0 is the support."""
        low, high = self._ends(_checks.probabilities("alpha", alpha))
        return (low, high) if np.ndim(low) else (float(low), float(high))

    def _reach(self, x: Array, side: int, strict: bool = False) -> Array:
        """The highest α whose cut reaches down to x (side 0) or up to it (side 1); ``strict``: and beyond it."""
        sign, low, high = 1 - 2 * side, np.zeros(x.shape), np.ones(x.shape)

        def reaches(alpha: Array) -> Array:
            end = sign * self._ends(alpha)[side]
            return end < sign * x if strict else end <= sign * x

        for _ in range(45):
            middle = (low + high) / 2
            inside = reaches(middle)
            low, high = np.where(inside, middle, low), np.where(inside, high, middle)
        return np.where(reaches(np.ones(x.shape)), 1.0, low)

    def membership(self, x: ArrayLike) -> Any:
        values = _finite("x", x)
        return np.minimum(self._reach(values, 0), self._reach(values, 1))[()]

    def credibility(self, low: ArrayLike = -np.inf, high: ArrayLike = np.inf) -> Any:
        """Liu's credibility that the value lies in [low, high]: the mean of its possibility and its necessity."""
        start, end = np.broadcast_arrays(_finite("low", low), _finite("high", high))
        if np.any(start > end):
            raise InputError("low must not exceed high.")
        inside = np.minimum(self._reach(end, 0), self._reach(start, 1))
        outside = np.maximum(self._reach(start, 0, strict=True), self._reach(end, 1, strict=True))
        return ((inside + 1 - outside) / 2)[()]

    def expected_value(self) -> float:
        """½ ∫ (low(α) + high(α)) dα."""
        return float(self._ends.integrate(0, 1).mean())

    @property
    def shares(self) -> dict[str, float]:
        """For a result of ``extend``: each fuzzy input's share of its width."""
        return dict(self._shares)

    def __repr__(self) -> str:
        (low, high), (left, right) = self.cut(0), self.cut(1)
        return f"FuzzyNumber({low:.6g} < {' to '.join(dict.fromkeys([f'{left:.6g}', f'{right:.6g}']))} < {high:.6g})"


def _finite(name: str, values: ArrayLike) -> Array:
    array = _checks.floats(name, values)
    if np.isnan(array).any():
        raise InputError(f"{name} must be a number, not NaN.")
    return array


def trapezoidal(low: float, left: float, right: float, high: float) -> FuzzyNumber:
    """Fully possible from ``left`` to ``right``, and impossible outside ``low`` to ``high``."""
    corners = [_checks.number("each corner", value) for value in (low, left, right, high)]
    if corners != sorted(corners):
        raise InputError(f"The corners of a fuzzy number must not decrease. Give them in order, not as {corners}.")
    return FuzzyNumber(np.array([0.0, 1.0]), np.array(corners[:2]), np.array(corners[:1:-1]))


def triangular(low: float, peak: float, high: float) -> FuzzyNumber:
    """Most possible at ``peak``.

    >>> triangular(1, 1.5, 3).cut(0.5)
    (1.25, 2.25)
    """
    return trapezoidal(low, peak, peak, high)


def from_intervals(interval: Callable[[float], Any]) -> FuzzyNumber:
    """Buckley's number: its α-cut is ``interval(1 − α)``, a pair or an Interval. The support is the 99% interval."""
    found = [interval(float(np.clip(1 - alpha, 1e-9, _WIDEST_LEVEL))) for alpha in ALPHAS]
    lows, highs = np.array([(ends.low, ends.high) if hasattr(ends, "low") else ends for ends in found], dtype=float).T
    if not np.isfinite([lows, highs]).all():
        raise FitError("The 99% interval is unbounded, so it makes no fuzzy number. State a triangular one instead.")
    if np.any(lows > highs + 1e-6 * (highs[0] - lows[0])):
        raise InputError("interval must return (low, high), in that order.")
    if highs[-1] - lows[-1] < 1e-6 * (highs[0] - lows[0]):
        lows[-1] = highs[-1]
    return FuzzyNumber(ALPHAS, lows, highs)


def from_fit(fit: Fitted, parameter: str, method: str | None = None) -> FuzzyNumber:
    """A fitted parameter as a fuzzy number, from its confidence intervals."""
    if not isinstance(fit, Fitted):
        raise InputError(f"fit must come from rl.fit or rl.weibayes, not be a {type(fit).__name__}.")
    return from_intervals(lambda level: fit.interval(parameter, level, method))
