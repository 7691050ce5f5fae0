"""The panel of the oilfield study."""

from collections.abc import Sequence
from typing import Any

from reliab_lab import plots
from reliab_lab.data.run_log import RunLog
from reliab_lab.explorers.panel import Panel, ladder, slider
from reliab_lab.spares import forecast_spares

SERVICE_LEVELS = [0.5, 0.7, 0.8, 0.9, 0.95, 0.98, 0.99]


def ordering(log: RunLog, dates: Sequence[str]) -> Panel:
    """What a higher service level costs, at each planning date."""

    def draw(level: float, date: str, horizon: int) -> tuple[Any, list[str]]:
        forecast = forecast_spares(log, date, horizon, level)
        told = f"Order {forecast.order} for an expected demand of {forecast.expected_demand:.1f}."
        return plots.demand_plot(forecast, ax=plots.figure()), [told, *forecast.warnings]

    return Panel(
        draw,
        level=ladder("Service level", SERVICE_LEVELS, 0.9),
        date=ladder("Planning date", dates, dates[0]),
        horizon=slider("Horizon, days", 365, 30, 730, 5),
    )
