"""Any source as a grid of cells."""

import os
import re
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from reliab_lab import _checks
from reliab_lab.data.reading import limits, text, workbook
from reliab_lab.data.reading.grid import Grid, rectangle, unmerge
from reliab_lab.data.reading.names import name_of
from reliab_lab.errors import InputError
from reliab_lab.text.message import note


def _bytes(source: Any) -> tuple[bytes | str, str]:
    if isinstance(source, str | os.PathLike):
        path = Path(source).expanduser()
        try:
            limits.refuse_above(path.stat().st_size, limits.FILE_BYTES, path.name, "the file")
            with path.open("rb") as file:
                return file.read(limits.FILE_BYTES + 1), path.name
        except (OSError, ValueError) as error:
            if isinstance(error, InputError):
                raise
            reason = getattr(error, "strerror", error)
            raise InputError(f"Cannot read {str(source)[:200]!r}: {reason}. Check the name and the folder.") from None
    if not hasattr(source, "read"):
        raise InputError(f"Give a path, an open file or a DataFrame, not {type(source).__name__}.")
    return source.read(limits.FILE_BYTES + 1), Path(str(getattr(source, "name", "The table"))).name


def _frame(frame: pd.DataFrame) -> Grid:
    frame = frame.reset_index(allow_duplicates=True) if any(frame.index.names) else frame
    values = frame.astype(object).where(frame.notna(), "").to_numpy().tolist()
    rows = [[workbook.cell(v.item() if isinstance(v, np.generic) else v) for v in row] for row in values]
    header = [name.strip() if isinstance(name, str) else "" for name in frame.columns]
    name = "The DataFrame"
    origin = note("read_as_frame", "{file} was read as a pandas table.", file=name)
    return Grid(name, rectangle([header, *rows], name), np.arange(len(rows) + 1), origin)


def _sheet(content: bytes, name: str, wanted: str | int | None) -> Grid:
    found = {sheet.title: sheet for sheet in workbook.sheets(content, name)}
    if wanted is not None:
        by_number = {str(place): title for place, title in enumerate(found, 1)}
        titles = by_number | {title.strip().casefold(): title for title in found}
        title = titles.get(str(wanted).strip().casefold()) or _checks.choice("sheet", wanted, found)
    else:
        merits = {title: (_merit(sheet.rows), sheet.visible) for title, sheet in found.items()}
        top = max(merits.values(), default=(0, False))
        best = [title for title, merit in merits.items() if merit == top]
        if not top[0]:
            raise InputError(f"{name} has no sheet with data.")
        if len(best) > 1:
            choices = " or ".join(f"sheet={title!r}" for title in best[:6])
            raise InputError(f"{name} has data on the sheets {', '.join(map(repr, best))}. Choose one: set {choices}.")
        title = best[0]
    sheet = found[title]
    cells = rectangle(sheet.rows, name)
    unmerge(cells, sheet.marks.merged)
    told = "{file} was read as sheet {sheet!r} of a workbook."
    if len(found) > 1:
        told = "{file} was read as sheet {sheet!r} of a workbook (of {count}; choose another with sheet)."
    origin = note("read_as_sheet", told, file=name, sheet=title, count=len(found))
    return Grid(name, cells, np.arange(len(cells)) + 1, origin, hidden=frozenset(sheet.marks.hidden))


def _merit(rows: list[list[Any]]) -> int:
    """0 without a figure, 1 with figures, 2 with figures under a name that means times or dates."""
    top = [row for row in rows[:500] if any(cell != "" for cell in row)][:60]
    has_figures = [any(cell != "" and any(map(str.isdigit, str(cell))) for cell in row) for row in top]
    timed = {"time", "failure_time", "failed", "start", "lower", "shipped"}
    names = [row for row in top[:-1] if not any(isinstance(cell, float) for cell in row)]
    return any(has_figures) * (1 + any(name_of(cell).roles & timed for row in names for cell in row))


def grid(source: Any, sheet: str | int | None, encoding: str | None, decimal: str | None) -> Grid:
    if isinstance(source, pd.DataFrame | pd.Series):
        return _frame(pd.DataFrame(source))
    content, name = _bytes(source)
    limits.refuse_above(len(content), limits.FILE_BYTES, name, "the file")
    if isinstance(content, bytes) and content.startswith((workbook.ZIP, workbook.COMPOUND)):
        return _sheet(content, name, sheet)
    if sheet is not None:
        raise InputError(f"{name} is text and has no sheets. Leave sheet out.")
    content, encoding = text.decode(content, name, encoding) if isinstance(content, bytes) else (content, "plain")
    if re.match(r"\W*<(\?xml|!doctype|html|table|head|meta|body)|MIME-Version", content[:200], re.IGNORECASE):
        raise InputError(
            f"{name} is a web page or XML, whatever its name. Open it in a spreadsheet, and save it as xlsx or CSV."
        )
    return text.grid(content.removeprefix("\ufeff"), name, encoding, decimal)
