"""What must be said about the parts: where each life comes from, and what was assumed or is in doubt."""

from collections.abc import Iterator

from reliab_lab.analysis.evidence import Evidence
from reliab_lab.analysis.system import SystemAnalysis
from reliab_lab.fitting.weibayes import Weibayes
from reliab_lab.reports.your_system.wording import names, span
from reliab_lab.systems.in_words import life_in_words
from reliab_lab.systems.parts import Described, FromFile, GivenRate, GivenReliability
from reliab_lab.text.message import Message, about, caution, doubt, doubts_among, on_page, other_than_doubts
from reliab_lab.text.names import method_name
from reliab_lab.text.numbers import counted, p_value

_DOOMED = 0.05  # a part less likely than this to last the mission may have its rate in another unit


def _doubts_of_a_file(file: Evidence) -> Iterator[Message]:
    yield from doubts_among(file.data.reading)
    if file.pools_unlike_modes:
        remedy = "Leave out its model and shape to fit them apart."
        if not file.source.is_prescribed:
            remedy = "Their failures are too few or too alike to be fitted apart."
        told = "Its failure modes ({modes}) behave differently, but one life is fitted to them all."
        yield doubt("modes_pooled", f"{told} {remedy}", modes=names(file.data.modes))
    if file.groups_differ:
        yield doubt(
            "groups_pooled",
            "Its groups ({groups}) differ in life, but are fitted as one. If the system uses only one of them, give a "
            "file with that group alone.",
            groups=names(file.data.groups),
        )
    if file.is_made_to_end:
        yield doubt(
            "life_made_to_end",
            "Its data suggest that only some units can fail, which cold standby cannot allow for. A Weibull is used "
            "instead, and fits less well.",
        )


def _of_a_file(file: Evidence, mission_time: float, unit: str) -> Iterator[Message]:
    yield from _doubts_of_a_file(file)
    if mission_time > file.data.greatest_age:
        told = "No unit was seen beyond {age}, so the mission is an extrapolation that trusts the model."
        yield caution("beyond_the_ages_seen", told, age=span(file.data.greatest_age, unit))
    for mode, fit in file.fits.items():
        yield from (about(f"Mode {mode}", warning) if mode else warning for warning in fit.warnings)


def _by_part(found: SystemAnalysis, unit: str) -> list[Message]:
    """What holds for several parts is said once."""
    parts: dict[Message, list[str]] = {}
    for file in found.evidence:
        for message in _of_a_file(file, found.mission_time, unit):
            parts.setdefault(on_page(message), []).extend(file.parts)
    return [about(f"{'Part' if len(them) == 1 else 'Parts'} {names(them)}", told) for told, them in parts.items()]


def _of_given_parts(found: SystemAnalysis, unit: str) -> Iterator[Message]:
    parts = found.described.parts
    rates = [name for name, part in parts.items() if isinstance(part, GivenRate)]
    if found.stretched:
        yield doubt(
            "constant_rate_assumed",
            "A constant failure rate is assumed for {parts}, since a reliability at one time says nothing of another "
            "time, or of a unit in cold standby. Wear would change the answer. Add to the part shape: 1 to confirm "
            "this, or another Weibull shape.",
            parts=names(found.stretched),
        )
    if doomed := [name for name in rates if found.lives[name].sf(found.mission_time) < _DOOMED]:
        yield doubt(
            "rate_too_high",
            "At the rate given, {parts} would hardly ever last the mission. Check its unit: for a failure_rate that "
            "counts failures in a million {unit}, add per: 1e6 to the part.",
            parts=names(doomed),
            unit=unit or "units of time",
        )
    if found.described.unused:
        told = "Described, but not placed in the system and so left out: {parts}."
        yield doubt("part_unused", told, parts=names(found.described.unused))
    given = [name for name, part in parts.items() if not isinstance(part, FromFile)]
    if found.evidence and given:
        told = "The figures given for {parts} are taken as known. The bounds cover no error in them."
        yield caution("life_is_known", told, parts=names(given))
    if rates:
        told = "The failure rate of {parts} is taken to be the same at every age: no wear."
        yield caution("no_wear", told, parts=names(rates))
    if found.shapeless:
        yield caution(
            "no_shape",
            "Only a reliability is given for {parts}, so nothing is said of the system's mean life or of other "
            "missions. For those, add a Weibull shape to the part: shape: 1 is a constant failure rate.",
            parts=names(found.shapeless),
        )


def messages(found: SystemAnalysis, unit: str) -> list[Message]:
    of_files = _by_part(found, unit)
    return [*doubts_among(of_files), *_of_given_parts(found, unit), *other_than_doubts(of_files)]


def _given_life(part: Described, unit: str) -> str:
    if isinstance(part, GivenReliability):
        point = f"reliability {part.reliability} over {span(part.time, unit, 7)}"
        return point if part.shape is None else f"{point}, with a Weibull shape of {part.shape:g}"
    if isinstance(part, GivenRate):
        return f"constant failure rate: one failure in {span(part.life.mean(), unit)}"
    return life_in_words(part.life, unit)


def life_and_basis(found: SystemAnalysis, name: str, unit: str) -> tuple[str, str]:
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
    if file.modes and file.modes.p_value is None:
        told.append("Its failure modes have too few failures to be told apart, and are fitted together.")
    elif file.modes and file.modes.p_value is not None:
        evidence = p_value(file.modes.p_value)
        if len(file.fits) > 1:
            told.append(
                f"Its failure modes behave differently ({evidence}), so each is fitted apart, and a unit fails with "
                "the first of them."
            )
        elif not file.modes.differ:
            told.append(f"Its failure modes do not clearly differ ({evidence}), and are fitted together.")
    return " ".join([*told, *other_than_doubts(file.data.reading)])
