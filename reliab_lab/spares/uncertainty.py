"""Draws of the Weibull parameters that the data leave possible.

The prior is flat in ln scale and goes as √shape in ln shape. That is halfway between the one that is exact when a test
stops at a failure (flat) and the one for a test that stops at a date (shape). On simulated fleets the first falls short
of the service level under steep wear-out, and the second orders too much under early failures.
Given the shape, the rate (scale^−shape) is gamma-distributed, so only the shape needs a grid.
"""

from typing import Any

import numpy as np

from reliab_lab import _checks
from reliab_lab._checks import Array
from reliab_lab.data.life_data import LifeData
from reliab_lab.errors import FitError, InputError
from reliab_lab.fitting.estimate import fit
from reliab_lab.fitting.likelihood import Records

_ANY_SHAPE = (0.05, 200.0)
_GRID = 200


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
    raise FitError(
        f"The {data.n_failures} failure(s) known by then cannot give a Weibull shape. Give one from experience with "
        "like units, as shape=2 or as a range shape=(1, 3); 1 means chance failures, and more means wear-out."
    )


def _weigh(records: Records, shapes: Array) -> tuple[Array, Array]:
    """For each shape: ln of its posterior density in ln shape, and the exposure Σ t^shape."""
    x, exact = np.log(records.time[0]), records.failed[0]
    # An interval's chance 1 − e^(−w) is taken as w·e^(−w/2). Here they are first days, so w is tiny.
    widths = np.maximum(records.right ** shapes[:, None] - records.left ** shapes[:, None], 1e-300)
    exposure = np.array([np.exp(shape * x) @ records.survived[0] for shape in shapes]) + widths @ records.found / 2
    failures = exact.sum() + records.found.sum()
    weight = (exact.sum() - 0.5) * np.log(shapes) + shapes * (exact @ x) + np.log(widths) @ records.found
    return (weight - failures * np.log(exposure)) * (failures > 0), exposure


def draw(data: LifeData, shapes: tuple[float, float], count: int, rng: np.random.Generator) -> tuple[Array, Array]:
    """Shapes and ln scales. With no failure one is assumed, as in Weibayes."""
    if not data._time.any():
        raise FitError("No unit had run at all by then, so nothing is known of their life. Choose a later as_of.")
    records, (low, high) = Records.of(data), shapes
    for _ in range(3):  # each pass narrows the grid to where the weight is
        grid = np.geomspace(low, high, _GRID if low < high else 1)
        weight, exposure = _weigh(records, grid)
        likely = np.flatnonzero(weight > weight.max() - 16)
        if likely.size > grid.size / 3:
            break
        low, high = grid[max(likely[0] - 1, 0)], grid[min(likely[-1] + 1, grid.size - 1)]
    chances = np.exp(weight - weight.max())
    chosen = rng.choice(grid.size, count, p=chances / chances.sum())
    log_rates = np.log(rng.standard_gamma(max(data.n_failures, 1), count) / exposure[chosen])
    return grid[chosen], np.log(data._latest) - log_rates / grid[chosen]
