"""The verdict on a requirement in plain words."""

import math

from reliab_lab.analysis.requirement import NEW_UNITS, NOT_SHOWN, REFUTED, SHOWN, FurtherTest, Judgement
from reliab_lab.reports.base import Row
from reliab_lab.text.numbers import amount, confidence, counted, exact_percent, simulated_percent

_UNLIKELY = 0.25
_HARDLY_ANY = 1e-4


def answer(found: Judgement, unit: str = "") -> str:
    """The verdict, its grounds, and whatever it depends on."""
    asked = f"{exact_percent(found.required_reliability)} of units last {_age(found.required_life, unit)}"
    verdict = f"The requirement that {asked} is {found.verdict} at {confidence(found.level)}"
    return " ".join([f"{verdict}: {_grounds(found)}.", *_cautions(found, unit)])


def _grounds(found: Judgement) -> str:
    if found.verdict == SHOWN:
        return f"at least {_share(found, found.low)} do"
    if found.verdict == REFUTED:
        return "practically none do" if found.high < _HARDLY_ANY else f"at most {_share(found, found.high)} do"
    if found.counted and not found.low:
        return "no unit has been followed from new to that age"
    floor = f"the data vouch for only {_share(found, found.low)}"
    if found.low < _HARDLY_ANY:
        floor = "the data vouch for practically none"
    if math.isnan(found.estimate):
        return floor
    if found.estimate < found.required_reliability:
        return f"the estimate of {_share(found, found.estimate)} falls short, though the data do not rule it out"
    return f"the estimate is {_estimate(found)}, but {floor}"


def _cautions(found: Judgement, unit: str) -> list[str]:
    if found.counted:
        if found.life is not None:
            return ["The fitted model has no bounds on these data, so this comes from counting the units alone."]
        return [f"This comes from counting the units, with no life model.{_by_shape(found)}"]
    told = []
    shapes = found.assumed_shapes
    if shapes and found.verdict != NOT_SHOWN:
        told.append(f"This rests on the assumed shape of {' and '.join(dict.fromkeys(f'{s:g}' for s in shapes))}.")
    if found.extrapolated:
        told.append(
            f"No unit has run beyond {_age(found.greatest_age, unit)}, so this is an extrapolation: it holds only if "
            "the units go on failing as they have, with no new cause."
        )
    if found.in_far_tail and found.verdict == SHOWN:
        told.append(
            f"So small a share of failures cannot be seen among {counted(found.data.n, 'unit')}: it is read from the "
            "model, and a rare early fault would not have shown."
        )
    return told


def _by_shape(found: Judgement) -> str:
    shapes = [shape for shape, shown in found.shown_by_shape.items() if shown]
    if found.verdict != NOT_SHOWN or not shapes:
        return ""
    span = f"of {shapes[0]:g}" if len(shapes) == 1 else f"from {shapes[0]:g} to {shapes[-1]:g}"
    return f" A Weibull shape {span} would show it: if experience supports one, set shape."


def further_testing(found: Judgement, unit: str = "") -> str:
    """What would show the requirement, and how likely that is. Empty unless the verdict is "not shown"."""
    if found.verdict != NOT_SHOWN:
        return ""
    if not found.can_plan:
        return "To narrow the bounds, add to the data of the parts."
    if not found.plans:
        return "No test of a practical size would show it, even with no failure."
    told = f"It would be shown if {'; or if '.join(_plan(plan, unit) for plan in found.plans)}."
    chance = found.plans[0].chance
    if math.isnan(chance):
        return f"{told} These data cannot say how likely that is."
    if found.estimate < found.required_reliability:
        return f"{told} Since the estimate itself falls short, a better design is a surer way than more testing."
    if chance < _UNLIKELY:
        return f"{told} So expect some failures, and a longer test than this."
    return told


def _plan(plan: FurtherTest, unit: str) -> str:
    if plan.kind == NEW_UNITS:
        test = f"{counted(plan.units, 'more unit')} ran to {_age(plan.age, unit)}"
    else:
        test = f"the {counted(plan.units, 'survivor')} younger than {_age(plan.age, unit)} ran on to that age"
    if math.isnan(plan.chance):
        return f"{test} with no failure"
    return f"{test} with no failure (a chance of {simulated_percent(plan.chance)} on the present estimate)"


def key_figures(found: Judgement, unit: str = "") -> list[Row]:
    """Rows of (figure, estimate, bound), with the bound that decides the verdict."""
    label = (
        f"Share that lasts {_age(found.required_life, unit)} (required: {exact_percent(found.required_reliability)})"
    )
    estimate = _estimate(found)
    if found.verdict == REFUTED:
        return [(label, estimate, f"at most {_share(found, max(found.high, _HARDLY_ANY))}")]
    if found.low < _HARDLY_ANY:
        return [(label, estimate, "no useful bound")]
    return [(label, estimate, f"at least {_share(found, found.low)}")]


def _age(age: float, unit: str) -> str:
    return amount(age, unit, 6)


def _estimate(found: Judgement) -> str:
    if math.isnan(found.estimate):
        return "no estimate"
    share = _share(found, found.estimate)
    return f"over {share}" if found.estimate > _ample(found) else share


def _ample(found: Judgement) -> float:
    """The reliability beyond which further nines would say nothing."""
    return 1 - (1 - found.required_reliability) / 1000


def _share(found: Judgement, value: float) -> str:
    """A percentage, with enough digits to tell it from the required one and from 100%."""
    required = found.required_reliability
    nearest = min(abs(value - required) or 1.0, 1 - value, value)
    if value < _HARDLY_ANY:
        return "about 0%"
    decimals = min(max(1, math.ceil(-math.log10(max(100 * nearest, 1e-12)))), 8)
    if value > _ample(found):
        return f"{100 * _ample(found):.12g}%"
    return f"{100 * value:.{decimals}f}%"
