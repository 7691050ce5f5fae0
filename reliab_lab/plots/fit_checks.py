"""Pictures of how well the data fix a fit."""

from collections.abc import Mapping, Sequence
from itertools import cycle

import numpy as np
from matplotlib.axes import Axes

from reliab_lab import _checks
from reliab_lab.data.life_data import LifeData
from reliab_lab.fitting import Fit, kaplan_meier, turnbull
from reliab_lab.fitting.bounds.region import likelihood_region
from reliab_lab.plots import style
from reliab_lab.plots.paper import Item, named


def likelihood_contour(
    items: Fit | LifeData | Mapping[str, Fit | LifeData],
    levels: Sequence[float] = (0.90,),
    unit: str = "",
    ax: Axes | None = None,
) -> Axes:
    """The joint confidence regions of the Weibull shape and scale, around the likelihood's peak."""
    ax = style.axes(ax)
    for (name, data, _), colour in zip(named(items), cycle(style.COLOURS)):
        for level, dashes in zip(levels, cycle(style.DASHES)):
            peak, shape, scale = likelihood_region(data, _checks.probability("levels", level))
            ax.plot(scale, shape, dashes, color=colour, label=f"{name} {100 * level:g}%".strip())
            ax.plot(peak.params["scale"], peak.params["shape"], "+", color=colour, markersize=9)
    ax.set(xscale="log", xlabel=style.time_label(unit, "Scale η"), ylabel="Shape β")
    style.plain_log_ticks(ax)
    style.legend(ax)
    return ax


def survival_plot(items: Item | Mapping[str, Item], unit: str | None = None, ax: Axes | None = None) -> Axes:
    """Fitted R(t) over the model-free estimate: Kaplan-Meier with its 90% bounds, or Turnbull for intervals."""
    ax, sets = style.axes(ax), named(items)
    for row, ((name, data, fit), colour) in enumerate(zip(sets, cycle(style.COLOURS))):
        shared = len(sets) == 1 or sum(data is other for _, other, _ in sets) > 1
        if not any(data is earlier for _, earlier, _ in sets[:row]):
            _model_free(ax, data, "black" if shared else colour, "" if shared else f"{name}, ")
        if fit:
            times, start = (
                np.linspace(0, data.greatest_age, 200),
                0 if data.arrays.entry is None else data.arrays.entry.min(),
            )
            survival = np.minimum(fit.distribution.sf(times) / (fit.distribution.sf(start) if start else 1), 1)
            ax.plot(times, survival, style.DASHES[row % 4], color=colour, label=name or fit.model)
    ax.set(xlabel=style.time_label(sets[0][1].time_unit if unit is None else unit), ylabel="Reliability R(t)")
    ax.margins(x=0.01)
    style.legend(ax)
    return ax


def _model_free(ax: Axes, data: LifeData, colour: str, prefix: str) -> None:
    if data.arrays.end is not None:
        steps = turnbull(data)
        ax.plot(steps["time"], 1 - steps["probability"], "o", color=colour, markersize=4, label=prefix + "Turnbull")
        return
    steps = kaplan_meier(data)
    steps = steps.iloc[:: 1 + len(steps) // 2000]
    time = np.concatenate([[0], steps["time"], [data.greatest_age]])
    middle, low, high = (np.pad(np.append(1, steps[key]), (0, 1), "edge") for key in ("reliability", "low", "high"))
    ax.step(time, middle, where="post", color=colour, linewidth=1, label=prefix + "Kaplan-Meier, 90% bounds")
    ax.fill_between(time, low, high, step="post", color=colour, alpha=0.08, linewidth=0)
