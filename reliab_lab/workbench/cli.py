"""The ``reliab-lab`` command."""

import argparse
import io
import sys
import time
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import pandas as pd

from reliab_lab import __version__
from reliab_lab.errors import InputError
from reliab_lab.workbench import grid, home, ledger, runner, sweep


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(prog="reliab-lab", description="A research workbench for reliability engineering.")
    parser.add_argument("--version", action="version", version=__version__)
    commands = parser.add_subparsers(dest="command", required=True)
    run = commands.add_parser("run", help="run notebooks and write their reports")
    run.add_argument("notebooks", nargs="*", metavar="NOTEBOOK", help="a number, name or path (default: the studies)")
    repeated: dict[str, Any] = {"action": "append", "default": []}
    run.add_argument(
        "-p",
        dest="values",
        nargs=2,
        metavar=("NAME", "VALUE"),
        help="set a parameter, or one entry of it as NAME.ENTRY",
        **repeated,
    )
    run.add_argument("-f", dest="files", metavar="FILE", help="an experiment file; repeat it for a sweep", **repeated)
    run.add_argument(
        "--grid",
        nargs=2,
        metavar=("NAME", "VALUES"),
        help='run once for each value, as in --grid seed "[1, 2, 3]"; repeat it for every combination',
        **repeated,
    )
    run.add_argument("--out", type=Path, default=Path("runs"), metavar="DIR", help="where results go (default: runs)")
    new = commands.add_parser("new", help="copy the notebooks, experiments and docs to a folder of your own")
    new.add_argument("folder", type=Path, metavar="DIR")
    return parser


def _execute(experiment: str, job: runner.Job, out: Path) -> sweep.Outcome:
    name = job.notebook.stem
    print(f"Running {name} {experiment}".strip(), flush=True)
    started = time.perf_counter()
    try:
        folder = runner.execute(job, out)
    except runner.RunError as error:
        print(f"error: {error}", file=sys.stderr)
        return sweep.Outcome(experiment, job, error.folder or out / f"{name}.failed", str(error))
    print(f"  {out / name / 'report.html'} ({time.perf_counter() - started:.0f} s)", flush=True)
    return sweep.Outcome(experiment, job, folder)


def _print_ledger(outcomes: list[sweep.Outcome]) -> None:
    ledgers = []
    for outcome in outcomes:
        path = outcome.folder / "ledger.csv"
        rows = pd.read_csv(path) if path.exists() else pd.DataFrame()
        if len(rows):
            ledgers.append(rows.assign(study=f"{outcome.job.notebook.stem} {outcome.experiment}".strip()))
    if ledgers:
        counts = ledger.summary(pd.concat(ledgers))
        counts.loc["total"] = counts.sum()
        print(f"\nLedger\n{counts.rename_axis(index=None).to_string()}")


def _run(arguments: argparse.Namespace) -> int:
    notebooks = list(dict.fromkeys(home.find_notebook(name) for name in arguments.notebooks or home.studies()))
    if len({notebook.stem for notebook in notebooks}) < len(notebooks):
        raise InputError("Two of the notebooks have one name and would share a run folder. Run them to separate --out.")
    fixed = dict(arguments.values)
    points = grid.points(arguments.files, arguments.grid, fixed)
    jobs = [
        (point.name, runner.prepare(notebook, fixed | point.values, point.experiment))
        for notebook in notebooks
        for point in points
    ]
    outcomes = [_execute(experiment, job, arguments.out / experiment) for experiment, job in jobs]
    _print_ledger(outcomes)
    if len(points) > 1 or arguments.grid:
        table = sweep.gather(outcomes)
        print(f"\n{table.to_string(index=False, max_colwidth=30)}")
        print(sweep.save(table, arguments.out / "sweep.csv"))
    return int(any(outcome.error for outcome in outcomes))


def _new(folder: Path) -> int:
    written, kept = home.copy_out(folder)
    print(f"Wrote {len(written)} files to {folder}." + (f" Left {len(kept)} that were already there." if kept else ""))
    print(f"Go there, run 'jupyter lab', and open notebooks/{next(iter(home.shipped_notebooks()))}.ipynb.")
    return 0


def main(argv: Sequence[str] | None = None) -> int:
    """Returns 0, or 1 if a notebook failed, or 2 if the command was wrong."""
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):  # a pipe on Windows lacks most letters
            stream.reconfigure(errors="backslashreplace")
    arguments = _parser().parse_args(argv)
    try:
        return _run(arguments) if arguments.command == "run" else _new(arguments.folder)
    except (InputError, OSError) as error:
        print(f"error: {error}", file=sys.stderr)
        return 2
    except KeyboardInterrupt:
        print("Interrupted. Run the same command again: a long study resumes where it stopped.", file=sys.stderr)
        return 130
