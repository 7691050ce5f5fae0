"""Panels for the user's own life data and run log."""

from collections.abc import Callable, Iterable

from reliab_lab.data.reading.life import read_life_data
from reliab_lab.data.reading.runs import read_run_log
from reliab_lab.explorers.file_panel import FilePanel, Notebook, page_of
from reliab_lab.explorers.settings import Setting
from reliab_lab.explorers.spares import SERVICE_LEVELS
from reliab_lab.fitting.estimate import METHODS
from reliab_lab.fitting.models import MODELS
from reliab_lab.reports.your_fleet import SparesReport
from reliab_lab.reports.your_life_data import LifeReport
from reliab_lab.text.names import capitalised, method_name, model_name

_ROUNDINGS = {"Up": "up", "To the nearest": "nearest", "Down": "down"}


def _menu(keys: Iterable[str], name_of: Callable[[str], str]) -> dict[str, str]:
    return {"Chosen from the data": "auto"} | {capitalised(name_of(key)): key for key in keys}


def life_data(run: Notebook) -> FilePanel:
    settings = {
        "title": Setting("Title", hint="of the report"),
        "time_unit": Setting("Unit of time", hint="such as hours"),
        "level": Setting("Confidence", 0.9, steps=(0.5, 0.8, 0.9, 0.95, 0.99)),
        "required_life": Setting("Required life", hint="such as 2000"),
        "required_reliability": Setting("Required reliability", hint="at that life, such as 0.9"),
        "mission_times": Setting("Mission times", [], "such as 500 2000", listed=True),
        "horizon": Setting("Horizon", hint="for the failures to come"),
        "recorded_to": Setting("Times recorded to", hint="a step, such as 100", folded=True),
        "rounding": Setting("Rounding", "up", choices=_ROUNDINGS, folded=True),
        "shape": Setting("Known shape", hint="for few failures or none", folded=True),
        "model": Setting("Model", "auto", choices=_menu(MODELS, model_name), folded=True),
        "method": Setting("Method", "auto", choices=_menu([*METHODS, "weibayes"], method_name), folded=True),
    }

    return FilePanel(run, run.parameters["data_file"], read_life_data, settings, page_of(LifeReport))


def fleet(run: Notebook) -> FilePanel:
    settings = {
        "title": Setting("Title", hint="of the report"),
        "time_unit": Setting("Unit of time", hint="if the log has no dates"),
        "service_level": Setting("Service level", 0.9, steps=SERVICE_LEVELS),
        "as_of": Setting("Planning date", hint="such as 2025-12-31"),
        "horizon_days": Setting("Order must last", 365.0, "365 (days, with dates)"),
        "lead_time_days": Setting("Lead time", 0.0, "0 (days, with dates)"),
        "stock": Setting("Stock on hand", 0),
        "shape": Setting("Known shape", hint="2, or a range: 1 3", listed=True),
        "new_positions": Setting("New positions", 0, "a count, or start dates", listed=True, folded=True),
        "since": Setting("Use running since", hint="a date, if lives drift", folded=True),
        "shortage_cost": Setting("Cost of a shortage", hint="for each spare lacking", folded=True),
        "leftover_cost": Setting("Cost of a leftover", hint="for each spare left over", folded=True),
        "planned_cost": Setting("Cost, planned swap", hint="of a working unit", folded=True),
        "failure_cost": Setting("Cost, after failure", hint="of replacing a failed unit", folded=True),
    }

    return FilePanel(run, run.parameters["log_file"], read_run_log, settings, page_of(SparesReport))
