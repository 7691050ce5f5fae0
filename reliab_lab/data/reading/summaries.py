"""Rows that sum up the records above them: totals, subtotals and statistics."""

import re
from collections.abc import Callable, Sequence
from functools import partial
from typing import Any

import numpy as np

from reliab_lab._checks import Array
from reliab_lab.data.reading import numbers, words
from reliab_lab.data.reading.header import is_figure

_LABELS = words.finders("summaries")
_STEMS = [word.rstrip("*") for word in words.entries("summaries")["sure"]]
_FOOTER = 30  # rows
_FIRST_BLOCK = 1000  # rows, within which a table with subtotals shows one
Statistic = Callable[[Array], Any]
_SUM_OR_MEAN: list[Statistic] = [np.sum, np.mean]
_ANY_STATISTIC: list[Statistic] = [*_SUM_OR_MEAN, np.median, partial(np.std, ddof=1), np.min, np.max, np.size]


def _texts(row: Array) -> list[str]:
    return [words.plain(cell) for cell in row if cell != "" and not is_figure(cell)]


def _has_status(row: Array) -> bool:
    return any(text in words.STATUS for text in _texts(row))


def _label(row: Array) -> str:
    """How surely the row's first text calls it a summary: "sure", "doubtful" or ""."""
    texts = _texts(row)
    if not texts or _has_status(row):
        return ""
    if _LABELS["sure"].search(texts[0]):
        return "sure"
    return "doubtful" if _LABELS["doubtful"].fullmatch(texts[0]) else ""


def _equal(cell: Any, statistics: list[float]) -> bool:
    """To the digits that the cell shows."""
    shown = f"{cell:.15g}" if isinstance(cell, float) else str(cell)
    decimals = re.search(r"[.,](\d+)", shown)
    slack = 0.51 * 10.0 ** -len(decimals[1] if decimals else "")
    return bool(np.any(np.abs(np.array(statistics) - numbers.roughly(cell)) <= slack))


def _figures(column: Array) -> Array:
    values = np.array([numbers.roughly(cell) for cell in column])
    return values[np.isfinite(values)]


def _sums_up(row: Array, above: Array, statistics: Sequence[Statistic]) -> bool:
    """Whether the row's largest figure is one of these statistics of its column. Small ones match by chance."""
    place = int(np.nan_to_num([numbers.roughly(cell) for cell in row], nan=-np.inf).argmax())
    values = _figures(above[:, place])
    if values.size < 3:
        statistics = statistics[:1]
    return values.size > 0 and _equal(row[place], [statistic(values) for statistic in statistics])


def _has_gap(row: Array, above: Array) -> bool:
    """Whether the row lacks a cell that every record has."""
    return any(cell == "" and np.all(column != "") for cell, column in zip(row, above.T, strict=True))


def _is_misplaced(row: Array, above: Array) -> bool:
    """Whether the row has text where the last record has a figure."""
    return any(
        cell != "" and not is_figure(cell) and is_figure(last) for cell, last in zip(row, above[-1], strict=True)
    )


def _is_remark(row: Array) -> bool:
    """A lone sentence under a table of several columns."""
    filled = [cell for cell in row if cell != ""]
    return row.size > 1 and len(filled) == 1 and len(re.findall(r"[^\W\d]{2,}", " ".join(_texts(row)))) > 1


def footer(cells: Array) -> int:
    """The place at which the summaries and remarks under a table begin."""
    end = len(cells)
    while end > max(1, len(cells) - _FOOTER) and (_label(cells[end - 1]) or _is_remark(cells[end - 1])):
        end -= 1
    while end < len(cells) and _label(cells[end]) == "doubtful":
        is_alone = end + 1 == len(cells) and not _has_gap(cells[end], cells[:end])
        if not is_alone and _sums_up(cells[end], cells[:end], _ANY_STATISTIC):
            break
        end += 1
    return end


def results(cells: Array) -> int:
    """How many of the last rows are labelled like the results of a fit. One alone may be a unit called B10."""
    labels: list[str] = []
    for row in cells[:-_FOOTER:-1]:
        texts = _texts(row)
        if not texts or _has_status(row) or texts[0] in labels or not _LABELS["results"].search(texts[0]):
            break
        labels.append(texts[0])
    if len(" ".join(labels).split()) > 1 and len(labels) < len(cells):
        return len(labels)
    return _words_under_serials(cells)


def _words_under_serials(cells: Array) -> int:
    """How many of the last rows begin with words, where the records before them begin with numbers."""
    first = cells[-_FOOTER:, 0].tolist()
    size = 0
    while len(first) > 2 and isinstance(first[-1], str) and re.fullmatch(r"\D{3,}", first[-1]):
        first.pop()
        size += 1
    has_serials = cells.shape[1] > 1 and all(words.plain(cell).isdecimal() for cell in first)
    are_open = any(map(words.is_open, cells[len(cells) - size :, 0]))
    return size if has_serials and not are_open and not _has_status(cells[-1]) else 0


def bare_subtotals(cells: Array) -> list[int]:
    """Rows with an empty first cell, each of which is the sum or the mean of the rows since the one before."""
    proven: list[int] = []
    if cells.shape[1] == 1 or not np.any(cells[:_FIRST_BLOCK, 0] == ""):
        return []
    for place in np.flatnonzero(cells[:, 0] == "").tolist():
        block = cells[proven[-1] + 1 if proven else 0 : place]
        if len(block) < 2 or _has_status(cells[place]) or not _sums_up(cells[place], block, _SUM_OR_MEAN):
            break
        proven.append(place)
    return proven if len(proven) > 1 else []


def is_named_like_a_record(cells: Array) -> bool:
    """Whether the last row has a label of its own in the first column, and lacks only a remark."""
    last, above = cells[-1], cells[:-1]
    lacking = [cell for cell, own in zip(above[-1], last, strict=True) if own == "" and cell != ""]
    only_remarks = all(not is_figure(cell) and words.plain(cell) not in words.STATUS for cell in lacking)
    return last[0] != "" and np.sum(last != "") > 1 and bool(lacking) and only_remarks


def is_plainly_footer(cells: Array, start: int) -> bool:
    """False if the rows from ``start`` have their labels alone against them, as a unit of the make Total might."""
    above = cells[:start]
    return any(
        _has_gap(row, above) or _is_misplaced(row, above) or _sums_up(row, above, _ANY_STATISTIC)
        for row in cells[start:]
    )


def _labelled_rows(cells: Array) -> list[int]:
    """Searched as one text for each column, since nearly every long table has none."""
    places: set[int] = set()
    for column in cells.T:
        try:
            text = "\n".join(column.tolist())
        except TypeError:
            text = "\n".join([cell for cell in column.tolist() if type(cell) is str])
        letters = text.encode(errors="replace").translate(None, b"0123456789.,-\n").decode().casefold()
        if any(stem in letters for stem in _STEMS):
            labels = {cell for cell in set(column) if _LABELS["sure"].search(words.plain(cell))}
            places.update(place for place, cell in enumerate(column) if cell in labels)
    return [place for place in sorted(places) if _label(cells[place]) == "sure"]


def subtotals(cells: Array) -> tuple[list[int], list[int]]:
    """The labelled rows among the records whose figures do sum up the rows before, and those whose figures do not."""
    proven: list[int] = []
    unproven: list[int] = []
    first = last = 0  # of the block being summed up
    for place in _labelled_rows(cells):
        if not proven or place > proven[-1] + 1:
            first = proven[-1] + 1 if proven else 0
            last = place
        holds = last > first and _sums_up(cells[place], cells[first:last], _ANY_STATISTIC[:4])
        (proven if holds else unproven).append(place)
        if len(unproven) > _FOOTER:  # a name that many records share, such as a supplier's
            return [], []
    return proven, unproven


def ends_in_a_bare_total(cells: Array) -> bool:
    """Whether the last row, though it has no such label, sums up the rest."""
    last, above = cells[-1], cells[:-1]
    if len(cells) < 4 or _has_status(last):
        return False
    if _has_gap(last, above):
        return _sums_up(last, above, _SUM_OR_MEAN)
    places = [place for place, cell in enumerate(last) if numbers.is_quantity(cell)]
    if len(places) < (1 if len(cells) > 5 else 2):
        return False
    for place in places:
        too_small = _figures(above[:50, place]).sum() > numbers.roughly(last[place]) + 1  # spares a long table the sum
        if too_small or not _equal(last[place], [_figures(above[:, place]).sum()]):
            return False
    return True
