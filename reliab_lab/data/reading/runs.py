"""Reads a run log."""

from typing import Any

import numpy as np
import pandas as pd

from reliab_lab._checks import Array
from reliab_lab.data.reading import repairs, roles, spans, status, unused, values, words
from reliab_lab.data.reading.column import Column
from reliab_lab.data.reading.numbers import roughly
from reliab_lab.data.reading.settings import AUTO, NO_COLUMN, Settings
from reliab_lab.data.reading.table import Table, one_of
from reliab_lab.data.run_arrays import dated_runs, timed_runs
from reliab_lab.data.run_log import RunLog, log_of
from reliab_lab.errors import InputError
from reliab_lab.text.message import Remedy

_EITHER = {"ages": Remedy(ages=True), "lengths": Remedy(ages=False)}
_BY_CHANCE = 0.01  # how seldom lengths of runs may look as much like ages
_LENGTHS = {"duration", "length", "between", "since", "gap", "tbf", "interarrival", "между", "длительность"}
_MOST_RUNS = 2_000_000
_IDLE_RATIO = 20  # positions that stand idle so many times longer than they run are a list of repairs


def read_run_log(
    source: Any,
    *,
    sheet: str | int | None = None,
    encoding: str | None = None,
    decimal: str | None = None,
    day_first: bool | None = None,
    as_dates: bool | None = None,
    ages: bool | str | None = None,
    failure_code: Any = None,
    suspension_code: Any = None,
    unit_column: str | int | None = None,
    start_column: str | int | None = None,
    stop_column: str | int | None = None,
    time_column: str | int | None = None,
    status_column: str | int | None = None,
    count_column: str | int | None = None,
    unused_columns: Any = None,
    skip_rows: Any = None,
) -> RunLog:
    """Reads the columns unit, start, stop (empty while running) and optionally status.

    A meter's readings or a duration may replace the dates. Each unit's runs then follow one another, in the order of
    the readings, of a ``run`` column, or of the rows.

    The keyword arguments are needed only where a file is ambiguous, and then a warning or an error names the one to
    give.

    Parameters
    ----------
    source
        The path of a text file or a workbook (xlsx, xls, ods), an open file, or a DataFrame.
    sheet, encoding, decimal, day_first
        The sheet's name or number (from 1); a text encoding; "." or ","; the order in a date such as 03/04/2021.
    as_dates
        Whether start and stop are dates, or the readings of a meter.
    ages
        True if each time is the position's age at that event, and False if it is the length of one run. "auto"
        judges by how the times rise, and warns if that is not plain. With True or "auto", a file that names no
        positions is the record of one machine.
    count_column
        How many like positions a name stands for. With ``ages``, a count that varies within a position is the number
        of failures at that age.
    failure_code, suspension_code
        The status value, or a list of them, that means a failure; or that means any other end. One of them is enough.
    unit_column, start_column, stop_column, time_column, status_column
        A column's header or number (from 1), or "-" to use none.
    unused_columns
        Headers or numbers of columns that have no part in the analysis.
    skip_rows
        Numbers of rows that are no records, "hidden" for a sheet's hidden rows, or "-" to keep every doubtful row.

    Returns
    -------
    RunLog
        Its ``reading`` says how the file was read. A doubt about that is also raised as a ``ReadingWarning``.

    Examples
    --------
    >>> import io
    >>> import reliab_lab as rl
    >>> log = rl.read_run_log(io.StringIO("unit,hours,status\\nA,120,F\\nA,410,F\\nA,500,S"), ages=True)
    >>> log.to_frame()["duration"].to_list()
    [120.0, 290.0, 90.0]
    """
    arguments = {name: value for name, value in locals().items() if name != "source"}
    return run_log_in(Table(source, Settings.of(arguments)))


def _position(table: Table) -> Column | None:
    """None if the whole file is about one machine."""
    if column := table.find("unit"):
        return column
    if "unit" in table.named:
        return None
    machines = [column for column in table.spare if column.hints_at("machine")]
    if len(machines) == 1:
        if len(machines[0].distinct) == len(table):  # it may then number the runs
            told = (
                "The positions were taken from {column}, though no name in it occurs twice. "
                "To confirm it, set {confirm}."
            )
            table.doubt("positions_guessed", told, column=machines[0], confirm=machines[0].given_as("unit"))
        return machines[0]
    labels = machines or [column for column in table.spare if not column.name.roles and not column.is_dates]
    if table.settings.ages and all(column.is_numbering or column.is_constant for column in labels):
        return None
    choices = f"Set {one_of('unit', labels)}" if labels else "Name it with unit_column"
    raise InputError(
        f"{table.name} needs a column that names each position (unit, well, позиция), and has {table.titles}. "
        f"{choices}. If it is all about one machine, set unit_column='-'. If the names look garbled, set encoding."
    )


def _units(table: Table) -> Array:
    position = _position(table)
    if position is None:
        table.note("one_machine", "No column names the positions, so every row is about one machine.")
        return np.full(len(table), "1", dtype=object)
    units = table.use(position, "unit").labels()
    table.refuse_any(units == "", position, "names no position. Repeat the name on each of its runs.")
    return units


def run_log_in(table: Table) -> RunLog:
    units = _units(table)
    are_ages = table.settings.ages not in (None, False, AUTO)
    ends = None if table.named.get("time") or are_ages else spans.find(table)
    if ends and spans.are_dates(table, *ends):
        return _from_dates(table, units, *ends)
    return _from_lengths(table, units, ends)


def _account(table: Table, failed: Array) -> None:
    unused.account_for_the_rest(table)
    unused.doubt_planned_failures(table, failed)


def _copies(table: Table, units: Array, failed: Array, are_ages: bool = False) -> tuple[Array, Array, Array]:
    """The rows, each as often as its count says; and of each, the position and whether it is a failure."""
    column = table.take("count", fits=lambda column: column.is_numeric and not column.is_a("frequency"))
    if column is None:
        return np.arange(len(table)), units, failed
    counts = values.counts(table, column, 0.0 if are_ages and not np.any(column.blank & failed) else None)
    table.refuse_any(np.cumsum(counts) > _MOST_RUNS, column, f"takes the log past {_MOST_RUNS:,} runs. Check it.")
    varies = pd.Series(counts).groupby(units).transform("first").to_numpy() != counts
    if varies.any() and are_ages and np.all(counts[~failed] <= 1):
        told = "Each count in {column} is the number of failures at that age."
        table.note("failures_at_each_age", told, column=column)
        failed = failed & (counts > 0)  # a count of 0 still shows that the position reached that age
        rows = np.repeat(np.arange(len(table)), np.where(failed, counts, 1).astype(int))
        return rows, units[rows], failed[rows]
    if varies.any() and "count" not in table.named and not are_ages:
        table.set_aside(column)
        told = (
            "The {column} varies within a position, so it cannot count like positions, and each row was read as one "
            "run. If it does count them, give such rows names of their own; if not, set {confirm}."
        )
        table.doubt("count_varies", told, column=column, confirm=Remedy(count_column=NO_COLUMN))
        return np.arange(len(table)), units, failed
    table.refuse_any(
        varies,
        column,
        "differs from the position's first run, so it cannot count like positions. Give such rows names of their own, "
        "or set count_column='-'.",
    )
    table.note("like_positions", "Each name stands for as many like positions as {column} says.", column=column)
    rows = np.repeat(np.arange(len(table)), counts.astype(int))
    if not rows.size:
        table.refuse(0, column, "counts no position, and nor does any other. Correct the counts.")
    copy = pd.Series(rows).groupby(rows).cumcount() + 1
    numbered = (pd.Series(units[rows], dtype=object) + " (" + copy.astype(str) + ")").to_numpy(object)
    return rows, np.where(counts[rows] > 1, numbered, units[rows]), failed[rows]


def _from_dates(table: Table, units: Array, first: Column, last: Column) -> RunLog:
    start, stop = spans.as_days(table, first, last)
    failed = status.of_runs(table, np.isnan(stop)) == "F"
    rows, positions, _ = _copies(table, units, failed)
    runs = pd.DataFrame({"start": start, "stop": stop}).sort_values("start")
    idle = (runs["start"] - runs.groupby(units[runs.index])["stop"].shift()).dropna()
    lengths = (runs["stop"] - runs["start"]).dropna()
    if idle.median() > _IDLE_RATIO * lengths.median() and "start" not in table.named:
        told = (
            "The positions stand idle far longer than they run, so the rows may be repairs and not runs. A run lasts "
            "from one repair's end to the next one's start. If they are runs, set {confirm}."
        )
        table.doubt("runs_like_repairs", told, confirm=first.given_as("start"))
    for column in table.free(*roles.TIMES):
        if np.allclose(np.nan_to_num(column.each(roughly, float) - (stop - start)), 0, atol=1.01):
            table.use(column, "the same durations")
    _account(table, failed)
    arrays = dated_runs(positions, failed[rows], lambda i: table.place(rows[i]), start[rows], stop[rows])
    return log_of(arrays, table.finish())


def _from_lengths(table: Table, units: Array, meter: tuple[Column, Column] | None) -> RunLog:
    order = None
    column = None
    if meter:
        order, stop, unit = spans.as_readings(table, *meter)
        lengths = stop - order
        runs = pd.DataFrame({"start": order, "stop": stop}).sort_values(["start", "stop"])
        overlaps = (runs["start"] < runs.groupby(units[runs.index])["stop"].shift()).sort_index().to_numpy()
        table.refuse_any(overlaps, meter[0], "is below the position's last stop. Correct the readings.")
        order = np.argsort(runs.index.to_numpy())
        _tell_of_gaps(table, runs, units)
    else:
        column = table.only("time", roles.time_candidates(table))
        if column is None:
            raise InputError(
                f"{table.name} needs start and stop dates, or durations. It has {table.titles}. "
                f"{roles.way_to_date(table)} Durations are named with time_column."
            )
        read = values.times(table, table.use(column, "time"))
        lengths = read.values
        unit = read.unit
        if numbering := table.take("run"):
            order = values.times(table, numbering).values
    failed = status.of_runs(table, np.zeros(len(table), dtype=bool)) == "F"
    are_ages = column is not None and _are_ages(table, column, units, lengths, failed, order)
    rows, positions, ended_in_failure = _copies(table, units, failed, are_ages)
    _account(table, failed)
    lengths = lengths[rows]
    failed = ended_in_failure
    order = None if order is None else order[rows]
    if are_ages:
        if "unit" not in table.used.values() and "unit" not in table.named and np.sum(~failed) > 1:
            told = (
                "All rows were taken as one machine's, but {count} of them end without a failure. If they are "
                "separate units, this is life data, for notebook 10. If not, set {confirm}."
            )
            table.doubt("log_like_life_data", told, count=int(np.sum(~failed)), confirm=Remedy(unit_column=NO_COLUMN))
        table.note("read_as_ages", "Each time is the position's age, so a run lasts from one event to the next.")
        by_age = pd.Series(lengths).iloc[np.lexsort((~failed, lengths))]
        lengths = (by_age - by_age.groupby(positions[by_age.index]).shift(fill_value=0.0)).sort_index().to_numpy()
        order = np.argsort(by_age.index.to_numpy())
    arrays = timed_runs(positions, failed, lambda i: table.place(rows[i]), lengths, order)
    return log_of(arrays, table.finish(), unit)


def _tell_of_gaps(table: Table, runs: pd.DataFrame, units: Array) -> None:
    """``runs`` holds a meter's readings, in order."""
    if (runs["start"] > runs.groupby(units[runs.index])["stop"].shift(fill_value=0.0)).any():
        table.note(
            "gaps_in_running",
            "Some runs start above 0, or above the last stop. Only the running on record counts toward a position's "
            "time in service.",
        )


def _are_ages(table: Table, column: Column, units: Array, times: Array, failed: Array, order: Array | None) -> bool:
    if table.settings.ages == AUTO:
        in_order = slice(None) if order is None else np.argsort(order, kind="stable")
        return _judge_ages(table, column, units[in_order], times[in_order], failed[in_order])
    if table.settings.ages is None:
        _doubt_ages(table, column, units, times)
    return bool(table.settings.ages)


def _judge_ages(table: Table, column: Column, units: Array, times: Array, failed: Array) -> bool:
    """Ages rise within a position, or at least the one that closes its record is the greatest."""
    by_unit = pd.Series(times).groupby(units)
    if by_unit.size().max() == 1:  # both readings are then the same
        return True
    closes = ~failed & (times == by_unit.transform("max").to_numpy())
    log_chance = -np.log(by_unit.transform("size").to_numpy()[closes]).sum()
    ends_are_greatest = np.all(closes | failed) and log_chance < np.log(_BY_CHANCE)
    if ends_are_greatest or unused.rise_within_units(units, times, _BY_CHANCE):
        return True
    says_lengths = not _LENGTHS.isdisjoint(words.plain(column.title).split())
    in_order = not (by_unit.diff() < 0).any() or not (by_unit.diff() > 0).any()  # the newest may stand first
    are_ages = not says_lengths and (in_order or column.hints_at("cumulative"))
    if says_lengths and not in_order:
        table.note("read_as_lengths", "Each time is the length of one run.")
    elif are_ages:
        told = (
            "Each time in {column} was taken as the machine's age at that event. To confirm it, set {ages}; if it is "
            "its time since its last, set {lengths}."
        )
        table.doubt("ages_guessed", told, column=column, **_EITHER)
    else:
        told = (
            "Each time in {column} was taken as the machine's time since its last event. To confirm it, set "
            "{lengths}; if it is its age, set {ages}."
        )
        table.doubt("lengths_guessed", told, column=column, **_EITHER)
    return are_ages


def _doubt_ages(table: Table, column: Column, units: Array, times: Array) -> None:
    chance = 0.99 if column.hints_at("cumulative") else 0.1
    if column.hints_at("meter") and pd.Series(units).duplicated().any():
        told = (
            "The {column} is named like a meter's readings, but was read as the lengths of runs. If each is the "
            "position's age, set {ages}; if not, set {lengths}."
        )
        table.doubt("lengths_named_like_a_meter", told, column=column, **_EITHER)
    elif unused.rise_within_units(units, times, chance):
        told = (
            "The times in {column} rise within every position, as ages do, but were read as the lengths of runs. "
            "That would make the lives look too long. If they are ages, set {ages}; if not, set {lengths}. "
            "Whether repaired machines are getting worse is told by {notebook}."
        )
        table.doubt("lengths_like_ages", told, column=column, notebook=repairs.NOTEBOOK, **_EITHER)
