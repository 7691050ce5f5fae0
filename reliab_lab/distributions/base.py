"""What every life distribution can do, derived from its three logarithms."""

import math
from abc import ABC, abstractmethod
from collections.abc import Callable
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import ArrayLike
from scipy import special
from scipy.optimize import elementwise

from reliab_lab import _checks
from reliab_lab._checks import Array
from reliab_lab._numerics.jets import log1mexp
from reliab_lab._numerics.quadrature import log_integrals
from reliab_lab.distributions.long_tail import beyond_landmarks
from reliab_lab.text import pointers

_LANDMARK_LOG_ODDS = np.array([-40, -20, -10, -5, -2, 0, 2, 5, 10, 20, 40, 100, 300.0])
_SEARCH_GRID = np.sinh(np.linspace(-7.25, 7.25, 41))  # logarithms of times, over nearly the whole range of a float


def log_density_at_zero(shape: float, scale: float) -> float:
    """The limit of ln f for a density that starts as t^(shape − 1), and at 1/scale if the shape is 1."""
    if shape == 1:
        return -np.log(scale)
    return np.inf if shape < 1 else -np.inf


class Distribution(pointers.Pointing, ABC):
    """A life distribution, with SciPy's method names. Every method takes a scalar or an array.

    A subclass states ``_logpdf`` and ``_logsf``, which take a flat array of times inside its support. It may override
    whatever else it has in closed form, and ``support`` if its lives do not run from 0 to infinity.

    Examples
    --------
    >>> import numpy as np
    >>> import reliab_lab as rl
    >>> class Rayleigh(rl.Distribution):
    ...     def _logsf(self, t):
    ...         return -(t**2) / 2
    ...
    ...     def _logpdf(self, t):
    ...         return np.log(t) - t**2 / 2
    >>> print(f"{Rayleigh().mean():.4f}, and {rl.cold_standby(Rayleigh(), Rayleigh()).sf(2):.4f}")
    1.2533, and 0.6848
    """

    _remedies = pointers.DISTRIBUTION

    @abstractmethod
    def _logpdf(self, t: Array) -> Array: ...

    @abstractmethod
    def _logsf(self, t: Array) -> Array: ...

    def _logcdf(self, t: Array) -> Array:
        return log1mexp(self._logsf(t))

    def _log_hazard(self, t: Array) -> Array:
        return self._logpdf(t) - self._logsf(t)

    def _log_density_at_start(self) -> float:
        """The limit of ln f at the lower end of the support, read from the power law just above it."""
        start = self.support()[0]
        step = max(1e-100, 1e-9 * abs(start))  # the least that is not lost to rounding
        near, nearer = self._logpdf(start + step * np.array([1.0, 0.01]))
        if not np.isfinite(nearer):
            return -np.inf
        if abs(near - nearer) < 1e-5:
            return nearer
        return np.inf if nearer > near else -np.inf

    def _evaluate(self, function: Callable[[Array], Array], t: ArrayLike, before: float, after: float) -> Any:
        """``function`` inside the support, and the values ``before`` and ``after`` it elsewhere."""
        times = _checks.floats("t", t)
        start, end = self.support()
        inside = (times > start) & (times < end)
        with np.errstate(all="ignore"):
            if times.size and inside.all():
                return function(times.ravel()).reshape(times.shape)[()]
            result = np.full(times.shape, np.nan)
            result[times >= end] = after
            result[times <= start] = before
            if inside.any():
                result[inside] = function(times[inside])
            is_density = before == after
            if is_density and np.isfinite(start) and np.any(times == start):
                result[times == start] = self._log_density_at_start()
        return result[()]

    def support(self) -> tuple[float, float]:
        """The least and the greatest possible life.

        Returns
        -------
        start, end : float
            Either may be infinite.

        Examples
        --------
        >>> import reliab_lab as rl
        >>> rl.Weibull(shape=2, scale=1000, threshold=50).support()
        (50.0, inf)
        """
        return 0.0, np.inf

    def logpdf(self, t: ArrayLike) -> Any:
        """The natural logarithm of the density.

        Parameters
        ----------
        t : float or array_like
            Ages, in the distribution's own unit of time.

        Returns
        -------
        float or ndarray
            ln f(t), in the shape of ``t``. It is −∞ outside the support.

        Examples
        --------
        >>> import reliab_lab as rl
        >>> print(f"{rl.Weibull(shape=2, scale=1000).logpdf(500):.3f}")
        -7.158
        """
        return self._evaluate(self._logpdf, t, -np.inf, -np.inf)

    def logcdf(self, t: ArrayLike) -> Any:
        """The natural logarithm of the chance of failing by ``t``, which keeps its digits however small that is.

        Parameters
        ----------
        t : float or array_like
            Ages, in the distribution's own unit of time.

        Returns
        -------
        float or ndarray
            ln F(t), in the shape of ``t``.

        Examples
        --------
        >>> import reliab_lab as rl
        >>> print(f"{rl.Weibull(shape=2, scale=1000).logcdf(1e-200):.1f}")
        -934.8
        """
        return self._evaluate(self._logcdf, t, -np.inf, 0.0)

    def logsf(self, t: ArrayLike) -> Any:
        """The natural logarithm of the reliability, which is minus the cumulative hazard.

        Parameters
        ----------
        t : float or array_like
            Ages, in the distribution's own unit of time.

        Returns
        -------
        float or ndarray
            ln R(t), in the shape of ``t``.

        Examples
        --------
        >>> import reliab_lab as rl
        >>> print(f"{rl.Weibull(shape=2, scale=1000).logsf(500):.2f}")
        -0.25
        """
        return self._evaluate(self._logsf, t, 0.0, -np.inf)

    def pdf(self, t: ArrayLike) -> Any:
        """The density of the life.

        Parameters
        ----------
        t : float or array_like
            Ages, in the distribution's own unit of time.

        Returns
        -------
        float or ndarray
            f(t), per unit of time, in the shape of ``t``.

        Examples
        --------
        >>> import reliab_lab as rl
        >>> print(f"{rl.Weibull(shape=2, scale=1000).pdf(500):.6f}")
        0.000779
        """
        return np.exp(self.logpdf(t))

    def cdf(self, t: ArrayLike) -> Any:
        """The chance of failing by ``t``.

        Parameters
        ----------
        t : float or array_like
            Ages, in the distribution's own unit of time.

        Returns
        -------
        float or ndarray
            F(t), from 0 to 1, in the shape of ``t``.

        Examples
        --------
        >>> import reliab_lab as rl
        >>> print(f"{rl.Weibull(shape=2, scale=1000).cdf(500):.4f}")
        0.2212
        """
        return np.exp(self.logcdf(t))

    def sf(self, t: ArrayLike) -> Any:
        """The reliability, or survival function: the chance of surviving ``t``.

        Parameters
        ----------
        t : float or array_like
            Ages, in the distribution's own unit of time.

        Returns
        -------
        float or ndarray
            R(t), from 0 to 1, in the shape of ``t``.

        Examples
        --------
        >>> import reliab_lab as rl
        >>> print(f"{rl.Weibull(shape=2, scale=1000).sf(500):.4f}")
        0.7788
        """
        return np.exp(self.logsf(t))

    def hazard(self, t: ArrayLike) -> Any:
        """The hazard function f/R: the failure rate of a unit that has survived to ``t``.

        Parameters
        ----------
        t : float or array_like
            Ages, in the distribution's own unit of time.

        Returns
        -------
        float or ndarray
            f(t)/R(t), per unit of time, in the shape of ``t``. It is 0 outside the support.

        Examples
        --------
        >>> import reliab_lab as rl
        >>> print(f"{rl.Weibull(shape=2, scale=1000).hazard(500):.4f}")
        0.0010
        """
        with np.errstate(over="ignore"):
            return np.exp(self._evaluate(self._log_hazard, t, -np.inf, -np.inf))

    def ppf(self, p: ArrayLike) -> Any:
        """The age by which the fraction ``p`` has failed: ``ppf(0.1)`` is B10.

        Parameters
        ----------
        p : float or array_like
            Fractions failed, from 0 to 1.

        Returns
        -------
        float or ndarray
            Ages, in the shape of ``p``. An age is infinite if so many never fail.

        Examples
        --------
        >>> import reliab_lab as rl
        >>> print(f"{rl.Weibull(shape=2, scale=1000).ppf(0.1):.1f}")
        324.6
        """
        return at_log_odds(self, special.logit(_checks.probabilities("p", p)))

    def isf(self, p: ArrayLike) -> Any:
        """The age that the fraction ``p`` survives.

        Parameters
        ----------
        p : float or array_like
            Reliabilities, from 0 to 1.

        Returns
        -------
        float or ndarray
            Ages, in the shape of ``p``. An age is infinite if more than that never fail.

        Examples
        --------
        >>> import reliab_lab as rl
        >>> print(f"{rl.Weibull(shape=2, scale=1000).isf(0.9):.1f}")
        324.6
        """
        return at_log_odds(self, -special.logit(_checks.probabilities("p", p)))

    def _quantile(self, log_odds: Array) -> Array:
        """The times at which ln(F/R) takes these values, a scale that keeps the digits of both tails."""
        start = self.support()[0]

        def time(s: Array) -> Array:
            return start + np.exp(s) if np.isfinite(start) else np.sinh(s)

        def height(s: Array) -> Array:
            return np.arcsinh(np.clip(self.logcdf(time(s)) - self.logsf(time(s)), -1e4, 1e4))

        heights = np.maximum.accumulate(height(_SEARCH_GRID))
        target = np.arcsinh(log_odds)
        cell = np.clip(np.searchsorted(heights, target), 1, _SEARCH_GRID.size - 1)
        bracket = _SEARCH_GRID[cell - 1], _SEARCH_GRID[cell]
        root = elementwise.find_root(lambda s, y: height(s) - y, bracket, args=(target,), tolerances={"xatol": 1e-14})
        return np.select([target <= heights[0], target > heights[-1]], [start, np.inf], time(root.x))

    def rvs(self, size: int | tuple[int, ...] | None = None, random_state: Any = None) -> Any:
        """Random lives.

        Parameters
        ----------
        size : int or tuple of int, optional
            How many, or the shape of the array. By default a single life.
        random_state : int or numpy.random.Generator, optional
            A seed, or a generator to draw from. By default the lives differ from call to call.

        Returns
        -------
        float or ndarray
            Independent lives.

        Examples
        --------
        >>> import reliab_lab as rl
        >>> rl.Weibull(shape=2, scale=1000).rvs((2, 3), random_state=1).shape
        (2, 3)
        """
        shape = () if size is None else tuple(_checks.whole("size", n) for n in np.atleast_1d(size))
        with np.errstate(all="ignore"):
            lives = self._sample(math.prod(shape), _checks.generator(random_state))
        return lives.reshape(shape)[()]

    def _sample(self, count: int, rng: np.random.Generator) -> Array:
        return self._quantile(rng.logistic(size=count))

    @cached_property
    def landmarks(self) -> Array:
        """Rising times at which to split an integral: quantiles far into both tails, and jumps of the density."""
        marks = np.concatenate([at_log_odds(self, _LANDMARK_LOG_ODDS), corners(self)])
        marks = np.unique(marks[np.isfinite(marks)])
        marks.flags.writeable = False
        return marks

    def _corners(self) -> list[float]:
        """Times inside the support at which the density may jump."""
        return []

    def _tail_integral(self, centre: float, order: int, direction: int) -> float:
        """E[|T − centre|^order] over the lives on one side of ``centre``."""
        log_tail = self.logsf if direction > 0 else self.logcdf
        outwards = self.landmarks[::direction]
        distances = direction * (outwards - centre)
        beyond = 0.0
        if direction * np.inf in self.support():
            beyond = beyond_landmarks(distances, log_tail(outwards), order)
        marks = np.log(distances[distances > 0])
        if not marks.size or np.isinf(beyond):
            return beyond
        edges = np.concatenate([marks[0] - np.array([40, 20, 8, 3]), marks])[None]
        log_total = log_integrals(lambda _, s: order * s + log_tail(centre + direction * np.exp(s)), edges)
        with np.errstate(over="ignore"):
            return float(order * np.exp(log_total[0])) + beyond

    def moment(self, order: int) -> float:
        """A moment of the life about zero.

        Parameters
        ----------
        order : int
            The power, 1 or more.

        Returns
        -------
        float
            E[T^order], which a long tail can make infinite.

        Examples
        --------
        >>> import reliab_lab as rl
        >>> print(f"{rl.Weibull(shape=2, scale=1000).moment(2):.0f}")
        1000000
        """
        order = _checks.whole("order", order, least=1)
        return self._tail_integral(0.0, order, 1) + (-1) ** order * self._tail_integral(0.0, order, -1)

    def mean(self) -> float:
        """The mean life, or MTTF. It is infinite if some units never fail, or if R falls no faster than 1/t."""
        return self.moment(1)

    def var(self) -> float:
        """The variance of the life."""
        mean = self.mean()
        if not np.isfinite(mean):
            return np.inf
        return self._tail_integral(mean, 2, 1) + self._tail_integral(mean, 2, -1)

    def std(self) -> float:
        """The standard deviation of the life."""
        return float(np.sqrt(self.var()))

    def median(self) -> float:
        """The age by which half have failed."""
        return float(self.ppf(0.5))

    def _store(self, check: Callable[[str, Any], float], *names: str) -> None:
        """Checks fields of a frozen dataclass and keeps them as plain floats."""
        for name in names:
            object.__setattr__(self, name, check(name, getattr(self, name)))


def at_log_odds(distribution: Distribution, log_odds: Array) -> Any:
    """The times at which ln(F/R) takes these values, which may be infinite."""
    start, end = distribution.support()
    result = np.where(log_odds < 0, start, end)
    finite = np.isfinite(log_odds)
    with np.errstate(all="ignore"):
        result[finite] = distribution._quantile(np.asarray(log_odds)[finite])
    return result[()]


def corners(distribution: Distribution) -> list[float]:
    """Times at which the density may jump, the ends of the support among them."""
    return [*distribution.support(), *distribution._corners()]
