"""A user's spares forecast in plain words, shared by the notebook and its panel."""

from typing import Any

import pandas as pd

from reliab_lab.data.reading import table
from reliab_lab.data.run_log import RunLog
from reliab_lab.fitting import advise
from reliab_lab.spares import SparesForecast, replacement_age
from reliab_lab.wording import counted, number


def conclusion(log: RunLog, forecast: SparesForecast, as_of: Any, span: float, stock: int) -> list[str]:
    low, high = forecast.demand_interval
    risk = forecast.orders["chance_short"].loc[forecast.order]
    planned_on = log.clock.label(log.clock.moment(as_of))
    found = [
        f"Order {counted(forecast.order, 'spare')}. With {stock} in stock, that covers the {span:g} "
        f"{log.time_unit or 'units of time'} from {planned_on} with a chance of {1 - risk:.1%}; "
        f"the service level asked for is {100 * forecast.service_level:g}%.",
        f"{len(forecast.units)} units are running. The expected demand is {forecast.expected_demand:.1f}, and nine "
        f"times in ten it will lie between {low} and {high}.",
    ]
    if forecast.cheapest_order is not None:
        found.append(f"At the costs given, the cheapest order is {forecast.cheapest_order}.")
    if forecast.chance_short_before_delivery:
        found.append(
            f"The chance that the stock runs out before the delivery is {forecast.chance_short_before_delivery:.0%}."
        )
    return found


def doubts(forecast: SparesForecast) -> list[str]:
    """Signs that one Weibull does not describe the units, or that the file was misread."""
    signs = {"knee": "a knee", "curved": "a curve", "bad_batch": "a bad batch", "outlier": "an outlier"}
    found = [signs[key] for key in advise(forecast.data).findings if key in signs]
    told = (
        f"The life plot shows {' and '.join(found)}, so one Weibull may misjudge the demand. Check it in notebook 10."
    )
    return table.doubts(forecast.data.reading) + ([told] if found else [])


def back_test_verdict(periods: pd.DataFrame) -> str:
    tested = periods.dropna(subset="forecast")
    if tested.empty:
        return "The log is too short for a back-test: that needs two failures, and then a whole horizon."
    met = (tested["forecast"] >= tested["demand"]).sum()
    return f"Looking back, the same forecast would have covered the demand in {met} of {len(tested)} past periods."


def replacement_verdict(forecast: SparesForecast, planned_cost: float | None, failure_cost: float | None) -> str:
    shape = forecast.life.shape
    if shape <= 1:
        return f"The shape is {shape:.2f}, so the units do not wear out and no planned replacement pays."
    if planned_cost is None or failure_cost is None:
        return f"The shape is {shape:.2f}, a sign of wear. For a replacement age, set planned_cost and failure_cost."
    best = replacement_age(forecast.life, planned_cost, failure_cost)
    if best.age is None:
        return "At these costs no planned replacement pays."
    return (
        f"Replacing units at an age of {number(best.age, 3)} {forecast.data.time_unit} would cost {best.saving:.0%} "
        "less than running them to failure. The order above does not include such replacements."
    )
