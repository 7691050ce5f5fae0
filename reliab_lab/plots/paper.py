"""Probability plots, such as the Weibull plot, and cumulative hazard plots.

Reference: Nelson (1982), Applied Life Data Analysis.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from itertools import cycle
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.lines import Line2D
from matplotlib.ticker import NullLocator

from reliab_lab import _checks
from reliab_lab._checks import Array
from reliab_lab.data.life_arrays import SUSPENDED
from reliab_lab.data.life_data import LifeData
from reliab_lab.errors import FitError, InputError
from reliab_lab.fitting import Fit, kaplan_meier, plotting_positions, turnbull
from reliab_lab.fitting.estimation.location_scale import Paper
from reliab_lab.fitting.models.lines import LINES
from reliab_lab.fitting.uncertainty.lives import Bounded
from reliab_lab.fitting.weibayes import Weibayes
from reliab_lab.plots import results_box, style
from reliab_lab.plots.items import Entry, Item, entries_of, spanning, thinned, time_label
from reliab_lab.plots.results_box import Key
from reliab_lab.systems import series
from reliab_lab.text.names import capitalised, method_name, model_name
from reliab_lab.text.numbers import counted, exact_percent, number

# In the order in which they get room on the axis.
_PERCENTS = [10, 1, 90, 50, 99, 99.9, *(10.0**-k for k in range(1, 16)), 5, 20, 2, 30, 70, 0.5, 0.2, 99.99, 0.05, 0.02]
_MOST_LABELS = 17  # that fit along the probability axis
_BAND_POINTS = 30
_KEYS_THAT_FIT = 3  # with their results, beside a figure of the usual height
_ROWS_OF_TICKS = 7
_TITLE_WIDTH = 55  # letters
_LABEL_WIDTH = 36


@dataclass(frozen=True)
class _Points:
    times: Array
    fractions: Array
    method: str  # as the legend names it


@dataclass(frozen=True, eq=False)
class _Curve:
    name: str  # as the user wrote it
    life: Bounded
    colour: str
    dashes: str
    row: int = 0  # of the item that it belongs to
    is_mode: bool = False


@dataclass
class _Drawn:
    """What is on the paper, for the legend and the box to explain."""

    unit: str
    points: dict[LifeData, Line2D] = field(default_factory=dict)
    positions: list[str] = field(default_factory=list)
    ticks: list[Line2D] = field(default_factory=list)
    lines: list[Any] = field(default_factory=list)
    levels: list[str] = field(default_factory=list)
    methods: list[str] = field(default_factory=list)
    unbounded: list[_Curve] = field(default_factory=list)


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


def _times_to_show(entries: list[Entry], curves: list[_Curve], points: list[_Points], fractions: Array) -> Array:
    """The times for which the axis must have room."""
    times = [own.times for own in points]
    times.append(np.array([entry.data.greatest_age for entry in entries]))
    for curve in curves:
        if not curve.is_mode:
            b_lives = curve.life.distribution.ppf(fractions)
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
    *,
    title: str | None = None,
    modes: Mapping[str, Fit | Weibayes] | None = None,
) -> Axes:
    """Life data and fits on probability paper, with the parameters, the counts and the method beside them.

    Ticks along the bottom mark suspensions.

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
        The unit of time, for the axis label and the scale. By default that of the first item's data.
    ax : Axes, optional
        Where to draw. By default a new figure.
    legend : bool
        Whether to draw the legend and the box of results. Too many items for the figure's height are only named.
    title : str, optional
        By default it names the paper, unless there is no legend. "" leaves it out.
    modes : mapping of names to fits, optional
        The fit of each failure mode, as ``rl.fitting.fit_modes`` gives them; ``items`` is then the pooled life data.
        The curve, its band and the B-lives are those of the modes in series, and each mode is a thin line.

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
    entries = entries_of(items)
    names = [str(name) for name in items] if isinstance(items, Mapping) else [""]
    curves = _curves_of_modes(entries, modes) if modes is not None else _curves_of(entries, names)
    fits = [curve.life for curve in curves if isinstance(curve.life, Fit | Weibayes)]
    paper = _paper_name(paper, fits[0] if modes else entries[0].fit)
    logarithmic = paper != "normal"
    fractions = np.array([_checks.probability("b_lives", value) for value in b_lives])
    points = [_points(entry) for entry in entries]
    further_keys = max(len(entries), len(curves)) - _KEYS_THAT_FIT
    ax = style.axes(ax, (8.5, float(np.clip(4.8 + 0.55 * further_keys, 4.8, 9))))

    lowest, highest = _fraction_range(np.concatenate([fractions, *(own.fractions for own in points)]))
    _rule(ax, LINES[paper].paper, lowest, highest)
    times = spanning(_times_to_show(entries, curves, points, fractions), logarithmic)
    ax.set(xscale="log" if logarithmic else "linear", xlim=times[[0, -1]])

    drawn = _Drawn(entries[0].data.time_unit if unit is None else unit)
    for entry, own in zip(entries, points, strict=True):
        if entry.first_with_data:
            _draw_data(ax, entry, own, drawn, in_black=entry.shares_data or modes is not None)
    for curve in curves:
        _draw_curve(ax, curve, times, fractions, drawn)
        if level is not None and not curve.is_mode:
            _draw_band(ax, curve, times, level, bounds, drawn)

    paper_title = model_name(paper)
    ax.set(xlabel=time_label(entries, unit), ylabel=f"Failed, % ({paper_title} paper)")
    if logarithmic:
        style.plain_log_ticks(ax)
    if title is None and legend and not ax.get_title():
        title = f"{capitalised(paper_title)} probability plot"
    if title:
        ax.set_title("\n".join(style.wrapped(title, _TITLE_WIDTH, most=2)), fontsize=11)
    if legend:
        _explain(ax, entries, names, curves, drawn)
    return ax


def _curves_of(entries: list[Entry], names: list[str]) -> list[_Curve]:
    curves = []
    for entry, name in zip(entries, names, strict=True):
        if entry.fit:
            words = model_name(name) if name == entry.fit.model else name
            curves.append(_Curve(words or entry.fit.description, entry.fit, entry.colour, entry.dashes, entry.row))
    return curves


def _curves_of_modes(entries: list[Entry], modes: Mapping[str, Fit | Weibayes]) -> list[_Curve]:
    if len(entries) > 1 or entries[0].fit:
        raise InputError("With modes, items must be the life data alone: probability_plot(data, modes=fits).")
    if not (isinstance(modes, Mapping) and modes and all(isinstance(fit, Fit | Weibayes) for fit in modes.values())):
        raise InputError("modes must map the name of each mode to its fit, as rl.fitting.fit_modes(data) does.")
    curves = [_Curve("all modes together", series(*modes.values()), style.BLUE, "-")]
    looks = zip(cycle(style.COLOURS[1:]), cycle(style.DASHES[1:]))
    for (name, fit), (colour, dashes) in zip(modes.items(), looks, strict=False):
        curves.append(_Curve(f"{name} alone", fit, colour, dashes, is_mode=True))
    return curves


def _draw_data(ax: Axes, entry: Entry, points: _Points, drawn: _Drawn, in_black: bool) -> None:
    name = "" if entry.shares_data else entry.name
    look: dict[str, Any] = {"color": "black" if in_black else entry.colour, "zorder": 3}
    if points.times.size:
        label = f"{name or 'failures'}, {points.method}"
        (mark,) = ax.plot(points.times, points.fractions, entry.marker, markersize=4.5, label=label, **look)
        drawn.points[entry.data] = mark
        drawn.positions.append(points.method)
    (stops,) = thinned(np.unique(_suspensions(entry.data)))
    if stops.size:
        heights = np.full(stops.size, 0.02 + 0.03 * (entry.row % _ROWS_OF_TICKS))  # as shares of the Axes' height
        label = f"{name} suspensions".strip()
        drawn.ticks += ax.plot(
            stops, heights, "|", markersize=8, transform=ax.get_xaxis_transform(), label=label, **look
        )


def _draw_curve(ax: Axes, curve: _Curve, times: Array, fractions: Array, drawn: _Drawn) -> None:
    life = curve.life.distribution
    label = "\n".join(style.wrapped(curve.name, _LABEL_WIDTH, most=3))
    look: dict[str, Any] = {"linewidth": 1.1, "zorder": 1.9} if curve.is_mode else {"linewidth": 1.6}
    drawn.lines += ax.plot(times, life.cdf(times), curve.dashes, color=curve.colour, label=label, **look)
    if curve.is_mode:
        return
    for fraction, age in zip(fractions, life.ppf(fractions), strict=True):
        if 0 < age < np.inf:
            _read_off(ax, age, fraction, curve.colour)


def _draw_band(ax: Axes, curve: _Curve, times: Array, level: float, method: str | None, drawn: _Drawn) -> None:
    times = times[np.linspace(0, times.size - 1, _BAND_POINTS).astype(int)]
    try:
        band = curve.life.reliability_interval(times, level, method)
    except FitError:
        if method is not None:
            raise
        drawn.unbounded.append(curve)
        return
    label = f"{exact_percent(level)} two-sided"
    if isinstance(curve.life, Weibayes) and not curve.life.data.n_failures:
        label = f"{exact_percent((1 + level) / 2)} one-sided"  # the other side is open
    drawn.levels.append(label)
    drawn.methods.append(method_name(band.method))
    look: dict[str, Any] = {"color": curve.colour, "alpha": 0.13, "linewidth": 0}
    ax.fill_between(times, 1 - band.high, 1 - band.low, label=f"{label}, {drawn.methods[-1]}", **look)


def _explain(ax: Axes, entries: list[Entry], names: list[str], curves: list[_Curve], drawn: _Drawn) -> None:
    """The box holds what is common to the whole plot, and the legend what belongs to one curve."""
    fits = [curve.life for curve in curves if isinstance(curve.life, Fit | Weibayes)]
    common = {
        "Model": {model_name(fit.model) for fit in fits},
        "Method": {results_box.method_of(fit) for fit in fits},
    }
    shared = {name: values.pop() for name, values in common.items() if len(values) == 1}
    one_sample = len({entry.data for entry in entries}) == 1
    alone = len(curves) == 1 and one_sample

    keys = []
    if one_sample and drawn.points:
        keys.append(Key(drawn.points[entries[0].data], names[0] if names[0] and not entries[0].fit else "failures"))
    for curve, line in zip(curves, drawn.lines, strict=True):
        details = [] if alone else _details(curve, shared, drawn)
        if not one_sample:
            data = entries[curve.row].data
            details.append(_counts(data))
            line = (line, drawn.points[data]) if data in drawn.points else line
        keys.append(Key(line, "fitted life" if alone and not names[curve.row] else curve.name, details))
    for entry, name in zip(entries, names, strict=True):
        if not (one_sample or entry.fit):
            mark = drawn.points.get(entry.data) or Line2D([], [], marker="|", linestyle="none", color=entry.colour)
            keys.append(Key(mark, name, [_counts(entry.data)]))
    if drawn.ticks:
        tick = drawn.ticks[0] if one_sample else Line2D([], [], marker="|", linestyle="none", color="black")
        keys.append(Key(tick, "suspensions"))

    rows = {"Model": shared["Model"]} if "Model" in shared else {}
    if rows and any(curve.is_mode for curve in curves):
        rows["Model"] += " modes in series"
    if alone:
        rows |= results_box.estimate_rows(fits[0], drawn.unit)
    if one_sample:
        rows |= results_box.count_rows(entries[0].data)
    rows |= shared
    if drawn.positions:
        rows["Points"] = _each_once(drawn.positions)
    if drawn.levels:
        rows["Bounds"] = f"{_each_once(drawn.levels)}, {_each_once(drawn.methods)}"
    elif drawn.unbounded:
        rows["Bounds"] = "none exist"
    results_box.draw(ax, keys, rows or {"Failures": "none"})


def _details(curve: _Curve, shared: dict[str, str], drawn: _Drawn) -> list[str]:
    fit = curve.life
    if not isinstance(fit, Fit | Weibayes):
        return []
    own = {"Model": model_name(fit.model), "Method": results_box.method_of(fit)}
    details = [words for name, words in own.items() if name not in shared and words != curve.name]
    details += [f"{name} {value}" for name, value in results_box.estimates(fit, drawn.unit).items()]
    if curve.is_mode:
        details.append(counted(fit.data.n_failures, "failure"))
    if curve in drawn.unbounded:
        details.append("no bounds exist")
    return details


def _counts(data: LifeData) -> str:
    return f"{counted(data.n_failures, 'failure')}, {counted(data.n_suspensions, 'suspension')}"


def _each_once(texts: list[str]) -> str:
    return " or ".join(dict.fromkeys(texts))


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
