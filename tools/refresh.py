"""Re-executes the committed notebooks, and rewrites them and their figures. Arguments: notebook numbers, or none."""

import os
import shutil
import sys
import tempfile
from pathlib import Path

import nbformat

from reliab_lab.workbench import runner

ROOT = Path(__file__).parents[1]
WIDGET = "application/vnd.jupyter.widget-view+json"


def refresh(path: Path, out: Path) -> None:
    folder = runner.execute(runner.prepare(path, {}), out)
    notebook = nbformat.read(path, as_version=4)
    executed = nbformat.read(folder / path.name, as_version=4)
    results = {cell.id: cell for cell in executed.cells}
    for count, cell in enumerate((cell for cell in notebook.cells if cell.cell_type == "code"), 1):
        # A panel cannot work without a kernel, so a stored one would only show an error.
        cell.outputs = [output for output in results[cell.id].outputs if WIDGET not in output.get("data", {})]
        cell.execution_count = count
        for output in cell.outputs:
            if output.get("name") == "stderr":
                sys.exit(f"{path.name} warns: {output.text}")
            if "execution_count" in output:
                output.execution_count = count
    nbformat.write(notebook, path)
    shutil.rmtree(ROOT / "figures" / path.stem, ignore_errors=True)
    if (folder / "figures").exists():
        shutil.copytree(folder / "figures", ROOT / "figures" / path.stem, ignore=shutil.ignore_patterns("*.svg"))
    print("refreshed", path.name)


if __name__ == "__main__":
    os.environ["RELIAB_LAB_NO_PROGRESS"] = "1"
    with tempfile.TemporaryDirectory() as scratch:
        for notebook_path in sorted((ROOT / "notebooks").glob("*.ipynb")):
            if not sys.argv[1:] or notebook_path.name[:2] in sys.argv[1:]:
                refresh(notebook_path, Path(scratch))
