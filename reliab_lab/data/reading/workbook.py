"""The cells of xlsx, ods and xls workbooks. An error cell comes out as its text, never as a blank."""

import datetime as dt
import io
import re
import zipfile
from collections.abc import Iterator
from typing import Any, NamedTuple

from reliab_lab.data.reading import clock_cells, limits, sheet_marks
from reliab_lab.data.reading.grid import Rows
from reliab_lab.data.reading.sheet_marks import Marks
from reliab_lab.errors import InputError

ZIP = b"PK\x03\x04"
COMPOUND = b"\xd0\xcf\x11\xe0"
_STYLES = "xl/styles.xml"
_NEVER_CALCULATED = rb'<c (r="\w+")(?![^<>]*t="str")[^<>]*><f[^<>]*>[^<]*</f>(?:<v ?/>|<v></v>)?</c>'


class Sheet(NamedTuple):
    title: str
    visible: bool
    rows: Rows  # from A1
    marks: Marks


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


def sheets(content: bytes, name: str) -> Iterator[Sheet]:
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


def _old_excel(content: bytes, name: str) -> Iterator[Sheet]:
    import xlrd  # calamine turns the error cells of this format into blanks

    book = xlrd.open_workbook(
        file_contents=content, ragged_rows=True, on_demand=True, formatting_info=True, logfile=io.StringIO()
    )

    def convert(found: Any) -> Any:
        if found.ctype in (xlrd.XL_CELL_DATE, xlrd.XL_CELL_NUMBER):  # xlrd takes [h] for a plain number
            shown = book.format_map.get(book.xf_list[found.xf_index].format_key)
            if shown and clock_cells.is_duration(found.value, shown.format_str or ""):
                return dt.timedelta(seconds=round(found.value * 86400, 3))
        if found.ctype == xlrd.XL_CELL_DATE:
            return xlrd.xldate_as_datetime(found.value, book.datemode)
        if found.ctype == xlrd.XL_CELL_ERROR:
            return xlrd.error_text_from_code.get(found.value, "#ERROR")
        return cell(bool(found.value) if found.ctype == xlrd.XL_CELL_BOOLEAN else found.value)

    cells = 0
    for sheet in book:
        cells += sheet.nrows * sheet.ncols
        limits.refuse_above(cells, limits.CELLS, name, "its used range")
        merged = [(top, bottom - 1, left, right - 1) for top, bottom, left, right in sheet.merged_cells]
        hidden = {place + 1 for place, row in sheet.rowinfo_map.items() if row.hidden}
        rows = [list(map(convert, row)) for row in sheet]
        yield Sheet(sheet.name, not sheet.visibility, rows, Marks(merged=merged, hidden=hidden))


def _unpacked(archive: zipfile.ZipFile, member: str) -> bytes:
    with archive.open(member) as file:
        return file.read(archive.getinfo(member).file_size)


def _zipped(content: bytes, name: str) -> Iterator[Sheet]:
    from python_calamine import CalamineWorkbook, SheetVisibleEnum

    patched = io.BytesIO()
    marks: dict[str | int, Marks] = {}  # by file name in xlsx, and by place in ods
    index: dict[str, bytes] = {}
    with zipfile.ZipFile(io.BytesIO(content)) as source, zipfile.ZipFile(patched, "w") as target:
        limits.refuse_above(sum(i.file_size for i in source.infolist()), limits.UNPACKED_BYTES, name, "unpacked, it")
        styles = clock_cells.XlsxStyles(_unpacked(source, _STYLES) if _STYLES in source.namelist() else b"")
        for member in dict.fromkeys(source.namelist()):
            part = styles.xml if member == _STYLES else _unpacked(source, member)
            file_name = member.rpartition("/")[2]
            if member.endswith(".bin") and "worksheets/sheet" in member:
                raise InputError(f"{name} is a binary workbook (xlsb). Save it as xlsx.")
            if member == "content.xml":
                marks.update(enumerate(sheet_marks.of_ods(part)))
                part = re.sub(rb'office:string-value=""(?=[^<>]*"error")', b'office:string-value="#ERROR"', part)
            elif b"sheetData" in part:
                marks[member if file_name in marks else file_name] = sheet_marks.of_xlsx(part)
                part = re.sub(rb'(?<=\s)t="e"(?=[\s>])', b't="str"', styles.applied_to(part))
                if b"</f>" in part:
                    part = re.sub(_NEVER_CALCULATED, rb'<c \1 t="str"><v>#NOT CALCULATED</v></c>', part)
            elif file_name.startswith("workbook.xml"):
                index[file_name] = part
            area = sum(found.area for found in marks.values())
            limits.refuse_above(area, limits.CELLS, name, "its used range (look for a stray cell far away)")
            target.writestr(member, part)
    patched.seek(0)
    files = sheet_marks.xlsx_sheet_files(index.get("workbook.xml", b""), index.get("workbook.xml.rels", b""))
    book = CalamineWorkbook.from_filelike(patched)
    for place, sheet in enumerate(book.sheets_metadata):
        rows = [list(map(cell, row)) for row in book.get_sheet_by_name(sheet.name).to_python(skip_empty_area=False)]
        own = marks.get(files.get(sheet.name, place), Marks())
        yield Sheet(sheet.name, sheet.visible == SheetVisibleEnum.Visible, rows, own)
