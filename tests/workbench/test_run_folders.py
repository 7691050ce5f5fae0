"""A run loses nothing. A stand-in for the kernel keeps these tests quick."""

import json
import os
import shutil
import subprocess
import sys
import time
from pathlib import Path

import nbformat
import pytest
from nbformat.v4 import new_code_cell, new_notebook

from reliab_lab.workbench import report, runner, staging
from reliab_lab.workbench.cli import main

FOLDER = Path("runs/study")
SWEEP = ["-f", "a.yaml", "-f", "b.yaml"]


def kernel(job, values, executed, progress):
    shutil.copyfile(job.notebook, executed)
    size = (job.defaults | values)["size"]
    (executed.parent / "summary.csv").write_text(f"total\n{size}\n")
    checkpoints = Path(values["checkpoint_dir"])
    checkpoints.mkdir(parents=True, exist_ok=True)
    if size == 1000 and not (checkpoints / "half").exists():
        (checkpoints / "half").touch()
        raise KeyboardInterrupt


@pytest.fixture(autouse=True)
def study(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(runner, "_papermill", kernel)
    cell = new_code_cell("size = 1\nn_jobs = 1\ncheckpoint_dir = None", metadata={"tags": ["parameters"]})
    nbformat.write(new_notebook(cells=[cell]), "study.ipynb")
    Path("a.yaml").write_text("size: 7")
    Path("b.yaml").write_text("size: 8")


def run(*arguments, size=None):
    return main(["run", "study.ipynb", *arguments, *(["-p", "size", str(size)] if size else [])])


def kept(folder=FOLDER):
    return {path.name: path.read_text() for path in folder.glob("*yours*")}


def test_each_edited_copy_is_kept_and_nothing_else(capsys):
    run()
    run(size=2)
    assert kept() == {} and capsys.readouterr().err == ""
    for text in ("first edit", "second edit"):
        (FOLDER / "summary.csv").write_text(text)
        assert run(size=3) == 0
    run(size=4)
    assert kept() == {"summary (yours).csv": "first edit", "summary (yours 2).csv": "second edit"}
    assert (FOLDER / "summary.csv").read_text() == "total\n4\n"
    assert "summary (yours 2).csv" in capsys.readouterr().err


def test_a_manifest_without_hashes_is_judged_by_the_time_of_writing():
    run()
    manifest = json.loads((FOLDER / "manifest.json").read_text("utf-8"))
    released = ["format", "notebook", "finished", "parameters", "seed", "versions", "inputs", "files"]
    (FOLDER / "manifest.json").write_text(json.dumps({key: manifest[key] for key in released}))
    (FOLDER / "summary.csv").write_text("edited")
    os.utime(FOLDER / "summary.csv", (time.time() + 1,) * 2)
    assert manifest["format"] == 1 and run() == 0
    assert kept() == {"summary (yours).csv": "edited"}


def test_a_users_empty_folder_and_link_stay(tmp_path):
    run()
    (FOLDER / "later").mkdir()
    (FOLDER / "photos").symlink_to(tmp_path / "runs", target_is_directory=True)
    assert run() == 0
    assert (FOLDER / "later").is_dir() and (FOLDER / "photos").is_symlink()


def test_an_edited_sweep_table_is_kept():
    run(*SWEEP)
    run(*SWEEP, size=2)
    assert kept(Path("runs")) == {}
    Path("runs/sweep.csv").write_text("edited")
    assert run(*SWEEP) == 0
    assert kept(Path("runs")) == {"sweep (yours).csv": "edited"}
    assert "b,study,8,ok,8" in Path("runs/sweep.csv").read_text()


def test_a_sweep_table_that_is_open_elsewhere_gets_a_neighbour(monkeypatch, capsys):
    run(*SWEEP, size=2)
    write = Path.write_bytes

    def write_unless_open(path, content):
        if path.name == "sweep.csv":
            raise PermissionError("in use by another process")
        return write(path, content)

    monkeypatch.setattr(Path, "write_bytes", write_unless_open)
    run(*SWEEP)
    assert "b,study,8,ok,8" in Path("runs/sweep (new).csv").read_text()
    assert "sweep (new).csv" in capsys.readouterr().out


def test_a_quick_run_leaves_the_checkpoints_of_a_long_one():
    assert run(size=1000) == 130
    assert run(size=1) == 0
    assert run("-p", "n_jobs", "2", size=1000) == 0  # it found its first half
    assert [path.name for path in Path("runs").iterdir()] == ["study"]


@pytest.mark.parametrize(
    "refused",
    [
        lambda source, target: source.name == "study",
        lambda source, target: target.name == "study" and "total\n2" in (source / "summary.csv").read_text(),
        lambda source, target: True,
    ],
    ids=["the old folder", "the new folder", "any"],
)
def test_a_refused_rename_keeps_both_runs_and_says_where(monkeypatch, capsys, refused):
    run()
    rename = Path.rename

    def rename_unless_open(source, target):
        if refused(source, target):
            raise PermissionError("in use by another process")
        return rename(source, target)

    monkeypatch.setattr(Path, "rename", rename_unless_open)
    assert run(size=2) == 1
    (new,) = (path.resolve().parent for path in Path("runs").glob("*/summary.csv") if path.parent != FOLDER)
    assert (FOLDER / "summary.csv").read_text() == "total\n1\n"
    assert (new / "summary.csv").read_text() == "total\n2\n" and (new / "report.html").exists()
    assert str(new) in capsys.readouterr().err


def test_a_report_that_cannot_be_made_does_not_lose_the_run(monkeypatch, capsys):
    monkeypatch.setattr(report, "to_html", lambda notebook, footer, folder: 1 / 0)
    assert run() == 1
    assert (FOLDER / "summary.csv").exists() and (FOLDER / "study.ipynb").exists()
    assert "report could not be made" in capsys.readouterr().err


def test_an_input_that_vanishes_during_the_run_does_not_lose_it(monkeypatch):
    monkeypatch.setattr(runner, "_papermill", lambda *arguments: (kernel(*arguments), Path("a.yaml").unlink()))
    assert run("-f", "a.yaml") == 0
    assert len(json.loads((FOLDER / "manifest.json").read_text("utf-8"))["inputs"]) == 2


@pytest.mark.parametrize("name", ["study", "study.failed"])
def test_a_run_folder_that_is_a_link_stays_one(monkeypatch, name):
    def fail(*arguments):
        kernel(*arguments)
        raise runner.RunError("No pumps.")

    monkeypatch.setattr(runner, "_papermill", kernel if name == "study" else fail)
    Path("disk").mkdir()
    Path("runs").mkdir()
    Path("runs", name).symlink_to("../disk/results", target_is_directory=True)
    run()
    Path("disk/results/notes.txt").write_text("mine")
    run(size=2)
    assert Path("runs", name).is_symlink() and os.listdir("disk") == ["results"]
    assert Path("disk/results/summary.csv").read_text() == "total\n2\n" and Path("disk/results/notes.txt").exists()


def test_a_link_to_a_disk_that_is_not_there_is_refused(capsys):
    Path("runs").mkdir()
    FOLDER.symlink_to("../absent/results", target_is_directory=True)
    assert run() == 2 and "cannot be reached" in capsys.readouterr().err
    assert FOLDER.is_symlink() and not Path("absent").exists()


KILLED = """
import os, pathlib, shutil, sys
from reliab_lab.workbench import cli, runner

def kernel(job, values, executed, progress):
    shutil.copyfile(job.notebook, executed)
    (executed.parent / "summary.csv").write_text("killed")
    if sys.argv[1] == "0":
        os._exit(9)

def rename(source, target, done=[]):
    os.rename(source, target)
    done.append(target)
    if len(done) == int(sys.argv[1]):
        os._exit(9)

runner._papermill = kernel
pathlib.Path.rename = rename
cli.main(["run", "study.ipynb"])
"""


@pytest.mark.parametrize("renames, left", [(0, ["study"]), (1, ["study", "study (new)"]), (2, ["study"])])
def test_the_next_run_clears_up_after_a_killed_one(renames, left):
    run()
    (FOLDER / "notes.txt").write_text("mine")
    assert subprocess.run([sys.executable, "-c", KILLED, str(renames)], capture_output=True).returncode == 9
    assert any(name.startswith(".") for name in os.listdir("runs"))
    assert run(size=2) == 0
    assert sorted(os.listdir("runs")) == left and (FOLDER / "notes.txt").read_text() == "mine"


def test_notes_that_an_older_version_left_hidden_come_back(capsys):
    run()
    shutil.copytree(FOLDER, "runs/.study.0123abcd")
    shutil.copytree(FOLDER, "runs/.study.0123abcd.previous")
    Path("runs/.study.0123abcd.previous/notes.txt").write_text("mine")
    assert run() == 0 and "study (recovered)" in capsys.readouterr().err
    assert Path("runs/study (recovered)/notes.txt").read_text() == "mine" and not list(Path("runs").glob(".*"))


def test_the_folder_of_a_run_that_is_still_going_is_left_alone():
    with staging.staged(FOLDER.resolve()) as other:
        assert run() == 0 and run() == 0
        assert other.is_dir()
    assert os.listdir("runs") == ["study"]
