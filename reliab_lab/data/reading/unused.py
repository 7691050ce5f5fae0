"""Every column that was not used is plainly harmless, or is a doubt."""

import math

import numpy as np
import pandas as pd

from reliab_lab._checks import Array
from reliab_lab.data.reading import roles, status, words
from reliab_lab.data.reading.column import Column
from reliab_lab.data.reading.table import Table

# What an unused column may be, and what leaving it out would then do. The key is the role that would put it to use.
_RISKS = {
    "count": "count the units in each row. Each row was read as one unit",
    "status": "say which rows are failures. If it does, some that were read as failures are not",
    "time": "be the time that matters. Every life would then be different",
    "time_end": "end the intervals in which the failures lie. They were read as exact, and so as too early",
    "entry": "be the age at which observation began. Without it, lives look longer than they are",
    "group": "be a level of stress. Units under different conditions were pooled, which blurs the shape",
}
_LARGEST_LIKELY_COUNT = 30  # of a typical row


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
    if column.hints_at("count") or column.is_a("count", "n_failed", "n_suspended", "at_risk", "examined", "shipped"):
        return "count"
    return "status" if column.is_a(*status.ROLES) or column.hints_at("status", "reason") else ""


def _by_figures(column: Column) -> str:
    if column.is_whole and column.figures.min() >= 1 and np.median(column.figures) <= _LARGEST_LIKELY_COUNT:
        return "count"
    return "group" if 2 * len(set(column.sample)) <= len(column.sample) else "time"


def _risk_of_text(column: Column, has_status: bool) -> str:
    if column.is_constant and not column.is_states:
        return ""
    if column.hints_at("stress"):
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
    if not column.sample or column.is_a("unit", "run", "group", "mode", "maybe_count"):
        return ""
    if column.hints_at("label"):  # a remark may still be all that tells of the survivors
        tells = not has_status and not column.is_numeric and any(_is_survival(cell) for cell in column.sample)
        return "status" if tells else ""
    if not column.is_numeric:
        return _risk_of_text(column, has_status)
    named = _by_name(column)
    if column.is_constant:
        changes_nothing = {"count": 1, "entry": 0}
        return named if named in changes_nothing and column.figures[0] != changes_nothing[named] else ""
    is_by_chance = len(table) < 5 and 1 < column.figures[0] < 100  # as counts of 2, 3 and 4 are
    if column.is_numbering and not is_by_chance and named != "count":
        return ""
    if column.is_flags and named in ("", "status"):
        return "status"
    if column.hints_at("date"):
        return ""
    return named or _by_figures(column)


def _is_survival(cell: object) -> bool:
    return len(words.plain(cell)) > 2 and words.status_of(words.plain(cell)) == "S"


def _remedy(table: Table, column: Column, role: str) -> str:
    harmless = f"set unused_columns={[*(c.setting for c in table.unwanted), column.setting]!r}"
    if role not in table.settings.columns or (role == "count" and not column.is_whole):
        return f"If that does not matter, {harmless}."
    setting = f"{role}_column={column.setting!r}"
    if role == "status" and column.hints_at("label"):
        setting += f", suspension_code={list(filter(_is_survival, column.distinct))[:12]!r}"
    return f"To use it, set {setting}; if it does not matter, {harmless}."


def account_for_the_rest(table: Table) -> None:
    """A user who has named a role, or said that there is none, has settled the doubts about that role."""
    for column in table.spare:
        role = _risk(table, column)
        if role and role not in table.named:
            table.doubts.append(f"The {column} was not used, but may {_RISKS[role]}. {_remedy(table, column, role)}")


def doubt_planned_failures(table: Table, failed: Array) -> None:
    """A reason such as "scheduled" on a row whose status is a failure."""
    for column in filter(status.is_reason, table.columns):
        if table.used.get(column) == "status" or column in table.unwanted or "status" in table.named:
            continue
        planned = failed & column.each(_is_survival, bool)
        if planned.any():
            first = int(planned.argmax())
            remedy = f"To go by that column, set status_column={column.setting!r}"
            marker = next((c.setting for c, role in table.used.items() if role == "status"), "-")
            table.doubts.append(
                f"{planned.sum()} row(s) were read as failures, though {column} says otherwise, as with "
                f"{column.cells[first]!r} in row {table.lines[first]}. {remedy}; if not, set status_column={marker!r}."
            )


def rise_within_units(units: Array, times: Array, chance: float = 0.05) -> bool:
    """Whether each unit's times only rise, more than lengths of runs would do by ``chance``."""
    by_unit = pd.Series(times).groupby(pd.factorize(units)[0])
    log_orders = sum(math.lgamma(size + 1) for size in by_unit.size())
    return log_orders > -math.log(chance) and not (by_unit.diff() < 0).any()
