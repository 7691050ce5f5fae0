import numpy as np
import pandas as pd
import pytest

import reliab_lab as rl


@pytest.mark.parametrize("time", [0, -3, np.nan, np.inf])
def test_an_impossible_failure_time_names_its_row(time):
    with pytest.raises(rl.InputError, match="failures, row 2"):
        rl.LifeData([12, time, 30])


@pytest.mark.parametrize(
    "arguments, message",
    [
        ({}, "empty"),
        ({"failures": [1], "suspensions": [2, -1]}, "suspensions, row 2"),
        ({"intervals": [(5, 5)]}, "intervals, row 1"),
        ({"failures": [1, 2], "counts": [1]}, "1 values for 2 records"),
        ({"failures": [1, 2], "counts": [1, 0.5]}, "row 2: the count"),
        ({"failures": [4], "entry": [4]}, "entry age"),
        ({"failures": np.array(["2020-01-01"], "M8[D]")}, "list of numbers"),
    ],
)
def test_refusals(arguments, message):
    with pytest.raises(rl.InputError, match=message):
        rl.LifeData(**arguments)


def test_the_data_do_not_follow_the_callers_arrays():
    times, counts = np.array([1.0, 2.0]), np.array([3.0, 4.0])
    data = rl.LifeData(times, counts=counts)
    times[0] = counts[0] = 99
    assert data.to_frame().to_dict("list") == {"time": [1, 2], "status": ["F", "F"], "count": [3, 4]}


def test_other_modes_become_suspensions():
    data = rl.LifeData([1, 2, 3], [4], modes=["a", "b", "a"])
    assert data.modes == ("a", "b")
    assert list(data.for_mode("a").to_frame()["status"]) == list("FSFS")


def test_every_kind_of_record_survives_a_csv(tmp_path):
    data = rl.LifeData([5, 7], [9], [(2, 4)], counts=[1, 2, 3, 4], entry=[0, 1, 2, 1], modes=["a", "b"])
    data.to_frame().to_csv(tmp_path / "data.csv", index=False)
    assert rl.read_life_data(tmp_path / "data.csv").to_frame().equals(data.to_frame())
    assert (data.n, data.n_failures) == (10, 7)


@pytest.mark.parametrize(
    "rounding, cells",
    [("up", [[0, 40], [200, 300]]), ("nearest", [[0, 90], [250, 350]]), ("down", [[40, 140], [300, 400]])],
)
def test_a_rounded_failure_becomes_its_cell(rounding, cells):
    frame = rl.LifeData([40, 300]).as_intervals(100, rounding).to_frame()
    assert frame[["time", "time_end"]].to_numpy().tolist() == cells
    assert set(frame["status"]) == {"I"}


def test_a_cell_starts_no_earlier_than_birth_or_entry_whatever_the_float_dust():
    data = rl.LifeData([3 * 0.1, 0.5, 0.4], entry=[0, 0.45, 0.1]).as_intervals(0.3)
    assert data.to_frame()["time"].tolist() == [0, 0.45, 0.1]


def test_as_intervals_keeps_everything_but_the_exact_failures(tmp_path):
    rows = ["time (h),time_end,status,count,mode,group", "3,,F,2,seal,A", "4.5,,S,7,,B", "1,2.5,I,3,shaft,A"]
    (tmp_path / "log.csv").write_text("\n".join(rows))
    data = rl.read_life_data(tmp_path / "log.csv")
    cells = data.as_intervals(1)
    expected = data.to_frame()
    expected.loc[0, ["time", "time_end", "status"]] = [2, 3, "I"]
    assert cells.to_frame().equals(expected)
    assert cells.reading == data.reading != ()
    assert cells.time_unit == "h"


@pytest.mark.parametrize(
    "step, rounding, message",
    [
        (0, "up", "step must be greater"),
        ("1", "up", "step must be a"),
        (1e-30, "up", "too small"),
        (1, "ceil", "Valid"),
    ],
)
def test_as_intervals_refusals(step, rounding, message):
    with pytest.raises(rl.InputError, match=message):
        rl.LifeData([3, 5]).as_intervals(step, rounding)


@pytest.mark.parametrize("flags", [[1, 0, 1], [True, False, True], [1, 1, 1], [0.0, 0.0, 0.0]])
def test_flags_are_not_taken_for_suspension_times(flags):
    with pytest.raises(rl.InputError, match="flag of 0 or 1.*read_life_data.*'failed'"):
        rl.LifeData([120, 250, 410], flags)
    assert rl.read_life_data(pd.DataFrame({"time": [120, 250, 410], "failed": flags})).n_failures == sum(flags)


def test_ages_of_one_are_still_ages_where_that_is_plain():
    assert rl.LifeData([0.2, 0.7], [1, 1]).n_suspensions == 2
    assert rl.LifeData([3, 7], [1, 0], counts=[1, 1, 1, 1]).n_suspensions == 2
