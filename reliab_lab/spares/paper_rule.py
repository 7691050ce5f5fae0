"""The ordering rule of the oilfield paper. It has no service level, and counts one failure per position at most."""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd
from scipy.optimize import least_squares

from reliab_lab import _checks
from reliab_lab._checks import Array
from reliab_lab.data.run_log import RunLog, checked_log, cut_at
from reliab_lab.distributions import Distribution
from reliab_lab.errors import FitError
from reliab_lab.fitting.model_free import weight_from
from reliab_lab.fitting.models import MODELS

PAPER_MODELS = ("lognormal", "normal", "exponential", "weibull")


@dataclass(frozen=True, eq=False)
class PaperOrder:
    """``table`` is the paper's Table 2. ``failed_age`` is t_k, the age of the unit that failed on ``computed_on``."""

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

    By default period 1 begins at the log's first failure. Each position enters with its latest run, as in the paper.
    Its age is the time since it began even if it has failed: that is our reading, which gives the printed orders.
    """
    moment, horizon = min(checked_log(log).clock.moment(as_of), log.clock.end), _checks.positive("horizon", horizon)
    model, failures = _checks.choice("model", model, PAPER_MODELS), log.arrays.failed & (log.arrays.stop <= moment)
    if not failures.any():
        raise FitError("The paper's rule starts at a failure, and none was known by then. Use rl.forecast_spares.")
    date = log.arrays.stop[failures].max()
    failed_age = float((date - log.arrays.start)[failures & (log.arrays.stop == date)].max())
    if failed_age == 0:
        raise FitError("The paper's rule divides by the age of the last failure, which is 0. Use rl.forecast_spares.")
    if period is None:
        period = 1 + round((moment - log.arrays.stop[failures].min()) / horizon)
    period, cut = _checks.whole("period", period, 1), cut_at(log, date)
    just_failed = cut.failed & (date - cut.start == cut.age) & (cut.age > 0)  # its replacement must not hide it
    replaced = pd.Series(cut.unit).isin(cut.unit[just_failed]).to_numpy()
    kept = np.flatnonzero(just_failed | (cut.latest & ~replaced & (cut.failed | cut.running)))
    kept = kept[np.argsort(-cut.start[kept], kind="stable")]
    age, failed = date - cut.start[kept], cut.failed[kept]
    failed_by = failed.sum() - weight_from(age, 1.0 * failed, np.nextafter(age, np.inf))
    exactly = weight_from(age, 1.0 * ~failed, age) - weight_from(age, 1.0 * ~failed, np.nextafter(age, np.inf))
    estimate = failed_by / (failed_by + weight_from(age, np.ones(age.size), np.nextafter(age, np.inf)) + exactly)
    life, scaled = _least_squares(age, estimate, model), age / failed_age * horizon
    chance = life.cdf(scaled * period) - life.cdf(scaled * (period - 1))
    columns = {
        "age": age,
        "point_estimate": estimate,
        "age_at_period_end": scaled * period,
        "failure_probability": chance,
    }
    table, total = pd.DataFrame(columns, pd.Index(cut.unit[kept], name="unit")), float(chance.sum())
    return PaperOrder(math.ceil(total - 1e-9), total, period, log.clock.shown(date), failed_age, life, table)


def _least_squares(age: Array, estimate: Array, name: str) -> Distribution:
    model, unit, seen = MODELS[name], age.max(), age > 0
    if np.unique(age[seen & (estimate > 0) & (estimate < 1)]).size < len(model.links):
        raise FitError(
            "The paper's rule has too few points between 0 and 1 to fit a curve: it keeps only each position's latest "
            "run, and too few of those have failed or are running. Use rl.forecast_spares."
        )
    x, target = model.abscissa(age[seen] / unit), estimate[seen]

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
