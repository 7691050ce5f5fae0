"""Failure times recorded to a step: finding the step, the warning, and judging a model in spite of it."""

import warnings

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx

import reliab_lab as rl
from reliab_lab import fitting
from reliab_lab.analysis import life_tables
from reliab_lab.analysis.trend import trend_of
from reliab_lab.fitting.checks import rounding, significance
from reliab_lab.fitting.checks.time_step import time_step
from reliab_lab.fitting.checks.unrounding import spread
from reliab_lab.reports.your_life_data import LifeReport
from reliab_lab.studies.weibull_standard import examples
from reliab_lab.text.tables import rows_or_reasons

ROUND = {"up": np.ceil, "nearest": np.round, "down": np.floor}


def recorded(lives, step, direction="up", stops=np.inf):
    """A time that would be recorded as 0 is recorded as one step."""
    lives, stops = np.broadcast_arrays(lives, stops)
    failures = step * np.maximum(ROUND[direction](lives[lives <= stops] / step), 1)
    return rl.LifeData(failures, stops[lives > stops])


def lives(shape, n, seed=0):
    return 1000 * np.random.default_rng(seed).weibull(shape, n)


def fleet(seed):
    """2,000 units sold over three years, with a constant hazard and about 95 failures known to the month."""
    rng = np.random.default_rng(seed)
    return recorded(rng.exponential(375, 2000), 1, stops=rng.integers(1, 37, 2000))


@pytest.fixture
def quick(monkeypatch):
    monkeypatch.setattr(significance, "_REPLICATES", 99)


@pytest.mark.parametrize(
    "times, step",
    [
        ([200, 500, 900], 100),  # no two are neighbours
        ([0.1 + 0.2, 0.3, 0.7, 1.2], 0.1),
        ([730, 730, 1460], 730),
        ([50, 50, 150, 150, 150, 250, 350], 100),  # the middles of classes
        ([31, 31, 59, 59, 59, 90, 120, 120, 151, 181], approx(30.2, abs=0.3)),
        ([0.08, 0.08, 0.17, 0.25, 0.25, 0.33, 0.42, 0.42, 0.58], approx(1 / 12, rel=0.02)),
        ([100] * 4 + [200] * 5 + [300] * 3 + [400, 500, 137.2, 341], 100),
        ([100, 200], None),
        ([100, 100, 100], None),
        ([np.e, np.pi, 10], None),
        (np.repeat(lives(2, 30), 3), None),  # tied, but on no grid
    ],
)
def test_the_step(times, step):
    assert time_step(rl.LifeData(times)) == step


@settings(max_examples=60, deadline=None)
@given(st.sets(st.integers(1, 40), min_size=3), st.floats(1e-6, 1e6))
def test_the_step_of_whole_multiples_is_their_greatest_common_divisor(multiples, unit):
    multiples = np.array(list(multiples))
    assert time_step(rl.LifeData(multiples * unit)) == approx(np.gcd.reduce(multiples) * unit, rel=1e-9)


@pytest.mark.parametrize("shape, n", [(0.8, 20), (0.8, 500), (4, 500), (1, 100_000)])
def test_exact_times_and_whole_hours_raise_no_warning(shape, n):
    assert rounding.warnings(rl.LifeData(lives(shape, n))) == []
    assert rounding.warnings(recorded(lives(shape, n) / 4, 1)) == []


def test_the_standards_tied_example_is_left_alone():
    assert rounding.warnings(examples.ANNEX_B) == []
    assert fitting.mann_scheuer_fertig(examples.ANNEX_B).method == "Mann-Scheuer-Fertig"


def test_the_warning_names_the_step_the_change_and_remedies_that_work(tmp_path):
    data = recorded(lives(1, 80), 250)
    [warning] = rounding.warnings(data)
    cells = data.as_intervals(250, rounding="up")
    assert (warning.code, warning.severity, warning.values["step"]) == ("rounded", "doubt", 250)
    assert 'data.as_intervals(250, rounding="up")' in warning and "time_end" in warning.on_page
    change = warning.values["change"].values
    assert change["shape"] == f"{rl.fit(data).params['shape']:.3g}"
    assert change["shapes"].startswith(f"{rl.fit(cells).params['shape']:.3g} ")
    rows = [f"{time - 250},{time},I" for time in data.to_frame()["time"]]
    (tmp_path / "cells.csv").write_text("\n".join(["time,time_end,status", *rows]))
    assert rl.fit(rl.read_life_data(tmp_path / "cells.csv")).params == approx(rl.fit(cells).params)
    assert rounding.warnings(cells) == []


def test_with_a_known_shape_only_the_total_exposure_matters():
    assert rounding.warnings(fleet(0)) and not rounding.warnings(fleet(0), shape=1)
    # The failures hold all the exposure, 7, and half a step for each is 2.
    [warning] = rounding.warnings(rl.LifeData([1, 1, 2, 3]), shape=1)
    assert warning.values["change"].values["share"] == approx(2 / 7)


def test_intervals_remove_the_false_wear_out():
    def wears(data):
        return rl.fit(data).interval("shape", 0.9, "fisher").low > 1

    fleets = [fleet(seed) for seed in range(40)]
    assert sum(map(wears, fleets)) >= 12
    assert sum(wears(data.as_intervals(1)) for data in fleets) <= 5


def test_spread_failures_stay_in_their_cells_and_follow_the_seed():
    data = recorded(lives(1, 300), 250)
    times = spread(data, 250, "weibull", seed=1).to_frame()["time"]
    assert sorted(250 * np.ceil(times / 250)) == sorted(data.to_frame()["time"])
    assert times.equals(spread(data, 250, "weibull", seed=1).to_frame()["time"])
    assert not times.equals(spread(data, 250, "weibull", seed=2).to_frame()["time"])


@pytest.mark.parametrize("direction", ROUND)
def test_the_tests_keep_their_level(quick, direction):
    samples = [recorded(lives(1.5, 80, seed), 250, direction) for seed in range(30)]
    for test in (fitting.anderson_darling, fitting.mann_scheuer_fertig):
        results = [test(data, seed=seed) for seed, data in enumerate(samples)]
        assert sum(result.rejected for result in results) <= 7
        assert 0.35 < np.mean([result.p_value for result in results]) < 0.75
        assert "within their steps of 250" in results[0].method


@pytest.mark.parametrize("stop", ["at random", "at random, rounded too", "inside a cell"])
def test_anderson_darling_keeps_its_level_when_units_leave_during_a_cell(quick, stop):
    rejected = 0
    for seed in range(8):
        stops = 1630 if stop == "inside a cell" else np.random.default_rng(100 + seed).uniform(0, 2500, 1000)
        frame = recorded(lives(1, 1000, seed), 500, "down", stops).to_frame()
        failures, stops = (frame["time"][frame["status"] == status] for status in "FS")
        if stop == "at random, rounded too":
            stops = 500 * np.maximum(stops // 500, 1)
        rejected += fitting.anderson_darling(rl.LifeData(failures, stops), seed=seed).rejected
    assert rejected <= 2


def test_the_check_of_straightness_keeps_its_level(quick):
    tables = [life_tables.goodness_of_fit(recorded(lives(1, 80, seed), 250), seed=seed) for seed in range(12)]
    assert sum(table.loc["r²", "verdict"] == "rejected" for table in tables) <= 3


def test_a_wrong_model_is_still_rejected(quick):
    data = recorded(np.append(lives(4, 100) / 2, 2 * lives(4, 100, seed=1)), 250)
    table = life_tables.goodness_of_fit(data)
    assert table.loc["Anderson-Darling", "verdict"] == "rejected"
    assert "steps of 250" in table.loc["Anderson-Darling", "note"]


def test_times_in_two_cells_cannot_be_tested():
    with pytest.raises(rl.FitError, match="too few steps"):
        fitting.mann_scheuer_fertig(rl.LifeData([1, 2], counts=[4, 8]))


def test_rounding_is_not_taken_for_a_bend_but_a_real_knee_is_seen():
    assert list(fitting.advise(recorded(lives(1, 300), 250)).findings) == ["rounded"]
    two_modes = np.minimum(3 * lives(0.8, 300), lives(7, 300, seed=1))
    assert "knee" in fitting.advise(recorded(two_modes, 50)).findings


def test_the_report_blames_neither_wear_nor_the_model_for_rounding(quick):
    report = LifeReport(recorded(lives(1, 1000), 100))
    assert report.artefacts == ["lognormal"]
    assert report.result.model == "weibull"
    assert trend_of(report.result, 0.9, 0).kind == "rounding"
    assert "rounding of the times could account" in report.background
    assert trend_of(rl.fit(recorded(lives(3, 300), 100)), 0.9, 0).kind == "wear"


def test_the_report_chooses_a_threshold_only_if_rounding_cannot_explain_it():
    false = LifeReport(recorded(lives(1.3, 1000), 100))
    assert false.ranking.index[0] == "weibull3" and false.chosen_model == "weibull"
    assert LifeReport(recorded(700 + lives(1.3, 300), 100)).chosen_model == "weibull3"


@pytest.mark.parametrize("model", ["auto", "lognormal"])
def test_the_report_warns_once(quick, model):
    assert [message.code for message in LifeReport(fleet(0), model).messages].count("rounded") == 1


def test_a_caution_goes_into_the_tables_note_and_other_warnings_pass_through():
    def row():
        for category in (UserWarning, UserWarning, DeprecationWarning):
            warnings.warn(f"A {category.__name__}.", category, stacklevel=1)
        return {"low": 1}

    with pytest.warns(DeprecationWarning) as escaped:
        table = rows_or_reasons({"bootstrap": row})
    assert table.loc["bootstrap"].to_dict() == {"low": 1, "note": "A UserWarning."}
    assert len(escaped) == 1
