"""Fisher matrix (Wald) bounds: estimate ± z·standard error, on a scale where the quantity is unconstrained.

The standard error comes from the observed information, by the delta method.

Reference: Meeker and Escobar (1998), Statistical Methods for Reliability Data.
"""

from functools import cached_property

import numpy as np
from scipy import special

from reliab_lab._checks import Array
from reliab_lab._numerics import jets
from reliab_lab._numerics.jets import Jet
from reliab_lab.errors import FitError
from reliab_lab.fitting.estimation.likelihood import with_derivatives
from reliab_lab.fitting.models.base import unlink
from reliab_lab.fitting.models.lines import LINES
from reliab_lab.fitting.uncertainty.bounds.base import Estimate
from reliab_lab.text.names import model_name

_NUDGE = 1e-6


def _covariance_off_the_peak(theta: Array, gradient: Array, hessian: Array) -> Array:
    """The covariance of a regression line's θ, from the observed information in its slope and its centre.

    Away from the peak the curvature depends on the parameters in which it is taken. For a Weibull these are the shape
    and ln scale, which give the intervals of the standard's Annex B.
    """
    slope = np.exp(theta[1])
    centre = -theta[0] / slope
    # θ is (-slope·centre, ln slope). These are its first and second derivatives.
    jacobian = np.array([[-centre, -slope], [1 / slope, 0]])
    bends = np.array([[[0, -1], [-1, 0]], [[-1 / slope**2, 0], [0, 0]]])
    information = -(jacobian.T @ hessian @ jacobian + np.tensordot(gradient, bends, axes=1))
    if not (np.isfinite(information).all() and np.linalg.eigvalsh(information).min() > 0):
        raise FitError(
            "Fisher bounds do not exist for this regression line: it lies so far from the likelihood's peak that the "
            "information there is not positive definite. Refit with method='mle', or name no method and get the "
            "simulated bounds of this line."
        )
    return jacobian @ np.linalg.inv(information) @ jacobian.T


class Fisher:
    def __init__(self, estimate: Estimate) -> None:
        if estimate.model.name not in LINES:
            estimate.require_likelihood(f"For {estimate.model.name}, Fisher")
        self.estimate = estimate
        self.model = estimate.model
        self.unit = estimate.problem.unit
        self.variables = jets.variables(estimate.theta[None])

    @cached_property
    def covariance(self) -> Array:
        if not self.estimate.regular:
            raise FitError(
                f"This {model_name(self.model.name)} fit lies on a boundary, where its parameters cannot be "
                "identified, so these bounds do not exist. Bound a simpler model, such as the Weibull."
            )
        theta = self.estimate.theta
        with np.errstate(all="ignore"):
            _, gradient, hessian = with_derivatives(self.model.terms, theta[None], self.estimate.problem.records)
            if self.estimate.regression:
                return _covariance_off_the_peak(theta, gradient[0], hessian[0])
        return np.linalg.inv(-hessian[0])

    def error(self, quantity: Jet) -> Array:
        """The standard error, by the delta method."""
        gradient = np.broadcast_to(quantity.gradient, (len(self.variables), *quantity.value.shape))[:, 0]
        size = np.maximum(np.abs(gradient).max(axis=0), 1e-300)  # keeps the squares from overflowing
        scaled = gradient / size
        return size * np.sqrt((scaled * (self.covariance @ scaled)).sum(axis=0))

    def linked(self, name: str, unit: float) -> Jet:
        quantity = self.model.linked(self.variables, unit)[name]
        if not isinstance(quantity, Jet):
            raise FitError(f"{name} cannot be identified in the {model_name(self.model.name)}, so it has no bounds.")
        return quantity

    def abscissas(self, fractions: Array) -> tuple[Array, Array]:
        """Where the fitted curve reaches each fraction, and the standard error of that."""
        model = self.model
        theta = list(self.estimate.theta)
        x = model.abscissa(self.estimate.distribution.ppf(fractions) / self.unit)
        z = model.paper.height(fractions)
        steepness = (model.miss(theta, x + _NUDGE, z) - model.miss(theta, x - _NUDGE, z)) / (2 * _NUDGE)
        return x, self.slack(x, z) / np.abs(steepness)

    def slack(self, x: Array, z: Array) -> Array:
        """The standard error of the model's ``miss`` at points on the fitted curve."""
        return self.error(self.model.miss(self.variables, x[None], z[None]))

    def parameter(self, name: str, tails: Array) -> Array:
        quantity = self.linked(name, self.unit)
        return unlink(self.model.links[name], quantity.value + special.ndtri(tails) * self.error(quantity))

    def life(self, fractions: Array, tails: Array) -> Array:
        x, error = self.abscissas(fractions)
        if not np.isfinite(x + error).all():
            raise FitError("The fitted curve does not reach this fraction. Use method='likelihood_ratio'.")
        return self.unit * self.model.time(x + special.ndtri(tails) * error)

    def reliability(self, times: Array, tails: Array) -> Array:
        height = self.model.height(self.variables, times[None] / self.unit)
        limits = self.model.paper.sf(height.value - special.ndtri(tails) * self.error(height))
        return np.where(np.isnan(limits), self.estimate.distribution.sf(times), limits)
