"""The sentences of the notebook's conclusion."""

import math
from typing import Any

import pandas as pd

from reliab_lab.redundancy import Structure, as_fraction


def own_structure(required: float, tolerance: Any, fewest: Structure, prices: pd.DataFrame) -> str:
    """The user's answer, from ``smallest`` and ``cheapest``."""
    offer = next(prices.itertuples())
    return (
        f"For a reliability of {required} within a tolerance of {as_fraction(tolerance)}, elements of "
        f"{fewest.element_reliability:g} need {fewest.m} of {fewest.n}. The cheapest offer is {offer.Index}: "
        f"{offer.n} of them for {offer.cost:g}."
    )


def rule_and_smallest(required: float, by_rule: Structure | None, smallest: Structure) -> str:
    """What ``select`` and ``synthesize`` give for the same question."""
    chosen = "no structure"
    if by_rule:
        chosen = (
            f"{by_rule.m} of {by_rule.n}, with p = {by_rule.element_reliability} and "
            f"P = {by_rule.system_reliability:.4f}"
        )
    return (
        f"For {required} by the linear criterion, the abstract's rule gives {chosen}. Our smallest structure, with "
        f"nothing rounded, is {smallest.m} of {smallest.n}, with p = {smallest.element_reliability:.3f}."
    )


def choice_of_element(best: Structure, max_elements: int) -> str:
    """The answer of ``greatest_gain``, as another question than that of `own_structure`."""
    decimals = 1 - math.floor(math.log10(1 - best.element_reliability))  # two digits of the element's risk
    return (
        "The abstract asks another question: it chooses the element too, and prefers many poor ones to a few good "
        f"ones. For the same requirement and tolerance, with up to {max_elements} elements, its equations choose "
        f"elements of {best.element_reliability:.{decimals}f}."
    )


def tables_followed(posed: pd.DataFrame, cells: pd.DataFrame) -> str:
    """How many printed structures the abstract's criterion gives, and how many our rule does."""
    return (
        f"Its own tables follow those equations in only {posed['same'].sum()} of their {len(posed)} structures, while "
        f"a rule that we infer gives {cells.loc[posed.index, 'same'].sum()}."
    )


def agreement(cells: pd.DataFrame, claims: pd.DataFrame) -> str:
    """How much of the abstract's tables and conclusions is borne out."""
    listed = cells.loc[cells["printed n"] > 0, "same"]
    blank = cells.loc[cells["printed n"] == 0, "same"]
    always = claims["holds"] == claims["cases"]
    least_share = (claims["holds"] / claims["cases"]).min()
    return (
        f"The rule gives {listed.sum()} of the {len(listed)} printed structures and {blank.sum()} of the {len(blank)} "
        f"blanks. Of {len(claims)} conclusions counted, {always.sum()} hold in every case, and the others in at least "
        f"{least_share:.0%} of theirs."
    )
