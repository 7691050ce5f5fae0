"""Reads life data."""

from typing import Any

import numpy as np

from reliab_lab._checks import Array
from reliab_lab.data.life_data import FAILED, INTERVAL, SUSPENDED, LifeData
from reliab_lab.data.reading import dates, status, words
from reliab_lab.data.reading.numbers import looks_numeric
from reliab_lab.data.reading.table import Column, Table
from reliab_lab.errors import InputError

# Each record's row in the table, its time and its status letter; then the columns that are already known.
Records = tuple[Array, Array, Array, dict[str, Any]]


def read_life_data(
    source: Any,
    *,
    sheet: str | int | None = None,
    encoding: str | None = None,
    decimal: str | None = None,
    day_first: bool | None = None,
    failure_code: Any = None,
    as_of: Any = None,
    time_column: str | int | None = None,
    status_column: str | int | None = None,
    count_column: str | int | None = None,
    mode_column: str | int | None = None,
    group_column: str | int | None = None,
    start_column: str | int | None = None,
    stop_column: str | int | None = None,
) -> LifeData:
    """Reads a text file, a workbook or a DataFrame. The result's ``reading`` says how.

    The arguments are needed only where a file is ambiguous, and then the error names the one to give.

    Parameters
    ----------
    sheet, encoding, decimal, day_first
        The sheet's name or number (from 1); a text encoding; "." or ","; the order in a date such as 03/04/2021.
    failure_code
        The status value, or a list of them, that means a failure.
    as_of
        For start and stop dates: the day on which the units without a stop were last known to run.
    time_column, status_column, count_column, mode_column, group_column, start_column, stop_column
        A column's header or number (from 1), or "-" to use none.
    """
    named = {"time": time_column, "status": status_column, "count": count_column, "mode": mode_column}
    named |= {"group": group_column, "start": start_column, "stop": stop_column}
    table = Table(source, named, sheet, encoding, decimal, day_first)
    rows, time, letters, more = _records(table, failure_code, as_of)
    if "count" not in more and (column := _count_column(table)):
        more["count"] = table.numbers(column)[rows]
    if "end" not in more and (column := table.take("time_end")):
        more["end"] = table.numbers(column, blank=np.nan)[rows]
        if "status" not in table.used.values():
            letters = np.select([np.isnan(more["end"]), more["end"] == time], ["S", "F"], "I")
            table.notes.append("A row with an end time is an interval, and one without is a suspension.")
        elif np.any(clash := (letters == "F") & (more["end"] > time)):
            table.refuse(rows[clash.argmax()], column, "ends an interval, but the status is F. Make the status I.")
    if np.any(letters == "I") and "end" not in more:
        raise InputError(f"{table.place(rows[np.argmax(letters == 'I')])}: status I needs a time_end column.")
    if np.any(first_look := letters == "L"):
        more["end"], time = np.where(first_look, time, more.get("end", np.nan)), np.where(first_look, 0, time)
    if column := table.take("entry"):
        more["entry"] = table.numbers(column, blank=0.0)[rows]
    for role in ("mode", "group"):
        if column := table.take(role):
            more[role] = table.labels(column)[rows]
    if "count" in more and np.any(none := more["count"] == 0):
        table.notes.append(f"{none.sum()} record(s) with a count of 0 add nothing.")
        more = {key: value[~none] if key != "unit" else value for key, value in more.items()}
        rows, time, letters = rows[~none], time[~none], letters[~none]
    codes = np.select([letters == "F", letters == "S"], [FAILED, SUSPENDED], INTERVAL).astype(np.int8)
    return LifeData._from_columns(time, codes, lambda i: table.place(rows[i]), reading=table.finish(), **more)


def _records(table: Table, failure_code: Any, as_of: Any) -> Records:
    timed = table.named.get("time", "-") != "-" or ("time" not in table.named and bool(table.free("time")))
    failures, survivors = table.free("failure_time", "failed"), table.free("suspension_time", "censored")
    if "start" in table.named or (not timed and table.free("start") and table.free("stop")):
        return _from_dates(table, failure_code, as_of)
    if as_of is not None:
        raise InputError("as_of applies only to start and stop dates. Leave it out, or name start_column.")
    if len(failures) == len(survivors) == 1 and "status" not in table.named and not table.free("status"):
        if timed and _all_numbers(table, failures[0]) and _all_numbers(table, survivors[0]):
            return _from_counts(table, failures[0], survivors[0])
        if not timed and not _is_flag(table, survivors[0]):
            return _from_two_columns(table, failures[0], survivors[0])
    column = table.take("time", "failure_time") or _unnamed_time(table)
    flag = status.find(table)
    _drop_unlabelled_total(table, column, flag)
    time, rows = table.numbers(column, suffix="+"), np.arange(len(table.rows))
    marked = np.array([isinstance(cell, str) and cell.endswith("+") for cell in table.cells(column)])
    letters = (
        status.letters(table, flag, failure_code, marked) if flag else _without_status(table, column, failure_code)
    )
    if np.any(clash := marked & (letters == "F") & bool(flag)):
        table.refuse(int(clash.argmax()), column, "is marked + as still running, but its status is a failure.")
    if marked.any():
        table.notes.append("A time that ends in + is a suspension.")
    return rows, time, np.where(marked, "S", letters), {"unit": table.unit(column)}


def _without_status(table: Table, time: Column, failure_code: Any) -> Array:
    if failure_code is not None:
        raise InputError(f"failure_code needs a status column. Name one of {table.titles} with status_column=...")
    for column in table.free("mode"):
        running = np.array([words.STATUS.get(words.plain(cell) or "s") == "S" for cell in table.cells(column)])
        if running.any():
            table.doubts.append(f"There is no status column, so rows that name no cause in {column} are suspensions.")
            return np.where(running, "S", "F")
    if not table.free("time_end"):
        kind = "suspension" if time.role in ("censored", "suspension_time") else "failure"
        told = f"There is no status column, so every time is a {kind}."
        unsure = bool(table.free("", "stop", "suspension_time")) and "status" not in table.named
        (table.doubts if unsure else table.notes).append(
            told + " If there is one, name it with status_column." * unsure
        )
    return np.full(len(table.rows), "S" if time.role in ("censored", "suspension_time") else "F")


def _all_numbers(table: Table, column: Column) -> bool:
    return all(cell == "" or looks_numeric(cell) for cell in table.cells(column))


def _is_flag(table: Table, column: Column) -> bool:
    values = {words.plain(cell) for cell in set(table.cells(column))} - {""}
    return bool(values) and all(value in words.FLAGS or value in words.STATUS for value in values)


def _is_numbering(table: Table, column: Column) -> bool:
    cells = [words.plain(cell) for cell in table.cells(column)[:100]]
    return len(cells) > 1 and all(map(str.isdigit, cells)) and bool(np.all(np.diff(list(map(float, cells))) == 1))


def _unnamed_time(table: Table) -> Column:
    """With no time column by name, the only column of figures."""
    found = table.free("", "failed", "censored", "suspension_time")
    if len(table.columns) > 1:
        found = [
            c
            for c in found
            if looks_numeric(table.cells(c)[0]) and not _is_flag(table, c) and not _is_numbering(table, c)
        ]
    if len(found) != 1:
        raise InputError(
            f"{table.name}: cannot tell which of the columns {table.titles} holds the times. Name it with "
            "time_column=..., or dates with start_column and stop_column. If the names look garbled, set encoding."
        )
    if len(table.columns) > 1 and not found[0].role:
        table.doubts.append(f"The times were taken from {found[0]}. If that is wrong, set time_column.")
    return table.use(found[0], "time")


def _count_column(table: Table) -> Column | None:
    """A column called n or number is as often a serial number as a count."""
    if (column := table.take("count")) or "count" in table.named:
        return column
    for column in table.free("maybe_count"):
        if _all_numbers(table, column) and not _is_numbering(table, column):
            raise InputError(
                f"{table.name}: {column} could count the units in each row, or only label them. Set count_column="
                f"{column.title!r} or count_column='-'."
            )
    return None


def _drop_unlabelled_total(table: Table, time: Column, flag: Column | None) -> None:
    last = [words.plain(cell) for cell in table.rows[-1]]
    if len(table.rows) < 4 or any(value in words.STATUS for value in last):
        return
    if flag is None or words.plain(table.cells(flag)[-1]) not in words.FLAGS:
        values = table.numbers(time, suffix="+")
        if np.isclose(values[-1], values[:-1].sum(), rtol=1e-9, atol=0) and (flag or len(values) > 5):
            table.drop_last("its time is the sum of those above, so it is taken for a total")


def _from_two_columns(table: Table, failures: Column, survivors: Column) -> Records:
    if len({table.unit(failures), table.unit(survivors)} - {""}) > 1:
        raise InputError(f"{table.name}: {failures} and {survivors} are in different units. Convert one of them.")
    times = np.array(
        [table.numbers(table.use(c, name), np.nan) for c, name in [(failures, "failures"), (survivors, "suspensions")]]
    )
    for index in np.flatnonzero(np.isnan(times).all(axis=0))[:1]:
        table.refuse(index, failures, "leaves the row without a time. Fill it in, or remove the row.")
    if len(table.rows) > 3 and np.allclose(np.nan_to_num(times[:, -1]), np.nansum(times[:, :-1], axis=1), 1e-9, 0):
        table.drop_last("it holds the sums of the rows above")
        times = times[:, :-1]
    kind, rows = np.nonzero(~np.isnan(times))
    return rows, times[kind, rows], np.array(["F", "S"])[kind], {"unit": table.unit(failures) or table.unit(survivors)}


def _from_counts(table: Table, failures: Column, survivors: Column) -> Records:
    column = table.take("time")
    assert column is not None
    counts = np.array(
        [
            table.numbers(table.use(c, f"number {name}"), 0.0)
            for c, name in [(failures, "failed"), (survivors, "suspended")]
        ]
    )
    if scale := table.take("count"):
        if counts.max() > 1:
            table.used.pop(scale)
        else:
            counts = counts * table.numbers(scale)
    kind, rows = np.nonzero(counts)
    if empty := len(table.rows) - np.unique(rows).size:
        table.notes.append(f"{empty} row(s) count no unit, and add nothing.")
    return (
        rows,
        table.numbers(column)[rows],
        np.array(["F", "S"])[kind],
        {"count": counts[kind, rows], "unit": table.unit(column)},
    )


def _from_dates(table: Table, failure_code: Any, as_of: Any) -> Records:
    first, last = table.take("start"), table.take("stop")
    if not (first and last):
        raise InputError(f"{table.name}: dates need both start_column and stop_column, out of {table.titles}.")
    start, stop = table.dates(first, last)
    letters, running = status.of_runs(table, stop, failure_code), np.isnan(stop)
    if as_of is not None:
        today = dates.argument("as_of", as_of)
        for index in np.flatnonzero(np.fmax(start, stop) > today)[:1]:
            table.refuse(index, first if running[index] else last, f"is after as_of, {dates.text(today)}. Correct one.")
        stop = np.where(running, today, stop)
        table.notes.append(f"Units without a stop date were running on {dates.text(today)}.")
    elif running.any():
        table.refuse(int(running.argmax()), last, "means still running. Give the date of the list with as_of=...")
    for index in np.flatnonzero(stop < start)[:1]:
        table.refuse(
            index, last, "is before the start. Correct the dates; if day and month are swapped, set day_first."
        )
    time, more = stop - start, {"unit": "days"}
    if np.any(at_once := (time == 0) & (letters == "F")):
        table.notes.append(f"{at_once.sum()} failure(s) on the day of the start count as within the first day.")
    return np.arange(time.size), np.where(at_once, 1.0, time), np.where(at_once, "L", letters), more
