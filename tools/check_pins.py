"""Asks the package index whether each pin has a wheel for the oldest and the newest Python of environment.yml.

Arguments: other Python versions to try, such as 3.15.0. Nothing is installed.
"""

import re
import subprocess
import sys
import tempfile
from pathlib import Path

ROOT = Path(__file__).parents[1]
SOURCE_ONLY = "odfpy"  # plain Python, published without a wheel


def claimed_pythons() -> list[str]:
    environment = (ROOT / "environment.yml").read_text("utf-8")
    oldest, cap = re.findall(r"python>=3\.(\d+),<3\.(\d+)", environment)[0]
    return [f"3.{oldest}.0", f"3.{int(cap) - 1}.0"]


def can_install(python: str) -> bool:
    with tempfile.TemporaryDirectory() as target:
        command = [sys.executable, "-m", "pip", "install", "-q", "--dry-run", "--no-deps", "--target", target]
        command += ["--python-version", python, "--only-binary", ":all:", "--no-binary", SOURCE_ONLY]
        return subprocess.run([*command, "-r", ROOT / "constraints.txt"]).returncode == 0


if __name__ == "__main__":
    failed = [python for python in sys.argv[1:] or claimed_pythons() if not can_install(python)]
    if failed:
        sys.exit(f"The pins do not install on Python {', '.join(failed)}.")
    print("Every pin can be installed.")
