"""A run folder: its manifest, and replacing one without losing anything."""

import datetime as dt
import hashlib
import json
import platform
import shutil
from collections.abc import Iterable
from importlib.metadata import version
from pathlib import Path
from typing import Any

from reliab_lab import __version__
from reliab_lab.errors import InputError

FORMAT = 1
MANIFEST = "manifest.json"


def _files(folder: Path) -> list[str]:
    return sorted(path.relative_to(folder).as_posix() for path in folder.rglob("*") if not path.is_dir())


def _sha256(path: Path) -> str:
    with path.open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()


def write_manifest(folder: Path, notebook: Path, parameters: dict[str, Any], inputs: Iterable[Path]) -> None:
    libraries = {name: version(name) for name in ("numpy", "scipy", "pandas", "matplotlib", "papermill")}
    manifest = {
        "format": FORMAT,
        "notebook": notebook.stem,
        "finished": dt.datetime.now(dt.UTC).isoformat(timespec="seconds"),
        "parameters": parameters,
        "seed": parameters.get("seed"),
        "versions": {"reliab_lab": __version__, "python": platform.python_version(), **libraries},
        "inputs": {str(path): _sha256(path) for path in (notebook, *inputs)},
        "files": _files(folder),
    }
    (folder / MANIFEST).write_text(json.dumps(manifest, indent=2, ensure_ascii=False, default=str), encoding="utf-8")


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


def replace(folder: Path, fresh: Path) -> None:
    """Puts ``fresh`` in the place of ``folder``, keeping any files that the user added there."""
    own, retired = own_files(folder), fresh.with_name(fresh.name + ".previous")
    if folder.exists():
        for name in set(_files(folder)) - own:
            target = fresh / name
            while target.exists():
                target = target.with_stem(target.stem + " (yours)")
            target.parent.mkdir(parents=True, exist_ok=True)
            shutil.copy2(folder / name, target, follow_symlinks=False)
        folder.rename(retired)
    fresh.rename(folder)
    shutil.rmtree(retired, ignore_errors=True)
