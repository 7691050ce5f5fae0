"""Curves of distributions, and of tables."""

from collections.abc import Mapping
from itertools import cycle
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from numpy.typing import ArrayLike

from reliab_lab import _checks
from reliab_lab.distributions.from_scipy import as_distribution
from reliab_lab.fuzzy import FuzzyNumber
from reliab_lab.plots import style

_LABELS = {"sf": "Reliability R(t)", "cdf": "Failure probability F(t)", "pdf": "Density", "hazard": "Failure rate"}


def curves(
    distributions: Mapping[str, Any],
    function: str = "sf",
    times: ArrayLike | None = None,
    unit: str = "h",
    ax: Axes | None = None,
) -> Axes:
    """One of ``sf``, ``cdf``, ``pdf`` and ``hazard`` for each named distribution."""
    ax, label = style.axes(ax), _LABELS[_checks.choice("function", function, _LABELS)]
    named = {name: as_distribution(distribution, name) for name, distribution in distributions.items()}
    if times is None:
        ends = np.array([distribution.ppf([0.01, 0.5, 0.99]) for distribution in named.values()])
        times = np.linspace(0, np.max(ends[np.isfinite(ends)], initial=1e-9), 251)[1:]
    for (name, distribution), dashes in zip(named.items(), cycle(style.DASHES)):
        ax.plot(times, getattr(distribution, function)(times), dashes, label=style.plain(name))
    per_time = f", 1/{style.plain(unit)}" if unit and function in ("pdf", "hazard") else ""
    ax.set(xlabel=style.time_label(unit), ylabel=label + per_time)
    ax.margins(x=0)
    style.legend(ax)
    return ax


def empirical_cdf(lives: ArrayLike, distributions: Mapping[str, Any], unit: str = "h", ax: Axes | None = None) -> Axes:
    """Fitted CDFs over a complete sample at Filliben's positions."""
    ax, times = style.axes(ax), np.sort(_checks.floats("lives", lives))
    positions = (np.arange(1, times.size + 1) - 0.3175) / (times.size + 0.365)
    positions[[0, -1]] = 1 - 0.5 ** (1 / times.size), 0.5 ** (1 / times.size)
    ax.plot(times, positions, ".", color="#bbbbbb", markersize=7, label="sample")
    return curves(distributions, "cdf", np.geomspace(times[0], times[-1], 250), unit, ax)


def membership_plot(numbers: Mapping[str, FuzzyNumber], xlabel: str, ax: Axes | None = None) -> Axes:
    """The membership function of each named fuzzy number."""
    ax, alphas = style.axes(ax), np.linspace(0, 1, 81)
    for (name, number), dashes in zip(numbers.items(), cycle(style.DASHES)):
        low, high = number.cut(alphas)
        ax.plot(np.append(low, high[::-1]), np.append(alphas, alphas[::-1]), dashes, label=style.plain(name))
    ax.set(xlabel=xlabel, ylabel="Membership α", ylim=(0, 1.04))
    ax.ticklabel_format(axis="x", useOffset=False)
    if len(numbers) > 1:
        style.legend(ax)
    return ax


def lines(table: pd.DataFrame, xlabel: str, ylabel: str, ax: Axes | None = None, **settings: Any) -> Axes:
    """Each column against the index. ``settings`` go to ``Axes.set``."""
    ax = style.axes(ax)
    for name, dashes, marker in zip(table, cycle(style.DASHES), cycle(style.MARKERS)):
        values = table[name].dropna()
        marks: dict[str, Any] = {"marker": marker, "markersize": 4} if len(values) <= 30 else {}
        ax.plot(values.index, values, linestyle=dashes, label=style.plain(name), **marks)
    ax.set(xlabel=xlabel, ylabel=ylabel, **settings)
    if table.shape[1] > 1:
        style.legend(ax, table.columns.name and str(table.columns.name))
    return ax


def bars(table: pd.DataFrame | pd.Series, xlabel: str, ax: Axes | None = None, **settings: Any) -> Axes:
    """A group of horizontal bars for each row, the first on top."""
    ax, frame = style.axes(ax), pd.DataFrame(table)
    places, height = np.arange(len(frame)), 0.8 / frame.shape[1]
    for column, name in enumerate(frame):
        ax.barh(places + height * (column + 0.5) - 0.4, frame[name], height, label=style.plain(name))
    ax.set_yticks(places, [style.plain(name) for name in frame.index])
    ax.set(xlabel=xlabel, ylim=(len(frame) - 0.5, -0.5), **settings)
    ax.grid(axis="y", visible=False)
    if frame.shape[1] > 1:
        style.legend(ax)
    return ax
