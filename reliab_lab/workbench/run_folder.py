"""A run folder: its manifest, and replacing one without losing anything."""

import datetime as dt
import json
import os
import platform
import shutil
from contextlib import suppress
from importlib.metadata import version
from pathlib import Path
from typing import Any

from reliab_lab import __version__
from reliab_lab.errors import InputError
from reliab_lab.workbench.file_names import free_name
from reliab_lab.workbench.fingerprint import file_digest

FORMAT = 1
MANIFEST = "manifest.json"


def _files(folder: Path) -> list[str]:
    paths = [path for path in folder.rglob("*") if path.is_symlink() or not path.is_dir()]
    return sorted(path.relative_to(folder).as_posix() for path in paths)


def write_manifest(folder: Path, notebook: Path, parameters: dict[str, Any], inputs: dict[str, str]) -> None:
    """``inputs`` has the hash of each file that the run read."""
    files = _files(folder)
    libraries = {name: version(name) for name in ("numpy", "scipy", "pandas", "matplotlib", "papermill")}
    manifest = {
        "format": FORMAT,
        "notebook": notebook.stem,
        "finished": dt.datetime.now(dt.UTC).isoformat(timespec="seconds"),
        "parameters": parameters,
        "seed": parameters.get("seed"),
        "versions": {"reliab_lab": __version__, "python": platform.python_version(), **libraries},
        "inputs": inputs,
        "files": files,
        "hashes": {name: file_digest(folder / name) for name in files},
    }
    text = json.dumps(manifest, indent=2, ensure_ascii=False, default=str, skipkeys=True)
    (folder / MANIFEST).write_text(text, encoding="utf-8", errors="backslashreplace")


def followed(folder: Path) -> Path:
    """Where a run folder really is. The user may have made it a link, to another disk for example."""
    target = folder.resolve()
    if folder.is_symlink() and not target.parent.is_dir():
        raise InputError(f"{folder} is a link to {target}, which cannot be reached. Connect it, or remove the link.")
    return target


def own_files(folder: Path) -> set[str]:
    """What the last run wrote in ``folder``. Refuses a folder that a run did not make."""
    if not folder.exists() or (folder.is_dir() and not any(folder.iterdir())):
        return set()
    try:
        manifest = json.loads((folder / MANIFEST).read_text(encoding="utf-8"))
        if manifest["format"] <= FORMAT:
            return {*manifest["files"], MANIFEST}
    except (OSError, ValueError, KeyError, TypeError):
        pass
    raise InputError(f"{folder} is not a run folder of this version, so it is left alone. Choose another --out.")


def _written_until(folder: Path, manifest: dict[str, Any]) -> float:
    """When the run wrote its last file. Copying a folder can move the manifest's own time, but not the one in it."""
    until = (folder / MANIFEST).stat().st_mtime
    with suppress(KeyError, TypeError, ValueError):
        until = min(until, dt.datetime.fromisoformat(manifest["finished"]).timestamp() + 2)  # it has whole seconds
    return until


def _edited(folder: Path, own: set[str]) -> list[str]:
    """The run's own files that have been changed since. A manifest without hashes leaves only their times to go by."""
    names = [name for name in _files(folder) if name in own and name != MANIFEST and (folder / name).is_file()]
    if not names:
        return []
    manifest = json.loads((folder / MANIFEST).read_text(encoding="utf-8"))
    if "hashes" in manifest:
        return [name for name in names if file_digest(folder / name) != manifest["hashes"].get(name)]
    until = _written_until(folder, manifest)
    return [name for name in names if (folder / name).stat().st_mtime > until]


def _carry_over(folder: Path, fresh: Path) -> list[Path]:
    """Copies what the user added or edited. Returns the new places of the files that needed another name."""
    own = own_files(folder)
    edited = _edited(folder, own)
    added = [name for name in _files(folder) if name not in own]
    renamed = []
    for name in added + edited:
        target = fresh / name
        if name in edited or os.path.lexists(target):
            target = free_name(target, "yours")
            renamed.append(folder / target.relative_to(fresh))
        target.parent.mkdir(parents=True, exist_ok=True)
        shutil.copy2(folder / name, target, follow_symlinks=False)
    for path in folder.rglob("*"):
        if path.is_dir() and not path.is_symlink() and not any(path.iterdir()):
            (fresh / path.relative_to(folder)).mkdir(parents=True, exist_ok=True)
    return renamed


def retired_for(fresh: Path) -> Path:
    """Where the last run waits while ``fresh`` takes its place."""
    return fresh.with_name(f"{fresh.name}.previous")


def replace(folder: Path, fresh: Path) -> list[Path]:
    """Puts ``fresh`` in the place of ``folder``, keeping the user's files. If that fails, both stay where they were.

    Returns the user's files that were given another name.
    """
    if not folder.exists():
        fresh.rename(folder)
        return []
    renamed = _carry_over(folder, fresh)
    retired = retired_for(fresh)
    folder.rename(retired)
    try:
        fresh.rename(folder)
    except BaseException:
        retired.rename(folder)
        raise
    shutil.rmtree(retired, ignore_errors=True)
    return renamed


def set_aside(fresh: Path, folder: Path) -> Path:
    """Moves a run that could not take the place of ``folder`` to a name beside it. Returns where it is."""
    try:
        return fresh.rename(free_name(folder, "new"))
    except OSError:
        return fresh
