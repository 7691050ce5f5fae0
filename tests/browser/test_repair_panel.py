"""A growth test, from a dropped list of failure times to the saved report."""

import pytest
from playwright.sync_api import expect

pytestmark = pytest.mark.browser


def test_a_growth_test_from_a_drop_to_the_report(open_panel):
    panel = open_panel("15_your_repair_log")
    expect(panel.result).to_contain_text("The machines are getting worse")
    panel.type("Repair cost", "1")
    panel.type("Overhaul cost", "4")
    expect(panel.result).to_contain_text("overhaul at an age")
    panel.shoot("15_example")
    panel.drop({"rig.csv": b"hours\n3\n11\n30\n72\n140\n260\n410\n700\n"})
    expect(panel.result).to_contain_text("Warning. The record ends on a failure")
    panel.shoot("15_doubt")
    panel.type("Stopped at", "1200")
    expect(panel.result).to_contain_text("stopped at a time")
    expect(panel.result).to_contain_text("The machine is getting better")
    expect(panel.result).not_to_contain_text("Warning")
    answer = panel.result.locator("[style*='border-left'] p").last.text_content()
    assert answer in panel.save().read_text("utf-8")
