"""Start and stop columns: dates, or the readings of an hour meter or an odometer."""

import datetime as dt
import re
from typing import Any

import numpy as np

from reliab_lab._checks import Array
from reliab_lab.data.reading import dates, values, words
from reliab_lab.data.reading.column import Column
from reliab_lab.data.reading.table import Table
from reliab_lab.errors import InputError
from reliab_lab.text.message import Remedy

_NEVER = re.compile(r".*\b(2099|2100|2999|9999)\b.*")  # years that databases write for "not yet"


def find(table: Table) -> tuple[Column, Column] | None:
    """Dates come before numbers, so that "Age at install" is no rival to "Installed"."""
    if are_dated(table):
        first = table.find("start", fits=lambda column: column.is_dates)
        last = table.find("stop", fits=lambda column: column.is_dates)
    else:
        first = table.find("start", fits=lambda column: not column.is_flags and not column.is_states)
        last = table.find("stop", fits=lambda column: not column.is_flags or not column.sample)
    return (first, last) if first and last else None


def are_dated(table: Table) -> bool:
    """Whether a start and a stop are both written as dates."""
    return all(any(column.is_dates for column in table.free(role)) for role in ("start", "stop"))


def are_day_numbers(first: Column, last: Column) -> bool:
    """Plain numbers that could be dates: a spreadsheet's count of days, or 20211225."""
    return first.is_numeric and all(dates.parse(cell, True) for cell in first.sample + last.sample)


def are_dates(table: Table, first: Column, last: Column) -> bool:
    settings = table.settings
    if settings.as_dates is not None:
        return settings.as_dates
    if not first.is_numeric:
        return bool(first.sample)
    has_unit = any(column.name.unit in words.UNITS.values() for column in (first, last))
    is_meter = all(column.hints_at("cumulative") for column in (first, last))
    if has_unit or is_meter or not are_day_numbers(first, last):
        return False
    if not (first.hints_at("date") or last.hints_at("date") or settings.as_of is not None):
        told = (
            "The numbers in {first} and {last} were read as a spreadsheet's dates. If they are hours or kilometres, "
            "set {meter}; if they are dates, set {confirm}."
        )
        ways = {"meter": Remedy(as_dates=False), "confirm": Remedy(as_dates=True)}
        table.doubt("numbers_as_dates", told, first=first, last=last, **ways)
    return True


def _day_first(table: Table, examples: dict[str, Any]) -> bool:
    if table.settings.day_first is not None:
        return table.settings.day_first
    if "day" in examples and "month" in examples:
        raise InputError(
            f"{table.name} mixes dates with the day first ({examples['day']!r}) and with the month first "
            f"({examples['month']!r}). Write them all one way."
        )
    if "day" in examples:
        table.note("day_first", "Dates have the day first.")
    elif "month" in examples:
        table.note("month_first", "Dates have the month first.")
    elif "either" in examples:
        raise InputError(
            f"{table.name}: {examples['either']!r} could have the day or the month first, and no date settles it. "
            "Set day_first=True or day_first=False."
        )
    return "month" not in examples


def _is_never(cell: Any) -> bool:
    return not isinstance(cell, float) and bool(_NEVER.fullmatch(str(cell))) and not str(cell).isdecimal()


def as_days(table: Table, first: Column, last: Column) -> tuple[Array, Array]:
    """Both columns in days; NaN where a run has no stop."""
    distinct = [*table.use(first, "start").distinct, *table.use(last, "stop").distinct]
    day_first = _day_first(table, {dates.order_shown(cell): cell for cell in reversed(distinct)})
    if any(re.fullmatch(r"[2-7]\d{4}([.,]\d+)?", str(cell)) for cell in distinct):
        table.note("spreadsheet_dates", "Five-digit numbers were read as spreadsheet dates.")
    start, stop = (column.each(lambda cell: dates.parse(cell, day_first), float) for column in (first, last))
    never = last.each(_is_never, bool)
    if never.any():
        table.note("stop_means_never", "A stop of {cell} was read as still running.", cell=last.cells[never.argmax()])
    running = never | last.each(lambda cell: words.plain(cell) in words.NOTHING | words.RUNNING, bool)
    problem = "is not a date. Write it as 2012-12-31 or 31.12.2012."
    table.refuse_any(np.isnan(start), first, problem)
    table.refuse_any(np.isnan(stop) & ~running, last, problem)
    stop[running] = np.nan
    ahead = stop > dates.argument("today", dt.date.today()) + 2
    if ahead.any() and table.settings.as_dates is None:
        table.doubt(
            "stops_in_the_future",
            "{count} stop(s) lie in the future, first {date} in row {row}, and were read as real. Empty the cell of "
            "a unit that is still running; if the dates are right, set {confirm}.",
            count=int(ahead.sum()),
            date=dates.text(stop[ahead][0]),
            row=int(table.lines[ahead][0]),
            confirm=Remedy(as_dates=True),
        )
    return start, stop


def as_readings(table: Table, first: Column, last: Column) -> tuple[Array, Array, str]:
    """A meter's readings at each start and stop, and its unit."""
    start = values.times(table, table.use(first, "start"))
    stop = values.times(table, table.use(last, "stop"), may_be_open=True)
    table.refuse_any(np.isnan(stop.values), last, "gives no age. For a unit still running, give the present reading.")
    table.refuse_any(stop.values < start.values, last, "is below the start. Correct the readings.")
    table.note("meter_readings", "Each life is the reading in {last} less that in {first}.", first=first, last=last)
    return start.values, stop.values, values.common_unit(table, {first: start, last: stop})
