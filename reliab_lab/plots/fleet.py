"""Pictures of a fleet and its demand for spares."""

import numpy as np
import pandas as pd
from matplotlib import dates as date_axis
from matplotlib.axes import Axes
from matplotlib.ticker import MaxNLocator

from reliab_lab.data.run_log import RunLog, checked_log, cut_at
from reliab_lab.plots import style
from reliab_lab.spares import SparesForecast

_MOST_POSITIONS = 45


def timeline(log: RunLog, as_of: object = None, ax: Axes | None = None) -> Axes:
    """Each position's runs up to ``as_of``. Of a large fleet, the first positions."""
    cut = cut_at(checked_log(log), log.clock.moment(as_of))
    row, names = pd.factorize(cut.unit)
    ax, shown = style.axes(ax, (8.5, 1.2 + 0.17 * min(len(names), _MOST_POSITIONS))), row < _MOST_POSITIONS
    stop = cut.start + cut.age
    ax.hlines(row[shown], cut.start[shown], stop[shown], color=style.BLUE, linewidth=2.5, label="run")
    ends = {"failure": (cut.failed, "x", style.RED), "still running": (cut.running, ">", style.BLUE)}
    for name, (chosen, marker, colour) in (ends | {"stopped": (~cut.failed & ~cut.running, "|", "black")}).items():
        if np.any(chosen & shown):
            ax.plot(stop[chosen & shown], row[chosen & shown], marker, color=colour, markersize=6, label=name)
    labels = [style.plain(name) for name in names[:_MOST_POSITIONS]]
    ax.set_yticks(range(len(labels)), labels, fontsize=8)
    ax.set(
        ylim=(len(labels) - 0.3, -0.7),
        ylabel="Position" + f" (first {len(labels)} of {len(names)})" * (len(names) > len(labels)),
    )
    if log.clock.dated:  # matplotlib also counts days from 1970
        ax.xaxis.set_major_locator(locator := date_axis.AutoDateLocator())
        ax.xaxis.set_major_formatter(date_axis.ConciseDateFormatter(locator))
    ax.set(xlabel="Date" if log.clock.dated else style.time_label(log.time_unit, "Time in service"))
    style.legend(ax)
    return ax


def demand_plot(forecast: SparesForecast, stock: int = 0, ax: Axes | None = None) -> Axes:
    """The chance of each demand, split where the order and ``stock`` run out."""
    ax, chances, supply = style.axes(ax), 100 * forecast.demand, forecast.order + stock
    reach = chances.cumsum()
    low, high = int((reach > 0.05).idxmax()), max(int((reach > 99.7).idxmax()), min(supply + 1, len(chances) - 1))
    for part, colour, name in [
        (chances.loc[:supply], style.BLUE, "covered"),
        (chances.loc[supply + 1 :], style.RED, "short"),
    ]:
        if len(part):
            edges = np.append(part.index, part.index[-1] + 1) - 0.5
            ax.stairs(part, edges, fill=True, color=colour, label=f"{name}: {part.sum():.1f}%")
    ax.axvline(forecast.expected_demand, color="black", linestyle=":", label=f"mean: {forecast.expected_demand:.1f}")
    ax.set(xlabel="Spares needed", ylabel="Chance, %", xlim=(low - 1, high + 1))
    ax.xaxis.set_major_locator(MaxNLocator(integer=True))
    style.legend(ax)
    return ax
