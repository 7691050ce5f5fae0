"""Reads a run log."""

from typing import Any

import numpy as np

from reliab_lab.data.reading import status
from reliab_lab.data.reading.table import Table
from reliab_lab.data.run_log import RunLog
from reliab_lab.errors import InputError


def read_run_log(
    source: Any,
    *,
    sheet: str | int | None = None,
    encoding: str | None = None,
    decimal: str | None = None,
    day_first: bool | None = None,
    failure_code: Any = None,
    unit_column: str | int | None = None,
    start_column: str | int | None = None,
    stop_column: str | int | None = None,
    time_column: str | int | None = None,
    status_column: str | int | None = None,
) -> RunLog:
    """Reads the columns unit, start, stop (empty while running) and optionally status.

    A duration may replace the dates; each unit's runs then follow one another, in the order of a ``run`` column or of
    the rows. The arguments are those of ``read_life_data``.
    """
    named = {"unit": unit_column, "start": start_column, "stop": stop_column, "time": time_column}
    table = Table(source, named | {"status": status_column}, sheet, encoding, decimal, day_first)
    position = table.take("unit")
    if position is None:
        raise InputError(
            f"{table.name} needs a column that names each position (unit, well, позиция). Choose one of {table.titles} "
            "with unit_column=... If the names look garbled, set encoding."
        )
    units = table.labels(position)
    for index in np.flatnonzero(units == "")[:1]:
        table.refuse(index, position, "names no position. Repeat the name on each of its runs.")
    if time_column in (None, "-") and (first := table.take("start")) and (last := table.take("stop")):
        start, stop = table.dates(first, last)
        failed = status.of_runs(table, stop, failure_code) == "F"
        return RunLog._from_columns(units, failed, table.place, start, stop, reading=table.finish())
    column = table.take("time", "failure_time")
    if column is None:
        raise InputError(
            f"{table.name} needs start and stop dates, or durations. Choose among {table.titles} with start_column and "
            "stop_column, or with time_column."
        )
    durations = table.numbers(column)
    failed, order = status.of_runs(table, durations, failure_code) == "F", table.take("run")
    numbers = table.numbers(order) if order else None
    return RunLog._from_durations(units, failed, table.place, durations, numbers, table.unit(column), table.finish())
