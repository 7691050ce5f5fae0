"""Zadeh's extension principle by the vertex method, for a function too slow for the grid of `extend`.

A function that is monotone in each input has its least and its greatest value at two opposite corners of every cut.
"""

from collections.abc import Callable, Mapping
from functools import cache

import numpy as np

from reliab_lab._checks import Array
from reliab_lab.errors import FitError, InputError
from reliab_lab.fuzzy.number import FuzzyNumber

_ALPHAS = (1 - np.cos(np.linspace(0, np.pi, 17))) / 2  # closest at both ends, where interpolation is weakest
_POINTS_CHECKED = 5  # along each input


def extend_monotone(function: Callable[..., float], inputs: Mapping[str, FuzzyNumber], noise: float) -> FuzzyNumber:
    """``function`` of ``inputs``, which it takes by name, one point at a time.

    Monotonicity is checked along each input's support, on lines through the peak and through both extreme corners. A
    step the wrong way raises a FitError, unless it is within ``noise``, the function's relative error.
    """
    if not inputs:
        raise InputError("No input is a fuzzy number. Pass one by name, such as x=rl.fuzzy.triangular(1, 2, 3).")
    names = list(inputs)
    lows, highs = np.array([number.cut(_ALPHAS) for number in inputs.values()]).transpose(1, 2, 0)  # by cut and input

    @cache
    def value(*point: float) -> float:
        return function(**dict(zip(names, point, strict=True)))

    def line(through: Array, axis: int) -> Array:
        points = np.tile(through, (_POINTS_CHECKED, 1))
        points[:, axis] = np.linspace(lows[0, axis], highs[0, axis], _POINTS_CHECKED)
        return np.array([value(*point) for point in points])

    peak = (lows[-1] + highs[-1]) / 2
    central = [line(peak, axis) for axis in range(len(names))]
    rises = np.array([values[-1] >= values[0] for values in central])
    least = np.where(rises, lows, highs)
    greatest = np.where(rises, highs, lows)

    for axis, name in enumerate(names):
        for values in (central[axis], line(least[0], axis), line(greatest[0], axis)):
            rising = values if rises[axis] else values[::-1]
            if np.any(np.maximum.accumulate(rising) - rising > noise * abs(rising)):
                raise FitError(
                    f"The result both rises and falls with {name}, so its range cannot be found from the corners. "
                    f"Narrow the range of {name}, or try several plain numbers for it."
                )
    ends = [np.array([value(*corner) for corner in corners]) for corners in (least, greatest)]
    return FuzzyNumber(_ALPHAS, np.minimum(*ends), np.maximum(*ends))
