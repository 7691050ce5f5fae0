"""Panels for redundancy and for the user's system."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from reliab_lab import plots, redundancy
from reliab_lab.distributions import Distribution
from reliab_lab.explorers.panel import Panel, ladder, menu, slider
from reliab_lab.studies.redundancy import select
from reliab_lab.systems import Block, analysis
from reliab_lab.text.numbers import number

_TOLERANCES = sorted({*redundancy.tolerance_grid(), *map(redundancy.as_fraction, (0.3, 0.45, 0.6, 0.75))})
_MOST_ELEMENTS = 500
_MOST_BARS = 15


def _by_the_abstract(required: float, tolerance: Any, criterion: str) -> str:
    chosen = select(required, tolerance, criterion)
    if chosen is None:
        return "The abstract's rule finds no structure."
    return f"The abstract's rule gives {chosen.m} of {chosen.n} with p = {chosen.element_reliability:.3f}."


def _of_given_element(required: float, tolerance: Any, element: float) -> str:
    sizes = redundancy.trade_off(required, tolerance, _MOST_ELEMENTS)
    enough = sizes[sizes["element_reliability"] <= element]
    if enough.empty:
        return f"Of elements with p = {element:g}, {_MOST_ELEMENTS} are not enough."
    return f"Of elements with p = {element:g}, {enough['m'].iloc[0]} of {enough.index[0]} suffice."


def _gain_plot(best: redundancy.Structure) -> Any:
    ax = plots.figure(size=(7.5, 3.4))
    p = np.linspace(0, 1, 201)
    ax.plot(p, redundancy.reliability(best.n, best.m, p), label=f"{best.m} of {best.n}")
    ax.plot(p, p, "--", label="one element")
    ax.plot(best.element_reliability, best.system_reliability, "o", label="optimum")
    ax.set(xlabel="Element reliability p", ylabel="Subsystem reliability P")
    plots.style.legend(ax)
    return ax


def synthesis(element: float) -> Panel:
    """The smallest structure by each criterion, the abstract's choice, and the smallest of a given element."""

    def draw(tolerance: Any, required: float, criterion: str, level: int) -> tuple[Any, list[str]]:
        best = redundancy.synthesize(required, tolerance, criterion, level)
        told = f"{best.m} of {best.n}, with p = {best.element_reliability:.4f} and P = {best.system_reliability:.4f}."
        return _gain_plot(best), [
            f"Within {float(tolerance):.1%}, level {level} realises {best.tolerance}. The smallest is {told}",
            _by_the_abstract(required, tolerance, criterion),
            _of_given_element(required, tolerance, element),
        ]

    return Panel(
        draw,
        tolerance=ladder("Tolerance", [(f"{float(t):.1%}", t) for t in _TOLERANCES], redundancy.as_fraction("1/3")),
        required=ladder("Requirement", [0.9, 0.93, 0.94, 0.95, 0.96, 0.97, 0.98, 0.99, 0.995], 0.95),
        criterion=menu("Criterion", ["linear", "relative"]),
        level=slider("Level", 2, 1, 9, 1),
    )


def mission(block: Block, lives: Mapping[str, Distribution], time: float, unit: str) -> Panel:
    """How the part that matters most changes with the length of the mission."""
    whole = block.life(lives)

    def draw(time: float) -> tuple[Any, list[str]]:
        removed = 100 * analysis.importance(block, lives, time)["risk_removed"]
        ax = plots.figure(size=(7.5, 3))
        plots.bars(removed.head(_MOST_BARS), "Risk removed if the part never failed, %", ax)
        return ax, [f"By {time:g} {unit} the risk is {number(whole.cdf(time), 3)}; {removed.index[0]} matters most."]

    def times_two_to_the(power: int) -> float:
        return float(f"{time * 2.0**power:.12g}")  # without the stray last digits that the slider would show

    times = [times_two_to_the(power) for power in range(-5, 6)]
    return Panel(draw, time=ladder("Mission time", times, times_two_to_the(0)))
