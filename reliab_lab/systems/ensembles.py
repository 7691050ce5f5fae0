"""The schemes again, for every draw of their parts at once."""

from collections.abc import Sequence

import numpy as np
from scipy import special

from reliab_lab._checks import Array
from reliab_lab.distributions.ensemble import TABLE_LOG_ODDS, Ensemble, Table
from reliab_lab.systems.counting import Terms, vote

# A tanh-sinh rule on (0, 1). It crowds both ends, where one unit's tail meets the other's middle.
_STEPS = np.linspace(-2.4, 2.4, 17)
_NODES = special.expit(np.pi * np.sinh(_STEPS))
_WEIGHTS = np.cosh(_STEPS) * _NODES * (1 - _NODES)
_WEIGHTS /= _WEIGHTS.sum()


class Voting(Ensemble):
    """Works while at least ``k`` of the ``units`` do."""

    def __init__(self, k: int, units: Sequence[Ensemble]) -> None:
        self.k = k
        self.units = units
        self.start = np.sort(np.broadcast_arrays(*(unit.start for unit in units)), axis=0)[-k]

    def logs(self, t: Array) -> tuple[Array, Array]:
        log_cdf, log_sf, _ = _terms(self, t, {})
        return log_cdf, log_sf


def _terms(unit: Ensemble, t: Array, known: dict[Ensemble, Terms]) -> Terms:
    """``known`` keeps the terms at these times, so that a unit which stands twice is worked out once."""
    if unit not in known:
        if isinstance(unit, Voting):
            members = [_terms(member, t, known) for member in unit.units]
            log_cdf, log_sf, _ = vote(unit.k, members, (len(unit.start), t.shape[1]))
        else:
            log_cdf, log_sf = unit.logs(t)
        known[unit] = log_cdf, log_sf, None
    return known[unit]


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
    other = one if alike else _given_early(second, first, times)
    failed, alive = share * (one + other)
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
