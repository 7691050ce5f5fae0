"""Moments of lives whose R falls only as a power of t."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx
from scipy import stats

import reliab_lab as rl
from reliab_lab.distributions.ensemble import Known
from reliab_lab.systems.ensembles import Summed, Voting


def moment_of_better(shape, scale, order=1):
    """E[T^order] for the longer of two loglogistic lives: 2·B(2 + c, 1 − c) with c = order/shape."""
    c = order / shape
    return scale**order * (1 + c) * np.pi * c / np.sin(np.pi * c) if c < 1 else np.inf


@pytest.mark.parametrize("shape", [0.01, 0.5, 1, 1.001, 1.01, 1.5, 2, 2.02, 5])
def test_a_parallel_pair_against_its_closed_form(shape):
    pair = rl.parallel(*[rl.Loglogistic(shape, 30)] * 2)
    mean, square = moment_of_better(shape, 30), moment_of_better(shape, 30, order=2)
    assert (pair.mean(), pair.moment(2)) == approx((mean, square), rel=1e-7)
    assert pair.var() == approx(square - mean**2 if shape > 2 else np.inf, rel=1e-7)


@settings(max_examples=10)
@given(st.floats(1.005, 4), st.floats(1.005, 4), st.floats(-6, 9))
def test_the_first_and_the_last_of_two_failures_add_up_to_both_lives(one, other, log_scale):
    units = rl.Loglogistic(one, 10**log_scale), rl.Loglogistic(other, 3 * 10**log_scale)
    both = rl.series(*units).mean() + rl.parallel(*units).mean()
    assert both == approx(units[0].mean() + units[1].mean(), rel=2e-3)  # two like powers are taken as one


def test_powers_add_in_series():
    assert rl.series(*[rl.Loglogistic(1, 7)] * 2).mean() == approx(7)
    assert rl.series(*[rl.Loglogistic(0.5, 7)] * 2).mean() == np.inf
    assert rl.series(*[stats.pareto(0.51)] * 2).mean() == approx(1.02 / 0.02)


def test_a_standby_pair_has_the_second_moment_of_a_sum():
    unit = rl.Loglogistic(2.02, 5)
    assert rl.cold_standby(unit, unit).moment(2) == approx(2 * unit.moment(2) + 2 * unit.mean() ** 2, rel=1e-6)


def test_a_long_tail_of_negative_lives():
    assert rl.series(stats.t(2.02)).var() == approx(2.02 / 0.02, rel=1e-5)


def test_a_system_with_units_that_never_fail_has_no_mean():
    weak = rl.fit(rl.LifeData([5, 9, 12, 14, 20, 23], [500] * 30), "weibull_limited")
    assert rl.parallel(weak, rl.Exponential(10)).mean() == np.inf
    assert rl.series(weak, rl.Exponential(10)).mean() < 10


@pytest.mark.parametrize("shape", [0.9, 1.05, 1.3, 3])
def test_the_means_that_bounds_are_drawn_from(shape):
    unit = rl.Loglogistic(shape, 30)
    with np.errstate(all="ignore"):
        pair = Summed(Known(unit), Known(unit))
        assert Voting(1, [Known(unit)] * 2).mean().item() == approx(moment_of_better(shape, 30), rel=1e-3)
        assert pair.mean().item() == 2 * unit.mean()
        assert Voting(1, [pair]).mean().item() == approx(2 * unit.mean(), rel=0.01)


def test_a_bound_on_a_systems_mean_is_open_where_its_parts_is():
    fit = rl.fit(rl.LifeData([3, 11, 24, 40, 95, 210, 700]), "loglogistic")
    assert fit.mean_life_interval().high == np.inf
    assert rl.parallel(fit, fit).mean_life_interval().high == np.inf
