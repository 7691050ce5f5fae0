"""Probability paper and hazard paper."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.ticker import NullLocator

from reliab_lab import _checks
from reliab_lab._checks import Array
from reliab_lab.data.life_arrays import SUSPENDED
from reliab_lab.data.life_data import LifeData
from reliab_lab.errors import FitError
from reliab_lab.fitting import Fit, kaplan_meier, plotting_positions, turnbull
from reliab_lab.fitting.location_scale import Paper
from reliab_lab.fitting.models.lines import LINES
from reliab_lab.fitting.weibayes import Weibayes
from reliab_lab.plots import style
from reliab_lab.plots.items import Entry, Item, entries_of, spanning, thinned, time_label
from reliab_lab.wording import number

# In the order in which they get room on the axis.
_PERCENTS = [10, 1, 90, 50, 99, 99.9, *(10.0**-k for k in range(1, 16)), 5, 20, 2, 30, 70, 0.5, 0.2, 99.99, 0.05, 0.02]
_MOST_LABELS = 17  # that fit along the probability axis
_BAND_POINTS = 30


@dataclass(frozen=True)
class _Points:
    times: Array
    fractions: Array
    method: str  # as the legend names it


def _points(entry: Entry) -> _Points:
    """The estimate of the fraction failed that needs no model, by the method that suits the kind of records."""
    data = entry.data
    if data.arrays.end is not None:
        method = "Turnbull"
        table = turnbull(data)
    elif not data.is_right_censored:
        method = "Kaplan-Meier"
        table = turnbull(data)
        table["probability"] -= np.diff(table["probability"], prepend=0) / 2  # the middle of each step, as ranks are
    elif getattr(entry.fit, "positions", "") == "exact":
        method = "exact ranks"
        table = plotting_positions(data, "exact")
    else:
        method = "Benard's ranks"
        table = plotting_positions(data, "benard")
    table = table[table["probability"] < 1 - 1e-9]  # the paper has no place for 100%
    times, fractions = thinned(table["time"].to_numpy(), table["probability"].to_numpy())
    return _Points(times, fractions, method)


def _suspensions(data: LifeData) -> Array:
    return data.arrays.of(SUSPENDED)[0]


def _paper_name(paper: str | None, fit: Fit | Weibayes | None) -> str:
    """The paper asked for, or else that on which ``fit`` is straight, or else Weibull's."""
    if paper:
        return _checks.choice("paper", paper, LINES)
    return fit.model if fit and fit.model in LINES else "weibull"


def _times_to_show(entries: list[Entry], points: list[_Points], fractions: Array) -> Array:
    """The times for which the axis must have room."""
    times = [own.times for own in points]
    for entry in entries:
        times.append(np.array([entry.data.greatest_age]))
        if entry.fit:
            b_lives = entry.fit.distribution.ppf(fractions)
            times += [b_lives, b_lives / 2]  # with room for the band on their left
    shown = np.concatenate(times)
    shown = shown[(shown > 0) & np.isfinite(shown)]
    stops = np.concatenate([_suspensions(entry.data) for entry in entries])
    earliest = shown.min(initial=np.inf) / 5  # suspensions before this would squeeze the plot
    return np.append(shown, stops[stops > earliest])


def _fraction_range(fractions: Array) -> tuple[float, float]:
    """The range of the probability axis. Where few have failed, it leaves room above for the line."""
    greatest = fractions.max(initial=0)
    headroom = min(0.5, 5 * max(greatest, 0.02))
    return fractions.min(initial=0.05), min(0.9999, max(greatest, headroom))


def _rule(ax: Axes, paper: Paper, lowest: float, highest: float) -> None:
    """A probability scale that holds these fractions, with as many labels as there is room for."""
    style.probability_scale(ax, paper)
    bottom, top = paper.height(np.array([lowest, highest])) + [-0.5, 0.4]
    ticks: list[float] = []
    for fraction in np.array(_PERCENTS) / 100:
        height = paper.height(fraction)
        gaps = np.abs(paper.height(np.array(ticks)) - height)
        crowded = np.any(gaps < (top - bottom) / _MOST_LABELS)
        if bottom <= height <= top and not crowded:
            ticks.append(fraction)
    ax.set_yticks(sorted(ticks))
    ax.yaxis.set_minor_locator(NullLocator())
    ax.set(ylim=paper.cdf(np.array([bottom, top])))


def _read_off(ax: Axes, life: float, fraction: float, colour: str) -> None:
    """Marks a B-life, with its label above those already there."""
    left = ax.get_xlim()[0]
    floor = ax.get_ylim()[0]
    ax.plot([left, life, life], [fraction, fraction, floor], ":", color=colour, linewidth=1.2)
    look: dict[str, Any] = {
        "color": colour,
        "fontsize": 9,
        "bbox": {"facecolor": "white", "alpha": 0.8, "linewidth": 0, "pad": 1},
    }
    text = f"B{100 * fraction:g} = {number(life, 3)}"
    ax.annotate(text, (life, floor), (4, 16 + 13 * len(ax.texts)), textcoords="offset points", **look)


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
    """Life data and fits on probability paper. Ticks along the bottom mark suspensions.

    Parameters
    ----------
    items : LifeData, Fit, or a mapping of names to them
        The data to show. A fit brings its own, and adds its curve.
    paper : {"weibull", "lognormal", "normal"}, optional
        By default that of the first item's model, or Weibull paper if it has none. Other models draw as curves.
    level : float or None
        The confidence of each fit's two-sided band, between 0 and 1. None draws no band.
    bounds : str, optional
        The method of the band, as in ``Fit.reliability_interval``, which also sets the default.
    b_lives : sequence of float
        Fractions failed at which to read off each fit's age: 0.1 marks B10.
    unit : str, optional
        The unit of time, for the axis label. By default that of the first item's data.
    ax : Axes, optional
        Where to draw. By default a new figure.
    legend : bool
        Whether to draw the legend.

    Returns
    -------
    Axes

    Examples
    --------
    >>> import reliab_lab as rl
    >>> from reliab_lab import plots
    >>> fit = rl.fit(rl.LifeData([16, 34, 53, 75, 93, 120], [130, 130]))
    >>> plots.probability_plot(fit, b_lives=[0.1], ax=plots.figure()).get_ylabel()
    'Failed, % (Weibull paper)'
    """
    ax = style.axes(ax, (8.5, 4.8))
    entries = entries_of(items)
    paper = _paper_name(paper, entries[0].fit)
    logarithmic = paper != "normal"
    fractions = np.array([_checks.probability("b_lives", value) for value in b_lives])
    points = [_points(entry) for entry in entries]

    lowest, highest = _fraction_range(np.concatenate([fractions, *(own.fractions for own in points)]))
    _rule(ax, LINES[paper].paper, lowest, highest)
    times = spanning(_times_to_show(entries, points, fractions), logarithmic)
    ax.set(xscale="log" if logarithmic else "linear", xlim=times[[0, -1]])

    for entry, own in zip(entries, points, strict=True):
        if entry.first_with_data:
            _draw_data(ax, entry, own)
        fit = entry.fit
        if fit is None:
            continue
        label = entry.name or _short_description(fit)
        ax.plot(times, fit.distribution.cdf(times), entry.dashes, color=entry.colour, label=label)
        if level is not None:
            _band(ax, fit, times, level, bounds, entry.colour)
        for fraction, life in zip(fractions, fit.distribution.ppf(fractions), strict=True):
            if 0 < life < np.inf:
                _read_off(ax, life, fraction, entry.colour)

    paper_title = "Weibull" if paper == "weibull" else paper
    ax.set(xlabel=time_label(entries, unit), ylabel=f"Failed, % ({paper_title} paper)")
    if logarithmic:
        style.plain_log_ticks(ax)
    if legend:
        style.legend(ax)
    return ax


def _draw_data(ax: Axes, entry: Entry, points: _Points) -> None:
    name = "" if entry.shares_data else entry.name
    look: dict[str, Any] = {"color": "black" if entry.shares_data else entry.colour, "zorder": 3}
    if points.times.size:
        label = f"{name or 'failures'}, {points.method}"
        ax.plot(points.times, points.fractions, entry.marker, markersize=4.5, label=label, **look)
    (stops,) = thinned(np.unique(_suspensions(entry.data)))
    if stops.size:
        heights = np.full(stops.size, 0.02 + 0.03 * entry.row)  # as shares of the Axes' height
        label = f"{name} suspensions".strip()
        ax.plot(stops, heights, "|", markersize=8, transform=ax.get_xaxis_transform(), label=label, **look)


def _short_description(fit: Fit | Weibayes) -> str:
    """The model and the method on two lines. Benard's ranks are left to the label of the points."""
    two_lines = fit.description.replace(" by ", " by\n").replace(" with an ", ",\n")
    return two_lines.split(", Benard")[0]


def _band(ax: Axes, fit: Fit | Weibayes, times: Array, level: float, method: str | None, colour: str) -> None:
    times = times[np.linspace(0, times.size - 1, _BAND_POINTS).astype(int)]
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
    """Nelson's cumulative hazard on log-log paper, where a Weibull is a line whose slope is the shape.

    Parameters
    ----------
    items : LifeData, Fit, or a mapping of names to them
        The data to show. A fit brings its own, and adds its curve. Failures need exact times.
    unit : str, optional
        The unit of time, for the axis label. By default that of the first item's data.
    ax : Axes, optional
        Where to draw. By default a new figure.

    Returns
    -------
    Axes

    Examples
    --------
    >>> import reliab_lab as rl
    >>> from reliab_lab import plots
    >>> fit = rl.fit(rl.LifeData([16, 34, 53, 75, 93, 120], [130, 130]))
    >>> plots.hazard_plot(fit, ax=plots.figure()).get_ylabel()
    'Cumulative hazard H'
    """
    ax = style.axes(ax, (8.5, 4.5))
    entries = entries_of(items)
    for entry in entries:
        failures, hazards = thinned(*_cumulative_hazard(entry.data))
        ax.plot(failures, hazards, entry.marker, color=entry.colour, markersize=4.5, label=entry.name or "failures")
        if entry.fit and failures.size:
            times = spanning(failures, logarithmic=True)
            label = f"{entry.name} line".strip()
            ax.plot(times, -entry.fit.distribution.logsf(times), color=entry.colour, label=label)
    ax.set(xscale="log", yscale="log", xlabel=time_label(entries, unit), ylabel="Cumulative hazard H")
    style.plain_log_ticks(ax)
    style.plain_log_ticks(ax, "y")
    style.legend(ax)
    return ax


def _cumulative_hazard(data: LifeData) -> tuple[Array, Array]:
    """The failure times, and Nelson's estimate at each."""
    if data.arrays.entry is None:
        steps = plotting_positions(data)
        hazards = steps["cumulative_hazard"]
    else:
        steps = kaplan_meier(data)
        hazards = (steps["failed"] / steps["at_risk"]).cumsum()
    return steps["time"].to_numpy(), hazards.to_numpy()
