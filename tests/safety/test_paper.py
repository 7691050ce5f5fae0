"""The paper's three results, from its formulas for exponential times written out afresh."""

from itertools import permutations, product

import numpy as np
import pytest
from pytest import approx

import reliab_lab as rl
from reliab_lab.safety.plant import TIMES
from reliab_lab.studies import safety as study

TRIANGLES = study.factors(study.SPREAD, {})


def closed_forms(rates):
    """Mω, Mρ and the profit per hour, for each row of seven rates."""
    chi, gamma, xi, eta, phi, psi, beta = np.transpose(rates)
    passed = 1 / np.expm1(500.1 * xi)
    cycle = 1 / eta + 500.1 * (1 + passed)
    net = 10000 - ((2000 * 500 + 2200 * 0.1) * (1 + passed) + 2500 / eta) / cycle
    r = chi / (chi + phi) * (1 - (1 / xi - 0.1 * passed) / cycle)
    omega = 1 / chi + (1 - r) / r * (1 + chi / gamma + phi / psi) / (chi + phi)
    rho = net / chi + (1 - r) / r * (net - 1000 * chi / gamma - 1500 * phi / psi) / (chi + phi)
    return np.array([omega, rho, (rho - 10000 / beta) / (omega + 1 / beta)])


def cuts(reading, alpha):
    """The least and the greatest of each result over the corners."""
    corners = np.array(list(product([1 + alpha / 2, 2 - alpha / 2], repeat=7)))
    values = closed_forms(corners * [study.READINGS[reading][name] for name in TIMES])
    return np.column_stack([values.min(axis=1), values.max(axis=1)])


def expected_values(reading):
    nodes, weights = np.polynomial.legendre.leggauss(12)
    return weights / 2 @ [cuts(reading, (node + 1) / 2).mean(axis=1) for node in nodes]


@pytest.mark.parametrize("reading", study.READINGS)
def test_the_three_fuzzy_results(reading):
    plant = study.plant(study.READINGS[reading])
    methods = [plant.fuzzy_time_to_accident, plant.fuzzy_profit_to_accident, plant.fuzzy_profit_rate]
    numbers = [method("paper", **TRIANGLES) for method in methods]
    for alpha in (0, 0.5, 1):
        assert np.array([number.cut(alpha) for number in numbers]) == approx(cuts(reading, alpha), rel=1e-9)
    assert [number.expected_value() for number in numbers] == approx(expected_values(reading), rel=1e-6)


def test_the_exact_fuzzy_results_are_those_between_accidents():
    rates = study.READINGS["reconstruction"]
    plant = study.plant(rates)
    faster = study.plant(rates | {"failure": 2 * rates["failure"]})
    vague = {"failure": rl.fuzzy.triangular(1, 1, 2)}
    hours = plant.fuzzy_time_to_accident("exact", **vague)
    profit = plant.fuzzy_profit_to_accident("exact", **vague)
    assert hours.cut(0) == approx((faster.time_between_accidents(), plant.time_between_accidents()))
    assert profit.cut(0) == approx((faster.profit_between_accidents(), plant.profit_between_accidents()))


@pytest.mark.parametrize(
    "version, factors, message",
    [
        ("first", TRIANGLES, "version"),
        ("paper", {"falure": rl.fuzzy.triangular(1, 2, 3)}, "falure"),
        ("paper", {"failure": rl.fuzzy.triangular(0, 1, 2)}, "factor of failure"),
        ("paper", {"failure": 2}, "No input is a fuzzy number"),
    ],
)
def test_mistakes(version, factors, message):
    with pytest.raises(rl.InputError, match=message):
        study.plant(study.READINGS["as scanned"]).fuzzy_time_to_accident(version, **factors)


def test_the_ledgers_pins_come_from_the_closed_forms():
    rows = study.ledger_rows(study.readings())
    pins = [cuts("as scanned", 1)[2, 0], expected_values("as scanned")[2]]
    assert [row.fault.true_value for row in rows] == approx(pins, abs=0.005)
    assert [row.verdict for row in rows] == ["unexplained"] * 2


def test_another_formula_fails_both_rows():
    other = study.plant(study.READINGS["as scanned"]).fuzzy_profit_rate("exact", **TRIANGLES)
    assert [row.verdict for row in study.ledger_rows({"as scanned": other})] == ["disagrees"] * 2


def test_no_order_of_the_scanned_rates_gives_either_printed_result():
    orders = np.array(sorted(set(permutations(study.READINGS["as scanned"].values()))))
    corners = np.array(list(product([-0.5, 0.5], repeat=7)))
    nodes, weights = np.polynomial.legendre.leggauss(6)
    with np.errstate(over="ignore"):
        peaks = closed_forms(1.5 * orders)[2]
        profits = np.array([closed_forms(orders[:, None] * (1.5 + corners * (1 - x) / 2))[2] for x in nodes])
    expected = weights / 2 @ (profits.min(axis=1) + profits.max(axis=1)) / 2
    assert abs(peaks - 7876).min() > 1
    assert abs(expected - 7866).min() > 1


def test_misread_exponents_alone_do_not_give_the_printed_results():
    matches = study.matching_exponents()
    assert (len(matches), matches["rates changed"].min(), matches["repairs changed"].min()) == (14, 4, 1)
    exponents = matches[list(TIMES)]
    assert [-4, -1, -3, -1, -3, -1, -2] in exponents.to_numpy().tolist()  # the reconstruction
    # Whichever rates the legible 1, 1, 1 and 0.1 belong to, no set keeps them.
    assert (exponents == 0).sum(axis=1).max() < 3


def test_the_search_of_exponents_against_the_closed_forms():
    faults = {"failure": range(-8, -1), "hidden_failure": range(-6, 0), "false_trip": range(-6, 0)}
    ranges = dict.fromkeys(TIMES, range(-3, 2)) | faults
    sets = np.array(list(product(*ranges.values())))
    corners = np.array(list(product([-0.5, 0.5], repeat=7)))
    nodes, weights = np.polynomial.legendre.leggauss(8)
    near = sets[abs(closed_forms(1.5 * 10.0**sets)[2] - 7876) <= 0.5]
    profits = np.array([closed_forms(10.0 ** near[:, None] * (1.5 + corners * (1 - x) / 2))[2] for x in nodes])
    both = near[abs(weights / 2 @ (profits.min(axis=1) + profits.max(axis=1)) / 2 - 7866) <= 0.5]
    assert (len(sets), len(both)) == (157_500, 10)
    assert study.matching_exponents(ranges)[list(TIMES)].to_numpy().tolist() == both.tolist()


def test_a_search_of_exponents_may_find_nothing():
    scanned = {name: [round(np.log10(rate))] for name, rate in study.READINGS["as scanned"].items()}
    assert study.matching_exponents(scanned).empty


def test_the_advice_on_tests_keeps_to_the_limit_or_says_that_none_can():
    plant = study.plant(study.READINGS["reconstruction"])
    assert "every 14.9 h" in study.wording.interval_advice(study.interval_choices(plant, 4.05e-6))
    advice = study.wording.interval_advice(study.interval_choices(plant, 1e-9))
    assert advice.startswith("No test interval keeps") and "every 17.4 h" in advice
