"""The curve that a log supports."""

from contextlib import suppress

import numpy as np

from reliab_lab.errors import FitError
from reliab_lab.repairable.curves import LOG_LINEAR, POWER_LAW
from reliab_lab.repairable.histories import Histories
from reliab_lab.repairable.process import Process
from reliab_lab.repairable.trend import NOT_SHOWN, TrendTest, supported_test

CLEAR_MISFIT = 0.02  # the p-value at which a curve is given up
_DOUBTFUL_FIT = 0.10  # once the whole record has failed, a part of it must do better than this
_CLEAR_GAIN = 2.0  # in log-likelihood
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
    for process in candidates:
        if fits(process):
            return process
    process = candidates[0]
    for since in np.unique(np.quantile(histories.age, _SHARES_DROPPED, method="inverted_cdf")):
        if np.sum(histories.free & (histories.age > since)) < _LEAST_TESTED:
            break
        with suppress(FitError):
            process = Process(histories, LOG_LINEAR, float(since))
            if fits(process, _DOUBTFUL_FIT):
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
