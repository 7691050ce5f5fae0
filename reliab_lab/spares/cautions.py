"""What to know before trusting an order."""

from typing import Any

import numpy as np

from reliab_lab.data.life_data import LifeData
from reliab_lab.data.run_log import Cut, RunLog, cut_at
from reliab_lab.fitting import rounding
from reliab_lab.fitting.pooling import stress_warnings
from reliab_lab.spares.drift import drift
from reliab_lab.spares.fleet import Fleet
from reliab_lab.wording import counted, number

LIFE_IS_KNOWN = "The life is taken as known, so the order allows for chance but not for an error in that life."
_FALSE_ALARM_SHORTER = 0.05  # the more readily told, because it leaves the store empty
_FALSE_ALARM_LONGER = 0.025
_RECENT_FAILURES = 10
_FAILURES_MISSED = 3.0  # a complete log stays silent through so many expected failures once in twenty times
_SILENT_SHARE = 0.2  # of the time that the log covers
_IDLE_SHARE = 0.05  # of the positions; fewer would hardly move an order


def doubts_about_log(log: RunLog, moment: float, since: Any) -> list[str]:
    cut = cut_at(log, moment)
    found = [_silence(log, moment, int(cut.running.sum()))]
    if since is None:
        found.append(_drift(log, moment))
    if _many_are_idle(cut):
        found.append(_idle(cut))
    return [sentence for sentence in found if sentence]


def _many_are_idle(cut: Cut) -> bool:
    return bool(cut.running.sum() <= (1 - _IDLE_SHARE) * cut.latest.sum())


def _idle(cut: Cut) -> str:
    positions = int(cut.latest.sum())
    idle = positions - int(cut.running.sum())
    if not idle:
        return ""
    return (
        f"Not at risk, with no run in progress: {idle} of {positions} positions. Count any that will restart in "
        "new_positions."
    )


def about_log(log: RunLog, moment: float, as_of: Any, since: Any) -> list[str]:
    found = []
    if as_of is None and log.clock.dated:
        found.append(f"No planning date was given, so the last date in the log is used: {log.clock.label(moment)}.")
    if since is not None:
        found.append(f"Only the running since {since} informs the life.")
    cut = cut_at(log, moment)
    if not _many_are_idle(cut):
        found.append(_idle(cut))
    return [sentence for sentence in found if sentence]


def _silence(log: RunLog, moment: float, running: int) -> str:
    """A long stretch between the last entry and the planning date counts as running without a failure."""
    clock = log.clock
    gap = moment - clock.end
    if not clock.dated or gap < 1 or not running:
        return ""
    worked = cut_at(log, clock.end).age.sum()
    missed = log.n_failures * running * gap / worked if worked else 0.0
    if missed < _FAILURES_MISSED and gap < _SILENT_SHARE * (clock.end - clock.start):
        return ""
    last = clock.label(clock.end)
    usual = f", though the fleet's past rate would give about {number(missed, 2)}" if missed >= 1 else ""
    return (
        f"The log ends on {last}, {gap:.0f} days before the planning date, and those days count as running without a "
        f"failure{usual}. If nobody kept the log in that time, the order is too small. Then bring the log up to date, "
        f"or plan from as_of={last} with the stock of that day and a horizon that is {gap:.0f} days longer."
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


def _drift(log: RunLog, moment: float) -> str:
    cut = cut_at(log, min(moment, log.clock.end))
    found = drift(cut.start, cut.age, cut.failed)
    if found.p_value >= (_FALSE_ALARM_SHORTER if found.score > 0 else _FALSE_ALARM_LONGER):
        return ""
    change, when, error = ("shorter", "sooner", "small") if found.score > 0 else ("longer", "later", "large")
    evidence = "p < 0.001" if found.p_value < 0.001 else f"p = {found.p_value:.2g}"
    recent = recent_start(log, moment)
    remedy = f"plan from recent experience alone with since={recent}" if recent else "plan again after a short time"
    return (
        f"Lives are getting {change}: units fitted more recently fail {when} than those before them ({evidence}). The "
        f"forecast takes all the years alike, so the order is likely to be too {error}. Find the cause, and {remedy}."
    )


def about_life(data: LifeData, assumed: tuple[float, float] | None, fleet: Fleet, span: float) -> list[str]:
    found = []
    if assumed:
        shapes = f"{assumed[0]:g}" if assumed[0] == assumed[1] else f"between {assumed[0]:g} and {assumed[1]:g}"
        found.append(f"The shape is assumed to be {shapes}, and the forecast is only as good as that.")
    if not data.n_failures:
        found.append("Nothing has failed yet. As in Weibayes one failure is assumed, which errs on the safe side.")
    elif data.n_failures < 10:
        found.append(f"The forecast rests on {counted(data.n_failures, 'failure')}, so its range is wide.")
    if fleet.at_once is not None and fleet.at_once.any():
        found.append(
            f"Runs of no length, each of which took a spare, are allowed for: the log has {fleet.at_once.sum()}."
        )
    typical_age = np.median(np.repeat(fleet.ages, fleet.counts)) if fleet.ages.size else 0.0
    if fleet.running and typical_age + span > 2 * data.greatest_age:
        found.append(
            "The horizon takes most units to over twice the greatest age seen, so it leans on the Weibull's form."
        )
    return found


def doubts_without_log(fleet: Fleet, from_suspensions: bool, constant_rate: bool) -> list[str]:
    found = [] if fleet.data is None else [rounding.warning(fleet.data), *stress_warnings(fleet.data)]
    if from_suspensions and fleet.running:
        found.append(
            f"The {counted(fleet.running, 'unit')} that had not failed are taken to be the whole fleet, and to be "
            "running now. If some are out of service, or failed units were replaced, give running_ages."
        )
    if fleet.of_unknown_age and not constant_rate:
        found.append(
            "No ages were given, so they are taken to be mixed as in a fleet that has run for a long time. If it "
            "starts new, give its size as new_positions in place of fleet_size; otherwise give running_ages."
        )
    return [sentence for sentence in found if sentence]
