import mpmath as mp
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose
from scipy import stats

import reliab_lab as rl
from reliab_lab.distributions.two_modes import WeibullCompeting, WeibullLimited, WeibullMixture

TAILS = np.array([1e-100, 1e-20, 1e-3, 0.4])
SCIPY_TWINS = [
    (rl.Weibull(1.7, 300), stats.weibull_min(1.7, scale=300)),
    (rl.Weibull(0.4, 2e9), stats.weibull_min(0.4, scale=2e9)),
    (rl.Exponential(scale=40), stats.expon(scale=40)),
    (rl.Lognormal(5, 0.7), stats.lognorm(0.7, scale=np.exp(5))),
    (rl.Normal(100, 15), stats.norm(100, 15)),
]
moderate = st.floats(-2, 2).map(np.exp)


@pytest.mark.parametrize("ours, theirs", SCIPY_TWINS)
def test_against_scipy_far_into_both_tails(ours, theirs):
    times = np.append(theirs.ppf(TAILS), theirs.isf(TAILS))
    for method in ("pdf", "cdf", "sf"):
        assert_allclose(getattr(ours, method)(times), getattr(theirs, method)(times), rtol=1e-10)
    assert_allclose(np.append(ours.ppf(TAILS), ours.isf(TAILS)), times, rtol=1e-10)
    assert_allclose(ours.hazard(times), theirs.pdf(times) / theirs.sf(times), rtol=1e-9)
    assert_allclose([ours.mean(), ours.std(), ours.moment(3)], [theirs.mean(), theirs.std(), theirs.moment(3)], 1e-8)
    assert stats.kstest(ours.rvs(4000, 1), theirs.cdf).pvalue > 0.01


@given(moderate, moderate, moderate, moderate)
def test_kwcwg_against_its_definition_in_mpmath(alpha, beta, a, b):
    def cdf(x):
        e = mp.exp(-((x / 7) ** beta))
        return 1 - (1 - (alpha * (1 - e) / (alpha + (1 - mp.mpf(alpha)) * e)) ** a) ** b

    model, tails = rl.KwCWG(7, alpha, beta, a, b), np.array([1e-5 if a * beta < 0.1 else 1e-20, 0.3])
    times = np.append(model.ppf(tails), model.isf([1e-20, 0.3]))
    with mp.workdps(400):
        exact = [[cdf(x), 1 - cdf(x), mp.diff(cdf, x, h=x * mp.mpf("1e-50"))] for x in map(mp.mpf, times)]
    exact = np.array(exact, dtype=float).T
    assert_allclose([model.cdf(times), model.sf(times), model.pdf(times)], exact, rtol=1e-9)
    assert_allclose([*exact[0, :2], *exact[1, 2:]], [*tails, 1e-20, 0.3], rtol=1e-9)


@pytest.mark.parametrize("alpha, beta", [(0.6, 0.8), (3.45, 2.78), (0.2, 1.5)])
def test_cwg_moments_against_the_lerch_formula(alpha, beta):
    for k in (1, 2):
        exact = 5**k / alpha * mp.gamma(1 + k / beta) * mp.lerchphi((alpha - 1) / alpha, k / beta, 1)
        assert rl.KwCWG(5, alpha, beta).moment(k) == pytest.approx(float(mp.re(exact)), rel=1e-9)


def test_two_mode_models_against_their_formulas():
    first, second, t = rl.Weibull(0.7, 50), rl.Weibull(4, 300), np.array([1e-30, 10, 280, 600])
    f1, f2 = stats.weibull_min.cdf(t, 0.7, scale=50), stats.weibull_min.cdf(t, 4, scale=300)
    for model, cdf in [
        (WeibullMixture(0.2, first, second), 0.2 * f1 + 0.8 * f2),
        (WeibullCompeting(first, second), f1 + f2 - f1 * f2),
        (WeibullCompeting(first, second, 0.2), 0.2 * (f1 + f2 - f1 * f2) + 0.8 * f2),
        (WeibullLimited(0.2, first), 0.2 * f1),
    ]:
        assert_allclose(model.cdf(t), cdf, rtol=1e-12)
        assert_allclose(model.pdf(10), (model.cdf(10.0001) - model.cdf(9.9999)) / 0.0002, rtol=1e-6)
        assert_allclose(model.ppf(cdf[:2]), t[:2], rtol=1e-9)
    assert WeibullLimited(0.2, first).ppf(0.5) == WeibullLimited(0.2, first).mean() == np.inf


def test_ends_of_the_support_and_shapes_of_arrays():
    unit = rl.Weibull(2, 10, threshold=5)
    assert unit.cdf([[-1, 5], [np.inf, 15]]) == pytest.approx(np.array([[0, 0], [1, 1 - np.exp(-1)]]))
    assert list(unit.ppf([0, 1])) == [5, np.inf]
    assert np.isnan(unit.sf(np.nan)) and isinstance(unit.sf(7), float) and unit.pdf([]).size == 0
    assert [rl.Weibull(shape, 4).pdf(0) for shape in (0.5, 1, 2)] == pytest.approx([np.inf, 0.25, 0])
    assert rl.KwCWG(4, alpha=2).hazard(0) == pytest.approx(0.5)
    assert rl.Weibull(3, 1).hazard(1e5) == pytest.approx(3e10)


@pytest.mark.parametrize(
    "call, message",
    [
        (lambda: rl.Weibull(0, 1), "shape"),
        (lambda: rl.Weibull(1, np.nan), "scale"),
        (lambda: rl.Lognormal("5", 1), "mu"),
        (lambda: rl.Weibull(1, 1).ppf(10), "0.1 for 10%"),
    ],
)
def test_bad_arguments_are_named(call, message):
    with pytest.raises(rl.InputError, match=message):
        call()
