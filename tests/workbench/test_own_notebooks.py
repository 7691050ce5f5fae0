"""Notebooks that the project did not write, and machines unlike ours."""

import io
import json
import os
import re
import subprocess
import sys
from pathlib import Path
from types import SimpleNamespace

import nbformat
import pandas as pd
import pytest
from nbformat.v4 import new_code_cell, new_notebook

import reliab_lab as rl
from reliab_lab.workbench import Run, home, runner
from reliab_lab.workbench.cli import main

DECLARE = "from reliab_lab.workbench import Declaration, kinds\n"
RELEASED = {
    "": "explorers plots published",
    ".studies": "accuracy cold_standby life_report oilfield redundancy safety weibull_standard your_fleet",
    ".studies.ledger": "Fault Row",
    ".studies.tasks": "run_tasks seeded",
    ".studies.your_life_data": "Report",
    ".systems": "Block analysis",
    ".systems.description": "read_system",
    ".wording": "chance formula number",
    ".workbench.notebook": "Run",
}


@pytest.fixture(autouse=True)
def elsewhere(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def write(name, *cells, **metadata):
    """Each cell is its code, or its tag and its code."""
    tagged = [cell if isinstance(cell, tuple) else ("plain", cell) for cell in cells]
    made = [new_code_cell(code, metadata={"tags": [tag]}) for tag, code in tagged]
    Path(name).parent.mkdir(exist_ok=True)
    nbformat.write(new_notebook(cells=made, metadata=metadata), name)
    return Path(name).resolve()


def test_a_bare_notebook_runs_quietly_in_this_python_whatever_the_console(tmp_path):
    foreign = tmp_path / "jupyter/kernels/python3"
    foreign.mkdir(parents=True)
    (foreign / "kernel.json").write_text(json.dumps({"argv": ["absent"], "display_name": "", "language": "python"}))
    work = "run_tasks(lambda batch: [pd.DataFrame({'a': [size * beside.TWO]})], [[1], [2]], n_jobs=2)['a'].sum()"
    imports = "import sys, beside, pandas as pd\nfrom reliab_lab.workbench import run_tasks"
    write("mine/насос 1.ipynb", ("parameters", "size = 10**2"), imports, f"print(sys.prefix, {work})")
    Path("mine/beside.py").write_text("TWO = 2")
    environment = os.environ | {"JUPYTER_PATH": str(tmp_path / "jupyter"), "PYTHONIOENCODING": "cp1252"}
    del environment["RELIAB_LAB_NO_PROGRESS"]
    command = [sys.executable, "-m", "reliab_lab", "run", "mine/насос 1.ipynb", "-p", "size", "3"]
    done = subprocess.run(command, env=environment, capture_output=True)
    assert (done.returncode, done.stderr, len(done.stdout.splitlines())) == (0, b"", 2)
    assert f"{sys.prefix} 12" in Path("runs/насос 1/report.html").read_text("utf-8")


def test_a_console_that_lacks_a_letter_shows_its_code(monkeypatch):
    console = io.TextIOWrapper(io.BytesIO(), "ascii", write_through=True)
    monkeypatch.setattr(sys, "stdout", console)
    assert main(["new", "é"]) == 0
    assert rb"\xe9" in console.buffer.getvalue()


@pytest.mark.parametrize("place", ["my study.ipynb", "notebooks/my study.ipynb"])
def test_any_notebook_is_found_by_its_name(place):
    path = write(place)
    assert home.find_notebook("my study") == home.find_notebook("my study.ipynb") == path


def test_defaults_may_be_computed_or_unpacked():
    source = "import numpy as np\nlow, high = 1, 2.5\nn = 10**3\nsizes = list(range(2))\ngrid = np.ones(3)\n"
    path = write("a.ipynb", ("parameters", source + "more = grid or 1\npair = ['a', 1]\nhere = !pwd"))
    job = runner.prepare(path, {"high": "3", "sizes": "5", "grid": "[1, 2]", "pair": "[b, 2]"})
    assert job.given == {"high": 3, "sizes": [5], "grid": [1, 2], "pair": ["b", 2]}
    assert [job.defaults[name] for name in ("low", "n", "more")] == [1, 1000, None]
    with pytest.raises(rl.InputError, match="n must be a finite number"):
        runner.prepare(path, {"n": "many"})


@pytest.mark.parametrize(
    "tag, code, message",
    [
        ("declaration", "Declaration({'n': kinds.whole(1)})", "must make one"),
        ("declaration", "d = Declaration({'n': kinds.hole})", "AttributeError"),
        ("declaration", "d = Declaration({'n': kinds.whole(least)})", "run alone"),
        ("declaration", "d = Declaration({'m': kinds.number})", "declares 'm'"),
        ("declaration", "d = Declaration({'n': 5})", "kind of n must be a function"),
        ("declaration", "d = Declaration({'n': int})", "kind declared for n"),
        ("declaration", "d = Declaration({'n': kinds.whole})", "kind declared for n"),
        ("declaration", "d = Declaration({'n': kinds.list_of})", "kind declared for n"),
        ("declaration", "d = Declaration(check=lambda values: values['m'])", "check fails with KeyError"),
        ("parameters", "n = 3", "second cell tagged"),
        ("parameters", "n = = 3", "not a notebook that can be run"),
    ],
)
def test_a_slip_in_a_notebook_is_explained_before_any_work(capsys, tag, code, message):
    write("a.ipynb", ("parameters", "n = 1"), (tag, DECLARE + code))
    assert main(["run", "a.ipynb", "-p", "n", "2"]) == 2
    assert message in capsys.readouterr().err and not Path("runs").exists()


def test_a_missing_tag_and_another_language_are_named():
    with pytest.raises(rl.InputError, match="tag 'parameters'"):
        runner.prepare(write("a.ipynb", "n = 1"), {"n": "2"})
    with pytest.raises(rl.InputError, match="written in R"):
        runner.prepare(write("a.ipynb", ("parameters", "n = 1"), language_info={"name": "R"}), {})


def test_an_executed_notebook_is_run_again_with_the_values_that_it_holds():
    path = write("a.ipynb", ("parameters", "n = 1"), ("injected-parameters", "n = 5"))
    assert runner.prepare(path, {}).given == {"n": 5}


def test_a_copy_of_the_template_is_not_bound_by_its_declaration():
    path = write("a.ipynb", ("parameters", "sizes = [0.5]"), reliab_lab="16_your_own_study")
    assert runner.prepare(path, {"sizes": "1.5"}).given == {"sizes": [1.5]}
    assert Run("16_your_own_study", {"sizes": [0.5]}).parameters == {}


def test_a_released_copy_is_checked_like_its_original():
    path = write("a.ipynb", ("parameters", "samples = 1"), reliab_lab="02_cold_standby_study")
    assert runner.prepare(path, {"samples": "2"}).given == {"samples": 2}
    with pytest.raises(rl.InputError, match="whole number"):
        runner.prepare(path, {"samples": "2.5"})


@pytest.mark.parametrize("before, in_jupyter", [("import numpy", False), ("# Parameters\nn = 1", True)])
def test_a_users_own_heading_is_not_taken_for_papermills(before, in_jupyter):
    shell = SimpleNamespace(get_parent=lambda: {"content": {"allow_stdin": in_jupyter}})
    names = {"In": ["", before, "# Parameters\nn = 1\nm = '5'"], "n": 1, "m": "5", "get_ipython": lambda: shell}
    Run("mine", names)
    assert names["m"] == "5"


def test_the_template_gives_the_same_numbers_on_two_cores(in_process):
    one, two = (in_process("16", trials=100, sizes=[5, 10], n_jobs=n)[0]["shapes"] for n in (1, 2))
    pd.testing.assert_frame_equal(one, two, check_exact=True)


@pytest.mark.parametrize("module", RELEASED)
def test_released_import_paths(module):
    names = {}
    exec(f"from reliab_lab{module} import {', '.join(RELEASED[module].split())}", names)
    assert set(RELEASED[module].split()) <= set(names)


def test_new_copies_the_docs_that_the_notebooks_point_to():
    assert main(["new", "lab"]) == 0
    text = "".join(path.read_text("utf-8") for path in Path("lab/notebooks").iterdir())
    pages = set(re.findall(r"docs/\w+\.md", text))
    assert pages and all(Path("lab", page).is_file() for page in pages)
