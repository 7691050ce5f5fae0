"""The curve that a log supports."""

from contextlib import suppress

import numpy as np

from reliab_lab.errors import FitError
from reliab_lab.repairable.curves import LOG_LINEAR, POWER_LAW
from reliab_lab.repairable.histories import Histories
from reliab_lab.repairable.process import Process
from reliab_lab.repairable.trend import NOT_SHOWN, TrendTest, supported_test

CLEAR_MISFIT = 0.02  # the p-value at which a curve is given up
_DOUBTFUL_FIT = 0.10  # and the one below which it is not trusted alone
_CLEAR_GAIN = 2.0  # in log-likelihood
_AS_GOOD = 0.5  # a curve that is behind by less than this is a rival
_HARMLESS = 0.01  # a root-mean-square miss in the share of repairs, which only a huge log can show
_LEAST_TESTED = 8
_SHARES_DROPPED = (0.25, 0.5, 0.75)


def fits(process: Process, significance: float = CLEAR_MISFIT) -> bool:
    repairs = int(process.likelihood.histories.free.sum())
    if repairs < _LEAST_TESTED:
        return True
    try:
        test = process.goodness_of_fit(significance)
    except FitError:
        return True
    return not test.rejected or test.statistic / repairs < _HARMLESS**2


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
    """If no curve follows the whole record, as in a bathtub, the present is best told by its later part."""
    candidates = whole_record(histories)
    process = next(filter(fits, candidates), None) or _late_enough(histories) or candidates[0]
    if process.since or not fits(process, _DOUBTFUL_FIT):
        later = histories.age[histories.age > process.since]
        process.rival = _beyond(histories, float(np.quantile(later, _SHARES_DROPPED[0], method="inverted_cdf")))
    if process.rival is None and not process.since:
        least = process.peak.log_likelihood - _AS_GOOD * process.trend_scatter
        others = [other for other in candidates if other is not process and other.peak.log_likelihood > least]
        process.rival = next(iter(others), None)
    return process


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
