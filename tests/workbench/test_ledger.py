import pytest

from reliab_lab.workbench import ledger
from reliab_lab.workbench.ledger import Fault, Row


@pytest.mark.parametrize(
    "rounding, agreeing",
    [
        ("nearest", [0.496, 0.5, 0.504]),
        ("up", [0.491, 0.496, 0.5]),
        ("down", [0.5, 0.504, 0.509]),
        ("nearest or down", [0.496, 0.5, 0.504, 0.509]),
    ],
)
def test_a_row_agrees_only_under_the_sources_own_rounding(rounding, agreeing):
    values = [0.489, 0.491, 0.496, 0.5, 0.504, 0.509, 0.511, float("nan")]
    assert [v for v in values if Row.printed("x", "0.50", v, rounding=rounding).verdict == "agrees"] == agreeing


def test_a_difference_needs_its_pin_whether_or_not_its_cause_is_known():
    faults = [Fault.pinned("A misprint.", "0.80"), Fault.unknown("Not from its formula.", "0.80"), None]
    assert [Row.printed("x", "0.50", 0.8, fault).verdict for fault in faults] == ledger.VERDICTS[1:]
    assert {Row.printed("x", "0.50", 0.81, fault).verdict for fault in faults} == {"disagrees"}
    counts = ledger.summary(ledger.to_frame("s", [Row.printed("x", "0.50", 0.8, faults[1])]))
    assert counts.loc["s"].to_dict() == {"agrees": 0, "explained": 0, "unexplained": 1, "disagrees": 0}
