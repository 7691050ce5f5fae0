"""Significance tests, and the small-sample bias of the shape."""

from dataclasses import dataclass, replace
from functools import lru_cache

import numpy as np
from scipy import special

from reliab_lab import _checks
from reliab_lab._checks import Array
from reliab_lab.data.life_arrays import FAILED
from reliab_lab.data.life_data import LifeData, checked_data, pooled_data
from reliab_lab.errors import FitError, InputError
from reliab_lab.fitting.bounds.closed_form import require_single_censoring
from reliab_lab.fitting.estimate import fit
from reliab_lab.fitting.location_scale import EXTREME_VALUE, Samples
from reliab_lab.fitting.models.lines import LINES, WEIBAYES_REMEDY
from reliab_lab.fitting.ranks import Ranked
from reliab_lab.fitting.replicates import as_pattern, batch_sizes, like_pattern, repeats
from reliab_lab.fitting.unrounding import untied

_REPLICATES = 5000
_COMPARE = "Judge the model by likelihood ratios instead: rl.compare(data)."


@dataclass(frozen=True)
class HypothesisTest:
    """``rejected`` means that the data contradict the hypothesis; its opposite does not prove the hypothesis."""

    method: str
    statistic: float
    critical_value: float
    p_value: float
    significance: float

    @property
    def rejected(self) -> bool:
        return self.p_value <= self.significance


def _by_simulation(method: str, statistic: float, simulated: Array, significance: float) -> HypothesisTest:
    p_value = (1 + int(np.sum(simulated >= statistic))) / (1 + simulated.size)
    critical = float(np.quantile(simulated, 1 - significance))
    return HypothesisTest(f"{method}, {simulated.size} simulations", float(statistic), critical, p_value, significance)


def _ranked_without_ties(data: LifeData, model: str, name: str, seed: int) -> tuple[Ranked, str]:
    """The failures to be tested, and what to add to the test's name if they are not those recorded."""
    ranked = Ranked.of(checked_data(data), name, _COMPARE)
    spread, done = untied(data, model, _checks.whole("seed", seed))
    return (Ranked.of(spread, name, _COMPARE), f", {done}") if done else (ranked, "")


def mann_scheuer_fertig(data: LifeData, significance: float = 0.10, *, seed: int = 0) -> HypothesisTest:
    """The standard's test of the Weibull: are the later gaps between failures too wide for the earlier ones?

    Coarsely rounded times are first spread within their steps, by draws from ``seed``; ``method`` then says so.
    """
    significance, name = _checks.probability("significance", significance), "The Mann-Scheuer-Fertig test"
    ranked, remark = _ranked_without_ties(data, "weibull", name, seed)
    require_single_censoring(ranked, name, f"Use rl.fitting.anderson_darling(data). {_COMPARE}")
    heights = np.log(-np.log((ranked.at_risk - 0.25) / (ranked.at_risk[0] + 0.25)))
    gaps, half = np.diff(np.log(ranked.time)) / np.diff(heights), ranked.time.size // 2
    if not gaps[:half].any():
        raise FitError(f"{name} needs distinct failure times, and the earlier half are all equal. {_COMPARE}")
    statistic, freedom = float(gaps[half:].mean() / gaps[:half].mean()), (2 * (gaps.size - half), 2 * half)
    critical, p_value = special.fdtri(*freedom, 1 - significance), special.fdtrc(*freedom, statistic)
    return HypothesisTest(f"Mann-Scheuer-Fertig{remark}", statistic, float(critical), float(p_value), significance)


def _anderson_darling(tests: Samples, at_risk: Array) -> Array:
    """n∫(Fₙ − F)²/(F(1 − F)) dF up to the last failure, or to the end if no unit survives it. Fₙ is Kaplan-Meier."""
    slope, offset, _ = tests.fit()
    z = slope[:, None] * tests.x + offset[:, None]
    cdf, sf = np.maximum(tests.paper.cdf(z), 1e-300), np.maximum(tests.paper.sf(z), 1e-300)
    step = 1 - np.cumprod(np.append(1, 1 - 1 / at_risk))
    before, after = step[:-1], step[1:].copy()
    total = np.log(cdf) @ (before**2 - after**2) - np.log(sf) @ ((1 - before) ** 2 - (1 - after) ** 2)
    if at_risk[-1] > 1:
        total += after[-1] ** 2 * np.log(cdf[:, -1]) - (1 - after[-1]) ** 2 * np.log(sf[:, -1])
    return at_risk[0] * (total - (cdf[:, -1] if at_risk[-1] > 1 else 1))


def anderson_darling(
    data: LifeData, model: str = "weibull", significance: float = 0.10, *, seed: int = 0
) -> HypothesisTest:
    """Tests a weibull, lognormal or normal model, with a p-value simulated for this pattern of suspensions.

    Each suspension is taken to leave at the failure before it, which is exact for failure-censored data.
    Coarsely rounded times are first spread within their steps, by draws from ``seed``; ``method`` then says so.
    """
    line, significance = LINES[_checks.choice("model", model, LINES)], _checks.probability("significance", significance)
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

    For small complete or failure-censored samples the p-value is simulated, and exact. Otherwise it comes from χ²,
    which rejects somewhat too often with fewer than about 10 failures in a design.
    """
    line, significance = LINES[_checks.choice("model", model, LINES)], _checks.probability("significance", significance)
    if len(designs) < 2:
        raise InputError("Give the life data of at least two designs.")
    pooled = pooled_data([checked_data(data) for data in designs])
    apart = sum(fit(data, model).log_likelihood for data in designs if data.n_failures)  # no failure: ℓ tends to 0
    statistic = max(0.0, 2 * (apart - fit(pooled, model).log_likelihood))
    if pooled.is_right_censored and pooled.n_failures <= 200:
        patterns = [Ranked.of(data, "", "") for data in designs]
        if all(pattern.failure_censored for pattern in patterns):
            rng, simulated = np.random.default_rng(_checks.whole("seed", seed)), []
            for rows in batch_sizes(pooled.n_failures, _REPLICATES):
                tests = [like_pattern(line.paper, pattern.at_risk, rows, rng) for pattern in patterns]
                joined = (np.hstack([getattr(t, name) for t in tests]) for name in ("x", "failed", "survived"))
                simulated.append(2 * (sum(t.fit()[2] for t in tests) - Samples(line.paper, *joined).fit()[2]))
            return _by_simulation("likelihood ratio", statistic, np.concatenate(simulated), significance)
    freedom = 2 * (len(designs) - 1)
    critical, p_value = float(special.chdtri(freedom, significance)), float(special.chdtrc(freedom, statistic))
    return HypothesisTest(f"likelihood ratio, χ² with {freedom} degrees", statistic, critical, p_value, significance)


def bias_corrected_shape(data: LifeData, *, seed: int = 0) -> float:
    """The likelihood estimate of the Weibull shape, divided by its mean overstatement in tests like this one."""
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
    at_risk, slopes = np.frombuffer(pattern), []
    for tests in repeats(EXTREME_VALUE, np.append(at_risk, [at_risk[-1] - 1] * outlasted), 4 * _REPLICATES, seed):
        slopes.append(replace(tests, failed=1.0 * (np.arange(tests.x.shape[1]) < at_risk.size)[None]).fit()[0])
    return float(np.concatenate(slopes).mean())
