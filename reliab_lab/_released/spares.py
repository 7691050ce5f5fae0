"""What released copies of notebook 11 call."""

import math
from typing import Any

from reliab_lab.analysis.spares import known_life
from reliab_lab.data.run_log import RunLog
from reliab_lab.reports.your_fleet import SparesReport, wording
from reliab_lab.spares import SparesForecast
from reliab_lab.text.message import Message, doubts_among, on_page
from reliab_lab.text.numbers import counted

__all__ = ["Report", "conclusion", "doubts", "known_life", "wording"]

_BY_POSITION = "source as_of horizon service_level settings title file_name planned_cost failure_cost"


class Report(SparesReport):
    ROOM = math.inf  # these copies would not show what is held over

    def __init__(self, *values: Any, **named: Any) -> None:
        super().__init__(**dict(zip(_BY_POSITION.split(), values, strict=False)), **named)

    @property
    def summary(self) -> dict[str, Any]:  # type: ignore[override]
        return super().summary()


def conclusion(log: RunLog | None, forecast: SparesForecast, as_of: Any, span: float, stock: int) -> list[str]:
    low, high = forecast.demand_interval
    running = forecast.situation.fleet.running
    found = [
        *wording.order_told(log, forecast, as_of, wording.own_unit(forecast)),
        f"With {counted(running, 'unit')} running, the expected demand is {forecast.expected_demand:.1f}, and nine "
        f"times in ten it will lie between {low} and {high}.",
    ]
    if forecast.cheapest_order is not None:
        found.append(f"At the costs given, the cheapest order is {forecast.cheapest_order}.")
    return found


def doubts(forecast: SparesForecast) -> list[Message]:
    read = doubts_among(forecast.data.reading) if forecast.data else []
    return [*map(on_page, read), *wording.signs_of_misfit(forecast)]
