"""What a workbook's XML says beside the values: the extent of a sheet, its merged cells and its hidden rows."""

import html
import re
from dataclasses import dataclass, field

from reliab_lab.data.reading.grid import Span


@dataclass
class Marks:
    area: int = 0  # from A1 to the farthest cell with content; the parser would allocate all of it
    merged: list[Span] = field(default_factory=list)
    hidden: set[int] = field(default_factory=set)  # row numbers, from 1


def attribute(tag: bytes, name: bytes) -> str:
    found = re.search(rb"""[\s:]%s=(["'])(.*?)\1""" % name, tag)
    return html.unescape(found[2].decode("utf-8", "replace")) if found else ""


def _column_number(letters: bytes) -> int:
    return sum((letter - 64) * 26**power for power, letter in enumerate(reversed(letters.upper())))


def of_xlsx(xml: bytes) -> Marks:
    rows = 0
    letters = b""
    for match in re.finditer(rb"""\sr=["']([A-Za-z]+)(\d+)["'][^<>]*(?<!/)>""", xml):
        rows = max(rows, int(match[2]))
        if (len(match[1]), match[1]) > (len(letters), letters):
            letters = match[1]
    marks = Marks(rows * _column_number(letters))
    for left, top, right, bottom in re.findall(rb"""mergeCell ref=["']([A-Z]+)(\d+):([A-Z]+)(\d+)""", xml):
        marks.merged.append((int(top) - 1, int(bottom) - 1, _column_number(left) - 1, _column_number(right) - 1))
    if b"hidden=" in xml:
        for tag in re.findall(rb"""<(?:\w+:)?row\s[^<>]*hidden=["'](?:1|true)[^<>]*>""", xml):
            marks.hidden.add(int(attribute(tag, b"r") or 0))
    return marks


def xlsx_sheet_files(workbook: bytes, relations: bytes) -> dict[str, str]:
    """The file name of each sheet."""
    links = re.findall(rb"<(?:\w+:)?Relationship\s[^<>]*>", relations)
    targets = {attribute(tag, b"Id"): attribute(tag, b"Target").rpartition("/")[2] for tag in links}
    sheets = re.findall(rb"<(?:\w+:)?sheet\s[^<>]*>", workbook)
    return {attribute(tag, b"name"): targets.get(attribute(tag, b"id"), "") for tag in sheets}


def of_ods(xml: bytes) -> list[Marks]:
    """For each sheet in order. A row or a cell may be marked as repeated a million times."""
    sheets = [Marks()]
    row = column = width = 0
    hidden = range(0)
    for kind, tag in re.findall(rb"<table:(table|table-row|(?:covered-)?table-cell)(?=[\s/>])([^<>]*)>", xml):
        repeated = re.search(rb"""-repeated=["'](\d+)""", tag)
        times = int(repeated[1]) if repeated else 1
        if kind == b"table":
            sheets.append(Marks())
            row = width = 0
        elif kind == b"table-row":
            is_hidden = b"visibility=" in tag and attribute(tag, b"visibility") in ("collapse", "filter")
            hidden = range(row + 1, row + 1 + min(times, 100_000) * is_hidden)
            row += times
            column = 0
        else:
            if b"rows-spanned" in tag:
                sheets[-1].merged.append(
                    (row - 1, row + int(attribute(tag, b"number-rows-spanned")) - 2, column, column)
                )
            column += times
            if b"value" in tag or not tag.endswith(b"/"):
                width = max(width, column)
                sheets[-1].area = row * width
                sheets[-1].hidden.update(hidden)
                hidden = range(0)
    return sheets[1:] or sheets
