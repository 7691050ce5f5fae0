import re
import subprocess
import sys
from pathlib import Path

import nbformat
import pytest

from reliab_lab.workbench import parameters, runner

ROOT = Path(__file__).parents[2]
NOTEBOOKS = sorted((ROOT / "notebooks").glob("*.ipynb"))
EXPERIMENTS = sorted((ROOT / "experiments").glob("[0-9]*/*.yaml"))
SMALLER = {"unit_scales": [1500], "extra_seeds": 0, "fleets": 10, "sizes": [3, 10], "trials": 10, "n_jobs": 1}
SMALLER |= {"system_trials": 4}
LEAST = {"16_your_own_study": {"trials": 100, "sizes": [5, 10]}}  # the smallest that they accept
LEAST |= {"13_accuracy_and_speed": {"fleets": 2}, "09_safety_economics": {"spread": [1.5, 1.5, 1.5]}}
MARKS = {"13_accuracy_and_speed": [pytest.mark.audit]}


@pytest.mark.parametrize("path", NOTEBOOKS, ids=lambda path: path.stem)
def test_committed_notebooks_declare_their_parameters_and_hold_their_outputs(path):
    job, notebook = runner.prepare(path, {}), nbformat.read(path, 4)
    assert notebook.metadata["reliab_lab"] == path.stem
    assert set(job.defaults) == set(parameters.inspect(path)[1].kinds)
    for cell in notebook.cells:  # nbval passes a cleared notebook without comparing anything
        if cell.cell_type == "code":
            assert cell.execution_count
            assert cell.outputs or not re.search(r"^(run\.table|run\.conclude|report\.show)", cell.source, re.M)


@pytest.mark.parametrize(
    "path",
    [pytest.param(path, marks=MARKS.get(path.parent.name, [])) for path in EXPERIMENTS],
    ids=lambda path: f"{path.parent.name[:2]}-{path.stem}",
)
def test_experiment_files_run(path, in_process):
    job = runner.prepare(ROOT / "notebooks" / f"{path.parent.name}.ipynb", {}, path)
    smaller = {name: value for name, value in SMALLER.items() if name in job.defaults}
    smaller |= LEAST.get(path.parent.name, {})
    names, text = in_process(path.parent.name[:2], **job.given | smaller)
    assert job.given and set(job.given) <= set(names["run"].parameters) and " nan" not in text


def test_nbval_notices_a_changed_number(tmp_path):
    text = (ROOT / "notebooks/01_models_and_schemes.ipynb").read_text("utf-8")
    assert "<td>2708</td>" in text
    (tmp_path / "changed.ipynb").write_text(text.replace("<td>2708</td>", "<td>2709</td>"), encoding="utf-8")
    command = [sys.executable, "-m", "pytest", "-q", "--nbval", "--nbval-current-env", "changed.ipynb"]
    assert "1 failed" in subprocess.run(command, cwd=tmp_path, capture_output=True, text=True).stdout
