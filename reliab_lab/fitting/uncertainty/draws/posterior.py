"""The posterior of a straight line, tabulated once. Its quantiles and its draws both come from that table.

The density is computed on a coarse grid that follows its ridge, and a spline carries it to a fine one.
"""

import math
from collections.abc import Callable
from functools import cache

import numpy as np
from scipy import special
from scipy.interpolate import CubicSpline

from reliab_lab._checks import Array
from reliab_lab._numerics.roots import rising_root
from reliab_lab.fitting.models.base import Problem
from reliab_lab.fitting.models.lines import Line
from reliab_lab.fitting.uncertainty.draws.density import LineDensity, open_share
from reliab_lab.fitting.uncertainty.draws.ridge import DEPTH, Axis, follow_ridge, scout

_NODES = 24
_CELLS = 160
_EDGES = np.linspace(0, 1, _CELLS + 1)
_MIDDLES = (_EDGES[1:] + _EDGES[:-1]) / 2
_SPANS = (_MIDDLES * (_NODES - 1)).astype(np.intp)  # between which nodes each cell lies
_OVERSHOOT = 0.3
_GOLDEN = (math.sqrt(5) - 1) / 2
_FLATTEST = -14.0  # in ln slope, from the estimate
_STEEPEST = 8.0


@cache
def _refinement(nodes: int) -> Array:
    """The matrix that takes values at evenly spaced nodes to the middles of the cells."""
    if nodes == 1:
        return np.ones((1, 1))
    return CubicSpline(np.linspace(0, 1, nodes), np.eye(nodes))(_MIDDLES)


def _refined(log_density: Array) -> Array:
    """The density in each cell, relative to its peak, from its logarithm at the nodes."""
    fall = np.minimum(log_density.max() - log_density, 1e4)
    # The fall grows exponentially in one tail, and would set a spline ringing.
    tamed = _refinement(len(fall)) @ np.arcsinh(fall / DEPTH) @ _refinement(_NODES).T
    # At a cliff it still rings, so no cell may rise far above the nodes around it.
    least = np.minimum(fall[:, 1:], fall[:, :-1])
    if len(fall) > 1:
        least = np.minimum(least[1:], least[:-1])[_SPANS]
    return np.exp(-np.maximum(DEPTH * np.sinh(tamed), least[:, _SPANS] - _OVERSHOOT))


def _density(problem: Problem, model: Line, theta: Array) -> LineDensity:
    """The density on the smallest sketch of the records that still agrees with them on a steep line."""
    share = open_share(problem, model, theta)
    full = LineDensity(model, problem.records, share)
    for nodes in (16, 64):
        if problem.sketch(nodes) is problem.records:
            break
        sketched = LineDensity(model, problem.sketch(nodes), share)
        steep = np.array([theta[1] + 2 / math.sqrt(full.failures + 1)])
        offset = sketched.first_guess(steep)[:, None]
        if abs(sketched(steep, offset) - full(steep, offset)) < 1e-4:
            return sketched
    return full


class LinePosterior:
    """Row j of the table is a slope, and its columns are offsets, in standard errors from the best for that slope.

    ``theta`` is the estimate. ``limits`` confine ln slope to a range, or to one value.
    """

    def __init__(self, problem: Problem, model: Line, theta: Array, limits: tuple[float, float] | None = None) -> None:
        density = _density(problem, model, theta)
        log_slope = theta[1]
        error = (density.failures + density.extra_failures) ** -0.5
        low, high = limits or (log_slope + _FLATTEST, log_slope + _STEEPEST)
        if density.all_entered_late and not limits:  # on flatter lines, rounding would swamp the likelihood
            low = max(low, min(-9 - math.log(-density.start), log_slope - 1))
        self._slope_axis = Axis(low, high, float(np.clip(log_slope, low, high)), error)
        if low < high:
            self._slope_axis, scouted = scout(density, self._slope_axis)
            ridge = follow_ridge(density, self._slope_axis.value(np.linspace(0, 1, _NODES)), scouted)
            row_sizes = np.diff(self._slope_axis.value(_EDGES))
        else:
            ridge = follow_ridge(density, np.array([low]))
            row_sizes = np.ones(1)
        self._offset_axis = Axis(-6.5 - 13 * error, 6.5 + 2 * error, 0.0, 3.0)
        steps = self._offset_axis.value(np.linspace(0, 1, _NODES))
        coarse = density(ridge.log_slopes, ridge.offsets[:, None] + ridge.widths[:, None] * steps)
        coarse += np.log(ridge.widths)[:, None]

        mass = _refined(coarse)
        mass *= np.diff(self._offset_axis.value(_EDGES))
        self._below = np.zeros((len(mass), _CELLS + 1))
        np.cumsum(mass, axis=1, out=self._below[:, 1:])
        self._below *= (row_sizes / (row_sizes @ self._below[:, -1]))[:, None]
        self._slopes = np.exp(self._slope_axis.value(_MIDDLES[: len(mass)]))
        to_rows = _refinement(ridge.log_slopes.size)
        self._offsets = to_rows @ ridge.offsets
        self._widths = np.exp(to_rows @ np.log(ridge.widths))

    def _slope_positions(self, shares: Array) -> Array:
        weights = np.append(0, np.cumsum(self._below[:, -1]))
        return np.interp(shares, weights, _EDGES[: weights.size])

    def slopes(self, shares: Array) -> Array:
        """The slope that each share of the lines stays under."""
        return np.exp(self._slope_axis.value(self._slope_positions(shares)))

    def _quantiles(self, centres: Array, widths: Array, shares: Array, share_below: Callable[[Array], Array]) -> Array:
        """Quantiles of a quantity that, along each row (the last axis), is a centre plus so many widths."""
        likeliest = self._below[:, -1].argmax()
        centre = centres[..., likeliest]
        scale = widths[likeliest]
        reach = widths * -self._offset_axis.low
        low = np.arcsinh(((centres - reach).min(axis=-1) - centre) / scale)
        high = np.arcsinh(((centres + reach).max(axis=-1) - centre) / scale)
        wanted = special.ndtri(shares)

        def miss(u: Array) -> Array:
            steps = ((centre + scale * np.sinh(u))[..., None] - centres) / widths
            return special.ndtri(np.clip(share_below(steps), 1e-14, 1 - 1e-14)) - wanted

        return centre + scale * np.sinh(rising_root(miss, low + 0 * wanted, high + 0 * wanted, 1e-5))

    def _share_below(self, steps: Array) -> Array:
        """The weight of the lines that lie below a number of ``steps`` given for each row."""
        place = np.clip(self._offset_axis.position(steps) * _CELLS, 0, _CELLS - 1e-9)
        cell = place.astype(np.intp)
        place -= cell
        cell += np.arange(len(self._below)) * (_CELLS + 1)
        before = self._below.take(cell)
        return (before + place * (self._below.take(cell + 1) - before)).sum(axis=-1)

    def heights(self, x: Array, shares: Array) -> Array:
        """The height at each ``x`` that each share (a column) of the lines stays under."""
        centres = self._offsets + self._slopes * x[:, None]
        return self._quantiles(centres, self._widths, shares, self._share_below)

    def abscissas(self, heights: Array, shares: Array) -> Array:
        """The abscissa by which each share (a column) of the lines has reached each height."""
        centres = (heights[:, None] - self._offsets) / self._slopes
        return self._quantiles(centres, self._widths / self._slopes, shares, lambda s: 1 - self._share_below(-s))

    def draw(self, count: int, rng: np.random.Generator) -> Array:
        """Rows of (offset, ln slope). They cover the posterior evenly, as a lattice, and come in random order."""
        order = rng.permutation(count)
        position = self._slope_positions((order + rng.random()) / count)
        rows = np.arange(len(self._below))
        row = np.minimum((position * _CELLS).astype(np.intp), rows[-1])
        within = self._below / np.maximum(self._below[:, -1:], 1e-300)
        share = (order * _GOLDEN + rng.random()) % 1
        # One interpolation inverts every row: row j is laid on the stretch from 2j to 2j + 1.
        column = np.interp(2 * row + share, (2 * rows[:, None] + within).ravel(), np.tile(_EDGES, rows.size))
        steps = self._offset_axis.value(column)
        centres = np.interp(position, _MIDDLES[: rows.size], self._offsets)
        return np.column_stack([centres + self._widths[row] * steps, self._slope_axis.value(position)])
