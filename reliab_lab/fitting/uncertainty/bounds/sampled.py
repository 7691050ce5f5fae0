"""Bounds on an AFT model's life at one X, as quantiles of a weighted sample of its posterior."""

from dataclasses import dataclass

import numpy as np

from reliab_lab._checks import Array
from reliab_lab.fitting.estimation.aft import AFT_LINES
from reliab_lab.fitting.models import MODELS
from reliab_lab.fitting.models.base import unlink
from reliab_lab.fitting.uncertainty.draws.aft import WeightedSample


@dataclass(frozen=True, eq=False)
class Sampled:
    """``log_scales`` holds Xβ for each point of the posterior, whose last parameter is ln σ."""

    posterior: WeightedSample
    model: str
    log_scales: Array

    @property
    def sigmas(self) -> Array:
        return np.exp(self.posterior.parameters[:, -1])

    def parameter(self, name: str, tails: Array) -> Array:
        log_sigmas = self.posterior.parameters[:, -1]
        linked = {"scale": self.log_scales, "mu": self.log_scales, "sigma": log_sigmas, "shape": -log_sigmas}
        return unlink(MODELS[self.model].links[name], self.posterior.quantiles(linked[name], tails))

    def life(self, fractions: Array, tails: Array) -> Array:
        heights = AFT_LINES[self.model].paper.height(fractions)
        return np.exp(self.posterior.quantiles(self.log_scales + np.outer(heights, self.sigmas), tails))

    def reliability(self, times: Array, tails: Array) -> Array:
        sigmas = self.sigmas
        limits = [self.posterior.quantiles((np.log(time) - self.log_scales) / sigmas, 1 - tails) for time in times]
        return AFT_LINES[self.model].paper.sf(np.hstack(limits))
