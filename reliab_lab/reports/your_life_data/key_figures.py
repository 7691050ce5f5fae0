"""The few figures on a report's first page, each with its bound and its unit."""

from collections.abc import Callable
from contextlib import suppress
from functools import partial

import numpy as np
import pandas as pd

from reliab_lab import fitting
from reliab_lab.analysis.life import LifeAnalysis
from reliab_lab.analysis.life_tables import Life, Result
from reliab_lab.analysis.requirement import FAR
from reliab_lab.errors import FitError
from reliab_lab.fitting import Interval
from reliab_lab.reports import requirement as requirement_wording
from reliab_lab.reports.base import MOST_ROWS, Row, figures_table
from reliab_lab.reports.your_life_data import groups_wording
from reliab_lab.reports.your_life_data.wording import age, extent, span
from reliab_lab.spares import FailureForecast
from reliab_lab.text.names import quoted
from reliab_lab.text.numbers import chance, confidence, exact_percent, number, percent

_MOST_ROWS_OF_GROUPS = 8
_NO_ESTIMATE = "no estimate"


def key_figures(report: LifeAnalysis) -> pd.DataFrame:
    if report.by_group:
        rows = _of_groups(report)
    elif report.life is None:
        rows = _required(report) + _floors(report)
    else:
        rows = _of_one_life(report, report.life)
    return figures_table(rows, "Estimate", f"At {confidence(report.level)}")


def _of_one_life(report: LifeAnalysis, life: Life) -> list[Row]:
    """What the user asked for comes first, and the rest fills the table."""
    times = [time for time in report.mission_times[:3] or report.times[1:] if time != report.required_life]
    asked = [*_required(report), *_to_come(report)]
    rows = [*_lives(report, life), *(_reliability(report, life, time) for time in dict.fromkeys(times))]
    return [*asked, *rows, *_mean(report, life), *_shape(report)][:MOST_ROWS]


def _of_groups(report: LifeAnalysis) -> list[Row]:
    assert report.comparison
    rows = groups_wording.key_figures(report.comparison, report.data.time_unit)
    for name, own in list(report.by_group.items())[:3]:
        asked = _required(own)
        if not asked and own.life:
            asked = [_reliability(own, own.life, report.main_time)]
        for label, estimate, bound in asked:
            rows.append((f"{quoted(name)}: {label[0].lower()}{label[1:]}", estimate, bound))
    return rows[:_MOST_ROWS_OF_GROUPS]


def _required(report: LifeAnalysis) -> list[Row]:
    return requirement_wording.key_figures(report.judgement, report.data.time_unit) if report.judgement else []


def _to_come(report: LifeAnalysis) -> list[Row]:
    found = report.to_come
    if not (report.horizon and isinstance(found, FailureForecast)):
        return []
    label = f"Failures in the next {span(report.horizon, report.data.time_unit)}"
    return [(label, number(found.expected, 2) if report.data.n_failures else _NO_ESTIMATE, extent(found))]


def _floors(report: LifeAnalysis) -> list[Row]:
    table = report.what_if()
    kinds = {0.7: "early failures", 1: "failures by chance", 2: "gradual wear", 3: "marked wear"}
    return [
        (f"B10 life, given {kind} (shape {shape:g})", _NO_ESTIMATE, f"at least {age(report, table.loc[shape].iloc[0])}")
        for shape, kind in kinds.items()
    ]


def _at_least(report: LifeAnalysis, label: str, estimate: float, ask: Callable[..., Interval], worded: Callable) -> Row:
    bound = "no bound exists"
    with suppress(FitError):
        bound = f"at least {worded(ask(level=report.level, side='lower', seed=report.seed).low)}"
    return label, worded(estimate) if report.data.n_failures else _NO_ESTIMATE, bound


def _marked(report: LifeAnalysis, label: str, time: float) -> str:
    return f"{label}, extrapolated" if time > FAR * report.data.greatest_age else label


def _reliability(report: LifeAnalysis, life: Life, time: float) -> Row:
    label = _marked(report, f"Reliability at {age(report, time)}", time)
    return _at_least(report, label, life.distribution.sf(time), partial(life.reliability_interval, time), chance)


def _lives(report: LifeAnalysis, life: Life) -> list[Row]:
    """B10; and where that lies beyond the data, a B-life that they reach."""
    fractions = [0.1]
    if life.distribution.ppf(0.1) > report.data.greatest_age:
        seen = life.distribution.cdf(report.data.greatest_age)
        fractions[:0] = [fraction for fraction in (0.01, 0.001) if fraction < seen][:1]
    rows = _share_that_can_fail(report)
    for fraction in fractions:
        estimate = life.distribution.ppf(fraction)
        label = f"Age by which {exact_percent(fraction)} fail (B{100 * fraction:g})"
        if estimate == np.inf:
            rows.append((label, "never reached", ""))
        else:
            ask = partial(life.b_life_interval, fraction)
            rows.append(_at_least(report, _marked(report, label, estimate), estimate, ask, partial(age, report)))
    return rows


def _share_that_can_fail(report: LifeAnalysis) -> list[Row]:
    result = report.result
    if report.mode_fits or not result or result.model != "weibull_limited":
        return []
    bounds = "no bound exists"
    with suppress(FitError):
        share = result.interval("fraction", report.level, seed=report.seed)
        bounds = f"{percent(share.low)} to {percent(share.high)}"
    return [("Share of units with the weakness", percent(result.params["fraction"]), bounds)]


def _mean(report: LifeAnalysis, life: Life) -> list[Row]:
    """Only where about half have been seen to fail: otherwise it is all extrapolation."""
    mean = life.distribution.mean()
    if not (life.distribution.ppf(0.5) < report.data.greatest_age and np.isfinite(mean)):
        return []
    label = "Mean life" if life.distribution.sf(report.data.greatest_age) < 1 / 3 else "Mean life, extrapolated"
    return [_at_least(report, label, mean, life.mean_life_interval, partial(age, report))]


def _shape(report: LifeAnalysis) -> list[Row]:
    """Of the one Weibull, or of the two commonest modes."""
    fits: dict[str, Result | None] = {
        f" of {quoted(name)}": found for name, found in list(report.mode_fits.items())[:2]
    }
    rows = []
    for whose, found in (fits or {"": report.result}).items():
        if isinstance(found, fitting.Fit) and found.model == "weibull":
            shape = found.interval("shape", report.level, seed=report.seed)
            label = f"Weibull shape{whose} (above 1 means wear)"
            rows.append((label, f"{shape.estimate:.2f}", f"{shape.low:.2f} to {shape.high:.2f}"))
    return rows
