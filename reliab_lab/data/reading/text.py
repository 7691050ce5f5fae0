"""The cells of a text file: its encoding, then its separator."""

import codecs
import csv
import io
import re
from itertools import islice
from typing import Any

from reliab_lab.data.reading import limits, words
from reliab_lab.data.reading.numbers import looks_numeric
from reliab_lab.errors import InputError

Rows = list[list[Any]]
SEPARATORS = {"\t": "tabs", ";": "semicolons", "|": "bars", ",": "commas", " ": "spaces", "": "one column"}
_MARKS = {codecs.BOM_UTF32_LE: "utf-32", codecs.BOM_UTF32_BE: "utf-32", codecs.BOM_UTF8: "utf-8-sig"}
_MARKS |= {codecs.BOM_UTF16_LE: "utf-16", codecs.BOM_UTF16_BE: "utf-16"}


def decode(content: bytes, name: str, encoding: str | None) -> tuple[str, str]:
    """The text, and the name of its encoding."""
    encoding = encoding or next((known for mark, known in _MARKS.items() if content.startswith(mark)), None)
    if encoding is None and content[:4000].count(0) > len(content[:4000]) / 8:
        encoding = "utf-16-le" if content[1:4000:2].count(0) > content[:4000:2].count(0) else "utf-16-be"
    try:
        try:
            text, encoding = content.decode(encoding or "utf-8"), encoding or "utf-8"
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


def _split(lines: list[str], separator: str, name: str) -> tuple[Rows, list[int]]:
    """Rows, and the line on which each begins."""
    if separator in ("", " "):
        rows = [line.split() if separator else [line.strip().strip('"')] for line in lines]
        return rows, list(range(1, len(lines) + 1))
    # The closing line is swallowed only by a quote that never closes.
    reader, rows, starts = csv.reader([*lines, "\n", "end"], delimiter=separator, skipinitialspace=True), [], [1]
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


def _rejoin_units(row: list[str]) -> list[str]:
    """Mends a header such as "Time, h" that was split at its comma."""
    joined: list[str] = []
    for cell in row:
        short = words.plain(cell.split(" ")[-1]) in words.UNITS and (len(cell) <= 5 or not cell.isascii())
        if short and joined and words.ROLES.get(words.plain(joined[-1])) in ("time", "failure_time"):
            joined[-1] += ", " + cell
        else:
            joined.append(cell)
    return joined


def _merit(lines: list[str], separator: str) -> tuple[int, bool]:
    """The column names that this separator reveals, and whether it splits most of the data."""
    try:
        rows = _split(lines, separator, "")[0]
    except InputError:
        rows = [line.strip().split(separator) for line in lines]
    data = [row for row in rows if re.search(r"\d", "".join(row))]
    heads = [_rejoin_units(row) if separator == "," else row for row in rows if not any(map(looks_numeric, row))]
    known = [(sum(bool(words.role_and_unit(cell)[0]) for cell in row), len(row)) for row in heads if any(row)]
    names, width = max(known, default=(0, 2))
    splits = 2 * sum(len(row) > 1 for row in data) > len(data)
    if separator in (",", " "):  # these also occur inside a number, a date or a column's name
        all_numbers = all(looks_numeric(separator.join(row)) for row in data)
        if (all_numbers and (width < 2 or not known or separator == " " and names < 2)) or (names and width < 2):
            return 0, False
    return (names, splits) if splits or names > 1 else (0, False)


def cells(text: str, name: str, decimal: str | None) -> tuple[Rows, list[int], str]:
    """The rows, their line numbers and the separator."""
    limits.refuse_above(sum(map(text.count, "\n\t;,|")), limits.CELLS, name, "the table")
    lines = io.StringIO(text, newline=None).readlines()
    if declared := re.fullmatch(r'"?sep=(.)"?[,;\s]*', lines[0] if lines else "", re.IGNORECASE):
        separator, lines[0] = declared[1], "\n"
    else:
        sample = list(islice((line[:2000] for line in lines if line.strip()), 200))
        merits = {separator: _merit(sample, separator) for separator in "\t;|,"}
        separator = max(merits, key=merits.__getitem__)
        if merits[separator] == (0, False):
            separator = " " if _merit(sample, " ")[1] else ""
        if not separator and not decimal and sample and all(re.fullmatch(r"\d+,[012]\s*", line) for line in sample):
            raise InputError(
                f"{name}: {sample[0].strip()!r} could be a time with a decimal comma, or a time and a status. Set "
                "decimal=',' for the first, or add the header 'time,failed' for the second."
            )
    rows, starts = _split(lines, separator, name)
    if separator == ",":
        rows[:60] = [row if any(map(looks_numeric, row)) else _rejoin_units(row) for row in rows[:60]]
    return rows, starts, separator
