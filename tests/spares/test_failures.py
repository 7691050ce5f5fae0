"""The failures to come."""

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx
from scipy import integrate, stats

import reliab_lab as rl
from reliab_lab.spares import cohorts
from reliab_lab.studies.accuracy import future_failures
from reliab_lab.text.message import by_code

DATA = rl.LifeData([230, 410, 520, 790, 880], [300, 1000], counts=[1, 1, 1, 1, 1, 100, 200])


def test_the_expected_count_by_hand():
    life = rl.fit(DATA).distribution
    future = rl.forecast_failures(DATA, 500, shipments=[10, 20], age_limit=1200)
    running = 100 * (1 - life.sf(800) / life.sf(300)) + 200 * (1 - life.sf(1200) / life.sf(1000))
    assert future.expected == approx(running + 10 * life.cdf(500) + 20 * life.cdf(250))
    assert (future.at_risk, future.shipped, list(future.periods.index)) == (300, 30, [250, 500])


def test_with_a_known_shape_the_range_is_that_of_a_binomial_mixed_over_the_rate():
    fit = rl.weibayes(rl.LifeData([40] * 10, [100] * 300), shape=1)
    future = rl.forecast_failures(fit, 400, period=400)
    rate = stats.gamma(11, scale=1 / 30_400)

    def at_most(count):
        return integrate.quad(lambda r: stats.binom.cdf(count, 300, -np.expm1(-400 * r)) * rate.pdf(r), 0, 0.002)[0]

    assert (at_most(future.low - 1), at_most(future.high)) == approx((0.05, 0.95), abs=0.015)


def test_merging_many_ages_leaves_the_range_where_it_was(monkeypatch):
    rng = np.random.default_rng(1)
    lives = rl.Weibull(3, 2000).rvs(400, rng)
    ages = rng.lognormal(6, 0.8, 400)
    fit = rl.fit(rl.LifeData(lives[lives < ages], ages[lives >= ages]))
    merged = rl.forecast_failures(fit, 400, period=400, shipments=500)
    monkeypatch.setattr(cohorts, "_BANDS", 1000)
    whole = rl.forecast_failures(fit, 400, period=400, shipments=500)
    assert (merged.low, merged.high) == approx((whole.low, whole.high), abs=1)


@pytest.mark.audit
def test_the_range_holds():
    table = future_failures.audit(100, seed=3, designs=["100 units, 6.5% fail", "2,000 units, 1% fail"])
    for held in table.filter(like="held").T.to_numpy():
        assert np.all((held + 2 * table["±"] >= 87) & (held - 2 * table["±"] <= 95))


@settings(max_examples=15, deadline=None, derandomize=True)
@given(st.floats(1e-3, 1e6), st.sampled_from(["weibull", "lognormal", "normal", "exponential"]), st.floats(0.5, 0.99))
def test_the_counts_stay_possible(horizon, model, level):
    periods = rl.forecast_failures(DATA, horizon, level, model=model).periods
    assert periods.index[-1] == horizon and len(periods) <= 36
    assert periods["total_expected"].is_monotonic_increasing
    assert (periods["low"] <= periods["high"]).all() and periods["total_high"].max() <= 300


@pytest.mark.parametrize(
    "data, arguments, message",
    [
        (rl.LifeData([1, 2, 3]), {}, "Every unit has failed"),
        (DATA, {"shipments": 100}, "give period"),
        (DATA, {"shipments": [1, 2, 3], "period": 50}, "only 2 periods"),
        (DATA, {"shipments": [1.5]}, "whole number"),
        (DATA, {"period": 0.01}, "longer period"),
        (rl.fit(DATA), {"model": "lognormal"}, "has its model"),
        ([1, 2, 3], {}, "LifeData"),
    ],
)
def test_wrong_arguments(data, arguments, message):
    with pytest.raises(rl.InputError, match=message):
        rl.forecast_failures(data, 100, **arguments)


@pytest.fixture(scope="module")
def published(outside):
    return pd.read_csv(outside / "prediction/results.csv").set_index(["dataset", "model", "quantity"])["computed"]


def test_the_bearing_cage(outside, published):
    future = rl.forecast_failures(rl.read_life_data(outside / "bearing_cage.csv"), horizon=300)
    assert future.expected == approx(published["bearing_cage", "weibull_next_300h", "expected"], rel=1e-6)
    assert future.low < 2 and future.high > 9  # the range with the fit taken as true


def test_device_n(outside, published):
    data = rl.read_life_data(outside / "prediction/device_n.csv")
    for model in ("lognormal", "weibull"):
        future = rl.forecast_failures(data, 36, model=model)
        covered = rl.forecast_failures(data, 36, model=model, period=36, age_limit=36)
        found = [future.periods["expected"][2], future.expected, covered.expected]
        names = ["expected_month_2", "expected_next_36", "expected_until_age_36"]
        assert found == approx([published["device_n", model, name] for name in names], rel=1e-5)
    rival = by_code(future.warnings)["rival_model"].values
    assert (rival["model"], rival["fits"], rival["other"]) == ("lognormal", "better", "257169")


def test_the_compressors_with_future_shipments(outside, published):
    future = rl.forecast_failures(rl.read_life_data(outside / "prediction/compressors.csv"), 5, shipments=[1000] * 5)
    printed = [published["compressors", "weibull_1000_more_each_month", f"expected_by_month_{n}"] for n in range(1, 6)]
    assert future.periods["total_expected"].to_list() == approx(printed, rel=1e-6)


def test_a_warranty_chart_is_read_as_intervals_and_month_ends_are_warned_of(outside):
    chart, ends = (
        rl.forecast_failures(rl.read_life_data(outside / f"prediction/nevada_three_months{kind}.csv"), 1)
        for kind in ("_chart", "")
    )
    assert (chart.expected, ends.expected) == approx((15.400401, 28.592294), rel=1e-6)
    assert "within its interval" in chart.basis and "exactly its recorded time" in ends.basis
    doubt = ends.warnings[0]
    assert (doubt.code, doubt.values["other"], doubt.values["expected"]) == ("rounded", "15.4", "28.6")
