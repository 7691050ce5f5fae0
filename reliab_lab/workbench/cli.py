"""The ``reliab-lab`` command."""

import argparse
import sys
import time
from collections.abc import Sequence
from pathlib import Path

import pandas as pd

from reliab_lab import __version__
from reliab_lab.errors import InputError
from reliab_lab.workbench import home, ledger, runner
from reliab_lab.workbench.export import read_exact, write_csv


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(prog="reliab-lab", description="A research workbench for reliability engineering.")
    parser.add_argument("--version", action="version", version=__version__)
    commands = parser.add_subparsers(dest="command", required=True)
    run = commands.add_parser("run", help="run notebooks and write their reports")
    run.add_argument("notebooks", nargs="*", metavar="NOTEBOOK", help="a number, name or path (default: the studies)")
    run.add_argument(
        "-p", dest="values", nargs=2, action="append", default=[], metavar=("NAME", "VALUE"), help="set a parameter"
    )
    run.add_argument(
        "-f", dest="files", nargs=1, action="extend", default=[], metavar="FILE", help="an experiment file; repeat it "
        "for a sweep",
    )  # fmt: skip
    run.add_argument("--out", type=Path, default=Path("runs"), metavar="DIR", help="where results go (default: runs)")
    new = commands.add_parser("new", help="copy the notebooks and experiments to a folder of your own")
    new.add_argument("folder", type=Path, metavar="DIR")
    return parser


def _variants(files: Sequence[str]) -> dict[str, Path | None]:
    """The experiment files, by the subfolder that each writes to. Only a sweep needs subfolders."""
    paths = [home.find_input(file) for file in files]
    if len(paths) < 2:
        return {"": paths[0] if paths else None}
    if len({path.stem.lower() for path in paths}) < len(paths):
        raise InputError("The files of a sweep need different names, since each names its run folder.")
    return {path.stem: path for path in paths}


def _gather(results: list[tuple[str, runner.Job, Path | str]], path: Path) -> None:
    """One row for each run of a sweep: the parameters that differ, and the key results."""
    settings = pd.DataFrame([job.defaults | job.given for _, job, _ in results]).map(str)
    rows = []
    for _, _, outcome in results:
        summary = outcome / "summary.csv" if isinstance(outcome, Path) else None
        found = read_exact(summary).astype(object).iloc[0] if summary and summary.exists() else {}
        rows.append({"status": "ok" if summary else outcome, **found})
    names = pd.DataFrame([{"experiment": name, "notebook": job.notebook.stem} for name, job, _ in results])
    table = pd.concat([names, settings.loc[:, settings.nunique() > 1], pd.DataFrame(rows)], axis=1)
    write_csv(table, path)
    print(f"\n{table.to_string(index=False, max_colwidth=30)}\nSweep table: {path}")


def _run(arguments: argparse.Namespace) -> int:
    notebooks = list(dict.fromkeys(home.find_notebook(name) for name in arguments.notebooks or home.studies()))
    if len({notebook.stem for notebook in notebooks}) < len(notebooks):
        raise InputError("Two of the notebooks have one name and would share a run folder. Run them to separate --out.")
    variants = _variants(arguments.files)
    jobs = [(v, runner.prepare(nb, dict(arguments.values), file)) for nb in notebooks for v, file in variants.items()]
    results: list[tuple[str, runner.Job, Path | str]] = []
    ledgers = []
    for variant, job in jobs:
        started, out, name = time.perf_counter(), arguments.out / variant, job.notebook.stem
        print(f"Running {name} {variant}".strip(), flush=True)
        try:
            folder = runner.execute(job, out)
            print(f"  {out / name / 'report.html'} ({time.perf_counter() - started:.0f} s)", flush=True)
            results.append((variant, job, folder))
        except runner.RunError as error:
            print(f"error: {error}", file=sys.stderr)
            results.append((variant, job, str(error)))
            folder = out / f"{name}.failed"
        if (folder / "ledger.csv").exists() and len(rows := pd.read_csv(folder / "ledger.csv")):
            ledgers.append(rows.assign(study=f"{name} {variant}".strip()))
    if ledgers:
        counts = ledger.summary(pd.concat(ledgers))
        counts.loc["total"] = counts.sum()
        print(f"\nLedger\n{counts.rename_axis(index=None).to_string()}")
    if len(variants) > 1:
        _gather(results, arguments.out / "sweep.csv")
    return int(any(isinstance(outcome, str) for _, _, outcome in results))


def _new(folder: Path) -> int:
    written, kept = home.copy_out(folder)
    print(f"Wrote {len(written)} files to {folder}." + (f" Left {len(kept)} that were already there." if kept else ""))
    print(f"Go there, run 'jupyter lab', and open notebooks/{next(iter(home.shipped_notebooks()))}.ipynb.")
    return 0


def main(argv: Sequence[str] | None = None) -> int:
    """Returns 0, or 1 if a notebook failed, or 2 if the command was wrong."""
    arguments = _parser().parse_args(argv)
    try:
        return _run(arguments) if arguments.command == "run" else _new(arguments.folder)
    except (InputError, OSError) as error:
        print(f"error: {error}", file=sys.stderr)
        return 2
    except KeyboardInterrupt:
        print("Interrupted. Run the same command again: a long study resumes where it stopped.", file=sys.stderr)
        return 130
