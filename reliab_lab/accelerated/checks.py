"""Likelihood-ratio tests of an accelerated fit: lack of fit of the life-stress relation, and a common shape."""

import math
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass

import numpy as np
from scipy import special

from reliab_lab._checks import Array
from reliab_lab.accelerated.model import StressModel
from reliab_lab.accelerated.stress import design_of
from reliab_lab.errors import FitError
from reliab_lab.fitting.estimate import fit
from reliab_lab.fitting.estimation.aft import fit_aft
from reliab_lab.fitting.result import Fit

DOUBTFUL = 0.05
REJECTED = 0.01
MOST_LEVELS = 40  # with failures, that are looked at one by one
_TELLING = 0.5  # failures expected at an empty level, from which its emptiness is evidence


@dataclass(frozen=True)
class Check:
    """A likelihood-ratio test. Its figures are NaN where it cannot be made, and ``note`` then says why."""

    statistic: float = math.nan
    degrees: float = math.nan
    p_value: float = math.nan
    note: str = ""


def _ratio_test(gain: float, degrees: int, note: str, inflation: float = 1.0) -> Check:
    statistic = max(2 * gain, 0.0)
    return Check(statistic, degrees, float(special.chdtrc(degrees, statistic / inflation)), note)


def _with_a_scale_each(model: StressModel, levels: Array) -> float:
    """The greatest ℓ of these levels under one shape."""
    rows = np.isin(model.level_of, levels)
    design = 1.0 * (model.level_of[rows, None] == levels)
    return fit_aft(model.data.arrays.select(rows), design, np.zeros(len(design)), model.name).log_likelihood


def relation_check(model: StressModel) -> Check:
    """Against a scale for each level; or against a bend, where the levels have too few failures for that."""
    failing = np.flatnonzero(model.failures)
    coefficients = model.regression.estimates.size - 1
    telling = np.count_nonzero((model.failures > 0) | (model.expected_failures >= _TELLING))
    if telling <= coefficients:
        return Check(note="It needs failures at one more level.")
    try:
        if failing.size > MOST_LEVELS or model.data.n_failures < 2 * failing.size:
            return _bend_check(model)
        gain = _with_a_scale_each(model, failing) - model.regression.log_likelihood  # an empty level adds 0 at best
    except FitError:
        return Check(note="The levels have too few failures.")
    return _ratio_test(gain, int(telling) - coefficients, "Against a separate scale at each level.")


def _bend_check(model: StressModel) -> Check:
    design, fixed = design_of(model.stresses, model.values)
    at_failing_level = model.failures[model.level_of] > 0
    wider = design
    for stress in model.stresses:
        term = stress.term(model.values[stress.name])
        trial = np.column_stack([wider, ((term - term.mean()) / (term.std() or 1.0)) ** 2])
        if np.linalg.matrix_rank(trial[at_failing_level]) == trial.shape[1]:
            wider = trial
    if wider is design or model.data.n_failures < 2 * wider.shape[1]:
        raise FitError("No bend can be estimated.")
    gain = fit_aft(model.data.arrays, wider, fixed, model.name).log_likelihood - model.regression.log_likelihood
    return _ratio_test(gain, wider.shape[1] - design.shape[1], "Against a relation that bends.")


def fits_by_level(model: StressModel) -> dict[int, Fit]:
    """The separate fit of each level that has two failures or more, and can be fitted. None if they are very many."""
    levels = np.flatnonzero(model.failures >= 2).tolist()
    fits = {}
    for level in levels if len(levels) <= MOST_LEVELS else []:
        with suppress(FitError):
            fits[level] = fit(model.part(model.level_of == level), model.name)
    return fits


def _mean_excess(failures: Array, scales: int) -> Array:
    """The mean of −n ln(estimated σ²/σ²) in a complete normal sample of n."""
    return failures * (np.log(failures / 2) - special.digamma((failures - scales) / 2))


def shape_check(model: StressModel) -> Check:
    """Small levels inflate the statistic. The p-value allows for that by Bartlett's correction."""
    if not model.regression.has_shape:
        return _constant_rate_check(model)
    fits = fits_by_level(model)
    if len(fits) < 2:
        return Check(note=f"It needs 2 to {MOST_LEVELS} levels that can each be fitted alone.")
    levels = np.array(list(fits))
    gain = sum(own.log_likelihood for own in fits.values()) - _with_a_scale_each(model, levels)
    failures = model.failures[levels]
    mean = _mean_excess(failures, 1).sum() - _mean_excess(failures.sum(), levels.size)
    degrees = levels.size - 1
    note = "Against a separate shape at each level, with Bartlett's correction."
    return _ratio_test(gain, degrees, note, inflation=float(mean) / degrees)


def _constant_rate_check(model: StressModel) -> Check:
    try:
        weibull = StressModel.fitted(model.data, model.stresses, "weibull")
    except FitError:
        return Check(note="The levels have too few failures.")
    gain = weibull.regression.log_likelihood - model.regression.log_likelihood
    return _ratio_test(gain, 1, "A shape of 1, against any other Weibull shape.")


CHECKS: dict[str, Callable[[StressModel], Check]] = {"relation": relation_check, "common_shape": shape_check}


def odd_level(model: StressModel, check: str) -> dict[str, float] | None:
    """The level without which the check passes, if one does. The harshest is preferred: new mechanisms start there."""
    if len(model.levels) > MOST_LEVELS or (check == "common_shape" and not model.regression.has_shape):
        return None
    passed = {}
    for level in range(len(model.levels)):
        with suppress(FitError):
            rest = StressModel.fitted(model.part(model.level_of != level), model.stresses, model.name)
            p_value = CHECKS[check](rest).p_value
            if p_value > DOUBTFUL:
                passed[level] = p_value
    if not passed:
        return None
    harshest = harshest_level(model)
    return model.levels[harshest if harshest in passed else max(passed, key=passed.__getitem__)]


def harshest_level(model: StressModel) -> int:
    return int(model.level_of[model.log_scale(model.values).argmin()])
