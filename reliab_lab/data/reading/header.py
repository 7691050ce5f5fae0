"""Where the header lies in a grid, and the name that it gives each column."""

import re
from collections.abc import Collection
from dataclasses import dataclass
from typing import Any

from reliab_lab.data.reading import dates, numbers, words
from reliab_lab.data.reading.grid import Rows
from reliab_lab.data.reading.names import name_of

WITHIN = 60  # rows


@dataclass(frozen=True)
class Header:
    """It fills the rows from ``top`` to just before ``end``. A table without one has no ``titles``."""

    titles: list[str]
    top: int
    end: int
    has_units: bool = False


def is_figure(cell: Any) -> bool:
    return not isinstance(cell, str) or numbers.is_quantity(cell) or dates.is_date(cell)


def _title(cell: Any) -> str:
    return words.plain(cell) if isinstance(cell, float) else str(cell)


def _known(cell: Any, named: Collection[str]) -> int:
    """Figures beside a known name can be data, so the names that allow them in a header count for more."""
    roles = name_of(cell).roles
    return bool(roles) + 3 * (words.plain(cell) in named or "shipped" in roles)


def names_any(row: list[Any], named: Collection[str]) -> bool:
    return any(_known(cell, named) or name_of(cell).hints for cell in row)


def _header_row(rows: Rows, named: Collection[str]) -> int:
    """The row with the most known names, or else the last line of text above the figures; −1 if there is none."""
    figures = [any(map(is_figure, row)) for row in rows]
    first_data = figures.index(True) if True in figures else len(rows)
    scores = []
    for place, row in enumerate(rows):
        score = sum(_known(cell, named) for cell in row)
        # Below a run of figures, a lone known word is a label or a status, not the header.
        is_late = place > first_data + 3 or place == len(rows) - 1 > 0
        scores.append(0 if score <= 2 * figures[place] or (is_late and score == 1) else score)
    if not any(scores):
        return first_data - 1
    place = scores.index(max(scores))
    while place + 1 < len(rows) and scores[place + 1] == scores[place] and not _is_units(rows[place + 1], short=True):
        place += 1
    return place


def _is_units(row: list[Any], short: bool = False) -> bool:
    cells = [words.plain(str(cell).strip("()[]")) for cell in row if cell not in ("", "-")]
    return bool(cells) and all(cell in words.UNITS and (len(cell) < 4 or not short) for cell in cells)


def _are_tiers(upper: list[Any], lower: list[Any]) -> bool:
    """Two rows of text are one header if a name of the upper spans columns or rows, as merged cells leave it."""
    if any(map(is_figure, upper + lower)) or sum(cell != "" for cell in upper) < 2:
        return False
    pairs = list(zip(upper, lower, strict=True))
    spans_rows = any(above != "" and below in ("", above) for above, below in pairs)
    spans_columns = any(above == "" and below != "" for above, below in pairs)
    return spans_columns and (spans_rows or all(below != "" for _, below in pairs))


def _is_caption(row: list[Any], names: list[Any], record: list[Any]) -> bool:
    """One name over several, as "Life (h)" stands over the names of the designs."""
    is_alone = sum(cell != "" for cell in row) == 1
    named = [cell for cell in names if cell != ""]
    are_names = len(named) > 1 and not any(map(is_figure, named)) and not _is_units(names)
    return is_alone and are_names and any(map(is_figure, record))


def _joined(upper: list[str], lower: list[str]) -> list[str]:
    """The two names together where they mean something, as "Number of" and "failures" do; or else the lower."""
    titles = []
    heading = ""
    for above, below in zip(upper, lower, strict=True):
        heading = above or heading
        if below in ("", above):
            titles.append(above)
            continue
        both = f"{heading} {below}"
        needs_heading = lower.count(below) > 1 or (name_of(heading).roles and not name_of(below).roles)
        if name_of(both).roles or needs_heading:
            titles.append(both)
        else:
            titles.append(below)
    return titles


def _with_unit(title: str, unit: str) -> str:
    unit = unit.strip("()[]-")
    same = words.UNITS.get(words.plain(unit)) == name_of(title).unit
    return f"{title}, {unit}" if unit and not same else title


def find(rows: Rows, named: Collection[str]) -> Header:
    """``rows`` are the first that are not empty, and ``named`` the titles that the user has given."""
    top = _header_row(rows, named)
    if top < 0:
        return Header([], 0, 0)
    if top + 2 < len(rows) and _is_caption(*rows[top : top + 3]):
        top += 1
    end = top + 1
    titles = [_title(cell) for cell in rows[top]]
    below = rows[end] if end + 1 < len(rows) else None
    if below and not _is_units(below) and names_any(below, named) and _are_tiers(rows[top], below):
        titles = _joined(titles, below)
        end += 1
    elif top > 0 and _are_tiers(rows[top - 1], rows[top]):
        top -= 1
        titles = _joined(rows[top], titles)
    if end < len(rows) and _is_units(rows[end]):
        return Header(list(map(_with_unit, titles, rows[end])), top, end + 1, has_units=True)
    return Header(titles, top, end)


def looks_like_a_value(titles: list[str]) -> str:
    """A title that is more likely a mistyped first record, such as 5000* or 12O0; or ""."""
    filled = [title for title in titles if title]
    pattern = r"\W?\d\S*" if len(filled) == 1 else r"\W?\d[\d.,]*\W"
    return next((title for title in filled if re.fullmatch(pattern, title) and not is_figure(title)), "")
