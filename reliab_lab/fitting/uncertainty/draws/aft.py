"""The posterior of an accelerated failure time (AFT) model, by two-stage importance sampling.

The prior is probability-matching, so that a posterior quantile is a confidence bound. It is flat in β and ln σ where
the data are complete or failure-censored (Type II), which is exact. Time censoring (Type I) brings in Jeffreys's prior
for the counts of failures.
"""

import zlib
from collections.abc import Callable
from dataclasses import dataclass
from functools import lru_cache

import numpy as np
from scipy import special

from reliab_lab._checks import Array
from reliab_lab.errors import FitError
from reliab_lab.fitting.estimation.aft import AftFit
from reliab_lab.fitting.estimation.aft_likelihood import AftLikelihood, Points, in_batches

POINTS = 8192
_PILOT_POINTS = 512
_MOST_PILOTS = 12
_SETTLED = 0.25  # a pilot whose effective share is less is repeated
_FREEDOM = 6  # of the t distribution that proposes the points
_LEAST_EFFECTIVE = 200 / POINTS  # the effective sample size, as a share of the points
_RAREST = 4e-4
_MANY_FAILURES = 500  # with which the posterior of θ is as good as normal
_MANY_RECORDS = 2000  # with which that shortcut is worth taking


@dataclass(frozen=True, eq=False)
class WeightedSample:
    """Rows of parameters, with weights that add up to 1."""

    parameters: Array
    weights: Array

    @property
    def effective_size(self) -> float:
        """1/Σw²: the number of equally weighted points that would be as precise."""
        return float(1 / (self.weights @ self.weights))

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
        mark = (self.weights @ self.parameters).astype(np.float32)  # rounded, so that it is the same on any machine
        own = np.random.default_rng([*entropy, zlib.crc32(mark.tobytes())])
        order = np.argsort(self.parameters[:, 0])
        rows = np.searchsorted(np.cumsum(self.weights[order])[:-1], (np.arange(count) + own.random()) / count)
        return self.parameters[own.permutation(order[rows])]


class JeffreysPrior:
    """√det of the information on the terms, in which each unit counts by the cumulative hazard that it met.

    That varies with θ only for a survivor stopped by time. The other units make the prior that of a plain regression.
    The first ``skipped`` terms are left out, for they have priors of their own.
    """

    def __init__(self, likelihood: AftLikelihood, theta: Array, skipped: int = 0) -> None:
        self.skipped = skipped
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
        terms = points.rows[:, self.skipped : -1]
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


def _log_density(fit: AftFit) -> Callable[[Array], Array]:
    """Of the posterior, up to a constant, for rows of θ."""
    likelihood = fit.likelihood.merged()
    failures = likelihood.failed.counts.sum() + likelihood.found.counts.sum()
    if failures < _MANY_FAILURES or likelihood.size < _MANY_RECORDS:
        prior = JeffreysPrior(likelihood, fit.theta)
        return lambda theta: likelihood(theta) + prior(theta)
    information = np.linalg.inv(fit.theta_covariance)

    def as_normal(theta: Array) -> Array:
        gaps = (theta - fit.theta)[:, fit.free]
        return -np.vecdot(gaps @ information, gaps) / 2

    return as_normal


def importance_sample(
    log_density: Callable[[Array], Array], centre: Array, covariance: Array, counts: tuple[int, int], seed: int
) -> WeightedSample:
    """A pilot sample sets the t proposal of the main one. ``counts`` gives their sizes, which are powers of 2."""

    def weighed(centre: Array, covariance: Array, count: int) -> WeightedSample:
        standard, log_proposal = _standard_points(centre.size, count, seed)
        points = centre + standard @ np.linalg.cholesky(covariance).T
        with np.errstate(all="ignore"):
            log_weights = log_density(points) - log_proposal
            return WeightedSample(points, special.softmax(np.where(np.isfinite(log_weights), log_weights, -np.inf)))

    proposal = 1.5 * covariance
    for _ in range(_MOST_PILOTS):  # with many small levels the posterior lies far from the estimate
        pilot = weighed(centre, proposal, counts[0])
        centre = pilot.weights @ pilot.parameters
        gaps = pilot.parameters - centre
        scatter = (gaps.T * pilot.weights) @ gaps
        if not pilot.effective_size < _SETTLED * counts[0]:
            break
        proposal = scatter / 2 + covariance
    found = weighed(centre, 0.9 * scatter + 0.1 * covariance, counts[1])
    if not found.effective_size > _LEAST_EFFECTIVE * counts[1]:
        raise FitError("These records leave the parameters too open for bounds. More failures are needed.")
    return found


def posterior_of(fit: AftFit, seed: int) -> WeightedSample:
    """Rows of the coefficients and ln σ. It suits up to about ten coefficients; ``levels`` takes many more."""
    log_density = _log_density(fit)

    def whole(points: Array) -> Array:
        theta = np.tile(fit.theta, (len(points), 1))
        theta[:, fit.free] = points
        return theta

    def of_points(points: Array) -> Array:
        theta = whole(points)
        possible = theta[:, -1] > 0
        logs = np.full(len(theta), -np.inf)
        logs[possible] = log_density(theta[possible])
        return logs

    found = importance_sample(of_points, fit.theta[fit.free], fit.theta_covariance, (_PILOT_POINTS, POINTS), seed)
    theta = whole(found.parameters)
    possible = theta[:, -1] > 0
    return WeightedSample(fit.parameters(theta[possible]), found.weights[possible])
