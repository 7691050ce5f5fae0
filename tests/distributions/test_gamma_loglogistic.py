import mpmath as mp
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose
from pytest import approx
from scipy import stats

import reliab_lab as rl


def exact_gamma(shape, x):
    """ln f, ln F, ln R and the hazard at a scale of 1. Each tail is summed on its own side of the mean."""
    with mp.workdps(50):
        shape, x = mp.mpf(shape), mp.mpf(x)
        log_pdf = (shape - 1) * mp.log(x) - x - mp.loggamma(shape)
        if x < shape:
            cdf = mp.exp(log_pdf) * x / shape * mp.hyp1f1(1, shape + 1, x, maxterms=10**5)
            log_cdf, log_sf = mp.log(cdf), mp.log1p(-cdf)
        else:
            sf = mp.gammainc(shape, x, mp.inf, regularized=True)
            log_cdf, log_sf = mp.log1p(-sf), mp.log(sf)
        return [float(value) for value in (log_pdf, log_cdf, log_sf, mp.exp(log_pdf - log_sf))]


@pytest.mark.parametrize("shape", [1e-3, 0.5, 3, 19.9, 20.1, 200, 10_000])
def test_gamma_against_mpmath_on_both_sides_of_each_change_of_formula(shape):
    deviations = np.array([-30, -4.01, -3.99, -1, 1, 29, 31, 60])
    points = np.array([1e-250, 1e-20, 1000 * (shape + 1), *(shape + deviations * np.sqrt(shape + 1))])
    life = rl.Gamma(shape, 1)
    for x in points[points > 0]:
        ours = [life.logpdf(x), life.logcdf(x), life.logsf(x), life.hazard(x)]
        assert_allclose(ours, exact_gamma(shape, x), rtol=1e-10, atol=1e-300)


@pytest.mark.parametrize(
    "ours, theirs",
    [
        (rl.Gamma(0.6, 3e9), stats.gamma(0.6, scale=3e9)),
        (rl.Gamma(40, 2e-6), stats.gamma(40, scale=2e-6)),
        (rl.Loglogistic(3.5, 700), stats.fisk(3.5, scale=700)),
    ],
)
def test_against_scipy(ours, theirs):
    fractions = [1e-50, 1e-3, 0.4, 0.999]
    times = theirs.ppf(fractions)
    assert_allclose(ours.ppf(fractions), times, rtol=1e-10)
    for method in ("pdf", "cdf", "sf"):
        assert_allclose(getattr(ours, method)(times), getattr(theirs, method)(times), rtol=1e-10)
    assert_allclose([ours.mean(), ours.var(), ours.moment(3)], [theirs.mean(), theirs.var(), theirs.moment(3)], 1e-8)
    assert stats.kstest(ours.rvs(4000, 1), theirs.cdf).pvalue > 0.01


@given(st.floats(-2, 4), st.floats(-20, 20), st.floats(-60, -1))
def test_quantiles_invert_the_reliability(log_shape, log_scale, log_sf):
    for family in (rl.Gamma, rl.Loglogistic):
        life = family(np.exp(log_shape), np.exp(log_scale))
        assert life.logsf(life.isf(np.exp(log_sf))) == approx(log_sf, rel=1e-9)


def test_a_gamma_of_whole_shape_is_a_cold_standby_of_exponentials():
    times = [1, 300, 4000]
    assert_allclose(rl.Gamma(3, 200).sf(times), rl.cold_standby(*[rl.Exponential(200)] * 3).sf(times), rtol=1e-7)


@pytest.mark.parametrize("family", [rl.Gamma, rl.Loglogistic])
def test_the_density_at_zero_and_bad_arguments(family):
    assert [family(shape, 4).pdf(0) for shape in (0.5, 1, 2)] == approx([np.inf, 0.25, 0])
    with pytest.raises(rl.InputError, match="shape"):
        family(0, 1)
    with pytest.raises(rl.InputError, match="scale"):
        family(1, -1)


def test_loglogistic_moments_end_at_its_shape():
    assert rl.Loglogistic(1, 5).mean() == rl.Loglogistic(2, 5).var() == rl.Loglogistic(3, 5).moment(3) == np.inf
    assert rl.Loglogistic(2, 5).mean() == approx(5 * np.pi / 2)


@pytest.mark.parametrize("shape", [2.001, 1500, 1600, 1e9])
def test_loglogistic_variance_against_mpmath(shape):
    with mp.workdps(50):
        angle = mp.pi / shape
        exact = 2 * angle / mp.sin(2 * angle) - (angle / mp.sin(angle)) ** 2
    assert rl.Loglogistic(shape, 1).var() == approx(float(exact), rel=1e-9, abs=0)
