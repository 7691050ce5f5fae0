"""The gamma, the loglogistic and the models that a user adds."""

import pickle

import numpy as np
import pytest
from numpy.testing import assert_allclose
from pytest import approx
from scipy import optimize, special, stats

import reliab_lab as rl
from reliab_lab import plots
from reliab_lab.fitting import add_model
from reliab_lab.fitting.models import MODELS

SCIPY = {"gamma": stats.gamma, "loglogistic": stats.fisk, "frechet": stats.invweibull}
KINDS = ["complete", "few failed", "suspended", "inspected", "entered late"]
ANNEX_B = rl.LifeData([30, 49, 82, 90, 96], [10, 45, 100])


def weibull_log_sf(t, shape):
    return -(t**shape)


def weibull_log_pdf(t, shape):
    return np.log(shape) + (shape - 1) * np.log(t) - t**shape


@pytest.fixture(autouse=True)
def added():
    before = set(MODELS)
    yield {
        "frechet": add_model("frechet", stats.invweibull.logsf, stats.invweibull.logpdf),
        "own weibull": add_model("own weibull", weibull_log_sf, weibull_log_pdf),
    }
    for name in set(MODELS) - before:
        del MODELS[name]


def records(kind, truth, n=40, seed=1):
    rng = np.random.default_rng(seed)
    lives = truth.rvs(n, random_state=rng)
    if kind == "few failed":
        failures = truth.ppf(rng.uniform(0, 0.01, 12))
        return rl.LifeData(failures, [truth.ppf(0.01)], counts=[1] * 12 + [1188])
    if kind == "suspended":
        stops = truth.rvs(n, random_state=rng)
        return rl.LifeData(lives[lives < stops], stops[lives >= stops])
    if kind == "inspected":
        looks = np.append(0, truth.ppf([0.1, 0.3, 0.6, 0.8]))
        found = np.searchsorted(looks, lives[lives < looks[-1]])
        return rl.LifeData([], [looks[-1]] * (n - found.size), np.c_[looks[found - 1], looks[found]])
    if kind == "entered late":
        entry = truth.ppf(rng.uniform(0, 0.6, n))
        return rl.LifeData(lives[lives > entry], entry=entry[lives > entry])
    return rl.LifeData(lives)


def scipy_likelihood(family, data):
    """ℓ as a function of the shape and the scale."""
    rows = data.to_frame()
    time, count = rows["time"].to_numpy(), rows["count"].to_numpy()
    failed, suspended, inspected = ((rows["status"] == status).to_numpy() for status in "FSI")

    def log_likelihood(shape, scale):
        at = (shape, 0, scale)
        total = family.logpdf(time[failed], *at) @ count[failed]
        if suspended.any():
            total += family.logsf(time[suspended], *at) @ count[suspended]
        if inspected.any():
            chance = family.cdf(rows["time_end"][inspected], *at) - family.cdf(time[inspected], *at)
            total += np.log(chance) @ count[inspected]
        if "entry" in rows:
            total -= family.logsf(rows["entry"], *at) @ count
        return total

    return log_likelihood


def ends(interval):
    return [interval.low, interval.high]


@pytest.mark.parametrize("shape, scale", [(0.4, 1e-9), (150, 1e12)])
@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("name", SCIPY)
def test_the_fit_is_the_peak_of_scipys_likelihood(name, kind, shape, scale):
    data = records(kind, SCIPY[name](shape, scale=scale))
    fit = rl.fit(data, name)
    reference = scipy_likelihood(SCIPY[name], data)
    assert fit.log_likelihood == approx(reference(**fit.params), abs=1e-7)
    start = np.log(list(fit.params.values()))
    options = {"initial_simplex": start + [[0, 0], [1e-2, 0], [0, 1e-4]], "maxfev": 40}
    found = optimize.minimize(lambda logs: -reference(*np.exp(logs)), start, method="Nelder-Mead", options=options)
    assert -found.fun < fit.log_likelihood + 1e-7


@pytest.mark.parametrize("name", SCIPY)
def test_censored_estimates_against_scipys_fit(name):
    shape, _, scale = SCIPY[name].fit(stats.CensoredData([30, 49, 82, 90, 96], right=[10, 45, 100]), floc=0)
    assert rl.fit(ANNEX_B, name).params == approx({"shape": shape, "scale": scale}, rel=1e-4)


@pytest.mark.parametrize("shape, n", [(0.05, 30), (2, 30_000), (1e5, 30)])
def test_the_gamma_fit_solves_its_likelihood_equations(shape, n):
    lives = rl.Gamma(shape, 7).rvs(n, 1)
    fit = rl.fit(rl.LifeData(lives), "gamma")
    found = fit.params["shape"]
    standard_error = (shape * n) ** -0.5  # of the mean, relative to it
    assert fit.distribution.mean() == approx(lives.mean(), rel=1e-4 * standard_error)
    assert np.log(found) - special.digamma(found) == approx(-np.log(lives / lives.mean()).mean(), rel=1e-5)


@pytest.mark.parametrize("kind", ["suspended", "inspected"])
@pytest.mark.parametrize("name", SCIPY)
def test_likelihood_ratio_bounds_against_scipys_profile(name, kind):
    family = SCIPY[name]
    data = records(kind, family(2, scale=100))
    fit = rl.fit(data, name)
    reference = scipy_likelihood(family, data)
    for b10 in ends(fit.b_life_interval(0.1, method="likelihood_ratio")):
        profile = optimize.minimize_scalar(
            lambda shape, b10=b10: -reference(shape, b10 / family.ppf(0.1, shape)), bounds=(0.7, 6)
        )
        assert 2 * (fit.log_likelihood + profile.fun) == approx(stats.chi2.ppf(0.9, 1), abs=2e-3)


@pytest.mark.parametrize("method", ["mle", "rank_regression"])
def test_loglogistic_default_bounds_hold_their_level(method):
    truth = rl.Loglogistic(2, 100)
    held = []
    for lives in np.sort(truth.rvs((200, 8), 3)):
        fit = rl.fit(rl.LifeData(lives[:5], [lives[4]] * 3), "loglogistic", method)
        held.append(fit.b_life_interval(0.1, side="lower").low < truth.ppf(0.1))
    assert np.mean(held) == approx(0.9, abs=3 * np.sqrt(0.09 / 200))


def test_gamma_draws_against_a_posterior_on_a_grid():
    lives = rl.Gamma(3, 50).rvs(12, 2)
    shape, mean = np.meshgrid(np.geomspace(0.3, 40, 200), lives.mean() * np.geomspace(0.3, 4, 300))
    weight = np.exp(stats.gamma.logpdf(lives[:, None, None], shape, scale=mean / shape).sum(axis=0))
    weight *= shape / np.sqrt(1 + shape)  # flat in the coordinates of the search
    bounds = rl.fit(rl.LifeData(lives), "gamma").mean_life_interval()
    assert [weight[mean < end].sum() / weight.sum() for end in ends(bounds)] == approx([0.05, 0.95], abs=0.02)


def test_loglogistic_draws_have_their_mean_in_closed_form():
    draws = rl.fit(ANNEX_B, "loglogistic").draws(200)
    means = [rl.Loglogistic(*pair).mean() for pair in zip(draws.params["shape"], draws.params["scale"], strict=True)]
    assert np.isinf(means).any()
    assert_allclose(draws.mean()[:, 0], means)


@pytest.mark.parametrize("name", ["loglogistic", "frechet"])
def test_an_infinite_mean_is_told(name):
    data = records("complete", SCIPY[name](0.6), n=15)
    fit = rl.fit(data, name)
    mean = fit.mean_life_interval()
    assert mean.estimate == mean.high == np.inf
    assert "no finite mean life" in fit.warnings[0]
    assert "no finite mean life" in rl.compare(data, [name]).loc[name, "note"]
    assert not rl.fit(records("complete", SCIPY[name](3)), name).warnings


@pytest.mark.parametrize("name", SCIPY)
@pytest.mark.parametrize("data", [rl.LifeData([5, 5, 5]), rl.LifeData([9], [2, 3]), rl.LifeData([], [4])])
def test_data_without_a_spread_are_refused(name, data):
    with pytest.raises(rl.FitError, match="Weibayes"):
        rl.fit(data, name)


@pytest.mark.parametrize("name", SCIPY)
def test_plots_systems_and_pickles(name):
    fit = rl.fit(ANNEX_B, name)
    assert plots.probability_plot(fit, ax=plots.figure()).collections  # the band
    assert rl.series(fit.distribution, fit.distribution).sf(60) == approx(fit.distribution.sf(60) ** 2)
    assert pickle.loads(pickle.dumps(fit)).params == fit.params


def test_what_a_curved_model_lacks_is_refused_with_a_remedy():
    with pytest.raises(rl.FitError, match="method='mle'"):
        rl.fit(ANNEX_B, "gamma", "rank_regression")
    with pytest.raises(rl.FitError, match="likelihood_ratio"):
        rl.fit(ANNEX_B, "gamma").interval("shape", method="posterior")


def test_compare_keeps_its_four_models_by_default():
    assert set(rl.compare(ANNEX_B).index) == {"weibull", "lognormal", "exponential", "normal"}


@pytest.mark.parametrize("shape", [0.08, 2, 2000])
@pytest.mark.parametrize("kind", KINDS)
def test_an_added_weibull_is_the_built_in_one(kind, shape):
    data = records(kind, stats.weibull_min(shape, scale=100))
    own, built_in = rl.fit(data, "own weibull"), rl.fit(data)
    assert own.log_likelihood == approx(built_in.log_likelihood, abs=1e-7)
    for method in ("fisher", "likelihood_ratio"):
        expected = ends(built_in.interval("shape", method=method))
        assert ends(own.interval("shape", method=method)) == approx(expected, rel=1e-3)


def test_draws_of_an_added_model_are_not_held_tight_where_lives_spread_widely():
    data = records("few failed", stats.weibull_min(0.3, scale=100))
    drawn = np.quantile(rl.fit(data, "own weibull").draws().params["shape"], [0.05, 0.95])
    assert drawn == approx(ends(rl.fit(data).interval("shape")), rel=0.1)


@pytest.mark.parametrize("shape", [0.02, 3, 5000])
def test_an_added_gamma_is_the_built_in_one(shape):
    add_model("own gamma", stats.gamma.logsf, stats.gamma.logpdf)
    data = records("suspended", stats.gamma(shape))
    own, built_in = rl.fit(data, "own gamma"), rl.fit(data, "gamma")
    assert own.log_likelihood == approx(built_in.log_likelihood, abs=0.01**2 / 2)  # a hundredth of a standard error


@pytest.mark.parametrize("seed", range(4))
def test_a_formula_too_rough_for_differences_never_gives_a_quiet_wrong_fit(seed):
    add_model("own gamma", stats.gamma.logsf, stats.gamma.logpdf)
    table = rl.compare(records("suspended", stats.gamma(1e7), seed=seed), ["gamma", "own gamma"])
    assert table.loc["own gamma", "note"] or np.ptp(table["log_likelihood"]) < 0.01


def test_models_with_no_shape_and_with_two():
    add_model("rayleigh", stats.rayleigh.logsf, stats.rayleigh.logpdf, shapes=[])
    assert rl.fit(rl.LifeData([3], [4]), "rayleigh").params == approx({"scale": np.sqrt(25 / 2)})
    burr = add_model("burr", stats.burr12.logsf, stats.burr12.logpdf, shapes=["c", "d"])
    truth = {"c": 3, "d": 0.7, "scale": 50}
    lives = burr(**truth).ppf((np.arange(2000) + 0.5) / 2000)
    assert rl.fit(rl.LifeData(lives), "burr").params == approx(truth, rel=0.01)


@pytest.mark.parametrize("shape", [0.02, 0.8, 1, 1.02, 2, 2.05, 6])
def test_moments_of_an_added_long_tail(added, shape):
    life = added["frechet"](shape=shape, scale=1)
    mean, square = (special.gamma(1 - order / shape) if shape > order else np.inf for order in (1, 2))
    assert life.mean() == approx(mean, rel=1e-8)
    assert life.var() == approx(square - mean**2 if shape > 2 else np.inf, rel=1e-8)


def test_the_mean_of_an_added_formula_that_runs_out_of_digits():
    rough = add_model("rough", lambda t, c: np.log(1 - t**c / (1 + t**c)), stats.fisk.logpdf)
    assert rough(shape=1, scale=1).mean() == np.inf
    assert rough(shape=2, scale=1).mean() == approx(np.pi / 2, rel=1e-6)


def test_a_short_tail_of_widely_spread_lives_keeps_its_finite_mean(added):
    assert added["own weibull"](shape=0.1, scale=1).mean() == approx(special.gamma(11), rel=1e-8)


def test_adding_a_name_again_replaces_it():
    add_model("frechet", weibull_log_sf, weibull_log_pdf)
    assert rl.fit(ANNEX_B, "frechet").params == approx(rl.fit(ANNEX_B).params, rel=1e-5)


@pytest.mark.parametrize(
    "changes, message",
    [
        ({"name": "weibull"}, "built-in"),
        ({"name": "auto"}, "word of your own"),
        ({"log_pdf": lambda t, shape: (shape - 1) * np.log(t) - t**shape}, "not the same life"),
        ({"log_sf": stats.weibull_min.sf}, "not the same life"),
        ({"log_sf": lambda t, shape: float(t) ** shape}, "NumPy functions"),
        ({"log_sf": None}, "failed on arrays"),
        ({"log_sf": lambda t, shape: 0.0}, "a number for each t"),
        ({"log_sf": stats.norm.logsf, "log_pdf": stats.norm.logpdf, "shapes": []}, "starts at t = 0"),
        ({"shapes": ["a", "b"]}, "list its shapes"),
        ({"shapes": ["a", "a"]}, "different names"),
        ({"shapes": ["scale"]}, "added for you"),
        ({"shapes": 1}, "list of names"),
    ],
)
def test_a_slip_is_refused_and_adds_nothing(changes, message):
    before = dict(MODELS)
    with pytest.raises(rl.InputError, match=message):
        add_model(**{"name": "mine", "log_sf": weibull_log_sf, "log_pdf": weibull_log_pdf} | changes)
    assert before == MODELS


def test_the_family_checks_its_parameters(added):
    with pytest.raises(rl.InputError, match="takes shape, scale"):
        added["frechet"](shape=2)
    with pytest.raises(rl.InputError, match="scale must be greater than 0"):
        added["frechet"](shape=2, scale=0)


@pytest.mark.parametrize(
    "test", [rl.fitting.anderson_darling, rl.fitting.critical_r_squared, rl.fitting.compare_designs]
)
def test_a_test_that_needs_probability_paper_refuses_the_gamma_with_a_remedy(test):
    data = rl.LifeData([30, 49, 82, 90, 96])
    with pytest.raises(rl.InputError, match="probability paper, and gamma is not.*rl.compare"):
        test(data, model="gamma")
    with pytest.raises(rl.InputError, match="Did you mean 'weibull'"):
        test(data, model="weibul")
