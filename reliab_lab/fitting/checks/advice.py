"""The standard's choice of method, and its diagnosis of a Weibull plot, applied to one data set.

Each pattern is reported only on evidence that true Weibull data give about once in a hundred times.

Reference: IEC 61649:2008 (GOST R 50779.27-2017), Table 1, clause 11 and Annex A.
"""

from contextlib import suppress
from dataclasses import dataclass

import numpy as np

from reliab_lab import _checks
from reliab_lab.data.life_arrays import FAILED
from reliab_lab.data.life_data import LifeData, checked_data
from reliab_lab.errors import FitError
from reliab_lab.fitting.checks import rounding
from reliab_lab.fitting.checks.inspected import inspection_test, resolved
from reliab_lab.fitting.checks.significance import HypothesisTest
from reliab_lab.fitting.checks.unrounding import stand_in
from reliab_lab.fitting.estimate import by_likelihood, fit
from reliab_lab.fitting.estimation.location_scale import EXTREME_VALUE
from reliab_lab.fitting.estimation.ranks import Ranked
from reliab_lab.fitting.models.base import Problem
from reliab_lab.fitting.result import Fit
from reliab_lab.text.message import Message, by_code, caution
from reliab_lab.text.numbers import counted

_RIVALS = ("lognormal", "weibull3", "weibull_competing", "weibull_limited", "weibull_competing_mixture")
# A report has already tried the models that these suggest, so its page offers another remedy.
_KNEE = caution(
    "knee",
    "The plot has a knee: it starts shallow and then steepens, which suggests two failure modes.",
    python="Sort the failures by cause and fit each, or fit two competing modes, which needs about 20 failures.",
    page="Name the mode of each failure in the file, and the report will fit them apart.",
)
_CURVED = caution(
    "curved",
    "The plot is curved, which suggests a threshold or a lognormal life.",
    python="Compare the three-parameter Weibull with the lognormal; a threshold needs 21 failures and a physical "
    "reason.",
    page="The earliest lives are then the least sure. To compare, set model to lognormal.",
)
_POOR_FIT = caution(
    "poor_fit",
    "The failures found at the inspections do not follow one Weibull: some inspections found far more than it "
    "expects, and others far fewer. The records cannot tell whether the cause lies in the units or in the "
    "inspections, so check that all were equally thorough, and take the figures as approximate.",
)


@dataclass(frozen=True)
class Advice:
    """What ``advise`` recommends for a data set, and what it finds there.

    Attributes
    ----------
    method
        "weibayes", "rank_regression" or "mle".
    reason
        Why, in a sentence or two.
    findings
        Each warning that applies, under its code: "few_failures", "rounded", "knee", "bad_batch", "curved", "poor_fit"
        (inspected data only), "outlier" and "methods_differ".
    warnings
        The same warnings, without their keys.

    Examples
    --------
    >>> advice = advise(LifeData([30, 49, 82, 90, 96], [10, 45, 100]))
    >>> advice.method, list(advice.findings)
    ('rank_regression', ['few_failures'])
    """

    method: str
    reason: str
    findings: dict[str, Message]

    @property
    def warnings(self) -> tuple[Message, ...]:
        return tuple(self.findings.values())


def advise(data: LifeData, shape: float | None = None) -> Advice:
    """Which method the standard recommends, why, and what to look at.

    Parameters
    ----------
    data
        Records of any kind.
    shape
        The Weibull shape, if experience has settled it. With fewer than 10 failures that favours Weibayes.

    Returns
    -------
    Advice
        The ``method``, its ``reason``, and the ``findings``, such as a knee, a curve, a bad batch or an outlier.

    Examples
    --------
    >>> data = LifeData([30, 49, 82, 90, 96], [10, 45, 100])
    >>> advise(data).method
    'rank_regression'
    >>> advise(data, shape=2).reason
    'With fewer than 10 failures, a known shape is better than an estimate.'
    """
    shape_known = shape is not None
    if shape_known:
        _checks.positive("shape", shape)
    problem = Problem(checked_data(data))
    failures = data.n_failures
    found = []
    if failures < 10:
        told = "With {failures} the data say little about the shape, and cannot tell one distribution from another."
        so_few = counted(failures, "failure") if failures else "no failures"
        found.append(caution("few_failures", told, count=failures, failures=so_few))
    try:
        plain = by_likelihood(problem, "weibull")
    except FitError:
        needs = "" if shape_known else " It needs a shape from experience with like parts."
        return Advice("weibayes", f"These data cannot give a shape, which leaves Weibayes.{needs}", by_code(found))
    found += rounding.warnings(data)
    step = rounding.distorting_step(data)
    found += _beyond_rounding(plain, step) if step else [*_bends(problem, plain), *_oddities(plain)]
    findings = by_code(found)
    if shape_known and failures < 10:
        return Advice("weibayes", "With fewer than 10 failures, a known shape is better than an estimate.", findings)
    if not data.is_right_censored:
        return Advice("mle", "Only maximum likelihood can use intervals and late entry.", findings)
    if not _regressable(data):
        return Advice("mle", "One failure time gives no line; Weibayes is better if the shape is known.", findings)
    if failures <= 20:
        reason = (
            "With 20 failures or fewer the standard prefers median rank regression: likelihood overstates the shape."
        )
        return Advice("rank_regression", reason, findings)
    return Advice("mle", "With more than 20 failures use maximum likelihood, checked against regression.", findings)


def _regressable(data: LifeData) -> bool:
    return data.is_right_censored and np.unique(data.arrays.of(FAILED)[0]).size > 1


def _beyond_rounding(recorded: Fit, step: float) -> list[Message]:
    """Rounding bends a plot by itself, so only what is left without it is reported."""
    try:
        problem = Problem(stand_in(recorded.data, step))
        plain = by_likelihood(problem, "weibull")
    except FitError:  # too coarse to show any pattern
        return []
    confirmed = by_code(_oddities(plain))
    # These quote times and shapes, which must be those of the user's own records.
    return _bends(problem, plain) + [oddity for oddity in _oddities(recorded) if oddity.code in confirmed]


def _oddities(plain: Fit) -> list[Message]:
    if _regressable(plain.data):
        with suppress(FitError):  # too many failures to rank
            return _outliers(Ranked.of(plain.data, "", "")) + _disagreement(plain)
    return []


def _rival_fits(problem: Problem) -> dict[str, Fit]:
    """The models that can follow a bend, as far as the data can bear them."""
    names = _RIVALS if problem.data.n_failures >= 10 else ("weibull_limited",)
    fits = {}
    for name in names:
        with suppress(FitError):
            fits[name] = by_likelihood(problem, name)
    return fits


def _inspection_misfit(data: LifeData) -> HypothesisTest | None:
    if data.arrays.end is None:
        return None
    try:
        return inspection_test(data, significance=0.01)
    except FitError:
        return None


def _bends(problem: Problem, plain: Fit) -> list[Message]:
    if problem.data.n_failures < 5:
        return []
    misfit = _inspection_misfit(problem.data)
    if misfit is None or not misfit.rejected:
        return _patterns(problem, plain, least_gain=0.0)
    # Uneven inspections bend a plot too, so a pattern must account for most of the misfit.
    return _patterns(problem, plain, least_gain=misfit.statistic / 2) or [_POOR_FIT]


def _credible_gains(rivals: dict[str, Fit], plain: Fit, least_gain: float) -> dict[str, float]:
    """A model whose modes the inspections cannot show gains nothing, and nor does one that it clearly beats."""
    gains = {name: 2 * (rival.log_likelihood - plain.log_likelihood) for name, rival in rivals.items()}
    for name, rival in rivals.items():
        if not resolved(rival):
            least_gain = max(least_gain, gains.pop(name) - 8)
    return dict.fromkeys(_RIVALS, 0.0) | {name: gain for name, gain in gains.items() if gain >= least_gain}


def _patterns(problem: Problem, plain: Fit, least_gain: float) -> list[Message]:
    """Each bend of the plot has a model that follows it; its gain in 2ℓ is the evidence."""
    rivals = _rival_fits(problem)
    gain = _credible_gains(rivals, plain, least_gain)
    curve = max(gain["lognormal"] + 2, gain["weibull3"])
    found = [_KNEE] if gain["weibull_competing"] > 7.5 else []
    share = None
    if gain["weibull_limited"] > max(6, curve) and problem.data.n_suspensions:
        share = rivals["weibull_limited"].params["fraction"]
    elif gain["weibull_competing_mixture"] > max(13, curve + 6, gain["weibull_competing"] + 6):
        share = rivals["weibull_competing_mixture"].params["fraction"]
    knee_fits_better = _KNEE in found and gain["weibull_competing"] > curve
    if share is not None and share < 0.9:
        batch = caution(
            "bad_batch",
            "The plot starts steeply and then flattens: about {percent:.2g}% of the units may be a bad batch.",
            python="Look for what the early failures share, and try a model in which only some units are weak.",
            page="Look for what the early failures share.",
            percent=100 * share,
        )
        found.append(batch)
    elif curve > 7.5 and not knee_fits_better:
        found.append(_CURVED)
    return found


def _outliers(ranked: Ranked) -> list[Message]:
    """The gaps between failures, each over its expected size, are nearly independent exponentials."""
    gaps = np.diff(np.log(ranked.time)) / np.diff(EXTREME_VALUE.height(ranked.probability()))
    if gaps.size < 4 or np.count_nonzero(gaps) < 0.7 * gaps.size:  # coarse times leave gaps that mean nothing
        return []
    odd = []
    for end in (0, -1):
        chance_of_so_wide_a_gap = (1 - gaps[end] / gaps.sum()) ** (gaps.size - 1)
        if chance_of_so_wide_a_gap < 0.005:
            odd.append(f"{ranked.time[end]:g}")
    if not odd:
        return []
    warning = caution(
        "outlier",
        "The failure at {times} lies far from the rest. Examine the part and the record; do not drop a point without "
        "a cause.",
        times=" and that at ".join(odd),
    )
    return [warning]


def _disagreement(plain: Fit) -> list[Message]:
    by_ranks = fit(plain.data, method="rank_regression").params["shape"]
    likeliest = plain.params["shape"]
    usual_gap = max(1.65 / np.sqrt(plain.data.n_failures), 0.15)
    if abs(np.log(by_ranks / likeliest)) < usual_gap:
        return []
    warning = caution(
        "methods_differ",
        "Regression gives a shape of {by_ranks:.3g} and likelihood {likeliest:.3g}. So wide a gap points to a wrong "
        "model or to mixed populations.",
        by_ranks=by_ranks,
        likeliest=likeliest,
    )
    return [warning]
