"""Estimates of F(t) that assume no distribution."""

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
    return np.append(np.cumsum(weights[order][::-1])[::-1], 0)[np.searchsorted(keys[order], times)]


def kaplan_meier(data: LifeData, level: float = 0.90) -> pd.DataFrame:
    """R just after each failure time, with two-sided bounds (Greenwood's variance on the log-log scale).

    With late entry it is conditional on surviving to the earliest entry.
    """
    if checked_data(data).arrays.end is not None:
        raise FitError("Kaplan-Meier cannot use interval data. Use rl.fitting.turnbull(data).")
    spread = special.ndtri((1 + _checks.probability("level", level)) / 2)
    times, counts = data.arrays.of(FAILED)
    time, index = np.unique(times, return_inverse=True)
    failed, at_risk = np.bincount(index, counts, time.size), weight_from(data.arrays.time, data.arrays.count, time)
    if data.arrays.entry is not None:
        at_risk = at_risk - weight_from(data.arrays.entry, data.arrays.count, time)
    with np.errstate(all="ignore"):
        log_r = np.cumsum(np.log1p(-failed / at_risk))
        factor = np.exp(spread * np.sqrt(np.cumsum(failed / (at_risk * (at_risk - failed)))) / -log_r)
        curves = {"reliability": np.exp(log_r), "low": np.exp(log_r * factor), "high": np.exp(log_r / factor)}
    return pd.DataFrame({"time": time, "at_risk": at_risk.astype(np.int64), "failed": failed.astype(np.int64)} | curves)


def turnbull(data: LifeData) -> pd.DataFrame:
    """The most likely F for any records. It rises to ``probability`` somewhere between ``start`` and ``time``."""
    checked_data(data)
    if data.arrays.end is None:
        steps = kaplan_meier(data)
        return pd.DataFrame({"start": steps["time"], "time": steps["time"], "probability": 1 - steps["reliability"]})
    left = np.where(data.arrays.status == FAILED, np.nextafter(data.arrays.time, 0), data.arrays.time)
    right = np.select(
        [data.arrays.status == INTERVAL, data.arrays.status == SUSPENDED], [data.arrays.end, np.inf], data.arrays.time
    )
    entry = np.zeros(left.size) if data.arrays.entry is None else data.arrays.entry
    records, index = np.unique(np.column_stack([left, right, entry]), axis=0, return_inverse=True)
    (left, right, entry), count = records.T, np.bincount(index.ravel(), data.arrays.count)
    # Mass can lie only between a left end and a right end with no other end between them.
    ends = np.unique(np.concatenate([left, right, entry]))
    inner = np.isin(ends[:-1], left) & np.isin(ends[1:], np.append(right, entry))
    start, stop = ends[:-1][inner], ends[1:][inner]
    first, beyond, watched = (np.searchsorted(stop, edge, "right") for edge in (left, right, entry))
    mass = _self_consistent(first, beyond, watched, count, stop.size)
    shown = (mass > 1e-4 / data.n) & np.isfinite(stop)
    return pd.DataFrame({"start": start[shown], "time": stop[shown], "probability": np.cumsum(mass)[shown].clip(0, 1)})


def _self_consistent(first: Array, beyond: Array, watched: Array, count: Array, cells: int) -> Array:
    """Turnbull's EM iteration, with a squared extrapolation whenever that raises the likelihood."""

    def update(mass: Array) -> tuple[Array, float]:
        tail = np.append(np.cumsum(mass[::-1])[::-1], 0)
        inside, seen = np.maximum(tail[first] - tail[beyond], 1e-300), np.maximum(tail[watched], 1e-300)
        changes = np.bincount(first, count / inside, cells + 1) - np.bincount(beyond, count / inside, cells + 1)
        unseen = np.cumsum(np.bincount(watched, count / seen, cells + 1)[::-1])[::-1][1:]  # failed before entry
        expected = mass * (np.maximum(np.cumsum(changes)[:-1], 0) + unseen)
        return expected / expected.sum(), float(count @ np.log(inside / seen))

    mass, before = np.full(cells, 1 / cells), -np.inf
    for _ in range(5000):
        once, value = update(mass)
        if value - before < 1e-13 * (1 + abs(value)):
            break
        twice, reached = update(once)
        step, bend = once - mass, twice - 2 * once + mass
        stride = np.linalg.norm(step) / max(float(np.linalg.norm(bend)), 1e-300)
        leap = np.maximum(mass + min(stride, 1e6) * (2 * step + min(stride, 1e6) * bend), twice / 100)
        landed, gained = update(leap / leap.sum())
        mass, before = landed if gained >= reached else twice, value
    return mass
