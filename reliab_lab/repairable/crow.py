"""Crow's exact bounds on a power-law NHPP (Crow-AMSAA). They hold where every machine was watched to one age.

With S the sum of ln(end / age) over the repairs, shape × S is a gamma variable. The present rate is bounded through
the product of S, the rate and the total running time.

Reference: MIL-HDBK-189.
"""

import numpy as np
from scipy import special

from reliab_lab._checks import Array
from reliab_lab._numerics.roots import rising_root
from reliab_lab.repairable.curves import POWER_LAW
from reliab_lab.repairable.likelihood import NhppLikelihood

_SCORES = np.linspace(-7, 7, 141)
_WEIGHTS = special.softmax(-(_SCORES**2) / 2)


def applies(likelihood: NhppLikelihood) -> bool:
    histories = likelihood.histories
    if likelihood.curve is not POWER_LAW:
        return False
    return histories.n_machines == 1 or (likelihood.ends.size == 1 and not histories.ends_at_failure.any())


def shape_limits(likelihood: NhppLikelihood, tails: Array) -> Array:
    """``tails`` holds, for each limit, the confidence that the truth lies below it."""
    return special.gammaincinv(likelihood.histories.free.sum(), tails) / -likelihood.features.sum()


def unbiased_shape(likelihood: NhppLikelihood) -> float:
    return float((likelihood.histories.free.sum() - 1) / -likelihood.features.sum())


def mtbf_limits(likelihood: NhppLikelihood, tails: Array) -> Array:
    n = likelihood.n
    at_failure = likelihood.histories.ends_at_failure.any()

    def excess(log_product: Array) -> Array:
        if at_failure:
            return _product_below(n, log_product) - (1 - tails)
        # The count is discrete, so the one seen is counted against each limit.
        return _count_above(np.where(tails < 0.5, n, n - 1), log_product) - (1 - tails)

    reach = np.full(tails.shape, 30 / np.sqrt(n))
    product = np.exp(rising_root(excess, 2 * np.log(n) - reach, 2 * np.log(n) + reach / 2, 1e-11))
    return -likelihood.features.sum() * likelihood.histories.end.sum() / product


def _product_below(n: int, log_product: Array) -> Array:
    """Stopped at the nth failure, the product is that of two gamma variables, of shapes n and n − 1."""
    first = special.gammaincinv(n, special.ndtr(_SCORES))
    return special.gammainc(n - 1, np.exp(log_product)[:, None] / first) @ _WEIGHTS


def _count_above(count: Array, log_product: Array) -> Array:
    """Stopped at a time, and given S, the chance of j repairs is proportional to product^j / (j! (j − 1)!)."""
    reach = 40 * np.sqrt(count.max()) + 40
    j = np.arange(max(1, int(count.min() - reach)), int(count.max() + reach))
    chances = special.softmax(j * log_product[:, None] - special.gammaln(j + 1) - special.gammaln(j), axis=1)
    return np.sum(chances, axis=1, where=j > count[:, None])
