"""Saves what a panel shows: the file, an experiment that repeats it, and the run."""

import datetime as dt
import os
import subprocess
import sys
from collections.abc import Mapping
from itertools import count
from pathlib import Path
from typing import Any

import yaml

from reliab_lab.errors import InputError
from reliab_lab.workbench.file_names import portable, shortened

_LONGEST_FILE_NAME = 60
_LONGEST_TITLE = 24


def place_of(file_name: str) -> str:
    """Where a saved run keeps a file, as its experiment names it."""
    return f"input/{shortened(portable(file_name), _LONGEST_FILE_NAME) or 'data.csv'}"


def run_on(notebook: str, parameters: dict[str, Any], content: bytes, file_name: str) -> Path:
    """The file takes the place of the first ``…_file`` parameter. Any other would stand in for it, and is cleared."""
    names = [name for name in parameters if name.endswith("_file")]
    if not names:
        raise InputError("This notebook has no parameter for the file. Add one whose name ends in _file.")
    values = parameters | dict.fromkeys(names) | {names[0]: place_of(file_name)}
    return run_with(notebook, values, {file_name: content}, Path(portable(file_name)).stem)


def run_with(notebook: str, parameters: dict[str, Any], files: Mapping[str, bytes], stem: str) -> Path:
    """Each save gets a new folder under ``runs``, so none replaces another. Returns the report's path.

    ``parameters`` names each of the ``files`` by its ``place_of``.
    """
    if len({place_of(name).casefold() for name in files}) < len(files):
        raise InputError(f"Two of the files would be saved under one name. Rename one of: {', '.join(files)}.")
    dated = portable(f"{stem[:_LONGEST_TITLE].strip()} {dt.datetime.now():%Y-%m-%d %H%M%S}")
    candidates = (Path("runs", dated + "+" * number) for number in count())
    folder = next(path for path in candidates if not path.exists()).resolve()
    (folder / "input").mkdir(parents=True)
    for name, content in files.items():
        (folder / place_of(name)).write_bytes(content)
    experiment = yaml.safe_dump(parameters, allow_unicode=True, sort_keys=False)
    (folder / "experiment.yaml").write_text(experiment, "utf-8")
    # A process of its own, because this one is a kernel with an event loop already running.
    command = [sys.executable, "-m", "reliab_lab", "run", notebook, "-f", "experiment.yaml", "--out", "."]
    environment = os.environ | {"PYTHONIOENCODING": "utf-8"}
    done = subprocess.run(command, cwd=folder, env=environment, capture_output=True, encoding="utf-8", errors="replace")
    if done.returncode:
        raise InputError(f"The report could not be made. {done.stderr.strip().splitlines()[-1]}")
    return folder / notebook / "report.html"
