import numpy as np
import pandas as pd
import pytest
from pytest import approx
from scipy import integrate, optimize, stats

import reliab_lab as rl
from reliab_lab.fitting.models.base import Problem
from reliab_lab.spares import renewal, uncertainty
from reliab_lab.spares.lives import EarlyCause, Lives, WeibullCause
from reliab_lab.studies import oilfield
from reliab_lab.studies.accuracy.fleets import FleetDesign
from reliab_lab.studies.oilfield.promise import life_for
from reliab_lab.text.message import by_code

LOG = oilfield.log()


def weibull(shape, scale, count):
    return WeibullCause(np.full(count, float(shape)), np.full(count, np.log(scale)))


def one_weibull_draws(data, shapes, count, rng):
    (cause,) = uncertainty.OneWeibull(Problem(data), shapes).draw(count, rng).causes
    return cause.shape, cause.log_scale


def test_exponential_lives_give_poisson_demand_whatever_the_ages():
    ages, delays = np.array([0, 50, 4000.0, 0]), np.array([0, 0, 0, 265.0])
    lives = Lives(50_000, [weibull(1, 200, 50_000)])
    positions = renewal.Positions(ages, delays, np.ones(4))
    early, total = renewal.simulate(lives, positions, np.array([100, 365]), np.random.default_rng(1)).T
    assert np.bincount(total)[:12] / 50_000 == approx(stats.poisson.pmf(range(12), (3 * 365 + 100) / 200), abs=0.005)
    assert early.mean() == approx(1.5, abs=0.02)


def test_with_an_uncertain_rate_the_demand_is_negative_binomial():
    forecast = rl.forecast_spares(
        LOG, "2011-12-31", 300, shape=1, lead_time=65, stock=2, new_positions=3, shortage_cost=19, leftover_cost=1
    )
    rows, fleet = forecast.data.to_frame(), len(forecast.units) + 3
    exposure = rows["time"].sum()
    ages = rows.query("status == 'S' and time > 0")["time"]
    variance = np.cov(np.log(ages), aweights=ages, bias=True)
    failures = 10 + 2 / 3 * ages.sum() / exposure * (1 + variance / (1 + variance))
    demand = stats.nbinom(failures, exposure / (exposure + fleet * 365))
    assert forecast.demand[:15].to_numpy() == approx(demand.pmf(range(15)), abs=0.006)
    assert (forecast.order, forecast.cheapest_order) == (demand.ppf(0.9) - 2, demand.ppf(0.95) - 2)
    assert forecast.orders.loc[4].to_list()[:3] == approx(
        [demand.sf(6), demand.expect(lambda d: np.maximum(d - 6, 0)), demand.expect(lambda d: np.maximum(6 - d, 0))],
        abs=0.04,
    )
    assert forecast.chance_short_before_delivery == approx(
        stats.nbinom.sf(2, failures, exposure / (exposure + fleet * 65)), abs=0.01
    )


def test_wear_out_is_forecast_from_the_present_age():
    life, rng = rl.Weibull(3, 100), np.random.default_rng(2)
    first = life.rvs(400_000, rng)
    clocks = np.cumsum([first[first > 80] - 80, *life.rvs((6, np.sum(first > 80)), rng)], axis=0)
    positions = renewal.Positions(np.array([80.0]), np.zeros(1), np.ones(1))
    total = renewal.simulate(Lives(100_000, [weibull(3, 100, 100_000)]), positions, np.array([120]), rng)
    assert total.mean() == approx((clocks <= 120).sum(axis=0).mean(), abs=0.008)


@pytest.mark.parametrize("order", [1, -1])
def test_two_causes_are_simulated_as_the_first_of_them_to_strike(order):
    rng = np.random.default_rng(5)
    count = 40_000
    defects = rng.poisson(0.4, (8, 200_000))
    first_defect = np.where(defects > 0, rng.exponential(30, defects.shape) / np.maximum(defects, 1), np.inf)
    lives = np.minimum(first_defect, 100 * rng.weibull(3, defects.shape))
    clocks = np.cumsum(lives[:, lives[0] > 10], axis=0) - 10
    causes = [weibull(3, 100, count), EarlyCause(np.full(count, 0.4), np.full(count, 30.0))][::order]
    positions = renewal.Positions(np.array([10.0]), np.zeros(1), np.array([5]))
    found = renewal.simulate(Lives(count, causes), positions, np.array([20, 90]), rng)
    assert found.mean(axis=0) / 5 == approx([(clocks <= mark).sum(axis=0).mean() for mark in (20, 90)], abs=0.008)


def test_the_forecast_draws_what_the_fit_draws():
    data = rl.LifeData([12, 20, 34, 65, 91], [70, 100], [(0, 1)])
    shapes, log_scales = one_weibull_draws(data, (0.05, 200), 100_000, np.random.default_rng(3))
    fit, tails = rl.fit(data), [0.05, 0.95]
    shape, scale = fit.interval("shape"), fit.interval("scale")
    assert np.quantile(shapes, tails) == approx([shape.low, shape.high], rel=0.003)
    assert np.quantile(np.exp(log_scales), tails) == approx([scale.low, scale.high], rel=0.003)


def test_with_no_failure_the_shape_is_even_over_its_range_and_one_failure_is_assumed():
    shapes, log_scales = one_weibull_draws(rl.LifeData([], [50, 100]), (1, 4), 20_000, np.random.default_rng(4))
    assert stats.kstest(np.log(shapes), stats.uniform(0, np.log(4)).cdf).statistic < 0.003
    hazard = sum((age / np.exp(log_scales)) ** shapes for age in (50, 100))
    assert stats.kstest(hazard, stats.expon.cdf).statistic < 0.003


def test_nothing_after_the_planning_date_is_used():
    runs = LOG.to_frame().query("start <= '2012-06-30'")
    known = rl.RunLog(runs["unit"], runs["start"], runs["stop"].where(runs["stop"] <= "2012-06-30"))
    pd.testing.assert_series_equal(*(rl.forecast_spares(log, "2012-06-30").demand for log in (LOG, known)))
    assert rl.spares.paper_order(LOG, "2012-06-30").total == rl.spares.paper_order(known, "2012-06-30").total


@pytest.mark.parametrize("as_of", ["2010-12-01", "2010-12-31"])
def test_too_few_failures_need_a_shape(as_of):
    with pytest.raises(rl.FitError, match=r"shape=\(1, 3\)"):
        rl.forecast_spares(LOG, as_of)
    means = [rl.forecast_spares(LOG, as_of, shape=shape).expected_demand for shape in (1, (1, 3), 3)]
    assert means == sorted(means) and "assumed_shape" in by_code(rl.forecast_spares(LOG, as_of, shape=2).warnings)


@pytest.mark.parametrize(
    "arguments, message",
    [
        ({"service_level": 90}, "write 0.9"),
        ({"as_of": "2001-01-01"}, "before the first run"),
        ({"as_of": "03/04/2012"}, "must be a date"),
        ({"as_of": 2012}, "must be a date"),
        ({"shape": (3, 1)}, "range"),
        ({"shortage_cost": 5}, "both"),
        ({"new_positions": ["2011-01-01"]}, "on or after"),
        ({"stock": -1}, "whole number"),
    ],
)
def test_wrong_arguments(arguments, message):
    with pytest.raises(rl.InputError, match=message):
        rl.forecast_spares(LOG, **{"as_of": "2012-12-31"} | arguments)


def test_a_fleet_with_nothing_running_orders_nothing_and_says_why():
    forecast = rl.forecast_spares(LOG, "2020-01-01")
    assert forecast.order == 0
    assert by_code(forecast.warnings)["idle_positions"].values == {"idle": 18, "positions": 18}


@pytest.mark.audit
def test_the_promise_is_kept():
    table = oilfield.promise(fleets=60, seed=7).xs("forecast", level="rule")
    # One Weibull alone orders up to 20% above the truth, and doubt about the model may add a tenth to that.
    assert (table["years met, %"] + 2 * table["±"]).min() >= 87 and table["above the true order, %"].max() <= 32


@pytest.mark.parametrize("shape", [0.8, 3])
def test_the_simulated_fleets_see_fifteen_failures(shape):
    fleet = FleetDesign(life_for(shape).rvs, positions=30, history=730, stagger=0.5)
    rng = np.random.default_rng(7)
    assert np.mean([fleet.log(rng).n_failures for _ in range(400)]) == approx(15, abs=1)


@pytest.mark.parametrize("model", ["lognormal", "normal", "exponential", "weibull"])
def test_the_papers_fit_is_the_least_squares_one(model):
    found = rl.spares.paper_order(LOG, "2011-12-31", model=model)
    cdf = {
        "lognormal": lambda t, a, b: stats.lognorm.cdf(t, b, scale=a),
        "normal": lambda t, a, b: stats.norm.cdf(t, a, a * b),
        "exponential": lambda t, a: stats.expon.cdf(t, scale=a),
        "weibull": lambda t, a, b: stats.weibull_min.cdf(t, 1 / b, scale=a),
    }[model]
    age = found.table["age"].to_numpy()
    best, _ = optimize.curve_fit(cdf, age, found.table["point_estimate"], [600, 0.3][: 1 + (model != "exponential")])
    assert found.distribution.cdf(age) == approx(cdf(age, *best), abs=1e-4)


def test_the_replacement_age_meets_its_optimality_condition():
    life = rl.Weibull(2.5, 1000)
    best = rl.spares.replacement_age(life, 1, 5)
    assert life.hazard(best.age) * integrate.quad(life.sf, 0, best.age)[0] - life.cdf(best.age) == approx(
        1 / 4, rel=1e-6
    )
    assert best.cost_rate == approx(4 * life.hazard(best.age), rel=1e-6)
    for other, costs in [(rl.Weibull(1, 9), (1, 50)), (rl.Weibull(0.5, 9), (1, 50)), (life, (5, 5)), (life, (6, 5))]:
        assert rl.spares.replacement_age(other, *costs).age is None


def test_the_valve_seat_fleet(outside):
    log, runs = rl.read_run_log(outside / "valve_seats.csv"), pd.read_csv(outside / "valve_seats.csv")
    assert (log.n_positions, log.life_data().n_failures, len(rl.forecast_spares(log).units)) == (41, 48, 41)
    assert log.life_data().to_frame().query("status == 'I'")["time_end"].to_list() == [1, 1]
    table = rl.spares.back_test(log, [150, 300, 450], 150)
    clock = runs.groupby("unit")["duration"].cumsum()
    for start, row in table.iterrows():
        watched = clock.groupby(runs["unit"]).transform("max") >= start + 150
        assert row["demand"] == (watched & (runs["status"] == "F") & clock.between(start + 1, start + 150)).sum()
        assert row["at_risk"] == runs["unit"][watched].nunique()
        assert row["failures_known"] == ((runs["status"] == "F") & (clock <= start)).sum()
    assert (table["forecast"] >= table["demand"]).sum() >= 2


def test_a_back_test_says_why_a_period_has_no_forecast(monkeypatch):
    notes = rl.spares.back_test(LOG, ["2010-12-31"])["note"]
    assert notes.to_list() == ["too few failures for a shape"]
    monkeypatch.setattr(renewal, "_MOST_EVENTS", 1)
    (note,) = rl.spares.back_test(LOG, ["2011-12-31"], fallback_shape=2)["note"]
    assert note.startswith("The horizon spans so many lives")
