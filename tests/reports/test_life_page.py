"""The first page of a life-data report, read as its owner would."""

import re

import numpy as np
import pytest

import reliab_lab as rl
from reliab_lab.analysis.preparation import prepared
from reliab_lab.reports.base import Exhibit
from reliab_lab.reports.your_life_data import LifeReport, details, wording

FEW = rl.LifeData([30, 49, 82, 90, 96], [10, 45, 100])


def page(report):
    text = str(report.first_page())
    assert not re.search(r"\bnan\b|∞|\w_\w|\w\(", re.sub(r"recorded_to|time_unit", "", text))
    return text


def test_device_g_is_concluded_from_its_modes(outside):
    report = LifeReport(rl.read_life_data(outside / "device_g.csv"), mission_times=[500])
    assert report.life.sf(500) == pytest.approx(0.0017, abs=5e-5)
    assert report.life.mean() == pytest.approx(196, abs=0.5)
    assert "“surge” (15 failures) strikes new units most" in wording.behaviour(report)
    assert "extrapolation" in wording.lives(report)


def test_the_shock_absorbers_modes_are_alike(outside):
    assert LifeReport(rl.read_life_data(outside / "shock_absorber.csv")).summary()["basis"] == "one model"


def test_a_life_that_is_never_reached_is_said_in_words(outside):
    report = LifeReport(rl.read_life_data(outside / "ic_lfp1370.csv"))
    assert "(B10) is never reached" in wording.lives(report)
    assert wording.never_reached(report, [1, 10]).endswith(
        "0.67% of the units ever fail, so B1 and B10 are never reached."
    )
    assert not details.is_worth_showing(report, report.figures([1, 10])["b_lives"], "b_lives")
    worded = details.in_words(report, report.figures([0.1, 10])["b_lives"], "b_lives")
    assert worded.loc["B10", "life"] == "never reached"


def test_inspections_are_not_taken_for_a_bad_batch(outside):
    report = LifeReport(rl.read_life_data(outside / "turbine_cracks.csv"))
    assert report.result.model == "weibull" and "batch" not in page(report)


def test_a_b10_beyond_the_data_is_marked_and_one_within_them_is_added(outside):
    figures = LifeReport(rl.read_life_data(outside / "bearing_cage.csv")).first_page().figures
    assert list(figures.index[:2]) == ["Age by which 1% fail (B1)", "Age by which 10% fail (B10), extrapolated"]


def test_monthly_returns_that_bend_get_the_lognormal(outside):
    assert LifeReport(rl.read_life_data(outside / "prediction/device_n.csv")).chosen_model == "lognormal"


def test_rounded_times_name_the_setting_that_settles_them(outside):
    data = rl.read_life_data(outside / "prediction/nevada_three_months.csv")
    as_read = page(LifeReport(data))
    assert "set recorded_to to 1, and rounding to" in as_read and "wear out" not in as_read
    settled = LifeReport(data, recorded_to=1)
    chart = rl.fit(rl.read_life_data(outside / "prediction/nevada_three_months_chart.csv"))
    assert settled.result.params == pytest.approx(chart.params)
    assert "Warning" not in page(settled)


def test_the_users_unit_is_used_unless_the_file_has_another():
    report = LifeReport(FEW, title="Seals", time_unit="laps", horizon=10, file_name="seals.csv")
    assert page(report).startswith("Seals\nseals.csv: 8 units, of which 5 failed.\n")
    assert f"(B10) is {rl.fit(FEW).distribution.ppf(0.1):.1f} laps" in wording.lives(report)
    clash = prepared(report.data, "days")
    assert clash.time_unit == "laps" and prepared(clash, "days") is clash
    (doubt,) = LifeReport(clash).first_page().doubts
    assert (doubt.code, doubt.values) == ("units_differ", {"in_file": "laps", "given": "days"})


def test_groups_that_differ_are_judged_apart():
    old = np.array([30, 49, 62, 70, 82, 90, 96, 110])
    data = rl.LifeData(np.append(old, 4 * old), groups=["old"] * 8 + ["new"] * 8)
    report = LifeReport(data, required_life=100, required_reliability=0.7)
    text = page(report)
    assert "shown for “new”; refuted for “old”" in text and "nine in ten" not in text
    assert report.summary()["best_group"] == "new"
    assert not details.is_worth_showing(report, report.figures([10])["b_lives"], "b_lives")


@pytest.mark.parametrize(
    "data, values, told",
    [
        (rl.LifeData([], [500, 800, 950]), {}, "at least 103 if failures come by chance"),  # 2250/ln 10 × −ln 0.9
        (rl.LifeData([], [500, 800]), {"shape": 2, "horizon": 100}, "Weibayes with an assumed shape of 2"),
        (rl.LifeData([140], [60, 200, 300]), {}, "Only 1 failure"),
        (rl.LifeData([90], [20]), {}, "too little to fit"),
        (rl.LifeData([75, 75, 75], modes=["a", "b", "a"]), {}, "too little to fit"),
        (rl.LifeData([120, 450]), {"method": "rank_regression"}, "no sign of a good fit"),
        (rl.LifeData([12, 20, 34, 65]), {"model": "weibull_mixture"}, "boundary"),
        (rl.LifeData([30, 49, 82], [100], entry=[25] * 4), {}, "No unit was watched before an age of 25"),
    ],
)
def test_files_with_little_in_them(data, values, told):
    assert told in page(LifeReport(data, **values))


def test_a_crowded_page_holds_over_how_the_units_fail():
    months = np.ceil(rl.Weibull(2, 5).rvs(60, random_state=0))
    data = rl.LifeData(months, modes=np.where(months < 3, "seal", "gear"))
    crowded = LifeReport(data, required_life=2, required_reliability=0.9)
    assert crowded.held_over == [crowded.background] and "“seal”" in crowded.background
    assert crowded.background not in crowded.first_page().answer and LifeReport(FEW).held_over == []


@pytest.mark.parametrize(
    "data",
    [
        rl.LifeData([12, 20, 34, 65, 70, 71], [5, 30], modes=["a"] * 5 + ["b"]),
        rl.LifeData([75, 75, 75], [20], modes=["a", "b", "a"]),
        rl.LifeData([30, 49, 82, 90, 96], [100], entry=[25] * 6),
        rl.LifeData(100 + np.geomspace(1e-3, 50, 25), stresses={"load": [1, 2] * 12 + [1]}),
    ],
)
def test_no_call_or_key_reaches_the_reader_in_any_section(data):
    report = LifeReport(data, horizon=10)
    told = [str(report.first_page())]
    for name in ("lives", "modes", "fit", "method"):
        tables = [item.worded for item in report.sections()[name] if isinstance(item, Exhibit)]
        told += [" ".join(table["note"].dropna()) for table in tables if "note" in table]
    assert not re.search(r"\brl\.|\w\(\)|\w=\S|\bweibull|'mle'", " ".join(told))
