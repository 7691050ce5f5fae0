"""Planning tests: without failures, and by sudden death."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from reliab_lab import _checks
from reliab_lab.data.life_data import LifeData
from reliab_lab.errors import InputError


@dataclass(frozen=True)
class ZeroFailurePlan:
    """If ``units`` all survive ``duration``, the requirement is shown at ``confidence``."""

    units: int
    duration: float
    confidence: float


def zero_failure_plan(
    *,
    shape: float,
    life: float,
    reliability: float = 0.90,
    confidence: float = 0.90,
    units: int | None = None,
    duration: float | None = None,
) -> ZeroFailurePlan:
    """The test that shows R(life) ≥ reliability. Give ``units`` to get the duration, or ``duration`` to get the units.

    >>> zero_failure_plan(shape=2, life=1000, duration=1000).units
    22
    """
    shape, life = _checks.positive("shape", shape), _checks.positive("life", life)
    allowed = -math.log(_checks.probability("reliability", reliability))
    needed = -math.log1p(-_checks.probability("confidence", confidence)) / allowed
    if (units is None) == (duration is None):
        raise InputError("Give either units or duration: the plan works out the other.")
    try:
        if duration is None:
            units = _checks.whole("units", units, 1)
            return ZeroFailurePlan(units, life * (needed / units) ** (1 / shape), confidence)
        wear = (_checks.positive("duration", duration) / life) ** shape
        units = max(1, math.ceil(needed / wear * (1 - 1e-12)))
    except (OverflowError, ZeroDivisionError):
        raise InputError("No test can do this: the duration is too far from the life for this shape.") from None
    return ZeroFailurePlan(units, float(duration), -math.expm1(-units * wear * allowed))


def sudden_death(first_failures: ArrayLike, group_size: int) -> LifeData:
    """The life data of groups that each ran until their first failure. Fit them like any other."""
    times, size = (
        np.atleast_1d(_checks.floats("first_failures", first_failures)),
        _checks.whole("group_size", group_size, 2),
    )
    return LifeData(times, times, counts=np.repeat([1, size - 1], times.size))


@dataclass(frozen=True)
class SuddenDeathPlan:
    """``fraction`` has failed at a group's median time. ``time_ratio`` is the rig time, against one unit at a time."""

    fraction: float
    time_ratio: float


def sudden_death_plan(group_size: int, shape: float) -> SuddenDeathPlan:
    """What groups of this size measure, and the share of the time that running each unit to failure would take."""
    size = _checks.whole("group_size", group_size, 2)
    return SuddenDeathPlan(1 - 0.5 ** (1 / size), size ** (-1 - 1 / _checks.positive("shape", shape)))


def sudden_death_widening(group_size: int, fraction: float) -> float:
    """How much wider sudden death makes the bounds on a B-life than running the same units to failure does.

    The widths are those of Fisher's bounds on ln life in a large test, so neither the shape nor the level matters.

    Parameters
    ----------
    group_size
        The units in a group.
    fraction
        The share failed at the life in question: 0.10 asks for B10.

    Returns
    -------
    widening
        0.25 means a quarter wider.

    Examples
    --------
    >>> print(f"{sudden_death_widening(4, 0.10):.0%}")
    23%
    """
    size = _checks.whole("group_size", group_size, 2)
    height = math.log(-math.log1p(-_checks.probability("fraction", fraction)))
    # The first failures are a complete Weibull sample, smaller by that size, whose line lies higher by ln size.
    variance = size * _variance_of_log_life(height + math.log(size))
    return math.sqrt(variance / _variance_of_log_life(height)) - 1


def _variance_of_log_life(height: float) -> float:
    """n·shape²·Var(ln life) at a height on Weibull paper, for a large complete sample of n."""
    return 1 + 6 / math.pi**2 * (height - 1 + np.euler_gamma) ** 2
