"""Test plans: the zero-failure (success-run) demonstration test, and the sudden-death test.

Reference: IEC 61649:2008 (GOST R 50779.27-2017), clauses 12 and 13.
"""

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
    """A zero-failure demonstration test: it shows R(life) ≥ reliability, if no unit fails in it.

    It needs units·(duration/life)^shape ≥ ln(1 − confidence)/ln(reliability).

    Parameters
    ----------
    shape
        The Weibull shape, assumed from experience.
    life, reliability
        The requirement: at least this share of the units lasts this long.
    confidence
        With which the test is to show it, between 0 and 1.
    units, duration
        How many units are tested, or how long each runs. Give one, and the plan works out the other.

    Returns
    -------
    ZeroFailurePlan
        ``units``, ``duration`` and ``confidence``. Where the units were rounded up, that exceeds the one asked for.

    Examples
    --------
    >>> zero_failure_plan(shape=2, life=1000, duration=1000).units
    22
    >>> round(zero_failure_plan(shape=2, life=1000, units=5).duration)
    2091
    """
    shape = _checks.positive("shape", shape)
    life = _checks.positive("life", life)
    # The cumulative hazard allowed at that life, and the units needed if each ran for just that life.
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
    """The life data of a sudden-death test, whose groups each ran until their first failure.

    Parameters
    ----------
    first_failures
        The time of the first failure in each group.
    group_size
        The units in a group, 2 or more.

    Returns
    -------
    LifeData
        Each failure, with the rest of its group suspended at the same time. Fit them like any other data.

    Examples
    --------
    >>> data = sudden_death([3698, 4650, 2398, 2945], group_size=3)
    >>> data.n_failures, data.n_suspensions
    (4, 8)
    """
    times = np.atleast_1d(_checks.floats("first_failures", first_failures))
    size = _checks.whole("group_size", group_size, 2)
    return LifeData(times, times, counts=np.repeat([1, size - 1], times.size))


@dataclass(frozen=True)
class SuddenDeathPlan:
    """``fraction`` has failed at a group's median time. ``time_ratio`` is the rig time, against one unit at a time."""

    fraction: float
    time_ratio: float


def sudden_death_plan(group_size: int, shape: float) -> SuddenDeathPlan:
    """What a sudden-death test measures, and how much time it saves.

    Parameters
    ----------
    group_size
        The units in a group, 2 or more.
    shape
        The Weibull shape, assumed from experience.

    Returns
    -------
    SuddenDeathPlan
        ``fraction`` is the share of single units that has failed at a group's median time. ``time_ratio`` is the time
        that the groups take in turn, as a share of running the same units to failure one at a time.

    Examples
    --------
    >>> plan = sudden_death_plan(group_size=3, shape=2.13)
    >>> print(f"It measures B{100 * plan.fraction:.0f}, in {plan.time_ratio:.0%} of the time.")
    It measures B21, in 20% of the time.
    """
    size = _checks.whole("group_size", group_size, 2)
    shape = _checks.positive("shape", shape)
    return SuddenDeathPlan(fraction=1 - 0.5 ** (1 / size), time_ratio=size ** (-1 - 1 / shape))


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
