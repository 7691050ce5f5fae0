"""How often a 90% order meets the demand, and how often its advice and warnings are given, on simulated fleets."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import pandas as pd

from reliab_lab.data.run_log import RunLog
from reliab_lab.distributions import Exponential, Lognormal, Weibull
from reliab_lab.spares import SparesForecast, forecast_spares, replacement_age
from reliab_lab.spares.cautions import recent_start
from reliab_lab.spares.uncertainty import ONE_WEIBULL, ShapeNeeded
from reliab_lab.studies.accuracy.fleets import FleetDesign, competing, with_early
from reliab_lab.studies.accuracy.trials import run_trials
from reliab_lab.workbench.tasks import seeded

_REPLICATES = 3000
_COSTS = (1, 5)


@dataclass(frozen=True)
class Case:
    family: str
    fleet: FleetDesign
    tuned_on: bool = False
    shape: float | None = None  # assumed in the forecast
    unrecorded: float = 0.0  # days from the end of the log to the planning date


def _staggered(lives: Any, **changes: Any) -> FleetDesign:
    return replace(FleetDesign(lives, history=730, stagger=0.5), **changes)


def _weibull(shape: float, scale: float) -> Any:
    return Weibull(shape, scale).rvs


_ONE = "one Weibull"
_EARLY = "early failures"
_MODES = "two modes"
_BUY = "lifetime buy"
_WEEKS = Exponential(15)
_WEAR = Weibull(3.5, 900)
_FIVE_YEARS = FleetDesign(_weibull(1.5, 900), history=1825, stagger=0.2)
CASES = {
    "shape 0.8, staggered": Case(_ONE, _staggered(_weibull(0.8, 1250)), True),
    "shape 1.5, staggered": Case(_ONE, _staggered(_weibull(1.5, 800)), True),
    "shape 3, staggered": Case(_ONE, _staggered(_weibull(3, 620)), True),
    "shape 0.8, begun together": Case(_ONE, FleetDesign(_weibull(0.8, 1650)), True),
    "shape 1, begun together": Case(_ONE, FleetDesign(_weibull(1, 1400)), True),
    "shape 3, begun together": Case(_ONE, FleetDesign(_weibull(3, 800)), True),
    "shape 1, 100 positions": Case(_ONE, _staggered(_weibull(1, 1200), positions=100)),
    "shape 2, 12 positions, 4 years": Case(_ONE, _staggered(_weibull(2, 1100), positions=12, history=1460)),
    "shape 0.6, 60 positions": Case(_ONE, _staggered(_weibull(0.6, 3500), positions=60, stagger=0.9)),
    "5% early": Case(_EARLY, FleetDesign(with_early(0.05, _WEEKS, _WEAR)), True),
    "15% early": Case(_EARLY, FleetDesign(with_early(0.15, _WEEKS, _WEAR)), True),
    "25% early": Case(_EARLY, FleetDesign(with_early(0.25, _WEEKS, _WEAR)), True),
    "10% within months, 100 positions": Case(
        _EARLY, _staggered(with_early(0.1, Weibull(1.5, 50), Weibull(2.5, 1000)), positions=100)
    ),
    "20% within days, 15 positions, 4 years": Case(
        _EARLY, _staggered(with_early(0.2, Weibull(0.7, 5), Weibull(5, 1300)), positions=15, history=1460, stagger=0.2)
    ),
    "12% early, lognormal wear": Case(
        _EARLY, FleetDesign(with_early(0.12, Exponential(30), Lognormal(6.6, 0.35)), positions=50, stagger=0.1)
    ),
    "shapes 0.7 and 4": Case(_MODES, FleetDesign(competing(Weibull(0.7, 6000), Weibull(4, 900))), True),
    "shapes 1 and 4": Case(_MODES, FleetDesign(competing(Exponential(3000), Weibull(4, 900))), True),
    "shapes 1 and 5": Case(_MODES, FleetDesign(competing(Exponential(2500), Weibull(5, 900))), True),
    "shapes 0.8 and 3, 100 positions": Case(
        _MODES, _staggered(competing(Weibull(0.8, 5000), Weibull(3, 900)), positions=100)
    ),
    "shapes 0.5 and 6, 20 positions, 3 years": Case(
        _MODES, _staggered(competing(Weibull(0.5, 9000), Weibull(6, 1000)), positions=20, history=1095, stagger=0.3)
    ),
    "shapes 1.2 and 3.5, 50 positions": Case(
        _MODES, FleetDesign(competing(Weibull(1.2, 2500), Weibull(3.5, 1000)), positions=50)
    ),
    "known shape 1, 5 times the history": Case(_BUY, FleetDesign(_weibull(1, 7000), horizon=3500), shape=1),
    "known shape 1, 10 times the history": Case(_BUY, FleetDesign(_weibull(1, 7000), horizon=7000), shape=1),
    "shape 1, 5 times the history": Case(_BUY, FleetDesign(_weibull(1, 2000), horizon=3500)),
    "shape 2, 10 times the history": Case(_BUY, FleetDesign(_weibull(2, 1100), horizon=7000)),
    "lives fall by a fifth in 5 years": Case("drift", replace(_FIVE_YEARS, drift=0.8)),
    "lives halve in 5 years": Case("drift", replace(_FIVE_YEARS, drift=0.5)),
    "lives double in 5 years": Case("drift", replace(_FIVE_YEARS, drift=2)),
    "180 days not recorded": Case("stale log", FleetDesign(_weibull(1.5, 1020)), unrecorded=180),
}


def _forecast(case: Case, log: RunLog, seed: int, since: Any = None) -> SparesForecast:
    as_of = log.clock.shown(case.fleet.history + case.unrecorded)
    horizon = case.fleet.horizon
    return forecast_spares(log, as_of, horizon, shape=case.shape, since=since, replicates=_REPLICATES, seed=seed)


def _said(forecast: SparesForecast, code: str) -> float:
    return 100.0 * any(warning.code == code for warning in forecast.warnings)


def _trial(name: str, seed: int, number: int) -> dict[str, float]:
    case = CASES[name]
    rng = seeded(seed, list(CASES).index(name), number)
    log = case.fleet.log(rng)
    forecast = _forecast(case, log, number)
    row = {
        "failures": log.n_failures,
        "drift told": _said(forecast, "drift"),
        "gap told": _said(forecast, "log_ends_early"),
    }
    if case.unrecorded:
        return row
    demands = case.fleet.demands(forecast.units["age"].to_numpy(), rng)
    alone = forecast.models.loc[ONE_WEIBULL, "order"]
    row |= {
        "met": 100 * np.mean(demands <= forecast.order),
        "met by one Weibull": 100 * np.mean(demands <= alone),
        "order": forecast.order,
        "order by one Weibull": alone,
    }
    if case.family == _ONE:
        row["age offered"] = 100.0 * (replacement_age(forecast, *_COSTS).age is not None)
    if case.family == "drift":
        order = forecast.order
        since = recent_start(log, case.fleet.history)
        if row["drift told"] and since:
            with suppress(ShapeNeeded):
                order = _forecast(case, log, number, since).order
        row["met, taking the advice"] = 100 * np.mean(demands <= order)
    return row


def audit(fleets: int, seed: int = 0, cases: Sequence[str] = tuple(CASES), **workers: Any) -> pd.DataFrame:
    """By case, in percent: the years met, by the order and by one Weibull alone; and the fleets that were told things.

    A fleet with too few failures for a forecast is left out. ``workers`` are as for ``run_tasks``.
    """
    groups = run_trials(_trial, cases, fleets, seed, "Orders", **workers).groupby("design", sort=False)
    table = groups.mean().rename_axis("fleet")
    table.insert(0, "fleets", groups["failures"].count())
    table.insert(0, "set", ["tuning" if CASES[name].tuned_on else "kept aside" for name in table.index])
    table.insert(0, "family", [CASES[name].family for name in table.index])
    table.insert(list(table).index("met") + 1, "±", groups["met"].sem())
    return table


def summary(table: pd.DataFrame) -> pd.DataFrame:
    """By family and set: the least and the greatest share of years met, and the most that the order rises."""
    steady = table[table["family"].isin([_ONE, _EARLY, _MODES, _BUY])]
    groups = steady.assign(rise=100 * (steady["order"] / steady["order by one Weibull"] - 1)).groupby(
        ["family", "set"], sort=False
    )
    columns = {
        "least met, %": groups["met"].min(),
        "most met, %": groups["met"].max(),
        "±": groups["±"].max(),
        "least met by one Weibull, %": groups["met by one Weibull"].min(),
        "greatest rise of the order, %": groups["rise"].max(),
    }
    return pd.DataFrame(columns)
