"""Likelihood-ratio bounds on a straight line through failures and suspensions, where ℓ is concave and quick."""

import numpy as np
from scipy import special

from reliab_lab._checks import Array
from reliab_lab.fitting.estimation.location_scale import Samples
from reliab_lab.fitting.uncertainty.bounds.base import Estimate
from reliab_lab.fitting.uncertainty.bounds.likelihood_ratio import crossing, flattened

_SKETCH_FROM = 150  # records
_SKETCH_NODES = 20


class LineRatio:
    def __init__(self, estimate: Estimate) -> None:
        estimate.require_likelihood("Likelihood-ratio")
        self.model = estimate.line("These")
        self.unit = estimate.problem.unit
        self.offset = estimate.theta[0]
        self.slope = np.exp(estimate.theta[1])
        records = estimate.problem.records
        self.samples = Samples(self.model.paper, self.model.abscissa(records.time), records.failed, records.survived)
        self.peak, _, _, slope_curvature, cross, height_curvature = self._sums(self.samples, self.slope)
        # At the waist the errors of the line's height and of its slope are uncorrelated.
        self.waist = cross / height_curvature
        self.slope_error = (cross * self.waist - slope_curvature) ** -0.5
        self.height_error = (-height_curvature) ** -0.5
        if records.time.size > _SKETCH_FROM:
            few = estimate.problem.sketch(_SKETCH_NODES)
            sketch = Samples(self.model.paper, self.model.abscissa(few.time), few.failed, few.survived)
            steep = self.slope + 6 * self.slope_error  # steeper than any line that a bound will try
            if abs(self._sums(sketch, steep)[0] - self._sums(self.samples, steep)[0]) < 1e-7:
                self.samples = sketch
                self.peak = self._sums(sketch, self.slope)[0]

    def _sums(self, samples: Samples, slope: float) -> Array:
        return samples.sums(np.array([slope]), np.array([self.offset]), np.zeros(1))[:, 0]

    def _slope_roots(self, tails: Array) -> Array:
        """The signed roots of the deviance that mark these tails."""
        return special.ndtri(tails)

    def _height_roots(self, heights: Array, tails: Array) -> Array:
        return special.ndtri(tails)

    def _error(self, x: Array) -> Array:
        return np.hypot(self.height_error, self.slope_error * (x - self.waist))

    def _drop_through(self, x: Array, z: Array) -> Array:
        """How far below the peak the best line through each point (x, z) is."""
        tilt = (z - self.slope * x - self.offset) * (x - self.waist) * (self.slope_error / self._error(x)) ** 2
        start = np.maximum(self.slope + tilt, self.slope / 50)
        _, _, sums = self.samples.climb(start, z, x, hold="height")
        return self.peak - sums[0]

    def _abscissas(self, heights: Array, tails: Array) -> Array:
        shape, (z, roots) = flattened(heights, -self._height_roots(heights, 1 - tails))
        x = (z - self.offset) / self.slope
        limits = crossing(lambda u, rows: self._drop_through(u, z[rows]), x, self._error(x) / self.slope, roots, 1e-5)
        return limits.reshape(shape)

    def parameter(self, name: str, tails: Array) -> Array:
        if name == self.model.centre_name:
            return self.model.centre(self._abscissas(np.zeros(1), tails), self.unit)
        height = np.array([self.slope * self.waist + self.offset])

        def drop(log_slope: Array, rows: Array) -> Array:
            _, _, sums = self.samples.climb(np.exp(log_slope), height, self.waist, hold="slope")
            return self.peak - sums[0]

        roots = self._slope_roots(tails if name == "shape" else 1 - tails)
        shape, (centre, error, roots) = flattened(np.log(self.slope), self.slope_error / self.slope, roots)
        log_slopes = crossing(drop, centre, error, roots, 1e-5)
        return self.model.spread(np.exp(log_slopes).reshape(shape), self.unit)

    def life(self, fractions: Array, tails: Array) -> Array:
        return self.unit * self.model.time(self._abscissas(self.model.paper.height(fractions), tails))

    def reliability(self, times: Array, tails: Array) -> Array:
        x = self.model.position(times, self.unit)
        heights = self.slope * x + self.offset
        shape, (x, z, roots) = flattened(x, heights, self._height_roots(heights, 1 - tails))
        limits = crossing(lambda u, rows: self._drop_through(x[rows], u), z, self._error(x), roots, 1e-5)
        return self.model.paper.sf(limits.reshape(shape))
