"""Which records are failures: from words, from 1 and 0, or from the user's code."""

from typing import Any

import numpy as np

from reliab_lab._checks import Array
from reliab_lab.data.reading import words
from reliab_lab.data.reading.table import Column, Table
from reliab_lab.errors import InputError


def _distinct(table: Table, column: Column) -> set[str]:
    return {words.plain(cell) for cell in set(table.cells(column))}


def find(table: Table) -> Column | None:
    """The status column: by its name, or else by the words in it."""
    column = table.take("status", "failed", "censored")
    if column or "status" in table.named:
        return column
    for other in table.free(""):
        values = _distinct(table, other) - {""}
        kinds = [words.STATUS.get(value) for value in values]
        if kinds and 2 * sum(map(bool, kinds)) >= len(kinds) and {"F", "S"} & set(kinds):
            return table.use(other, "status")
    for other in table.free(""):
        if len(values := _distinct(table, other)) == 2 and values <= set(words.FLAGS):
            raise InputError(
                f"{table.name} has no status column by name, but {other} may be one. Say so with status_column="
                f"{other.title or other.place + 1!r}, or set status_column='-' if every row is a failure."
            )
    return None


def letters(table: Table, column: Column, failure_code: Any, blank_allowed: Array | None = None) -> Array:
    """F, S, I or L (found failed at the first look) for each row, or "" where a blank is allowed."""
    values = _distinct(table, column) - {""}
    meaning = {value: words.STATUS[value] for value in values if value in words.STATUS}
    flags = {value: words.FLAGS[value] for value in values if value in words.FLAGS}
    if values == {"t", "f"}:
        meaning, flags = {}, {"t": "1", "f": "0"}
    if failure_code is not None:
        meaning = _by_code(table, column, values, meaning, failure_code)
    elif values == {"1", "2"} or (values == {"2"}):
        raise InputError(
            f"{table.name}, {column} is coded 1 and 2, and programs differ on which is a failure. Set failure_code=1 "
            "or failure_code=2."
        )
    elif flags:
        failure = "0" if column.role == "censored" else "1"
        meaning |= {value: "F" if flag == failure else "S" for value, flag in flags.items()}
        told = f"In {column}, {failure} ({'yes' if failure == '1' else 'no'}) was read as a failure."
        if column.role in ("failed", "censored"):
            table.notes.append(told)
        else:
            table.doubts.append(
                f"{told} If it means still running, set "
                f"failure_code={min(set(flags) - {v for v in flags if flags[v] == '1'}, default='0')}."
            )
    cells = table.cells(column)
    known = {cell: meaning.get(words.plain(cell), "" if not words.plain(cell) else "?") for cell in set(cells)}
    found = np.array([known[cell] for cell in cells])
    bad = (found == "?") | ((found == "") & (True if blank_allowed is None else ~blank_allowed))
    if bad.any():
        remedy = "Use F or S, failed or running, or name the value that means a failure with failure_code=..."
        table.refuse(int(bad.argmax()), column, f"is not a known status. {remedy}")
    return found


def _by_code(table: Table, column: Column, values: set[str], known: dict[str, str], code: Any) -> dict[str, str]:
    codes = {words.plain(value) for value in (code if isinstance(code, list | tuple | set) else [code])}
    codes |= {value for value in values if words.FLAGS.get(value) in codes}
    if len(values) > 1 and not codes & values:
        raise InputError(f"failure_code: no cell of {column} is {code!r}. It holds {', '.join(sorted(values)[:12])}.")
    meaning = {value: "F" if value in codes else known.get(value, "S") for value in values}
    failures, running = (", ".join(sorted(v for v in values if meaning[v] == kind)[:12]) or "none" for kind in "FS")
    table.notes.append(f"In {column}, failures are: {failures}; suspensions are: {running}.")
    return meaning


def of_runs(table: Table, stop: Array, failure_code: Any) -> Array:
    """F or S for each run. One without a stop is running; with no status column, one with a stop has failed."""
    running, column = np.isnan(stop), find(table)
    if column is None:
        if failure_code is not None:
            raise InputError(f"failure_code needs a status column. Name one of {table.titles} with status_column=...")
        table.notes.append("There is no status column, so every run that has stopped ended in a failure.")
        return np.where(running, "S", "F")
    found = letters(table, column, failure_code, running)
    for index in np.flatnonzero((found == "I") | (found == "L"))[:1]:
        table.refuse(index, column, "does not apply to a run. Use F or S.")
    for index in np.flatnonzero(running & (found == "F"))[:1]:
        table.refuse(index, column, "marks a failure, but the run has no stop. Give the date of the failure.")
    return np.where(running, "S", found)
