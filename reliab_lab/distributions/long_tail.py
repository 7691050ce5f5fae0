"""The part of a moment that lies beyond the last quantile of a numerical integral.

It is nothing for most lives. Where R falls only as a power of t, it can be most of the moment, or infinite.
"""

import numpy as np

from reliab_lab._checks import Array

_FAR_HAZARDS = np.array([10, 20, 40, 100, 300.0])  # −ln R at a distribution's last landmarks
_SLACK = 1e-4  # a power this close to the order is taken to equal it


def area_beyond(end: Array, times: Array, log_sf: Array, order: int = 1) -> Array:
    """∫ order·t^(order − 1)·R dt from ``end`` on, along the power law through two points (the last axis) of ln R."""
    with np.errstate(all="ignore"):
        log_times = np.log(times)
        power = (log_sf[..., 0] - log_sf[..., 1]) / (log_times[..., 1] - log_times[..., 0])
        log_sf_at_end = log_sf[..., 1] - power * (np.log(end) - log_times[..., 1])
        area = order * np.exp(log_sf_at_end + order * np.log(end)) / (power - order)
    area = np.where(np.isfinite(power), area, 0.0)  # R has come to an end
    return np.where(power <= order * (1 + _SLACK), np.inf, area)


def beyond_landmarks(landmarks: Array, log_sf: Array, order: int) -> float:
    """What E[T^order] gains after the last of a distribution's landmarks, given ln R at each."""
    if log_sf[-1] > 1 - _FAR_HAZARDS[1]:  # the later quantiles are infinite
        return np.inf
    # A formula that takes R as 1 − F runs out of digits, and its later landmarks miss their mark.
    on_the_mark = np.isclose(-log_sf[:, None], _FAR_HAZARDS, rtol=1e-5, atol=0).any(axis=1)
    last_two = np.flatnonzero(on_the_mark)[-2:]
    if last_two.size < 2:
        return 0.0
    return float(area_beyond(landmarks[-1], landmarks[last_two], log_sf[last_two], order))
