"""Simulated failures of a fleet whose units are replaced at once by new ones."""

import numpy as np

from reliab_lab._checks import Array
from reliab_lab.errors import FitError

_CELLS_AT_ONCE = 100_000
_MOST_EVENTS = 1500 * _CELLS_AT_ONCE


def _hazard_ahead(shapes: Array, log_scales: Array, ages: Array, spans: Array) -> tuple[Array, Array]:
    """The cumulative hazard that each unit (columns) has met, and will add over its span, for each draw (rows)."""
    with np.errstate(divide="ignore", over="ignore", invalid="ignore"):
        end = np.exp(np.minimum(shapes[:, None] * (np.log(ages + spans) - log_scales[:, None]), 600))
        kept = np.expm1(-shapes[:, None] * np.nan_to_num(np.log1p(spans / ages), nan=0.0, posinf=1e300))
    return end * (1 + kept), end * -kept


def chance_of_failure(shapes: Array, log_scales: Array, ages: Array, span: float) -> Array:
    """That each unit fails within ``span``, averaged over the draws."""
    distinct, index = np.unique(ages, return_inverse=True)
    parts = np.array_split(distinct, 1 + distinct.size * shapes.size // _CELLS_AT_ONCE)
    hazards = (_hazard_ahead(shapes, log_scales, part, np.full(part.size, span))[1] for part in parts)
    return np.concatenate([-np.expm1(-hazard).mean(axis=0) for hazard in hazards])[index]


def simulate(
    shapes: Array, log_scales: Array, ages: Array, delays: Array, end: float, early: float, rng: np.random.Generator
) -> tuple[Array, Array]:
    """For each draw of the parameters: the failures up to ``end``, and those up to ``early``.

    Each position starts after its delay, with a unit that has already survived its age.
    """
    total = np.zeros(shapes.size, dtype=np.int64)
    soon = np.zeros(shapes.size, dtype=np.int64)
    events = 0
    spans = np.maximum(end - delays, 0)
    step = max(1, _CELLS_AT_ONCE // max(ages.size, 1))
    for first in range(0, shapes.size, step):
        part = slice(first, first + step)
        shape, log_scale = shapes[part], log_scales[part]
        met, ahead = _hazard_ahead(shape, log_scale, ages, spans)
        luck = rng.standard_exponential(met.shape)
        row, position = np.nonzero(luck < ahead)
        reached = met[row, position] + luck[row, position]
        clock = delays[position] + np.maximum(np.exp(log_scale[row] + np.log(reached) / shape[row]) - ages[position], 0)
        while row.size:
            total[part] += np.bincount(row, minlength=shape.size)
            soon[part] += np.bincount(row[clock <= early], minlength=shape.size)
            events += row.size + 1000
            if events > _MOST_EVENTS:
                raise FitError(
                    "The horizon spans so many lives that the demand cannot be simulated. Check that horizon is in the "
                    "log's unit of time, or shorten it."
                )
            with np.errstate(over="ignore"):
                clock = clock + np.exp(log_scale[row] + np.log(rng.standard_exponential(row.size)) / shape[row])
            row, clock = row[clock <= end], clock[clock <= end]
    return total, soon
