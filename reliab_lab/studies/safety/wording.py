"""The sentences of the notebook's conclusion."""

from collections.abc import Mapping

import pandas as pd

from reliab_lab.fuzzy import FuzzyNumber
from reliab_lab.safety import Plant
from reliab_lab.studies.safety import example


def earnings(plant: Plant, rates: Mapping[str, float], profits: Mapping[str, FuzzyNumber], target: float) -> str:
    """The profit per hour. ``profits`` holds the fuzzy one by each version."""
    whose = "the rates given"
    if rates == example.READINGS["reconstruction"]:
        whose = "the reconstructed base rates, which are a guess"
    exact = profits["exact"]
    paper = profits["paper"]
    return (
        f"With {whose}, the plant earns {plant.profit_rate():.0f} an hour at the peak and "
        f"{exact.expected_value():.0f} in expectation; the paper's formula gives {plant.profit_rate('paper'):.0f} and "
        f"{paper.expected_value():.0f}. The credibility of reaching {target:g} is {exact.credibility(target):.2f}."
    )


def until_accident(hours: FuzzyNumber, profit: FuzzyNumber, accidents: pd.DataFrame) -> str:
    """The paper's fuzzy time and profit, and then the exact times of the ``accident_table``."""
    between = accidents.loc["between accidents", "hours"]
    first = accidents.loc["to the first accident", "hours"]
    text = (
        f"By the paper's formulas the expected time to an accident is {hours.expected_value():,.0f} h, and the "
        f"expected profit until then {profit.expected_value() / 1e6:,.1f} million. At the peak rates, accidents are "
        f"{between:,.0f} h apart in the long run."
    )
    if pd.notna(first):
        text += f" A new plant has its first after {first:,.0f} h on average."
    return text


def vaguest_rate(profit: FuzzyNumber) -> str:
    """The rate most worth measuring. Nothing, if none is vague."""
    shares = profit.shares
    name = max(shares, key=shares.__getitem__)
    if not shares[name]:
        return ""
    words = name.replace("_", " ")
    return f"The rate of {words} has the largest share of the hourly profit's uncertainty, {shares[name]:.0%}."


def best_interval(choices: pd.DataFrame) -> str:
    """The interval that earns most, from ``interval_choices``."""
    best = choices.loc["best, exact"]
    if pd.isna(best["interval, h"]):
        return best["note"]
    return f"Testing every {best['interval, h']:.3g} h would earn most, {best['profit']:.0f} an hour."


def safe_interval(choices: pd.DataFrame, max_accident_rate: float) -> str:
    """The best interval within the limit on accidents, from ``interval_choices``."""
    best = choices.loc["best within the limit"]
    if pd.isna(best["interval, h"]):
        return best["note"]
    return f"For at most {max_accident_rate:g} accidents an hour, test every {best['interval, h']:.3g} h."


def printed_result() -> str:
    """The paper's figure against the rates in our copy, whatever the notebook's parameters."""
    scanned = example.plant(example.READINGS["as scanned"])
    return (
        f"The paper prints 7876. With the rates in our copy its formula gives {scanned.profit_rate('paper'):.2f}, and "
        f"the exact one {scanned.profit_rate('exact'):.2f}. The cause is not known."
    )
