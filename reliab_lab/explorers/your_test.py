"""The panel for the user's own accelerated test."""

from collections.abc import Callable, Mapping
from typing import Any

import ipywidgets as widgets

from reliab_lab.accelerated.model import LINES
from reliab_lab.accelerated.stress import RELATIONS, TEMPERATURE_UNITS
from reliab_lab.data.life_data import LifeData
from reliab_lab.data.reading import names, numbers, words
from reliab_lab.data.reading.life import read_life_data
from reliab_lab.data.reading.preview import Shown
from reliab_lab.errors import InputError
from reliab_lab.explorers.file_panel import FilePanel, Notebook, page_of
from reliab_lab.explorers.settings import Setting, Settings
from reliab_lab.reports.your_test import AcceleratedReport
from reliab_lab.text.names import capitalised, model_name
from reliab_lab.workbench import kinds
from reliab_lab.workbench.first_page import FirstPage

_MOST_COLUMNS = 8
_RELATIONS = {"Not a stress": ""} | {capitalised(name): key for key, name in RELATIONS.items()}
_MODELS = {"Chosen from the data": "auto"} | {capitalised(model_name(key)): key for key in LINES}
_UNITS = {"As its name says": ""} | {name: key for key, name in TEMPERATURE_UNITS.items()}
_ROUNDINGS = {"Up": "up", "To the nearest": "nearest", "Down": "down"}
_KINDS = {"stresses": kinds.text, "use": kinds.number, "known": kinds.number}
_SETTINGS = {
    "title": Setting("Title", hint="of the report"),
    "time_unit": Setting("Unit of time", hint="such as hours"),
    "level": Setting("Confidence", 0.9, steps=(0.5, 0.8, 0.9, 0.95, 0.99)),
    "required_life": Setting("Required life", hint="in use, such as 50000"),
    "required_reliability": Setting("Required reliability", hint="at that life, such as 0.9"),
    "leave_out": Setting("Leave out", [], "a level: {oven_C: 175}"),
    "temperature_unit": Setting("Temperature unit", choices=_UNITS),
    "mission_times": Setting("Mission times", [], "such as 10000 50000", listed=True, folded=True),
    "model": Setting("Model", "auto", choices=_MODELS, folded=True),
    "recorded_to": Setting("Times recorded to", hint="a step, such as 24", folded=True),
    "rounding": Setting("Rounding", "up", choices=_ROUNDINGS, folded=True),
}


def _may_be_a_stress(column: Shown) -> bool:
    has_figures = any(numbers.looks_numeric(cell) or names.is_a_stress(cell) for cell in column.cells)
    return column.role == "stress" or (has_figures and column.role in ("", "group") and not column.is_named)


class StressMenus(widgets.VBox):
    """For each column that may be a stress: its relation, and then its value in use and any known coefficient."""

    def __init__(self, given: Mapping[str, Any], changed: Callable[[], None]) -> None:
        super().__init__(layout={"margin": "0 0 8px"})
        self.changed = changed
        self.rows: dict[str, Settings] = {}
        for name in given["stresses"]:
            self._add(name, {key: (given[key] or {}).get(name) for key in _KINDS})

    def _add(self, name: str, given: Mapping[str, Any]) -> None:
        settings = {
            "stresses": Setting(name, choices=_RELATIONS),
            "use": Setting("Value in use", hint="in the same unit"),
            "known": Setting("Known coefficient", hint="energy or exponent, if any"),
        }
        self.rows[name] = Settings(settings, _KINDS, given, self._moved)
        self._lay_out()

    def offer(self, columns: list[Shown]) -> None:
        for column in filter(_may_be_a_stress, columns):
            is_new = words.plain(column.setting) not in map(words.plain, self.rows)
            if is_new and len(self.rows) < _MOST_COLUMNS:
                self._add(str(column.setting), {})

    def clear(self) -> None:
        self.rows = {}
        self._lay_out()

    def _lay_out(self) -> None:
        for row in self.rows.values():
            relation, *others = row.controls.values()
            row.children = [relation, *others] if relation.value else [relation]
        self.children = list(self.rows.values())

    def _moved(self) -> None:
        self._lay_out()
        self.changed()

    @property
    def values(self) -> dict[str, dict[str, Any]]:
        """The notebook's ``stresses``, ``use`` and ``known``."""
        chosen = {name: row.values for name, row in self.rows.items() if row.controls["stresses"].value}
        return {key: {name: own[key] for name, own in chosen.items() if own[key] is not None} for key in _KINDS}


class AcceleratedPanel(FilePanel):
    def __init__(self, run: Notebook) -> None:
        self.stresses = StressMenus(run.parameters, self.refresh)
        super().__init__(run, run.parameters["data_file"], read_life_data, _SETTINGS, self._reported)
        self.settings.children = [self.stresses, *self.settings.children]

    @property
    def reader_arguments(self) -> dict[str, Any]:
        return super().reader_arguments | {"stress_columns": list(self.stresses.values["stresses"])}

    @property
    def parameters(self) -> dict[str, Any]:
        others = {name: value for name, value in super().parameters.items() if name != "stress_columns"}
        return others | self.stresses.values

    def read(self) -> Any:
        try:
            return super().read()
        finally:  # a file may be readable only once its stresses are named
            if self._last_read[1]:
                self.stresses.offer(self._last_read[1].columns)

    def _reported(self, data: LifeData, file_name: str, values: dict[str, Any]) -> tuple[FirstPage, Any]:
        if not self.stresses.rows:
            raise InputError("This file has no column left for a stress. Add one, with each unit's level in it.")
        if not values["stresses"]:
            raise InputError(
                "Choose the relation of each stress in its menu: usually Arrhenius for a temperature, and inverse "
                "power for a voltage or a load. Then give its value in use."
            )
        return page_of(AcceleratedReport)(data, file_name, values)

    def _uploaded(self, name: str, size: int, content: bytes) -> None:
        self.stresses.clear()
        super()._uploaded(name, size, content)


def accelerated_test(run: Notebook) -> AcceleratedPanel:
    return AcceleratedPanel(run)
