"""Model selection for a repair log: which NHPP curve, and from what age."""

from contextlib import suppress

import numpy as np
from scipy import special

from reliab_lab.errors import FitError
from reliab_lab.repairable.curves import LOG_LINEAR, POWER_LAW
from reliab_lab.repairable.histories import Histories
from reliab_lab.repairable.process import Process
from reliab_lab.repairable.trend import NOT_SHOWN, TrendTest, supported_test

CLEAR_MISFIT = 0.02  # the p-value at which a curve is given up
_DOUBTFUL_FIT = 0.10  # and the one below which it is not trusted alone
_CLEAR_GAIN = 2.0  # in log-likelihood
_AS_GOOD = 0.5  # a curve that is behind by less than this is a rival
_HARMLESS = 0.01  # a miss in the share of repairs, or in the log of the MTBF, which only a huge log can show
_EQUAL_WEIGHT = 0.5
_LESSER_WEIGHT = 0.2
_LEAST_TESTED = 8
_LEAST_TO_DISSENT = 15  # repairs; a curve through fewer says next to nothing about its end
_SHARES_DROPPED = (0.25, 0.5, 0.75, 0.9)


def fits(process: Process, significance: float = CLEAR_MISFIT) -> bool:
    return _follows_the_repairs(process, significance) and _dissenter(process, significance) is None


def _follows_the_repairs(process: Process, significance: float) -> bool:
    repairs = int(process.likelihood.histories.free.sum())
    if repairs < _LEAST_TESTED:
        return True
    try:
        test = process.goodness_of_fit(significance)
    except FitError:
        return True
    return not test.rejected or test.statistic / repairs < _HARMLESS**2


def _dissenter(process: Process, significance: float) -> Process | None:
    """A curve through the later repairs alone, if it gives another current MTBF (Hausman's test).

    A test of fit weighs all ages alike, and may pass a curve that is wrong just where the answer is read from it.
    """
    later = _later(process, _SHARES_DROPPED[1])
    if later is None:
        return None
    both = (process, later)
    own, other = (curve.estimate(curve.log_mtbf(None))[0] for curve in both)
    own_error, other_error = (curve.standard_error(curve.log_mtbf(None))[0] for curve in both)
    variance = max(other_error**2 - own_error**2, other_error**2 / 4) * process.trend_scatter
    allowed = special.ndtri(1 - significance / 2) * np.sqrt(variance)
    return later if abs(own - other) > max(allowed, _HARMLESS) else None


def whole_record(histories: Histories) -> list[Process]:
    """The curves through all ages, the preferred one first. That is the power law, unless it is clearly worse."""
    log_linear = Process(histories, LOG_LINEAR)
    try:
        power_law = Process(histories, POWER_LAW)
    except FitError:
        return [log_linear]
    gain = log_linear.peak.log_likelihood - power_law.peak.log_likelihood
    is_clear = gain > _CLEAR_GAIN and gain > _CLEAR_GAIN * log_linear.trend_scatter
    return [log_linear, power_law] if is_clear else [power_law, log_linear]


def supported(histories: Histories) -> Process:
    """If no curve follows the whole record, as in a bathtub, the current MTBF uses only the later ages."""
    candidates = whole_record(histories)
    process = next(filter(fits, candidates), None) or _late_enough(histories) or candidates[0]
    process.rival, process.rival_weight = _rival(process, candidates)
    return process


def _rival(process: Process, candidates: list[Process]) -> tuple[Process | None, float]:
    weight = _EQUAL_WEIGHT if process.since else _LESSER_WEIGHT  # such a rate has changed its course once already
    if dissenter := _dissenter(process, _DOUBTFUL_FIT):
        return dissenter, weight
    is_doubtful = process.since or not _follows_the_repairs(process, _DOUBTFUL_FIT)
    if is_doubtful and (later := _later(process, _SHARES_DROPPED[0])):
        return later, weight
    for other in [] if process.since else candidates:
        lead = (other.peak.log_likelihood - process.peak.log_likelihood) / process.trend_scatter
        if other is not process and lead > -_AS_GOOD:
            return other, _EQUAL_WEIGHT if lead > 0 else _LESSER_WEIGHT
    return None, 0.0


def _later(process: Process, share_dropped: float) -> Process | None:
    ages = process.histories.age[process.histories.age > process.since]
    if ages.size * (1 - share_dropped) < _LEAST_TO_DISSENT:
        return None
    return _beyond(process.histories, float(np.quantile(ages, share_dropped, method="inverted_cdf")))


def _beyond(histories: Histories, since: float) -> Process | None:
    if since > 0 and np.sum(histories.free & (histories.age > since)) >= _LEAST_TESTED:
        with suppress(FitError):
            return Process(histories, LOG_LINEAR, since)
    return None


def _late_enough(histories: Histories) -> Process | None:
    """The longest late part of the record that a curve follows, or else the shortest that was tried."""
    process = None
    for since in np.unique(np.quantile(histories.age, _SHARES_DROPPED, method="inverted_cdf")):
        process = _beyond(histories, float(since)) or process
        if process and fits(process, _DOUBTFUL_FIT):
            break
    return process


def overall_test(process: Process, significance: float) -> TrendTest:
    """Over the whole record, even if the curve starts later."""
    return supported_test(process.histories, process.curve, process.scatter, significance)


def verdict(process: Process, significance: float) -> TrendTest:
    """The trend over the whole record. Where that shows none, a fall and a rise may have cancelled."""
    overall = overall_test(process, significance)
    if process.since and overall.trend == NOT_SHOWN:
        return process.trend_test(significance)
    return overall
