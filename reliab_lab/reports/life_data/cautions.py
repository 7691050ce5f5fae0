"""What qualifies a report's answer, in the reader's words. The package's own messages speak to a programmer."""

import re

import pandas as pd

from reliab_lab import fitting
from reliab_lab.data.life_data import LifeData
from reliab_lab.data.reading import table
from reliab_lab.fitting import rounding
from reliab_lab.fitting.models import MODELS
from reliab_lab.fitting.time_step import time_step
from reliab_lab.reports.life_data.findings import Analysis
from reliab_lab.spares.failures import FailureForecast
from reliab_lab.wording import counted, listed, model_name

_CODE = re.compile(r"\b(rl|data|fit)\.\w+|\w\(\)|\w=\S")
_SENTENCE_END = re.compile(r"(?<=\.) (?=[A-Z])")
_FEW_FAILURES = 10
_SIGNIFICANCE = 0.10
_UNSEEN_SHARE = 0.001
# The report has tried the models that these findings suggest, so it offers another remedy.
_REMEDIES = {
    "knee": "Name the mode of each failure in the file, and the report will fit them apart.",
    "bad_batch": "Look for what the early failures share.",
    "curved": "The earliest lives are then the least sure. To compare, set model to lognormal.",
}


def plain(message: str) -> str:
    """One of the package's messages, with models by their names and without the sentences that hold code."""
    keys = "|".join(re.escape(key) for key in sorted(MODELS, key=len, reverse=True))
    named = re.sub(r"""\bmodel=["'](.+?)["']""", r"the \1", message)
    named = re.sub(rf"(?<![\w-])'?({keys})'?(?![\w-])", lambda found: model_name(found[1]), named)
    return " ".join(sentence for sentence in _SENTENCE_END.split(named) if not _CODE.search(sentence))


def doubts(report: Analysis) -> list[str]:
    """About the input. Each would change the answer, and names the setting that settles it."""
    assumed = report.shape if report.result and report.result.method == "weibayes" else None
    return [*table.doubts(report.data.reading), *_if_rounded(report.data, assumed), *_if_beaten(report)]


def _if_beaten(report: Analysis) -> list[str]:
    if not any(own.set_model_is_beaten for own in report.by_group.values() or [report]):
        return []
    return [
        f"The data contradict the {model_name(report.model)} model that is set: a Weibull fits them clearly better. "
        "The bounds do not allow for that, so the answer may be wrong. Set model to auto."
    ]


def _if_rounded(data: LifeData, assumed_shape: float | None) -> list[str]:
    warning = rounding.warning(data, shape=assumed_shape) if data.n_failures else ""
    if not warning:
        return []
    effect, _, _ = warning.partition(" If they are rounded")
    return [
        f"{effect} If they are rounded, set recorded_to to {time_step(data):g}, and rounding to up (a failure is "
        "found at the next check), nearest or down."
    ]


def cautions(report: Analysis) -> list[str]:
    if report.by_group:
        return _of_groups(report)
    found = [*_of_the_life(report), *_pooled_modes(report)]
    if report.mode_fits:
        found += _parts_that_misfit(report)
        if report.named_modes and report.named_modes.coarsely_timed:
            found.append("The inspections are so far apart that the bounds by mode may be somewhat too hopeful.")
    elif isinstance(report.result, fitting.Fit):
        found += _misfit(report, report.result)
    return list(dict.fromkeys(found + of_forecast(report)))


def of_forecast(report: Analysis) -> list[str]:
    if not isinstance(report.to_come, FailureForecast):
        return []
    told = getattr(report.to_come.fit, "warnings", ())
    return [plain(text) for text in report.to_come.warnings if text not in told and rounding.OPENING not in text]


def _of_the_life(report: Analysis) -> list[str]:
    if report.result is None:
        return []
    failures = report.data.n_failures
    found = []
    if failures < _FEW_FAILURES and report.result.method != "weibayes":
        found.append(
            f"Only {counted(failures, 'failure')}: rely on the bounds, not the estimates. If the Weibull shape is "
            "known from like parts, set shape for closer bounds."
        )
    entered = 0 if report.data.arrays.entry is None else report.data.arrays.entry.min()
    if report.life and entered and report.life.distribution.cdf(entered) > _UNSEEN_SHARE:
        youngest = f"{entered:g} {report.data.time_unit}".strip()
        found.append(f"No unit was watched before an age of {youngest}: earlier failures are the model's guess.")
    if report.mode_fits:
        return found
    # The page marks each figure that lies beyond the data, and quotes no scale.
    told_elsewhere = ("Only ", rounding.OPENING, "The scale lies far", "Nothing has failed")
    return found + [plain(text) for text in report.result.warnings if not text.startswith(told_elsewhere)]


def _pooled_modes(report: Analysis) -> list[str]:
    modes = report.named_modes
    if report.mode_fits or not (report.result and modes and modes.differ):
        return []
    pooled = "The failure modes may behave differently, and pooling them can overstate the life."
    if report.result.method == "weibayes":
        return [f"{pooled} They are pooled because one shape is assumed; leave shape empty to fit them apart."]
    if not report.free_to_choose:
        return [f"{pooled} To fit them apart, set model and method to auto."]
    return [f"{pooled} They are pooled because one of them cannot be fitted alone."]


def _misfit(report: Analysis, result: fitting.Fit) -> list[str]:
    found = []
    if result.model == "weibull":  # any other model already follows the bend
        for key, text in report.advice.findings.items():
            if key in _REMEDIES:
                found.append(f"{_SENTENCE_END.split(text)[0]} {_REMEDIES[key]}")
            elif key not in ("few_failures", "rounded", "poor_fit"):
                found.append(plain(text))
    if report.data.n_failures >= 3 and result.model in _failing(report.checks):
        found.insert(0, "The model fails a test of fit, so its figures are approximate.")
    return found


def _failing(checks: pd.DataFrame) -> list[str]:
    """The models or parts that fail. The significance is shared among the tests, or one of many would often fail."""
    p_values = checks["p"].dropna() if "p" in checks else pd.Series()
    return list(dict.fromkeys(name for (name, _), p in p_values.items() if p < _SIGNIFICANCE / len(p_values)))


def _parts_that_misfit(report: Analysis) -> list[str]:
    names = [f"“{name}”" for name in _failing(report.part_checks)]
    return [f"The line for {listed(names)} fails a test of fit, so the figures are approximate."] if names else []


def _of_groups(report: Analysis) -> list[str]:
    found = _parts_that_misfit(report)
    by_modes = [f"“{name}”" for name, own in report.by_group.items() if own.mode_fits]
    if by_modes:
        found.append(
            f"The ratio of lives takes one line for each group. The other figures for {listed(by_modes)} rest on "
            "the failure modes in series, since these behave differently."
        )
    if any(own.result and own.result.method == "weibayes" for own in report.by_group.values()):
        found.append(f"Groups with few failures take the assumed shape of {report.shape:g}; no bound covers its error.")
    return found
