"""The parameters of each shipped notebook, and checking what a user gives for them."""

import ast
from collections.abc import Callable, Collection, Mapping
from dataclasses import fields
from typing import Any

from reliab_lab import _checks
from reliab_lab.fitting.estimate import METHODS
from reliab_lab.fitting.models import MODELS
from reliab_lab.fitting.ranks import POSITIONS
from reliab_lab.fitting.regression import DIRECTIONS
from reliab_lab.safety.plant import TIMES, Costs
from reliab_lab.spares.paper_rule import PAPER_MODELS
from reliab_lab.studies import safety
from reliab_lab.studies.accuracy import CENSORING
from reliab_lab.systems.description import read_system
from reliab_lab.workbench import kinds
from reliab_lab.workbench.kinds import (
    Kind,
    list_of,
    mapping,
    non_negative,
    one_of,
    optional,
    positive,
    probability,
    text,
    whole,
)

_SEED = {"seed": whole(0)}
_LIFE_TEST = {"failures": list_of(positive, least=3), "suspensions": list_of(non_negative, least=0)}
_WORKERS = {"n_jobs": kinds.workers, "scheduler": optional(text), "checkpoint_dir": optional(text)}


def _reading(*roles: str) -> dict[str, Kind]:
    """The arguments of a reader, which settle an ambiguous file."""
    named = ["sheet", "encoding", *(f"{role}_column" for role in ("status", "count", "start", "stop", *roles))]
    return dict.fromkeys(named, optional(text)) | {
        "decimal": optional(one_of([".", ","])),
        "time_column": optional(kinds.columns),
        "skip_rows": optional(kinds.rows),
        **dict.fromkeys(["day_first", "as_dates"], optional(kinds.flag)),
        **dict.fromkeys(["unused_columns", "failure_code", "suspension_code"], optional(kinds.texts)),
    }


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
    "03_weibull_graphical": {
        **_LIFE_TEST,
        "direction": one_of(DIRECTIONS),
        "positions": one_of(POSITIONS),
        "level": probability,
    },
    "04_weibull_numerical": {**_LIFE_TEST, "level": probability, "mission_times": list_of(positive), **_SEED},
    "05_weibull_few_failures": {
        "assumed_shape": positive,
        "runs": list_of(positive),
        "failures": list_of(positive, least=0),
        "required_life": positive,
        "required_reliability": probability,
        "confidence": probability,
        "first_failures": list_of(positive, least=2),
        "group_size": whole(2),
    },
    "06_weibull_failure_modes": {"units": whole(25), "level": probability, **_SEED},
    "07_oilfield_spares": {
        "paper_model": one_of(PAPER_MODELS),
        "service_level": probability,
        "early_shape": list_of(positive, most=2),
        "planned_cost": positive,
        "failure_cost": positive,
        "fleets": whole(10),
        **_SEED,
        **_WORKERS,
    },
    "08_redundancy_synthesis": {
        "required": probability,
        "tolerance": kinds.tolerance,
        "level": whole(1),
        "element_reliability": probability,
        "offers": mapping(list_of(positive, 2, 2)),
    },
    "09_safety_economics": {
        "rates": mapping(positive, TIMES),
        "spread": list_of(positive, 3, 4),
        "spreads": mapping(list_of(positive, 3, 4), TIMES, partial=True),
        "distributions": mapping(safety.checked_form, TIMES, partial=True),
        "costs": mapping(non_negative, [item.name for item in fields(Costs)]),
        "test_interval": positive,
        "test_duration": non_negative,
        "target_profit": kinds.number,
        "max_accident_rate": positive,
        **_SEED,
    },
    "10_your_life_data": {
        "data_file": kinds.input_file,
        "mission_times": list_of(positive, least=0),
        "b_lives": list_of(kinds.percent),
        "level": probability,
        "model": one_of(["auto", *MODELS]),
        "method": one_of(["auto", *METHODS, "weibayes"]),
        "shape": optional(positive),
        "as_of": optional(kinds.date),
        **_SEED,
        **_reading("time_end", "entry", "mode", "group"),
    },
    "11_your_fleet_spares": {
        "log_file": kinds.input_file,
        "as_of": optional(kinds.moment),
        "horizon_days": positive,
        "service_level": probability,
        "stock": whole(0),
        "lead_time_days": non_negative,
        "new_positions": kinds.count_or_moments,
        "shape": optional(list_of(positive, most=2)),
        **dict.fromkeys(["shortage_cost", "leftover_cost", "planned_cost", "failure_cost"], optional(positive)),
        **_SEED,
        "ages": optional(kinds.flag),
        **_reading("unit"),
    },
    "12_your_system": {
        "parts": kinds.nested,
        "system": kinds.nested,
        "mission_time": positive,
        "required_reliability": probability,
        "time_unit": text,
    },
    "13_accuracy_and_speed": {
        "sizes": list_of(whole(3)),
        "censorings": list_of(one_of(CENSORING)),
        "trials": whole(10),
        "system_trials": whole(4),
        "level": probability,
        **_SEED,
        **_WORKERS,
    },
}
# What only several parameters together can show to be wrong.
JOINT_CHECKS: dict[str, Callable[[dict[str, Any]], object]] = {
    "09_safety_economics": lambda values: safety.factors(values["spread"], values["spreads"]),
    "12_your_system": lambda values: read_system(values["system"], values["parts"], values["time_unit"]),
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
