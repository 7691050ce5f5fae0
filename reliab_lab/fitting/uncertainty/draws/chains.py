"""Posterior draws for a model that is not location-scale, by differential evolution Metropolis sampling (MCMC)."""

import math

import numpy as np

from reliab_lab._checks import Array
from reliab_lab.fitting.estimation.likelihood import log_likelihood
from reliab_lab.fitting.uncertainty.bounds.base import Estimate

_CHAINS = 512
_SETTLING_STEPS = 100
_STEPS_BETWEEN_DRAWS = 10
_PRIOR_DEVIATION = 3.0  # wide on the log scales of θ; without it the chains would wander off along any ridge


def draw_by_chains(estimate: Estimate, covariance: Array, count: int, rng: np.random.Generator) -> Array:
    """Rows of θ. The chains start around the estimate, so a separate, distant peak is not counted."""
    model = estimate.model
    fitted = estimate.theta

    def log_density(theta: Array) -> Array:
        with np.errstate(all="ignore"):
            value = log_likelihood(model.terms, theta, estimate.quick_records) - model.fence(list(theta.T), fitted)
            value -= (((theta - fitted) / _PRIOR_DEVIATION) ** 2).sum(axis=1) / 2
            return np.where(model.representable(theta), value, -np.inf)

    scatter = rng.multivariate_normal(0 * fitted, covariance, _CHAINS, method="eigh")
    lowest = log_density(fitted[None]) - 5 - fitted.size
    for _ in range(20):  # a curved ridge leaves many of a normal's draws far out on its slopes
        scatter[log_density(fitted + scatter) < lowest] /= 2
    theta = fitted + scatter
    value = log_density(theta)

    def advance(steps: int) -> Array:
        for _ in range(steps):
            gaps = rng.permutation(theta) - rng.permutation(theta)
            trial = theta + gaps * rng.uniform(0.1, 2.0, (_CHAINS, 1)) / np.sqrt(fitted.size)
            trial_value = log_density(trial)
            moves = trial_value > value - rng.standard_exponential(_CHAINS)
            theta[moves] = trial[moves]
            value[moves] = trial_value[moves]
        return theta.copy()

    advance(_SETTLING_STEPS)
    rounds = math.ceil(count / _CHAINS)
    return rng.permutation(np.vstack([advance(_STEPS_BETWEEN_DRAWS) for _ in range(rounds)]))[:count]
