"""Pivotal bounds: the standardised errors of a location-scale fit do not depend on the true parameters."""

from functools import lru_cache

import numpy as np

from reliab_lab._checks import Array
from reliab_lab.fitting.estimation.location_scale import Paper
from reliab_lab.fitting.estimation.rank_regression import straight_line
from reliab_lab.fitting.estimation.replicates import quantiles, repeats
from reliab_lab.fitting.uncertainty.bounds.base import Estimate
from reliab_lab.fitting.uncertainty.draws.sets import LineDraws

_REPLICATES = 20_000


@lru_cache(maxsize=32)
def _fitted_lines(paper: Paper, at_risk: bytes, heights: bytes, direction: str, seed: int) -> Array:
    """Slopes and offsets fitted to repeats of a test: by regression on ``heights``, or by likelihood if none.

    The arrays come as bytes, which the cache can use as keys.
    """
    batches = repeats(paper, np.frombuffer(at_risk), _REPLICATES, seed)
    if heights:
        fits = [straight_line(tests.x, np.frombuffer(heights), direction) for tests in batches]
    else:
        fits = [tests.fit() for tests in batches]
    return np.hstack(fits)[:2]


class Pivotal:
    """Each repeat gives the true line that would have led to the observed fit; bounds are quantiles over those."""

    def __init__(self, estimate: Estimate, seed: int) -> None:
        self.model = estimate.line("Simulated")
        self.unit = estimate.problem.unit
        ranked = estimate.ranked("pivotal")
        heights = b""
        direction = ""
        if estimate.regression:
            heights = estimate.regression.heights(ranked, self.model.paper).tobytes()
            direction = estimate.regression.direction
        slopes, offsets = _fitted_lines(self.model.paper, ranked.at_risk.tobytes(), heights, direction, seed)
        self.slopes = np.exp(estimate.theta[1]) / slopes
        self.offsets = (estimate.theta[0] - offsets) / slopes

    def _abscissas(self, heights: Array, tails: Array) -> Array:
        return np.transpose([quantiles((z - self.offsets) / self.slopes, tails[:, 0]) for z in heights])

    def parameter(self, name: str, tails: Array) -> Array:
        if name == self.model.centre_name:
            return self.model.centre(self._abscissas(np.zeros(1), tails), self.unit)
        return quantiles(self.model.spread(self.slopes, self.unit), tails)

    def life(self, fractions: Array, tails: Array) -> Array:
        return self.unit * self.model.time(self._abscissas(self.model.paper.height(fractions), tails))

    def reliability(self, times: Array, tails: Array) -> Array:
        abscissas = self.model.position(times, self.unit)
        limits = [quantiles(self.slopes * x + self.offsets, 1 - tails[:, 0]) for x in abscissas]
        return self.model.paper.sf(np.transpose(limits))

    def draws(self, count: int, rng: np.random.Generator) -> LineDraws:
        chosen = rng.choice(self.slopes.size, count, replace=count > self.slopes.size)
        return LineDraws(self.model, np.column_stack([self.offsets, np.log(self.slopes)])[chosen], self.unit)
