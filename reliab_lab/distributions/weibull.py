"""The Weibull distribution, and the exponential as its special case."""

from dataclasses import dataclass, field

import numpy as np
from scipy import special

from reliab_lab import _checks
from reliab_lab._checks import Array
from reliab_lab._jets import log_weibull_cdf, softplus
from reliab_lab.distributions.base import Distribution


@dataclass(frozen=True)
class Weibull(Distribution):
    """R(t) = exp(−((t − threshold)/scale)^shape).

    >>> round(Weibull(shape=2, scale=1000).mean(), 1)
    886.2
    """

    shape: float
    scale: float
    threshold: float = 0.0

    def __post_init__(self) -> None:
        self._store(_checks.positive, "shape", "scale")
        self._store(_checks.number, "threshold")

    def support(self) -> tuple[float, float]:
        return self.threshold, np.inf

    def _log_age(self, t: Array) -> Array:
        return np.log(t - self.threshold) - np.log(self.scale)

    def _logsf(self, t: Array) -> Array:
        return -np.exp(self.shape * self._log_age(t))

    def _logcdf(self, t: Array) -> Array:
        return log_weibull_cdf(self.shape * self._log_age(t))

    def _log_hazard(self, t: Array) -> Array:
        return np.log(self.shape) - np.log(self.scale) + (self.shape - 1) * self._log_age(t)

    def _logpdf(self, t: Array) -> Array:
        return self._log_hazard(t) + self._logsf(t)

    def _log_density_at_start(self) -> float:
        return -np.log(self.scale) if self.shape == 1 else np.inf if self.shape < 1 else -np.inf

    def _quantile(self, log_odds: Array) -> Array:
        return self.threshold + self.scale * softplus(log_odds) ** (1 / self.shape)

    def _sample(self, count: int, rng: np.random.Generator) -> Array:
        return self.threshold + self.scale * rng.standard_exponential(count) ** (1 / self.shape)

    def mean(self) -> float:
        return self.threshold + self.scale * float(special.gamma(1 + 1 / self.shape))

    def var(self) -> float:
        first, second = special.gammaln([1 + 1 / self.shape, 1 + 2 / self.shape])
        with np.errstate(over="ignore"):
            return float(np.exp(2 * np.log(self.scale) + second) * -np.expm1(2 * first - second))


@dataclass(frozen=True)
class Exponential(Weibull):
    """A constant failure rate 1/scale; ``scale`` is the mean life."""

    shape: float = field(default=1.0, init=False, repr=False)
    scale: float
    threshold: float = field(default=0.0, init=False, repr=False)
