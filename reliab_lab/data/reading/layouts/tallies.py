"""Grouped data, or a life table: for each time, the numbers of units that failed, were suspended, or were at risk."""

import numpy as np
import pandas as pd

from reliab_lab._checks import Array
from reliab_lab.data.reading import roles, stresses, values
from reliab_lab.data.reading.column import Column
from reliab_lab.data.reading.layouts.by_row import interval_ends
from reliab_lab.data.reading.layouts.records import RawRecords
from reliab_lab.data.reading.settings import NO_COLUMN
from reliab_lab.data.reading.table import Table
from reliab_lab.text.message import Remedy


def _counting(table: Table, *names: str) -> Column | None:
    found = [column for column in table.free(*names) if column.is_whole or not column.sample]
    return found[0] if len(found) == 1 else None


def _time_columns(table: Table) -> tuple[Column | None, Column] | None:
    """The start of each period, if the table gives it, and its end."""
    if ends := interval_ends(table):
        return ends
    first, last = (_counting(table, role) for role in ("start", "stop"))
    found = table.named.get("time_end") or roles.time_candidates(table)
    found = found or [c for c in table.spare if c.hints_at("inspection") and c.is_times and not c.name.roles]
    if not found and first and last:
        return first, last
    column = table.only("time", found)
    return (None, column) if column else None


def _previous(table: Table, times: Array, column: Column, groups: Array) -> Array:
    before = pd.Series(times).groupby(groups).shift(fill_value=0.0).to_numpy()
    table.refuse_any(times <= before, column, "is not after the readout before it. Put the readouts in order.")
    return before


def _are_remaining(survivors: Array, failures: Array, groups: Array) -> bool:
    """Survivors who fall by just the next row's failures are the same units, counted again."""
    falls = -pd.Series(survivors).groupby(groups).diff().to_numpy()
    later = ~np.isnan(falls)
    return np.array_equal(falls[later], failures[later]) and int(np.count_nonzero(failures[later])) > 1


def _withdrawn(table: Table, at_risk: Column, left: Array, failures: Array, groups: Array) -> Array | None:
    """Of the units ``left`` after each row, those that leave then; or None if each row is a lot of its own."""
    table.refuse_any(left < 0, at_risk, "is fewer than the failures. Correct one.")
    going_on = pd.Series(left + failures).groupby(groups).shift(-1, fill_value=0.0).to_numpy()
    if np.any(going_on > left) and at_risk.is_a("examined"):
        return None
    table.refuse_any(going_on > left, at_risk, "less the failures is fewer than in the next row. Correct one.")
    return left - going_on


def _are_readouts(table: Table, column: Column, at_risk: Column | None) -> bool:
    if column.hints_at("inspection") or table.named.get("time_end") or (at_risk and at_risk.is_a("examined")):
        return True
    if at_risk and "time" not in table.named:
        told = (
            "The failures were placed exactly at the times in {column}. If they were only found then, set {found}; "
            "if they are exact, set {exact}."
        )
        ways = {"found": column.given_as("time_end"), "exact": column.given_as("time")}
        table.doubt("exact_or_found", told, column=column, **ways)
    return False


def _counts_those_at_risk(column: Column, failed: Column) -> bool:
    """Beside flags each row may be one unit, and this column a flag, a year, the sample's size or a reverse rank."""
    if not failed.is_flags:
        return True
    if column.is_flags or column.is_years or column.is_constant or column.is_a("remaining"):
        return False
    return column.is_a("examined") or bool(np.all(np.diff(column.figures) <= 0))


def _counts_no_survivors(column: Column) -> bool:
    """Such as a year under "In service", or a flag under "Withdrawn" that marks only some of the survivors."""
    return column.is_years or (column.is_flags and column.is_a("lesser"))


def _each_period(table: Table, column: Column, totals: Array, times: Array, groups: Array) -> Array:
    """The failures of each row, from their running total."""
    order = np.lexsort((totals, times))
    before = pd.Series(totals).iloc[order].groupby(groups[order]).shift(fill_value=0.0)
    failures = totals - before.sort_index().to_numpy()
    table.refuse_any(failures < 0, column, "is below the running total before it. Correct one.")
    table.note("running_total", "The {column} is a running total, so each row's failures are its rise.", column=column)
    return failures


def tallies(table: Table) -> RawRecords | None:
    if table.named.get("status") or table.settings.has_codes or any(c.is_states for c in table.spare):
        return None
    failed = _counting(table, "n_failed") or _counting(table, "failed")
    suspended = _counting(table, "n_suspended") or _counting(table, "censored")
    at_risk = _counting(table, "at_risk", "examined") or _counting(table, "remaining")
    if at_risk and failed and not _counts_those_at_risk(at_risk, failed):
        at_risk = None
    if suspended and failed and failed.is_flags and _counts_no_survivors(suspended):
        return None
    if not failed or table.free("status", "censor") or len(table.free("failed", "n_failed")) > 1:
        return None
    if not (suspended or at_risk) and (failed.is_flags or not failed.is_a("n_failed") or table.free("censored")):
        return None
    if not (ends := _time_columns(table)) or ends[1].is_a("failure_time") and suspended and suspended.is_times:
        return None
    if failed in ends:
        return None
    return _tallied(table, *ends, table.use(failed, "number_failed"), suspended, at_risk)


def _tallied(
    table: Table, lower: Column | None, upper: Column, failed: Column, suspended: Column | None, at_risk: Column | None
) -> RawRecords:
    failures = values.counts(table, failed, blank=0.0)
    survivors = values.counts(table, table.use(suspended, "number_suspended"), 0.0) if suspended else 0 * failures
    if max(failures.max(), survivors.max()) <= 1 and (scale := table.take("count")):  # flags, each for several units
        failures, survivors = np.array([failures, survivors]) * values.counts(table, scale)
    is_interval = lower is not None or _are_readouts(table, upper, at_risk)
    read = {upper: values.times(table, table.use(upper, "time_end" if is_interval else "time"))}
    end = start = read[upper].values
    group = table.find("group")
    groups = stresses.levels(table, group.labels() if group else np.zeros(len(table)))
    if failed.hints_at("running_total"):
        failures = _each_period(table, failed, failures, end, groups)
    are_lots = False
    if at_risk:
        left = values.counts(table, table.use(at_risk, "number_at_risk"))
        if not at_risk.is_a("remaining"):
            left = left - failures
        withdrawn = _withdrawn(table, at_risk, left, failures, groups)
        are_lots = withdrawn is None
        survivors = left if withdrawn is None else withdrawn
    elif suspended and _are_remaining(survivors, failures, groups):
        told = "The {column} counts the units still on test, so only its last figure is suspended."
        table.note("survivors_counted_again", told, column=suspended)
        survivors = np.where(pd.Series(groups).duplicated(keep="last"), 0.0, survivors)
    elif not suspended:
        told = "No column counts survivors, so every unit is taken to have failed."
        if (is_interval or not failures.all()) and "status" not in table.named:
            told += " If some survived, add a column 'suspended'; if not, set {confirm}."
            table.doubt("no_survivors", told, confirm=Remedy(status_column=NO_COLUMN))
        else:
            table.note("no_survivors", told)
    if lower:
        read[lower] = values.times(table, table.use(lower, "time"))
        start = read[lower].values
    elif are_lots:
        told = "Each row is a lot of its own, looked at once: its failures came at some time before."
        table.note("separate_lots", told)
        if at_risk and at_risk.is_constant and "time_end" not in table.named:
            told = (
                "Each row was read as a lot of its own, though {column} never changes. If the rows are the same "
                "units, give the number still on test in each; if not, set {confirm}."
            )
            table.doubt("lots_of_one_size", told, column=at_risk, confirm=upper.given_as("time_end"))
        start = 0 * end
    elif is_interval:
        table.note("readouts", "The failures found at each readout came at some time since the one before.")
        start = _previous(table, end, upper, groups)
    counts = np.array([failures, survivors])
    kind, rows = np.nonzero(counts)
    if empty := len(table) - np.unique(rows).size:
        table.note("rows_without_units", "{count} row(s) count no unit, and add nothing.", count=empty)
    letters = np.where(kind == 1, "S", np.where(start[rows] == end[rows], "F", "I"))
    time = np.array([start, end])[kind, rows]
    return RawRecords(rows, time, letters, values.common_unit(table, read), end[rows], counts[kind, rows])
