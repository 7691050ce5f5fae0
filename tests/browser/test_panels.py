"""Drives each notebook's panel in JupyterLab. Screenshots go to screenshots/."""

import json
import os
import re
import secrets
import shutil
import subprocess
import sys
import time
from pathlib import Path

import nbformat
import pytest
from playwright.sync_api import expect, sync_playwright

from reliab_lab.workbench.home import copy_out

pytestmark = pytest.mark.browser
ROOT = Path(__file__).parents[2]
NOTEBOOKS = sorted(path.stem for path in (ROOT / "notebooks").glob("*.ipynb"))[1:]
SMALLER = {
    "02": "unit_scales, extra_seeds = [100, 1500], 0",
    "07": "fleets = 10",
    "13": "sizes, trials, system_trials = [10], 10, 4",
}
expect.set_options(timeout=90_000)


@pytest.fixture(scope="module")
def lab(tmp_path_factory):
    """A copy of the notebooks without outputs, served on loopback behind a token."""
    folder, private = tmp_path_factory.mktemp("lab"), tmp_path_factory.mktemp("jupyter")
    copy_out(folder)
    for path in (folder / "notebooks").glob("*.ipynb"):
        notebook = nbformat.read(path, 4)
        for cell in (cell for cell in notebook.cells if cell.cell_type == "code"):
            cell.outputs, cell.execution_count = [], None
            cell.source += (
                "\n" + SMALLER.get(path.name[:2], "") if "parameters" in cell.metadata.get("tags", []) else ""
            )
        nbformat.write(notebook, path)
    (settings := private / "SETTINGS" / "@jupyterlab" / "notebook-extension").mkdir(parents=True)
    (settings / "tracker.jupyterlab-settings").write_text('{"windowingMode": "none"}')
    token = secrets.token_hex(16)
    env = {f"JUPYTER_{name}_DIR": str(private / name) for name in ("RUNTIME", "CONFIG")} | {"JUPYTER_TOKEN": token}
    env |= {f"JUPYTERLAB_{name}_DIR": str(private / name) for name in ("SETTINGS", "WORKSPACES")}
    command = [
        sys.executable,
        "-m",
        "jupyterlab",
        "--no-browser",
        "--allow-root",
        "--ip=127.0.0.1",
        "--expose-app-in-browser",
    ]
    offline = ["--LabApp.news_url=", "--LabApp.extension_manager=readonly"]
    offline.append("--LabApp.check_for_updates_class=jupyterlab.NeverCheckForUpdate")
    with (private / "log").open("w") as log:
        server = subprocess.Popen(command + offline, cwd=folder, env=os.environ | env, stdout=log, stderr=log)
    try:
        while not any(path.stat().st_size for path in (private / "RUNTIME").glob("jpserver-*.json")):
            assert server.poll() is None, (private / "log").read_text()
            time.sleep(0.3)
        time.sleep(1)
        address = json.loads(next((private / "RUNTIME").glob("jpserver-*.json")).read_text())["url"]
        with sync_playwright() as playwright:
            browser = playwright.chromium.launch(executable_path=shutil.which("chromium"))
            yield browser, address, token, folder
            browser.close()
    finally:
        server.terminate()
        server.wait(60)


@pytest.fixture
def open_panel(lab):
    browser, address, token, _ = lab
    page = browser.new_page(viewport={"width": 1400, "height": 1150})

    def start(name):
        page.goto(f"{address}lab/workspaces/{secrets.token_hex(4)}/tree/notebooks/{name}.ipynb?token={token}")
        page.wait_for_function(
            "window.jupyterapp?.shell.currentWidget?.sessionContext?.session?.kernel?.status === 'idle'",
            timeout=120_000,
        )
        page.evaluate("window.jupyterapp.commands.execute('notebook:run-all-cells')")
        assert not page.locator("[data-mime-type='application/vnd.jupyter.stderr']:has-text('Traceback')").count()
        panel = page.locator(".reliab-panel")
        expect(panel.locator("img")).to_be_attached()
        panel.scroll_into_view_if_needed()
        return page, panel, panel.locator(".reliab-result")

    yield start
    page.evaluate("window.jupyterapp.shell.currentWidget.sessionContext.shutdown()")
    page.close()


def shoot(page, panel, name):
    panel.scroll_into_view_if_needed()
    page.screenshot(path=ROOT / "screenshots" / f"{name}.png")


@pytest.mark.parametrize("name", NOTEBOOKS)
def test_moving_a_control_changes_the_result(open_panel, name):
    page, panel, result = open_panel(name)
    text, picture = result.inner_text(), panel.locator("img").get_attribute("src")
    panel.locator(".noUi-handle").first.press("ArrowRight")
    expect(result).not_to_have_text(text, use_inner_text=True)
    expect(panel.locator("img")).not_to_have_attribute("src", picture)
    expect(panel.locator("img")).to_be_visible()  # an error would hide it
    shoot(page, panel, name)


def upload(page, panel, name, content):
    with page.expect_file_chooser() as chooser:
        panel.get_by_role("button", name="Upload a file").click()
    chooser.value.set_files({"name": name, "mimeType": "text/csv", "buffer": content})


def test_life_data_from_upload_to_report_without_code(open_panel, lab):
    page, panel, result = open_panel("10_your_life_data")
    rows = "Наработка, ч;Состояние;Причина\n120,5;2;<b>износ</b> $x^$\n450;2;течь\n700;2;течь\n800;1;\n"
    upload(page, panel, "мои насосы.csv", rows.encode("cp1251"))
    expect(result).to_contain_text("failure_code=2")
    shoot(page, panel, "10_error")
    panel.get_by_text("How to read the file").click()
    panel.get_by_label("failure_code").fill("2")
    panel.get_by_label("failure_code").press("Enter")
    expect(result).to_contain_text("Of 4 units, 3 failed")
    panel.get_by_role("button", name="Save the report").click()
    expect(panel).to_contain_text("Saved with its tables")
    shoot(page, panel, "10_saved")
    with page.expect_download() as download:
        panel.get_by_text("Download the report").click()
    (saved,) = lab[3].glob("notebooks/runs/мои насосы*/10_your_life_data/report.html")
    assert Path(download.value.path()).read_bytes() == saved.read_bytes()

    report, requests = lab[0].new_page(offline=True), []
    report.on("request", lambda request: requests.append(request.url))
    report.goto(saved.as_uri())
    expect(report.locator("body")).to_contain_text("<b>износ</b> $x^$")
    assert requests == [saved.as_uri()] and not report.locator("b").count()
    report.screenshot(path=ROOT / "screenshots" / "10_report.png", full_page=True)

    panel.get_by_placeholder(re.compile("paste")).fill("Hours\tState\n10\tfailed\n25\tfailed\n40\trunning")
    panel.get_by_placeholder(re.compile("paste")).blur()
    expect(result).to_contain_text("Of 3 units, 2 failed")


def test_a_doubt_is_settled_by_a_click(open_panel):
    page, panel, result = open_panel("10_your_life_data")
    upload(page, panel, "a.csv", b"hours,status,<i>w</i>\n120,F,2\n255,F,3\n413,F,1\n500,S,30\n")
    expect(result).to_contain_text("Check this: The column '<i>w</i>' was not used")
    expect(panel.locator(".reliab-columns")).to_contain_text("<i>w</i>")
    shoot(page, panel, "10_doubt")
    panel.locator(".reliab-columns select").nth(2).select_option(label="count")
    expect(result).to_contain_text("Of 36 units, 6 failed")
    expect(result).not_to_contain_text("Check this")


def test_a_large_upload_is_taken_or_refused_aloud(open_panel, tmp_path):
    page, panel, result = open_panel("10_your_life_data")
    remark = "x" * 120_000
    upload(page, panel, "big.csv", ("time,note\n" + "".join(f"{n * n + 0.5},{remark}\n" for n in range(100))).encode())
    expect(result).to_contain_text("Of 100 units, 100 failed")
    with (tmp_path / "huge.csv").open("wb") as file:
        file.truncate(60_000_000)
    with page.expect_file_chooser() as chooser:
        panel.get_by_role("button", name="Upload a file").click()
    chooser.value.set_files(tmp_path / "huge.csv")
    expect(result).to_contain_text("huge.csv is too large")
    expect(panel.locator("img")).to_be_hidden()


def test_a_run_log_from_upload_to_order(open_panel):
    page, panel, result = open_panel("11_your_fleet_spares")
    upload(page, panel, "log.csv", b"unit,start,stop\nA,2020-01-01,2021-03-01\nA,2021-03-01,\nB,2020-01-01,\n")
    expect(result).to_contain_text("cannot give a Weibull shape")
    panel.get_by_label("Known shape").fill("1 3")
    panel.get_by_label("Known shape").press("Enter")
    expect(result).to_contain_text("2 units are running")
    panel.get_by_role("button", name="Save the report").click()
    expect(panel).to_contain_text("Saved with its tables")
    shoot(page, panel, "11_saved")
