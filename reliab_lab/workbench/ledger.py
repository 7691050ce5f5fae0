"""A printed number beside its recomputed value, and the verdict that follows from the two."""

from collections.abc import Iterable
from dataclasses import dataclass
from decimal import Decimal, InvalidOperation
from typing import Any

import pandas as pd

from reliab_lab import _checks
from reliab_lab.errors import InputError

COLUMNS = ["study", "item", "published", "computed", "tolerance", "verdict", "note"]
VERDICTS = ["agrees", "explained", "unexplained", "disagrees"]
# For each way of rounding: how far below and above a printed number the truth may lie, in half units of its last digit.
_ROUNDINGS = {"nearest": (1, 1), "up": (2, 0), "down": (0, 2), "nearest or down": (1, 2)}
_FLOAT_SLACK = 1 + 1e-9  # 0.7975 printed as 0.797 must not fail on its last bit


@dataclass(frozen=True)
class Fault:
    """Why a printed number differs, and what the computed one must then be, known by an independent route.

    Parameters
    ----------
    reason
        The cause of the difference, or what was tried in vain.
    true_value, tolerance
        The computed value must lie this close to the true one, so that a regression cannot hide behind the reason.
    shown
        Whether the cause has been demonstrated. The verdict is then "explained", and otherwise "unexplained".

    Examples
    --------
    >>> Row.printed("mean life", "868.2", 886.227, Fault.pinned("Two digits are swapped.", "886.23")).verdict
    'explained'
    """

    reason: str
    true_value: float
    tolerance: float
    shown: bool = True

    @classmethod
    def pinned(cls, reason: str, true_value: str) -> "Fault":
        """A fault whose cause is known.

        Parameters
        ----------
        reason
            The cause.
        true_value
            From an independent route, as text: its digits set the tolerance.
        """
        return cls(reason, float(true_value), half_unit(true_value))

    @classmethod
    def unknown(cls, tried: str, true_value: str) -> "Fault":
        """A fault whose cause was not found.

        Parameters
        ----------
        tried
            The causes that were ruled out.
        true_value
            From an independent route, as text: its digits set the tolerance.
        """
        return cls(tried, float(true_value), half_unit(true_value), shown=False)

    @classmethod
    def cut_off(cls, text: str) -> "Fault":
        """For released programs. ``Row.printed(..., rounding="down")`` says this better.

        Parameters
        ----------
        text
            A printed number whose last digit is cut off.
        """
        return cls("The last digit is cut off, not rounded.", float(text) + half_unit(text), half_unit(text))


@dataclass(frozen=True)
class Row:
    """A published number beside the computed one. Its ``verdict`` follows from the two.

    Parameters
    ----------
    item
        What the number is, and where the source has it.
    published, computed, tolerance
        They agree if they differ by no more than the tolerance. For a simulation, take it from the sampling error.
    fault
        Why they differ, if they are known to.
    note
        Shown beside the row.
    rounding
        The source's own, which decides on which side the tolerance lies: "nearest", "up", "down" or "nearest or down".

    Examples
    --------
    >>> Row("share met", published=0.90, computed=0.91, tolerance=0.02).verdict
    'agrees'
    """

    item: str
    published: float
    computed: float
    tolerance: float
    fault: Fault | None = None
    note: str = ""
    rounding: str = "nearest"

    @classmethod
    def printed(
        cls, item: str, text: str, computed: Any, fault: Fault | None = None, note: str = "", rounding: str = "nearest"
    ) -> "Row":
        """A row that agrees if ``computed``, rounded as the source does, prints as ``text``.

        Parameters
        ----------
        item, computed, fault, note, rounding
            As for ``Row``.
        text
            The number as it is printed, such as "0.350". Its digits set the tolerance.

        Returns
        -------
        Row

        Examples
        --------
        >>> Row.printed("Table 2: shape", "1.42", 1.4234).verdict
        'agrees'
        >>> Row.printed("Table 2: shape", "1.420", 1.4234).verdict
        'disagrees'
        """
        tolerance = half_unit(text) * max(_ROUNDINGS[_checks.choice("rounding", rounding, _ROUNDINGS)])
        if rounding != "nearest":
            note = f"{note} The source rounds {rounding}.".strip()
        return cls(item, float(text), float(computed), tolerance, fault, note, rounding)

    @property
    def verdict(self) -> str:
        """One of "agrees", "explained", "unexplained" and "disagrees"."""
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
        """The note, or the fault with its pinned value."""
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
    """Half a unit of a printed number's last digit."""
    try:
        return 0.5 * 10.0 ** int(Decimal(str(text)).as_tuple().exponent)
    except (InvalidOperation, ValueError):
        raise InputError(f"{text!r} is not a printed number. Write it with a decimal point, as '0.350'.") from None


def to_frame(study: str, rows: Iterable[Row]) -> pd.DataFrame:
    cells = [(study, r.item, r.published, r.computed, r.tolerance, r.verdict, r.full_note) for r in rows]
    return pd.DataFrame(cells, columns=COLUMNS)


def summary(ledger: pd.DataFrame) -> pd.DataFrame:
    """The count of each verdict in each study."""
    counts = ledger.groupby(["study", "verdict"]).size().unstack(fill_value=0)
    return counts.reindex(columns=VERDICTS, fill_value=0).rename_axis(columns=None)
