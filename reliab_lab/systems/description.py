"""A system described as plain data, as in an experiment file. A mistake is reported with its place."""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import fields
from typing import Any

from reliab_lab import _checks
from reliab_lab.data.reading.life import read_life_data
from reliab_lab.data.reading.settings import SWITCHES
from reliab_lab.data.reading.words import UNITS, plain
from reliab_lab.distributions import Distribution, Exponential, KwCWG, Lognormal, Normal, Weibull
from reliab_lab.errors import FitError, InputError
from reliab_lab.fitting.estimate import fit
from reliab_lab.fitting.weibayes import weibayes
from reliab_lab.systems.blocks import SCHEMES, Block

Place = tuple[str | int, ...]
FAMILIES: dict[str, Any] = {"weibull": Weibull, "exponential": Exponential, "lognormal": Lognormal, "normal": Normal}
FAMILIES["kw_cwg"] = KwCWG
_READING = list(read_life_data.__kwdefaults__ or {})
_DEEPEST, _MOST_UNITS = 20, 2000


class DescriptionError(InputError):
    """``place`` is the way to the mistake, by keys and by positions in lists."""

    def __init__(self, place: Place, problem: str) -> None:
        self.place = place
        super().__init__(" > ".join(f"item {s + 1}" if isinstance(s, int) else s for s in place) + f": {problem}")


@contextmanager
def _at(*place: str | int) -> Iterator[None]:
    try:
        yield
    except DescriptionError:
        raise
    except (InputError, FitError) as error:
        raise DescriptionError(place, str(error)) from None


def _keys(spec: Any, place: Place, needed: list[str], optional: list[str]) -> None:
    if not isinstance(spec, Mapping):
        raise DescriptionError(place, f"give {', '.join(f'{key}: …' for key in needed)} here, not {str(spec)[:60]!r}.")
    for key in spec:
        with _at(*place, str(key)):
            _checks.choice("key", key, needed + optional)
    if missing := [key for key in needed if key not in spec]:
        raise DescriptionError(place, f"{' and '.join(missing)} must be given.")


def _argument(name: str, value: Any) -> Any:
    """An experiment file leaves yes and no as text."""
    return _checks.flag(name, value) if name in SWITCHES and value is not None else value


def _part(spec: Any, place: Place, unit: str) -> tuple[Distribution, str]:
    if not isinstance(spec, Mapping) or not {"file", "distribution"} & set(spec):
        raise DescriptionError(place, "give a distribution with its parameters, or a file of life data.")
    if "file" in spec:
        _keys(spec, place, ["file"], ["model", "shape", *_READING])
        with _at(*place, "file"):
            data = read_life_data(spec["file"], **{key: _argument(key, spec[key]) for key in _READING if key in spec})
            ours = UNITS.get(plain(unit))
            if ours and data.time_unit in UNITS.values() and data.time_unit != ours:
                raise InputError(
                    f"Its times are in {data.time_unit}, but time_unit is {unit}. Use one unit throughout."
                )
        with _at(*place):
            if "shape" in spec and spec.get("model", "weibull") != "weibull":
                raise InputError("A given shape belongs to the Weibull. Leave out shape or model.")
            shape, model = _checks.from_text(spec.get("shape")), spec.get("model", "weibull")
            result = fit(data, model) if shape is None else weibayes(data, shape)
        told = f"{result.description}, from {data.n_failures} failures of {data.n} units."
        return result.distribution, " ".join([told, *data.reading, *result.warnings])
    with _at(*place, "distribution"):
        family = FAMILIES[_checks.choice("distribution", spec["distribution"], FAMILIES)]
    names = [item.name for item in fields(family) if item.init]
    needed = [name for name in names if not hasattr(family, name)]
    _keys(spec, place, ["distribution", *needed], [name for name in names if name not in needed])
    with _at(*place):
        return family(**{name: _checks.from_text(spec[name]) for name in names if name in spec}), "As given."


def _block(spec: Any, place: Place, parts: list[str], seen: list[str]) -> Block | str:
    if isinstance(spec, str | int | float) and not isinstance(spec, bool):
        with _at(*place):
            seen.append(_checks.choice("part", str(spec), parts))
        return str(spec)
    if len(place) > 2 * _DEEPEST or len(seen) > _MOST_UNITS:
        raise DescriptionError(place[:3], f"keep within {_DEEPEST} levels and {_MOST_UNITS} units; merge some parts.")
    if not isinstance(spec, Mapping) or len(spec) != 1:
        raise DescriptionError(place, f"give a part's name, or exactly one of {', '.join(SCHEMES)} with its members.")
    ((scheme, members),), k = spec.items(), 1
    with _at(*(place := (*place, str(scheme)))):
        _checks.choice("scheme", scheme, SCHEMES)
    voted = members if scheme == "k_out_of_n" else None
    if scheme == "k_out_of_n":
        _keys(members, place, ["k", "of"], [])
        members, place = members["of"], (*place, "of")
    if not isinstance(members, list | tuple) or not members:
        raise DescriptionError(place, "list the members here, such as [pump, pump].")
    if voted:
        with _at(*place[:-1], "k"):
            if (k := _checks.whole("k", _checks.from_text(voted["k"]), 1)) > len(members):
                raise InputError(f"k is {k}, but there are only {len(members)} members. List each unit.")
    return Block(scheme, tuple(_block(member, (*place, i), parts, seen) for i, member in enumerate(members)), k)


def read_system(system: Any, parts: Any, time_unit: str = "") -> tuple[Block, dict[str, Distribution], dict[str, str]]:
    """The block, the life of each part that it uses, and a note on where that life comes from."""
    if not isinstance(parts, Mapping) or not parts:
        raise DescriptionError(("parts",), "name each part, as in pump: {distribution: weibull, shape: 2, scale: 900}.")
    found = {str(name): _part(spec, ("parts", str(name)), time_unit) for name, spec in parts.items()}
    block = _block(system, ("system",), list(found), [])
    block = Block("series", (block,)) if isinstance(block, str) else block
    used = {name: found[name] for name in block.parts()}
    return block, {name: life for name, (life, _) in used.items()}, {name: note for name, (_, note) in used.items()}
