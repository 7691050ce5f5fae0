"""What the oilfield study found, in words."""

import pandas as pd

from reliab_lab.spares.paper_rule import PaperOrder
from reliab_lab.text.numbers import counted, exact_percent

_RULES = ("forecast", "point estimate", "paper's rule", "paper's rule as period 1")


def _listed(numbers: object) -> str:
    return ", ".join(map(str, pd.Series(numbers)))


def years_covered(years: pd.DataFrame) -> pd.Series:
    """For the paper's rule and the forecast, the years in which the order alone met the demand."""
    return years[["paper", "forecast"]].fillna(0).ge(years["demand"], axis=0).sum()


def on_the_orders(orders: list[PaperOrder], years: pd.DataFrame, service_level: float) -> str:
    first = years.head(len(orders))
    return (
        f"The paper's rule orders {_listed([order.order for order in orders])} motors for 2011 to 2013, and the "
        f"forecast at {exact_percent(service_level)} asks for {_listed(first['forecast'])}. The wells needed "
        f"{_listed(first['demand'])}."
    )


def on_the_back_test(years: pd.DataFrame, stocks: pd.DataFrame) -> str:
    covered = years_covered(years)
    miss = years[["paper", "forecast"]].fillna(0).sub(years["demand"], axis=0).abs().mean()
    closer = "forecast" if miss["forecast"] < miss["paper"] else "paper’s rule"
    empty_by_paper, empty_by_forecast = (stocks.xs("left", axis=1, level=1) < 0).sum()
    return (
        f"Over {len(years)} years the paper's order alone covered {covered['paper']} and the forecast's "
        f"{covered['forecast']}. They missed the demand by {miss['paper']:.1f} and {miss['forecast']:.1f} motors on "
        f"average, so on this oilfield the {closer} came closer. With its stock carried over, the store ran out in "
        f"{counted(empty_by_paper, 'year')} under the paper's rule and in {empty_by_forecast} under the forecast."
    )


def on_the_store(stocks: pd.DataFrame) -> str:
    """Whether either way of ordering left wells waiting, when unused motors are carried over as in the paper."""
    short = (stocks.xs("left", axis=1, level=1) < 0).sum()
    opening = "With unused motors carried over, as in the paper,"
    if not short.any():
        return f"{opening} neither runs out in {len(stocks)} years."
    by_paper, by_forecast = short
    return (
        f"{opening} the store runs out in {by_paper} of {len(stocks)} years under the paper's rule, and in "
        f"{by_forecast} under the forecast."
    )


def on_the_service_level(kept: pd.DataFrame) -> str:
    """The simulated fleets, with the reason why they are a hard test of the paper's rule."""
    share = kept["years met, %"].unstack()
    forecast, paper = (f"{share[rule].min():.0f} to {share[rule].max():.0f}%" for rule in ("forecast", "paper's rule"))
    return (
        f"On simulated fleets the forecast meets the demand in {forecast} of years. The paper's rule meets it in "
        f"{paper}, but the test is hard on it: these fleets replace a failed unit at once, so it sees a single failure."
    )


def on_the_simulation(kept: pd.DataFrame) -> str:
    share = kept["years met, %"].unstack()
    ranges = [f"{share[rule].min():.0f} to {share[rule].max():.0f}% of years by the {rule}" for rule in _RULES]
    return f"On simulated fleets the demand was met in {'; '.join(ranges)}."


def on_replacement(shape: float, saving: float, advice: str) -> str:
    verdict = f"planned replacement would save {saving:.1%}" if saving else "no planned replacement pays"
    return f"One Weibull has a shape of {shape:.2f}, under which {verdict}. Allowing for a second cause: {advice}"
