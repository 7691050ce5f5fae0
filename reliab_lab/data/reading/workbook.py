"""The cells of xlsx, ods and xls workbooks. An error cell comes out as its text, never as a blank."""

import datetime as dt
import io
import re
import zipfile
from collections.abc import Callable, Iterator
from typing import Any

from reliab_lab.data.reading import limits
from reliab_lab.errors import InputError

Rows = list[list[Any]]
ZIP, COMPOUND = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"


def cell(value: Any) -> Any:
    """A cell as text, a float, a datetime or a timedelta."""
    if isinstance(value, str):
        return value.strip()
    if isinstance(value, bool | dt.time):
        return str(value).lower()
    if isinstance(value, int | float):
        return float(value)
    if isinstance(value, dt.date | dt.timedelta):
        return dt.datetime.combine(value, dt.time()) if type(value) is dt.date else value
    return str(value)


def sheets(content: bytes, name: str) -> Iterator[tuple[str, bool, Rows]]:
    """Each sheet's name, whether it is visible, and its rows from A1."""
    try:
        yield from (_old_excel if content.startswith(COMPOUND) else _zipped)(content, name)
    except InputError:
        raise
    except BaseException as error:  # a damaged file raises anything, a Rust panic included
        if isinstance(error, KeyboardInterrupt | GeneratorExit | SystemExit):
            raise
        raise InputError(
            f"{name} cannot be opened as a workbook ({error}). If it is damaged or has a password, save a copy as "
            "xlsx or CSV."
        ) from None


def _old_excel(content: bytes, name: str) -> Iterator[tuple[str, bool, Rows]]:
    import xlrd  # calamine turns the error cells of this format into blanks

    book, cells = xlrd.open_workbook(file_contents=content, ragged_rows=True, on_demand=True, logfile=io.StringIO()), 0
    convert: dict[int, Callable[[Any], Any]] = {
        xlrd.XL_CELL_DATE: lambda value: xlrd.xldate_as_datetime(value, book.datemode),
        xlrd.XL_CELL_BOOLEAN: lambda value: cell(bool(value)),
        xlrd.XL_CELL_ERROR: lambda value: xlrd.error_text_from_code.get(value, "#ERROR"),
    }
    for sheet in book:
        limits.refuse_above(cells := cells + sheet.nrows * sheet.ncols, limits.CELLS, name, "its used range")
        yield sheet.name, not sheet.visibility, [[convert.get(c.ctype, cell)(c.value) for c in row] for row in sheet]


def _zipped(content: bytes, name: str) -> Iterator[tuple[str, bool, Rows]]:
    from python_calamine import CalamineWorkbook, SheetVisibleEnum

    patched, cells = io.BytesIO(), 0
    with zipfile.ZipFile(io.BytesIO(content)) as source, zipfile.ZipFile(patched, "w") as target:
        limits.refuse_above(sum(i.file_size for i in source.infolist()), limits.UNPACKED_BYTES, name, "unpacked, it")
        for member in dict.fromkeys(source.namelist()):
            with source.open(member) as file:
                part = file.read(source.getinfo(member).file_size)
            if member.endswith(".bin") and "worksheets/sheet" in member:
                raise InputError(f"{name} is a binary workbook (xlsb). Save it as xlsx.")
            if member == "content.xml":
                cells += _ods_cells(part)
                part = re.sub(rb'office:string-value=""(?=[^<>]*"error")', b'office:string-value="#ERROR"', part)
            elif b"sheetData" in part:
                cells += _xlsx_cells(part)
                part = re.sub(rb'(?<=\s)t="e"(?=[\s>])', b't="str"', part)
                if b"</f>" in part:
                    part = re.sub(_NEVER_CALCULATED, rb'<c \1 t="str"><v>#NOT CALCULATED</v></c>', part)
            limits.refuse_above(cells, limits.CELLS, name, "its used range (look for a stray cell far away)")
            target.writestr(member, part)
    patched.seek(0)
    book = CalamineWorkbook.from_filelike(patched)
    for sheet in book.sheets_metadata:
        rows = book.get_sheet_by_name(sheet.name).to_python(skip_empty_area=False)
        yield sheet.name, sheet.visible == SheetVisibleEnum.Visible, [list(map(cell, row)) for row in rows]


_NEVER_CALCULATED = rb'<c (r="\w+")(?![^<>]*t="str")[^<>]*><f[^<>]*>[^<]*</f>(?:<v ?/>|<v></v>)?</c>'


def _xlsx_cells(xml: bytes) -> int:
    """The area from A1 to the farthest cell with content. The parser would allocate all of it."""
    rows, letters = 0, b""
    for match in re.finditer(rb"""\sr=["']([A-Za-z]+)(\d+)["'][^<>]*(?<!/)>""", xml):
        rows = max(rows, int(match[2]))
        if (len(match[1]), match[1]) > (len(letters), letters):
            letters = match[1]
    return rows * sum((letter - 64) * 26**power for power, letter in enumerate(reversed(letters.upper())))


def _ods_cells(xml: bytes) -> int:
    """The same for OpenDocument, where a row or a cell may be marked as repeated a million times."""
    total = height = width = row = column = 0
    for match in re.finditer(rb"<table:(table|table-row|(?:covered-)?table-cell)(?=[\s/>])([^<>]*)>", xml):
        repeated = re.search(rb"""-repeated=["'](\d+)""", match[2])
        times = int(repeated[1]) if repeated else 1
        if match[1] == b"table":
            total, height, width, row = total + height * width, 0, 0, 0
        elif match[1] == b"table-row":
            row, column = row + times, 0
        else:
            column += times
            if b"value" in match[2] or not match[2].endswith(b"/"):
                height, width = row, max(width, column)
    return total + height * width
