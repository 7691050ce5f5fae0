"""Panels for the user's own life data and run log."""

from typing import Any

from reliab_lab import plots
from reliab_lab.data.life_data import LifeData
from reliab_lab.data.reading.life import read_life_data
from reliab_lab.data.reading.runs import read_run_log
from reliab_lab.data.run_log import RunLog
from reliab_lab.errors import InputError
from reliab_lab.explorers.file_panel import FilePanel, Notebook, numbers
from reliab_lab.explorers.panel import field, ladder, menu, slider
from reliab_lab.explorers.spares import SERVICE_LEVELS
from reliab_lab.fitting.estimate import METHODS
from reliab_lab.fitting.models import MODELS
from reliab_lab.reports.life_data import Report
from reliab_lab.reports.spares import wording
from reliab_lab.spares import forecast_spares


def _typed(values: Any) -> str:
    return " ".join(
        f"{value:.15g}" for value in (values if isinstance(values, list) else [values]) if value is not None
    )


def _one(name: str, text: str) -> float | None:
    if len(found := numbers(name, text)) > 1:
        raise InputError(f"{name} must be one number, not {text!r}.")
    return found[0] if found else None


def life_data(run: Notebook) -> FilePanel:
    given = run.parameters

    def settings(shape: str, mission_times: str, **chosen: Any) -> dict[str, Any]:
        return chosen | {"shape": _one("The shape", shape), "mission_times": numbers("A mission time", mission_times)}

    def draw(data: LifeData, **chosen: Any) -> tuple[Any, list[str]]:
        report = Report(data, seed=given["seed"], **chosen)
        ax = plots.probability_plot(
            report.result or data, level=report.level, b_lives=report.read_offs, ax=plots.figure(size=(8.5, 4.4))
        )
        return ax, report.conclusion() + report.warnings

    controls = {
        "level": ladder("Confidence", sorted({0.5, 0.8, 0.9, 0.95, 0.99, given["level"]}), given["level"]),
        "mission_times": field("Mission times", _typed(given["mission_times"]), "such as 500 2000"),
        "model": menu("Model", ["auto", *MODELS], given["model"]),
        "method": menu("Method", ["auto", *METHODS, "weibayes"], given["method"]),
        "shape": field("Known shape", _typed(given["shape"]), "for few failures or none"),
    }
    return FilePanel(run, given["data_file"], read_life_data, settings, draw, controls)


def fleet(run: Notebook) -> FilePanel:
    given = run.parameters
    fixed = {name: given[name] for name in ("new_positions", "shortage_cost", "leftover_cost", "seed")}
    fixed["since"] = given.get("since")  # a copy of the released notebook has none
    in_place_of_a_log = {name: None for name in ("mtbf", "scale", "running_ages", "fleet_size") if name in given}

    def settings(
        as_of: str, shape: str, horizon_days: str, stock: str, lead_time_days: float, **chosen: Any
    ) -> dict[str, Any]:
        typed: dict[str, Any] = {"as_of": as_of.strip() or None, "shape": numbers("The shape", shape) or None}
        typed |= {"horizon_days": _one("The horizon", horizon_days), "lead_time_days": lead_time_days}
        typed["stock"] = 0 if stock.strip() in ("", "0") else _one("The stock", stock)
        return chosen | typed | in_place_of_a_log

    def draw(log: RunLog, horizon_days: float, lead_time_days: float, **chosen: Any) -> tuple[Any, list[str]]:
        chosen = {name: value for name, value in chosen.items() if name not in in_place_of_a_log}
        forecast = forecast_spares(log, horizon=horizon_days, lead_time=lead_time_days, **chosen, **fixed)
        told = wording.conclusion(log, forecast, chosen["as_of"], horizon_days + lead_time_days, int(chosen["stock"]))
        return plots.demand_plot(forecast, int(chosen["stock"]), plots.figure(size=(7.5, 3.6))), [
            *told,
            wording.life_verdict(forecast),
            *forecast.warnings,
        ]

    controls = {
        "service_level": ladder(
            "Service level", sorted({*SERVICE_LEVELS, given["service_level"]}), given["service_level"]
        ),
        "lead_time_days": slider("Lead time, days", float(given["lead_time_days"]), 0, 365, 1),
        "as_of": field("Planning date", given["as_of"], "such as 2025-12-31"),
        "horizon_days": field("Horizon, days", _typed(given["horizon_days"])),
        "stock": field("Stock on hand", given["stock"]),
        "shape": field("Known shape", _typed(given["shape"]), "for few failures: 2, or a range 1 3"),
    }
    return FilePanel(run, given["log_file"], read_run_log, settings, draw, controls)
