"""The cells of a text file: its encoding, then its separator."""

import codecs
import csv
import io
import re
from collections import Counter
from dataclasses import replace
from itertools import islice

import numpy as np

from reliab_lab.data.reading import limits, words
from reliab_lab.data.reading.grid import Grid, Rows, rectangle
from reliab_lab.data.reading.long_text import regular_rows
from reliab_lab.data.reading.names import name_of
from reliab_lab.data.reading.numbers import is_quantity
from reliab_lab.errors import InputError
from reliab_lab.text.message import note

_HEAD = 300  # lines that are split with care, and from which the separator is judged
SEPARATORS = {"\t": "tabs", ";": "semicolons", "|": "bars", ",": "commas", " ": "spaces"}
_MARKS = {codecs.BOM_UTF32_LE: "utf-32", codecs.BOM_UTF32_BE: "utf-32", codecs.BOM_UTF8: "utf-8-sig"}
_MARKS |= {codecs.BOM_UTF16_LE: "utf-16", codecs.BOM_UTF16_BE: "utf-16"}


def decode(content: bytes, name: str, encoding: str | None) -> tuple[str, str]:
    """The text, and the name of its encoding."""
    encoding = encoding or next((known for mark, known in _MARKS.items() if content.startswith(mark)), None)
    if encoding is None and content[:4000].count(0) > len(content[:4000]) / 8:
        encoding = "utf-16-le" if content[1:4000:2].count(0) > content[:4000:2].count(0) else "utf-16-be"
    try:
        try:
            text = content.decode(encoding or "utf-8")
            encoding = encoding or "utf-8"
        except UnicodeDecodeError:
            mostly = content.decode("utf-8", "replace")
            if encoding or len(content) - len(mostly) > 2 * mostly.count("\ufffd"):  # UTF-8 with a damaged byte
                raise
            # Russian words are runs of high bytes; a Western accent touches plain letters.
            accents = len(re.findall(rb"[A-Za-z][\xc0-\xff]|[\xc0-\xff][A-Za-z]", content))
            encoding = "cp1251" if len(re.findall(rb"[\xc0-\xff]", content)) > 2 * accents else "cp1252"
            text = content.decode(encoding)
    except (UnicodeError, LookupError) as error:
        raise InputError(
            f"{name} is not text in {encoding or 'utf-8'} ({error}). Set encoding, or save it as UTF-8."
        ) from None
    text = text.replace("\ufeff", "").rstrip("\0\x1a")
    if re.search(r"[\x00-\x08]", text[:4000]):
        raise InputError(f"{name} is neither text nor a workbook. Save the table as CSV or xlsx.")
    return text, encoding.removesuffix("-sig")


def _split_at_spaces(line: str) -> list[str]:
    return [quoted or bare for quoted, bare in re.findall(r'"([^"]*)"(?!\S)|(\S+)', line)]


def _has_row_names(rows: Rows, lines: list[str]) -> bool:
    """R's write.table begins each row with its name in quotes, and gives that column no header."""
    filled = [row for row in rows[:60] if row]
    are_quoted = all(line.startswith('"') for line in lines[:60] if line.strip())
    are_wider = {len(row) for row in filled[1:]} == {len(rows[0]) + 1}
    return are_quoted and are_wider and len(rows[0]) > 1 and all(row[0].isdecimal() for row in filled[1:])


def _split(lines: list[str], separator: str, name: str) -> tuple[Rows, list[int]]:
    """Rows, and the line on which each begins."""
    if separator in ("", " "):
        rows = [_split_at_spaces(line) if separator else [line.strip().strip('"')] for line in lines]
        return rows, list(range(1, len(lines) + 1))
    # The closing line is swallowed only by a quote that never closes.
    reader = csv.reader([*lines, "\n", "end"], delimiter=separator, skipinitialspace=True)
    rows = []
    starts = [1]
    try:
        for row in reader:
            rows.append([cell.strip() for cell in row])
            starts.append(reader.line_num + 1)
    except csv.Error:
        rows.append([])
        starts.append(0)
    if rows[-1] != ["end"]:
        raise InputError(f'{name}, row {starts[-2]}: a quote (") opens and never closes. Close it or remove it.')
    return rows[:-2], starts[:-3]


def _wants_a_unit(title: str) -> bool:
    name = name_of(title)
    return bool(name.roles & {"time", "failure_time"}) and not name.unit


def _rejoin_units(row: list[str]) -> list[str]:
    """Mends a header such as "Time, h" that was split at its comma."""
    joined: list[str] = []
    for cell in row:
        short = words.plain(cell.split(" ")[-1]) in words.UNITS and (len(cell) <= 5 or not cell.isascii())
        if short and joined and _wants_a_unit(joined[-1]):
            joined[-1] += ", " + cell
        else:
            joined.append(cell)
    return joined


def _mended(rows: Rows, lines: list[str]) -> Rows:
    """Rows split at commas, with "Time, h" whole again wherever that fits the figures below."""
    data = [row for row in rows if any(map(is_quantity, row))]
    width = Counter(map(len, data)).most_common(1)[0][0] if data else 1
    spaced = [bool(re.search(r"\d", line)) for line in lines if ", " in line]
    may_be_decimals = bool(spaced) and not any(spaced)  # "Time, h" over 12,5
    mended = []
    for row in rows:
        joined = row if any(map(is_quantity, row)) else _rejoin_units(row)
        mended.append(joined if len(joined) >= width or (len(joined) == 1 and may_be_decimals) else row)
    return mended


def _merit(lines: list[str], separator: str) -> tuple[int, bool]:
    """The column names that this separator reveals, and whether it splits most of the data."""
    if not any(separator in line for line in lines):
        return 0, False
    try:
        rows = _split(lines, separator, "")[0]
    except InputError:
        rows = [line.strip().split(separator) for line in lines]
    data = [row for row in rows if re.search(r"\d", "".join(row))]
    heads = [row for row in (_mended(rows, lines) if separator == "," else rows) if not any(map(is_quantity, row))]
    known = [(sum(bool(name_of(cell).roles) for cell in row), len(row)) for row in heads if any(row)]
    names, width = max(known, default=(0, 2))
    splits = 2 * sum(len(row) > 1 for row in data) > len(data)
    if separator in (",", " "):  # these also occur inside a number, a date or a column's name
        all_numbers = all(is_quantity(separator.join(row)) for row in data)
        if (all_numbers and (width < 2 or not known or separator == " " and names < 2)) or (names and width < 2):
            return 0, False
    return (names, splits) if splits or names > 1 else (0, False)


def _separator(lines: list[str], name: str, decimal: str | None) -> str:
    sample = list(islice((line[:2000] for line in lines if line.strip()), 100))
    merits = {separator: _merit(sample, separator) for separator in "\t;|,"}
    separator = max(merits, key=merits.__getitem__)
    if merits[separator] != (0, False):
        return separator
    if _merit(sample, " ")[1]:
        return " "
    if sample and all(re.fullmatch(r"\d{3}( \d{3})+\s*", line) for line in sample):  # or numbers in thousands
        if len(sample) == 1:
            return " "
        if not decimal:
            raise InputError(
                f"{name}: {sample[0].strip()!r} could be one number or several. If each line is one, set decimal='.'; "
                "if not, separate them with semicolons."
            )
    if not decimal and sample and all(re.fullmatch(r"\d+,[012]\s*", line) for line in sample):
        raise InputError(
            f"{name}: {sample[0].strip()!r} could be a time with a decimal comma, or a time and a status. Set "
            "decimal=',' for the first, or add the header 'time,failed' for the second."
        )
    return ""


def grid(text: str, name: str, encoding: str, decimal: str | None) -> Grid:
    if len(text) > limits.CELLS:
        limits.refuse_above(sum(map(text.count, "\n\t;,|")), limits.CELLS, name, "the table")
    if "\r" in text:
        text = text.replace("\r\n", "\n").replace("\r", "\n")
    head = _HEAD + len(text) - len(text.lstrip())  # at least the empty lines at the top, and so many more
    parts = text.split("\n", head)
    rest = parts.pop() if len(parts) > head else ""
    lines = [line + "\n" for line in parts]
    if declared := re.fullmatch(r'"?sep=(.)"?[,;\s]*', lines[0], re.IGNORECASE):
        separator = declared[1]
        lines[0] = "\n"
    else:
        separator = _separator(lines, name, decimal)
    tail = None
    if rest and not sum(line.count('"') for line in lines) % 2:
        rows, starts = _split(lines, separator, name)
        tail = regular_rows(rest, separator, rows, decimal)
    if tail is None:
        rows, starts = _split(lines + io.StringIO(rest, newline="\n").readlines(), separator, name)
    if separator == ",":
        rows[:60] = _mended(rows[:60], lines[:60])
    if rows and _has_row_names(rows, lines):
        rows[0].insert(0, "")
    cells = rectangle(rows, name, 1 if tail is None else tail.shape[1])
    numbers = np.array(starts, dtype=int)
    if tail is not None:
        cells = np.vstack([cells, tail])
        numbers = np.append(numbers, len(lines) + 1 + np.arange(len(tail)))
    told = "{file} was read as {encoding} text, one column."
    if separator:
        told = "{file} was read as {encoding} text, separated by {marks}."
    origin = note("read_as_text", told, file=name, encoding=encoding, marks=SEPARATORS.get(separator, repr(separator)))
    found = Grid(name, cells, numbers, origin, separator, list(map(len, rows[:head])))
    if tail is not None and rest.isascii() and not rest.encode().translate(None, b"0123456789.,;\t\n"):
        return replace(found, last_with_words=len(lines))
    return found
