"""Bounds on any quantity, as its quantiles over draws of the parameters."""

from collections.abc import Callable
from typing import Protocol

import numpy as np
from scipy import special

from reliab_lab._checks import Array
from reliab_lab._numerics.jets import log1mexp
from reliab_lab.distributions.ensemble import Ensemble
from reliab_lab.errors import FitError

DRAWS = 4096
_COLUMNS_AT_ONCE = 50
_MARGIN = 1.08  # the correction is only of the first order; this widening was chosen on simulated systems
_LARGEST_SHIFT = 1.5  # in standard deviations; a greater one would reach past the last draws

# (lives, what is asked about) -> a row for each life, and a column for each thing asked
Quantity = Callable[[Ensemble, Array], Array]


class AnyQuantity(Protocol):
    def limits(self, quantity: Quantity, asked: Array, tails: Array) -> Array: ...


class Drawn:
    """``middle`` is the life of a system with each of several independent parts at its own median.

    Skewed parts push the draws of a system to one side of that middle, and its estimate errs to the same side. Efron's
    bias correction takes out both shifts.
    """

    def __init__(self, lives: Ensemble, middle: Ensemble | None = None) -> None:
        self.lives = lives
        self.middle = middle

    def limits(self, quantity: Quantity, asked: Array, tails: Array) -> Array:
        if min(tails.min(), 1 - tails.max()) * DRAWS < 2:
            raise FitError(f"{DRAWS:,} draws cannot resolve so high a level. Lower it to 0.999 or less.")
        parts = np.array_split(asked, 1 + asked.size // _COLUMNS_AT_ONCE)
        return np.hstack([self._limits(quantity, part, tails) for part in parts])

    def _limits(self, quantity: Quantity, asked: Array, tails: Array) -> Array:
        values = np.sort(quantity(self.lives, asked), axis=0)
        scores = special.ndtri(tails) + np.zeros(asked.size)
        if self.middle:
            middle = quantity(self.middle, asked)
            share_below = np.mean(values < middle, axis=0) + np.mean(values == middle, axis=0) / 2
            scores = _MARGIN * scores + np.clip(2 * special.ndtri(share_below), -_LARGEST_SHIFT, _LARGEST_SHIFT)
        ranks = special.ndtr(scores) * len(values)
        return np.take_along_axis(values, np.minimum(ranks.astype(np.intp), len(values) - 1), axis=0)

    def life(self, fractions: Array, tails: Array) -> Array:
        """Read off the band of R, so that the two kinds of bound never contradict each other."""
        edges = [_Edge(self, tail) for tail in tails]
        return np.vstack([edge.quantile(special.logit(fractions), tolerance=1e-3) for edge in edges])

    def log_reliability(self, times: Array, tails: Array) -> Array:
        return self.limits(lambda lives, t: lives.logs(t[None])[1], times, tails)

    def reliability(self, times: Array, tails: Array) -> Array:
        return np.exp(self.log_reliability(times, tails))


class _Edge(Ensemble):
    """One edge of the band of R, as a life of its own."""

    def __init__(self, bounds: Drawn, tail: Array) -> None:
        self.bounds = bounds
        self.tail = tail[None]
        self.start = bounds.lives.start.min(keepdims=True)

    def logs(self, t: Array) -> tuple[Array, Array]:
        log_sf = self.bounds.log_reliability(t[0], self.tail)
        return log1mexp(log_sf), log_sf
