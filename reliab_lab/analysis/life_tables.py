"""The tables of a life-data analysis. Where a method does not apply, its row says why."""

from collections.abc import Callable, Mapping, Sequence
from functools import partial
from typing import Any

import pandas as pd

from reliab_lab import fitting
from reliab_lab.data.life_data import LifeData
from reliab_lab.fitting.checks.inspected import inspection_test
from reliab_lab.fitting.checks.rounding import distorting_step
from reliab_lab.fitting.checks.significance import HypothesisTest
from reliab_lab.fitting.checks.unrounding import untied
from reliab_lab.fitting.estimate import fit
from reliab_lab.fitting.uncertainty.bounds import METHODS
from reliab_lab.fitting.weibayes import Weibayes
from reliab_lab.systems.system import System
from reliab_lab.text.numbers import exact_percent
from reliab_lab.text.tables import rows_or_reasons

Result = fitting.Fit | Weibayes
Life = Result | System


def estimates(fits: Mapping[str, Result]) -> pd.DataFrame:
    return pd.DataFrame(
        [{**f.params, "B10": f.distribution.ppf(0.1), "mean": f.distribution.mean()} for f in fits.values()], list(fits)
    )


def goodness_of_fit(data: LifeData, model: str = "weibull", seed: int = 0) -> pd.DataFrame:
    """Each check at 10% significance. Coarsely rounded times are first spread within their steps."""

    def row(test: HypothesisTest) -> dict[str, Any]:
        figures = {"statistic": test.statistic, "critical value": test.critical_value}
        return figures | {"verdict": "rejected" if test.rejected else "passes", "p": test.p_value}

    def straightness() -> dict[str, Any]:
        fit(data, model, "rank_regression")  # refuses records that have no line, before any are spread
        spread, _ = untied(data, model, seed)
        r_squared = fit(spread, model, "rank_regression").r_squared or 0.0
        critical = fitting.critical_r_squared(spread, model)
        return {
            "statistic": r_squared,
            "critical value": critical,
            "verdict": "rejected" if r_squared < critical else "passes",
        }

    if data.arrays.end is not None:
        return rows_or_reasons({"straightness between inspections": lambda: row(inspection_test(data, model))})
    checks = {"r²": straightness, "Anderson-Darling": lambda: row(fitting.anderson_darling(data, model, seed=seed))}
    if model == "weibull":
        checks["Mann-Scheuer-Fertig"] = lambda: row(fitting.mann_scheuer_fertig(data, seed=seed))
    table = rows_or_reasons(checks)
    if "verdict" in table and (step := distorting_step(data)):
        spread = f"The rounded times were first spread at random within their steps of {step:g}."
        table.loc[table["verdict"].notna(), "note"] = spread
    return table


def bounds_by_method(result: fitting.Fit, level: float, seed: int = 0) -> pd.DataFrame:
    def row(method: str) -> dict[str, Any]:
        cells: dict[str, Any] = {}
        for name in ["scale"] if method == "beta_binomial" else result.params:
            interval = result.interval(name, level, method, seed=seed)
            cells |= {f"{name} from": interval.low, f"{name} to": interval.high}
        return cells | {"B10 at least": result.b_life_interval(0.1, level, method, "lower", seed=seed).low}

    return rows_or_reasons({method: partial(row, method) for method in METHODS})


def _with_bounds(ask: Callable[..., fitting.Interval], name: str, index: pd.Index) -> pd.DataFrame:
    both = ask()
    lower = ask(side="lower")
    percent = exact_percent(both.level)
    columns = {name: both.estimate, f"{percent} from": both.low, "to": both.high, f"at least ({percent})": lower.low}
    return pd.DataFrame(columns | {"bounds": both.method}, index)


def reliabilities(result: Life, times: Sequence[float], level: float, seed: int = 0) -> pd.DataFrame:
    """R at each time, with its two-sided interval and its one-sided lower bound."""
    ask = partial(result.reliability_interval, times, level, seed=seed)
    return _with_bounds(ask, "reliability", pd.Index(times, name="time"))


def b_lives(result: Life, percents: Sequence[float], level: float, seed: int = 0) -> pd.DataFrame:
    ask = partial(result.b_life_interval, [percent / 100 for percent in percents], level, seed=seed)
    return _with_bounds(ask, "life", pd.Index([f"B{percent:g}" for percent in percents], name="B-life"))
