"""Open, drop my file, read my answer, save."""

import re

import pytest
from playwright.sync_api import expect

pytestmark = pytest.mark.browser


def arrive(open_panel, name):
    panel = open_panel(name)
    expect(panel.box.locator(".reliab-upload")).to_be_in_viewport(ratio=1)
    expect(panel.status).to_contain_text("This is an example")
    expect(panel.page.locator(".first-page")).to_have_count(2)  # the panel's, and the notebook's own
    panel.shoot(f"{name[:2]}_arrival")
    return panel


def expect_one_answer(panel, file_name):
    expect(panel.status).to_contain_text(f"your file, {file_name}")
    expect(panel.page.locator(".first-page:visible")).to_have_count(1)
    expect(panel.result.locator(".first-page")).to_contain_text(file_name)
    expect(panel.result.locator("[style*='border-left'] p").first).to_be_in_viewport(ratio=1)
    expect(panel.box.get_by_role("button", name="Save the report")).to_be_in_viewport()


def save_and_compare(panel, browser):
    """The downloaded report opens with the page that the panel shows, and needs no network."""
    shown = panel.result.locator(".first-page").text_content()
    path = panel.save()
    report = browser.new_page(offline=True)
    requests = []
    report.on("request", lambda request: requests.append(request.url))
    report.goto(path.as_uri())
    assert re.sub(r"Report of [\d-]+\.", "", report.locator(".first-page").text_content()) == shown
    assert requests == [path.as_uri()]
    return report


def test_life_data_from_a_drop_to_the_report(open_panel, browser):
    panel = arrive(open_panel, "10_your_life_data")
    panel.type("Mission times", "1234")
    rows = "Наработка, ч;Состояние;Причина\n120,5;2;износ\n450;2;течь\n700;2;течь\n800;1;\n"
    panel.drop({"мои насосы (2).csv": rows.encode("cp1251")})
    expect(panel.result).to_contain_text("failure_code=2")
    expect(panel.result).to_be_in_viewport()
    panel.shoot("10_error")
    panel.type("failure_code", "2")
    expect(panel.result).to_contain_text("4 units")
    expect(panel.box.get_by_label("Mission times")).to_have_value("")
    panel.box.get_by_text("How the file was read").click()
    panel.type("Title", "<b>Насосы</b> $x^$")
    expect(panel.result.locator("h1")).to_have_text("<b>Насосы</b> $x^$")
    expect_one_answer(panel, "мои насосы (2).csv")
    save_and_compare(panel, browser)
    panel.shoot("10_saved")

    panel.paste("Hours\tState\n10\tfailed\n25\tfailed\n40\trunning")
    expect_one_answer(panel, "pasted cells.txt")
    expect(panel.box).not_to_contain_text(re.compile("Насосы|Download the report"))
    panel.page.locator(".jp-WindowedPanel-outer").evaluate("notebook => notebook.scrollTop = 1e6")
    expect(panel.box.get_by_label("Show the notebook's cells")).to_be_in_viewport()  # no blank page follows
    panel.box.get_by_label("Show the notebook's cells").check()
    expect(panel.page.locator(".first-page:visible")).to_have_count(2)


def test_a_doubt_is_settled_by_a_click_and_a_large_file_is_taken_or_refused_aloud(open_panel):
    panel = open_panel("10_your_life_data")
    panel.choose({"a.csv": b"hours,status,<i>w</i>\n120,F,2\n255,F,3\n413,F,1\n500,S,30\n"})
    expect(panel.result).to_contain_text("Warning. The column '<i>w</i>' was not used")
    panel.shoot("10_doubt")
    panel.box.get_by_text("click here to settle the warning").click()
    expect(panel.box.locator(".reliab-columns")).to_contain_text("<i>w</i>")
    panel.box.locator(".reliab-columns select").nth(2).select_option(label="count")
    expect(panel.result).to_contain_text("36 units")
    expect(panel.result).not_to_contain_text("Warning")

    panel.drop({"a.csv": b"1\n2\n", "b.csv": b"3\n4\n"})
    expect(panel.box).to_contain_text("one file at a time")
    rows = "".join(f"{n * n + 0.5},{'x' * 120_000}\n" for n in range(100))
    panel.choose({"big.csv": f"time,note\n{rows}".encode()})
    expect(panel.result).to_contain_text("100 units")
    panel.choose({"huge.csv": bytes(60_000_000)})
    expect(panel.result).to_contain_text("huge.csv is too large")
    expect(panel.box.locator("img")).to_be_hidden()
    expect(panel.box.get_by_role("button", name="Save the report")).to_be_disabled()


def test_a_run_log_from_a_drop_to_the_order(open_panel, browser):
    panel = arrive(open_panel, "11_your_fleet_spares")
    panel.type("Known shape", "2")
    panel.drop({"log.csv": b"unit,start,stop\nA,2020-01-01,2021-03-01\nA,2021-03-01,\nB,2020-01-01,\n"})
    expect(panel.result).to_contain_text("cannot give a Weibull shape")
    panel.type("Known shape", "1 3")
    expect_one_answer(panel, "log.csv")
    save_and_compare(panel, browser)
    panel.shoot("11_saved")
