"""Figures as PNG, and numbers, tables and paragraphs as HTML in which a user's text stays text."""

import math
from collections.abc import Iterable
from html import escape
from io import BytesIO
from typing import Any

import numpy as np
import pandas as pd

from reliab_lab.text.cards import NO_MATH
from reliab_lab.text.numbers import number

CONCLUSION = "border-left:4px solid #0072B2;background:rgba(0,114,178,.07);padding:.3em 1em"


def paragraphs(texts: Iterable[str], css: str = "") -> str:
    body = "".join(f"<p>{escape(text)}</p>" for text in texts if text)
    return f'<div class="{NO_MATH}" style="{css}">{body}</div>'


def table(frame: pd.DataFrame, digits: int = 4, decimals: int | None = None, fold: str = "") -> str:
    """``frame`` rounded for reading. With ``fold`` it is hidden behind that title until clicked."""

    def cell(value: Any) -> str:
        if decimals is not None and isinstance(value, float) and math.isfinite(value):
            return f"{round(value, decimals) + 0.0:.{decimals}f}"  # adding 0.0 turns −0.0 into 0.0
        return number(value, digits)

    def label(value: Any) -> str:
        return number(value, 6)

    shown = frame.astype(object).map(cell).rename(index=label, columns=label)
    numbered = isinstance(frame.index, pd.RangeIndex) and frame.index.name is None
    if shown.index.nlevels == shown.columns.nlevels == 1 and shown.columns.name is None:  # one header row, not two
        shown = shown.rename_axis(index=None, columns=shown.index.name)
    with pd.option_context("display.max_colwidth", None):
        html = "".join(line.strip() for line in shown.to_html(index=not numbered, border=0).splitlines())
    if fold:
        html = f"<details><summary>{escape(fold)} ({len(frame)} rows; click to open)</summary>{html}</details>"
    return f'<div class="{NO_MATH}" style="overflow-x:auto">{html}</div>'


def png(drawing: Any, dpi: int = 96) -> bytes:
    buffer = BytesIO()
    figure_of(drawing).savefig(buffer, format="png", dpi=dpi, metadata={"Software": None})
    return buffer.getvalue()


def figure_of(drawing: Any) -> Any:
    """The figure of a figure, of an Axes or of an array of them."""
    return np.ravel(drawing)[0].figure
