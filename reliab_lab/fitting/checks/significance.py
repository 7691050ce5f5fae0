"""Goodness-of-fit tests, the likelihood-ratio test between designs, and the small-sample bias of the shape."""

from dataclasses import dataclass, replace
from functools import lru_cache

import numpy as np
from scipy import special

from reliab_lab import _checks
from reliab_lab._checks import Array
from reliab_lab.data.life_arrays import FAILED
from reliab_lab.data.life_data import LifeData, checked_data, pooled_data
from reliab_lab.errors import FitError, InputError
from reliab_lab.fitting.checks.unrounding import untied
from reliab_lab.fitting.estimate import fit
from reliab_lab.fitting.estimation.location_scale import EXTREME_VALUE, Paper, Samples
from reliab_lab.fitting.estimation.ranks import Ranked
from reliab_lab.fitting.estimation.replicates import as_pattern, batch_sizes, like_pattern, repeats
from reliab_lab.fitting.models import MODELS
from reliab_lab.fitting.models.lines import WEIBAYES_REMEDY, line_named
from reliab_lab.fitting.uncertainty.bounds.closed_form import require_single_censoring
from reliab_lab.text.message import caution

_REPLICATES = 5000
_COMPARE = "Judge the model by likelihood ratios instead: rl.compare(data)."


@dataclass(frozen=True)
class HypothesisTest:
    """The outcome of a significance test.

    Attributes
    ----------
    method
        The test's name, and how its p-value was found.
    statistic, critical_value
        What the data give, and the value above which the hypothesis is rejected.
    p_value
        How often so large a statistic would come if the hypothesis were true.
    significance
        The p-value at or below which it is rejected.
    rejected
        Whether the data contradict the hypothesis. False does not prove it.
    """

    method: str
    statistic: float
    critical_value: float
    p_value: float
    significance: float

    @property
    def rejected(self) -> bool:
        return self.p_value <= self.significance


def by_chi_squared(method: str, statistic: float, freedom: int, significance: float) -> HypothesisTest:
    critical = float(special.chdtri(freedom, significance))
    p_value = float(special.chdtrc(freedom, statistic))
    return HypothesisTest(f"{method}, χ² with {freedom} degrees", statistic, critical, p_value, significance)


def _by_simulation(method: str, statistic: float, simulated: Array, significance: float) -> HypothesisTest:
    p_value = (1 + int(np.sum(simulated >= statistic))) / (1 + simulated.size)
    critical = float(np.quantile(simulated, 1 - significance))
    return HypothesisTest(f"{method}, {simulated.size} simulations", float(statistic), critical, p_value, significance)


def _ranked_without_ties(data: LifeData, model: str, name: str, seed: int) -> tuple[Ranked, str]:
    """The failures to be tested, and what to add to the test's name if they are not those recorded."""
    ranked = Ranked.of(checked_data(data), name, _COMPARE)
    spread, done = untied(data, model, _checks.whole("seed", seed))
    if not done:
        return ranked, ""
    return Ranked.of(spread, name, _COMPARE), f", {done}"


def mann_scheuer_fertig(data: LifeData, significance: float = 0.10, *, seed: int = 0) -> HypothesisTest:
    """The Mann-Scheuer-Fertig test of the Weibull: are the later gaps between failures too wide for the earlier ones?

    Each gap in ln t is divided by its expected size. The statistic is the later half's mean over the earlier half's.
    It cannot see a plot that steepens. ``anderson_darling`` looks at the whole curve.

    Parameters
    ----------
    data
        Complete or singly censored, with 10 failures or more.
    significance
        How often true Weibull data may be rejected.
    seed
        Drives the draws that first spread coarsely rounded times within their steps. ``method`` says if that was done.

    Returns
    -------
    HypothesisTest
        ``statistic`` (the standard's H), ``critical_value``, ``p_value``, ``rejected`` and ``method``.

    References
    ----------
    Mann, Scheuer and Fertig (1973), in the form of Lawless (1982), as IEC 61649:2008 gives it in clause 9.

    Examples
    --------
    >>> test = mann_scheuer_fertig(LifeData([12, 20, 34, 65, 91, 134, 178, 246, 378, 512]))
    >>> print(f"H = {test.statistic:.2f} against {test.critical_value:.2f}; rejected: {test.rejected}")
    H = 1.04 against 2.38; rejected: False
    """
    name = "The Mann-Scheuer-Fertig test"
    significance = _checks.probability("significance", significance)
    ranked, remark = _ranked_without_ties(data, "weibull", name, seed)
    require_single_censoring(ranked, name, f"Use rl.fitting.anderson_darling(data). {_COMPARE}")
    heights = np.log(-np.log((ranked.at_risk - 0.25) / (ranked.at_risk[0] + 0.25)))
    gaps = np.diff(np.log(ranked.time)) / np.diff(heights)
    half = ranked.time.size // 2
    earlier, later = gaps[:half], gaps[half:]
    if not earlier.any():
        told = "{test} needs distinct failure times, and the earlier half are all equal."
        raise FitError(caution("too_few_times", told, python=_COMPARE, test=name))
    statistic = float(later.mean() / earlier.mean())
    freedom = (2 * later.size, 2 * earlier.size)
    critical = float(special.fdtri(*freedom, 1 - significance))
    p_value = float(special.fdtrc(*freedom, statistic))
    return HypothesisTest(f"Mann-Scheuer-Fertig{remark}", statistic, critical, p_value, significance)


def _anderson_darling(tests: Samples, at_risk: Array) -> Array:
    """n∫(Fₙ − F)²/(F(1 − F)) dF up to the last failure, or to the end if no unit survives it. Fₙ is Kaplan-Meier."""
    slope, offset, _ = tests.fit()
    z = slope[:, None] * tests.x + offset[:, None]
    cdf = np.maximum(tests.paper.cdf(z), 1e-300)
    sf = np.maximum(tests.paper.sf(z), 1e-300)
    step = 1 - np.cumprod(np.append(1, 1 - 1 / at_risk))
    before, after = step[:-1], step[1:]
    total = np.log(cdf) @ (before**2 - after**2) - np.log(sf) @ ((1 - before) ** 2 - (1 - after) ** 2)
    if at_risk[-1] > 1:  # some unit survives the last failure
        total += after[-1] ** 2 * np.log(cdf[:, -1]) - (1 - after[-1]) ** 2 * np.log(sf[:, -1])
        return at_risk[0] * (total - cdf[:, -1])
    return at_risk[0] * (total - 1)


def anderson_darling(
    data: LifeData, model: str = "weibull", significance: float = 0.10, *, seed: int = 0
) -> HypothesisTest:
    """The Anderson-Darling goodness-of-fit test, with a p-value simulated for this pattern of suspensions.

    A² = n ∫ (Fₙ − F)²/(F(1 − F)) dF, where F is the fitted model and Fₙ the Kaplan-Meier estimate.

    Parameters
    ----------
    data
        Failures at 3 distinct times or more, and suspensions. Each suspension is taken to leave at the failure before
        it, which is exact for failure-censored data.
    model
        "weibull", "lognormal", "normal" or "loglogistic".
    significance
        How often data that truly follow the model may be rejected.
    seed
        Drives the simulation, and the draws that first spread coarsely rounded times within their steps. ``method``
        says if that was done.

    Returns
    -------
    HypothesisTest
        ``statistic`` (A²), ``critical_value``, ``p_value``, ``rejected`` and ``method``.

    Examples
    --------
    >>> data = LifeData([12, 20, 34, 65, 91, 134, 178, 246, 378, 512])
    >>> test = anderson_darling(data, "weibull")
    >>> print(f"A² = {test.statistic:.2f} against {test.critical_value:.1f}; rejected: {test.rejected}")
    A² = 0.15 against 0.6; rejected: False
    """
    line = line_named(model, MODELS, "The Anderson-Darling test", _COMPARE)
    significance = _checks.probability("significance", significance)
    ranked, remark = _ranked_without_ties(data, model, "The Anderson-Darling test", seed)
    if np.unique(data.arrays.of(FAILED)[0]).size < 3:
        raise FitError("A goodness-of-fit test needs at least 3 distinct failure times: any line fits two.")
    tests = repeats(line.paper, ranked.at_risk, _REPLICATES, _checks.whole("seed", seed))
    simulated = np.concatenate([_anderson_darling(batch, ranked.at_risk) for batch in tests])
    observed = as_pattern(line.paper, line.abscissa(ranked.time / ranked.time[-1])[None], ranked.at_risk)
    statistic = _anderson_darling(observed, ranked.at_risk)[0]
    return _by_simulation(f"Anderson-Darling{remark}", statistic, simulated, significance)


def compare_designs(
    *designs: LifeData, model: str = "weibull", significance: float = 0.10, seed: int = 0
) -> HypothesisTest:
    """Likelihood-ratio test of the hypothesis that all the designs share one life distribution.

    The statistic is 2(ℓ of the designs fitted apart − ℓ of their pooled data).
    For complete or failure-censored samples with up to 200 failures in all, the p-value is simulated, and exact.
    Otherwise it comes from χ², which rejects somewhat too often with fewer than about 10 failures in a design.

    Parameters
    ----------
    *designs
        The life data of each design: two or more, with records of any kind.
    model
        "weibull", "lognormal", "normal" or "loglogistic".
    significance
        How often designs that are truly alike may be called different.
    seed
        Drives the simulation.

    Returns
    -------
    HypothesisTest
        ``statistic``, ``critical_value``, ``p_value`` and ``method``. ``rejected`` means that the designs differ.

    Examples
    --------
    >>> old = LifeData([30, 49, 82, 90, 96])
    >>> new = LifeData([112, 171, 205, 263, 298])
    >>> compare_designs(old, new).rejected
    True
    """
    line = line_named(model, MODELS, "The comparison of designs", "Take the one that rl.compare ranks best.")
    significance = _checks.probability("significance", significance)
    if len(designs) < 2:
        raise InputError("Give the life data of at least two designs.")
    pooled = pooled_data([checked_data(data) for data in designs])
    apart = sum(fit(data, model).log_likelihood for data in designs if data.n_failures)  # no failure: ℓ tends to 0
    statistic = max(0.0, 2 * (apart - fit(pooled, model).log_likelihood))
    if pooled.is_right_censored and pooled.n_failures <= 200:
        patterns = [Ranked.of(data, "", "") for data in designs]
        if all(pattern.failure_censored for pattern in patterns):
            simulated = _ratios_of_like_designs(line.paper, patterns, _checks.whole("seed", seed))
            return _by_simulation("likelihood ratio", statistic, simulated, significance)
    return by_chi_squared("likelihood ratio", statistic, 2 * (len(designs) - 1), significance)


def _ratios_of_like_designs(paper: Paper, patterns: list[Ranked], seed: int) -> Array:
    """The statistic in simulated repeats of the tests, where all the designs do share one distribution."""
    rng = np.random.default_rng(seed)
    failures = sum(pattern.time.size for pattern in patterns)
    ratios = []
    for rows in batch_sizes(failures, _REPLICATES):
        tests = [like_pattern(paper, pattern.at_risk, rows, rng) for pattern in patterns]
        pooled = Samples(
            paper,
            x=np.hstack([test.x for test in tests]),
            failed=np.hstack([test.failed for test in tests]),
            survived=np.hstack([test.survived for test in tests]),
        )
        apart = sum(_log_likelihoods(test) for test in tests)
        ratios.append(2 * (apart - _log_likelihoods(pooled)))
    return np.concatenate(ratios)


def _log_likelihoods(tests: Samples) -> Array:
    _, _, peaks = tests.fit()
    return peaks


def bias_corrected_shape(data: LifeData, *, seed: int = 0) -> float:
    """The likelihood estimate of the Weibull shape, divided by its mean overstatement in tests like this one.

    Parameters
    ----------
    data
        Failures, 3 or more, and suspensions.
    seed
        Drives the simulated tests.

    Returns
    -------
    float
        The corrected shape. Above 2,000 failures the bias is negligible, and it is the estimate itself.

    Examples
    --------
    >>> data = LifeData([30, 49, 82, 90, 96])
    >>> print(f"{fit(data).params['shape']:.1f} becomes {bias_corrected_shape(data):.1f}")
    3.2 becomes 2.2
    """
    shape = fit(data).params["shape"]
    ranked = Ranked.of(data, "The bias correction", "Use the bounds on the shape instead.")
    if ranked.time.size < 3:
        raise FitError(f"With fewer than 3 failures the estimated shape has no finite mean. {WEIBAYES_REMEDY}")
    if ranked.time.size > 2000:  # the bias is below 0.1%, and smaller than the noise of a simulation
        return shape
    return shape / _overstatement(ranked.at_risk.tobytes(), ranked.outlasted, _checks.whole("seed", seed))


@lru_cache(maxsize=32)
def _overstatement(pattern: bytes, outlasted: bool, seed: int) -> float:
    """Units that ran on after the last failure are stopped just before the next one would have come."""
    at_risk = np.frombuffer(pattern)
    failed = np.ones(at_risk.size)
    if outlasted:
        at_risk = np.append(at_risk, at_risk[-1] - 1)
        failed = np.append(failed, 0)
    slopes = []
    for tests in repeats(EXTREME_VALUE, at_risk, 4 * _REPLICATES, seed):
        slope, _, _ = replace(tests, failed=failed[None]).fit()
        slopes.append(slope)
    return float(np.concatenate(slopes).mean())
