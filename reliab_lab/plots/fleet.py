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
    """Each position's runs, and how each ended. Of a large fleet, the first 45 positions.

    Parameters
    ----------
    log : RunLog
        The runs.
    as_of : date or float, optional
        Show only what was known then: a date, or a time for a log without dates. By default the end of the log.
    ax : Axes, optional
        Where to draw. By default a new figure.

    Returns
    -------
    Axes

    Examples
    --------
    >>> import reliab_lab as rl
    >>> from reliab_lab import plots
    >>> log = rl.RunLog(["A", "A", "B"], durations=[120, 40, 160], failed=[True, False, False])
    >>> [label.get_text() for label in plots.timeline(log, ax=plots.figure()).get_yticklabels()]
    ['A', 'B']
    """
    return draw_runs(log, as_of, ax, "Position")


def draw_runs(log: RunLog, as_of: object, ax: Axes | None, ylabel: str) -> Axes:
    cut = cut_at(checked_log(log), log.clock.moment(as_of))
    row, names = pd.factorize(cut.unit)
    labels = [style.plain(name) for name in names[:_MOST_POSITIONS]]
    ax = style.axes(ax, (8.5, 1.2 + 0.17 * len(labels)))

    shown = row < _MOST_POSITIONS
    stop = cut.start + cut.age
    ax.hlines(row[shown], cut.start[shown], stop[shown], color=style.BLUE, linewidth=2.5, label="run")
    endings = [
        ("failure", cut.failed, "x", style.RED),
        ("still running", cut.running, ">", style.BLUE),
        ("stopped", ~cut.failed & ~cut.running, "|", "black"),
    ]
    for name, ended_so, marker, colour in endings:
        marked = ended_so & shown
        if marked.any():
            ax.plot(stop[marked], row[marked], marker, color=colour, markersize=6, label=name)

    if len(labels) < len(names):
        ylabel += f" (first {len(labels)} of {len(names)})"
    ax.set_yticks(range(len(labels)), labels, fontsize=8)
    ax.set(ylim=(len(labels) - 0.3, -0.7), ylabel=ylabel)
    _label_times(ax, log)
    style.legend(ax)
    return ax


def _label_times(ax: Axes, log: RunLog) -> None:
    if not log.clock.dated:
        ax.set_xlabel(style.time_label(log.time_unit, "Time in service"))
        return
    locator = date_axis.AutoDateLocator()  # like the log, it counts days from 1970
    ax.xaxis.set_major_locator(locator)
    ax.xaxis.set_major_formatter(date_axis.ConciseDateFormatter(locator))
    ax.set_xlabel("Date")


def demand_plot(forecast: SparesForecast, stock: int = 0, ax: Axes | None = None) -> Axes:
    """The chance of each demand for spares, split where the supply runs out.

    Parameters
    ----------
    forecast : SparesForecast
        From `reliab_lab.spares.forecast_spares`.
    stock : int
        The spares in hand, as given to the forecast. The supply is these and the order.
    ax : Axes, optional
        Where to draw. By default a new figure.

    Returns
    -------
    Axes

    Examples
    --------
    >>> import reliab_lab as rl
    >>> from reliab_lab import plots
    >>> log = rl.RunLog(["A"] * 6, durations=[120, 90, 160, 60, 140, 30], failed=[True] * 5 + [False])
    >>> forecast = rl.spares.forecast_spares(log, horizon=200)
    >>> plots.demand_plot(forecast, ax=plots.figure()).get_xlabel()
    'Spares needed'
    """
    ax = style.axes(ax)
    percents = 100 * forecast.demand
    supply = forecast.order + stock
    parts = [("covered", percents.loc[:supply], style.BLUE), ("short", percents.loc[supply + 1 :], style.RED)]
    for name, part, colour in parts:
        if len(part):
            edges = np.append(part.index, part.index[-1] + 1) - 0.5
            ax.stairs(part, edges, fill=True, color=colour, label=f"{name}: {part.sum():.1f}%")
    ax.axvline(forecast.expected_demand, color="black", linestyle=":", label=f"mean: {forecast.expected_demand:.1f}")
    low, high = _demands_to_show(percents, supply)
    ax.set(xlabel="Spares needed", ylabel="Chance, %", xlim=(low - 1, high + 1))
    ax.xaxis.set_major_locator(MaxNLocator(integer=True))
    style.legend(ax)
    return ax


def _demands_to_show(percents: pd.Series, supply: int) -> tuple[int, int]:
    """All but the far tails, and at least as far as the first demand that is not covered."""
    cumulative = percents.cumsum()
    low = int((cumulative > 0.05).idxmax())
    high = int((cumulative > 99.7).idxmax())
    first_short = min(supply + 1, len(percents) - 1)
    return low, max(high, first_short)
