"""The parameters that a notebook declares, and checking what a user gives for them."""

import ast
from collections.abc import Callable, Collection, Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import nbformat

from reliab_lab import _checks
from reliab_lab.errors import InputError
from reliab_lab.workbench import home
from reliab_lab.workbench.kinds import Kind, like


@dataclass(frozen=True)
class Declaration:
    """What a notebook's parameters may be. Make it in a cell tagged ``declaration``, and pass it to ``Run``.

    The command runs that cell alone, before the notebook, so that a wrong value is refused before any work. The cell
    must therefore import what it uses.

    Parameters
    ----------
    kinds
        For each parameter, a function from ``reliab_lab.workbench.kinds``, or any other that takes the name and the
        value given and returns the value meant. A parameter left out is judged by the type of its default.
    check
        Takes all the values by name, and raises ``InputError`` for what only several together can show to be wrong.
    tells_reading
        Whether the notebook says in its own text how each file was read, so that no ``ReadingWarning`` is needed.

    Examples
    --------
    >>> from reliab_lab.workbench import kinds
    >>> declaration = Declaration({"level": kinds.probability})
    >>> declaration.convert({"level": "9e-1", "trials": "500"}, defaults={"level": 0.8, "trials": 100})
    {'level': 0.9, 'trials': 500}
    """

    kinds: Mapping[str, Kind] = field(default_factory=dict)
    check: Callable[[dict[str, Any]], object] | None = None
    tells_reading: bool = False

    def convert(self, given: Mapping[str, Any], defaults: Mapping[str, Any]) -> dict[str, Any]:
        """``given``, each value converted to its parameter's kind. Refuses a name that has no default."""
        refuse_unknown(given, defaults)
        converted = {}
        for name, value in given.items():
            kind = self.kinds.get(name) or like(defaults[name])
            converted[name] = kind(name, value)
        return converted


def _without_magics(source: str) -> str:
    return "\n".join(line for line in source.splitlines() if not line.startswith(("%", "!")))


def assignments(source: str) -> dict[str, Any]:
    """The names that a cell assigns, with their values where those are literals.

    papermill's own inspection misses annotated parameters and defaults that contain "=".
    """
    found: dict[str, Any] = {}
    for node in ast.parse(_without_magics(source)).body:
        if isinstance(node, ast.Assign | ast.AnnAssign) and node.value is not None:
            try:
                value = ast.literal_eval(node.value)
            except ValueError:
                value = None
            targets = node.targets if isinstance(node, ast.Assign) else [node.target]
            found |= {target.id: value for target in targets if isinstance(target, ast.Name)}
    return found


def refuse_unknown(given: Collection[str], declared: Collection[str]) -> None:
    for name in given:
        _checks.choice("parameter", name, declared)


def _read(path: Path) -> Any:
    try:
        return nbformat.read(path, as_version=4)
    except (ValueError, AttributeError, nbformat.ValidationError) as error:
        raise _not_runnable(path, error) from None


def _not_runnable(path: Path, error: Exception) -> InputError:
    return InputError(f"{path} is not a notebook that can be run: {str(error).splitlines()[0]}")


def _tagged(notebook: Any, tag: str) -> str:
    """The code of the cells with a tag."""
    cells = [cell for cell in notebook.cells if cell.cell_type == "code" and tag in cell.metadata.get("tags", [])]
    return "\n".join(cell.source for cell in cells)


def _declared_in(source: str, path: Path) -> Declaration:
    names: dict[str, Any] = {}
    try:
        exec(compile(_without_magics(source), str(path), "exec"), names)
    except Exception as error:  # the cell is the user's own code
        raise InputError(
            f"{path}: the cell tagged 'declaration' fails with {type(error).__name__}: {error}. It is run alone, "
            "before the notebook, so it must import all that it uses."
        ) from None
    found = [value for value in names.values() if isinstance(value, Declaration)]
    if len(found) != 1:
        raise InputError(f"{path}: the cell tagged 'declaration' must make one, as declaration = Declaration({{...}}).")
    return found[0]


def shipped_declaration(name: object) -> Declaration:
    """That of the shipped notebook of this name, for a copy that has none of its own. Else an empty one."""
    path = home.shipped_notebooks().get(str(name))
    source = _tagged(_read(path), "declaration") if path else ""
    return _declared_in(source, path) if path and source else Declaration()


def inspect(path: Path) -> tuple[dict[str, Any], Declaration]:
    """The defaults of a notebook's parameters, and what it declares about them."""
    notebook = _read(path)
    try:
        defaults = assignments(_tagged(notebook, "parameters"))
    except SyntaxError as error:
        raise _not_runnable(path, error) from None
    if source := _tagged(notebook, "declaration"):
        return defaults, _declared_in(source, path)
    return defaults, shipped_declaration(notebook.metadata.get("reliab_lab"))
