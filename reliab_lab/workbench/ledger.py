"""A printed number beside its recomputed value, and the verdict that follows from the two."""

from collections.abc import Iterable
from dataclasses import dataclass
from decimal import Decimal
from typing import Any

import pandas as pd

COLUMNS = ["study", "item", "published", "computed", "tolerance", "verdict", "note"]
VERDICTS = ["agrees", "explained", "unexplained", "disagrees"]
# For each way of rounding: how far below and above a printed number the truth may lie, in half units of its last digit.
_ROUNDINGS = {"nearest": (1, 1), "up": (2, 0), "down": (0, 2), "nearest or down": (1, 2)}
_FLOAT_SLACK = 1 + 1e-9  # 0.7975 printed as 0.797 must not fail on its last bit


@dataclass(frozen=True)
class Fault:
    """Why a printed number differs, and what the computed one must then be, known by an independent route.

    ``shown`` is False if the cause has not been demonstrated. ``reason`` then says what was tried.
    """

    reason: str
    true_value: float
    tolerance: float
    shown: bool = True

    @classmethod
    def pinned(cls, reason: str, true_value: str) -> "Fault":
        return cls(reason, float(true_value), half_unit(true_value))

    @classmethod
    def unknown(cls, tried: str, true_value: str) -> "Fault":
        return cls(tried, float(true_value), half_unit(true_value), shown=False)


@dataclass(frozen=True)
class Row:
    item: str
    published: float
    computed: float
    tolerance: float
    fault: Fault | None = None
    note: str = ""
    rounding: str = "nearest"  # the source's own, which decides on which side the tolerance lies

    @classmethod
    def printed(
        cls, item: str, text: str, computed: Any, fault: Fault | None = None, note: str = "", rounding: str = "nearest"
    ) -> "Row":
        """A row that agrees if ``computed``, rounded as the source does, prints as ``text``."""
        tolerance = half_unit(text) * max(_ROUNDINGS[rounding])
        if rounding != "nearest":
            note = f"{note} The source rounds {rounding}.".strip()
        return cls(item, float(text), float(computed), tolerance, fault, note, rounding)

    @property
    def verdict(self) -> str:
        below, above = _ROUNDINGS[self.rounding]
        step = self.tolerance / max(below, above)
        slack = self.tolerance * (_FLOAT_SLACK - 1)
        if -below * step - slack <= self.computed - self.published <= above * step + slack:
            return "agrees"
        if self.fault and abs(self.computed - self.fault.true_value) <= self.fault.tolerance * _FLOAT_SLACK:
            return "explained" if self.fault.shown else "unexplained"
        return "disagrees"

    @property
    def full_note(self) -> str:
        if self.fault is None or self.verdict == "agrees":
            return self.note
        return f"{self.fault.reason} Pinned at {self.fault.true_value:.7g} ± {self.fault.tolerance:.2g}."


def printed_rows(item: str, texts: str, computed: Iterable[float], faults: dict[int, Fault] | None = None) -> list[Row]:
    """A numbered row for each of the printed values in ``texts``, which spaces separate."""
    pairs = zip(texts.split(), computed, strict=True)
    return [
        Row.printed(f"{item} {place}", text, value, (faults or {}).get(place))
        for place, (text, value) in enumerate(pairs, 1)
    ]


def half_unit(text: str) -> float:
    return 0.5 * 10.0 ** int(Decimal(text).as_tuple().exponent)


def to_frame(study: str, rows: Iterable[Row]) -> pd.DataFrame:
    cells = [(study, r.item, r.published, r.computed, r.tolerance, r.verdict, r.full_note) for r in rows]
    return pd.DataFrame(cells, columns=COLUMNS)


def summary(ledger: pd.DataFrame) -> pd.DataFrame:
    """The count of each verdict in each study."""
    counts = ledger.groupby(["study", "verdict"]).size().unstack(fill_value=0)
    return counts.reindex(columns=VERDICTS, fill_value=0).rename_axis(columns=None)
