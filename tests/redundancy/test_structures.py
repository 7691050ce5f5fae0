from fractions import Fraction
from math import ceil, comb

import mpmath as mp
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

import reliab_lab as rl
from reliab_lab import redundancy
from reliab_lab.redundancy.structure import failing
from reliab_lab.redundancy.synthesis import _optimal_q


def risk(n, m, p):
    with mp.workdps(50):
        return mp.fsum(comb(n, i) * mp.mpf(p) ** i * (1 - mp.mpf(p)) ** (n - i) for i in range(m))


@pytest.mark.parametrize("n, m, p", [(4, 3, 0.9), (5000, 2500, 0.55), (3000, 2990, 0.9999), (12, 1, 0.99)])
def test_the_risk_keeps_its_digits(n, m, p):
    assert redundancy.unreliability(n, m, p) == approx(float(risk(n, m, p)), rel=1e-10, abs=0)


@pytest.mark.parametrize("n, m", [(3, 2), (4, 3), (2000, 2), (2000, 1999), (4000, 2000)])
def test_at_the_critical_reliability_redundancy_gains_nothing(n, m):
    p = redundancy.critical_reliability(n, m)
    assert float(1 - risk(n, m, p)) == approx(p, rel=1e-8, abs=0) and float(risk(n, m, p)) == approx(
        1 - p, rel=1e-8, abs=0
    )


def test_optima_worked_by_hand():
    assert redundancy.optimum(2, 1).element_reliability == approx(1 / 2)
    assert redundancy.optimum(3, 2).element_reliability == approx(1 / 2 + 3**0.5 / 6)
    assert redundancy.optimum(3, 2, "relative").element_reliability == approx(3 / 4)


@pytest.mark.parametrize("criterion", ["linear", "relative"])
def test_the_optimum_of_a_large_structure(criterion):
    p = redundancy.optimum(3000, 2000, criterion).element_reliability
    gains = [(1 - risk(3000, 2000, x) - x) / (x if criterion == "relative" else 1) for x in (p - 1e-6, p, p + 1e-6)]
    assert gains[1] == max(gains)


@given(st.integers(1, 60), st.integers(1, 60), st.sampled_from(["linear", "relative"]))
def test_past_the_scanned_steps_a_ladder_only_rises(spares, m, criterion):
    n, m = np.multiply.outer([m + spares, m], np.arange(100.0, 700))
    assert np.all(np.diff(failing(n, m, _optimal_q(n, m, criterion))) < 0)


def test_synthesis_scans_a_ladder_that_dips_and_one_that_is_long():
    assert redundancy.synthesize(0.99, 0.111).n == 9 and redundancy.optimum(18, 16).system_reliability < 0.992
    best = redundancy.synthesize(0.998, 0.5)
    assert (
        best.n > 1000
        and best.system_reliability >= 0.998 > redundancy.optimum(best.n - 2, best.m - 1).system_reliability
    )


@pytest.mark.parametrize(
    "typed, meant",
    [
        (0.333, "1/3"),
        (1 / 3, "1/3"),
        (0.667, "2/3"),
        ("28.6%", "2/7"),
        ("1/7", "1/7"),
        (0.33, "33/100"),
        (0.334, "167/500"),
        (1e-5, "1/100000"),
        (np.float64(0.1111), "1/9"),
    ],
)
def test_tolerances_as_typed(typed, meant):
    assert redundancy.as_fraction(typed) == Fraction(meant)


@given(st.fractions(Fraction(1, 50), Fraction(49, 50), max_denominator=200), st.integers(1, 6))
def test_a_ladder_has_the_largest_tolerance_of_its_level(assigned, level):
    n, m = redundancy.ladder(assigned, 1, level)[0]
    assert Fraction(n - m, n) == max(t for t in redundancy.tolerance_grid(level, 320) if t <= assigned)


@given(st.sampled_from([0.9, 0.999, 1 - 1e-9]), st.sampled_from(["1/2", "1/3", "3/7", "4/5"]), st.floats(0.85, 0.999))
def test_the_smallest_structure_against_trying_every_size(required, tolerance, p):
    best, needed = redundancy.smallest(required, tolerance, p), lambda n: ceil(n * (1 - Fraction(tolerance)))
    assert best.m == needed(best.n) and best.system_unreliability <= 1 - required + 1e-15
    assert all(redundancy.unreliability(n, needed(n), p) > 1 - required for n in range(1, best.n))


def test_a_requirement_met_exactly_and_an_element_with_a_life():
    assert redundancy.smallest(0.9999, 0.5, 0.99).n == 2
    life = rl.Weibull(2, 900)
    assert redundancy.smallest(0.999, 0.5, life, 300).n == redundancy.smallest(0.999, 0.5, float(life.sf(300))).n


def test_the_cheapest_offer_and_the_trade_off():
    table = redundancy.cheapest(0.99, 0.5, {"junk": (0.4, 0.01), "good": (0.99, 25), "fair": (0.9, 10)})
    assert list(table.index) == ["fair", "good", "junk"] and table["cost"].iloc[:2].to_list() == [20, 25]
    for n, row in redundancy.trade_off(0.99, 0.4, 30).iterrows():
        assert float(risk(n, int(row["m"]), row["element_reliability"])) == approx(0.01)


@pytest.mark.parametrize(
    "ask, message",
    [
        (lambda: redundancy.synthesize(1 - 1e-9, 0.5), r"nearest possible is 0\.999\d+, with n = 100000"),
        (lambda: redundancy.synthesize(0.9, 0), "no element to fail"),
        (lambda: redundancy.synthesize(0.9, 33.3), "such as 0.25"),
        (lambda: redundancy.synthesize(0.9, 1e-7), "at least 10000000 elements"),
        (lambda: redundancy.smallest(0.99, 0.1, 0.8), "20.0% of them fail.*nearest possible is 0.8"),
        (lambda: redundancy.optimum(3, 1, "relative"), "no optimum"),
        (lambda: redundancy.reliability(2, 3, 0.9), "n first"),
    ],
)
def test_impossible_requests_say_why(ask, message):
    with pytest.raises(rl.InputError, match=message):
        ask()
