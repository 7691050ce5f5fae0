"""The first page of the spares report."""

import re

import pytest
from pytest import approx

import reliab_lab as rl
from reliab_lab.analysis.time_unit import settled
from reliab_lab.reports.your_fleet import SparesReport


@pytest.fixture(scope="module")
def motors(root):
    return rl.read_run_log(root / "experiments/data/motors.csv")


def report(source, as_of=None, horizon=365, time_unit="", **settings):
    settings["replicates"] = 2000
    return SparesReport(source, as_of, horizon, 0.9, settings, title="Wells", file_name="log.csv", time_unit=time_unit)


def test_a_gap_in_the_log_is_a_warning_above_the_answer(motors, codes):
    page = report(motors, "2026-09-01").first_page()
    assert (page.doubts[0].code, page.doubts[0].values["last"]) == ("log_ends_early", "2025-12-29")
    assert "log_ends_early" not in codes(page.cautions)


def test_a_shortage_before_the_delivery_leads(motors):
    page = report(motors, stock=1, lead_time=200).first_page()
    assert page.answer[0].startswith("There is a shortage before the delivery")
    assert 4 <= len(page.figures) <= 6


def test_the_users_unit_and_title_are_used_for_a_known_life():
    found = report(rl.Exponential(1000), time_unit="cycles", fleet_size=20)
    text = str(found.first_page())
    assert text.startswith("Wells\n") and "365 cycles" in text and "a mean of 1000 cycles" in text
    assert "units of time" not in text and "365 cycles" in found.plot().get_title()


def test_a_unit_that_contradicts_the_file_is_not_taken(motors):
    page = report(motors, time_unit="h").first_page()
    assert page.doubts[0].code == "units_differ" and "365 days" in page.answer[0]
    assert settled("h", "hours") == ("hours", [])


def test_the_early_life_has_the_bounds_of_the_fit_when_one_weibull_stands(motors):
    low, _, high = report(motors).life_quantiles(0.1)
    bounds = rl.fit(motors.life_data()).b_life_interval(0.1)
    assert (low, high) == approx((bounds.low, bounds.high), rel=0.04)


def test_no_key_reaches_the_reader(motors):
    found = report(motors, shortage_cost=5, leftover_cost=1)
    for table in (found.orders_nearby, found.forecast.units, found.forecast.models, found.periods):
        shown = found.worded(table)
        assert all(re.fullmatch(r"[A-Z][^_]+", name) for name in [shown.index.name, *shown])
