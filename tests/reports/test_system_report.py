import re

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx
from scipy import stats

import reliab_lab as rl
from reliab_lab.reports.your_system import SystemReport, wording
from reliab_lab.systems.variants import Variants

pytestmark = pytest.mark.filterwarnings("ignore::reliab_lab.errors.ReadingWarning")  # the page tells of them

EIGHT = [410, 655, 790, 905, 1080, 1230, 1475, 1820]


def csv(failures, suspensions=()):
    rows = [f"{time},F" for time in failures] + [f"{time},S" for time in suspensions]
    return "\n".join(["hours,status", *rows]).encode()


def report(parts, system, required=0.9, time=100, level=0.9, title="", **files):
    values = {"parts": parts, "system": system, "mission_time": time, "required_reliability": required}
    values |= {"level": level, "seed": 0, "title": title, "time_unit": "h"}
    return SystemReport.of(values, {f"{name}.csv": content for name, content in files.items()})


def constant_rate(name):
    return {"file": f"{name}.csv", "shape": 1}


def chi_squared(level, freedom, exposure, time=100):
    return np.exp(-time * stats.chi2.ppf(level, freedom) / (2 * exposure))


TWO_IN_10000 = csv([1234, 2766], [3000, 3000])


@pytest.mark.parametrize(
    "required, verdict", [(0.94, "shown"), (0.96, "not shown"), (0.99, "not shown"), (0.996, "refuted")]
)
def test_the_verdict_follows_the_chi_squared_bounds_and_not_the_estimate(required, verdict):
    found = report({"a": constant_rate("a")}, "a", required, a=TWO_IN_10000)
    assert found.reliability == approx(np.exp(-0.02))
    assert 1 - found.at_least == approx(1 - chi_squared(0.9, 6, 10_000), rel=2e-3)
    assert 1 - found.at_most == approx(1 - chi_squared(0.1, 4, 10_000), rel=2e-3)
    assert found.verdict == verdict
    assert f"is {verdict} at 90% confidence" in wording.on_the_requirement(found, "h")


def test_units_and_parts_on_one_file_share_their_error():
    found = report({"a": constant_rate("a"), "b": constant_rate("a")}, {"series": ["a", "a", "b"]}, a=TWO_IN_10000)
    assert found.at_least == approx(chi_squared(0.9, 6, 10_000) ** 3, rel=5e-4)
    assert [gain.evidence.parts for gain in found.data_gains] == [("a", "b")]


def test_the_bounds_are_those_of_the_system_of_fits():
    files = {"a": csv(EIGHT), "b": csv([3 * time + 1 for time in EIGHT[:5]], [4000] * 3)}
    found = report(
        {name: {"file": f"{name}.csv"} for name in files}, {"series": ["a", {"parallel": ["b", "b"]}]}, **files
    )
    a = rl.fit(rl.LifeData(EIGHT))
    b = rl.fit(rl.LifeData([3 * time + 1 for time in EIGHT[:5]], [4000] * 3))
    system = rl.series(a, rl.parallel(b, b))
    assert found.at_least == approx(system.reliability_interval(100, side="lower").low, rel=1e-9)
    assert found.at_most == approx(system.reliability_interval(100, side="upper").high, rel=1e-9)
    assert found.summary()["B10 at least"] == approx(system.b_life_interval(0.1, side="lower").low, rel=1e-3)
    assert found.summary()["mean life at least"] == approx(system.mean_life_interval(side="lower").low, rel=1e-6)


def test_a_series_in_cold_standby_against_the_erlang():
    part = rl.weibayes(rl.LifeData([1234, 2766], [3000, 3000]), 1)
    train = rl.series(part, rl.Exponential(2000))
    system = rl.cold_standby(train, train)
    times = np.array([5, 300, 3000])
    rate = stats.chi2.ppf(0.9, 6) / 20_000 + 1 / 2000
    least = Variants(system, 0.9, seed=0, count=512).at_least(system, times)
    assert 1 - least == approx(stats.gamma(2).cdf(rate * times), rel=0.01)


def test_spares_are_added_until_the_bound_meets_the_requirement():
    found = report({"a": constant_rate("a")}, "a", 0.999, a=TWO_IN_10000)
    risk = 1 - chi_squared(0.9, 6, 10_000)
    assert found.spares["reliability"][1] > 0.999  # the estimate would have stopped a spare short
    assert (1 - found.spares["reliability at least"]).to_list() == approx([risk, risk**2, risk**3], rel=5e-3)


def test_the_spare_goes_to_the_part_that_holds_the_bound_down():
    parts = {"known": {"reliability": 0.97}, "doubtful": constant_rate("a")}
    found = report(parts, {"series": ["known", "doubtful"]}, 0.96, a=TWO_IN_10000)
    assert found.importance.index[0] == "known"
    assert found.spares["spare for"].to_list() == ["", "doubtful"]


def test_no_spare_goes_to_a_negligible_part_where_the_corrected_bound_is_uneven():
    parts = {"fan": {"file": "fans.csv"}, "relay": constant_rate("relays"), "fuse": {"mtbf": 5e5}}
    system = {"series": ["fuse", "relay", {"parallel": ["fan", "fan"]}]}
    found = report(parts, system, 0.985, time=300, fans=csv(EIGHT), relays=csv([], [5000] * 8))
    assert found.meets(found.reached_with_spares)
    assert "fuse" not in found.spares["spare for"].to_list()


def test_the_gain_from_more_data_against_the_chi_squared():
    found = report({"a": constant_rate("a")}, "a", 0.969, a=TWO_IN_10000)
    (gain,) = found.data_gains
    assert 1 - gain.doubled == approx(1 - chi_squared(0.9, 10, 20_000), rel=2e-3)
    assert gain.ceiling == approx(np.exp(-0.02))
    assert chi_squared(0.9, 14, 30_000) < 0.969 < chi_squared(0.9, 22, 50_000)
    assert found.multiple_needed == 5
    assert "Another 16 would show" in wording.on_more_data(found)


def test_the_data_worth_adding_to_are_the_scarce_ones_and_not_those_of_the_weakest_part():
    """The variance of a rate is failures / exposure²: 2e-8 for the scarce data, and 2.5e-9 for the plentiful."""
    parts = {"weak": constant_rate("many"), "scarce": constant_rate("few")}
    found = report(parts, {"series": ["weak", "scarce"]}, many=csv(np.linspace(7, 3993, 100)), few=TWO_IN_10000)
    assert found.importance.index[0] == "weak"
    assert found.data_worth.index.to_list() == ["scarce", "weak"]


def test_a_part_without_failures_neither_hides_a_refutation_nor_causes_one():
    parts = {"a": constant_rate("a"), "b": {"reliability": 0.95}}
    found = report(parts, {"series": ["a", "b"]}, 0.96, a=csv([], [500, 500]))
    assert (found.at_least, found.at_most) == approx((0.95 * 0.1**0.1, 0.95), rel=1e-3)
    assert found.verdict == "refuted"
    assert found.data_gains[0].ceiling == approx(0.95)


def test_given_parts_are_said_to_be_taken_as_known_and_give_no_life():
    found = report({"a": {"reliability": 0.7}}, {"series": ["a", "a"]}, 0.49)
    page = found.first_page()
    assert found.verdict == "met as given"
    assert len(found.spares) == 1
    assert "as known" in page.answer[0]
    assert not page.doubts
    assert page.figures.index.to_list() == ["Reliability over 100 h"]
    assert np.isnan([found.summary()[name] for name in ("mean life", "B10", "B1", "reliability at least")]).all()
    assert found.importance["risk_with_cold_spare"].isna().all()
    assert found.plot().get_xlabel() == "Reliability over 100 h"


@pytest.mark.parametrize(
    "part, system, expected, warned",
    [
        ({"reliability": 0.9, "at": 50}, "a", 0.9**2, True),
        ({"reliability": 0.9}, {"cold_standby": ["a", "a"]}, 0.9 * (1 - np.log(0.9)), True),
        ({"reliability": 0.9, "at": 50, "shape": 2}, "a", 0.9**4, False),
        ({"reliability": 0.9, "at": 100}, {"parallel": ["a", "a"]}, 0.99, False),
    ],
)
def test_a_constant_rate_that_bears_on_the_mission_is_a_warning(part, system, expected, warned):
    found = report({"a": part}, system)
    assert found.reliability == approx(expected)
    assert [doubt.code for doubt in found.doubts] == ["constant_rate_assumed"] * warned


@pytest.mark.parametrize("part", [{"mtbf": 5e4}, {"failure_rate": "2e-5"}, {"failure_rate": 20, "per": "1e6"}])
def test_a_failure_rate_is_said_to_be_constant(part):
    found = report({"a": part}, "a")
    assert (found.reliability, found.summary()["mean life"]) == approx((np.exp(-0.002), 5e4))
    assert found.first_page().cautions[0].code == "no_wear"


def test_a_rate_in_the_wrong_unit_is_questioned():
    assert report({"a": {"failure_rate": 0.2}}, "a").doubts[0].code == "rate_too_high"


def test_modes_that_differ_are_put_in_series_or_else_warned_of(root):
    path = root / "experiments" / "data" / "pumps.csv"
    data = rl.read_life_data(path)
    by_mode = [rl.fit(data.for_mode(mode)).distribution.sf(500) for mode in data.modes]
    apart = report({"pump": {"file": str(path)}}, "pump", time=500)
    assert apart.reliability == approx(np.prod(by_mode))
    assert not apart.doubts
    pooled = report({"pump": {"file": str(path), "model": "weibull"}}, "pump", time=500)
    assert pooled.reliability == approx(rl.fit(data).distribution.sf(500))
    assert pooled.doubts[0].code == "modes_pooled" and "bearing and seal" in pooled.doubts[0]


def test_what_is_amiss_with_a_file_reaches_the_first_page_without_names_from_the_code():
    content = b"hours,status,w\n120,F,2\n255,F,3\n413,F,1\n500,S,30\n"
    page = report(
        {"fan": {"file": "a.csv"}, "spare": {"mtbf": 9}}, "fan", time=900, title="<b>$x", a=content
    ).first_page()
    assert "Part fan: The column 'w' was not used" in page.doubts[0]
    assert (page.doubts[1].code, page.doubts[1].values) == ("part_unused", {"parts": "spare"})
    assert [caution.code for caution in page.cautions] == ["beyond_the_ages_seen", "few_failures"]
    assert "<b>" not in page.above_the_plot()
    assert not re.search(r"\w_\w|\w\(", " ".join([*page.answer, *page.figures.index, *page.cautions]))


def test_groups_that_differ_are_a_warning(root):
    found = report({"a": {"file": str(root / "experiments" / "data" / "bearings_ru.csv")}}, "a")
    assert found.doubts[0].code == "groups_pooled"


def test_warnings_that_overflow_the_first_page_are_counted_there_and_given_later():
    files = {f"f{n}": f"hours,status,w{n}{'x' * 200}\n120,F,2\n255,F,3\n413,F,1\n500,S,30\n".encode() for n in range(4)}
    parts = {name: {"file": f"{name}.csv", "shape": 1} for name in files} | {"plain": {"reliability": 0.9}}
    found = report(parts, {"series": [*parts]}, 0.01, **files)
    *shown, rest = found.first_page().doubts
    assert rest.code == "held_over" and f"{4 - len(shown)} more warning" in rest
    later = [item for item in found.sections()["parts"] if isinstance(item, str)]
    assert [sum(doubt in text for text in [*shown, *later]) for doubt in found.doubts] == [1, 1, 1, 1]


@settings(max_examples=50, derandomize=True, deadline=None)
@given(st.sampled_from([0.5, 0.9, 0.95, 0.9999]), st.floats(-1e-4, 9e-5))
def test_a_figure_is_never_rounded_across_the_requirement(required, offset):
    found = report({"a": {"mtbf": 1}}, "a", required)
    shown = float(wording.reliability(found, required + offset))
    assert shown == approx(required + offset, abs=5e-4)
    assert found.meets(shown) == found.meets(required + offset)


@pytest.mark.parametrize(
    "part, message",
    [
        ({"reliability": 99}, "parts > a > reliability: .*write 0.9 for 90%"),
        ({"reliability": 1}, "cannot fail"),
        ({"reliability": 0.9, "at": 0}, "parts > a > at: at must be greater than 0"),
        ({"reliability": 0.9, "mtbf": 5}, "only one of mtbf and reliability"),
        ({"mtbf": 5, "shape": 2}, "Unknown key 'shape'"),
        ({"failure_rate": "often"}, "parts > a > failure_rate"),
        (0.99, "as in {reliability: 0.99}"),
        ({"file": "a.csv"}, "no failures in its file.* shape: 1"),
    ],
)
def test_a_bad_part_is_refused_with_a_remedy(part, message):
    with pytest.raises(rl.InputError, match=message):
        report({"a": part}, "a", a=csv([], [5, 7]))


def test_a_confidence_below_a_half_is_refused():
    with pytest.raises(rl.InputError, match="from 0.5 to 0.999"):
        report({"a": {"mtbf": 5}}, "a", level=0.1)
