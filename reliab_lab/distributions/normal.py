"""The normal and lognormal distributions."""

from dataclasses import dataclass

import numpy as np
from scipy import special

from reliab_lab import _checks
from reliab_lab._checks import Array
from reliab_lab._jets import softplus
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
    """Mean ``mu`` and standard deviation ``sigma``. It is not truncated: negative lives keep their probability."""

    def support(self) -> tuple[float, float]:
        return -np.inf, np.inf

    def mean(self) -> float:
        return self.mu

    def var(self) -> float:
        return self.sigma**2


class Lognormal(_Gaussian):
    """ln T is normal with mean ``mu`` and standard deviation ``sigma``."""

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
