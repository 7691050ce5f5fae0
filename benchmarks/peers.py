"""Public calls against other libraries, from plain arrays to the answer. A peer counts only if its answer is right."""

from collections.abc import Callable
from functools import partial
from typing import Any

import autograd.numpy as anp
import lifelines
import numpy as np
import predictr
import surpyval
from reliability import Fitters
from scipy import stats

import reliab_lab as rl
from benchmarks.measure import duration, heading, ratio, row, timed
from reliab_lab.distributions.two_modes import WeibullMixture

QUIET = {"show_probability_plot": False, "print_results": False}


class Sample:
    def __init__(self, life: rl.Distribution, n: int, stop: float) -> None:
        rng = np.random.default_rng(n)
        lives, stops = life.rvs(n, rng), stop * rng.uniform(0.5, 1.5, n)
        self.time, self.failed = np.minimum(lives, stops), lives <= stops
        self.failures, self.suspensions = self.time[self.failed], self.time[~self.failed]
        self.flags = (~self.failed).astype(int)

    def fit(self, model: str = "weibull") -> rl.fitting.Fit:
        return rl.fit(rl.LifeData(self.failures, self.suspensions), model)

    def score(self, life: rl.Distribution) -> float:
        return float(life.logpdf(self.failures).sum() + life.logsf(self.suspensions).sum())

    def scipy(self, family: Any) -> tuple[float, ...]:
        return family.fit(stats.CensoredData(self.failures, right=self.suspensions), floc=0)

    def predictr(self, **options: Any) -> Any:
        analysis = predictr.Analysis(df=list(self.failures), ds=list(self.suspensions), show=False, **options)
        analysis.mle()
        return analysis


def race(
    task: str, target: float, ours: Callable[[], Any], peers: dict[str, Callable[[], Any]], fault: Callable[..., str]
) -> None:
    """``fault(ours, theirs)`` says what is wrong with a peer's answer, if anything."""
    (seconds, answer), right, others = timed(ours), {}, []
    for name, call in peers.items():
        try:
            taken, theirs = timed(call)
            problem = fault(answer, theirs)
        except Exception as error:
            taken, problem = np.nan, type(error).__name__
        if not problem:
            right[name] = taken
        others.append((taken, name, f"{name} {duration(taken)}" + f" ({problem})" * bool(problem)))
    best = min(right, key=right.__getitem__) if right else min(others)[1]
    taken, _, shown = next(other for other in others if other[1] == best)
    row(
        task,
        duration(seconds),
        shown,
        ratio(taken, seconds, target),
        "; ".join(o[2] for o in sorted(others) if o[1] != best),
    )


def lower(sample: Sample, ours: rl.fitting.Fit, theirs: rl.Distribution) -> str:
    gap = ours.log_likelihood - sample.score(theirs)
    if gap < -0.005:
        raise SystemExit(f"A peer found a likelihood higher by {-gap:.3g} for {ours.model}.")
    return "" if gap < 0.005 else f"ℓ lower by {gap:.2g}"


def weibull(n: int, target: float) -> None:
    s = Sample(rl.Weibull(1.8, 1000), n, 1000)

    def named(found: Any, shape: str, scale: str) -> rl.Weibull:
        return rl.Weibull(float(getattr(found, shape)), float(getattr(found, scale)))

    peers = {
        "surpyval": lambda: rl.Weibull(*surpyval.Weibull.fit(s.time, s.flags).params[::-1]),
        "reliability": lambda: named(Fitters.Fit_Weibull_2P(s.failures, s.suspensions, **QUIET), "beta", "alpha"),
        "lifelines": lambda: named(lifelines.WeibullFitter().fit(s.time, s.failed), "rho_", "lambda_"),
        "predictr": lambda: named(s.predictr(), "beta", "eta"),
        "SciPy": lambda: rl.Weibull(*s.scipy(stats.weibull_min)[::2]),
    }

    def ours() -> rl.fitting.Fit:
        found = s.fit()
        assert found.params
        return found

    race(f"Weibull fit, n = {n:,}", target, ours, peers, partial(lower, s))


def gaussian(model: str, n: int) -> None:
    s = Sample(rl.Weibull(1.8, 1000), n, 1000)
    life, surpyvals, reliabilitys = {
        "lognormal": (rl.Lognormal, surpyval.LogNormal, Fitters.Fit_Lognormal_2P),
        "normal": (rl.Normal, surpyval.Normal, Fitters.Fit_Normal_2P),
    }[model]

    def by_reliability() -> rl.Distribution:
        found = reliabilitys(s.failures, s.suspensions, **QUIET)
        return life(found.mu, found.sigma)

    peers = {"surpyval": lambda: life(*surpyvals.fit(s.time, s.flags).params), "reliability": by_reliability}
    race(f"{model} fit, n = {n:,}", 5, lambda: s.fit(model), peers, partial(lower, s))


def default_bounds() -> None:
    """Our fit with its bounds, against SciPy's fit of the same units with none."""
    s = Sample(rl.Weibull(1.8, 1000), 40, 1000)

    def ours(model: str) -> rl.fitting.Fit:
        found = s.fit(model)
        found.b_life_interval(0.1)
        return found

    def weibull_by_scipy() -> rl.Weibull:
        shape, _, scale = s.scipy(stats.weibull_min)
        return rl.Weibull(shape, scale)

    def lognormal_by_scipy() -> rl.Lognormal:
        sigma, _, median = s.scipy(stats.lognorm)
        return rl.Lognormal(mu=np.log(median), sigma=sigma)

    for title, target, by_scipy in [("Weibull", 10, weibull_by_scipy), ("lognormal", 5, lognormal_by_scipy)]:
        task = f"{title} fit and default B10 bounds, n = 40"
        race(task, target, partial(ours, title.lower()), {"SciPy": by_scipy}, partial(lower, s))


def band(n: int) -> None:
    s, times = Sample(rl.Weibull(1.8, 1000), n, 1000), np.geomspace(100, 1500, 50)

    def by_surpyval() -> Any:
        return surpyval.Weibull.fit(s.time, s.flags).cb(times, on="sf", alpha_ci=0.1, method="lr")

    def by_predictr() -> Any:
        return s.predictr(bounds="lrb", bounds_type="2s", cl=0.9)

    def fault(ours: rl.fitting.Interval, theirs: Any) -> str:
        if isinstance(theirs, np.ndarray):
            off = np.abs(np.sort(theirs, axis=1) - np.column_stack([ours.low, ours.high])).max()
        else:  # it bounds lives at its own fractions, on a mesh
            lives = s.fit().b_life_interval(theirs.unrel, 0.9, "likelihood_ratio")
            off = np.abs(np.array([theirs.bounds_lower / lives.low, theirs.bounds_upper / lives.high]) - 1).max()
        return "" if off < 0.002 else f"off by {off:.2g}"

    def ours() -> rl.fitting.Interval:
        return s.fit().reliability_interval(times, 0.9, "likelihood_ratio")

    race(
        f"fit and 50-point likelihood-ratio band, n = {n:,}",
        50,
        ours,
        {"surpyval": by_surpyval, "predictr": by_predictr},
        fault,
    )


def exponentiated() -> None:
    s = Sample(rl.KwCWG(gamma=800, beta=1.3, a=2.2), 1000, 2000)

    def by_scipy() -> rl.KwCWG:
        a, beta, _, gamma = s.scipy(stats.exponweib)
        return rl.KwCWG(gamma=gamma, beta=beta, a=a)

    def by_surpyval() -> rl.KwCWG:
        return rl.KwCWG(
            **dict(zip(("gamma", "beta", "a"), surpyval.ExpoWeibull.fit(s.time, s.flags).params, strict=True))
        )

    race(
        "exponentiated Weibull, n = 1,000",
        5,
        lambda: s.fit("EW"),
        {"surpyval": by_surpyval, "SciPy": by_scipy},
        partial(lower, s),
    )


def mixture() -> None:
    s = Sample(WeibullMixture(0.3, rl.Weibull(1.5, 150), rl.Weibull(4, 1000)), 1000, 1500)

    def by_surpyval() -> WeibullMixture:
        model = surpyval.MixtureModel(dist=surpyval.Weibull, m=2)
        model.fit(s.time, s.flags)
        return WeibullMixture(model.w[0], *(rl.Weibull(*params[::-1]) for params in model.params))

    def by_reliability() -> WeibullMixture:
        f = Fitters.Fit_Weibull_Mixture(s.failures, s.suspensions, **QUIET)
        return WeibullMixture(f.proportion_1, rl.Weibull(f.beta_1, f.alpha_1), rl.Weibull(f.beta_2, f.alpha_2))

    peers = {"surpyval": by_surpyval, "reliability": by_reliability}
    race("Weibull mixture, n = 1,000", 5, lambda: s.fit("weibull_mixture"), peers, partial(lower, s))


def five_parameters() -> None:
    s, names = Sample(rl.KwCWG(1000, 0.4, 1.6, 1.8, 0.7), 1000, 3000), ["scale", "alpha", "beta", "a", "b"]

    def hazard(x: Any, *params: Any) -> Any:
        gamma, alpha, beta, a, b = params
        survival = anp.exp(-((x / gamma) ** beta))
        return -b * anp.log(1 - (alpha * (1 - survival) / (alpha + (1 - alpha) * survival)) ** a)

    model = surpyval.CustomDistribution("KwCWG", hazard, names, ((0, None),) * 5, (0, np.inf))
    contained = rl.compare(rl.LifeData(s.failures, s.suspensions), ["EW", "CWG", "Kw-E", "ECEG", "GCEG"])
    if s.fit("Kw-CWG").log_likelihood < contained["log_likelihood"].max():
        raise SystemExit("Kw-CWG is below a model that it contains.")
    peers = {"surpyval": lambda: rl.KwCWG(*model.fit(s.time, s.flags).params)}
    race("Kw-CWG, five parameters, n = 1,000", 50, lambda: s.fit("Kw-CWG"), peers, partial(lower, s))


def main() -> None:
    heading("task", "reliab_lab", "fastest right peer", "ratio (target)", "other peers")
    for n, target in [(20, 1), (1000, 10), (100_000, 10)]:
        weibull(n, target)
    gaussian("lognormal", 1000)
    gaussian("normal", 1000)
    default_bounds()
    band(50)
    band(1000)
    exponentiated()
    mixture()
    five_parameters()
