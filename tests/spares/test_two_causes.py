"""Doubt about the kind of life."""

import numpy as np
import pytest
from pytest import approx
from scipy import special, stats

import reliab_lab as rl
from reliab_lab.fitting.models.base import Problem
from reliab_lab.spares import evidence
from reliab_lab.studies.accuracy import orders
from reliab_lab.studies.accuracy.fleets import FleetDesign, competing, with_early
from reliab_lab.text.message import by_code

FAILURES = np.array([4, 9, 30, 410, 520, 600, 640, 690.0])
RUNNING = np.array([700.0] * 12 + [60, 180, 290, 670])


def brute_force(kind, rng, count=400_000):
    """The mean likelihood over the prior, with no grid."""
    ages = np.append(FAILURES, RUNNING) / 700
    failed = FAILURES / 700

    def prior(of):
        return of.value(rng.standard_normal((count, 1)))

    def weibull(shape):
        return shape * failed ** (shape - 1) / (ages**shape).sum(axis=1, keepdims=True)

    if kind is None:
        return special.logsumexp(np.log(weibull(prior(evidence.ONE_SHAPE))).sum(axis=1)) - np.log(count)
    form = prior(kind.form)
    share = special.expit(np.log(prior(kind.odds)))
    second = weibull(form)
    if kind.early:
        second = np.exp(-failed / form) / form / (1 - np.exp(-ages / form)).sum(axis=1, keepdims=True)
    rates = share * second + (1 - share) * weibull(prior(kind.wear_shape))
    return special.logsumexp(np.log(rates).sum(axis=1)) - np.log(count)


@pytest.mark.parametrize("kind", [None, evidence.EARLY_FAILURES, evidence.TWO_MODES])
def test_the_grid_gives_the_evidence_that_plain_sampling_does(kind):
    problem = Problem(rl.LifeData(FAILURES, RUNNING))
    found = evidence.TwoCauses(problem, kind).log_evidence if kind else evidence.log_evidence_of_one_weibull(problem)
    assert found == approx(brute_force(kind, np.random.default_rng(1), 100_000), abs=0.03)


@pytest.mark.parametrize(
    "lives, name",
    [
        (with_early(0.15, rl.Exponential(15), rl.Weibull(3.5, 900)), "early failures beside wear"),
        (competing(rl.Weibull(0.6, 9000), rl.Weibull(2.5, 900)), "two competing modes"),
        (rl.Weibull(0.8, 1500).rvs, "one Weibull"),
        (rl.Weibull(4, 800).rvs, "one Weibull"),
    ],
)
@pytest.mark.parametrize("step", [None, 10])
def test_a_great_record_gives_the_true_kind_and_the_true_demand(lives, name, step):
    rng = np.random.default_rng(3)
    fleet = FleetDesign(lives, positions=8000, stagger=0.2, horizon=150)
    data = fleet.log(rng).life_data(np.datetime64(700, "D"))
    ages = data.to_frame().query("status == 'S'")["time"].to_numpy()[::20]
    if step:
        frame = data.to_frame()
        failed = frame["status"] == "F"
        data = rl.LifeData(step * np.ceil(frame["time"][failed] / step), frame["time"][~failed]).as_intervals(step)
    forecast = rl.forecast_spares(data, horizon=150, running_ages=ages, replicates=500)
    assert forecast.models["weight"].idxmax() == name
    assert forecast.expected_demand == approx(fleet.demands(ages, rng).mean(), rel=0.08)


@pytest.mark.audit
def test_orders_hold_with_early_failures_where_one_weibull_fails():
    table = orders.audit(20, seed=5, cases=["15% early", "10% within months, 100 positions"])
    assert (table["met"] + 2 * table["±"]).min() >= 80
    assert table["met by one Weibull"].max() < 30


@pytest.mark.parametrize("times_the_history", [5, 10])
def test_a_lifetime_buy_holds(times_the_history):
    """At a constant rate the failures seen and those to come are both Poisson, so the share met is a plain sum."""
    met = 0
    for seen in range(10):  # 30 positions for 700 days, at a mean life of 7,000
        data = rl.LifeData([1] * seen, [700 - seen / 30] * 30)
        order = rl.forecast_spares(data, horizon=700 * times_the_history, shape=1, replicates=2000).order
        met += stats.poisson.pmf(seen, 3) * stats.poisson.cdf(order, 3 * times_the_history)
    assert met >= 0.88


def test_an_assumed_shape_leaves_one_kind_of_life():
    forecast = rl.forecast_spares(rl.LifeData(FAILURES, RUNNING), shape=2)
    assert forecast.models.to_dict("index") == {"one Weibull": {"chance": 1, "weight": 1, "order": forecast.order}}


def test_runs_of_no_length_are_demands_whatever_the_shape():
    """Two units in seven fail on the spot, so each failure in service takes 7/5 spares."""
    units = np.repeat(np.arange(300), 7)
    lives = np.random.default_rng(2).weibull(4, (300, 7)) * 100
    lives[:, [1, 4]] = 0
    lives[:, 6] = 1
    failed = np.tile([True] * 6 + [False], 300)
    doubled = rl.RunLog(units, failed=failed, durations=lives.ravel())
    kept = lives.ravel() > 0
    plain = rl.RunLog(units[kept], failed=failed[kept], durations=lives.ravel()[kept])
    for shape in (None, 4):
        with_zeros, without = (
            rl.forecast_spares(log, horizon=150, shape=shape, replicates=500) for log in (doubled, plain)
        )
        assert with_zeros.expected_demand / without.expected_demand == approx(1 / (1 - 2 / 7), rel=0.02)
        assert "runs_of_no_length" in by_code(with_zeros.warnings)
