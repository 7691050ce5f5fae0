"""What is saved here can be saved on Windows too."""

import subprocess
from pathlib import PureWindowsPath
from types import SimpleNamespace

import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

from reliab_lab.workbench import Run, file_names, saving


@pytest.mark.parametrize("name", ["aux.csv", "CON.csv", "nul", "com1.tar.gz", "Lpt² .xls", "prn.", "conin$.csv"])
def test_a_device_name_is_changed(name):
    assert saving.place_of(name) == f"input/_{name.rstrip('.')}"


@pytest.mark.parametrize("name", ["auxiliary.csv", "con 2.csv", "com10.csv", "насосы (2).xlsx"])
def test_any_other_name_stays(name):
    assert saving.place_of(name) == f"input/{name}"


@given(st.text(min_size=1), st.text(min_size=1))
def test_long_names_stay_apart_and_keep_their_suffix(one, other):
    places = {saving.place_of(f"{'pump' * 40}{text.encode().hex()}{'seal' * 40}.xlsx") for text in (one, other)}
    assert len(places) == len({one, other})
    assert all(len(place) <= 66 and PureWindowsPath(place).suffix == ".xlsx" for place in places)


def test_a_save_adds_at_most_120_characters_for_its_input(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(subprocess, "run", lambda *arguments, **options: SimpleNamespace(returncode=0))
    saving.run_on("10", {"data_file": None}, b"1", "pumps " * 40 + ".csv")
    (saved,) = tmp_path.glob("runs/*/input/*.csv")
    assert len(str(saved.relative_to(tmp_path))) <= 120


@pytest.mark.parametrize("platform, saved", [("linux", "aux.csv"), ("win32", "_aux.csv")])
def test_a_table_is_renamed_only_where_it_must_be(tmp_path, monkeypatch, platform, saved):
    run = Run("mine", {})
    run.folder = tmp_path
    monkeypatch.setattr(file_names, "sys", SimpleNamespace(platform=platform))
    run.save(pd.DataFrame({"a": [1]}), "aux")
    assert [path.name for path in (tmp_path / "tables").iterdir()] == [saved]
