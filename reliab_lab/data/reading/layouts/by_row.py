"""Layouts in which each row is one record."""

import numpy as np

from reliab_lab._checks import Array
from reliab_lab.data.reading import dates, roles, spans, status, values, words
from reliab_lab.data.reading.column import Column
from reliab_lab.data.reading.layouts.records import RawRecords
from reliab_lab.data.reading.table import Table
from reliab_lab.errors import InputError
from reliab_lab.text.message import Remedy


def times_with_status(table: Table) -> RawRecords:
    """A column of times, with a status column, marks such as 500+, or neither."""
    column = roles.take_time(table)
    flag = status.take(table)
    time = values.times(table, column, may_be_marked=True)
    marked = time.marks != ""
    if flag:
        letters = status.letters(table, flag, known=marked)
        clash = (time.marks == "S") & (letters == "F")
        table.refuse_any(clash, column, "is marked as still running, but its status is a failure. Correct one.")
        clash = (time.marks == "L") & (letters == "S")
        table.refuse_any(clash, column, "is marked as failed by then, but its status is a suspension. Correct one.")
    else:
        all_ran = column.is_a("censored", "suspension_time")
        if all_ran:
            table.note("all_suspended", "There is no status column, so each plain time is a suspension.")
        else:
            table.note("all_failed", "There is no status column, so each plain time is a failure.")
        letters = np.full(len(table), "S" if all_ran else "F")
    if marked.any():
        told = "A time written 500+ or >500 is a suspension, and <500 a failure at some time before."
        table.note("marked_times", told)
    letters = np.where(marked, time.marks, letters)
    for index in np.flatnonzero(letters == "I")[:1]:
        raise InputError(f"{table.place(index)}: status I needs the interval's end. Name it with time_end_column.")
    return RawRecords(np.arange(len(table)), time.values, letters, time.unit)


def _is_a_limit(table: Table, high: Column, lows: list[Column]) -> bool:
    """Beside a column of times, an upper end may be a limit of the test: it has its own lower end, or never varies."""
    has_intervals = any(column.is_states and {"i", "interval"} & column.words for column in table.spare)
    has_times = any(column.is_times for column in table.free(*roles.TIMES))
    return has_times and not has_intervals and (bool(lows) or (high.is_constant and high.is_numeric and len(table) > 2))


def interval_ends(table: Table) -> tuple[Column, Column] | None:
    """The columns between which each failure lies."""
    high = table.find("time_end", fits=lambda column: column.is_numeric or not column.sample)
    lows = [column for column in table.free("lower", "last_seen") if column.is_numeric or not column.sample]
    if high and "time_end" not in table.named and _is_a_limit(table, high, lows):
        return None
    if high and "time" not in table.named and (low := table.only("time", lows)):
        return low, high
    if high:
        others = roles.time_candidates(table) or [c for c in roles.unnamed_figures(table) if c is not high]
        low = table.only("time", others or table.free("start"))
        return (low, high) if low and low is not high else None
    if "time_end" in table.named or not lows:
        return None
    later = table.free("stop", "n_failed") if lows[0].is_a("last_seen") else table.free("stop")  # as "found failed" is
    high = table.only("time", roles.time_candidates(table) or [column for column in later if column.is_numeric])
    return (lows[0], high) if high else None


def _between(table: Table, lower: Column, upper: Column) -> RawRecords:
    read = {lower: values.times(table, table.use(lower, "time"), may_be_open=True)}
    read[upper] = values.times(table, table.use(upper, "time_end"), may_be_open=True)
    low, high = read[lower].values, read[upper].values
    table.refuse_any(np.isnan(low) & np.isnan(high), lower, "leaves the row without a time. Fill it in.")
    letters = np.select([np.isnan(low), np.isnan(high), low == high], ["L", "S", "F"], "I")
    if flag := status.take(table):
        letters = _as_stated(table, status.letters(table, flag), letters, lower, upper)
    else:
        table.note("read_as_two_ends", "A row with two times is an interval, and one with no end is a suspension.")
    table.refuse_any((letters == "I") & ~(high > low), upper, "must end the interval after it starts. Correct it.")
    ran_to_the_end = (letters == "S") & (np.isnan(low) | lower.is_a("last_seen"))
    at_the_end = ((letters == "L") | np.isnan(low) | ran_to_the_end) & ~np.isnan(high)
    time = np.where(at_the_end, high, low)
    return RawRecords(np.arange(len(table)), time, letters, values.common_unit(table, read), end=high)


def _as_stated(table: Table, stated: Array, implied: Array, lower: Column, upper: Column) -> Array:
    """A stated failure is exact, unless its two times leave it open."""
    is_open = (stated == "F") & (implied == "I")
    if lower.is_a(*roles.TIMES) and "time_end" not in table.named:
        table.refuse_any(is_open, upper, "ends an interval, but the status is F. Make the status I.")
    if not lower.is_a("last_seen"):
        is_open |= (stated == "F") & (implied == "L")
    is_open |= (stated == "I") & (implied == "L")
    return np.where(is_open, implied, stated)


def intervals(table: Table) -> RawRecords | None:
    """Two times for each row, of which either may be open."""
    ends = interval_ends(table)
    return _between(table, *ends) if ends else None


def _times_are_given(table: Table) -> bool:
    """A name that only hints at a time, such as "Lead time", yields to a pair of dates."""
    if table.named.get("time") or table.named.get("time_end"):
        return True
    has_dates = spans.are_dated(table)
    return any(column.is_a(*roles.TIMES) or not has_dates for column in roles.time_candidates(table))


def start_and_stop(table: Table) -> RawRecords | None:
    """Dates, the readings of a meter, or the ends of intervals."""
    asked = bool(table.named.get("start") or table.named.get("stop"))
    if not asked and _times_are_given(table):
        return None
    if not (ends := spans.find(table)):
        if asked:
            raise InputError(f"{table.name}: dates need both start_column and stop_column, out of {table.titles}.")
        return None
    first, last = ends
    if not asked and _are_intervals(table, first, last):
        if spans.are_day_numbers(first, last) and "*" not in (*first.distinct, *last.distinct):
            told = (
                "The rows were read as intervals from {first} to {last}. To confirm it, set {confirm}; if the "
                "numbers are a spreadsheet's dates, set {dates}."
            )
            ends_named = Remedy(time_column=first.setting, time_end_column=last.setting)
            ways = {"confirm": ends_named, "dates": Remedy(as_dates=True)}
            table.doubt("intervals_or_dates", told, first=first, last=last, **ways)
        return _between(table, first, last)
    if spans.are_dates(table, first, last):
        return _from_dates(table, first, last)
    start, stop, unit = spans.as_readings(table, first, last)
    if not asked and start.any():
        choices = roles.ways_to_span(first, last)
        if not unit and not (first.hints_at("meter") and last.hints_at("meter")):
            raise InputError(f"{table.name}: {first} and {last} hold numbers, not dates. {choices}")
        told = "The {first} and {last} were read as a meter's readings, not dates. {choices}"
        table.doubt("read_as_meter", told, first=first, last=last, choices=choices)
    return RawRecords(
        np.arange(len(table)), stop - start, status.of_runs(table, np.zeros(len(table), dtype=bool)), unit
    )


def _are_intervals(table: Table, first: Column, last: Column) -> bool:
    """Minitab's layout: numbers with no status, and with a frequency or an open end."""
    settings = table.settings
    if settings.as_dates or settings.as_of is not None or any(c.hints_at("date") or c.is_dates for c in (first, last)):
        return False
    if not (first.is_numeric or last.is_numeric):
        return False
    states = [column for column in table.spare if column.is_states or column.is_a(*status.ROLES)]
    is_starred = "*" in (*first.distinct, *last.distinct)
    if states or table.named.get("status"):
        return is_starred or any("interval" in column.words or "i" in column.words for column in states)
    has_open_end = any(map(words.is_open, (*first.distinct, *last.distinct)))
    return bool(table.free("count")) or is_starred or (has_open_end and not spans.are_day_numbers(first, last))


def _from_dates(table: Table, first: Column, last: Column) -> RawRecords:
    start, stop = spans.as_days(table, first, last)
    running = np.isnan(stop)
    letters = status.of_runs(table, running)
    if table.settings.as_of is None:
        table.refuse_any(
            running, last, "means still running. Give the date of the list with as_of, such as 2025-12-31."
        )
    else:
        today = dates.argument("as_of", table.settings.as_of)
        for column, days in ((last, stop), (first, start)):
            table.refuse_any(days > today, column, f"is after as_of, {dates.text(today)}. Correct one.")
        stop = np.where(running, today, stop)
        table.note("running_as_of", "Units without a stop date were running on {date}.", date=dates.text(today))
    swapped = "is before the start. Correct the dates; if day and month are swapped, set day_first."
    table.refuse_any(stop < start, last, swapped)
    time = stop - start
    at_once = (time == 0) & (letters == "F")
    if at_once.any():
        told = "{count} failure(s) on the day of the start count as within the first day."
        table.note("failed_on_first_day", told, count=int(at_once.sum()))
    return RawRecords(np.arange(len(table)), np.where(at_once, 1.0, time), np.where(at_once, "L", letters), "days")
