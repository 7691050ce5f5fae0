"""Every column that was not used is plainly harmless, or is a doubt."""

import math

import numpy as np
import pandas as pd

from reliab_lab._checks import Array
from reliab_lab.data.reading import names, numbers, roles, status, stresses, words
from reliab_lab.data.reading.column import Column
from reliab_lab.data.reading.settings import NO_COLUMN
from reliab_lab.data.reading.table import Table
from reliab_lab.text.message import Message, Remedy, note

# What an unused column may be, and what leaving it out would then do. The key is the role that would put it to use.
_RISKS = {
    "count": "The {column} was not used, but may count the units in each row. Each row was read as one unit.",
    "status": "The {column} was not used, but may say which rows are failures. "
    "If it does, some that were read as failures are not.",
    "time": "The {column} was not used, but may be the time that matters. Every life would then be different.",
    "time_end": "The {column} was not used, but may end the intervals in which the failures lie. "
    "They were read as exact, and so as too early.",
    "entry": "The {column} was not used, but may be the age at which observation began. "
    "Without it, lives look longer than they are.",
    "group": "The {column} was not used, but may be a level of stress. "
    "Units under different conditions were pooled, which blurs the shape.",
    "unit_of_time": "The {column} was not used, but may give each row's unit of time. "
    "Nothing was converted, so write all the times in one unit.",
    "mark": "The {column} was not used, but may mark the units that did not fail, which were read as failures. "
    "If so, write F or S in each of its cells.",
}
_COUNTS = ("count", "maybe_count", "n_failed", "n_suspended", "at_risk", "remaining", "examined", "shipped")
_LARGEST_LIKELY_COUNT = 30  # of a typical row
_MOST_CODES = 30  # in a message
_MOST_REMARKS = 2000  # different ones that are searched


def _by_name(column: Column) -> str:
    """The role that the name of a column of figures suggests."""
    if column.hints_at("stress"):
        return "group"
    if column.is_a("start", "entry", "last_seen", "lower") or (
        column.hints_at("entry") and not column.hints_at("count")
    ):
        return "entry"
    if column.is_a("stop", "time_end"):
        return "time_end"
    if column.is_a(*roles.TIMES, "suspension_time") or column.hints_at("time"):
        return "time"
    if column.hints_at("count") or column.is_a(*_COUNTS):
        return "count"
    return "status" if column.is_a(*status.ROLES) or column.hints_at("status", "reason") else ""


def _could_count(column: Column) -> bool:
    return column.is_whole and column.figures.min() >= 1 and np.median(column.figures) <= _LARGEST_LIKELY_COUNT


def _belies_its_name(column: Column) -> bool:
    """Whether a column such as "No." or "Samples" holds counts, and not serial numbers that may start again at 1."""
    figures = column.figures
    if not column.is_whole or column.is_numbering or column.blank.any() or np.all(figures == 1):
        return False
    restarts = np.all((np.diff(figures) == 1) | (figures[1:] == 1)) and np.mean(figures == 1) < 0.5
    repeats = len(set(figures)) < figures.size
    if names.is_plural(words.plain(column.title)):
        return not restarts and (repeats or _could_count(column))
    return not restarts and repeats and _could_count(column) and len(column.cells) == figures.size


def _risk_of_label(column: Column, has_status: bool) -> str:
    """A label is harmless only if its cells bear that out. A remark can be all that tells of the survivors."""
    if column.hints_at("tally") and _belies_its_name(column):
        return "count"
    if column.hints_at("stress") and column.is_numeric and not column.is_constant:
        return "group"
    if has_status or column.is_numbering:
        return ""
    are_codes = column.hints_at("status") and column.has_few_values and 1 < len(column.distinct) <= 3
    if are_codes or (column.is_flags and len(column.distinct) > 1) or _are_mixed_states(column):
        return "status"
    tells = not column.is_numeric and any(map(words.may_tell_of_survival, column.distinct[:_MOST_REMARKS]))
    return "status" if tells else ""


def _are_mixed_states(column: Column) -> bool:
    """Both failures and suspensions, and nothing else: units lettered from A to F are no such thing."""
    return column.is_states and {words.status_of(text) for text in column.words} == {"F", "S"}


def _has_several_units(column: Column) -> bool:
    units = {words.UNITS.get(words.plain(cell)) for cell in column.sample}
    return len(units) > 1 and None not in units


def _by_figures(column: Column) -> str:
    if column.is_years and column.hints_at("year"):
        return ""
    if status.is_signed(column):
        return "status"
    if _could_count(column):
        return "count"
    return "group" if 2 * len(set(column.sample)) <= len(column.sample) else "time"


def _risk_of_text(column: Column, has_status: bool) -> str:
    if column.is_constant and not column.is_states:
        return ""
    are_levels = column.has_few_values and all(map(names.is_a_stress, column.sample))
    if column.hints_at("stress") or are_levels:
        return "group"
    if has_status:
        return ""
    if column.is_dates:  # a date of failure that only some units have
        return "status" if column.blank.any() and not column.is_a("start") else ""
    says_status = column.is_states or column.hints_at("status", "reason")
    return "status" if says_status or (column.has_few_values and not column.name.roles) else ""


def _risk(table: Table, column: Column) -> str:
    """The role that an unused column may really have, or "" if it is plainly harmless."""
    has_status = "status" in table.used.values()
    if not column.sample:
        return "mark" if not has_status and set(column.distinct) == {"", "*"} else ""
    if _has_several_units(column):
        return "unit_of_time"
    if column.is_a("unit", "run", "group", "mode"):
        return ""
    if column.hints_at("label") and not column.is_a("maybe_count"):
        return _risk_of_label(column, has_status)
    if not column.is_numeric:
        return _risk_of_text(column, has_status)
    named = _by_name(column)
    if column.is_constant:
        changes_nothing = {"count": 1, "entry": 0}
        return named if named in changes_nothing and np.any(column.figures != changes_nothing[named]) else ""
    is_by_chance = len(table) < 5 and 1 < numbers.roughly(column.cells[0]) < 100  # as counts of 2, 3 and 4 are
    if column.is_numbering and not is_by_chance and (named != "count" or column.is_a("maybe_count")):
        return ""
    if column.is_flags and named in ("", "status"):
        return "status"
    if column.hints_at("date"):
        return ""
    return named or _by_figures(column)


def _remedy(table: Table, column: Column, role: str) -> Message:
    ignore = table.without(column)
    is_counted = bool({"count", "number_failed"} & set(table.used.values()))
    if role not in table.settings.columns or (role == "count" and (is_counted or not column.is_whole)):
        return note("ignore", "If that does not matter, set {ignore}.", ignore=ignore)
    use = column.given_as(role)
    if role == "status" and column.hints_at("label"):
        survivals = list(filter(words.may_tell_of_survival, column.distinct[:_MOST_REMARKS]))
        if 0 < len(survivals) <= _MOST_CODES:  # part of the list would leave the rest as failures
            use = Remedy(**use.values, suspension_code=survivals)
    if role in ("time", "group") and column.is_whole and not (is_counted or column.name.roles or column.name.hints):
        told = (
            "To use it, set {use}; if it counts the units in each row, set {as_count}; if it does not matter, "
            "set {ignore}."
        )
        return note("use_count_or_ignore", told, use=use, as_count=column.given_as("count"), ignore=ignore)
    return note("use_or_ignore", "To use it, set {use}; if it does not matter, set {ignore}.", use=use, ignore=ignore)


def account_for_the_rest(table: Table) -> None:
    """A user who has named a role, or said that there is none, has settled the doubts about that role."""
    for column in table.spare:
        role = _risk(table, column)
        if role and role not in table.named:
            told = _RISKS[role] + " {remedy}"
            if stresses.looks_like_a_stress(column):
                told += " If it is one, name it among the stresses." if table.stresses else f" {stresses.POINTER}"
            table.doubt(f"unused_{role}", told, column=column, remedy=_remedy(table, column, role))


def doubt_planned_failures(table: Table, failed: Array) -> None:
    """A reason such as "scheduled" on a row whose status is a failure."""
    for column in filter(status.is_reason, table.columns):
        if table.used.get(column) == "status" or column in table.unwanted or "status" in table.named:
            continue
        planned = failed & column.each(words.is_survival, bool)
        if planned.any():
            first = int(planned.argmax())
            marker = next((c.setting for c, role in table.used.items() if role == "status"), NO_COLUMN)
            table.doubt(
                "planned_stops_as_failures",
                "{count} row(s) were read as failures, though {column} says otherwise, as with {cell!r} in row {row}. "
                "To go by that column, set {use}; if not, set {confirm}.",
                count=int(planned.sum()),
                column=column,
                cell=column.cells[first],
                row=int(table.lines[first]),
                use=column.given_as("status"),
                confirm=Remedy(status_column=marker),
            )


def rise_within_units(units: Array, times: Array, chance: float = 0.05) -> bool:
    """Whether each unit's times only rise, more than lengths of runs would do by ``chance``."""
    by_unit = pd.Series(times).groupby(pd.factorize(units)[0])
    log_orders = sum(math.lgamma(size + 1) for size in by_unit.size())
    return log_orders > -math.log(chance) and not (by_unit.diff() < 0).any()
