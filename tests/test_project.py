import ast
import re
import subprocess
import sys
import tomllib

import yaml

LAYERS = [
    "data",
    "distributions",
    "fitting",
    "systems",
    "accelerated",
    "repairable",
    "spares",
    "redundancy",
    "fuzzy",
    "safety",
]
LAYERS += ["plots", "workbench", "published", "studies", "reports", "explorers"]
RELEASED_PATHS = {"life_report.py", "your_fleet.py", "your_life_data.py"}  # in studies/, where released notebooks look


def test_importing_the_package_loads_no_notebook_machinery():
    code = "import sys, reliab_lab; print([m for m in ('matplotlib', 'ipywidgets', 'papermill') if m in sys.modules])"
    assert subprocess.check_output([sys.executable, "-c", code], text=True).strip() == "[]"


def test_a_notebooks_run_does_not_wait_for_the_slow_import_of_nbformat():
    start = "from reliab_lab.workbench import Run; Run('00_start_here', {})"
    code = f"{start}; import sys; print('nbformat' in sys.modules)"
    assert subprocess.check_output([sys.executable, "-c", code], text=True).strip() == "False"


def lazy_plot_imports(tree):
    """The one exception to the order of the layers: a method named plot may import the plots when it is called."""
    methods = [node for node in tree if isinstance(node, ast.FunctionDef) and node.name == "plot"]
    return [line for method in methods for line in method.body if ast.unparse(line) == "from reliab_lab import plots"]


def test_imports_point_up_the_layers(root):
    for path in (root / "reliab_lab").rglob("*.py"):
        layer = path.relative_to(root / "reliab_lab").parts[0].removesuffix(".py")
        if layer not in LAYERS or path.name in RELEASED_PATHS:
            continue
        tree = list(ast.walk(ast.parse(path.read_text("utf-8"))))
        allowed = lazy_plot_imports(tree)
        nodes = [node for node in tree if isinstance(node, ast.ImportFrom) and node not in allowed]
        targets = {f"{node.module}.{name.name}".split(".")[1] for node in nodes for name in node.names}
        assert not targets & set(LAYERS[LAYERS.index(layer) + 1 :]), path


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
