"""Could misread exponents explain the paper's printed results? A search over powers of ten."""

from collections.abc import Mapping, Sequence
from itertools import product

import numpy as np
import pandas as pd

from reliab_lab._checks import Array
from reliab_lab.safety.cycle import TIMES, long_run
from reliab_lab.studies.safety.example import READINGS, SPREAD, plant

SCANNED = {name: round(np.log10(rate)) for name, rate in READINGS["as scanned"].items()}
NEARBY = {name: range(exponent - 3, exponent + 4) for name, exponent in SCANNED.items()}
_REPAIRS = ["repair", "hidden_repair", "trip_repair", "accident_repair"]  # the paper prints them with no exponent
_PEAK, _EXPECTED = 7876, 7866


def _profit(speeds: Sequence[Array]) -> Array:
    """By the paper's formula, when ``speeds`` multiply the scanned rates."""
    return long_run(plant(READINGS["as scanned"]), "paper", **dict(zip(TIMES, speeds, strict=True))).profit_rate


def _expected_profit(speeds: Array) -> Array:
    """For each row of ``speeds``, by the vertex method and Gauss's rule over α."""
    low, peak, high = SPREAD
    corners = np.array(list(product([low / peak - 1, high / peak - 1], repeat=len(TIMES))))
    nodes, weights = np.polynomial.legendre.leggauss(4)
    middles = []
    for alpha in (nodes + 1) / 2:
        profits = _profit(list(speeds.T[:, :, None] * (1 + (1 - alpha) * corners.T[:, None])))
        middles.append((profits.min(axis=1) + profits.max(axis=1)) / 2)
    return weights / 2 @ np.array(middles)


def matching_exponents(exponents: Mapping[str, Sequence[int]] = NEARBY) -> pd.DataFrame:
    """The powers of ten, among ``exponents``, that give both printed results as base rates.

    The last two columns count the rates that differ from our copy: of all seven, and of the four repairs.
    """
    scanned = pd.Series(SCANNED)
    axes = [np.array(exponents[name]) for name in TIMES]
    peaks = _profit(np.ix_(*(10.0 ** (axis - SCANNED[name]) for name, axis in zip(TIMES, axes, strict=True))))
    places = np.nonzero(abs(peaks - _PEAK) <= 0.5)
    table = pd.DataFrame({name: axis[place] for name, axis, place in zip(TIMES, axes, places, strict=True)})
    expected = _expected_profit(10.0 ** (table - scanned).to_numpy())
    table = table[abs(expected - _EXPECTED) <= 0.5].reset_index(drop=True)
    changed = table != scanned
    return table.assign(**{"rates changed": changed.sum(axis=1), "repairs changed": changed[_REPAIRS].sum(axis=1)})
