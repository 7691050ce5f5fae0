"""A panel that reports on one file, which the user drops, chooses or pastes."""

import io
import math
from collections.abc import Callable, Mapping
from pathlib import Path
from typing import Any, Protocol

import ipywidgets as widgets

from reliab_lab.data.reading.preview import preview
from reliab_lab.errors import InputError
from reliab_lab.explorers.column_menus import ColumnMenus, is_column_argument
from reliab_lab.explorers.page_panel import PagePanel
from reliab_lab.explorers.settings import Setting, Settings
from reliab_lab.explorers.upload import Upload, whole
from reliab_lab.plots import render
from reliab_lab.reports.base import Report
from reliab_lab.text.message import doubts_among, other_than_doubts
from reliab_lab.workbench.first_page import FirstPage
from reliab_lab.workbench.parameters import shipped_declaration

# Takes what was read, the file's name and all the notebook's parameters. Returns the first page and its plot.
Draw = Callable[[Any, str, dict[str, Any]], tuple[FirstPage, Any]]

_KEPT = ("seed", "b_lives")  # they assume nothing about a file
_YES_OR_NO = {"find out": "", "True": True, "False": False}
# A reader's messages call these by name, so the names are their labels.
_READING: dict[str, dict[str, Any]] = {
    "sheet": {"hint": "the sheet's name"},
    "encoding": {"hint": "such as cp1251"},
    "decimal": {"choices": {"find out": "", "point": ".", "comma": ","}},
    "day_first": {"choices": _YES_OR_NO},
    "as_dates": {"choices": _YES_OR_NO},
    "ages": {"choices": _YES_OR_NO},
    "failure_code": {"hint": "a code, or [one, another]"},
    "suspension_code": {"hint": "a code, or [one, another]"},
    "as_of": {"hint": "the date of the records"},
    "skip_rows": {"hint": "such as 2 14", "listed": True},
}


def page_of(kind: type[Report]) -> Draw:
    """A panel has no sheets, so it holds nothing over."""

    def draw(records: Any, file_name: str, values: dict[str, Any]) -> tuple[FirstPage, Any]:
        report = kind.on(records, file_name, values)
        return report.first_page(room=math.inf), report.plot()

    return draw


class Notebook(Protocol):
    """The part of a notebook's run that a panel needs."""

    name: str
    parameters: dict[str, Any]

    def save_report(self, content: bytes, file_name: str, changes: dict[str, Any]) -> Path: ...


class FilePanel(PagePanel):
    """Starts on the file at ``path``. The keys of ``settings`` are parameters of the shipped notebook.

    The page and the saved report take the same values. A parameter that has no control is left empty in both, and a
    new file clears every control, so nothing acts unseen or carries over.
    """

    def __init__(
        self, run: Notebook, path: str, reader: Callable[..., Any], settings: Mapping[str, Setting], draw: Draw
    ) -> None:
        self.run = run
        self.reader = reader
        self.draw = draw
        self.file_name = Path(path).name
        self._content = Path(path).read_bytes()
        self._size = len(self._content)
        self._last_read: tuple[Any, Any] = None, None

        given = run.parameters
        kinds = shipped_declaration(run.name).kinds
        self._without_controls = {name: given.get(name) if name in _KEPT else None for name in kinds}
        arguments = [name for name in reader.__kwdefaults__ or {} if name in kinds and name not in settings]
        columns = [name for name in arguments if is_column_argument(name)]
        options = {name: Setting(name, **_READING.get(name, {})) for name in arguments if name not in columns}
        self.settings = Settings(settings, kinds, given, self.refresh)
        self.columns = ColumnMenus({name: given.get(name) for name in columns}, self.refresh)
        self.options = Settings(options, kinds, given, self.refresh)
        self.options.layout.flex_flow = "row wrap"
        self.notes = widgets.HTML()
        self.reading = widgets.Accordion([widgets.VBox([self.columns, self.notes, self.options])])

        super().__init__(self._page, self._report, Upload(self._uploaded), self.settings, [self.reading])
        is_example = Path(path).parent.parts[-2:] == ("experiments", "data")
        self.tell(f"This is {'an example' if is_example else 'the file set in the notebook'}, {self.file_name}.")
        self.refresh()

    @property
    def reader_arguments(self) -> dict[str, Any]:
        return self.options.values | self.columns.arguments

    @property
    def parameters(self) -> dict[str, Any]:
        return self._without_controls | self.reader_arguments | self.settings.values

    def read(self) -> Any:
        stream = io.BytesIO(whole(self.file_name, self._size, self._content))
        stream.name = self.file_name
        arguments = self.reader_arguments
        if self._last_read[0] != arguments:
            self._last_read = arguments, preview(self.reader, stream, arguments)
        read = self._last_read[1]
        self.columns.show(read.columns)
        if isinstance(read.found, InputError):
            self.reading.selected_index = 0
            raise read.found
        return read.found

    def _page(self) -> tuple[FirstPage, Any]:
        self.notes.value = ""
        self.reading.titles = ("How the file was read",)
        found = self.read()
        self.notes.value = render.paragraphs([" ".join(other_than_doubts(found.reading))])
        if doubts_among(found.reading):
            self.reading.titles = ("How the file was read: click here to settle the warning",)
        return self.draw(found, self.file_name, self.parameters)

    def _report(self) -> Path:
        return self.run.save_report(self._content, self.file_name, self.parameters)

    def _uploaded(self, name: str, size: int, content: bytes) -> None:
        self.file_name = name
        self._size = size
        self._content = content
        self._last_read = None, None
        self.reading.selected_index = None
        self.columns.clear()
        cleared = self.settings.clear() + self.options.clear()
        afresh = f" Cleared for the new file: {'; '.join(cleared)}." if cleared else ""
        self.blank()
        self.tell(f"This is your file, {name}.{afresh}", own=True)
        self.refresh()
