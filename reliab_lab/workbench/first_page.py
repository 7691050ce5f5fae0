"""The first page of a report: all that a reader needs in order to act."""

from collections.abc import Sequence
from dataclasses import dataclass
from html import escape

import pandas as pd

from reliab_lab.plots import render

MARK = '<div class="first-page">'
DATE = "<time></time>"  # a saved report fills it in; a notebook's own output must not change from day to day

_DOUBT = "border:2px solid #D55E00;background:rgba(213,94,0,.08);padding:0 1em;margin:.6em 0"
_BYLINE = "opacity:.8;margin:.2em 0 .8em"
_CAUTION = "font-size:.9em"


@dataclass(frozen=True, eq=False)
class FirstPage:
    """All of it is plain text, in the reader's words.

    Attributes
    ----------
    title, source
        The user's title; and the file's name, with what it holds.
    doubts
        About the input, each of which would change the answer. Each names the setting that settles it.
    answer
        One or two short paragraphs.
    figures
        Four to six rows, each named in the index, with its value and bounds already worded and with their units.
    cautions
        What else qualifies the answer. They follow the plot.
    """

    title: str
    source: str
    doubts: Sequence[str]
    answer: Sequence[str]
    figures: pd.DataFrame
    cautions: Sequence[str] = ()

    def above_the_plot(self) -> str:
        heading = f'<h1>{escape(self.title)}</h1><p style="{_BYLINE}">{escape(self.source)} {DATE}</p>'
        doubts = render.paragraphs(self._warnings, _DOUBT) if self.doubts else ""
        figures = render.table(self.figures) if len(self.figures) else ""
        answer = render.paragraphs(self.answer, render.CONCLUSION)
        return f'{MARK}<div class="{render.NO_MATH}">{heading}</div>{doubts}{answer}{figures}</div>'

    def below_the_plot(self) -> str:
        return render.paragraphs(self._cautions, _CAUTION) if self.cautions else ""

    @property
    def _warnings(self) -> list[str]:
        return [f"Warning. {doubt}" for doubt in self.doubts]

    @property
    def _cautions(self) -> list[str]:
        return [f"Caution. {caution}" for caution in self.cautions]

    def __str__(self) -> str:
        rows = [f"{name}: {'; '.join(filter(None, map(str, row)))}" for name, row in self.figures.iterrows()]
        return "\n".join(filter(None, [self.title, self.source, *self._warnings, *self.answer, *rows, *self._cautions]))
