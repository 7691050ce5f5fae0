"""Straight lines through the points of a probability plot or a hazard plot."""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np
from scipy.optimize import minimize_scalar

from reliab_lab import _checks
from reliab_lab._checks import Array
from reliab_lab.errors import FitError
from reliab_lab.fitting.location_scale import Paper
from reliab_lab.fitting.models.base import Model, Problem
from reliab_lab.fitting.models.lines import LINES, WEIBAYES_REMEDY
from reliab_lab.fitting.models.threshold import NO_FINITE_THRESHOLD, ThresholdModel
from reliab_lab.fitting.ranks import Ranked, benard_rank

DIRECTIONS = ("x_on_y", "y_on_x")
_KEPT_ORDERS = 300  # at each end of a large simulated sample; the smooth middle is thinned


def straight_line(x: Array, y: Array, direction: str) -> tuple[Array, Array, Array]:
    """Slope, offset and r² of y = slope·x + offset, for each row of ``x``."""
    centre = x.mean(axis=-1)
    dx, dy = x - centre[..., None], y - y.mean()
    xx, xy, yy = np.vecdot(dx, dx), dx @ dy, dy @ dy
    slope = yy / xy if direction == "x_on_y" else xy / xx
    return slope, y.mean() - slope * centre, np.minimum(xy**2 / (xx * yy), 1.0)


@dataclass(frozen=True)
class Regression:
    """How a line is put through the points: ``positions`` is benard, exact or cumulative_hazard."""

    direction: str
    positions: str

    def heights(self, ranked: Ranked, paper: Paper) -> Array:
        if self.positions == "cumulative_hazard":
            return paper.from_hazard(ranked.cumulative_hazard)
        return paper.height(ranked.probability(self.positions))

    def solve(self, problem: Problem, model: Model) -> tuple[Array, float]:
        """θ and r²."""
        shifted = isinstance(model, ThresholdModel)
        if not shifted and model.name not in LINES:
            raise FitError(f"{model.name} is no straight line with a free slope on any paper. Use method='mle'.")
        ranked = Ranked.of(problem.data, "Regression", "Use method='mle'.")
        if np.unique(ranked.time).size < 2 + shifted:
            remedy = "Use 'weibull'." if shifted else f"Try method='mle'. {WEIBAYES_REMEDY}"
            raise FitError(f"Regression needs failures at {2 + shifted} or more distinct times. {remedy}")
        time, y = ranked.time / problem.unit, self.heights(ranked, model.paper)
        if shifted:
            return self._with_threshold(time, y)
        slope, offset, r_squared = straight_line(model.abscissa(time), y, self.direction)
        return np.array([offset, np.log(slope)]), float(r_squared)

    def _with_threshold(self, time: Array, y: Array) -> tuple[Array, float]:
        def line(log_gap: float) -> tuple[Array, Array, Array]:
            return straight_line(np.log1p((time - 1) / (np.exp(log_gap) + 1 - time[0])), y, self.direction)

        grid = np.log(np.ptp(time)) + np.linspace(-18, 9, 82)
        top = int(np.argmax([line(log_gap)[2] for log_gap in grid]))
        if top == grid.size - 1:
            raise FitError(NO_FINITE_THRESHOLD)
        if top == 0:
            raise FitError("r² keeps rising as the threshold runs up to the first failure. Use 'weibull'.")
        around = (grid[top - 1], grid[top + 1])
        log_gap = minimize_scalar(lambda u: -line(u)[2], bounds=around, options={"xatol": 1e-9}).x
        slope, offset, r_squared = line(log_gap)
        return np.array([offset, np.log(slope), log_gap]), float(r_squared)


def critical_r_squared(failures: int, model: str = "weibull", significance: float = 0.10) -> float:
    """The r² that the share ``significance`` of true samples with so many failures fall below. By simulation."""
    if _checks.whole("failures", failures) < 3:
        raise FitError("r² says nothing with fewer than 3 failures: a line always passes through two points.")
    simulated = _simulated_r_squared(int(failures), _checks.choice("model", model, LINES))
    return float(np.quantile(simulated, _checks.probability("significance", significance)))


@lru_cache(maxsize=32)
def _simulated_r_squared(n: int, model: str) -> Array:
    orders = np.arange(1.0, min(n, _KEPT_ORDERS) + 1)
    if n > _KEPT_ORDERS:
        orders = np.append(orders, np.geomspace(_KEPT_ORDERS, max(n / 2, _KEPT_ORDERS), 150).round())
    orders = np.unique(np.append(orders, n + 1 - orders))
    gaps, paper = np.diff(orders, prepend=0, append=n + 1), LINES[model].paper
    weights = (gaps[:-1] + gaps[1:]) / (2 * n)
    sums = np.random.default_rng(0).standard_gamma(gaps, (min(100_000, 3_000_000 // gaps.size), gaps.size)).cumsum(1)
    x, y = paper.height(sums[:, :-1] / sums[:, -1:]), paper.height(benard_rank(orders, n))
    x, y = x - (x @ weights)[:, None], y - y @ weights
    return (x @ (weights * y)) ** 2 / ((x**2 @ weights) * (y**2 @ weights))
