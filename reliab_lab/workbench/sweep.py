"""The table that gathers the runs of a sweep."""

import csv
import shutil
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import pandas as pd

from reliab_lab import _checks
from reliab_lab.workbench.export import csv_bytes
from reliab_lab.workbench.file_names import free_name
from reliab_lab.workbench.fingerprint import file_digest
from reliab_lab.workbench.runner import Job


@dataclass(frozen=True)
class Outcome:
    """How the run of one experiment ended. ``folder`` holds what it wrote, and ``error`` is empty if all went well."""

    experiment: str
    job: Job
    folder: Path
    error: str = ""


def _cell(text: str) -> Any:
    """A number only if it would be written back the same, since 2024.10 or 007 may be a name."""
    number = _checks.from_text(text)
    return number if str(number) == text != "nan" else text


def _results(outcome: Outcome) -> dict[str, Any]:
    summary = outcome.folder / "summary.csv"
    if outcome.error or not summary.exists():
        return {"status": outcome.error or "ok"}
    with summary.open(encoding="utf-8-sig", newline="") as file:
        row = next(csv.DictReader(file), {})
    return {"status": "ok"} | {name: _cell(text) for name, text in row.items()}


def _settings(values: dict[Any, Any], prefix: str = "") -> dict[str, Any]:
    """Each entry of a mapping gets a column of its own, named as ``-p`` names it."""
    cells: dict[str, Any] = {}
    for name, value in values.items():
        if isinstance(value, dict):
            cells |= _settings(value, f"{prefix}{name}.")
        else:
            cells[f"{prefix}{name}"] = value if isinstance(value, int | float) else str(value)
    return cells


def gather(outcomes: list[Outcome]) -> pd.DataFrame:
    """One row for each run: the parameters that differ, and the key results."""
    names = pd.DataFrame([{"experiment": run.experiment, "notebook": run.job.notebook.stem} for run in outcomes])
    settings = pd.DataFrame([_settings(run.job.values) for run in outcomes], dtype=object)
    results = pd.DataFrame([_results(run) for run in outcomes], dtype=object)
    return pd.concat([names, settings.loc[:, settings.nunique(dropna=False) > 1], results], axis=1)


def _is_as_written(path: Path, record: Path) -> bool:
    return record.exists() and record.read_bytes() == file_digest(path).encode()


def save(table: pd.DataFrame, path: Path) -> str:
    """Writes the table without losing an edited one, and says where things are."""
    content = csv_bytes(table)
    record = path.with_name(f".{path.name}.sha256")  # of the table as it was last written
    remark = ""
    try:
        if path.exists() and path.read_bytes() != content and not _is_as_written(path, record):
            copy = shutil.copy2(path, free_name(path, "yours"))
            remark = f"\nYour copy is kept as {copy}"
        path.write_bytes(content)
    except PermissionError:
        beside = free_name(path, "new")
        beside.write_bytes(content)
        return f"Sweep table: {beside}, because {path.name} cannot be written. It may be open in another program."
    record.write_bytes(file_digest(path).encode())
    return f"Sweep table: {path}{remark}"
