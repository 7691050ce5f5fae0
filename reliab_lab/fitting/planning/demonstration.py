"""Reliability demonstration: binomial bounds that need no model, and data as further testing would leave them."""

from collections.abc import Callable, Sequence

import numpy as np
from scipy import special

from reliab_lab._checks import Array
from reliab_lab.data.life_arrays import SUSPENDED
from reliab_lab.data.life_data import LifeData, from_arrays, pooled_data
from reliab_lab.fitting.estimate import fit
from reliab_lab.fitting.result import Fit
from reliab_lab.fitting.weibayes import Weibayes, weibayes


def counted_bounds(data: LifeData, age: float, level: float) -> tuple[float, float]:
    """One-sided Clopper-Pearson bounds on R(age). A unit whose fate at that age is unknown never helps a bound."""
    arrays = data.arrays
    failed = arrays.status != SUSPENDED
    ends = arrays.time if arrays.end is None else np.fmax(arrays.time, arrays.end)
    surely_failed = failed & (ends <= age)
    reached = (arrays.time >= age) & ~surely_failed
    # A unit that entered late is in the data only because it had survived.
    from_new = True if arrays.entry is None else arrays.entry == 0
    survivors = arrays.count[reached & from_new].sum()
    doubtful = arrays.count[failed & ~reached].sum()
    failures = arrays.count[surely_failed].sum()
    low = special.betaincinv(survivors, doubtful + 1, 1 - level) if survivors else 0.0
    high = special.betaincinv(data.n - failures + 1, failures, level) if failures else 1.0
    return float(low), float(high)


def with_new_survivors(data: LifeData, units: int, age: float) -> LifeData:
    return pooled_data([data, LifeData(suspensions=[age], counts=[units])])


def with_rows_run_on(data: LifeData, rows: Array, age: float) -> LifeData:
    """The data once the suspended units that ``rows`` marks have reached ``age``."""
    return from_arrays(data.arrays.changed(time=np.where(rows, np.maximum(data.arrays.time, age), data.arrays.time)))


def refitted(result: Fit | Weibayes, data: LifeData) -> Fit | Weibayes:
    """The same model by the same method, on other data."""
    if isinstance(result, Weibayes):
        return weibayes(data, result.params["shape"])
    positions = result.positions if result.method == "rank_regression" else None
    return fit(data, result.model, result.method, direction=result.direction, positions=positions)


def first_enough(amounts: Sequence[float], enough: Callable[[float], bool]) -> float | None:
    """The least of the rising ``amounts`` that is enough, in few trials. The one returned was itself tried.

    It strides up from the least, since far more testing can change the fitted shape and so fail where less succeeds.
    """
    too_little = -1
    stride = max(1, len(amounts) // 5)
    while True:
        if too_little == len(amounts) - 1:
            return None
        ample = min(too_little + stride, len(amounts) - 1)
        if enough(amounts[ample]):
            break
        too_little = ample
    while ample - too_little > 1:
        middle = (ample + too_little) // 2
        if enough(amounts[middle]):
            ample = middle
        else:
            too_little = middle
    return amounts[ample]
