"""What a column's name says of it."""

import re
from dataclasses import dataclass, replace
from functools import lru_cache

from reliab_lab.data.reading import words
from reliab_lab.data.reading.words import UNITS, plain

_ROLES = words.entries("roles")
_HINTS = words.finders("hints")
_STRESS_UNITS = set(words.entries("stress_units")["words"])
_COUNTING = "|".join(map(re.escape, words.entries("counting")["words"]))
_COUNT_OF = re.compile(rf"(?:{_COUNTING}) (?P<counted>.+)|(?P<before>.+) (?:count|qty|quantity)")
_COUNTED_ROLES = {"failed": "n_failed", "censored": "n_suspended"}
_LINKS = ("at", "on", "of", "reading", "при", "на")
_BESIDE_A_UNIT = ("operating", "running", "run", "service", "in service", "total", "engine")


@dataclass(frozen=True)
class Name:
    """``roles`` are those that the whole name is known for. ``hints`` come from single words in it."""

    roles: frozenset[str] = frozenset()
    hints: frozenset[str] = frozenset()
    unit: str = ""


def _roles(name: str) -> frozenset[str]:
    return frozenset(role for role, names in _ROLES.items() if name in names)


def is_plural(name: str) -> bool:
    """In Russian, in the form that follows a number."""
    return name.endswith(("s", "ов", "ий", "ей", "иц"))


def is_a_stress(cell: object) -> bool:
    """A cell such as "85 °C" or "12V"."""
    match = re.fullmatch(r"-?[\d.,]+ ?(\D+)", str(cell))
    return match is not None and plain(match[1]) in _STRESS_UNITS


def _has_only(name: str, *hints: str) -> bool:
    """Whether each of its words is on one of these lists."""
    for hint in hints:
        name = _HINTS[hint].sub("", name)
    return not re.search(r"[^\W\d]", name)


def _hints(name: str) -> frozenset[str]:
    found = {hint for hint, finder in _HINTS.items() if finder.search(name)}
    machine = found & {"machine"} if _has_only(name, "machine", "serial") else set()
    if "label" in found:
        return frozenset({"label"} | machine | found & {"status", "stress"})
    if _COUNT_OF.fullmatch(name):
        found.add("count")
    if any(word in UNITS and len(word) > 1 for word in re.split("[ /]", name)):
        found.add("time")
    telling = found - {"thing", "machine", "serial"}
    only_things = "thing" in found and _has_only(name, "thing") and "count" not in found
    is_serial = "serial" in found and not telling  # such as "WO number"
    if not (only_things or is_serial or machine and not telling):
        return frozenset(telling)
    may_count = is_plural(name) or _has_only(name, "serial")  # "Samples" and "No." may also say how many
    return frozenset(telling | machine | {"label"} | ({"tally"} if may_count else set()))


def _counting_roles(name: str) -> frozenset[str]:
    """The roles of a name such as "number of failures", "n at risk" or "units shipped"."""
    match = _COUNT_OF.fullmatch(name)
    counted = (match["counted"] or match["before"]) if match else name
    if _HINTS["running_total"].search(counted):
        return _roles(_HINTS["running_total"].sub("", counted).strip()) & {"n_failed"}
    rest = " ".join(_HINTS["thing"].sub("", counted).split())
    if match and not rest:
        numbers_one = _HINTS["serial"].match(name) and name.isascii() and not re.search(r"s\b", name)  # "No. of pump"
        return frozenset() if numbers_one else frozenset({"count"})
    roles = _roles(rest) or _roles(_HINTS["thing"].sub("", counted, count=1).strip())
    counts = {_COUNTED_ROLES[role] for role in roles if match and role in _COUNTED_ROLES}
    return frozenset(counts) | roles & {"at_risk", "remaining", "examined", "shipped", "n_failed"}


def _with_unit_word(name: str) -> Name | None:
    """A name that is a unit of time, or begins or ends with one."""
    if name in UNITS and (len(name) > 1 or name in ("h", "ч")):
        return Name(frozenset({"time"}), unit=UNITS[name])
    parts = re.split("[ /]", name)
    for unit, rest in ((parts[-1], parts[:-1]), (parts[0], parts[1:])):
        stem = re.sub(r" (in|в)$", "", " ".join(rest))
        if unit not in UNITS:
            continue
        if stem in _BESIDE_A_UNIT:
            return Name(frozenset({"time"}), unit=UNITS[unit])
        roles = _roles("time to failure" if stem == "to failure" else stem)
        if roles and not roles & {"count", "maybe_count"}:  # a "cycle count" counts no units
            return Name(roles, unit=UNITS[unit])
    return None


def _end_of_a_span(name: str) -> frozenset[str]:
    """The role of a name such as "odometer start" or "hours at removal"."""
    rest = [word for word in _HINTS["time"].sub("", name).split() if word not in UNITS and word not in _LINKS]
    return _roles(" ".join(rest)) & {"start", "stop"}


@lru_cache(maxsize=4096)
def name_of(header: object) -> Name:
    if not isinstance(header, str) or len(header) > 200:
        return Name()
    spaced = header if _roles(plain(header)) else re.sub(r"(?<=[a-z])(?=[A-Z])", " ", header)
    written, *remarks = re.split(r"[,(\[]", spaced, maxsplit=1)
    name = plain(written)
    remark = " ".join("".join(remarks).strip(" )]").split())
    hints = _hints(name)
    if plain(remark) in _STRESS_UNITS and not (plain(remark) == "с" and "time" in hints):  # Russian seconds
        return Name(hints=frozenset({"stress"}))
    if plain(remark) in UNITS and "label" not in hints:
        hints |= {"time"}
    if _HINTS["running_total"].search(plain(remark)):
        hints |= {"running_total"}
    unit = UNITS.get(plain(remark), remark)
    if roles := _roles(name) or _counting_roles(name):
        return Name(roles, hints, unit)
    if found := _with_unit_word(name):
        return replace(found, hints=hints, unit=f"{found.unit} ({remark})" if remark and name in UNITS else found.unit)
    named_unit = next((UNITS[word] for word in name.split() if word in UNITS and len(word) > 1), "")
    return Name(_end_of_a_span(name), hints, unit or named_unit)
