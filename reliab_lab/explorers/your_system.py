"""A panel for the user's own system: its description, its parts' files, and the first page of its report."""

import math
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import ipywidgets as widgets
import yaml

from reliab_lab.data.reading import limits
from reliab_lab.errors import InputError
from reliab_lab.explorers.page_panel import PagePanel
from reliab_lab.explorers.settings import Setting, Settings
from reliab_lab.explorers.upload import Upload, whole
from reliab_lab.plots import render
from reliab_lab.reports.your_system import SystemReport
from reliab_lab.systems.description import DescriptionError
from reliab_lab.text.names import listed
from reliab_lab.workbench import Run, home, parameters, saving
from reliab_lab.workbench.experiment import line_of, parse_yaml
from reliab_lab.workbench.first_page import FirstPage

_SETTINGS = {
    "title": Setting("Title", "", hint="of the report"),
    "mission_time": Setting("Mission time"),
    "time_unit": Setting("Unit of time", "", hint="of every part"),
    "required_reliability": Setting("Required reliability", hint="such as 0.95"),
    "level": Setting("Confidence", 0.9, steps=(0.6, 0.8, 0.9, 0.95, 0.99)),
}
_HELP = (
    "Edit this, or paste your own, then click outside it. A part is {file: pumps.csv}, {reliability: 0.99}, "
    "{mtbf: 50000}, {failure_rate: 2e-5} or {distribution: weibull, shape: 2, scale: 900}. A block is series, parallel "
    "or cold_standby with a list of members, or k_out_of_n with k and of."
)


def _with_files_at(parts: Any, places: Mapping[str, str]) -> Any:
    if not isinstance(parts, dict):
        return parts
    moved = dict(parts)
    for name, file in _files_named(parts).items():
        moved[name] = parts[name] | {"file": places[file]}
    return moved


def _files_named(parts: Any) -> dict[Any, str]:
    """By part. Whatever else is wrong with the parts is left for their reader to report."""
    specs = parts.items() if isinstance(parts, dict) else ()
    return {name: str(spec["file"]) for name, spec in specs if isinstance(spec, dict) and "file" in spec}


def _short(path: str) -> str:
    """The path as a user would type it, if that leads to the same file."""
    for folder in (Path.cwd(), Path.cwd().parent, home.HOME):
        if Path(path).is_relative_to(folder / "experiments"):
            return Path(path).relative_to(folder).as_posix()
    return path


def _bare(path: str) -> str:
    return path.replace("\\", "/").rpartition("/")[2]


def _plain(value: Any) -> Any:
    """Only the types that YAML writes: text that was read from it is of a class of its own."""
    if isinstance(value, dict):
        return {_plain(key): _plain(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [_plain(item) for item in value]
    return value if value is None or type(value) in (bool, int, float) else str(value)


def _described(given: Mapping[str, Any]) -> str:
    shortened = {file: _short(file) for file in _files_named(given["parts"]).values()}
    values = {"parts": _with_files_at(given["parts"], shortened), "system": given["system"]}
    return yaml.safe_dump(_plain(values), allow_unicode=True, sort_keys=False, default_flow_style=None, width=100)


class SystemPanel(PagePanel):
    """The description is the text of an experiment file. A setting that it holds takes the place of its control.

    ``report`` is the notebook's own. It is shown first, so that its work is not done twice.
    """

    def __init__(self, run: Run, report: SystemReport) -> None:
        self.run = run
        self._opening: SystemReport | None = report
        self.declaration = parameters.shipped_declaration(run.name)
        self.uploads: dict[str, tuple[int, bytes]] = {}  # the size that each file should have, and its content
        self.settings = Settings(_SETTINGS, self.declaration.kinds, run.parameters, self.refresh)
        self._first_text = _described(run.parameters)
        self.text = widgets.Textarea(self._first_text, rows=13, continuous_update=False, layout={"width": "99%"})
        self.text.add_class("reliab-description")
        hint = widgets.HTML(render.paragraphs([_HELP]))
        upload = Upload(self._take, "Drop your parts' files here, or a whole description (.yaml)", several=True)
        super().__init__(self._first_page, self._save_report, upload, self.settings, [hint, self.text])
        self.text.observe(self.refresh, "value")
        self._tell_whose(set())
        self.refresh()

    def _take(self, name: str, size: int, content: bytes) -> None:
        if Path(name).suffix.lower() in (".yaml", ".yml") and len(content) == size:
            self.text.value = content.decode("utf-8-sig", errors="replace")
        else:
            self.uploads[name] = size, content
            self.refresh()

    def _typed(self) -> dict[str, Any]:
        typed = parse_yaml("The description", self.text.value)
        if not isinstance(typed, dict) or not {"parts", "system"} <= typed.keys():
            raise InputError("The description needs both parts: and system:, each at the start of a line.")
        for name, control in self.settings.controls.items():
            control.layout.display = "none" if name in typed else None
        return self.declaration.convert(typed, self.run.parameters)

    def _content(self, path: str) -> bytes:
        name = _bare(path)
        if name in self.uploads:
            return whole(name, *self.uploads[name])
        try:
            found = home.find_input(path)
        except InputError:
            raise InputError(f"The description names {name}. Drop that file above.") from None
        limits.refuse_above(found.stat().st_size, limits.FILE_BYTES, name, "the file")
        return found.read_bytes()

    def _experiment(self) -> tuple[dict[str, Any], dict[str, bytes]]:
        """The parameters as a saved run has them, and the files by name. The page shown is made from the same."""
        self._tell_whose(set())
        values = self.run.parameters | self.settings.values | self._typed()
        paths = set(_files_named(values["parts"]).values())
        self._tell_whose(set(map(_bare, paths)))
        for name in ("mission_time", "required_reliability"):
            if values[name] is None:
                raise InputError(f"Fill in the box “{_SETTINGS[name].label}”.")
        places = {path: saving.place_of(_bare(path)) for path in paths}
        if len(set(places.values())) < len(paths):
            raise InputError(f"Files are told apart by name alone. Rename one of {listed(sorted(paths))}.")
        files = {_bare(path): self._content(path) for path in sorted(paths)}
        return values | {"parts": _with_files_at(values["parts"], places)}, files

    def _tell_whose(self, named: set[str]) -> None:
        used = [name for name in self.uploads if name in named]
        unused = [name for name in self.uploads if name not in named]
        is_edited = self.text.value != self._first_text
        told = "Your system" if is_edited else "The system described in this notebook"
        told += f", with your {listed(used)}." if used else "."
        if unused:
            told += f" Not used: {listed(unused)}. Name it in a part, as in pump: {{file: {unused[0]}}}."
        self.tell(told, own=is_edited or bool(self.uploads))

    def _report(self) -> SystemReport:
        values, files = self._experiment()
        try:
            return SystemReport.of(values, {saving.place_of(name): content for name, content in files.items()})
        except DescriptionError as error:
            line = line_of(self.text.value.encode(), error.place)
            raise InputError(f"Line {line}: {error}" if line else str(error)) from None

    def _first_page(self) -> tuple[FirstPage, Any]:
        report = self._opening or self._report()
        self._opening = None
        return report.first_page(room=math.inf), report.plot()

    def _save_report(self) -> Path:
        values, files = self._experiment()
        return saving.run_with(self.run.name, _plain(values), files, values["title"] or "system")


def system(run: Run, report: SystemReport) -> SystemPanel:
    return SystemPanel(run, report)
