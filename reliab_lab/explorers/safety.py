"""The panel of the safety study."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from reliab_lab import fuzzy, plots
from reliab_lab.explorers.panel import Panel, ladder, menu, slider
from reliab_lab.safety import Plant


def membership(plant: Plant, factors: Mapping[str, Any], target: float) -> Panel:
    """The profit's membership curve against the test interval and the vagueness of the rates."""

    given = plant.fuzzy_profit_rate(levels=3, **factors)

    def draw(interval: float, vagueness: float, version: str) -> tuple[Any, list[str]]:
        corners = {name: sorted(factor.cut(0) + factor.cut(1)) for name, factor in factors.items()}
        scaled = {name: fuzzy.trapezoidal(*(c**vagueness for c in own)) for name, own in corners.items()}
        profit = replace(plant, test_interval=interval).fuzzy_profit_rate(version, levels=3, **scaled)
        ax = plots.membership_plot(
            {"with these settings": profit, "as given, exact": given}, "Profit per hour", plots.figure(size=(7.5, 3.4))
        )
        return ax, [
            f"Expected {profit.expected_value():.1f}; credibility of reaching {target:g}: "
            f"{profit.credibility(target):.2f}."
        ]

    intervals = sorted({2, 5, 10, 20, 50, 100, 200, 500, 1000, 2000, plant.test_interval})
    return Panel(
        draw,
        interval=ladder("Test interval, h", intervals, plant.test_interval),
        vagueness=slider("Vagueness", 1.0, 0.1, 2, 0.1),
        version=menu("Version", ["exact", "paper"]),
    )
