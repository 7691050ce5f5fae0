"""Draws of a fit's parameters, and the bounds that rest on them."""

import pickle

import numpy as np
import pytest
from pytest import approx
from scipy import stats

import reliab_lab as rl
from reliab_lab.fitting.models import MODELS

RNG = np.random.default_rng(6)
SMALL = rl.LifeData([30, 49, 82, 90, 96], [10, 45, 100])
SHIFTED = rl.LifeData(40 + 50 * RNG.weibull(2.2, 300))
TWO_MODES = rl.LifeData(np.append(30 * RNG.weibull(1.5, 100), 300 * RNG.weibull(5, 150)))
LIMITED = rl.LifeData(10 * RNG.weibull(1.5, 60), [1000] * 900)
CURVED = [(SHIFTED, "weibull3"), (SHIFTED, "EW"), (TWO_MODES, "weibull_mixture"), (LIMITED, "weibull_limited")]


def ends(interval):
    return interval.low, interval.high


def test_the_mean_of_a_normal_sample_has_students_bounds():
    lives = [88, 95, 97, 104, 110, 121]
    expected = stats.t.interval(0.9, 5, np.mean(lives), stats.sem(lives))
    assert ends(rl.fit(rl.LifeData(lives), "normal").mean_life_interval()) == approx(expected, abs=0.1)


def test_the_lognormal_mean_has_the_bounds_of_its_generalised_pivot():
    logs = np.log([12, 20, 34, 65, 91, 134, 178, 240])
    sigmas = logs.std(ddof=1) * np.sqrt(7 / RNG.chisquare(7, 400_000))
    log_means = logs.mean() + sigmas * RNG.standard_normal(sigmas.size) / 8**0.5 + sigmas**2 / 2
    found = rl.fit(rl.LifeData(np.exp(logs)), "lognormal").mean_life_interval()
    assert np.log(ends(found)) == approx(np.quantile(log_means, [0.05, 0.95]), abs=0.02)


@pytest.mark.parametrize(
    "fit",
    [rl.fit(SMALL, "exponential"), rl.fit(rl.LifeData([10, 30, 60], [60]), "exponential"), rl.weibayes(SMALL, 1)],
    ids=["stopped by time", "stopped at a failure", "weibayes"],
)
def test_a_constant_hazard_has_no_memory_and_its_mean_is_its_scale(fit):
    assert ends(fit.mean_life_interval()) == approx(ends(fit.interval("scale")), rel=0.005)
    assert ends(fit.reliability_interval(20, age=500)) == approx(ends(fit.reliability_interval(20)), abs=0.002)


def test_weibayes_with_no_failure_bounds_the_mean_from_below_only():
    found = rl.weibayes(rl.LifeData([], [100] * 4), 2).mean_life_interval(0.8)
    assert ends(found) == approx((200 / np.log(10) ** 0.5 * np.pi**0.5 / 2, np.inf))


def test_an_older_unit_is_judged_from_its_age():
    fit = rl.fit(SMALL)
    found = fit.reliability_interval([0, 10, np.inf], age=60)
    shape, scale = fit.draws(100_000, seed=1).params.values()
    onward = np.exp((60 / scale) ** shape - (70 / scale) ** shape)
    assert found.estimate == approx([1, fit.distribution.sf(70) / fit.distribution.sf(60), 0])
    assert found.low == approx([1, np.quantile(onward, 0.05), 0], abs=0.003)
    assert not np.isnan(ends(fit.reliability_interval(10, age=1e200))).any()


@pytest.mark.parametrize("method", ["mle", "rank_regression"])
@pytest.mark.parametrize("model", ["weibull", "lognormal", "normal"])
def test_draws_reproduce_the_default_bounds(model, method):
    fit = rl.fit(SMALL, model, method)
    draws = fit.draws(20_000, seed=2)
    for name, values in draws.params.items():
        assert np.quantile(values, [0.05, 0.95]) == approx(ends(fit.interval(name)), rel=0.02)
    assert np.quantile(draws.sf(50), [0.05, 0.95]) == approx(ends(fit.reliability_interval(50)), abs=0.005)


@pytest.mark.parametrize("data, model", CURVED)
def test_other_models_draw_what_their_likelihood_ratio_allows(data, model):
    fit = rl.fit(data, model)
    time = float(data.to_frame().query("status == 'F'")["time"].median())
    low, high = ends(fit.reliability_interval(time))
    assert np.quantile(fit.draws().sf(time), [0.05, 0.95]) == approx((low, high), abs=0.07 * (high - low))


@pytest.mark.parametrize("data, model", [*CURVED, (SMALL, "weibull"), (SMALL, "lognormal"), (SMALL, "normal")])
def test_each_draw_has_the_lives_of_its_own_distribution(data, model):
    draws = rl.fit(data, model).draws(4)
    with np.errstate(all="ignore"):
        means, lives = draws.mean(), draws.quantile(np.log([0.01 / 0.99, 9]))
    for row in range(4):
        life = MODELS[model].distribution({name: values[row] for name, values in draws.params.items()})
        assert [means[row, 0], *lives[row]] == approx([life.mean(), *life.ppf([0.01, 0.9])], rel=0.002)


def test_a_seed_fixes_the_draws():
    fit = rl.fit(SMALL)
    first, again, other = (fit.draws(10, seed=seed).params["shape"] for seed in (1, 1, 2))
    assert list(first) == list(again) != list(other)
    assert ends(fit.mean_life_interval()) == ends(pickle.loads(pickle.dumps(fit)).mean_life_interval())


@pytest.mark.parametrize(
    "ask, error, message",
    [
        (lambda: rl.fit(SMALL).mean_life_interval(method="fisher"), rl.FitError, "Name no method"),
        (lambda: rl.fit(SMALL).mean_life_interval(0.99999), rl.FitError, "cannot resolve"),
        (lambda: rl.fit(SMALL).reliability_interval(5, age=-1), rl.InputError, "age must be 0 or more"),
        (lambda: rl.fit(SMALL).draws(0), rl.InputError, "count"),
        (lambda: rl.fit(SHIFTED, "weibull_limited").draws(), rl.FitError, "boundary"),
    ],
)
def test_refusals(ask, error, message):
    with pytest.raises(error, match=message):
        ask()
