"""The Weibull distribution, and the exponential as its special case."""

from dataclasses import dataclass, field

import numpy as np
from scipy import special

from reliab_lab import _checks
from reliab_lab._checks import Array
from reliab_lab._numerics.jets import log_weibull_cdf, softplus
from reliab_lab.distributions.base import Distribution, log_density_at_zero


@dataclass(frozen=True)
class Weibull(Distribution):
    """The Weibull life: R(t) = exp(−((t − threshold)/scale)^shape).

    Parameters
    ----------
    shape : float
        β, greater than 0. Below 1 the failure rate falls, at 1 it is constant, and above 1 it rises.
    scale : float
        η, the characteristic life, greater than 0. By this long after the threshold, 63.2% have failed.
    threshold : float, default 0
        The location parameter: the age before which no unit fails.

    Examples
    --------
    >>> import reliab_lab as rl
    >>> life = rl.Weibull(shape=2, scale=1000)
    >>> print(f"mean {life.mean():.1f}, R(1000) {life.sf(1000):.3f}")
    mean 886.2, R(1000) 0.368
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
        return log_density_at_zero(self.shape, self.scale)

    def _quantile(self, log_odds: Array) -> Array:
        return self.threshold + self.scale * softplus(log_odds) ** (1 / self.shape)

    def _sample(self, count: int, rng: np.random.Generator) -> Array:
        return self.threshold + self.scale * rng.standard_exponential(count) ** (1 / self.shape)

    def mean(self) -> float:
        """The mean life (MTTF), threshold + scale × Γ(1 + 1/shape)."""
        return self.threshold + self.scale * float(special.gamma(1 + 1 / self.shape))

    def var(self) -> float:
        """The variance of the life."""
        first, second = special.gammaln([1 + 1 / self.shape, 1 + 2 / self.shape])
        with np.errstate(over="ignore"):
            return float(np.exp(2 * np.log(self.scale) + second) * -np.expm1(2 * first - second))


@dataclass(frozen=True)
class Exponential(Weibull):
    """The exponential life, which has a constant failure rate: R(t) = exp(−t/scale).

    Parameters
    ----------
    scale : float
        The mean life (MTTF), greater than 0. The failure rate is 1/scale.

    Examples
    --------
    >>> import reliab_lab as rl
    >>> life = rl.Exponential(scale=500)
    >>> print(f"rate {life.hazard(100):.3f}, median {life.median():.1f}")
    rate 0.002, median 346.6
    """

    shape: float = field(default=1.0, init=False, repr=False)
    scale: float
    threshold: float = field(default=0.0, init=False, repr=False)
