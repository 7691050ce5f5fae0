"""Import paths that copies of released notebooks use, and what only those copies call.

Nothing else in the package may import from here. ``tests/released`` holds the notebooks that need each name.
"""

import sys
from importlib import import_module
from importlib.abc import Loader, MetaPathFinder
from importlib.machinery import ModuleSpec
from types import ModuleType
from typing import Any

# Each old module, and the modules that have its names today. A later one overrides an earlier one.
MOVED = {
    "accelerated.regression": ["accelerated.model"],
    "fitting.ranks": ["fitting.estimation.ranks"],
    "fitting.regression": ["fitting.estimation.rank_regression"],
    "reports.accelerated": ["_released.accelerated"],
    "reports.life_data": ["_released.life_data"],
    "reports.life_tables": ["analysis.life_tables"],
    "reports.repairs": ["_released.repairs"],
    "reports.spares": ["_released.spares"],
    "reports.system": ["_released.system"],
    "studies.ledger": ["workbench.ledger"],
    "studies.life_report": ["analysis.life_tables"],
    "studies.tasks": ["workbench.tasks"],
    "studies.your_fleet": ["reports.your_fleet.wording", "_released.spares"],
    "studies.your_life_data": ["_released.life_data"],
    "wording": ["text.numbers", "text.names", "systems.in_words"],
}
_PREFIX = "reliab_lab."


class _Finder(MetaPathFinder, Loader):
    """Python asks it only about a module that is not on the disk."""

    def find_spec(self, name: str, path: Any = None, target: Any = None) -> ModuleSpec | None:
        is_moved = name.startswith(_PREFIX) and name.removeprefix(_PREFIX) in MOVED
        return ModuleSpec(name, self) if is_moved else None

    def exec_module(self, module: ModuleType) -> None:
        for source in MOVED[module.__name__.removeprefix(_PREFIX)]:
            names = vars(import_module(_PREFIX + source))
            vars(module).update({name: value for name, value in names.items() if not name.startswith("_")})


def install() -> None:
    sys.meta_path.append(_Finder())
