"""Tables as CSV that a spreadsheet opens as data."""

from pathlib import Path
from typing import Any

import pandas as pd


def _inert(cell: Any) -> Any:
    """An apostrophe keeps a spreadsheet from running text as a formula."""
    is_formula = isinstance(cell, str) and (cell.lstrip()[:1] in tuple("=+-@") or cell[:1] in ("\t", "\r"))
    return "'" + cell if is_formula else cell


def csv_bytes(table: pd.DataFrame) -> bytes:
    flat = table.copy()
    if isinstance(flat.columns, pd.MultiIndex):
        flat.columns = pd.Index([" ".join(map(str, parts)).strip() for parts in flat.columns])
    if not isinstance(flat.index, pd.RangeIndex) or flat.index.name:
        flat = flat.reset_index(allow_duplicates=True)
    for place, dtype in enumerate(flat.dtypes):
        if not pd.api.types.is_numeric_dtype(dtype):
            flat.isetitem(place, flat.iloc[:, place].map(_inert))
    # Excel needs the byte-order mark to read UTF-8, but other readers trip on it, so plain ASCII goes without.
    content = flat.rename(columns=_inert).to_csv(index=False, lineterminator="\n")
    return content.encode("utf-8" if content.isascii() else "utf-8-sig")


def write_csv(table: pd.DataFrame, path: Path) -> None:
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_bytes(csv_bytes(table))
