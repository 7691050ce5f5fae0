"""A value in an experiment file is read by its parameter's type."""

import json
from pathlib import Path

import pytest

import reliab_lab as rl
from reliab_lab.systems.description import read_system
from reliab_lab.workbench import kinds, runner

ROOT = Path(__file__).parents[2]
FOLDER = ROOT / "tests/data/hard_files"
CASES = json.loads((FOLDER / "expected.json").read_text("utf-8"))


def given(number, path):
    (notebook,) = (ROOT / "notebooks").glob(f"{number}_*.ipynb")
    return runner.prepare(notebook, {}, path).given


@pytest.fixture
def read(tmp_path):
    def from_text(number, text):
        (tmp_path / "a.yaml").write_text(text, "utf-8")
        return given(number, tmp_path / "a.yaml")

    return from_text


@pytest.mark.parametrize("name", [name for name in CASES if name.endswith(".yaml")])
def test_hard_file(name):
    case, number = CASES[name], CASES[name]["reader"][-2:]
    if "refusal_must_contain" in case:
        with pytest.raises(rl.InputError, match=case["refusal_must_contain"][0]):
            given(number, FOLDER / name)
        return
    found = given(number, FOLDER / name)
    if number == "12":
        block, lives, _ = read_system(found["system"], found["parts"])
        found = {"reliability_at_2000": pytest.approx(block.life(lives).sf(2000), abs=5e-6)}
    assert found == case["right"]


@pytest.mark.parametrize(
    "line, meant",
    [
        ("seed: 010", 10),
        ("seed: 0x1F", 31),
        ("seed: 1_000", 1000),
        ("level: .95", 0.95),
        ("day_first: yes", True),
        ("day_first: Off", False),
        ("failure_code: 1:30", "1:30"),
        ("failure_code: 1.10", "1.10"),
        ("failure_code: [no, On]", ["no", "On"]),
        ("sheet: 2024-01-31", "2024-01-31"),
        ("as_of: 2024-01-31", "2024-01-31"),
        ("mission_times: 500,2000", [500, 2000]),
        ("mission_times: [1,5]", [1, 5]),
        ("b_lives: 1,10,50", [1, 10, 50]),
        ("skip_rows: [3, 7]", ["3", "7"]),
        ("skip_rows: '-'", ["-"]),
        ("time_column: '[Hours]'", "[Hours]"),
        ("time_column: [Design A, 2]", ["Design A", "2"]),
        ("shape: null", None),
    ],
)
def test_values_as_meant(read, line, meant):
    assert list(read(10, line).values()) == [meant]


@pytest.mark.parametrize(
    "line, message",
    [
        ("mission_times: [1:30]", "not '1:30'"),
        ("level: 0,9", "as 0.9"),
        ("mission_times: 1,500", "1.500 or 1500"),
        ("mission_times: 0,5, 1,5", "as 0.5"),
    ],
)
def test_a_value_that_could_mean_two_things_is_refused(read, line, message):
    with pytest.raises(rl.InputError, match=message):
        read(10, line)


def test_parts_keep_their_names_and_their_files_their_switches(read, tmp_path):
    (tmp_path / "a.csv").write_text("start,stop\n01/02/2020,01/03/2020\n01/02/2020,01/07/2020\n")
    parts = "1: {file: a.csv, day_first: no}, 1.0: {distribution: exponential, scale: 5.0e+3}"
    found = read(12, f"parts: {{{parts}}}\nsystem: {{series: [1, 1.0]}}\ntime_unit: days")
    lives = read_system(found["system"], found["parts"])[1]
    assert lives["1"].mean() < 6 and lives["1.0"].mean() == 5000


def test_a_parameter_of_no_known_kind_keeps_its_flags_and_numbers():
    assert kinds.like(None)("x", "{a: yes, b: 1.50, c: '010', d: 010}") == {"a": True, "b": 1.5, "c": "010", "d": 10}
