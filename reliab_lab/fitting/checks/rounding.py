"""Whether rounded failure times should be treated as interval-censored, and the warning if they should."""

from dataclasses import dataclass

import numpy as np

from reliab_lab.data.life_arrays import SUSPENDED
from reliab_lab.data.life_data import ROUNDINGS, LifeData
from reliab_lab.errors import FitError
from reliab_lab.fitting.checks.time_step import failure_times, time_step
from reliab_lab.fitting.estimation.likelihood import log_likelihood
from reliab_lab.fitting.models.base import Problem
from reliab_lab.fitting.models.lines import WEIBULL
from reliab_lab.text.message import Message, doubt, note
from reliab_lab.text.numbers import amount, number

_MATTERS = 1 / 3  # standard errors; such a bias takes a one-sided 90% bound down to 83%
_DISTORTS = 1 / 4  # tests of fit feel rounding a little sooner than estimates do
# A step under this share of the mean failure time, such as whole hours among hundreds, is everyday precision. It is
# worth a warning only if it moves the fit by a whole standard error, and the shape by more than a slight share.
_FINE_STEP = 0.015
_SLIGHT_CHANGE = 0.05


@dataclass(frozen=True)
class Effect:
    """What reading the failure times as intervals of ``step`` does to the Weibull fit.

    ``shift`` is the furthest that any direction of rounding moves it, in standard errors. ``exact`` holds the
    parameters for the times as they stand, and ``rounded`` those for each direction that leaves an estimate.
    """

    step: float
    shift: float
    exact: dict[str, float]
    rounded: dict[str, dict[str, float]]


def effect(data: LifeData) -> Effect | None:
    """None if the times show no step, or have no Weibull fit to be moved."""
    step = time_step(data)
    if step is None:
        return None
    problem = Problem(_merged(data))
    try:
        exact = problem.optimum(WEIBULL).theta[0]
    except FitError:
        return None
    shifts = []
    rounded = {}
    for direction in ROUNDINGS:
        cells = Problem(problem.data.as_intervals(step, direction))
        try:
            peak = cells.optimum(WEIBULL)
        except FitError:
            shifts.append(np.inf)
            continue
        rounded[direction] = WEIBULL.params(peak.theta[0], cells.unit)
        offset = exact[0] + np.exp(exact[1]) * np.log(cells.unit / problem.unit)
        at_exact = log_likelihood(WEIBULL.terms, np.array([[offset, exact[1]]]), cells.records)
        # The root of the likelihood ratio is the largest shift of any figure read from the fit, in standard errors.
        shifts.append(np.sqrt(2 * max(peak.value[0] - at_exact[0], 0.0)))
    return Effect(step, float(max(shifts)), WEIBULL.params(exact, problem.unit), rounded)


def distorting_step(data: LifeData) -> float | None:
    """The step, if it is coarse enough to mislead a test or a choice of model."""
    found = effect(data)
    return found.step if found and found.shift > _DISTORTS else None


def warnings(data: LifeData, *, shape: float | None = None) -> list[Message]:
    """A doubt with the code "rounded", or none. Give ``shape`` if it is assumed, as in Weibayes."""
    change = _change_of_fit(data) if shape is None else _change_of_scale(data, shape)
    step = time_step(data) if change else None
    if step is None:
        return []
    warning = doubt(
        "rounded",
        "The failure times look rounded to steps of {size}. {change} If they are rounded, give each failure as an "
        "interval. In a file, put its start in the time column, its end in a column time_end, and I as its status.",
        python='In Python, use data.as_intervals({step:g}, rounding="up"), or "nearest" or "down".',
        step=step,
        size=amount(step, data.time_unit, 6),
        change=change,
    )
    return [warning]


def _change_of_fit(data: LifeData) -> Message | None:
    """What reading the times as intervals would do, or None if it would not matter."""
    found = effect(data)
    if found is None or found.shift <= _MATTERS:
        return None
    if len(found.rounded) < len(ROUNDINGS):
        return note("too_coarse", "Read as intervals, they may be too coarse to give a Weibull shape at all.")
    changes = [abs(params["shape"] / found.exact["shape"] - 1) for params in found.rounded.values()]
    if _is_fine(data, found.step) and (found.shift < 1 or max(changes) < _SLIGHT_CHANGE):
        return None
    return note(
        "fit_moves",
        "Taken as exact, they give a Weibull shape of {shape} and a scale of {scale}. Read as intervals, they give a "
        "shape of {shapes} and a scale of {scales}, depending on which way they were rounded.",
        shape=number(found.exact["shape"], 3),
        scale=number(found.exact["scale"], 3),
        shapes=_span([params["shape"] for params in found.rounded.values()]),
        scales=_span([params["scale"] for params in found.rounded.values()]),
    )


def total_exposure(data: LifeData, shape: float, unit: float) -> float:
    """Σ(t/unit)^shape over all the units, less what left-truncated ones had run before their entry."""
    worn = (data.arrays.time / unit) ** shape
    if data.arrays.entry is not None:
        worn = worn - (data.arrays.entry / unit) ** shape
    return float(data.arrays.count @ worn)


def _change_of_scale(data: LifeData, shape: float) -> Message | None:
    """With a known shape the fit rests on Σ t^shape alone, whose log has a standard error of 1/√failures."""
    step = time_step(data)
    if step is None or _is_fine(data, step):
        return None
    times, counts = failure_times(data)
    unit = data.greatest_age + step
    exposure = total_exposure(data, shape, unit)
    as_recorded = (times / unit) ** shape
    middles_if_up = (np.maximum(times - step, 0) + times) / 2
    middles_if_down = times + step / 2
    change_if_up = counts @ ((middles_if_up / unit) ** shape - as_recorded)
    change_if_down = counts @ ((middles_if_down / unit) ** shape - as_recorded)
    change = max(abs(change_if_up), abs(change_if_down))
    if change * np.sqrt(data.n_failures) <= _MATTERS * exposure:
        return None
    with np.errstate(divide="ignore"):
        share = (1 + change / exposure) ** (1 / shape) - 1
    return note("scale_moves", "Reading them as intervals could move the scale by about {share:.0%}.", share=share)


def _is_fine(data: LifeData, step: float) -> bool:
    times, counts = failure_times(data)
    return bool(step < _FINE_STEP * np.average(times, weights=counts))


def _span(values: list[float]) -> str:
    least = number(min(values), 3)
    greatest = number(max(values), 3)
    return least if least == greatest else f"{least} to {greatest}"


def _merged(data: LifeData) -> LifeData:
    """Tied failures as one record, so that a million rounded rows are sorted once and not for every fit."""
    if not data.is_right_censored:
        return data
    times, counts = failure_times(data)
    stops, stopped = data.arrays.of(SUSPENDED)
    return LifeData(times, stops, counts=np.append(counts, stopped))
