"""Which rows of a grid are records. Every other row is named, with the reason."""

from collections.abc import Collection, Sequence

import numpy as np

from reliab_lab._checks import Array
from reliab_lab.data.reading import header, numbers, summaries, words
from reliab_lab.data.reading.grid import Grid
from reliab_lab.data.reading.settings import HIDDEN, NO_COLUMN, as_list
from reliab_lab.errors import InputError

_MOST_COLUMNS = 1000
_SHORT_TAIL = 8  # rows


def listed(lines: Sequence[int] | Array) -> str:
    shown = ", ".join(map(str, lines[:8])) + (f" and {len(lines) - 8} more" if len(lines) > 8 else "")
    return f"row{'s' * (len(lines) > 1)} {shown}"


def _either_way(lines: Array) -> str:
    return f"To leave out, set skip_rows={lines.tolist()}; to keep, set skip_rows={NO_COLUMN!r}."


class Layout:
    """``cells`` and ``lines`` are the records. A user who gives ``skip_rows`` has settled every doubtful row."""

    def __init__(self, grid: Grid, named: Collection[str], skip_rows: object) -> None:
        self.name = grid.name
        self.notes: list[str] = []
        self.doubts: list[str] = []
        self.cells = grid.cells
        self.lines = grid.lines
        self._skip(as_list(skip_rows), grid.hidden)
        empty_lines = self._drop_empty()
        self._take_header(grid, named)
        self._drop_repeated_header()
        self._drop_summaries(guess=skip_rows is None)
        if skip_rows is None:
            self._drop_column_numbers()
            self._drop_bare_total()
            self._doubt_hidden(grid.hidden)
        self._pass_over(empty_lines, guess=skip_rows is None)
        if len(self.cells) == 1 and not self.titles:
            self._stand_line_upright()
        if self.cells.shape[1] > _MOST_COLUMNS:
            raise InputError(
                f"{self.name} has {self.cells.shape[1]} columns. Put each unit in a row, and keep under "
                f"{_MOST_COLUMNS} columns."
            )

    def _drop(self, places: Sequence[int] | Array, kind: str = "") -> None:
        if len(places):
            if kind:
                self.notes.append(f"Left out as {kind}: {listed(self.lines[places])}.")
            self.cells = np.delete(self.cells, places, axis=0)
            self.lines = np.delete(self.lines, places)

    def _skip(self, asked: list[object], hidden: frozenset[int]) -> None:
        lines = {int(str(row)) for row in asked if row not in (HIDDEN, NO_COLUMN)}
        if missing := lines and lines - set(self.lines.tolist()):
            raise InputError(f"skip_rows: {self.name} has no row {min(missing)}. Count the rows as the messages do.")
        lines |= hidden if HIDDEN in asked else set()
        self._drop(np.flatnonzero(np.isin(self.lines, list(lines))), "skip_rows asks")

    def _drop_empty(self) -> Array:
        empty = np.arange(len(self.cells))
        for column in self.cells.T:
            empty = empty[column[empty] == ""]
        lines = self.lines[empty]
        self._drop(empty)
        if not len(self.cells):
            raise InputError(f"{self.name} is empty. Give it a row for each unit.")
        return lines

    def _take_header(self, grid: Grid, named: Collection[str]) -> None:
        rows = self.cells[: header.WITHIN].tolist()
        found = header.find(rows, named)
        self.titles = found.titles
        self._header_row = self.cells[found.top] if found.titles else None
        is_known = header.names_any(found.titles, named)
        if value := not is_known and header.looks_like_a_value(found.titles):
            raise InputError(
                f"{self.name}, row {self.lines[found.top]}: {value!r} is neither a number nor a column's name. Correct "
                "it if it is a record (a unit still running at 500 is written 500+), or else call the column time."
            )
        if found.top:
            only_figures = any(all(cell == "" or header.is_figure(cell) for cell in row) for row in rows[: found.top])
            told = f"Left out as a title above the header: {listed(self.lines[: found.top])}."
            if only_figures or not is_known:
                self.doubts.append(f"{told} To confirm it, set skip_rows={self.lines[: found.top].tolist()}.")
            else:
                self.notes.append(told)
        if found.has_units:
            self.notes.append(f"Row {self.lines[found.end - 1]} gives the units.")
        place = int(np.searchsorted(grid.lines, self.lines[found.top]))
        self.cells = self.cells[found.end :]
        self.lines = self.lines[found.end :]
        if found.titles and grid.separator in (",", " ") and place < len(grid.widths):
            self._refuse_ragged(grid.widths[place], grid.separator)

    def _refuse_ragged(self, width: int, separator: str) -> None:
        for place in np.flatnonzero((self.cells[:, width:] != "").any(axis=1))[:1]:
            row = separator.join(self.cells[place]).rstrip(separator)
            raise InputError(
                f"{self.name}, row {self.lines[place]}: {row[:80]!r} has more cells than the header. "
                "If a cell contains the separator, quote it, or save the file with semicolons."
            )

    def _drop_repeated_header(self) -> None:
        if self._header_row is not None:
            repeated = np.arange(len(self.cells))
            for title, column in zip(self._header_row, self.cells.T, strict=True):
                repeated = repeated[column[repeated] == title]
            self._drop(repeated, "the header repeated")
        if not len(self.cells):
            titles = [title for title in self.titles if title]
            raise InputError(f"{self.name} has no rows of figures under its header {titles}.")

    def _drop_summaries(self, guess: bool) -> None:
        start = summaries.footer(self.cells)
        proven, unproven = summaries.subtotals(self.cells[:start])
        if unproven and guess:
            lines = self.lines[unproven]
            self.doubts.append(
                f"Kept as records, though labelled like a total that they do not add up to: {listed(lines)}. "
                + _either_way(lines)
            )
        self._drop(proven, "subtotals")
        footer = np.arange(start - len(proven), len(self.cells))
        if footer.size and summaries.is_plainly_footer(self.cells, footer[0]):
            self._drop(footer, "a footer or totals")
        elif footer.size and guess:
            lines = self.lines[footer]
            self.doubts.append(f"Left out as totals, though they do not add up: {listed(lines)}. {_either_way(lines)}")
            self._drop(footer)

    def _drop_column_numbers(self) -> None:
        """Forms number their columns 1, 2, 3 under the header."""
        first = [words.plain(cell) for cell in self.cells[0] if cell != ""]
        if not self.titles or len(self.cells) < 2 or first != [str(n) for n in range(1, max(len(first), 2) + 1)]:
            return
        pairs = zip(self.cells[0], self.cells[1], strict=True)
        if any(number != "" and below != "" and not numbers.is_quantity(below) for number, below in pairs):
            self._drop([0], "the numbers of the columns")
        elif len(first) > 2:
            told = f"Row {self.lines[0]} was left out, since it seems to number the columns."
            self.doubts.append(f"{told} {_either_way(self.lines[:1])}")
            self._drop([0])

    def _drop_bare_total(self) -> None:
        if summaries.ends_in_a_bare_total(self.cells):
            told = f"Row {self.lines[-1]} was left out: it sums up the rows above, so it is taken for a total."
            self.doubts.append(f"{told} {_either_way(self.lines[-1:])}")
            self._drop([len(self.cells) - 1])

    def _doubt_hidden(self, hidden: frozenset[int]) -> None:
        lines = self.lines[np.isin(self.lines, list(hidden))]
        if lines.size:
            self.doubts.append(
                f"The sheet's hidden or filtered rows were read too: {listed(lines)}. To read only what is shown, set "
                f"skip_rows={HIDDEN!r}; to keep them, set skip_rows={NO_COLUMN!r}."
            )

    def _pass_over(self, empty_lines: Array, guess: bool) -> None:
        gaps = empty_lines[(empty_lines > self.lines[0]) & (empty_lines < self.lines[-1])]
        if not gaps.size:
            return
        told = f"{gaps.size} empty row(s) between the records were passed over."
        if guess and self.cells.shape[1] == 1:
            self.doubts.append(f"{told} In a bare column they may be lost values. If not, set skip_rows={NO_COLUMN!r}.")
            return
        self.notes.append(told)
        tail = self.lines > gaps[0]
        is_apart = gaps[-1] < self.lines[tail][0] and tail.sum() <= min(_SHORT_TAIL, len(tail) / 3)
        has_status = any(words.plain(cell) in words.STATUS for cell in self.cells[tail][:_SHORT_TAIL].ravel())
        if guess and is_apart and not has_status:
            lines = self.lines[tail]
            self.doubts.append(
                f"Read as records, though set apart under the table as results often are: {listed(lines)}. "
                + _either_way(lines)
            )

    def _stand_line_upright(self) -> None:
        """Times along one line."""
        filled = [cell for cell in self.cells[0] if cell != ""]
        if len(filled) > 2 and all(map(header.is_figure, filled)):
            self.cells = np.array(filled, dtype=object)[:, None]
            self.lines = np.repeat(self.lines, len(filled))
