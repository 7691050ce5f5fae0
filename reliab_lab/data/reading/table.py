"""A table whose columns are found by role, and whose cells are converted or refused by place."""

import datetime as dt
import re
import warnings
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, NoReturn

import numpy as np

from reliab_lab import _checks
from reliab_lab._checks import Array
from reliab_lab.data.reading import dates, layout, numbers, source, words
from reliab_lab.errors import InputError, ReadingWarning

NO_COLUMN = "-"
DOUBT = "Check this: "
_NO_DATE = {"", "na", "n/a", "nan", "nat", "null", "none", "—", "–"}


def doubts(reading: tuple[str, ...]) -> list[str]:
    """The assumptions in a ``reading`` that its owner should check."""
    return [note.removeprefix(DOUBT) for note in reading if note.startswith(DOUBT)]


@dataclass(frozen=True)
class Column:
    place: int
    title: str
    role: str
    unit: str

    def __str__(self) -> str:
        return f"column {self.title!r}" if self.title else f"column {self.place + 1}"


class Table:
    """Keeps a note of every decision. ``named`` maps a role to the header or number that the user gave for it."""

    def __init__(
        self,
        origin: Any,
        named: Mapping[str, Any],
        sheet: str | int | None,
        encoding: str | None,
        decimal: str | None,
        day_first: bool | None,
    ) -> None:
        self.decimal = decimal and _checks.choice("decimal", decimal, [".", ","])
        if day_first not in (None, True, False):
            raise InputError(f"day_first must be True or False, not {day_first!r}.")
        self.named, self.day_first = {role: name for role, name in named.items() if name is not None}, day_first
        grid = source.grid(origin, sheet, encoding, decimal)
        titles = {words.plain(name) for name in self.named.values()}
        found = layout.find(grid, {title for title in titles if title and not title.isdigit()})
        self.name, self.rows, self.lines, self.separator = grid.name, found.rows, found.lines, grid.separator
        self.notes, self.doubts = [f"{grid.name} was read as {grid.origin}.", *found.notes], found.doubts
        width = max(len(found.header), *map(len, self.rows))
        if width > 1000:
            raise InputError(f"{self.name} has {width} columns. Put each unit in a row, and keep under 1000 columns.")
        header = found.header + [""] * (width - len(found.header))
        self.columns = [Column(place, title, *words.role_and_unit(title)) for place, title in enumerate(header)]
        self.columns = [c for c in self.columns if c.title or any(cell != "" for cell in self.cells(c))]
        self.used: dict[Column, str] = {}
        if found.header and self.separator in (",", " "):
            self._refuse_ragged(len(found.header))

    def _refuse_ragged(self, width: int) -> None:
        for line, row in zip(self.lines, self.rows, strict=True):
            if len(row) > width and any(row[width:]):
                raise InputError(
                    f"{self.name}, row {line}: {str(self.separator).join(row)[:80]!r} has more cells than the header. "
                    "If a cell contains the separator, quote it, or save the file with semicolons."
                )

    def cells(self, column: Column) -> list[Any]:
        return [row[column.place] if column.place < len(row) else "" for row in self.rows]

    def place(self, index: int) -> str:
        return f"{self.name}, row {self.lines[index]}"

    def refuse(self, index: int, column: Column, problem: str) -> NoReturn:
        cell = self.cells(column)[index]
        shown = (
            "the cell is empty, so it"
            if cell == ""
            else repr(words.plain(cell) if isinstance(cell, float) else str(cell)[:80])
        )
        raise InputError(f"{self.place(index)}, {column}: {shown} {problem}")

    @property
    def titles(self) -> str:
        return ", ".join(str(column).removeprefix("column ") for column in self.columns[:30])

    def free(self, *roles: str) -> list[Column]:
        """The unused columns of these roles, leaving out those that the user has named for another."""
        taken = {self._named(role) for role in self.named}
        return [c for c in self.columns if c.role in roles and c not in self.used and c not in taken]

    def _named(self, role: str) -> Column | None:
        wanted = self.named[role]
        if wanted == NO_COLUMN:
            return None
        matches = [c for c in self.columns if words.plain(c.title) == words.plain(wanted)]
        matches = matches or [c for c in self.columns if str(c.place + 1) == str(wanted)]
        if len(matches) != 1:
            raise InputError(
                f"{role}_column: {self.name} has {len(matches) or 'no'} columns called {wanted!r}. Give one of "
                f"{self.titles}, or a column's number."
            )
        return matches[0]

    def take(self, role: str, *also: str) -> Column | None:
        """The one column for ``role``, which is then counted as used."""
        found = [self._named(role)] if role in self.named else self.free(role, *also)
        if len(found) > 1:
            raise InputError(
                f"{self.name} has several possible {role} columns: {', '.join(map(str, found))}. Choose one with "
                f"{role}_column=... (its name or its number)."
            )
        return self.use(found[0], role) if found and found[0] else None

    def use(self, column: Column, meaning: str) -> Column:
        self.used[column] = meaning
        return column

    def drop_last(self, reason: str) -> None:
        self.doubts.append(f"Row {self.lines[-1]} was left out: {reason}.")
        self.rows, self.lines = self.rows[:-1], self.lines[:-1]

    def _decimal(self, column: Column) -> str:
        """Settled once for the file, by the first cell that can be read only one way."""
        if self.decimal:
            return self.decimal
        mark, doubtful = numbers.evidence(self.cells(column))
        if doubtful is not None:
            others = (
                c for c in self.columns if c.role in ("time", "time_end", "entry", "failed", "censored") and c != column
            )
            mark = next(filter(None, (numbers.evidence(self.cells(c))[0] for c in others)), None)
        if mark is None and doubtful is not None:
            if "," in self.cells(column)[doubtful] or self.separator == ";":
                self.refuse(doubtful, column, "could have decimals or thousands. Set decimal=',' or decimal='.'.")
            if self.separator != ",":
                self.doubts.append(
                    f"In {column} the point was taken as decimal. If it marks thousands, set decimal=','."
                )
        if mark == ",":
            self.notes.append("The decimal mark is a comma.")
        self.decimal = mark
        return mark or "."

    def numbers(self, column: Column, blank: float | None = None, suffix: str = "") -> Array:
        """The column as floats. An empty cell is refused unless ``blank`` stands in for it."""
        cells, decimal = self.cells(column), self._decimal(column)
        values = np.empty(len(cells))
        for index, cell in enumerate(cells):
            value = cell
            if isinstance(cell, str):
                value = numbers.parse(cell.removesuffix(suffix).rstrip(), decimal) if cell.strip("-—") else blank
            elif isinstance(cell, dt.timedelta):
                value = cell / dt.timedelta(hours=1)
            if not isinstance(value, float):
                mark = " with this file's decimal mark (see decimal=...)" if numbers.looks_numeric(cell) else ""
                self.refuse(index, column, f"is not a number{mark}. Correct the cell, or remove the row.")
            values[index] = value
        return values

    def unit(self, column: Column) -> str:
        spans = [isinstance(cell, dt.timedelta) for cell in self.cells(column) if cell != ""]
        if any(spans) and not all(spans):
            raise InputError(f"{self.name}, {column} mixes plain numbers with h:mm durations. Give it one format.")
        return "h" if any(spans) else column.unit

    def labels(self, column: Column) -> Array:
        """The column as text. Labels that differ only in case or spacing are one label."""
        first: dict[str, str] = {}
        cells, labels = self.cells(column), {}
        for cell in dict.fromkeys(cells):
            label = f"{cell:.15g}" if isinstance(cell, float) else " ".join(str(cell).split())
            labels[cell] = first.setdefault(label.casefold(), label)
        return np.array([labels[cell] for cell in cells], dtype=object)

    def dates(self, start: Column, stop: Column) -> tuple[Array, Array]:
        """Both columns in days; NaN where a run has no stop."""
        distinct = list(dict.fromkeys(self.cells(start) + self.cells(stop)))
        day_first = self._day_first({dates.order_shown(cell): cell for cell in reversed(distinct)})
        days = {cell: dates.parse(cell, day_first) for cell in distinct}
        if any(days[cell] and re.fullmatch(r"\d{5}([.,]\d+)?", str(cell)) for cell in distinct):
            self.notes.append("Five-digit numbers were read as spreadsheet dates.")
        for column in (start, stop):
            for index, cell in enumerate(self.cells(column)):
                if days[cell] is None and (column is start or not self._means_running(cell)):
                    self.refuse(index, column, "is not a date. Write it as 2012-12-31 or 31.12.2012.")
        first, last = (np.array([days[cell] for cell in self.cells(column)], dtype=float) for column in (start, stop))
        return first, last

    @staticmethod
    def _means_running(cell: Any) -> bool:
        running = ("running", "still running", "working", "in service", "работает", "в работе")
        return words.plain(cell) in _NO_DATE or words.plain(cell) in running

    def _day_first(self, examples: dict[str, Any]) -> bool:
        if self.day_first is not None:
            return self.day_first
        if "day" in examples and "month" in examples:
            raise InputError(
                f"{self.name} mixes dates with the day first ({examples['day']!r}) and with the month first "
                f"({examples['month']!r}). Write them all one way."
            )
        if "day" in examples or "month" in examples:
            self.notes.append(f"Dates have the {'day' if 'day' in examples else 'month'} first.")
        elif "either" in examples:
            raise InputError(
                f"{self.name}: {examples['either']!r} could have the day or the month first, and no date settles it. "
                "Set day_first=True or day_first=False."
            )
        return "month" not in examples

    def finish(self) -> tuple[str, ...]:
        """The notes, with the columns used and ignored. Each doubt is also raised as a warning."""
        used = "; ".join(f"{meaning.replace('_', ' ')} from {column}" for column, meaning in self.used.items())
        ignored = ", ".join(str(column) for column in self.columns if column not in self.used)
        for doubt in self.doubts:
            warnings.warn(f"{self.name}: {doubt}", ReadingWarning, stacklevel=3)
        taken = f"{len(self.rows)} rows were taken: {used}." + (f" Not used: {ignored}." if ignored else "")
        return self.notes[0], taken, *self.notes[1:], *(DOUBT + doubt for doubt in self.doubts)
