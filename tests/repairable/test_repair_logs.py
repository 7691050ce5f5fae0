"""What a log says of ages and ends, and the mean cumulative function."""

import io

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import reliab_lab as rl
from reliab_lab.repairable import fit, mean_cumulative, mean_cumulative_difference, trend_test

pytestmark = pytest.mark.filterwarnings("error")


def read(text, **options):
    return rl.read_run_log(io.StringIO(text.replace("|", "\n")), **{"ages": True} | options)


def by_definition(machines, age):
    """Lawless and Nadeau's sums, written out."""
    mean = 0
    departures = np.zeros(len(machines))
    for moment in sorted({t for ages, _ in machines for t in ages if t <= age}):
        watched = np.array([end >= moment for _, end in machines])
        repairs = np.array([ages.count(moment) for ages, _ in machines])
        step = repairs.sum() / watched.sum()
        mean += step
        departures += watched * (repairs - step) / watched.sum()
    return mean, np.linalg.norm(departures)


@given(st.lists(st.lists(st.integers(1, 9), min_size=1, max_size=5).map(sorted), min_size=2, max_size=6))
def test_the_mean_cumulative_function_is_that_of_its_definition(records):
    """Tenths do not add up exactly, and ties between repairs and ends must survive that."""
    machines = [([t / 10 for t in ages[:-1]], ages[-1] / 10) for ages in records]
    units = [unit for unit, ages in enumerate(records) for _ in ages]
    lengths = np.concatenate([np.diff(ages, prepend=0) / 10 for ages in records])
    failed = [place < len(ages) - 1 for ages in records for place in range(len(ages))]
    table = mean_cumulative(rl.RunLog(units, durations=lengths, failed=failed))
    assert list(table.index) == sorted({t for ages, _ in machines for t in ages})
    for age, row in table.iterrows():
        assert (row["mean"], row["standard_error"]) == pytest.approx(by_definition(machines, age), abs=1e-7)
        assert row["low"] < row["mean"] < row["high"]


def test_the_difference_adds_variances_and_stops_where_one_fleet_does():
    first = read("unit,age,status|A,1,F|A,3,F|A,8,F|A,9,S|B,9,S")
    second = read("unit,age,status|C,2,F|C,5,S|D,5,S")
    table = mean_cumulative_difference(first, second)
    assert table["difference"].to_dict() == {1: 0.5, 2: 0, 3: 0.5}
    assert table.loc[3, "standard_error"] == pytest.approx(np.sqrt(0.5 + 0.125))
    with pytest.raises(rl.InputError, match="one unit"):
        mean_cumulative_difference(read("hours,status|1,F|2,S"), read("days,status|1,F|2,S"))


def test_a_record_that_ends_on_a_failure_is_never_a_silent_guess():
    log = read("hours|10|40|90|200")
    with pytest.warns(rl.ReadingWarning, match="stopped_at"):
        guessed = trend_test(log, "laplace").statistic
    at_failure = (140 - 3 * 100) / (200 * np.sqrt(3 / 12))
    assert guessed == trend_test(log, "laplace", stopped_at="failure").statistic == pytest.approx(at_failure)
    assert trend_test(log, "laplace", stopped_at=300).statistic == pytest.approx((340 - 600) / (300 * np.sqrt(4 / 12)))
    assert trend_test(log, "laplace", stopped_at=200).statistic == pytest.approx((340 - 400) / (200 * np.sqrt(4 / 12)))
    with pytest.raises(rl.InputError, match="a repair at 200"):
        fit(log, stopped_at=150)
    with pytest.raises(rl.InputError, match="Leave it out"):
        fit(read("hours,status|10,F|40,F|90,F|200,S"), stopped_at=300)


def test_with_dates_age_is_days_of_running_since_the_first_run():
    starts = ["2020-01-01", "2020-03-01", "2020-06-01", "2020-06-01", "2020-06-21"]
    stops = ["2020-01-11", "2020-03-21", "2020-06-01", "2020-06-06", None]
    log = rl.RunLog(["A", "A", "B", "B", "B"], starts, stops, [True, False, True, True, False])
    assert mean_cumulative(log)["mean"].to_dict() == {0.5: 0.5, 5: 1, 10: 2}


@pytest.mark.parametrize(
    "text",
    [
        "unit,age,status,count|A,5,F,2|A,7,F,1|A,9,S,1",
        "unit,age,status,count|A,9,S,|A,7,F,1|A,5,F,2",
        "unit,age,count|A,5,2|A,7,1|A,9,0",
        "age,status,count|5,F,2|7,F,1|9,S,0",
    ],
)
def test_counts_of_repairs(text):
    frame = read(text, count_column="count").to_frame()
    assert frame[["duration", "status"]].to_numpy().tolist() == [[5, "F"], [0, "F"], [2, "F"], [2, "S"]]


def test_ages_are_told_from_lengths_of_runs_or_doubted():
    def lengths(text):
        return read(text, ages="auto").to_frame()["duration"].to_list()

    assert lengths("time|1|3|6|10|15") == [1, 2, 3, 4, 5]
    assert lengths("duration|5|3|6") == [5, 3, 6]
    with pytest.warns(rl.ReadingWarning, match="set ages=True; if"):
        assert lengths("time|1|3|6") == [1, 2, 3]
    with pytest.warns(rl.ReadingWarning, match="set ages=False; if"):
        assert lengths("time|5|3|6") == [5, 3, 6]


def test_a_file_without_machines_is_one_machine_only_when_that_is_said():
    with pytest.raises(rl.InputError, match="unit_column='-'"):
        read("hours|5|3|6", ages=None)
    assert read("hours|5|3|6", ages=None, unit_column="-").n_positions == 1
    with pytest.warns(rl.ReadingWarning, match="notebook 10"):
        read("hours,status|5,S|3,F|6,S")
