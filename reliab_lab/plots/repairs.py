"""Pictures of a repair log."""

from collections.abc import Mapping
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.lines import Line2D

from reliab_lab._checks import Array
from reliab_lab.data.run_log import RunLog
from reliab_lab.errors import InputError
from reliab_lab.plots import results_box, style
from reliab_lab.plots.results_box import Key
from reliab_lab.repairable import cumulative, display
from reliab_lab.repairable.histories import Histories, checked_histories
from reliab_lab.repairable.process import Process
from reliab_lab.repairable.result import RepairFit, process_of
from reliab_lab.text.names import capitalised
from reliab_lab.text.numbers import exact_percent, number

SIZE = (8.5, 4.2)
_POINTS = 120
_MOST_STEPS = 2000
_OFF_THE_PLOT = 20  # the log of an MTBF over the age

Source = RunLog | RepairFit


def mean_cumulative_plot(
    source: Source | Mapping[str, Source],
    level: float = 0.90,
    ax: Axes | None = None,
    *,
    title: str | None = None,
    unit: str | None = None,
) -> Axes:
    """The mean number of repairs of a machine against its age, with bounds. It bends up if machines get worse.

    Parameters
    ----------
    source : RunLog, RepairFit or dict
        A fit adds its curve. A dict of several, by name, compares fleets.
    level : float
        The confidence of the band.
    ax : Axes, optional
        Where to draw. By default a new figure.
    title : str, optional
        Above the plot.
    unit : str, optional
        The unit of time. By default that of the log.

    Returns
    -------
    Axes

    Examples
    --------
    >>> import reliab_lab as rl
    >>> from reliab_lab import plots
    >>> log = rl.RunLog(["A"] * 4, durations=[10, 30, 45, 90], failed=[True, True, True, False])
    >>> plots.mean_cumulative_plot(log, ax=plots.figure()).get_ylabel()
    'Repairs'
    """
    fleets: dict[str, Process | Histories] = {}
    for name, item in (source if isinstance(source, Mapping) else {"": source}).items():
        fleets[name] = process_of(item) if isinstance(item, RepairFit) else checked_histories(item, None)
    if not fleets:
        raise InputError("Give at least one log or fit to plot.")
    return draw_cumulative(fleets, level, ax, title, unit)


def draw_cumulative(
    fleets: Mapping[str, Process | Histories], level: float, ax: Axes | None, title: str | None, unit: str | None
) -> Axes:
    ax = style.axes(ax, SIZE)
    records = [fleet.histories if isinstance(fleet, Process) else fleet for fleet in fleets.values()]
    unit = records[0].time_unit if unit is None else unit
    is_alone = len(fleets) == 1
    keys = []
    for place, ((name, fleet), histories) in enumerate(zip(fleets.items(), records, strict=True)):
        colour = style.COLOURS[place % len(style.COLOURS)]
        steps = _draw_steps(ax, histories, level, colour)
        keys.append(Key(steps, name or "as counted", [] if is_alone else [display.counts(histories)]))
        if isinstance(fleet, Process):
            curve = _draw_curve(ax, fleet, style.RED if is_alone else colour)
            keys.append(Key(curve, display.curve_name(fleet)))
    rows = _rows(next(iter(fleets.values())), unit) if is_alone else {}
    results_box.draw(ax, keys, rows | {"Band": f"{exact_percent(level)}, on the count"})
    is_one_machine = all(histories.n_machines == 1 for histories in records)
    ax.set(xlabel=style.time_label(unit, "Age"), ylabel="Repairs" if is_one_machine else "Repairs of a machine, mean")
    ax.set_xlim(0, 1.01 * max(histories.end.max() for histories in records))
    ax.set_ylim(0, None if any(histories.n_repairs for histories in records) else 1)
    ax.set_title(style.plain(title or "Repairs against age"))
    return ax


def _thinned(size: int) -> Array:
    return np.unique(np.linspace(0, size - 1, min(size, _MOST_STEPS)).astype(int))


def _draw_steps(ax: Axes, histories: Histories, level: float, colour: str) -> Line2D:
    table = cumulative.table_of(histories, level)
    table = table.iloc[_thinned(len(table))]
    ages = np.concatenate([[0], table.index, [histories.end.max()]])
    mean, low, high = (np.pad(np.append(0, table[name]), (0, 1), "edge") for name in ("mean", "low", "high"))
    ax.fill_between(ages, low, high, step="post", color=colour, alpha=0.15, linewidth=0)
    return ax.step(ages, mean, where="post", color=colour)[0]


def _draw_curve(ax: Axes, process: Process, colour: str) -> Line2D:
    ages = process.since + process.likelihood.span * np.linspace(1e-3, 1, _POINTS) ** 2
    fitted = process.repairs_before + np.exp(process.estimate(process.log_repairs(ages)))
    return ax.plot(ages, fitted, "--", color=colour)[0]


def _rows(fleet: Process | Histories, unit: str) -> dict[str, str]:
    histories = fleet.histories if isinstance(fleet, Process) else fleet
    rows = {"Machines": f"{histories.n_machines:,}", "Repairs": f"{histories.n_repairs:,}"}
    if not isinstance(fleet, Process):
        return rows
    unit = style.shortened(unit, 20)
    params = RepairFit(fleet).params
    if "shape" in params:
        rows |= {"Shape β": number(params["shape"], 3), "Scale": f"{number(params['scale'], 3)} {unit}"}
    elif params["gamma1"]:
        change = "Rate doubles in" if params["gamma1"] > 0 else "Rate halves in"
        rows[change] = f"{number(np.log(2) / abs(params['gamma1']), 3)} {unit}"
    with np.errstate(over="ignore"):  # a rate that has died away
        mtbf = np.exp(fleet.estimate(fleet.log_mtbf(None))[0])
    return rows | {"Present MTBF": f"{number(mtbf, 3)} {unit}"}


def duane_plot(fit: RepairFit, ax: Axes | None = None, *, title: str | None = None, unit: str | None = None) -> Axes:
    """The MTBF against age, on logarithmic axes. A power law is a straight line, which rises if reliability grows.

    Parameters
    ----------
    fit : RepairFit
        From `reliab_lab.repairable.fit`.
    ax : Axes, optional
        Where to draw. By default a new figure.
    title : str, optional
        Above the plot.
    unit : str, optional
        The unit of time. By default that of the log.

    Returns
    -------
    Axes

    Examples
    --------
    >>> import reliab_lab as rl
    >>> from reliab_lab import plots
    >>> log = rl.RunLog(["A"] * 4, durations=[10, 30, 45, 90], failed=[True, True, True, False])
    >>> plots.duane_plot(rl.repairable.fit(log), ax=plots.figure()).get_yscale()
    'log'
    """
    if not isinstance(fit, RepairFit):
        raise InputError(f"A Duane plot takes a fit, not {type(fit).__name__}. Make one with rl.repairable.fit(log).")
    process = process_of(fit)
    histories = process.histories
    unit = histories.time_unit if unit is None else unit
    ax = style.axes(ax, SIZE)
    steps = cumulative.steps_of(histories)
    shown = _thinned(steps.age.size)
    shown = shown[steps.age[shown] > 0]
    points = ax.plot(steps.age[shown], steps.age[shown] / steps.mean[shown], "o", color=style.BLUE, markersize=4)

    ages = np.geomspace(max(steps.age[shown[0]], process.since * (1 + 1e-9)), histories.end.max(), _POINTS)
    repairs = process.repairs_before + np.exp(process.estimate(process.log_repairs(ages)))
    so_far = ax.plot(ages, ages / repairs, color=style.BLUE)
    logs = process.estimate(process.log_mtbf(ages))
    at_age = ax.plot(ages, np.exp(np.where(logs < np.log(ages) + _OFF_THE_PLOT, logs, np.nan)), "--", color=style.RED)
    marks: list[Any] = [*points, *so_far, *at_age]
    names = ["cumulative MTBF, as counted", "cumulative MTBF, fitted", "MTBF at that age, fitted"]
    rows = {"Curve": capitalised(display.curve_name(process))} | _rows(process, unit)
    if "shape" in fit.params:
        rows["Growth rate, 1 − β"] = number(1 - fit.params["shape"], 2)
    ax.set(xscale="log", yscale="log", xlabel=style.time_label(unit, "Age"), ylabel=style.time_label(unit, "MTBF"))
    style.plain_log_ticks(ax, "x")
    style.plain_log_ticks(ax, "y")
    ax.set_title(style.plain(title or "Duane plot"))
    results_box.draw(ax, list(map(Key, marks, names)), rows)
    return ax
