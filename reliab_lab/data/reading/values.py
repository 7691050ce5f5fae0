"""A column's cells as times or counts. A cell that is neither is refused by its place."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from reliab_lab._checks import Array
from reliab_lab.data.reading import numbers, words
from reliab_lab.data.reading.column import Column
from reliab_lab.data.reading.settings import NO_COLUMN
from reliab_lab.data.reading.table import Table
from reliab_lab.errors import InputError
from reliab_lab.text.message import Remedy

_ROLES_WITH_DECIMALS = ("time", "failure_time", "lower", "time_end", "entry", "failed", "censored")


@dataclass(frozen=True)
class Times:
    """``marks`` is S where a time was written 500+ or >500, L where <500, and "" elsewhere."""

    values: Array
    unit: str
    marks: Array


def _decimal(table: Table, column: Column) -> str:
    """Settled once for the file, by the first cell that can be read only one way."""
    if table.decimal:
        return table.decimal
    cells = column.spellings[0]
    mark, doubtful = numbers.evidence(cells)
    if doubtful is not None:
        others = (c for c in table.columns if c is not column and (c in table.used or c.is_a(*_ROLES_WITH_DECIMALS)))
        mark = next(filter(None, (numbers.evidence(other.cells)[0] for other in others if other.is_numeric)), None)
    if mark is None and doubtful is not None:
        if "," in cells[doubtful] or table.separator == ";":
            problem = "could have decimals or thousands. Set decimal=',' or decimal='.'."
            table.refuse_any(column.cells == cells[doubtful], column, problem)
        if table.separator != ",":
            told = "In {column} the point was taken as decimal. If it marks thousands, set {comma}; if not, set {dot}."
            table.doubt("decimal_point", told, column=column, comma=Remedy(decimal=","), dot=Remedy(decimal="."))
    if mark == ",":
        table.note("decimal_comma", "The decimal mark is a comma.")
    table.decimal = mark
    return mark or "."


def _refuse_cell(table: Table, index: int, column: Column) -> None:
    if numbers.is_quantity(column.cells[index]):
        table.refuse(index, column, "is not a number with this file's decimal mark. Write every number one way.")
    table.refuse(
        index,
        column,
        "is not a number. Correct the cell: a unit still running at 500 is written 500+. If the row is no record, set "
        f"{table.skipping(index)}.",
    )


def _unit(table: Table, column: Column, cells: list[Any]) -> str:
    """The one unit of a column, from its header and its cells."""
    written = [numbers.taken_apart(cell) if isinstance(cell, str) else numbers.Written(cell) for cell in cells]
    clocks = [numbers.duration(part.figure) is not None for part in written]
    units = {part.unit for part in written} - {""}
    if any(clocks):
        if not all(clocks):
            raise InputError(f"{table.name}, {column} mixes plain numbers with h:mm durations. Give it one format.")
        minutes = column.name.unit == "min" and all(str(part.figure).count(":") == 1 for part in written)
        are_texts = all(isinstance(cell, str) for cell in cells)
        if are_texts and minutes:
            table.note("minutes_and_seconds", "In {column}, 12:30 is minutes and seconds.", column=column)
        elif are_texts:
            table.note("hours_and_minutes", "In {column}, 12:30 is hours and minutes.", column=column)
        elif column.name.unit not in ("", "h"):
            told = "The cells of {column} are durations, and were converted to hours."
            table.note("converted_to_hours", told, column=column)
        return "min" if minutes else "h"
    if not units:
        return column.name.unit
    units |= {column.name.unit} & set(words.UNITS.values())
    if len(units) > 1:
        raise InputError(f"{table.name}, {column} mixes the units {' and '.join(sorted(units))}. Convert them to one.")
    return units.pop()


def times(table: Table, column: Column, may_be_open: bool = False, may_be_marked: bool = False) -> Times:
    """An open cell (empty, *, NA or inf) becomes NaN if ``may_be_open``, and is refused otherwise."""
    decimal = _decimal(table, column)
    cells, spread = column.spellings
    plain = numbers.all_plain(np.where(cells == "", np.nan, cells) if may_be_open else cells, decimal)
    if plain is not None:
        if may_be_open:
            plain[np.isinf(plain)] = np.nan
        return Times(plain[spread], column.name.unit, np.full(len(table), ""))

    def value(cell: Any) -> float | None:
        if isinstance(cell, float):
            return cell
        figure = numbers.taken_apart(cell).figure if isinstance(cell, str) else cell
        number = numbers.parse(figure, decimal) if isinstance(figure, str) else None
        return numbers.duration(figure) if number is None else number

    values = column.each(value, float)
    left_open = column.each(words.is_open, bool) & may_be_open
    for index in np.flatnonzero(np.isnan(values) & ~left_open)[:1]:
        _refuse_cell(table, index, column)
    values[left_open] = np.nan
    table.refuse_any(np.isinf(values), column, "is not a finite number. Correct it.")
    marks = column.each(lambda cell: numbers.taken_apart(cell).mark if isinstance(cell, str) else "", "U1")
    if not may_be_marked:
        table.refuse_any(marks != "", column, "has a mark that only a lone column of times can carry. Remove it.")
    return Times(values, _unit(table, column, [cell for cell in column.distinct if not words.is_open(cell)]), marks)


def counts(table: Table, column: Column, blank: float | None = None) -> Array:
    """Whole numbers of units. An empty cell is refused unless ``blank`` stands in for it."""
    values = times(table, column, may_be_open=blank is not None).values
    values = values if blank is None else np.where(np.isnan(values), blank, values)
    bad = ~((values >= 0) & (values < 1e15) & (values == np.floor(values)))
    remedy = f"count_column={NO_COLUMN!r}" if column in table.named.get("count", []) else table.without(column)
    table.refuse_any(bad, column, f"is not a whole number of units. If the column counts nothing, set {remedy}.")
    return values


def common_unit(table: Table, found: dict[Column, Times]) -> str:
    units = {column: read.unit for column, read in found.items() if read.unit}
    if len(set(units.values())) > 1:
        told = " and ".join(f"{column} in {unit}" for column, unit in units.items())
        raise InputError(f"{table.name} has times in different units: {told}. Convert them to one unit.")
    return next(iter(units.values()), "")
