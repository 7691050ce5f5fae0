"""An analysis in plain words."""

from collections.abc import Sequence
from contextlib import suppress

import numpy as np

from reliab_lab import fitting
from reliab_lab.analysis.life import ALL_FAILED, LifeAnalysis
from reliab_lab.analysis.life_tables import Life
from reliab_lab.analysis.modes import SIGNIFICANCE, UNLABELLED, Modes
from reliab_lab.analysis.requirement import FAR
from reliab_lab.analysis.trend import trend_of
from reliab_lab.errors import FitError
from reliab_lab.reports import requirement as requirement_wording
from reliab_lab.reports.your_life_data import groups_wording
from reliab_lab.spares import FailureForecast
from reliab_lab.text.message import on_page
from reliab_lab.text.names import listed, method_name, model_name, quoted
from reliab_lab.text.numbers import amount, chance, confidence, counted, exact_percent, number, percent

_CLEAR = 0.10  # a p-value
_MOST_NAMED = 3
_SLIGHT_GAIN = 1.15
_TRENDS = {
    "wear": "The units wear out, so replacing old ones lowers the risk.",
    "early": "The risk is highest when a unit is new, so replacing old ones will not help.",
    "unclear": "The data cannot tell whether the risk rises or falls with age.",
    "rounding": "The rounding of the times could account for the trend, so the risk may not change with age at all.",
}
_MODE_TRENDS = {
    "wear": "comes from wear",
    "early": "strikes new units most",
    "unclear": "shows no clear trend with age",
    "rounding": "shows no trend that rounding could not explain",
}
_BENDS = {
    "lognormal": "A lognormal life fits clearly better than a Weibull.",
    "weibull3": "The failures begin only after a failure-free time. Rely on that only if there is a physical reason.",
    "weibull_competing": "The failures look like two causes, one early and one late. Examine the failed parts.",
    "weibull_mixture": "The units look like two populations with different lives. Examine the failed parts.",
    "weibull_competing_mixture": "Some units appear to have a weakness that the others lack. Examine the failed parts.",
}


def age(report: LifeAnalysis, value: float) -> str:
    return amount(value, report.data.time_unit)


def counts(report: LifeAnalysis) -> str:
    data = report.data
    failed = f"{data.n_failures:,}" if data.n_failures else "none"
    told = f"{counted(data.n, 'unit')}, of which {failed} failed."
    return told if data.time_unit else f"{told} Times are in the file's own unit."


def verdict(report: LifeAnalysis) -> str:
    """On the requirement, if there is one."""
    unit = report.data.time_unit
    if report.by_group:
        return _verdicts_by_group(report)
    if report.judgement is None:
        return ""
    further = requirement_wording.further_testing(report.judgement, unit)
    return f"{requirement_wording.answer(report.judgement, unit)} {further}".strip()


def _verdicts_by_group(report: LifeAnalysis) -> str:
    names: dict[str, list[str]] = {"shown": [], "not shown": [], "refuted": []}
    for name, own in report.by_group.items():
        if own.judgement:
            names[own.judgement.verdict].append(quoted(name))
    if not (report.required_life and report.required_reliability):
        return ""
    found = "; ".join(f"{word} for {_some(each, 'group')}" for word, each in names.items() if each)
    required = f"{exact_percent(report.required_reliability)} of units last {age(report, report.required_life)}"
    told = [f"At {confidence(report.level)}, the requirement that {required} is {found}."]
    if FAR * min(own.data.greatest_age for own in report.by_group.values()) < report.required_life:
        told.append("Some group has not run nearly so long, so its verdict is an extrapolation.")
    if names["not shown"]:
        told.append("The further testing that would show it is given after this page.")
    return " ".join(told)


def verdict_of_each_group(report: LifeAnalysis) -> list[str]:
    """Each group's verdict in full, with the testing that would show it."""
    return [f"{quoted(name)}: {verdict(own)}" for name, own in report.by_group.items() if own.judgement]


def _some(names: list[str], noun: str) -> str:
    return listed(names, _MOST_NAMED + 1, f"other {noun}")


def lives(report: LifeAnalysis) -> str:
    """B10 and the reliability at one age, each with its lower bound."""
    life = report.life
    if life is None:
        return _floor(report)
    told = [_b10(report, life)]
    if report.main_time != report.required_life:
        told.append(_survival(report, life))
    ages = {"B10": life.distribution.ppf(0.1), age(report, report.main_time): report.main_time}
    beyond = [name for name, value in ages.items() if FAR * report.data.greatest_age < value < np.inf]
    if beyond and report.data.n_failures:
        oldest = age(report, report.data.greatest_age)
        told.append(f"No unit has run beyond {oldest}, so what is said of {listed(beyond)} is an extrapolation.")
    return " ".join(told)


def _floor(report: LifeAnalysis) -> str:
    lows = report.what_if()["B10 at least"]
    return (
        f"This is too little to fit a life model, but it does set a floor. At {confidence(report.level)}, nine in ten "
        f"units will last at least {age(report, lows.loc[1])} if failures come by chance (shape 1), and "
        f"{age(report, lows.loc[3])} if they come from wear (shape 3). Set shape from experience with like parts to "
        "get one answer."
    )


def _b10(report: LifeAnalysis, life: Life) -> str:
    estimate = life.distribution.ppf(0.1)
    if estimate == np.inf:
        return "The failures die away before one unit in ten has failed, so that life (B10) is never reached."
    try:
        least = life.b_life_interval(0.1, report.level, side="lower", seed=report.seed).low
    except FitError:  # a fit on a boundary has no bounds, and its warning says so
        return f"One unit in ten fails by {age(report, estimate)} (B10)."
    told = f"At {confidence(report.level)}, nine in ten units last at least {age(report, least)}"
    if not report.data.n_failures:
        return f"{told} (B10)."
    return f"{told}; the best estimate of that life (B10) is {age(report, estimate)}."


def _survival(report: LifeAnalysis, life: Life) -> str:
    time = report.main_time
    survives = f"A new unit reaches an age of {age(report, time)} with a probability of"
    estimate = chance(life.distribution.sf(time))
    told = f"{survives} {estimate}."
    with suppress(FitError):
        least = chance(life.reliability_interval(time, report.level, side="lower", seed=report.seed).low)
        both = f"{estimate}, and at least {least}" if report.data.n_failures else f"at least {least}"
        told = f"{survives} {both} at {confidence(report.level)}."
    if time <= life.distribution.support()[0]:
        told += " That certainty is the model's: it allows no failure before its threshold."
    return told


def behaviour(report: LifeAnalysis) -> str:
    """How the units fail, and which mode is most worth removing."""
    told = [_modes_apart(report)] if report.mode_fits else [_one_life(report), _modes_pooled(report)]
    return " ".join(filter(None, [*told, _best_removal(report)]))


def _one_life(report: LifeAnalysis) -> str:
    result = report.result
    if result is None:
        return ""
    if not isinstance(result, fitting.Fit):
        return f"The model is {result.description}."
    if result.model == "weibull":
        return _TRENDS[trend_of(result, report.level, report.seed).kind]
    if result.model == "weibull_limited" and not result.at_boundary:
        return (
            f"About {percent(result.params['fraction'])} of the units appear to have a weakness, and the rest do not "
            f"fail this way. The data say nothing of other failures after {age(report, report.data.greatest_age)}."
        )
    if report.free_to_choose:
        return _BENDS[result.model]
    return f"The model is {result.description}, as set."


def _modes_apart(report: LifeAnalysis) -> str:
    assert report.named_modes and report.named_modes.p_value is not None
    each = []
    for name, found in list(report.mode_fits.items())[:_MOST_NAMED]:
        if found.model == "weibull":
            how = _MODE_TRENDS[trend_of(found, report.level, report.seed).kind]
        elif found.model == "weibull_limited":
            how = f"affects only about {percent(found.params['fraction'])} of the units"
        else:
            how = f"follows a {model_name(found.model)} model"
        each.append(f"{quoted(name)} ({counted(found.data.n_failures, 'failure')}) {how}")
    differ = "behave" if report.named_modes.p_value < _CLEAR else "may behave"
    return f"The failure modes {differ} differently, so each is fitted apart: {'; '.join(each)}."


def _modes_pooled(report: LifeAnalysis) -> str:
    modes = report.named_modes
    if modes is None or modes.differ or report.result is None:
        return ""
    if modes.p_value is None:
        return "The failure modes have too few failures to be told apart, so they are pooled."
    return "The failure modes show no difference in how they come with age, so they are pooled."


def _best_removal(report: LifeAnalysis) -> str:
    if report.gains.empty:
        return ""
    mode = quoted(report.gains.index[0])
    best = report.gains.iloc[0]
    if best["b10"] == np.inf:
        time = age(report, report.main_time)
        return f"Removing {mode} would raise the reliability at {time} to at least {chance(best['reliability_low'])}."
    if best["ratio_high"] < _SLIGHT_GAIN:
        return f"Removing any one mode would raise B10 little: by about {percent(best['ratio'] - 1)} for {mode}."
    gain = (
        f"Removing {mode} would raise B10 to about {age(report, best['b10'])}, by a factor of "
        f"{factor(best['ratio'])} ({factors(best['ratio_low'], best['ratio_high'])} at {confidence(report.level)})."
    )
    if len(report.gains) == 1:
        return gain
    if best["chance_best"] >= report.level:
        return f"{gain} No other mode would gain as much."
    return f"{gain} Removing {quoted(report.gains.index[1])} instead may gain as much."


def factor(ratio: float) -> str:
    return f"{ratio:.2f}" if ratio < 1.5 else f"{ratio:.1f}" if ratio < 10 else f"{ratio:.0f}"


def factors(low: float, high: float) -> str:
    return f"{factor(low)} to {factor(high)}" if high < 1000 else f"at least {factor(min(low, 1000))}"


def groups(report: LifeAnalysis) -> str:
    if report.comparison is None:
        return ""
    told = groups_wording.answer(report.comparison, report.data.time_unit)
    return told if report.by_group else f"{told} The figures here pool them."


def span(horizon: float, unit: str) -> str:
    return f"{horizon:g} {unit or 'units of time'}"


def extent(future: FailureForecast) -> str:
    return f"{future.low:,} to {future.high:,}" if future.high else "none"


def _forecast(future: FailureForecast) -> str:
    data = future.fit.data
    ahead = f"In another {span(future.periods.index[-1], data.time_unit)}"
    running = counted(future.at_risk, "unit")
    among = f"of the {running} still running will fail, with a chance of {exact_percent(future.level)}"
    if not (data.n_failures and future.high):
        return f"{ahead}, {extent(future)} {among}."
    return f"{ahead}, {extent(future)} {among}; the expected number is {number(future.expected, 2)}."


def to_come(report: LifeAnalysis) -> str:
    if report.horizon is None:
        return ""
    if not report.by_group:
        return _forecast(report.to_come) if isinstance(report.to_come, FailureForecast) else on_page(report.to_come)
    each = []
    left_out = []
    for name, own in report.by_group.items():
        if isinstance(own.to_come, FailureForecast):
            each.append(f"{extent(own.to_come)} in {quoted(name)}")
        elif own.data.n_suspensions:
            left_out.append(quoted(name))
    told = []
    if each:
        told.append(
            f"The failures in another {span(report.horizon, report.data.time_unit)} will be "
            f"{_some(each, 'group')}, {'each ' if each[1:] else ''}with a chance of {exact_percent(report.level)}."
        )
    if left_out:
        told.append(f"There are too few failures to forecast those to come in {_some(left_out, 'group')}.")
    return " ".join(told) or ALL_FAILED


def never_reached(report: LifeAnalysis, percents: Sequence[float]) -> str:
    """On the B-lives that lie beyond the share of units that can fail."""
    life = report.life
    never = [f"B{each:g}" for each in percents if life and life.distribution.ppf(each / 100) == np.inf]
    if not (life and never):
        return ""
    share = percent(life.distribution.cdf(1e6 * report.data.greatest_age))
    return (
        f"Only about {share} of the units ever fail, so {listed(never)} {'are' if never[1:] else 'is'} never reached."
    )


def method(report: LifeAnalysis) -> list[str]:
    result = report.result
    told = [f"For these data it recommends {method_name(report.advice.method)}. {report.advice.reason}"]
    if result and result.method != report.advice.method and report.method == "auto":
        told.append(
            "This report rests on maximum likelihood, whose bounds here are calibrated for small samples and use "
            "every suspension's age. To follow the standard to the letter, set method to rank_regression."
        )
    if report.shape is not None and result and result.method != "weibayes":
        told.append("The given shape was not used, since the data can estimate one. To use it, set method to weibayes.")
    if report.free_to_choose and result and result.method != "weibayes" and report.artefacts:
        told.append(
            "A model in the table below leads the Weibull only while the rounded times are taken as exact, so it "
            "was not chosen."
        )
    return told


def basis(report: LifeAnalysis) -> str:
    """What the figures rest on."""
    if report.by_group:
        return "Here each group is analysed from its own records alone."
    if report.mode_fits:
        return (
            "The figures rest on the failure modes in series: a unit survives only if it escapes them all. Each is "
            "fitted by maximum likelihood, and the bounds allow for the doubt about every one."
        )
    return f"The figures rest on one model: {report.result.description}." if report.result else ""


def modes(report: LifeAnalysis) -> list[str]:
    found = report.named_modes
    if found is None:
        return []
    told = [
        "Each mode is fitted with the other modes' failures as suspensions, so its B10 is what a unit would have "
        "without the others. That takes the modes to be independent.",
        _test_of_modes(found),
    ]
    for line in found.lines:
        if len(line) > 1 and len(found.lines) > 1:
            names = _some([quoted(mode) for mode in line], "mode")
            told.append(f"There are too few failures to fit {names} apart, so they share one line.")
    if UNLABELLED in found.failures:
        told.append(
            f"No mode is known for {counted(found.failures[UNLABELLED], 'failure')}. These count in full, as a mode "
            f"called {UNLABELLED}. If some belong to a named mode, removing it would gain more than is shown."
        )
    if report.data.arrays.end is not None:
        told.append("A unit that failed within an interval counts for the other modes until the middle of it.")
    if len(found.failures) > len(report.modes):
        told.append(f"The table shows the commonest {len(report.modes)} of the {len(found.failures)} modes.")
    return told


def parts(report: LifeAnalysis) -> list[str]:
    told = modes(report)
    if len(report.data.groups) > max(len(report.groups), 1):
        told.append(f"Only {len(report.groups)} of the {len(report.data.groups)} groups are fitted one by one.")
    return told or ([] if report.groups else ["The file names no different modes or groups."])


def gains(report: LifeAnalysis) -> str:
    return (
        "What removing each mode would gain, if the others stayed as they are. The range of the factor, and the "
        f"least reliability, are at {confidence(report.level)}."
    )


def _test_of_modes(found: Modes) -> str:
    if found.p_value is None:
        return "There are too few failures to test whether the modes behave alike."
    return (
        f"If all the modes had one shape, their failures would differ this much in age with a chance of "
        f"{number(found.p_value, 2)}. Below {SIGNIFICANCE:g} they are fitted apart, since pooling unlike modes "
        "overstates the early life."
    )
