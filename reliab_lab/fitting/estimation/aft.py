"""Accelerated failure time (AFT) model, ln T = Xβ + fixed part + σW, by maximum likelihood.

W is smallest extreme value for the Weibull and the exponential (σ = 1), normal for the lognormal, and logistic for the
loglogistic. For a factor with many levels, or a level with no failure, use ``common_shape``.

Reference: Meeker and Escobar (1998), Statistical Methods for Reliability Data. R's ``survreg`` fits the same model.
"""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from reliab_lab._checks import Array
from reliab_lab._numerics.newton import maximise
from reliab_lab.data.life_arrays import FAILED, INTERVAL, SUSPENDED, LifeArrays
from reliab_lab.distributions.normal import LOG_ROOT_TWO_PI
from reliab_lab.errors import FitError
from reliab_lab.fitting.estimation.aft_likelihood import AftLikelihood
from reliab_lab.fitting.estimation.likelihood import Derivatives
from reliab_lab.fitting.models.lines import LOGLOGISTIC, LOGNORMAL, WEIBULL, Line

AFT_LINES: dict[str, Line] = {
    "weibull": WEIBULL,
    "lognormal": LOGNORMAL,
    "loglogistic": LOGLOGISTIC,
    "exponential": WEIBULL,
}
_NO_SPREAD = 1e-9  # in ln time
_DEPENDENT = 1e-13  # the share of a column that the earlier columns leave unexplained
_LARGEST_SIGMA = 50  # a flatter line gives lives that no float can hold
_NO_PEAK = (
    "These records have no best fit: the lines fit ever better as they grow steeper, flatter or further apart. More "
    "failures or closer inspections are needed. Failing that, give a coefficient in known, or take the exponential "
    "model."
)


@dataclass(frozen=True, eq=False)
class AftFit:
    """The search runs on terms and times that have been standardised, so that it is the same in any units.

    ``design @ basis`` is orthonormal over the failures. Log-times are counted from a rough fit, whose coefficients in
    that basis are ``rough``, in units of ``spread``. The exponential's slope is held at 1.
    """

    likelihood: AftLikelihood
    basis: Array
    rough: Array
    spread: float
    theta: Array
    has_shape: bool
    log_likelihood: float

    @property
    def free(self) -> slice:
        """The part of θ that is estimated."""
        return slice(None) if self.has_shape else slice(-1)

    def parameters(self, theta: Array) -> Array:
        """The coefficients and then ln σ, for one θ or for each row."""
        sigma = self.spread / theta[..., -1:]
        coefficients = (self.rough - sigma * theta[..., :-1]) @ self.basis.T
        return np.concatenate([coefficients, np.log(sigma)], axis=-1)

    def theta_at(self, parameters: Array) -> Array:
        """The inverse of ``parameters``."""
        sigma = np.exp(parameters[..., -1:])
        in_basis = parameters[..., :-1] @ np.linalg.inv(self.basis).T
        return np.concatenate([self.rough - in_basis, np.full_like(sigma, self.spread)], axis=-1) / sigma

    @cached_property
    def estimates(self) -> Array:
        return self.parameters(self.theta)

    @cached_property
    def theta_covariance(self) -> Array:
        """Of the free part of θ."""
        with np.errstate(all="ignore"):
            _, _, hessian = self.likelihood.with_derivatives(self.theta)
        return np.linalg.inv(-hessian[self.free, self.free])

    @cached_property
    def covariance(self) -> Array:
        """Of ``estimates``."""
        slope = self.theta[-1]
        sigma = self.spread / slope
        jacobian = np.zeros((self.theta.size, self.theta.size))
        jacobian[:-1, :-1] = -sigma * self.basis
        jacobian[:-1, -1] = sigma / slope * self.basis @ self.theta[:-1]
        jacobian[-1, -1] = -1 / slope
        jacobian = jacobian[:, self.free]
        return jacobian @ self.theta_covariance @ jacobian.T


def typical_times(records: LifeArrays) -> Array:
    """Each record's time, or the middle of its interval."""
    if records.end is None:
        return records.time
    return np.where(records.status == INTERVAL, (records.time + records.end) / 2, records.time)


def _orthonormal_basis(design: Array, shares: Array) -> Array:
    triangle = np.linalg.qr(design * np.sqrt(shares)[:, None], mode="r")
    sizes = np.abs(triangle)
    has_too_few_rows = len(triangle) < design.shape[1]
    if has_too_few_rows or np.any(np.diag(sizes) <= _DEPENDENT * sizes.max(axis=0)):
        raise FitError(
            "The failures cannot tell the effects apart: a level has no failure, or some terms change in step. Leave "
            "a term out, or merge levels."
        )
    return np.linalg.inv(triangle)


def fit_aft(records: LifeArrays, design: Array, fixed: Array, model: str) -> AftFit:
    """``design`` has a row for each record. Its columns must span a constant."""
    line = AFT_LINES[model]
    has_shape = model != "exponential"
    is_failure = records.status != SUSPENDED
    failures = records.count[is_failure].sum()
    shares = records.count[is_failure] / failures
    basis = _orthonormal_basis(design[is_failure], shares)
    terms = design @ basis

    with np.errstate(divide="ignore"):
        log_times = np.log(typical_times(records)) - fixed
    rough = (shares * log_times[is_failure]) @ terms[is_failure]
    rough_lives = terms @ rough
    misses = log_times - rough_lives
    spread = math.sqrt(shares @ misses[is_failure] ** 2 + misses.max() ** 2 / 4) if has_shape else 1.0
    if spread < _NO_SPREAD:
        raise FitError(_NO_PEAK)
    likelihood = AftLikelihood.of(line, records, terms, fixed + rough_lives, spread)

    height = line.paper.from_hazard(failures / (records.count @ np.exp(misses / spread)))
    theta = np.append(height * shares @ terms[is_failure], 1.0)
    free = slice(None) if has_shape else slice(-1)

    def objective(trial: Array, _: Array) -> Derivatives:
        theta[free] = trial[0]
        value, gradient, hessian = likelihood.with_derivatives(theta)
        return np.array([value]), gradient[None, free], hessian[None, free, free]

    peak = maximise(objective, theta[None, free], max_steps=100)
    theta[free] = peak.theta[0]
    if not peak.regular[0] or spread > _LARGEST_SIGMA * theta[-1]:
        raise FitError(_NO_PEAK)

    times, counts = records.of(FAILED)
    constant = math.log(spread) + (LOG_ROOT_TWO_PI if model == "lognormal" else 0.0)
    log_likelihood = float(peak.value[0] - counts @ (np.log(times) + constant))
    return AftFit(likelihood, basis, rough, spread, theta, has_shape, log_likelihood)
