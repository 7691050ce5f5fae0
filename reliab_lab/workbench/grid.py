"""The points of a sweep: each experiment file with each combination of the values given by ``--grid``."""

from collections import Counter
from collections.abc import Collection, Sequence
from dataclasses import dataclass, replace
from itertools import product
from pathlib import Path
from typing import Any

from reliab_lab.errors import InputError
from reliab_lab.workbench import file_names, home, kinds

_LONGEST_NAME = 60


@dataclass(frozen=True)
class Point:
    """One run of a sweep. ``name`` is that of its subfolder, which a lone run does without."""

    name: str
    experiment: Path | None
    values: dict[str, Any]


def _experiments(files: Sequence[str]) -> list[Point]:
    paths = [home.find_input(file) for file in files]
    if len(paths) < 2:
        return [Point("", paths[0] if paths else None, {})]
    if len({path.stem.lower() for path in paths}) < len(paths):
        raise InputError("The files of a sweep need different names, since each names its run folder.")
    return [Point(path.stem, path, {}) for path in paths]


def _written(value: Any) -> str:
    if isinstance(value, dict):
        return "{" + ", ".join(f"{key}={_written(item)}" for key, item in value.items()) + "}"
    if isinstance(value, list):
        return "[" + ", ".join(map(_written, value)) + "]"
    return str(value)


def _axes(grids: Sequence[Sequence[str]], fixed: Collection[str]) -> dict[str, list[Any]]:
    axes: dict[str, list[Any]] = {}
    for name, text in grids:
        if name in axes or name in fixed:
            raise InputError(f"{name} is set twice. Give all of its values in one --grid, and leave it out of -p.")
        axes[name] = kinds.list_of(lambda _, value: value)(f"--grid {name}", text)
        written, times = Counter(map(_written, axes[name])).most_common(1)[0]
        if times > 1:
            raise InputError(f"--grid {name} lists {written} more than once. Give each value once.")
    return axes


def _folder_name(label: str, is_ambiguous: bool) -> str:
    """A name that has lost something gets a tag, so that no other point, now or later, takes its folder."""
    name = file_names.portable(label)
    if name != label or is_ambiguous:
        name += file_names.tag(label)
    return file_names.shortened(name, _LONGEST_NAME)


def points(files: Sequence[str], grids: Sequence[Sequence[str]], fixed: Collection[str]) -> list[Point]:
    """``grids`` has a name and a list as text for each ``--grid``, and ``fixed`` the names that ``-p`` sets."""
    experiments = _experiments(files)
    axes = _axes(grids, fixed)
    if not axes:
        return experiments
    found = []
    for start, *chosen in product(experiments, *axes.values()):
        values = dict(zip(axes, chosen, strict=True))
        parts = [start.name, *(f"{name}={_written(value)}" for name, value in values.items())]
        found.append(Point(", ".join(filter(None, parts)), start.experiment, values))
    spellings = Counter(point.name.casefold() for point in found)  # Windows and macOS ignore case
    return [replace(point, name=_folder_name(point.name, spellings[point.name.casefold()] > 1)) for point in found]
