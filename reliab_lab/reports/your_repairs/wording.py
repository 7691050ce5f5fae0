"""The sentences of the report on a repair log."""

import numpy as np

from reliab_lab.analysis.repairs import RepairAnalysis
from reliab_lab.fitting import Interval
from reliab_lab.repairable import display
from reliab_lab.repairable.likelihood import LEAST_REPAIRS
from reliab_lab.repairable.trend import IMPROVING, NOT_SHOWN, WORSENING
from reliab_lab.text.message import other_than_doubts
from reliab_lab.text.names import method_name
from reliab_lab.text.numbers import amount, confidence, counted, exact_percent, number, p_value

_CHANGE = {WORSENING: "faster", IMPROVING: "less often"}
_FAR = 10  # times the greatest age: a bound beyond it is as good as none


def time(found: RepairAnalysis, value: float) -> str:
    return amount(value, found.unit)


def stretch(found: RepairAnalysis, value: float) -> str:
    """A length of time, which needs a noun even if the unit has no name."""
    return amount(value, found.unit or "time units")


def between(found: RepairAnalysis, bounds: Interval) -> str:
    if bounds.high > 1e6 * found.histories.end.sum():
        return f"{time(found, bounds.low)} or more"
    return f"{number(bounds.low, 3)} to {time(found, bounds.high)}"


def source(found: RepairAnalysis, file_name: str) -> str:
    histories = found.histories
    youngest, oldest = histories.end.min(), histories.end.max()
    ages = f"an age of {time(found, oldest)}"
    if number(youngest, 3) != number(oldest, 3):
        ages = f"ages of {number(youngest, 3)} to {time(found, oldest)}"
    return f"{file_name or 'The log'}: {display.counts(histories)}, watched to {ages}; {display.ending(histories)}."


def _no_verdict(found: RepairAnalysis) -> str:
    repairs = found.histories.n_repairs
    if repairs >= LEAST_REPAIRS:
        return (
            "No machine ran on after a repair, so the log cannot show a trend. If each row is the life of one unit, "
            "notebook 10 is the report for it."
        )
    return (
        f"With {counted(repairs, 'repair')}, the log cannot show a trend: that takes at least {LEAST_REPAIRS}. If the "
        f"rate is constant, the mean time between failures (MTBF) is {between(found, found.mean_mtbf)} "
        f"({exact_percent(found.level)})."
    )


def verdict(found: RepairAnalysis) -> str:
    trend = found.trend
    if trend is None:
        return _no_verdict(found)
    subject = "The machine is" if found.histories.n_machines == 1 else "The machines are"
    if trend.trend == NOT_SHOWN:
        told = f"{subject} not shown to be getting worse or better ({p_value(trend.p_value)})."
    else:
        way = "worse" if trend.trend == WORSENING else "better"
        slight = ", so the evidence is slight" if trend.p_value > 0.05 else ""
        told = (
            f"{subject} getting {way}: repairs come {_CHANGE[trend.trend]} with age ({p_value(trend.p_value)}{slight})."
        )
    if found.renewal:
        return (
            f"{told} The runs between repairs behave as lives of a part that wears out, and is new after each repair."
        )
    return f"{told} {_later(found)}".strip()


def _later(found: RepairAnalysis) -> str:
    later = found.later_trend
    if later is None or found.process is None or found.trend is None:
        return ""
    since = f"an age of {time(found, found.process.since)}"
    if later == found.trend:
        return f"That is beyond {since}; earlier, the rate took another course."
    if later.trend == NOT_SHOWN:
        return f"Beyond {since}, no further change is shown ({p_value(later.p_value)})."
    joint = "Beyond" if later.trend == found.trend.trend else "But beyond"
    return f"{joint} {since} they come {_CHANGE[later.trend]} ({p_value(later.p_value)})."


def running(found: RepairAnalysis) -> str:
    each = "" if found.histories.n_machines == 1 else " on each machine"
    return f"the next {stretch(found, found.span)} of running{each}"


def outlook(found: RepairAnalysis) -> str:
    if found.mtbf is None:
        return ""
    is_about = "settles at" if found.renewal else "is now"
    told = f"The mean time between failures (MTBF) {is_about} about {time(found, found.mtbf.estimate)}."
    future = found.future
    if future is None:
        return f"{told} The record sets no limit to the repairs in {running(found)}."
    return f"{told} In {running(found)}, expect {future.low:,} to {counted(future.high, 'repair')} in all."


def overhaul(found: RepairAnalysis) -> str:
    if not found.has_costs:
        return ""
    if found.renewal:
        return "An overhaul is not shown to pay. Notebook 11 tells whether replacing the part before it fails would."
    best = found.overhaul
    if best is None:
        later = " at the later ages" if found.later_trend else ""
        return f"No age for an overhaul is offered, since worsening is not shown{later}."
    oldest = found.histories.end.max()
    if best.estimate > oldest:
        if not best.low:
            return "At your costs the best age for an overhaul is probably beyond those seen so far."
        if best.low > oldest:
            return f"At your costs an overhaul does not pay before {time(found, best.low)}, an age not yet reached."
        return (
            f"At your costs an overhaul does not pay before {time(found, best.low)}. The best age is probably beyond "
            "those seen so far."
        )
    past = int(np.sum(found.histories.end > best.estimate))
    due = "The machine is" if found.histories.n_machines == 1 else f"{counted(past, 'machine is', 'machines are')}"
    return f"At your costs, overhaul at an age of about {time(found, best.estimate)}. {due} past it."


def overhaul_figures(found: RepairAnalysis, best: Interval) -> tuple[str, str]:
    oldest = found.histories.end.max()
    estimate = time(found, best.estimate) if best.estimate <= oldest else "beyond the ages seen"
    if best.high > _FAR * oldest:
        return estimate, f"{time(found, best.low)} or later" if best.low else "not fixed by the data"
    return estimate, between(found, best) if best.low else f"{time(found, best.high)} or earlier"


def comparison(found: RepairAnalysis, name: str, other_name: str) -> str:
    differences = found.differences
    if differences is None:
        return ""
    told = []
    for sign, word in ((1, "more"), (-1, "fewer")):
        shown = differences[(sign * differences[["low", "high"]] > 0).all(axis=1)]
        if len(shown):
            least, most = sorted(sign * shown.iloc[-1][["low", "high"]])
            by_age = f"By an age of {time(found, shown.index[-1])}"
            more = f"{number(least, 2)} to {number(most, 2)} {word} repairs"
            told.append(f"{by_age}, a machine in {name} has had {more} than one in {other_name}.")
    last = differences.iloc[-1]
    if last["low"] <= 0 <= last["high"]:
        age = time(found, differences.index[-1])
        spread = f"from {number(-last['low'], 2)} fewer to {number(last['high'], 2)} more repairs a machine"
        if told:
            told.append(f"By {age} no difference is shown: {spread}.")
        else:
            told.append(f"Up to an age of {age}, {name} is not shown to differ from {other_name}: it has {spread}.")
    return " ".join(told)


def differences(found: RepairAnalysis) -> str:
    return (
        "The first log less the other, at three ages that half of each fleet has reached. With "
        f"{confidence(found.level)}, all three ranges hold at once."
    )


def basis_of_verdict(found: RepairAnalysis) -> str:
    if found.trend is None or found.process is None:
        return "There are too few repairs for a test."
    if found.has_regular_gaps:
        why = "The repairs come more regularly than in a Poisson process"
    elif found.process.scatter.is_shown:
        why = "The repairs scatter more than a Poisson process would"
    else:
        why = "The repairs scatter no more than a Poisson process would"
    return f"{why}, so the verdict comes from this test: {found.trend.method} ({p_value(found.trend.p_value)})."


def method(found: RepairAnalysis) -> list[str]:
    process = found.process
    if process is None or found.mtbf is None:
        return ["No curve was fitted. The bounds on the MTBF are the chi-square's, for a constant rate."]
    if found.renewal:
        return [
            "The MTBF and the forecast come from a Weibull life that starts anew at each repair, since that fits "
            "clearly better than any curve. The curves below are for comparison only."
        ]
    why = "as you asked" if found.model != "auto" else "which the data support"
    told = [
        f"The MTBF and the forecast come from the {display.curve_name(process)}, {why}. The bounds on the MTBF are "
        f"found by {method_name(found.mtbf.method)}.",
    ]
    if found.histories.n_machines > 1:
        told.append(
            "The present MTBF is that of one machine, from the mean rate of all of them at their last ages. The "
            "forecast has every machine run on from there."
        )
    if found.histories.n_machines == 2:
        told.append("Two machines cannot show how much others would differ, so the bounds are about these two.")
    if found.overhaul:
        told.append("An overhaul is taken to make a machine as good as new, and a repair to leave it as it was.")
    return told


def reading(found: RepairAnalysis) -> list[str]:
    logs = [(found.log, found.histories), (found.other, found.other_histories)]
    return [
        " ".join([*other_than_doubts(log.reading), *histories.notes]) for log, histories in logs if log and histories
    ]
