"""The reports on a user's own files."""

import io
from pathlib import Path

import pandas as pd
import pytest

import reliab_lab as rl
from reliab_lab.workbench import home, parameters
from reliab_lab.workbench.cli import main

ROOT = Path(__file__).parents[2]
OUTSIDE = sorted(path.name for path in (ROOT.parent / "shared" / "outside").glob("*.csv") if path.name != "results.csv")


@pytest.mark.parametrize("name", OUTSIDE or ["absent"])
def test_every_public_data_set_gets_a_report(outside, in_process, name):
    if name == "valve_seats.csv":
        names, text = in_process(11, log_file=outside / name, horizon_days=150)
        assert "41 units running" in text and "in 3 of 3 past periods, with 26 failures" in text
        return
    names, text = in_process(10, data_file=outside / name)
    assert "at 90% confidence" in text and "nan" not in text
    expected = {"ic_lfp1370.csv": "weibull_limited", "genfan.csv": "weibull", "bearing_cage.csv": "weibull"}
    assert names["result"].model == expected.get(name, names["result"].model)


@pytest.mark.parametrize(
    "rows, values, told",
    [
        ("500,S\n800,S\n950,S", {}, "at least 103 if failures come by chance"),  # 2250/ln 10 × −ln 0.9
        ("500,S\n800,S", {"shape": 2}, "Weibayes with an assumed shape of 2"),
        ("140,F\n60,S\n200,S\n300,S", {}, "Only 1 failure"),
        ("90,F\n20,S", {}, "too little to fit"),
        ("75,F\n75,F\n75,F", {}, "too little to fit"),
        ("120,F\n450,F", {"method": "rank_regression"}, "no sign of a good fit"),
        ("12,F\n20,F\n34,F\n65,F", {"model": "weibull_mixture"}, "boundary"),
    ],
)
def test_files_with_little_in_them(in_process, tmp_path, rows, values, told):
    (tmp_path / "few.csv").write_text("time,status\n" + rows)
    assert told in in_process(10, data_file=tmp_path / "few.csv", **values)[1]


@pytest.mark.parametrize("number, reader", [("10", rl.read_life_data), ("11", rl.read_run_log)])
def test_every_argument_of_a_reader_is_a_notebook_parameter(number, reader):
    known = parameters.inspect(home.find_notebook(number))[1].kinds
    assert set(reader.__kwdefaults__) <= set(known)


def test_a_users_text_stays_text(tmp_path):
    modes = ["<script>alert(1)</script>", "=SUM(A1)", "_износ $x^$ \\q"]
    rows = [f"{10 * i + 5},F,{modes[i % 3]}" for i in range(12)]
    (tmp_path / "<b>.csv").write_text("\n".join(["time ($\\a$),status,mode", *rows]), encoding="utf-8")
    assert main(["run", "10", "-p", "data_file", str(tmp_path / "<b>.csv"), "--out", str(tmp_path)]) == 0
    folder = tmp_path / "10_your_life_data"
    page = (folder / "report.html").read_text("utf-8")
    assert "<script" not in page and "<b>" not in page and "&lt;script&gt;" in page and "Glyph" not in page
    assert page.index("How the file was read") < page.index("Conclusion") < page.index("The data")
    table = pd.read_csv(io.StringIO((folder / "tables/modes.csv").read_text("utf-8-sig")))
    assert "'=SUM(A1)" in set(table.iloc[:, 0]) and "износ" in (folder / "figures/modes.svg").read_text("utf-8")
