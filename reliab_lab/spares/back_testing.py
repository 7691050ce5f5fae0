"""How each rule would have done in the past, knowing only what was known then."""

from collections.abc import Sequence
from contextlib import suppress
from typing import Any

import numpy as np
import pandas as pd

from reliab_lab import _checks
from reliab_lab.data.run_arrays import RunArrays
from reliab_lab.data.run_log import RunLog, checked_log, cut_at, log_of
from reliab_lab.errors import FitError, InputError
from reliab_lab.spares.forecast import forecast_spares
from reliab_lab.spares.paper_rule import paper_order

_MOST_PERIODS = 12
_COLUMNS = ["failures_known", "at_risk", "demand", "unplanned", "expected", "forecast", "paper", "note"]


def back_test(
    log: RunLog,
    dates: Sequence[Any] | None = None,
    horizon: float = 365,
    service_level: float = 0.90,
    *,
    as_of: Any = None,
    shape: Any = None,
    fallback_shape: Any = None,
    model: str = "lognormal",
    seed: int = 0,
) -> pd.DataFrame:
    """A row for each planning date: the ``demand`` that followed, and what each rule asked for with no stock.

    The log is taken as complete up to ``as_of``, by default its last date. Without ``dates``, up to 12 periods are
    counted back from then. ``unplanned`` is the part of the demand in positions that were not running on the planning
    date. With durations, only the positions watched to the end of a period are compared. ``fallback_shape`` is used
    where the failures known cannot give a shape; ``model`` is the paper rule's.
    """
    horizon, end = _checks.positive("horizon", horizon), checked_log(log).clock.moment(as_of)
    end = end if log.clock.dated else min(end, log.clock.end)
    if dates is None:
        first = log.arrays.stop[log.arrays.failed].min(initial=np.inf)
        moments = [
            m for m in end - horizon * np.arange(_MOST_PERIODS, 0, -1) if m >= first and (log.clock.dated or m > 0)
        ]
    else:
        moments = [log.clock.moment(date) for date in dates]
    if any(moment + horizon > end for moment in moments):
        raise InputError(
            f"A period runs past {log.clock.label(end)}, so its demand is unknown. Drop it, or give a later as_of."
        )
    rows = [_period(log, moment, horizon, service_level, shape, fallback_shape, model, seed) for moment in moments]
    index = pd.Index(log.clock.shown(np.array(moments, dtype=float)), name="planned_on")
    return pd.DataFrame(rows, index, _COLUMNS).astype({"forecast": "Int64", "paper": "Int64", "expected": float})


def _period(
    log: RunLog, moment: float, horizon: float, level: float, shape: Any, fallback: Any, model: str, seed: int
) -> dict[str, Any]:
    counted = np.ones(log.arrays.unit.size, dtype=bool)
    if not log.clock.dated:
        counted = pd.Series(log.arrays.stop).groupby(log.arrays.unit).transform("max").to_numpy() >= moment + horizon
        # The others' runs still inform the fit, but end just short of the planning date so as not to be at risk.
        before = np.nextafter(moment, 0)
        kept, whole = counted | (log.arrays.start <= before), counted | (log.arrays.stop <= before)
        fields = log.arrays.unit, log.arrays.start, np.where(whole, log.arrays.stop, before), log.arrays.failed & whole
        unit, start, stop, failed = (field[kept] for field in fields)
        log = log_of(RunArrays(unit, start, stop, failed, dated=False), time_unit=log.time_unit)
        counted = counted[kept]
    cut, date = cut_at(log, moment), log.clock.shown(moment)
    needed = counted & log.arrays.failed & (log.arrays.stop > moment) & (log.arrays.stop <= moment + horizon)
    unplanned = needed & ~pd.Series(log.arrays.unit).isin(cut.unit[cut.running]).to_numpy()
    row = {"failures_known": cut.failed.sum(), "at_risk": cut.running.sum(), "demand": needed.sum()}
    row |= {"unplanned": unplanned.sum(), "note": "too few failures for a shape"}
    for assumed, note in [(shape, ""), (fallback, "assumed shape")][: 1 + (fallback is not None)]:
        with suppress(FitError):
            forecast = forecast_spares(log, date, horizon, level, shape=assumed, seed=seed)
            row |= {"expected": forecast.expected_demand, "forecast": forecast.order, "note": note}
            break
    try:
        chances = paper_order(log, date, horizon, model).table["failure_probability"]
        row["paper"] = np.ceil(chances[chances.index.isin(log.arrays.unit[counted])].sum() - 1e-9)
    except FitError:
        row["note"] = "; ".join(filter(None, [row["note"], "the paper's rule gives no order"]))
    return row
