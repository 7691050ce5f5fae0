"""What a notebook's cells say, found without running the notebook."""

import ast
import builtins
from pathlib import Path
from typing import Any

from reliab_lab.errors import InputError

_FUNCTIONS = {name: getattr(builtins, name) for name in ("dict", "float", "int", "list", "range", "round", "tuple")}


def not_runnable(path: Path, reason: object) -> InputError:
    first_line = str(reason).partition("\n")[0]
    return InputError(f"{path} is not a notebook that can be run: {first_line}")


def read(path: Path) -> Any:
    import nbformat  # here, because it would double the time that every kernel and worker takes to import the workbench

    try:
        notebook = nbformat.read(path, as_version=4)
    except (ValueError, AttributeError, nbformat.ValidationError) as error:
        raise not_runnable(path, error) from None
    metadata = notebook.metadata
    language = metadata.get("kernelspec", {}).get("language") or metadata.get("language_info", {}).get("name")
    if language and "python" not in language.lower():
        raise not_runnable(path, f"it is written in {language}, and only Python is run.")
    return notebook


def tagged(notebook: Any, tag: str) -> list[str]:
    """The code of each cell with a tag, from nbformat's notebook or from the plain JSON."""
    code_cells = [cell for cell in notebook["cells"] if cell["cell_type"] == "code"]
    return ["".join(cell["source"]) for cell in code_cells if tag in cell["metadata"].get("tags", [])]


def parse(source: str) -> ast.Module:
    """A cell's code, without IPython's own commands."""
    plain = "\n".join(line for line in source.splitlines() if not line.startswith(("%", "!")))
    try:
        return ast.parse(plain)
    except SyntaxError:
        from IPython.core.inputtransformer2 import TransformerManager

        return ast.parse(TransformerManager().transform_cell(plain))


def _names_set_by(node: ast.AST) -> list[str]:
    if isinstance(node, ast.Name):
        return [node.id] if isinstance(node.ctx, ast.Store) else []
    if isinstance(node, ast.FunctionDef | ast.ClassDef | ast.comprehension):
        return []
    return [name for child in ast.iter_child_nodes(node) for name in _names_set_by(child)]


def _run_if_simple(statement: ast.stmt, known: dict[str, Any]) -> bool:
    """Carries out an assignment that needs only arithmetic and the ``known`` values."""
    if not isinstance(statement, ast.Assign | ast.AnnAssign | ast.AugAssign):
        return False
    if isinstance(statement, ast.AnnAssign):
        statement.annotation = ast.copy_location(ast.Constant(None), statement)
    try:
        exec(compile(ast.Module([statement], []), "<parameters>", "exec"), known)
    except Exception:  # it needs an import; or it is wrong, which the run will show
        return False
    return True


def assignments(source: str) -> dict[str, Any]:
    """The names that a cell assigns, with their values. A value that takes more than arithmetic to find is None.

    papermill's own inspection misses annotated parameters and defaults that contain "=".
    """
    names = []
    known: dict[str, Any] = {"__builtins__": _FUNCTIONS}
    for statement in parse(source).body:
        assigned = _names_set_by(statement)
        names += assigned
        if not _run_if_simple(statement, known):
            known = {name: value for name, value in known.items() if name not in assigned}
    return {name: _listed(known.get(name)) for name in names}


def _listed(value: Any) -> Any:
    return list(value) if isinstance(value, range) else value
