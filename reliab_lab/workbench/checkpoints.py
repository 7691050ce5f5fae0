"""Finished tasks on disk. They are JSON, because loading a pickle from a shared folder could run anything."""

import json
import warnings
from collections.abc import Hashable
from functools import partial
from inspect import isfunction
from pathlib import Path
from typing import Any

import pandas as pd

from reliab_lab.workbench.fingerprint import fingerprint


def _to_json(table: pd.DataFrame) -> str:
    columns = [[name, str(column.dtype), column.to_list()] for name, column in table.items()]
    return json.dumps({"rows": len(table), "columns": columns}, default=_plain)


def _plain(value: Any) -> Any:
    if value is pd.NA:
        return None
    return value.item() if hasattr(value, "item") else str(value)


def _from_json(text: str) -> pd.DataFrame:
    stored = json.loads(text)
    columns = {name: pd.Series(values, dtype=dtype) for name, dtype, values in stored["columns"]}
    return pd.DataFrame(columns, index=pd.RangeIndex(stored["rows"]))


def _exact_json(table: pd.DataFrame) -> str | None:
    """None for a table that would not come back as it is."""
    try:
        text = _to_json(table)
        return text if _from_json(text).equals(table.reset_index(drop=True)) else None
    except (TypeError, ValueError):
        return None


def _without_bound_values(work: Any) -> list[Any]:
    if not isinstance(work, partial):
        return [work]
    return [work.func, *filter(isfunction, [*work.args, *work.keywords.values()])]


class Checkpoints:
    """One file for each finished key, named by all that its numbers depend on. Without a folder it keeps nothing."""

    def __init__(
        self, folder: str | Path | None, work: Any, keys: list[Hashable], settings: str | None, version: str
    ) -> None:
        self._paths: dict[Hashable, Path] = {}
        if not folder:
            return
        try:
            study = fingerprint([version, settings, work if settings is None else _without_bound_values(work)])
            self._paths = {key: Path(folder, f"{fingerprint([study, key])[:32]}.json") for key in keys}
        except Exception as error:  # pickling runs the user's own code
            self._give_up(f"the work uses something that cannot be compared between runs ({error})")

    def _give_up(self, reason: str) -> None:
        self._paths = {}
        warnings.warn(f"These tasks cannot be resumed after an interruption: {reason}.", stacklevel=4)

    def load(self, key: Hashable) -> pd.DataFrame | None:
        if key not in self._paths:
            return None
        try:
            return _from_json(self._paths[key].read_text("utf-8"))
        except (FileNotFoundError, ValueError):  # not finished, or cut short by a crash
            return None

    def save(self, key: Hashable, table: pd.DataFrame) -> None:
        if key not in self._paths:
            return
        text = _exact_json(table)
        if text is None:
            return self._give_up("their tables hold more than numbers, flags, dates and text")
        self._paths[key].parent.mkdir(parents=True, exist_ok=True)
        self._paths[key].write_text(text, "utf-8")
