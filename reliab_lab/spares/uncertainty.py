"""The Weibull lives that a fleet's record leaves possible, with the shape estimated or assumed."""

from contextlib import suppress
from typing import Any

import numpy as np

from reliab_lab import _checks
from reliab_lab._checks import Array
from reliab_lab.data.life_data import LifeData
from reliab_lab.errors import FitError, InputError
from reliab_lab.fitting.draws.posterior import LinePosterior
from reliab_lab.fitting.estimate import fit
from reliab_lab.fitting.models.base import Problem
from reliab_lab.fitting.models.lines import WEIBULL

_ANY_SHAPE = (0.05, 200.0)


class ShapeNeeded(FitError):
    """The failures known cannot give a shape, and none was assumed."""


def shape_range(data: LifeData, shape: Any) -> tuple[float, float]:
    if shape is not None:
        ends = [_checks.positive("shape", value) for value in np.ravel(np.asarray(shape, dtype=object))]
        if len(ends) not in (1, 2) or ends[0] > ends[-1]:
            raise InputError(f"shape must be one number, or a range such as (1, 3), not {shape!r}.")
        return ends[0], ends[-1]
    try:
        if data.n_failures > 1:
            estimate = fit(data).params["shape"]
            return min(_ANY_SHAPE[0], estimate / 4), max(_ANY_SHAPE[1], estimate * 4)
    except FitError:
        pass
    raise ShapeNeeded(
        f"The {data.n_failures} failure(s) known by then cannot give a Weibull shape. Give one from experience with "
        "like units, as shape=2 or as a range shape=(1, 3); 1 means chance failures, and more means wear-out."
    )


def draw(data: LifeData, shapes: tuple[float, float], count: int, rng: np.random.Generator) -> tuple[Array, Array]:
    """Shapes and ln scales, from the posterior that bounds a fit. With no failure one is assumed, as in Weibayes."""
    if not data.arrays.time.any():
        raise FitError("No unit had run at all by then, so nothing is known of their life. Choose a later as_of.")
    problem = Problem(data)
    low, high = np.log(shapes)
    log_shape = (low + high) / 2
    if low < high and data.n_failures > 1:
        with suppress(FitError):
            log_shape = np.clip(problem.optimum(WEIBULL).theta[0, 1], low, high)
    posterior = LinePosterior(problem, WEIBULL, np.array([0.0, log_shape]), limits=(low, high))
    drawn = WEIBULL.linked(list(posterior.draw(count, rng).T), problem.unit)
    return np.exp(drawn["shape"]), drawn["scale"]
