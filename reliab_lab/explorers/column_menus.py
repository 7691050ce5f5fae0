"""A file's first rows, with a menu above each column that says how it is read."""

from collections.abc import Callable
from functools import partial
from html import escape
from typing import Any

import ipywidgets as widgets

from reliab_lab.data.reading.preview import Shown
from reliab_lab.data.reading.settings import as_list

_UNUSED = "unused_columns"
_DESIGN = "design"
_MOST_COLUMNS = 40
_LABELS = {
    "time_column": "time",
    "time_end_column": "interval's end",
    "entry_column": "entry age",
    _UNUSED: "not used",
    _DESIGN: "times of one design",
}


def is_column_argument(name: str) -> bool:
    return name.endswith("_column") or name == _UNUSED


class ColumnMenus(widgets.HBox):
    """``arguments`` holds the reader's arguments that name columns. ``changed`` is called after each choice."""

    def __init__(self, arguments: dict[str, Any], changed: Callable[[], None]) -> None:
        super().__init__(layout={"overflow": "auto", "margin": "6px 0"})
        self.add_class("reliab-columns")
        self.arguments = arguments
        self.changed = changed
        self.menus: dict[str | int, widgets.Dropdown] = {}
        self._shown: list[Shown] = []

    def clear(self) -> None:
        self.arguments = dict.fromkeys(self.arguments)
        self.show([])

    def show(self, columns: list[Shown]) -> None:
        if columns == self._shown:
            return
        self._shown = columns
        self.menus = {column.setting: self._menu(column) for column in columns[:_MOST_COLUMNS]}
        self.children = [
            widgets.VBox([self.menus[column.setting], _first_rows(column)], layout={"flex": "0 0 auto"})
            for column in columns[:_MOST_COLUMNS]
        ]

    def _choice_for(self, column: Shown) -> str:
        if not column.is_named:
            return ""
        if column.role == "time" and len(self._with_role("time")) > 1:
            return _DESIGN
        return f"{column.role}_column" if column.role else _UNUSED

    def _with_role(self, role: str) -> list[str | int]:
        return [column.setting for column in self._shown if column.is_named and column.role == role]

    def _menu(self, column: Shown) -> widgets.Dropdown:
        names = list(self.arguments)
        if "group_column" in self.arguments:
            names.append(_DESIGN)
        found = column.role.replace("_", " ") or "not used"
        options = {"find out" if column.is_named else f"found: {found}": ""}
        options |= {_LABELS.get(name, name.removesuffix("_column")): name for name in names}
        menu = widgets.Dropdown(options=options, value=self._choice_for(column), layout={"width": "150px"})
        menu.observe(partial(self._choose, column), "value")
        return menu

    def _choose(self, column: Shown, change: Any) -> None:
        if column.is_named:
            name = f"{column.role}_column" if column.role else _UNUSED
            self.arguments[name] = [other for other in self._with_role(column.role) if other != column.setting] or None
        if change.new in (_UNUSED, _DESIGN):
            name = _UNUSED if change.new == _UNUSED else "time_column"
            self.arguments[name] = [*as_list(self.arguments[name]), column.setting]
        elif change.new:
            self.arguments[change.new] = column.setting
        self.changed()


def _first_rows(column: Shown) -> widgets.HTML:
    line = "<div style='width:140px;padding:0 4px;line-height:1.5;overflow:hidden;white-space:pre;{}'>{} </div>"
    title = line.format("font-weight:bold", escape(column.title[:80]))
    cells = "".join(line.format("", escape(" ".join(cell[:80].split()))) for cell in column.cells)
    return widgets.HTML(f"<div class='tex2jax_ignore mathjax_ignore'>{title}{cells}</div>")
