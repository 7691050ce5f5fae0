"""A panel that shows a report's first page beside its controls, and saves the whole report."""

import base64
import os
import warnings
from collections.abc import Callable, Sequence
from html import escape
from pathlib import Path
from typing import Any

import anywidget
import ipywidgets as widgets

from reliab_lab.errors import ReadingWarning
from reliab_lab.explorers.panel import ERROR_CSS, error_told
from reliab_lab.plots import render
from reliab_lab.workbench.environment import RUN_FOLDER
from reliab_lab.workbench.first_page import FirstPage

_ALONE = "reliab-alone"
_BUSY = "reliab-busy"

_SCRIPT = """
// Run All leaves the notebook at its last cell. Until the user takes over, or the cells settle, keep to the panel.
function render({ el }) {
  const listening = new AbortController();
  const timer = setInterval(() => {
    const panel = el.closest(".reliab-panel");
    const notebook = panel?.closest(".jp-WindowedPanel-outer");
    if (!notebook) return;
    if (!panel.offsetHeight) {  // with full windowing, a cell has no place until it is nearly in view
      notebook.scrollTop -= notebook.clientHeight;
      return;
    }
    panel.scrollIntoView({ block: "start" });
    const prompts = [...notebook.querySelectorAll(".jp-InputPrompt")];
    if (!prompts.some((prompt) => prompt.textContent.includes("*"))) stop();
  }, 200);

  function stop() {
    clearInterval(timer);
    listening.abort();
  }
  for (const type of ["wheel", "pointerdown", "keydown", "dragover"]) {
    window.addEventListener(type, stop, { capture: true, signal: listening.signal });
  }
  return stop;
}

export default { render };
"""

_STYLE = f"""
.jp-Cell:has(.{_ALONE}) ~ .jp-Cell {{ display: none !important }}
.jp-WindowedPanel-inner:has(.{_ALONE}) {{ height: auto !important }}  /* JupyterLab keeps room for hidden cells */
.jp-WindowedPanel-viewport:has(.{_ALONE}) {{ min-height: 0 !important }}
.jp-WindowedPanel-outer:has(.{_ALONE})::after {{ display: none !important }}
.{_BUSY} .reliab-result, .{_BUSY} img {{ opacity: .3 }}
.reliab-panel {{ scroll-margin-top: 8px }}
.reliab-page .widget-html-content {{ line-height: 1.4; min-width: 0 }}
.reliab-page p {{ margin: .4em 0 }}
.reliab-page h1 {{ font-size: 1.6em; margin: .2em 0 0 }}
.reliab-page table {{ border-collapse: collapse; margin: .6em 0 }}
.reliab-page tr {{ border-bottom: 1px solid var(--jp-border-color2) }}
.reliab-page th, .reliab-page td {{ padding: .2em .6em; text-align: left }}
.reliab-page tbody th {{ font-weight: normal }}
.reliab-page .jupyter-widget-Collapse-header {{ padding: 3px 6px; font-weight: normal }}
.reliab-page .jupyter-widget-Collapse-contents {{ padding: 2px 0 }}
"""


class _Landing(anywidget.AnyWidget):
    """Brings the panel into view, and carries its style sheet."""

    _esm = _SCRIPT
    _css = _STYLE


def _download_link(report: Path) -> str:
    address = "data:text/html;base64," + base64.b64encode(report.read_bytes()).decode()
    name = escape(report.parents[1].name)
    look = "color:var(--jp-content-link-color);font-weight:bold;text-decoration:underline"
    return f'<a download="{name}.html" href="{address}" style="{look}">Download the report</a>'


class PagePanel(widgets.VBox):
    """``draw`` gives the page and its plot, and ``save`` makes the report and gives its path.

    ``side`` stands beside the page, and ``above`` over it. An error replaces the page, so no stale answer is left.
    """

    def __init__(
        self,
        draw: Callable[[], tuple[FirstPage, Any]],
        save: Callable[[], Path],
        upload: widgets.Widget,
        side: widgets.Widget,
        above: Sequence[widgets.Widget] = (),
    ) -> None:
        self._draw = draw
        self._make_report = save
        self.page: FirstPage | None = None
        self.error = ""
        self.upload = upload
        self.status = widgets.HTML(layout={"flex": "1 1 0"}).add_class("reliab-status")
        self.save = widgets.Button(description="Save the report", button_style="success", icon="save")
        self.saved = widgets.HTML()
        self.message = widgets.HTML().add_class("reliab-result")
        self.picture = widgets.Image(
            format="png", layout={"max_width": "100%", "margin": "0", "align_self": "flex-start"}
        )
        self.cautions = widgets.HTML()
        self.show_cells = widgets.Checkbox(
            description="Show the notebook's cells below. They are not about these data.",
            indent=False,
            layout={"width": "auto", "display": "none"},
        )
        page = widgets.VBox([self.message, self.picture, self.cautions], layout={"flex": "1 1 380px"})
        side.layout.flex = "0 0 310px"
        heading = widgets.HBox([self.status, self.save], layout={"align_items": "center", "margin": "4px 0"})
        body = widgets.Box([page, side], layout={"flex_flow": "row wrap", "grid_gap": "12px", "margin": "6px 0"})
        super().__init__([_Landing(), upload, heading, self.saved, *above, body, self.show_cells])
        self.add_class("reliab-panel").add_class("reliab-page")
        self.save.on_click(self._save)
        self.show_cells.observe(self._hide_or_show_cells, "value")

    def tell(self, text: str, own: bool = False) -> None:
        """Says whose data are shown. The cells below do not follow the user's ``own``, so they are then hidden."""
        self.status.value = render.paragraphs([text], "font-weight:bold")
        self.show_cells.layout.display = None if own else "none"
        self.show_cells.value = not own
        self._hide_or_show_cells()

    def _hide_or_show_cells(self, _change: object = None) -> None:
        if self.show_cells.value:
            self.remove_class(_ALONE)
        else:
            self.add_class(_ALONE)

    def refresh(self, _change: object = None) -> None:
        if os.environ.get(RUN_FOLDER):  # in a batch run nobody would see it
            return
        self.saved.value = ""
        self.add_class(_BUSY)
        try:
            with warnings.catch_warnings(action="ignore", category=ReadingWarning):  # the page has the doubts
                page, drawing = self._draw()
            image = b"" if drawing is None else render.png(drawing)
        except Exception as error:  # a widget's callback would lose it in the log
            self.page = None
            self.error = error_told(error)
            self._show(render.paragraphs([self.error], ERROR_CSS))
        else:
            self.page = page
            self.error = ""
            self._show(page.above_the_plot(), image, page.below_the_plot())
        self.save.disabled = bool(self.error)
        self.remove_class(_BUSY)

    def blank(self) -> None:
        """Takes the last file's page away, so that it never stands under the next file's name."""
        self._show(render.paragraphs(["Reading the file…"]))

    def _show(self, message: str, image: bytes = b"", cautions: str = "") -> None:
        self.message.value = message
        self.picture.value = image
        self.picture.layout.display = None if image else "none"
        self.cautions.value = cautions

    def _save(self, _button: object = None) -> None:
        if self.error:  # a click can overtake the change that disables the button
            return
        self.save.disabled = True
        self.saved.value = render.paragraphs(["Making the report…"])
        try:
            report = self._make_report()
            place = render.paragraphs([f"Saved with its tables and figures in {report.parent}"])
            self.saved.value = _download_link(report) + place
        except Exception as error:  # as in refresh
            self.saved.value = render.paragraphs([error_told(error)], ERROR_CSS)
        finally:
            self.save.disabled = False
