"""The stresses under which the units of an accelerated test ran."""

import re

import numpy as np
import pandas as pd

from reliab_lab._checks import Array
from reliab_lab.data.reading import names, values, words
from reliab_lab.data.reading.column import Column
from reliab_lab.data.reading.settings import as_list
from reliab_lab.data.reading.table import Table
from reliab_lab.errors import InputError

POINTER = "If this is a test at raised stress, notebook 14_your_accelerated_test gives the life in use."
_ENDING = re.compile(r"(?:_|, ?|[(\[])([^\W\d_]+(?:/[^\W\d_]+)?|%)[)\]]?$")
_SYMBOLS = {"celsius": "c", "kelvin": "k", "с": "c", "в": "v", "кв": "kv", "гц": "hz", "мпа": "mpa"}
_FIGURE_AND_UNIT = re.compile(r"(.*\d) ?(\D+)")


def unit_in(name: str) -> str:
    """The unit of a stress in which a name ends, as "voltage_kV" does, or "". A lone small letter may be a label."""
    found = _ENDING.search(name.replace("_per_", "/"))
    if not found or (len(found[1]) == 1 and found[1].islower()):
        return ""
    return found[1] if names.is_a_stress(f"1 {found[1].partition('/')[0]}") else ""


def looks_like_a_stress(column: Column) -> bool:
    """By its name, or by cells such as "85 °C"."""
    if not column.sample or column.is_constant:
        return False
    is_named_so = column.hints_at("stress") or (bool(unit_in(column.title)) and column.has_few_values)
    return (is_named_so and column.is_numeric) or all(map(names.is_a_stress, column.sample))


def read(table: Table) -> dict[str, Array]:
    """The value in each row of each column that the user named as a stress, under its header or its number."""
    found = {}
    for given, column in zip(as_list(table.settings.stress_columns), table.stresses, strict=False):
        name = column.title if words.plain(given) == words.plain(column.title) else str(given)
        found[name] = _figures(table, table.use(column, "stress"))
    return found


def levels(table: Table, groups: Array) -> Array:
    """A number for each row, shared by the rows of one group under the same stresses."""
    keys = pd.DataFrame({"": groups} | read(table)) if table.stresses else None
    return groups if keys is None else keys.groupby(list(keys)).ngroup().to_numpy()


def note_stress_as_group(table: Table) -> None:
    for column, role in table.used.items():
        if role == "group" and not table.stresses and looks_like_a_stress(column):
            table.note("group_like_a_stress", POINTER)


def _figures(table: Table, column: Column) -> Array:
    table.refuse_any(column.blank, column, "gives no stress. Fill it in on every row.")
    if column.sample and all(map(names.is_a_stress, column.distinct)):
        column = _without_its_unit(table, column)
    return values.times(table, column).values


def _spelt_alike(unit: str) -> str:
    """Such as "c" for each of "°C", "deg C" and the Cyrillic "°С"."""
    bare = re.sub(r"^deg|[° ]", "", words.plain(unit))
    return _SYMBOLS.get(bare, bare)


def _without_its_unit(table: Table, column: Column) -> Column:
    units = {words.plain(_FIGURE_AND_UNIT.sub(r"\2", cell)).lstrip("°") for cell in column.distinct}
    if len(units) > 1:
        raise InputError(f"{table.name}, {column} mixes the units {' and '.join(sorted(units))}. Convert them to one.")
    named = unit_in(column.title.replace("°", ""))
    if named and _spelt_alike(named) != _spelt_alike(*units):
        raise InputError(
            f"{table.name}, {column} is named as in {named}, but holds {column.sample[0]!r}. Correct the name or the "
            "cells."
        )
    figures = column.each(lambda cell: _FIGURE_AND_UNIT.sub(r"\1", cell))
    return Column(column.place, column.title, np.asarray(figures), column.setting)
