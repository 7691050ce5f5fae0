"""What has been released keeps working."""

import inspect
import json
import re

import reliab_lab as rl
from reliab_lab import plots, workbench
from reliab_lab.workbench import home, kinds, parameters, run_folder

MODULES = [
    rl,
    rl.fitting,
    rl.accelerated,
    rl.repairable,
    rl.spares,
    rl.redundancy,
    rl.fuzzy,
    rl.safety,
    plots,
    workbench,
]
BUILT_BY_USERS = [rl, rl.safety, workbench]  # the other modules' classes are results


def arguments(name, function):
    """A line for each argument, with its position and its default."""
    yield name
    for place, item in enumerate(inspect.signature(function).parameters.values()):
        position = "" if item.kind is item.KEYWORD_ONLY else f" {place}"
        if item.name != "self" and not item.name.startswith("_"):
            yield f"{name}{position} {item.replace(annotation=item.empty)}"


def own_members(cls):
    """What every distribution inherits is listed once."""
    for member in dir(cls):
        owner = next(base for base in cls.__mro__ if member in vars(base))
        if not member.startswith("_") and (owner is not rl.Distribution or cls is owner):
            yield member


def public_items():
    """Each public name, with what a user calls by it, or None."""
    for module in MODULES:
        for name in module.__all__:
            item = getattr(module, name)
            full = f"{module.__name__}.{name}".replace("reliab_lab", "rl")
            is_class = inspect.isclass(item) and not issubclass(item, Exception)
            is_called = inspect.isfunction(item) or (is_class and module in BUILT_BY_USERS)
            yield full, item if is_called else None
            for member in own_members(item) if is_class else []:
                value = getattr(item, member)
                yield f"{full}.{member}", value if inspect.isfunction(value) or inspect.ismethod(value) else None


def described(function):
    """The names that have an entry, with some text under it, in the docstring's Parameters."""
    section = re.search(r"^Parameters\n-+\n(.*?)(?=^[\w ]+\n-+$|\Z)", inspect.getdoc(function) or "", re.M | re.S)
    entries = re.findall(r"^([\w*][\w*, ]*)(?::.*)?\n {4}\S", section[1] if section else "", re.M)
    return set(re.findall(r"\w+", " ".join(entries)))


def public_lines():
    for name, called in public_items():
        yield from arguments(name, called) if called else [name]
    yield from (f"rl.workbench.kinds.{name}" for name in kinds.__all__)
    for notebook, path in home.shipped_notebooks().items():
        yield from (f"{notebook} {name}" for name in parameters.inspect(path)[0])


def test_the_public_names_are_the_released_ones(root):
    assert set(public_lines()) == set((root / "tests/public_api.txt").read_text().splitlines())


def test_every_public_name_is_documented(root):
    words = set(re.findall(r"\w+", (root / "docs/api.md").read_text("utf-8")))
    assert {name for module in [*MODULES, kinds] for name in module.__all__} <= words


def test_every_public_argument_is_described_and_no_other():
    wrong = {}
    for name, called in public_items():
        if called:
            taken = {word for word in inspect.signature(called).parameters if word != "self" and word[0] != "_"}
            wrong[name] = taken ^ described(called)
    assert {name: words for name, words in wrong.items() if words} == {}


def test_a_run_folder_of_format_1_opens(tmp_path):
    manifest = {"format": 1, "notebook": "01_models_and_schemes", "files": ["report.html", "tables/schemes.csv"]}
    (tmp_path / "manifest.json").write_text(json.dumps(manifest))
    assert run_folder.own_files(tmp_path) == {"manifest.json", "report.html", "tables/schemes.csv"}


def test_a_name_without_a_description_does_not_count():
    def example():
        """Parameters
        ----------
        low, *high : float
            Described.
        bare

        Returns
        -------
        result
            Not an argument.
        """

    assert described(example) == {"low", "high"}
