import io

import pandas as pd
import pytest

import reliab_lab as rl

HEAD = "unit,start,stop,status\nA,2020-01-01,2020-01-31,F\n"


def read(text, **options):
    return rl.read_run_log(io.StringIO(text), **options)


def test_a_cut_log_knows_only_the_past():
    log = read(HEAD + "A,2020-01-31,2020-01-31,F\nA,2020-02-01,,\nB,2020-01-11,2020-01-21,S\nC,2020-01-01,2020-06-01,F")
    known = log.life_data("2020-02-11").to_frame()
    assert list(zip(known["time"], known["status"], strict=True)) == [
        (30, "F"),
        (0, "I"),
        (10, "S"),
        (10, "S"),
        (41, "S"),
    ]
    assert log.life_data("2020-01-05").n == 2 and log.life_data().n_failures == 3
    pd.testing.assert_frame_equal(rl.read_run_log(log.to_frame()).to_frame(), log.to_frame())


@pytest.mark.parametrize(
    "row, message",
    [
        ("A,2020-01-20,2020-03-01,F", "row 3: this run of 'A' overlaps the one in .*row 2"),
        ("a ,2019-01-20,,", "row 2: this run of 'A' overlaps .*row 3"),
        ("A,2020-01-01,2020-01-31,F", "row 3.*duplicates"),
        ("B,2020-05-01,2020-04-01,F", "row 3: the stop, 2020-04-01, is before the start"),
        ("B,2020-05-01,,F", "row 3.*has no stop"),
        ("B,2020-05-01,2020-06-01,", "row 3, column 'status': the cell is empty"),
        (",2020-05-01,,", "row 3, column 'unit'"),
        ("B,2020-02-30,,", "row 3, column 'start': '2020-02-30' is not a date"),
    ],
)
def test_impossible_runs_are_refused_by_row(row, message):
    with pytest.raises(rl.InputError, match=message):
        read(HEAD + row)


@pytest.mark.parametrize(
    "start, stop",
    [
        ("04.03.21", "25.12.21"),
        ("4.3.2021", "25.12.2021 00:00"),
        ("04/03/2021", "25/12/2021"),
        ("3/4/2021", "12/25/2021 12:00:00 AM"),
        ("4 Mar 2021", "December 25th, 2021"),
        ("04-Mar-21", "2021/12/25"),
        ("4 марта 2021 г.", "25 дек. 2021"),
        ("44259", "44555"),
        ("2021-03-04T03:00:00+03:00", "20211225"),
    ],
)
def test_dates_as_people_write_them(start, stop):
    frame = read(f"Скважина;Дата пуска;Дата отказа\n7;{start};{stop}").to_frame()
    assert frame.iloc[0].to_list() == ["7", pd.Timestamp("2021-03-04"), pd.Timestamp("2021-12-25"), "F"]


def test_an_ambiguous_date_names_the_argument_that_settles_it():
    text = "unit,start,stop\nA,03/04/2021,05/06/2021"
    with pytest.raises(rl.InputError, match="'03/04/2021'.*day_first"):
        read(text)
    assert [read(text, day_first=first).life_data().to_frame()["time"][0] for first in (True, False)] == [63, 63]
    assert read(text, day_first=True).to_frame()["start"][0].month == 4
    with pytest.raises(rl.InputError, match="mixes dates"):
        read("unit,start,stop\nA,13/04/2021,05/16/2021")


def test_durations_follow_the_run_numbers():
    log = read("unit,run,days,status\nA,2,40,S\nB,1,70,S\nA,1,25,F")
    assert log.life_data(30).to_frame()["time"].to_list() == [25, 5, 30]
    assert rl.forecast_spares(log, shape=2).units["age"].to_dict() == {"B": 70, "A": 40}
    with pytest.raises(rl.InputError, match="row 3 duplicates"):
        read("unit,run,days\nA,1,40\nA,1,40")
