import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx
from scipy import stats

import reliab_lab as rl
from reliab_lab.fitting import replot


def on_the_curve(life, units):
    """Lives at Benard's ranks, which plot without scatter."""
    return life.ppf((np.arange(1, units + 1) - 0.3) / (units + 0.4))


def test_points_on_a_shifted_line_give_its_threshold_and_raise_no_doubt():
    shifted = replot(rl.LifeData(on_the_curve(stats.weibull_min(1.1, 500, 200), 60)))
    assert shifted.threshold == approx(500, rel=1e-5)
    assert shifted.after.params == approx({"shape": 1.1, "scale": 200}, rel=1e-4)
    assert shifted.after.r_squared == approx(1) and shifted.before.r_squared < 0.9
    assert shifted.warnings == ()


def test_a_given_threshold_with_suspensions_on_both_sides_of_it():
    # Johnson's ranks among six units, in the order S F S F F S.
    ranks = np.array([7 / 6, 7 / 6 + 35 / 24, 7 / 6 + 35 / 12])
    spread, log_scale = np.polyfit(np.log(-np.log(1 - (ranks - 0.3) / 6.4)), np.log([10, 40, 90]), 1)
    shifted = replot(rl.LifeData([110, 140, 190], [60, 120, 300]), threshold=100)
    assert list(shifted.after.data.to_frame()["time"]) == [10, 40, 90, 0, 20, 200]
    assert shifted.after.params == approx({"shape": 1 / spread, "scale": np.exp(log_scale)})


@settings(max_examples=3)
@given(st.integers(0, 1000), st.floats(0.01, 100))
def test_the_replotted_line_is_the_three_parameter_regression_in_any_unit(seed, unit):
    rng = np.random.default_rng(seed)
    lives = unit * (500 + 300 * rng.weibull(1.2, 30))
    stops = unit * rng.uniform(200, 2000, 30)
    data = rl.LifeData(lives[lives <= stops], stops[lives > stops])
    shifted, whole = replot(data), rl.fit(data, "weibull3", "rank_regression")
    assert shifted.after.params | {"threshold": shifted.threshold} == approx(whole.params, rel=1e-6)
    assert shifted.after.r_squared == approx(whole.r_squared)


CURVED = on_the_curve(stats.weibull_min(1.1, 500, 200), 60)


@pytest.mark.parametrize(
    ("data", "threshold", "finding"),
    [
        (rl.LifeData(CURVED[::3]), None, "few_failures"),
        (rl.LifeData(on_the_curve(stats.weibull_min(2), 60)), 0.01, "not_curved"),
        (rl.LifeData(CURVED), 50, "still_curved"),
        (rl.LifeData(CURVED), -50, "negative"),
        (rl.LifeData(CURVED, modes=["seal", "shaft"] * 30), None, "several_modes"),
        (rl.LifeData(on_the_curve(stats.weibull_min(3, 0, 100), 25), [2000] * 200), None, "several_modes"),
        (rl.LifeData(on_the_curve(stats.lognorm(0.8), 60)), None, "lognormal"),
    ],
)
def test_each_of_the_standards_cautions_is_raised(data, threshold, finding):
    assert finding in replot(data, threshold).findings


@pytest.mark.parametrize(
    ("data", "threshold", "error", "message"),
    [
        (rl.LifeData([10, 20, 40]), 10, rl.InputError, "below the first failure, 10"),
        (rl.LifeData([10, 20, 40]), np.nan, rl.InputError, "finite number"),
        (rl.LifeData([10, 20, 20], [50]), 5, rl.InputError, "3 or more distinct times"),
        (rl.LifeData([10, 20, 40], intervals=[(1, 5)]), None, rl.FitError, "cannot use interval data"),
        (rl.LifeData([12, 55, 71, 80, 86, 90, 93, 95, 97, 98]), None, rl.FitError, "no finite threshold"),
    ],
)
def test_refusals(data, threshold, error, message):
    with pytest.raises(error, match=message):
        replot(data, threshold)
