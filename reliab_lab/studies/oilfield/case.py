"""The paper's case, and its ledger rows."""

import math
from collections.abc import Sequence
from statistics import NormalDist

import pandas as pd

from reliab_lab import published
from reliab_lab.data.run_log import RunLog
from reliab_lab.distributions import Lognormal
from reliab_lab.spares.paper_rule import PaperOrder, paper_order
from reliab_lab.workbench.ledger import Fault, Row, half_unit, printed_rows

YEAR_ENDS = [f"{year}-12-31" for year in range(2010, 2016)]
_READING = "Each well enters with its latest run, as the paper says. That a failed one goes on ageing is our reading."


def log() -> RunLog:
    """Table 1: every run of every well."""
    runs = published.table("oilfield/runs")
    return RunLog(runs["well"], runs["start"], runs["stop"])


def paper_orders(model: str = "lognormal") -> list[PaperOrder]:
    return [paper_order(log(), date, 365, model) for date in YEAR_ENDS[:3]]


def table_2(first: PaperOrder) -> pd.DataFrame:
    """Each computed column beside the printed one."""
    printed = published.table("oilfield/table_2", as_text="well").set_index("well").rename(columns={"age_days": "age"})
    both = pd.concat({"computed": first.table, "printed": printed}, axis=1).swaplevel(axis=1)
    return both[list(printed.columns)].rename_axis("well")


def stock_balance(demands: Sequence[int], orders: Sequence[int], top_up: bool = False) -> pd.DataFrame:
    """What is bought and left each period. ``top_up`` buys only what the stock lacks; a negative stock is owed."""
    stock = 0
    rows = []
    for demand, order in zip(demands, orders, strict=True):
        bought = max(0, order - stock) if top_up else order
        stock += bought - demand
        rows.append((bought, stock))
    return pd.DataFrame(rows, columns=["bought", "left"])


def _rounded_parameters(text: str, first: PaperOrder, well: str) -> Fault | None:
    """The reason holds only where the rounded μ and σ do give the printed value. The pin is SciPy's own fit."""
    log_age = math.log(first.table.loc[well, "age_at_period_end"])
    if abs(NormalDist(5.966, 0.354).cdf(log_age) - float(text)) > half_unit(text):
        return None
    return Fault("Worked from μ and σ rounded to three decimals.", NormalDist(5.96603, 0.35429).cdf(log_age), 1e-5)


def ledger_rows(orders: list[PaperOrder]) -> list[Row]:
    runs = log().to_frame()
    printed = published.table("oilfield/runs")
    years = runs["stop"].dt.year.value_counts()
    rows = [
        Row.printed(f"Table 1, well {run.well}, run {run.run}: days", str(run.days), days)
        for run, days in zip(printed.itertuples(), (runs["stop"] - runs["start"]).dt.days, strict=True)
    ]
    life = orders[0].distribution
    if not isinstance(life, Lognormal):
        return rows
    for column in ("age_days", "point_estimate", "age_at_period_end", "failure_probability"):
        for well, text in published.table("oilfield/table_2", as_text=column)[["well", column]].dropna().to_numpy():
            computed = orders[0].table.loc[str(well), column.removesuffix("_days")]
            fault = _rounded_parameters(text, orders[0], str(well)) if column == "failure_probability" else None
            rows.append(Row.printed(f"Table 2, well {well}: {column}", text, computed, fault))
    left = stock_balance([years[2011], years[2012]], [order.order for order in orders[:2]])["left"]
    return [
        *rows,
        Row.printed("Period 1: μ", "5.966", life.mu),
        Row.printed("Period 1: σ", "0.354", life.sigma),
        Row.printed("Period 1: order", "14", orders[0].order),
        Row.printed("Period 2: order", "10", orders[1].order, note=_READING),
        Row.printed("Period 3: order", "5", orders[2].order, note=_READING),
        *printed_rows("Failures in period", "9 12", [years[2011], years[2012]]),
        *printed_rows("Stock left after period", "5 3", left),
    ]
