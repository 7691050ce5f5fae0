"""What must be said about the parts: where each life comes from, and what was assumed or is in doubt."""

import re

from reliab_lab.data.reading.table import DOUBT, doubts
from reliab_lab.fitting.weibayes import Weibayes
from reliab_lab.reports.system.evidence import Evidence
from reliab_lab.reports.system.findings import Findings
from reliab_lab.reports.system.wording import names, span
from reliab_lab.systems.parts import Described, FromFile, GivenRate, GivenReliability
from reliab_lab.wording import counted, life_in_words, method_name, number

_CALL = re.compile(r"In Python|\brl\.|\bdata\.\w+\(")
_DOOMED = 0.05  # a part less likely than this to last the mission may have its rate in another unit


def _without_calls(text: str) -> str:
    return " ".join(sentence for sentence in re.split(r"(?<=\.) ", text) if not _CALL.search(sentence))


def _doubts_of_a_file(file: Evidence) -> list[str]:
    found = doubts(file.data.reading)
    if file.pools_unlike_modes:
        remedy = "Leave out its model and shape to fit them apart."
        if not file.source.is_prescribed:
            remedy = "Their failures are too few or too alike to be fitted apart."
        modes = names(file.data.modes)
        found.append(f"Its failure modes ({modes}) behave differently, but one life is fitted to them all. {remedy}")
    if file.groups_differ:
        found.append(
            f"Its groups ({names(file.data.groups)}) differ in life, but are fitted as one. If the system uses only "
            "one of them, give a file with that group alone."
        )
    if file.is_made_to_end:
        found.append(
            "Its data suggest that only some units can fail, which cold standby cannot allow for. A Weibull is used "
            "instead, and fits less well."
        )
    return found


def _cautions_of_a_file(file: Evidence, mission_time: float, unit: str) -> list[str]:
    found = []
    if mission_time > file.data.greatest_age:
        oldest = span(file.data.greatest_age, unit)
        found.append(f"No unit was seen beyond {oldest}, so the mission is an extrapolation that trusts the model.")
    for mode, fit in file.fits.items():
        found += [f"Mode {mode}: {warning}" if mode else warning for warning in fit.warnings]
    return found


def _by_part(told: dict[Evidence, list[str]]) -> list[str]:
    """What holds for several parts is said once."""
    parts: dict[str, list[str]] = {}
    for file, texts in told.items():
        for text in texts:
            parts.setdefault(_without_calls(text), []).extend(file.parts)
    return [f"{'Part' if len(them) == 1 else 'Parts'} {names(them)}: {text}" for text, them in parts.items()]


def _rates(found: Findings) -> list[str]:
    return [name for name, part in found.described.parts.items() if isinstance(part, GivenRate)]


def all_doubts(found: Findings, unit: str) -> list[str]:
    """Each could change the answer, and says how to settle it."""
    told = _by_part({file: _doubts_of_a_file(file) for file in found.evidence})
    if found.stretched:
        told.append(
            f"A constant failure rate is assumed for {names(found.stretched)}, since a reliability at one time says "
            "nothing of another time, or of a unit in cold standby. Wear would change the answer. Add to the part "
            "shape: 1 to confirm this, or another Weibull shape."
        )
    doomed = [name for name in _rates(found) if found.lives[name].sf(found.mission_time) < _DOOMED]
    if doomed:
        told.append(
            f"At the rate given, {names(doomed)} would hardly ever last the mission. Check its unit: for a "
            f"failure_rate that counts failures in a million {unit or 'units of time'}, add per: 1e6 to the part."
        )
    if found.described.unused:
        told.append(f"Described, but not placed in the system and so left out: {names(found.described.unused)}.")
    return told


def all_cautions(found: Findings, unit: str) -> list[str]:
    told = []
    given = [name for name, part in found.described.parts.items() if not isinstance(part, FromFile)]
    if found.evidence and given:
        told.append(f"The figures given for {names(given)} are taken as known. The bounds cover no error in them.")
    if _rates(found):
        told.append(f"The failure rate of {names(_rates(found))} is taken to be the same at every age: no wear.")
    if found.shapeless:
        told.append(
            f"Only a reliability is given for {names(found.shapeless)}, so nothing is said of the system's mean life "
            "or of other missions. For those, add a Weibull shape to the part: shape: 1 is a constant failure rate."
        )
    return told + _by_part({file: _cautions_of_a_file(file, found.mission_time, unit) for file in found.evidence})


def _given_life(part: Described, unit: str) -> str:
    if isinstance(part, GivenReliability):
        point = f"reliability {part.reliability} over {span(part.time, unit, 7)}"
        return point if part.shape is None else f"{point}, with a Weibull shape of {part.shape:g}"
    if isinstance(part, GivenRate):
        return f"constant failure rate: one failure in {span(part.life.mean(), unit)}"
    return life_in_words(part.life, unit)


def life_and_basis(found: Findings, name: str, unit: str) -> tuple[str, str]:
    file = next((file for file in found.evidence if name in file.parts), None)
    if file is None:
        return _given_life(found.described.parts[name], unit), "given"
    worded = {mode: life_in_words(fit.distribution, unit) for mode, fit in file.fits.items()}
    lives = [f"{mode}: {life}" if mode else life for mode, life in worded.items()]
    counts = f"{counted(file.data.n_failures, 'failure')} of {counted(file.data.n, 'unit')}"
    return "; ".join(lives), f"{counts} in {file.source.file_name}"


def on_a_file(file: Evidence) -> str:
    method = method_name(file.source.fit.method)
    told = [f"{file.source.file_name}, for {names(file.parts)}, is fitted by {method}."]
    if isinstance(file.source.fit, Weibayes):
        told.append("Its shape is assumed.")
    modes = file.modes
    if modes and modes.p_value is None:
        told.append("Its failure modes have too few failures to be told apart, and are fitted together.")
    elif modes and len(file.fits) > 1:
        told.append(
            f"Its failure modes behave differently (p = {number(modes.p_value, 2)}), so each is fitted apart, and a "
            "unit fails with the first of them."
        )
    elif modes and not modes.differ:
        told.append(
            f"Its failure modes do not clearly differ (p = {number(modes.p_value, 2)}), and are fitted together."
        )
    reading = [note for note in file.data.reading if not note.startswith(DOUBT)]
    return " ".join([*told, *reading])
