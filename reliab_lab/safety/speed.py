"""A time whose rate is multiplied by a factor, as in an accelerated failure time model: R(t) becomes R(factor·t)."""

from dataclasses import dataclass

import numpy as np

from reliab_lab._checks import Array
from reliab_lab.distributions import Distribution, Exponential
from reliab_lab.distributions.base import at_log_odds, corners
from reliab_lab.safety.integrals import is_exponential


def faster(time: Distribution | float, speed: float) -> Distribution | float:
    """``time`` divided by ``speed``. An exponential stays one, since the formulas for it are quicker."""
    if not isinstance(time, Distribution):
        return time / speed
    return Exponential(time.mean() / speed) if is_exponential(time) else _Faster(time, speed)


@dataclass(frozen=True)
class _Faster(Distribution):
    time: Distribution
    speed: float

    def _logpdf(self, t: Array) -> Array:
        return self.time.logpdf(t * self.speed) + np.log(self.speed)

    def _logsf(self, t: Array) -> Array:
        return self.time.logsf(t * self.speed)

    def _logcdf(self, t: Array) -> Array:
        return self.time.logcdf(t * self.speed)

    def _quantile(self, log_odds: Array) -> Array:
        return at_log_odds(self.time, log_odds) / self.speed

    def _corners(self) -> list[float]:
        return [corner / self.speed for corner in corners(self.time)]

    def support(self) -> tuple[float, float]:
        start, end = self.time.support()
        return start / self.speed, end / self.speed
