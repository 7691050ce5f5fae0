"""The choice of the time and count columns, on the evidence of both name and cells."""

from reliab_lab.data.reading.column import Column
from reliab_lab.data.reading.table import Table
from reliab_lab.errors import InputError

TIMES = ("time", "failure_time")
_MAY_BE_TIMES = ("failed", "censored", "suspension_time", "lower", "stop", "maybe_count")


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
    hinted = [column for column in hinted if not column.hints_at("entry")] or hinted * (not named)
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


def take_time(table: Table) -> Column:
    if column := table.only("time", time_candidates(table)):
        return table.use(column, "time")
    found = unnamed_figures(table)
    if len(found) != 1:
        several = f" If each holds the times of one design, set time_column={[c.setting for c in found]!r}."
        raise InputError(
            f"{table.name}: cannot tell which of the columns {table.titles} holds the times. Name it with time_column, "
            f"or dates with start_column and stop_column.{several if found else ''} If the names look garbled, set "
            "encoding."
        )
    (column,) = found
    is_weak = not column.name.roles or column.is_a("maybe_count", "lower")
    if is_weak and (len(table.columns) > 1 or column.hints_at("stress", "count", "date")):
        table.doubts.append(f"The times were taken from {column}. To confirm it, set time_column={column.setting!r}.")
    return table.use(column, "time")


def take_count(table: Table) -> Column | None:
    if column := table.take("count", fits=lambda column: column.is_numeric):
        return column
    if "count" in table.named:
        return None
    for column in table.free("n_failed"):  # "number of events", beside a status that says of which kind
        if column.is_whole and not column.blank.any() and column.figures.min() >= 1 and "0" not in column.words:
            return table.use(column, "count")
    for column in table.free("maybe_count"):  # n or number is as often a serial number as a count
        if column.is_numeric and not column.is_numbering:
            raise InputError(
                f"{table.name}: {column} could count the units in each row, or only label them. Set count_column="
                f"{column.setting!r} or count_column='-'."
            )
    return None
