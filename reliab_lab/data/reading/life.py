"""Reads life data."""

from typing import Any

import numpy as np
import pandas as pd

from reliab_lab._checks import Array
from reliab_lab.data.life_arrays import FAILED, INTERVAL, SUSPENDED, checked_arrays
from reliab_lab.data.life_data import LifeData, from_arrays
from reliab_lab.data.reading import repairs, roles, status, stresses, unused, values, words
from reliab_lab.data.reading.layouts import LAYOUTS
from reliab_lab.data.reading.layouts.records import RawRecords
from reliab_lab.data.reading.settings import Settings
from reliab_lab.data.reading.table import Table
from reliab_lab.errors import InputError


def read_life_data(
    source: Any,
    *,
    sheet: str | int | None = None,
    encoding: str | None = None,
    decimal: str | None = None,
    day_first: bool | None = None,
    as_dates: bool | None = None,
    failure_code: Any = None,
    suspension_code: Any = None,
    as_of: Any = None,
    time_column: str | int | list[str | int] | None = None,
    time_end_column: str | int | None = None,
    entry_column: str | int | None = None,
    status_column: str | int | None = None,
    count_column: str | int | None = None,
    mode_column: str | int | None = None,
    group_column: str | int | None = None,
    start_column: str | int | None = None,
    stop_column: str | int | None = None,
    stress_columns: Any = None,
    unused_columns: Any = None,
    skip_rows: Any = None,
) -> LifeData:
    """Reads a text file, a workbook or a DataFrame. It finds the times, the states and the counts.

    The arguments are needed only where a file is ambiguous, and then a warning or an error names the one to give.

    Parameters
    ----------
    source
        The path of a text file or a workbook (xlsx, xls, ods), an open file, or a DataFrame.
    sheet, encoding, decimal, day_first
        The sheet's name or number (from 1); a text encoding; "." or ","; the order in a date such as 03/04/2021.
    as_dates
        Whether start and stop are dates, or the readings of a meter.
    failure_code, suspension_code
        The status value, or a list of them, that means a failure; or that means a suspension. One of them is enough.
    as_of
        For start and stop dates: the day on which the units without a stop were last known to run.
    time_column, time_end_column, entry_column, status_column, count_column, mode_column, group_column, start_column, \
stop_column
        A column's header or number (from 1), or "-" to use none. ``time_column`` may list a column for each design.
    stress_columns
        Headers or numbers of the columns that give each unit's stresses, for ``rl.accelerated.fit``.
    unused_columns
        Headers or numbers of columns that have no part in the analysis.
    skip_rows
        Numbers of rows that are no records, "hidden" for a sheet's hidden rows, or "-" to keep every doubtful row.

    Returns
    -------
    LifeData
        Its ``reading`` says how the file was read. A doubt about that is also raised as a ``ReadingWarning``.

    Examples
    --------
    >>> import io
    >>> import reliab_lab as rl
    >>> rl.read_life_data(io.StringIO("hours,status,qty\\n120,failed,2\\n500,running,30"))
    LifeData(32 units: 2 failed, 30 suspended)
    """
    arguments = {name: value for name, value in locals().items() if name != "source"}
    return life_data_in(Table(source, Settings.of(arguments)))


def life_data_in(table: Table) -> LifeData:
    records = next(filter(None, (layout(table) for layout in LAYOUTS)))
    if table.settings.as_of is not None and "stop" not in table.used.values():
        raise InputError("as_of applies only to start and stop dates. Leave it out, or name start_column.")
    rows = records.rows
    if records.count is None and (column := roles.take_count(table, has_survivors="S" in records.letters)):
        records.count = values.counts(table, column)[rows]
    entry = _entry(table, records)
    first_look = records.letters == "L"
    end = records.end
    time = records.time
    if first_look.any():
        end = np.where(first_look, time, np.nan if end is None else end)
        time = np.where(first_look, 0.0 if entry is None else entry, time)
    kinds = np.select([records.letters == "F", records.letters == "S"], [FAILED, SUSPENDED], INTERVAL).astype(np.int8)
    more = {"end": end, "count": records.count, "entry": entry}
    more["mode"] = _modes(table, rows)
    more["group"] = _groups(table, rows) if records.group is None else records.group
    applied = stresses.read(table)
    stresses.note_stress_as_group(table)
    _doubt_the_rest(table, records)
    kept = _counted(table, records)
    more = {name: column[kept] for name, column in more.items() if column is not None}
    rows = rows[kept]
    stress = {name: column[rows] for name, column in applied.items()}
    try:
        arrays = checked_arrays(time[kept], kinds[kept], lambda i: table.place(rows[i]), stress=stress, **more)
    except InputError as refusal:
        raise InputError(f"{refusal} {repairs.pointer(table, records)}".strip()) from None
    return from_arrays(arrays, table.finish(), records.unit)


def _entry(table: Table, records: RawRecords) -> Array | None:
    column = table.take("entry", fits=lambda column: column.is_numeric and not (column.is_numbering and len(table) > 3))
    if column is None:
        return None
    entry = values.times(table, column, may_be_open=True)
    if entry.unit and records.unit and entry.unit != records.unit:
        raise InputError(f"{table.name}: the times are in {records.unit}, but {column} in {entry.unit}. Use one unit.")
    return np.nan_to_num(entry.values)[records.rows]


def _modes(table: Table, rows: Array) -> Array | None:
    column = table.find("mode") or table.find("mode", "reason")
    if column is None and "mode" not in table.named:
        reasons = [column for column in table.columns if status.is_reason(column) and column not in table.unwanted]
        column = next((column for column in reasons if table.used.get(column, "status") == "status"), None)
    if column is None:
        return None
    names_none = column.each(lambda cell: words.plain(cell) in words.NOTHING, bool)
    return np.where(names_none, "", table.use(column, "mode").labels())[rows]


def _groups(table: Table, rows: Array) -> Array | None:
    column = table.take("group")
    if column is None:
        return None
    labels = column.labels()
    heads = labels[~column.blank]
    if column.blank.any() and not column.blank[0] and len(set(heads)) == heads.size > 1:
        labels = pd.Series(labels).mask(column.blank).ffill().to_numpy(object)
        told = "Each name in {column} stands once, and was carried down over the empty cells below it."
        if "group" in table.named:
            table.note("groups_carried_down", told, column=column)
        else:
            told += " To confirm it, set {confirm}."
            table.doubt("groups_carried_down", told, column=column, confirm=column.given_as("group"))
    return labels[rows]


def _doubt_the_rest(table: Table, records: RawRecords) -> None:
    unused.account_for_the_rest(table)
    if records.rows.size != len(table):
        return
    unused.doubt_planned_failures(table, records.letters == "F")
    repairs.doubt_ages(table, records)


def _counted(table: Table, records: RawRecords) -> Array | slice:
    if records.count is None or records.count.all():
        return slice(None)
    table.note("zero_counts", "{count} record(s) with a count of 0 add nothing.", count=int(np.sum(records.count == 0)))
    return records.count > 0
