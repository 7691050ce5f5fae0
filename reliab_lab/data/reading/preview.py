"""A file's first rows, with the role in which each column is read."""

import warnings
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any

from reliab_lab.data.reading.life import life_data_in, read_life_data
from reliab_lab.data.reading.runs import run_log_in
from reliab_lab.data.reading.settings import Settings
from reliab_lab.data.reading.table import Table
from reliab_lab.errors import InputError, ReadingWarning

_ROWS = 5


@dataclass(frozen=True)
class Shown:
    title: str
    setting: str | int  # what names the column in an argument
    role: str  # "" if it is not used, or was not reached before a refusal
    is_named: bool  # whether the user chose that role
    cells: list[str]


@dataclass(frozen=True)
class Preview:
    """``found`` is what the reader gives, or its refusal. There are ``columns`` even then, if there is a table."""

    found: Any
    columns: list[Shown]


def _columns(table: Table) -> list[Shown]:
    named = {column: role for role, columns in table.named.items() for column in columns}
    return [
        Shown(
            title=column.title,
            setting=column.setting,
            role=named.get(column) or table.used.get(column, ""),
            is_named=column in named or column in table.unwanted,
            cells=[f"{cell:.15g}" if isinstance(cell, float) else str(cell) for cell in column.cells[:_ROWS]],
        )
        for column in table.columns
    ]


def preview(reader: Callable[..., Any], source: Any, arguments: Mapping[str, Any]) -> Preview:
    """``reader`` is ``read_life_data`` or ``read_run_log``. Its doubts are left to the result's ``reading``."""
    settings = dict(reader.__kwdefaults__ or {}) | dict(arguments)
    table = None
    try:
        table = Table(source, Settings.of(settings))
        with warnings.catch_warnings(action="ignore", category=ReadingWarning):
            found = life_data_in(table) if reader is read_life_data else run_log_in(table)
    except InputError as refusal:
        return Preview(refusal, _columns(table) if table else [])
    return Preview(found, _columns(table))
