"""Competing risks: a life ends by the first of its causes, so H = Σ Hᵢ. Each parameter has a value for each draw."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Protocol

import numpy as np

from reliab_lab._checks import Array
from reliab_lab._numerics.jets import log1mexp
from reliab_lab.distributions import Distribution
from reliab_lab.distributions.ensemble import Ensemble

_LARGEST_LOG = 600.0  # whose exponential still fits in a float, with room to add


class Cause(Protocol):
    """``draw`` indexes the draws, and broadcasts against the other argument. Call with NumPy's warnings off."""

    def hazard(self, draw: Array, age: Array) -> Array:
        """The cumulative hazard met by ``age``."""

    def age_at(self, draw: Array, hazard: Array) -> Array:
        """The age by which that much has been met; ∞ if it never is."""


@dataclass(frozen=True)
class WeibullCause:
    shape: Array
    log_scale: Array

    def hazard(self, draw: Array, age: Array) -> Array:
        return np.exp(np.minimum(self.shape[draw] * (np.log(age) - self.log_scale[draw]), _LARGEST_LOG))

    def age_at(self, draw: Array, hazard: Array) -> Array:
        return np.exp(self.log_scale[draw] + np.log(hazard) / self.shape[draw])


@dataclass(frozen=True)
class EarlyCause:
    """Defects, which a unit has ``amount`` of on average. Each shows after an exponential time of mean ``delay``."""

    amount: Array
    delay: Array

    def hazard(self, draw: Array, age: Array) -> Array:
        return self.amount[draw] * -np.expm1(-age / self.delay[draw])

    def age_at(self, draw: Array, hazard: Array) -> Array:
        return -self.delay[draw] * np.log1p(-np.minimum(hazard / self.amount[draw], 1))


@dataclass(frozen=True)
class KnownCause:
    life: Distribution

    def hazard(self, draw: Array, age: Array) -> Array:
        return np.minimum(-self.life.logsf(age), np.exp(_LARGEST_LOG)) + np.zeros(draw.shape)

    def age_at(self, draw: Array, hazard: Array) -> Array:
        return self.life.isf(np.exp(-hazard))


class Lives(Ensemble):
    def __init__(self, count: int, causes: Sequence[Cause]) -> None:
        self.count = count
        self.causes = tuple(causes)
        self.start = np.zeros((count, 1))

    def hazard(self, draw: Array, age: Array) -> Array:
        return np.sum([cause.hazard(draw, age) for cause in self.causes], axis=0)

    def logs(self, t: Array) -> tuple[Array, Array]:
        log_sf = -self.hazard(np.arange(self.count)[:, None], t)
        return log1mexp(log_sf), log_sf


class Blend(Ensemble):
    """The members of several ensembles, one after another."""

    def __init__(self, parts: Sequence[Ensemble]) -> None:
        self.parts = parts
        self.start = np.vstack([part.start for part in parts])

    def logs(self, t: Array) -> tuple[Array, Array]:
        firsts = np.cumsum([len(part.start) for part in self.parts])[:-1]
        times = np.split(t, firsts) if len(t) > 1 else [t] * len(self.parts)
        log_sf = np.vstack([part.logs(own)[1] for part, own in zip(self.parts, times, strict=True)])
        return log1mexp(log_sf), log_sf


def log_survival_ahead(lives: Ensemble, ages: Array, spans: Array | float) -> Array:
    """ln of the chance that a unit of each age (columns) lasts for its span, under each life (rows)."""
    with np.errstate(all="ignore"):
        now = np.where(ages > 0, lives.logs(ages[None])[1], 0.0)
        later = lives.logs((ages + spans)[None])[1]
        # A unit far beyond any age that a life allows fails at once.
        return np.where(now < -1e200, -np.inf, np.minimum(later - now, 0.0))
