from itertools import combinations, permutations
from math import log

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx

import reliab_lab as rl
from reliab_lab.fitting import find_bad_batch


def worst_range(records):
    """By plain loops over (serial, age, failed): the score, the range, and the failures that it expects."""
    failures = sorted((serial, age) for serial, age, failed in records if failed)
    total = len(failures)

    def hazard(age):
        return sum(1 / sum(other >= time for _, other, _ in records) for _, time in failures if time <= age)

    found = []
    for (i, (first, _)), (j, (last, _)) in combinations(enumerate(failures), 2):
        seen = j - i + 1
        expected = sum(hazard(age) for serial, age, _ in records if first <= serial <= last)
        rest = (total - seen) * log((total - seen) / (total - expected)) if expected < seen < total else 0
        found.append((seen * log(seen / expected) + rest if seen > expected else 0, first, last, expected))
    return max(found)


def test_two_neighbours_among_ten_fail_together_one_time_in_five():
    # Of the 45 pairs, 9 are neighbours. Each of the ten units expects 2/10 of a failure.
    batch = find_bad_batch(rl.LifeData([5, 5], [9] * 8), [4, 5, 1, 2, 3, 6, 7, 8, 9, 10])
    assert (batch.first, batch.last, batch.units, batch.failures, batch.found) == (4, 5, 2, 2, False)
    assert batch.expected == approx(0.4)
    assert batch.p_value == approx(9 / 45, abs=0.04)


def test_the_p_value_of_a_complete_sample_is_that_of_every_permutation():
    def score(serials):
        return worst_range([(serial, age, True) for age, serial in enumerate(serials, 1)])[0]

    serials = (2, 3, 4, 6, 1, 5)
    exact = np.mean([score(other) >= score(serials) - 1e-9 for other in permutations(serials)])
    assert find_bad_batch(rl.LifeData(range(1, 7)), serials).p_value == approx(exact, abs=0.04)


@settings(max_examples=10)
@given(st.integers(0, 1000))
def test_the_worst_range_is_that_of_plain_loops_in_any_order_of_the_records(seed):
    rng = np.random.default_rng(seed)
    ages, serials = rng.integers(1, 12, 40), rng.permutation(400)[:40]
    _, first, last, expected = worst_range([(serials[i], ages[i], i < 8) for i in range(40)])
    batch = find_bad_batch(rl.LifeData(ages[:8], ages[8:]), serials)
    assert (batch.first, batch.last, batch.expected) == (first, last, approx(expected))
    backwards = find_bad_batch(rl.LifeData(ages[7::-1], ages[:7:-1]), [*serials[7::-1], *serials[:7:-1]])
    assert backwards == batch


def test_old_units_are_not_blamed_for_failing_at_ages_that_no_other_has_reached():
    old, young = [800] * 10, [300] * 180
    interleaved = [*range(0, 20, 2), *range(1, 20, 2), *range(20, 200)]
    late = np.array([640, 500, 680, 560, 600, 520, 660, 580, 540, 620])
    assert not find_bad_batch(rl.LifeData(late, old + young), interleaved).found
    assert find_bad_batch(rl.LifeData(late - 400, old + young), interleaved).found


def test_serial_numbers_from_a_file_are_in_the_order_of_their_digits(tmp_path):
    table = pd.DataFrame({"serial": [f"SN-{number}" for number in range(1, 101)], "hours": 900, "status": "S"})
    table.loc[[7, 8, 9, 11], ["hours", "status"]] = [[210, "F"], [340, "F"], [260, "F"], [390, "F"]]
    table.sample(frac=1, random_state=0).to_csv(tmp_path / "fleet.csv", index=False)
    batch = find_bad_batch(rl.read_life_data(tmp_path / "fleet.csv", group_column="serial"))
    assert (batch.found, batch.first, batch.last, batch.units) == (True, "SN-8", "SN-12", 5)


THREE = rl.LifeData([10, 20], [30])


@pytest.mark.parametrize(
    ("data", "options", "error", "message"),
    [
        (THREE, {}, rl.InputError, "group_column"),
        (THREE, {"serials": [1, 2]}, rl.InputError, "each of the 3 units"),
        (THREE, {"serials": [1, 2, 2]}, rl.InputError, "2 occurs 2 times"),
        (THREE, {"serials": [1, 2, np.nan]}, rl.InputError, "is missing"),
        (THREE, {"serials": ["A1", "A2", "B3"]}, rl.InputError, "'B3' cannot be put in order"),
        (THREE, {"serials": [1, 2, 3], "significance": 1e-4}, rl.InputError, "0.001 or more"),
        (rl.LifeData([10, 20], [30], counts=[1, 1, 50]), {"serials": [1, 2, 3]}, rl.InputError, "several units"),
        (rl.LifeData([10], [20, 30]), {"serials": [1, 2, 3]}, rl.FitError, "at least 2 failures"),
        (rl.LifeData([10, 20, 30], entry=[5, 0, 0]), {"serials": [1, 2, 3]}, rl.FitError, "late entry"),
    ],
)
def test_refusals(data, options, error, message):
    with pytest.raises(error, match=message):
        find_bad_batch(data, **options)
