"""Names that every file system takes, Windows included."""

import hashlib
import os
import re
import sys
from itertools import count
from pathlib import Path, PurePosixPath

_FORBIDDEN = re.compile(r'[<>:"/\\|?*\x00-\x1f]')
# Windows takes these for devices, whatever suffix follows.
_DEVICE = re.compile(r"(con|conin\$|conout\$|prn|aux|nul|(com|lpt)[\d¹²³]) *(\.|$)", re.IGNORECASE)
_LONGEST_SUFFIX = 6


def portable(name: str) -> str:
    """The name as it is, unless some file system would refuse it."""
    allowed = _FORBIDDEN.sub("_", name).strip(". ")
    return f"_{allowed}" if _DEVICE.match(allowed) else allowed


def shortened(name: str, longest: int) -> str:
    """Windows takes 260 characters in a path. A name that is cut keeps its suffix, and gets a tag of its own."""
    if len(name) <= longest:
        return name
    suffix = PurePosixPath(name).suffix
    end = tag(name) + (suffix if len(suffix) <= _LONGEST_SUFFIX else "")
    return name[: longest - len(end)] + end


def tag(text: str) -> str:
    """A few characters that tell apart two texts which were given one name."""
    return "~" + hashlib.sha256(ascii(text).encode()).hexdigest()[:6]


def local(relative: str) -> str:
    """A path inside a run folder, changed only where this system would refuse it."""
    return "/".join(map(portable, re.split(r"[/\\]", relative))) if sys.platform == "win32" else relative


def free_name(path: Path, mark: str) -> Path:
    """The first of "table (mark).csv", "table (mark 2).csv" and so on that is not taken."""
    suffix = "" if path.is_dir() else path.suffix
    stem = path.name.removesuffix(suffix)
    marks = (mark if number == 1 else f"{mark} {number}" for number in count(1))
    names = (path.with_name(f"{stem} ({mark}){suffix}") for mark in marks)
    return next(name for name in names if not os.path.lexists(name))
