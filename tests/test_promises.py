"""What has been released keeps working."""

import inspect
import json
import re

import reliab_lab as rl
from reliab_lab import plots
from reliab_lab.workbench import home, parameters, run_folder

MODULES = [rl, rl.fitting, rl.spares, rl.redundancy, rl.fuzzy, rl.safety, plots]


def arguments(name, function):
    """A line for each argument, with its position and its default."""
    yield name
    for place, item in enumerate(inspect.signature(function).parameters.values()):
        position = "" if item.kind is item.KEYWORD_ONLY else f" {place}"
        if item.name != "self" and not item.name.startswith("_"):
            yield f"{name}{position} {item.replace(annotation=item.empty)}"


def public_lines():
    for module in MODULES:
        for name in module.__all__:
            item, full = getattr(module, name), f"{module.__name__}.{name}".replace("reliab_lab", "rl")
            yield from arguments(full, item) if inspect.isfunction(item) else [full]
            if inspect.isclass(item) and not issubclass(item, Exception):
                if module in (rl, rl.safety):  # the other classes are results, which users do not construct
                    yield from arguments(full, item)
                for member in (member for member in dir(item) if not member.startswith("_")):
                    owner = next(base for base in item.__mro__ if member in vars(base))
                    if owner is not rl.Distribution or item is owner:
                        value = getattr(item, member)
                        yield from (
                            arguments(f"{full}.{member}", value) if inspect.isfunction(value) else [f"{full}.{member}"]
                        )
    for notebook, path in home.shipped_notebooks().items():
        yield from (f"{notebook} {name}" for name in parameters.inspect(path)[0])


def test_the_public_names_are_the_released_ones(root):
    assert set(public_lines()) == set((root / "tests/public_api.txt").read_text().splitlines())


def test_every_public_name_is_documented(root):
    words = set(re.findall(r"\w+", (root / "docs/api.md").read_text("utf-8")))
    assert {name for module in MODULES for name in module.__all__} <= words


def test_a_run_folder_of_format_1_opens(tmp_path):
    manifest = {"format": 1, "notebook": "01_models_and_schemes", "files": ["report.html", "tables/schemes.csv"]}
    (tmp_path / "manifest.json").write_text(json.dumps(manifest))
    assert run_folder.own_files(tmp_path) == {"manifest.json", "report.html", "tables/schemes.csv"}
