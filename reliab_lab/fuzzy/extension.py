"""Zadeh's extension principle, by Hanss's general transformation method and a local search from its best points."""

from collections.abc import Callable
from typing import Any

import numpy as np

from reliab_lab import _checks
from reliab_lab._checks import Array
from reliab_lab.errors import InputError
from reliab_lab.fuzzy.number import ALPHAS, FuzzyNumber

MOST_POINTS = 20_000_000
_USUAL_POINTS, _CHUNK = 120_000, 20_000
_STEPS = np.outer([-1, 1], 4.0 ** -np.arange(4)).ravel()

Evaluate = Callable[[Array], Array]  # from points, one in each column


def _grid_size(levels: int, inputs: int) -> int:
    return sum(count**inputs for count in range(1, levels + 1))


def extend(function: Callable[..., Any], /, *, levels: int | None = None, **inputs: Any) -> FuzzyNumber:
    """``function`` of fuzzy numbers, which are passed to it by name as arrays. Other inputs are passed as they are.

    The grid has ``levels`` cuts, with that many points along each input in the widest. By default it is as fine as
    about 100,000 points allow. Raise ``levels`` if the function has peaks narrower than the grid.

    >>> from reliab_lab.fuzzy import triangular
    >>> [round(end, 9) for end in extend(lambda x: x * (2 - x), x=triangular(0, 0.5, 3)).cut(0)]
    [-3.0, 1.0]
    """
    vague = {name: value for name, value in inputs.items() if isinstance(value, FuzzyNumber)}
    if not vague:
        raise InputError("No input is a fuzzy number. Pass one by name, such as x=rl.fuzzy.triangular(1, 2, 3).")
    if levels is None:
        levels = max([3, *(count for count in range(3, 42) if _grid_size(count, len(vague)) <= _USUAL_POINTS)])
    if _checks.whole("levels", levels, 2) > MOST_POINTS or _grid_size(int(levels), len(vague)) > MOST_POINTS:
        raise InputError(
            f"{len(vague)} fuzzy inputs at {levels} levels need more than the limit of {MOST_POINTS:,} points. Lower "
            "levels, or give the inputs that matter least as plain numbers; extending a few at a time shows which."
        )
    evaluate = _evaluator(function, inputs, list(vague))

    def box(alphas: Array) -> Array:
        return np.array([number.cut(alphas) for number in vague.values()]).swapaxes(0, 1)

    grid = np.linspace(0, 1, int(levels))
    starts, widths = _transformation(evaluate, box(grid))
    lows, highs = _polished(evaluate, box(ALPHAS), box(grid), starts)
    shares = widths / widths.sum() if widths.any() else widths
    return FuzzyNumber(ALPHAS, lows, highs, dict(zip(vague, map(float, shares), strict=True)))


def _evaluator(function: Callable[..., Any], inputs: dict[str, Any], names: list[str]) -> Evaluate:
    advice = "It must take arrays and return one value for each element; wrap it in numpy.vectorize if it cannot."

    def evaluate(points: Array) -> Array:
        if points.shape[1] > _CHUNK:
            return np.concatenate([evaluate(part) for part in np.array_split(points, points.shape[1] // _CHUNK + 1, 1)])
        try:
            with np.errstate(all="ignore"):
                values = _checks.floats(
                    "The function's result", function(**inputs | dict(zip(names, points.copy(), strict=True)))
                )
        except InputError:
            raise
        except (TypeError, ValueError) as error:
            raise InputError(f"The function failed: {error}. {advice}") from error
        if values.shape != points.shape[1:]:
            raise InputError(f"The function returned shape {values.shape} for {points.shape[1]} points. {advice}")
        for bad in np.flatnonzero(~np.isfinite(values))[:1]:
            place = ", ".join(f"{name}={value:g}" for name, value in zip(names, points[:, bad], strict=True))
            raise InputError(f"The function is {values[bad]} at {place}. Narrow the inputs to where it is defined.")
        return values

    return evaluate


def _transformation(evaluate: Evaluate, boxes: Array) -> tuple[Array, Array]:
    """Each cut's least and greatest grid point, as (2, inputs, cuts), and the output's mean range along each input."""
    _, inputs, cuts = boxes.shape
    starts, widths = np.empty((2, inputs, cuts)), np.zeros(inputs)
    for cut in range(cuts):
        low, high = boxes[:, :, cut]
        # A flat top is a cut with room inside, like the others.
        count = cuts - cut if cut < cuts - 1 or np.array_equal(low, high) else max(2, cuts - 1)
        axes = [np.linspace(a, b, count if a < b else 1) for a, b in zip(low, high, strict=True)]
        values = np.empty([axis.size for axis in axes])

        def points(flat: Array, axes: list[Array] = axes) -> Array:
            places = np.unravel_index(flat, [axis.size for axis in axes])
            return np.array([axis[place] for axis, place in zip(axes, places, strict=True)])

        for first in range(0, values.size, _CHUNK):
            flat = np.arange(first, min(first + _CHUNK, values.size))
            values.reshape(-1)[flat] = evaluate(points(flat))
        starts[:, :, cut] = points(np.array([values.argmin(), values.argmax()])).T
        widths += np.array([np.ptp(values, axis=i).mean() for i in range(inputs)]) * (
            0.5 if cut in (0, cuts - 1) else 1
        )
    return starts, widths


def _polished(evaluate: Evaluate, boxes: Array, grid_boxes: Array, starts: Array) -> Array:
    """The least and the greatest value in each of ``boxes``, by a pattern search from the grid's extremes."""
    _, inputs, cuts = boxes.shape
    low, high = np.tile(boxes, 2)
    sign, size = np.repeat([1.0, -1.0], cuts), high - low
    # Each grid extreme is offered to every cut twice: as it stands, and at the same relative place.
    relative = (starts - grid_boxes[0]) / np.maximum(grid_boxes[1] - grid_boxes[0], 1e-300)
    nearest = np.clip(
        np.floor(ALPHAS * (starts.shape[2] - 1)).astype(int) + np.arange(2)[:, None], 0, starts.shape[2] - 1
    )
    offers = [np.hstack(list(starts[:, :, row])) for row in nearest]
    offers += [low + size * np.hstack(list(relative[:, :, row])) for row in nearest]
    point, best = low.copy(), np.full(2 * cuts, np.inf)

    def try_out(trials: Array, rows: Array) -> Array:
        """Moves each of ``rows`` to the best of its trials (trials, inputs, rows), and returns their values."""
        trials = np.clip(trials, low[:, rows], high[:, rows])
        new = (trials != point[:, rows]).any(axis=1) | np.isinf(best[rows])
        values = np.full(new.shape, np.inf)
        if new.any():
            values[new] = evaluate(trials.transpose(1, 0, 2)[:, new]) * np.broadcast_to(sign[rows], new.shape)[new]
        better = np.flatnonzero(values.min(axis=0) < best[rows])
        winner = values.argmin(axis=0)[better]
        point[:, rows[better]], best[rows[better]] = trials[winner, :, better].T, values[winner, better]
        return values

    rows, reach, earlier = np.arange(2 * cuts), np.ones(2 * cuts), np.empty((0, inputs, 2 * cuts))
    try_out(np.array(offers), rows)
    moves = (np.eye(inputs)[:, None] * _STEPS[:, None]).reshape(-1, inputs, 1)
    for _ in range(400):
        here, before, earlier = point[:, rows], best[rows], np.concatenate([earlier[-3:], point[None]])
        values = try_out(here + moves * size[:, rows] * reach[rows], rows).reshape(inputs, _STEPS.size, -1)
        # All the good moves together, and the last few rounds' direction: these follow a slanted valley.
        together = np.where(values.min(axis=1) < before, _STEPS[values.argmin(axis=1)], 0) * size[:, rows] * reach[rows]
        try_out(here + together[None], rows)
        moved = best[rows] < before
        try_out(point[:, rows] + (point - earlier[0])[:, rows] * moved * np.array([0.25, 1, 4])[:, None, None], rows)
        cornered = ((point == low) | (point == high)).all(axis=0)[rows]
        reach[rows] = np.where(moved, np.minimum(1, 2 * reach[rows]), reach[rows] / np.where(cornered, 256, 16))
        rows = rows[reach[rows] > np.where(cornered, 1e-3, 1e-7)]
        if not rows.size:
            break
    return (sign * best).reshape(2, cuts)
