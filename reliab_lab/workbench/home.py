"""Where the shipped notebooks, experiments and docs are, and copying them out."""

import json
import shutil
from contextlib import suppress
from pathlib import Path
from typing import Any

from reliab_lab.errors import InputError

_PACKAGE = Path(__file__).parents[1]
HOME = _PACKAGE if (_PACKAGE / "notebooks").is_dir() else _PACKAGE.parent  # a wheel, or a checkout
_SHIPPED = ("notebooks", "experiments", "docs")


def _notebooks(folder: Path) -> dict[str, Path]:
    return {path.stem: path for path in sorted(folder.glob("[0-9][0-9]_*.ipynb"))}


def shipped_notebooks() -> dict[str, Path]:
    return _notebooks(HOME / "notebooks")


def studies() -> list[str]:
    """The shipped notebooks whose metadata marks them as studies. The command runs these when it is given none."""
    metadata = {name: json.loads(path.read_bytes())["metadata"] for name, path in shipped_notebooks().items()}
    return [name for name in metadata if metadata[name].get("reliab_lab_study")]


def find_notebook(wanted: str) -> Path:
    """By path, number or name. A copy in ./notebooks comes before the shipped one."""
    if Path(wanted).suffix == ".ipynb" and Path(wanted).is_file():
        return Path(wanted).resolve()
    known = shipped_notebooks() | _notebooks(Path.cwd() / "notebooks")
    name = wanted.removesuffix(".ipynb")
    if name in known:
        return known[name]
    matches = [stem for stem in known if name.zfill(2) == stem[:2] or name == stem[3:]]
    shipped = [stem for stem in matches if (HOME / "notebooks" / f"{stem}.ipynb").exists()]
    if len(shipped or matches) == 1:
        return known[(shipped or matches)[0]]
    for path in (Path(f"{name}.ipynb"), Path("notebooks", f"{name}.ipynb")):
        if path.is_file():
            return path.resolve()
    raise InputError(f"No single notebook is called {wanted!r}. Give a path to one, or one of: {', '.join(known)}.")


def find_input(text: str, *also: Path) -> Path:
    """A user's file: from their directory first, then from the folders in ``also``."""
    path = Path(text).expanduser()
    folders = [Path.cwd(), *also]
    if path.parts[:1] == ("experiments",):  # the examples, also from a kernel started in notebooks/
        folders += [Path.cwd().parent, HOME]
    for folder in folders:
        if (folder / path).is_file():
            return (folder / path).resolve()
    raise InputError(f"There is no file {text!r} in {Path.cwd()}. Check the name, or give the full path.")


def locate_files(value: Any, key: object, folders: list[Path], found: list[Path]) -> Any:
    """Makes the files named under ``file`` or ``…_file`` absolute, and notes them in ``found``."""
    if isinstance(value, dict):
        return {name: locate_files(item, name, folders, found) for name, item in value.items()}
    if isinstance(value, list):
        return [locate_files(item, key, folders, found) for item in value]
    if isinstance(value, str) and (key == "file" or str(key).endswith(("_file", ".file"))):
        with suppress(InputError):  # whoever reads the file reports it, with its place
            found.append(find_input(value, *folders))
            return str(found[-1])
    return value


def copy_out(target: Path) -> tuple[list[Path], list[Path]]:
    """Copies the notebooks, experiments and docs. Returns the files written, and those left as they were."""
    written: list[Path] = []
    kept: list[Path] = []
    for source in sorted(path for folder in _SHIPPED for path in (HOME / folder).rglob("*")):
        relative = source.relative_to(HOME)
        if not source.is_file() or any(part.startswith(".") or part == "runs" for part in relative.parts):
            continue
        destination = target / relative
        if destination.exists() or destination.is_symlink():
            kept.append(destination)
        else:
            destination.parent.mkdir(parents=True, exist_ok=True)
            written.append(Path(shutil.copyfile(source, destination)))
    return written, kept
