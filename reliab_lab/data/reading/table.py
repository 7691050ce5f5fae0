"""A table whose columns are found by role, with a note of every decision and a doubt for every guess."""

import warnings
from collections import Counter
from collections.abc import Callable
from typing import Any, NoReturn

import numpy as np

from reliab_lab._checks import Array
from reliab_lab.data.reading import source, words
from reliab_lab.data.reading.column import Column
from reliab_lab.data.reading.layout import Layout
from reliab_lab.data.reading.settings import NO_COLUMN, Settings, as_list
from reliab_lab.errors import InputError, ReadingWarning
from reliab_lab.text.message import Message, Remedy, about, caution, doubt, note


def to_check(found: Message) -> Message:
    """A doubt as it stands among the notes of a ``reading``, where it must catch the eye when they are printed."""
    return Message(f"Check this: {found}", found.code, found.severity, found.values, found.on_page)


def foremost(candidates: list[Column]) -> list[Column]:
    """The rivals for a role, without those whose names give way."""
    return [column for column in candidates if not column.is_a("lesser")] or candidates


def one_of(role: str, candidates: list[Column]) -> Message:
    """The settings that give the role to each of these columns."""
    ways = {f"way_{column.place}": column.given_as(role) for column in candidates[:6]}
    return note("one_of", " or ".join(f"{{{name}}}" for name in ways), **ways)


def _named(values: dict[str, Any]) -> dict[str, Any]:
    """A message keeps the name of a column, and not its cells."""
    return {name: str(value) if isinstance(value, Column) else value for name, value in values.items()}


def _columns(layout: Layout) -> list[Column]:
    titles = layout.titles or [""] * layout.cells.shape[1]
    uses = Counter(map(words.plain, titles))
    columns = []
    for place, title in enumerate(titles):
        cells = layout.cells[:, place]
        if title or np.any(cells != ""):
            is_unique = words.plain(title) and uses[words.plain(title)] == 1
            columns.append(Column(place, title, cells, title if is_unique else place + 1))
    return columns


class Table:
    """``used`` gives the role in which each column was taken."""

    def __init__(self, origin: Any, settings: Settings) -> None:
        self.settings = settings
        grid = source.grid(origin, settings.sheet, settings.encoding, settings.decimal)
        given_titles = [*settings.named.values(), settings.stress_columns]
        titles = {words.plain(title) for given in given_titles for title in as_list(given)}
        layout = Layout(grid, {title for title in titles if title and not title.isdigit()}, settings.skip_rows)
        self.name = grid.name
        self.separator = grid.separator
        self.decimal = settings.decimal
        self.lines = layout.lines
        self.origin = grid.origin
        self.notes = layout.notes
        self.doubts = layout.doubts
        self.columns = _columns(layout)
        self.used: dict[Column, str] = {}
        self.named = {role: self._look_up(f"{role}_column", given) for role, given in settings.named.items()}
        self.unwanted = self._look_up("unused_columns", settings.unused_columns)
        self._reserved = {*self.unwanted, *(column for columns in self.named.values() for column in columns)}
        self.stresses = self._look_up("stress_columns", settings.stress_columns)
        for column in set(self.stresses) & (self._reserved - set(self.named.get("group", []))):
            raise InputError(f"{column} is named as a stress, and by another setting too. Take it out of one.")
        self._reserved.update(self.stresses)
        for role, columns in self.named.items():
            if len(columns) > 1 and (role != "time" or "unit" in settings.columns):
                raise InputError(f"{role}_column takes one column, not {len(columns)}.")
            for column in set(columns) & set(self.unwanted):
                raise InputError(f"{column} is both {role}_column and in unused_columns. Take it out of one.")

    def __len__(self) -> int:
        return len(self.lines)

    def _look_up(self, argument: str, given: Any) -> list[Column]:
        found = []
        for wanted in as_list(given):
            if wanted == NO_COLUMN:
                continue
            matches = [c for c in self.columns if c.title and words.plain(c.title) == words.plain(wanted)]
            matches = matches or [c for c in self.columns if str(c.place + 1) == str(wanted)]
            if len(matches) != 1:
                problem = caution(
                    "no_such_column",
                    "{file} has {count} columns called {wanted!r}. Give one of {titles}, or a column's number.",
                    file=self.name,
                    count=len(matches) or "no",
                    wanted=wanted,
                    titles=self.titles,
                )
                raise InputError(caution(problem.code, "{argument}: {problem}", argument=argument, problem=problem))
            found += matches
        return found

    @property
    def titles(self) -> str:
        return ", ".join(column.label for column in self.columns[:30])

    def note(self, code: str, template: str, /, **values: Any) -> None:
        self.notes.append(note(code, template, **_named(values)))

    def doubt(self, code: str, template: str, /, **values: Any) -> None:
        self.doubts.append(doubt(code, template, **_named(values)))

    def without(self, *columns: Column) -> Remedy:
        """The setting that declares these columns unused, as well as those that already are."""
        return Remedy(unused_columns=[column.setting for column in (*self.unwanted, *columns)])

    def skipping(self, index: int) -> Remedy:
        """The setting that leaves out this row, as well as those that already are."""
        return Remedy(skip_rows=[*as_list(self.settings.skip_rows), int(self.lines[index])])

    def place(self, index: int) -> str:
        return f"{self.name}, row {self.lines[index]}"

    def refuse(self, index: int, column: Column, problem: str) -> NoReturn:
        cell = column.cells[index]
        shown = repr(words.plain(cell) if isinstance(cell, float) else str(cell)[:80])
        if cell == "":
            shown = "the cell is empty, so it"
        raise InputError(f"{self.place(index)}, {column}: {shown} {problem}")

    def refuse_any(self, bad: Array, column: Column, problem: str) -> None:
        """Refuses the first of the ``bad`` rows, if there is one."""
        if bad.any():
            self.refuse(int(bad.argmax()), column, problem)

    @property
    def spare(self) -> list[Column]:
        """The columns that are neither used, nor spoken for by the user."""
        return [column for column in self.columns if column not in self.used and column not in self._reserved]

    def free(self, *roles: str) -> list[Column]:
        """The spare columns that are named for one of these roles."""
        return [column for column in self.spare if column.is_a(*roles)]

    def find(self, role: str, *also: str, fits: Callable[[Column], bool] | None = None) -> Column | None:
        """The column that the user gave for ``role``, or else the one whose name and cells both fit it."""
        if role in self.named:
            return next(iter(self.named[role]), None)
        return self.only(role, [column for column in self.free(role, *also) if fits is None or fits(column)])

    def only(self, role: str, candidates: list[Column]) -> Column | None:
        candidates = foremost(candidates)
        if len(candidates) < 2:
            return next(iter(candidates), None)
        choices = one_of(role, candidates) if role in self.settings.columns else self.without(*candidates[1:])
        raise InputError(
            f"{self.name} has several possible {role.replace('_', ' ')} columns: {', '.join(map(str, candidates))}. "
            f"Choose one: set {choices}."
        )

    def take(self, role: str, *also: str, fits: Callable[[Column], bool] | None = None) -> Column | None:
        """As ``find``, and the column is then counted as used."""
        column = self.find(role, *also, fits=fits)
        return self.use(column, role) if column else None

    def use(self, column: Column, role: str) -> Column:
        self.used.setdefault(column, role)
        return column

    def set_aside(self, column: Column) -> None:
        """Leaves it unused, and out of all further search: its doubt has been raised."""
        self.used.pop(column, None)
        self._reserved.add(column)

    def finish(self) -> tuple[Message, ...]:
        """The notes, with the columns used and not used. Each doubt is also raised as a warning."""
        for role, columns in self.named.items():
            for column in columns:
                if column not in self.used:
                    raise InputError(f"{self.name}: {role}_column has no place in this layout. Leave it out.")
        used = "; ".join(f"{role.replace('_', ' ')} from {column}" for column, role in self.used.items())
        ignored = ", ".join(str(column) for column in self.columns if column not in self.used)
        for found in self.doubts:
            warnings.warn(ReadingWarning(about(self.name, found)), stacklevel=4)
        told = "{count} rows were taken: {used}." + (" Not used: {ignored}." if ignored else "")
        taken = note("rows_taken", told, count=len(self), used=used, ignored=ignored)
        return self.origin, taken, *self.notes, *map(to_check, self.doubts)
