"""Kinds of notebook parameter. Each turns whatever arrives, often text, into the value meant, or refuses it."""

import datetime as dt
from collections.abc import Callable, Collection, Sequence
from typing import Any

import yaml

from reliab_lab import _checks
from reliab_lab.data.reading import dates
from reliab_lab.errors import InputError
from reliab_lab.redundancy import as_fraction
from reliab_lab.workbench.home import find_input

Kind = Callable[[str, Any], Any]
_MOST_VALUES = 200_000


class _Loader(yaml.SafeLoader):
    """Refuses a key given twice, where YAML would silently keep the last."""

    def construct_mapping(self, node: Any, deep: bool = False) -> Any:
        seen = set()
        for key, _ in node.value:
            if isinstance(key.value, str) and key.value in seen:
                raise yaml.YAMLError(f"line {key.start_mark.line + 1}: {key.value!r} is given twice")
            seen.add(str(key.value))
        return super().construct_mapping(node, deep)


def parse_yaml(name: str, text: str | bytes) -> Any:
    try:
        value = yaml.load(text, _Loader)
    except (yaml.YAMLError, ValueError, RecursionError) as error:
        raise InputError(f"{name} is not valid YAML: {' '.join(str(error).split())}") from None
    waiting = [value]
    for _ in range(_MOST_VALUES):  # aliases can make a short file endless
        if not waiting:
            return value
        item = waiting.pop()
        waiting += item.values() if isinstance(item, dict) else item if isinstance(item, list) else []
    raise InputError(f"{name} contains itself through an alias, or has over {_MOST_VALUES:,} values. Simplify it.")


def line_of(text: bytes, place: Sequence[str | int]) -> int | None:
    """The line of a YAML file that comes closest to ``place``, a way through its keys and lists."""
    node: Any = yaml.compose(text, _Loader)
    line = None
    for step in place:
        if isinstance(node, yaml.MappingNode):
            found = [(key, item) for key, item in node.value if key.value == str(step)]
        else:
            found = [(item, item) for index, item in enumerate(node.value) if index == step]
        if not found or isinstance(node, yaml.ScalarNode):
            break
        line, node = found[0][0].start_mark.line + 1, found[0][1]
    return line


def _numeric(check: Kind) -> Kind:
    return lambda name, value: check(name, _checks.from_text(value))


number, positive = _numeric(_checks.number), _numeric(_checks.positive)
non_negative, probability = _numeric(_checks.non_negative), _numeric(_checks.probability)


def whole(least: int) -> Kind:
    return _numeric(lambda name, value: _checks.whole(name, value, least))


def workers(name: str, value: Any) -> int:
    if number(name, value) == 0 or number(name, value) < -1:
        raise InputError(f"{name} must be the number of cores to use, or -1 for all, not {value}.")
    return whole(-1)(name, value)


def flag(name: str, value: Any) -> bool:
    words = {"true": True, "yes": True, "1": True, "false": False, "no": False, "0": False}
    return words[_checks.choice(f"value for {name}", str(value).strip().lower(), words)]


def text(name: str, value: Any) -> str:
    if isinstance(value, list | dict | tuple) or value is None:
        raise InputError(f"{name} must be a single piece of text, not {value!r}.")
    return str(value)


def one_of(options: Collection[str]) -> Kind:
    return lambda name, value: _checks.choice(name, value, options)


def input_file(name: str, value: Any) -> str:
    try:
        return str(find_input(text(name, value)))
    except InputError as error:
        raise InputError(f"{name}: {error}") from None


def percent(name: str, value: Any) -> float:
    if positive(name, value) >= 100:
        raise InputError(f"{name} must be percents below 100, such as 10 for B10, not {value}.")
    return positive(name, value)


def codes(name: str, value: Any) -> str | list[str]:
    listed = isinstance(value, list | tuple) or str(value).startswith("[")
    return list_of(text)(name, value) if listed else text(name, value)


def date(name: str, value: Any) -> str:
    return dates.text(dates.argument(name, value))


def moment(name: str, value: Any) -> str | float:
    """A date, or a time since the start."""
    return non_negative(name, value) if isinstance(_checks.from_text(value), int | float) else date(name, value)


def count_or_moments(name: str, value: Any) -> int | list[Any]:
    return (whole(0) if isinstance(_checks.from_text(value), int | float) else list_of(moment, least=0))(name, value)


def optional(kind: Kind) -> Kind:
    return lambda name, value: None if value is None or value in ("", "None", "null") else kind(name, value)


def list_of(kind: Kind, least: int = 1, most: int | None = None) -> Kind:
    def convert(name: str, value: Any) -> list[Any]:
        if isinstance(value, str):
            value = parse_yaml(name, value if value.lstrip().startswith("[") else f"[{value}]")
        values = list(value) if isinstance(value, list | tuple) or getattr(value, "ndim", False) else [value]
        if len(values) < least or (most and len(values) > most):
            wanted = f"at least {least}" if most is None else f"{least}" if most == least else f"{least} to {most}"
            raise InputError(f"{name} must list {wanted} value(s), not {len(values)}.")
        return [kind(name, item) for item in values]

    return convert


def mapping(kind: Kind, keys: Collection[str] | None = None, partial: bool = False) -> Kind:
    """Lines of ``name: value``. All of ``keys`` are needed, unless ``partial``."""

    def convert(name: str, value: Any) -> dict[str, Any]:
        given = nested(name, value)
        if not isinstance(given, dict):
            raise InputError(f"{name} must give a value for each name, as {{name: value, ...}}, not {value!r}.")
        for key in given if keys else ():
            _checks.choice(f"name in {name}", key, keys or ())
        if not partial and (missing := [key for key in keys or () if key not in given]):
            raise InputError(f"{name} lacks {', '.join(missing)}. Give all of its values together.")
        return {str(key): kind(f"{name} > {key}", item) for key, item in given.items()}

    return convert


def tolerance(name: str, value: Any) -> Any:
    as_fraction(value)
    return _checks.from_text(value)


def nested(name: str, value: Any) -> Any:
    """A structure, checked by whatever reads it."""
    return parse_yaml(name, value) if isinstance(value, str) else value


def like(default: Any) -> Kind:
    """The kind of a parameter that a user added to a notebook, judged by its default."""
    if isinstance(default, bool):
        return flag
    if isinstance(default, int | float):
        return number if isinstance(default, float) else _numeric(_number_as_given)
    if isinstance(default, list | tuple):
        return list_of(like(default[0] if default else None), least=0)
    return text if isinstance(default, str) else _as_meant


def _number_as_given(name: str, value: Any) -> Any:
    _checks.number(name, value)
    return value


def _as_meant(name: str, value: Any) -> Any:
    value = _checks.from_text(nested(name, value))
    return str(value) if isinstance(value, dt.date) else value
