"""Experiment files: YAML, read without YAML's guesses, by which 010 is 8, 1:30 is 90 and no is false."""

from collections.abc import Sequence
from typing import Any

import yaml

from reliab_lab import _checks
from reliab_lab.errors import InputError

_MOST_VALUES = 200_000


class Unquoted(str):
    """A value that YAML would have turned into something else. Its parameter's kind decides what it means."""


class _Loader(yaml.SafeLoader):
    """Refuses a key given twice, where YAML would silently keep the last."""

    def construct_as_written(self, node: Any) -> Any:
        number = _checks.from_text(node.value)
        # As a key, 1.0 would overwrite 1.
        is_plain = not isinstance(number, str) and str(number) == node.value and not node.value.endswith(".0")
        return number if is_plain else Unquoted(node.value)

    def construct_mapping(self, node: Any, deep: bool = False) -> Any:
        seen = set()
        for key, _ in node.value:
            if isinstance(key.value, str) and key.value in seen:
                raise yaml.YAMLError(f"line {key.start_mark.line + 1}: {key.value!r} is given twice")
            seen.add(str(key.value))
        return super().construct_mapping(node, deep)


for _tag in ("bool", "int", "float", "timestamp"):
    _Loader.add_constructor(f"tag:yaml.org,2002:{_tag}", _Loader.construct_as_written)


def parse_yaml(name: str, text: str | bytes) -> Any:
    try:
        value = yaml.load(text, _Loader)
    except yaml.reader.ReaderError as error:
        raise InputError(f"{name} is not text in UTF-8 ({error.reason}). Save it again as UTF-8.") from None
    except (yaml.YAMLError, ValueError, RecursionError) as error:
        raise InputError(f"{name} is not valid YAML: {' '.join(str(error).split())}") from None
    waiting = [value]
    for _ in range(_MOST_VALUES):  # aliases can make a short file endless
        if not waiting:
            return value
        item = waiting.pop()
        if isinstance(item, dict):
            waiting += item.values()
        elif isinstance(item, list):
            waiting += item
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
        key, node = found[0]
        line = key.start_mark.line + 1
    return line
