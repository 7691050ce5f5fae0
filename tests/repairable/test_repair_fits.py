"""Fits, bounds and tests against direct maximisation, closed forms and simulation."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import optimize, stats

import reliab_lab as rl
from reliab_lab.repairable import fit, trend_test
from reliab_lab.repairable.result import process_of
from reliab_lab.studies.accuracy import repairs
from reliab_lab.studies.accuracy.repairs import FLEETS, Fleet


def log_of(*machines):
    """Each machine's ages, the last of which ends its record."""
    units = [unit for unit, ages in enumerate(machines) for _ in ages]
    failed = [place < len(ages) - 1 for ages in machines for place in range(len(ages))]
    return rl.RunLog(units, durations=np.concatenate([np.diff(ages, prepend=0) for ages in machines]), failed=failed)


def sample(fleet, seed=0):
    return fleet.sample(np.random.default_rng(seed))[0]


AGEING = [400, 570, 690, 800, 870, 930, 985, 1025, 1070, 1100, 1120]


@pytest.mark.parametrize("model", ["power_law", "log_linear"])
def test_the_peak_is_that_of_a_direct_search(model):
    ages, ends = np.array([1, 4, 5, 2.5, 2.9, 7]), np.array([6, 3, 8, 2])

    def loss(values):
        a, b = values
        if model == "power_law":
            return np.sum((ends / b) ** a) - np.sum(np.log(a / b * (ages / b) ** (a - 1)))
        return np.sum(np.exp(a) * np.expm1(b * ends) / b) - np.sum(a + b * ages)

    best = optimize.minimize(loss, [1, 1], method="Nelder-Mead", options={"xatol": 1e-8, "fatol": 1e-12})
    found = fit(log_of([1, 4, 5, 6], [2.5, 2.9, 3], [7, 8], [2]), model)
    assert [*found.params.values(), found.log_likelihood] == pytest.approx([*best.x, -best.fun], rel=1e-6)


@given(st.lists(st.integers(1, 999), min_size=3, max_size=12), st.sampled_from([1e-9, 1e9]), st.booleans())
def test_the_unit_of_time_changes_nothing(ages, unit, is_power_law):
    ages = np.array([*sorted(ages), 1000.0])
    model = "power_law" if is_power_law else "log_linear"
    plain, scaled = (fit(log_of(ages * factor), model).mtbf_interval() for factor in (1, unit))
    assert (scaled.low, scaled.estimate) == pytest.approx((plain.low * unit, plain.estimate * unit), rel=1e-5, abs=0)
    assert plain.low <= plain.high


def test_crows_bounds_at_a_failure_against_simulated_pivots():
    first, second = np.random.default_rng(1).gamma([10, 9], size=(400_000, 2)).T
    found = fit(log_of([*AGEING[:-1], 1100]))
    for method in ("crow", "posterior"):
        bounds = found.mtbf_interval(method=method)
        expected = bounds.estimate * np.quantile(100 / (first * second), [0.05, 0.95])
        assert (bounds.low, bounds.high) == pytest.approx(expected, rel=0.01)


def test_the_posterior_of_the_shape_is_crows_chi_square():
    found = fit(log_of(AGEING))
    expected = found.params["shape"] * stats.chi2.ppf([0.05, 0.95], 20) / 20
    for method in ("crow", "posterior"):
        assert found.summary(method=method).loc["shape", ["low", "high"]].to_list() == pytest.approx(expected, rel=2e-3)


def test_the_forecast_against_exact_posterior_draws():
    found = fit(log_of(AGEING))
    rng = np.random.default_rng(2)
    shapes = rng.gamma(10, found.params["shape"] / 10, 200_000)
    counts = rng.poisson(rng.gamma(10.5, size=shapes.size) * (1.5**shapes - 1))
    future = found.forecast(560)
    assert future.expected == pytest.approx(10 * (1.5 ** found.params["shape"] - 1))
    assert (future.low, future.high) == pytest.approx(np.quantile(counts, [0.05, 0.95]), abs=2)
    assert future.high > stats.poisson.ppf(0.95, future.expected) + 20


def test_the_overhaul_age_has_its_closed_form_and_needs_worsening():
    found = fit(log_of(AGEING))
    shape, scale = found.params.values()
    best = found.overhaul_interval(repair_cost=2, overhaul_cost=10)
    assert best.low < best.estimate == pytest.approx(scale * (5 / (shape - 1)) ** (1 / shape))
    with pytest.raises(rl.FitError, match="not shown"):
        fit(log_of([300, 500, 800, 900, 1000])).overhaul_interval(repair_cost=2, overhaul_cost=10)


@pytest.mark.parametrize("seed", [0, 1])  # the curve starts after the best age for an overhaul, and before it
def test_a_bathtub_is_told_by_its_later_ages(seed):
    fleet = Fleet(200, 10, FLEETS["20 machines, bathtub"].curve)
    found = fit(sample(fleet, seed), "auto")
    whole, now = fit(sample(fleet, seed)).mtbf_interval(), found.mtbf_interval()
    assert found.since > 0
    assert now.low < 1 / 22 < now.high < whole.low
    ages = np.linspace(0.3, 1, 700)
    cheapest = ages[np.argmin((2 + fleet.mean(ages)) / ages)]
    best = process_of(found).best_age(2, 0.99)
    assert best.low < cheapest < best.high and best.estimate == pytest.approx(cheapest, rel=0.1)


def test_triple_repairs_are_no_more_evidence_than_single_ones():
    single = [150, 260, 420, 510, 560, 700, 760, 810, 900, 940, 1000]
    tripled = log_of([*np.repeat(single[:-1], 3), 1000])
    assert trend_test(tripled, "laplace").rejected and not trend_test(tripled).rejected
    alone, together = fit(log_of(single)).mtbf_interval(), fit(tripled).mtbf_interval()
    assert together.method == "robust"
    assert together.high / together.low > 0.7 * alone.high / alone.low


def test_lawless_nadeau_by_hand():
    log = log_of([6, 10], [7, 10], [8, 9, 10], [2, 10], [5, 6], [4])
    scores = np.array([1, 2, 7, -3, 2])
    assert trend_test(log, "lawless_nadeau").statistic == pytest.approx(9 / np.linalg.norm(scores))


def test_the_test_of_fit_has_crows_critical_value():
    found = fit(log_of(np.linspace(1, 30, 21)))
    assert found.goodness_of_fit(0.10).critical_value == pytest.approx(0.172, abs=0.006)  # his table, for 20 repairs


def test_what_cannot_be_fitted_says_why():
    with pytest.raises(rl.FitError, match="it takes 3"):
        fit(log_of([1, 2, 3]))
    with pytest.raises(rl.FitError, match="age 0"):
        fit(log_of([0, 1, 2, 3]))
    assert fit(log_of([0, 1, 2, 3]), "auto").model == "log_linear"
    with pytest.raises(rl.FitError, match="one end"):
        fit(log_of([5, 5, 5, 5]))
    with pytest.raises(rl.FitError, match="Crow"):
        fit(log_of(AGEING), "log_linear").mtbf_interval(method="crow")
    with pytest.raises(rl.InputError, match="RunLog"):
        fit(rl.LifeData([1, 2, 3]))


def test_the_audit_shows_that_clusters_fool_laplace_and_not_the_verdict():
    table = repairs.audit(60, fleets=["one machine, clustered gaps"], n_jobs=1)
    row = table.iloc[0]
    assert row["false alarms"] < 18 < row["false alarms of Laplace"]
    assert row["MTBF"] > 82
    assert f"{row['MTBF']:.0f}%" in repairs.in_words(table)


def test_fishers_bounds_by_hand():
    """With n repairs, ln shape has the variance 1/n, and ln of the present MTBF 2/n."""
    found = fit(log_of(AGEING))
    shape = 10 / np.log(1120 / np.array(AGEING[:-1])).sum()
    scores = stats.norm.ppf([0.05, 0.95])
    bounds = found.interval("shape", method="fisher")
    assert [bounds.low, bounds.high] == pytest.approx(shape * np.exp(scores / np.sqrt(10)))
    assert found.summary().loc["shape", "standard_error"] == pytest.approx(shape / np.sqrt(10))
    expected = 1120 / (10 * shape) * np.exp(scores * np.sqrt(2 / 10))
    lower, upper = (found.mtbf_interval(level=0.95, method="fisher", side=side) for side in ("lower", "upper"))
    assert [lower.low, upper.high, lower.high, upper.low] == pytest.approx([*expected, np.inf, 0])


def test_repairs_in_threes_have_three_times_the_prediction_interval():
    ages = np.sort(np.random.default_rng(1).uniform(0, 1000, 400))
    alone, tripled = (fit(log_of([*np.repeat(ages, size), 1000])).forecast(50) for size in (1, 3))
    assert tripled.expected == pytest.approx(3 * alone.expected)
    assert (tripled.high - tripled.low) / (alone.high - alone.low) == pytest.approx(3, rel=0.25)


@pytest.mark.parametrize("model", ["power_law", "log_linear"])
@pytest.mark.parametrize(("repeats", "method"), [(1, "posterior"), (3, "robust")])
def test_the_draws_agree_with_the_bounds(model, repeats, method):
    found = fit(log_of([*np.repeat(AGEING[:-1], repeats), 1120]), model)
    for name, values in found.draws(seed=1).params.items():
        bounds = found.interval(name, method=method)
        assert np.mean([values < bounds.low, values > bounds.high], axis=1) == pytest.approx(0.05, abs=0.01)


def test_a_one_sided_bound_on_the_shape_is_crows_and_is_refused_for_another_curve():
    found = fit(log_of(AGEING))
    bound = found.interval("shape", side="lower")
    assert (bound.method, bound.high) == ("crow", np.inf)
    assert bound.low == pytest.approx(found.params["shape"] * stats.chi2.ppf(0.1, 20) / 20)
    with pytest.raises(rl.FitError, match="Crow"):
        fit(log_of(AGEING), "log_linear").summary(0.9, "crow")
