"""The panels for a user's file, without a browser."""

from types import SimpleNamespace

import pytest
import yaml
from matplotlib import pyplot

from reliab_lab import explorers
from reliab_lab.errors import InputError
from reliab_lab.workbench import Run, parameters, saving
from reliab_lab.workbench.environment import RUN_FOLDER

LIFE = "10_your_life_data"
FLEET = "11_your_fleet_spares"
PANELS = {LIFE: explorers.life_data, FLEET: explorers.fleet}
FILES = {
    LIFE: b"time,status\n5,F\n7,S\n9,F\n",
    FLEET: b"unit,start,stop\nA,2020-01-01,2021-03-01\nA,2021-03-01,2021-09-01\nB,2020-01-01,\n",
}
ASSUMED = {
    LIFE: {"shape": 2, "model": "lognormal", "method": "mle", "mission_times": [5, 7.5], "level": 0.85, "title": "Old"}
    | {"time_unit": "km", "recorded_to": 10, "rounding": "down", "required_life": 9, "required_reliability": 0.9}
    | {"horizon": 3, "failure_code": ["a b", "c"], "skip_rows": [2, 3], "day_first": False, "time_column": "x"},
    FLEET: {"shape": [1, 3], "as_of": "2024-01-01", "stock": 4, "since": "2022-01-01", "new_positions": [30]}
    | {"shortage_cost": 9, "leftover_cost": 1, "planned_cost": 2, "failure_cost": 8, "horizon_days": 30}
    | {"lead_time_days": 5, "service_level": 0.5, "title": "Old", "time_unit": "km", "ages": True},
}
WITHOUT_CONTROLS = {LIFE: {}, FLEET: {"mtbf": 100, "fleet_size": 3, "life_file": "experiments/data/pumps.csv"}}


@pytest.fixture
def open_panel(root, tmp_path, monkeypatch):
    """Draws no picture, and saves the experiment without running it."""
    monkeypatch.setattr("reliab_lab.plots.render.png", lambda drawing: b"")
    monkeypatch.setattr("subprocess.run", lambda *args, **options: SimpleNamespace(returncode=0))
    monkeypatch.chdir(tmp_path)

    def start(name, given=None, without=()):
        defaults, declaration = parameters.inspect(root / f"notebooks/{name}.ipynb")
        values = {key: value for key, value in (defaults | (given or {})).items() if key not in without}
        run = Run(name, values, declaration)
        with monkeypatch.context() as batch:  # so that the example is not drawn
            batch.setenv(RUN_FOLDER, "batch")
            return PANELS[name](run), defaults

    return start


def upload(panel, content, name="a.csv"):
    panel.upload.receive(None, {"name": name, "size": len(content), "start": 0, "last": True}, [content])


def saved_experiment(panel, folder):
    panel.save.click()
    (path,) = folder.glob("runs/*/experiment.yaml")
    return yaml.safe_load(path.read_text("utf-8"))


@pytest.mark.parametrize("name", PANELS)
def test_a_new_file_is_saved_with_nothing_that_was_assumed_before(open_panel, tmp_path, name):
    panel, defaults = open_panel(name, ASSUMED[name] | WITHOUT_CONTROLS[name])
    assert {key: panel.parameters[key] for key in ASSUMED[name]} == {
        key: panel.run.parameters[key] for key in ASSUMED[name]
    }
    upload(panel, FILES[name])
    assert "Cleared for the new file: Title" in panel.status.value and not panel.error
    assert saved_experiment(panel, tmp_path) == defaults | {next(iter(defaults)): "input/a.csv"}


def test_a_copy_that_lacks_the_newer_parameters_still_offers_and_saves_them(open_panel, tmp_path):
    panel, _ = open_panel(LIFE, without=["title", "horizon", "rounding", "skip_rows", "entry_column"])
    upload(panel, FILES[LIFE])
    panel.settings.controls["title"].value = "Seals"
    panel.settings.controls["mission_times"].value = "4, 6.5"
    experiment = saved_experiment(panel, tmp_path)
    assert (panel.page.title, experiment["title"], experiment["mission_times"]) == ("Seals", "Seals", [4, 6.5])


def test_a_wrong_setting_replaces_the_answer_and_is_not_saved(open_panel, tmp_path):
    panel, _ = open_panel(LIFE)
    upload(panel, FILES[LIFE])
    panel.settings.controls["shape"].value = "1,5"
    panel.save.click()
    assert panel.error.startswith("Known shape: '1,5' is unclear") and "first-page" not in panel.message.value
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize("name", PANELS)
def test_a_panel_leaves_no_figure_with_pyplot(open_panel, name):
    panel, _ = open_panel(name)
    upload(panel, FILES[name])
    assert panel.page and not pyplot.get_fignums()


def test_the_menus_settle_a_refusal_and_then_a_doubt(open_panel):
    panel, _ = open_panel(LIFE)
    upload(panel, b"a\tb\tc\n120\t343\t2\n257\t411\t3\n")
    assert "cannot tell which" in panel.error and list(panel.columns.menus) == ["a", "b", "c"]
    panel.columns.menus["a"].value = "time_column"
    panel.columns.menus["b"].value = "time_column"
    assert panel.columns.menus["a"].label == "found: not used" and panel.page.doubts
    panel.columns.menus["c"].value = "count_column"
    assert panel.read().to_frame()["time"].to_list() == [343, 411] and panel.read().n == 5
    assert not panel.page.doubts
    panel.columns.menus["a"].value = "design"
    assert panel.read().groups == ("a", "b")
    panel.columns.menus["a"].value = "unused_columns"
    assert panel.read().groups == () and panel.read().n == 5


def test_an_upload_arrives_in_pieces_or_is_refused_by_its_size(open_panel):
    panel, _ = open_panel(LIFE)
    for start, piece in [(0, b"time,status\n5,F\n"), (16, b"7,S\n9,F\n")]:
        panel.upload.receive(None, {"name": "a.csv", "size": 24, "start": start, "last": start > 0}, [piece])
    assert (panel.read().n, panel.read().n_failures) == (3, 2)
    panel.upload.receive(None, {"name": "b.csv", "size": 10**9, "start": 0, "last": True}, [b""])
    assert "b.csv is too large" in panel.message.value and not panel.columns.children


def test_saved_files_keep_their_names_and_never_replace_each_other(open_panel):
    report = saving.run_with("12", {}, {"seals (2).csv": b"1", "../b.csv": b"2"}, "plant")
    kept = {path.name: path.read_bytes() for path in report.parents[1].glob("input/*")}
    assert kept == {"seals (2).csv": b"1", "_b.csv": b"2"}
    with pytest.raises(InputError, match="under one name"):
        saving.run_with("12", {}, {"a?.csv": b"1", "A*.csv": b"2"}, "plant")
