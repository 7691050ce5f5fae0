"""A panel that works on a file which the user uploads or pastes, and can save its report."""

import base64
import io
from collections.abc import Callable, Mapping
from html import escape
from pathlib import Path
from typing import Any, Protocol

import ipywidgets as widgets

from reliab_lab import _checks
from reliab_lab.data.reading import limits
from reliab_lab.data.reading.preview import preview
from reliab_lab.data.reading.settings import SWITCHES, as_list
from reliab_lab.data.reading.table import DOUBT, doubts
from reliab_lab.errors import InputError
from reliab_lab.explorers.column_menus import ColumnMenus, is_column_argument
from reliab_lab.explorers.panel import Draw, Panel, field, menu
from reliab_lab.explorers.upload import Upload
from reliab_lab.plots import render

_LISTS = ("failure_code", "suspension_code", "skip_rows")


class Notebook(Protocol):
    """The part of a notebook's run that a panel needs."""

    parameters: dict[str, Any]

    def save_report(self, content: bytes, file_name: str, changes: dict[str, Any]) -> Path: ...


def numbers(name: str, text: str) -> list[float]:
    """Positive numbers typed in a box, separated by spaces or semicolons."""
    words = [word.rstrip(",") for word in text.replace(";", " ").split()]
    if any("," in word for word in words):
        raise InputError(f"{name}: write decimals with a point, and put a space between numbers.")
    return [_checks.positive(name, _checks.from_text(word)) for word in words]


def _option(name: str, value: Any) -> widgets.Widget:
    if name == "decimal":
        return menu(name, {"find out": "", "point": ".", "comma": ","}, value or "")
    if name in SWITCHES:
        return menu(name, {"find out": "", "True": True, "False": False}, "" if value is None else value)
    return field(name, "; ".join(map(str, as_list(value))), "separate several with ;" if name in _LISTS else "")


class FilePanel(Panel):
    """``settings`` turns the controls' values into notebook parameters; ``draw`` takes what was read, and those."""

    def __init__(
        self,
        run: Notebook,
        path: str,
        reader: Callable[..., Any],
        settings: Callable[..., dict[str, Any]],
        draw: Draw,
        controls: Mapping[str, widgets.Widget],
    ) -> None:
        self.run = run
        self.reader = reader
        self.settings = settings
        self.file = Path(path).name, Path(path).read_bytes()
        self._size = len(self.file[1])
        names = [name for name in reader.__kwdefaults__ or {} if name not in controls]
        given = {name: run.parameters.get(name) for name in names}
        self.columns = ColumnMenus({name: given[name] for name in names if is_column_argument(name)}, self.refresh)
        self.options = {name: _option(name, given[name]) for name in names if not is_column_argument(name)}
        self.upload = Upload(self._uploaded)
        self.paste = widgets.Textarea(placeholder="or paste cells here, then click outside", continuous_update=False)
        self.save = widgets.Button(description="Save the report", button_style="primary")
        self.saved = widgets.HTML()
        self._read: tuple[Any, Any] = None, None

        def draw_file(**values: Any) -> tuple[Any, list[str]]:
            self.saved.value = ""
            found = self.read()
            drawing, sentences = draw(found, **settings(**values))
            unsettled = doubts(found.reading)
            notes = " ".join(note for note in found.reading if not note.startswith(DOUBT))
            rest = [sentence for sentence in sentences if sentence not in unsettled]
            return drawing, [*(DOUBT + doubt for doubt in unsettled), *rest, f"How the file was read: {notes}"]

        super().__init__(draw_file, **controls)
        self.reading = widgets.Accordion([widgets.Box(list(self.options.values()), layout={"flex_flow": "row wrap"})])
        self.reading.titles = ("How to read the file (only if a message asks)",)
        top = widgets.HBox([self.upload, self.paste, self.save])
        self.children = (top, self.saved, self.columns, self.reading, self.row, self.message, self.picture)
        self.paste.observe(self._pasted, "value")
        self.save.on_click(self._save)
        for option in self.options.values():
            option.observe(self.refresh, "value")

    @property
    def reader_arguments(self) -> dict[str, Any]:
        given = {name: None if option.value == "" else option.value for name, option in self.options.items()}
        for name in _LISTS:
            given[name] = [item.strip() for item in self.options[name].value.split(";") if item.strip()] or None
        return given | self.columns.arguments

    def read(self) -> Any:
        name, content = self.file
        if len(content) < self._size:
            self.columns.show([])
            limits.refuse_above(self._size, limits.FILE_BYTES, name, "the file")
            raise InputError(f"Only part of {name} arrived. Upload it again.")
        if self._read[0] != (key := (self.file, self.reader_arguments)):
            stream = io.BytesIO(content)
            stream.name = name
            self._read = key, preview(self.reader, stream, self.reader_arguments)
        self.columns.show(self._read[1].columns)
        if isinstance(self._read[1].found, InputError):
            raise self._read[1].found
        return self._read[1].found

    def _uploaded(self, name: str, size: int, content: bytes) -> None:
        """What settled the last file may be wrong for this one, so those choices are cleared."""
        self.file = name, content
        self._size = size
        self.columns.clear()
        for option in self.options.values():
            option.unobserve(self.refresh, "value")
            option.value = ""
            option.observe(self.refresh, "value")
        self.refresh()

    def _pasted(self, change: Any) -> None:
        if change.new.strip():
            content = change.new.encode()
            self._uploaded("pasted.txt", len(content), content)

    def _save(self, _button: object = None) -> None:
        self.save.disabled = True
        self.saved.value = render.paragraphs(["Making the report…"])
        try:
            if self.error:
                raise InputError("Nothing was saved: settle the message below first.")
            path = self.run.save_report(
                self.file[1], self.file[0], self.reader_arguments | self.settings(**self.values)
            )
            address = base64.b64encode(path.read_bytes()).decode()
            name = escape(Path(self.file[0]).stem)
            link = f'<a download="{name}.html" href="data:text/html;base64,{address}"><u>Download the report</u></a>'
            self.saved.value = render.paragraphs([f"Saved with its tables and figures in {path.parent}"]) + link
        except (InputError, OSError) as error:
            self.saved.value = render.paragraphs([str(error)], "color:#b3261e")
        finally:
            self.save.disabled = False
