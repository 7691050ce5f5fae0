import pytest
import yaml

from reliab_lab import explorers
from reliab_lab.reports.your_system import SystemReport
from reliab_lab.workbench import Run, saving

OWN = "title: Fans\nparts:\n  fan: {file: ../data/fans.csv, shape: 1}\nsystem: {parallel: [fan, fan]}\n"
FANS = b"hours,status\n1234,F\n2766,F\n3000,S\n3000,S\n"


@pytest.fixture
def panel():
    values = {"parts": {"a": {"mtbf": 500}}, "system": "a", "mission_time": 100, "required_reliability": 0.9}
    run = Run("12_your_system", values | {"level": 0.9, "title": "", "time_unit": "h", "seed": 0})
    return explorers.system(run, SystemReport.of(run.parameters))


def drop(panel, name, content):
    panel.upload.receive(None, {"name": name, "size": len(content), "start": 0, "last": True}, [content])


def test_a_description_asks_for_its_file_and_is_saved_with_it(panel, monkeypatch):
    drop(panel, "fans.yaml", OWN.encode())
    assert panel.error == "The description names fans.csv. Drop that file above."
    drop(panel, "fans.csv", FANS)
    assert panel.page.title == "Fans"
    assert "is shown" in panel.page.answer[0]
    saved = []
    monkeypatch.setattr(saving, "run_with", lambda *arguments: saved.extend(arguments))
    panel.save.click()
    _, values, files, _ = saved
    assert yaml.safe_load(yaml.safe_dump(values))["parts"] == {"fan": {"file": "input/fans.csv", "shape": 1}}
    assert files == {"fans.csv": FANS}


def test_a_file_that_no_part_names_is_not_taken_for_used(panel):
    drop(panel, "fans.csv", FANS)
    assert "Not used: fans.csv" in panel.status.value


@pytest.mark.parametrize(
    "text, message",
    [
        ("parts: {a: {mtbf: 5}}\nsystem:\n  series: [a, b]", "Line 3: system > series > item 2: Unknown part 'b'"),
        ("parts: {a: {mtbf: 5}}", "needs both parts: and system:"),
        ("parts: {a: {mtbf: 5}}\nsystem: a\nmision_time: 5", "Did you mean 'mission_time'?"),
        ("parts: {a: {file: x/d.csv}, b: {file: y/d.csv}}\nsystem: a", "Rename one of x/d.csv and y/d.csv"),
    ],
)
def test_a_mistake_replaces_the_page(panel, text, message):
    panel.text.value = text
    assert message in panel.error
    assert panel.page is None
