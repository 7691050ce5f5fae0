"""The sentences of the notebook's conclusion."""

import math

import pandas as pd

from reliab_lab.text.numbers import exact_percent


def _faulted(table: pd.DataFrame) -> pd.Index:
    return table.index[table["verdict"] == "promises too much"]


def small_tests(pooled: pd.DataFrame, level: float) -> str:
    """The default against Fisher's, from ``pooled_coverage``."""
    tests = pooled.loc["default", "tests"]
    if not tests:
        return "No design had five failures."
    default = pooled.loc["default"]
    fisher = pooled.loc["fisher"]
    error = 100 * math.sqrt(level * (1 - level) / tests)
    return (
        f"Over {tests} tests from designs with five failures or more, the default {exact_percent(level)} bounds held "
        f"{default.lowest:.1f} to {default.highest:.1f}% of the time, and Fisher's "
        f"{fisher.lowest:.1f} to {fisher.highest:.1f}% (± {error:.1f})."
    )


def faulted_methods(verdicts: pd.DataFrame) -> str:
    """The methods that ``verdicts`` faults at any number of failures."""
    methods = ", ".join(_faulted(verdicts).unique("method"))
    return f"Shown to promise too much somewhere: {methods or 'none'}."


def field_and_systems(field: pd.DataFrame, field_summary: pd.DataFrame, systems: pd.DataFrame) -> str:
    """The mean coverage in the audits of field data and of systems, and the designs that fall short."""
    field_held = field.filter(like="at 90").mean(axis=None)
    systems_held = systems.filter(like="R = ").mean(axis=None)
    short = "; ".join(_faulted(field_summary))
    return (
        f"Over {len(field)} field designs, 90% lower bounds held {field_held:.1f}% of the time on average. Designs "
        f"shown to fall under a floor: {short or 'none'}. For systems the average is {systems_held:.1f}%."
    )


def orders(table: pd.DataFrame) -> str:
    """The mean share of years met in each family of fleets, from ``orders.audit``."""
    met = table.groupby("family", sort=False)[["met", "met by one Weibull"]].mean()
    steady = met.loc[["one Weibull", "early failures", "two modes", "lifetime buy"]]
    listed = "; ".join(f"{family} {ours:.0f}% ({alone:.0f}%)" for family, (ours, alone) in steady.iterrows())
    return f"Years in which a 90% order met the demand, and in brackets an order from one Weibull alone: {listed}."


def future_failures(table: pd.DataFrame) -> str:
    """The mean coverage in ``future_failures.audit``."""
    held = table.filter(like="held").mean(axis=None)
    return f"The 90% range of the failures to come held {held:.1f}% of the time on average."
