"""The reports on a user's own files."""

import io
import re

import pandas as pd
import pytest

import reliab_lab as rl
from reliab_lab.workbench import home, parameters
from reliab_lab.workbench.cli import main


def test_the_valve_seats_get_an_order(outside, in_process):
    _, text = in_process(11, log_file=outside / "valve_seats.csv", horizon_days=150)
    assert "41 units running" in text and "in 3 of 3 past periods, with 26 failures" in text


@pytest.mark.parametrize(
    "rows, told",
    [
        ("500,S,a\n800,S,a", "too little to fit"),
        ("10,F,a\n14,F,a\n19,F,a\n25,S,a\n80,F,b\n95,F,b\n120,F,b\n130,S,b\n5,S,c", "refuted for “a”"),
    ],
)
def test_the_life_notebook_runs_without_a_fit_and_on_groups(in_process, tmp_path, rows, told):
    (tmp_path / "few.csv").write_text("time,status,group\n" + rows)
    asked = {"required_life": 40, "required_reliability": 0.8, "horizon": 10}
    assert told in in_process(10, data_file=tmp_path / "few.csv", **asked)[1]


@pytest.mark.parametrize("number, reader", [("10", rl.read_life_data), ("11", rl.read_run_log)])
def test_every_argument_of_a_reader_is_a_notebook_parameter(number, reader):
    known = parameters.inspect(home.find_notebook(number))[1].kinds
    assert set(reader.__kwdefaults__) - {"stress_columns"} <= set(known)  # notebook 14 takes those from its stresses


def test_a_users_text_stays_text(tmp_path):
    modes = ["<script>alert(1)</script>", "=SUM(A1)", "_износ $x^$ \\q"]
    rows = [f"{10 * i + 5},F,{modes[i % 3]}" for i in range(12)]
    (tmp_path / "<b>.csv").write_text("\n".join(["time ($\\a$),status,mode", *rows]), encoding="utf-8")
    assert main(["run", "10", "-p", "data_file", str(tmp_path / "<b>.csv"), "--out", str(tmp_path)]) == 0
    folder = tmp_path / "10_your_life_data"
    page = (folder / "report.html").read_text("utf-8")
    assert "<script" not in page and "<b>" not in page and "&lt;script&gt;" in page and "Glyph" not in page
    assert page.index("nine in ten") < page.index("Does the model fit?") < page.index("How the file was read")
    words = re.sub(r"<style>.*</style>|<footer>.*|<[^>]*>", " ", page, flags=re.S)
    assert set(re.findall(r"[a-z]+_[a-z_]+|\bmle\b|weibull", words)) <= {"rank_regression", "recorded_to"}  # settings
    table = pd.read_csv(io.StringIO((folder / "tables/modes.csv").read_text("utf-8-sig")))
    assert "'=SUM(A1)" in set(table.iloc[:, 0]) and "износ" in (folder / "figures/modes.svg").read_text("utf-8")
