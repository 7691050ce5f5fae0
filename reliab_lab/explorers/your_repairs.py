"""The panel for the user's own repair log."""

from typing import Any

from reliab_lab.data.reading.runs import read_run_log
from reliab_lab.data.reading.settings import AUTO
from reliab_lab.explorers.file_panel import FilePanel, Notebook, page_of
from reliab_lab.explorers.settings import Setting
from reliab_lab.reports.your_repairs import RepairReport

_MODELS = {"Chosen from the data": "auto", "Power law": "power_law", "Log-linear": "log_linear"}
_SETTINGS = {
    "title": Setting("Title", hint="of the report"),
    "time_unit": Setting("Unit of time", hint="such as hours"),
    "level": Setting("Confidence", 0.9, steps=(0.5, 0.8, 0.9, 0.95, 0.99)),
    "horizon": Setting("Horizon", hint="for the repairs to come"),
    "repair_cost": Setting("Repair cost", hint="for the overhaul age"),
    "overhaul_cost": Setting("Overhaul cost", hint="to as good as new"),
    "stopped_at": Setting("Stopped at", hint="an age, or: failure"),
    "model": Setting("Model", "auto", choices=_MODELS, folded=True),
}


class _RepairPanel(FilePanel):
    """Unless it is told, it judges whether the times are ages, as the notebook does."""

    @property
    def reader_arguments(self) -> dict[str, Any]:
        given = super().reader_arguments
        return given | {"ages": AUTO} if given["ages"] is None else given

    @property
    def parameters(self) -> dict[str, Any]:
        return super().parameters | {"ages": self.options.values["ages"]}


def repairs(run: Notebook) -> FilePanel:
    return _RepairPanel(run, run.parameters["log_file"], read_run_log, _SETTINGS, page_of(RepairReport))
