"""What every layout gives."""

from dataclasses import dataclass

from reliab_lab._checks import Array


@dataclass
class RawRecords:
    """``rows`` gives each record's place in the table. A letter is F, S, I, or L for found failed by ``time``."""

    rows: Array
    time: Array
    letters: Array
    unit: str
    end: Array | None = None  # of each interval
    count: Array | None = None
    group: Array | None = None
