"""Samples of system lives whose mean and standard deviation match the exact ones, as the thesis requires."""

from typing import NamedTuple

import numpy as np

from reliab_lab._checks import Array
from reliab_lab.distributions import Distribution
from reliab_lab.errors import InputError

_FIRST_POOL = 64
_MOST_LIVES_HELD = 20_000_000
_MOST_HALVES = 20_000


class Moments(NamedTuple):
    mean: float
    sd: float


def moment_error(total: Array, squares: Array, size: int, moments: Moments) -> Array:
    """|relative error of the mean| + |relative error of the standard deviation|, from running sums."""
    deviation = np.sqrt(np.maximum(squares - total**2 / size, 0) / (size - 1))
    return np.abs(total / (size * moments.mean) - 1) + np.abs(deviation / moments.sd - 1)


def accepted_samples(
    system: Distribution,
    size: int,
    count: int,
    tolerance: float,
    rng: np.random.Generator,
    moments: Moments | None = None,
) -> Array:
    """``count`` samples with a moment error within ``tolerance``, distributed as if redrawn until they passed.

    Two pools of half-samples offer as many candidates as the product of their sizes. Passing pairs are taken in random
    order, no half is used twice, and no value is ever adjusted. Give the system's ``moments`` if they are at hand.
    """
    moments = moments or Moments(system.mean(), system.std())
    pools: list[list[Array]] = [[], []]
    sums = [np.empty((2, 0)), np.empty((2, 0))]
    held = 0
    more = max(_FIRST_POOL, 4 * count)
    while held < _MOST_HALVES and held * size < _MOST_LIVES_HELD:
        for side, width in enumerate((size // 2, size - size // 2)):
            halves = system.rvs((more, width), rng)
            pools[side].extend(halves)
            sums[side] = np.hstack([sums[side], [halves.sum(axis=1), np.vecdot(halves, halves)]])
        held += more
        more = held // 4
        chosen: dict[int, int] = {}
        for first, second in rng.permutation(_passing_pairs(sums[0], sums[1], size, moments, tolerance)):
            if first not in chosen and second not in chosen.values():
                chosen[first] = second
                if len(chosen) == count:
                    return np.array([np.append(pools[0][i], pools[1][j]) for i, j in chosen.items()])
    raise InputError(
        f"Too few of {held**2:,} candidate samples of {size} met the tolerance {tolerance:g} on their moments. "
        "Raise the tolerance, or ask for fewer samples."
    )


def _passing_pairs(first: Array, second: Array, size: int, moments: Moments, tolerance: float) -> Array:
    """Only pairs whose mean is close enough are looked at, and sorting finds those."""
    order = np.argsort(second[0])
    totals = second[0, order]
    target = size * moments.mean
    low = np.searchsorted(totals, target * (1 - tolerance) - first[0])
    high = np.searchsorted(totals, target * (1 + tolerance) - first[0])
    partners = high - low
    # Each first half i is paired with the second halves order[low[i] : high[i]].
    i = np.repeat(np.arange(low.size), partners)
    j = order[np.arange(i.size) - np.repeat(np.cumsum(partners) - high, partners)]
    passes = moment_error(first[0, i] + second[0, j], first[1, i] + second[1, j], size, moments) <= tolerance
    return np.column_stack([i[passes], j[passes]])
