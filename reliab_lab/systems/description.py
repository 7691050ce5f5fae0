"""A system described as plain data, as in an experiment file. A mistake is reported with its place."""

from collections.abc import Collection, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import fields
from typing import Any

from reliab_lab import _checks
from reliab_lab.data.life_data import LifeData
from reliab_lab.data.reading.life import read_life_data
from reliab_lab.data.reading.settings import SWITCHES
from reliab_lab.data.reading.words import UNITS, plain
from reliab_lab.distributions import Distribution, Exponential, Gamma, KwCWG, Loglogistic, Lognormal, Normal, Weibull
from reliab_lab.errors import FitError, InputError
from reliab_lab.fitting.estimate import fit
from reliab_lab.fitting.weibayes import weibayes
from reliab_lab.systems.blocks import SCHEMES, Block, unit_counts

Place = tuple[str | int, ...]
FAMILIES: dict[str, Any] = {
    "weibull": Weibull,
    "exponential": Exponential,
    "lognormal": Lognormal,
    "normal": Normal,
    "gamma": Gamma,
    "loglogistic": Loglogistic,
    "kw_cwg": KwCWG,
}
_READING = list(read_life_data.__kwdefaults__ or {})
_DEEPEST = 20
_MOST_UNITS = 2000


class DescriptionError(InputError):
    """``place`` is the way to the mistake, by keys and by positions in lists."""

    def __init__(self, place: Place, problem: str) -> None:
        self.place = place
        steps = [f"item {step + 1}" if isinstance(step, int) else step for step in place]
        super().__init__(f"{' > '.join(steps)}: {problem}")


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
    missing = [key for key in needed if key not in spec]
    if missing:
        raise DescriptionError(place, f"{' and '.join(missing)} must be given.")


def _argument(name: str, value: Any) -> Any:
    """An experiment file leaves yes and no as text."""
    return _checks.flag(name, value) if name in SWITCHES and value is not None else value


def _read_data(spec: Mapping[str, Any], time_unit: str) -> LifeData:
    settings = {key: _argument(key, spec[key]) for key in _READING if key in spec}
    data = read_life_data(spec["file"], **settings)
    ours = UNITS.get(plain(time_unit))
    if ours and data.time_unit in UNITS.values() and data.time_unit != ours:
        raise InputError(f"Its times are in {data.time_unit}, but time_unit is {time_unit}. Use one unit throughout.")
    return data


def _fitted_part(spec: Mapping[str, Any], place: Place, time_unit: str) -> tuple[Distribution, str]:
    _keys(spec, place, ["file"], ["model", "shape", *_READING])
    with _at(*place, "file"):
        data = _read_data(spec, time_unit)
    model = spec.get("model", "weibull")
    shape = _checks.from_text(spec.get("shape"))
    with _at(*place):
        if "shape" in spec and model != "weibull":
            raise InputError("A given shape belongs to the Weibull. Leave out shape or model.")
        result = fit(data, model) if shape is None else weibayes(data, shape)
    source = f"{result.description}, from {data.n_failures} failures of {data.n} units."
    return result.distribution, " ".join([source, *data.reading, *result.warnings])


def _given_part(spec: Mapping[str, Any], place: Place) -> Distribution:
    with _at(*place, "distribution"):
        family = FAMILIES[_checks.choice("distribution", spec["distribution"], FAMILIES)]
    names = [item.name for item in fields(family) if item.init]
    optional = [name for name in names if hasattr(family, name)]  # a default is an attribute of the class
    needed = [name for name in names if name not in optional]
    _keys(spec, place, ["distribution", *needed], optional)
    with _at(*place):
        return family(**{name: _checks.from_text(spec[name]) for name in names if name in spec})


def _part(spec: Any, place: Place, time_unit: str) -> tuple[Distribution, str]:
    """The life of a part, and a note on where it comes from."""
    if isinstance(spec, Mapping) and "file" in spec:
        return _fitted_part(spec, place, time_unit)
    if isinstance(spec, Mapping) and "distribution" in spec:
        return _given_part(spec, place), "As given."
    raise DescriptionError(place, "give a distribution with its parameters, or a file of life data.")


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
        with _at(*place):
            _checks.choice("scheme", scheme, SCHEMES)
        if scheme != "k_out_of_n":
            return Block(scheme, self._members(content, place, level))
        _keys(content, place, ["k", "of"], [])
        members = self._members(content["of"], (*place, "of"), level)
        with _at(*place, "k"):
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
        with _at(*place):
            return _checks.choice("part", part, self._parts)


def read_system(system: Any, parts: Any, time_unit: str = "") -> tuple[Block, dict[str, Distribution], dict[str, str]]:
    """The block, the life of each part that it uses, and a note on where that life comes from."""
    if not isinstance(parts, Mapping) or not parts:
        raise DescriptionError(("parts",), "name each part, as in pump: {distribution: weibull, shape: 2, scale: 900}.")
    lives = {}
    notes = {}
    for name, spec in parts.items():
        lives[str(name)], notes[str(name)] = _part(spec, ("parts", str(name)), time_unit)
    block = _BlockReader(lives).read(system, ("system",))
    if isinstance(block, str):
        block = Block("series", (block,))
    used = unit_counts(block)
    return block, {name: lives[name] for name in used}, {name: notes[name] for name in used}
