"""The test of fit for inspected data, and the advice that rests on it."""

import re

import numpy as np
import pytest
from scipy import stats

import reliab_lab as rl
from reliab_lab.fitting import advise
from reliab_lab.fitting.checks.inspected import inspection_test, resolved

LOOKS = np.arange(1, 9) * 100.0


def counted(found, survivors, looks=LOOKS):
    spans = np.column_stack([np.append(0, looks[:-1]), looks])
    found = np.asarray(found)
    return rl.LifeData([], looks[-1:], spans[found > 0], counts=[survivors, *found[found > 0]])


def as_expected(cdf, units, looks=LOOKS):
    failed = np.round(units * cdf(looks))
    return counted(np.diff(failed, prepend=0), units - failed[-1], looks)


@pytest.mark.parametrize("model", ["weibull", "lognormal", "normal", "loglogistic"])
def test_common_inspections_give_the_multinomial_likelihood_ratio(model):
    found = np.array([12, 30, 21, 40, 17, 30])
    data = counted(found[:-1], found[-1], LOOKS[:5])
    life = rl.fit(data, model).distribution
    expected = 150 * np.diff([0, *life.cdf(LOOKS[:5]), 1])
    reference = stats.power_divergence(found, expected, ddof=2, lambda_="log-likelihood")
    test = inspection_test(data, model)
    assert (test.statistic, test.p_value) == pytest.approx(reference, rel=1e-3)


def test_one_look_at_each_unit_gives_the_binomial_deviance():
    ages = LOOKS[:4]
    failed = np.array([5, 25, 28, 45])
    data = rl.LifeData([], ages, np.column_stack([0 * ages, ages]), counts=[*(50 - failed), *failed])
    fitted = stats.binom.logpmf(failed, 50, rl.fit(data).distribution.cdf(ages))
    deviance = 2 * np.sum(stats.binom.logpmf(failed, 50, failed / 50) - fitted)
    assert inspection_test(data).statistic == pytest.approx(deviance, abs=1e-3)


def test_rounded_lives_among_many_suspensions_are_judged_by_their_true_model():
    rng = np.random.default_rng(0)
    lives = rng.lognormal(3, 0.8, 6000)
    ages = rng.uniform(0, 36, 6000)
    data = rl.LifeData(np.ceil(lives[lives < ages]), ages[lives >= ages]).as_intervals(1)
    assert inspection_test(data, "weibull").p_value < 1e-6
    assert not inspection_test(data, "lognormal", significance=0.01).rejected


@pytest.mark.parametrize("found", [[3, 3, 3], [40, 0, 40]])
def test_too_little_to_test_is_refused(found):
    with pytest.raises(rl.FitError, match="10 failures or more, found at 3"):
        inspection_test(counted(found, 20, LOOKS[:3]))


def test_one_thorough_inspection_is_no_bad_batch():
    data = counted([10, 14, 16, 60, 3, 14, 16, 15], 152)
    assert not resolved(rl.fit(data, "weibull_mixture"))
    assert list(advise(data).findings) == ["poor_fit"]


@pytest.mark.parametrize(
    ("cdf", "finding"),
    [
        (lambda t: 0.3 * rl.Weibull(2.5, 300).cdf(t), "bad_batch"),
        (rl.series(rl.Weibull(0.6, 9000), rl.Weibull(6, 750)).cdf, "knee"),
        (rl.Lognormal(5.7, 0.6).cdf, "curved"),
    ],
)
def test_a_pattern_that_spans_several_inspections_is_found_and_told_in_plain_words(cdf, finding):
    findings = advise(as_expected(cdf, 1000)).findings
    assert list(findings) == [finding]
    assert not re.search("[_']", findings[finding])


def test_turbines(outside):
    cracks = rl.read_life_data(outside / "turbine_cracks.csv")
    wheels = rl.read_life_data(outside / "turbine_wheels.csv")
    assert list(advise(cracks).findings) == ["poor_fit"]
    assert not inspection_test(wheels).rejected
    assert not advise(wheels).findings
