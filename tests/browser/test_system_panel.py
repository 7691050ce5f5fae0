"""From a user's own system and files to a saved report that repeats."""

import subprocess
import sys

import pandas as pd
import pytest
from playwright.sync_api import expect

pytestmark = pytest.mark.browser

DESCRIPTION = """parts:
  <b>fan</b>: {file: мои вентиляторы.csv}
  relay: {file: relays.csv, shape: 1}
  fuse: {failure_rate: 2, per: 1e6}
system:
  series: [fuse, relay, {parallel: [<b>fan</b>, <b>fan</b>]}]
"""
FILES = {
    "мои вентиляторы.csv": b"hours\n410\n655\n790\n905\n1080\n1230\n1475\n1820\n",
    "relays.csv": b"hours,status,count\n5000,S,8\n",
}


def test_a_system_from_its_description_to_a_report_that_repeats(open_panel, lab_folder, tmp_path):
    panel = open_panel("12_your_system")
    expect(panel.result).to_contain_text("is refuted at 90% confidence")
    expect(panel.status).to_be_in_viewport()
    panel.shoot("12_opened")

    text = panel.box.locator(".reliab-description textarea")
    text.fill(DESCRIPTION)
    text.blur()
    expect(panel.result).to_contain_text("Drop that file above")
    panel.drop(FILES)
    expect(panel.result).to_contain_text("with life data from")
    panel.type("Mission time", "300")
    panel.type("Required reliability", "0.985")
    panel.type("Title", "Cooling unit")
    expect(panel.result.locator("h1")).to_have_text("Cooling unit")
    expect(panel.result).to_contain_text("0.985 over 300 h is not shown")
    expect(panel.page.get_by_role("heading", name="Which part matters?")).to_be_hidden()
    assert not panel.result.locator("b").count()
    panel.result.scroll_into_view_if_needed()
    panel.shoot("12_own")

    answer = panel.result.locator("p", has_text="is not shown").inner_text()
    report = panel.page.context.browser.new_page()
    report.goto(panel.save().as_uri())
    expect(report.locator(".first-page")).to_contain_text(answer)
    report.close()

    (experiment,) = lab_folder.glob("notebooks/runs/Cooling unit*/experiment.yaml")
    subprocess.run([sys.executable, "-m", "reliab_lab", "run", "12", "-f", experiment], cwd=tmp_path, check=True)
    first = pd.read_csv(experiment.parent / "12_your_system" / "summary.csv")
    pd.testing.assert_frame_equal(pd.read_csv(tmp_path / "runs" / "12_your_system" / "summary.csv"), first)
