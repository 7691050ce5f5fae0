"""What an order is warned of, and what is advised beside it."""

import re

import numpy as np
import pandas as pd
import pytest
from pytest import approx

import reliab_lab as rl
from reliab_lab.reports.your_fleet import wording
from reliab_lab.spares.drift import drift
from reliab_lab.studies import oilfield
from reliab_lab.studies.accuracy.fleets import FleetDesign, with_early
from reliab_lab.text.message import by_code


@pytest.fixture(scope="module")
def motors(root):
    return rl.read_run_log(root / "experiments/data/motors.csv")


def order_told(log, forecast):
    return wording.order_told(log, forecast, None, "days")


def test_a_planning_date_long_after_the_log_is_warned_of_and_the_remedy_works(motors):
    assert "log_ends_early" not in by_code(rl.forecast_spares(motors, "2026-01-15").warnings)
    stale = rl.forecast_spares(motors, "2026-06-27")
    doubt = by_code(stale.warnings)["log_ends_early"]
    last, days = doubt.values["last"], doubt.values["gap"]
    assert (doubt.severity, last, days) == ("doubt", "2025-12-29", 180)
    assert f"as_of={last} " in doubt
    assert rl.forecast_spares(motors, last, 365 + days).order > stale.order


def test_the_drift_score_by_hand():
    # Failures at ages 1 and 2 began at 30 and 20. The starts at risk are (0, 10, 20, 30) and then (0, 10, 20).
    found = drift(np.array([0, 10, 20, 30.0]), np.array([5, 4, 2, 1.0]), np.array([False, False, True, True]))
    assert found.score == approx((15 + 10) / np.sqrt(125 + 200 / 3))
    assert drift(np.full(3, 18262.1), np.array([1, 2, 3.0]), np.ones(3, dtype=bool)).p_value == 0.5


def test_early_failures_and_wear_do_not_pass_for_a_drift():
    fleet = FleetDesign(with_early(0.2, rl.Exponential(15), rl.Weibull(3.5, 700)), history=1800, stagger=0.3)
    rng = np.random.default_rng(1)
    scores = []
    for _ in range(300):
        runs = fleet.log(rng).arrays
        scores.append(drift(runs.start, np.fmin(runs.stop, 1800) - runs.start, runs.failed).score)
    assert np.mean(scores) == approx(0, abs=0.25) and np.std(scores) == approx(1, abs=0.12)


@pytest.mark.parametrize("factor, word", [(0.4, "shorter"), (2.5, "longer")])
def test_a_drift_is_told_and_its_remedy_moves_the_order_the_right_way(factor, word):
    fleet = FleetDesign(rl.Weibull(2, 600).rvs, positions=80, history=1825, drift=factor)
    log = fleet.log(np.random.default_rng(1))
    forecast = rl.forecast_spares(log, replicates=2000)
    doubt = by_code(forecast.warnings)["drift"]
    since = doubt.values["since"]
    assert doubt.values["change"] == word and f"since={since}." in doubt
    recent = rl.forecast_spares(log, since=since, replicates=2000)
    truth = fleet.demands(forecast.units["age"].to_numpy(), np.random.default_rng(2)).mean()
    assert abs(recent.expected_demand - truth) < abs(forecast.expected_demand - truth)


def test_since_counts_only_the_running_after_it():
    log = rl.RunLog(["A"] * 4, failed=[True, True, True, False], durations=[100, 50, 80, 40])
    frame = rl.forecast_spares(log, since=120, shape=1).data.to_frame()
    assert frame[["entry", "time"]].to_numpy().tolist() == [[20, 50], [0, 80], [0, 40]]
    with pytest.raises(rl.InputError, match="before the planning date"):
        rl.forecast_spares(log, as_of=200, since=200, shape=1)


def test_a_replacement_age_is_seldom_offered_to_units_that_do_not_wear():
    rng = np.random.default_rng(4)
    fits = [rl.fit(rl.LifeData(rl.Exponential(100).rvs(15, rng))) for _ in range(60)]
    assert sum(fit.params["shape"] > 1.05 for fit in fits) > 20
    assert sum(rl.spares.replacement_age(fit, 1, 10).age is not None for fit in fits) <= 7


def test_with_much_data_the_advice_is_that_for_the_true_life():
    life = rl.Weibull(2.5, 1000)
    data = rl.LifeData(life.ppf((np.arange(5000) + 0.5) / 5000))
    known = rl.spares.replacement_age(life, 1, 5)
    for source in (rl.fit(data), rl.forecast_spares(data, new_positions=1, replicates=100)):
        found = rl.spares.replacement_age(source, 1, 5)
        assert (found.age, found.saving, found.cost_rate) == approx(
            (known.age, known.saving, known.cost_rate), rel=0.02
        )
        assert found.saving_interval[0] < known.saving < found.saving_interval[1]


def test_the_saving_comes_with_its_range(motors):
    forecast = rl.forecast_spares(motors)
    best = rl.spares.replacement_age(forecast, 1, 5)
    low, high = best.saving_interval
    printed = re.findall(r"\d+%", wording.replacement_verdict(forecast, 1, 5))
    assert printed == [f"{share:.0%}" for share in (best.saving, 0.9, low, high)]
    unsure = rl.forecast_spares(rl.LifeData([200, 450, 700, 1100, 1900], [300]))
    assert unsure.life.shape > 1 and "no planned replacement is advised" in wording.replacement_verdict(unsure, 1, 5)


def test_a_period_with_next_to_nothing_at_risk_does_not_count():
    periods = rl.spares.back_test(oilfield.log(), oilfield.YEAR_ENDS[1:])
    assert periods["telling"].iloc[0] and not periods["telling"].iloc[-1]
    assert f"of {periods['telling'].sum()} past periods" in wording.back_test_verdict(periods)
    assert "proves nothing" in wording.back_test_verdict(periods.tail(1))


def test_the_valve_seats_are_looked_back_on_with_half_of_their_engines(outside):
    periods = rl.spares.back_test(rl.read_run_log(outside / "valve_seats.csv"))
    assert periods["at_risk"].min() >= 20 and periods["demand"].sum() > 10


def test_a_stock_that_is_enough_is_said_to_be_and_for_how_long(motors):
    forecast = rl.forecast_spares(motors, stock=30)
    [told] = order_told(motors, forecast)
    assert forecast.order == 0 and forecast.orders["chance_short"][0] < 0.001
    assert "over 99.9%" in told and f"about {forecast.stock_lasts:.0f} days" in told
    assert "at least 1825 days" in order_told(motors, rl.forecast_spares(motors, stock=500))[0]


def test_a_shortage_before_the_delivery_comes_first(motors):
    forecast = rl.forecast_spares(motors, stock=1, lead_time=200)
    first, second = order_told(motors, forecast)
    assert f" {forecast.chance_short_before_delivery:.0%}" in first
    assert f" {forecast.needed_before_delivery - 1} spares" in first
    assert f" {forecast.order} spares" in second and "covers" not in second
    assert forecast.needed_before_delivery == rl.forecast_spares(motors, horizon=200).order


def test_the_report_names_the_life_that_drove_the_order(motors):
    assert "rests on one Weibull" in wording.life_verdict(rl.forecast_spares(motors))
    assert "driven by two causes" in wording.life_verdict(
        rl.forecast_spares(oilfield.log(), pd.Timestamp("2011-12-31"))
    )
