"""The one shape of a report: a first page, sections of text, tables and figures, and a summary."""

from abc import ABC, abstractmethod
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import KW_ONLY, dataclass, fields
from functools import cached_property
from itertools import chain, groupby
from typing import Any, ClassVar, Self

import pandas as pd
from matplotlib.axes import Axes

from reliab_lab import _checks
from reliab_lab.text.message import Message, doubts_among, note, on_page, other_than_doubts
from reliab_lab.text.numbers import counted
from reliab_lab.workbench.first_page import FirstPage
from reliab_lab.workbench.notebook import Run

Row = tuple[str, str, str]  # a key figure's name, its estimate and its bounds

MOST_ROWS = 6  # of key figures
_PARAGRAPH = 60  # letters lost, on average, where one ends


@dataclass(frozen=True, eq=False)
class Exhibit:
    """A table. A run files ``table`` under its ``name``, and shows ``worded`` in its place if there is one."""

    name: str
    table: pd.DataFrame
    worded: pd.DataFrame | None = None
    _: KW_ONLY
    digits: int = 4
    decimals: int | None = None
    fold: str = ""
    is_shown: bool = True


@dataclass(frozen=True, eq=False)
class Picture:
    name: str
    drawing: Any
    caption: str


Section = Iterable[str | Exhibit | Picture]


def figures_table(rows: Sequence[Row], estimate: str, bounds: str) -> pd.DataFrame:
    """The key figures of a first page, under these two headings."""
    return pd.DataFrame([row[1:] for row in rows], [row[0] for row in rows], [estimate, bounds])


@dataclass(frozen=True, eq=False, kw_only=True)
class Report(ABC):
    """A report inherits its findings from a class in ``analysis``, and states here how they are worded."""

    title: str | None = None
    file_name: str = ""

    DEFAULT_TITLE: ClassVar[str]
    PLOT_NAME: ClassVar[str]
    ROOM: ClassVar[float]  # letters of prose that share a sheet of Letter paper with the table and the plot

    @classmethod
    def on(cls, records: Any, file_name: str, values: Mapping[str, Any], **more: Any) -> Self:
        """The report on records that were read already. It takes the notebook's parameters that name its fields."""
        chosen = {field.name: values[field.name] for field in fields(cls) if field.name in values}
        return cls(records, **(chosen | more), file_name=file_name)  # type: ignore[call-arg]

    @property
    @abstractmethod
    def byline(self) -> str:
        """What the report rests on, such as the file's name and its counts."""

    @property
    @abstractmethod
    def messages(self) -> list[Message]:
        """The doubts and the cautions, the weightiest of each first."""

    @property
    @abstractmethod
    def answer(self) -> list[str]:
        """Its paragraphs. Empty ones are left out."""

    @property
    def background(self) -> str:
        """A last paragraph of the answer, which is the first to leave a full page."""
        return ""

    @abstractmethod
    def key_figures(self) -> pd.DataFrame: ...

    @abstractmethod
    def plot(self) -> Axes:
        """The one plot of the first page, on ``plots.figure``: a panel redraws it, and pyplot would keep every copy."""

    @property
    @abstractmethod
    def caption(self) -> str: ...

    @abstractmethod
    def _sections(self) -> dict[str, Section]: ...

    @abstractmethod
    def summary(self) -> dict[str, Any]:
        """The key results, for a table of many runs."""

    @cached_property
    def _worded(self) -> list[Message]:
        return list(dict.fromkeys(map(on_page, self.messages)))

    @property
    def doubts(self) -> list[Message]:
        """Each would change the answer, and names the setting that settles it."""
        return doubts_among(self._worded)

    @property
    def cautions(self) -> list[Message]:
        return other_than_doubts(self._worded)

    @cached_property
    def _answer(self) -> list[str]:
        return [paragraph for paragraph in self.answer if paragraph]

    def _fitting(self, room: float) -> tuple[list[Message], list[Message], bool]:
        """The doubts and the cautions that fit, and whether the background does. The weightiest always stay."""
        doubts, cautions = self.doubts, self.cautions
        kept = [*self._answer, *doubts[:2], *cautions[:1]]
        letters = sum(len(text) + _PARAGRAPH for text in kept)
        for text in [*doubts[2:], *cautions[1:], self.background]:
            letters += len(text) + _PARAGRAPH
            if letters <= room:
                kept.append(text)
        has_background = letters <= room
        return [one for one in doubts if one in kept], [one for one in cautions if one in kept], has_background

    def first_page(self, room: float | None = None) -> FirstPage:
        """What does not fit in ``room`` letters is held over. A panel, which has no sheets, gives infinity."""
        doubts, cautions, has_background = self._fitting(self.ROOM if room is None else room)
        for shown, every, noun in ((doubts, self.doubts, "more warning"), (cautions, self.cautions, "more caution")):
            if len(shown) < len(every):
                more = counted(len(every) - len(shown), noun)
                shown.append(note("held_over", "The next page opens with {more}.", more=more))
        answer = [*self._answer, self.background] if has_background and self.background else self._answer
        return FirstPage(self.title or self.DEFAULT_TITLE, self.byline, doubts, answer, self.key_figures(), cautions)

    @property
    def held_over(self) -> list[str]:
        """All that the first page has no room for."""
        doubts, cautions, has_background = self._fitting(self.ROOM)
        told = [f"Warning. {doubt}" for doubt in self.doubts if doubt not in doubts]
        told += [f"Caution. {caution}" for caution in self.cautions if caution not in cautions]
        return told if has_background or not self.background else [*told, self.background]

    def sections(self) -> dict[str, Section]:
        """What follows the first page, by name. Nothing in a section is computed until it is gone through."""
        sections = self._sections()
        first = next(iter(sections))
        return sections | {first: chain(self._held_over_lazily(), sections[first])}

    def _held_over_lazily(self) -> Iterator[str]:
        yield from self.held_over

    def show_first_page(self, run: Run) -> None:
        run.first_page(self.first_page(), self.plot(), self.PLOT_NAME, self.caption, self.summary())

    def show(self, run: Run, section: str) -> None:
        sections = self.sections()
        items = sections[_checks.choice("section", section, sections)]
        for is_text, group in groupby(items, key=lambda item: isinstance(item, str)):
            if is_text:
                run.say(*map(on_page, group))
            else:
                for item in group:
                    _show(run, item)


def _show(run: Run, item: Any) -> None:
    if isinstance(item, Picture):
        run.figure(item.drawing, item.name, item.caption)
    elif item.is_shown:
        run.table(item.table, item.name, item.digits, item.decimals, item.fold, shown=item.worded)
    else:
        run.save(item.table, item.name)
