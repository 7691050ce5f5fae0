"""A likelihood-ratio test of fit for interval-censored data, whose failures lie between inspections.

The statistic is 2(ℓ of a piecewise straight probability plot − ℓ of a straight one). It is χ², with a degree of freedom
for each bend.
"""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from reliab_lab import _checks
from reliab_lab._checks import Array
from reliab_lab._numerics import jets
from reliab_lab._numerics.jets import Value
from reliab_lab._numerics.newton import maximise
from reliab_lab.data.life_arrays import INTERVAL, SUSPENDED
from reliab_lab.data.life_data import LifeData, checked_data
from reliab_lab.distributions import Weibull
from reliab_lab.errors import FitError
from reliab_lab.fitting.checks.significance import HypothesisTest, by_chi_squared
from reliab_lab.fitting.estimate import likelihood_estimate
from reliab_lab.fitting.estimation.likelihood import Records, Terms, with_derivatives
from reliab_lab.fitting.models import MODELS
from reliab_lab.fitting.models.base import Problem
from reliab_lab.fitting.models.lines import Line, line_named
from reliab_lab.fitting.result import Fit

_LEAST_FAILURES = 10
_FAILURES_PER_BEND = 12
_MOST_BENDS = 6
_MANY_TIMES = 2000
_FINE_HEIGHT = 0.01  # ages closer than this on the paper may be merged
_LEAST_LOOKS = 3  # inside a mode: two fix its line, and only a third can bear it out


def inspection_test(data: LifeData, model: str = "weibull", significance: float = 0.10) -> HypothesisTest:
    """Tests a model on interval-censored data: the likelihood ratio of its line to one that may bend at inspections.

    With a few inspections common to all the units the line bends at each, and this is the test against the
    multinomial. Otherwise it bends at up to six, spread among the failures. It needs no inspection schedule, which
    the records of the failed units do not tell.

    Parameters
    ----------
    data
        Records of any kind, with 10 failures or more, found at 3 ages or more.
    model
        "weibull", "lognormal", "normal" or "loglogistic".
    significance
        How often data that truly follow the model may be rejected.

    Returns
    -------
    HypothesisTest
        ``statistic``, ``critical_value``, ``p_value``, ``rejected`` and ``method``.

    Examples
    --------
    >>> looks = [(0, 100), (100, 200), (200, 300)]
    >>> inspection_test(LifeData([], [300], looks, counts=[50, 20, 2, 28])).rejected
    True
    """
    line = line_named(model, MODELS, "The test of fit for inspected data", "Compare it with other models instead.")
    significance = _checks.probability("significance", significance)
    bends = _bends(checked_data(data))
    problem = Problem(data)
    offset, log_slope = likelihood_estimate(problem, model).theta
    records = _thinned(problem.records, line, np.exp(log_slope))
    knots = line.abscissa(bends / problem.unit)
    straight = _peak(line.terms, np.array([offset, log_slope]), records)
    start = np.append(offset + np.exp(log_slope) * knots[knots.size // 2], np.full(knots.size + 1, log_slope))
    statistic = max(0.0, 2 * (_peak(_bent(line, knots), start, records) - straight))
    return by_chi_squared("likelihood ratio against a bent line", statistic, knots.size, significance)


def _bends(data: LifeData) -> Array:
    """The ages at which the line may bend: some of those at which failures were found, but not the first or last."""
    arrays = data.arrays
    failed = arrays.status != SUSPENDED
    ends = arrays.time if arrays.end is None else np.fmax(arrays.time, arrays.end)
    ages, index = np.unique(ends[failed], return_inverse=True)
    if data.n_failures < _LEAST_FAILURES or ages.size < 3:
        raise FitError(f"The test of fit needs {_LEAST_FAILURES} failures or more, found at 3 different ages or more.")
    most = int(np.clip(data.n_failures // _FAILURES_PER_BEND, 1, _MOST_BENDS))
    inner = ages[1:-1]
    if inner.size <= most:
        return inner
    found_by = np.cumsum(np.bincount(index, arrays.count[failed]))[1:-1] / data.n_failures
    shares = np.arange(1, most + 1) / (most + 1)
    return np.unique(inner[np.abs(found_by - shares[:, None]).argmin(axis=1)])


def _bent(line: Line, knots: Array) -> Terms:
    """A line with its own slope between knots. θ is its height at the middle knot, and then ln of each slope."""
    edges = np.concatenate([[-np.inf], knots, [np.inf]])
    anchor = knots[knots.size // 2]

    def terms(theta: Sequence[Value], time: Array) -> tuple[Value, Value]:
        x = line.abscissa(time)
        height = theta[0]
        log_slope: Value = 0.0
        for own, low, high in zip(theta[1:], edges[:-1], edges[1:], strict=True):
            height = height + jets.exp(own) * (np.clip(x, low, high) - np.clip(anchor, low, high))
            log_slope = log_slope + own * ((x > low) & (x <= high)).astype(float)
        return line.terms([height - jets.exp(log_slope) * x, log_slope], time)

    return terms


def _peak(terms: Terms, start: Array, records: Records) -> float:
    peak = maximise(lambda theta, _: with_derivatives(terms, theta, records), start[None], 1e-4, max_steps=60)
    return float(peak.value[0])


def _thinned(records: Records, line: Line, slope: float) -> Records:
    """Very many ages, with close ones of a kind merged at their mean. A Gauss rule would not follow the bends."""
    if records.time.size <= _MANY_TIMES:
        return records
    time = records.time[0]
    survived = records.survived[0]
    kinds = np.where(records.failed[0] > 0, 2, survived > 0)
    _, cell = np.unique(3 * np.round(slope * line.abscissa(time) / _FINE_HEIGHT) + kinds, return_inverse=True)
    units = np.bincount(cell, survived)
    ages = np.bincount(cell, survived * time) / units
    return replace(records, time=ages[None], survived=units[None], failed=np.bincount(cell, records.failed[0])[None])


def resolved(fit: Fit) -> bool:
    """Whether the records are fine enough to show each mode of a model that has several, or that only some units have.

    A mode that comes and goes within an inspection or two fits one that was more thorough than the rest just as well.
    """
    arrays = fit.data.arrays
    params = fit.params
    if arrays.end is None or not ("fraction" in params or "shape_1" in params):
        return True
    inspected = arrays.status == INTERVAL
    looks = np.unique(np.append(arrays.time[arrays.status != SUSPENDED], arrays.end[inspected]))
    for suffix in ("", "_1", "_2"):
        if f"shape{suffix}" in params:
            mode = Weibull(params[f"shape{suffix}"], params[f"scale{suffix}"])
            reached = mode.cdf(looks)
            under_way = (reached > 0.02 * reached[-1]) & (reached < 0.98)
            if under_way.sum() < _LEAST_LOOKS:
                return False
    return True
