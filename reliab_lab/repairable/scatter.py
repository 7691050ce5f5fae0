"""Overdispersion: whether repairs vary more than a Poisson process allows, between machines or in clusters."""

from dataclasses import dataclass, replace

import numpy as np
from scipy import optimize, special

from reliab_lab._checks import Array
from reliab_lab.repairable.likelihood import Peak

# Lenient, since bounds that are widened without need cost less than bounds that do not hold.
_SIGNIFICANCE = 0.10
_SIGNIFICANCE_OF_GAPS = 0.15
_LEAST_FREEDOM = 2.0
_LEAST_MACHINES = 3
_LEAST_GAPS = 4


@dataclass(frozen=True)
class Excess:
    """A variance as a multiple of the Poisson's, with the degrees of freedom of that estimate."""

    ratio: float = 1.0
    freedom: float = np.inf
    is_shown: bool = False

    def widening(self, confidence: float) -> float:
        """The multiple at which a normal bound equals Student's, at this one-sided confidence."""
        confidence = max(confidence, 1 - confidence, 0.6)
        student = special.stdtrit(self.freedom, confidence)
        return float(self.ratio * (student / special.ndtri(confidence)) ** 2)


@dataclass(frozen=True)
class Scatter:
    counts: Excess  # of the machines' numbers of repairs
    trends: Excess  # of the machines' own trends
    gaps: Excess  # of the gaps between one machine's repairs
    correlation: float  # of the first two

    @property
    def is_shown(self) -> bool:
        return self.counts.is_shown or self.trends.is_shown or self.gaps.is_shown

    @property
    def of_count(self) -> Excess:
        return _largest(self.counts, self.gaps)

    @property
    def of_trend(self) -> Excess:
        return _largest(self.trends, self.gaps)


def _largest(*estimates: Excess) -> Excess:
    return max(Excess(), *estimates, key=lambda excess: excess.ratio)


def scatter_about(peak: Peak) -> Scatter:
    likelihood = peak.likelihood
    histories = likelihood.histories
    if histories.n_machines < _LEAST_MACHINES:
        return Scatter(Excess(), Excess(), _of_gaps(peak), 0.0)
    ends = histories.end / likelihood.span
    expected = np.exp(peak.log_factor + likelihood.curve.log_total(peak.trend, ends))
    means, variances = likelihood.curve.moments(peak.trend, ends)
    offsets = means - peak.mean_feature
    centred = likelihood.features - peak.mean_feature

    count_scores = histories.by_machine() - expected
    trend_scores = histories.by_machine(centred) - expected * offsets
    counts = _between(count_scores, expected, likelihood.n)
    # Unlike machines have skewed rates, and a few busy ones then decide the estimate. As for gamma rates:
    unlikeness = max(counts.ratio - 1, 0) * expected.sum() / (expected @ expected)
    counts = replace(counts, freedom=max(counts.freedom / (1 + 3 * unlikeness), _LEAST_FREEDOM))
    trends = _between(trend_scores, expected * (variances + offsets**2), float(np.sum(centred**4)))
    # Shrunk, as it is estimated from as few machines as the rest.
    correlation = count_scores @ trend_scores / max(np.linalg.norm(count_scores) * np.linalg.norm(trend_scores), 1e-9)
    shrunk = float(correlation) * histories.n_machines / (histories.n_machines + 10)
    return Scatter(counts, trends, _of_gaps(peak), shrunk)


def _between(scores: Array, variances: Array, fourth_cumulant: float) -> Excess:
    """The machines' squared scores against their Poisson variances, as a chi-square with matching moments."""
    left = 1 - variances / variances.sum()  # what fitting leaves of each variance
    expected = float(variances @ left)
    if expected < 1e-6 * variances.sum():  # one machine holds all the information
        return Excess()
    variance = 2 * float(variances**2 @ left) + fourth_cumulant * (expected / variances.sum()) ** 2
    freedom = 2 * expected**2 / variance
    ratio = float(scores @ scores) / expected
    is_shown = special.chdtrc(freedom, freedom * ratio) < _SIGNIFICANCE
    return Excess(ratio, max(freedom, _LEAST_FREEDOM), bool(is_shown))


def _of_gaps(peak: Peak) -> Excess:
    """The squared coefficient of variation of the gaps, once the trend is taken out, by Greenwood's statistic."""
    likelihood = peak.likelihood
    histories = likelihood.histories
    repairs = histories.by_machine(histories.free)
    kept = histories.free & (repairs[histories.machine] >= 2)
    if kept.sum() < _LEAST_GAPS:
        return Excess()
    machine = histories.machine[kept]
    with np.errstate(divide="ignore"):  # a repair at age 0
        reached = likelihood.curve.log_total(peak.trend, histories.age[kept] / likelihood.span)
    share = np.exp(reached - likelihood.curve.log_total(peak.trend, histories.end / likelihood.span)[machine])
    is_first = np.diff(machine, prepend=-1) != 0
    before = np.where(is_first, share, np.diff(share, prepend=0))
    after_last = np.where(np.roll(is_first, -1), 1 - share, 0)
    seen = float((repairs[machine] + 1) ** 2 @ (before**2 + after_last**2))

    gaps, machines = np.unique(repairs[repairs >= 2] + 1, return_counts=True)

    def expected(ratio: float) -> float:
        return float(machines @ (gaps**2 * (1 + ratio) / (gaps + ratio)))

    most = float(machine.size)
    if seen <= expected(1):
        return Excess()
    ratio = most if seen >= expected(most) else optimize.brentq(lambda ratio: expected(ratio) - seen, 1, most)
    variance = machines @ (gaps**4 * 4 * (gaps - 1) / ((gaps + 1) ** 2 * (gaps + 2) * (gaps + 3)))
    is_shown = special.ndtr((expected(1) - seen) / np.sqrt(variance)) < _SIGNIFICANCE_OF_GAPS
    return Excess(ratio, max(machine.size / 4, _LEAST_FREEDOM), bool(is_shown))
