"""What the package needs is declared, and the pins suit every Python that is claimed."""

import ast
import re
import sys
import tomllib
from importlib import metadata

import pytest
from packaging.requirements import Requirement
from packaging.specifiers import SpecifierSet
from packaging.utils import canonicalize_name


def imported_by(path):
    for node in ast.walk(ast.parse(path.read_text("utf-8"))):
        if isinstance(node, ast.Import):
            yield from (alias.name.partition(".")[0] for alias in node.names)
        elif isinstance(node, ast.ImportFrom) and not node.level:
            yield node.module.partition(".")[0]


def test_whatever_is_imported_is_declared(root):
    project = tomllib.loads((root / "pyproject.toml").read_text("utf-8"))["project"]
    wanted = project["dependencies"] + project["optional-dependencies"]["dask"]
    declared = {canonicalize_name(Requirement(line).name) for line in wanted}
    imported = {name for path in (root / "reliab_lab").rglob("*.py") for name in imported_by(path)}
    providers = metadata.packages_distributions()
    outside = imported - set(sys.stdlib_module_names) - {"reliab_lab"}
    assert {name for name in outside if declared.isdisjoint(map(canonicalize_name, providers[name]))} == set()


def test_the_pins_accept_the_oldest_and_the_newest_python_claimed(root):
    """From the installed packages' metadata. tools/check_pins.py also asks the index for their wheels."""
    oldest, cap = re.findall(r"python>=3\.(\d+),<3\.(\d+)", (root / "environment.yml").read_text("utf-8"))[0]
    pins = re.findall(r"^(\S+)==([\w.]+)", (root / "constraints.txt").read_text("utf-8"), re.MULTILINE)
    installed = {(canonicalize_name(found.name), found.version): found for found in metadata.distributions()}
    keys = [(canonicalize_name(name), version) for name, version in pins]
    needs = {key: installed[key].metadata.get("Requires-Python", "") for key in keys if key in installed}
    if not needs:
        pytest.skip("none of the pinned versions is installed")
    for python in (f"3.{oldest}.0", f"3.{int(cap) - 1}.0"):
        assert {key: need for key, need in needs.items() if python not in SpecifierSet(need)} == {}


@pytest.mark.parametrize("python", ["3.11", "3.12", "3.13", "3.14"])
@pytest.mark.parametrize(
    "system", [("linux", "posix", "Linux"), ("win32", "nt", "Windows"), ("darwin", "posix", "Darwin")]
)
def test_what_a_pinned_package_needs_on_another_system_is_pinned_too(root, python, system):
    markers = dict(zip(["sys_platform", "os_name", "platform_system"], system, strict=True))
    markers |= {"python_version": python, "python_full_version": f"{python}.0"}
    pins = re.findall(r"^(\S+)==([\w.]+)", (root / "constraints.txt").read_text("utf-8"), re.MULTILINE)
    versions = {canonicalize_name(name): version for name, version in pins}
    pinned = [
        found for found in metadata.distributions() if versions.get(canonicalize_name(found.name)) == found.version
    ]
    needs = [Requirement(line) for found in pinned for line in found.requires or []]
    needed = {canonicalize_name(need.name) for need in needs if not need.marker or need.marker.evaluate(markers)}
    assert needed - versions.keys() == set()
