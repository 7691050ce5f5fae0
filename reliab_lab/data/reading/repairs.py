"""Signs that what was read as life data is a log of repaired machines."""

import numpy as np
import pandas as pd

from reliab_lab.data.reading import unused, words
from reliab_lab.data.reading.column import Column
from reliab_lab.data.reading.layouts.records import RawRecords
from reliab_lab.data.reading.table import Table

NOTEBOOK = "notebook 15_your_repair_log"
_GLANCE = 2000  # rows


def _machines(table: Table) -> list[Column]:
    return table.free("unit") or [column for column in table.spare if column.hints_at("machine")]


def _is_one_machines_log(column: Column, records: RawRecords) -> bool:
    """One name on every row, and a single last row that is no failure."""
    names_one = column.is_constant and words.plain(column.cells[0]) not in words.UNITS
    return names_one and np.flatnonzero(records.letters != "F").tolist() == [records.letters.size - 1]


def pointer(table: Table, records: RawRecords) -> str:
    """For a refusal: a sentence if some unit fails more than once, and otherwise ""."""
    for column in _machines(table):
        failed = pd.Series(column.cells[records.rows][records.letters == "F"])
        if failed.duplicated().any() and not column.is_constant:
            return f"A name in {column} fails more than once. If these are repaired machines, use {NOTEBOOK}."
    return ""


def doubt_ages(table: Table, records: RawRecords) -> None:
    times = [column for column, role in table.used.items() if role == "time"]
    is_meter = any(column.hints_at("meter") and not column.name.roles for column in times)  # a mileage may be a life
    is_sorted = not is_meter and np.all(np.diff(records.time) >= 0)  # they then rise anyway
    chance = 0.2 if is_meter else 0.01
    for column in _machines(table):
        if is_sorted and not _is_one_machines_log(column, records):
            continue
        if unused.rise_within_units(column.cells[:_GLANCE], records.time[:_GLANCE], chance):
            told = (
                "The times rise within each name in {column}, as the ages of a repaired machine do, but were read as "
                "separate lives. If they are ages, read the file as a run log, with {notebook}; if not, set {confirm}."
            )
            table.doubt("lives_like_ages", told, column=column, notebook=NOTEBOOK, confirm=table.without(column))
