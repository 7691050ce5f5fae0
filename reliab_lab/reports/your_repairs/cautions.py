"""What qualifies the answer on a repair log."""

from collections.abc import Iterator

import numpy as np

from reliab_lab.analysis.repairs import RepairAnalysis
from reliab_lab.analysis.time_unit import settled
from reliab_lab.repairable import choice, display
from reliab_lab.repairable.process import Process
from reliab_lab.repairable.trend import NOT_SHOWN
from reliab_lab.reports.your_repairs.wording import time
from reliab_lab.text.message import Message, about, by_code, caution, doubt, doubts_among

_FEW_REPAIRS = 10


def messages(found: RepairAnalysis, other_name: str) -> Iterator[Message]:
    yield from doubts_among(found.log.reading)
    yield from found.unit_doubts
    yield from (_with_its_effect(found, ending) for ending in found.histories.doubts)
    yield from _of_the_other_log(found, other_name)
    if found.log.clock.dated or "gaps_in_running" in by_code(found.log.reading):
        told = "Age counts only the running in the log. Idle time, and any service before it, are left out."
        yield caution("age_is_running", told)
    if found.process and not found.renewal:
        yield from _of_the_curve(found, found.process)
        yield from _of_its_use(found, found.process)


def _with_its_effect(found: RepairAnalysis, ending: Message) -> Message:
    longer = found.if_all_ran_on
    if not (longer and longer.mtbf and longer.trend):
        return ending
    return doubt(
        ending.code,
        "{doubt} Had they all run to {age}, the log would show {trend}, and an MTBF now of about {mtbf}.",
        doubt=ending,
        age=time(found, longer.stopped_at),
        trend="no trend" if longer.trend.trend == NOT_SHOWN else f"that they are {longer.trend.trend}",
        mtbf=time(found, longer.mtbf.estimate),
    )


def _of_the_other_log(found: RepairAnalysis, name: str) -> Iterator[Message]:
    if not (found.other and found.other_histories):
        return
    if bool(found.other.time_unit) != bool(found.log.time_unit) and not found.time_unit:
        told = "Only one of the logs names its unit of time. To confirm that they share it, set time_unit."
        yield doubt("one_unit_named", told)
    _, of_its_unit = settled(found.other.time_unit, found.time_unit)
    for own in (*doubts_among(found.other.reading), *found.other_histories.doubts, *of_its_unit):
        yield about(f"In {name}", own)


def _of_the_curve(found: RepairAnalysis, process: Process) -> Iterator[Message]:
    if found.has_regular_gaps:
        told = "The repairs come more regularly than the curve assumes, so the ranges are wider than need be."
        yield caution("regular_gaps", told)
    if process.rival and process.rival.since and not process.since:
        told = "The curve follows the repairs only roughly, so the ranges also allow for the later ones alone."
        yield caution("rough_fit", told)
    elif process.rival and not process.since and found.mtbf and found.mtbf.method == "two_curves":
        yield caution(
            "rival_model",
            "The {rival} fits about as well as the {curve}, so the ranges allow for both. To rest on one of them "
            "alone, set model.",
            rival=process.rival.curve.name,
            curve=process.curve.name,
        )
    if not choice.fits(process):
        remedy = "" if found.model == "auto" else " Leave the model to be chosen from the data."
        told = "The {curve} does not follow the repairs, so trust the plot more."
        yield caution("poor_fit", told + remedy, curve=display.curve_name(process))
    if process.since:
        told = "No one curve follows the whole record. The current MTBF uses only ages above {age}."
        yield caution("later_ages_only", told, age=time(found, process.since))


def _of_its_use(found: RepairAnalysis, process: Process) -> Iterator[Message]:
    if found.overhaul and found.overhaul.estimate < found.histories.age.min():
        told = "The age for an overhaul is earlier than any repair seen, so it rests on the curve's form alone."
        yield caution("early_overhaul", told)
    if found.span > np.median(process.likelihood.histories.end) / 2:
        told = "The forecast goes far beyond the ages seen, and holds only if the curve goes on as it has."
        yield caution("far_horizon", told)
    if found.histories.n_repairs < _FEW_REPAIRS and found.trend and found.trend.trend == NOT_SHOWN:
        yield caution("few_repairs", "So few repairs would show only a very strong trend.")
    if scatter := display.scatter_told(process):
        yield caution("excess_scatter", "{signs}", signs=scatter)
