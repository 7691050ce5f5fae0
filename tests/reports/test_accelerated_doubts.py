"""What an accelerated report must say before, or beside, its answer."""

import numpy as np
import pytest

import reliab_lab as rl
from reliab_lab.analysis.requirement import judge
from reliab_lab.reports.your_test import AcceleratedReport

OVEN = np.repeat([100.0, 125.0, 150.0], 8)
HEAT = {"oven_C": "arrhenius"}
USE = {"oven_C": 40}


def lives(energy):
    scales = 500 * np.exp(11605 * energy * (1 / (OVEN + 273.15) - 1 / 398.15))
    return scales * np.random.default_rng(1).weibull(2, OVEN.size)


def oven_test(energy=0.7, **columns):
    return rl.LifeData(lives(energy), stresses={"oven_C": OVEN}, **columns)


def test_a_life_in_use_is_judged_on_ages_in_use():
    test = rl.accelerated.fit(oven_test(), HEAT)
    use = test.at(USE)
    found = judge(use, test.data, 30_000, 0.9)
    assert found.estimate == pytest.approx(use.distribution.sf(30_000))
    assert found.verdict == "not shown" and not found.plans
    assert test.data.greatest_age < 30_000 and not found.extrapolated
    with pytest.raises(rl.FitError, match="level"):
        judge(use, test.data, 100, 0.9, level=0.99999)


def test_a_clearly_reversed_effect_comes_before_the_answer(codes):
    page = AcceleratedReport(oven_test(-0.5), HEAT, USE).first_page()
    assert codes(page.doubts) == ["life_grows_with_stress"] and "no_acceleration" not in codes(page.cautions)
    assert not AcceleratedReport(oven_test(0), HEAT, USE).first_page().doubts


def test_pooled_modes_come_before_the_answer():
    page = AcceleratedReport(oven_test(modes=["seal", "wire"] * 12), HEAT, USE).first_page()
    assert (page.doubts[0].code, page.doubts[0].values) == ("modes_pooled", {"count": 2})


def test_a_use_in_celsius_beside_data_in_kelvins_is_doubted():
    data = rl.LifeData(lives(0.7), stresses={"T_K": OVEN + 273.15})
    (doubt,) = AcceleratedReport(data, {"T_K": "arrhenius"}, {"T_K": 40}).first_page().doubts
    assert (doubt.code, doubt.values["kelvins"]) == ("use_in_kelvins", 313.15)
    test = rl.accelerated.fit(data, {"T_K": "arrhenius"})
    assert doubt in test.at({"T_K": 40}).warnings
    assert doubt.code not in [warning.code for warning in test.at({"T_K": 313.15}).warnings]


def test_an_assumed_energy_is_named_in_the_answer_and_gives_no_bounds():
    page = AcceleratedReport(oven_test(), HEAT, USE, known={"oven_C": 0.7}).first_page()
    assert "assumed activation energy of 0.7" in page.answer[0]
    assert page.figures.loc["Acceleration factor at 150 °C"].iloc[1] == "assumed"
