"""Saves what a panel shows: the file, an experiment that repeats it, and the run."""

import datetime as dt
import os
import re
import subprocess
import sys
from itertools import count
from pathlib import Path
from typing import Any

import yaml

from reliab_lab.errors import InputError


def run_on(notebook: str, parameters: dict[str, Any], content: bytes, file_name: str) -> Path:
    """Each save gets a new folder under ``runs``, so none replaces another. Returns the report's path.

    The file takes the place of the first ``…_file`` parameter. Any other would stand in for it, and is cleared.
    """
    files = [name for name in parameters if name.endswith("_file")]
    if not files:
        raise InputError("This notebook has no parameter for the file. Add one whose name ends in _file.")
    safe = Path(re.sub(r"[^\w. -]", "_", file_name).strip(". ")[-80:] or "data.csv")
    stem = f"{safe.stem} {dt.datetime.now():%Y-%m-%d %H%M%S}"
    candidates = (Path("runs", stem + "+" * number) for number in count())
    folder = next(path for path in candidates if not path.exists()).resolve()
    (folder / "input").mkdir(parents=True)
    (folder / "input" / safe).write_bytes(content)
    values = parameters | dict.fromkeys(files) | {files[0]: f"input/{safe}"}
    (folder / "experiment.yaml").write_text(yaml.safe_dump(values, allow_unicode=True, sort_keys=False), "utf-8")
    # A process of its own, because this one is a kernel with an event loop already running.
    command = [sys.executable, "-m", "reliab_lab", "run", notebook, "-f", "experiment.yaml", "--out", "."]
    environment = os.environ | {"PYTHONIOENCODING": "utf-8"}
    done = subprocess.run(command, cwd=folder, env=environment, capture_output=True, encoding="utf-8", errors="replace")
    if done.returncode:
        raise InputError(f"The report could not be made. {done.stderr.strip().splitlines()[-1]}")
    return folder / notebook / "report.html"
