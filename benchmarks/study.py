"""The cold-standby study against the obvious way of doing it. Each baseline runs in part, and is scaled up."""

import numpy as np
from scipy.optimize import minimize

from benchmarks.measure import duration, heading, ratio, row, timed
from reliab_lab.distributions.kwcwg import SUBMODELS
from reliab_lab.fitting.estimation.batch import fit_submodels
from reliab_lab.studies.cold_standby import Design

DESIGN = Design()
COMBINATIONS = [(shape, scale) for shape in DESIGN.unit_shapes for scale in DESIGN.unit_scales]


def plain_fit(lives: np.ndarray, free: tuple[str, ...]) -> float:
    def cost(logs: np.ndarray) -> float:
        p = {"alpha": 1, "beta": 1, "a": 1, "b": 1} | dict(zip(("gamma", *free), np.exp(logs), strict=True))
        z = (lives / p["gamma"]) ** p["beta"]
        blend = p["alpha"] + (1 - p["alpha"]) * np.exp(-z)
        log_g = np.log(p["alpha"] * -np.expm1(-z) / blend)
        value = np.log(p["a"] * p["b"] * p["alpha"] * p["beta"] * z / lives / blend**2) - z + (p["a"] - 1) * log_g
        if "b" in free:
            value += (p["b"] - 1) * np.log(-np.expm1(p["a"] * log_g))
        return -value.sum() if np.isfinite(value.sum()) else 1e12

    return -minimize(cost, [np.log(lives.mean()), *[0] * len(free)]).fun


def literal_rate(shape: float, rng: np.random.Generator, draws: int) -> int:
    """How many of ``draws`` samples, drawn one at a time, pass the acceptance rule."""
    system, passed = DESIGN.system(shape, 1), 0
    mean, deviation = system.mean(), system.std()
    for _ in range(draws):
        lives = rng.weibull(shape, 1000) + rng.weibull(shape, 1000)
        passed += abs(lives.mean() / mean - 1) + abs(lives.std(ddof=1) / deviation - 1) <= DESIGN.tolerance
    return passed


def main() -> None:
    heading("cold-standby study", "reliab_lab", "baseline", "ratio (target)", "check")
    ours, samples = timed(lambda: np.vstack([DESIGN.lives(*combination) for combination in COMBINATIONS]))
    rng = np.random.default_rng(1)
    seconds, passed = timed(lambda: sum(literal_rate(shape, rng, 40_000) for shape in DESIGN.unit_shapes), 0.01)
    theirs = seconds / passed * len(samples)  # pooling the shapes favours the baseline: the rare ones cost more
    row(
        "400 accepted samples",
        duration(ours),
        f"redraw loop, {duration(theirs)}",
        ratio(theirs, ours, 50),
        f"{passed} passed the same rule",
    )
    ours, parts = timed(lambda: [fit_submodels(part) for part in np.split(samples, 8)])
    seconds, plain = timed(
        lambda: [[plain_fit(lives, free) for free in SUBMODELS.values()] for lives in samples[::10]], 0.01
    )
    found = np.vstack([np.array([part[name]["log_likelihood"] for name in SUBMODELS]).T for part in parts])[::10]
    if np.any(found < np.array(plain) - 0.005):
        raise SystemExit("A fit of the study is below the baseline's.")
    check = f"never lower; higher in {np.sum(found > np.array(plain) + 0.005)} of {found.size}"
    row(
        "4,000 fits", duration(ours), f"`minimize` loop, {duration(10 * seconds)}", ratio(10 * seconds, ours, 20), check
    )
