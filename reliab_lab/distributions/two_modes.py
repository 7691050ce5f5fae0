"""Populations with two Weibull failure modes, or with one mode that only some units carry."""

from dataclasses import dataclass

import numpy as np

from reliab_lab import _checks
from reliab_lab._checks import Array
from reliab_lab._numerics.jets import log1mexp
from reliab_lab.distributions.base import Distribution
from reliab_lab.distributions.weibull import Weibull


@dataclass(frozen=True)
class WeibullMixture(Distribution):
    """A mixture, F = p F₁ + (1 − p) F₂: the share ``fraction`` follows ``first``, the rest ``second``."""

    fraction: float
    first: Weibull
    second: Weibull

    def _blend(self, first: Array, second: Array) -> Array:
        return np.logaddexp(np.log(self.fraction) + first, np.log1p(-self.fraction) + second)

    def _logpdf(self, t: Array) -> Array:
        return self._blend(self.first._logpdf(t), self.second._logpdf(t))

    def _logcdf(self, t: Array) -> Array:
        return np.minimum(self._blend(self.first._logcdf(t), self.second._logcdf(t)), 0.0)

    def _logsf(self, t: Array) -> Array:
        failed = self._logcdf(t)
        return np.where(failed < -1, log1mexp(failed), self._blend(self.first._logsf(t), self.second._logsf(t)))


@dataclass(frozen=True)
class WeibullLimited(Distribution):
    """The limited failure population (LFP), or cure model: F = p F₁.

    Only the share ``fraction`` can fail, so the mean and the higher B-lives are infinite.
    """

    fraction: float
    weak: Weibull

    def _logpdf(self, t: Array) -> Array:
        return np.log(self.fraction) + self.weak._logpdf(t)

    def _logcdf(self, t: Array) -> Array:
        return np.log(self.fraction) + self.weak._logcdf(t)

    def _logsf(self, t: Array) -> Array:
        return self.weak._logsf(t) if self.fraction == 1 else log1mexp(self._logcdf(t))

    def moment(self, order: int) -> float:
        order = _checks.whole("order", order, least=1)
        return self.weak.moment(order) if self.fraction == 1 else np.inf


@dataclass(frozen=True)
class WeibullCompeting(Distribution):
    """Independent competing risks: R = R₂ (1 − p F₁).

    Every unit is exposed to ``second``, and the share ``fraction`` to ``first`` as well.
    """

    first: Weibull
    second: Weibull
    fraction: float = 1.0

    def _logsf(self, t: Array) -> Array:
        return WeibullLimited(self.fraction, self.first)._logsf(t) + self.second._logsf(t)

    def _log_hazard(self, t: Array) -> Array:
        exposed = self.first if self.fraction == 1 else WeibullLimited(self.fraction, self.first)
        return np.logaddexp(exposed._log_hazard(t), self.second._log_hazard(t))

    def _logpdf(self, t: Array) -> Array:
        return self._log_hazard(t) + self._logsf(t)
