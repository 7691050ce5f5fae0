"""The gamma distribution.

The formulas take y = ln(t/mean), which keeps its digits both where t/scale underflows and where the shape is huge.
"""

from dataclasses import dataclass

import numpy as np
from scipy import special

from reliab_lab import _checks
from reliab_lab._checks import Array
from reliab_lab._numerics.jets import Value, log1mexp, softplus
from reliab_lab.distributions.base import Distribution, log_density_at_zero

# Beyond these many standard deviations SciPy's incomplete gamma loses digits (below) or underflows (above).
_FAR_BELOW = 4.0
_FAR_ABOVE = 30.0
_NEAR_UNDERFLOW = 1e-100
_FRACTION_DEPTH = 40  # enough for the last bit in those tails
_STIRLING_FROM = 20.0


def _log_peak(shape: Array) -> Array:
    """k ln k − k − ln Γ(k), by Stirling's series where those terms would cancel."""
    series = np.polyval([1 / 1188, -1 / 1680, 1 / 1260, -1 / 360, 1 / 12], shape**-2.0) / shape
    direct = shape * (np.log(shape) - 1) - special.gammaln(shape)
    return np.where(shape > _STIRLING_FROM, np.log(shape / (2 * np.pi)) / 2 - series, direct)


def _log_density(y: Array, shape: Value) -> Array:
    """ln of the density of y, which is t·f(t)."""
    return _log_peak(np.asarray(shape)) + shape * (y - np.expm1(y))


def _density_over_cdf(x: Array, shape: Array) -> Array:
    """t·f/F at x = t/scale, as a continued fraction."""
    rest = np.zeros(x.shape)
    for n in range(_FRACTION_DEPTH, 0, -1):
        rest = n * x / (shape - x + n + rest)
    return shape - x + rest


def _density_over_sf(x: Array, shape: Array) -> Array:
    """t·f/R at x = t/scale, as Legendre's continued fraction."""
    rest = np.zeros(x.shape)
    for n in range(_FRACTION_DEPTH, 0, -1):
        rest = n * (shape - n) / (x - shape + 2 * n + 1 + rest)
    return x - shape + 1 + rest


def gamma_logs(y: Array, shape: Value) -> tuple[Array, Array, Array]:
    """ln F, ln R, and the logarithm of the hazard with respect to y."""
    log_density = _log_density(y, shape)
    x, shape = np.broadcast_arrays(shape * np.exp(y), shape)
    below = x < shape
    far_below = (x < shape - _FAR_BELOW * np.sqrt(shape)) | (below & (x < _NEAR_UNDERFLOW))
    far_above = x > shape + _FAR_ABOVE * np.sqrt(shape + 1)

    log_tail = np.empty(x.shape)  # ln F below the mean, and ln R above it
    for rows, tail in [(below & ~far_below, special.gammainc), (~below & ~far_above, special.gammaincc)]:
        log_tail[rows] = np.log(tail(shape[rows], x[rows]))
    log_ratio = np.zeros(x.shape)
    for rows, ratio in [(far_below, _density_over_cdf), (far_above, _density_over_sf)]:
        if rows.any():
            log_ratio[rows] = np.log(ratio(x[rows], shape[rows]))
            log_tail[rows] = log_density[rows] - log_ratio[rows]

    log_rest = log1mexp(log_tail)
    log_cdf = np.where(below, log_tail, log_rest)
    log_sf = np.where(below, log_rest, log_tail)
    return log_cdf, log_sf, np.where(far_above, log_ratio, log_density - log_sf)


@dataclass(frozen=True)
class Gamma(Distribution):
    """The gamma life: f(t) = t^(shape − 1) exp(−t/scale) / (Γ(shape) scale^shape).

    With a whole ``shape`` it is the time to that many random shocks. Its failure rate levels off at 1/scale.

    Parameters
    ----------
    shape : float
        Greater than 0. Below 1 the failure rate falls, at 1 it is constant, and above 1 it rises.
    scale : float
        Greater than 0, in units of time. The mean life is shape × scale.

    Examples
    --------
    >>> import reliab_lab as rl
    >>> life = rl.Gamma(shape=3, scale=200)
    >>> print(f"mean {life.mean():.0f}, B10 {life.ppf(0.1):.0f}")
    mean 600, B10 220
    """

    shape: float
    scale: float

    def __post_init__(self) -> None:
        self._store(_checks.positive, "shape", "scale")

    def _y(self, t: Array) -> Array:
        return np.minimum(np.log(t) - np.log(self.scale) - np.log(self.shape), 600.0)

    def _logpdf(self, t: Array) -> Array:
        return _log_density(self._y(t), self.shape) - np.log(t)

    def _logcdf(self, t: Array) -> Array:
        return gamma_logs(self._y(t), self.shape)[0]

    def _logsf(self, t: Array) -> Array:
        return gamma_logs(self._y(t), self.shape)[1]

    def _log_hazard(self, t: Array) -> Array:
        y = self._y(t)
        return gamma_logs(y, self.shape)[2] - y - np.log(self.shape) - np.log(self.scale)

    def _log_density_at_start(self) -> float:
        return log_density_at_zero(self.shape, self.scale)

    def _quantile(self, log_odds: Array) -> Array:
        tail = np.exp(-softplus(np.abs(log_odds)))
        x = np.where(log_odds < 0, special.gammaincinv(self.shape, tail), special.gammainccinv(self.shape, tail))
        return self.scale * x

    def _sample(self, count: int, rng: np.random.Generator) -> Array:
        return rng.gamma(self.shape, self.scale, count)

    def mean(self) -> float:
        """The mean life (MTTF), shape × scale."""
        return self.shape * self.scale

    def var(self) -> float:
        """The variance of the life."""
        return self.mean() * self.scale
