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


def _hints(name: str) -> frozenset[str]:
    found = {hint for hint, finder in _HINTS.items() if finder.search(name)}
    if "label" in found:
        return frozenset({"label"})
    if _COUNT_OF.fullmatch(name):
        found.add("count")
    if any(word in UNITS and len(word) > 1 for word in re.split("[ /]", name)):
        found.add("time")
    only_things = "thing" in found and not re.search(r"[^\W\d]", _HINTS["thing"].sub("", name))
    return frozenset(found - {"thing"} | ({"label"} if only_things and "count" not in found else set()))


def _counting_roles(name: str) -> frozenset[str]:
    """The roles of a name such as "number of failures", "n at risk" or "units shipped"."""
    match = _COUNT_OF.fullmatch(name)
    counted = (match["counted"] or match["before"]) if match else name
    rest = " ".join(_HINTS["thing"].sub("", counted).split())
    if match and not rest:
        return frozenset({"count"})
    roles = _roles(rest)
    counts = {_COUNTED_ROLES[role] for role in roles if match and role in _COUNTED_ROLES}
    return frozenset(counts) | roles & {"at_risk", "examined", "shipped", "n_failed"}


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
        if roles := _roles("time to failure" if stem == "to failure" else stem):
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
    unit = UNITS.get(plain(remark), remark)
    if roles := _roles(name) or _counting_roles(name):
        return Name(roles, hints, unit)
    if found := _with_unit_word(name):
        return replace(found, hints=hints, unit=f"{found.unit} ({remark})" if remark and name in UNITS else found.unit)
    named_unit = next((UNITS[word] for word in name.split() if word in UNITS and len(word) > 1), "")
    return Name(_end_of_a_span(name), hints, unit or named_unit)
