from fractions import Fraction

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx
from scipy.stats import binom

import reliab_lab as rl
from reliab_lab import redundancy


@given(st.fractions(Fraction(1, 50), Fraction(49, 50), max_denominator=200), st.integers(1, 6))
def test_an_unreduced_ladder_starts_with_the_fewest_elements_that_allow_its_spares(assigned, level):
    first, second = redundancy.ladder(assigned, 2, level, reduced=False)
    n = next(n for n in range(level + 1, 400) if Fraction(level, n) <= assigned)
    assert first == (n, n - level)
    assert second == (2 * n, 2 * (n - level))


def test_optima_worked_by_hand():
    linear = redundancy.optima([(2, 1)]).iloc[0]
    assert linear.to_list() == approx([2, 1, 1 / 4, 1 / 2, 3 / 4])
    relative = redundancy.optima([(2, 1), (3, 2)], "relative")
    assert relative.iloc[0, 2:].isna().all()
    assert relative.iloc[1].to_list() == approx([3, 2, 1 / 8, 3 / 4, 27 / 32])


@given(st.integers(1, 30), st.integers(2, 30), st.sampled_from(["linear", "relative"]), st.integers(3, 4))
def test_optima_on_a_grid_against_trying_every_point(spares, m, criterion, decimals):
    p = np.arange(1, 10**decimals) / 10**decimals
    system = binom.sf(m - 1, m + spares, p)
    gain = (system - p) / (p if criterion == "relative" else 1)
    found = redundancy.optima([(m + spares, m)], criterion, decimals).iloc[0]
    assert found["element_reliability"] == p[gain.argmax()]
    assert found["gain"] == approx(gain.max())
    assert found["system_reliability"] == approx(system[gain.argmax()])


@pytest.mark.parametrize(
    "ask, message",
    [
        (lambda: redundancy.optima([(3, 3)]), "no spare"),
        (lambda: redundancy.optima([(2, 3)]), "n first"),
        (lambda: redundancy.optima([(3, 2)], "linaer"), "Did you mean 'linear'"),
        (lambda: redundancy.optima([(10, 9)], decimals=1), "Raise decimals"),
        (lambda: redundancy.optima([(3, 2)], decimals=400), "at most 12"),
        (lambda: redundancy.ladder(0, reduced=False), "no element to fail"),
    ],
)
def test_impossible_requests_say_why(ask, message):
    with pytest.raises(rl.InputError, match=message):
        ask()


@pytest.mark.parametrize(
    "typed, share",
    [
        ("1.5 kW of 12 kW", Fraction(1, 8)),
        ("0.1V of 0.3V", Fraction(1, 3)),
        ("40 l/min of 1e2 l/min", Fraction(2, 5)),
        ("333 Вт of 1000 Вт", Fraction(333, 1000)),  # an amount is exact, and does not round to 1/3
    ],
)
def test_a_tolerance_in_absolute_units(typed, share):
    assert redundancy.as_fraction(typed) == share


@pytest.mark.parametrize(
    "typed",
    ["2 of 3", "1e1 of 3e1", "500 W of 12 kW", "1,5 kW of 12 kW", "1,200 W of 3,200 W", "-1 V of 5 V", "5% of 9%"],
)
def test_absolute_units_that_could_be_misread_are_refused(typed):
    with pytest.raises(rl.InputError, match="same unit"):
        redundancy.as_fraction(typed)


@pytest.mark.parametrize("typed", ["12 kW of 3 kW", "3 kW of 3 kW", "0 kW of 0 kW"])
def test_the_loss_must_be_below_the_nominal_output(typed):
    with pytest.raises(rl.InputError, match="below the nominal"):
        redundancy.as_fraction(typed)


@given(
    st.floats(0.05, 0.999),
    st.sampled_from(redundancy.tolerance_grid()),
    st.sampled_from(["linear", "relative"]),
    st.integers(11, 40),
)
def test_no_allowed_point_of_a_grid_beats_the_greatest_gain(required, tolerance, criterion, most):
    def gain(n, m, p):
        return (binom.sf(m - 1, n, p) - p) / (p if criterion == "relative" else 1)

    best = redundancy.greatest_gain(required, tolerance, criterion, max_elements=most)
    assert best.n <= most and best.tolerance == tolerance
    assert binom.sf(best.m - 1, best.n, best.element_reliability) >= required - 1e-12
    p = np.linspace(0.001, 0.9999, 2000)
    for n in range(tolerance.denominator, most + 1, tolerance.denominator):
        m = int(n * (1 - tolerance))
        allowed = p[binom.sf(m - 1, n, p) >= required]
        assert gain(n, m, allowed).max() <= gain(best.n, best.m, best.element_reliability) + 1e-9


def test_the_greatest_gain_of_a_pair_by_hand():
    """P = 1 − q², so P − p peaks at q = 1/2, and (P − p)/p = q has no peak."""
    assert redundancy.greatest_gain(0.6, 0.5, max_elements=2).element_reliability == approx(0.5)
    assert redundancy.greatest_gain(0.99, 0.5, max_elements=2).element_reliability == approx(0.9)
    assert redundancy.greatest_gain(0.36, 0.5, "relative", max_elements=2).element_reliability == approx(0.2)
    assert redundancy.greatest_gain(1 - 2**-40, 0.5, max_elements=2).system_unreliability == approx(
        2**-40, rel=1e-9, abs=0
    )


@pytest.mark.parametrize("most, message", [(2, "at least 3 elements"), (10**9, "Lower max_elements to 300000")])
def test_the_greatest_gain_needs_a_ladder_that_it_can_scan(most, message):
    with pytest.raises(rl.InputError, match=message):
        redundancy.greatest_gain(0.9, "1/3", max_elements=most)
