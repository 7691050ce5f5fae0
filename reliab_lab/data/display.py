"""Life data and run logs as Jupyter shows them."""

from collections import Counter

import numpy as np

from reliab_lab._checks import Array
from reliab_lab.data.life_arrays import FAILED, INTERVAL, SUSPENDED, LifeArrays
from reliab_lab.data.run_arrays import Clock, Cut
from reliab_lab.text.cards import MOST_ROWS, Row, card, shown_of
from reliab_lab.text.numbers import counted, number, with_unit

_KINDS = {FAILED: "Failed", INTERVAL: "Failed within an interval", SUSPENDED: "Suspended"}


def life_data_card(records: LifeArrays, unit: str, reading: tuple[str, ...]) -> str:
    rows = []
    for status, name in _KINDS.items():
        own = records.status == status
        if own.any():
            ends = records.end if status == INTERVAL and records.end is not None else records.time
            rows.append(_span(name, records.count[own].sum(), records.time[own], ends[own]))
    notes = []
    if records.entry is not None:
        late = int(records.count[records.entry > 0].sum())
        notes.append(f"{counted(late, 'unit')} came under watch after age 0.")
    if records.mode is not None:
        failed = records.status != SUSPENDED
        notes.append(_tally("Failures by mode", "modes", records.mode[failed], records.count[failed]))
    if records.group is not None:
        notes.append(_tally("Units by group", "groups", records.group, records.count))
    for name, values in (records.stress or {}).items():
        notes.append(f"Stress {name}: from {number(values.min(), 6)} to {number(values.max(), 6)}.")
    heading = f"Life data: {counted(int(records.count.sum()), 'unit')}"
    return card(heading, _header("units", "earliest", "latest", unit), rows, notes=[*notes, *reading])


def run_log_card(runs: Cut, clock: Clock, reading: tuple[str, ...]) -> str:
    ended = ~runs.failed & ~runs.running
    kinds = {"Failed": runs.failed, "Still running": runs.running, "Ended without a failure": ended}
    rows = [_span(name, own.sum(), runs.age[own], runs.age[own]) for name, own in kinds.items() if own.any()]
    lead = f"From {clock.label(clock.start)} to {clock.label(clock.end)}." if clock.dated else ""
    heading = f"Run log: {counted(runs.unit.size, 'run')} in {counted(int(runs.latest.sum()), 'position')}"
    return card(heading, _header("runs", "shortest", "longest", clock.time_unit), rows, lead=lead, notes=reading)


def _header(things: str, least: str, greatest: str, unit: str) -> Row:
    return ["", things, with_unit(least, unit), with_unit(greatest, unit)]


def _span(name: str, count: float, starts: Array, ends: Array) -> Row:
    return [name, f"{int(count):,}", number(starts.min(), 6), number(ends.max(), 6)]


def _tally(title: str, plural: str, labels: Array, counts: Array) -> str:
    totals: Counter[str] = Counter()
    for label, count in zip(labels, counts.astype(np.int64).tolist(), strict=True):
        totals[label or "not named"] += count
    if not totals:
        return ""
    largest = ", ".join(f"{label} ({count:,})" for label, count in totals.most_common(MOST_ROWS))
    return f"{title}: {largest}. {shown_of(len(totals), plural)}".strip()
