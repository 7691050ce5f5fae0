"""The step to which failure times were recorded, judged from the times alone."""

import numpy as np

from reliab_lab._checks import Array
from reliab_lab.data.life_arrays import FAILED
from reliab_lab.data.life_data import LifeData

_MOST_PARTS = 50  # a step finer than this part of the closest gap is too fine to matter
_MOST_TIMES = 100  # searches look at no more distinct times than this
_MOST_STEPS = 150  # nor at a loose grid with more steps than this
_HEAVY_TIES = 0.25  # the share of failures that repeat the time of another
_ON_GRID = 0.7  # the mean cosine of the times' phases: 1 on a perfect grid, about 0 without one


def failure_times(data: LifeData) -> tuple[Array, Array]:
    """The distinct exact failure times in order, and the failures at each. Times that differ by float dust are one."""
    times, counts = data.arrays.of(FAILED)
    order = np.argsort(times)
    times = times[order]
    first = np.flatnonzero(np.diff(times, prepend=0) > 1e-12 * times)
    return times[first], np.add.reduceat(counts[order], first)


def time_step(data: LifeData) -> float | None:
    """The step, or None if the times show none. It takes three failures, at two times or more.

    >>> time_step(LifeData([1460, 3650, 5840]))
    730.0
    """
    times, counts = failure_times(data)
    if times.size < 2 or counts.sum() < 3:
        return None
    divisor = _common_divisor(times)
    few_ties = times.size > (1 - _HEAVY_TIES) * counts.sum()
    if few_ties:
        return divisor
    if divisor and times.size > 3 and np.all(np.round(times / divisor) % 2 == 1):
        return 2 * divisor  # the middles of classes: 50, 150, 250
    return _loose_step(times, counts, above=1.5 * (divisor or 0)) or divisor


def _common_divisor(times: Array) -> float | None:
    """The largest step of which every time is a multiple. It must divide the closest gap."""
    steps = np.diff(times, prepend=0).min() / np.arange(1, _MOST_PARTS + 1)
    steps = steps[steps > 1e-7 * times[-1]]
    for step in steps[_divides(steps[:, None], times[:_MOST_TIMES])]:
        if _divides(step, times):
            return float(f"{times[-1] / np.round(times[-1] / step):.12g}")
    return None


def _divides(step: Array, times: Array) -> Array:
    multiples = times / step
    return np.all(np.abs(multiples - np.round(multiples)) < 1e-4, axis=-1)


def _loose_step(times: Array, counts: Array, above: float) -> float | None:
    """The largest step that most failures lie close to: calendar months in days, or round times among exact ones."""
    commonest = np.argsort(-counts, kind="stable")[:_MOST_TIMES]
    times = times[commonest]
    counts = counts[commonest]
    steps = times.max() / np.arange(2.5, _MOST_STEPS, 0.04)
    steps = steps[steps > above]
    closeness = np.cos(2 * np.pi * times / steps[:, None]) @ counts / counts.sum()
    inner = closeness[1:-1]
    peaks = (inner > _ON_GRID) & (inner >= closeness[:-2]) & (inner >= closeness[2:])
    for step in steps[1:-1][peaks]:
        multiples = np.round(times / step)
        close = (np.abs(times / step - multiples) < 0.1) & (multiples > 0)
        used = np.unique(multiples[close])
        most_are_close = counts[close].sum() >= _ON_GRID * counts.sum()
        # Rounding that is coarse enough to tie times also fills neighbouring cells. A chance pattern does not.
        if most_are_close and used.size >= 3 and np.median(np.diff(used)) == 1:
            return _refined(times[close], counts[close], multiples[close])
    return None


def _refined(times: Array, counts: Array, multiples: Array) -> float:
    """The median of the steps that the times imply, which a stray time cannot move."""
    step = np.quantile(times / multiples, 0.5, weights=counts * multiples, method="inverted_cdf")
    return float(f"{step:.4g}")
