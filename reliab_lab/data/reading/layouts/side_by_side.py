"""Layouts with several columns of times, which may differ in length."""

import numpy as np

from reliab_lab._checks import Array
from reliab_lab.data.reading import roles, status, values
from reliab_lab.data.reading.column import Column
from reliab_lab.data.reading.layouts.records import RawRecords
from reliab_lab.data.reading.table import Table


def _stacked(table: Table, columns: list[Column], letters: str) -> tuple[RawRecords, Array]:
    """The records, and the place in ``columns`` from which each came."""
    read = {column: values.times(table, column, may_be_open=True, may_be_marked=True) for column in columns}
    times = np.array([found.values for found in read.values()])
    table.refuse_any(np.isnan(times).all(axis=0), columns[0], "leaves the row without a time. Fill it in.")
    source, rows = np.nonzero(~np.isnan(times))
    marks = np.array([found.marks for found in read.values()])[source, rows]
    kinds = np.where(marks != "", marks, np.array(list(letters))[source])
    return RawRecords(rows, times[source, rows], kinds, values.common_unit(table, read)), source


def failures_beside_suspensions(table: Table) -> RawRecords | None:
    """A column of failure times and one of suspension times, each perhaps with its own counts."""
    failures = table.free("failure_time", "failed")
    survivors = table.free("suspension_time", "censored")
    has_other_time = any(column not in failures for column in roles.time_candidates(table))
    if len(failures) != 1 or len(survivors) != 1 or has_other_time or "status" in table.named or table.free("status"):
        return None
    if survivors[0].sample and not survivors[0].is_times:
        return None
    records, source = _stacked(
        table, [table.use(failures[0], "failures"), table.use(survivors[0], "suspensions")], "FS"
    )
    for kind, role in enumerate(("n_failed", "n_suspended")):
        if column := table.take(role):
            own = source == kind
            counts = values.counts(table, column, blank=0.0)
            table.refuse_any(
                column.blank & np.isin(np.arange(len(table)), records.rows[own]),
                column,
                "leaves a time without its count. Fill it in.",
            )
            records.count = np.where(own, counts[records.rows], 1.0 if records.count is None else records.count)
    return records


def _status_beside(table: Table, column: Column) -> Column | None:
    """The next column, if it says which of this one's times are failures."""
    following = (other for other in table.spare if other.place == column.place + 1)
    return next((other for other in following if other.is_states or other.is_flags), None)


def column_for_each_design(table: Table) -> RawRecords | None:
    """Each column holds the lives of one group, which its header names."""
    columns = table.named.get("time", [])
    if "time" not in table.named:
        columns = [column for column in table.spare if not (column.is_numbering or column.hints_at("label"))]
        statuses = [_status_beside(table, column) for column in columns]
        if sum(map(bool, statuses)) > 1:
            columns = [column for column in columns if column not in statuses]
        if not all(column.is_times and column.hints_at("group") and not column.name.roles for column in columns):
            return None
    if len(columns) < 2:
        return None
    records, source = _stacked(table, [table.use(column, "time") for column in columns], "F" * len(columns))
    records.group = np.array([str(column.setting) for column in columns], dtype=object)[source]
    flags = [_status_beside(table, column) for column in columns]
    if not all(flags):
        told = "Each column is a group. Its times are failures, but for any written 500+ or >500."
        table.note("column_for_each_group", told)
        return records
    table.note("status_for_each_group", "Each column of times is a group, and has its status in the next column.")
    for place, flag in enumerate(filter(None, flags)):
        own = (source == place) & (records.letters == "F")
        needed = np.isin(np.arange(len(table)), records.rows[own])
        letters = status.letters(table, table.use(flag, "status"), known=~needed)
        table.refuse_any(needed & (letters == "I"), flag, "needs the interval's end. Give each unit a row of its own.")
        records.letters[own] = letters[records.rows[own]]
    return records
