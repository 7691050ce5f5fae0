"""Which group lasts longer."""

import re

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import optimize, stats

import reliab_lab as rl
from reliab_lab.analysis.groups import compare_groups
from reliab_lab.fitting.uncertainty.differences import least_differences
from reliab_lab.reports.your_life_data import groups_wording as wording


def lives(count, shape, scale):
    return rl.Weibull(shape, scale).ppf((np.arange(count) + 0.5) / count)


def grouped(parts, stop=np.inf):
    times = np.concatenate(list(parts.values()))
    names = np.repeat(list(parts), [len(part) for part in parts.values()])
    failed = times < stop
    return rl.LifeData(times[failed], np.full((~failed).sum(), stop), groups=[*names[failed], *names[~failed]])


def all_words(found):
    rows = [cell for row in wording.key_figures(found, "h") for cell in row]
    return " ".join([wording.answer(found, "h"), *rows, *wording.notes(found), wording.ranking(found, "h").to_csv()])


def test_lognormal_ratio_has_students_bounds():
    new = np.array([210.0, 340, 415, 560, 890])
    old = np.array([95.0, 130, 220, 260])
    found = compare_groups(grouped({"old": old, "new": new}), model="lognormal")
    ratio = found.ratio("new", "old")
    student = np.exp(stats.ttest_ind(np.log(new), np.log(old)).confidence_interval(0.90))
    assert (ratio.low, ratio.high) == pytest.approx(student, rel=0.02)
    assert ratio.estimate == pytest.approx(stats.gmean(new) / stats.gmean(old))


def test_common_weibull_shape_is_the_maximum_of_scipys_likelihood():
    parts = {"old": lives(12, 1.7, 100), "new": lives(9, 2.4, 260)}

    def loss(logs):
        total = 0.0
        for times, scale in zip(parts.values(), np.exp(logs[1:]), strict=True):
            life = stats.weibull_min(np.exp(logs[0]), scale=scale)
            total -= life.logpdf(times[times < 250]).sum() + (times >= 250).sum() * life.logsf(250)
        return total

    shape, old, new = np.exp(optimize.minimize(loss, [0.5, 5, 5]).x)
    found = compare_groups(grouped(parts, stop=250))
    assert found.best == "new" and found.common_shape and found.differ
    assert found.table.loc["old", ["shape", "ratio"]].tolist() == pytest.approx([shape, new / old], rel=1e-4)
    assert wording.answer(found).startswith(f"“new” is better: it lasts {new / old:.3g} times as long as “old”")


def test_bounds_on_all_pairs_are_tukeys_for_like_normal_errors():
    least = least_differences(np.random.default_rng(0).standard_normal((6, 40_000)), 0.90)
    assert -least[np.triu_indices(6, 1)] == pytest.approx(stats.studentized_range.ppf(0.90, 6, np.inf), rel=0.04)


def test_neighbours_that_cannot_be_told_apart_are_named():
    found = compare_groups(grouped({"c": lives(12, 3, 40), "a": lives(12, 3, 110), "b": lives(12, 3, 100)}))
    assert list(found.table.index) == ["a", "b", "c"]
    assert found.table["tied_with"].tolist() == [("b",), ("a",), ()]
    assert found.differ and found.best is None
    assert "“a” cannot be told apart from “b”" in wording.answer(found)


def test_curves_that_cross_are_compared_at_a_named_life():
    found = compare_groups(grouped({"flat": lives(60, 1, 300), "steep": lives(60, 5, 130)}))
    assert not found.common_shape and found.fraction == pytest.approx(0.632, abs=1e-3) and found.best == "flat"
    assert found.at(0.1).best == "steep"
    assert re.search("by the characteristic life.*B10 life the order is reversed", wording.answer(found))


def test_a_group_with_no_failure_can_win_but_never_lose():
    found = compare_groups(grouped({"": lives(20, 2, 100), "new": lives(20, 2, 9000)}, stop=90))
    assert found.best == "new" and found.ratio("new", "(blank)").high == np.inf
    assert "lasts at least" in wording.answer(found)
    hardly_run = compare_groups(rl.LifeData(lives(20, 2, 100), [1.0], groups=["old"] * 20 + ["new"]))
    assert not hardly_run.differ
    assert "has not run enough" in wording.answer(hardly_run)


def test_narrow_intervals_give_the_ratio_of_the_exact_times():
    data = grouped({"old": lives(10, 2, 100), "new": lives(10, 2, 200)}, stop=220)
    exact = compare_groups(data).ratio("new", "old")
    inspected = compare_groups(data.as_intervals(0.01)).ratio("new", "old")
    assert (inspected.low, inspected.high) == pytest.approx((exact.low, exact.high), rel=0.03)


def test_many_small_like_groups_keep_their_common_shape():
    rng = np.random.default_rng(0)
    found = compare_groups(grouped({f"lot {lot}": rng.weibull(2, 3) for lot in range(16)}))
    assert found.common_shape and not found.differ


def test_nothing_to_compare():
    assert compare_groups(rl.LifeData([1, 2, 3])) is None
    found = compare_groups(rl.LifeData([], [5, 6], groups=["a", "b"]))
    assert not found.differ and "no unit has failed" in wording.answer(found)


record = st.tuples(st.sampled_from("FSI"), st.integers(0, 6), st.sampled_from(["a", "b", ""]), st.booleans())


@settings(max_examples=6)
@given(st.lists(record, min_size=2, max_size=9))
def test_any_records_give_consistent_bounds_and_plain_words(records):
    records = sorted(records, key=lambda row: "FSI".index(row[0]))
    data = rl.LifeData(
        [age + 1 for kind, age, *_ in records if kind == "F"],
        [age + 2 for kind, age, *_ in records if kind == "S"],
        [(age, age + 2) for kind, age, *_ in records if kind == "I"],
        groups=[name for _, _, name, _ in records],
        entry=[age / 2 * late for _, age, _, late in records],
    )
    found = compare_groups(data)
    if found is not None:
        assert set(found.ranked) | set(found.unranked) <= set(found.table.index)
        assert not (found.table["ratio_low"] > found.table["ratio_high"]).any()
        assert not re.search(r"_|\bnan\b|\binf\b|∞|None", all_words(found))
