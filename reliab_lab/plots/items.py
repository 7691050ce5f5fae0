"""What the plots of life data accept: data or a fit, or several of them by name."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from reliab_lab._checks import Array
from reliab_lab.data.life_data import LifeData, checked_data
from reliab_lab.errors import InputError
from reliab_lab.fitting import Fit
from reliab_lab.fitting.weibayes import Weibayes
from reliab_lab.plots import style

Item = LifeData | Fit | Weibayes

CURVE_POINTS = 200
_MOST_POINTS = 400
_MARGIN = 0.08  # of the range of the times


@dataclass(frozen=True)
class Entry:
    """One item and its look. Several fits may share their data, which are then drawn once, in black."""

    row: int
    name: str
    data: LifeData
    fit: Fit | Weibayes | None
    shares_data: bool
    first_with_data: bool

    @property
    def colour(self) -> str:
        return style.COLOURS[self.row % len(style.COLOURS)]

    @property
    def marker(self) -> str:
        return style.MARKERS[self.row % len(style.MARKERS)]

    @property
    def dashes(self) -> str:
        return style.DASHES[self.row % len(style.DASHES)]


def entries_of(items: Item | Mapping[str, Item]) -> list[Entry]:
    named = items if isinstance(items, Mapping) else {"": items}
    if not named:
        raise InputError("There is nothing to plot. Give life data, a fit, or at least one of them by name.")
    fits = [item if isinstance(item, Fit | Weibayes) else None for item in named.values()]
    samples = [fit.data if fit else checked_data(item) for fit, item in zip(fits, named.values(), strict=True)]
    entries = []
    for row, (name, data, fit) in enumerate(zip(named, samples, fits, strict=True)):
        rows = [other_row for other_row, other in enumerate(samples) if other is data]
        entries.append(
            Entry(row, style.plain(name), data, fit, shares_data=len(rows) > 1, first_with_data=row == rows[0])
        )
    return entries


def time_label(entries: list[Entry], unit: str | None) -> str:
    return style.time_label(entries[0].data.time_unit if unit is None else unit)


def thinned(*columns: Array) -> list[Array]:
    """Both tails whole and enough of the middle: more points would only overprint."""
    size = len(columns[0])
    if size <= _MOST_POINTS:
        return list(columns)
    first_half = np.geomspace(1, size / 2, _MOST_POINTS // 2).astype(int) - 1
    kept = np.unique(np.append(first_half, size - 1 - first_half))
    return [column[kept] for column in columns]


def spanning(times: Array, logarithmic: bool) -> Array:
    """Times at which to draw a curve, from a little before ``times`` to a little after."""
    low, high = times.min(), times.max()
    if logarithmic:
        factor = (high / low) ** _MARGIN if high > low else 3.0
        return np.geomspace(low / factor, high * factor, CURVE_POINTS)
    margin = _MARGIN * (high - low or low)
    return np.linspace(max(0, low - margin), high + margin, CURVE_POINTS)
