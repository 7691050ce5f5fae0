"""Where the table lies in a grid: its header, its records, and the rows that are neither."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass
from typing import Any

from reliab_lab.data.reading import dates, words
from reliab_lab.data.reading.numbers import looks_numeric
from reliab_lab.data.reading.source import Grid
from reliab_lab.errors import InputError

_HEADER_WITHIN = 60


@dataclass
class Layout:
    header: list[str]
    rows: list[list[Any]]
    lines: list[int]
    notes: list[str]
    doubts: list[str]


def listed(lines: Sequence[int]) -> str:
    shown = ", ".join(map(str, lines[:8])) + (f" and {len(lines) - 8} more" if len(lines) > 8 else "")
    return f"row{'s' * (len(lines) > 1)} {shown}"


def _is_figure(cell: Any) -> bool:
    if not isinstance(cell, str):
        return True
    return looks_numeric(cell.removesuffix("+")) or (
        len(cell) < 40 and any(dates.parse(cell, d) for d in (True, False))
    )


def _header_row(rows: list[list[Any]], named: Collection[str]) -> int:
    """The row with the most known names, or else the last line of text above the figures; −1 if there is none."""
    figures = [any(map(_is_figure, row)) for row in rows]
    known = [sum(bool(words.role_and_unit(cell)[0]) + 3 * (words.plain(cell) in named) for cell in row) for row in rows]
    scores = [count if count > 2 * figure else 0 for count, figure in zip(known, figures, strict=True)]
    first_data = figures.index(True) if True in figures else len(rows)
    # Below a run of figures, a lone known word is a label or a status, not the header.
    late = [place > first_data + 3 or place == len(rows) - 1 > 0 for place in range(len(rows))]
    scores = [score * (score > 1 or not is_late) for score, is_late in zip(scores, late, strict=True)]
    if not any(scores):
        return first_data - 1
    place = scores.index(max(scores))
    while place + 1 < len(rows) and scores[place + 1] == scores[place] and not _is_units(rows[place + 1], short=True):
        place += 1
    return place


def _is_units(row: list[Any], short: bool = False) -> bool:
    cells = [words.plain(str(cell).strip("()[]")) for cell in row if cell not in ("", "-")]
    return bool(cells) and all(cell in words.UNITS and (len(cell) < 4 or not short) for cell in cells)


def _is_total(row: list[Any]) -> bool:
    labels = [words.plain(cell) for cell in row if cell != "" and not _is_figure(cell)]
    return bool(labels and words.TOTAL.fullmatch(labels[0])) and not any(label in words.STATUS for label in labels)


def find(grid: Grid, named: Collection[str]) -> Layout:
    kept = [place for place, row in enumerate(grid.rows) if row.count("") < len(row)]
    rows, lines = [grid.rows[place] for place in kept], [grid.lines[place] for place in kept]
    if not rows:
        raise InputError(f"{grid.name} is empty. Give it a row for each unit.")
    top = _header_row(rows[:_HEADER_WITHIN], named)
    header = [words.plain(cell) if isinstance(cell, float) else str(cell) for cell in rows[top]] if top >= 0 else []
    notes: list[str] = []
    doubts: list[str] = []
    if top > 0:
        only_figures = any(all(cell == "" or _is_figure(cell) for cell in row) for row in rows[:top])
        (doubts if only_figures or not _names_any(header, named) else notes).append(
            f"Left out as a title above the header: {listed(lines[:top])}."
        )
    first, end = top + 1, len(rows)
    if header and first < end and _is_units(rows[first]):
        units = rows[first] + [""] * len(header)
        header = [
            f"{name}, {unit.strip('()[]')}" if unit.strip("-") else name
            for name, unit in zip(header, units, strict=False)
        ]
        notes.append(f"Row {lines[first]} gives the units.")
        first += 1
    while end > first and _is_total(rows[end - 1]):
        end -= 1
    if end < len(rows):
        notes.append(f"Left out as totals: {listed(lines[end:])}.")
    repeated = {place for place in range(first, end) if rows[place] == rows[top]} if header else set()
    if repeated:
        notes.append(f"Left out as the header repeated: {listed([lines[place] for place in sorted(repeated)])}.")
    records = [place for place in range(first, end) if place not in repeated]
    if not records:
        raise InputError(f"{grid.name} has no rows of figures under its header {header}.")
    if blank := kept[end - 1] - kept[first] + 1 - (end - first):
        alone = max(len(row) for row in rows) == 1  # in a bare column, an empty row may be a lost value
        (doubts if alone else notes).append(f"{blank} empty row(s) between the records were passed over.")
    rows, lines = [rows[place] for place in records], [lines[place] for place in records]
    if len(rows) == 1 and not header and len(rows[0]) > 2 and all(map(_is_figure, rows[0])):  # times along one line
        rows, lines = [[cell] for cell in rows[0]], lines * len(rows[0])
    return Layout(header, rows, lines, notes, doubts)


def _names_any(header: list[str], named: Collection[str]) -> bool:
    return any(words.role_and_unit(cell)[0] or words.plain(cell) in named for cell in header)
