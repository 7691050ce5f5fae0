"""The verdict on a requirement, and the testing that would show it."""

import math

import numpy as np
import pytest
from scipy import stats

import reliab_lab as rl
from reliab_lab.analysis.requirement import judge
from reliab_lab.reports import requirement as wording

FAILURES = [310, 520, 640, 780, 905]
RUNNING = [400] * 10 + [950] * 15
DATA = rl.LifeData(FAILURES, RUNNING, modes=["seal", "shaft", "seal", "shaft", "seal"])


def by_modes(data):
    return rl.series(*rl.fitting.fit_modes(data).values())


def test_verdicts_change_at_the_chi_squared_bounds():
    life = rl.weibayes(DATA, 1)
    hours = sum(FAILURES) + sum(RUNNING)
    low = math.exp(-100 * stats.chi2.ppf(0.9, 12) / (2 * hours))
    high = math.exp(-100 * stats.chi2.ppf(0.1, 10) / (2 * hours))
    required = [low - 1e-6, low + 1e-6, high - 1e-6, high + 1e-6]
    verdicts = [judge(life, DATA, 100, share).verdict for share in required]
    assert verdicts == ["shown", "not shown", "not shown", "refuted"]


def test_without_a_model_it_is_the_success_run():
    data = rl.LifeData([], [1000] * 5 + [300] * 4)
    found = judge(None, data, 1000, 0.9)
    assert found.low == pytest.approx(0.1 ** (1 / 5))
    assert [(plan.units, plan.age) for plan in found.plans] == [(22 - 5, 1000)]
    assert "cannot say how likely" in wording.further_testing(found)
    assert judge(None, rl.LifeData([], [1000] * 22), 1000, 0.9).verdict == "shown"
    assert judge(None, rl.LifeData([], [1000] * 22, entry=[900] * 22), 1000, 0.9).verdict == "not shown"


def test_without_a_model_early_failures_still_refute():
    found = judge(None, rl.LifeData([10, 20], [30]), 1000, 0.9)
    assert found.verdict == "refuted"
    assert found.high == pytest.approx(stats.binomtest(1, 3, alternative="less").proportion_ci(0.9).high)


def test_with_a_known_shape_the_plan_is_the_zero_failure_plan():
    data = rl.LifeData([], [1000] * 5)
    plans = {plan.kind: plan for plan in judge(rl.weibayes(data, 2), data, 1000, 0.9).plans}
    assert plans["new units"].units == 22 - 5
    assert plans["survivors"].age == 2200  # the round age above 1000·√(21.85/5) = 2091


@pytest.mark.parametrize("fitted", [rl.fit, by_modes])
def test_each_plan_shows_the_requirement_when_carried_out(fitted):
    life = fitted(DATA)
    found = judge(life, DATA, 600, 0.85)
    assert found.verdict == "not shown" and found.plans
    for plan in found.plans:
        if plan.kind == "new units":
            starts = np.zeros(plan.units)
            running = RUNNING + [plan.age] * plan.units
        else:
            starts = np.array([age for age in RUNNING if age < plan.age])
            running = np.maximum(RUNNING, plan.age)
        after = rl.LifeData(FAILURES, running, modes=["seal", "shaft", "seal", "shaft", "seal"])
        assert fitted(after).reliability_interval(600, side="lower").low >= 0.85
        assert plan.units == starts.size
        assert plan.chance == pytest.approx(np.prod(life.distribution.sf(plan.age) / life.distribution.sf(starts)))


def test_an_estimate_that_falls_short_is_not_sold_a_test():
    assert "a better design" in wording.further_testing(judge(rl.fit(DATA), DATA, 600, 0.93))


def test_a_verdict_beyond_the_data_says_so_unless_the_data_settle_it():
    life = rl.fit(DATA)
    assert "No unit has run beyond 950 h" in wording.answer(judge(life, DATA, 5000, 0.7), "h")
    settled = judge(life, DATA, 5000, 0.99)
    assert settled.verdict == "refuted" and not settled.extrapolated


def test_a_fit_on_a_boundary_is_not_believed():
    data = rl.LifeData(rl.Weibull(2, 100).ppf((np.arange(12) + 0.5) / 12))
    life = rl.fit(data, "weibull_limited")
    found = judge(life, data, 5, 0.95)
    assert life.at_boundary and found.verdict == "not shown"
    assert "counting the units alone" in wording.answer(found)


@pytest.mark.parametrize(
    ("life", "reliability", "message"),
    [(100, None, "required_reliability is not"), (None, 0.9, "required_life is not"), (100, 90, "0.9 for 90%")],
)
def test_half_a_requirement_is_refused(life, reliability, message):
    assert judge(None, DATA, None, None) is None
    with pytest.raises(rl.InputError, match=message):
        judge(None, DATA, life, reliability)
