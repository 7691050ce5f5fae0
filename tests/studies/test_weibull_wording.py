import re

import pytest

import reliab_lab as rl
from reliab_lab.fitting import Advice, Interval
from reliab_lab.fitting.checks.serial_numbers import BatchSearch
from reliab_lab.studies.weibull_standard import wording


def two_sided(low, high, level=0.9):
    return Interval(low, high, (low + high) / 2, level, "two-sided", "pivotal")


@pytest.mark.parametrize(
    ("low", "high", "kind"), [(1.1, 3, "to wear-out"), (0.3, 0.9, "to early failures"), (0.9, 3, "neither")]
)
def test_the_kind_of_failures_follows_the_bounds_and_not_the_estimate(low, high, kind):
    assert kind in wording.kind_of_failures(two_sided(low, high), two_sided(10, 20), "h")


def test_a_high_confidence_or_reliability_is_not_rounded_up_to_certainty():
    # One unit that survives 10 lives at a shape of 5 shows R = 0.001^(1/10^5) = 0.999931 at 99.9%.
    estimate = rl.weibayes(rl.LifeData(suspensions=[1000]), shape=5)
    shown = estimate.reliability_interval(100, 0.999, side="lower")
    text = wording.reliability_shown(estimate, shown, life=100, required=0.99999)
    assert "1 unit and 0 failures" in text
    assert "at least 0.9999309 at 100 h, at 99.9% confidence" in text
    assert text.endswith("0.99999 is not yet shown.")
    assert wording.reliability_shown(estimate, shown, life=100, required=0.9999).endswith("is met.")
    assert "99.9% confidence" in wording.b10_against_fisher(shown, shown)
    assert "99.9% confidence" in wording.likelihood_estimates(two_sided(1, 2, 0.999), 1.4, 100)


def test_a_short_test_is_not_rounded_down_to_no_time():
    # At a shape of 1 the units share ln 0.1/ln 0.9 = 21.854 lives among them.
    plan = rl.fitting.zero_failure_plan(shape=1, life=1, units=100)
    assert wording.planned_test(plan).endswith("100 units each survived 0.2185 h.")


def test_a_crooked_plot_is_not_called_straight():
    line = rl.fit(rl.LifeData([30, 49, 82, 90, 96]), method="rank_regression", direction="y_on_x")
    assert "straight enough" in wording.line_and_straightness(line, line.r_squared - 0.01, "h")
    text = wording.line_and_straightness(line, line.r_squared + 0.01, "h")
    assert "y on x" in text and "too crooked" in text


def test_every_finding_that_advice_lists_has_a_few_words():
    keys = re.findall(r'"(\w+)"', Advice.__doc__.split("findings", 1)[1].split("warnings")[0])
    text = wording.one_weibull_assumed(Advice("mle", "", dict.fromkeys(keys, "")))
    assert len(keys) == 8 and text.count(",") == 7 and text.count(".") == 1
    assert "nothing" in wording.one_weibull_assumed(Advice("mle", "", {}))


def test_a_range_that_chance_explains_is_not_named():
    assert "623" not in wording.batch_found(BatchSearch(623, 658, 36, 3, 0.5, p_value=0.3, found=False))
    assert "623 to 658" in wording.batch_found(BatchSearch(623, 658, 36, 10, 0.5, p_value=0.001, found=True))
