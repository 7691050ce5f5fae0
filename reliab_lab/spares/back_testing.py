"""Back-testing: how each ordering rule would have done in the past, knowing only what was known then."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from reliab_lab import _checks
from reliab_lab._checks import Array
from reliab_lab.data.run_arrays import RunArrays
from reliab_lab.data.run_log import RunLog, checked_log, cut_at, log_of
from reliab_lab.errors import FitError, InputError
from reliab_lab.spares.forecast import forecast_spares
from reliab_lab.spares.paper_rule import paper_order, rounded_up
from reliab_lab.spares.uncertainty import ShapeNeeded

_MOST_PERIODS = 12
_COLUMNS = ["failures_known", "at_risk", "demand", "unplanned", "expected", "forecast", "paper", "note"]
_WRONG_BY = 3  # a period tests a forecast if a fleet failing this many times faster would have exhausted its order


@dataclass(frozen=True)
class _Rules:
    """What every period is planned with."""

    horizon: float
    service_level: float
    shape: Any
    fallback_shape: Any
    model: str
    seed: int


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
    """What the forecast and the paper's rule would have ordered in the past, and the demand that followed.

    Parameters
    ----------
    log
        The fleet's runs. With durations, only the positions watched to the end of a period are compared.
    dates
        The planning dates. By default, up to 12 periods are counted back from ``as_of``; with durations, from the
        time to which half of the positions were watched, if that is earlier.
    horizon, service_level, shape, seed
        As for ``forecast_spares``.
    as_of
        The date up to which the log is complete; by default its last.
    fallback_shape
        A shape or a range, used only where the failures known cannot give one.
    model
        The life that the paper's rule fits: "lognormal", "normal", "exponential" or "weibull".

    Returns
    -------
    DataFrame
        A row for each planning date. ``forecast`` and ``paper`` are the orders with no stock, and ``expected`` the
        forecast's mean. ``unplanned`` is the part of the ``demand`` in positions that were not running on that date.
        ``note`` says why an order is missing. ``telling`` marks the periods that could have failed the forecast: those
        in which three times the expected demand would have exceeded the order, and those that did fail it.

    Examples
    --------
    >>> import reliab_lab as rl
    >>> from reliab_lab.studies import oilfield
    >>> years = rl.spares.back_test(oilfield.log(), ["2010-12-31", "2011-12-31"])
    >>> years["demand"].to_list(), years["paper"].to_list()
    ([9, 12], [14, 10])
    """
    clock = checked_log(log).clock
    horizon = _checks.positive("horizon", horizon)
    end = clock.moment(as_of)
    if not clock.dated:
        end = min(end, clock.end)
    moments = _whole_periods(log, end, horizon) if dates is None else [clock.moment(date) for date in dates]
    if any(moment + horizon > end for moment in moments):
        raise InputError(
            f"A period runs past {clock.label(end)}, so its demand is unknown. Drop it, or give a later as_of."
        )
    rules = _Rules(horizon, service_level, shape, fallback_shape, model, seed)
    rows = [_period(log, moment, rules) for moment in moments]
    index = pd.Index(clock.shown(np.array(moments, dtype=float)), name="planned_on")
    table = pd.DataFrame(rows, index, _COLUMNS).astype({"forecast": "Int64", "paper": "Int64", "expected": float})
    within_reach = np.maximum(_WRONG_BY * table["expected"], table["demand"].astype(float))
    return table.assign(telling=within_reach >= table["forecast"].astype(float) + 1)


def _whole_periods(log: RunLog, end: float, horizon: float) -> list[float]:
    """The planning moments that lie a whole number of horizons before the end, and after the first failure."""
    runs = log.arrays
    if not runs.dated:  # the last stretch of the longest record would compare a single position
        end = min(end, pd.Series(runs.stop).groupby(runs.unit).max().quantile(0.5, "higher"))
    first_failure = runs.stop[runs.failed].min(initial=np.inf)
    moments = end - horizon * np.arange(_MOST_PERIODS, 0, -1)
    return [moment for moment in moments if moment >= first_failure and (log.clock.dated or moment > 0)]


def _watched_through(log: RunLog, moment: float, horizon: float) -> tuple[RunLog, Array]:
    """The log to plan from, and which of its runs belong to positions whose record covers the period."""
    runs = log.arrays
    if runs.dated:
        return log, np.ones(runs.unit.size, dtype=bool)
    watched = pd.Series(runs.stop).groupby(runs.unit).transform("max").to_numpy() >= moment + horizon
    # The others' runs still inform the fit, but end just short of the planning date so as not to be at risk.
    before = np.nextafter(moment, 0)
    kept = watched | (runs.start <= before)
    whole = watched | (runs.stop <= before)
    stop = np.where(whole, runs.stop, before)
    failed = runs.failed & whole
    shortened = RunArrays(runs.unit[kept], runs.start[kept], stop[kept], failed[kept], dated=False)
    return log_of(shortened, time_unit=log.time_unit), watched[kept]


def _forecast_cells(log: RunLog, date: Any, rules: _Rules) -> dict[str, Any]:
    def cells(shape: Any, note: str) -> dict[str, Any]:
        found = forecast_spares(log, date, rules.horizon, rules.service_level, shape=shape, seed=rules.seed)
        return {"expected": found.expected_demand, "forecast": found.order, "note": note}

    try:
        try:
            return cells(rules.shape, "")
        except ShapeNeeded:
            if rules.fallback_shape is None:
                return {"note": "too few failures for a shape"}
            return cells(rules.fallback_shape, "assumed shape")
    except FitError as error:
        return {"note": str(error).rstrip(".")}


def _period(log: RunLog, moment: float, rules: _Rules) -> dict[str, Any]:
    log, watched = _watched_through(log, moment, rules.horizon)
    runs = log.arrays
    cut = cut_at(log, moment)
    date = log.clock.shown(moment)
    needed = watched & runs.failed & (runs.stop > moment) & (runs.stop <= moment + rules.horizon)
    was_running = pd.Series(runs.unit).isin(cut.unit[cut.running]).to_numpy()
    row = {
        "failures_known": cut.failed.sum(),
        "at_risk": cut.running.sum(),
        "demand": needed.sum(),
        "unplanned": (needed & ~was_running).sum(),
        **_forecast_cells(log, date, rules),
    }
    try:
        chances = paper_order(log, date, rules.horizon, rules.model).table["failure_probability"]
        row["paper"] = rounded_up(chances[chances.index.isin(runs.unit[watched])].sum())
    except FitError:
        row["note"] = "; ".join(filter(None, [row["note"], "the paper's rule gives no order"]))
    return row
