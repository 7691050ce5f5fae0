"""Records what the reports give on every example and public data set, to show that a change moves no number.

    python tools/snapshot.py before            # on the old code
    python tools/snapshot.py after before      # on the new: records, and lists what differs

A record holds each page's text, each figure's words and curves, and each table unrounded. Keep it out of the
repository, since it quotes the public data sets.
"""

import argparse
import difflib
import html
import os
import re
import sys
import warnings
from collections.abc import Iterator
from pathlib import Path
from typing import Any
from unittest.mock import patch

import matplotlib
import numpy as np
from matplotlib import pyplot
from matplotlib.text import Text

from reliab_lab.plots import render
from reliab_lab.workbench import Run, cells, runner

ROOT = Path(__file__).parents[1]
SHARED = ROOT.parent / "shared"
NUMBER = re.compile(r"-?\d+\.\d{8,}(?:e[-+]?\d+)?")
Case = tuple[str, str, dict[str, Any], Path | None]  # its name, the notebook's number, parameters, an experiment


def files(pattern: str) -> list[Path]:
    return [path for path in sorted(SHARED.glob(pattern)) if path.stem not in ("results", "README")]


def cases() -> Iterator[Case]:
    for number in ("10", "11", "12", "14", "15"):
        yield "default", number, {}, None
        for path in sorted(ROOT.glob(f"experiments/{number}_*/*.yaml")):
            yield path.stem, number, {}, path
    asked = {"required_life": 300, "required_reliability": 0.9, "horizon": 100}
    for path in files("outside/*.csv") + files("outside/prediction/*.csv") + files("field_files/life/*"):
        yield path.stem, "10", {"data_file": str(path), **asked}, None
    for path in files("outside/*.csv")[::3]:
        yield f"{path.stem} alone", "10", {"data_file": str(path)}, None
        yield f"{path.stem} lognormal", "10", {"data_file": str(path), "model": "lognormal"}, None
        yield f"{path.stem} Weibayes", "10", {"data_file": str(path), "method": "weibayes", "shape": 2, **asked}, None
        yield path.stem, "11", {"life_file": str(path), "fleet_size": 30, "horizon_days": 50}, None
        yield path.stem, "12", {"parts": {"a": {"file": str(path)}}, "system": {"parallel": ["a", "a"]}}, None
    for path in files("outside/valve_seats.csv") + files("field_files/plant/*.csv"):
        yield path.stem, "11", {"log_file": str(path)}, None
    for path in files("outside/accelerated/*.csv"):
        names = re.findall(r"temperature_C|voltage_k?V|field_kV_per_mm", path.read_text().partition("\n")[0])
        stresses = {name: "arrhenius" if name.endswith("_C") else "power" for name in names}
        yield path.stem, "14", {"data_file": str(path), "stresses": stresses, "use": dict.fromkeys(names, 20)}, None
    for path in files("outside/repairable/*.csv") + files("field_files/repairs/*"):
        yield path.stem, "15", {"log_file": str(path), "repair_cost": 1, "overhaul_cost": 3}, None


def described(drawing: Any) -> str:
    """A figure's words, and the sum of each curve."""
    figure = render.figure_of(drawing)
    words = [text.get_text() for text in figure.findobj(Text)]
    curves = [np.ma.masked_invalid(line.get_xydata()).sum() for ax in figure.axes for line in ax.lines]
    pyplot.close(figure)
    return " | ".join([*filter(None, words), *map(str, curves)])


def record(notebook: Path, values: dict[str, Any], experiment: Path | None) -> list[str]:
    lines: list[str] = []

    def show(data: dict[str, str], raw: bool) -> None:
        blocks = re.sub(r"</(p|tr|h\d|li)>", "\n", data.get("text/html", data.get("text/markdown", "")))
        lines.extend(html.unescape(re.sub(r"(<[^>]+>)+", " ", blocks)).splitlines())

    def figure(run: Run, drawing: Any, name: str, caption: str) -> None:
        lines.extend([f"figure {name}: {caption}", described(drawing)])

    def write(table: Any, path: Path) -> None:
        lines.extend([f"table {path.name}", *table.to_csv().splitlines()])

    with (
        patch("reliab_lab.workbench.notebook.display", show),
        patch("reliab_lab.workbench.notebook.write_csv", write),
        patch.object(Run, "figure", figure),
        warnings.catch_warnings(record=True) as caught,
    ):
        try:
            given = runner.prepare(notebook, values, experiment).given
            names: dict[str, Any] = {}
            for cell in cells.read(notebook).cells:
                tags = cell.metadata.get("tags", [])
                if cell.cell_type == "code" and "live-only" not in tags:
                    exec(cell.source, names)
                    names |= given if "parameters" in tags else {}
        except Exception as error:  # a refusal is a result too
            lines.append(f"{type(error).__name__}: {error}")
    lines += [f"warning: {warning.message}" for warning in caught]
    return [line.strip().replace(str(ROOT), "") for line in lines if line.strip()]


def differences(old: Path, new: Path) -> list[str]:
    """Figures are compared to seven digits, since the order of a sum moves the last ones."""
    sides = [NUMBER.sub(lambda found: f"{float(found[0]):.7g}", path.read_text("utf-8")) for path in (old, new)]
    return list(difflib.unified_diff(*map(str.splitlines, sides), old.name, new.name, n=0, lineterm=""))


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("folder", type=Path)
    parser.add_argument("earlier", type=Path, nargs="?")
    parser.add_argument("--notebooks", type=Path, default=ROOT / "notebooks", help="such as a release's copies")
    parser.add_argument("--only", default="", help="a pattern for the cases' names, such as '^14'")
    arguments = parser.parse_args()
    arguments.folder.mkdir(parents=True, exist_ok=True)
    matplotlib.use("Agg")
    os.environ |= {"RELIAB_LAB_NO_PROGRESS": "1", "RELIAB_LAB_RUN_FOLDER": str(arguments.folder)}
    moved = 0
    for name, number, values, experiment in cases():
        path = arguments.folder / f"{number} {name}.txt"
        if re.search(arguments.only, path.stem):
            (notebook,) = arguments.notebooks.glob(f"{number}_*.ipynb")
            path.write_text("\n".join(record(notebook, values, experiment)), "utf-8")
            found = differences(arguments.earlier / path.name, path) if arguments.earlier else []
            moved += bool(found)
            sys.stdout.writelines(f"{line}\n" for line in found)
    print(f"{moved} records differ." if arguments.earlier else "Recorded.")
    return int(moved > 0)


if __name__ == "__main__":
    sys.exit(main())
