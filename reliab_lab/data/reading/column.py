"""One column: what its name says, and what its cells look like."""

from collections import Counter
from collections.abc import Callable
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd

from reliab_lab._checks import Array
from reliab_lab.data.reading import dates, numbers, words
from reliab_lab.data.reading.names import name_of
from reliab_lab.text.message import Remedy

_SAMPLE = 150  # cells from which a long column is judged
_YEARS = (1950, 2040)


class Column:
    """``setting`` is what names it in an argument: its title, or its number where the title would not do."""

    def __init__(self, place: int, title: str, cells: Array, setting: str | int) -> None:
        self.place = place
        self.title = title
        self.cells = cells
        self.setting = setting
        self.name = name_of(title)

    def __str__(self) -> str:
        return f"column {self.label}"

    @property
    def label(self) -> str:
        return repr(self.title) if self.title else str(self.place + 1)

    def given_as(self, role: str) -> Remedy:
        """The argument with which a user gives it this role."""
        return Remedy(**{f"{role}_column": self.setting})

    def is_a(self, *roles: str) -> bool:
        return not self.name.roles.isdisjoint(roles)

    def hints_at(self, *hints: str) -> bool:
        return not self.name.hints.isdisjoint(hints)

    @cached_property
    def _factors(self) -> tuple[Array, Array]:
        return pd.factorize(self.cells)

    @property
    def distinct(self) -> Array:
        """Each different cell, in order of appearance."""
        return self._factors[1]

    def each(self, convert: Callable[[Any], Any], dtype: Any = object) -> Array:
        """``convert`` for every row, called once for each different cell."""
        return np.array([convert(cell) for cell in self.distinct], dtype=dtype)[self._factors[0]]

    @cached_property
    def words(self) -> set[str]:
        """The different cells as plain text, without the empty one."""
        return {words.plain(cell) for cell in self.distinct} - {""}

    @property
    def says_nothing(self) -> Array:
        """The cells that are empty, or hold only punctuation such as a dash."""
        return self.each(lambda cell: not words.plain(cell), bool)

    @cached_property
    def blank(self) -> Array:
        return self.cells == ""

    @property
    def spellings(self) -> tuple[Array, Array | slice]:
        """Cells to convert, and the index that spreads the results over the rows. Floats are not worth merging."""
        return (self.cells, slice(None)) if isinstance(self.cells[-1], float) else (self.distinct, self._factors[0])

    @cached_property
    def sample(self) -> list[Any]:
        """Cells that say something, from the whole length of the column."""
        spread = self.cells[:: 1 + self.cells.size // _SAMPLE]
        if np.any(spread == ""):
            filled = self.cells[~self.blank]
            spread = filled[:: 1 + filled.size // _SAMPLE]
        return [cell for cell in spread if not words.is_open(cell) or words.plain(cell) in words.FLAGS]

    def _mostly(self, test: Callable[[Any], Any]) -> bool:
        passed = sum(count for cell, count in Counter(self.sample).items() if test(cell))
        return 0 < len(self.sample) <= 2 * passed

    @cached_property
    def is_numeric(self) -> bool:
        """Judged by most of the cells, so that a slip in one is refused by its row later."""
        return self._mostly(numbers.is_quantity)

    @cached_property
    def is_dates(self) -> bool:
        """Written as dates. A spreadsheet's day numbers are not."""
        return not self.is_numeric and self._mostly(dates.is_date)

    @cached_property
    def figures(self) -> Array:
        """The sample's rough values."""
        values = np.array([numbers.roughly(cell) for cell in self.sample], dtype=float)
        return values[np.isfinite(values)]

    @property
    def is_whole(self) -> bool:
        return self.is_numeric and self.figures.size > 0 and bool(np.all((self.figures >= 0) & (self.figures % 1 == 0)))

    @property
    def is_years(self) -> bool:
        """Years of the calendar, and not all the same, as lots of 2000 may be."""
        return self.is_whole and _YEARS[0] <= self.figures.min() < self.figures.max() <= _YEARS[1]

    @property
    def has_few_values(self) -> bool:
        return len(set(self.sample)) <= max(2, len(self.sample) // 2)

    @property
    def is_constant(self) -> bool:
        return len(set(self.sample)) <= 1 and len(self.distinct) == 1

    @cached_property
    def is_numbering(self) -> bool:
        first = [words.plain(cell) for cell in self.cells[:100]]
        return len(first) > 1 and all(map(str.isdecimal, first)) and bool(np.all(np.diff(list(map(float, first))) == 1))

    @cached_property
    def is_flags(self) -> bool:
        """Yes and no, or 1 and 0."""
        if not all(words.plain(cell) in words.FLAGS or words.plain(cell) == "f" for cell in self.sample):
            return False
        return bool(self.words) and (self.words <= set(words.FLAGS) or self.words == {"t", "f"})

    @cached_property
    def is_states(self) -> bool:
        """Mostly words such as failed and running."""
        kinds = [words.status_of(text) for text in {words.plain(cell) for cell in self.sample}]
        return bool({"F", "S"} & set(kinds)) and 2 * sum(map(bool, kinds)) >= len(kinds)

    @property
    def is_times(self) -> bool:
        return self.is_numeric and not self.is_flags

    def labels(self) -> Array:
        """The cells as text. Labels that differ only in case or spacing are one label."""
        first: dict[str, str] = {}

        def label(cell: Any) -> str:
            text = f"{cell:.15g}" if isinstance(cell, float) else " ".join(str(cell).split())
            return first.setdefault(text.casefold(), text)

        return self.each(label)
