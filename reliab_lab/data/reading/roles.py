"""The choice of the time and count columns, on the evidence of both name and cells."""

import re

import numpy as np

from reliab_lab.data.reading import numbers
from reliab_lab.data.reading.column import Column
from reliab_lab.data.reading.table import Table, foremost, one_of
from reliab_lab.errors import InputError
from reliab_lab.text.message import Message, Remedy, note

TIMES = ("time", "failure_time")
_MAY_BE_TIMES = ("failed", "censored", "suspension_time", "lower", "stop", "maybe_count")
_RANGE = re.compile(r"[\d.,]+ ?[-–—…] ?[\d.,]+")


def hints_at_time(column: Column) -> bool:
    """Its name is not known as a whole, but has a word of time in it."""
    is_other = column.name.roles or column.hints_at("stress", "date")
    return column.hints_at("time") and not is_other and column.is_times


def time_candidates(table: Table) -> list[Column]:
    """The columns with the best claim to be the times."""
    if "time" in table.named:
        return table.named["time"]
    named = table.free(*TIMES)
    hinted = list(filter(hints_at_time, table.spare))
    exits = [column for column in hinted if not column.hints_at("entry")]
    if exits or named:
        hinted = exits
    figures = [column for column in named if column.is_numeric]
    if len(figures) + len(hinted) > 1:  # a constant is a rating or a test's length, and a flag no time at all
        varying = [[c for c in columns if not c.is_constant and not c.is_flags] for columns in (figures, hinted)]
        return varying[0] or varying[1] or figures or hinted
    return figures or hinted or [column for column in named if not column.is_dates]


def unnamed_figures(table: Table) -> list[Column]:
    """Columns that could be times, though their names do not say so."""
    found = [c for c in table.spare if not c.name.roles or c.is_a(*_MAY_BE_TIMES)]
    if len(table.columns) == 1:
        return found
    found = [column for column in found if column.is_times and not column.is_numbering]
    likely = [column for column in found if not column.hints_at("label", "stress", "count")]
    return [column for column in likely if not column.is_a("maybe_count")] or found


def ways_to_span(first: Column, last: Column) -> Message:
    """What a smaller and a larger number in each row may mean, with the settings for each."""
    return note(
        "ways_to_span",
        "If each life is the difference of two readings, set {meter}. If they are ages at entry and exit, set "
        "{entry}. If each failure lies between them, set {interval}.",
        meter=Remedy(start_column=first.setting, stop_column=last.setting),
        entry=Remedy(entry_column=first.setting, time_column=last.setting),
        interval=Remedy(time_column=first.setting, time_end_column=last.setting),
    )


def _ways_to_read(found: list[Column]) -> str:
    """Every reading of columns that could each be the times."""
    ways = [f"Choose one: set {one_of('time', found)}."]
    if len(found) > 1:
        ways.append(f"If each holds the times of one design, set time_column={[c.setting for c in found]!r}.")
        first, last = (column.each(numbers.roughly, float) for column in found[:2])
        if not np.any(first > last):
            ways.append(ways_to_span(*found[:2]))
    return " ".join(ways)


def way_to_date(table: Table) -> str:
    dated = [column.setting for column in table.spare if column.is_dates]
    if len(dated) != 2:
        return "Dates are named with start_column and stop_column."
    return f"If each life lasts from one date to the other, set start_column={dated[0]!r}, stop_column={dated[1]!r}."


def _refuse_ranges(table: Table) -> None:
    for column in table.spare:
        if column.hints_at("time", "range") and column.sample and _RANGE.fullmatch(str(column.sample[0])):
            raise InputError(
                f"{table.name}: {column} holds ranges such as {column.sample[0]!r}. Put their two ends in two columns, "
                "called lower and upper."
            )


def take_time(table: Table) -> Column:
    found = foremost(time_candidates(table))
    if len(found) == 1:
        return table.use(found[0], "time")
    if found:
        listed = ", ".join(map(str, found))
        raise InputError(f"{table.name} has several possible time columns: {listed}. {_ways_to_read(found)}")
    _refuse_ranges(table)
    found = unnamed_figures(table)
    if len(found) != 1:
        ways = _ways_to_read(found) if found else "Name it with time_column."
        raise InputError(
            f"{table.name}: cannot tell which of the columns {table.titles} holds the times. {ways} "
            f"{way_to_date(table)} If the names look garbled, set encoding."
        )
    (column,) = found
    is_weak = not column.name.roles or column.is_a("maybe_count", "lower")
    if is_weak and (len(table.columns) > 1 or column.hints_at("stress", "count", "date")):
        told = "The times were taken from {column}. To confirm it, set {confirm}."
        table.doubt("time_guessed", told, column=column, confirm=column.given_as("time"))
    return table.use(column, "time")


def take_count(table: Table, has_survivors: bool) -> Column | None:
    if column := table.take("count", fits=lambda column: column.is_numeric):
        return column
    if "count" in table.named:
        return None
    for column in table.free("n_failed"):  # "number of events" may count suspensions too, but "of failures" cannot
        counts_each_row = column.is_whole and not column.blank.any() and "0" not in column.words
        if counts_each_row and not column.hints_at("running_total") and (column.hints_at("event") or not has_survivors):
            return table.use(column, "count")
    for column in table.free("maybe_count"):  # n or number is as often a serial number as a count
        if column.is_numeric and not column.is_numbering:
            raise InputError(
                f"{table.name}: {column} could count the units in each row, or only label them. Set count_column="
                f"{column.setting!r} or count_column='-'."
            )
    return None
