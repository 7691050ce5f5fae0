"""The schemes again, for every draw of their parts at once."""

from collections.abc import Sequence

import numpy as np
from scipy import special

from reliab_lab._checks import Array
from reliab_lab.distributions.ensemble import TABLE_LOG_ODDS, Ensemble, Table
from reliab_lab.systems.counting import vote

# A tanh-sinh rule on (0, 1). It crowds both ends, where one unit's tail meets the other's middle.
_STEPS = np.linspace(-2.4, 2.4, 17)
_NODES = special.expit(np.pi * np.sinh(_STEPS))
_WEIGHTS = np.cosh(_STEPS) * _NODES * (1 - _NODES)
_WEIGHTS /= _WEIGHTS.sum()


class Voting(Ensemble):
    def __init__(self, k: int, units: Sequence[Ensemble]) -> None:
        self.k = k
        self.units = units
        self.start = np.sort(np.broadcast_arrays(*(unit.start for unit in units)), axis=0)[-k]

    def logs(self, t: Array) -> tuple[Array, Array]:
        terms = {unit: (*unit.logs(t), None) for unit in set(self.units)}
        log_cdf, log_sf, _ = vote(self.k, [terms[unit] for unit in self.units], (len(self.start), t.shape[1]))
        return log_cdf, log_sf


def summed(first: Ensemble, second: Ensemble) -> Table:
    """The sum of two lives, tabulated at the sums of their like quantiles.

    At such a time t = a + b, with F₁(a) = F₂(b) = p, the pair can fail only if the first fails before a or the second
    before b. Each case is an integral over that unit's share p, and p² is counted in both.
    """
    alike = first is second
    first, second = first.quick, second.quick
    share = special.expit(TABLE_LOG_ODDS)
    times = first.quantile(TABLE_LOG_ODDS) + second.quantile(TABLE_LOG_ODDS)
    one = _given_early(first, second, times)
    failed, alive = share * (one + (one if alike else _given_early(second, first, times)))
    failed -= share**2
    alive += (1 - share) ** 2
    hazard = np.where(failed < 0.5, -np.log1p(-np.maximum(failed, share**2)), -np.log(alive))
    return Table(first.start + second.start, times, np.log(hazard))


def _given_early(early: Ensemble, late: Ensemble, times: Array) -> Array:
    """F and R of the pair, given that ``early`` fails before its own quantile."""
    total = np.zeros((2, *times.shape))
    for node, weight in zip(_NODES, _WEIGHTS, strict=True):
        used = early.quantile(special.logit(node * special.expit(TABLE_LOG_ODDS)))
        left = np.nan_to_num(times - used, nan=1e300)  # ∞ − ∞, for a draw too flat for a float
        total += weight * np.exp(late.logs(left))
    return total
