"""The hidden folder in which a run works until it is finished, and what becomes of one whose run was killed."""

import re
import shutil
import sys
import uuid
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from reliab_lab.workbench.file_names import free_name
from reliab_lab.workbench.run_folder import MANIFEST, retired_for

if sys.platform == "win32":
    from msvcrt import LK_NBLCK, locking

    def _lock(descriptor: int) -> None:
        locking(descriptor, LK_NBLCK, 1)
else:
    from fcntl import LOCK_EX, LOCK_NB, flock

    def _lock(descriptor: int) -> None:
        flock(descriptor, LOCK_EX | LOCK_NB)


@contextmanager
def _claim(stage: Path) -> Iterator[bool]:
    """Whether no other process works in ``stage``. The system frees a lock however its process ends."""
    path = stage.with_name(f"{stage.name}.lock")
    is_ours = False
    try:
        with path.open("ab") as file:
            with suppress(OSError):
                _lock(file.fileno())
                is_ours = True
            yield is_ours
    finally:
        if is_ours or not stage.exists():
            with suppress(OSError):
                path.unlink()


@contextmanager
def staged(folder: Path) -> Iterator[Path]:
    """A new hidden folder beside ``folder``, so that a rename can put it in its place. Unfinished, it is removed."""
    stage = folder.with_name(f".{folder.name}.{uuid.uuid4().hex[:8]}")
    folder.parent.mkdir(parents=True, exist_ok=True)
    with _claim(stage):
        stage.mkdir()
        try:
            yield stage
        finally:
            if not _is_finished(stage):
                shutil.rmtree(stage, ignore_errors=True)


def _is_finished(stage: Path) -> bool:
    return (stage / "report.html").exists() or (stage / MANIFEST).exists()


def _settle(stage: Path, folder: Path) -> Iterator[str]:
    retired = retired_for(stage)
    if retired.exists() and not folder.exists():
        retired.rename(folder)
        yield f"An interrupted run had moved {folder} away. It is restored."
    elif retired.exists() and stage.exists():  # killed between the two renames, and run again by an older version
        place = retired.rename(free_name(folder, "recovered"))
        yield f"An interrupted run had hidden an earlier run. It is now in {place}."
    shutil.rmtree(retired, ignore_errors=True)  # the user's files in it were carried over before the renames
    if _is_finished(stage):
        place = stage.rename(free_name(folder, "new"))
        yield f"A run had finished but was not filed. It is now in {place}."
    shutil.rmtree(stage, ignore_errors=True)


def recover(folder: Path) -> list[str]:
    """Restores or removes what killed runs left beside ``folder``. Returns what the user should be told."""
    pattern = re.compile(rf"(\.{re.escape(folder.name)}\.[0-9a-f]{{8}})(\.previous)?")
    found = [pattern.fullmatch(path.name) for path in folder.parent.glob(".*")]
    told: list[str] = []
    for name in sorted({match[1] for match in found if match}):
        stage = folder.with_name(name)
        with _claim(stage) as is_abandoned:
            if is_abandoned:
                told += _settle(stage, folder)
    return told
