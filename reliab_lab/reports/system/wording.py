"""A system's figures in plain words."""

from collections.abc import Mapping

import pandas as pd

from reliab_lab.distributions import Distribution
from reliab_lab.wording import chance, formula, number


def on_the_life(figures: Mapping[str, float], mission_time: float, unit: str) -> str:
    return (
        f"The system survives {mission_time:g} {unit} with a probability of "
        f"{chance(figures['reliability in the mission'])}. Its mean life is {number(figures['mean life'])} {unit}, and "
        f"one in ten fails by {number(figures['B10'])} {unit}."
    )


def on_the_weakest_part(ranking: pd.DataFrame) -> str:
    share = ranking["risk_removed"].iloc[0]
    return (
        f"The part that matters most is {ranking.index[0]}: without its failures the risk would be {share:.0%} lower."
    )


def on_the_requirement(reliability: float, required: float, steps: pd.DataFrame) -> str:
    if reliability >= required:
        return f"The requirement of {required} is met as it stands."
    reached = steps["reliability"].iloc[-1]
    counts = steps["spare for"][1:].value_counts(sort=False)
    spares = ", ".join(f"{count} for each {name}" for name, count in counts.items()) or "none help"
    ending = "." if reached >= required else ", which is still short: use better parts or a shorter mission."
    return f"The requirement of {required} is not met. Hot spares ({spares}) would give {chance(reached)}{ending}"


def on_the_stand_in(errors: pd.DataFrame, models: Mapping[str, Distribution]) -> str:
    if not models:
        return "No simple model can stand in, because this system's life may be negative or endless."
    best = errors.index[0]
    return (
        f"The best simple stand-in is {best}, {formula(models[best])}. Its R(t) is off by at most "
        f"{errors.iloc[0, 0]:.4f}, and a Weibull's by {errors.loc['Weibull'].iloc[0]:.4f}."
    )
