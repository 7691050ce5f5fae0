"""The standard's advice (Table 1, clause 11 and Annex A) applied to one data set.

Each pattern is reported only on evidence that true Weibull data give about once in a hundred times.
"""

from contextlib import suppress
from dataclasses import dataclass

import numpy as np

from reliab_lab import _checks
from reliab_lab.data.life_data import FAILED, LifeData, checked_data
from reliab_lab.errors import FitError
from reliab_lab.fitting.estimate import by_likelihood, fit
from reliab_lab.fitting.location_scale import EXTREME_VALUE
from reliab_lab.fitting.models.base import Problem
from reliab_lab.fitting.ranks import Ranked
from reliab_lab.fitting.result import Fit


@dataclass(frozen=True)
class Advice:
    """``method`` is "weibayes", "rank_regression" or "mle". ``findings`` maps a short key to each warning."""

    method: str
    reason: str
    findings: dict[str, str]

    @property
    def warnings(self) -> tuple[str, ...]:
        return tuple(self.findings.values())


def advise(data: LifeData, shape: float | None = None) -> Advice:
    """Which method the standard recommends, why, and what to look at. Give ``shape`` if experience has settled it."""
    shape_known, problem = shape is not None and bool(_checks.positive("shape", shape)), Problem(checked_data(data))
    failures, findings = data.n_failures, {}
    if failures < 10:
        findings["few_failures"] = (
            f"With {failures or 'no'} failure{'s' * (failures != 1)} the data say little about the shape, and cannot "
            "tell one distribution from another."
        )
    try:
        plain = by_likelihood(problem, "weibull")
    except FitError:
        needs = "" if shape_known else " It needs a shape from experience with like parts."
        return Advice("weibayes", f"These data cannot give a shape, which leaves Weibayes.{needs}", findings)
    if failures >= 5:
        findings |= _bends(problem, plain)
    regressable = data._is_right_censored and np.unique(data._of(FAILED)[0]).size > 1
    if regressable:
        with suppress(FitError):  # too many failures to rank
            findings |= _outliers(Ranked.of(data, "", "")) | _disagreement(plain)
    if shape_known and failures < 10:
        return Advice("weibayes", "With fewer than 10 failures, a known shape is better than an estimate.", findings)
    if not data._is_right_censored:
        return Advice("mle", "Only maximum likelihood can use intervals and late entry.", findings)
    if not regressable:
        return Advice("mle", "One failure time gives no line; Weibayes is better if the shape is known.", findings)
    if failures <= 20:
        reason = (
            "With 20 failures or fewer the standard prefers median rank regression: likelihood overstates the shape."
        )
        return Advice("rank_regression", reason, findings)
    return Advice("mle", "With more than 20 failures use maximum likelihood, checked against regression.", findings)


def _bends(problem: Problem, plain: Fit) -> dict[str, str]:
    """Each bend of the plot has a model that follows it; its gain in 2ℓ is the evidence."""
    gains, found = {}, {}
    rivals = ["lognormal", "weibull3", "weibull_competing", "weibull_limited", "weibull_competing_mixture"]
    for name in rivals if problem.data.n_failures >= 10 else ["weibull_limited"]:
        with suppress(FitError):
            rival = by_likelihood(problem, name)
            gains[name] = 2 * (rival.log_likelihood - plain.log_likelihood), rival.params
    gain = {name: gains[name][0] if name in gains else 0.0 for name in rivals}
    curve = max(gain["lognormal"] + 2, gain["weibull3"])
    if gain["weibull_competing"] > 7.5:
        found["knee"] = (
            "The plot has a knee: it starts shallow and then steepens, which suggests two failure modes. Sort the "
            "failures by cause and fit each, or try 'weibull_competing' (it needs about 20 failures)."
        )
    share = None
    if gain["weibull_limited"] > max(6, curve) and problem.data.n_suspensions:
        share = gains["weibull_limited"][1]["fraction"]
    elif gain["weibull_competing_mixture"] > max(13, curve + 6, gain["weibull_competing"] + 6):
        share = gains["weibull_competing_mixture"][1]["fraction"]
    if share is not None and share < 0.9:
        found["bad_batch"] = (
            f"The plot starts steeply and then flattens: about {100 * share:.2g}% of the units may be a bad batch. "
            "Look for what the early failures share, and try 'weibull_limited' or 'weibull_competing_mixture'."
        )
    elif curve > 7.5 and not (found and gain["weibull_competing"] > curve):
        found["curved"] = (
            "The plot is curved, which suggests a threshold or a lognormal life. Compare 'weibull3' and 'lognormal'; a "
            "threshold needs 21 failures and a physical reason."
        )
    return found


def _outliers(ranked: Ranked) -> dict[str, str]:
    """The gaps between failures, each over its expected size, are nearly independent exponentials."""
    gaps = np.diff(np.log(ranked.time)) / np.diff(EXTREME_VALUE.height(ranked.probability()))
    if gaps.size < 4 or np.count_nonzero(gaps) < 0.7 * gaps.size:  # coarse times leave gaps that mean nothing
        return {}
    odd = [
        f"{ranked.time[end]:g}"
        for end in (0, -1)
        if (1 - gaps[end] / gaps.sum()) ** (gaps.size - 1) < 0.005  # the chance of so large a share
    ]
    advice = "Examine the part and the record; do not drop a point without a cause."
    return {"outlier": f"The failure at {' and that at '.join(odd)} lies far from the rest. {advice}"} if odd else {}


def _disagreement(plain: Fit) -> dict[str, str]:
    shapes = fit(plain.data, method="rank_regression").params["shape"], plain.params["shape"]
    if abs(np.log(shapes[0] / shapes[1])) < max(1.65 / np.sqrt(plain.data.n_failures), 0.15):
        return {}
    return {
        "methods_differ": f"Regression gives a shape of {shapes[0]:.3g} and likelihood {shapes[1]:.3g}. So wide a gap "
        "points to a wrong model or to mixed populations."
    }
