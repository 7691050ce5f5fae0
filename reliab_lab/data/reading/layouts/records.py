"""What every layout gives, before it is checked."""

from dataclasses import dataclass

from reliab_lab._checks import Array


@dataclass
class RawRecords:
    """``rows`` gives each record's place in the table.

    A letter is F (failed), S (right-censored), I (interval-censored) or L (left-censored: found failed by ``time``).
    """

    rows: Array
    time: Array
    letters: Array
    unit: str
    end: Array | None = None  # of each interval
    count: Array | None = None
    group: Array | None = None
