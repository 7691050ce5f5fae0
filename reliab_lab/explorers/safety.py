"""The panel of the safety study."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from reliab_lab import fuzzy, plots
from reliab_lab.explorers.panel import Panel, ladder, menu, slider
from reliab_lab.safety import Plant


def _vaguer(factor: fuzzy.FuzzyNumber, power: float) -> fuzzy.FuzzyNumber:
    """A factor around 1, with each corner raised to ``power``."""
    low, high = factor.cut(0)
    left, right = factor.cut(1)
    return fuzzy.trapezoidal(*(corner**power for corner in sorted([low, left, right, high])))


def membership(plant: Plant, factors: Mapping[str, Any], target: float) -> Panel:
    """The profit's membership curve against the test interval and the vagueness of the rates."""
    given = plant.fuzzy_profit_rate(levels=3, **factors)

    def draw(interval: float, vagueness: float, version: str) -> tuple[Any, list[str]]:
        scaled = {name: _vaguer(factor, vagueness) for name, factor in factors.items()}
        profit = replace(plant, test_interval=interval).fuzzy_profit_rate(version, levels=3, **scaled)
        curves = {"with these settings": profit, "as given, exact": given}
        ax = plots.membership_plot(curves, "Profit per hour", plots.figure(size=(7.5, 3.4)))
        credibility = profit.credibility(target)
        return ax, [f"Expected {profit.expected_value():.1f}; credibility of reaching {target:g}: {credibility:.2f}."]

    intervals = sorted({2, 5, 10, 20, 50, 100, 200, 500, 1000, 2000, plant.test_interval})
    return Panel(
        draw,
        interval=ladder("Test interval, h", intervals, plant.test_interval),
        vagueness=slider("Vagueness", 1.0, 0.1, 2, 0.1),
        version=menu("Version", ["exact", "paper"]),
    )
