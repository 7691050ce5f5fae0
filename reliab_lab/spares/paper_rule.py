"""The ordering rule of the oilfield paper. It has no service level, and counts one failure per position at most."""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd
from scipy.optimize import least_squares

from reliab_lab import _checks
from reliab_lab._checks import Array
from reliab_lab.data.run_log import Cut, RunLog, checked_log, cut_at
from reliab_lab.distributions import Distribution
from reliab_lab.errors import FitError
from reliab_lab.fitting.estimation.model_free import weight_from
from reliab_lab.fitting.models import MODELS

PAPER_MODELS = ("lognormal", "normal", "exponential", "weibull")


@dataclass(frozen=True, eq=False)
class PaperOrder:
    """Made by ``paper_order``.

    Attributes
    ----------
    order, total
        The order, which is the sum of the chances of failure rounded up; and that sum.
    period
        The number of the period ordered for.
    computed_on, failed_age
        The date of the last failure, and t_k, the age of the unit that failed then.
    distribution
        The life fitted to the point estimates.
    table
        The paper's Table 2, with a row for each position.
    """

    order: int
    total: float
    period: int
    computed_on: Any
    failed_age: float
    distribution: Distribution
    table: pd.DataFrame


def paper_order(
    log: RunLog, as_of: Any = None, horizon: float = 365, model: str = "lognormal", period: int | None = None
) -> PaperOrder:
    """The order for period number ``period``, each ``horizon`` long, computed at the last failure up to ``as_of``.

    Each position enters with its latest run, as in the paper. Its age is the time since it began even if it has failed:
    that is our reading, which gives the printed orders. For an order with a service level, use ``forecast_spares``.

    Parameters
    ----------
    log
        The fleet's runs.
    as_of
        The planning date; nothing later is used. By default, the end of the log.
    horizon
        The length of a period, in days or in the unit of the log's durations.
    model
        The life to fit: "lognormal", "normal", "exponential" or "weibull".
    period
        By default it is counted so that period 1 begins at the log's first failure.

    Returns
    -------
    PaperOrder

    Examples
    --------
    >>> import reliab_lab as rl
    >>> from reliab_lab.studies import oilfield
    >>> rl.spares.paper_order(oilfield.log(), "2010-12-31").order
    14
    """
    runs = checked_log(log).arrays
    moment = min(log.clock.moment(as_of), log.clock.end)
    horizon = _checks.positive("horizon", horizon)
    model = _checks.choice("model", model, PAPER_MODELS)
    failures = runs.failed & (runs.stop <= moment)
    if not failures.any():
        raise FitError("The paper's rule starts at a failure, and none was known by then. Use rl.forecast_spares.")
    date = runs.stop[failures].max()
    failed_age = float((date - runs.start)[failures & (runs.stop == date)].max())
    if failed_age == 0:
        raise FitError("The paper's rule divides by the age of the last failure, which is 0. Use rl.forecast_spares.")
    if period is None:
        period = 1 + round((moment - runs.stop[failures].min()) / horizon)
    period = _checks.whole("period", period, 1)

    cut = cut_at(log, date)
    kept = _latest_runs(cut, date)
    age = date - cut.start[kept]
    estimate = _point_estimates(age, cut.failed[kept])
    life = _least_squares(age, estimate, model)
    stretched = age / failed_age * horizon  # equations (3) and (4)
    chance = life.cdf(stretched * period) - life.cdf(stretched * (period - 1))  # equation (5)
    columns = {
        "age": age,
        "point_estimate": estimate,
        "age_at_period_end": stretched * period,
        "failure_probability": chance,
    }
    table = pd.DataFrame(columns, pd.Index(cut.unit[kept], name="unit"))
    total = float(chance.sum())
    return PaperOrder(rounded_up(total), total, period, log.clock.shown(date), failed_age, life, table)


def rounded_up(total: float) -> int:
    """Equation (6). A sum that is whole but for the last bit stays whole."""
    return math.ceil(total - 1e-9)


def _latest_runs(cut: Cut, date: float) -> Array:
    """The index of each position's latest run, the youngest first."""
    just_failed = cut.failed & (date - cut.start == cut.age) & (cut.age > 0)  # its replacement must not hide it
    replaced = pd.Series(cut.unit).isin(cut.unit[just_failed]).to_numpy()
    kept = np.flatnonzero(just_failed | (cut.latest & ~replaced & (cut.failed | cut.running)))
    return kept[np.argsort(-cut.start[kept], kind="stable")]


def _point_estimates(age: Array, failed: Array) -> Array:
    """Equation (1): those failed by each age, as a share of themselves and those that still ran at it."""
    just_after = np.nextafter(age, np.inf)
    failures = failed.astype(float)
    survivors = 1 - failures
    failed_by = failures.sum() - weight_from(age, failures, just_after)
    older = weight_from(age, np.ones(age.size), just_after)
    survivors_as_old = weight_from(age, survivors, age) - weight_from(age, survivors, just_after)
    return failed_by / (failed_by + older + survivors_as_old)


def _least_squares(age: Array, estimate: Array, name: str) -> Distribution:
    model = MODELS[name]
    unit = age.max()
    seen = age > 0
    if np.unique(age[seen & (estimate > 0) & (estimate < 1)]).size < len(model.links):
        raise FitError(
            "The paper's rule has too few points between 0 and 1 to fit a curve: it keeps only each position's latest "
            "run, and too few of those have failed or are running. Use rl.forecast_spares."
        )
    x = model.abscissa(age[seen] / unit)
    target = estimate[seen]

    def misfit(theta: Array) -> Array:
        slope = np.exp(np.minimum(theta[1], 50)) if len(theta) > 1 else 1.0
        return model.paper.cdf(slope * x + theta[0]) - target

    grid = [
        np.array([offset, log_slope][: len(model.links)])
        for log_slope in (-1, 0, 1, 2, 3)
        for offset in (-3, -1.5, 0, 1.5, 4)
    ]
    starts = sorted(grid, key=lambda theta: float(np.sum(misfit(theta) ** 2)))[:2]
    best = min(
        (least_squares(misfit, start, method="lm", xtol=1e-12, ftol=1e-12) for start in starts),
        key=lambda found: found.cost,
    )
    params = model.params(best.x, unit)
    if not all(np.isfinite(list(params.values()))):
        raise FitError("The paper's points do not rise with age, so no curve fits them. Use rl.forecast_spares.")
    return model.distribution(params)
