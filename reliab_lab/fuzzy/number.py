"""A fuzzy number, held as nested α-cuts."""

from collections.abc import Callable, Mapping
from typing import Any

import numpy as np
from numpy.typing import ArrayLike
from scipy.interpolate import PchipInterpolator

from reliab_lab import _checks
from reliab_lab._checks import Array
from reliab_lab.errors import FitError, InputError
from reliab_lab.fitting.fitted import Fitted

ALPHAS = np.linspace(0, 1, 41)
_WIDEST_LEVEL = 0.99
_NARROWEST_LEVEL = 1e-9  # stands for 0, at which no interval exists
_NEGLIGIBLE = 1e-6  # of the support's width
_BISECTIONS = 45  # they find α to 3e-14
_LOW, _HIGH = 0, 1  # the ends of a cut


class FuzzyNumber:
    """A vague quantity: each value has a membership, from 0 (impossible) to 1 (fully possible). Immutable.

    Make one with `triangular`, `trapezoidal`, `from_fit`, `from_intervals` or `extend`.

    Parameters
    ----------
    alphas : ndarray
        Memberships that rise from 0 to 1.
    lows, highs : ndarray
        The ends of the cut at each. A cut is widened, if need be, to hold those above it.
    shares : mapping of str to float, optional
        Each input's share of the width, if the number is a function of others.

    Examples
    --------
    >>> import reliab_lab as rl
    >>> number = rl.fuzzy.triangular(1, 2, 4)
    >>> number
    FuzzyNumber(1 < 2 < 4)
    """

    def __init__(self, alphas: Array, lows: Array, highs: Array, shares: Mapping[str, float] | None = None) -> None:
        nested_lows = np.minimum.accumulate(lows[::-1])[::-1]
        nested_highs = np.maximum.accumulate(highs[::-1])[::-1]
        self._ends = PchipInterpolator(alphas, np.array([nested_lows, nested_highs]), axis=1)
        self._shares = dict(shares or {})

    def cut(self, alpha: ArrayLike) -> tuple[Any, Any]:
        """The range of the values whose membership is at least ``alpha``.

        Parameters
        ----------
        alpha : float or array_like
            From 0, which gives the support, to 1, which gives the peak.

        Returns
        -------
        low, high : float or ndarray
            Each shaped like ``alpha``.

        Examples
        --------
        >>> import reliab_lab as rl
        >>> rl.fuzzy.triangular(1, 2, 4).cut(0.5)
        (1.5, 3.0)
        """
        low, high = self._ends(_checks.probabilities("alpha", alpha))
        return (low, high) if np.ndim(low) else (float(low), float(high))

    def _reach(self, x: Array, side: int, strict: bool = False) -> Array:
        """The highest α whose cut reaches down to x (``_LOW``) or up to it (``_HIGH``); ``strict``: and beyond it."""
        sign = 1 if side == _LOW else -1

        def reaches(alpha: Array) -> Array:
            end = sign * self._ends(alpha)[side]
            return end < sign * x if strict else end <= sign * x

        low, high = np.zeros(x.shape), np.ones(x.shape)
        for _ in range(_BISECTIONS):
            middle = (low + high) / 2
            inside = reaches(middle)
            low, high = np.where(inside, middle, low), np.where(inside, high, middle)
        return np.where(reaches(np.ones(x.shape)), 1.0, low)

    def membership(self, x: ArrayLike) -> Any:
        """How possible each value is.

        Parameters
        ----------
        x : float or array_like
            Values of the quantity.

        Returns
        -------
        float or ndarray
            From 0 to 1, shaped like ``x``.

        Examples
        --------
        >>> import reliab_lab as rl
        >>> number = rl.fuzzy.triangular(1, 2, 4)
        >>> number.membership([0, 2, 3.5]).round(2)
        array([0.  , 1.  , 0.25])
        """
        values = _not_nan("x", x)
        return np.minimum(self._reach(values, _LOW), self._reach(values, _HIGH))[()]

    def credibility(self, low: ArrayLike = -np.inf, high: ArrayLike = np.inf) -> Any:
        """Liu's credibility that the value lies in a range: the mean of its possibility and its necessity.

        Parameters
        ----------
        low, high : float or array_like
            The ends of the range, which belong to it. Leave one out for "at most" or "at least".

        Returns
        -------
        float or ndarray
            From 0 to 1.

        Examples
        --------
        >>> import reliab_lab as rl
        >>> number = rl.fuzzy.triangular(1, 2, 4)
        >>> number.credibility(low=[1, 2, 3]).round(2)
        array([1.  , 0.5 , 0.25])
        """
        start, end = np.broadcast_arrays(_not_nan("low", low), _not_nan("high", high))
        if np.any(start > end):
            raise InputError("low must not exceed high.")
        inside = np.minimum(self._reach(end, _LOW), self._reach(start, _HIGH))
        outside = np.maximum(self._reach(start, _LOW, strict=True), self._reach(end, _HIGH, strict=True))
        return ((inside + 1 - outside) / 2)[()]

    def expected_value(self) -> float:
        """The single figure that stands for the number: ½ ∫ (low(α) + high(α)) dα.

        Returns
        -------
        float
            It lies off the peak if the number is skewed.

        Examples
        --------
        >>> import reliab_lab as rl
        >>> rl.fuzzy.triangular(1, 2, 4).expected_value()
        2.25
        """
        return float(self._ends.integrate(0, 1).mean())

    @property
    def shares(self) -> dict[str, float]:
        """For a result of ``extend``: each fuzzy input's share of its width."""
        return dict(self._shares)

    def __repr__(self) -> str:
        low, high = self.cut(0)
        left, right = (f"{end:.6g}" for end in self.cut(1))
        peak = left if left == right else f"{left} to {right}"
        return f"FuzzyNumber({low:.6g} < {peak} < {high:.6g})"


def _not_nan(name: str, values: ArrayLike) -> Array:
    array = _checks.floats(name, values)
    if np.isnan(array).any():
        raise InputError(f"{name} must be a number, not NaN.")
    return array


def trapezoidal(low: float, left: float, right: float, high: float) -> FuzzyNumber:
    """A fuzzy number with a flat top.

    Parameters
    ----------
    low : float
        Anything less is impossible.
    left, right : float
        Anything between them is fully possible.
    high : float
        Anything more is impossible. The four corners must not decrease.

    Returns
    -------
    FuzzyNumber

    Examples
    --------
    >>> import reliab_lab as rl
    >>> rl.fuzzy.trapezoidal(1, 2, 3, 5)
    FuzzyNumber(1 < 2 to 3 < 5)
    """
    corners = [_checks.number("each corner", value) for value in (low, left, right, high)]
    if corners != sorted(corners):
        raise InputError(f"The corners of a fuzzy number must not decrease. Give them in order, not as {corners}.")
    low, left, right, high = corners
    return FuzzyNumber(np.array([0.0, 1.0]), np.array([low, left]), np.array([high, right]))


def triangular(low: float, peak: float, high: float) -> FuzzyNumber:
    """A fuzzy number with one peak.

    Parameters
    ----------
    low : float
        Anything less is impossible.
    peak : float
        The most possible value, from ``low`` to ``high``.
    high : float
        Anything more is impossible.

    Returns
    -------
    FuzzyNumber

    Examples
    --------
    >>> import reliab_lab as rl
    >>> rl.fuzzy.triangular(1, 1.5, 3).cut(0.5)
    (1.25, 2.25)
    """
    return trapezoidal(low, peak, peak, high)


def from_intervals(interval: Callable[[float], Any]) -> FuzzyNumber:
    """Buckley's fuzzy number, whose cut at α is the confidence interval at the level 1 − α.

    Parameters
    ----------
    interval : callable
        Takes a level between 0 and 1. Returns (low, high), or an object with ``low`` and ``high``.

    Returns
    -------
    FuzzyNumber
        Its support is the 99% interval.

    Raises
    ------
    FitError
        If the 99% interval is unbounded.

    Examples
    --------
    >>> import reliab_lab as rl
    >>> from scipy import stats
    >>> number = rl.fuzzy.from_intervals(stats.norm(10, 1).interval)
    >>> [round(end, 2) for end in number.cut(0.05)]
    [8.04, 11.96]
    """
    found = [interval(float(np.clip(1 - alpha, _NARROWEST_LEVEL, _WIDEST_LEVEL))) for alpha in ALPHAS]
    pairs = [(ends.low, ends.high) if hasattr(ends, "low") else ends for ends in found]
    lows, highs = np.array(pairs, dtype=float).T
    if not np.isfinite([lows, highs]).all():
        raise FitError("The 99% interval is unbounded, so it makes no fuzzy number. State a triangular one instead.")
    negligible = _NEGLIGIBLE * (highs[0] - lows[0])
    if np.any(lows > highs + negligible):
        raise InputError("interval must return (low, high), in that order.")
    if highs[-1] - lows[-1] < negligible:
        lows[-1] = highs[-1]
    return FuzzyNumber(ALPHAS, lows, highs)


def from_fit(fit: Fitted, parameter: str, method: str | None = None) -> FuzzyNumber:
    """A fitted parameter as a fuzzy number, by `from_intervals` on its confidence intervals.

    Parameters
    ----------
    fit : Fit
        From `reliab_lab.fit` or `reliab_lab.weibayes`.
    parameter : str
        A name in ``fit.params``, such as "shape".
    method : str, optional
        How the intervals are found, as in ``fit.interval``, which also sets the default.

    Returns
    -------
    FuzzyNumber
        Its support is the 99% interval.

    Examples
    --------
    >>> import reliab_lab as rl
    >>> fit = rl.fit(rl.LifeData([16, 34, 53, 75, 93, 120]))
    >>> shape = rl.fuzzy.from_fit(fit, "shape", method="fisher")
    >>> round(shape.cut(1)[0], 2)
    1.93
    """
    if not isinstance(fit, Fitted):
        raise InputError(f"fit must come from rl.fit or rl.weibayes, not be a {type(fit).__name__}.")
    return from_intervals(lambda level: fit.interval(parameter, level, method))
