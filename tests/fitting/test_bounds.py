import pickle

import numpy as np
import pytest
from numpy.testing import assert_allclose
from pytest import approx
from scipy import optimize, stats

import reliab_lab as rl
from reliab_lab.fitting.models import MODELS
from reliab_lab.fitting.uncertainty.bounds import METHODS
from reliab_lab.fitting.uncertainty.bounds.likelihood_ratio import LikelihoodRatio

FAILURES = [5, 10, 17, 32, 32, 33, 34, 36, 54, 55, 55, 58, 58, 61, 64, 65, 65, 66, 67, 68]
ANNEX_B = rl.LifeData(FAILURES, [68] * 20)
HEAVY = rl.LifeData([310, 870, 1420], [2000], counts=[1, 1, 2, 250_000])
EXTREME = [0, 5e-324, 1e-300, 1e-9, 1, 50, 500, 1e9, 1e300, np.inf]
RNG = np.random.default_rng(3)
TWO_MODES = rl.LifeData(np.append(30 * RNG.weibull(1.5, 25), 300 * RNG.weibull(5, 45)), [330] * 12)
SHIFTED = rl.LifeData(40 + 50 * RNG.weibull(2.2, 60))
LIMITED = rl.LifeData([2, 3, 5, 6, 8, 9, 11, 14, 17, 23], [1000] * 490)


def ends(interval):
    return interval.low, interval.high


@pytest.mark.parametrize(
    "method, shape, scale",
    [
        ("bain_engelhardt", (1.3399, 2.7424), (69.59, 108.18)),
        ("fisher", (1.4755, 2.9622), (68.66, 102.27)),
        ("likelihood_ratio", (1.4427, 2.9045), (70.73, 107.66)),
    ],
)
def test_annex_b(method, shape, scale):
    assert ends(rl.fit(ANNEX_B).interval("shape", method=method)) == approx(shape, abs=5e-5)
    assert ends(rl.fit(ANNEX_B).interval("scale", method=method)) == approx(scale, abs=5e-3)


def test_pivotal_bounds_on_a_complete_lognormal_sample_are_the_textbook_ones():
    logs = np.log([12, 20, 34, 65, 91, 134, 178])
    fit, mean, s = rl.fit(rl.LifeData(np.exp(logs)), "lognormal"), logs.mean(), logs.std(ddof=1)
    assert ends(fit.interval("mu", method="pivotal")) == approx(stats.t.interval(0.9, 6, mean, s / 7**0.5), abs=0.025)
    assert ends(fit.interval("sigma", method="pivotal")) == approx(
        s * np.sqrt(6 / stats.chi2.ppf([0.95, 0.05], 6)), rel=0.015
    )
    tolerance_limit = mean - s * stats.nct.ppf(0.9, 6, stats.norm.isf(0.1) * 7**0.5) / 7**0.5
    assert np.log(fit.b_life_interval(0.1, 0.9, "pivotal", "lower").low) == approx(tolerance_limit, abs=0.03)
    assert ends(fit.interval("sigma", method="bootstrap")) == approx(ends(fit.interval("sigma")), rel=0.03)


def test_exponential_bounds_are_chi_squared():
    interval = rl.fit(rl.LifeData([10, 30, 60], [60]), "exponential").interval("scale")
    assert ends(interval) == approx(2 * 160 / stats.chi2.ppf([0.95, 0.05], 6)) and interval.method == "pivotal"


@pytest.mark.parametrize("method", ["mle", "rank_regression"])
@pytest.mark.audit
def test_the_default_bound_keeps_its_promise_with_five_failures(method):
    truth, rng, held = rl.Weibull(2, 100), np.random.default_rng(8), []
    for lives in np.sort(truth.rvs((1000, 8), rng)):
        fit = rl.fit(rl.LifeData(lives[:5], [lives[4]] * 3), method=method)
        held.append(
            [fit.b_life_interval(0.1, side="lower").low < truth.ppf(0.1), fit.interval("shape", side="upper").high > 2]
        )
    assert np.mean(held, axis=0) == approx([0.9, 0.9], abs=3 * np.sqrt(0.09 / 1000))


@pytest.mark.parametrize("model", ["weibull", "lognormal", "normal"])
def test_the_quick_and_the_general_likelihood_ratio_agree(model):
    fit, tails = rl.fit(ANNEX_B, model), np.array([[0.05], [0.95]])
    general = LikelihoodRatio(fit._estimate)
    with np.errstate(all="ignore"):
        assert_allclose(
            ends(fit.b_life_interval([0.2, 0.9], method="likelihood_ratio")),
            general.life(np.array([0.2, 0.9]), tails),
            1e-4,
        )
        assert_allclose(
            ends(fit.reliability_interval([50], method="likelihood_ratio")),
            general.reliability(np.array([50]), tails),
            1e-4,
        )
        for name in fit.params:
            assert_allclose(
                ends(fit.interval(name, method="likelihood_ratio")), general.parameter(name, tails)[:, 0], 1e-4
            )


@pytest.mark.parametrize(
    "data, model",
    [(SHIFTED, "weibull3"), (SHIFTED, "EW"), (TWO_MODES, "weibull_mixture"), (LIMITED, "weibull_limited"),
     (TWO_MODES, "weibull_competing_mixture"), (ANNEX_B, "exponential")],
)  # fmt: skip
def test_other_models_against_a_constrained_search(data, model):
    """The upper bound on F(t) is the highest F(t) among all the parameters within the likelihood's contour."""
    fit, rows = rl.fit(data, model), data.to_frame()
    failed, start = rows["status"] == "F", np.array(list(fit.params.values()))
    time = float(rows["time"][failed].median())

    def life(factors):
        values = dict(zip(fit.params, start * np.exp(factors / 10), strict=True))
        return MODELS[model].distribution(
            values | ({"fraction": min(values["fraction"], 1)} if "fraction" in values else {})
        )

    def room(factors):
        value = life(factors).logpdf(rows["time"][failed]).sum() + life(factors).logsf(rows["time"][~failed]).sum()
        return max(value - fit.log_likelihood, -1e3) + stats.chi2.ppf(0.9, 1) / 2

    found = optimize.minimize(
        lambda x: -life(x).logcdf(time), 0 * start + 0.01, constraints={"type": "ineq", "fun": room},
        method="SLSQP", options={"ftol": 1e-11, "maxiter": 500},
    )  # fmt: skip
    highest = np.exp(-found.fun)
    assert 1 - fit.reliability_interval(time, method="likelihood_ratio").low == approx(highest, rel=2e-4)
    assert fit.b_life_interval(highest, method="likelihood_ratio").low == approx(time, rel=1e-3)


@pytest.mark.parametrize("model", ["weibull", "lognormal", "normal", "EW", "weibull3"])
def test_fisher_and_likelihood_ratio_meet_in_a_large_sample(model):
    fit = rl.fit(rl.LifeData(rl.Weibull(3, 100, 20).rvs(20_000, 1)), model)
    for ask, what in [
        (fit.b_life_interval, 0.1),
        (fit.reliability_interval, 90),
        *((fit.interval, p) for p in fit.params),
    ]:
        fisher, ratio = (np.diff(ends(ask(what, method=method))) for method in ("fisher", "likelihood_ratio"))
        assert fisher == approx(ratio, rel=0.02)


@pytest.mark.parametrize(
    "data, model, method",
    [(ANNEX_B, "weibull", method) for method in METHODS]
    + [(data, model, method) for data in (HEAVY, rl.LifeData([140], [60, 200, 300]), rl.LifeData([120, 450]))
       for model in ("weibull", "lognormal", "normal") for method in (None, "likelihood_ratio")]
    + [(data, model, method) for data, model in [(SHIFTED, "weibull3"), (LIMITED, "weibull_limited"),
       (TWO_MODES, "weibull_mixture"), (SHIFTED, "EW"), (rl.LifeData([], [9], [(0, 2), (2, 5), (5, 9)]), "weibull")]
       for method in (None, "fisher")],
)  # fmt: skip
def test_probabilities_stay_in_order_at_any_time(data, model, method):
    band = rl.fit(data, model).reliability_interval(EXTREME, method=method)
    assert np.all((band.low >= 0) & (band.low <= band.high) & (band.high <= 1))
    if data.n_failures > 2:
        assert np.all((band.low <= band.estimate + 1e-12) & (band.estimate <= band.high + 1e-12))


def test_a_life_that_the_fit_never_reaches_can_still_have_a_lower_bound():
    fit = rl.fit(LIMITED, "weibull_limited")
    lives = fit.b_life_interval([0.025, 0.5])
    assert fit.reliability_interval(lives.low[0]).low == approx(0.975, abs=2e-4)
    assert lives.low[1] == np.inf and np.all(lives.high == np.inf)


@pytest.mark.parametrize("method", METHODS)
def test_counts_row_order_and_time_unit_change_no_bound(method):
    grouped = rl.LifeData([100, 200, 300], [300], counts=[3, 7, 4, 86])
    listed = rl.LifeData(np.repeat([3e11, 1e11, 2e11], [4, 3, 7]), [3e11] * 86)
    first, second = (ends(rl.fit(data).b_life_interval(0.1, method=method)) for data in (grouped, listed))
    assert np.multiply(first, 1e9) == approx(second, rel=1e-6)


def test_beta_binomial_bounds_are_the_ranks_of_annex_c():
    fit = rl.fit(rl.LifeData([30, 49, 82, 90, 96]), method="rank_regression")
    lives = fit.b_life_interval(rl.fitting.benard_rank(2, 5), method="beta_binomial")
    assert fit.distribution.cdf(ends(lives)) == approx([0.0764, 0.6574], abs=5e-5)


def test_results_name_their_method_level_and_side():
    bound = rl.fit(rl.LifeData(FAILURES, [70])).b_life_interval(0.1, 0.95, side="lower")
    assert (bound.method, bound.level, bound.side, bound.high) == ("posterior", 0.95, "lower", np.inf)
    assert rl.fit(rl.LifeData([3, 5, 9], entry=[1, 0, 0])).interval("shape").method == "posterior"
    assert rl.fit(SHIFTED, "EW").interval("a").method == "likelihood_ratio"


@pytest.mark.parametrize(
    "fit, method, message",
    [
        (rl.fit(rl.LifeData(FAILURES[:9])), "bain_engelhardt", "at least 10 failures.*likelihood_ratio"),
        (rl.fit(rl.LifeData(FAILURES, [20])), "bain_engelhardt", "multiply censored.*likelihood_ratio"),
        (rl.fit(rl.LifeData(FAILURES, [20])), "pivotal", "name no method"),
        (rl.fit(rl.LifeData([3, 5, 9], entry=[1, 0, 0])), "bootstrap", "late entry"),
        (rl.fit(ANNEX_B, method="rank_regression"), "likelihood_ratio", "Refit with method='mle'"),
        (rl.fit(SHIFTED, "weibull3", "rank_regression"), "likelihood_ratio", "Refit with method='mle'"),
        (rl.fit(SHIFTED, "weibull3", "rank_regression"), "fisher", "Refit with method='mle'"),
        (rl.fit(SHIFTED, "weibull_limited"), None, "boundary"),
    ],
)
def test_a_method_outside_its_conditions_names_one_that_applies(fit, method, message):
    with pytest.raises(rl.FitError, match=message):
        fit.b_life_interval(0.1, method=method)


def test_below_the_fitted_threshold_the_band_follows_the_thresholds_own_bound():
    fit = rl.fit(SHIFTED, "weibull3")
    lowest, fitted = fit.interval("threshold", side="lower").low, fit.params["threshold"]
    before, between = fit.reliability_interval([lowest - 0.5, (lowest + fitted) / 2], side="lower").low
    assert before == 1 > between
    assert fit.b_life_interval(1 - between, side="lower").low == approx((lowest + fitted) / 2, rel=2e-3)


def test_a_fit_on_a_ridge_gives_no_bounds_rather_than_narrow_ones():
    fit = rl.fit(rl.LifeData([12, 55, 71, 80, 86, 90, 93, 95, 97, 98]), "EW")
    assert fit.at_boundary
    with pytest.raises(rl.FitError, match="simpler model"):
        fit.reliability_interval(50)


@pytest.mark.parametrize("model", ["weibull", "exponential", "EW"])
def test_a_fit_can_be_sent_to_another_process(model):
    fit = rl.fit(SHIFTED, model)
    assert ends(fit.b_life_interval(0.1)) == ends(pickle.loads(pickle.dumps(fit)).b_life_interval(0.1))


@pytest.mark.parametrize("method", [None, "pivotal"])
def test_a_level_beyond_the_method_is_refused(method):
    with pytest.raises(rl.FitError, match="cannot resolve"):
        rl.fit(ANNEX_B).b_life_interval(0.1, 0.999999, method)


def test_the_bootstrap_warns_each_time_where_it_cannot_hold(recwarn):
    rl.fit(rl.LifeData(FAILURES, [70])).interval("shape", method="bootstrap")
    rl.fit(rl.LifeData([3, 5, 9])).interval("shape", method="bootstrap")
    assert not recwarn
    few = rl.fit(rl.LifeData([400, 700], [1000] * 98))
    for _ in range(2):
        with pytest.warns(UserWarning, match="2 failures.*Name no method") as caught:
            few.reliability_interval(1000, method="bootstrap", seed=3)
        assert caught[0].filename == __file__


def test_a_negative_threshold_is_called_what_it_is():
    fit = rl.fit(rl.LifeData(rl.Weibull(12, 200, -90).rvs(200, 0)), "weibull3")
    assert fit.params["threshold"] < 0 and "before they exist" in fit.warnings[0]
    assert "before they exist" in rl.compare(fit.data, "weibull3")["note"].iloc[0]
    assert not rl.fit(SHIFTED, "weibull3").warnings


@pytest.mark.parametrize("method", ["rank_regression", "hazard_plot"])
@pytest.mark.parametrize("model", ["weibull", "lognormal", "normal"])
def test_fisher_on_a_regression_line_against_finite_differences(model, method):
    """The information is taken in the slope and the centre of the line, and not at the peak."""
    failures, suspensions = np.array([12, 65, 91, 178, 378, 450]), np.array([20, 34, 134, 246, 512])
    fit = rl.fit(rl.LifeData(failures, suspensions), model, method)
    paper = stats.gumbel_l if model == "weibull" else stats.norm
    axis = np.asarray if model == "normal" else np.log

    def log_likelihood(point):
        line = paper(loc=point[1], scale=1 / point[0])
        return line.logpdf(axis(failures)).sum() + line.logsf(axis(suspensions)).sum()

    first, second = fit.params.values()
    point = np.array([first, np.log(second)] if model == "weibull" else [1 / second, first])
    steps = np.diag(1e-4 * point)
    differences = [
        [sum(i * j * log_likelihood(point + i * a + j * b) for i in (-1, 1) for j in (-1, 1)) for a in steps]
        for b in steps
    ]
    covariance = np.linalg.inv(-np.array(differences) / (4 * np.outer(1e-4 * point, 1e-4 * point)))
    gradient = np.array([-paper.ppf(0.1) / point[0] ** 2, 1])
    expected = stats.norm.interval(0.9, point[1] + paper.ppf(0.1) / point[0], np.sqrt(gradient @ covariance @ gradient))
    assert axis(ends(fit.b_life_interval(0.1, method="fisher"))) == approx(expected, rel=1e-4)


@pytest.mark.parametrize("model", ["weibull", "lognormal", "normal"])
@pytest.mark.parametrize("data", [rl.LifeData([10, 11, 12], [100] * 5), rl.LifeData([10, 10.001], [1e9])])
def test_fisher_is_refused_on_a_line_far_from_the_peak(data, model):
    with pytest.raises(rl.FitError, match="not positive definite.*method='mle'"):
        rl.fit(data, model, "rank_regression").reliability_interval(10, method="fisher")
