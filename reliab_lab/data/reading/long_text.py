"""The quick way through a long text, once its first lines have shown what to expect."""

import io
import re

import numpy as np
import pandas as pd

from reliab_lab._checks import Array
from reliab_lab.data.reading import numbers
from reliab_lab.data.reading.grid import Rows

_LAST = 100  # rows of the head, which by then are records


def _fractions(head: Rows, mark: str) -> list[int]:
    """The columns whose cells are plainly numbers with this decimal mark."""
    plain = re.compile(rf"\d+([{mark}]\d+)?", re.ASCII)
    found = []
    for place, cells in enumerate(zip(*head[-_LAST:], strict=False)):
        if all(map(plain.fullmatch, cells)) and numbers.evidence(cells)[0] == mark:
            found.append(place)
    return found


def _parsed(text: str, separator: str, width: int, mark: str, fractions: list[int]) -> pd.DataFrame | None:
    try:
        frame = pd.read_csv(
            io.BytesIO(text.encode()),
            sep=separator or "\x1f",
            header=None,
            names=range(width),
            dtype={place: float if place in fractions else object for place in range(width)},
            decimal=mark,
            na_filter=False,
            skip_blank_lines=False,
            skipinitialspace=True,
        )
    except (ValueError, UnicodeError):
        return None
    return frame if np.isfinite(frame[fractions].to_numpy(float)).all() else None


def regular_rows(text: str, separator: str, head: Rows, decimal: str | None) -> Array | None:
    """The cells of a text with one row on each line, and none wider than those of ``head``. None for any other."""
    if "\0" in text or separator == " ":
        return None
    width = max(1, *map(len, head))
    mark = decimal or ("," if separator != "," and _fractions(head, ",") else ".")
    fractions = _fractions(head, mark) if mark != separator else []
    frame = _parsed(text, separator, width, mark, fractions)
    if frame is None and fractions:  # some cell is no plain number
        fractions = []
        frame = _parsed(text, separator, width, ".", fractions)
    lines = text.count("\n") + (not text.endswith("\n"))
    if frame is None or len(frame) != lines or not isinstance(frame.index, pd.RangeIndex):
        return None
    cells = frame.to_numpy(object, copy=True)
    if any(space in text for space in " \t\xa0\u202f\u2009" if space != separator):
        for place in set(range(width)) - set(fractions):
            cells[:, place] = list(map(str.strip, cells[:, place]))
    return cells
