"""A comparison of groups in plain words."""

import math
from collections.abc import Sequence

import pandas as pd

from reliab_lab.analysis import groups
from reliab_lab.analysis.groups import Comparison
from reliab_lab.analysis.requirement import FAR
from reliab_lab.fitting import Interval
from reliab_lab.reports.base import Row
from reliab_lab.text.names import listed, model_name, quoted
from reliab_lab.text.numbers import confidence, exact_percent, number, p_value

_MOST_NAMED = 4
_TIED = "cannot be told apart from"
_REASONS = {
    groups.NEVER_SEEN_WORKING: "no unit was ever seen working",
    groups.NO_SHAPE: "the failures are too few, or too coarsely timed, to show how risk changes with age",
    groups.NO_OWN_SHAPE: "there are too few failures for a shape, and the other groups have no common one to lend",
    groups.TOO_MANY: f"only the {groups.MOST_GROUPS} groups with the most failures are compared",
}


def answer(found: Comparison, unit: str = "") -> str:
    """Which group lasts longest and by how much, in a sentence or two."""
    if not found.ranked:
        if not any(part.n_failures for part in found.parts.values()):
            return "The groups cannot be compared, since no unit has failed."
        return f"The groups cannot be compared. {_left_out(found)[0]}"
    told = _two(found) if len(found.ranked) == 2 else _many(found)
    if not found.common_shape:
        told += f" {_at_another_life(found)}"
    if found.unranked:
        told += f" {_listed(list(found.unranked))} could not be ranked."
    return told


def _two(found: Comparison) -> str:
    first, second = found.ranked
    if found.best == second:
        first, second = second, first
    ratio = found.ratio(first, second)
    if found.best:
        return f"{quoted(first)} is better: {_life_of(found, 'it')} {_times(found, ratio, second)}."
    told = f"{quoted(first)} and {quoted(second)} cannot be told apart"
    if first not in found.lives:
        return f"{told}: {quoted(first)} has no failure, but has not run enough to show a longer life."
    if second not in found.lives:
        return f"{told}: {quoted(second)} has no failure, but has not run enough to show a longer life."
    return f"{told}: {_life_of(found, quoted(first))} {_times(found, ratio, second)}."


def _many(found: Comparison) -> str:
    names = found.ranked
    if not found.differ:
        where = "" if found.common_shape else f" by their {_b_life(found)}"
        told = f"The {len(names)} groups cannot be told apart{where} at {confidence(found.level)}."
        failing = [name for name in names if name in found.lives]
        if len(failing) < 2:
            return told
        ratio = found.ratio(failing[0], failing[-1])
        return f"{told} At the extremes, {_life_of(found, quoted(failing[0]))} {_times(found, ratio, failing[-1])}."
    leader = found.best or next(name for name in names if found.beaten_by(name))
    beaten = found.beaten_by(leader)
    gain = f"{_life_of(found, 'it')} {_times(found, found.ratio(leader, beaten[0]), beaten[0])}"
    if len(beaten) > 1 and not found.best:
        gain += f", and is also shown to outlast {_listed(beaten[1:])}"
    if found.best:
        return f"{quoted(leader)} is the best of {len(names)} groups: {gain}, which comes next."
    return (
        f"No one of the {len(names)} groups is shown to be best: {quoted(leader)} cannot be told apart from "
        f"{_listed(found.tied_with(leader))}. But {gain}."
    )


def _at_another_life(found: Comparison) -> str:
    first, second = found.ranked[:2]
    other = found.at(0.1 if found.fraction > 0.1 else found.fraction / 10)
    ratio = other.ratio(first, second)
    turn = "the order is reversed: " if ratio.high < 1 else ""
    return (
        f"The shapes differ, so the curves may cross: at the {_b_life(other)} {turn}{quoted(first)} has "
        f"{_figure(ratio.estimate)} times the life of {quoted(second)} ({_span(ratio)})."
    )


def _life_of(found: Comparison, subject: str) -> str:
    return f"{subject} lasts" if found.common_shape else f"by the {_b_life(found)}, {subject} lasts"


def _times(found: Comparison, ratio: Interval, other: str) -> str:
    sureness = f"at {confidence(found.level)}"
    if math.isnan(ratio.estimate):
        return f"at least {_figure(ratio.low)} times as long as {quoted(other)} ({sureness})"
    return f"{_figure(ratio.estimate)} times as long as {quoted(other)} ({_span(ratio)} {sureness})"


def key_figures(found: Comparison, unit: str = "") -> list[Row]:
    """Rows of (figure, estimate, bounds) for the reference group and the two that lead the rest."""
    if not found.ranked:
        return []
    others = [name for name in found.ranked if name != found.reference]
    others.sort(key=lambda name: name not in found.lives)
    names = [found.reference, *others[:2]]
    rows = []
    where = "Life" if found.common_shape else _b_life(found).capitalize()
    for name in names[1:]:
        ratio = found.ratio(names[0], name)
        label = f"{where} of {quoted(names[0])} over that of {quoted(name)}"
        rows.append((label, _estimate(ratio, "times"), _span(ratio, "times")))
    for name in names:
        life = found.life(name)
        label = f"Age by which {100 * found.fraction:.2g}% of {quoted(name)} fail"
        rows.append((label, _estimate(life, unit), _span(life, unit)))
    return rows


def ranking(found: Comparison, unit: str = "") -> pd.DataFrame:
    """Every group, best first, as text."""
    life_column = _b_life(found) + (f" ({unit})" if unit else "")
    rows = {}
    for name, part in found.parts.items():
        row = {"units": f"{part.n:,}", "failures": f"{part.n_failures:,}"}
        if name in found.lines:
            life = found.life(name)
            row[life_column] = _estimate(life)
            row[f"{exact_percent(found.level)} bounds"] = _span(life)
            if not found.common_shape:
                row["sigma" if found.model == "lognormal" else "shape"] = _figure(found.table["shape"][name])
            if name != found.reference:
                ratio = found.ratio(found.reference, name)
                figure = _span(ratio) if math.isnan(ratio.estimate) else f"{_figure(ratio.estimate)} ({_span(ratio)})"
                row[f"life of {quoted(found.reference)} over this one's"] = figure
            row[_TIED] = _listed(found.tied_with(name))
        rows[name] = row
    table = pd.DataFrame(list(rows.values()), pd.Index(list(rows), name="group")).fillna("")
    return table[sorted(table.columns, key=lambda column: column == _TIED)]


def notes(found: Comparison, unit: str = "") -> list[str]:
    """How the groups were compared, and which were left out."""
    if not found.ranked:
        return _left_out(found)
    told = [_shapes(found)]
    count = len(found.ranked)
    if count > 2:
        told.append(
            f"The bounds on the ratios hold for all {count * (count - 1) // 2:,} pairs at once, so that comparing many "
            "groups does not turn up a winner by luck. Groups that cannot be told apart may lie in either order."
        )
    unfailed = [name for name in found.ranked if name not in found.lives]
    if unfailed:
        told.append(
            f"With no failure, {_listed(unfailed)} can only be given a least life, by the shape of the other groups."
        )
    beyond = [name for name in found.lives if found.life(name).estimate > FAR * found.parts[name].greatest_age]
    if beyond:
        told.append(f"No unit of {_listed(beyond)} has run nearly as long as its {_b_life(found)}: it is extrapolated.")
    return told + _left_out(found)


def _shapes(found: Comparison) -> str:
    title = model_name(found.model)
    test = found.shape_test
    if test is None:
        return (
            f"The groups are assumed to share one {title} shape, which they have too few failures to check. If they "
            "fail in different ways, the ratios may not hold."
        )
    evidence = p_value(test.p_value)
    if found.common_shape:
        return (
            f"The data allow one {title} shape for all the groups ({evidence}). With it, a ratio of lives is the same "
            f"early and late; it is surest near the {_b_life(found)}."
        )
    life = _b_life(found)
    return f"The {title} shapes differ ({evidence}), so each group has its own, and the ratios are of the {life}."


def _left_out(found: Comparison) -> list[str]:
    told = []
    for reason, words in _REASONS.items():
        names = [name for name, own in found.unranked.items() if own == reason]
        if names:
            told.append(f"For {_listed(names)}, {words}.")
    return told


def _b_life(found: Comparison) -> str:
    names = {0.5: "median life", groups.CHARACTERISTIC: "characteristic life"}
    return names.get(found.fraction, f"B{100 * found.fraction:g} life")


def _figure(value: float) -> str:
    """Three digits, or as many as it takes to show on which side of 1 the value lies."""
    return number(float(value), 5 if 0 < abs(value - 1) < 0.005 else 3)


def _estimate(interval: Interval, unit: str = "") -> str:
    return "no estimate" if math.isnan(interval.estimate) else f"{_figure(interval.estimate)} {unit}".strip()


def _span(interval: Interval, unit: str = "") -> str:
    if math.isinf(interval.high):
        return f"at least {_figure(interval.low)} {unit}".strip() if interval.low else "unknown"
    if not interval.low:
        return f"at most {_figure(interval.high)} {unit}".strip()
    return f"{_figure(interval.low)} to {_figure(interval.high)} {unit}".strip()


def _listed(names: Sequence[str]) -> str:
    return listed(map(quoted, names), _MOST_NAMED)
