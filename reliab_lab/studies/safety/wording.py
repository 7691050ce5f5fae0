"""The sentences of the notebook's conclusion."""

from collections.abc import Mapping

import numpy as np
import pandas as pd

from reliab_lab.fuzzy import FuzzyNumber
from reliab_lab.safety import Plant
from reliab_lab.studies.safety import example
from reliab_lab.text.numbers import number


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


def profit_and_target(plant: Plant, rates: Mapping[str, float], profit: FuzzyNumber, target: float) -> str:
    """The exact profit per hour, and whether the vague one reaches the ``target``."""
    guessed = rates == example.READINGS["reconstruction"]
    whose = "our guess at the paper's base rates" if guessed else "the rates given"
    return (
        f"With {whose}, the plant earns {plant.profit_rate():.0f} roubles an hour, and the credibility of reaching "
        f"{target:g} is {profit.credibility(target):.2f}."
    )


def first_accident(accidents: pd.DataFrame, vague: FuzzyNumber | None) -> str:
    """A new plant's mean time to an accident, from the ``accident_table``, with its support if that is known."""
    first = accidents.loc["to the first accident"]
    if pd.isna(first["hours"]):
        return first["note"]
    text = f"A new plant has its first accident after {number(first['hours'], 3)} h on average"
    if vague is None or np.isclose(*vague.cut(0)):
        return f"{text}."
    least, most = (number(end, 3) for end in vague.cut(0))
    return f"{text}, and the vague rates allow that average to lie between {least} and {most} h."


def interval_advice(choices: pd.DataFrame) -> str:
    """The best test interval within the limit on accidents, from ``interval_choices``."""
    best = choices.loc["best within the limit"]
    if pd.isna(best["interval, h"]):
        has_best = pd.notna(choices.loc["best, exact", "interval, h"])
        return f"{best['note']} {best_interval(choices)}" if has_best else best["note"]
    return (
        f"Within the limit on accidents, testing every {number(best['interval, h'], 3)} h earns most, "
        f"{best['profit']:.0f} an hour; the present interval is {choices.loc['now', 'interval, h']:g} h."
    )


def printed_profit() -> str:
    """The paper's figure against its formula, whatever the notebook's parameters."""
    scanned = example.plant(example.READINGS["as scanned"]).profit_rate("paper")
    return f"The paper prints a profit of 7876, but the rates in our copy give {scanned:.0f}, and we do not know why."


def printed_result() -> str:
    """The paper's figure against the rates in our copy, whatever the notebook's parameters."""
    scanned = example.plant(example.READINGS["as scanned"])
    return (
        f"The paper prints 7876. With the rates in our copy its formula gives {scanned.profit_rate('paper'):.2f}, and "
        f"the exact one {scanned.profit_rate('exact'):.2f}. The cause is not known."
    )
