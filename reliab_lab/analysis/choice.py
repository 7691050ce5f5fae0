"""Model selection by information criteria: the Weibull, unless a rival leads it by 6 in AIC and by 2 in BIC.

AIC = 2k − 2ℓ and BIC = k ln N − 2ℓ, for k parameters and N units.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pandas as pd

from reliab_lab.data.life_data import LifeData
from reliab_lab.errors import FitError
from reliab_lab.fitting.checks.inspected import resolved
from reliab_lab.fitting.checks.rounding import distorting_step
from reliab_lab.fitting.checks.unrounding import stand_in
from reliab_lab.fitting.estimate import compare, fit

# Each rival of the Weibull, and the distinct failure times that it needs before it may replace it.
_RIVALS = {"exponential": np.inf, "normal": np.inf, "lognormal": 21, "weibull3": 21, "weibull_limited": 10}
_RIVALS |= {"weibull_competing": 20, "weibull_mixture": 20, "weibull_competing_mixture": 20}
_FEWEST_INTERVALS = 4
_CLEAR_LEAD = 6.0  # in AIC; it must also lead by 2 in BIC


@dataclass(frozen=True, eq=False)
class Choice:
    """The Weibull, unless a rival fits clearly better. ``also_ranked`` only joins the ranking."""

    data: LifeData
    also_ranked: tuple[str, ...] = ()

    @cached_property
    def ranking(self) -> pd.DataFrame:
        """The models that these data have enough failures for, best first."""
        failures = self.data.n_failures
        names = [name for name, needed in _RIVALS.items() if failures >= needed or not name.startswith("weibull")]
        table = compare(self.data, list(dict.fromkeys(["weibull", *names, *self.also_ranked])))
        table.insert(0, "AIC above the best", table["aic"] - table["aic"].min())
        return table.drop(columns=["aic", "hq"])

    @cached_property
    def model(self) -> str:
        clear = [model for model in self._leaders if model not in self.artefacts]
        return min(clear, key=lambda model: self.ranking.loc[model, "bic"], default="weibull")

    @cached_property
    def _leaders(self) -> list[str]:
        """The rivals that clearly beat the Weibull on the times as recorded."""
        distinct = len(self.data.to_frame().query("status != 'S'").filter(like="time").drop_duplicates())
        enough = [model for model, needed in _RIVALS.items() if distinct >= needed]
        # Inspections tie the failures, but the lognormal has no more parameters to fix than the Weibull.
        inspected = self.data.arrays.end is not None
        if inspected and _FEWEST_INTERVALS <= distinct < _RIVALS["lognormal"] <= self.data.n_failures:
            enough.append("lognormal")
        sound = [model for model in enough if not self.ranking.loc[model, "note"]]
        ahead = [model for model in sound if _leads(self.ranking["AIC above the best"], self.ranking["bic"], model)]
        return [model for model in ahead if self.data.arrays.end is None or resolved(fit(self.data, model))]

    @cached_property
    def artefacts(self) -> list[str]:
        """The rivals whose clear lead is gone once the rounding is allowed for."""
        step = distorting_step(self.data) if self._leaders else None
        if step is None:
            return []
        try:
            table = compare(stand_in(self.data, step), ["weibull", *self._leaders])
        except FitError:  # too coarse to tell models apart
            return self._leaders
        return [model for model in self._leaders if not _leads(table["aic"], table["bic"], model)]


def is_beaten_by_weibull(data: LifeData, model: str) -> bool:
    try:
        return fit(data, "weibull").aic < fit(data, model).aic - _CLEAR_LEAD
    except FitError:
        return False


def _leads(aic: pd.Series, bic: pd.Series, model: str) -> bool:
    return bool(aic[model] < aic["weibull"] - _CLEAR_LEAD and bic[model] < bic["weibull"] - 2)
