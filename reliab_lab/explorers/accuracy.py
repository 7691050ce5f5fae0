"""The panel of the accuracy audit."""

from typing import Any

import numpy as np

from reliab_lab import plots
from reliab_lab.data.life_data import LifeData
from reliab_lab.explorers.panel import Panel, ladder, menu
from reliab_lab.fitting.estimate import fit
from reliab_lab.studies.accuracy import TRUTH

_TESTS = 100


def coverage(level: float) -> Panel:
    """A hundred lower bounds on a B10 that is known."""

    def draw(failures: int, method: str) -> tuple[Any, list[str]]:
        fits = [fit(LifeData(lives)) for lives in TRUTH.rvs((_TESTS, failures), 1)]
        bounds = [found.b_life_interval(0.1, level, method, "lower").low for found in fits]
        ratios = np.sort(bounds) / TRUTH.ppf(0.1)
        held = int(np.sum(ratios <= 1))
        ax = plots.figure(size=(7.5, 3.4))
        ax.plot(np.arange(held), ratios[:held], ".", label="holds")
        ax.plot(np.arange(held, _TESTS), ratios[held:], "x", label="claims too much")
        ax.set(xlabel="Simulated tests, sorted", ylabel="Lower bound / true B10")
        plots.style.legend(ax)
        return ax, [f"With {failures} failures, {held} of {_TESTS} {method} bounds hold; about {level:.0%} should."]

    methods = ["fisher", "likelihood_ratio", "beta_binomial", "pivotal", "posterior"]
    return Panel(draw, failures=ladder("Failures", [3, 5, 10, 20, 50], 5), method=menu("Method", methods))
