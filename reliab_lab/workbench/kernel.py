"""The kernel of a batch run: this very Python, whichever kernels are registered on the machine."""

import os
import sys
from collections.abc import Mapping
from typing import IO, Any

from jupyter_client.kernelspec import KernelSpec
from jupyter_client.manager import AsyncKernelManager
from papermill.translators import PythonTranslator, papermill_translators

from reliab_lab.workbench.environment import NOTEBOOK_FOLDER

# As in JupyterLab, a notebook can import the modules that lie beside it.
_START = f"import os, sys; sys.path.append(os.environ[{NOTEBOOK_FOLDER!r}]); del os, sys"
LANGUAGE = "reliab_lab python"  # the name under which papermill finds our translator


class _Code(str):
    """A value as Python writes it."""


class _Translator(PythonTranslator):
    @classmethod
    def translate_str(cls, val: str) -> str:
        return val if isinstance(val, _Code) else super().translate_str(val)


papermill_translators.register(LANGUAGE, _Translator)


def injectable(value: Any) -> Any:
    """Parameters as they must be handed to papermill, which would turn a dict's keys, and any tuple, into text."""
    if isinstance(value, dict):
        return {key if isinstance(key, str) else _Code(repr(key)): injectable(item) for key, item in value.items()}
    if isinstance(value, list):
        return list(map(injectable, value))
    return _Code(repr(value)) if isinstance(value, tuple) else value


def manager(variables: Mapping[str, str], log: IO[bytes]) -> type[AsyncKernelManager]:
    """The class that starts a kernel with these environment variables.

    The kernel's own messages go to ``log``: even a healthy one may complain as it closes. What the notebook
    prints or warns takes another way.
    """

    class OwnKernel(AsyncKernelManager):
        @property
        def kernel_spec(self) -> KernelSpec:
            command = [sys.executable, "-m", "ipykernel_launcher", "-f", "{connection_file}"]
            command += ["--log-level=ERROR", f"--IPKernelApp.exec_lines={_START}"]
            return KernelSpec(argv=command, display_name="Python 3", language="python")

        async def start_kernel(self, **options: Any) -> None:  # type: ignore[override]
            await super().start_kernel(**options, env={**os.environ, **variables}, stderr=log)

    return OwnKernel


def last_words(log: IO[bytes]) -> str:
    """The end of the log of a kernel that died, as a sentence to add to the error."""
    log.seek(0)
    lines = log.read().decode(errors="replace").strip().splitlines()
    return f" Its last message: {lines[-1]}" if lines else ""
