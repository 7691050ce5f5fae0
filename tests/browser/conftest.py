"""JupyterLab with its default settings, in a laptop's window. Screenshots go to screenshots/."""

import json
import os
import secrets
import shutil
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import nbformat
import pytest

from reliab_lab.workbench.home import copy_out

SCREENSHOTS = Path(__file__).parents[2] / "screenshots"
SMALLER = {
    "02": "unit_scales, extra_seeds = [100, 1500], 0",
    "07": "fleets = 10",
    "13": "sizes, trials, system_trials = [10], 10, 4",
}
PATIENCE = 90_000  # milliseconds


@pytest.fixture(scope="session")
def lab_folder(tmp_path_factory):
    """What ``reliab-lab new`` makes, with the long studies made short."""
    folder = tmp_path_factory.mktemp("lab")
    copy_out(folder)
    for number, smaller in SMALLER.items():
        (path,) = folder.glob(f"notebooks/{number}_*.ipynb")
        notebook = nbformat.read(path, 4)
        next(cell for cell in notebook.cells if "parameters" in cell.metadata.get("tags", [])).source += "\n" + smaller
        nbformat.write(notebook, path)
    return folder


@pytest.fixture(scope="session")
def lab(lab_folder, tmp_path_factory):
    """The address and the token of a server on loopback."""
    private = tmp_path_factory.mktemp("jupyter")
    token = secrets.token_hex(16)
    env = {f"JUPYTER_{name}_DIR": str(private / name) for name in ("RUNTIME", "CONFIG")} | {"JUPYTER_TOKEN": token}
    env |= {f"JUPYTERLAB_{name}_DIR": str(private / name) for name in ("SETTINGS", "WORKSPACES")}
    command = [sys.executable, "-m", "jupyterlab", "--no-browser", "--allow-root", "--ip=127.0.0.1"]
    command += ["--expose-app-in-browser", "--LabApp.news_url=", "--LabApp.extension_manager=readonly"]
    command.append("--LabApp.check_for_updates_class=jupyterlab.NeverCheckForUpdate")
    with (private / "log").open("w") as log:
        server = subprocess.Popen(command, cwd=lab_folder, env=os.environ | env, stdout=log, stderr=log)
    try:
        while not any(path.stat().st_size for path in (private / "RUNTIME").glob("jpserver-*.json")):
            assert server.poll() is None, (private / "log").read_text()
            time.sleep(0.3)
        time.sleep(1)
        yield json.loads(next((private / "RUNTIME").glob("jpserver-*.json")).read_text())["url"], token
    finally:
        server.terminate()
        server.wait(60)


@pytest.fixture(scope="session")
def browser():
    from playwright.sync_api import expect, sync_playwright

    expect.set_options(timeout=PATIENCE)
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=shutil.which("chromium"))


class OpenPanel:
    """A notebook's panel, and what a user does with it. Files are given as {name: content}."""

    def __init__(self, page, scratch):
        self.page = page
        self.scratch = scratch
        self.box = page.locator(".reliab-panel")
        self.result = self.box.locator(".reliab-result")
        self.status = self.box.locator(".reliab-status")

    def _written(self, files):
        folder = Path(tempfile.mkdtemp(dir=self.scratch))
        for name, content in files.items():
            (folder / name).write_bytes(content)
        return [str(folder / name) for name in files]

    def choose(self, files):
        with self.page.expect_file_chooser() as chooser:
            self.box.get_by_role("button", name="Choose a file").click()
        chooser.value.set_files(self._written(files))

    def drop(self, files):
        """Through the browser's own input, as from a file manager. It lands only if the page accepts the drag."""
        target = self.box.locator(".reliab-upload")
        target.scroll_into_view_if_needed()
        place = target.bounding_box()
        data = {"items": [], "files": self._written(files), "dragOperationsMask": 1}
        drag = {"x": place["x"] + 20, "y": place["y"] + 20, "data": data}
        session = self.page.context.new_cdp_session(self.page)
        for step in ("dragEnter", "dragOver", "drop"):
            session.send("Input.dispatchDragEvent", drag | {"type": step})

    def paste(self, text):
        self.page.evaluate("text => navigator.clipboard.writeText(text)", text)
        self.box.get_by_placeholder("or paste cells here").press("ControlOrMeta+v")

    def type(self, label, text):
        self.box.get_by_label(label, exact=True).fill(text)
        self.box.get_by_label(label, exact=True).press("Enter")

    def save(self):
        self.box.get_by_role("button", name="Save the report").click()
        with self.page.expect_download() as download:
            self.box.get_by_text("Download the report").click()
        path = self.scratch / download.value.suggested_filename
        download.value.save_as(path)
        return path

    def shoot(self, name):
        self.page.screenshot(path=SCREENSHOTS / f"{name}.png")


@pytest.fixture
def open_panel(lab, browser, tmp_path):
    """Opens a notebook and runs all its cells. It does not scroll."""
    address, token = lab
    page = browser.new_page(viewport={"width": 1366, "height": 768}, permissions=["clipboard-write", "clipboard-read"])
    page.set_default_timeout(PATIENCE)

    def start(name):
        page.goto(f"{address}lab/workspaces/{secrets.token_hex(4)}/tree/notebooks/{name}.ipynb?token={token}")
        page.wait_for_function(
            "window.jupyterapp?.shell.currentWidget?.sessionContext?.session?.kernel?.status === 'idle'"
        )
        assert page.evaluate("window.jupyterapp.commands.execute('notebook:run-all-cells')"), "A cell failed."
        panel = OpenPanel(page, tmp_path)
        panel.box.locator("img").wait_for(state="attached")
        return panel

    yield start
    page.evaluate("window.jupyterapp.shell.currentWidget.sessionContext.shutdown()")
    page.close()
