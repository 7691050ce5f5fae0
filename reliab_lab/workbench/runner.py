"""Checks a notebook's parameters, runs it through papermill, and publishes the run folder."""

import datetime as dt
import logging
import os
import shutil
import sys
import uuid
import warnings
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import nbformat
import pandas as pd

from reliab_lab import __version__
from reliab_lab._environment import RUN_FOLDER
from reliab_lab.errors import InputError, ReadingWarning
from reliab_lab.systems.description import DescriptionError
from reliab_lab.workbench import ledger, parameters, report, run_folder
from reliab_lab.workbench.experiment import line_of, parse_yaml
from reliab_lab.workbench.export import write_csv
from reliab_lab.workbench.home import locate_files


class RunError(Exception):
    """A notebook stopped at a cell."""


@dataclass(frozen=True)
class Job:
    """A notebook with checked parameters."""

    notebook: Path
    defaults: dict[str, Any]
    given: dict[str, Any]
    inputs: list[Path]


def _experiment(path: Path) -> dict[str, Any]:
    values = parse_yaml(str(path), path.read_bytes()) or {}
    if not isinstance(values, dict):
        raise InputError(f"{path} must hold lines of the form 'name: value'.")
    return values


def prepare(notebook: Path, overrides: Mapping[str, Any], experiment: Path | None = None) -> Job:
    """Refuses a wrong name, type or range before any work."""
    defaults, declaration = parameters.inspect(notebook)
    given, inputs = {}, [experiment] if experiment else []
    if experiment:
        stored = {key: value for key, value in _experiment(experiment).items() if key not in overrides}
        try:
            given = declaration.convert(locate_files(stored, "", [experiment.parent], []), defaults)
        except InputError as error:
            raise InputError(f"{experiment}: {error}") from None
    given |= declaration.convert(overrides, defaults)
    values = locate_files(defaults | given, "", [], inputs)
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore", ReadingWarning)  # the report says how each file was read
            if declaration.check:
                declaration.check(values)
    except DescriptionError as error:
        stored_there = experiment and error.place[0] not in overrides
        line = line_of(experiment.read_bytes(), error.place) if experiment and stored_there else None
        raise InputError(f"{experiment}, line {line}: {error}" if line else str(error)) from None
    return Job(notebook, defaults, given, inputs)


@contextmanager
def _kernel_environment(folder: Path) -> Iterator[None]:
    before, os.environ[RUN_FOLDER] = os.environ.get(RUN_FOLDER, ""), str(folder)
    try:
        yield
    finally:
        os.environ[RUN_FOLDER] = before


def _papermill(job: Job, values: dict[str, Any], executed: Path, progress: bool) -> None:
    import papermill
    from nbclient.exceptions import DeadKernelError

    logging.getLogger("papermill").setLevel(logging.ERROR)
    source, target = (str(path).replace("{", "{{").replace("}", "}}") for path in (job.notebook, executed))
    try:
        with _kernel_environment(executed.parent):
            papermill.execute_notebook(
                source,
                target,
                values,
                kernel_name="python3",
                progress_bar=False,
                request_save_on_cell_execute=False,
                stderr_file=sys.stderr if progress else None,
                extra_arguments=["--log-level=ERROR"],
            )
    except papermill.PapermillExecutionError as error:
        kind = "" if error.ename in ("InputError", "FitError", "LedgerError") else f"{error.ename}: "
        raise RunError(kind + " ".join(error.evalue.split())) from None
    except DeadKernelError:
        raise RunError("The kernel died, perhaps for want of memory. Try a smaller run.") from None


def execute(job: Job, out: Path, progress: bool = True) -> Path:
    """Runs ``job`` into ``out/<notebook>``. A failed run goes to ``<notebook>.failed`` and touches nothing else."""
    name, out = job.notebook.stem, out.resolve()
    folder, failed, checkpoints = out / name, out / f"{name}.failed", out / f".{name}.checkpoints"
    for target in (folder, failed):
        run_folder.own_files(target)
    fresh, values = out / f".{name}.{uuid.uuid4().hex[:8]}", dict(job.given)
    fresh.mkdir(parents=True)
    if "checkpoint_dir" in job.defaults and not (job.defaults | values)["checkpoint_dir"]:
        values["checkpoint_dir"] = str(checkpoints)
    try:
        try:
            _papermill(job, values, fresh / job.notebook.name, progress)
        except RunError as error:
            run_folder.write_manifest(fresh, job.notebook, job.defaults | job.given, job.inputs)
            run_folder.replace(failed, fresh)
            raise RunError(f"{name} failed: {error}") from None
        footer = f"{name}, reliab_lab {__version__}, {dt.date.today()}."
        page = report.to_html(nbformat.read(fresh / job.notebook.name, as_version=4), footer)
        (fresh / "report.html").write_text(page, encoding="utf-8")
        if not (fresh / "ledger.csv").exists():
            write_csv(pd.DataFrame(columns=ledger.COLUMNS), fresh / "ledger.csv")
        run_folder.write_manifest(fresh, job.notebook, job.defaults | job.given, job.inputs)
        run_folder.replace(folder, fresh)
    finally:
        shutil.rmtree(fresh, ignore_errors=True)
    shutil.rmtree(checkpoints, ignore_errors=True)
    return folder
