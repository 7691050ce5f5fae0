"""The report on a fleet's spares: what it shows, and in which order."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import Any, Self

import pandas as pd
from matplotlib.axes import Axes

from reliab_lab import plots
from reliab_lab.analysis.spares import SparesAnalysis, known_life, periods_met
from reliab_lab.analysis.time_unit import is_same_unit
from reliab_lab.data.reading import repairs
from reliab_lab.data.reading.life import read_life_data
from reliab_lab.data.reading.runs import read_run_log
from reliab_lab.plots import style
from reliab_lab.reports.base import MOST_ROWS, Exhibit, Picture, Report, Section
from reliab_lab.reports.your_fleet import wording
from reliab_lab.spares import forecast_spares
from reliab_lab.text.message import Message, by_code, caution, doubt, doubts_among, other_than_doubts
from reliab_lab.text.numbers import counted, exact_percent, number, simulated_percent
from reliab_lab.workbench.parameters import arguments_of

_YEAR = 365
_HEADINGS = {
    "order": "Order",
    "chance_short": "Chance of running short",
    "expected_short": "Spares lacking, on average",
    "expected_left": "Spares left, on average",
    "expected_cost": "Expected cost",
    "unit": "Position",
    "row": "Row",
    "count": "Units",
    "chance_of_failure": "Chance of failing",
    "life": "Kind of life",
    "chance": "Its chance",
    "weight": "Weight in the order",
    "planned_on": "Planned on",
    "failures_known": "Failures known",
    "at_risk": "Running",
    "demand": "Demand",
    "unplanned": "Of it, unplanned",
    "expected": "Expected",
    "forecast": "Our order",
    "paper": "The paper's order",
    "telling": "A real test",
    "note": "Note",
}


@dataclass(frozen=True, eq=False)
class SparesReport(SparesAnalysis, Report):
    DEFAULT_TITLE = "Spares to order"
    PLOT_NAME = "demand"
    ROOM = 1500.0

    @classmethod
    def of(cls, values: Mapping[str, Any]) -> Self:
        """From the parameters of notebook 11."""
        source: Any = known_life(values["mtbf"], values["scale"], values["shape"], values["life_file"])
        path = Path(values["life_file"] or values["log_file"])
        if source is None:
            reader: Any = read_life_data if values["life_file"] else read_run_log
            source = reader(path, **arguments_of(reader, values))
        return cls.on(source, path.name, values)

    @classmethod
    def on(cls, records: Any, file_name: str, values: Mapping[str, Any], **more: Any) -> Self:
        settings = arguments_of(forecast_spares, values) | {"lead_time": values["lead_time_days"]}
        return super().on(records, file_name, values, horizon=values["horizon_days"], settings=settings, **more)

    @property
    def messages(self) -> list[Message]:
        read = doubts_among(self.forecast.data.reading) if self.forecast.data else []
        own = [*self.unit_doubts, *self._about_the_horizon()]
        return [*read, *own, *self.forecast.warnings, *wording.signs_of_misfit(self.forecast), *self._about_repairs()]

    def _about_the_horizon(self) -> Iterator[Message]:
        """The setting's name and its default both say a year, whatever the unit of the lives."""
        if self.horizon == _YEAR and self.unit and not is_same_unit(self.unit, "days"):
            yield doubt(
                "horizon_is_no_year",
                "The order covers {horizon}, not a year: horizon_days and lead_time_days are counted in the unit of "
                "the lives. Set horizon_days to the running that each unit will do, in {unit}.",
                horizon=self._time(self.horizon),
                unit=self.unit,
            )

    def _about_repairs(self) -> Iterator[Message]:
        """A log of ages is likely to be one of repairs, after which a machine is not new."""
        if self.log and "read_as_ages" in by_code(self.log.reading):
            yield caution(
                "failures_renew",
                "Each failure is taken to bring a new unit. If the machines are repaired and go on ageing, {notebook} "
                "tells how many repairs to expect.",
                notebook=repairs.NOTEBOOK,
            )

    @property
    def answer(self) -> list[str]:
        order = wording.order_told(self.log, self.forecast, self.as_of, self.unit)
        return [*order, wording.life_verdict(self.forecast, self.unit)]

    @property
    def byline(self) -> str:
        data = self.forecast.data
        running = f"{counted(self.forecast.situation.fleet.running, 'unit')} running"
        if data is None:
            return f"From a known life, with {running}."
        return f"{self.file_name or 'The record'}: {counted(data.n_failures, 'failure')}, and {running}."

    def key_figures(self) -> pd.DataFrame:
        forecast = self.forecast
        low, high = forecast.demand_interval
        at_level = f"at the service level of {exact_percent(forecast.service_level)}"
        short = forecast.orders["chance_short"].loc[forecast.order]
        rows = {
            "Spares to order": (f"{forecast.order:,}", at_level),
            f"Demand in {self._time(self.span)}": (f"{forecast.expected_demand:,.1f}", f"{low:,} to {high:,} (90%)"),
            "Chance of running short with that order": (simulated_percent(short, 1), ""),
        }
        if forecast.lead_time:
            rows["Chance of running short before the delivery"] = (
                simulated_percent(forecast.chance_short_before_delivery),
                f"a stock of {forecast.needed_before_delivery:,} would do",
            )
        if forecast.cheapest_order is not None:
            rows["Cheapest order at the costs given"] = (f"{forecast.cheapest_order:,}", "")
        if forecast.data is not None:
            rows["Age by which one unit in ten has failed"] = self._b10()
        if len(rows) < MOST_ROWS and self.periods is not None:
            met, telling = periods_met(self.periods)
            if telling:
                rows["Past periods that such an order covered"] = (f"{met} of {telling}", "")
        return pd.DataFrame(rows, ["Value", "Range or basis"]).T

    def _b10(self) -> tuple[str, str]:
        low, middle, high = self.life_quantiles(0.1)
        return self._time(middle), f"{number(low, 3)} to {self._time(high)} (90%)"

    def _time(self, amount: float) -> str:
        return wording.time(amount, self.unit)

    def plot(self, ax: Axes | None = None) -> Axes:
        forecast = self.forecast
        ax = plots.demand_plot(forecast, forecast.stock, ax or plots.figure(size=(7.5, 3.6)))
        running = counted(forecast.situation.fleet.running, "unit")
        supply = f"{forecast.stock:,} in stock, {forecast.order:,} to order"
        facts = f"{running} running for {style.plain(self._time(self.span))}; {supply}"
        ax.set_title(f"{style.plain(self.title or 'Demand for spares')}\n{facts}")
        return ax

    @cached_property
    def replacement(self) -> str:
        return wording.replacement_verdict(self.forecast, self.planned_cost, self.failure_cost, unit=self.unit)

    @property
    def caption(self) -> str:
        return "The chance of each demand, and how much of it the order and the stock cover."

    def worded(self, frame: pd.DataFrame) -> pd.DataFrame:
        """One of the plan's tables, under headings for a reader."""
        headings = _HEADINGS | {"age": style.time_label(self.unit, "Age")}
        return frame.rename(columns=headings).rename_axis(index=headings.get(str(frame.index.name)))

    def _sections(self) -> dict[str, Section]:
        return {
            "orders": self._orders(),
            "units": self._units(),
            "life": self._life(),
            "back-test": self._back_test(),
            "reading": self._reading(),
        }

    def _table(self, name: str, table: pd.DataFrame, **options: Any) -> Exhibit:
        return Exhibit(name, table, self.worded(table), **options)

    def _orders(self) -> Section:
        yield self._table("orders_nearby", self.orders_nearby, decimals=3)
        yield Exhibit("orders", self.forecast.orders, is_shown=False)

    def _units(self) -> Section:
        yield self.replacement
        if len(self.forecast.units):
            yield self._table("likeliest_failures", self.forecast.units.head(10), digits=3)
        yield Exhibit("units", self.forecast.units, is_shown=False)

    def _life(self) -> Section:
        ax = plots.fleet_life_plot(self.forecast, unit=self.unit)
        yield Picture("fitted_life", ax, "The share of units that outlast each age.")
        yield self._table("kinds_of_life", self.forecast.models, decimals=2)
        if self.log:
            yield Picture("timeline", plots.timeline(self.log, self.as_of), "The runs known on the planning date.")

    def _back_test(self) -> Section:
        yield wording.back_test_verdict(self.periods)
        if self.periods is not None and len(self.periods):
            yield self._table("back_test", self.periods, decimals=1)

    def _reading(self) -> Section:
        data = self.forecast.data
        yield " ".join(other_than_doubts(data.reading)) if data else "No file was read."
        if self.log:
            yield Exhibit("runs", self.log.to_frame(), fold="The runs as read")
