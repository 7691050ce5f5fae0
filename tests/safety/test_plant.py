from dataclasses import replace

import mpmath as mp
import numpy as np
import pytest
from pytest import approx
from scipy import stats

import reliab_lab as rl
from reliab_lab.safety import best_test_interval
from reliab_lab.safety.integrals import race, undetected
from reliab_lab.safety.plant import TIMES
from reliab_lab.studies import safety as study

PLANT = study.plant(study.READINGS["reconstruction"])
WORN = study.plant(
    study.READINGS["reconstruction"] | {"failure": 1e-3},
    distributions={name: {"weibull": shape} for name, shape in zip(TIMES, [2, 1.5, 3, 0.8, 0.7, 2, 1.2], strict=True)},
)


def test_the_example_at_its_peak():
    figures = (
        PLANT.unprotected_share(),
        PLANT.upkeep(),
        PLANT.time_to_accident("paper"),
        PLANT.time_to_accident("exact"),
    )
    assert figures == approx((0.30154, 2003.53, 28405.66, 22345), rel=1e-5)
    assert (PLANT.profit_rate("paper"), PLANT.profit_rate("exact")) == approx((7875.82, 7843.06), abs=0.005)
    assert study.readings()["reconstruction"].cut(0.5) == approx((7824.7, 7912.3), abs=0.05)


@pytest.mark.parametrize("plant", [PLANT, WORN, replace(WORN, repair=4, test_interval=30, test_duration=1)])
def test_simulated_events_confirm_the_exact_version_and_not_the_papers(plant):
    simulated, error = study.simulate(plant, seed=3)
    assert abs(simulated - plant.profit_rate("exact")) < 3.5 * error
    assert plant.test_interval < 500 or abs(simulated - plant.profit_rate("paper")) > 20 * error


@pytest.mark.parametrize("interval", [1e-6, 0.3, 500, 1e6])
def test_the_general_path_meets_the_closed_forms(interval):
    closed = replace(PLANT, test_interval=interval, test_duration=interval * 1e-7, hidden_repair=0)
    general = replace(
        closed,
        **{
            name: stats.expon(scale=getattr(PLANT, name).mean()) for name in ("failure", "hidden_failure", "false_trip")
        },
    )
    assert general.unprotected_share() == approx(closed.unprotected_share(), rel=1e-7, abs=0)
    assert general.time_to_accident("paper") == approx(closed.time_to_accident("paper"), rel=1e-7)


@pytest.mark.parametrize("shape, scale", [(0.4, 1e6), (0.7, 3.0), (2.5, 1e6), (2.5, 1e12)])
def test_the_undetected_time_against_its_zeta_series(shape, scale):
    with mp.workdps(60):
        series = 1 + mp.fsum(
            (-1) ** k / mp.factorial(k) * mp.zeta(-k * mp.mpf(shape)) * mp.mpf(scale) ** (-k * mp.mpf(shape))
            for k in range(25)
        )
    assert undetected(rl.Weibull(shape, scale), np.array(1.0)) == approx(float(series), rel=1e-8)


def test_a_nearly_fixed_life_a_million_periods_away():
    assert undetected(rl.Normal(1e6 + 0.3, 0.01), np.array(1.0)) == approx(0.7, rel=1e-7)
    assert undetected(rl.Weibull(1, 0.01, threshold=1e6 + 0.3), np.array(1.0)) == approx(0.69, rel=1e-7)


@pytest.mark.parametrize("shape", [0.3, 1, 8])
@pytest.mark.parametrize("ratio", [1e-6, 1, 1e6])
def test_a_race_of_weibulls_with_one_shape(shape, ratio):
    first, earlier = race(rl.Weibull(shape, 5), rl.series(rl.Weibull(shape, 5)), np.array(float(ratio)))
    assert first == approx(1 / (1 + ratio**shape), rel=1e-7, abs=0)
    assert earlier == approx(rl.Weibull(shape, 5 * (1 + ratio**shape) ** (-1 / shape)).mean(), rel=1e-7, abs=0)


def test_a_fuzzy_rate_rescales_its_time():
    profit = WORN.fuzzy_profit_rate(hidden_failure=rl.fuzzy.triangular(0.5, 1, 2), false_trip=3)
    slow = {
        name: rl.Weibull(getattr(WORN, name).shape, getattr(WORN, name).scale * k)
        for name, k in [("hidden_failure", 2), ("false_trip", 1 / 3)]
    }
    assert profit.cut(0)[1] == approx(replace(WORN, **slow).profit_rate())


def test_the_best_test_interval():
    assert [best_test_interval(PLANT, v).interval for v in ("paper", "exact")] == approx([23.6, 17.4], abs=0.05)
    limited = best_test_interval(PLANT, max_accident_rate=4.05e-6)
    assert (
        replace(PLANT, test_interval=limited.interval).accident_rate() == approx(4.05e-6)
        and 11.6 < limited.interval < 17.4
    )
    with pytest.raises(rl.InputError, match="least possible is 3.97"):
        best_test_interval(PLANT, max_accident_rate=1e-6)
    with pytest.raises(rl.FitError, match="never tested"):
        best_test_interval(replace(PLANT, costs=replace(PLANT.costs, testing=1e12)))


def test_a_time_that_may_be_negative_is_refused():
    with pytest.raises(rl.InputError, match="failure must be a positive time"):
        replace(PLANT, failure=rl.Normal(100, 50))
