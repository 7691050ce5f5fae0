"""Curves of distributions, and of tables."""

from collections.abc import Mapping
from itertools import cycle
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from numpy.typing import ArrayLike

from reliab_lab import _checks
from reliab_lab._checks import Array
from reliab_lab.distributions.from_scipy import as_distribution
from reliab_lab.fuzzy import FuzzyNumber
from reliab_lab.plots import style

_LABELS = {"sf": "Reliability R(t)", "cdf": "Failure probability F(t)", "pdf": "Density", "hazard": "Failure rate"}
_CURVE_POINTS = 250
_MOST_MARKERS = 30  # on one line


def curves(
    distributions: Mapping[str, Any],
    function: str = "sf",
    times: ArrayLike | None = None,
    unit: str = "h",
    ax: Axes | None = None,
) -> Axes:
    """One function of time for each of several life distributions.

    Parameters
    ----------
    distributions : mapping of str to distribution
        Each under its name in the legend. SciPy's frozen distributions serve too.
    function : {"sf", "cdf", "pdf", "hazard"}
        The reliability, the failure probability, the density or the failure rate.
    times : array_like, optional
        Where to evaluate it. By default from 0 until 99% of the longest-lived have failed.
    unit : str
        The unit of time, for the axis labels.
    ax : Axes, optional
        Where to draw. By default a new figure.

    Returns
    -------
    Axes

    Examples
    --------
    >>> import reliab_lab as rl
    >>> from reliab_lab import plots
    >>> lives = {"wear": rl.Weibull(3, 100), "chance": rl.Exponential(100)}
    >>> plots.curves(lives, "hazard", ax=plots.figure()).get_ylabel()
    'Failure rate, 1/h'
    """
    ax = style.axes(ax)
    label = _LABELS[_checks.choice("function", function, _LABELS)]
    named = {name: as_distribution(distribution, name) for name, distribution in distributions.items()}
    if times is None:
        ends = np.array([distribution.ppf([0.01, 0.5, 0.99]) for distribution in named.values()])
        last = np.max(ends[np.isfinite(ends)], initial=1e-9)
        times = np.linspace(0, last, _CURVE_POINTS + 1)[1:]  # a density may be infinite at 0
    for (name, distribution), dashes in zip(named.items(), cycle(style.DASHES)):
        ax.plot(times, getattr(distribution, function)(times), dashes, label=style.plain(name))
    if unit and function in ("pdf", "hazard"):
        label += f", 1/{style.plain(unit)}"
    ax.set(xlabel=style.time_label(unit), ylabel=label)
    ax.margins(x=0)
    style.legend(ax)
    return ax


def empirical_cdf(
    lives: ArrayLike, distributions: Mapping[str, Any], unit: str = "h", ax: Axes | None = None, exact: Any = None
) -> Axes:
    """Failure probabilities over a complete sample, which is drawn at Filliben's positions.

    Parameters
    ----------
    lives : array_like
        Positive times to failure. With suspensions, use `survival_plot`.
    distributions : mapping of str to distribution
        Each under its name in the legend. SciPy's frozen distributions serve too.
    unit : str
        The unit of time, for the axis labels.
    ax : Axes, optional
        Where to draw. By default a new figure.
    exact : distribution, optional
        If it is given, the plot shows residuals: each probability less this one's, in percentage points.

    Returns
    -------
    Axes

    Examples
    --------
    >>> import reliab_lab as rl
    >>> from reliab_lab import plots
    >>> ax = plots.empirical_cdf([16, 34, 53, 75, 93], {"model": rl.Weibull(2, 60)}, ax=plots.figure())
    >>> ax.get_legend_handles_labels()[1]
    ['sample', 'model']
    """
    ax = style.axes(ax)
    times = np.sort(_checks.floats("lives", lives))
    grid = np.geomspace(times[0], times[-1], _CURVE_POINTS)
    positions = _filliben_positions(times.size)
    if exact is None:
        ax.plot(times, positions, ".", color="#bbbbbb", markersize=7, label="sample")
        return curves(distributions, "cdf", grid, unit, ax)
    exact = as_distribution(exact, "exact")
    ax.plot(times, 100 * (positions - exact.cdf(times)), ".", color="#bbbbbb", markersize=3, label="sample")
    fitted = pd.DataFrame({name: as_distribution(life, name).cdf(grid) for name, life in distributions.items()}, grid)
    residuals = 100 * fitted.sub(exact.cdf(grid), axis=0)
    lines(residuals, style.time_label(unit), "F(t) less the exact, % points", ax)
    style.legend(ax)
    return ax


def _filliben_positions(count: int) -> Array:
    positions = (np.arange(1, count + 1) - 0.3175) / (count + 0.365)
    last = 0.5 ** (1 / count)
    positions[[0, -1]] = 1 - last, last
    return positions


def membership_plot(numbers: Mapping[str, FuzzyNumber], xlabel: str, ax: Axes | None = None) -> Axes:
    """The membership functions of fuzzy numbers.

    Parameters
    ----------
    numbers : mapping of str to FuzzyNumber
        If there are several, their names make a legend.
    xlabel : str
        The quantity and its unit.
    ax : Axes, optional
        Where to draw. By default a new figure.

    Returns
    -------
    Axes

    Examples
    --------
    >>> import reliab_lab as rl
    >>> from reliab_lab import plots
    >>> rate = rl.fuzzy.triangular(1, 1.5, 3)
    >>> plots.membership_plot({"rate": rate}, "Failures a year", plots.figure()).get_ylabel()
    'Membership α'
    """
    ax = style.axes(ax)
    alphas = np.linspace(0, 1, 81)
    for (name, number), dashes in zip(numbers.items(), cycle(style.DASHES)):
        low, high = number.cut(alphas)
        ax.plot(np.append(low, high[::-1]), np.append(alphas, alphas[::-1]), dashes, label=style.plain(name))
    ax.set(xlabel=xlabel, ylabel="Membership α", ylim=(0, 1.04))
    ax.ticklabel_format(axis="x", useOffset=False)
    if len(numbers) > 1:
        style.legend(ax)
    return ax


def lines(table: pd.DataFrame, xlabel: str, ylabel: str, ax: Axes | None = None, **settings: Any) -> Axes:
    """Each column of a table against its index.

    Parameters
    ----------
    table : DataFrame
        Missing values are passed over. If there are several columns, their names make a legend.
    xlabel, ylabel : str
        The quantities and their units.
    ax : Axes, optional
        Where to draw. By default a new figure.
    **settings
        Passed to ``Axes.set``, such as ``title`` or ``xscale``.

    Returns
    -------
    Axes

    Examples
    --------
    >>> import pandas as pd
    >>> from reliab_lab import plots
    >>> table = pd.DataFrame({"pump": [0.99, 0.95], "seal": [0.98, 0.90]}, index=[100, 200])
    >>> len(plots.lines(table, "Time, h", "Reliability", plots.figure(), title="Parts").lines)
    2
    """
    ax = style.axes(ax)
    for name, dashes, marker in zip(table, cycle(style.DASHES), cycle(style.MARKERS)):
        values = table[name].dropna()
        marks: dict[str, Any] = {"marker": marker, "markersize": 4} if len(values) <= _MOST_MARKERS else {}
        ax.plot(values.index, values, linestyle=dashes, label=style.plain(name), **marks)
    ax.set(xlabel=xlabel, ylabel=ylabel, **settings)
    if table.shape[1] > 1:
        style.legend(ax, table.columns.name and str(table.columns.name))
    return ax


def bars(table: pd.DataFrame | pd.Series, xlabel: str, ax: Axes | None = None, **settings: Any) -> Axes:
    """A group of horizontal bars for each row of a table, the first on top.

    Parameters
    ----------
    table : DataFrame or Series
        Its index labels the groups. If there are several columns, their names make a legend.
    xlabel : str
        The quantity and its unit.
    ax : Axes, optional
        Where to draw. By default a new figure.
    **settings
        Passed to ``Axes.set``, such as ``title`` or ``xscale``.

    Returns
    -------
    Axes

    Examples
    --------
    >>> import pandas as pd
    >>> from reliab_lab import plots
    >>> shares = pd.Series({"seal": 70, "pump": 30})
    >>> len(plots.bars(shares, "Share of the risk, %", plots.figure()).patches)
    2
    """
    ax = style.axes(ax)
    frame = pd.DataFrame(table)
    places = np.arange(len(frame))
    group_height = 0.8
    height = group_height / frame.shape[1]
    for column, name in enumerate(frame):
        ax.barh(places + height * (column + 0.5) - group_height / 2, frame[name], height, label=style.plain(name))
    ax.set_yticks(places, [style.plain(name) for name in frame.index])
    ax.set(xlabel=xlabel, ylim=(len(frame) - 0.5, -0.5), **settings)
    ax.grid(axis="y", visible=False)
    if frame.shape[1] > 1:
        style.legend(ax)
    return ax
