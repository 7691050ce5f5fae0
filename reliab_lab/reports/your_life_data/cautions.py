"""What qualifies the answer on a user's life data."""

from collections.abc import Iterable, Iterator

from reliab_lab import fitting
from reliab_lab.analysis.life import LifeAnalysis
from reliab_lab.reports import rounding
from reliab_lab.spares.failures import FailureForecast
from reliab_lab.text.message import Message, caution, doubt, doubts_among
from reliab_lab.text.names import listed, model_name, quoted
from reliab_lab.text.numbers import amount, counted

_FEW_FAILURES = 10
_UNSEEN_SHARE = 0.001
# The page has words of its own for the first two, marks each figure that lies beyond the data, and quotes no scale.
_TOLD_ELSEWHERE = ("few_failures", "rounded", "far_scale", "no_failures")


def _new(warnings: Iterable[Message], *also_told: str) -> list[Message]:
    return [warning for warning in warnings if warning.code not in (*_TOLD_ELSEWHERE, *also_told)]


def messages(report: LifeAnalysis) -> Iterator[Message]:
    yield from doubts_among(report.data.reading)
    assumed = report.shape if report.result and report.result.method == "weibayes" else None
    yield from rounding.doubts(report.data, shape=assumed)
    if any(own.set_model_is_beaten for own in report.by_group.values() or [report]):
        yield doubt(
            "model_contradicted",
            "The data contradict the {model} model that is set: a Weibull fits them clearly better. The bounds do not "
            "allow for that, so the answer may be wrong. Set model to auto.",
            model=model_name(report.model),
        )
    yield from _of_groups(report) if report.by_group else _of_all_the_units(report)


def _of_all_the_units(report: LifeAnalysis) -> Iterator[Message]:
    yield from _of_the_life(report)
    yield from _pooled_modes(report)
    if report.mode_fits:
        yield from _parts_that_misfit(report)
        if report.named_modes and report.named_modes.coarsely_timed:
            told = "The inspections are so far apart that the bounds by mode may be somewhat too hopeful."
            yield caution("coarse_inspections", told)
    elif isinstance(report.result, fitting.Fit):
        if report.fails_a_test_of_fit:
            yield caution("fails_test_of_fit", "The model fails a test of fit, so its figures are approximate.")
        if report.result.model == "weibull":  # any other model already follows the bend
            yield from _new(report.advice.warnings, "poor_fit")
    if isinstance(report.to_come, FailureForecast):
        of_its_fit = getattr(report.to_come.fit, "warnings", ())
        yield from _new(warning for warning in report.to_come.warnings if warning not in of_its_fit)


def _of_the_life(report: LifeAnalysis) -> Iterator[Message]:
    if report.result is None:
        return
    count = report.data.n_failures
    if count < _FEW_FAILURES and report.result.method != "weibayes":
        yield caution(
            "few_failures",
            "Only {failures}: rely on the bounds, not the estimates. If the Weibull shape is known from like parts, "
            "set shape for closer bounds.",
            count=count,
            failures=counted(count, "failure"),
        )
    entered = 0 if report.data.arrays.entry is None else report.data.arrays.entry.min()
    if report.life and entered and report.life.distribution.cdf(entered) > _UNSEEN_SHARE:
        told = "No unit was watched before an age of {age}: earlier failures are the model's guess."
        yield caution("late_entry", told, age=amount(entered, report.data.time_unit, 6))
    if not report.mode_fits:
        yield from _new(report.result.warnings)


def _pooled_modes(report: LifeAnalysis) -> Iterator[Message]:
    modes = report.named_modes
    if report.mode_fits or not (report.result and modes and modes.differ):
        return
    if report.result.method == "weibayes":
        why = "They are pooled because one shape is assumed; leave shape empty to fit them apart."
    elif report.free_to_choose:
        why = "They are pooled because one of them cannot be fitted alone."
    else:
        why = "To fit them apart, set model and method to auto."
    told = "The failure modes may behave differently, and pooling them can overstate the life."
    yield caution("modes_pooled", f"{told} {why}")


def _parts_that_misfit(report: LifeAnalysis) -> Iterator[Message]:
    if names := report.parts_that_misfit:
        told = "The line for {names} fails a test of fit, so the figures are approximate."
        yield caution("fails_test_of_fit", told, names=listed(map(quoted, names)))


def _of_groups(report: LifeAnalysis) -> Iterator[Message]:
    yield from _parts_that_misfit(report)
    if by_modes := [quoted(name) for name, own in report.by_group.items() if own.mode_fits]:
        yield caution(
            "group_by_modes",
            "The ratio of lives takes one line for each group. The other figures for {names} rest on the failure "
            "modes in series, since these behave differently.",
            names=listed(by_modes),
        )
    if any(own.result and own.result.method == "weibayes" for own in report.by_group.values()):
        told = "Groups with few failures take the assumed shape of {shape:g}; no bound covers its error."
        yield caution("assumed_shape", told, shape=report.shape)
