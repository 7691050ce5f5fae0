"""The parameters that an accelerated test leaves possible, by importance sampling.

The prior is no belief. It is chosen so that a posterior quantile is a confidence bound: exactly, where every level is
complete or was stopped at a failure, and by Jeffreys's rule for the counts of failures where time stopped it.
"""

import zlib
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import lru_cache

import numpy as np
from scipy import special

from reliab_lab._checks import Array
from reliab_lab.accelerated.likelihood import Likelihood, Points, in_batches
from reliab_lab.accelerated.regression import Regression
from reliab_lab.errors import FitError

_SCOUTS = 512
_POINTS = 8192
_FREEDOM = 6  # of the t distribution that proposes the points
_LEAST_EFFECTIVE = 200  # points
_RAREST = 4e-4
_MANY_FAILURES = 500  # with which the posterior of θ is as good as normal
_MANY_RECORDS = 2000  # with which that shortcut is worth taking


@dataclass(frozen=True, eq=False)
class Posterior:
    """Rows of the coefficients and ln σ, with weights that add up to 1."""

    parameters: Array
    weights: Array

    def quantiles(self, values: Array, tails: Array) -> Array:
        """``values`` has a column for each point. The result has a row for each tail, and a column for each row."""
        if min(tails.min(), 1 - tails.max()) < _RAREST:
            raise FitError("The posterior cannot resolve so high a level. Lower it to 0.999 or less.")
        limits = []
        for row in np.atleast_2d(values):
            order = np.argsort(row)
            weights = self.weights[order]
            limits.append(np.interp(tails[:, 0], np.cumsum(weights) - weights / 2, row[order]))
        return np.column_stack(limits)

    def draw(self, count: int, rng: np.random.Generator) -> Array:
        """Equally likely rows. One generator gives one test the same rows each time, so that the lives at two
        conditions err alike within a system. It gives another test independent ones.
        """
        source = rng.bit_generator.seed_seq
        entropy = (
            source.generate_state(2) if isinstance(source, np.random.SeedSequence) else rng.integers(2**32, size=2)
        )
        own = np.random.default_rng([*entropy, zlib.crc32(self.weights.tobytes())])
        order = np.argsort(self.parameters[:, 0])
        rows = np.searchsorted(np.cumsum(self.weights[order])[:-1], (np.arange(count) + own.random()) / count)
        return self.parameters[own.permutation(order[rows])]


class _Prior:
    """√det of the information on the terms, in which each unit counts by the cumulative hazard that it met.

    That varies with θ only for a survivor stopped by time. The other units make the prior that of a plain regression.
    """

    def __init__(self, likelihood: Likelihood, theta: Array) -> None:
        self.paper = likelihood.paper
        survived = likelihood.survived
        at_a_failure = {row.tobytes() for row in likelihood.failed.rows}
        is_open = np.array([row.tobytes() not in at_a_failure for row in survived.rows], dtype=bool)
        is_open &= survived.counts > 0
        is_closed = ~is_open & (survived.counts > 0)
        self.open = Points(survived.rows[is_open], survived.counts[is_open])

        middles = likelihood.found.rows.copy()
        middles[:, -1] -= np.minimum(likelihood.widths, 1 / theta[-1]) / 2
        closed = Points(
            np.vstack([likelihood.failed.rows, survived.rows[is_closed], middles]),
            np.concatenate([likelihood.failed.counts, survived.counts[is_closed], likelihood.found.counts]),
        )
        self.closed_information = self._information(closed, theta[None])[0]
        information = self.closed_information + self._information(self.open, theta[None])[0]
        closed_terms = np.trace(np.linalg.solve(information, self.closed_information))
        timed = likelihood.failed.counts.sum() + likelihood.found.counts[np.isfinite(likelihood.widths)].sum()
        # With too few timed failures, flat lines would otherwise take all the weight.
        self.slope_power = max(-1 - closed_terms, -timed)

    def _information(self, points: Points, theta: Array) -> Array:
        terms = points.rows[:, :-1]
        size = terms.shape[1]
        hazards = -self.paper.log_sf(np.minimum(theta @ points.rows.T, 30)) * points.counts
        squares = (terms[:, :, None] * terms[:, None, :]).reshape(-1, size * size)
        return (hazards @ squares).reshape(-1, size, size)

    def __call__(self, theta: Array) -> Array:
        parts = [self._information(self.open, part) for part in in_batches(theta, self.open.counts.size)]
        _, log_determinant = np.linalg.slogdet(self.closed_information + np.concatenate(parts))
        return log_determinant / 2 + self.slope_power * np.log(theta[:, -1])


@lru_cache(maxsize=16)
def _standard_points(size: int, count: int, seed: int) -> tuple[Array, Array]:
    """Evenly spread points of a t distribution in ``size`` dimensions, and ln of its density at each."""
    from scipy.stats import qmc  # here, since it is slow to import

    shares = qmc.Sobol(size + 1, rng=seed).random(count).clip(1e-12, None)
    points = special.ndtri(shares[:, 1:]) * np.sqrt(_FREEDOM / special.chdtri(_FREEDOM, shares[:, :1]))
    return points, -(_FREEDOM + size) / 2 * np.log1p(np.vecdot(points, points) / _FREEDOM)


def _log_density(regression: Regression) -> Callable[[Array], Array]:
    """Of the posterior, up to a constant, for rows of θ."""
    likelihood = regression.likelihood.merged()
    failures = likelihood.failed.counts.sum() + likelihood.found.counts.sum()
    if failures < _MANY_FAILURES or likelihood.size < _MANY_RECORDS:
        prior = _Prior(likelihood, regression.theta)
        return lambda theta: likelihood(theta) + prior(theta)
    information = np.linalg.inv(regression.theta_covariance)

    def as_normal(theta: Array) -> Array:
        gaps = (theta - regression.theta)[:, regression.free]
        return -np.vecdot(gaps @ information, gaps) / 2

    return as_normal


def posterior_of(regression: Regression, seed: int) -> Posterior:
    """Scouts find the posterior's centre and spread, and the points that count are then laid over those."""
    free = regression.free
    peak = regression.theta
    log_density = _log_density(regression)

    def weighed(centre: Array, covariance: Array, count: int) -> Posterior:
        points, log_proposal = _standard_points(centre.size, count, seed)
        theta = np.tile(peak, (count, 1))
        theta[:, free] = centre + points @ np.linalg.cholesky(covariance).T
        possible = theta[:, -1] > 0
        with np.errstate(all="ignore"):
            log_weights = log_density(theta[possible]) - log_proposal[possible]
        return Posterior(theta[possible], special.softmax(np.where(np.isfinite(log_weights), log_weights, -np.inf)))

    scouts = weighed(peak[free], 1.5 * regression.theta_covariance, _SCOUTS)
    centre = scouts.weights @ scouts.parameters[:, free]
    gaps = scouts.parameters[:, free] - centre
    found = weighed(centre, 0.9 * (gaps.T * scouts.weights) @ gaps + 0.1 * regression.theta_covariance, _POINTS)
    if not found.weights @ found.weights < 1 / _LEAST_EFFECTIVE:
        raise FitError("These records leave the parameters too open for bounds. More failures are needed.")
    return replace(found, parameters=regression.parameters(found.parameters))
