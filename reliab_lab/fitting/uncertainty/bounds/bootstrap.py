"""Likelihood-ratio bounds calibrated by a parametric bootstrap.

Tests are simulated from the fitted line and the estimated censoring. The signed root of the deviance that they show
replaces the normal distribution, from which it is far with few failures.
"""

import warnings
from collections.abc import Iterator

import numpy as np

from reliab_lab._checks import Array
from reliab_lab.data.life_arrays import SUSPENDED
from reliab_lab.data.life_data import LifeData
from reliab_lab.fitting.estimation.location_scale import Samples
from reliab_lab.fitting.estimation.model_free import weight_from
from reliab_lab.fitting.estimation.replicates import batch_sizes, quantiles, repeats
from reliab_lab.fitting.uncertainty.bounds.base import Estimate
from reliab_lab.fitting.uncertainty.bounds.line_ratio import LineRatio
from reliab_lab.text.message import caution
from reliab_lab.text.numbers import counted

_REPLICATES = 4000
_MOST_STOPS = 40
_FEWEST_FAILURES = 10  # in a test that time stopped
# Heights at which the root is simulated, in standard errors' ratio from the waist; between them it is interpolated.
_ANCHORS = np.array([-12, -3, -1.5, -0.75, -0.3, 0, 0.3, 0.75, 1.5, 3, 12])


def warn_if_too_few(estimate: Estimate) -> None:
    """Simulated tests with no failure have no fit and are dropped, but they are the tail that a bound needs."""
    failures = estimate.problem.data.n_failures
    if failures < _FEWEST_FAILURES and not (estimate.regression or estimate.problem.failure_censored):
        warning = caution(
            "bootstrap_too_few",
            "With {failures} among units still running, a bootstrap bound can claim far too much: at 90% it may hold "
            "only 70% of the time. Name no method, and get one that holds.",
            failures=counted(failures, "failure"),
        )
        warnings.warn(warning, stacklevel=4)


def stopping_times(data: LifeData) -> tuple[Array, Array]:
    """When observation of a unit would stop, and with what chance: Kaplan-Meier with the roles reversed."""
    times, counts = data.arrays.of(SUSPENDED)
    stops, index = np.unique(times[times > 0], return_inverse=True)
    stopped = np.bincount(index, counts[times > 0], stops.size)
    seen_later = weight_from(data.arrays.time, data.arrays.count, np.nextafter(stops, np.inf))
    going = np.cumprod(np.append(1, 1 - stopped / (stopped + seen_later)))
    chances = -np.diff(going)
    if stops.size > _MOST_STOPS:
        group = np.arange(stops.size) * _MOST_STOPS // stops.size
        group_chances = np.bincount(group, chances)
        stops = np.bincount(group, stops * chances) / group_chances
        chances = group_chances
    return np.append(stops, np.inf), np.append(chances, going[-1])


class Bootstrap(LineRatio):
    def __init__(self, estimate: Estimate, seed: int) -> None:
        estimate.line("Bootstrap")
        ranked = estimate.ranked("bootstrap")
        super().__init__(estimate)
        if ranked.failure_censored:
            batches = repeats(self.model.paper, ranked.at_risk, _REPLICATES, seed)
        else:
            batches = self._simulate(estimate.problem.data, seed)
        self.batches = [(tests, *tests.fit()) for tests in batches]
        self.anchors = self.slope * (self.waist + _ANCHORS * self.height_error / self.slope_error) + self.offset
        self._roots: dict[int | None, Array] = {}

    def _simulate(self, data: LifeData, seed: int) -> Iterator[Samples]:
        """Tests on the standard line z = x. Survivors are counted, not listed, so their number costs nothing."""
        paper = self.model.paper
        rng = np.random.default_rng(seed)
        stops, chances = stopping_times(data)
        ends = np.minimum(self.slope * self.model.abscissa(stops / self.unit) + self.offset, 40.0)
        risks = paper.cdf(ends)
        units = int(data.arrays.count[data.arrays.time > 0].sum())
        for rows in batch_sizes(data.n_failures + stops.size, _REPLICATES):
            exposed = rng.multinomial(units, chances / chances.sum(), rows)
            failed = rng.binomial(exposed, risks)
            failures = failed.sum(axis=1)

            # Each test is a row: a column for each failure, padded to the longest, and then one for each stop.
            occupied = np.arange(max(failures.max(), 1)) < failures[:, None]
            risk_of_each_failure = np.repeat(np.tile(risks, rows), failed.ravel())
            x = np.full(occupied.shape, ends.min())
            x[occupied] = paper.height(risk_of_each_failure * rng.random(failures.sum()))
            x = np.hstack([x, np.broadcast_to(ends, failed.shape)])
            survived = np.hstack([occupied, exposed - failed]).astype(float)
            failed_at = np.hstack([occupied, np.zeros(failed.shape)])
            x = np.where(survived > 0, x, ends.min())

            first_failure = np.where(failed_at > 0, x, np.inf).min(axis=1)
            latest = np.where(survived > 0, x, -np.inf).max(axis=1)
            estimable = first_failure < latest
            if estimable.any():
                yield Samples(paper, x[estimable], failed_at[estimable], survived[estimable])

    def _simulated_roots(self, anchor: int | None) -> Array:
        """The signed root in each test, at the true height of an anchor. With no anchor, at the true slope."""
        if anchor not in self._roots:
            roots = []
            for tests, slope, offset, peak in self.batches:
                if anchor is None:
                    z = self.anchors[self.anchors.size // 2]
                    hold = "slope"
                    side = 1 - slope
                else:
                    z = self.anchors[anchor]
                    hold = "height"
                    side = z - slope * z - offset
                ones = np.ones(slope.size)
                _, _, sums = tests.climb(ones, z * ones, z * ones, hold, tolerance=1e-6)
                roots.append(np.sign(side) * np.sqrt(2 * np.maximum(peak - sums[0], 0)))
            self._roots[anchor] = np.concatenate(roots)
        return self._roots[anchor]

    def _slope_roots(self, tails: Array) -> Array:
        return quantiles(self._simulated_roots(anchor=None), tails)

    def _height_roots(self, heights: Array, tails: Array) -> Array:
        place = np.interp(heights, self.anchors, np.arange(self.anchors.size))
        needed = np.unique(np.append(np.floor(place), np.ceil(place))).astype(int)
        table = np.array([quantiles(self._simulated_roots(anchor), tails[:, 0]) for anchor in needed])
        return np.array([np.interp(place, needed, column) for column in table.T])
