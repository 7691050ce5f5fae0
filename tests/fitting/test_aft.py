"""The AFT core against least squares, closed forms, quadrature and simulation."""

import numpy as np
import pytest
from scipy import linalg, optimize, stats

import reliab_lab as rl
from reliab_lab.fitting.checks.equal_shapes import equal_shapes
from reliab_lab.fitting.estimation.aft import AFT_LINES, fit_aft
from reliab_lab.fitting.estimation.common_shape import CommonShape, seen_working
from reliab_lab.fitting.uncertainty.draws.levels import LevelsPosterior

TAILS = [0.05, 0.95]


def drawn(parts, model, designs=None):
    return LevelsPosterior(CommonShape(parts, model, designs), 0).draw(16_384, np.random.default_rng(0))


def simulated(rng, model, mus, units, share_failed, beta=(), looks=0, late=False):
    """Levels stopped at the time by which ``share_failed`` fail where μ and X are 0. σ is 0.5."""
    paper = AFT_LINES[model].paper
    stop = np.exp(0.5 * paper.height(np.array(share_failed)))
    parts, designs = [], []
    for mu in mus:
        terms = rng.standard_normal((units, len(beta)))
        entry = late * stop * rng.uniform(0, 0.5, units)
        location = mu + terms @ beta
        before = paper.cdf((np.log(entry + 1e-300) - location) / 0.5)
        lives = np.exp(location + 0.5 * paper.height(rng.uniform(before, 1)))
        order = np.argsort(lives >= stop, kind="stable")
        failed = lives[lives < stop]
        running = [stop] * (units - failed.size)
        if looks:
            starts = np.floor(failed * looks / stop)[:, None]
            parts.append(rl.LifeData([], running, (starts + [0, 1]) * stop / looks))
            order = np.roll(order, len(running))
        else:
            parts.append(rl.LifeData(failed, running, entry=entry[order]))
        designs.append(terms[order])
    return parts, designs if len(beta) else None


@pytest.mark.parametrize("model", list(AFT_LINES))
def test_a_constant_alone_gives_the_plain_fit(model):
    data = rl.LifeData([30, 49, 82, 90], [100, 45], [(0, 20), (50, 70)], entry=[0, 10, 0, 40, 0, 5, 0, 30])
    fit = fit_aft(data.arrays, np.ones((8, 1)), np.zeros(8), model)
    assert fit.log_likelihood == pytest.approx(rl.fit(data, model).log_likelihood, abs=1e-8)
    assert fit.theta_at(fit.estimates) == pytest.approx(fit.theta)


@pytest.mark.parametrize("design", [[[1, 0], [1, 0], [1, 0], [0, 1]], [[1, 0.3], [1, 0.3], [1, 0.3], [1, 2]]])
def test_effects_that_the_failures_cannot_part_are_refused(design):
    with pytest.raises(rl.FitError, match="a level has no failure"):
        fit_aft(rl.LifeData([3, 5, 9], [7]).arrays, np.array(design, dtype=float), np.zeros(4), "weibull")


def test_fifty_lognormal_pairs_and_two_covariates_have_the_bounds_of_least_squares():
    rng = np.random.default_rng(0)
    designs = rng.normal(3, 1, (50, 2, 2))
    logs = rng.standard_normal((50, 1)) + designs @ [0.5, -1] + 0.3 * rng.standard_normal((50, 2))
    whole = np.hstack([linalg.block_diag(*np.ones((50, 2, 1))), np.vstack(designs)])
    best, (squares,), *_ = np.linalg.lstsq(whole, logs.ravel())
    errors = np.sqrt(squares / 48 * np.diag(np.linalg.inv(whole.T @ whole)))
    draws = drawn([rl.LifeData(np.exp(pair)) for pair in logs], "lognormal", list(designs))
    scores = (np.quantile(draws[:, :-1], TAILS, axis=0) - best) / errors
    assert scores == pytest.approx(np.tile(stats.t.ppf(TAILS, 48)[:, None], 52), abs=0.08)
    sigmas = np.sqrt(squares / stats.chi2.isf(TAILS, 48))
    assert np.exp(np.quantile(draws[:, -1], TAILS)) == pytest.approx(sigmas, rel=0.01)


def test_an_exponential_level_with_no_failure_has_the_chi_squared_bound():
    parts = [rl.LifeData([], [400, 600]), rl.LifeData([10, 30, 50])]
    assert np.exp(CommonShape(parts, "exponential").estimates) == pytest.approx([np.inf, 30, 1])
    lows = np.exp(np.quantile(drawn(parts, "exponential")[:, :2], 0.1, axis=0))
    assert lows == pytest.approx(2 * np.array([1000, 90]) / stats.chi2.ppf(0.9, [2, 6]), rel=0.01)


@pytest.mark.parametrize("level", [rl.LifeData([], [5], entry=[5]), rl.LifeData([], [], [(0, 5)])])
def test_a_level_that_was_never_seen_working_is_refused(level):
    with pytest.raises(rl.FitError, match="Leave that level out"):
        CommonShape([rl.LifeData([10, 30, 50]), level], "weibull")


def test_a_covariate_that_parts_exponential_lives_in_two_has_the_skewed_f_bounds():
    lives = np.array([40, 90, 3, 8, 11, 15, 20, 33.0])
    draws = drawn([rl.LifeData(lives)], "exponential", [1.0 * (lives > 35)[:, None]])
    assert np.exp(np.quantile(draws[:, 1], TAILS)) == pytest.approx(65 / 15 * stats.f.ppf(TAILS, 12, 4), rel=0.02)


def test_covariates_with_every_kind_of_record_against_scipy():
    """With so many units the posterior is normal about the maximum of the likelihood."""
    counts = [300] * 6
    records = ([3, 8], [9, 6], [(0, 4), (5, 7)])
    entry = np.array([1, 0, 4, 0, 0, 2.0])
    terms = np.array([[0.0, 1, 2, 0.5, 1, 3], [2, 0, 1, 1, 3, 0]])

    def loss(values):
        life = stats.fisk(np.exp(-values[3]), scale=np.exp(values[:2, None] + values[2] * terms))
        at = np.array([3, 8, 9, 6, 0, 5.0])
        within = life.cdf([9, 9, 99, 99, 4, 7]) - life.cdf(at)
        logs = np.hstack([life.logpdf(at)[:, :2], life.logsf(at)[:, 2:4], np.log(within[:, 4:])])
        return -300 * np.sum(logs - life.logsf(entry))

    best = optimize.minimize(loss, [2, 2, 0, -1], method="Nelder-Mead", options={"xatol": 1e-7, "maxiter": 5000}).x
    parts, designs = [rl.LifeData(*records, counts=counts, entry=entry)] * 2, list(terms[:, :, None])
    assert CommonShape(parts, "loglogistic", designs).estimates == pytest.approx(best, abs=1e-5)
    draws = drawn(parts, "loglogistic", designs)
    assert (draws.mean(axis=0) - best) / draws.std(axis=0) == pytest.approx(0, abs=0.15)


@pytest.mark.parametrize("levels", [10, 25, 50])
@pytest.mark.parametrize("beta", [(), (0.2, -0.3)])
def test_the_effective_size_does_not_fall_with_the_levels(levels, beta):
    rng = np.random.default_rng(levels)
    parts, designs = simulated(rng, "weibull", rng.normal(0, 0.2, levels), 10, 0.15, beta)
    assert not all(part.n_failures for part in parts)
    sample = LevelsPosterior(CommonShape(parts, "weibull", designs), 0).sample
    assert sample.effective_size > 0.8 * sample.weights.size


@pytest.mark.parametrize("size", [2, 3, 8])
def test_equal_lognormal_shapes_are_tested_as_bartlett_does(size):
    logs = np.random.default_rng(size).standard_normal((8, size)) * np.linspace(1, 3, 8)[:, None]
    test = equal_shapes(LevelsPosterior(CommonShape([rl.LifeData(np.exp(row)) for row in logs], "lognormal"), 0), 0.05)
    bartlett = 1 + (8 - 1 / 8) / (size - 1) / (3 * 7)
    ours = 1 + 1 / (4 * (size - 1))
    assert test.statistic == pytest.approx(stats.bartlett(*logs).statistic * bartlett / ours, rel=0.02)
    assert test.p_value == pytest.approx(stats.chi2.sf(test.statistic, 7))


COARSE = pytest.mark.xfail(strict=True, reason="With few inspections of many small levels, σ comes out too small.")
DESIGNS = {
    "50 Weibull levels of 6, 20% failed": ("weibull", 50, 6, 0.2, {}),
    "25 loglogistic levels of 4, inspected": ("loglogistic", 25, 4, 0.6, {"looks": 4}),
    "10 lognormal levels of 8, left-truncated": ("lognormal", 10, 8, 0.5, {"late": True}),
    "12 Weibull levels of 5, with a covariate": ("weibull", 12, 5, 0.4, {"beta": (0.3,)}),
}


@pytest.mark.audit
@pytest.mark.parametrize("name", [pytest.param(name, marks=[COARSE] * ("inspected" in name)) for name in DESIGNS])
def test_audit_of_the_bounds_on_many_levels(name):
    model, levels, units, share_failed, options = DESIGNS[name]
    held = []
    for trial in range(200):
        rng = np.random.default_rng([levels, trial])
        mus = rng.normal(0, 0.3, levels)
        parts, designs = simulated(rng, model, mus, units, share_failed, **options)
        kept = [level for level, part in enumerate(parts) if seen_working(part)]
        fit = CommonShape([parts[level] for level in kept], model, designs and [designs[level] for level in kept])
        draws = LevelsPosterior(fit, trial).draw(2048, rng)
        low, high = np.quantile(draws[:, len(kept) :], TAILS, axis=0)
        shared = np.array([*options.get("beta", ()), np.log(0.5)])
        inside = (low < shared) & (shared < high)
        lows = np.quantile(draws[:, : len(kept)], 0.1, axis=0)
        held.append([np.mean(lows < mus[kept]), inside[-1], inside[0]])
    scales, sigma, first = np.mean(held, axis=0)
    print(f"{name}: lower bounds on the scales {scales:.1%}, σ {sigma:.1%}, β or σ {first:.1%}")
    assert scales > 0.88 and min(sigma, first) > 0.83
