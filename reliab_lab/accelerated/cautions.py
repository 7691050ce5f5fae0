"""What to know before trusting an accelerated fit, in words that a report can show as they are."""

from collections.abc import Iterator, Mapping

import numpy as np

from reliab_lab.accelerated import checks
from reliab_lab.accelerated.model import StressModel
from reliab_lab.accelerated.stress import RELATIONS, Stress
from reliab_lab.data.life_arrays import SUSPENDED
from reliab_lab.text.message import Message, caution, doubt
from reliab_lab.text.names import listed
from reliab_lab.text.numbers import amount, counted, number, p_value

FEW_FAILURES = 15
_FAR = 2.0  # widths of the tested range
_CLEARLY = 1.645  # standard errors
_COLDEST_USE = 200  # K

Level = Mapping[str, float]


def relation_in_words(model: StressModel) -> str:
    names = list(dict.fromkeys(RELATIONS[stress.relation] for stress in model.stresses))
    return f"{listed(names)} relation" + ("s" if len(names) > 1 else "")


def _as_setting(level: Mapping[str, float]) -> str:
    return "{" + ", ".join(f"{name!r}: {value:.12g}" for name, value in level.items()) + "}"


def misfit(model: StressModel, check: str, p: float) -> Message:
    """What a failed check means, and what to do about it. Its code is the check's name."""
    if check == "common_shape" and not model.regression.has_shape:
        told = "The failure rate is not constant ({evidence}), as the exponential model has it. Take the Weibull."
        return doubt(check, told, evidence=p_value(p))
    if check == "relation":
        found = "The lives {do_not} follow the {relation} ({evidence})."
    else:
        found = "The levels {do_not} share one shape ({evidence}), so they may fail in different ways."
    harshest = model.levels[checks.harshest_level(model)]
    is_highest = all(value == model.values[name].max() for name, value in harshest.items())
    odd = checks.odd_level(model, check)
    return doubt(
        check,
        " ".join([found, *_remedies(model, check, odd, harshest)]),
        do_not="do not" if p <= checks.REJECTED else "seem not to",
        relation=relation_in_words(model),
        evidence=p_value(p),
        highest="highest" if is_highest else "harshest",
        level=model.label(odd or harshest),
        entry=_as_setting(odd or harshest),
    )


def _remedies(model: StressModel, check: str, odd: Level | None, harshest: Level) -> Iterator[str]:
    if odd == harshest:
        yield "The {highest} stress, {level}, breaks it: the other levels agree."
        yield "If its units failed in a way that will not occur in use, add {entry} to leave_out."
    elif odd:
        yield "The levels agree without {level}."
        yield "Only if something went wrong there, add {entry} to leave_out: a level near the use tells most about it."
    else:
        yield "No one level is shown to be the cause, so look at how the units failed."
        if check == "relation":
            is_given = any(own.known is not None for own in model.stresses)
            yield "Check the coefficient given in known." if is_given else "Another relation may suit them."
        if np.count_nonzero(model.failures) >= model.regression.estimates.size:  # one level can be spared
            yield "If the {highest} stress brought a new mechanism, add {entry} to leave_out."


def of_the_test(model: StressModel) -> Iterator[Message]:
    count = model.data.n_failures
    if count < FEW_FAILURES:
        told = "Only {failures}: rely on the bounds, and take even their level as rough."
        yield caution("few_failures", told, count=count, failures=counted(count, "failure"))
    for stress, score in _scores(model).items():
        if -_CLEARLY <= score < 0:
            told = "In this fit life grows with {stress}, though by no more than chance could give."
            yield caution("no_acceleration", told, stress=stress.name)
    for stress in model.stresses:
        if stress.known is not None:
            told = "The {coefficient} of {value:g} is assumed. No bound covers an error in it."
            yield caution("assumed_coefficient", told, coefficient=stress.coefficient_name, value=stress.known)
    yield from _about_the_data(model)


def _scores(model: StressModel) -> dict[Stress, float]:
    """Each estimated coefficient, in standard errors."""
    estimated = [stress for stress in model.stresses if stress.known is None]
    errors = np.sqrt(np.diag(model.regression.covariance))
    return dict(zip(estimated, model.regression.estimates[1:-1] / errors[1:-1], strict=True))


def _about_the_data(model: StressModel) -> Iterator[Message]:
    """Signs that these records are not one accelerated test of one life. No bound allows for any of them."""
    data = model.data
    for stress, score in _scores(model).items():
        if score < -_CLEARLY:
            told = "In this fit life grows with {stress}, so that stress does not speed failure. Check the data."
            yield doubt("life_grows_with_stress", told, stress=stress.name)
    if len(data.modes) > 1:
        yield doubt(
            "modes_pooled",
            "{count} failure modes are pooled, though stress may speed each differently. Fit each alone, with the "
            "failures of the others as suspensions.",
            count=len(data.modes),
        )
    used = {stress.name for stress in model.stresses}
    for name, values in model.values.items():
        if name not in used and np.ptp(values):
            told = "The stress {stress} differs between units, but has no part in this fit."
            yield doubt("stress_unused", told, stress=name)
    groups = data.arrays.group
    if groups is not None and len(set(zip(model.level_of, groups, strict=True))) > len(model.levels):
        told = "The {count} groups are pooled, as if they had one life. If they may differ, fit each alone."
        yield doubt("groups_pooled", told, count=len(data.groups))


def about_the_use(model: StressModel, conditions: Level) -> Iterator[Message]:
    for stress in model.stresses:
        value = conditions[stress.name]
        if stress.unit == "K" and value < _COLDEST_USE < model.values[stress.name].min():
            yield doubt(
                "use_in_kelvins",
                "The temperature of {value:g} is taken in kelvins, as in the data, so it is {celsius:.0f} °C. If "
                "{value:g} °C is meant, give {kelvins:g}.",
                value=value,
                celsius=value - 273.15,
                kelvins=value + 273.15,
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
    span = f"{number(low, 6)} to {amount(high, stress.symbol, 6)}"
    widths = number(widths_outside(model, stress, value), 2)
    return f"{stress.at(value)} lies {side} the range in which units failed ({span}), by {widths} times its width."


def extrapolation(model: StressModel, conditions: Level) -> list[Message]:
    """How far a condition lies outside the test, as one caution or none."""
    widths = {stress: widths_outside(model, stress, conditions[stress.name]) for stress in model.stresses}
    distances = [_distance(model, stress, conditions[stress.name]) for stress in model.stresses if widths[stress]]
    if not distances:
        return []
    told = "{distances} The bounds assume that the same mechanism and relation hold there."
    if _FAR < max(widths.values()) < np.inf:
        told += " So far out, a small bend in the relation would change much."
    return [caution("outside_the_test", told, distances=" ".join(distances))]
