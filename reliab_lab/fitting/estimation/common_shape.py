"""Several groups whose lives are parallel lines on probability paper: one shape, and a scale for each."""

from collections.abc import Sequence
from functools import cached_property

import numpy as np
from scipy import integrate, special

from reliab_lab._checks import Array
from reliab_lab._numerics.newton import maximise
from reliab_lab.data.life_data import LifeData
from reliab_lab.distributions import Distribution
from reliab_lab.errors import FitError
from reliab_lab.fitting.checks.significance import HypothesisTest
from reliab_lab.fitting.estimation.likelihood import Derivatives, with_derivatives
from reliab_lab.fitting.models.base import Problem
from reliab_lab.fitting.models.lines import Line
from reliab_lab.fitting.uncertainty.draws.density import LineDensity, open_share
from reliab_lab.fitting.uncertainty.draws.ridge import Axis, follow_ridge

_SKETCH = 64
_SLOPES = 64
_DEPTH = 12.0  # slopes whose weight is this far below the peak, in ln, are left out
_STEPS = Axis(-16.0, 7.0, 0.0, 2.0).value(np.linspace(0, 1, 64))  # offsets, in standard errors from the best


class ParallelLines:
    """The fit of a common slope, and its posterior: the product of the groups' own, where their slopes are equal.

    Bounds from it are exact for complete or failure-censored groups. A group with no failure has a lower bound on its
    life, and no estimate. ``line`` must have ln t as its abscissa.
    """

    def __init__(self, parts: Sequence[LifeData], line: Line) -> None:
        self.line = line
        self.problems = [Problem(part) for part in parts]
        self.failures = np.array([part.n_failures for part in parts])
        self.log_slope, self.offsets = self._peak()
        self.densities = [self._density(index) for index in range(len(parts))]

    def _peak(self) -> tuple[float, Array]:
        """ln of the likeliest slope, and each group's offset: −∞ for one with no failure."""
        failing = np.flatnonzero(self.failures)
        if not failing.size:
            raise FitError("No group has a failure, so there is no shape to share.")
        records = [self.problems[index].sketch(_SKETCH) for index in failing]

        def objective(theta: Array, _: Array) -> Derivatives:
            value = np.zeros(1)
            gradient = np.zeros(theta.size)
            hessian = np.zeros((theta.size, theta.size))
            for place, own in enumerate(records):
                pair = [place, -1]
                own_value, own_gradient, own_hessian = with_derivatives(self.line.terms, theta[:, pair], own)
                value += own_value
                gradient[pair] += own_gradient[0]
                hessian[np.ix_(pair, pair)] += own_hessian[0]
            return value, gradient[None], hessian[None]

        guesses = [LineDensity(self.line, own, 0.0).first_guess(np.zeros(1))[0] for own in records]
        peak = maximise(objective, np.array([[*guesses, 0.0]]), max_steps=80)
        if not peak.regular[0]:
            raise FitError("Even together, these groups cannot give a shape.")
        offsets = np.full(self.failures.size, -np.inf)
        offsets[failing] = peak.theta[0, :-1]
        return float(peak.theta[0, -1]), offsets

    def _density(self, index: int) -> LineDensity:
        problem = self.problems[index]
        share = 1.0
        if self.failures[index]:
            share = open_share(problem, self.line, np.array([self.offsets[index], self.log_slope]))
        return LineDensity(self.line, problem.sketch(_SKETCH), share)

    def params(self, index: int) -> dict[str, float]:
        """The estimates for a group that has failures."""
        return self.line.params(np.array([self.offsets[index], self.log_slope]), self.problems[index].unit)

    def distribution(self, index: int) -> Distribution:
        return self.line.distribution(self.params(index))

    @cached_property
    def _cells(self) -> tuple[Array, Array]:
        """The middles and the widths of cells of ln slope that hold the posterior's weight."""
        error = float(self.failures.sum()) ** -0.5
        scouts = Axis(self.log_slope - 10, self.log_slope + 6, self.log_slope, error).value(np.linspace(0, 1, 33))
        weights = np.sum([follow_ridge(density, scouts).weights for density in self.densities], axis=0)
        inside = np.flatnonzero(weights > weights.max() - _DEPTH)
        low, high = scouts.take([inside[0] - 1, inside[-1] + 1], mode="clip")
        axis = Axis(low, high, scouts[weights.argmax()], (high - low) / 8)
        edges = axis.value(np.linspace(0, 1, _SLOPES + 1))
        return (edges[1:] + edges[:-1]) / 2, np.diff(edges)

    @cached_property
    def _tables(self) -> list[tuple[Array, Array, Array]]:
        return [_tabulated(density, self._cells[0]) for density in self.densities]

    def draw(self, count: int, rng: np.random.Generator) -> tuple[Array, Array]:
        """Draws of the slope, and for each group (a row) the ln of the age at which its line crosses height 0."""
        log_slopes, widths = self._cells
        chances = special.softmax(np.log(widths) + sum(weights for _, _, weights in self._tables))
        rows = np.searchsorted(np.cumsum(chances)[:-1], (np.arange(count) + 0.5) / count)
        slopes = np.exp(log_slopes[rows])
        centres = []
        for problem, (offsets, below, _) in zip(self.problems, self._tables, strict=True):
            shares = (rng.permutation(count) + 0.5) / count
            # One interpolation inverts every row: row j is laid on the stretch from 2j to 2j + 1.
            drawn = np.interp(2 * rows + shares, (2 * np.arange(_SLOPES)[:, None] + below).ravel(), offsets.ravel())
            centres.append(np.log(problem.unit) - drawn / slopes)
        return slopes, np.array(centres)

    def shape_test(self, significance: float) -> HypothesisTest | None:
        """Whether the slopes differ, among the groups that can give their own. None if fewer than two can.

        The scales are integrated out. The plain likelihood ratio would reject nearly any set of many small groups.
        """
        apart = {}
        for index in np.flatnonzero(self.failures >= 2):
            try:
                own = self.problems[index].optimum(self.line).theta[0, 1]
            except FitError:
                continue
            nearby = own + np.linspace(-2.5, 1.5, 17) / np.sqrt(self.failures[index])
            apart[index] = max(_tabulated(self.densities[index], nearby)[2].max(), self._tables[index][2].max())
        if len(apart) < 2:
            return None
        together = np.sum([self._tables[index][2] for index in apart], axis=0).max()
        bartlett = 1 + np.mean(1 / (4 * (self.failures[list(apart)] - 1)))
        statistic = float(2 * (sum(apart.values()) - together) / bartlett)
        freedom = len(apart) - 1
        critical = float(special.chdtri(freedom, significance))
        p_value = float(special.chdtrc(freedom, statistic))
        return HypothesisTest(
            f"likelihood ratio, χ² with {freedom} degrees", statistic, critical, p_value, significance
        )


def _tabulated(density: LineDensity, log_slopes: Array) -> tuple[Array, Array, Array]:
    """For each slope (a row): offsets, the share of its lines below each, and ln of the weight of them all."""
    ridge = follow_ridge(density, log_slopes)
    offsets = ridge.offsets[:, None] + ridge.widths[:, None] * _STEPS
    log_density = density(log_slopes, offsets)
    peaks = log_density.max(axis=1)
    below = integrate.cumulative_trapezoid(np.exp(log_density - peaks[:, None]), _STEPS, initial=0)
    totals = below[:, -1]
    return offsets, below / totals[:, None], peaks + np.log(totals * ridge.widths)
