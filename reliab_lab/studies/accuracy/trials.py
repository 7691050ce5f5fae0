"""Many simulated trials of each of several named designs."""

from collections.abc import Callable, Sequence
from contextlib import suppress
from functools import partial
from typing import Any

import pandas as pd

from reliab_lab.errors import FitError
from reliab_lab.workbench.tasks import run_tasks

# (design, seed, number of the trial) -> its results by column
Trial = Callable[[str, int, int], dict[str, float]]
_TRIALS_PER_TASK = 50


def _run(trial: Trial, seed: int, keys: list[tuple[str, int, int]]) -> list[pd.DataFrame]:
    tables = []
    for design, first, last in keys:
        rows: list[dict[str, Any]] = [{"design": design} for _ in range(first, last)]
        for number, row in enumerate(rows, first):
            with suppress(FitError):  # a sample with no estimate keeps an empty row
                row |= trial(design, seed, number)
        tables.append(pd.DataFrame(rows))
    return tables


def ranges_of(trials: int) -> list[tuple[int, int]]:
    """The first trial of each task, and the one after its last."""
    return [(first, min(first + _TRIALS_PER_TASK, trials)) for first in range(0, trials, _TRIALS_PER_TASK)]


def run_trials(
    trial: Trial, designs: Sequence[str], trials: int, seed: int, label: str, **workers: Any
) -> pd.DataFrame:
    """A row for each trial of each design."""
    batches = [[(design, first, last)] for design in designs for first, last in ranges_of(trials)]
    return run_tasks(partial(_run, trial, seed), batches, settings=repr((label, seed)), label=label, **workers)
