"""Files as other programs and people save them. The text files, each with its right outcome, are in user_files.txt."""

import datetime as dt
from pathlib import Path

import numpy as np
import openpyxl
import pandas as pd
import pytest

import reliab_lab as rl
from reliab_lab.text.message import Remedy, by_code


def cases(section):
    text = Path(__file__).with_name("user_files.txt").read_text("utf-8")
    lines = text.split(f"\n[{section}]\n")[1].split("\n\n")[0].splitlines()
    found = []
    for name, outcome, table in (line.split(" :: ") for line in lines):
        reader = rl.read_run_log if name.startswith("log_") else rl.read_life_data
        found.append(pytest.param(table.replace("|", "\n").replace("\\t", "\t") + "\n", reader, outcome, id=name))
    return pytest.mark.parametrize("text, reader, outcome", found)


def has(result, outcome):
    data = result.life_data() if isinstance(result, rl.RunLog) else result
    rows = data.to_frame()
    found = [data.n, data.n_failures, rows["time"] @ rows["count"], np.sum(rows.get("entry", 0))]
    pairs = zip([*outcome.split(), "0"], found, strict=False)
    return all(right == "-" or float(right) == pytest.approx(value, abs=0.02) for right, value in pairs)


@cases("clean")
def test_a_clean_file_raises_no_doubt(attempt, text, reader, outcome):
    found = attempt(text, reader)
    assert found.said == ""
    assert has(found.result, outcome)


@cases("doubt")
def test_obeying_the_messages_leads_to_the_right_reading(attempt, text, reader, outcome):
    first = attempt(text, reader)
    assert first.messages
    assert any(has(ending, outcome) for ending in list(first.endings()))


@cases("kept")
def test_a_misleading_name_takes_no_role(attempt, text, reader, outcome):
    first = attempt(text, reader)
    assert first.refusal == ""
    assert has(first.result, outcome)


@cases("named")
def test_what_cannot_be_settled_is_named(attempt, text, reader, outcome):
    assert outcome in attempt(text, reader).refusal


@cases("coded")
def test_which_doubt_is_raised(attempt, text, reader, outcome):
    code, _, setting = outcome.partition(" ")
    doubt = by_code(attempt(text, reader).doubts)[code]
    assert not setting or setting in [Remedy(**way) for way in doubt.settings]


@pytest.mark.parametrize(
    "rows, merged, outcome",
    [
        ([["Status", "Hours"], ["Failed", 100], [None, 200], ["Running", 400]], ["A2:A3"], "3 2 700"),
        ([["Pump life test"], [], ["No", "Hours", "Status"], [1, 100, "F"], [2, 200, "S"]], ["A1:C1"], "2 1 300"),
        ([["Life (h)"], ["Steel", "Brass"], [100, 200], [400, 500]], ["A1:B1"], "4 4 1200"),
        ([["Duration"], [dt.time(10, 30)], [dt.time(3, 15)]], [], "2 2 13.75"),
        (
            [["Наработка, ч", None, "Число отказов"], ["от", "до"], [100, 200, 2], [200, 300, 3]],
            ["A1:B1", "C1:C2"],
            "5 5 800",
        ),
        (
            [["Design A", None, "Design B"], ["Hours", "Status"] * 2, [100, "F", 400, "S"], [200, "F"]],
            ["A1:B1", "C1:D1"],
            "3 2 700",
        ),
    ],
)
def test_sheets(attempt, tmp_path, rows, merged, outcome):
    book = openpyxl.Workbook()
    for row in rows:
        book.active.append(row)
    for cells in merged:
        book.active.merge_cells(cells)
    book.save(path := tmp_path / "a.xlsx")
    assert any(has(ending, outcome) for ending in attempt(path).endings())


def test_a_data_frame_with_an_infinite_end(attempt):
    found = attempt(pd.DataFrame({"left": [0, 100, 400], "right": [100, 200, np.inf]}))
    assert found.said == ""
    assert has(found.result, "3 2 500")


def test_skipping_one_row_settles_no_other(attempt):
    text = "No;Pump;Hours\n1;2;3\n1;A;100\n2;B;oops\n3;C;400\n4;D;700\n;;1200\n"
    found = attempt(text, skip_rows=[4])
    assert has(found.result, "3 3 1200")
    assert {"skip_rows": [4, 7]} in by_code(found.doubts)["unlabelled_total"].settings


@pytest.mark.parametrize(
    "text",
    ["Time,Status,Failures\n1,F,1e400\n2,S,1e400", "From,To,Failures\n1,2,1e400\n2,3,4", "A,B\n1,1e400\n2,1e400"],
)
def test_a_number_too_large_for_a_float_is_no_crash(attempt, text):
    found = attempt(text)
    assert found.refusal or has(found.result, "2 1 3")


def test_a_header_repeated_far_down_a_file_of_whole_numbers(attempt):
    block = "120,1\n300,0\n" * 400
    found = attempt(f"time,failed\n{block}time,failed\n{block}")
    assert found.said == ""
    assert has(found.result, "1600 800 336000")
