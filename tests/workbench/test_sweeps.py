"""Grids, single entries of a mapping, and the table of a sweep."""

import csv
import shutil
from pathlib import Path

import nbformat
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from nbformat.v4 import new_code_cell, new_notebook

import reliab_lab as rl
from reliab_lab.workbench import Declaration, Run, grid, kinds, runner
from reliab_lab.workbench.cli import main
from reliab_lab.workbench.export import write_csv

PARAMETERS = "size = 1\nbatch = 'A'\nstock = {1: 2, 2: 3}\ncosts = {'pump': 9, 'v1.2': {'code': 'x', 'pair': (1, 2)}}"


def kernel(job, values, executed, progress):
    shutil.copyfile(job.notebook, executed)
    results = {"best": job.values["batch"], "loss": -job.values["size"] / 3}
    write_csv(pd.DataFrame([results]), executed.parent / "summary.csv")


def write(*cells):
    first = new_code_cell(PARAMETERS, metadata={"tags": ["parameters"]})
    nbformat.write(new_notebook(cells=[first, *map(new_code_cell, cells)]), "study.ipynb")


@pytest.fixture(autouse=True)
def study(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    write()


@pytest.fixture
def sweep(monkeypatch):
    monkeypatch.setattr(runner, "_papermill", kernel)

    def run(*arguments):
        assert main(["run", "study.ipynb", *arguments]) == 0
        return list(csv.DictReader(Path("runs/sweep.csv").read_text("utf-8-sig").splitlines()))

    return run


def given_to(notebook, overrides, experiment=None):
    return runner.prepare(Path(notebook), overrides, experiment).given


def test_several_grids_and_files_give_their_product(sweep):
    Path("a.yaml").write_text("batch: P")
    Path("b.yaml").write_text("batch: Q")
    rows = sweep("-f", "a.yaml", "-f", "b.yaml", "--grid", "size", "[-1, 2]", "--grid", "stock.2", "5, 6, 7")
    assert [(row["best"], row["size"], row["stock.2"]) for row in rows] == [
        (batch, size, stock) for batch in "PQ" for size in ("-1", "2") for stock in "567"
    ]
    assert list(rows[0]) == ["experiment", "notebook", "size", "batch", "stock.2", "status", "best", "loss"]
    assert [float(row["loss"]) for row in rows[2:4]] == [1 / 3, -2 / 3]
    assert rows[0]["experiment"] == "a, size=-1, stock.2=5"
    assert all(Path("runs", row["experiment"], "study/report.html").exists() for row in rows)


def test_text_that_looks_like_a_number_stays_as_it_is(sweep):
    batches = ["2024.10", "2024.1", "007", "7", "1e3", "NA", "nan", "no", "1_0", "насос"]
    rows = sweep("--grid", "batch", f"[{', '.join(batches)}]")
    assert [row["batch"] for row in rows] == [row["best"] for row in rows] == batches


def test_a_formula_stays_inert_in_the_table(sweep):
    rows = sweep("--grid", "batch", "['=1+1', b]")
    assert rows[0]["batch"] == rows[0]["best"] == "'=1+1"


@pytest.mark.parametrize(
    "arguments, message",
    [
        (["--grid", "sise", "[1, 2]"], "Did you mean 'size'"),
        (["--grid", "size", "[1, many]"], "size must be a finite number"),
        (["--grid", "size", "[]"], "at least 1"),
        (["--grid", "size", "0,5"], "is unclear"),
        (["--grid", "size", "[1, 2, 1]"], "lists 1 more than once"),
        (["--grid", "size", "[1]", "--grid", "size", "[2]"], "set twice"),
        (["--grid", "size", "[1]", "-p", "size", "2"], "set twice"),
        (["-p", "costs.pumps", "1"], "Did you mean 'pump'"),
        (["-p", "costs.pump", "dear"], "costs.pump must be a finite number"),
        (["-p", "size.pump", "1"], "no named entries"),
    ],
)
def test_a_mistake_at_any_point_is_refused_before_any_work(capsys, arguments, message):
    assert main(["run", "study.ipynb", *arguments]) == 2
    assert message in capsys.readouterr().err and not Path("runs").exists()


@given(st.lists(st.text("aA/:._ ", min_size=1, max_size=3), min_size=1, unique=True), st.sampled_from(["", "x" * 90]))
def test_each_point_has_a_folder_of_its_own_on_any_system(values, start):
    names = [point.name for point in grid.points([], [("batch", str([start + value for value in values]))], [])]
    assert len({name.casefold() for name in names}) == len(values)
    assert all(len(name) <= 60 and not set(name) & set("/:") and name[-1] not in ". " for name in names)


def test_one_entry_changes_and_the_others_stay():
    found = given_to("study.ipynb", {"stock.1": "5", "costs.v1.2.code": "007"})
    assert found == {"stock": {1: 5, 2: 3}, "costs": {"pump": 9, "v1.2": {"code": "007", "pair": (1, 2)}}}
    assert given_to("study.ipynb", {"stock.7": "1", "stock": "{7: 0, 8: 0}"}) == {"stock": {7: 1, 8: 0}}


def test_keys_are_names_where_the_defaults_are():
    assert given_to("study.ipynb", {"costs": "{1: 5, 007: 6}"}) == {"costs": {"1": 5, "007": 6}}


@pytest.mark.parametrize("change", [{"rates.failure": "3e-5"}, {"rates": "{failure: 3e-5}"}])
def test_one_of_seven_rates_changes_those_of_the_experiment(root, change):
    notebook = root / "notebooks/09_safety_economics.ipynb"
    for experiment in (None, root / "experiments/09_safety_economics/as_scanned.yaml"):
        before = runner.prepare(notebook, {}, experiment).values["rates"]
        assert given_to(notebook, change, experiment)["rates"] == before | {"failure": 3e-5}
    with pytest.raises(rl.InputError, match="Did you mean 'failure'"):
        given_to(notebook, {"rates.failur": "1"})


def test_one_figure_of_a_part_changes(root):
    notebook = root / "notebooks/12_your_system.ipynb"
    Path("a.yaml").write_text(
        "parts: {fan: {distribution: weibull, shape: 2, scale: 900}}\nsystem: {series: [fan, fan]}"
    )
    found = given_to(notebook, {"parts.fan.shape": "3"}, Path("a.yaml"))
    assert found["parts"] == {"fan": {"distribution": "weibull", "shape": 3, "scale": 900}}
    with pytest.raises(rl.InputError, match="shap"):
        given_to(notebook, {"parts.fan.shap": "3"}, Path("a.yaml"))


def test_a_file_given_as_one_entry_is_found_beside_its_experiment(root):
    Path("mine").mkdir()
    shutil.copyfile(root / "experiments/data/pumps.csv", "mine/new.csv")
    Path("mine/a.yaml").write_text("parts.pump.file: new.csv")
    found = given_to(root / "notebooks/12_your_system.ipynb", {}, Path("mine/a.yaml"))
    assert found["parts"]["pump"] == {"file": str(Path("mine/new.csv").resolve())} and "valve" in found["parts"]


def test_plain_papermill_may_give_one_entry_too():
    history = ["", "rates = {'a': 1, 'b': 2}", "# Parameters\nrates = {'b': '1e-3'}"]
    names = {"In": history, "rates": {"b": "1e-3"}}
    Run("mine", names, Declaration({"rates": kinds.mapping(kinds.positive, ["a", "b"])}))
    assert names["rates"] == {"a": 1, "b": 0.001}


def test_keys_and_tuples_reach_the_kernel_as_they_are():
    write("assert stock == {1: 5, 'a': 6, 2.5: 7}", "assert costs['v1.2']['pair'] == (1, 2) and costs['pump'] == 4")
    assert main(["run", "study.ipynb", "-p", "stock", "{1: 5, a: 6, 2.5: 7}", "-p", "costs.pump", "4"]) == 0
