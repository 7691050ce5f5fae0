"""Which rows of a grid are records. Every other row is named, with the reason."""

from collections.abc import Collection, Sequence

import numpy as np

from reliab_lab._checks import Array
from reliab_lab.data.reading import header, numbers, summaries, words
from reliab_lab.data.reading.grid import Grid
from reliab_lab.data.reading.settings import HIDDEN, NO_COLUMN, as_list
from reliab_lab.errors import InputError
from reliab_lab.text.message import Message, Remedy, doubt, note

_MOST_COLUMNS = 1000
_SHORT_TAIL = 8  # rows
_LEFT_OUT = {
    "rows_skipped": "Left out as skip_rows asks: {rows}.",
    "header_repeated": "Left out as the header repeated: {rows}.",
    "subtotals": "Left out as subtotals: {rows}.",
    "footer": "Left out as a footer or totals: {rows}.",
    "column_numbers": "Left out as the numbers of the columns: {rows}.",
}


def listed(lines: Sequence[int] | Array) -> str:
    shown = ", ".join(map(str, lines[:8])) + (f" and {len(lines) - 8} more" if len(lines) > 8 else "")
    return f"rows {shown}" if len(lines) > 1 else f"row {shown}"


class Layout:
    """``cells`` and ``lines`` are the records. A "-" in ``skip_rows`` keeps every doubtful row."""

    def __init__(self, grid: Grid, named: Collection[str], skip_rows: object) -> None:
        self.name = grid.name
        self.notes: list[Message] = []
        self.doubts: list[Message] = []
        self.cells = grid.cells
        self.lines = grid.lines
        self._asked = as_list(skip_rows)
        self._last_with_words = grid.last_with_words
        guess = NO_COLUMN not in self._asked
        self._skip(self._asked, grid.hidden)
        empty_lines = self._drop_empty()
        self._take_header(grid, named)
        self._drop_repeated_header()
        self._drop_summaries(guess)
        self._drop_column_numbers(guess)
        if guess:
            self._drop_bare_subtotals()
            self._drop_bare_total()
            self._doubt_hidden(grid.hidden)
        gaps = empty_lines[(empty_lines > self.lines[0]) & (empty_lines < self.lines[-1])]
        self._pass_over(gaps, guess)
        if guess:
            self._doubt_results(gaps)
        if len(self.cells) == 1 and not self.titles:
            self._stand_line_upright()
        if self.cells.shape[1] > _MOST_COLUMNS:
            raise InputError(
                f"{self.name} has {self.cells.shape[1]} columns. Put each unit in a row, and keep under "
                f"{_MOST_COLUMNS} columns."
            )

    def _setting(self, *more: object) -> Remedy:
        """``skip_rows`` with what it already holds, so that settling one doubt does not bring back another."""
        rows = [*self._asked, *more]
        return Remedy(skip_rows=rows[0] if rows in ([HIDDEN], [NO_COLUMN]) else rows)

    def _doubt_rows(self, code: str, told: str, lines: Array) -> None:
        """``told`` says what was done with these ``{rows}``, or with this one ``{row}``."""
        told += " To leave out, set {leave_out}; to keep, set {keep}."
        ways = {"leave_out": self._setting(*lines.tolist()), "keep": self._setting(NO_COLUMN)}
        self.doubts.append(doubt(code, told, rows=listed(lines), row=int(lines[0]), **ways))

    @property
    def _worded(self) -> int:
        """How many rows, from the first, may hold a word."""
        return int(np.searchsorted(self.lines, self._last_with_words, side="right"))

    def _drop(self, places: Sequence[int] | Array, code: str = "") -> None:
        if len(places):
            if code:
                self.notes.append(note(code, _LEFT_OUT[code], rows=listed(self.lines[places])))
            self.cells = np.delete(self.cells, places, axis=0)
            self.lines = np.delete(self.lines, places)

    def _skip(self, asked: list[object], hidden: frozenset[int]) -> None:
        lines = {int(str(row)) for row in asked if row not in (HIDDEN, NO_COLUMN)}
        if missing := lines and lines - set(self.lines.tolist()):
            raise InputError(f"skip_rows: {self.name} has no row {min(missing)}. Count the rows as the messages do.")
        lines |= hidden if HIDDEN in asked else set()
        self._drop(np.flatnonzero(np.isin(self.lines, list(lines))), "rows_skipped")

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
            lines = self.lines[: found.top].tolist()
            told = note("title", "Left out as a title above the header: {rows}.", rows=listed(lines))
            if only_figures or not is_known:
                confirm = self._setting(*lines)
                self.doubts.append(doubt("title", "{told} To confirm it, set {confirm}.", told=told, confirm=confirm))
            else:
                self.notes.append(told)
        if found.has_units:
            self.notes.append(note("row_of_units", "Row {row} gives the units.", row=int(self.lines[found.end - 1])))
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
            repeated = np.arange(self._worded)
            for title, column in zip(self._header_row, self.cells.T, strict=True):
                repeated = repeated[column[repeated] == title]
            self._drop(repeated, "header_repeated")
        if not len(self.cells):
            titles = [title for title in self.titles if title]
            raise InputError(f"{self.name} has no rows of figures under its header {titles}.")

    def _drop_summaries(self, guess: bool) -> None:
        start = summaries.footer(self.cells)
        proven, unproven = summaries.subtotals(self.cells[: min(start, self._worded)])
        if unproven and guess:
            told = "Kept as records, though labelled like a total that they do not add up to: {rows}."
            self._doubt_rows("labelled_as_total", told, self.lines[unproven])
        self._drop(proven, "subtotals")
        footer = np.arange(start - len(proven), len(self.cells))
        if footer.size and summaries.is_plainly_footer(self.cells, footer[0]):
            self._drop(footer, "footer")
        elif footer.size and guess:
            told = "Left out as totals, though they do not add up: {rows}."
            self._doubt_rows("totals_do_not_add_up", told, self.lines[footer])
            self._drop(footer)

    def _drop_column_numbers(self, guess: bool) -> None:
        """Forms number their columns 1, 2, 3 under the header."""
        first = [words.plain(cell) for cell in self.cells[0] if cell != ""]
        if not self.titles or len(self.cells) < 2 or first != [str(n) for n in range(1, max(len(first), 2) + 1)]:
            return
        pairs = zip(self.cells[0], self.cells[1], strict=True)
        if any(number != "" and below != "" and not numbers.is_quantity(below) for number, below in pairs):
            self._drop([0], "column_numbers")
        elif guess and len(first) > 2:
            told = "Row {row} was left out, since it seems to number the columns."
            self._doubt_rows("column_numbers", told, self.lines[:1])
            self._drop([0])

    def _drop_bare_subtotals(self) -> None:
        if places := summaries.bare_subtotals(self.cells):
            told = "Left out as subtotals, since each sums up the rows just above it: {rows}."
            self._doubt_rows("unlabelled_subtotals", told, self.lines[places])
            self._drop(places)

    def _drop_bare_total(self) -> None:
        if not summaries.ends_in_a_bare_total(self.cells):
            return
        if summaries.is_named_like_a_record(self.cells):
            told = "Row {row} was read as a record, though it sums up the rows above."
            self._doubt_rows("record_like_a_total", told, self.lines[-1:])
        else:
            told = "Row {row} was left out: it sums up the rows above, so it is taken for a total."
            self._doubt_rows("unlabelled_total", told, self.lines[-1:])
            self._drop([len(self.cells) - 1])

    def _doubt_hidden(self, hidden: frozenset[int]) -> None:
        lines = self.lines[np.isin(self.lines, list(hidden))]
        if lines.size:
            told = (
                "The sheet's hidden or filtered rows were read too: {rows}. To read only what is shown, set "
                "{leave_out}; to keep them, set {keep}."
            )
            ways = {"leave_out": self._setting(HIDDEN), "keep": self._setting(NO_COLUMN)}
            self.doubts.append(doubt("hidden_rows", told, rows=listed(lines), **ways))

    def _pass_over(self, gaps: Array, guess: bool) -> None:
        if not gaps.size:
            return
        told = "{count} empty row(s) between the records were passed over."
        if guess and self.cells.shape[1] == 1:
            told += " In a bare column they may be lost values. If not, set {confirm}."
            self.doubts.append(doubt("empty_rows", told, count=gaps.size, confirm=self._setting(NO_COLUMN)))
        else:
            self.notes.append(note("empty_rows", told, count=gaps.size))

    def _set_apart(self, gaps: Array) -> int:
        """The number of rows in a short tail, without statuses, that follows the table's only gap."""
        if not gaps.size:
            return 0
        tail = self.lines > gaps[0]
        is_apart = gaps[-1] < self.lines[tail][0] and tail.sum() <= min(_SHORT_TAIL, len(tail) / 3)
        has_status = any(words.plain(cell) in words.STATUS for cell in self.cells[tail][:_SHORT_TAIL].ravel())
        return int(tail.sum()) if is_apart and not has_status else 0

    def _doubt_results(self, gaps: Array) -> None:
        if size := max(self._set_apart(gaps), summaries.results(self.cells)):
            told = "Read as records, though set apart or labelled as results under a table often are: {rows}."
            self._doubt_rows("records_like_results", told, self.lines[-size:])

    def _stand_line_upright(self) -> None:
        """Times along one line."""
        filled = [cell for cell in self.cells[0] if cell != ""]
        if len(filled) > 2 and all(map(header.is_figure, filled)):
            self.cells = np.array(filled, dtype=object)[:, None]
            self.lines = np.repeat(self.lines, len(filled))
