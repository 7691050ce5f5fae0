"""The log-likelihood of an NHPP, ℓ = Σ ln λ(tᵢ) − Σ Λ(end of each machine), and its maximum.

It splits in two. The number of repairs estimates its own mean, and their ages estimate the trend.
"""

import math
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
from scipy import optimize

from reliab_lab._checks import Array
from reliab_lab.errors import FitError
from reliab_lab.repairable.curves import POWER_LAW, Curve
from reliab_lab.repairable.histories import Histories
from reliab_lab.text.numbers import counted

LEAST_REPAIRS = 3
FURTHEST = 16.0  # position of a trend
_CELLS = 500_000  # trends × machines that are held at once
_AT_ONE_END = (
    "The repairs all fall at one end of the record, so no trend can be fitted. Check that each time is the machine's "
    "age, and that the log says to what age each was watched."
)


class NhppLikelihood:
    """Its ages are shares of ``span``, the greatest age watched."""

    def __init__(self, histories: Histories, curve: Curve) -> None:
        if histories.n_repairs < LEAST_REPAIRS:
            raise FitError(
                f"A trend cannot be fitted to {counted(histories.n_repairs, 'repair')}: it takes {LEAST_REPAIRS}. "
                "rl.repairable.mean_cumulative(log) needs no fit."
            )
        if curve is POWER_LAW and not histories.age.all():
            raise FitError(
                "A power law cannot have a repair at age 0. Give that repair its true age, or fit 'log_linear'."
            )
        if histories.free.any() and not histories.age[histories.free].any():
            raise FitError(_AT_ONE_END)
        self.histories = histories
        self.curve = curve
        self.n = histories.n_repairs
        self.span = float(histories.end.max())
        self.features = curve.feature(histories.age / self.span)
        self.ends, self.machines = np.unique(histories.end / self.span, return_counts=True)

    def pooled(self, trend: Any) -> tuple[Array, Array, Array]:
        """The log of the fleet's total, and the mean and variance of a repair's feature, for each trend."""
        if np.size(trend) > 1 and np.size(trend) * self.ends.size > _CELLS:
            first, second = (self.pooled(half) for half in np.array_split(trend, 2))
            total, mean, variance = map(np.concatenate, zip(first, second, strict=True))
            return total, mean, variance
        trend = np.asarray(trend)[..., None]
        logs = self.curve.log_total(trend, self.ends)
        weights = self.machines * np.exp(logs - logs[..., -1:])
        total = weights.sum(axis=-1)
        means, variances = self.curve.moments(trend, self.ends)
        mean = (weights * means).sum(axis=-1) / total
        variance = (weights * (variances + (means - mean[..., None]) ** 2)).sum(axis=-1) / total
        return logs[..., -1] + np.log(total), mean, variance

    def peak(self) -> "Peak":
        seen = float(self.features.mean())

        def excess(position: float) -> float:
            return float(self.pooled(self.curve.trend_at(position))[1]) - seen

        for reach in (1.0, 4.0, FURTHEST):
            try:
                return Peak(self, optimize.brentq(excess, -reach, reach, xtol=1e-13))
            except ValueError:  # the root is further out
                continue
        raise FitError(_AT_ONE_END)


@dataclass(frozen=True, eq=False)
class Peak:
    likelihood: NhppLikelihood
    position: float

    @cached_property
    def trend(self) -> float:
        return float(self.likelihood.curve.trend_at(self.position))

    @cached_property
    def _pooled(self) -> tuple[Array, Array, Array]:
        return self.likelihood.pooled(self.trend)

    @property
    def log_factor(self) -> float:
        """The log of what multiplies the curve."""
        return math.log(self.likelihood.n) - float(self._pooled[0])

    @property
    def mean_feature(self) -> float:
        return float(self._pooled[1])

    @property
    def trend_error(self) -> float:
        """The trend's standard error in a Poisson process."""
        return 1 / math.sqrt(self.likelihood.n * self._pooled[2])

    @property
    def log_likelihood(self) -> float:
        of = self.likelihood
        tilt = (self.trend - of.curve.flat) * float(of.features.sum())
        return of.n * (self.log_factor - math.log(of.span) - 1) + tilt
