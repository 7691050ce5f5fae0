"""The loglogistic distribution."""

from dataclasses import dataclass

import numpy as np

from reliab_lab import _checks
from reliab_lab._checks import Array
from reliab_lab._numerics.jets import softplus
from reliab_lab.distributions.base import Distribution, log_density_at_zero

_SMALL_ANGLE = 2e-3


@dataclass(frozen=True)
class Loglogistic(Distribution):
    """The loglogistic life: R(t) = 1/(1 + (t/scale)^shape).

    Its early lives are like a Weibull's, but its tail is long: the mean is infinite unless ``shape`` is above 1, and
    the variance unless it is above 2.

    Parameters
    ----------
    shape : float
        Greater than 0. Up to 1 the failure rate falls; above 1 it rises to a peak and then falls.
    scale : float
        The median life, greater than 0, in units of time.

    Examples
    --------
    >>> import reliab_lab as rl
    >>> life = rl.Loglogistic(shape=2, scale=600)
    >>> print(f"median {life.median():.0f}, B10 {life.ppf(0.1):.0f}")
    median 600, B10 200
    """

    shape: float
    scale: float

    def __post_init__(self) -> None:
        self._store(_checks.positive, "shape", "scale")

    def _log_odds(self, t: Array) -> Array:
        return self.shape * (np.log(t) - np.log(self.scale))

    def _logsf(self, t: Array) -> Array:
        return -softplus(self._log_odds(t))

    def _logcdf(self, t: Array) -> Array:
        return -softplus(-self._log_odds(t))

    def _log_hazard(self, t: Array) -> Array:
        return np.log(self.shape) - np.log(t) + self._logcdf(t)

    def _logpdf(self, t: Array) -> Array:
        return self._log_hazard(t) + self._logsf(t)

    def _log_density_at_start(self) -> float:
        return log_density_at_zero(self.shape, self.scale)

    def _quantile(self, log_odds: Array) -> Array:
        return np.exp(np.log(self.scale) + log_odds / self.shape)

    def moment(self, order: int) -> float:
        order = _checks.whole("order", order, least=1)
        if order >= self.shape:
            return np.inf
        with np.errstate(over="ignore"):
            return float(np.power(self.scale, order) / np.sinc(order / self.shape))

    def var(self) -> float:
        """The variance of the life, which is infinite unless the shape is above 2."""
        if self.shape <= 2:
            return np.inf
        angle = np.pi / self.shape
        excess = np.tan(angle) / angle - 1
        if angle < _SMALL_ANGLE:  # that difference would cancel
            excess = angle**2 / 3 + 2 * angle**4 / 15
        return float(np.square(self.mean()) * excess)
