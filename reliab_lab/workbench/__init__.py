"""Running notebooks: their parameters, their tasks, their results and the command line."""

from typing import TYPE_CHECKING, Any

from reliab_lab.workbench.ledger import Fault, Row
from reliab_lab.workbench.parameters import Declaration
from reliab_lab.workbench.tasks import run_tasks, seeded

if TYPE_CHECKING:
    from reliab_lab.workbench.notebook import Run

__all__ = ["Declaration", "Fault", "Row", "Run", "run_tasks", "seeded"]


def __getattr__(name: str) -> Any:
    """``Run`` loads matplotlib and IPython, which the workers of a simulation should not have to wait for."""
    if name != "Run":
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    from reliab_lab.workbench.notebook import Run

    return Run
