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
    return f"rows {shown}" if len(lines) > 1 else f"row {shown}"


class Layout:
    """``cells`` and ``lines`` are the records. A "-" in ``skip_rows`` keeps every doubtful row."""

    def __init__(self, grid: Grid, named: Collection[str], skip_rows: object) -> None:
        self.name = grid.name
        self.notes: list[str] = []
        self.doubts: list[str] = []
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

    def _setting(self, *more: object) -> str:
        """``skip_rows`` with what it already holds, so that settling one doubt does not bring back another."""
        rows = [*self._asked, *more]
        return f"skip_rows={rows[0] if rows in ([HIDDEN], [NO_COLUMN]) else rows!r}"

    def _either_way(self, lines: Array) -> str:
        return f"To leave out, set {self._setting(*lines.tolist())}; to keep, set {self._setting(NO_COLUMN)}."

    @property
    def _worded(self) -> int:
        """How many rows, from the first, may hold a word."""
        return int(np.searchsorted(self.lines, self._last_with_words, side="right"))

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
                self.doubts.append(f"{told} To confirm it, set {self._setting(*self.lines[: found.top].tolist())}.")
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
            repeated = np.arange(self._worded)
            for title, column in zip(self._header_row, self.cells.T, strict=True):
                repeated = repeated[column[repeated] == title]
            self._drop(repeated, "the header repeated")
        if not len(self.cells):
            titles = [title for title in self.titles if title]
            raise InputError(f"{self.name} has no rows of figures under its header {titles}.")

    def _drop_summaries(self, guess: bool) -> None:
        start = summaries.footer(self.cells)
        proven, unproven = summaries.subtotals(self.cells[: min(start, self._worded)])
        if unproven and guess:
            lines = self.lines[unproven]
            self.doubts.append(
                f"Kept as records, though labelled like a total that they do not add up to: {listed(lines)}. "
                + self._either_way(lines)
            )
        self._drop(proven, "subtotals")
        footer = np.arange(start - len(proven), len(self.cells))
        if footer.size and summaries.is_plainly_footer(self.cells, footer[0]):
            self._drop(footer, "a footer or totals")
        elif footer.size and guess:
            lines = self.lines[footer]
            told = f"Left out as totals, though they do not add up: {listed(lines)}."
            self.doubts.append(f"{told} {self._either_way(lines)}")
            self._drop(footer)

    def _drop_column_numbers(self, guess: bool) -> None:
        """Forms number their columns 1, 2, 3 under the header."""
        first = [words.plain(cell) for cell in self.cells[0] if cell != ""]
        if not self.titles or len(self.cells) < 2 or first != [str(n) for n in range(1, max(len(first), 2) + 1)]:
            return
        pairs = zip(self.cells[0], self.cells[1], strict=True)
        if any(number != "" and below != "" and not numbers.is_quantity(below) for number, below in pairs):
            self._drop([0], "the numbers of the columns")
        elif guess and len(first) > 2:
            told = f"Row {self.lines[0]} was left out, since it seems to number the columns."
            self.doubts.append(f"{told} {self._either_way(self.lines[:1])}")
            self._drop([0])

    def _drop_bare_subtotals(self) -> None:
        if places := summaries.bare_subtotals(self.cells):
            lines = self.lines[places]
            told = f"Left out as subtotals, since each sums up the rows just above it: {listed(lines)}."
            self.doubts.append(f"{told} {self._either_way(lines)}")
            self._drop(places)

    def _drop_bare_total(self) -> None:
        if not summaries.ends_in_a_bare_total(self.cells):
            return
        remedy = self._either_way(self.lines[-1:])
        if summaries.is_named_like_a_record(self.cells):
            self.doubts.append(f"Row {self.lines[-1]} was read as a record, though it sums up the rows above. {remedy}")
        else:
            told = f"Row {self.lines[-1]} was left out: it sums up the rows above, so it is taken for a total."
            self.doubts.append(f"{told} {remedy}")
            self._drop([len(self.cells) - 1])

    def _doubt_hidden(self, hidden: frozenset[int]) -> None:
        lines = self.lines[np.isin(self.lines, list(hidden))]
        if lines.size:
            self.doubts.append(
                f"The sheet's hidden or filtered rows were read too: {listed(lines)}. To read only what is shown, set "
                f"{self._setting(HIDDEN)}; to keep them, set {self._setting(NO_COLUMN)}."
            )

    def _pass_over(self, gaps: Array, guess: bool) -> None:
        if not gaps.size:
            return
        told = f"{gaps.size} empty row(s) between the records were passed over."
        if guess and self.cells.shape[1] == 1:
            remedy = self._setting(NO_COLUMN)
            self.doubts.append(f"{told} In a bare column they may be lost values. If not, set {remedy}.")
        else:
            self.notes.append(told)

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
            lines = self.lines[-size:]
            told = f"Read as records, though set apart or labelled as results under a table often are: {listed(lines)}."
            self.doubts.append(f"{told} {self._either_way(lines)}")

    def _stand_line_upright(self) -> None:
        """Times along one line."""
        filled = [cell for cell in self.cells[0] if cell != ""]
        if len(filled) > 2 and all(map(header.is_figure, filled)):
            self.cells = np.array(filled, dtype=object)[:, None]
            self.lines = np.repeat(self.lines, len(filled))
