"""The normal and lognormal distributions."""

from dataclasses import dataclass

import numpy as np
from scipy import special

from reliab_lab import _checks
from reliab_lab._checks import Array
from reliab_lab._numerics.jets import softplus
from reliab_lab.distributions.base import Distribution

LOG_ROOT_TWO_PI = 0.5 * np.log(2 * np.pi)


@dataclass(frozen=True)
class _Gaussian(Distribution):
    mu: float
    sigma: float

    def __post_init__(self) -> None:
        self._store(_checks.number, "mu")
        self._store(_checks.positive, "sigma")

    def _z(self, t: Array) -> Array:
        return (t - self.mu) / self.sigma

    def _logpdf(self, t: Array) -> Array:
        return -0.5 * self._z(t) ** 2 - np.log(self.sigma) - LOG_ROOT_TWO_PI

    def _logsf(self, t: Array) -> Array:
        return special.log_ndtr(-self._z(t))

    def _logcdf(self, t: Array) -> Array:
        return special.log_ndtr(self._z(t))

    def _quantile(self, log_odds: Array) -> Array:
        return self.mu - self.sigma * np.sign(log_odds) * special.ndtri_exp(-softplus(np.abs(log_odds)))


class Normal(_Gaussian):
    """The normal life: F(t) = Φ((t − mu)/sigma). It is not truncated: negative lives keep their probability.

    Parameters
    ----------
    mu : float
        The mean life.
    sigma : float
        The standard deviation, greater than 0, in units of time.

    Examples
    --------
    >>> import reliab_lab as rl
    >>> print(f"B10 {rl.Normal(mu=1000, sigma=100).ppf(0.1):.0f}")
    B10 872
    """

    def support(self) -> tuple[float, float]:
        return -np.inf, np.inf

    def mean(self) -> float:
        return self.mu

    def var(self) -> float:
        return self.sigma**2


class Lognormal(_Gaussian):
    """The lognormal life: F(t) = Φ((ln t − mu)/sigma).

    Parameters
    ----------
    mu : float
        The mean of ln T, not of T. The median life is e^mu.
    sigma : float
        The standard deviation of ln T, greater than 0.

    Examples
    --------
    >>> import math
    >>> import reliab_lab as rl
    >>> life = rl.Lognormal(mu=math.log(1000), sigma=0.5)
    >>> print(f"median {life.median():.0f}, mean {life.mean():.0f}")
    median 1000, mean 1133
    """

    def _z(self, t: Array) -> Array:
        return super()._z(np.log(t))

    def _logpdf(self, t: Array) -> Array:
        return super()._logpdf(t) - np.log(t)

    def _quantile(self, log_odds: Array) -> Array:
        return np.exp(super()._quantile(log_odds))

    def moment(self, order: int) -> float:
        order = _checks.whole("order", order, least=1)
        with np.errstate(over="ignore"):
            return float(np.exp(order * self.mu + (order * self.sigma) ** 2 / 2))

    def var(self) -> float:
        return self.moment(2) * float(-np.expm1(-(self.sigma**2)))
