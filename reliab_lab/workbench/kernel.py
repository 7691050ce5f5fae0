"""The kernel of a batch run: this very Python, whichever kernels are registered on the machine."""

import os
import sys
from collections.abc import Mapping
from typing import IO, Any

from jupyter_client.kernelspec import KernelSpec
from jupyter_client.manager import AsyncKernelManager

from reliab_lab._environment import NOTEBOOK_FOLDER

# As in JupyterLab, a notebook can import the modules that lie beside it.
_START = f"import os, sys; sys.path.append(os.environ[{NOTEBOOK_FOLDER!r}]); del os, sys"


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
