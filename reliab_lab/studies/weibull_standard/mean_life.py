"""The rough interval for the mean life (MTTF) in note 1 of clause 9.7."""

from typing import Any

import pandas as pd

from reliab_lab.errors import FitError
from reliab_lab.fitting import Fit
from reliab_lab.fitting.estimation.ranks import Ranked
from reliab_lab.fitting.uncertainty.bounds.closed_form import require_single_censoring
from reliab_lab.text.tables import rows_or_reasons

_REMEDY = "Use the default interval."


def rough_mean_life(fit: Fit, level: float) -> tuple[float, float]:
    """The standard lets the scale's interval stand for the mean's, since under wear-out the mean is 0.88 to 1 scales.

    It does not hold at ``level``: it lies too high, and the more failures there are, the more often it misses.
    """
    ranked = Ranked.of(fit.data, "The note", _REMEDY)
    require_single_censoring(ranked, "The note", _REMEDY)
    lowest_shape = fit.interval("shape", level, "bain_engelhardt").low
    if lowest_shape < 1:
        raise FitError(f"The note applies only if the shape's lower limit is 1 or more, and it is {lowest_shape:.3g}.")
    scale = fit.interval("scale", level, "bain_engelhardt")
    return scale.low, scale.high


def mean_life_table(fit: Fit, level: float, seed: int = 0) -> pd.DataFrame:
    """The standard's interval beside the default one."""

    def rough() -> dict[str, Any]:
        low, high = rough_mean_life(fit, level)
        return {"mean life": fit.distribution.mean(), "from": low, "to": high}

    def default() -> dict[str, Any]:
        mean = fit.mean_life_interval(level, seed=seed)
        return {"mean life": mean.estimate, "from": mean.low, "to": mean.high}

    return rows_or_reasons({"the default": default, "9.7, note 1": rough})
