import hashlib
import json
import subprocess
import sys

import nbformat
import pandas as pd
import pytest
from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook

from reliab_lab.workbench.cli import main

PARAMETERS = 'sizes = [1.0]\nflag = False\nrate: float | None = None\nday = "a=b"\ndata_file = ""\nfail = ""'
BODY = """
import json
from reliab_lab.workbench.ledger import Row
from reliab_lab.workbench import Run
run = Run("00_start_here", globals())
print(json.dumps([sizes, flag, rate, day, open(data_file).read() if data_file else ""]))
if fail == "cell":
    raise ZeroDivisionError("no pumps")
run.ledger([Row.printed("one", "1.0", 2.0 if fail == "ledger" else 1.0)])
"""


@pytest.fixture
def probe(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    cells = [new_markdown_cell("# Probe\n\nIntroduction with $x^2$."), new_code_cell(PARAMETERS), new_code_cell(BODY)]
    cells.append(new_code_cell("run.conclude('The <b>answer</b>', total=sum(sizes))"))
    cells[1].metadata.tags, cells[3].metadata.tags = ["parameters"], ["conclusion"]
    nbformat.write(new_notebook(cells=cells, metadata={"language_info": {"name": "python"}}), "probe.ipynb")
    return tmp_path


def printed(folder):
    cells = nbformat.read(folder / "probe.ipynb", 4).cells
    return next(json.loads(o.text) for c in cells for o in c.get("outputs", []) if o.get("name") == "stdout")


def test_values_arrive_as_meant_by_flag_and_by_file(probe):
    (probe / "мои данные").mkdir()
    (probe / "мои данные" / "насос 1.csv").write_text("pump")
    values = {"sizes": "[1, 2e-3]", "flag": "true", "rate": "1e-6", "day": "2012-12-31"}
    flags = [word for pair in values.items() for word in ("-p", *pair)]
    assert main(["run", "probe.ipynb", *flags, "-p", "data_file", "мои данные/насос 1.csv"]) == 0
    lines = [f"{name}: {value}" for name, value in values.items()] + ["data_file: насос 1.csv"]
    (probe / "мои данные" / "e.yaml").write_text("\n".join(lines), encoding="utf-8")
    assert main(["run", "probe.ipynb", "-f", "мои данные/e.yaml", "--out", "{other}"]) == 0
    assert (
        printed(probe / "runs/probe")
        == printed(probe / "{other}/probe")
        == [[1, 0.002], True, 1e-6, "2012-12-31", "pump"]
    )

    manifest = json.loads((probe / "runs/probe/manifest.json").read_text("utf-8"))
    assert hashlib.sha256(b"pump").hexdigest() in manifest["inputs"].values()
    page = (probe / "runs/probe/report.html").read_text("utf-8")
    assert page.index("<h1>") < page.index("The &lt;b&gt;answer") < page.index("Introduction")
    assert "<math" in page and "import json" not in page and "<script" not in page


@pytest.mark.parametrize(
    "arguments, message",
    [
        (["2", "-p", "sample_sise", "5"], "Did you mean 'sample_size'? Valid: unit_scales"),
        (["02", "-p", "samples", "2.5"], "samples must be a whole number"),
        (["cold_standby_study", "-p", "unit_shapes", "[1, -1]"], "unit_shapes must be greater than 0"),
        (["77"], "02_cold_standby_study"),
        (["2", "-f", "missing.yaml"], "no file 'missing.yaml'"),
        (["2", "-f", "twice.yaml"], "line 2: 'seed' is given twice"),
    ],
)
def test_mistakes_are_refused_before_any_work(probe, capsys, arguments, message):
    (probe / "twice.yaml").write_text("seed: 1\nseed: 2")
    assert main(["run", *arguments]) == 2
    assert message in capsys.readouterr().err
    assert not (probe / "runs").exists()


def test_a_failed_run_keeps_the_last_good_one_and_a_new_run_keeps_the_users_files(probe, capsys):
    folder = probe / "runs/probe"
    assert main(["run", "probe.ipynb"]) == 0
    (folder / "notes.txt").write_text("mine")
    before = {path: path.read_bytes() for path in folder.iterdir()}
    assert main(["run", "probe.ipynb", "-p", "fail", "cell"]) == 1
    place = f"The failed run is in {probe / 'runs/probe.failed'}\n"
    assert capsys.readouterr().err == f"error: probe failed: ZeroDivisionError: no pumps. {place}"
    assert main(["run", "probe.ipynb", "-p", "fail", "ledger"]) == 1
    said = capsys.readouterr().err
    assert "change the rows in the cell that calls run.ledger" in said and said.endswith(place)
    assert list(pd.read_csv(probe / "runs/probe.failed/ledger.csv")["verdict"]) == ["disagrees"]
    assert {path: path.read_bytes() for path in folder.iterdir()} == before
    assert main(["run", "probe.ipynb", "-p", "flag", "yes"]) == 0
    assert printed(folder)[1] is True and (folder / "notes.txt").read_text() == "mine"


def test_a_folder_that_no_run_made_is_left_alone(probe, capsys):
    (probe / "runs/probe").mkdir(parents=True)
    (probe / "runs/probe/thesis.doc").write_text("mine")
    assert main(["run", "probe.ipynb"]) == 2
    assert "left alone" in capsys.readouterr().err


def test_a_sweep_gathers_one_table_and_outlives_a_failure(probe):
    for name, text in {"a": "sizes: [1, 2]", "b": "fail: cell", "c": "sizes: [5]"}.items():
        (probe / f"{name}.yaml").write_text(text)
    assert main(["run", "probe.ipynb", "-f", "a.yaml", "-f", "b.yaml", "-f", "c.yaml"]) == 1
    table = pd.read_csv(probe / "runs/sweep.csv").set_index("experiment")
    assert table["total"].dropna().to_dict() == {"a": 3, "c": 5}
    assert "no pumps" in table.loc["b", "status"] and "flag" not in table


def test_new_never_overwrites(probe):
    assert main(["new", "lab"]) == 0
    mine = probe / "lab/notebooks/02_cold_standby_study.ipynb"
    mine.write_text("mine")
    assert main(["new", "lab"]) == 0
    assert mine.read_text() == "mine" and (probe / "lab/experiments/02_cold_standby_study/quick.yaml").exists()


def test_plain_papermill_converts_values_and_refuses_a_misspelt_name(root, probe):
    command = [sys.executable, "-m", "papermill", root / "notebooks/01_models_and_schemes.ipynb", "out.ipynb"]
    misspelt = subprocess.run([*command, "-p", "unit_shap", "2"], capture_output=True, text=True)
    assert misspelt.returncode and "Did you mean 'unit_shape'" in misspelt.stderr
    subprocess.run([*command, "-y", "mission_time: 1e3"], capture_output=True, check=True)
    assert "a mission of 1000 h" in (probe / "out.ipynb").read_text("utf-8")
