"""The paper's example, its variations and its ledger rows."""

from collections.abc import Mapping, Sequence
from dataclasses import astuple, replace
from typing import Any

import numpy as np
import pandas as pd
from scipy import stats

from reliab_lab import _checks, fuzzy
from reliab_lab.distributions import Distribution, Exponential, Lognormal, Weibull
from reliab_lab.errors import FitError, InputError
from reliab_lab.fitting import Fit
from reliab_lab.safety import best_test_interval
from reliab_lab.safety.plant import TIMES, Costs, Plant
from reliab_lab.studies.safety.simulation import simulate_first_accidents
from reliab_lab.workbench.ledger import Fault, Row

SPREAD = (1, 1.5, 2)
COSTS = {"income": 10000, "repair": 1000, "trip_repair": 1500, "running": 2000, "testing": 2200}
COSTS |= {"hidden_repair": 2500, "accident_repair": 10000}
READINGS = {
    "as scanned": dict(zip(TIMES, [1e-6, 1, 1e-4, 1, 1e-4, 1, 0.1], strict=True)),
    "reconstruction": dict(zip(TIMES, [1e-4, 0.1, 1e-3, 0.1, 1e-3, 0.1, 0.01], strict=True)),
}


def checked_form(name: str, form: Any) -> Any:
    """A distribution but for its mean: "exponential", {"weibull": shape} or {"lognormal": sigma}."""
    if form == "exponential":
        return form
    if not isinstance(form, Mapping) or len(form) != 1 or not set(form) <= {"weibull", "lognormal"}:
        raise InputError(f"{name} must be exponential, {{weibull: SHAPE}} or {{lognormal: SIGMA}}, not {form!r}.")
    return {family: _checks.positive(name, _checks.from_text(value)) for family, value in form.items()}


def _with_mean(form: Any, mean: float) -> Distribution:
    if form == "exponential":
        return Exponential(mean)
    if "weibull" in form:
        return Weibull(form["weibull"], mean / Weibull(form["weibull"], 1).mean())
    return Lognormal(np.log(mean) - form["lognormal"] ** 2 / 2, form["lognormal"])


def _peak(spread: Sequence[float]) -> float:
    return (spread[1] + spread[-2]) / 2


def factors(spread: Sequence[float], spreads: Mapping[str, Sequence[float]]) -> dict[str, Any]:
    """Each rate's spread, relative to its peak. Three corners make a triangle, and four a trapezoid."""
    corners = {name: np.divide(own := spreads.get(name, spread), _peak(own)) for name in TIMES}
    return {name: fuzzy.trapezoidal(c[0], c[1], c[-2], c[-1]) for name, c in corners.items()}


def plant(
    rates: Mapping[str, float],
    spread: Sequence[float] = SPREAD,
    spreads: Mapping[str, Sequence[float]] | None = None,
    distributions: Mapping[str, Any] | None = None,
    costs: Mapping[str, float] = COSTS,
    test_interval: float = 500,
    test_duration: float = 0.1,
) -> Plant:
    """The plant with every rate at its peak. A rate is the reciprocal of a mean time."""
    means = {name: 1 / (rates[name] * _peak((spreads or {}).get(name, spread))) for name in TIMES}
    times = {name: _with_mean((distributions or {}).get(name, "exponential"), mean) for name, mean in means.items()}
    return Plant(**times, test_interval=test_interval, test_duration=test_duration, costs=Costs(**costs))


def readings() -> dict[str, fuzzy.FuzzyNumber]:
    """The paper's profit rate under each reading of its rates."""
    return {name: plant(rates).fuzzy_profit_rate("paper", **factors(SPREAD, {})) for name, rates in READINGS.items()}


def profit_with_fitted_life(base: Plant, fit: Fit, hours_per_unit: float) -> fuzzy.FuzzyNumber:
    """The exact profit rate when the plant's Weibull shape and scale are as vague as their fit."""

    def profit(shape: float, scale: float) -> float:
        return replace(base, failure=Weibull(shape, scale * hours_per_unit)).profit_rate()

    vague = {name: fuzzy.from_fit(fit, name) for name in ("shape", "scale")}
    return fuzzy.extend(np.vectorize(profit), levels=6, **vague)


def interval_choices(base: Plant, max_accident_rate: float) -> pd.DataFrame:
    """The present interval and the best ones. Where there is none, ``note`` says why."""

    names = ["interval, h", "profit", "accidents per hour"]

    def row(version: str, limit: float | None = None) -> dict[str, Any]:
        try:
            return dict(zip(names, astuple(best_test_interval(base, version, limit)), strict=True))
        except (FitError, InputError) as error:
            return {"note": str(error)}

    rows = {"now": dict(zip(names, (base.test_interval, base.profit_rate(), base.accident_rate()), strict=True))}
    rows |= {"best, exact": row("exact"), "best, paper's formula": row("paper")}
    rows["best within the limit"] = row("exact", max_accident_rate)
    return pd.DataFrame(list(rows.values()), list(rows))


def fuzzy_table(numbers: Mapping[str, fuzzy.FuzzyNumber]) -> pd.DataFrame:
    """Each fuzzy number's peak, expected value and support. A flat top takes two columns."""
    rows = {name: [*y.cut(1), y.expected_value(), *y.cut(0)] for name, y in numbers.items()}
    table = pd.DataFrame(rows, ["peak", "peak ends at", "expected", "least", "most"]).T
    if np.allclose(table["peak"], table["peak ends at"], rtol=1e-12, atol=0):
        return table.drop(columns="peak ends at")
    return table


def accident_table(base: Plant, seed: int = 0) -> pd.DataFrame:
    """The time and the profit until an accident, in each sense. Where there is none, ``note`` says why."""

    def row(hours: float, profit: float) -> dict[str, Any]:
        return {"hours": hours, "profit, millions": profit / 1e6}

    rows = {
        "paper's formula": row(base.time_to_accident("paper"), base.profit_to_accident("paper")),
        "between accidents": row(base.time_between_accidents(), base.profit_between_accidents()),
    }
    try:
        rows["to the first accident"] = row(base.time_to_first_accident(), base.profit_to_first_accident())
    except FitError as error:
        rows["to the first accident"] = {"note": str(error)}
    try:
        simulated = simulate_first_accidents(base, seed=seed)
    except FitError as error:
        rows["to the first, simulated"] = {"note": str(error)}
    else:
        rows["to the first, simulated"] = row(simulated.hours.mean(), simulated.profits.mean())
        rows["its standard error"] = row(stats.sem(simulated.hours), stats.sem(simulated.profits))
    return pd.DataFrame(list(rows.values()), list(rows))


def ledger_rows(results: Mapping[str, fuzzy.FuzzyNumber]) -> list[Row]:
    """The paper's two printed results. The reconstruction has no rows, because it was searched for to give them."""
    scanned = results["as scanned"]
    tried = (
        "The rates in our copy do not give it, in any order. Other powers of ten do, but they were found by searching "
        "for this result. The paper and the scan may each be at fault."
    )
    return [
        Row.printed("Peak, rates as scanned", "7876", scanned.cut(1)[0], Fault.unknown(tried, "7998.98")),
        Row.printed(
            "Expected value, rates as scanned", "7866", scanned.expected_value(), Fault.unknown(tried, "7998.91")
        ),
    ]
