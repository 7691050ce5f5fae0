"""Spare-part provisioning from whatever the user has: a run log, life data, or a life that is known."""

from dataclasses import KW_ONLY, dataclass
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd
from scipy import special

from reliab_lab._checks import Array
from reliab_lab.analysis.time_unit import settled
from reliab_lab.data.life_data import LifeData
from reliab_lab.data.run_log import RunLog
from reliab_lab.distributions import Distribution, Exponential, Weibull
from reliab_lab.errors import InputError
from reliab_lab.spares import SparesForecast, back_test, forecast_spares
from reliab_lab.text.message import Message

_ROWS_EACH_SIDE = 4
_DRAWS = 2000


def known_life(mtbf: float | None, scale: float | None, shape: Any, life_file: str | None) -> Distribution | None:
    """The life that the notebook's parameters state, if they state one."""
    if sum(value is not None for value in (mtbf, scale, life_file)) > 1:
        raise InputError("Give only one of life_file, mtbf and scale.")
    if mtbf is None and scale is None:
        return None
    if shape is None:
        if mtbf is None:
            raise InputError("scale is that of a known Weibull, so give its shape too.")
        return Exponential(mtbf)
    if len(set(shape)) > 1:
        raise InputError("A known life has one shape, not a range.")
    if mtbf is not None:
        scale = mtbf / Weibull(shape[0], 1).mean()
    assert scale is not None
    return Weibull(shape[0], scale)


def periods_met(periods: pd.DataFrame) -> tuple[int, int]:
    """How many of the periods that could have failed the forecast were covered, and how many there are."""
    telling = periods[periods["telling"]]
    return int((telling["forecast"] >= telling["demand"]).sum()), len(telling)


@dataclass(frozen=True, eq=False)
class SparesAnalysis:
    """``settings`` are the other arguments of ``forecast_spares``."""

    source: RunLog | LifeData | Distribution
    as_of: Any
    horizon: float
    service_level: float
    settings: dict[str, Any]
    _: KW_ONLY
    time_unit: str | None = None
    planned_cost: float | None = None
    failure_cost: float | None = None

    @property
    def _unit_in_file(self) -> str:
        return "" if isinstance(self.source, Distribution) else self.source.time_unit

    @property
    def unit(self) -> str:
        return settled(self._unit_in_file, self.time_unit)[0]

    @property
    def unit_doubts(self) -> list[Message]:
        return settled(self._unit_in_file, self.time_unit)[1]

    @property
    def log(self) -> RunLog | None:
        return self.source if isinstance(self.source, RunLog) else None

    @cached_property
    def forecast(self) -> SparesForecast:
        settings = dict(self.settings)
        if isinstance(self.source, Distribution):  # the shape is part of it already
            settings.pop("shape", None)
        return forecast_spares(self.source, self.as_of, self.horizon, self.service_level, **settings)

    @property
    def span(self) -> float:
        return self.forecast.lead_time + self.horizon

    @cached_property
    def periods(self) -> pd.DataFrame | None:
        """The back-test, which needs a run log."""
        if self.log is None:
            return None
        shape = self.settings.get("shape")
        seed = self.settings.get("seed", 0)
        return back_test(self.log, None, self.span, self.service_level, as_of=self.as_of, shape=shape, seed=seed)

    def life_quantiles(self, fraction: float) -> Array:
        """The 5%, 50% and 95% points of the age by which ``fraction`` has failed, among the lives behind the order."""
        lives = self.forecast.situation.belief.blend(_DRAWS, np.random.default_rng(self.settings.get("seed", 0)))
        with np.errstate(all="ignore"):
            ages = lives.quantile(special.logit(np.array([fraction])))
        return np.quantile(ages, [0.05, 0.5, 0.95], method="inverted_cdf")

    @property
    def orders_nearby(self) -> pd.DataFrame:
        order = self.forecast.order
        step = 1 + order // 40
        first = max(order % step, order - _ROWS_EACH_SIDE * step)
        return self.forecast.orders.loc[first : order + _ROWS_EACH_SIDE * step : step]

    def summary(self) -> dict[str, Any]:
        return {"order": self.forecast.order, "expected_demand": self.forecast.expected_demand}
