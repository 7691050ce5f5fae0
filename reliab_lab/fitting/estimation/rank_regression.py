"""Median rank regression and hazard plotting: a least-squares line through the points of the plot.

On Weibull paper x = ln t and y = ln(−ln(1 − F)), or y = ln H for a hazard plot. The slope is the shape.

Reference: IEC 61649:2008, Weibull analysis.
"""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np
from scipy.optimize import minimize_scalar

from reliab_lab import _checks
from reliab_lab._checks import Array
from reliab_lab.data.life_data import LifeData
from reliab_lab.errors import FitError
from reliab_lab.fitting.estimation.location_scale import Paper
from reliab_lab.fitting.estimation.ranks import Ranked, benard_rank
from reliab_lab.fitting.models import MODELS
from reliab_lab.fitting.models.base import Model, Problem
from reliab_lab.fitting.models.lines import LINES, WEIBAYES_REMEDY, line_named
from reliab_lab.fitting.models.threshold import NO_FINITE_THRESHOLD, ThresholdModel
from reliab_lab.text.message import caution

DIRECTIONS = ("x_on_y", "y_on_x")
_KEPT_ORDERS = 300  # at each end of a large simulated sample; the smooth middle is thinned


def straight_line(x: Array, y: Array, direction: str) -> tuple[Array, Array, Array]:
    """Slope, offset and r² of y = slope·x + offset, for each row of ``x``."""
    centre = x.mean(axis=-1)
    dx = x - centre[..., None]
    dy = y - y.mean()
    xx, xy, yy = np.vecdot(dx, dx), dx @ dy, dy @ dy
    slope = yy / xy if direction == "x_on_y" else xy / xx
    offset = y.mean() - slope * centre
    r_squared = np.minimum(xy**2 / (xx * yy), 1.0)
    return slope, offset, r_squared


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
        needed = 3 if shifted else 2
        if np.unique(ranked.time).size < needed:
            remedy = "Use 'weibull'." if shifted else f"Try method='mle'. {WEIBAYES_REMEDY}"
            told = "Regression needs failures at {needed} or more distinct times."
            raise FitError(caution("too_few_times", told, python=remedy, needed=needed))
        time = ranked.time / problem.unit
        y = self.heights(ranked, model.paper)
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


def critical_r_squared(failures: int | LifeData, model: str = "weibull", significance: float = 0.10) -> float:
    """The r² of a probability plot that the share ``significance`` of true samples fall below. By simulation.

    Parameters
    ----------
    failures
        The size of a complete sample, or the data themselves. For data, the simulated samples have the same number of
        units at risk at each failure, so the value allows for the suspensions.
    model
        "weibull", "lognormal", "normal" or "loglogistic".
    significance
        How often a true sample may be called crooked.

    Returns
    -------
    float
        A regression whose ``r_squared`` is lower speaks against the model.

    Examples
    --------
    Twenty failures, alone and as the first half of forty units:

    >>> round(critical_r_squared(20), 3)
    0.905
    >>> round(critical_r_squared(LifeData(range(1, 21), [20] * 20)), 3)
    0.896
    """
    count = failures.n_failures if isinstance(failures, LifeData) else _checks.whole("failures", failures)
    if count < 3:
        raise FitError("r² says nothing with fewer than 3 failures: a line always passes through two points.")
    remedy = "Judge the model by rl.compare(data)."
    line = line_named(model, MODELS, "The critical r²", remedy)
    significance = _checks.probability("significance", significance)
    if isinstance(failures, LifeData):
        ranked = Ranked.of(failures, "The critical r²", remedy)
        if ranked.n > count:
            return float(np.quantile(_r_squared_with_suspensions(ranked, line.paper), significance))
    return float(np.quantile(_r_squared_of_complete(int(count), model), significance))


@lru_cache(maxsize=32)
def _r_squared_of_complete(n: int, model: str) -> Array:
    paper = LINES[model].paper
    orders = _kept_orders(n)
    # Ordered uniform numbers are running sums of exponentials, over their total.
    sums = _gamma_draws(np.diff(orders, prepend=0, append=n + 1)).cumsum(axis=1)
    x = paper.height(sums[:, :-1] / sums[:, -1:])
    return _thinned_r_squared(x, paper.height(benard_rank(orders, n)), orders)


def _r_squared_with_suspensions(ranked: Ranked, paper: Paper) -> Array:
    """From one failure to the next, the true cumulative hazard grows by an exponential over the number at risk.

    Where failures are skipped, their steps are drawn as one gamma variable with the same mean and variance.
    """
    orders = _kept_orders(ranked.time.size)
    kept = orders.astype(int) - 1
    starts = np.append(0, kept[:-1] + 1)
    mean = np.add.reduceat(1 / ranked.at_risk, starts)
    variance = np.add.reduceat((1 / ranked.at_risk) ** 2, starts)
    steps = _gamma_draws(np.maximum(mean**2 / variance, 1)) * (variance / mean)
    x = paper.from_hazard(steps.cumsum(axis=1))
    return _thinned_r_squared(x, paper.height(ranked.probability()[kept]), orders)


def _kept_orders(failures: int) -> Array:
    orders = np.arange(1.0, min(failures, _KEPT_ORDERS) + 1)
    if failures > _KEPT_ORDERS:
        orders = np.append(orders, np.geomspace(_KEPT_ORDERS, max(failures / 2, _KEPT_ORDERS), 150).round())
    return np.unique(np.append(orders, failures + 1 - orders))


def _gamma_draws(shapes: Array) -> Array:
    samples = min(100_000, 3_000_000 // shapes.size)
    return np.random.default_rng(0).standard_gamma(shapes, (samples, shapes.size))


def _thinned_r_squared(x: Array, y: Array, orders: Array) -> Array:
    """r² for each row of ``x``. A kept point also stands for the skipped ones on either side of it."""
    failures = orders[-1]
    gaps = np.diff(orders, prepend=0, append=failures + 1)
    weights = (gaps[:-1] + gaps[1:]) / (2 * failures)
    dx = x - (x @ weights)[:, None]
    dy = y - y @ weights
    return (dx @ (weights * dy)) ** 2 / ((dx**2 @ weights) * (dy**2 @ weights))
