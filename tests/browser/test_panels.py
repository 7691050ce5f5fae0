"""Drives each notebook's panel in JupyterLab."""

from pathlib import Path

import pytest
from playwright.sync_api import expect

pytestmark = pytest.mark.browser
FOLDER = Path(__file__).parents[2] / "notebooks"
NOTEBOOKS = sorted(path.stem for path in FOLDER.glob("*.ipynb") if b"explorers." in path.read_bytes())


@pytest.mark.parametrize("name", NOTEBOOKS)
def test_moving_a_control_changes_the_result(open_panel, name):
    panel = open_panel(name)
    picture = panel.box.locator("img")
    panel.box.scroll_into_view_if_needed()
    expect(picture).to_be_visible()
    text = panel.result.text_content()
    source = picture.get_attribute("src")
    panel.box.locator(".noUi-handle").first.press("ArrowRight")
    expect(panel.result).not_to_have_text(text)
    expect(picture).not_to_have_attribute("src", source)
    expect(picture).to_be_visible()  # an error would hide it
    panel.shoot(name)
