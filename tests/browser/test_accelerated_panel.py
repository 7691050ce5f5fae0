import pytest
from playwright.sync_api import expect

pytestmark = pytest.mark.browser


def test_a_users_own_test_from_the_drop_to_the_report(open_panel, root):
    panel = open_panel("14_your_accelerated_test")
    expect(panel.result).to_contain_text("In use at 55 °C")
    panel.shoot("14_example")
    panel.type("Value in use", "40")
    expect(panel.result).to_contain_text("In use at 40 °C")

    own = (root / "experiments/data/capacitors.csv").read_bytes().replace(b"oven_C", b"chamber")
    panel.drop({"mine.csv": own})
    expect(panel.result).to_contain_text("Choose the relation of each stress")
    panel.box.get_by_label("chamber", exact=True).select_option(label="Arrhenius")
    expect(panel.result).to_contain_text("does not say whether its temperatures are in °C, °F or K")
    panel.box.get_by_label("Temperature unit").select_option(label="°C")
    expect(panel.result).to_contain_text("'voltage_V' was not used")
    panel.box.get_by_label("voltage_V", exact=True).select_option(label="Inverse power")
    expect(panel.box.get_by_label("Value in use")).to_have_count(2)
    for place, value in enumerate(["60", "350"]):
        panel.box.get_by_label("Value in use").nth(place).fill(value)
        panel.box.get_by_label("Value in use").nth(place).press("Enter")
    panel.type("Leave out", "{'chamber': 95}")
    expect(panel.result).to_contain_text("Left out as asked: 10 units")
    expect(panel.result).to_contain_text("at 60 °C and 350 V")
    answer = panel.result.get_by_text("90% of units last").inner_text()
    panel.shoot("14_own")
    assert answer in panel.save().read_text("utf-8")
