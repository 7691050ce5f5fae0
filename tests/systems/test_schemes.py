from itertools import product

import mpmath as mp
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose
from scipy import stats

import reliab_lab as rl


@pytest.mark.parametrize(
    "shape, cdf",
    [
        (0.5, [5.1226482526e-4, 7.2183683921e-3, 0.52377458125]),
        (1.5, [8.7265685427e-11, 2.9437197503e-7, 0.63422234245]),
        (3, [4.3895747596e-21, 4.9999988095e-14, 0.68173305191]),
    ],
)
def test_pair_against_high_precision_quadrature(shape, cdf):
    unit = rl.Weibull(shape, 1500)
    assert_allclose(rl.cold_standby(unit, unit).cdf([1, 15, 3000]), cdf, rtol=1e-10)


@pytest.mark.parametrize("first, second", [((0.5, 100), (3, 2000)), ((1.5, 1500), (1.5, 1500)), ((8, 5), (0.8, 1))])
def test_unlike_pair_against_mpmath_down_to_1e_20(first, second):
    pair = rl.cold_standby(rl.Weibull(*first), rl.Weibull(*second))
    early, late = pair.ppf(1e-20), pair.isf(1e-20)

    def over_first_life(function, t):  # in z = (u/scale)^shape, where the density is e^-z
        top = (mp.mpf(t) / first[1]) ** first[0]
        cuts = sorted({*mp.linspace(0, min(top, 120), 25), *(top * (1 - mp.mpf(2) ** -j) for j in range(0, 12)), top})
        rest = lambda z: (abs(t - first[1] * z ** (1 / mp.mpf(first[0]))) / second[1]) ** second[0]  # noqa: E731
        return mp.quad(lambda z: mp.exp(-z) * function(rest(z)) * 1e20, cuts), mp.exp(-top) * 1e20

    with mp.workdps(25):
        failed = over_first_life(lambda h: -mp.expm1(-h), early)[0]
        alive = sum(over_first_life(lambda h: mp.exp(-h), late))
    assert_allclose([pair.cdf(early) * 1e20, pair.sf(late) * 1e20], [float(failed), float(alive)], rtol=1e-8)
    assert_allclose([float(failed), float(alive)], 1, rtol=1e-7)


@pytest.mark.parametrize("units", [2, 3, 12])
@pytest.mark.parametrize("points", [5, 400])  # integrated directly, and through the table
def test_exponential_units_give_erlang(units, points):
    system, exact = rl.cold_standby(*[rl.Exponential(2)] * units), stats.gamma(units, scale=2)
    times = np.geomspace(exact.ppf(1e-20), exact.isf(1e-20), points)
    for method, rtol in [("cdf", 1e-8), ("sf", 1e-8), ("pdf", 1e-7)]:
        assert_allclose(getattr(system, method)(times), getattr(exact, method)(times), rtol=rtol)
    assert_allclose([system.mean(), system.std()], [exact.mean(), exact.std()])


def test_units_with_other_supports():
    assert rl.cold_standby(*[stats.uniform()] * 3).sf(2.9) == pytest.approx(0.1**3 / 6, rel=1e-8)
    normal = rl.cold_standby(rl.Normal(100, 3), rl.Normal(50, 4))
    assert normal.cdf(110) == pytest.approx(stats.norm.cdf(-8), rel=1e-8, abs=0)
    shifted = rl.cold_standby(rl.Weibull(0.5, 1500, 100), rl.Weibull(0.5, 1500, 20))
    assert_allclose(shifted.cdf([119, 121]), [0, 5.1226482526e-4], rtol=1e-8)


@given(st.lists(st.floats(0.5, 4), min_size=1, max_size=5), st.data())
def test_k_out_of_n_against_enumeration(shapes, data):
    k, units = data.draw(st.integers(1, len(shapes))), [rl.Weibull(shape, 10) for shape in shapes]
    system = rl.k_out_of_n(k, *units)
    for t in (1e-6, 8, 25):
        chances = [0.0, 0.0]
        for state in product([0, 1], repeat=len(units)):
            chances[sum(state) >= k] += np.prod(
                [u.sf(t) if up else u.cdf(t) for u, up in zip(units, state, strict=True)]
            )
        assert_allclose([system.cdf(t), system.sf(t)], chances, rtol=1e-11)
    assert system.pdf(8) == pytest.approx((system.cdf(8.0001) - system.cdf(7.9999)) / 0.0002, rel=1e-6)


def test_closed_forms_for_exponential_units():
    unit = rl.Exponential(60)
    assert rl.series(unit, unit).mean() == pytest.approx(30)
    assert rl.parallel(unit, stats.expon(scale=60)).mean() == pytest.approx(90)
    assert rl.k_out_of_n(2, unit, unit, unit).std() == pytest.approx(np.hypot(20, 30))


def test_nested_system_against_simulation():
    rng = np.random.default_rng(1)
    a, b, c = rl.Weibull(0.8, 100), rl.Lognormal(4, 0.6), rl.Weibull(3, 150)
    system = rl.series(
        rl.cold_standby(rl.parallel(a, b), rl.series(rl.cold_standby(a, b), c)), rl.k_out_of_n(2, c, c, a)
    )
    x, y, z = 100 * rng.weibull(0.8, (3, 10**5)), rng.lognormal(4, 0.6, (2, 10**5)), 150 * rng.weibull(3, (3, 10**5))
    lives = np.minimum(np.maximum(x[0], y[0]) + np.minimum(x[1] + y[1], z[0]), np.median([z[1], z[2], x[2]], axis=0))
    assert stats.kstest(lives, system.cdf).pvalue > 0.01
    assert stats.ks_2samp(lives, system.rvs(20000, 2)).pvalue > 0.01
    assert system.mean() == pytest.approx(lives.mean(), abs=4 * stats.sem(lives))


def test_refusals():
    with pytest.raises(rl.InputError, match="only 1 units"):
        rl.k_out_of_n(2, rl.Exponential(1))
    with pytest.raises(rl.InputError, match="Unit 2 must be a life distribution"):
        rl.series(rl.Exponential(1), 0.9)
    with pytest.raises(rl.InputError, match="at least one"):
        rl.cold_standby()


def test_a_nested_block_has_a_density_where_it_begins():
    """Just after 5 the pair's F grows as (t − 5)^1.5, so it adds nothing to the density there."""
    pair = rl.parallel(rl.Weibull(1, 9, threshold=5), rl.Weibull(0.5, 9, threshold=5))
    other = rl.Weibull(2, 10)
    assert rl.series(pair, other).pdf(5) == pytest.approx(other.pdf(5))
