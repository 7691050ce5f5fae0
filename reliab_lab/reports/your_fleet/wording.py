"""A user's spares forecast in plain words, shared by the notebook and its panel."""

from typing import Any

import pandas as pd

from reliab_lab.analysis.spares import periods_met
from reliab_lab.data.run_log import RunLog
from reliab_lab.distributions import Weibull
from reliab_lab.fitting import advise
from reliab_lab.spares import SparesForecast, replacement_age
from reliab_lab.spares.forecast import SPANS_FOLLOWED
from reliab_lab.spares.uncertainty import ONE_WEIBULL
from reliab_lab.text.message import Message, caution
from reliab_lab.text.numbers import amount, counted, exact_percent, simulated_percent

_WORTH_TELLING = 0.1  # the chance of a kind of life that the order leaves out
_SIGNS = {"knee": "a knee", "curved": "a curve", "bad_batch": "a bad batch", "outlier": "an outlier"}


def time(value: float, unit: str) -> str:
    return amount(value, unit or "units of time")


def own_unit(forecast: SparesForecast) -> str:
    return forecast.data.time_unit if forecast.data else ""


def order_told(log: RunLog | None, forecast: SparesForecast, as_of: Any, unit: str) -> list[str]:
    start = "now"
    if log is not None and (log.clock.dated or as_of is not None):
        start = log.clock.label(log.clock.moment(as_of))
    period = f"the {time(forecast.lead_time + forecast.horizon, unit)} from {start}"
    stock = forecast.stock
    met = simulated_percent(1 - forecast.orders["chance_short"].loc[forecast.order], 1)
    level = exact_percent(forecast.service_level)
    if not forecast.order:
        if not stock:
            return [f"No spare is needed at a service level of {level}: the chance of no failure in {period} is {met}."]
        lasts = forecast.stock_lasts
        how_long = "at least" if lasts > 0.999 * SPANS_FOLLOWED * (forecast.lead_time + forecast.horizon) else "about"
        return [
            f"No order is needed: the {stock} in stock will cover {period} with a chance of {met}. At the service "
            f"level of {level}, the stock lasts {how_long} {time(lasts, unit)}."
        ]
    spares = counted(forecast.order, "spare")
    lead_time = time(forecast.lead_time, unit)
    short = simulated_percent(forecast.chance_short_before_delivery)
    if forecast.needed_before_delivery > stock:
        lasting = f" The {stock} in stock can be relied on for {time(forecast.stock_lasts, unit)}." if stock else ""
        return [
            f"There is a shortage before the delivery with a chance of {short}, which no order can prevent.{lasting} "
            f"To bridge the lead time of {lead_time} at the service level of {level}, get "
            f"{counted(forecast.needed_before_delivery - stock, 'spare')} sooner.",
            f"Order {spares} in all. With the stock, that is enough in number for {period}, with a chance of {met}.",
        ]
    found = [
        f"Order {spares}. With {stock} in stock, that covers {period} with a chance of {met}; the service level asked "
        f"for is {level}."
    ]
    if forecast.lead_time:
        found.append(f"The chance that the stock runs out in the {lead_time} before the delivery is {short}.")
    return found


def life_verdict(forecast: SparesForecast, unit: str = "") -> str:
    """Which kind of life drove the order."""
    models = forecast.models
    life = forecast.life
    if forecast.data is None:
        shape = f", and a Weibull shape of {life.shape:g}" if isinstance(life, Weibull) and life.shape != 1 else ""
        return f"The order rests on the life given, with a mean of {time(life.mean(), unit)}{shape}."
    assert isinstance(life, Weibull)
    single = f"one Weibull, with a shape of {life.shape:.2f}"
    others = models.drop(ONE_WEIBULL)
    if others.empty:
        return "The order rests on one Weibull, whose shape you have assumed."
    likeliest = others["chance"].idxmax()
    chance = others["chance"].sum()
    if others["weight"].any():
        return (
            f"The order is driven by two causes of failure, most likely {likeliest}: the record gives two causes a "
            f"chance of {simulated_percent(chance)}. By one Weibull alone it would be "
            f"{models.loc[ONE_WEIBULL, 'order']}."
        )
    told = f"The order rests on {single}, which accounts for the record best."
    if chance >= _WORTH_TELLING and others.loc[likeliest, "order"] > forecast.order:
        told += (
            f" Two causes of failure keep a chance of {simulated_percent(chance)}: with {likeliest}, the order would "
            f"be {others.loc[likeliest, 'order']}."
        )
    return told


def signs_of_misfit(forecast: SparesForecast) -> list[Message]:
    """That an order from one Weibull does not describe the units."""
    if forecast.data is None or forecast.situation.belief.weights[0] < 1:
        return []
    signs = [_SIGNS[code] for code in advise(forecast.data).findings if code in _SIGNS]
    told = "The life plot shows {signs}, so one Weibull may misjudge the demand. Check it in notebook 10."
    return [caution("poor_fit", told, signs=" and ".join(signs))] if signs else []


def back_test_verdict(periods: pd.DataFrame | None) -> str:
    if periods is None:
        return "Without a run log there is no back-test."
    tested = periods.dropna(subset="forecast")
    if tested.empty:
        return "The log is too short for a back-test: that needs two failures, and then a whole horizon."
    telling = tested[tested["telling"]]
    if telling.empty:
        return "The back-test proves nothing: no past period had enough at risk to have failed the forecast."
    met, _ = periods_met(periods)
    told = (
        f"Looking back, the same forecast would have covered the demand in {met} of "
        f"{counted(len(telling), 'past period')}, with {counted(telling['demand'].sum(), 'failure')} in all."
    )
    if len(telling) < len(tested):
        told += f" That leaves out {len(tested) - len(telling)} with too little at risk to have failed it."
    return told


def replacement_verdict(
    forecast: SparesForecast,
    planned_cost: float | None,
    failure_cost: float | None,
    with_order: bool = True,
    unit: str = "",
) -> str:
    unit = unit or own_unit(forecast)
    if forecast.data is None:
        if isinstance(forecast.life, Weibull) and forecast.life.shape <= 1:
            return "Units with this life do not wear out, so no planned replacement pays."
    elif not forecast.situation.belief.supports_wear:
        return f"Wear is not established{_shape_bounds(forecast)}, so no planned replacement is advised."
    if planned_cost is None or failure_cost is None:
        return (
            f"The life shows wear{_shape_bounds(forecast)}. For a replacement age, set planned_cost and failure_cost."
        )
    best = replacement_age(forecast, planned_cost, failure_cost)
    if best.age is None:
        return "At these costs no planned replacement pays."
    aside = " The order above does not include such replacements." if with_order else ""
    doubt = ""
    if best.saving_interval:
        low, high = best.saving_interval
        least = f"{low:.0%}" if low >= 0 else f"a loss of {-low:.0%}"
        doubt = f" (90% range: {least} to {high:.0%})"
    return (
        f"Replacing units at an age of {time(best.age, unit)} would cost {best.saving:.0%} less than running them "
        f"to failure{doubt}.{aside}"
    )


def _shape_bounds(forecast: SparesForecast) -> str:
    belief = forecast.situation.belief
    if belief.weibull is None or belief.weights[0] < 1:
        return ""
    low, high = belief.weibull.shape(0.05), belief.weibull.shape(0.95)
    if low == high:
        return f" (the shape is assumed to be {low:g})"
    return f" (the shape lies between {low:.2f} and {high:.2f}, at 90% confidence)"
