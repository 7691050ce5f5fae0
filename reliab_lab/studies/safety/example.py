"""The paper's example, its variations and its ledger rows."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd
from scipy import stats

from reliab_lab import _checks, fuzzy
from reliab_lab.distributions import Distribution, Exponential, Lognormal, Weibull
from reliab_lab.errors import FitError, InputError
from reliab_lab.fitting import Fit
from reliab_lab.safety import Costs, Plant, best_test_interval
from reliab_lab.safety.cycle import TIMES
from reliab_lab.studies.safety.simulation import simulate_first_accidents
from reliab_lab.workbench.ledger import Fault, Row

SPREAD = (1, 1.5, 2)
COSTS = {
    "income": 10000,
    "repair": 1000,
    "trip_repair": 1500,
    "running": 2000,
    "testing": 2200,
    "hidden_repair": 2500,
    "accident_repair": 10000,
}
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


def _factor(spread: Sequence[float]) -> fuzzy.FuzzyNumber:
    corners = np.divide(spread, _peak(spread))
    return fuzzy.triangular(*corners) if len(corners) == 3 else fuzzy.trapezoidal(*corners)


def factors(spread: Sequence[float], spreads: Mapping[str, Sequence[float]]) -> dict[str, Any]:
    """Each rate's vagueness relative to its peak, as the fuzzy methods of `plant` take it.

    Parameters
    ----------
    spread : sequence of float
        Each rate is its base times this fuzzy number: three corners make a triangle, and four a trapezoid.
    spreads : mapping of str to sequence of float
        Exceptions to ``spread``, by the name of the time.

    Returns
    -------
    dict of str to FuzzyNumber
    """
    return {name: _factor(spreads.get(name, spread)) for name in TIMES}


def plant(
    rates: Mapping[str, float],
    spread: Sequence[float] = SPREAD,
    spreads: Mapping[str, Sequence[float]] | None = None,
    distributions: Mapping[str, Any] | None = None,
    costs: Mapping[str, float] = COSTS,
    test_interval: float = 500,
    test_duration: float = 0.1,
) -> Plant:
    """The paper's plant, or a variation of it, with every rate at its peak.

    Parameters
    ----------
    rates : mapping of str to float
        The base rate per hour of each of the seven times, as in ``READINGS``. A rate is the reciprocal of a mean.
    spread : sequence of float
        Each rate is its base times this fuzzy number: three corners make a triangle, and four a trapezoid.
    spreads : mapping of str to sequence of float
        Exceptions to ``spread``, by the name of the time.
    distributions : mapping, optional
        Exceptions to exponential times, such as ``{"failure": {"weibull": 2}, "repair": {"lognormal": 0.5}}``.
    costs : mapping of str to float
        The fields of `reliab_lab.safety.Costs`, per hour.
    test_interval, test_duration : float
        In hours.

    Returns
    -------
    Plant
    """
    spreads = spreads or {}
    distributions = distributions or {}
    times = {}
    for name in TIMES:
        peak_rate = rates[name] * _peak(spreads.get(name, spread))
        times[name] = _with_mean(distributions.get(name, "exponential"), 1 / peak_rate)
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

    def row(interval: float, profit: float, accidents: float) -> dict[str, Any]:
        return {"interval, h": interval, "profit": profit, "accidents per hour": accidents}

    def best(version: str, limit: float | None = None) -> dict[str, Any]:
        try:
            found = best_test_interval(base, version, limit)
        except (FitError, InputError) as error:
            return {"note": str(error)}
        return row(found.interval, found.profit_rate, found.accident_rate)

    rows = {
        "now": row(base.test_interval, base.profit_rate(), base.accident_rate()),
        "best, exact": best("exact"),
        "best, paper's formula": best("paper"),
        "best within the limit": best("exact", max_accident_rate),
    }
    return pd.DataFrame(list(rows.values()), list(rows))


def fuzzy_table(numbers: Mapping[str, fuzzy.FuzzyNumber]) -> pd.DataFrame:
    """Each fuzzy number's peak, expected value and support. A flat top takes two columns."""
    rows = {name: [*number.cut(1), number.expected_value(), *number.cut(0)] for name, number in numbers.items()}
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
        "The rates in our copy do not give it, in any order. Of the powers of ten within three of ours, each set "
        "that gives both results changes four rates or more, one of them printed legibly with no exponent."
    )
    return [
        Row.printed("Peak, rates as scanned", "7876", scanned.cut(1)[0], Fault.unknown(tried, "7998.98")),
        Row.printed(
            "Expected value, rates as scanned", "7866", scanned.expected_value(), Fault.unknown(tried, "7998.91")
        ),
    ]
