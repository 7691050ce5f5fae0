"""Numbers as people type them: decimal commas, separators between thousands, units, and marks such as 500+."""

import datetime as dt
import math
import re
from collections.abc import Iterable
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from reliab_lab._checks import Array
from reliab_lab.data.reading import words

_SPACES = "[ \u00a0\u202f\u2009'’]"
_FORMS = {
    mark: re.compile(
        rf"[-+−]?(?:(?:\d+|[1-9]\d{{0,2}}(?:(?:{_SPACES}|[{other}])\d{{3}})+)(?:[{mark}]\d*)?|[{mark}]\d+)(?:[eE][-+]?\d+)?",
        re.ASCII,
    )
    for mark, other in (".,", ",.")
}
_PLAIN = {
    mark: str.maketrans({**dict.fromkeys(_SPACES[1:-1] + other), mark: ".", "−": "-"}) for mark, other in (".,", ",.")
}
_ABOVE = "|".join([">=?", "≥", *words.entries("cells")["above"]])
_BELOW = "|".join(["<=?", "≤", *words.entries("cells")["below"]])
_DRESSED = re.compile(
    rf"(?:(?P<above>{_ABOVE})|(?P<below>{_BELOW}))? ?(?P<figure>.*?\d\.?) ?(?P<plus>\+)?\s?"
    r"(?P<unit>[^\W\d_]+\.?)? ?(?P<late>\+)?",
    re.IGNORECASE,
)
_CLOCK = re.compile(r"(\d+):([0-5]\d)(?::([0-5]\d(?:\.\d+)?))?")
_ISO_DURATION = re.compile(r"PT(\d+)H(\d+)M(\d+(?:\.\d+)?)S")  # as OpenDocument stores one


class Written(NamedTuple):
    """A cell taken apart. ``mark`` is S for a time that was survived, L for one by which the unit had failed."""

    figure: str
    unit: str = ""
    mark: str = ""


def taken_apart(text: str) -> Written:
    match = _DRESSED.fullmatch(text) if len(text) < 60 else None
    if not match or (match["unit"] and words.plain(match["unit"]) not in words.UNITS):
        return Written(text)
    mark = "S" if match["plus"] or match["late"] or match["above"] else ""
    if match["below"]:
        mark = "L"
    return Written(match["figure"], words.UNITS.get(words.plain(match["unit"] or ""), ""), mark)


def looks_numeric(cell: object) -> bool:
    return isinstance(cell, float) or isinstance(cell, str) and any(form.fullmatch(cell) for form in _FORMS.values())


@lru_cache(maxsize=4096)
def is_quantity(cell: object) -> bool:
    """A number or a duration, with or without a unit or a mark."""
    if isinstance(cell, str):
        figure = taken_apart(cell).figure
        return looks_numeric(figure) or duration(figure) is not None
    return isinstance(cell, float | dt.timedelta)


def parse(text: str, decimal: str) -> float | None:
    return float(text.translate(_PLAIN[decimal])) if _FORMS[decimal].fullmatch(text) else None


def duration(cell: object) -> float | None:
    """A duration cell, or h:mm or h:mm:ss, in hours."""
    if isinstance(cell, dt.timedelta):
        return cell / dt.timedelta(hours=1)
    days, _, clock = str(cell).rpartition(" days ")  # as pandas writes one
    match = _CLOCK.fullmatch(clock) or _ISO_DURATION.fullmatch(clock)
    if not match or (days and not days.isdecimal()):
        return None
    return 24 * float(days or 0) + float(match[1]) + int(match[2]) / 60 + float(match[3] or 0) / 3600


@lru_cache(maxsize=4096)
def roughly(cell: object) -> float:
    """The likeliest value of a cell, or NaN: enough to judge a row or a column by, but not to keep."""
    if isinstance(cell, float):
        return cell
    figure = taken_apart(cell).figure if isinstance(cell, str) else ""
    readings = (parse(figure, "."), parse(figure, ","), duration(figure or cell))
    return next((value for value in readings if value is not None and math.isfinite(value)), math.nan)


def all_plain(cells: Array, decimal: str) -> Array | None:
    """The quick way, for cells that are floats, or hold nothing but digits and the decimal mark. None otherwise."""
    try:
        text = "\n".join([cell for cell in cells if type(cell) is not float])
        if text.encode().translate(None, f"0123456789\n{decimal}".encode()):
            return None
        if "," in text:
            cells = np.array([cell if type(cell) is float else cell.replace(",", ".") for cell in cells], dtype=object)
        return cells.astype(float)
    except (TypeError, ValueError):
        return None


def evidence(cells: Iterable[object]) -> tuple[str | None, int | None]:
    """The decimal mark that the first unambiguous cell shows, and the place of a cell that reads both ways."""
    doubtful = None
    for place, cell in enumerate(cells):
        if isinstance(cell, str) and ("," in cell or "." in cell):
            figure = taken_apart(cell).figure
            marks = [mark for mark, form in _FORMS.items() if form.fullmatch(figure)]
            if len(marks) == 1:
                return marks[0], None
            if marks and doubtful is None and ("," in figure or "." in figure):
                doubtful = place
    return None, doubtful
