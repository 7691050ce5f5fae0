"""Annex G's claim that many failure modes, plotted as one, drive the fitted shape to 1."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from reliab_lab._checks import Array
from reliab_lab.data.life_data import LifeData
from reliab_lab.fitting.estimate import fit
from reliab_lab.workbench.tasks import seeded

_LIVES = 3000  # of each mode


def _scales(modes: int, spread: float) -> Array:
    """The middles of equal steps in ln scale, from 1 to ``spread``."""
    return spread ** ((np.arange(modes) + 0.5) / modes)


def _between_repairs(lives: Array) -> Array:
    """The times between a machine's failures. Each column holds the successive lives of one of its parts."""
    dates = lives.cumsum(axis=0)
    return np.diff(np.sort(dates[dates <= dates[-1].min()]))


def pooled_shapes(counts: Sequence[int], shape: float, seed: int) -> pd.DataFrame:
    """The shape of one Weibull fitted to so many modes of the same ``shape``, for each way in which modes combine."""
    rows = {}
    for modes in counts:
        lives = seeded(seed, modes).weibull(shape, (_LIVES, modes))
        near = lives * _scales(modes, 10)
        pooled = {
            "competing in every unit": near.min(axis=1),
            "mixed, scales within 10 times": near.ravel(),
            "mixed, scales within 100 times": (lives * _scales(modes, 100)).ravel(),
            "between a machine's repairs": _between_repairs(near),
        }
        rows[modes] = {name: fit(LifeData(times)).params["shape"] for name, times in pooled.items()}
    return pd.DataFrame(rows).T.rename_axis("modes")
