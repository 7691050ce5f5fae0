"""Forecasts as Jupyter shows them. Nothing here simulates."""

from typing import TYPE_CHECKING

from reliab_lab._cards import MOST_ROWS, card, shown_of
from reliab_lab.wording import counted, number

if TYPE_CHECKING:
    from reliab_lab.spares.failures import FailureForecast
    from reliab_lab.spares.forecast import SparesForecast


def spares_card(forecast: "SparesForecast") -> str:
    unit = forecast.data.time_unit if forecast.data else ""
    low, high = forecast.demand_interval
    rows = [
        ["Expected demand", number(forecast.expected_demand, 3)],
        ["90% range of the demand", f"{low:,} to {high:,}"],
        ["In stock", f"{forecast.stock:,}"],
        ["Horizon", f"{number(forecast.horizon)} {unit}".strip()],
    ]
    if forecast.lead_time:
        rows.append(["Lead time", f"{number(forecast.lead_time)} {unit}".strip()])
        rows.append(["Chance of running out before delivery", _percent(forecast.chance_short_before_delivery)])
    if forecast.cheapest_order is not None:
        rows.append(["Order of least expected cost", f"{forecast.cheapest_order:,}"])
    heading = f"Order {counted(forecast.order, 'spare')}" if forecast.order else "No order is needed"
    supply = "The order and the stock meet" if forecast.order else "The stock meets"
    lead = f"{supply} the demand with a chance of at least {100 * forecast.service_level:g}%."
    return card(heading, rows=rows, lead=lead, warnings=forecast.warnings)


def failures_card(forecast: "FailureForecast") -> str:
    unit = forecast.fit.data.time_unit
    level = f"{100 * forecast.level:g}%"
    periods = forecast.periods
    horizon = f"{number(periods.index[-1])} {unit}" if unit else f"a time of {number(periods.index[-1])}"
    heading = f"{number(forecast.expected, 3)} failures are expected within {horizon}"
    units = f"{counted(forecast.at_risk, 'unit')} now running"
    if forecast.shipped:
        units += f" and {forecast.shipped:,} still to be shipped"
    lead = f"The {level} range is {forecast.low:,} to {forecast.high:,}, among {units}."
    header = [f"period ending, {unit}" if unit else "period ending", "expected", f"{level} range"]
    rows = [
        [number(end), number(row["expected"], 3), f"{row['low']:,.0f} to {row['high']:,.0f}"]
        for end, row in periods.head(MOST_ROWS).iterrows()
    ]
    notes = [shown_of(len(periods), "periods"), forecast.basis]
    return card(heading, header, rows if len(rows) > 1 else [], lead=lead, notes=notes, warnings=forecast.warnings)


def _percent(share: float) -> str:
    return f"{number(100 * share, 3)}%"
