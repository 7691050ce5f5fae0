"""The standard's advice (Table 1, clause 11 and Annex A) applied to one data set.

Each pattern is reported only on evidence that true Weibull data give about once in a hundred times.
"""

from contextlib import suppress
from dataclasses import dataclass

import numpy as np

from reliab_lab import _checks
from reliab_lab.data.life_arrays import FAILED
from reliab_lab.data.life_data import LifeData, checked_data
from reliab_lab.errors import FitError
from reliab_lab.fitting import rounding
from reliab_lab.fitting.estimate import by_likelihood, fit
from reliab_lab.fitting.inspected import inspection_test, resolved
from reliab_lab.fitting.location_scale import EXTREME_VALUE
from reliab_lab.fitting.models.base import Problem
from reliab_lab.fitting.ranks import Ranked
from reliab_lab.fitting.result import Fit
from reliab_lab.fitting.significance import HypothesisTest
from reliab_lab.fitting.unrounding import stand_in
from reliab_lab.wording import counted

_RIVALS = ("lognormal", "weibull3", "weibull_competing", "weibull_limited", "weibull_competing_mixture")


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
        A warning under each key that applies: "few_failures", "rounded", "knee", "bad_batch", "curved", "poor_fit"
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
    findings: dict[str, str]

    @property
    def warnings(self) -> tuple[str, ...]:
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
    findings = {}
    if failures < 10:
        so_few = counted(failures, "failure") if failures else "no failures"
        findings["few_failures"] = (
            f"With {so_few} the data say little about the shape, and cannot tell one distribution from another."
        )
    try:
        plain = by_likelihood(problem, "weibull")
    except FitError:
        needs = "" if shape_known else " It needs a shape from experience with like parts."
        return Advice("weibayes", f"These data cannot give a shape, which leaves Weibayes.{needs}", findings)
    rounded = rounding.warning(data)
    if rounded:
        findings["rounded"] = rounded
    step = rounding.distorting_step(data)
    if step:
        findings |= _beyond_rounding(plain, step)
    else:
        findings |= _bends(problem, plain) | _oddities(plain)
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


def _beyond_rounding(recorded: Fit, step: float) -> dict[str, str]:
    """Rounding bends a plot by itself, so only what is left without it is reported."""
    try:
        problem = Problem(stand_in(recorded.data, step))
        plain = by_likelihood(problem, "weibull")
    except FitError:  # too coarse to show any pattern
        return {}
    confirmed = _oddities(plain)
    # These quote times and shapes, which must be those of the user's own records.
    oddities = {key: text for key, text in _oddities(recorded).items() if key in confirmed}
    return _bends(problem, plain) | oddities


def _oddities(plain: Fit) -> dict[str, str]:
    if _regressable(plain.data):
        with suppress(FitError):  # too many failures to rank
            return _outliers(Ranked.of(plain.data, "", "")) | _disagreement(plain)
    return {}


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


def _bends(problem: Problem, plain: Fit) -> dict[str, str]:
    if problem.data.n_failures < 5:
        return {}
    misfit = _inspection_misfit(problem.data)
    if misfit is None or not misfit.rejected:
        return _patterns(problem, plain, least_gain=0.0)
    # Uneven inspections bend a plot too, so a pattern must account for most of the misfit.
    return _patterns(problem, plain, least_gain=misfit.statistic / 2) or {
        "poor_fit": "The failures found at the inspections do not follow one Weibull: some inspections found far more "
        "than it expects, and others far fewer. The records cannot tell whether the cause lies in the units or in the "
        "inspections, so check that all were equally thorough, and take the figures as approximate."
    }


def _credible_gains(rivals: dict[str, Fit], plain: Fit, least_gain: float) -> dict[str, float]:
    """A model whose modes the inspections cannot show gains nothing, and nor does one that it clearly beats."""
    gains = {name: 2 * (rival.log_likelihood - plain.log_likelihood) for name, rival in rivals.items()}
    for name, rival in rivals.items():
        if not resolved(rival):
            least_gain = max(least_gain, gains.pop(name) - 8)
    return dict.fromkeys(_RIVALS, 0.0) | {name: gain for name, gain in gains.items() if gain >= least_gain}


def _patterns(problem: Problem, plain: Fit, least_gain: float) -> dict[str, str]:
    """Each bend of the plot has a model that follows it; its gain in 2ℓ is the evidence."""
    rivals = _rival_fits(problem)
    gain = _credible_gains(rivals, plain, least_gain)
    curve = max(gain["lognormal"] + 2, gain["weibull3"])
    found = {}
    if gain["weibull_competing"] > 7.5:
        found["knee"] = (
            "The plot has a knee: it starts shallow and then steepens, which suggests two failure modes. Sort the "
            "failures by cause and fit each, or fit two competing modes, which needs about 20 failures."
        )
    share = None
    if gain["weibull_limited"] > max(6, curve) and problem.data.n_suspensions:
        share = rivals["weibull_limited"].params["fraction"]
    elif gain["weibull_competing_mixture"] > max(13, curve + 6, gain["weibull_competing"] + 6):
        share = rivals["weibull_competing_mixture"].params["fraction"]
    knee_fits_better = "knee" in found and gain["weibull_competing"] > curve
    if share is not None and share < 0.9:
        found["bad_batch"] = (
            f"The plot starts steeply and then flattens: about {100 * share:.2g}% of the units may be a bad batch. "
            "Look for what the early failures share, and try a model in which only some units are weak."
        )
    elif curve > 7.5 and not knee_fits_better:
        found["curved"] = (
            "The plot is curved, which suggests a threshold or a lognormal life. Compare the three-parameter "
            "Weibull with the lognormal; a threshold needs 21 failures and a physical reason."
        )
    return found


def _outliers(ranked: Ranked) -> dict[str, str]:
    """The gaps between failures, each over its expected size, are nearly independent exponentials."""
    gaps = np.diff(np.log(ranked.time)) / np.diff(EXTREME_VALUE.height(ranked.probability()))
    if gaps.size < 4 or np.count_nonzero(gaps) < 0.7 * gaps.size:  # coarse times leave gaps that mean nothing
        return {}
    odd = []
    for end in (0, -1):
        chance_of_so_wide_a_gap = (1 - gaps[end] / gaps.sum()) ** (gaps.size - 1)
        if chance_of_so_wide_a_gap < 0.005:
            odd.append(f"{ranked.time[end]:g}")
    if not odd:
        return {}
    times = " and that at ".join(odd)
    return {
        "outlier": f"The failure at {times} lies far from the rest. Examine the part and the record; do not drop a "
        "point without a cause."
    }


def _disagreement(plain: Fit) -> dict[str, str]:
    by_ranks = fit(plain.data, method="rank_regression").params["shape"]
    likeliest = plain.params["shape"]
    usual_gap = max(1.65 / np.sqrt(plain.data.n_failures), 0.15)
    if abs(np.log(by_ranks / likeliest)) < usual_gap:
        return {}
    return {
        "methods_differ": f"Regression gives a shape of {by_ranks:.3g} and likelihood {likeliest:.3g}. So wide a gap "
        "points to a wrong model or to mixed populations."
    }
