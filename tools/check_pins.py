"""Asks the package index whether the pins have wheels, and lack nothing, here and on Windows, for each claimed Python.

Arguments: other Python versions to try, such as 3.15.0. Nothing is installed.
"""

import json
import re
import subprocess
import sys
import tempfile
from pathlib import Path

from packaging.requirements import Requirement
from packaging.utils import canonicalize_name

ROOT = Path(__file__).parents[1]
SOURCE_ONLY = "odfpy"  # plain Python, published without a wheel
# For each system: pip's options, and the markers in which it differs from this one.
SYSTEMS: dict[str, tuple[list[str], dict[str, str]]] = {
    "this system": ([], {}),
    "Windows": (["--platform", "win_amd64"], {"sys_platform": "win32", "os_name": "nt", "platform_system": "Windows"}),
}


def claimed_pythons() -> list[str]:
    environment = (ROOT / "environment.yml").read_text("utf-8")
    oldest, cap = re.findall(r"python>=3\.(\d+),<3\.(\d+)", environment)[0]
    return [f"3.{minor}.0" for minor in range(int(oldest), int(cap))]


def applying(lines: list[str], markers: dict[str, str]) -> dict[str, Requirement]:
    """pip would judge a marker by the Python that runs it, not by the one that it is asked about."""
    wanted = [Requirement(line) for line in lines if not line.startswith("#")]
    return {canonicalize_name(item.name): item for item in wanted if not item.marker or item.marker.evaluate(markers)}


def fault(python: str, options: list[str], markers: dict[str, str]) -> str:
    markers = markers | {"python_full_version": python, "python_version": python.rpartition(".")[0]}
    pins = applying((ROOT / "constraints.txt").read_text("utf-8").splitlines(), markers)
    with tempfile.TemporaryDirectory() as target:
        command = [sys.executable, "-m", "pip", "install", "-q", "--dry-run", "--no-deps", "--target", target]
        command += ["--python-version", python, "--only-binary", ":all:", "--no-binary", SOURCE_ONLY, *options]
        command += ["--report", f"{target}/report.json", *(f"{name}{pin.specifier}" for name, pin in pins.items())]
        if subprocess.run(command).returncode:
            return "a pin has no wheel"
        packages = json.loads(Path(target, "report.json").read_bytes())["install"]
    needed = applying([line for found in packages for line in found["metadata"].get("requires_dist", [])], markers)
    missing = sorted(needed.keys() - pins.keys())
    return f"no pin for {', '.join(missing)}" if missing else ""


if __name__ == "__main__":
    faults = {
        f"Python {python} on {system}": fault(python, *SYSTEMS[system])
        for python in sys.argv[1:] or claimed_pythons()
        for system in SYSTEMS
    }
    if any(faults.values()):
        sys.exit("\n".join(f"{where}: {what}." for where, what in faults.items() if what))
    print("Every pin can be installed, and none is missing.")
