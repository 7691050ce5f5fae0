"""Kinds of input that break life-data tools. The expected values come from an independent implementation."""

import numpy as np
import pytest
from pytest import approx

import reliab_lab as rl

FIRST_IS_SUSPENDED = rl.LifeData([25, 47, 80, 133], [9, 60])
TIES = rl.LifeData([50, 50, 50, 80, 80, 120], [80])
HEAVY = rl.LifeData([310, 870, 1420], [2000], counts=[1, 1, 2, 250_000])
GROUPED = rl.LifeData([100, 200, 300], [300], counts=[3, 7, 4, 86])
DECADES = rl.LifeData([], [1e6], [(0, 1), (1, 100), (100, 1e4), (1e4, 1e6)], counts=[1, 2, 3, 4, 2])
LATE = rl.LifeData([31, 44, 52, 38, 61], [55, 47, 66], entry=[20, 25, 30, 0, 40, 35, 10, 45])
STEEP = np.array([1.02, 1.04, 1.05, 1.06, 1.065, 1.08]) * 1e9
SPIKE = rl.LifeData([101, 101.5, 103, 106, 112, 125, 150, 210, 340, 700])


@pytest.mark.parametrize(
    "data, shape, scale, log_likelihood",
    [
        (HEAVY, 1.182836, 2.267748e7, -78.52197),
        (GROUPED, 2.359818, 669.0089, -116.6705),
        (rl.LifeData([140], [60, 200, 260, 300]), 1.857836, 494.4669, None),
        (rl.LifeData([120, 450]), 1.81528, 322.2324, None),
        (rl.LifeData(STEEP), 64.35625, 1.061583e9, None),
        (FIRST_IS_SUSPENDED, 2.02635, 87.5897, None),
        (TIES, 3.117223, 84.94105, None),
        (DECADES, 0.1824237, 3582.186, -18.51606),
        (LATE, 3.011085, 55.31975, -21.86241),
    ],
)
def test_likelihood_fits(data, shape, scale, log_likelihood):
    fit = rl.fit(data)
    assert fit.params == approx({"shape": shape, "scale": scale}, rel=3e-6)
    assert log_likelihood is None or fit.log_likelihood == approx(log_likelihood, rel=1e-6)


def test_warnings():
    assert any("far beyond the data" in warning for warning in rl.fit(HEAVY).warnings)
    assert any("Only 1 failure:" in warning for warning in rl.fit(rl.LifeData([140], [200])).warnings)
    (rounded,) = rl.fit(GROUPED).warnings
    assert "steps of 100" in rounded and rl.fit(GROUPED.as_intervals(100)).warnings == ()
    assert "steps of 100" in rl.weibayes(rl.LifeData([100] * 9 + [200] * 7 + [300] * 4), 1).warnings[-1]


@pytest.mark.parametrize("model", ["weibull", "lognormal", "normal", "EW", "weibull_mixture"])
@pytest.mark.parametrize("data", [rl.LifeData([75] * 4), rl.LifeData([90], [20, 45]), rl.LifeData([], [500, 800, 950])])
def test_data_without_a_shape_point_to_weibayes(data, model):
    with pytest.raises(rl.FitError, match="Weibayes"):
        rl.fit(data, model)


@pytest.mark.parametrize(
    "data",
    [
        rl.LifeData(intervals=[(0, 5), (0, 9)]),
        rl.LifeData(intervals=[(3, 5)] * 4),
        rl.LifeData([], [10], [(0, 10)], counts=[7, 3]),
        rl.LifeData([], [2, 3], [(0, 10), (0, 12)]),
    ],
)
def test_inspections_that_cannot_tell_a_shape(data):
    with pytest.raises(rl.FitError, match="no finite estimate"):
        rl.fit(data)


@pytest.mark.parametrize("factor", [1e-9, 1e9])
def test_the_time_unit_changes_only_the_scale(factor):
    assert rl.fit(rl.LifeData(STEEP * factor)).params == approx({"shape": 64.35625, "scale": 1.061583e9 * factor}, 1e-6)


@pytest.mark.parametrize("model", ["weibull", "normal", "EW"])
def test_a_suspension_at_zero_changes_no_estimate(model):
    assert rl.fit(rl.LifeData([12, 30, 41], [0]), model).params == approx(
        rl.fit(rl.LifeData([12, 30, 41]), model).params
    )


def test_only_a_fraction_can_fail():
    data = rl.LifeData([2, 3, 5, 6, 8, 9, 11, 14, 17, 23], [1000] * 490)
    assert rl.fit(data, "weibull_limited").params == approx(
        {"shape": 1.625415, "scale": 10.98487, "fraction": 0.02}, 1e-6
    )
    ranking = rl.compare(data, ["weibull", "weibull_limited"])["log_likelihood"]
    assert list(ranking.index) == ["weibull_limited", "weibull"]
    assert list(ranking) == [approx(-80.30975, abs=1e-5), approx(-95.28, abs=0.005)]


def test_thresholds_that_run_away():
    with pytest.raises(rl.FitError, match="no maximum"):
        rl.fit(SPIKE, "weibull3")
    with pytest.raises(rl.FitError, match="no finite threshold"):
        rl.fit(rl.LifeData([12, 55, 71, 80, 86, 90, 93, 95, 97, 98]), "weibull3")


def test_a_model_without_a_fit_carries_its_reason_and_never_wins():
    table = rl.compare(SPIKE, ["weibull3", "weibull", "lognormal"])
    assert list(table.index) == ["lognormal", "weibull", "weibull3"]
    assert "no maximum" in table.loc["weibull3", "note"] and np.isnan(table.loc["weibull3", "aic"])
