"""Trend tests for recurrent events: Laplace, MIL-HDBK-189, Lewis-Robinson and Lawless-Nadeau.

For repairs at ages t in records that end at T, Laplace's score is Σ(t − T/2)/√(ΣT²/12), and the MIL-HDBK-189 statistic
2Σ ln(T/t) is chi-squared with 2n degrees of freedom. Each test compares a machine only with itself.
"""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from scipy import special

from reliab_lab._checks import Array
from reliab_lab.errors import FitError
from reliab_lab.fitting.checks.significance import HypothesisTest
from reliab_lab.repairable.curves import POWER_LAW, Curve
from reliab_lab.repairable.histories import Histories
from reliab_lab.repairable.scatter import Scatter
from reliab_lab.text.cards import card
from reliab_lab.text.numbers import exact_percent, number

WORSENING, IMPROVING, NOT_SHOWN = "worsening", "improving", "not shown"
MANY_MACHINES = 10  # enough for their own scatter to measure the doubt
_LEAST_MACHINES = 5
_LEAST_GAPS = 3
_LEAST_P = 1e-300  # that a float can hold


@dataclass(frozen=True)
class TrendTest(HypothesisTest):
    """The outcome of a two-sided test of a constant rate of repairs.

    Attributes
    ----------
    method
        The test's name.
    statistic, critical_value
        What the data give, and the value on the same side beyond which a trend is shown.
    p_value, significance, rejected
        As in any test. A constant rate that is not rejected is not proved.
    trend
        "worsening", "improving" or "not shown".
    """

    _is_rising: bool

    @property
    def trend(self) -> str:
        if not self.rejected:
            return NOT_SHOWN
        return WORSENING if self._is_rising else IMPROVING

    def __repr__(self) -> str:
        return f"TrendTest({self.method}: statistic {self.statistic:.4g}, p = {self.p_value:.2g}, {self.trend})"

    def _repr_html_(self) -> str:
        row = [number(self.statistic), number(self.critical_value), number(self.p_value, 2)]
        lead = f"{self.method}, two-sided at {exact_percent(self.significance)} significance."
        return card(f"Trend: {self.trend}", ["statistic", "critical value", "p-value"], [row], lead=lead)


def by_score(method: str, score: float, significance: float, freedom: float = np.inf) -> TrendTest:
    """``score`` is Student's or normal under a constant rate, and positive if the rate rises."""
    critical = special.stdtrit(freedom, 1 - significance / 2)
    tail = special.stdtr(freedom, -abs(score))
    return TrendTest(
        method, float(score), float(np.copysign(critical, score)), float(2 * tail), significance, score > 0
    )


def _free_repairs(histories: Histories) -> tuple[Array, Array]:
    """The age of each repair that did not end its record, and that record's end."""
    if not histories.free.any():
        raise FitError("A trend test takes at least one repair before the end of its machine's record.")
    return histories.age[histories.free], histories.end[histories.machine[histories.free]]


def laplace(histories: Histories, significance: float) -> TrendTest:
    ages, ends = _free_repairs(histories)
    return by_score("Laplace", np.sum(ages - ends / 2) / np.sqrt(np.sum(ends**2) / 12), significance)


def mil_hdbk(histories: Histories, significance: float) -> TrendTest:
    ages, ends = _free_repairs(histories)
    if not ages.all():
        raise FitError("The MIL-HDBK-189 test cannot take a repair at age 0. Use 'laplace'.")
    statistic = 2 * float(np.log(ends / ages).sum())
    freedom = 2 * ages.size
    below, above = special.chdtr(freedom, statistic), special.chdtrc(freedom, statistic)
    is_rising = bool(below < above)
    critical = special.chdtri(freedom, 1 - significance / 2 if is_rising else significance / 2)
    return TrendTest("MIL-HDBK-189", statistic, float(critical), 2 * float(min(below, above)), significance, is_rising)


def lewis_robinson(histories: Histories, significance: float) -> TrendTest:
    """Laplace's score over the gaps' coefficient of variation, with each machine's gaps taken about their own mean."""
    gaps = histories.gaps
    repairs = histories.by_machine()
    means = histories.by_machine(gaps) / np.maximum(repairs, 1)
    used = (repairs > 1) & (means > 0)
    kept = used[histories.machine]
    squares = float(np.sum((gaps[kept] / means[histories.machine[kept]] - 1) ** 2))
    freedom = repairs[used] - 1.0
    if kept.sum() < _LEAST_GAPS or squares < 1e-12:
        raise FitError(f"The Lewis-Robinson test takes {_LEAST_GAPS} unequal gaps on machines with several repairs.")
    if histories.n_machines > 1:  # a few gaps understate their spread, and many machines do not average that out
        freedom *= repairs[used] / (repairs[used] + 1)
    score = laplace(histories, significance).statistic / np.sqrt(squares / freedom.sum())
    return by_score("Lewis-Robinson", score, significance)


def lawless_nadeau(histories: Histories, significance: float) -> TrendTest:
    """Laplace's sum over its scatter among the machines. It assumes only that they are independent."""
    scores = histories.by_machine(np.where(histories.free, histories.age - histories.end[histories.machine] / 2, 0))
    if np.count_nonzero(scores) < _LEAST_MACHINES:
        raise FitError(f"The Lawless-Nadeau test takes {_LEAST_MACHINES} repaired machines. Use 'lewis_robinson'.")
    return by_score("Lawless-Nadeau", scores.sum() / np.linalg.norm(scores), significance)


TESTS: dict[str, Callable[[Histories, float], TrendTest]] = {
    test.__name__: test for test in (laplace, mil_hdbk, lewis_robinson, lawless_nadeau)
}


def _as_score(test: TrendTest, freedom: int) -> float:
    """The normal score with the p-value of this chi-square test, positive if the rate rises."""
    if test.p_value > _LEAST_P:
        size = special.ndtri(test.p_value / 2)
    else:  # the root of the likelihood ratio, which is as good so far out
        ratio = test.statistic / freedom
        size = np.sqrt(freedom * (ratio - 1 - np.log(ratio)))
    return float(np.copysign(size, 0.5 - special.chdtr(freedom, test.statistic)))


def supported_test(histories: Histories, curve: Curve, scatter: Scatter, significance: float) -> TrendTest:
    """The best test against this curve, unless the repairs scatter too much for a test that assumes Poisson."""
    poisson = (mil_hdbk if curve is POWER_LAW else laplace)(histories, significance)
    if not scatter.is_shown:
        return poisson
    telling = histories.free & (2 * histories.age != histories.end[histories.machine])
    if np.count_nonzero(histories.by_machine(telling)) >= MANY_MACHINES:
        return lawless_nadeau(histories, significance)
    score = _as_score(poisson, 2 * int(histories.free.sum())) if curve is POWER_LAW else poisson.statistic
    excess = scatter.of_trend
    return by_score(
        f"{poisson.method}, allowing for scatter", score / np.sqrt(excess.ratio), significance, excess.freedom
    )
