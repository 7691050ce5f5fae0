"""A warranty (Nevada) chart: a row for each shipment, and a column for the returns of each month."""

import numpy as np

from reliab_lab._checks import Array
from reliab_lab.data.reading import dates, roles, values, words
from reliab_lab.data.reading.column import Column
from reliab_lab.data.reading.layouts.records import RawRecords
from reliab_lab.data.reading.table import Table
from reliab_lab.errors import InputError

_TOTAL = words.finders("summaries")["sure"]


def _months(labels: list[object], after: int | None = None) -> Array | None:
    """Months since the year 0. Labels without a year follow one another, from the month ``after``."""
    parsed = [dates.month_of(label) for label in labels]
    months = []
    for found in parsed:
        if found is None:
            return None
        year, month = found
        if year is None and after is not None:
            after += (month - after) % 12
        else:
            after = 12 * (year or 0) + month
        months.append(after)
    return np.array(months)


def _calendar_ages(labels: Column | None, periods: list[Column]) -> Array | None:
    """For each shipment and column: the months between them."""
    shipped = _months(list(labels.cells)) if labels else None
    returned = None if shipped is None else _months([column.title for column in periods], int(shipped[0]))
    if shipped is None or returned is None:
        return None
    if abs(returned[0] - shipped[0]) > 1000:  # only one of them gives the year
        returned = returned - returned[0] + shipped[0] + (returned[0] - shipped[0]) % 12
    return returned - shipped[:, None]


def _ages(table: Table, labels: Column | None, periods: list[Column], returns: Array) -> tuple[Array, str]:
    """Each cell's age at the end of its period, or 0 or less if that was not observed; and the unit."""
    filled = ~np.array([column.each(words.is_open, bool) for column in periods]).T
    ages = _calendar_ages(labels, periods)
    if ages is not None:
        if np.any(returns[ages == 0] > 0):
            told = "The month of shipment has returns, so it counts as the first month in service."
            table.note("returns_in_month_of_shipment", told)
            ages += 1
        return ages, "months"
    steps = np.arange(1, len(periods) + 1)
    watched = filled.sum(axis=1)
    if np.array_equal(filled, steps <= watched[:, None]) and np.all(np.diff(watched) <= 0) and not filled.all():
        told = "Each column is one more period in service, and an empty cell is not yet observed."
        table.note("periods_in_service", told)
        return steps * filled, ""
    if np.array_equal(filled, steps[::-1] <= watched[:, None]) and np.all(np.diff(watched) < 0):
        table.note("periods_from_first_cell", "Each shipment's first period in service is its first filled cell.")
        return steps - (len(periods) - watched)[:, None], ""
    raise InputError(
        f"{table.name} looks like a warranty chart, but the ages of its returns cannot be told. Label the shipments "
        "and the columns with months, such as 2025-06."
    )


def warranty_chart(table: Table) -> RawRecords | None:
    """A return is known only to its period, so it is an interval. The rest of each shipment is still in service."""
    shipped = table.named.get("count") or [c for c in table.free("shipped") or table.free("count") if c.is_whole]
    if len(shipped) != 1 or table.named.get("time"):
        return None
    if any(column.is_numeric and not column.is_numbering for column in table.free(*roles.TIMES)):
        return None
    later = [column for column in table.spare if column.place > shipped[0].place]
    periods = [column for column in later if not _TOTAL.search(words.plain(column.title))]
    if len(periods) < 2 or not all(c.is_whole and not c.name.roles or not c.sample for c in periods):
        return None
    if not shipped[0].is_a("shipped") and _months([column.title for column in periods]) is None:
        return None
    labels = next((column for column in table.spare if column.place < shipped[0].place), None)
    for column in later:
        table.use(column, "returns" if column in periods else "total")
    if labels:
        table.use(labels, "shipment")
    returns = np.array([values.counts(table, column, blank=0.0) for column in periods]).T
    survivors = values.counts(table, table.use(shipped[0], "count")) - returns.sum(axis=1)
    table.refuse_any(survivors < 0, shipped[0], "is fewer than its returns. Give each period's own returns, not sums.")
    ages, unit = _ages(table, labels, periods, returns)
    for place, column in enumerate(periods):
        table.refuse_any((ages[:, place] <= 0) & (returns[:, place] > 0), column, "comes before its shipment.")
    before = np.hstack([ages[:, :1] - 1, ages[:, :-1]]).clip(min=0)
    table.note(
        "warranty_chart",
        "This is a warranty chart. Each return is a failure at some time within its period, not at the period's end, "
        "and the rest of each shipment is still in service.",
    )
    rows, cells = np.nonzero(returns)
    return RawRecords(
        rows=np.append(rows, np.arange(len(table))),
        time=np.append(before[rows, cells], ages.max(axis=1).clip(min=0)).astype(float),
        letters=np.repeat(["I", "S"], [rows.size, len(table)]),
        unit=unit,
        end=np.append(ages[rows, cells], np.full(len(table), np.nan)),
        count=np.append(returns[rows, cells], survivors),
    )
