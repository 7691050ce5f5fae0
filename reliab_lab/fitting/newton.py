"""A trust-region Newton search that climbs many likelihoods at once."""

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


def maximise(
    objective: Objective, start: Array, tolerance: float = 1e-9, rivals: int = 1, max_steps: int = 400
) -> Peaks:
    """Climbs from each row of ``start``. Consecutive groups of ``rivals`` rows are starts for the same problem, and
    one that cannot catch up with the best of its group is abandoned.

    The step is clipped along each eigenvector of the Hessian separately, so a stiff direction is solved exactly while
    a flat one is followed for as far as the quadratic model holds.
    """
    theta, count = start.astype(float), len(start)
    with np.errstate(all="ignore"):
        value, gradient, hessian = _evaluate(objective, theta, np.arange(count))
        radius, earlier = np.ones(count), value.copy()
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
            new = _evaluate(objective, trial, active)
            # In a curved valley a long step lands on the wall. One step back down it often saves the move.
            missed = np.flatnonzero((new[0] - value[active] < 0.25 * predicted) & (predicted > tolerance))
            missed = missed[np.isfinite(new[0][missed])]
            if missed.size and step_number > 3:
                retry = trial[missed] + _step(new[1][missed], new[2][missed], 0.2 * length[missed])[0]
                second = _evaluate(objective, retry, active[missed])
                helped = second[0] > new[0][missed]
                for target, source in zip((trial, *new), (retry, *second), strict=True):
                    target[missed[helped]] = source[helped]
            gain = new[0] - value[active]
            accepted = gain >= -1e-14 * np.abs(value[active])
            for target, source in zip((theta, value, gradient, hessian), (trial, *new), strict=True):
                target[active[accepted]] = source[accepted]
            done = (predicted < tolerance) & ((length < radius[active]) | (length >= 0.5)) | (length < 1e-10)
            grown = np.where(gain > 0.6 * predicted, np.maximum(radius[active], 2.5 * length), radius[active])
            radius[active] = np.where(gain > 0.1 * predicted, np.minimum(grown, _LARGEST_STEP), length / 3)
            if step_number % _PATIENCE == 0:
                progress = (value - earlier)[active]
                behind = (np.repeat(value.reshape(-1, rivals).max(axis=1), rivals) - value)[active]
                done |= (progress < max(tolerance, 1e-6)) | (behind > 0.5 + 30 * progress)
                earlier = value.copy()
            active = active[~done]
        remaining = _step(gradient, hessian, np.ones(count))[2]
        regular = (np.linalg.eigvalsh(-hessian)[:, 0] > _FLAT) & (remaining < 0.02)
    return Peaks(theta, value, regular)


def _evaluate(objective: Objective, theta: Array, rows: Array) -> tuple[Array, Array, Array]:
    value, gradient, hessian = objective(theta, rows)
    bad = ~np.isfinite(value + gradient.sum(axis=1) + hessian.sum(axis=(1, 2)))
    if bad.any():
        value[bad], gradient[bad], hessian[bad] = -np.inf, 0.0, 0.0
    return value, gradient, hessian


def _step(gradient: Array, hessian: Array, radius: Array) -> tuple[Array, Array, Array]:
    """The step, the gain that the quadratic model promises for it, and its longest component."""
    curvature, axes = np.linalg.eigh(-hessian)
    slope = (gradient[:, :, None] * axes).sum(axis=1)
    along = slope / np.maximum(np.maximum(np.abs(curvature), np.abs(slope) / radius[:, None]), 1e-12)
    predicted = (along * (slope - curvature * along / 2)).sum(axis=1)
    return (axes * along[:, None]).sum(axis=2), predicted, np.abs(along).max(axis=1)
