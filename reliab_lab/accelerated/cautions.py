"""What to know before trusting an accelerated fit, in words that a report can show as they are."""

from collections.abc import Iterator, Mapping

import numpy as np

from reliab_lab.accelerated import checks
from reliab_lab.accelerated.model import StressModel
from reliab_lab.accelerated.stress import RELATIONS, Stress
from reliab_lab.data.life_arrays import SUSPENDED
from reliab_lab.wording import counted, listed, number

FEW_FAILURES = 15
_FAR = 2.0  # widths of the tested range
_CLEARLY = 1.645  # standard errors
_COLDEST_USE = 200  # K


def p_in_words(p_value: float) -> str:
    return "p < 0.001" if p_value < 0.001 else f"p = {p_value:.{3 if p_value < 0.1 else 2}f}"


def relation_in_words(model: StressModel) -> str:
    names = list(dict.fromkeys(RELATIONS[stress.relation] for stress in model.stresses))
    return f"{listed(names)} relation" + ("s" if len(names) > 1 else "")


def _as_setting(level: Mapping[str, float]) -> str:
    return "{" + ", ".join(f"{name!r}: {value:.12g}" for name, value in level.items()) + "}"


def misfit(model: StressModel, check: str, p_value: float) -> str:
    """What a failed check means, and what to do about it."""
    p = p_in_words(p_value)
    if check == "common_shape" and not model.regression.has_shape:
        return f"The failure rate is not constant ({p}), as the exponential model has it. Take the Weibull."
    do_not = "do not" if p_value <= checks.REJECTED else "seem not to"
    if check == "relation":
        found = f"The lives {do_not} follow the {relation_in_words(model)} ({p})."
    else:
        found = f"The levels {do_not} share one shape ({p}), so they may fail in different ways."
    harshest = model.levels[checks.harshest_level(model)]
    is_highest = all(value == model.values[name].max() for name, value in harshest.items())
    highest = "highest" if is_highest else "harshest"
    odd = checks.odd_level(model, check)
    if odd == harshest:
        return (
            f"{found} The {highest} stress, {model.label(harshest)}, breaks it: the other levels agree. If its units "
            f"failed in a way that will not occur in use, add {_as_setting(harshest)} to leave_out."
        )
    if odd:
        return (
            f"{found} The levels agree without {model.label(odd)}. Only if something went wrong there, add "
            f"{_as_setting(odd)} to leave_out: a level near the use tells most about it."
        )
    told = [found, "No one level is shown to be the cause, so look at how the units failed."]
    if check == "relation":
        is_given = any(own.known is not None for own in model.stresses)
        told.append("Check the coefficient given in known." if is_given else "Another relation may suit them.")
    if np.count_nonzero(model.failures) >= model.regression.estimates.size:  # one level can be spared
        told.append(f"If the {highest} stress brought a new mechanism, add {_as_setting(harshest)} to leave_out.")
    return " ".join(told)


def of_the_test(model: StressModel) -> Iterator[str]:
    data = model.data
    if data.n_failures < FEW_FAILURES:
        yield f"Only {counted(data.n_failures, 'failure')}: rely on the bounds, and take even their level as rough."
    for stress, score in _scores(model).items():
        if -_CLEARLY <= score < 0:
            yield f"In this fit life grows with {stress.name}, though by no more than chance could give."
    for stress in model.stresses:
        if stress.known is not None:
            yield f"The {stress.coefficient_name} of {stress.known:g} is assumed. No bound covers an error in it."
    yield from about_the_data(model)


def _scores(model: StressModel) -> dict[Stress, float]:
    """Each estimated coefficient, in standard errors."""
    estimated = [stress for stress in model.stresses if stress.known is None]
    errors = np.sqrt(np.diag(model.regression.covariance))
    return dict(zip(estimated, model.regression.estimates[1:-1] / errors[1:-1], strict=True))


def about_the_data(model: StressModel) -> Iterator[str]:
    """Signs that these records are not one accelerated test of one life. No bound allows for any of them."""
    data = model.data
    for stress, score in _scores(model).items():
        if score < -_CLEARLY:
            yield f"In this fit life grows with {stress.name}, so that stress does not speed failure. Check the data."
    if len(data.modes) > 1:
        yield (
            f"{len(data.modes)} failure modes are pooled, though stress may speed each differently. Fit each alone, "
            "with the failures of the others as suspensions."
        )
    used = {stress.name for stress in model.stresses}
    for name, values in model.values.items():
        if name not in used and np.ptp(values):
            yield f"The stress {name} differs between units, but has no part in this fit."
    groups = data.arrays.group
    if groups is not None and len(set(zip(model.level_of, groups, strict=True))) > len(model.levels):
        yield f"The {len(data.groups)} groups are pooled, as if they had one life. If they may differ, fit each alone."


def about_the_use(model: StressModel, conditions: Mapping[str, float]) -> Iterator[str]:
    for stress in model.stresses:
        value = conditions[stress.name]
        if stress.unit == "K" and value < _COLDEST_USE < model.values[stress.name].min():
            yield (
                f"The temperature of {value:g} is taken in kelvins, as in the data, so it is {value - 273.15:.0f} °C. "
                f"If {value:g} °C is meant, give {value + 273.15:g}."
            )


def _failing_range(model: StressModel, stress: Stress) -> tuple[float, float]:
    values = model.values[stress.name][model.data.arrays.status != SUSPENDED]
    return float(values.min()), float(values.max())


def widths_outside(model: StressModel, stress: Stress, value: float) -> float:
    """How far a value lies outside the levels with failures, in widths of their range on the relation's own scale."""
    low, high = _failing_range(model, stress)
    at_low, at_high, here = stress.term(np.array([low, high, value]))
    beyond = max(here - at_low, at_high - here, 0.0)
    return float(beyond / (at_low - at_high)) if low < high else np.inf if beyond else 0.0


def _distance(model: StressModel, stress: Stress, value: float) -> str:
    low, high = _failing_range(model, stress)
    side = "below" if value < low else "above"
    if low == high:
        return f"{stress.at(value)} lies {side} the one level at which units failed, {stress.at(low)}."
    span = f"{number(low, 6)} to {number(high, 6)} {stress.symbol}".strip()
    widths = number(widths_outside(model, stress, value), 2)
    return f"{stress.at(value)} lies {side} the range in which units failed ({span}), by {widths} times its width."


def extrapolation(model: StressModel, conditions: Mapping[str, float]) -> list[str]:
    """How far a condition lies outside the test, as one caution or none."""
    widths = {stress: widths_outside(model, stress, conditions[stress.name]) for stress in model.stresses}
    told = [_distance(model, stress, conditions[stress.name]) for stress in model.stresses if widths[stress]]
    if not told:
        return []
    told.append("The bounds assume that the same mechanism and relation hold there.")
    if _FAR < max(widths.values()) < np.inf:
        told.append("So far out, a small bend in the relation would change much.")
    return [" ".join(told)]
