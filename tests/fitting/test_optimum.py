import dataclasses

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose
from pytest import approx
from scipy import optimize, stats

import reliab_lab as rl
from reliab_lab._numerics.newton import maximise
from reliab_lab.distributions.kwcwg import SUBMODELS
from reliab_lab.fitting.estimate import likelihood_estimate
from reliab_lab.fitting.estimation.batch import fit_submodels
from reliab_lab.fitting.estimation.likelihood import Records, gauss_rule, log_likelihood, with_derivatives
from reliab_lab.fitting.models import MODELS
from reliab_lab.fitting.models.base import Problem

CONTAINS = {
    "Kw-CWG": list(SUBMODELS),
    "CWG": ["W", "CEG"],
    "EW": ["W", "EE"],
    "ECEG": ["CEG", "EE"],
    "GCEG": ["CEG"],
    "Kw-E": ["EE"],
    "CEG": ["GE"],
    "EE": ["GE"],
    "weibull": ["exponential"],
    "weibull_limited": ["weibull"],
    "weibull_mixture": ["weibull_limited"],
    "weibull_competing": ["weibull"],
    "weibull_competing_mixture": ["weibull_competing", "weibull_limited"],
}


def every_kind_of_record(seed, n=60):
    lives = rl.cold_standby(*[rl.Weibull(1.2, 100)] * 2).rvs(n, seed)
    exact, inspected, running = np.split(lives, [n // 2, 3 * n // 4])
    left = 50 * np.floor(inspected / 50)
    entry = np.append(exact * (np.arange(exact.size) % 3 == 0) / 2, np.zeros(n - exact.size))
    return rl.LifeData(exact, running * 0.8, np.c_[left, left + 50], entry=entry, counts=1 + np.arange(n) % 2)


def plain_log_likelihood(model, data):
    rows = data.to_frame()
    t, status = rows["time"].to_numpy(), rows["status"].to_numpy()
    with np.errstate(all="ignore"):
        inside = np.log(np.where(t > 0, model.sf(t), 1) - model.sf(rows.get("time_end", t)))
    terms = np.select([status == "F", status == "S"], [model.logpdf(t), model.logsf(t)], inside)
    entry = rows["entry"].to_numpy() if "entry" in rows else 0 * t
    return float(rows["count"] @ (terms - np.where(entry > 0, model.logsf(entry), 0)))


def slow_search(lives, name, starts=12):
    """Nelder-Mead from random starts, on the density as the thesis writes it."""

    def deviance(logs):
        p = dict.fromkeys(["alpha", "beta", "a", "b"], 1.0) | dict(zip(SUBMODELS[name], np.exp(logs[1:]), strict=True))
        z = (lives / lives.mean() / np.exp(logs[0])) ** p["beta"]
        base = p["alpha"] * -np.expm1(-z) + np.exp(-z)
        g, slope = p["alpha"] * -np.expm1(-z) / base, p["alpha"] * p["beta"] * z * np.exp(-z) / (lives * base**2)
        value = -2 * np.log(p["a"] * p["b"] * slope * g ** (p["a"] - 1) * (1 - g ** p["a"]) ** (p["b"] - 1)).sum()
        return value if np.isfinite(value) and g.max() < 1 - 1e-12 and np.abs(logs).max() < 15 else 1e12

    points = np.random.default_rng(0).normal(size=(starts, 1 + len(SUBMODELS[name])))
    with np.errstate(all="ignore"):
        return min(optimize.minimize(deviance, point, method="Nelder-Mead").fun for point in points)


@pytest.mark.parametrize("name", MODELS)
def test_every_model_on_every_kind_of_record(name):
    data = every_kind_of_record(3)
    fit = rl.fit(data, name)
    assert fit.log_likelihood == approx(plain_log_likelihood(fit.distribution, data), abs=1e-6)
    for key, value in fit.params.items():  # no neighbour does better
        for nudged in (value * 0.999, min(value * 1.001, 1) if key == "fraction" else value * 1.001):
            neighbour = MODELS[name].distribution(fit.params | {key: nudged})
            assert plain_log_likelihood(neighbour, data) < fit.log_likelihood + 1e-4


@pytest.mark.parametrize("name", MODELS)
def test_derivatives_against_differences(name):
    estimate = likelihood_estimate(Problem(every_kind_of_record(3)), name)
    records = estimate.problem.records
    terms = estimate.model.terms
    theta = np.clip(estimate.theta, -2, 2)[None] + 0.1
    steps = 1e-5 * np.eye(theta.size)
    _, gradient, hessian = with_derivatives(terms, theta, records)
    up, down = (with_derivatives(terms, theta + sign * steps, records) for sign in (1, -1))
    assert_allclose(up[0], log_likelihood(terms, theta + steps, records))
    assert_allclose(gradient[0], (up[0] - down[0]) / 2e-5, rtol=1e-5, atol=1e-5)
    assert_allclose(hessian[0], (up[1] - down[1]) / 2e-5, rtol=1e-5, atol=1e-5)


@pytest.mark.parametrize(
    "name, theta",
    [
        ("EW", [-50, 12, -12]),  # almost a power law
        ("EW", [5, -4, 140]),  # almost a Fréchet
        ("EW", [9, 0, 0]),  # R underflows
        ("weibull_mixture", [-1, 7, -0.5, 0.5, -3]),  # the first mode's hazard overflows
        ("weibull_limited", [-3, 2, 30]),
    ],
)
def test_derivatives_hold_in_the_tails(name, theta):
    terms, theta = MODELS[name].terms, np.array([theta], dtype=float)
    records = Records.of(rl.LifeData([5, 20, 35, 60, 80], [10, 50, 100]))
    steps = 1e-6 * np.eye(theta.size)
    with np.errstate(all="ignore"):
        _, gradient, hessian = with_derivatives(terms, theta, records)
        up, down = (with_derivatives(terms, theta + sign * steps, records) for sign in (1, -1))
    assert np.isfinite(hessian).all()
    assert_allclose(gradient[0], (up[0] - down[0]) / 2e-6, atol=1e-6 * np.abs(gradient).max())
    assert_allclose(hessian[0], (up[1] - down[1]) / 2e-6, atol=1e-6 * np.abs(hessian).max())


@pytest.mark.parametrize("beta, a, n", [(1.3, 2.2, 200), (2.5, 0.5, 1000), (0.8, 4, 5000)])
def test_the_exponentiated_weibull_against_scipy(beta, a, n):
    lives = rl.KwCWG(gamma=800, beta=beta, a=a).rvs(n, 1)
    failures, suspensions = lives[lives < 2500], np.full((lives >= 2500).sum(), 2500)

    def deviance(logs):
        life = stats.exponweib(*np.exp(logs[:2]), scale=np.exp(logs[2]))
        return -life.logpdf(failures).sum() - suspensions.size * life.logsf(2500)

    found = optimize.minimize(deviance, np.log([a, beta, 800]), method="Nelder-Mead", tol=1e-7)
    fit = rl.fit(rl.LifeData(failures, suspensions), "EW")
    assert fit.log_likelihood == approx(-found.fun, abs=1e-7)
    assert_allclose(np.log([fit.params[name] for name in ("a", "beta", "gamma")]), found.x, atol=1e-4)


def test_the_exponentiated_weibull_is_no_worse_than_the_power_law_at_its_edge():
    levels = (np.arange(100) + 0.5) / 100
    lives = np.append(rl.Weibull(2, 100).ppf(levels[::2]), rl.Weibull(6, 1000).ppf(levels[::2]))
    data = rl.LifeData(lives)
    exponent = -1 / np.log(lives / lives.max()).mean()
    power_law = np.log(exponent / lives).sum() - lives.size
    assert rl.fit(data, "EW").log_likelihood > power_law - 1e-3


def test_a_futile_start_is_given_up_and_the_others_go_on():
    def objective(theta, rows):  # the first rises for ever; the second has a flat top at 0
        x = theta[:, 0]
        value, slope, bend = np.where(rows == 0, [x, x**0, 0 * x], [-(x**4), -4 * x**3, -12 * x**2])
        return value, slope[:, None], bend[:, None, None]

    peaks = maximise(objective, np.ones((2, 1)), futile=lambda theta: theta[:, 0] > 10)
    assert peaks.theta[0, 0] < 8 * 16  # one round of the longest steps
    assert peaks.value[1] == approx(0, abs=1e-8)


def test_a_real_narrow_mode_is_not_given_up_as_a_spike():
    lives = np.append(rl.Weibull(200, 50).rvs(30, 1), rl.Weibull(2, 100).rvs(70, 2))
    params = rl.fit(rl.LifeData(lives), "weibull_mixture").params
    assert [params["shape_1"], params["scale_1"], params["fraction"]] == approx([200, 50, 0.3], rel=0.25)


@pytest.mark.parametrize("seed, n", [(1, 12), (2, 40), (4, 400)])
def test_never_below_a_contained_model(seed, n):
    found = rl.compare(every_kind_of_record(seed, n), list(MODELS))["log_likelihood"]
    for outer, inner in CONTAINS.items():
        assert found[outer] >= found[inner].max() - 1e-6, outer


@pytest.mark.parametrize("shape, size", [(0.5, 1000), (2, 1000), (1.25, 60)])
def test_single_and_batched_fits_reach_a_slow_multi_start_search(shape, size):
    lives = rl.cold_standby(*[rl.Weibull(shape, 1500)] * 2).rvs((2, size), 5)
    batched, single = fit_submodels(lives), rl.compare(rl.LifeData(lives[1]), list(SUBMODELS))["log_likelihood"]
    for name in SUBMODELS:
        ours = -2 * batched[name]["log_likelihood"][1]
        assert ours == approx(-2 * single[name], abs=0.01)
        assert ours <= slow_search(lives[1], name, starts=6) + 0.01


@given(st.integers(0, 10**6), st.floats(-1.5, 3), st.integers(3, 200))
def test_the_weibull_fit_solves_the_likelihood_equations(seed, log_shape, n):
    t = rl.Weibull(np.exp(log_shape), 10).rvs(n, seed)
    failures = np.sort(t)[: max(2, n // 3)]
    shape, scale = rl.fit(rl.LifeData(failures, np.sort(t)[failures.size :])).params.values()
    z = (t / scale) ** shape
    assert z.sum() == approx(failures.size, rel=1e-9)
    assert z @ np.log(t) / z.sum() - 1 / shape == approx(np.log(failures).mean(), abs=1e-9 / shape)


def test_gauss_rule_keeps_the_moments():
    x = np.random.default_rng(1).gumbel(size=(1, 500))
    points, shares = gauss_rule(x, np.full(x.shape, 1 / 500), 6)
    assert_allclose([(shares * points**k).sum() for k in range(12)], [(x**k).mean() for k in range(12)], rtol=1e-9)


def test_unidentified_and_boundary_fits_say_so():
    data = rl.LifeData(rl.cold_standby(*[rl.Weibull(0.5, 100)] * 2).rvs(1000, 1))
    twin, weibull = rl.fit(data, "GW"), rl.fit(data)
    assert "b cannot be identified" in twin.warnings[0] and twin.params["b"] == 1
    assert twin.aic == approx(weibull.aic + 2)
    assert "no finite maximum" in rl.fit(data, "Kw-E").warnings[0]
    assert rl.fit(data, "weibull_limited").at_boundary and not weibull.at_boundary


def test_a_mixture_is_recovered_and_a_spike_is_not_a_fit():
    lives = np.append(rl.Weibull(1.5, 20).rvs(900, 1), rl.Weibull(5, 300).rvs(2100, 2))
    truth = {"shape_1": 1.5, "scale_1": 20, "shape_2": 5, "scale_2": 300, "fraction": 0.3}
    assert rl.fit(rl.LifeData(lives), "weibull_mixture").params == approx(truth, rel=0.08)
    clustered = rl.LifeData([*rl.Weibull(2, 100).rvs(25, 3), 60, 60, 60, 60.001])
    params = rl.fit(clustered, "weibull_mixture").params
    assert max(params["shape_1"], params["shape_2"]) < 25


def test_criteria_by_hand_and_immutability():
    fit = rl.fit(rl.LifeData([10, 20], [30]), "exponential")  # scale 60/2
    deviance = 4 * (np.log(30) + 1)
    assert [fit.aic, fit.bic, fit.hq] == approx([deviance + 2, deviance + np.log(3), deviance + 2 * np.log(np.log(3))])
    fit.params["scale"] = 1
    assert fit.params == approx({"scale": 30})
    with pytest.raises(dataclasses.FrozenInstanceError):
        fit.log_likelihood = 0
    with pytest.raises(rl.InputError, match="Did you mean 'weibull'"):
        rl.fit(fit.data, "Weibul")


def test_the_criterion_decides_the_order():
    data = rl.LifeData(rl.Weibull(1.2, 10).ppf((np.arange(50) + 0.5) / 50))
    winners = [rl.compare(data, ["weibull", "exponential"], criterion).index[0] for criterion in ("aic", "bic")]
    assert winners == ["weibull", "exponential"]


@pytest.mark.parametrize("name", ["EW", "weibull3", "weibull_mixture", "weibull_competing"])
def test_a_large_sample_finished_on_its_sketch_is_at_the_full_optimum(name, monkeypatch):
    data = rl.LifeData(rl.series(rl.Weibull(1.5, 300, 5), rl.Weibull(5, 200)).rvs(25_000, 1))
    quick = rl.fit(data, name)
    monkeypatch.setattr("reliab_lab.fitting.models.base._MANY_POINTS", np.inf)
    assert quick.log_likelihood == approx(rl.fit(data, name).log_likelihood, abs=1e-4)


@pytest.mark.parametrize("name", ["Kw-E", "GCEG"])
@pytest.mark.parametrize("n", [30, 1000])
def test_the_limit_of_an_exponential_that_starts_at_the_first_failure_is_approached(name, n):
    lives = 1 + np.random.default_rng(n).exponential(1, n)
    fit = rl.fit(rl.LifeData(lives), name)
    assert fit.at_boundary and fit.log_likelihood > -n * (1 + np.log(lives.mean() - lives.min())) - 0.005 * n - 0.1
