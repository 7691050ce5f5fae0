import ast
import graphlib
import re
import subprocess
import sys
import tomllib
from collections import Counter

import pytest
import yaml

LAYERS = ["_numerics", "text", "data", "distributions", "fitting", "systems", "accelerated", "repairable", "spares"]
LAYERS += ["redundancy", "fuzzy", "safety", "analysis", "plots", "workbench", "published", "studies", "reports"]
LAYERS += ["explorers", "_released"]
BELOW_ALL = {"errors", "_checks", "_plotting"}


@pytest.fixture(scope="module")
def imports(root):
    """For each module, those of the package that it names anywhere: in a function or for the type checker too."""
    paths = {".".join(path.relative_to(root).with_suffix("").parts): path for path in root.glob("reliab_lab/**/*.py")}
    paths = {name.removesuffix(".__init__"): path for name, path in paths.items()}
    found = {name: set() for name in paths}
    for name, path in paths.items():
        for node in ast.walk(ast.parse(path.read_text("utf-8"))):
            if isinstance(node, ast.ImportFrom) and node.module.startswith("reliab_lab"):
                named = [f"{node.module}.{item.name}" for item in node.names if item.name != "__version__"]
                found[name] |= {full if full in paths else node.module for full in named}
            elif isinstance(node, ast.Import):
                found[name] |= {item.name for item in node.names if item.name.startswith("reliab_lab")}
    return found


def test_importing_the_package_loads_no_notebook_machinery():
    code = "import sys, reliab_lab; print([m for m in ('matplotlib', 'ipywidgets', 'papermill') if m in sys.modules])"
    assert subprocess.check_output([sys.executable, "-c", code], text=True).strip() == "[]"


def test_a_notebooks_run_does_not_wait_for_the_slow_import_of_nbformat():
    start = "from reliab_lab.workbench import Run; Run('00_start_here', {})"
    code = f"{start}; import sys; print('nbformat' in sys.modules)"
    assert subprocess.check_output([sys.executable, "-c", code], text=True).strip() == "False"


def test_imports_point_up_the_layers(imports):
    def place(module):
        layer = module.split(".")[1]
        return -1 if layer in BELOW_ALL else LAYERS.index(layer)

    for module in imports.keys() - {"reliab_lab", "reliab_lab.__main__"}:
        assert all(target in imports and place(target) <= place(module) for target in imports[module]), module


def test_no_files_import_each_other_even_through_others(imports):
    graphlib.TopologicalSorter(imports).prepare()


def test_no_two_classes_of_the_computing_layers_share_a_name(root):
    folders = [root / "reliab_lab" / layer for layer in LAYERS[: LAYERS.index("plots")]]
    sources = [path.read_text("utf-8") for folder in folders for path in folder.rglob("*.py")]
    names = Counter(name for source in sources for name in re.findall(r"^class ([A-Z]\w*)", source, re.MULTILINE))
    assert [name for name, count in names.items() if count > 1] == []


def test_conda_builds_what_make_builds(root):
    project = tomllib.loads((root / "pyproject.toml").read_text())["project"]
    python, _, pip = yaml.safe_load((root / "environment.yml").read_text())["dependencies"]
    assert python.startswith(f"python{project['requires-python']},<")
    assert f"pip install -q {' '.join(pip['pip'])}\n" in (root / "Makefile").read_text().replace('"', "")


def test_every_dependency_is_pinned(root):
    project = tomllib.loads((root / "pyproject.toml").read_text())["project"]
    wanted = project["dependencies"] + sum(project["optional-dependencies"].values(), [])
    pinned = {line.split("==")[0].lower().replace("_", "-") for line in (root / "constraints.txt").read_text().split()}
    assert {re.split("[<>=]", name)[0].lower() for name in wanted} <= pinned


def test_no_annotation_names_what_its_class_hides(root):
    """Python 3.14 reads an annotation late, when a method of the same name has replaced the module or the type."""
    for path in (root / "reliab_lab").rglob("*.py"):
        for owner in (node for node in ast.walk(ast.parse(path.read_text("utf-8"))) if isinstance(node, ast.ClassDef)):
            methods = {node.name for node in owner.body if isinstance(node, ast.FunctionDef)}
            notes = [getattr(node, field, None) for node in ast.walk(owner) for field in ("annotation", "returns")]
            named = {node.id for note in filter(None, notes) for node in ast.walk(note) if isinstance(node, ast.Name)}
            assert not named & methods, f"{path}: {owner.name}"
