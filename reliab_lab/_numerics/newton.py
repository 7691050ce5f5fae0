"""A trust-region Newton method that maximises many likelihoods at once: the step is −H⁻¹g, limited by a radius.

Reference: Nocedal and Wright (2006), Numerical Optimization.
"""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from reliab_lab._checks import Array

# (parameters, which problems) -> value, gradient, Hessian
Objective = Callable[[Array, Array], tuple[Array, Array, Array]]

_FLAT = 2e-4  # a curvature below this is a standard error above 70 in a log-parameter
_LARGEST_STEP = 16.0
_PATIENCE = 8


@dataclass
class Peaks:
    """Where each search ended. ``regular`` is False if that is no isolated maximum but a ridge or a boundary."""

    theta: Array
    value: Array
    regular: Array

    def take(self, rows: Array | list[int]) -> "Peaks":
        return Peaks(self.theta[rows], self.value[rows], self.regular[rows])

    def put(self, rows: Array | list[int], others: "Peaks") -> None:
        self.theta[rows] = others.theta
        self.value[rows] = others.value
        self.regular[rows] = others.regular

    def only(self, sound: Array) -> "Peaks":
        """The same peaks, with those that are not ``sound`` put out of the running."""
        return Peaks(self.theta, np.where(sound, self.value, -np.inf), self.regular)


def maximise(
    objective: Objective,
    start: Array,
    tolerance: float = 1e-9,
    rivals: int = 1,
    max_steps: int = 400,
    futile: Callable[[Array], Array] | None = None,
) -> Peaks:
    """Climbs from each row of ``start``. Consecutive groups of ``rivals`` rows are starts for the same problem, and
    one that cannot catch up with the best of its group is abandoned. So is one that ``futile``, which is shown the
    parameters every few steps, marks as True.

    The step is clipped along each eigenvector of the Hessian separately, so a stiff direction is solved exactly while
    a flat one is followed for as far as the quadratic model holds.
    """
    theta = start.astype(float)
    count = len(start)
    with np.errstate(all="ignore"):
        value, gradient, hessian = _evaluate(objective, theta, np.arange(count))
        radius = np.ones(count)
        earlier = value.copy()
        active = np.flatnonzero(np.isfinite(value))
        for step_number in range(1, max_steps + 1):
            step, predicted, length = _step(gradient[active], hessian[active], radius[active])
            last = (predicted < tolerance) & (length < np.minimum(0.02, radius[active] / 2))
            if last.any():  # so short a step needs no check
                theta[active[last]] += step[last]
                value[active[last]] += predicted[last]
                active, step, predicted, length = (x[~last] for x in (active, step, predicted, length))
            if not active.size:
                break

            trial = theta[active] + step
            before = value[active]
            reach = radius[active]
            new = _evaluate(objective, trial, active)
            if step_number > 3:
                missed = (new[0] - before < 0.25 * predicted) & (predicted > tolerance) & np.isfinite(new[0])
                if missed.any():
                    _step_back(objective, trial, new, active, np.flatnonzero(missed), length)

            gain = new[0] - before
            accepted = gain >= -1e-14 * np.abs(before)
            moved = active[accepted]
            for target, source in zip((theta, value, gradient, hessian), (trial, *new), strict=True):
                target[moved] = source if moved.size == active.size else source[accepted]
            radius[active] = _next_radius(reach, length, gain, predicted)

            free_or_long = (length < reach) | (length >= 0.5)  # a step that the radius cut short promises too little
            done = ((predicted < tolerance) & free_or_long) | (length < 1e-10)
            if step_number % _PATIENCE == 0:
                done |= _stalled_or_beaten(value, earlier, active, rivals, tolerance)
                earlier = value.copy()
                if futile is not None:
                    done |= futile(theta[active])
            active = active[~done]

        _, _, remaining = _step(gradient, hessian, np.ones(count))
        least_curvature = np.linalg.eigvalsh(-hessian)[:, 0]
        regular = (least_curvature > _FLAT) & (remaining < 0.02)
    return Peaks(theta, value, regular)


def _next_radius(radius: Array, length: Array, gain: Array, predicted: Array) -> Array:
    """It grows after a step that kept its promise, and shrinks after one that fell far short."""
    grown = np.where(gain > 0.6 * predicted, np.maximum(radius, 2.5 * length), radius)
    return np.where(gain > 0.1 * predicted, np.minimum(grown, _LARGEST_STEP), length / 3)


def _stalled_or_beaten(value: Array, earlier: Array, active: Array, rivals: int, tolerance: float) -> Array:
    """Which active searches have stopped rising, or rise too slowly to catch the best of their rivals."""
    progress = (value - earlier)[active]
    leaders = np.repeat(value.reshape(-1, rivals).max(axis=1), rivals)
    behind = (leaders - value)[active]
    return (progress < max(tolerance, 1e-6)) | (behind > 0.5 + 30 * progress)


def _step_back(
    objective: Objective, trial: Array, new: tuple[Array, Array, Array], rows: Array, missed: Array, length: Array
) -> None:
    """In a curved valley a long step lands on the wall. One step back down it often saves the move.

    Where it does, ``trial`` and ``new`` are updated in place.
    """
    value, gradient, hessian = new
    retry = trial[missed] + _step(gradient[missed], hessian[missed], 0.2 * length[missed])[0]
    second = _evaluate(objective, retry, rows[missed])
    helped = second[0] > value[missed]
    for target, source in zip((trial, *new), (retry, *second), strict=True):
        target[missed[helped]] = source[helped]


def _evaluate(objective: Objective, theta: Array, rows: Array) -> tuple[Array, Array, Array]:
    value, gradient, hessian = objective(theta, rows)
    bad = ~np.isfinite(value + gradient.sum(axis=1) + hessian.sum(axis=(1, 2)))
    if bad.any():
        value[bad] = -np.inf
        gradient[bad] = 0.0
        hessian[bad] = 0.0
    return value, gradient, hessian


def _step(gradient: Array, hessian: Array, radius: Array) -> tuple[Array, Array, Array]:
    """The step, the gain that the quadratic model promises for it, and its longest component."""
    curvature, axes = np.linalg.eigh(-hessian)
    slope = (gradient[:, :, None] * axes).sum(axis=1)
    stiffness = np.maximum(np.abs(curvature), np.abs(slope) / radius[:, None])  # keeps the step within the radius
    along = slope / np.maximum(stiffness, 1e-12)
    predicted = (along * (slope - curvature * along / 2)).sum(axis=1)
    return (axes * along[:, None]).sum(axis=2), predicted, np.abs(along).max(axis=1)
