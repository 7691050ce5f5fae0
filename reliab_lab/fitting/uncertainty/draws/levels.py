"""The posterior of an AFT model with many levels, by collapsed (Rao-Blackwellised) importance sampling.

Given β and σ the levels are independent, so each level's μ is integrated out on a grid. Only β and σ are sampled, and
the effective size does not fall with the number of levels. A level has the prior of a plain fit. Bounds are exact for
complete or failure-censored data. A level with no failure is bounded from below only: ignore its upper quantiles.
"""

from dataclasses import dataclass

import numpy as np
from scipy import integrate

from reliab_lab._checks import Array
from reliab_lab.data.life_arrays import FAILED, INTERVAL
from reliab_lab.data.life_data import LifeData, from_arrays
from reliab_lab.fitting.estimation.common_shape import SKETCH, CommonShape
from reliab_lab.fitting.estimation.likelihood import Records
from reliab_lab.fitting.models.base import Problem
from reliab_lab.fitting.uncertainty.draws.aft import JeffreysPrior, importance_sample
from reliab_lab.fitting.uncertainty.draws.density import LineDensity, open_share
from reliab_lab.fitting.uncertainty.draws.ridge import Axis, Ridge, follow_ridge

_STEPS = Axis(-16.0, 7.0, 0.0, 2.0).value(np.linspace(0, 1, 64))  # offsets, in standard errors from the best
_COUNTS = (32, 256)  # of the pilot and the main sample, for σ alone
_COUNTS_WITH_TERMS = (512, 2048)
_FLATTEST, _STEEPEST = -10.0, 6.0  # in ln slope, from the estimate


@dataclass(frozen=True, eq=False)
class _Table:
    """For each point (a row): the share of a level's offsets below each of the steps, and ln of their integral."""

    ridge: Ridge
    below: Array
    log_weights: Array

    def offsets(self, rows: Array, shares: Array) -> Array:
        # One interpolation inverts every row: row j is laid on the stretch from 2j to 2j + 1.
        laid = 2 * np.arange(len(self.below))[:, None] + self.below
        steps = np.interp(2 * rows + shares, laid.ravel(), np.tile(_STEPS, len(laid)))
        return self.ridge.offsets[rows] + self.ridge.widths[rows] * steps


class Level:
    """One level as a plain line. Its ages are first converted to its mean X, by the estimate of β."""

    def __init__(self, fit: CommonShape, index: int) -> None:
        part = fit.parts[index]
        self.beta = fit.estimates[len(fit.parts) : -1]
        self.mean_terms = np.zeros(0)
        terms = None
        if fit.designs is None:
            self.problem = Problem(part)
            records = self.problem.sketch(SKETCH)
        else:
            self.mean_terms = np.average(fit.designs[index], axis=0, weights=part.arrays.count)
            centred = fit.designs[index] - self.mean_terms
            self.problem = Problem(_stretched(part, np.exp(-centred @ self.beta)))
            records, rows = _unmerged(self.problem.data)
            terms = centred[rows]
        share = 1.0
        if part.n_failures:
            log_scale = fit.estimates[index] + self.mean_terms @ self.beta
            offset = (np.log(self.problem.unit) - log_scale) / np.exp(fit.estimates[-1])
            share = open_share(self.problem, fit.line, np.array([offset, -fit.estimates[-1]]))
        self.density = LineDensity(fit.line, records, share, terms)

    def table(self, shared: Array) -> _Table:
        """``shared`` has rows of β and ln σ."""
        log_slopes = -shared[:, -1]
        effects = (self.beta - shared[:, :-1]) * np.exp(log_slopes)[:, None]
        ridge = follow_ridge(self.density, log_slopes, effects=effects)
        log_density = self.density(log_slopes, ridge.offsets[:, None] + ridge.widths[:, None] * _STEPS, effects)
        peaks = log_density.max(axis=1)
        below = integrate.cumulative_trapezoid(np.exp(log_density - peaks[:, None]), _STEPS, initial=0)
        totals = below[:, -1]
        return _Table(ridge, below / totals[:, None], peaks + np.log(totals * ridge.widths))

    def mu(self, shared: Array, offsets: Array) -> Array:
        return np.log(self.problem.unit) - offsets * np.exp(shared[:, -1]) - shared[:, :-1] @ self.mean_terms


class LevelsPosterior:
    """``shared`` has the sampled rows of β and ln σ, and ``sample`` their weights and effective size."""

    def __init__(self, fit: CommonShape, seed: int) -> None:
        self.fit = fit
        self.levels = [Level(fit, index) for index in range(len(fit.parts))]
        aft = fit.fit
        first = len(fit.failing)
        self._prior = None if fit.designs is None else JeffreysPrior(aft.likelihood.merged(), aft.theta, first)
        centre = aft.theta[aft.free][first:].copy()
        scales = np.ones(centre.size)
        if aft.has_shape:  # sampled as its log, since with few failures its posterior reaches down to 0
            scales[-1] = 1 / centre[-1]
            centre[-1] = 0.0
        covariance = aft.theta_covariance[first:, first:] * np.outer(scales, scales)
        counts = _COUNTS if fit.designs is None else _COUNTS_WITH_TERMS
        self.sample = importance_sample(self._tabulate, centre, covariance, counts, seed)

    def _tabulate(self, points: Array) -> Array:
        """ln of the marginal density at each point. The tables of the last call are kept, for ``draw``."""
        aft = self.fit.fit
        first = len(self.fit.failing)
        theta = np.tile(aft.theta, (len(points), 1))
        theta[:, first : first + points.shape[1]] = points
        is_inside = np.ones(len(points), dtype=bool)
        if aft.has_shape:
            theta[:, -1] = aft.theta[-1] * np.exp(points[:, -1].clip(_FLATTEST, _STEEPEST))
            is_inside = (points[:, -1] > _FLATTEST) & (points[:, -1] < _STEEPEST)
        self.shared = aft.parameters(theta)[:, first:]
        self._tables = [level.table(self.shared) for level in self.levels]
        logs = np.sum([table.log_weights for table in self._tables], axis=0)
        if self._prior:  # of β, with each level at its likeliest
            best = [self.levels[own].mu(self.shared, self._tables[own].ridge.offsets) for own in self.fit.failing]
            logs += self._prior(aft.theta_at(np.column_stack([*best, self.shared]))) + np.log(theta[:, -1])
        return np.where(is_inside, logs, -np.inf)

    def draw(self, count: int, rng: np.random.Generator) -> Array:
        """Equally likely rows of each level's μ, then β, then ln σ. They are in the order of σ."""
        order = np.argsort(self.shared[:, -1])
        rows = order[np.searchsorted(np.cumsum(self.sample.weights[order])[:-1], (np.arange(count) + 0.5) / count)]
        shared = self.shared[rows]
        columns = [
            level.mu(shared, table.offsets(rows, (rng.permutation(count) + 0.5) / count))
            for level, table in zip(self.levels, self._tables, strict=True)
        ]
        return np.column_stack([*columns, shared])


def _stretched(part: LifeData, factors: Array) -> LifeData:
    ages = {name: getattr(part.arrays, name) for name in ("time", "end", "entry")}
    stretched = part.arrays.changed(**{name: age * factors for name, age in ages.items() if age is not None})
    return from_arrays(stretched)


def _unmerged(data: LifeData) -> tuple[Records, Array]:
    """The records one by one; and for each of their times and then each interval, the row that it came from."""
    arrays = data.arrays
    entry = np.zeros(arrays.time.size) if arrays.entry is None else arrays.entry
    end = arrays.time if arrays.end is None else arrays.end
    timed = np.flatnonzero((arrays.status != INTERVAL) & (arrays.time > 0))
    late = np.flatnonzero(entry)
    found = np.flatnonzero(arrays.status == INTERVAL)
    time = np.append(arrays.time[timed], entry[late]) / data.greatest_age
    survived = np.append(arrays.count[timed], -arrays.count[late])
    failed = np.append((arrays.count * (arrays.status == FAILED))[timed], np.zeros(late.size))
    left, right = arrays.time[found] / data.greatest_age, end[found] / data.greatest_age
    records = Records(time[None], survived[None], failed[None], left, right, arrays.count[found])
    return records, np.concatenate([timed, late, found])
