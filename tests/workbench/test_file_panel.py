"""The panel for a user's file, without a browser."""

from types import SimpleNamespace

import pytest

from reliab_lab import explorers
from reliab_lab.workbench import runner


@pytest.fixture
def panel(root, monkeypatch):
    monkeypatch.setattr("reliab_lab.plots.render.png", lambda drawing: b"")
    monkeypatch.chdir(root)
    defaults = runner.prepare(root / "notebooks/10_your_life_data.ipynb", {}).defaults
    return explorers.life_data(SimpleNamespace(parameters=defaults))


def test_the_menus_settle_a_refusal_and_then_a_doubt(panel):
    panel.paste.value = "a\tb\tc\n120\t343\t2\n257\t411\t3\n"
    assert "cannot tell which" in panel.error and list(panel.columns.menus) == ["a", "b", "c"]
    panel.columns.menus["a"].value = "time_column"
    panel.columns.menus["b"].value = "time_column"
    assert panel.columns.menus["a"].label == "found: not used" and "Check this" in panel.message.value
    panel.columns.menus["c"].value = "count_column"
    assert panel.read().to_frame()["time"].to_list() == [343, 411] and panel.read().n == 5
    assert "Check this" not in panel.message.value
    panel.columns.menus["a"].value = "design"
    assert panel.read().groups == ("a", "b")
    panel.columns.menus["a"].value = "unused_columns"
    assert panel.read().groups == () and panel.read().n == 5


def test_an_upload_arrives_in_pieces_and_clears_the_last_files_choices(panel):
    panel.columns.menus["Status"].value = "unused_columns"
    for start, piece in [(0, b"time,status\n5,F\n"), (16, b"7,S\n9,F\n")]:
        panel.upload.receive(None, {"name": "a.csv", "size": 24, "start": start, "last": start > 0}, [piece])
    assert (panel.read().n, panel.read().n_failures) == (3, 2)
    panel.upload.receive(None, {"name": "b.csv", "size": 10**9, "start": 0, "last": True}, [b""])
    assert "b.csv is too large" in panel.message.value and not panel.columns.children
