"""The sentences of the four Weibull notebooks: their conclusions, and the remarks that quote a run's figures."""

from collections.abc import Mapping

import pandas as pd

from reliab_lab.fitting import Advice, Fit, Interval
from reliab_lab.fitting.checks.replotting import Replot
from reliab_lab.fitting.checks.serial_numbers import BatchSearch
from reliab_lab.fitting.planning.plans import ZeroFailurePlan
from reliab_lab.fitting.weibayes import Weibayes
from reliab_lab.text.names import listed, method_name
from reliab_lab.text.numbers import amount, chance, confidence, counted, exact_percent, number, p_value

# What each of the findings of ``advise`` says, in a few words.
_DOUBTS = {
    "few_failures": "there are too few failures to check that",
    "rounded": "the times look rounded",
    "knee": "the plot has a knee (a sign of two failure modes)",
    "bad_batch": "the plot flattens as for a bad batch",
    "curved": "the plot is curved",
    "poor_fit": "the inspections do not follow it",
    "outlier": "a failure lies far from the rest",
    "methods_differ": "regression gives quite another shape",
}
percent = exact_percent  # released copies of the notebooks call it so


def line_and_straightness(line: Fit, critical_r_squared: float, unit: str) -> str:
    """A regression's parameters, and its r² against the critical one."""
    shape = line.params["shape"]
    scale = line.params["scale"]
    straight = line.r_squared is not None and line.r_squared >= critical_r_squared
    side, verdict = ("above", "straight enough") if straight else ("below", "too crooked")
    return (
        f"Regressed {method_name(str(line.direction))}, the line has a shape of {shape:.3g} and a scale of "
        f"{amount(scale, unit)}. Its r² of {line.r_squared:.3f} is {side} the critical "
        f"{critical_r_squared:.3f}, so the plot is {verdict} for one Weibull."
    )


def kind_of_failures(shape: Interval, b10: Interval, unit: str) -> str:
    """What the two-sided bounds on the shape show, and those on B10."""
    if shape.low > 1:
        kind = "points to wear-out"
    elif shape.high < 1:
        kind = "points to early failures"
    else:
        kind = "proves neither wear-out nor early failures"
    return (
        f"At {confidence(shape.level)} the shape lies between {shape.low:.3g} and {shape.high:.3g}, which "
        f"{kind}. B10, the age by which a tenth fail, is {amount(b10.estimate, unit)}. At the same confidence it "
        f"lies between {number(b10.low, 3)} and {amount(b10.high, unit)}."
    )


def likelihood_estimates(shape: Interval, unbiased_shape: float, scale: float) -> str:
    """The estimates, with two-sided bounds on the shape."""
    return (
        f"By maximum likelihood the shape is {shape.estimate:.3g} ({unbiased_shape:.3g} without its small-sample bias) "
        f"and the scale {number(scale, 3)}. At {confidence(shape.level)} the shape lies between "
        f"{shape.low:.3g} and {shape.high:.3g}."
    )


def b10_against_fisher(b10: Interval, by_fisher: Interval) -> str:
    """The default lower bound on B10, and Fisher's."""
    return (
        f"B10 is {number(b10.estimate, 3)}, and at least {number(b10.low, 3)} at {confidence(b10.level)}. "
        f"Fisher's bound, the common one, would claim {number(by_fisher.low, 3)}."
    )


def one_weibull_assumed(advice: Advice) -> str:
    """The assumption, and whatever speaks against it."""
    if not advice.findings:
        return "All of this assumes one Weibull, and nothing in the plot speaks against that."
    return f"All of this assumes one Weibull, but {listed([_DOUBTS[key] for key in advice.findings])}."


def reliability_shown(estimate: Weibayes, shown: Interval, life: float, required: float) -> str:
    """The lower bound on R at ``life``, against the requirement."""
    shape = estimate.params["shape"]
    units = counted(estimate.data.n, "unit")
    failures = counted(estimate.data.n_failures, "failure")
    verdict = "met" if shown.low >= required else "not yet shown"
    return (
        f"With an assumed shape of {shape:g}, {units} and {failures} show a reliability of at least "
        f"{chance(shown.low)} at {life:g} h, at {confidence(shown.level)}. The requirement of {required:.10g} "
        f"is {verdict}."
    )


def planned_test(plan: ZeroFailurePlan) -> str:
    """The test that would show the requirement."""
    who = "1 unit" if plan.units == 1 else f"{plan.units} units each"
    return f"A test without failures would show it if {who} survived {number(plan.duration)} h."


def reliance_on_the_shape(shown_by_shape: Mapping[float, float]) -> str:
    """The lower bound on R under other assumed shapes."""
    others = [f"{chance(reliability)} at a shape of {shape:g}" for shape, reliability in shown_by_shape.items()]
    return f"The bound rests on the assumed shape: it would be {listed(others)}."


def sudden_death_result(groups: int, group_size: int, fraction: float, life: Interval) -> str:
    """The life that a sudden-death test measures directly, with its two-sided bounds."""
    return (
        f"In the sudden-death test, {groups} groups of {group_size} show that {100 * fraction:.3g}% of the units fail "
        f"by {number(life.estimate, 3)} cycles ({number(life.low, 3)} to {number(life.high, 3)} at "
        f"{confidence(life.level)})."
    )


def straightened(shifted: Replot) -> str:
    """What replotting did for the simulated sample that has a threshold."""
    rival = ", though a lognormal life also fits" if "lognormal" in shifted.findings else ""
    return (
        f"Subtracting a threshold of {number(shifted.threshold, 3)} h from a simulated sample raises its r² from "
        f"{shifted.before.r_squared:.3f} to {shifted.after.r_squared:.3f}{rival}."
    )


def batch_found(batch: BatchSearch) -> str:
    """The outcome of the search in the simulated fleet."""
    if not batch.found:
        return f"In a simulated fleet, no range of serial numbers stands out ({p_value(batch.p_value)})."
    return (
        f"In a simulated fleet, serial numbers {batch.first} to {batch.last} have {batch.failures} failures where "
        f"their ages predict {batch.expected:.1f}, which marks a bad batch ({p_value(batch.p_value)})."
    )


def annex_b_modes(checks: pd.DataFrame) -> str:
    """``richer_models`` in one sentence."""
    return (
        f"Tested against one Weibull on Annex B's data, two competing modes give "
        f"p = {checks.loc['weibull_competing', 'p by simulation']:.2f} and a threshold "
        f"p = {checks.loc['weibull3', 'p by χ²']:.2f}, where a small p is evidence for them."
    )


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
        f"The relays of Annex E have a B10 of {b10 / 1e6:.2f} million cycles, and curing {worse} would raise it to "
        f"{after_cure / 1e6:.2f} million."
    )
