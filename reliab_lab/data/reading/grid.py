"""The cells of a source, as a rectangle."""

import sys
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from reliab_lab._checks import Array
from reliab_lab.data.reading import limits
from reliab_lab.text.message import Message

Rows = list[list[Any]]
Span = tuple[int, int, int, int]  # first row, last row, first column, last column; counted from 0


@dataclass(frozen=True)
class Grid:
    name: str
    cells: Array  # text, floats, datetimes and timedeltas; "" where empty
    lines: Array  # each row's number as the user sees it
    origin: Message  # what kind of file it was
    separator: str | None = None
    widths: list[int] = field(default_factory=list)  # of the first rows of a text, before they were padded
    hidden: frozenset[int] = frozenset()  # row numbers
    last_with_words: int = sys.maxsize  # the rows after this one hold only figures


def rectangle(rows: Rows, name: str, width: int = 1) -> Array:
    width = max(width, max(map(len, rows), default=0))
    limits.refuse_above(len(rows) * width // 3, limits.CELLS, name, "the table (look for one very long row)")
    cells = np.full((len(rows), width), "", dtype=object)
    for place, row in enumerate(rows):
        cells[place, : len(row)] = row
    return cells


def unmerge(cells: Array, spans: list[Span]) -> None:
    """A merged cell speaks for every row that it covers. Across columns only a header does, and it sees to that."""
    for top, bottom, left, _ in spans:
        if top < cells.shape[0] and left < cells.shape[1]:
            cells[top + 1 : bottom + 1, left] = cells[top, left]
