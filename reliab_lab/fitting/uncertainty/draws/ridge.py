"""The conditional mode of a line's offset for each slope, which tells where to lay the grid of its posterior."""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from reliab_lab._checks import Array
from reliab_lab.fitting.uncertainty.draws.density import LineDensity

DEPTH = 20.0  # weight this far below the peak, in ln, is left out
_SCOUTS = 25
_PROBES = np.array([-0.5, 0.0, 0.5])
_MOST_STEPS = 40


@dataclass(frozen=True)
class Axis:
    """Values from ``low`` to ``high``, placed by a position from 0 to 1. They are densest around ``centre``."""

    low: float
    high: float
    centre: float
    scale: float

    @cached_property
    def _ends(self) -> tuple[float, float]:
        return math.asinh((self.low - self.centre) / self.scale), math.asinh((self.high - self.centre) / self.scale)

    def value(self, position: Array) -> Array:
        first, last = self._ends
        return self.centre + self.scale * np.sinh(first + position * (last - first))

    def position(self, value: Array) -> Array:
        first, last = self._ends
        return (np.arcsinh((value - self.centre) / self.scale) - first) / (last - first)


@dataclass(frozen=True)
class Ridge:
    """For each slope: the best offset, its standard error, and ln of the weight of all that slope's lines."""

    log_slopes: Array
    offsets: Array
    widths: Array
    weights: Array


def follow_ridge(
    density: LineDensity, log_slopes: Array, scouted: Ridge | None = None, effects: Array | None = None
) -> Ridge:
    """Newton steps on differences, from a first guess that ``scouted`` may improve."""
    offsets = density.first_guess(log_slopes)
    widths = np.full(log_slopes.size, (density.failures + 1) ** -0.5)
    if scouted:
        misses = scouted.offsets - density.first_guess(scouted.log_slopes)
        offsets += np.interp(log_slopes, scouted.log_slopes, misses)
        widths = np.interp(log_slopes, scouted.log_slopes, scouted.widths)
    for _ in range(_MOST_STEPS):
        before, here, after = density(log_slopes, offsets[:, None] + widths[:, None] * _PROBES, effects).T
        gradient = after - before  # both are per width
        curvature = np.clip(4 * (2 * here - before - after), 1 / 16, 1e12)
        reach = 2 + np.abs(offsets)
        step = np.clip(widths * np.clip(gradient / curvature, -1e6, 1e6), -reach, reach)
        gain = np.abs(np.clip(gradient, -1e12, 1e12) * step / widths)
        offsets = offsets + step
        widths = np.minimum(widths * np.maximum(curvature**-0.5, 0.25), reach)
        weights = here + np.log(widths)
        matters = weights + 3 * gain > weights.max() - 2 * DEPTH
        if not np.any(matters & ((gain > 0.1) | (np.abs(np.log(curvature)) > 1))):
            break
    return Ridge(log_slopes, offsets, widths, weights)


def scout(density: LineDensity, search: Axis) -> tuple[Axis, Ridge]:
    """The part of ``search`` that holds the weight, and the pilot ridge that showed it."""
    ridge = follow_ridge(density, search.value(np.linspace(0, 1, _SCOUTS)))
    log_slopes = ridge.log_slopes
    fall = np.sqrt(ridge.weights.max() - ridge.weights)  # nearly linear in the slope
    inside = np.flatnonzero(fall < DEPTH**0.5)

    def edge(last: int, beyond: int) -> float:
        if not 0 <= beyond < _SCOUTS:
            return log_slopes[last]
        share = (DEPTH**0.5 - fall[last]) / (fall[beyond] - fall[last])
        return log_slopes[last] + max(share, 1 / 3) * (log_slopes[beyond] - log_slopes[last])

    low = edge(inside[0], inside[0] - 1)
    high = edge(inside[-1], inside[-1] + 1)
    mass = np.exp(-(fall**2)) * np.gradient(log_slopes)
    centre = float(mass @ log_slopes / mass.sum())
    deviation = float(np.sqrt(mass @ (log_slopes - centre) ** 2 / mass.sum()))
    return Axis(low, high, centre, max(2 * deviation, (high - low) / 20)), ridge
