"""The findings on an accelerated test, in the reader's words."""

from collections.abc import Iterator

import pandas as pd

from reliab_lab.accelerated import cautions as test_cautions
from reliab_lab.accelerated import checks
from reliab_lab.accelerated.display import CHECK_NAMES, parameter_label
from reliab_lab.analysis.accelerated import B10, AcceleratedAnalysis
from reliab_lab.analysis.requirement import FAR
from reliab_lab.fitting import Interval
from reliab_lab.reports import requirement as requirement_wording
from reliab_lab.reports import rounding
from reliab_lab.reports.base import MOST_ROWS, Row, figures_table
from reliab_lab.text.message import Message, caution, doubts_among
from reliab_lab.text.names import capitalised, listed, model_name
from reliab_lab.text.numbers import amount, chance, confidence, counted, number, p_value

_SURE = 0.999999  # further nines would be the model's, not the data's
_NOTABLY_LESS = 0.8  # a rival's bound on B10, over the report's
_COLUMNS = {
    "low": "from",
    "high": "to",
    "shape_alone": "shape, alone",
    "sigma_alone": "spread σ, alone",
    "b10_alone": "B10, alone",
    "b10_fitted": "B10, by the relation",
    "factor": "acceleration factor",
    "factor_low": "from",
    "factor_high": "to",
    "degrees": "degrees of freedom",
    "p_value": "p",
    "log_likelihood": "log-likelihood",
    "aic": "AIC",
    "b10": "B10 in use",
}


def _figure(value: float) -> str:
    """Three digits: an extrapolation has no more."""
    rounded = float(f"{value:.3g}")
    return f"{rounded:,.0f}" if 1000 <= rounded < 1e9 else number(rounded, 3)


def _age(report: AcceleratedAnalysis, value: float) -> str:
    return f"{_figure(value)} {report.data.time_unit}".strip()


def _use(report: AcceleratedAnalysis) -> str:
    assert report.conditions
    return report.workings.label(report.conditions)


def counts(report: AcceleratedAnalysis) -> str:
    data = report.test.data
    told = f"{counted(data.n, 'unit')} at {counted(len(report.workings.levels), 'level')}, {data.n_failures:,} failed."
    left_out = report.data.n - data.n
    return f"{told} Left out as asked: {counted(left_out, 'unit')}." if left_out else told


def answer(report: AcceleratedAnalysis) -> list[str]:
    if report.is_rejected:
        return [_rejection(report)]
    if not report.has_bounds:
        return [
            "These records leave the life too open for bounds, so no life in use is given. More failures are needed."
        ]
    if not report.life:
        wanted = "the life in use" if report.required_life is None else "the life in use and a verdict on it"
        return [f"{_support(report)} For {wanted}, give the value that each stress has there: set use."]
    b10 = report.b_life(report.life)
    opening = "If the fit holds, which is in doubt, then at" if report.failed_checks else "In use at"
    told = (
        f"{opening} {_use(report)}, 90% of units last at least {_age(report, b10.low)}, with "
        f"{confidence(report.level)}; the estimate is {_age(report, b10.estimate)}. {_support(report)}"
    )
    if not report.judgement:
        return [told]
    verdict = requirement_wording.answer(report.judgement, report.data.time_unit)
    return [told, verdict] if report.failed_checks else [verdict, told]


def _rejection(report: AcceleratedAnalysis) -> str:
    told = "No life in use can be given, because the data contradict the model that would carry them there."
    if report.required_life is not None:
        told += " So the requirement is not judged."
    if b10 := report.without_the_harshest:
        told += (
            f" If {report.workings.label(report.harshest)} may be left out, 90% of units last at least "
            f"{_age(report, b10.low)} at {_use(report)}, with {confidence(report.level)}."
        )
    return told


def _support(report: AcceleratedAnalysis) -> str:
    relation = test_cautions.relation_in_words(report.workings)
    told = f"This takes the {model_name(report.test.model)} model and the {relation}"
    is_checked = report.test.checks()["p_value"].notna().all()
    told += ", which the data do not contradict." if is_checked and not report.failed_checks else "."
    assumed = [f"{own.coefficient_name} of {own.known:g}" for own in report.workings.stresses if own.known is not None]
    return f"{told} It rests on the assumed {listed(assumed)}." if assumed else told


def messages(report: AcceleratedAnalysis) -> Iterator[Message]:
    """The weightiest first."""
    yield from doubts_among(report.data.reading)
    yield from rounding.doubts(report.test.data, "That can distort the shape.")
    if report.life:
        yield from test_cautions.extrapolation(report.workings, report.life.conditions)
    yield from _of_the_rival(report)
    yield from report.test.warnings
    if report.conditions:
        yield from test_cautions.about_the_use(report.workings, report.conditions)
    for name, check in report.test.checks().iterrows():
        if pd.isna(check["p_value"]):
            told = "The {check} could not be checked. {why}"
            yield caution("not_checked", told, check=CHECK_NAMES[str(name)].lower(), why=check["note"])
    yield from _beyond_the_ages_seen(report)


def _beyond_the_ages_seen(report: AcceleratedAnalysis) -> Iterator[Message]:
    if not report.life:
        return
    quoted = [report.life.distribution.ppf(B10), report.required_life or 0, *report.mission_times]
    if max(quoted) > FAR * report.greatest_age_in_use:
        yield caution(
            "beyond_the_ages_seen",
            "No unit has run more than the equal of {age} in use. Figures beyond that hold only if no new cause of "
            "failure sets in.",
            age=_age(report, report.greatest_age_in_use),
        )


def _of_the_rival(report: AcceleratedAnalysis) -> Iterator[Message]:
    if not (report.life and report.rival):
        return
    life, b10, judgement = report.rival
    verdict = ""
    if judgement and report.judgement and judgement.verdict != report.judgement.verdict:
        verdict = judgement.verdict
    fits_better = report.fits[1].aic < report.test.aic - 2
    if verdict or fits_better or b10.low < _NOTABLY_LESS * report.b_life(report.life).low:
        ending = ", and the requirement is {verdict}." if verdict else "."
        yield caution(
            "rival_model",
            "A {model} life {how}. Under it B10 in use is at least {b10}" + ending,
            model=model_name(life.model),
            how="fits the data better" if fits_better else "is not ruled out",
            b10=_age(report, b10.low),
            verdict=verdict,
        )


def _between(bounds: Interval) -> tuple[str, str]:
    return _figure(bounds.estimate), f"{_figure(bounds.low)} to {_figure(bounds.high)}"


def _parameter_rows(report: AcceleratedAnalysis) -> list[Row]:
    rows = []
    for key, found in report.test.summary(report.level, seed=report.seed).iloc[1:].iterrows():
        bounds = f"{_figure(found['low'])} to {_figure(found['high'])}"
        if pd.isna(found["low"]):
            bounds = "assumed" if pd.isna(found["standard_error"]) else "no bounds"
        rows.append((parameter_label(report.workings, str(key)), _figure(found["estimate"]), bounds))
    return rows


def _rows_in_use(report: AcceleratedAnalysis) -> list[Row]:
    assert report.life
    unit = report.data.time_unit
    rows = requirement_wording.key_figures(report.judgement, unit) if report.judgement else []
    b10 = report.b_life(report.life)
    rows.append(("B10 life in use", _age(report, b10.estimate), f"at least {_age(report, b10.low)}"))
    for time in report.mission_times[:2]:
        found = report.life.reliability_interval(time, report.level, side="lower", seed=report.seed)
        label = f"Reliability in use at {amount(time, unit, 6)}"
        rows.append((label, _chance(found.estimate), f"at least {chance(found.low) if found.low < _SURE else _SURE}"))
    if len(rows) < 3 and report.life.distribution.median() <= FAR * report.greatest_age_in_use:
        median = report.b_life(report.life, 0.5)
        rows.append(("Median life in use", _age(report, median.estimate), f"at least {_age(report, median.low)}"))
    label = f"Acceleration factor at {report.workings.label(report.harshest)}"
    estimate, bounds = _between(report.factor(report.harshest))
    is_assumed = all(stress.known is not None for stress in report.workings.stresses)
    return [*rows, (label, estimate, "assumed" if is_assumed else bounds)]


def _chance(value: float) -> str:
    return chance(value) if value < _SURE else f"over {_SURE}"


def key_figures(report: AcceleratedAnalysis) -> pd.DataFrame:
    if report.is_rejected:
        p_values = report.test.checks()["p_value"]
        found = {CHECK_NAMES[str(key)]: _check_cells(p) for key, p in p_values.items()}
        return pd.DataFrame.from_dict(found, orient="index", columns=["Test", "Finding"])
    rows = [*(_rows_in_use(report) if report.life else []), *_parameter_rows(report)][:MOST_ROWS]
    return figures_table(rows, "Estimate", f"At {confidence(report.level)}")


def _check_cells(p: float) -> tuple[str, str]:
    if pd.isna(p):
        return "", "could not be checked"
    finding = "rejected" if p <= checks.REJECTED else "in doubt" if p <= checks.DOUBTFUL else "not contradicted"
    return p_value(p), finding


def basis(report: AcceleratedAnalysis) -> str:
    """What the tables of the life in use rest on, or why there are none."""
    if not report.life:
        return "No life in use is given. The first page says why."
    unit = f" Times are in {report.data.time_unit}." if report.data.time_unit else ""
    return f"{capitalised(report.life.description)}. Bounds are at {confidence(report.level)}.{unit}"


def levels_not_listed(report: AcceleratedAnalysis) -> str:
    total = len(report.workings.levels)
    return f"The first {checks.MOST_LEVELS} of {total:,} levels are listed." if total > checks.MOST_LEVELS else ""


def in_words(report: AcceleratedAnalysis, found: pd.DataFrame, name: str) -> pd.DataFrame:
    """One of the report's tables as its reader should see it."""
    row_names = {
        "b_lives": lambda percent: f"B{percent:g}",
        "reliability": lambda time: f"Reliability at {amount(time, report.data.time_unit, 6)}",
        "parameters": lambda key: parameter_label(report.workings, key),
        "checks": CHECK_NAMES.get,
        "models": lambda key: capitalised(model_name(key)),
    }
    shown = found.drop(columns=["level", "method", "note"]) if name == "parameters" else found
    if name == "reliability":
        shown = shown.map(_chance)
    shown = shown.rename(index=row_names.get(name, str), columns=lambda key: _COLUMNS.get(key, key.replace("_", " ")))
    return shown.rename_axis(None)
