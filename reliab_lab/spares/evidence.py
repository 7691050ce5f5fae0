"""The marginal likelihood (evidence), ∫ likelihood × prior, of one Weibull and of wear beside a second cause.

A life is stated by the number of failures that it expects in the record, the share of them that the second cause
takes, and the form of each cause. The number integrates out alike for every kind of life, which leaves a grid of at
most three dimensions. docs/spares.md says how the priors were chosen.
"""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np
from scipy import special

from reliab_lab._checks import Array
from reliab_lab.fitting.models.base import Problem
from reliab_lab.spares.lives import Cause, EarlyCause, Lives, WeibullCause

_SKETCH_NODES = 48
_CELLS = 20  # along each axis
_REACH = 7.0  # of the first grid, in standard deviations of the prior
_DEPTH = 9.0  # cells this far below the peak of the log density are left out of the next grid
_MOST_ZOOMS = 8
_MOST_DEFECTS = 1.5  # in a unit, on average: with more, early failure would be the rule and not a second cause


@dataclass(frozen=True)
class _Prior:
    """Normal, for the logarithm of a shape or a time, or for the log-odds of a share."""

    median: float
    spread: float

    def value(self, score: Array) -> Array:
        return self.median * np.exp(self.spread * score)


@dataclass(frozen=True)
class Kind:
    """Wear beside a second cause. That has a delay if ``early``, as a share of the greatest age, or else a shape."""

    early: bool
    odds: _Prior  # of a failure in the record being due to the second cause
    form: _Prior
    wear_shape: _Prior


ONE_SHAPE = _Prior(1.6, 0.75)
EARLY_FAILURES = Kind(True, odds=_Prior(0.6, 1.0), form=_Prior(0.02, 1.1), wear_shape=_Prior(3.7, 0.45))
TWO_MODES = Kind(False, odds=_Prior(0.72, 0.8), form=_Prior(0.87, 0.33), wear_shape=_Prior(5.0, 0.33))


class _Record:
    """The ages at which units were watched and failed, in units of the greatest.

    A unit that failed within an interval is counted as exposed to half of the hazard in it.
    """

    def __init__(self, problem: Problem) -> None:
        records = problem.sketch(_SKETCH_NODES)
        timed = records.failed[0] > 0
        self.failed_at = records.time[0, timed]
        self.left = records.left
        self.right = records.right
        self.failures = np.append(records.failed[0, timed], records.found)
        self.ages = np.concatenate([records.time[0], records.left, records.right])
        self.units = np.concatenate([records.survived[0], records.found / 2, records.found / 2])

    def spread(self, forms: Array, early: bool) -> tuple[Array, Array]:
        """For each form of a cause (rows): the hazard that it gives the whole record, and each failure's part of it."""
        forms = forms[:, None]

        def hazard(age: Array) -> Array:
            return -np.expm1(-age / forms) if early else age**forms

        rate = np.exp(-self.failed_at / forms) / forms if early else forms * self.failed_at ** (forms - 1)
        exposure = np.maximum(hazard(self.ages) @ self.units, 1e-12)
        return exposure, np.hstack([rate, hazard(self.right) - hazard(self.left)]) / exposure[:, None]

    def log_likelihood(self, parts: Array) -> Array:
        return np.log(np.maximum(parts, 1e-300)) @ self.failures


class _Grid:
    """A posterior on cells that close in on its peak. Each axis is a score under a standard normal prior."""

    def __init__(self, log_likelihood: Callable[[Sequence[Array]], Array], dimensions: int) -> None:
        ends = np.tile([-_REACH, _REACH], (dimensions, 1))
        for _ in range(_MOST_ZOOMS):
            self.edges = [np.linspace(low, high, _CELLS + 1) for low, high in ends]
            self.middles = [(edges[1:] + edges[:-1]) / 2 for edges in self.edges]
            log_prior = -sum(score**2 for score in np.ix_(*self.middles)) / 2
            log_density = log_likelihood(self.middles) + log_prior
            kept = np.nonzero(log_density >= log_density.max() - _DEPTH)
            spans = [(max(cells.min() - 1, 0), min(cells.max() + 2, _CELLS)) for cells in kept]
            if min(last - first for first, last in spans) > 0.6 * _CELLS:
                break
            ends = np.array([edges[list(span)] for edges, span in zip(self.edges, spans, strict=True)])
        total = special.logsumexp(log_density)
        cell_size = math.prod((edges[1] - edges[0]) / math.sqrt(2 * math.pi) for edges in self.edges)
        self.log_evidence = float(total + math.log(cell_size))
        self.weights = np.exp(log_density - total)

    def draw(self, count: int, rng: np.random.Generator) -> list[Array]:
        """A score on each axis."""
        flat = rng.choice(self.weights.size, count, p=self.weights.reshape(-1))
        cells = np.unravel_index(flat, self.weights.shape)
        return [rng.uniform(edges[cell], edges[cell + 1]) for edges, cell in zip(self.edges, cells, strict=True)]


def log_evidence_of_one_weibull(problem: Problem) -> float:
    record = _Record(problem)

    def log_likelihood(scores: Sequence[Array]) -> Array:
        return record.log_likelihood(record.spread(ONE_SHAPE.value(scores[0]), early=False)[1])

    return _Grid(log_likelihood, 1).log_evidence


class TwoCauses:
    """The posterior of one kind of life with two causes. Its ``log_evidence`` compares with that of one Weibull."""

    def __init__(self, problem: Problem, kind: Kind) -> None:
        self._kind = kind
        self._unit = problem.unit
        self._record = _Record(problem)
        self._failures = self._record.failures.sum()
        self._grid = _Grid(self._log_likelihood, 3)
        self.log_evidence = self._grid.log_evidence

    def _share(self, score: Array) -> Array:
        odds = self._kind.odds.value(score)
        return odds / (1 + odds)

    def _log_likelihood(self, scores: Sequence[Array]) -> Array:
        kind = self._kind
        exposure, second = self._record.spread(kind.form.value(scores[1]), kind.early)
        _, wear = self._record.spread(kind.wear_shape.value(scores[2]), early=False)
        slices = []
        for share in self._share(scores[0]):
            value = self._record.log_likelihood(share * second[:, None] + (1 - share) * wear)
            if kind.early:
                value[share * self._failures / exposure > _MOST_DEFECTS] = -1e300
            slices.append(value)
        return np.array(slices)

    def _log_exposure(self, axis: int, prior: _Prior, scores: Array, early: bool) -> Array:
        """Interpolated, because there are far more draws than the smooth curve needs points."""
        edges = self._grid.edges[axis]
        nodes = np.linspace(edges[0], edges[-1], 200)
        return np.interp(scores, nodes, np.log(self._record.spread(prior.value(nodes), early)[0]))

    def _weibull(self, shape: Array, log_hazard_at_unit: Array) -> WeibullCause:
        return WeibullCause(shape, math.log(self._unit) - log_hazard_at_unit / shape)

    def draw(self, count: int, rng: np.random.Generator) -> Lives:
        kind = self._kind
        odds_score, form_score, wear_score = self._grid.draw(count, rng)
        expected = rng.gamma(self._failures + 0.5, size=count)  # under Jeffreys's prior
        share = self._share(odds_score)
        log_wear = np.log(expected * (1 - share)) - self._log_exposure(2, kind.wear_shape, wear_score, early=False)
        log_second = np.log(expected * share) - self._log_exposure(1, kind.form, form_score, kind.early)
        form = kind.form.value(form_score)
        second: Cause
        if kind.early:
            second = EarlyCause(np.minimum(np.exp(log_second), 2 * _MOST_DEFECTS), self._unit * form)
        else:
            second = self._weibull(form, log_second)
        return Lives(count, [self._weibull(kind.wear_shape.value(wear_score), log_wear), second])
