"""Controls above a picture and a few sentences, which follow the controls."""

import os
import warnings
from collections.abc import Callable, Sequence
from typing import Any

import ipywidgets as widgets

from reliab_lab.errors import FitError, InputError, ReadingWarning
from reliab_lab.plots import render
from reliab_lab.workbench.environment import RUN_FOLDER

# Takes the controls' values by name. Returns what it drew (or None) and what there is to say.
Draw = Callable[..., tuple[Any, Sequence[str]]]

_LOOK = {"style": {"description_width": "150px"}, "layout": {"width": "390px"}}
_TEXT_CSS = "line-height:1.4;"
ERROR_CSS = _TEXT_CSS + "color:#b3261e"


def error_told(error: Exception) -> str:
    return str(error) if isinstance(error, InputError | FitError) else f"{type(error).__name__}: {error}"


class Panel(widgets.VBox):
    """Unlike ``interact``, it shows an error where the result would be, and never leaves a stale result there."""

    def __init__(self, draw: Draw, **controls: widgets.Widget) -> None:
        self.draw = draw
        self.controls = controls
        self.error = ""
        self.picture = widgets.Image(format="png", layout={"max_width": "100%", "align_self": "flex-start"})
        self.message = widgets.HTML()
        self.message.add_class("reliab-result")
        self.row = widgets.Box(list(controls.values()), layout={"flex_flow": "row wrap"})
        super().__init__([self.row, self.message, self.picture])
        self.add_class("reliab-panel")
        for control in controls.values():
            control.observe(self.refresh, "value")
        if not os.environ.get(RUN_FOLDER):  # in a batch run nobody would see it
            self.refresh()

    @property
    def values(self) -> dict[str, Any]:
        return {name: control.value for name, control in self.controls.items()}

    def refresh(self, _change: object = None) -> None:
        try:
            with warnings.catch_warnings():
                warnings.simplefilter("ignore", ReadingWarning)  # the text says how a file was read
                drawing, sentences = self.draw(**self.values)
            image = b"" if drawing is None else render.png(drawing)
        except Exception as error:  # a widget's callback would lose it in the log
            self.error = error_told(error)
            self._show(b"", [self.error], ERROR_CSS)
        else:
            self.error = ""
            self._show(image, sentences, _TEXT_CSS)

    def _show(self, image: bytes, sentences: Sequence[str], css: str) -> None:
        self.picture.value = image
        self.picture.layout.display = None if image else "none"
        self.message.value = render.paragraphs(sentences, css)


def slider(label: str, value: float, low: float, high: float, step: float) -> widgets.Widget:
    """A slider whose range is widened, if need be, to hold ``value``."""
    low, high = min(low, value), max(high, value)
    options = {"min": low, "max": high, "step": step, "description": label, "continuous_update": False, **_LOOK}
    if all(isinstance(number, int) for number in (value, low, high, step)):
        return widgets.IntSlider(value, **options)
    return widgets.FloatSlider(value, readout_format=".0f" if step >= 1 else ".1f", **options)


def ladder(label: str, options: Any, value: Any) -> widgets.Widget:
    """A slider over listed values."""
    return widgets.SelectionSlider(options=options, value=value, description=label, continuous_update=False, **_LOOK)


def menu(label: str, options: Any, value: Any = None) -> widgets.Widget:
    chosen = {} if value is None else {"value": value}
    return widgets.Dropdown(options=options, description=label, **chosen, **_LOOK)
