import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose
from pytest import approx
from scipy import optimize, stats

import reliab_lab as rl
from reliab_lab.fitting import critical_r_squared, kaplan_meier, plotting_positions, turnbull

times = st.lists(st.integers(1, 30), max_size=12)


@pytest.mark.parametrize(
    "data, shape, scale",
    [
        (rl.LifeData([120, 450]), 0.9634372, 362.3352),
        (rl.LifeData([133, 25, 80, 47], [60, 9]), 1.447995, 93.09586),
        (rl.LifeData([50, 80, 120], [80], counts=[3, 2, 1, 1]), 3.263247, 83.86487),
    ],
)
def test_regression_on_hard_inputs(data, shape, scale):
    assert rl.fit(data, method="rank_regression").params == approx({"shape": shape, "scale": scale}, rel=1e-6)


def test_two_points_are_not_offered_as_a_good_fit():
    assert "no sign of a good fit" in " ".join(rl.fit(rl.LifeData([120, 450]), method="rank_regression").warnings)
    with pytest.raises(rl.FitError, match="two points"):
        critical_r_squared(2)


@pytest.mark.parametrize("method", ["rank_regression", "hazard_plot"])
@pytest.mark.parametrize(
    "data, model, message",
    [
        (rl.LifeData([140], [60, 200]), "weibull", "2 or more distinct times"),
        (rl.LifeData([31, 44, 52], entry=[20, 0, 0]), "weibull", "cannot use late entry. Use method='mle'"),
        (rl.LifeData([31, 44], [], [(1, 5)]), "weibull", "cannot use interval data"),
        (rl.LifeData([31, 44, 52]), "EW", "no straight line"),
        (rl.LifeData([12, 55, 71, 80, 86, 90, 93, 95, 97, 98]), "weibull3", "no finite threshold"),
    ],
)
def test_regression_refuses_outside_its_conditions(data, model, message, method):
    with pytest.raises(rl.FitError, match=message):
        rl.fit(data, model, method)


@given(times.filter(len), times)
def test_adjusted_ranks_follow_johnsons_recurrence(failures, suspensions):
    records, rank, expected = sorted([(t, 0) for t in failures] + [(t, 1) for t in suspensions]), 0, []
    for place, (_, suspended) in enumerate(records):
        if not suspended:
            reverse = len(records) - place
            expected.append(rank := (reverse * rank + len(records) + 1) / (reverse + 1))
    assert_allclose(plotting_positions(rl.LifeData(failures, suspensions))["adjusted_rank"], expected)


@pytest.mark.parametrize(
    "model, truth",
    [("weibull3", rl.Weibull(1.7, 80, -20)), ("lognormal", rl.Lognormal(3, 0.4)), ("normal", rl.Normal(50, 7))],
)
def test_points_on_a_line_give_that_line(model, truth):
    data = rl.LifeData(truth.ppf(stats.beta.median(np.arange(1, 8), np.arange(7, 0, -1))))
    fit = rl.fit(data, model, "rank_regression", positions="exact")
    assert fit.distribution.ppf([0.1, 0.9]) == approx(truth.ppf([0.1, 0.9]), rel=1e-6)
    assert fit.r_squared == approx(1) and "x on y, exact median ranks" in fit.description


@pytest.mark.parametrize("n", [6, 2000])
def test_critical_r_squared_against_a_plain_simulation(n):
    x = np.log(np.sort(np.random.default_rng(5).weibull(2, (2000, n))))
    y = np.log(-np.log(1 - (np.arange(1, n + 1) - 0.3) / (n + 0.4)))
    assert np.mean(stats.pearsonr(*np.broadcast_arrays(x, y), axis=1).statistic ** 2 < critical_r_squared(n)) == approx(
        0.1, abs=0.02
    )


@pytest.mark.parametrize("model, n, stopped_at", [("weibull", 40, 20), ("lognormal", 200, 8), ("weibull", 4000, 1000)])
def test_critical_r_squared_of_a_test_stopped_early(model, n, stopped_at):
    rng = np.random.default_rng(5)
    size = (4_000_000 // n, n)
    fractions = (np.arange(1, stopped_at + 1) - 0.3) / (n + 0.4)
    if model == "weibull":
        x, y = np.log(rng.weibull(2, size)), np.log(-np.log(1 - fractions))
    else:
        x, y = rng.normal(size=size), stats.norm.ppf(fractions)
    r_squared = stats.pearsonr(*np.broadcast_arrays(np.sort(x)[:, :stopped_at], y), axis=1).statistic ** 2
    data = rl.LifeData(np.arange(1, stopped_at + 1), [stopped_at] * (n - stopped_at))
    three_errors = 3 * np.sqrt(0.09 / size[0] + 0.09 / 100_000)
    assert np.mean(r_squared < critical_r_squared(data, model)) == approx(0.1, abs=three_errors)


def test_critical_r_squared_with_units_withdrawn_on_the_way():
    # Twelve of 20 units leave at the second failure. Lives are drawn in random order, so any twelve will do.
    lives = np.random.default_rng(5).weibull(2, (50_000, 20))
    second = np.sort(lives)[:, 1:2]
    survivors = lives[lives > second].reshape(-1, 18)
    times = np.sort(np.hstack([np.sort(lives)[:, :2], survivors[:, :6]]))
    data = rl.LifeData(np.arange(1, 9), [2] * 12)
    y = np.log(-np.log(1 - plotting_positions(data)["probability"]))
    r_squared = stats.pearsonr(*np.broadcast_arrays(np.log(times), y), axis=1).statistic ** 2
    assert np.mean(r_squared < critical_r_squared(data)) == approx(0.1, abs=0.005)


def test_critical_r_squared_of_data_without_suspensions_or_without_ranks():
    assert critical_r_squared(rl.LifeData([3, 5, 8, 13])) == critical_r_squared(4)
    with pytest.raises(rl.FitError, match="cannot use interval data"):
        critical_r_squared(rl.LifeData([31, 44, 50], [], [(1, 5)]))


def test_kaplan_meier_against_scipy():
    failures, suspensions = [3, 5, 5, 8, 12], [4, 5, 9, 15]
    curve, ours = (
        stats.ecdf(stats.CensoredData(failures, right=suspensions)).sf,
        kaplan_meier(rl.LifeData(failures, suspensions)),
    )
    assert_allclose(ours["reliability"], curve.evaluate(ours["time"]))
    assert_allclose(ours["low"], curve.confidence_interval(0.9, method="log-log").low.evaluate(ours["time"]))


def test_turnbull_on_single_inspections_is_the_isotonic_regression():
    ages, cracked, sound = np.array([4, 10, 14, 18, 22.0]), np.array([1, 4, 2, 7, 5]), np.array([38, 49, 31, 66, 25])
    data = rl.LifeData([], ages, [(0, age) for age in ages], counts=[*sound, *cracked])
    expected = optimize.isotonic_regression(cracked / (cracked + sound), weights=cracked + sound).x
    assert_allclose(turnbull(data)["probability"], np.unique(expected), atol=1e-5)


def test_turnbull_with_narrow_intervals_and_late_entry_is_kaplan_meier():
    failures, stops, entry = np.array([31, 44, 52, 38, 61]), [55, 47, 66], [20, 25, 30, 0, 40, 35, 10, 45]
    narrow = rl.LifeData([], stops, np.column_stack([failures - 0.1, failures]), entry=entry[5:] + entry[:5])
    by_hand = 1 - np.cumprod([4 / 5, 4 / 5, 4 / 5, 3 / 4, 1 / 2])
    assert_allclose(1 - kaplan_meier(rl.LifeData(failures, stops, entry=entry))["reliability"], by_hand)
    assert_allclose(turnbull(narrow)["probability"], by_hand, atol=1e-5)
