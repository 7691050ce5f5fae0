"""Checks a notebook's parameters, runs it through papermill, and publishes the run folder."""

import datetime as dt
import hashlib
import logging
import shutil
import sys
import tempfile
import warnings
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import nbformat
import pandas as pd

from reliab_lab import __version__
from reliab_lab.errors import InputError, ReadingWarning
from reliab_lab.systems.description import DescriptionError
from reliab_lab.workbench import ledger, parameters, report, run_folder, staging
from reliab_lab.workbench.environment import NO_PROGRESS, NOTEBOOK_FOLDER, RUN_FOLDER
from reliab_lab.workbench.experiment import line_of, parse_yaml
from reliab_lab.workbench.export import write_csv
from reliab_lab.workbench.fingerprint import file_digest
from reliab_lab.workbench.home import locate_files
from reliab_lab.workbench.kinds import TASKS, needs_all_entries


class RunError(Exception):
    """A notebook stopped at a cell, or its results could not be filed. ``folder`` has what it left."""

    def __init__(self, message: str, folder: Path | None = None) -> None:
        super().__init__(message)
        self.folder = folder


@dataclass(frozen=True)
class Job:
    """A notebook with checked parameters."""

    notebook: Path
    defaults: dict[str, Any]
    given: dict[str, Any]
    inputs: list[Path]

    @property
    def values(self) -> dict[str, Any]:
        return self.defaults | self.given


def _experiment(path: Path) -> dict[str, Any]:
    values = parse_yaml(str(path), path.read_bytes()) or {}
    if not isinstance(values, dict):
        raise InputError(f"{path} must hold lines of the form 'name: value'.")
    return values


def prepare(notebook: Path, overrides: Mapping[str, Any], experiment: Path | None = None) -> Job:
    """Refuses a wrong name, type or range before any work."""
    defaults, declaration = parameters.inspect(notebook)
    given = {}
    inputs = [experiment] if experiment else []
    if experiment:
        replaced = {name for name in overrides if not needs_all_entries(declaration.kinds.get(name))}
        stored = {key: value for key, value in _experiment(experiment).items() if key not in replaced}
        try:
            given = declaration.convert(locate_files(stored, "", [experiment.parent], []), defaults)
        except InputError as error:
            raise InputError(f"{experiment}: {error}") from None
    mappings = {name: value for name, value in given.items() if isinstance(value, dict)}
    given |= declaration.convert(overrides, defaults | mappings)
    parameters.refuse_overwritten(notebook, given)
    if not given:
        given = parameters.injected_earlier(notebook)
        given.pop("checkpoint_dir", None)
    values = locate_files(defaults | given, "", [], inputs)
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore", ReadingWarning)  # the report says how each file was read
            parameters.check_together(declaration, values)
    except DescriptionError as error:
        stored_there = experiment and error.place[0] not in {parameters.parameter_of(name) for name in overrides}
        line = line_of(experiment.read_bytes(), error.place) if experiment and stored_there else None
        raise InputError(f"{experiment}, line {line}: {error}" if line else str(error)) from None
    return Job(notebook, defaults, given, inputs)


def _literal(path: Path) -> str:
    """papermill would fill braces in a path with parameters."""
    return str(path).replace("{", "{{").replace("}", "}}")


def _papermill(job: Job, values: dict[str, Any], executed: Path, progress: bool) -> None:
    import papermill
    from nbclient.exceptions import DeadKernelError

    from reliab_lab.workbench import kernel

    logging.getLogger("papermill").setLevel(logging.ERROR)
    variables = {RUN_FOLDER: str(executed.parent), NOTEBOOK_FOLDER: str(job.notebook.resolve().parent)}
    if not (progress and sys.stderr.isatty()):
        variables[NO_PROGRESS] = "1"
    with tempfile.TemporaryFile() as log:
        try:
            papermill.execute_notebook(
                _literal(job.notebook),
                _literal(executed),
                kernel.injectable(values),
                kernel_name="python3",
                language=kernel.LANGUAGE,
                kernel_manager_class=kernel.manager(variables, log),
                progress_bar=False,
                request_save_on_cell_execute=False,
                stderr_file=sys.stderr if progress else None,
            )
        except papermill.PapermillExecutionError as error:
            kind = "" if error.ename in ("InputError", "FitError", "LedgerError") else f"{error.ename}: "
            raise RunError(kind + " ".join(error.evalue.split())) from None
        except DeadKernelError:
            advice = "The kernel died, perhaps for want of memory. Try a smaller run."
            raise RunError(advice + kernel.last_words(log)) from None
        except RuntimeError as error:
            raise RunError(f"The kernel did not answer ({error}).{kernel.last_words(log)}") from None


def _checkpoint_folder(job: Job, out: Path) -> Path:
    """One for each set of parameters, so that a run clears only its own. Where the tasks run makes no difference."""
    settings = {name: value for name, value in job.values.items() if name not in TASKS}
    digest = hashlib.sha256(ascii(settings).encode()).hexdigest()[:16]
    return out / f".{job.notebook.stem}.checkpoints" / digest


def _write_report(executed: Path, source: Path) -> str:
    """Returns why the report could not be made, or nothing."""
    footer = f"{executed.stem}, reliab_lab {__version__}, {dt.date.today()}."
    try:
        page = report.to_html(nbformat.read(executed, as_version=4), footer, source.parent)
        page = report.sharpened(page, executed.with_name("figures"))
        executed.with_name("report.html").write_text(page, encoding="utf-8", errors="replace")
    except Exception as error:  # whatever it is, the results matter more than their report
        return f"{type(error).__name__}: {error}"
    return ""


def _publish(job: Job, inputs: dict[str, str], fresh: Path, folder: Path) -> None:
    try:
        run_folder.write_manifest(fresh, job.notebook, job.values, inputs)
        renamed = run_folder.replace(folder, fresh)
    except (OSError, InputError) as error:
        place = run_folder.set_aside(fresh, folder)
        cause = f"{folder} could not be replaced; a file in it may be open in another program ({error})"
        raise RunError(f"The run is kept in {place}. {cause}", place) from None
    for path in renamed:
        print(f"  Your copy is kept as {path}", file=sys.stderr)


def _file_failure(job: Job, inputs: dict[str, str], fresh: Path, failed: Path) -> RunError:
    """Files what a failed run left, and says where."""
    with staging.staged(failed) as copy:  # through a link, the two folders may be on different disks
        shutil.copytree(fresh, copy, dirs_exist_ok=True)
        try:
            _publish(job, inputs, copy, failed)
        except RunError as unfiled:
            return unfiled
    return RunError(f"The failed run is in {failed}", failed)


def execute(job: Job, out: Path, progress: bool = True) -> Path:
    """Runs ``job`` into ``out/<notebook>``. A failed run goes to ``<notebook>.failed`` and touches nothing else."""
    name = job.notebook.stem
    out = out.resolve()
    folder = run_folder.followed(out / name)
    failed = run_folder.followed(out / f"{name}.failed")
    for target in (folder, failed):
        for remark in staging.recover(target):
            print(f"  {remark}", file=sys.stderr)
        run_folder.own_files(target)
    inputs = {str(path): file_digest(path) for path in (job.notebook, *job.inputs)}
    checkpoints = _checkpoint_folder(job, out)
    values = dict(job.given)
    if "checkpoint_dir" in job.defaults and not job.values["checkpoint_dir"]:
        values["checkpoint_dir"] = str(checkpoints)
    with staging.staged(folder) as fresh:
        try:
            _papermill(job, values, fresh / job.notebook.name, progress)
        except RunError as error:
            filed = _file_failure(job, inputs, fresh, failed)
            raise RunError(f"{name} failed: {str(error).removesuffix('.')}. {filed}", filed.folder) from None
        report_failure = _write_report(fresh / job.notebook.name, job.notebook)
        if not (fresh / "ledger.csv").exists():
            write_csv(pd.DataFrame(columns=ledger.COLUMNS), fresh / "ledger.csv")
        _publish(job, inputs, fresh, folder)
    if report_failure:
        raise RunError(f"The results are in {folder}, but the report could not be made: {report_failure}", folder)
    shutil.rmtree(checkpoints, ignore_errors=True)
    with suppress(OSError):  # unless it holds those of other runs
        checkpoints.parent.rmdir()
    return folder
