"""The package as users get it, each time in a clean environment outside the checkout."""

import shutil
import subprocess
import sys
import zipfile

import pandas as pd
import pytest

pytestmark = pytest.mark.wheel


def call(*command, cwd):
    done = subprocess.run(command, cwd=cwd, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr[-3000:]
    return done


@pytest.mark.parametrize("route", ["wheel", "git"])
def test_an_installed_copy_reproduces_the_studies(root, tmp_path, route):
    source = tmp_path / "source"
    home = tmp_path / "home"
    scripts = tmp_path / "env" / ("Scripts" if sys.platform == "win32" else "bin")
    shutil.copytree(root, source, ignore=shutil.ignore_patterns(".*", "runs", "screenshots", "__pycache__", "figures"))
    home.mkdir()
    call(sys.executable, "-m", "venv", "env", cwd=tmp_path)
    if route == "wheel":
        call(scripts / "pip", "wheel", "-q", "--no-deps", source, cwd=tmp_path)
        (target,) = tmp_path.glob("*.whl")
        assert "reliab_lab/py.typed" in zipfile.ZipFile(target).namelist()
    else:
        for step in (
            ["init"],
            ["add", "."],
            ["-c", "user.name=test", "-c", "user.email=test@example.invalid", "commit", "-m", "."],
        ):
            call("git", *step, cwd=source)
        target = f"git+{source.as_uri()}"
    call(scripts / "pip", "install", "-q", "--no-compile", "-c", root / "constraints.txt", target, cwd=home)
    shutil.rmtree(source)

    assert call(scripts / "reliab-lab", "run", cwd=home).stderr == ""
    ledgers = [pd.read_csv(path) for path in home.glob("runs/*/ledger.csv")]
    assert len(ledgers) == 9 and set(pd.concat(ledgers)["verdict"]) == {"agrees", "explained", "unexplained"}
    call(scripts / "reliab-lab", "new", "lab", cwd=home)
    assert (home / "lab/docs/input_files.md").is_file()
    call(scripts / "reliab-lab", "run", "10", "11", "14", "15", "16", cwd=home / "lab")
    call(scripts / "papermill", "-k", "python3", "12_your_system.ipynb", "out.ipynb", cwd=home / "lab" / "notebooks")
