"""What to know before trusting an order."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from reliab_lab.data.life_data import LifeData
from reliab_lab.data.run_arrays import Cut
from reliab_lab.data.run_log import RunLog, cut_at
from reliab_lab.fitting.checks import rounding
from reliab_lab.fitting.checks.pooling import stress_warnings
from reliab_lab.spares.drift import drift
from reliab_lab.spares.fleet import Fleet
from reliab_lab.text.message import Message, caution, doubt
from reliab_lab.text.numbers import counted, number, p_value

LIFE_IS_KNOWN = caution(
    "life_is_known", "The life is taken as known, so the order allows for chance but not for an error in that life."
)
FAR_HORIZON = caution(
    "far_horizon", "The horizon takes most units to over twice the greatest age seen, so it leans on the model's form."
)
_FALSE_ALARM_SHORTER = 0.05  # the more readily told, because it leaves the store empty
_FALSE_ALARM_LONGER = 0.025
_RECENT_FAILURES = 10
_FAILURES_MISSED = 3.0  # a complete log stays silent through so many expected failures once in twenty times
_SILENT_SHARE = 0.2  # of the time that the log covers
_IDLE_SHARE = 0.05  # of the positions; fewer would hardly move an order


def about_log(log: RunLog, moment: float, as_of: Any, since: Any) -> Iterator[Message]:
    cut = cut_at(log, moment)
    yield from _silence(log, moment, int(cut.running.sum()))
    if since is None:
        yield from _drift(log, moment)
    if as_of is None and log.clock.dated:
        told = "No planning date was given, so the last date in the log is used: {date}."
        yield caution("no_planning_date", told, date=log.clock.label(moment))
    if since is not None:
        yield caution("recent_running_only", "Only the running since {since} informs the life.", since=since)
    yield from _idle(cut)


def _idle(cut: Cut) -> Iterator[Message]:
    positions = int(cut.latest.sum())
    running = int(cut.running.sum())
    if running < positions:
        kind = doubt if running <= (1 - _IDLE_SHARE) * positions else caution
        yield kind(
            "idle_positions",
            "Not at risk, with no run in progress: {idle} of {positions} positions. Count any that will restart in "
            "new_positions.",
            idle=positions - running,
            positions=positions,
        )


def _silence(log: RunLog, moment: float, running: int) -> Iterator[Message]:
    """A long stretch between the last entry and the planning date counts as running without a failure."""
    clock = log.clock
    gap = moment - clock.end
    if not clock.dated or gap < 1 or not running:
        return
    worked = cut_at(log, clock.end).age.sum()
    missed = log.n_failures * running * gap / worked if worked else 0.0
    if missed < _FAILURES_MISSED and gap < _SILENT_SHARE * (clock.end - clock.start):
        return
    usual = ", though the fleet's past rate would give about {missed}" if missed >= 1 else ""
    yield doubt(
        "log_ends_early",
        "The log ends on {last}, {gap:.0f} days before the planning date, and those days count as running without a "
        "failure" + usual + ". If nobody kept the log in that time, the order is too small. Then bring the log up to "
        "date, or plan from as_of={last} with the stock of that day and a horizon that is {gap:.0f} days longer.",
        last=clock.label(clock.end),
        gap=gap,
        missed=number(missed, 2),
    )


def recent_start(log: RunLog, moment: float) -> str:
    """A value for ``since`` that keeps the last quarter of the failures, and ten at least; "" if they are too few."""
    runs = log.arrays
    failures = np.sort(runs.stop[runs.failed & (runs.stop <= moment)])
    kept = max(_RECENT_FAILURES, failures.size // 4)
    if failures.size < 2 * kept:
        return ""
    start = failures[-kept - 1]
    return log.clock.label(np.floor(start)) if log.clock.dated else f"{start:g}"


def _drift(log: RunLog, moment: float) -> Iterator[Message]:
    cut = cut_at(log, min(moment, log.clock.end))
    found = drift(cut.start, cut.age, cut.failed)
    if found.p_value >= (_FALSE_ALARM_SHORTER if found.score > 0 else _FALSE_ALARM_LONGER):
        return
    change, when, error = ("shorter", "sooner", "small") if found.score > 0 else ("longer", "later", "large")
    recent = recent_start(log, moment)
    remedy = "plan from recent experience alone with since={since}." if recent else "plan again after a short time."
    yield doubt(
        "drift",
        "Lives are getting {change}: units fitted more recently fail {when} than those before them ({evidence}). The "
        "forecast takes all the years alike, so the order is likely to be too {error}. Find the cause, and " + remedy,
        change=change,
        when=when,
        error=error,
        evidence=p_value(found.p_value),
        since=recent,
    )


def about_life(data: LifeData, assumed: tuple[float, float] | None, fleet: Fleet, span: float) -> Iterator[Message]:
    if assumed:
        shapes = f"{assumed[0]:g}" if assumed[0] == assumed[1] else f"between {assumed[0]:g} and {assumed[1]:g}"
        told = "The shape is assumed to be {shapes}, and the forecast is only as good as that."
        yield caution("assumed_shape", told, shapes=shapes)
    if not data.n_failures:
        told = "Nothing has failed yet. As in Weibayes one failure is assumed, which errs on the safe side."
        yield caution("no_failures", told)
    elif data.n_failures < 10:
        told = "The forecast rests on {failures}, so its range is wide."
        yield caution("few_failures", told, count=data.n_failures, failures=counted(data.n_failures, "failure"))
    if fleet.at_once is not None and fleet.at_once.any():
        told = "Runs of no length, each of which took a spare, are allowed for: the log has {count}."
        yield caution("runs_of_no_length", told, count=int(fleet.at_once.sum()))
    typical_age = np.median(np.repeat(fleet.ages, fleet.counts)) if fleet.ages.size else 0.0
    if fleet.running and typical_age + span > 2 * data.greatest_age:
        yield FAR_HORIZON


def without_log(fleet: Fleet, from_suspensions: bool, constant_rate: bool) -> Iterator[Message]:
    if fleet.data is not None:
        yield from rounding.warnings(fleet.data)
        yield from stress_warnings(fleet.data)
    if from_suspensions and fleet.running:
        yield doubt(
            "survivors_as_fleet",
            "The {units} that had not failed are taken to be the whole fleet, and to be running now. If some are out "
            "of service, or failed units were replaced, give running_ages.",
            units=counted(fleet.running, "unit"),
        )
    if fleet.of_unknown_age and not constant_rate:
        yield doubt(
            "ages_unknown",
            "No ages were given, so they are taken to be mixed as in a fleet that has run for a long time. If it "
            "starts new, give its size as new_positions in place of fleet_size; otherwise give running_ages.",
        )
