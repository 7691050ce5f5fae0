"""How a result shows itself in Jupyter: a heading, a table, notes and warnings. Every text given stays text."""

from collections.abc import Iterable, Sequence
from html import escape

NO_MATH = "tex2jax_ignore mathjax_ignore"  # keeps MathJax from reading a pair of dollar signs as a formula
MOST_ROWS = 10
_WARNING = "border-left:4px solid #E69F00;background:rgba(230,159,0,.1);padding:.3em .8em;margin:.4em 0"
_NOTE = "opacity:.75;margin:.3em 0"

Row = Sequence[str]


def card(
    heading: str,
    header: Row = (),
    rows: Sequence[Row] = (),
    *,
    lead: str = "",
    notes: Iterable[str] = (),
    warnings: Iterable[str] = (),
) -> str:
    """``lead`` and the warnings stand above the table, and the notes below it."""
    parts = [f'<div style="font-weight:600">{escape(heading)}</div>']
    if lead:
        parts.append(f'<div style="margin:.3em 0">{escape(lead)}</div>')
    parts += [f'<div style="{_WARNING}"><b>Warning.</b> {escape(text)}</div>' for text in warnings]
    if rows:
        parts.append(_table(header, rows))
    parts += [f'<div style="{_NOTE}">{escape(text)}</div>' for text in notes if text]
    return f'<div class="{NO_MATH}" style="max-width:52em;overflow-wrap:anywhere">{"".join(parts)}</div>'


def shown_of(total: int, plural: str) -> str:
    """The note under a table that has been cut to ``MOST_ROWS``, or "" if it is whole."""
    return f"The first {MOST_ROWS} of {total:,} {plural}." if total > MOST_ROWS else ""


def _table(header: Row, rows: Sequence[Row]) -> str:
    head = f"<thead>{_row(header, 'th')}</thead>" if header else ""
    body = "".join(_row(row, "td") for row in rows)
    return f'<table style="margin:.4em 0">{head}<tbody>{body}</tbody></table>'


def _row(cells: Row, tag: str) -> str:
    first, *rest = (escape(cell) for cell in cells)
    others = "".join(f'<{tag} style="text-align:right">{cell}</{tag}>' for cell in rest)
    return f'<tr><{tag} style="text-align:left">{first}</{tag}>{others}</tr>'
