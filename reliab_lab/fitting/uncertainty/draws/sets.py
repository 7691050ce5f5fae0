"""Draws of a model's parameters, and the lives that they stand for."""

from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from reliab_lab import _checks
from reliab_lab._checks import Array
from reliab_lab._numerics.jets import log1mexp, softplus
from reliab_lab.distributions.ensemble import Ensemble
from reliab_lab.fitting.models.base import Model, unlink
from reliab_lab.fitting.models.lines import Line


class Draws(Ensemble):
    """Equally likely sets of parameters. Work a quantity out for each, and its quantiles are its bounds.

    Attributes
    ----------
    params
        For each parameter of the model, an array with a value for each draw.
    """

    def __init__(self, model: Model, theta: Array, unit: float) -> None:
        self.model = model
        self.unit = unit
        self.theta = list(theta.T[:, :, None])
        self.start = unit * model.least_life(self.theta) + np.zeros((len(theta), 1))

    @cached_property
    def params(self) -> dict[str, Array]:
        linked = self.model.linked([column[:, 0] for column in self.theta], self.unit)
        return {name: unlink(link, linked[name]) * np.ones(len(self.start)) for name, link in self.model.links.items()}

    def sf(self, times: ArrayLike) -> Array:
        """R at ``times``, with a row for each draw."""
        ages = _checks.floats("times", times)
        with np.errstate(all="ignore"):
            return np.exp(self.logs(ages.reshape(1, -1))[1]).reshape(-1, *ages.shape)

    def _log_sf(self, t: Array) -> Array:
        return self.model.terms(self.theta, t / self.unit)[0]

    def logs(self, t: Array) -> tuple[Array, Array]:
        log_sf = np.where(t <= self.start, 0.0, np.minimum(self._log_sf(t), 0.0))
        return log1mexp(log_sf), log_sf


class LineDraws(Draws):
    """Straight lines on probability paper, which have their lives in closed form."""

    model: Line

    def _log_sf(self, t: Array) -> Array:
        return self.model.paper.log_sf(self.model.height(self.theta, t / self.unit))

    def quantile(self, log_odds: Array, tolerance: float = 1e-6) -> Array:
        offset, log_slope = self.theta
        heights = self.model.paper.from_hazard(softplus(log_odds))
        return self.unit * self.model.time((heights - offset) * np.exp(-log_slope))

    def mean(self) -> Array:
        offset, log_slope = self.theta
        spread = np.exp(-log_slope)
        return self.unit * self.model.time((self.model.mean_height(spread) - offset) * spread)

    @cached_property
    def quick(self) -> Ensemble:
        return self
