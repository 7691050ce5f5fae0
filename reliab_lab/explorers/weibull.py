"""Panels for the Weibull standard."""

from typing import Any

import numpy as np
import pandas as pd

from reliab_lab import fitting, plots
from reliab_lab.data.life_data import LifeData
from reliab_lab.distributions import Weibull
from reliab_lab.explorers.panel import Panel, ladder, menu, slider
from reliab_lab.fitting.estimate import fit
from reliab_lab.fitting.uncertainty.bounds import METHODS
from reliab_lab.studies.weibull_standard import simulated_test
from reliab_lab.text.numbers import counted, number


def sampling() -> Panel:
    """How far a plot of true Weibull data strays from its line."""

    def draw(units: int, shape: float, sample: int) -> tuple[Any, list[str]]:
        line = fit(LifeData(Weibull(shape, 1000).rvs(units, sample)), method="rank_regression")
        ax = plots.probability_plot(line, b_lives=[0.1], unit="h", ax=plots.figure())
        return ax, [
            f"Estimated shape {line.params['shape']:.2f} for a true {shape:g}. r² is {line.r_squared:.3f}, and its "
            f"critical value {fitting.critical_r_squared(units):.3f}."
        ]

    return Panel(
        draw,
        units=ladder("Failures", [3, 5, 10, 20, 50, 100], 10),
        shape=slider("True shape", 2.0, 0.5, 5, 0.1),
        sample=slider("Sample number", 1, 1, 30, 1),
    )


def bounds(data: LifeData) -> Panel:
    """Each method's band on the same fit."""
    fitted = fit(data)

    def draw(level: float, method: str) -> tuple[Any, list[str]]:
        life = fitted.b_life_interval(0.1, level, method or None)
        ax = plots.probability_plot(fitted, level=level, bounds=life.method, b_lives=[0.1], ax=plots.figure())
        return ax, [f"B10 lies between {number(life.low)} and {number(life.high)} ({life.method}, {level:.0%})."]

    methods = {"the default": ""} | {name: name for name in METHODS}
    return Panel(draw, level=ladder("Confidence", [0.5, 0.8, 0.9, 0.95, 0.99], 0.9), method=menu("Method", methods))


def planning(shape: float, life: float, reliability: float, confidence: float) -> Panel:
    """The trade between units and time in a test without failures."""

    def draw(shape: float, units: int) -> tuple[Any, list[str]]:
        def duration(count: int) -> float:
            goal = {"life": life, "reliability": reliability, "confidence": confidence}
            return fitting.zero_failure_plan(shape=shape, units=count, **goal).duration

        table = pd.DataFrame({"duration": {count: duration(count) for count in range(1, 41)}})
        ax = plots.lines(table, "Units on test", "Time that each must survive, h", plots.figure(), ylim=(0, None))
        each = duration(units)
        ax.plot(units, each, "o")
        return ax, [f"Run {counted(units, 'unit')} for {number(each)} h each: {number(units * each)} h in all."]

    return Panel(draw, shape=slider("Assumed shape", float(shape), 0.5, 6, 0.1), units=slider("Units", 5, 1, 40, 1))


def bad_batch(seed: int) -> Panel:
    """When a weak batch starts to show, on the plot and in the advice."""

    def draw(percent: int, stop: int) -> tuple[Any, list[str]]:
        rng = np.random.default_rng(seed)
        is_weak = np.arange(200) < 2 * percent
        scales = np.where(is_weak, 100, 3000)
        lives = scales * rng.weibull(3, 200)
        data = simulated_test(lives, stop)
        ax = plots.probability_plot(fit(data), level=None, unit="h", ax=plots.figure())
        return ax, [f"{data.n_failures} of 200 simulated units failed.", *fitting.advise(data).warnings]

    return Panel(
        draw,
        percent=slider("Weak units, %", 10, 0, 40, 1),
        stop=ladder("Test stops at, h", [100, 200, 500, 1000, 2000, 5000], 2000),
    )
