"""Probability paper and hazard paper."""

from collections.abc import Mapping, Sequence
from itertools import cycle
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.ticker import NullLocator

from reliab_lab import _checks
from reliab_lab._checks import Array
from reliab_lab.data.life_arrays import SUSPENDED
from reliab_lab.data.life_data import LifeData, checked_data
from reliab_lab.errors import FitError
from reliab_lab.fitting import Fit, kaplan_meier, plotting_positions, turnbull
from reliab_lab.fitting.location_scale import Paper
from reliab_lab.fitting.models.lines import LINES
from reliab_lab.fitting.weibayes import Weibayes
from reliab_lab.plots import style
from reliab_lab.wording import number

Item = LifeData | Fit | Weibayes
# In the order in which they get room on the axis.
_PERCENTS = [10, 1, 90, 50, 99, 99.9, *(10.0**-k for k in range(1, 16)), 5, 20, 2, 30, 70, 0.5, 0.2, 99.99, 0.05, 0.02]
_MOST_POINTS = 400


def named(items: Item | Mapping[str, Item]) -> list[tuple[str, LifeData, Fit | Weibayes | None]]:
    """A name, the data and the fit if there is one, for each item."""
    pairs = items.items() if isinstance(items, Mapping) else [("", items)]
    return [
        (style.plain(name), item.data, item)
        if isinstance(item, Fit | Weibayes)
        else (style.plain(name), checked_data(item), None)
        for name, item in pairs
    ]


def _thinned(*columns: Array) -> list[Array]:
    """Both tails whole and enough of the middle: more points would only overprint."""
    size = len(columns[0])
    if size <= _MOST_POINTS:
        return list(columns)
    half = np.geomspace(1, size / 2, _MOST_POINTS // 2).astype(int) - 1
    return [column[np.unique(np.append(half, size - 1 - half))] for column in columns]


def _points(data: LifeData, positions: str) -> tuple[Array, Array, str]:
    if data.is_right_censored:
        table, name = plotting_positions(data, positions), "Benard's ranks" if positions == "benard" else "exact ranks"
    else:
        table, name = turnbull(data), "Kaplan-Meier" if data.arrays.end is None else "Turnbull"
        if data.arrays.end is None:  # the middle of each step, as ranks would be
            table["probability"] -= np.diff(table["probability"], prepend=0) / 2
    table = table[table["probability"] < 1 - 1e-9]
    time, fraction = _thinned(table["time"].to_numpy(), table["probability"].to_numpy())
    return time, fraction, name


def _rule(ax: Axes, paper: Paper, lowest: float, highest: float) -> None:
    """A probability scale that holds these fractions, with as many labels as there is room for."""
    style.probability_scale(ax, paper)
    bottom, top = paper.height(np.array([lowest, highest])) + [-0.5, 0.4]
    ticks: list[float] = []
    for fraction in np.array(_PERCENTS) / 100:
        crowded = np.any(np.abs(paper.height(np.array(ticks)) - paper.height(fraction)) < (top - bottom) / 17)
        if bottom <= paper.height(fraction) <= top and not crowded:
            ticks.append(fraction)
    ax.set_yticks(sorted(ticks))
    ax.yaxis.set_minor_locator(NullLocator())
    ax.set(ylim=paper.cdf(np.array([bottom, top])))


def _span(times: Array, logarithmic: bool) -> Array:
    low, high = times.min(), times.max()
    if logarithmic:
        margin = (high / low) ** 0.08 if high > low else 3.0
        return np.geomspace(low / margin, high * margin, 200)
    return np.linspace(max(0, low - 0.08 * (high - low or low)), high + 0.08 * (high - low or low), 200)


def _read_off(ax: Axes, life: float, fraction: float, colour: str, row: int) -> None:
    left, floor = ax.get_xlim()[0], ax.get_ylim()[0]
    ax.plot([left, life, life], [fraction, fraction, floor], ":", color=colour, linewidth=1.2)
    look: dict[str, Any] = {
        "color": colour,
        "fontsize": 9,
        "bbox": {"facecolor": "white", "alpha": 0.8, "linewidth": 0, "pad": 1},
    }
    text = f"B{100 * fraction:g} = {number(life, 3)}"
    ax.annotate(text, (life, floor), (4, 16 + 13 * row), textcoords="offset points", **look)


def probability_plot(
    items: Item | Mapping[str, Item],
    paper: str | None = None,
    level: float | None = 0.90,
    bounds: str | None = None,
    b_lives: Sequence[float] = (),
    unit: str | None = None,
    ax: Axes | None = None,
    legend: bool = True,
) -> Axes:
    """Data or fits on "weibull", "lognormal" or "normal" paper; several if given by name.

    A fit adds its line and its two-sided band at ``level`` (None for no band) by the method ``bounds``. ``b_lives`` are
    fractions to read off. Ticks along the bottom mark suspensions.
    """
    ax, sets = style.axes(ax, (8.5, 4.8)), named(items)
    first = sets[0][2]
    line = LINES[
        _checks.choice("paper", paper or (first.model if first and first.model in LINES else "weibull"), LINES)
    ]
    fractions = np.array([_checks.probability("b_lives", value) for value in b_lives])
    points = [_points(data, "exact" if getattr(fit, "positions", "") == "exact" else "benard") for _, data, fit in sets]
    lives = [fit.distribution.ppf(fractions) if fit else np.empty(0) for _, _, fit in sets]
    times = np.concatenate([*(p[0] for p in points), *lives, [data.greatest_age for _, data, _ in sets]])
    times = np.append(times, np.concatenate(lives) / 2)  # room for the band left of a B-life
    stops = np.concatenate([data.arrays.of(SUSPENDED)[0] for _, data, _ in sets])
    times = np.append(
        times, stops[stops > times[times > 0].min(initial=np.inf) / 5]
    )  # earlier ones would squeeze the plot
    times = _span(times[(times > 0) & np.isfinite(times)], line.name != "normal")
    shown = np.concatenate([*(p[1] for p in points), fractions])
    _rule(
        ax,
        line.paper,
        shown.min(initial=0.05),
        min(0.9999, max(shown.max(initial=0), min(0.5, 5 * shown.max(initial=0.02)))),
    )
    ax.set(xscale="linear" if line.name == "normal" else "log", xlim=times[[0, -1]])
    for row, ((name, data, fit), colour, marker) in enumerate(zip(sets, cycle(style.COLOURS), cycle(style.MARKERS))):
        if not any(data is earlier for _, earlier, _ in sets[:row]):
            shared = sum(data is other for _, other, _ in sets) > 1
            label = f"{name}, {points[row][2]}" if name and not shared else f"failures, {points[row][2]}"
            look: dict[str, Any] = {"color": "black" if shared else colour, "zorder": 3}
            if points[row][0].size:
                ax.plot(*points[row][:2], marker, markersize=4.5, label=label, **look)
            stops = _thinned(np.unique(data.arrays.of(SUSPENDED)[0]))[0]
            if stops.size:
                look |= {"transform": ax.get_xaxis_transform(), "label": f"{name * (not shared)} suspensions".strip()}
                ax.plot(stops, np.full(stops.size, 0.02 + 0.03 * row), "|", markersize=8, **look)
        if fit is None:
            continue
        label = name or fit.description.replace(" by ", " by\n").replace(" with an ", ",\n").split(", Ben")[0]
        ax.plot(times, fit.distribution.cdf(times), style.DASHES[row % 4], color=colour, label=label)
        if level is not None:
            _band(ax, fit, times[np.linspace(0, times.size - 1, 30).astype(int)], level, bounds, colour)
        for fraction, life in zip(fractions, lives[row], strict=True):
            if 0 < life < np.inf:
                _read_off(ax, life, fraction, colour, len(ax.texts))
    ax.set(xlabel=style.time_label(sets[0][1].time_unit if unit is None else unit))
    ax.set(ylabel=f"Failed, % ({'Weibull' if line.name == 'weibull' else line.name} paper)")
    if line.name != "normal":
        style.plain_log_ticks(ax)
    if legend:
        style.legend(ax)
    return ax


def _band(ax: Axes, fit: Fit | Weibayes, times: Array, level: float, method: str | None, colour: str) -> None:
    try:
        band = fit.reliability_interval(times, level, method)
    except FitError:
        if method is not None:
            raise
        ax.plot([], [], " ", label="no band exists for this fit")
        return
    label = f"{100 * level:g}% two-sided, {band.method.replace('_', ' ')}"
    ax.fill_between(times, 1 - band.high, 1 - band.low, color=colour, alpha=0.13, linewidth=0, label=label)


def hazard_plot(items: Item | Mapping[str, Item], unit: str | None = None, ax: Axes | None = None) -> Axes:
    """Nelson's cumulative hazard on log-log paper, where a Weibull is a line whose slope is the shape."""
    ax, sets = style.axes(ax, (8.5, 4.5)), named(items)
    for (name, data, fit), colour, marker in zip(sets, cycle(style.COLOURS), cycle(style.MARKERS)):
        steps = kaplan_meier(data) if data.arrays.entry is not None else plotting_positions(data)
        hazard = (
            steps["cumulative_hazard"] if data.arrays.entry is None else (steps["failed"] / steps["at_risk"]).cumsum()
        )
        time, hazard = _thinned(steps["time"].to_numpy(), hazard.to_numpy())
        ax.plot(time, hazard, marker, color=colour, markersize=4.5, label=name or "failures")
        if fit and time.size:
            times = _span(time, True)
            ax.plot(times, -fit.distribution.logsf(times), color=colour, label=f"{name} line".strip())
    ax.set(xscale="log", yscale="log", ylabel="Cumulative hazard H")
    ax.set(xlabel=style.time_label(sets[0][1].time_unit if unit is None else unit))
    style.plain_log_ticks(ax)
    style.plain_log_ticks(ax, "y")
    style.legend(ax)
    return ax
