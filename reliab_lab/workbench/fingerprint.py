"""A digest of a function and all that it uses, so that a checkpoint is never taken for that of other work."""

import dis
import hashlib
import importlib
import io
import os
import pickle
import site
import sys
import sysconfig
from collections.abc import Iterator
from contextlib import suppress
from functools import cache, cached_property
from pathlib import Path, PurePath
from types import CodeType, FunctionType, MappingProxyType, ModuleType
from typing import Any

import numpy as np
import scipy

_PACKAGE = Path(__file__).parents[1]
# With these a function reaches values that its code does not name.
_HIDDEN_ACCESS = {"globals", "eval", "exec"}
# What Python itself notes in a class or a module. It changes without changing any result.
_BOOKKEEPING = {"__builtins__", "__cached__", "__dict__", "__doc__", "__file__", "__firstlineno__", "__loader__"}
_BOOKKEEPING |= {"__slotnames__", "__spec__", "__warningregistry__", "__weakref__", "_abc_impl"}
_BOOKKEEPING |= {"__annotate__", "__annotate_func__", "__annotations_cache__", "__classdictcell__"}  # since 3.14


@cache
def code_version() -> str:
    """A digest of the package's source and of the numerical libraries' versions."""
    digest = hashlib.sha256(f"{np.__version__} {scipy.__version__}".encode())
    for path in sorted(_PACKAGE.rglob("*.py")):
        digest.update(path.read_bytes().replace(b"\r\n", b"\n"))
    return digest.hexdigest()


def file_digest(path: str | PurePath) -> str:
    with open(path, "rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()


@cache
def _is_installed(file: str) -> bool:
    folders: list[str | Path] = [
        _PACKAGE,
        sysconfig.get_path("stdlib"),
        site.getusersitepackages(),
        *site.getsitepackages(),
    ]
    return any(Path(file).resolve().is_relative_to(Path(folder).resolve()) for folder in folders)


def _is_library(module: ModuleType | None) -> bool:
    if module is None or module.__name__ == "__main__":
        return False
    file = getattr(module, "__file__", None) or next(iter(getattr(module, "__path__", [])), None)
    return file is None or _is_installed(file)


def _version(module_name: str) -> str:
    return str(getattr(sys.modules.get(module_name.partition(".")[0]), "__version__", ""))


def _comes_from_library(item: type | FunctionType) -> bool:
    """A function that a library made on request, such as a decorator's wrapper, may hold the user's code."""
    found: Any = sys.modules.get(item.__module__)
    if not _is_library(found):
        return False
    if isinstance(item, type) and item.__module__ == "builtins":
        return True
    for name in item.__qualname__.split("."):
        found = getattr(found, name, None)
    return getattr(found, "__func__", found) is item


def _instructions(code: CodeType) -> Iterator[dis.Instruction]:
    yield from dis.get_instructions(code)
    for constant in code.co_consts:
        if isinstance(constant, CodeType):
            yield from _instructions(constant)


def _used_by(function: FunctionType) -> list[tuple[str, Any]]:
    """The global values that a function reads, and the modules that it imports."""
    used = {}
    for step in _instructions(function.__code__):
        name = step.argval
        if step.opname in ("LOAD_GLOBAL", "LOAD_NAME"):
            if name in function.__globals__:
                used[name] = function.__globals__[name]
            elif name in _HIDDEN_ACCESS:
                raise pickle.PicklingError(f"{function.__name__} calls {name}()")
        elif step.opname == "IMPORT_NAME":
            package = function.__globals__.get("__package__")
            for spelling in filter(None, [name, package and f"{package}.{name}".rstrip(".")]):
                with suppress(ImportError):
                    used[f"import {spelling}"] = importlib.import_module(spelling)
    return list(used.items())


def _members(owner: type | ModuleType) -> list[tuple[str, Any]]:
    return [(name, value) for name, value in vars(owner).items() if name not in _BOOKKEEPING]


class _Describer(pickle.Pickler):
    """Pickles the user's code by its content, where pickle would only name it. The result is never loaded."""

    def __init__(self, file: io.BytesIO) -> None:
        super().__init__(file, protocol=5)
        self.seen: dict[Any, int] = {}

    def persistent_id(self, item: Any) -> Any:
        """What stands for ``item``, or None to pickle it as usual."""
        if isinstance(item, type | FunctionType | ModuleType):
            return self._definition(item)
        if isinstance(item, CodeType):  # without its file and lines, which differ from kernel to kernel
            arguments = item.co_argcount, item.co_kwonlyargcount, item.co_varnames
            return [item.co_code, item.co_consts, item.co_names, item.co_exceptiontable, arguments]
        if type(item) in (set, frozenset):  # their order differs from process to process
            return ["set", sorted(map(fingerprint, item))]
        if isinstance(item, str | PurePath):
            names_file = "." in str(item) and os.path.isfile(item)
            return [os.fsencode(item), file_digest(item)] if names_file else None
        if isinstance(item, MappingProxyType):
            return list(item.items())
        if isinstance(item, property):
            return [item.fget, item.fset]
        if isinstance(item, cached_property):
            return [item.func]
        if isinstance(item, staticmethod | classmethod):
            return [type(item), item.__func__]
        if hasattr(type(item), "cache_info"):
            return [item.__wrapped__]
        return None

    def _definition(self, item: type | FunctionType | ModuleType) -> Any:
        if item in self.seen:
            return self.seen[item]
        self.seen[item] = len(self.seen)
        if isinstance(item, ModuleType):
            return [item.__name__, _version(item.__name__) if _is_library(item) else _members(item)]
        if _comes_from_library(item):
            return f"{item.__module__} {item.__qualname__} {_version(item.__module__)}"
        if isinstance(item, type):
            return [item.__name__, item.__bases__, _members(item)]
        enclosed = [cell.cell_contents for cell in item.__closure__ or ()]
        return [item.__code__, item.__defaults__, item.__kwdefaults__, vars(item), enclosed, _used_by(item)]


def fingerprint(item: Any) -> str:
    """A digest of a value, or of a function with the code, values and files that it names.

    Libraries count by name and version. Raises what pickle raises for a value that it cannot describe.
    """
    description = io.BytesIO()
    _Describer(description).dump(item)
    return hashlib.sha256(description.getbuffer()).hexdigest()
