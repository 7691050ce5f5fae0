"""The package as users get it, each time in a clean environment outside the checkout."""

import os
import re
import shutil
import subprocess
import sys
import tomllib
import zipfile

import pandas as pd
import pytest

pytestmark = pytest.mark.wheel

# Those that lean hardest on the version of Python or of a library.
SENSITIVE_TESTS = ["data", "repairable", "test_promises.py"]
SENSITIVE_TESTS += [f"workbench/test_{name}.py" for name in ("checkpoints", "markdown", "report_page", "sweeps")]


def call(*command, cwd):
    done = subprocess.run(command, cwd=cwd, capture_output=True, text=True)
    assert done.returncode == 0, (done.stdout + done.stderr)[-3000:]
    return done


def claimed_pythons(root):
    oldest, cap = re.findall(r"python>=3\.(\d+),<3\.(\d+)", (root / "environment.yml").read_text("utf-8"))[0]
    return f"3.{oldest}", f"3.{int(cap) - 1}"


def find_python(version, folder):
    """This one, or one on the PATH, or one from conda-forge."""
    for python in filter(None, [sys.executable, shutil.which(f"python{version}")]):
        if subprocess.run([python, "-V"], capture_output=True, text=True).stdout.startswith(f"Python {version}."):
            return python
    conda = next(filter(None, map(shutil.which, ["micromamba", "mamba", "conda"])), None)
    if not conda:
        pytest.skip(f"neither python{version} nor micromamba, which could fetch it, is on the PATH")
    command = [conda, "create", "-q", "-y", "-p", folder, "--override-channels", "-c", "conda-forge"]
    made = subprocess.run([*command, f"python={version}"], capture_output=True, text=True)
    if made.returncode:
        pytest.skip(f"conda-forge did not give Python {version}: {made.stderr[-300:]}")
    return folder / ("python.exe" if sys.platform == "win32" else "bin/python")


@pytest.fixture
def source(root, tmp_path):
    ignored = shutil.ignore_patterns(".*", "runs", "screenshots", "__pycache__", "figures")
    return shutil.copytree(root, tmp_path / "source", ignore=ignored)


@pytest.fixture
def wheel(source, tmp_path):
    call(sys.executable, "-m", "pip", "wheel", "-q", "--no-deps", source, cwd=tmp_path)
    (path,) = tmp_path.glob("*.whl")
    assert "reliab_lab/py.typed" in zipfile.ZipFile(path).namelist()
    return path


@pytest.fixture
def installed(source, tmp_path, monkeypatch):
    """Installs into a new environment, and returns a function that runs its commands in an empty folder."""
    monkeypatch.delenv("PYTHONDONTWRITEBYTECODE", raising=False)  # or each kernel compiles SciPy and pandas anew
    home = tmp_path / "home"
    scripts = tmp_path / "env" / ("Scripts" if sys.platform == "win32" else "bin")

    def command(name, *arguments, within="."):
        return call(scripts / name, *arguments, cwd=home / within)

    def install(python, *arguments):
        home.mkdir()
        call(python, "-m", "venv", "env", cwd=tmp_path)
        command("pip", "install", "-q", "--no-compile", *arguments)
        shutil.rmtree(source)
        return command

    return install


def runs_every_notebook(command, home):
    assert command("reliab-lab", "run").stderr == ""
    ledgers = [pd.read_csv(path) for path in home.glob("runs/*/ledger.csv")]
    assert len(ledgers) == 9 and set(pd.concat(ledgers)["verdict"]) == {"agrees", "explained", "unexplained"}
    command("reliab-lab", "new", "lab")
    assert (home / "lab/docs/input_files.md").is_file()
    others = [name for name in sorted(os.listdir(home / "lab/notebooks")) if not (home / "runs" / name[:-6]).exists()]
    assert command("reliab-lab", "run", *others, within="lab").stderr == ""
    command("papermill", "-k", "python3", "12_your_system.ipynb", "out.ipynb", within="lab/notebooks")


def passes_the_sensitive_tests(command, root):
    assert "site-packages" in command("python", "-c", "import reliab_lab; print(reliab_lab.__file__)").stdout
    command("pytest", "-q", "-p", "no:cacheprovider", *(root / "tests" / name for name in SENSITIVE_TESTS))


def test_the_wheel_with_no_pins_on_the_newest_python(root, tmp_path, wheel, installed):
    command = installed(find_python(claimed_pythons(root)[1], tmp_path / "python"), wheel)
    runs_every_notebook(command, tmp_path / "home")
    command("pip", "install", "-q", "--no-compile", f"{wheel}[test]")
    passes_the_sensitive_tests(command, root)


def test_the_wheel_with_the_oldest_versions_claimed(root, tmp_path, wheel, installed):
    floors = tomllib.loads((root / "pyproject.toml").read_text("utf-8"))["project"]["dependencies"]
    python = find_python(claimed_pythons(root)[0], tmp_path / "python")
    command = installed(python, f"{wheel}[test]", *(floor.replace(">=", "==") for floor in floors))
    runs_every_notebook(command, tmp_path / "home")
    passes_the_sensitive_tests(command, root)


def test_the_git_url_with_the_pins(root, tmp_path, source, installed):
    author = ["-c", "user.name=test", "-c", "user.email=test@example.invalid"]
    for step in (["init"], ["add", "."], [*author, "commit", "-m", "."]):
        call("git", *step, cwd=source)
    command = installed(sys.executable, "-c", root / "constraints.txt", f"git+{source.as_uri()}")
    command("reliab-lab", "run", "01", "10")
    assert (tmp_path / "home/runs/10_your_life_data/report.html").is_file()
