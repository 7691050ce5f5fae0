"""A reliability block diagram as plain data, as in an experiment file. A mistake is reported with its place."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass
from typing import Any

from reliab_lab import _checks
from reliab_lab.distributions import Distribution
from reliab_lab.errors import InputError
from reliab_lab.systems.blocks import SCHEMES, Block, unit_counts
from reliab_lab.systems.parts import Described, FromFile, GivenLife, GivenRate, GivenReliability, PartReader
from reliab_lab.systems.places import DescriptionError, Place, at, check_keys

__all__ = ["Description", "DescriptionError", "read_description", "read_system"]

_DEEPEST = 20
_MOST_UNITS = 2000


class _BlockReader:
    """Reads nested blocks, and counts their units as it goes."""

    def __init__(self, parts: Collection[str]) -> None:
        self._parts = parts
        self._units = 0

    def read(self, spec: Any, place: Place, level: int = 1) -> Block | str:
        if isinstance(spec, str | int | float) and not isinstance(spec, bool):
            return self._unit(str(spec), place)
        if level > _DEEPEST:
            raise DescriptionError(place[:3], f"keep within {_DEEPEST} levels of blocks; merge some of them.")
        if not isinstance(spec, Mapping) or len(spec) != 1:
            schemes = ", ".join(SCHEMES)
            raise DescriptionError(place, f"give a part's name, or exactly one of {schemes} with its members.")
        [(scheme, content)] = spec.items()
        place = (*place, str(scheme))
        with at(*place):
            _checks.choice("scheme", scheme, SCHEMES)
        if scheme != "k_out_of_n":
            return Block(scheme, self._members(content, place, level))
        check_keys(content, place, ["k", "of"], [])
        members = self._members(content["of"], (*place, "of"), level)
        with at(*place, "k"):
            k = _checks.whole("k", _checks.from_text(content["k"]), least=1)
            if k > len(members):
                raise InputError(f"k is {k}, but there are only {len(members)} members. List each unit.")
        return Block(scheme, members, k)

    def _members(self, listed: Any, place: Place, level: int) -> tuple[Block | str, ...]:
        if not isinstance(listed, list | tuple) or not listed:
            raise DescriptionError(place, "list the members here, such as [pump, pump].")
        return tuple(self.read(member, (*place, index), level + 1) for index, member in enumerate(listed))

    def _unit(self, part: str, place: Place) -> str:
        self._units += 1
        if self._units > _MOST_UNITS:
            raise DescriptionError(
                place[:3],
                f"keep within {_MOST_UNITS} units. Merge like units into one part, or build the system in Python, "
                "where rl.series and the other schemes have no limit.",
            )
        with at(*place):
            return _checks.choice("part", part, self._parts)


@dataclass(frozen=True)
class Description:
    """``parts`` are those that the block uses, and ``unused`` names the others."""

    block: Block
    parts: dict[str, Described]
    unused: list[str]


def read_description(
    system: Any,
    parts: Any,
    time_unit: str = "",
    mission_time: float | None = None,
    uploads: Mapping[str, bytes] | None = None,
) -> Description:
    """A reliability without a time holds for ``mission_time``. A file named in ``uploads`` is taken from there."""
    if not isinstance(parts, Mapping) or not parts:
        raise DescriptionError(("parts",), "name each part, as in pump: {distribution: weibull, shape: 2, scale: 900}.")
    reader = PartReader(time_unit, mission_time, uploads or {})
    described = {str(name): reader.read(spec, ("parts", str(name))) for name, spec in parts.items()}
    block = _BlockReader(described).read(system, ("system",))
    if isinstance(block, str):
        block = Block("series", (block,))
    used = unit_counts(block)
    unused = [name for name in described if name not in used]
    return Description(block, {name: described[name] for name in used}, unused)


def _source(part: Described) -> str:
    match part:
        case FromFile(fit=fit):
            counts = f"{fit.description}, from {fit.data.n_failures} failures of {fit.data.n} units."
            return " ".join([counts, *fit.data.reading, *fit.warnings])
        case GivenRate() | GivenReliability(shape=None):
            return "Its failure rate is assumed to be the same at every age."
        case GivenLife() | GivenReliability():
            return "As given."


def read_system(system: Any, parts: Any, time_unit: str = "") -> tuple[Block, dict[str, Distribution], dict[str, str]]:
    """The block, the life of each part that it uses at its estimates, and a note on where that life comes from."""
    described = read_description(system, parts, time_unit)
    lives = {name: part.life for name, part in described.parts.items()}
    return described.block, lives, {name: _source(part) for name, part in described.parts.items()}
