"""The parameters of each shipped notebook, and checking what a user gives for them."""

import ast
from collections.abc import Collection, Mapping
from typing import Any

from reliab_lab import _checks
from reliab_lab.workbench import kinds
from reliab_lab.workbench.kinds import Kind, list_of, optional, positive, text, whole

_SEED = {"seed": whole(0)}
_WORKERS = {"n_jobs": kinds.workers, "scheduler": optional(text), "checkpoint_dir": optional(text)}

PARAMETERS: dict[str, dict[str, Kind]] = {
    "00_start_here": {},
    "01_models_and_schemes": {"unit_shape": positive, "unit_scale": positive, "mission_time": positive},
    "02_cold_standby_study": {
        "unit_scales": list_of(positive),
        "unit_shapes": list_of(positive),
        "sample_size": whole(20),
        "samples": whole(1),
        "units": whole(2),
        "tolerance": positive,
        "extra_seeds": whole(0),
        **_SEED,
        **_WORKERS,
    },
}


def assignments(source: str) -> dict[str, Any]:
    """The names that a cell assigns, with their values where those are literals.

    papermill's own inspection misses annotated parameters and defaults that contain "=".
    """
    found: dict[str, Any] = {}
    code = "\n".join(line for line in source.splitlines() if not line.startswith(("%", "!")))
    for node in ast.parse(code).body:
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


def checked(notebook: str, defaults: Mapping[str, Any], given: Mapping[str, Any]) -> dict[str, Any]:
    """``given``, each value converted to its parameter's kind."""
    refuse_unknown(given, defaults)
    known = PARAMETERS.get(notebook, {})
    return {name: (known.get(name) or kinds.like(defaults[name]))(name, value) for name, value in given.items()}
