"""Weibayes, test plans, significance tests and the standard's advice."""

from collections import Counter

import numpy as np
import pytest
from pytest import approx
from scipy import integrate, optimize, stats

import reliab_lab as rl
from reliab_lab import fitting
from reliab_lab.fitting.planning.plans import sudden_death_widening

UNIT = rl.Weibull(2, 100)


def censored(lives, stops):
    return rl.LifeData(lives[lives <= stops], np.broadcast_to(stops, lives.shape)[lives > stops])


def test_weibayes_with_failures_and_without():
    some = rl.weibayes(rl.LifeData([410, 900], [730, 900, 1200]), 2.5)
    assert (some.params["scale"], some.interval("scale", side="lower").low) == approx((1275.844, 862.5198), rel=1e-6)
    none = rl.weibayes(rl.LifeData(suspensions=[1000] * 22), 2)
    assert none.reliability_interval(1000, side="lower").low == approx(0.1 ** (1 / 22))  # the success-run formula
    assert none.b_life_interval(0.1).high == np.inf


def test_weibayes_on_intervals_and_late_entry_maximises_the_likelihood():
    def cost(scale):
        life = rl.Weibull(2, scale)
        return -(life.logpdf(30) + life.logsf(80) + np.log(life.cdf(60) - life.cdf(20)) - life.logsf(10))

    found = rl.weibayes(rl.LifeData([30], [80], [(20, 60)], entry=[10, 0, 0]), 2)
    assert found.params["scale"] == approx(optimize.minimize_scalar(cost, bounds=(10, 500)).x, rel=1e-5)


def test_a_zero_failure_plan_shows_just_what_it_promises():
    plan = fitting.zero_failure_plan(shape=3, life=500, reliability=0.99, confidence=0.8, units=7)
    shown = rl.weibayes(rl.LifeData(suspensions=[plan.duration] * 7), 3)
    assert shown.reliability_interval(500, 0.8, side="lower").low == approx(0.99)
    assert (
        fitting.zero_failure_plan(shape=3, life=500, reliability=0.99, confidence=0.8, duration=plan.duration).units
        == 7
    )


def test_anderson_darling_against_scipy_and_its_own_integral():
    lives = np.sort(UNIT.rvs(15, 2))
    peer = stats.goodness_of_fit(stats.norm, np.log(lives), n_mc_samples=20_000, rng=1)
    assert fitting.anderson_darling(rl.LifeData(lives), "lognormal").p_value == approx(peer.pvalue, abs=0.03)
    data = censored(lives, lives[9])
    u = np.append(0, rl.fit(data).distribution.cdf(lives[:10]))
    parts = [integrate.quad(lambda v, i=i: (i / 15 - v) ** 2 / (v * (1 - v)), u[i], u[i + 1])[0] for i in range(10)]
    assert fitting.anderson_darling(data).statistic == approx(15 * sum(parts))


def test_anderson_darling_holds_its_size_under_random_censoring():
    rng = np.random.default_rng(4)
    p = [fitting.anderson_darling(censored(UNIT.rvs(16, rng), rng.uniform(60, 200, 16))).p_value for _ in range(150)]
    assert stats.kstest(p, "uniform").pvalue > 0.01


def test_designs_are_told_apart_and_the_test_holds_its_size():
    rng = np.random.default_rng(6)
    p = [fitting.compare_designs(*map(rl.LifeData, UNIT.rvs((2, 4), rng))).p_value for _ in range(100)]
    assert stats.kstest(p, "uniform").pvalue > 0.01
    old, new = censored(UNIT.rvs(30, rng), 120), rl.LifeData(suspensions=[120] * 30)
    assert fitting.compare_designs(old, new).p_value < 1e-6 and not fitting.compare_designs(old, old).rejected


def test_the_bias_factor_matches_thoman_bain_and_antle_and_the_heavy_censoring_limit():
    for data, factor in [(rl.LifeData(UNIT.rvs(5, 1)), 0.700), (rl.LifeData(UNIT.rvs(20, 1)), 0.931),
                         (rl.LifeData([1, 2, 3, 4, 5, 6], [7], counts=[1] * 6 + [9999]), 5 / 6)]:  # fmt: skip
        assert fitting.bias_corrected_shape(data) / rl.fit(data).params["shape"] == approx(factor, abs=0.008)


def test_mann_scheuer_fertig_refuses_what_it_cannot_test():
    for data in (rl.LifeData(range(1, 10)), rl.LifeData(range(1, 15), [4.5])):
        with pytest.raises(rl.FitError, match="anderson_darling"):
            fitting.mann_scheuer_fertig(data)


@pytest.mark.parametrize(
    "data, shape, method",
    [
        (rl.LifeData(suspensions=[5]), None, "weibayes"),
        (rl.LifeData([3, 5, 9]), 2, "weibayes"),
        (rl.LifeData([3], [9]), None, "mle"),
        (rl.LifeData(UNIT.rvs(20, 1)), 2, "rank_regression"),
        (rl.LifeData(UNIT.rvs(21, 1)), None, "mle"),
        (rl.LifeData([3, 5, 9], entry=[1, 0, 0]), None, "mle"),
    ],
)
def test_the_recommended_method(data, shape, method):
    assert fitting.advise(data, shape).method == method


@pytest.mark.parametrize(
    "finding, data",
    [
        ("curved", rl.LifeData(rl.Weibull(1.5, 100, 200).rvs(60, 1))),
        ("knee", rl.LifeData(rl.series(rl.Weibull(0.7, 500), rl.Weibull(8, 100)).rvs(60, 1))),
        ("bad_batch", rl.LifeData(rl.Weibull(3, 20).rvs(12, 1), [300] * 200)),
        ("bad_batch", rl.LifeData(np.append(rl.Weibull(4, 10).rvs(20, 1), rl.Weibull(3, 300).rvs(60, 2)))),
        ("outlier", rl.LifeData([0.05, *UNIT.rvs(20, 1)])),
        ("methods_differ", rl.LifeData([0.05, *UNIT.rvs(20, 1)])),
    ],
)
def test_each_pattern_is_found(finding, data):
    assert finding in fitting.advise(data).findings


def test_true_weibull_data_rarely_raise_an_alarm():
    rng = np.random.default_rng(9)
    alarms = Counter(key for _ in range(60) for key in fitting.advise(censored(UNIT.rvs(40, rng), 110)).findings)
    assert max(alarms.values(), default=0) <= 3  # exceeded once in 300 at a true rate of 1%


def test_failures_without_a_cause_form_a_mode_of_their_own():
    data = rl.LifeData([10, 20, 30, 40], [50], modes=["seal", "", "seal", ""])
    assert {mode: fit.data.n_failures for mode, fit in fitting.fit_modes(data).items()} == {"seal": 2, "unknown": 2}


@pytest.mark.parametrize("size, fraction", [(3, 0.01), (8, 0.083)])
def test_the_widening_by_sudden_death_is_that_of_a_large_test(size, fraction):
    def width(data):
        life = rl.fit(data).b_life_interval(fraction, method="fisher")
        return np.log(life.high / life.low)

    lives = rl.Weibull(1.7, 100).rvs((20_000, size), 0)
    ratio = width(fitting.sudden_death(lives.min(axis=1), size)) / width(rl.LifeData(lives.ravel()))
    assert sudden_death_widening(size, fraction) == approx(ratio - 1, abs=0.02)
