"""A plan for spares as a report: its first page, and its tables in the reader's words."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import pandas as pd
from matplotlib.axes import Axes

from reliab_lab import plots
from reliab_lab.data.reading import repairs, runs, table
from reliab_lab.fitting import rounding
from reliab_lab.plots import style
from reliab_lab.reports.spares import wording
from reliab_lab.reports.spares.findings import Plan
from reliab_lab.reports.time_unit import is_same_unit
from reliab_lab.wording import counted, number
from reliab_lab.workbench.first_page import FirstPage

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
class Report(Plan):
    title: str | None = None
    file_name: str = ""
    planned_cost: float | None = None
    failure_cost: float | None = None
    back_tested: bool = True

    def first_page(self) -> FirstPage:
        situation = self.forecast.situation
        data = self.forecast.data
        read = table.doubts(data.reading) if data else []
        doubts = [*read, *self.unit_doubts, *self._about_the_horizon]
        doubts += [doubt.partition(rounding.IN_PYTHON)[0] for doubt in situation.doubts]
        signs = [sign for sign in wording.doubts(self.forecast) if sign not in read]
        answer = [
            *wording.order_told(self.log, self.forecast, self.as_of, self.unit),
            wording.life_verdict(self.forecast, self.unit),
        ]
        cautions = [*situation.cautions, *signs, *self._about_repairs]
        return FirstPage(self.title or "Spares to order", self._source_told, doubts, answer, self._figures(), cautions)

    @property
    def _about_the_horizon(self) -> list[str]:
        """The setting's name and its default both say a year, whatever the unit of the lives."""
        if self.horizon != _YEAR or not self.unit or is_same_unit(self.unit, "days"):
            return []
        return [
            f"The order covers {self._time(self.horizon)}, not a year: horizon_days and lead_time_days are counted in "
            f"the unit of the lives. Set horizon_days to the running that each unit will do, in {self.unit}."
        ]

    @property
    def _about_repairs(self) -> list[str]:
        """A log of ages is likely to be one of repairs, after which a machine is not new."""
        if self.log is None or runs.READ_AS_AGES not in self.log.reading:
            return []
        return [
            "Each failure is taken to bring a new unit. If the machines are repaired and go on ageing, "
            f"{repairs.NOTEBOOK} tells how many repairs to expect."
        ]

    @property
    def _source_told(self) -> str:
        data = self.forecast.data
        running = f"{counted(self.forecast.situation.fleet.running, 'unit')} running"
        if data is None:
            return f"From a known life, with {running}."
        return f"{self.file_name or 'The record'}: {counted(data.n_failures, 'failure')}, and {running}."

    def _figures(self) -> pd.DataFrame:
        forecast = self.forecast
        low, high = forecast.demand_interval
        at_level = f"at the service level of {100 * forecast.service_level:g}%"
        short = forecast.orders["chance_short"].loc[forecast.order]
        rows = {
            "Spares to order": (f"{forecast.order:,}", at_level),
            f"Demand in {self._time(self.span)}": (f"{forecast.expected_demand:,.1f}", f"{low:,} to {high:,} (90%)"),
            "Chance of running short with that order": (wording.percent(short, 1), ""),
        }
        if forecast.lead_time:
            rows["Chance of running short before the delivery"] = (
                wording.percent(forecast.chance_short_before_delivery),
                f"a stock of {forecast.needed_before_delivery:,} would do",
            )
        if forecast.cheapest_order is not None:
            rows["Cheapest order at the costs given"] = (f"{forecast.cheapest_order:,}", "")
        if forecast.data is not None:
            rows["Age by which one unit in ten has failed"] = self._b10()
        if self.back_tested and len(rows) < 6 and self.periods is not None:
            met, telling = wording.periods_met(self.periods)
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
    def summary(self) -> Mapping[str, Any]:
        return {"order": self.forecast.order, "expected_demand": self.forecast.expected_demand}

    def worded(self, frame: pd.DataFrame) -> pd.DataFrame:
        """One of the plan's tables, under headings for a reader."""
        headings = _HEADINGS | {"age": style.time_label(self.unit, "Age")}
        return frame.rename(columns=headings).rename_axis(index=headings.get(str(frame.index.name)))
