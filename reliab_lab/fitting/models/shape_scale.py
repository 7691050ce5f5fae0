"""Models with a scale and any number of shapes, stated with plain functions and differentiated numerically.

θ is the offset in z = slope·ln t + offset, then the logarithm of each shape.
"""

from abc import abstractmethod
from collections.abc import Sequence
from itertools import product

import numpy as np

from reliab_lab._checks import Array
from reliab_lab._numerics import jets
from reliab_lab._numerics.jets import Value
from reliab_lab._numerics.newton import Peaks
from reliab_lab._numerics.roots import rising_root
from reliab_lab.distributions import Distribution, Gamma
from reliab_lab.distributions.gamma import gamma_logs
from reliab_lab.errors import FitError
from reliab_lab.fitting.estimation.likelihood import log_likelihood
from reliab_lab.fitting.models.base import Model, Problem, best, distinct_best
from reliab_lab.fitting.models.lines import WEIBAYES_REMEDY, WEIBULL
from reliab_lab.text.message import caution

_FARTHEST_GUESS = 60.0  # of z at the middle failure
_LOG_LIMIT = 600.0  # leaves a parameter room for the user's unit of time
_STEEPEST_GAMMA = 30.0  # in ln shape: lives that agree to seven digits


class ShapeScale(Model):
    log_shape_guesses: tuple[float, ...] = (-3.0, -1.0, 0.5, 2.5)
    zoom = 1.0  # how many times finer than usual the differences in z are: above 1 where z hardly spreads

    @abstractmethod
    def standard_terms(self, z: Array, *log_shapes: Array) -> tuple[Array, Array]:
        """ln R, and the logarithm of the hazard with respect to z, on plain arrays."""

    def log_slope(self, log_shapes: Sequence[Value]) -> Value:
        return 0.0

    def _zoomed_terms(self, zoomed: Array, *log_shapes: Array) -> tuple[Array, Array]:
        return self.standard_terms(zoomed / self.zoom, *log_shapes)

    def terms(self, theta: Sequence[Value], time: Array) -> tuple[Value, Value]:
        offset, *log_shapes = theta
        log_slope = self.log_slope(log_shapes)
        x = np.log(time)
        z = offset + jets.exp(log_slope) * x
        log_survival, log_rate = jets.by_differences(self._zoomed_terms, z * self.zoom, *log_shapes)
        return log_survival, log_rate + log_slope - x

    def representable(self, theta: Array) -> Array:
        logs = self.linked(list(theta.T), 1.0)
        return np.all(np.abs(list(logs.values())) < _LOG_LIMIT, axis=0)

    def _starts(self, problem: Problem) -> Array:
        """A grid of shapes, each with the offset at which about the right share has failed by the middle failure."""
        x, failed, units = problem.rough()
        half = failed.sum() / 2
        middle = x[np.searchsorted(np.cumsum(failed), half)]
        wanted = np.log1p(-half / units.sum())
        grid = np.array(list(product(self.log_shape_guesses, repeat=self.size - 1)))
        log_shapes = list(grid.T)

        def miss(z: Array) -> Array:
            log_survival = self.standard_terms(z, *log_shapes)[0]
            return np.arcsinh(wanted - np.nan_to_num(log_survival, nan=-1e6, neginf=-1e6))

        farthest = np.full(len(grid), _FARTHEST_GUESS)
        with np.errstate(all="ignore"):
            z = rising_root(miss, -farthest, farthest, tolerance=-0.1 * wanted)
        starts = np.column_stack([z - np.exp(self.log_slope(log_shapes)) * middle, grid])
        # Where R underflows at the latest time, start with the scale at that time instead.
        impossible = ~np.isfinite(log_likelihood(self.terms, starts, problem.sketch(48)))
        starts[impossible, 0] = 0.0
        return starts

    def search(self, problem: Problem) -> Peaks:
        if self.size > 1:
            WEIBULL.require_spread(problem)
        starts = self._starts(problem)
        sketch = problem.sketch(48)
        if sketch is not problem.records:
            rough = self.climb(sketch, starts, len(starts), tolerance=1e-3)
            if np.isfinite(rough.value).any():
                starts = distinct_best(rough, within=2, most=3)
        peak = best(self.finish(problem, starts, len(starts)))
        if not np.isfinite(peak.value[0]):
            raise FitError(
                f"The likelihood of {self.name} is 0 or undefined from every start. Its formulas must be finite at "
                "all positive times and shapes. Check their tails, or use another model."
            )
        return peak


class GammaModel(ShapeScale):
    """z is slope·ln(t/mean). The slope makes the spread of z about 1 at any shape, which keeps the ridge straight."""

    name = "gamma"
    links = {"shape": "log", "scale": "log"}
    log_shape_guesses = (-1.0, 2.0)

    def log_slope(self, log_shapes: Sequence[Value]) -> Value:
        return log_shapes[0] - 0.5 * jets.softplus(log_shapes[0])  # k/√(1 + k)

    def standard_terms(self, z: Array, *log_shapes: Array) -> tuple[Array, Array]:
        log_slope = self.log_slope(log_shapes)
        y = np.minimum(z * np.exp(-log_slope), _LOG_LIMIT)
        _, log_survival, log_rate = gamma_logs(y, np.exp(log_shapes[0]))
        return log_survival, log_rate - log_slope

    def linked(self, theta: Sequence[Value], unit: Value) -> dict[str, Value]:
        offset, log_shape = theta
        log_mean = np.log(unit) - offset * jets.exp(-self.log_slope([log_shape]))
        return {"shape": log_shape, "scale": log_mean - log_shape}

    def distribution(self, params: dict[str, float]) -> Distribution:
        return Gamma(**params)

    def representable(self, theta: Array) -> Array:
        return super().representable(theta) & (np.abs(theta[:, 1]) < _STEEPEST_GAMMA)

    def search(self, problem: Problem) -> Peaks:
        peak = super().search(problem)
        if not peak.regular[0]:
            told = "The shape has no finite estimate: these records fit ever better as it runs to 0 or to infinity."
            raise FitError(caution("no_estimate", told, python=WEIBAYES_REMEDY))
        return peak


GAMMA = GammaModel()
