"""The sentences of the four Weibull notebooks: their conclusions, and the remarks that quote a run's figures."""

from collections.abc import Mapping

import pandas as pd

from reliab_lab.fitting import Advice, Fit, Interval
from reliab_lab.fitting.planning import ZeroFailurePlan
from reliab_lab.fitting.weibayes import Weibayes
from reliab_lab.wording import chance, counted, number


def percent(level: float) -> str:
    """A confidence with all its digits, so that 99.9% is never called 100%."""
    return f"{100 * level:.10g}%"


def _after_number(unit: str) -> str:
    return f" {unit}" if unit else ""


def line_and_straightness(line: Fit, critical_r_squared: float, unit: str) -> str:
    """A regression's parameters, and its r² against the critical one."""
    shape = line.params["shape"]
    scale = line.params["scale"]
    straight = line.r_squared is not None and line.r_squared >= critical_r_squared
    side = "above" if straight else "below"
    return (
        f"The fit is {line.description}: shape {shape:.3g}, scale {scale:.4g}{_after_number(unit)}. "
        f"Its r² of {line.r_squared:.3f} is {side} the critical {critical_r_squared:.3f}."
    )


def kind_of_failures(shape: Interval, b10: Interval, unit: str) -> str:
    """What the two-sided bounds on the shape show, and those on B10."""
    if shape.low > 1:
        kind = "points to wear-out"
    elif shape.high < 1:
        kind = "points to early failures"
    else:
        kind = "proves neither wear-out nor early failures"
    in_unit = _after_number(unit)
    return (
        f"At {percent(shape.level)} confidence (two-sided, {shape.method}) the shape lies between {shape.low:.3g} and "
        f"{shape.high:.3g}, which {kind}. B10 is {b10.estimate:.3g}{in_unit}, and could be anything from "
        f"{b10.low:.3g} to {b10.high:.3g}{in_unit}."
    )


def likelihood_estimates(shape: Interval, unbiased_shape: float, scale: float) -> str:
    """The estimates, with two-sided bounds on the shape."""
    return (
        f"By maximum likelihood the shape is {shape.estimate:.3g} ({unbiased_shape:.3g} without its small-sample bias) "
        f"and the scale {scale:.4g}. At {percent(shape.level)} confidence the shape lies between {shape.low:.3g} and "
        f"{shape.high:.3g} (two-sided, {shape.method})."
    )


def b10_against_fisher(b10: Interval, by_fisher: Interval) -> str:
    """The default lower bound on B10, and Fisher's."""
    return (
        f"B10 is {b10.estimate:.3g}, and at least {b10.low:.3g} at {percent(b10.level)} confidence. Fisher's bound "
        f"would claim {by_fisher.low:.3g}."
    )


def one_weibull_assumed(advice: Advice) -> str:
    """The assumption, and whatever speaks against it."""
    doubts = " ".join(advice.warnings) or "Nothing in the plot speaks against that."
    return f"All of this assumes one Weibull. {doubts}"


def reliability_shown(estimate: Weibayes, shown: Interval, life: float, required: float) -> str:
    """The lower bound on R at ``life``, against the requirement."""
    shape = estimate.params["shape"]
    units = counted(estimate.data.n, "unit")
    failures = counted(estimate.data.n_failures, "failure")
    verdict = "met" if shown.low >= required else "not yet shown"
    return (
        f"With an assumed shape of {shape:g}, {units} and {failures} show a reliability of at least "
        f"{chance(shown.low)} at {life:g} h, at {percent(shown.level)} confidence. The requirement of {required:.10g} "
        f"is {verdict}."
    )


def planned_test(plan: ZeroFailurePlan) -> str:
    """The test that would show the requirement."""
    who = "1 unit" if plan.units == 1 else f"{plan.units} units each"
    return f"A test without failures would show it if {who} survived {number(plan.duration)} h."


def richer_models(checks: pd.DataFrame, threshold: float) -> str:
    """Annex B's claims, by the table of ``annex_b_checks``."""
    p_threshold = checks.loc["weibull3", "p by χ²"]
    p_competing = checks.loc["weibull_competing", "p by simulation"]
    p_mixture = checks.loc["weibull_mixture", "p by simulation"]
    return (
        f"A threshold fits better, but by too little to confirm it (p = {p_threshold:.2f}), and it comes out negative: "
        f"{threshold:.0f}. For two modes the simulation gives p = {p_competing:.2f} if they compete in every unit, and "
        f"p = {p_mixture:.2f} for a mixture of two kinds of unit."
    )


def chosen_models(bic: pd.DataFrame) -> str:
    """The best model for each sample. ``bic`` has a row for each model, and a column for each sample."""
    choices = "; ".join(f"{model} for '{sample}'" for sample, model in bic.idxmin().items())
    return f"On these simulated samples, BIC chooses {choices}. A choice is no proof of the cause: examine the parts."


def cure_of_a_mode(b10: float, b10_by_mode: Mapping[str, float]) -> str:
    """The relays' B10, and what is left of it when the worse of their two modes is cured."""
    worse = min(b10_by_mode, key=b10_by_mode.__getitem__)
    after_cure = max(b10_by_mode.values())
    return (
        f"By maximum likelihood the relays have a B10 of {b10:,.0f} cycles. Curing {worse}, the mode with the lower "
        f"B10, would raise it to {after_cure:,.0f}."
    )
