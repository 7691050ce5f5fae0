"""Zadeh's extension principle, by Hanss's general transformation method and a local search from its best points.

The α-cut of f(X₁, …, Xₙ) runs from the least to the greatest f over the α-cuts of the inputs.

Reference: "the safety paper" of docs/references.md, which follows Hanss.
"""

from collections.abc import Callable
from typing import Any

import numpy as np

from reliab_lab import _checks
from reliab_lab._checks import Array
from reliab_lab.errors import InputError
from reliab_lab.fuzzy.number import ALPHAS, FuzzyNumber
from reliab_lab.fuzzy.search import POINTS_AT_ONCE, Evaluate, on_grid, polished

MOST_POINTS = 20_000_000
_USUAL_POINTS = 120_000
_FEWEST_USUAL_LEVELS = 3


def _grid_size(levels: int, inputs: int) -> int:
    return sum(count**inputs for count in range(1, levels + 1))


def _usual_levels(inputs: int) -> int:
    counts = range(_FEWEST_USUAL_LEVELS, ALPHAS.size + 1)
    affordable = [count for count in counts if _grid_size(count, inputs) <= _USUAL_POINTS]
    return max(affordable, default=_FEWEST_USUAL_LEVELS)


def extend(function: Callable[..., Any], /, *, levels: int | None = None, **inputs: Any) -> FuzzyNumber:
    """A function of fuzzy numbers: each cut runs from its least value to its greatest over the inputs' cuts.

    Parameters
    ----------
    function : callable
        Takes the inputs by name, the fuzzy ones as arrays, and returns one value for each element.
    levels : int, optional
        The grid has so many cuts, at least 2, with so many points along each input in the widest. By default it is
        as fine as about 100,000 points allow. Raise it if the function has peaks narrower than the grid.
    **inputs
        At least one `FuzzyNumber`. Other inputs are passed as they are.

    Returns
    -------
    FuzzyNumber
        Its ``shares`` say how much of its width each input causes.

    Examples
    --------
    >>> import reliab_lab as rl
    >>> result = rl.fuzzy.extend(lambda x: x * (2 - x), x=rl.fuzzy.triangular(0, 0.5, 3))
    >>> [round(end, 9) for end in result.cut(0)]
    [-3.0, 1.0]
    """
    vague = {name: value for name, value in inputs.items() if isinstance(value, FuzzyNumber)}
    if not vague:
        raise InputError("No input is a fuzzy number. Pass one by name, such as x=rl.fuzzy.triangular(1, 2, 3).")
    if levels is None:
        levels = _usual_levels(len(vague))
    if _checks.whole("levels", levels, 2) > MOST_POINTS or _grid_size(int(levels), len(vague)) > MOST_POINTS:
        raise InputError(
            f"{len(vague)} fuzzy inputs at {levels} levels need more than the limit of {MOST_POINTS:,} points. Lower "
            "levels, or give the inputs that matter least as plain numbers; extending a few at a time shows which."
        )
    evaluate = _evaluator(function, inputs, list(vague))

    def boxes(alphas: Array) -> Array:
        return np.array([number.cut(alphas) for number in vague.values()]).swapaxes(0, 1)

    grid_boxes = boxes(np.linspace(0, 1, int(levels)))
    extremes, widths = on_grid(evaluate, grid_boxes)
    lows, highs = polished(evaluate, boxes(ALPHAS), grid_boxes, extremes)
    shares = widths / widths.sum() if widths.any() else widths
    return FuzzyNumber(ALPHAS, lows, highs, dict(zip(vague, map(float, shares), strict=True)))


def _evaluator(function: Callable[..., Any], inputs: dict[str, Any], names: list[str]) -> Evaluate:
    """``function`` of the inputs in ``names``, with a check on all that it returns."""
    advice = "It must take arrays and return one value for each element; wrap it in numpy.vectorize if it cannot."

    def evaluate(points: Array) -> Array:
        count = points.shape[1]
        if count > POINTS_AT_ONCE:
            parts = np.array_split(points, count // POINTS_AT_ONCE + 1, axis=1)
            return np.concatenate([evaluate(part) for part in parts])
        arguments = inputs | dict(zip(names, points.copy(), strict=True))
        try:
            with np.errstate(all="ignore"):
                values = _checks.floats("The function's result", function(**arguments))
        except InputError:
            raise
        except (TypeError, ValueError) as error:
            raise InputError(f"The function failed: {error}. {advice}") from error
        if values.shape != (count,):
            raise InputError(f"The function returned shape {values.shape} for {count} points. {advice}")
        finite = np.isfinite(values)
        if not finite.all():
            bad = finite.argmin()
            place = ", ".join(f"{name}={value:g}" for name, value in zip(names, points[:, bad], strict=True))
            raise InputError(f"The function is {values[bad]} at {place}. Narrow the inputs to where it is defined.")
        return values

    return evaluate
