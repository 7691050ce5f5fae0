"""The examples in the README and the docs run, and print what they show."""

import re
import shlex
import shutil
from pathlib import Path

import pytest

from reliab_lab.workbench import cli, runner

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def pages_with(text):
    return pytest.mark.parametrize("page", [p for p in PAGES if text in p.read_text("utf-8")], ids=lambda p: p.name)


@pytest.fixture
def workspace(tmp_path, monkeypatch):
    shutil.copytree(ROOT / "experiments", tmp_path / "experiments")
    monkeypatch.chdir(tmp_path)


@pages_with("```python")
def test_python_examples(page, workspace, capsys):
    names = {}
    for code, shown in re.findall(r"```python\n(.*?)```(?:\n\n```text\n(.*?)```)?", page.read_text("utf-8"), re.S):
        exec(code, names)
        assert capsys.readouterr().out == shown


@pages_with("\nreliab-lab run")
def test_command_examples(page, workspace, monkeypatch):
    """A long study, a grid, one that needs a cluster, or one whose experiment another test runs, is only prepared."""
    for command in re.findall(r"^reliab-lab (run .*)", page.read_text("utf-8"), re.M):
        with monkeypatch.context() as patch:
            if (
                command.startswith("run 02")
                or "scheduler" in command
                or "--grid" in command
                or command.count(" -f ") == 1
            ):
                patch.setattr(runner, "execute", lambda job, out: out)
            assert cli.main(shlex.split(command)) == 0, command


@pages_with("](")
def test_links_lead_somewhere(page):
    assert all((page.parent / link).exists() for link in re.findall(r"\]\(([^)#]+)", page.read_text("utf-8")))
