"""Lets a frozen ``scipy.stats`` distribution stand wherever ours do."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
from scipy import special

from reliab_lab._checks import Array
from reliab_lab.distributions.base import Distribution
from reliab_lab.errors import InputError


@dataclass(frozen=True)
class _Frozen(Distribution):
    frozen: Any

    def __repr__(self) -> str:
        positional = [str(value) for value in self.frozen.args]
        named = [f"{key}={value}" for key, value in self.frozen.kwds.items()]
        return f"scipy.stats.{self.frozen.dist.name}({', '.join(positional + named)})"

    @cached_property
    def _support(self) -> tuple[float, float]:
        start, end = self.frozen.support()
        return float(start), float(end)

    def support(self) -> tuple[float, float]:
        return self._support

    def _logpdf(self, t: Array) -> Array:
        return self.frozen.logpdf(t)

    def _logsf(self, t: Array) -> Array:
        return self.frozen.logsf(t)

    def _logcdf(self, t: Array) -> Array:
        return self.frozen.logcdf(t)

    def _quantile(self, log_odds: Array) -> Array:
        tail = special.expit(-np.abs(log_odds))
        return np.where(log_odds < 0, self.frozen.ppf(tail), self.frozen.isf(tail))

    def _sample(self, count: int, rng: np.random.Generator) -> Array:
        return self.frozen.rvs(size=count, random_state=rng)

    def mean(self) -> float:
        return float(self.frozen.mean())

    def var(self) -> float:
        return float(self.frozen.var())


def as_distribution(candidate: Any, name: str) -> Distribution:
    """``candidate`` as one of ours. ``name`` is what a refusal calls it."""
    if isinstance(candidate, Distribution):
        return candidate
    if hasattr(getattr(candidate, "dist", None), "logpdf"):
        start = candidate.support()[0]
        if np.ndim(start) or np.isnan(start):
            raise InputError(f"{name}: give the SciPy distribution one valid value for each parameter.")
        return _Frozen(candidate)
    hint = " Pass the fit's .distribution." if hasattr(candidate, "distribution") else ""
    raise InputError(
        f"{name} must be a life distribution, such as rl.Weibull(shape=2, scale=1000) or a frozen continuous "
        f"scipy.stats one, not {type(candidate).__name__}.{hint}"
    )
