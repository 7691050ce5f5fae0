"""Nonparametric estimates of F(t), which assume no distribution."""

import numpy as np
import pandas as pd
from scipy import special

from reliab_lab import _checks
from reliab_lab._checks import Array
from reliab_lab.data.life_arrays import FAILED, INTERVAL, SUSPENDED
from reliab_lab.data.life_data import LifeData, checked_data
from reliab_lab.errors import FitError


def weight_from(keys: Array, weights: Array, times: Array) -> Array:
    """The total weight of the keys at or after each time."""
    order = np.argsort(keys)
    return _sums_from(weights[order])[np.searchsorted(keys[order], times)]


def _sums_from(values: Array) -> Array:
    """The sum from each place to the end, and then the 0 that is left beyond it."""
    return np.append(np.cumsum(values[::-1])[::-1], 0)


def kaplan_meier(data: LifeData, level: float = 0.90) -> pd.DataFrame:
    """The Kaplan-Meier (product-limit) estimate of reliability: R(t) = Π (1 − failed/at_risk) over times up to t.

    Parameters
    ----------
    data
        Failures and suspensions (right-censored data). With late entry (left truncation), R is conditional on
        surviving to the earliest entry. For interval-censored data use ``turnbull``.
    level
        The confidence of the two-sided bounds, which use Greenwood's variance on the log-log scale.

    Returns
    -------
    DataFrame
        A row for each distinct failure ``time``: the units ``at_risk`` and ``failed``, the ``reliability``, and its
        bounds ``low`` and ``high``. These are NaN once the reliability is 0.

    References
    ----------
    Kaplan and Meier (1958), Nonparametric estimation from incomplete observations, Journal of the American
    Statistical Association 53.

    Examples
    --------
    >>> kaplan_meier(LifeData([30, 49, 82], [45, 100])).round(2)
       time  at_risk  failed  reliability   low  high
    0  30.0        5       1         0.80  0.31  0.96
    1  49.0        3       1         0.53  0.12  0.83
    2  82.0        2       1         0.27  0.02  0.63
    """
    arrays = checked_data(data).arrays
    if arrays.end is not None:
        raise FitError("Kaplan-Meier cannot use interval data. Use rl.fitting.turnbull(data).")
    spread = special.ndtri((1 + _checks.probability("level", level)) / 2)
    times, counts = arrays.of(FAILED)
    time, index = np.unique(times, return_inverse=True)
    failed = np.bincount(index, counts, time.size)
    at_risk = weight_from(arrays.time, arrays.count, time)
    if arrays.entry is not None:
        at_risk = at_risk - weight_from(arrays.entry, arrays.count, time)
    with np.errstate(all="ignore"):
        log_r = np.cumsum(np.log1p(-failed / at_risk))
        variance = np.cumsum(failed / (at_risk * (at_risk - failed)))
        factor = np.exp(spread * np.sqrt(variance) / -log_r)
        columns = {
            "time": time,
            "at_risk": at_risk.astype(np.int64),
            "failed": failed.astype(np.int64),
            "reliability": np.exp(log_r),
            "low": np.exp(log_r * factor),
            "high": np.exp(log_r / factor),
        }
    return pd.DataFrame(columns)


def turnbull(data: LifeData) -> pd.DataFrame:
    """Turnbull's estimate: the nonparametric maximum likelihood estimate (NPMLE) of the share failed by each time.

    Parameters
    ----------
    data
        Records of any kind: right-censored, left-censored, interval-censored or left-truncated. Without intervals the
        result is Kaplan and Meier's.

    Returns
    -------
    DataFrame
        A row for each step of F, which rises to ``probability`` somewhere between ``start`` and ``time``.

    References
    ----------
    Turnbull (1976), The empirical distribution function with arbitrarily grouped, censored and truncated data,
    Journal of the Royal Statistical Society B 38.

    Examples
    --------
    Of four units, one was found failed at the first check and two at the second:

    >>> turnbull(LifeData(suspensions=[200], intervals=[(0, 100), (100, 200), (100, 200)])).round(2)
       start   time  probability
    0    0.0  100.0         0.25
    1  100.0  200.0         0.75
    """
    if checked_data(data).arrays.end is None:
        steps = kaplan_meier(data)
        return pd.DataFrame({"start": steps["time"], "time": steps["time"], "probability": 1 - steps["reliability"]})
    records, count = _distinct_spans(data)
    left, right, entry = records.T
    # Mass can lie only between a left end and a right end with no other end between them.
    ends = np.unique(records)
    inner = np.isin(ends[:-1], left) & np.isin(ends[1:], np.append(right, entry))
    start = ends[:-1][inner]
    stop = ends[1:][inner]
    first = np.searchsorted(stop, left, "right")
    beyond = np.searchsorted(stop, right, "right")
    watched = np.searchsorted(stop, entry, "right")
    mass = _self_consistent(first, beyond, watched, count, stop.size)
    shown = (mass > 1e-4 / data.n) & np.isfinite(stop)
    return pd.DataFrame({"start": start[shown], "time": stop[shown], "probability": np.cumsum(mass)[shown].clip(0, 1)})


def _distinct_spans(data: LifeData) -> tuple[Array, Array]:
    """Rows of (left, right, entry), for lives that end after left and by right, and the units in each row."""
    arrays = data.arrays
    left = np.where(arrays.status == FAILED, np.nextafter(arrays.time, 0), arrays.time)
    right = np.where(arrays.status == SUSPENDED, np.inf, arrays.time)
    if arrays.end is not None:
        right = np.where(arrays.status == INTERVAL, arrays.end, right)
    entry = np.zeros(left.size) if arrays.entry is None else arrays.entry
    records, index = np.unique(np.column_stack([left, right, entry]), axis=0, return_inverse=True)
    return records, np.bincount(index.ravel(), arrays.count)


def _self_consistent(first: Array, beyond: Array, watched: Array, count: Array, cells: int) -> Array:
    """Turnbull's EM iteration, with a squared extrapolation (SQUAREM) whenever that raises the likelihood.

    A record's life ends in a cell from ``first`` up to ``beyond``, and it was observed from the cell ``watched``.
    """

    def update(mass: Array) -> tuple[Array, float]:
        """The next mass in each cell, and the log-likelihood of this one."""
        tail = _sums_from(mass)
        inside = np.maximum(tail[first] - tail[beyond], 1e-300)
        seen = np.maximum(tail[watched], 1e-300)
        weight = count / inside
        changes = np.bincount(first, weight, cells + 1) - np.bincount(beyond, weight, cells + 1)
        entering = np.bincount(watched, count / seen, cells + 1)
        unseen = np.cumsum(entering[::-1])[::-1][1:]  # failed before entry
        expected = mass * (np.maximum(np.cumsum(changes)[:-1], 0) + unseen)
        return expected / expected.sum(), float(count @ np.log(inside / seen))

    mass = np.full(cells, 1 / cells)
    before = -np.inf
    for _ in range(5000):
        once, value = update(mass)
        if value - before < 1e-13 * (1 + abs(value)):
            break
        before = value
        twice, reached = update(once)
        step = once - mass
        bend = twice - 2 * once + mass
        stride = float(np.linalg.norm(step)) / max(float(np.linalg.norm(bend)), 1e-300)
        stride = min(stride, 1e6)
        leap = np.maximum(mass + stride * (2 * step + stride * bend), twice / 100)
        landed, gained = update(leap / leap.sum())
        mass = landed if gained >= reached else twice
    return mass
