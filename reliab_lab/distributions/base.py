"""What every life distribution can do, derived from its three logarithms."""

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
from reliab_lab._jets import log1mexp
from reliab_lab._quadrature import log_integrals

_LANDMARK_LOG_ODDS = np.array([-40, -20, -10, -5, -2, 0, 2, 5, 10, 20, 40, 100, 300.0])


class Distribution(ABC):
    """A life distribution, with SciPy's method names. Every method takes a scalar or an array.

    A subclass states ``_logpdf`` and ``_logsf`` for times inside its support, and overrides whatever else it has
    in closed form.
    """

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
        near, nearer = self._logpdf(start + max(1e-100, 1e-9 * abs(start)) * np.array([1.0, 0.01]))
        if not np.isfinite(nearer):
            return -np.inf
        return nearer if abs(near - nearer) < 1e-5 else np.inf if nearer > near else -np.inf

    def _evaluate(self, function: Callable[[Array], Array], t: ArrayLike, before: float, after: float) -> Any:
        times = _checks.floats("t", t)
        start, end = self.support()
        inside = (times > start) & (times < end)
        with np.errstate(all="ignore"):
            if times.size and inside.all():
                return function(times.ravel()).reshape(times.shape)[()]
            result = np.where(times <= start, before, np.where(times >= end, after, np.nan))
            if inside.any():
                result[inside] = function(times[inside])
            if before == after and np.isfinite(start) and np.any(times == start):
                result[times == start] = self._log_density_at_start()
        return result[()]

    def support(self) -> tuple[float, float]:
        """The least and the greatest possible life."""
        return 0.0, np.inf

    def logpdf(self, t: ArrayLike) -> Any:
        return self._evaluate(self._logpdf, t, -np.inf, -np.inf)

    def logcdf(self, t: ArrayLike) -> Any:
        return self._evaluate(self._logcdf, t, -np.inf, 0.0)

    def logsf(self, t: ArrayLike) -> Any:
        return self._evaluate(self._logsf, t, 0.0, -np.inf)

    def _all_logs(self, t: Array, with_density: bool = False) -> tuple[Array, Array, Array | None]:
        """ln F, ln R and, if asked for, ln f. A system gives all three for the price of one."""
        return self.logcdf(t), self.logsf(t), self.logpdf(t) if with_density else None

    def pdf(self, t: ArrayLike) -> Any:
        """The density f(t)."""
        return np.exp(self.logpdf(t))

    def cdf(self, t: ArrayLike) -> Any:
        """F(t), the chance of failing by ``t``."""
        return np.exp(self.logcdf(t))

    def sf(self, t: ArrayLike) -> Any:
        """R(t), the chance of surviving ``t``."""
        return np.exp(self.logsf(t))

    def hazard(self, t: ArrayLike) -> Any:
        """The failure rate f(t)/R(t)."""
        with np.errstate(over="ignore"):
            return np.exp(self._evaluate(self._log_hazard, t, -np.inf, -np.inf))

    def ppf(self, p: ArrayLike) -> Any:
        """The time by which the fraction ``p`` has failed: ``ppf(0.1)`` is B10."""
        return self._at_log_odds(special.logit(_checks.probabilities("p", p)))

    def isf(self, p: ArrayLike) -> Any:
        """The time that the fraction ``p`` survives."""
        return self._at_log_odds(-special.logit(_checks.probabilities("p", p)))

    def _at_log_odds(self, log_odds: Array) -> Any:
        start, end = self.support()
        result = np.where(log_odds < 0, start, end)
        finite = np.isfinite(log_odds)
        with np.errstate(all="ignore"):
            result[finite] = self._quantile(np.asarray(log_odds)[finite])
        return result[()]

    def _quantile(self, log_odds: Array) -> Array:
        """The times at which ln(F/R) takes these values, a scale that keeps the digits of both tails."""
        start = self.support()[0]

        def time(s: Array) -> Array:
            return start + np.exp(s) if np.isfinite(start) else np.sinh(s)

        def height(s: Array) -> Array:
            return np.arcsinh(np.clip(self.logcdf(time(s)) - self.logsf(time(s)), -1e4, 1e4))

        grid = np.sinh(np.linspace(-7.25, 7.25, 41))
        heights, target = np.maximum.accumulate(height(grid)), np.arcsinh(log_odds)
        cell = np.clip(np.searchsorted(heights, target), 1, grid.size - 1)
        root = elementwise.find_root(
            lambda s, y: height(s) - y, (grid[cell - 1], grid[cell]), args=(target,), tolerances={"xatol": 1e-14}
        ).x
        return np.where(target <= heights[0], start, np.where(target > heights[-1], np.inf, time(root)))

    def rvs(self, size: int | tuple[int, ...] | None = None, random_state: Any = None) -> Any:
        """Random lives. ``random_state`` is a seed or a NumPy generator."""
        shape = () if size is None else tuple(_checks.whole("size", n) for n in np.atleast_1d(size))
        with np.errstate(all="ignore"):
            return self._sample(int(np.prod(shape)), _checks.generator(random_state)).reshape(shape)[()]

    def _sample(self, count: int, rng: np.random.Generator) -> Array:
        return self._quantile(rng.logistic(size=count))

    @cached_property
    def landmarks(self) -> Array:
        """Rising times at which to split an integral: quantiles far into both tails, and jumps of the density."""
        marks = np.concatenate([self._at_log_odds(_LANDMARK_LOG_ODDS), self.support(), self._corners()])
        marks = np.unique(marks[np.isfinite(marks)])
        marks.flags.writeable = False
        return marks

    @property
    def _landmarks(self) -> Array:
        return self.landmarks

    def _corners(self) -> list[float]:
        """Times inside the support at which the density may jump."""
        return []

    def _tail_integral(self, centre: float, order: int, direction: int) -> float:
        """E[|T − centre|^order] over the lives on one side of ``centre``."""
        distances = np.sort(direction * (self.landmarks - centre))
        marks = np.log(distances[distances > 0])
        if not marks.size:
            return 0.0
        log_tail = self.logsf if direction > 0 else self.logcdf
        edges = np.concatenate([marks[0] - np.array([40, 20, 8, 3]), marks])[None]
        log_total = log_integrals(lambda _, s: order * s + log_tail(centre + direction * np.exp(s)), edges)
        with np.errstate(over="ignore"):
            return float(order * np.exp(log_total[0]))

    def moment(self, order: int) -> float:
        """E[T^order]."""
        order = _checks.whole("order", order, least=1)
        return self._tail_integral(0.0, order, 1) + (-1) ** order * self._tail_integral(0.0, order, -1)

    def mean(self) -> float:
        return self.moment(1)

    def var(self) -> float:
        mean = self.mean()
        return self._tail_integral(mean, 2, 1) + self._tail_integral(mean, 2, -1) if np.isfinite(mean) else np.inf

    def std(self) -> float:
        return float(np.sqrt(self.var()))

    def median(self) -> float:
        return float(self.ppf(0.5))

    def _store(self, check: Callable[[str, Any], float], *names: str) -> None:
        """Checks fields of a frozen dataclass and keeps them as plain floats."""
        for name in names:
            object.__setattr__(self, name, check(name, getattr(self, name)))
