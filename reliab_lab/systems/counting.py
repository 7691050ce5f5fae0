"""k-out-of-n reliability for unlike independent units: the tail of a Poisson-binomial count, by recursion."""

from collections.abc import Sequence

import numpy as np

from reliab_lab._checks import Array
from reliab_lab._numerics.jets import log1mexp

Terms = tuple[Array, Array, Array | None]  # ln F, ln R, and ln f if the system's is wanted


def vote(k: int, units: Sequence[Terms], shape: tuple[int, ...]) -> tuple[Array, Array, Array]:
    """ln F, ln R and ln f, from sums of positive terms only, so that neither tail loses digits."""
    fatal_failures = len(units) - k + 1
    count_failures = fatal_failures <= k  # count whichever reaches its limit sooner
    # exactly[j]: j units are counted so far. pivotal[j]: so are j, and one more is failing right now.
    exactly = np.full((min(fatal_failures, k), *shape), -np.inf)
    pivotal = exactly.copy()
    reached = np.full(shape, -np.inf)
    exactly[0] = 0.0
    for failed, alive, density in units:
        hit, miss = (failed, alive) if count_failures else (alive, failed)
        if density is not None:
            pivotal = np.logaddexp(_count_one_more(pivotal, hit, miss), exactly + density)
        reached = np.logaddexp(reached, exactly[-1] + hit)
        exactly = _count_one_more(exactly, hit, miss)
    short = np.logaddexp.reduce(exactly, axis=0)
    failed, alive = (reached, short) if count_failures else (short, reached)
    early = failed < alive
    log_cdf = np.where(early, failed, log1mexp(alive))
    log_sf = np.where(early, log1mexp(failed), alive)
    return log_cdf, log_sf, pivotal[-1]


def _count_one_more(table: Array, hit: Array, miss: Array) -> Array:
    updated = table + miss
    updated[1:] = np.logaddexp(updated[1:], table[:-1] + hit)
    return updated
