"""Numbers as people type them: decimal commas, and separators between thousands."""

import re
from collections.abc import Iterable

_SPACES = "[ \u00a0\u202f\u2009'’]"
_FORMS = {
    mark: re.compile(
        rf"[-+−]?(?:(?:\d+|[1-9]\d{{0,2}}(?:(?:{_SPACES}|[{other}])\d{{3}})+)(?:[{mark}]\d*)?|[{mark}]\d+)(?:[eE][-+]?\d+)?",
        re.ASCII,
    )
    for mark, other in (".,", ",.")
}
_PLAIN = {
    mark: str.maketrans({**dict.fromkeys(_SPACES[1:-1] + other), mark: ".", "−": "-"}) for mark, other in (".,", ",.")
}


def looks_numeric(cell: object) -> bool:
    return isinstance(cell, float) or isinstance(cell, str) and any(form.fullmatch(cell) for form in _FORMS.values())


def parse(text: str, decimal: str) -> float | None:
    if text.isascii() and text.isdigit():
        return float(text)
    return float(text.translate(_PLAIN[decimal])) if _FORMS[decimal].fullmatch(text) else None


def evidence(cells: Iterable[object]) -> tuple[str | None, int | None]:
    """The decimal mark that the first unambiguous cell shows, and the place of a cell that reads both ways."""
    doubtful = None
    for place, cell in enumerate(cells):
        if isinstance(cell, str) and ("," in cell or "." in cell):
            marks = [mark for mark, form in _FORMS.items() if form.fullmatch(cell.removesuffix("+"))]
            if len(marks) == 1:
                return marks[0], None
            if marks and doubtful is None:
                doubtful = place
    return None, doubtful
