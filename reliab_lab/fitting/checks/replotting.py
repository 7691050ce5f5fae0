"""The three-parameter Weibull's threshold by replotting: subtract t₀ from every age, and the plot becomes straight.

Reference: IEC 61649:2008 (GOST R 50779.27-2017), clause 8.5 and Annex H.
"""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from reliab_lab import _checks
from reliab_lab.data.life_data import LifeData, checked_data, from_arrays
from reliab_lab.errors import InputError
from reliab_lab.fitting.checks.advice import advise
from reliab_lab.fitting.estimate import fit
from reliab_lab.fitting.estimation.rank_regression import critical_r_squared
from reliab_lab.fitting.estimation.ranks import Ranked
from reliab_lab.fitting.models.threshold import WEIBULL3
from reliab_lab.fitting.result import Fit
from reliab_lab.text.message import Message, by_code, caution


@dataclass(frozen=True)
class Replot:
    """A Weibull plot before and after a threshold is subtracted.

    Attributes
    ----------
    threshold
        The age t₀ before which no unit fails, if the model is right.
    before, after
        The rank regressions of the ages, and of the ages less t₀. Add t₀ to any life that is read from ``after``. Its
        bounds take t₀ as known, so they are too narrow: for bounds use ``rl.fit(data, "weibull3")``.
    findings
        Each warning that applies, under its code: "few_failures", "not_curved", "still_curved", "several_modes",
        "lognormal" and "negative". Even with none, the standard asks for a physical reason for the threshold.
    warnings
        The same warnings, without their keys.
    """

    threshold: float
    before: Fit
    after: Fit
    findings: dict[str, Message]

    @property
    def warnings(self) -> tuple[Message, ...]:
        return tuple(self.findings.values())


def replot(data: LifeData, threshold: float | None = None) -> Replot:
    """Subtracts a threshold from every age, fits the line again, and checks the standard's conditions for doing so.

    Parameters
    ----------
    data
        Failures at three times or more, and any suspensions. One before the threshold is kept, at age 0.
    threshold
        An age below the first failure, or a negative one for units that aged in storage. By default the one that
        gives the highest r², as ``rl.fit(data, "weibull3", "rank_regression")`` finds it.

    Returns
    -------
    Replot
        Read its ``warnings``: a third parameter straightens a plot even where there is no threshold.

    Examples
    --------
    >>> shifted = replot(LifeData([105, 111, 119, 130, 146, 171, 220], [90, 250]))
    >>> print(f"{shifted.threshold:.0f}: r² from {shifted.before.r_squared:.3f} to {shifted.after.r_squared:.3f}")
    103: r² from 0.816 to 0.999
    >>> list(shifted.findings)
    ['few_failures', 'lognormal']
    """
    ranked = Ranked.of(checked_data(data), "Replotting", "Use rl.fit(data, 'weibull3').")
    if np.unique(ranked.time).size < 3:
        raise InputError("Replotting needs failures at 3 or more distinct times: fewer cannot show a curve.")
    if threshold is None:
        threshold = fit(data, "weibull3", "rank_regression").params["threshold"]
    threshold = _checks.number("threshold", threshold)
    if threshold >= ranked.time[0]:
        raise InputError(f"threshold must be below the first failure, {ranked.time[0]:g}, not {threshold:g}.")

    shifted = data.arrays.changed(time=np.maximum(data.arrays.time - threshold, 0))
    before = fit(data, method="rank_regression")
    after = fit(from_arrays(shifted, time_unit=data.time_unit), method="rank_regression")
    findings = by_code([*_unmet_conditions(threshold, before, after), *_other_causes(data)])
    return Replot(threshold, before, after, findings)


def _is_straight(line: Fit) -> bool:
    return line.r_squared is not None and line.r_squared >= critical_r_squared(line.data, line.model)


def _unmet_conditions(threshold: float, before: Fit, after: Fit) -> Iterator[Message]:
    count = before.data.n_failures
    if count < WEIBULL3.failures_needed:
        yield caution(
            "few_failures",
            "The standard asks for {needed} failures, or 8 to 10 if earlier data have shown a threshold. There are "
            "{count}.",
            needed=WEIBULL3.failures_needed,
            count=count,
        )
    if _is_straight(before):
        yield caution("not_curved", "The plot passes the r² test without a threshold, so the data do not call for one.")
    if not _is_straight(after):
        told = "The plot fails the r² test after the shift, so this threshold does not explain it."
        yield caution("still_curved", told)
    if threshold < 0:
        told = "The threshold is negative. Believe it only if the units aged before they were put to use."
        yield caution("negative", told)


def _other_causes(data: LifeData) -> Iterator[Message]:
    """What else curves a plot, and must be ruled out first (8.5 and 8.5.1)."""
    if len(data.modes) > 1 or {"knee", "bad_batch"} & set(advise(data).findings):
        yield caution("several_modes", "The data may mix failure modes or batches. Separate them, and plot each alone.")
    if _is_straight(fit(data, "lognormal", "rank_regression")):
        told = "The plot is also straight on lognormal paper, and a lognormal life has no threshold."
        yield caution("lognormal", told)
