"""The default bounds of a location-scale model: quantiles of its posterior, by quadrature."""

import numpy as np

from reliab_lab._checks import Array
from reliab_lab.errors import FitError
from reliab_lab.fitting.models.lines import EXPONENTIAL, WEIBULL, Line
from reliab_lab.fitting.uncertainty.bounds.base import Estimate
from reliab_lab.fitting.uncertainty.draws.posterior import LinePosterior
from reliab_lab.fitting.uncertainty.draws.sets import LineDraws
from reliab_lab.text.message import caution

_RAREST = 0.99e-6


def _resolvable(tails: Array) -> Array:
    if min(tails.min(), 1 - tails.max()) < _RAREST:
        told = "The posterior cannot resolve so high a level."
        remedy = "Lower it, or use method='likelihood_ratio'."
        raise FitError(caution("level_too_high", told, python=remedy, page="Lower it."))
    return tails


class Posterior:
    model: Line

    def __init__(self, estimate: Estimate) -> None:
        self.unit = estimate.problem.unit
        if estimate.model.name == EXPONENTIAL.name:  # a Weibull line whose slope is 1
            self.model = WEIBULL
            self.table = LinePosterior(estimate.problem, WEIBULL, np.append(estimate.theta, 0.0), limits=(0.0, 0.0))
        else:
            self.model = estimate.line("Posterior")
            self.table = LinePosterior(estimate.problem, self.model, estimate.theta)

    def parameter(self, name: str, tails: Array) -> Array:
        if name == self.model.centre_name:
            return self.model.centre(self.table.abscissas(np.zeros(1), _resolvable(tails)), self.unit)
        shares = tails if name == "shape" else 1 - tails  # a sigma falls as the slope rises
        return self.model.spread(self.table.slopes(_resolvable(shares)), self.unit)

    def life(self, fractions: Array, tails: Array) -> Array:
        heights = self.model.paper.height(fractions)
        return self.unit * self.model.time(self.table.abscissas(heights, _resolvable(tails)))

    def reliability(self, times: Array, tails: Array) -> Array:
        x = self.model.position(times, self.unit)
        return self.model.paper.sf(self.table.heights(x, _resolvable(1 - tails)))

    def draws(self, count: int, rng: np.random.Generator) -> LineDraws:
        return LineDraws(self.model, self.table.draw(count, rng), self.unit)
