"""The fit of an accelerated test against surpyval's, from plain arrays to the estimates."""

from typing import Any

import numpy as np
import surpyval

import reliab_lab as rl
from benchmarks.measure import heading
from benchmarks.peers import race

OVENS = np.array([40.0, 60.0, 80.0])  # °C
TARGET = 20


def made_up(units: int, model: str) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """Times, whether each is a failure, and temperatures. About a quarter of the units fail by 5000 h."""
    rng = np.random.default_rng(units)
    celsius = rng.choice(OVENS, units, p=[0.7, 0.17, 0.13])
    errors = rng.standard_normal(units) if model == "lognormal" else 0.7 * np.log(rng.standard_exponential(units))
    lives = np.exp(-13.5 + 0.63 * 11605 / (celsius + 273.15) + errors)
    return np.minimum(lives, 5000), lives <= 5000, celsius


def arrhenius(units: int, model: str) -> None:
    time, failed, celsius = made_up(units, model)
    peer = surpyval.LogNormalAFT if model == "lognormal" else surpyval.WeibullAFT

    def ours() -> rl.accelerated.AcceleratedFit:
        ovens = np.append(celsius[failed], celsius[~failed])
        data = rl.LifeData(time[failed], time[~failed], stresses={"oven_C": ovens})
        test = rl.accelerated.fit(data, {"oven_C": "arrhenius"}, model)
        assert test.params
        return test

    def by_surpyval() -> Any:
        return peer.fit(time, (11605 / (celsius + 273.15))[:, None], c=(~failed).astype(int))

    def fault(test: rl.accelerated.AcceleratedFit, theirs: Any) -> str:
        gap = test.log_likelihood + theirs.neg_ll()
        if gap < -0.005:
            raise SystemExit(f"A peer found a likelihood higher by {-gap:.3g} for an accelerated {model}.")
        return "" if gap < 0.005 else f"ℓ lower by {gap:.2g}"

    race(f"Arrhenius {model} fit, n = {units:,}", TARGET, ours, {"surpyval": by_surpyval}, fault)


def main() -> None:
    heading("task", "reliab_lab", "fastest right peer", "ratio (target)", "other peers")
    for units in (165, 10_000):
        for model in ("lognormal", "weibull"):
            arrhenius(units, model)


if __name__ == "__main__":
    main()
