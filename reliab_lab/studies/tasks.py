"""A released import path. The code is in ``reliab_lab.workbench.tasks``."""

from reliab_lab.workbench.tasks import Work, code_version, run_tasks, seeded

__all__ = ["Work", "code_version", "run_tasks", "seeded"]
