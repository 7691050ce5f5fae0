"""Kinds of notebook parameter. Each turns whatever arrives, often text, into the value meant, or refuses it.

A kind is called as ``kind(name, value)``. Those outside ``__all__`` serve the shipped notebooks.
"""

import re
from collections.abc import Callable, Collection
from dataclasses import dataclass
from typing import Any

from reliab_lab import _checks
from reliab_lab.data.reading import dates
from reliab_lab.data.reading.settings import NO_COLUMN
from reliab_lab.errors import InputError
from reliab_lab.redundancy import as_fraction
from reliab_lab.workbench.experiment import Unquoted, parse_yaml
from reliab_lab.workbench.home import find_input

__all__ = [
    "TASKS",
    "flag",
    "input_file",
    "list_of",
    "non_negative",
    "number",
    "one_of",
    "optional",
    "positive",
    "probability",
    "seed",
    "share",
    "text",
    "whole",
]

Kind = Callable[[str, Any], Any]
# Such as 1,5 or 1,500. Lists such as 1,10 or 500,2000 are not in doubt.
_DECIMAL_COMMA = re.compile(r"(?:^|, )(\d+,\d?[1-9]|\d\d?,\d{3})(?:$|, )")


def _as_number(value: Any) -> Any:
    is_hexadecimal = isinstance(value, str) and re.fullmatch("0x[0-9a-fA-F]+", value)
    return int(value, 16) if is_hexadecimal else _checks.from_text(value)


def _refuse_decimal_comma(name: str, value: Any) -> None:
    found = _DECIMAL_COMMA.search(value) if isinstance(value, str) else None
    if found:
        whole_part, _, rest = found[1].partition(",")
        number = f"{whole_part}.{rest}" + (f" or {whole_part}{rest}" if len(rest) == 3 else "")
        raise InputError(f"{name}: {found[1]!r} is unclear. Write one number as {number}, and a list as [1, 5].")


def _numeric(check: Kind) -> Kind:
    def convert(name: str, value: Any) -> Any:
        _refuse_decimal_comma(name, value)
        return check(name, _as_number(value))

    return convert


number = _numeric(_checks.number)
positive = _numeric(_checks.positive)
non_negative = _numeric(_checks.non_negative)
probability = _numeric(_checks.probability)


def whole(least: int) -> Kind:
    """A whole number of at least ``least``."""
    return _numeric(lambda name, value: _checks.whole(name, value, least))


def workers(name: str, value: Any) -> int:
    if number(name, value) == 0 or number(name, value) < -1:
        raise InputError(f"{name} must be the number of cores to use, or -1 for all, not {value}.")
    return whole(-1)(name, value)


flag = _checks.flag


def text(name: str, value: Any) -> str:
    if isinstance(value, list | dict | tuple) or value is None:
        raise InputError(f"{name} must be a single piece of text, not {value!r}.")
    return str(value)


def one_of(options: Collection[str]) -> Kind:
    """One of some names."""
    return lambda name, value: _checks.choice(name, value, options)


def input_file(name: str, value: Any) -> str:
    """The full path of a file that exists."""
    try:
        return str(find_input(text(name, value)))
    except InputError as error:
        raise InputError(f"{name}: {error}") from None


def percent(name: str, value: Any) -> float:
    if positive(name, value) >= 100:
        raise InputError(f"{name} must be percents below 100, such as 10 for B10, not {value}.")
    return positive(name, value)


def share(name: str, value: Any) -> float:
    """Above 0, and at most 1."""
    if positive(name, value) > 1:
        raise InputError(f"{name} must be at most 1 (write 0.5 for a half), not {value}.")
    return positive(name, value)


def texts(name: str, value: Any) -> str | list[str]:
    """One piece of text, or a list of them."""
    listed = isinstance(value, list | tuple) or str(value).startswith("[")
    return list_of(text)(name, value) if listed else text(name, value)


def columns(name: str, value: Any) -> str | list[str]:
    """One header, which may itself stand in brackets, or a list of several."""
    return text(name, value) if isinstance(value, str) and "," not in value else texts(name, value)


def rows(name: str, value: Any) -> list[str]:
    """Row numbers, "hidden", or "-" for none. An empty list is none too."""
    return [NO_COLUMN] if value == NO_COLUMN else list_of(text, least=0)(name, value) or [NO_COLUMN]


def date(name: str, value: Any) -> str:
    return dates.text(dates.argument(name, value))


def moment(name: str, value: Any) -> str | float:
    """A date, or a time since the start."""
    return non_negative(name, value) if isinstance(_checks.from_text(value), int | float) else date(name, value)


def count_or_moments(name: str, value: Any) -> int | list[Any]:
    is_count = isinstance(_checks.from_text(value), int | float)
    kind = whole(0) if is_count else list_of(moment, least=0)
    return kind(name, value)


def optional(kind: Kind) -> Kind:
    """None, or a value of this kind."""
    return lambda name, value: None if value is None or value in ("", "None", "null") else kind(name, value)


def _how_many(least: int, most: int | None) -> str:
    if most is None:
        return f"at least {least}"
    return str(least) if most == least else f"{least} to {most}"


def list_of(kind: Kind, least: int = 1, most: int | None = None) -> Kind:
    """A list of ``least`` to ``most`` values of one kind. A single value, or the text "[1, 2]", becomes a list."""

    def convert(name: str, value: Any) -> list[Any]:
        if isinstance(value, str):
            if kind is not text and not value.lstrip().startswith("["):
                _refuse_decimal_comma(name, value)
            value = parse_yaml(name, value if value.lstrip().startswith("[") else f"[{value}]")
        values = list(value) if isinstance(value, list | tuple) or getattr(value, "ndim", False) else [value]
        if len(values) < least or (most and len(values) > most):
            raise InputError(f"{name} must list {_how_many(least, most)} value(s), not {len(values)}.")
        return [kind(name, item) for item in values]

    return convert


@dataclass(frozen=True)
class _Mapping:
    kind: Kind
    keys: Collection[str]
    needs_all: bool

    def __call__(self, name: str, value: Any) -> dict[str, Any]:
        given = nested(name, value)
        if not isinstance(given, dict):
            raise InputError(f"{name} must give a value for each name, as {{name: value, ...}}, not {value!r}.")
        for key in given if self.keys else ():
            _checks.choice(f"name in {name}", key, self.keys)
        missing = [key for key in self.keys if key not in given]
        if missing and self.needs_all:
            raise InputError(f"{name} lacks {', '.join(missing)}. Give all of its values together.")
        return {str(key): self.kind(f"{name} > {key}", item) for key, item in given.items()}


def mapping(kind: Kind, keys: Collection[str] | None = None, partial: bool = False) -> Kind:
    """Lines of ``name: value``. All of ``keys`` are needed, unless ``partial``."""
    return _Mapping(kind, keys or (), needs_all=bool(keys) and not partial)


def needs_all_entries(kind: Kind | None) -> bool:
    """Whether the entries left out of a value must come from the value that it replaces."""
    return isinstance(kind, _Mapping) and kind.needs_all


def tolerance(name: str, value: Any) -> Any:
    as_fraction(value)
    return _checks.from_text(value)


def nested(name: str, value: Any) -> Any:
    """A structure, checked by whatever reads it."""
    return parse_yaml(name, value) if isinstance(value, str) else value


def reading(*roles: str) -> dict[str, Kind]:
    """The arguments that every reader has to settle an ambiguous file, and a ``…_column`` for each further role."""
    columns_named = [f"{role}_column" for role in ("status", "count", "start", "stop", *roles)]
    return dict.fromkeys(["sheet", "encoding", *columns_named], optional(text)) | {
        "decimal": optional(one_of([".", ","])),
        "time_column": optional(columns),
        "skip_rows": optional(rows),
        **dict.fromkeys(["day_first", "as_dates"], optional(flag)),
        **dict.fromkeys(["unused_columns", "failure_code", "suspension_code"], optional(texts)),
    }


seed = whole(0)
# The parameters of a notebook that calls run_tasks.
TASKS: dict[str, Kind] = {"n_jobs": workers, "scheduler": optional(text), "checkpoint_dir": optional(text)}


def like(default: Any) -> Kind:
    """The kind of a parameter that a user added to a notebook, judged by its default."""
    if isinstance(default, bool):
        return flag
    if isinstance(default, int | float):
        return number if isinstance(default, float) else _numeric(_number_as_given)
    if isinstance(default, list | tuple):
        is_uniform = len({type(item) for item in default}) == 1 or all(type(item) in (int, float) for item in default)
        return list_of(like(default[0] if default and is_uniform else None), least=0)
    if isinstance(default, dict) and default and all(isinstance(key, str) for key in default):
        return _with_names_as_keys
    return text if isinstance(default, str) else _as_meant


def _number_as_given(name: str, value: Any) -> Any:
    _checks.number(name, value)
    return value


def _as_meant(name: str, value: Any) -> Any:
    return _checks.from_text(_typed(nested(name, value)))


def _with_names_as_keys(name: str, value: Any) -> Any:
    given = nested(name, value)
    if not isinstance(given, dict):
        return _as_meant(name, value)
    return {str(key): _typed(item) for key, item in given.items()}


def _typed(value: Any) -> Any:
    """Where no kind says what is meant, an unquoted value is a flag or a decimal number if it spells one."""
    if isinstance(value, dict):
        return {_typed(key): _typed(item) for key, item in value.items()}
    if isinstance(value, list):
        return list(map(_typed, value))
    return _checks.TRUTH.get(value.lower(), _as_number(str(value))) if isinstance(value, Unquoted) else value
