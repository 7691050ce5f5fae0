"""A system's answer in plain words."""

from collections.abc import Iterable

import pandas as pd

from reliab_lab.analysis.system import MULTIPLES, SystemAnalysis
from reliab_lab.systems.analysis import STAND_INS
from reliab_lab.systems.blocks import unit_counts
from reliab_lab.systems.in_words import life_in_words
from reliab_lab.text.names import listed, model_name
from reliab_lab.text.numbers import amount, chance, confidence, counted

_MOST_NAMES = 5
_SLIGHT_GAIN = 0.05  # as a share of the risk at the bound


def span(time: float, unit: str, digits: int = 4) -> str:
    return amount(time, unit, digits)


def names(items: Iterable[str]) -> str:
    return listed(items, _MOST_NAMES)


def reliability(found: SystemAnalysis, value: float) -> str:
    """With enough digits to stay on its own side of the requirement."""
    text = f"{value:.3f}" if 0.1 <= value <= 0.99 else chance(value)
    if 1 - 1e-9 <= value < 1:  # it is written as 1 less the risk
        return text
    for candidate in (text, *(f"{value:.{digits}g}" for digits in range(4, 17))):
        if found.meets(float(candidate)) == found.meets(value):
            return candidate
    return repr(value)


def on_the_requirement(found: SystemAnalysis, unit: str) -> str:
    wanted = f"The required reliability of {found.required} over {span(found.mission_time, unit, 7)}"
    estimate = reliability(found, found.reliability)
    if not found.evidence:
        outcome = "met" if found.meets(found.reliability) else "not met"
        return (
            f"{wanted} is {outcome} on the figures given: the system's is {estimate}. No part was fitted to data, so "
            "this takes every part's figures as known, and carries no confidence."
        )
    least = reliability(found, found.at_least)
    most = reliability(found, found.at_most)
    judged = f"{wanted} is {found.verdict} at {confidence(found.level)}"
    match found.verdict:
        case "shown":
            return f"{judged}: the system's is at least {least}, with an estimate of {estimate}."
        case "refuted":
            return f"{judged}: the system's is at most {most}, with an estimate of {estimate}."
        case _:
            return (
                f"{judged}, nor is it refuted: the estimate is {estimate}, but the data allow anything from {least} "
                f"to {most}."
            )


def on_the_weakest_part(ranking: pd.DataFrame) -> str:
    share = ranking["risk_removed"].iloc[0]
    if len(ranking) == 1 or share < 0.005:
        return ""
    return (
        f"The part that matters most is {ranking.index[0]}: without its failures the risk would be {share:.0%} lower."
    )


def _spares_added(found: SystemAnalysis) -> str:
    units = unit_counts(found.block)
    total = found.spares["units added"].iloc[-1]
    if total == 1:
        return f"A hot spare for {found.spares['spare for'].iloc[-1]}"
    counts = found.spares["spare for"][1:].value_counts(sort=False)
    if len(counts) == 1 and total == counts.iloc[0]:
        return f"Adding {total} hot spares for {counts.index[0]}"
    each = [f"{count} for {'each ' if units[str(part)] > 1 else ''}{part}" for part, count in counts.items()]
    return f"Adding {total:,} hot spares ({names(each)})"


def on_the_spares(found: SystemAnalysis) -> str:
    if found.meets(found.at_least):
        return ""
    if len(found.spares) == 1:
        return "No single hot spare would help: use better parts or a shorter mission."
    added = _spares_added(found)
    reached = reliability(found, found.reached_with_spares)
    if not found.meets(found.reached_with_spares):
        what = "the bound" if found.evidence else "it"
        return f"{added} would raise {what} only to {reached}: use better parts or a shorter mission."
    if found.evidence:
        return f"{added} would show the requirement, with a reliability of at least {reached}."
    return f"{added} would meet the requirement, with {reached}."


def on_more_data(found: SystemAnalysis) -> str:
    if not found.evidence:
        return ""
    best = found.data_gains[0]
    part = names(best.evidence.parts)
    units = best.evidence.data.n
    results = "like results" if best.evidence.data.n_failures else "no failure"
    least = reliability(found, found.at_least)
    ceiling = reliability(found, max(best.ceiling, best.doubled))
    largest_gain = max(max(gain.ceiling, gain.doubled) for gain in found.data_gains) - found.at_least
    is_slight = largest_gain < _SLIGHT_GAIN * (1 - found.at_least) or reliability(found, best.doubled) == least
    if is_slight and found.verdict != "not shown":
        return "More data, with like results, would hardly move the lower bound."
    doubled = (
        f"The data most worth adding to are those on {part}: another {counted(units, 'unit')}, run as long with "
        f"{results}, would move the lower bound from {least} to {reliability(found, best.doubled)}"
    )
    if found.verdict == "refuted":
        return f"{doubled}. That would not rescue the design."
    if found.verdict == "shown":
        return f"{doubled}."
    if found.multiple_needed == 2:
        return f"{doubled}, and so show the requirement."
    if found.multiple_needed:
        return f"{doubled}. Another {(found.multiple_needed - 1) * units:,} would show the requirement."
    if found.meets(best.ceiling):
        return f"{doubled}. Even {MULTIPLES[-1]} times the present data would not show the requirement."
    return f"{doubled}. Such results alone cannot show the requirement: their limit is {ceiling}."


def stand_in_name(label: str) -> str:
    (key,) = (key for key in STAND_INS if STAND_INS[key] == label)
    return "exponential" if label == "exponential" else model_name(key)


def on_the_stand_in(found: SystemAnalysis, unit: str) -> str:
    if found.shapeless:
        return f"None is offered, because it is not known how {names(found.shapeless)} would age."
    errors, models = found.stand_ins
    if not models:
        return "No simple model can stand in, because this system's life may be negative or endless."
    worst = errors["worst error in R"]
    best = errors.index[0]
    told = (
        "For use in a larger study, each model is matched to the system's whole life at the estimates. The closest is "
        f"the {life_in_words(models[best], unit)}. Its reliability is off by at most {worst[best]:.4f}"
    )
    return f"{told}." if best == "Weibull" else f"{told}, and a plain Weibull's by {worst['Weibull']:.4f}."


def on_the_bounds(found: SystemAnalysis) -> str:
    if not found.evidence:
        return "No part rests on a file of life data. Give one for a part, and its uncertainty enters the verdict."
    told = (
        "The bounds come from thousands of the lives that each file leaves possible. All the units of a part share one "
        "such life, since an error in its data is an error in them all. The table shows the system's lower bound if "
        "a file's results were seen twice over, and if its life were known to be the estimate (or, where nothing has "
        "failed, endless). New results will differ from the old, so the bound may also fall."
    )
    if any(gain.ceiling < max(gain.doubled, found.at_least) for gain in found.data_gains):
        told += " With several fitted parts the bound is approximate, which is why a known life shows less gain here."
    return told
