"""Pooling or parting the failure modes, and what removing one would gain."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import integrate, stats

import reliab_lab as rl
from reliab_lab.analysis.modes import Modes, seen_by
from reliab_lab.reports.your_life_data import LifeReport, wording

EARLY = [1, 3, 8, 20, 45, 80]
LATE = [70, 78, 84, 88, 93, 97, 99]


def labelled(suspensions=(100,) * 10, **modes):
    names = [name for name, times in modes.items() for _ in times]
    return rl.LifeData(np.concatenate(list(modes.values())), suspensions, modes=names)


@pytest.fixture(scope="module")
def unlike():
    return LifeReport(labelled(seal=EARLY, gear=LATE), horizon=10)


def test_the_statistic_is_the_squared_correlation_of_mode_and_log_age():
    r = stats.pearsonr(np.log(EARLY + LATE), [0] * 6 + [1] * 7).statistic
    assert Modes(labelled(seal=EARLY, gear=LATE)).p_value == pytest.approx(stats.chi2.sf(12 * r**2, 1))


def test_unlike_modes_conclude_in_series_and_the_released_columns_stay_pooled(unlike):
    seal, gear = (rl.fit(unlike.data.for_mode(mode)).distribution for mode in ("seal", "gear"))
    assert unlike.life.sf(60) == pytest.approx(seal.sf(60) * gear.sf(60))
    summary = unlike.summary()
    assert summary["basis"] == "modes in series"
    assert seal.sf(summary["concluded_b10"]) * gear.sf(summary["concluded_b10"]) == pytest.approx(0.9)
    assert summary["b10"] == pytest.approx(rl.fit(unlike.data).distribution.ppf(0.1))


def test_the_failures_to_come_rest_on_the_same_life(unlike):
    assert unlike.to_come.expected == pytest.approx(10 * (1 - unlike.life.sf(110) / unlike.life.sf(100)))
    assert unlike.to_come.expected > 2 * rl.forecast_failures(unlike.data, 10).expected
    assert unlike.to_come.low <= unlike.to_come.expected <= unlike.to_come.high


def test_removing_a_mode_leaves_the_other(unlike):
    best = unlike.gains.loc["seal"]
    assert unlike.gains.index[0] == "seal"
    assert best["b10"] == pytest.approx(unlike.mode_fits["gear"].distribution.ppf(0.1), rel=1e-3)
    assert 1 < best["ratio_low"] < best["ratio"] < best["ratio_high"]


def test_like_modes_are_pooled_and_share_the_risk_as_they_do_the_failures():
    report = LifeReport(labelled(a=[20, 40, 60, 80, 25, 45, 65, 85], b=[22, 42, 62, 82]))
    assert report.life is report.result
    assert "so they are pooled" in wording.behaviour(report)
    assert report.gains.loc["a", "ratio"] == pytest.approx(3 ** (1 / report.result.params["shape"]), rel=1e-3)


def test_a_model_that_was_set_pools_the_modes_and_says_what_that_risks(unlike):
    report = LifeReport(unlike.data, "lognormal")
    assert report.life is report.result and report.gains.empty
    assert "modes_pooled" in [caution.code for caution in report.cautions]


def test_a_lone_failure_joins_the_line_nearest_in_age_and_rare_modes_share_one():
    assert Modes(labelled(seal=EARLY, gear=LATE, shaft=[90])).lines == [("gear", "shaft"), ("seal",)]
    assert Modes(labelled(gear=LATE, a=[1], b=[5], c=[9])).lines == [("gear",), ("a", "b", "c")]
    assert not Modes(labelled(a=[1], b=[50], c=[90])).differ


def test_unlabelled_failures_count_but_cannot_be_removed():
    report = LifeReport(labelled(**{"": EARLY, "gear": LATE}))
    assert list(report.mode_fits) == ["gear", "unknown"]
    assert list(report.gains.index) == ["gear"]


@settings(max_examples=25, deadline=None, derandomize=True)
@given(st.lists(st.tuples(st.floats(0.1, 100), st.sampled_from("aaabbcdefgh")), min_size=1, max_size=30))
def test_each_failure_is_in_exactly_one_line(rows):
    times, names = zip(*rows, strict=True)
    modes = Modes(rl.LifeData(times, modes=names))
    assert sum(seen_by(modes.data, line).n_failures for line in modes.lines) == len(rows)
    assert len({modes.name(line) for line in modes.lines}) == len(modes.lines)
    assert modes.p_value is None or 0 <= modes.p_value <= 1


def test_inspected_modes_recover_the_true_life():
    """The counts are the expected ones, so only the suspension in mid-interval can make an error."""
    seal, gear = rl.Weibull(0.8, 400), rl.Weibull(4, 110)
    cells = [(start, start + 20) for start in range(0, 100, 20)]
    shares = [
        integrate.quad(lambda t, own=own, other=other: own.pdf(t) * other.sf(t), *cell)[0]
        for own, other in [(seal, gear), (gear, seal)]
        for cell in cells
    ]
    counts = np.round(1e5 * np.array([1 - sum(shares), *shares]))
    data = rl.LifeData([], [100], cells * 2, counts=counts, modes=["", *["seal"] * 5, *["gear"] * 5])
    life = rl.series(*Modes(data).fits.values())
    assert not Modes(data).coarsely_timed and Modes(labelled(a=EARLY, b=LATE).as_intervals(100)).coarsely_timed
    ages = np.array([10, 50, 100])
    assert life.cdf(ages) == pytest.approx(1 - seal.sf(ages) * gear.sf(ages), rel=0.01)
