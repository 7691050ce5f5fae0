"""The parameters that a notebook declares, and checking what a user gives for them."""

import json
import sys
from collections.abc import Callable, Collection, Mapping
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

from reliab_lab import _checks
from reliab_lab.errors import InputError
from reliab_lab.workbench import cells, home
from reliab_lab.workbench.kinds import Kind, like, needs_all_entries, nested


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

    def __post_init__(self) -> None:
        for name, kind in self.kinds.items():
            if not callable(kind):
                raise InputError(f"The kind of {name} must be a function, such as kinds.positive, not {kind!r}.")

    def convert(self, given: Mapping[str, Any], defaults: Mapping[str, Any]) -> dict[str, Any]:
        """Turns the values that a user gave into the values meant.

        Parameters
        ----------
        given
            Values by name, often text from a command line. A name such as ``rates.failure`` sets one entry.
        defaults
            Every parameter with its default. Any other name is refused.

        Returns
        -------
        dict
            ``given``, each value converted to its parameter's kind.

        Examples
        --------
        >>> Declaration().convert({"sizes": "[5, 10]"}, defaults={"sizes": [20]})
        {'sizes': [5, 10]}
        >>> Declaration().convert({"stock.seal": "5"}, defaults={"stock": {"pump": 1, "seal": 2}})
        {'stock': {'pump': 1, 'seal': 5}}
        """
        refuse_unknown([parameter_of(name) for name in given], defaults)
        converted: dict[str, Any] = {}
        whole_values_first = sorted(given, key=lambda name: name != parameter_of(name))
        for name in whole_values_first:
            parameter = parameter_of(name)
            kind = self.kinds.get(parameter)
            value = given[name]
            if name != parameter:
                current = converted.get(parameter, defaults[parameter])
                value = _with_entry(parameter, current, name.partition(".")[2], value, is_declared=bool(kind))
            elif needs_all_entries(kind):
                value = _completed(nested(name, value), defaults[name])
            converted[parameter] = _apply(kind or like(defaults[parameter]), parameter, value)
        return converted


def arguments_of(function: Callable[..., Any], values: Mapping[str, Any]) -> dict[str, Any]:
    """Those of a notebook's parameters that are keyword-only arguments of ``function``."""
    return {name: value for name, value in values.items() if name in (function.__kwdefaults__ or {})}


def parameter_of(name: Any) -> str:
    """The parameter that a name such as ``rates.failure`` belongs to."""
    return str(name).partition(".")[0]


def _completed(value: Any, current: Any) -> Any:
    return current | value if isinstance(value, dict) and isinstance(current, dict) else value


def _with_entry(name: str, current: Any, path: str, value: Any, is_declared: bool) -> dict[Any, Any]:
    """A copy of the mapping ``current`` with the entry at ``path`` changed. Its keys may themselves hold dots."""
    if not isinstance(current, dict | None):
        raise InputError(f"{name} has no named entries, so {name}.{path} cannot be set. Give the whole of {name}.")
    entries = current or {}
    keys = {str(key): key for key in entries}
    outer = max((key for key in keys if path.startswith(f"{key}.")), key=len, default=None)
    if outer is not None and path not in keys:
        rest = path.removeprefix(f"{outer}.")
        return entries | {keys[outer]: _with_entry(f"{name}.{outer}", entries[keys[outer]], rest, value, is_declared)}
    if is_declared:  # its kind will check the entry's name and value
        return entries | {keys.get(path, path): nested(f"{name}.{path}", value)}
    key = keys[_checks.choice(f"entry of {name}", path, keys)] if keys else path
    return entries | {key: like(entries.get(key))(f"{name}.{path}", value)}


def _apply(kind: Kind, name: str, value: Any) -> Any:
    advice = "A kind takes a name and a value, as kinds.positive and kinds.whole(1) do."
    try:
        meant = kind(name, value)
    except (InputError, OSError):
        raise
    except Exception as error:  # the kind may be the user's own code
        raise InputError(f"The kind declared for {name} fails on {value!r} with {_told(error)}. {advice}") from None
    if callable(meant) and not callable(value):
        raise InputError(f"The kind declared for {name} lacks its arguments. {advice}")
    return meant


def _told(error: Exception) -> str:
    return f"{type(error).__name__}: {str(error).rstrip('.')}"


def refuse_unknown(given: Collection[str], declared: Collection[str]) -> None:
    if given and not declared:
        raise InputError("The notebook has no parameters. Give the cell that sets them the tag 'parameters'.")
    for name in given:
        _checks.choice("parameter", name, declared)


def check_together(declaration: Declaration, values: dict[str, Any]) -> None:
    try:
        if declaration.check:
            declaration.check(values)
    except (InputError, OSError):
        raise
    except Exception as error:  # the check is the user's own code
        raise InputError(f"The declaration's check fails with {_told(error)}.") from None


def _defaults(notebook: Any, path: Path) -> dict[str, Any]:
    try:
        return cells.assignments("\n".join(cells.tagged(notebook, "parameters")))
    except SyntaxError as error:
        raise cells.not_runnable(path, error) from None


def _declared_in(notebook: Any, path: Path) -> Declaration | None:
    sources = cells.tagged(notebook, "declaration")
    if not sources:
        return None
    names: dict[str, Any] = {}
    sys.path.append(str(path.parent))  # for modules beside the notebook
    try:
        exec(compile(cells.parse("\n".join(sources)), str(path), "exec"), names)
    except Exception as error:  # the cell is the user's own code
        advice = " It is run alone, before the notebook, so it must import all that it uses."
        problem = f"{path}: the cell tagged 'declaration' fails with {_told(error)}."
        raise InputError(problem + advice if isinstance(error, NameError) else problem) from None
    finally:
        sys.path.remove(str(path.parent))
    found = [value for value in names.values() if isinstance(value, Declaration)]
    if len(found) != 1:
        raise InputError(f"{path}: the cell tagged 'declaration' must make one, as declaration = Declaration({{...}}).")
    return found[0]


def shipped_declaration(name: object) -> Declaration:
    """That of the shipped notebook of this name, for a copy that has none of its own. Else an empty one."""
    path = home.shipped_notebooks().get(str(name))
    if path is None:
        return Declaration()
    notebook = json.loads(path.read_bytes())  # our own needs no validation, so a kernel is spared nbformat
    if notebook["metadata"].get("reliab_lab_template"):  # its copies ask other questions
        return Declaration()
    declaration = _declared_in(notebook, path) or Declaration()
    defaults = _defaults(notebook, path)
    # An older copy lacks the parameters that were added since.
    return replace(declaration, check=lambda values: check_together(declaration, defaults | values))


def inspect(path: Path) -> tuple[dict[str, Any], Declaration]:
    """The defaults of a notebook's parameters, and what it declares about them."""
    notebook = cells.read(path)
    defaults = _defaults(notebook, path)
    declaration = _declared_in(notebook, path)
    if declaration is None:
        return defaults, shipped_declaration(notebook.metadata.get("reliab_lab"))
    for name in declaration.kinds:
        if name not in defaults:
            raise InputError(f"{path} declares {name!r}, which its cell tagged 'parameters' does not set.")
    return defaults, declaration


def injected_earlier(path: Path) -> dict[str, Any]:
    """The values that an executed notebook was run with."""
    return cells.assignments("\n".join(cells.tagged(cells.read(path), "injected-parameters")))


def refuse_overwritten(path: Path, given: Collection[str]) -> None:
    """papermill sets the given values after the first parameters cell, so a later one would silently undo them."""
    later = cells.assignments("\n".join(cells.tagged(cells.read(path), "parameters")[1:]))
    for name in given:
        if name in later:
            raise InputError(f"{path} sets {name} in a second cell tagged 'parameters'. Merge the two cells.")
