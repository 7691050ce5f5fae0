"""Likelihood contours, and a fit over the Kaplan-Meier or Turnbull estimate."""

from collections.abc import Mapping, Sequence
from itertools import cycle

import numpy as np
from matplotlib.axes import Axes

from reliab_lab import _checks
from reliab_lab._checks import Array
from reliab_lab.data.life_data import LifeData
from reliab_lab.distributions import Distribution
from reliab_lab.fitting import Fit, kaplan_meier, turnbull
from reliab_lab.fitting.uncertainty.bounds.region import likelihood_region
from reliab_lab.plots import style
from reliab_lab.plots.items import CURVE_POINTS, Item, entries_of, time_label
from reliab_lab.text.names import model_name
from reliab_lab.text.numbers import exact_percent

_MOST_STEPS = 2000


def likelihood_contour(
    items: Fit | LifeData | Mapping[str, Fit | LifeData],
    levels: Sequence[float] = (0.90,),
    unit: str = "",
    ax: Axes | None = None,
) -> Axes:
    """The joint confidence regions of the Weibull shape and scale, around the likelihood's peak.

    Parameters
    ----------
    items : LifeData, Fit, or a mapping of names to them
        Only the data of a fit are used: the region is the two-parameter Weibull's, whatever the fit's model.
    levels : sequence of float
        The confidence of each region, between 0 and 1.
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
    >>> fit = rl.fit(rl.LifeData([16, 34, 53, 75, 93, 120], [130, 130]))
    >>> ax = plots.likelihood_contour(fit, levels=[0.5, 0.9], ax=plots.figure())
    >>> ax.get_legend_handles_labels()[1]
    ['50%', '90%']
    """
    ax = style.axes(ax)
    for entry in entries_of(items):
        for level, dashes in zip(levels, cycle(style.DASHES)):
            peak, shape, scale = likelihood_region(entry.data, _checks.probability("levels", level))
            ax.plot(scale, shape, dashes, color=entry.colour, label=f"{entry.name} {exact_percent(level)}".strip())
            ax.plot(peak.params["scale"], peak.params["shape"], "+", color=entry.colour, markersize=9)
    ax.set(xscale="log", xlabel=style.time_label(unit, "Scale η"), ylabel="Shape β")
    style.plain_log_ticks(ax)
    style.legend(ax)
    return ax


def survival_plot(items: Item | Mapping[str, Item], unit: str | None = None, ax: Axes | None = None) -> Axes:
    """Fitted reliability over Kaplan-Meier with its 90% bounds, or over Turnbull for interval-censored data.

    If all the units entered late (left truncation), both are for a unit that has reached the earliest entry.

    Parameters
    ----------
    items : LifeData, Fit, or a mapping of names to them
        The data to show. A fit brings its own, and adds its curve.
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
    >>> plots.survival_plot(fit, ax=plots.figure()).get_legend_handles_labels()[1]
    ['Kaplan-Meier, 90% bounds', 'Weibull']
    """
    ax = style.axes(ax)
    entries = entries_of(items)
    for entry in entries:
        if entry.first_with_data:
            if len(entries) == 1 or entry.shares_data:
                _model_free(ax, entry.data, "black", prefix="")
            else:
                _model_free(ax, entry.data, entry.colour, prefix=f"{entry.name}, ")
        if entry.fit:
            times = np.linspace(0, entry.data.greatest_age, CURVE_POINTS)
            survival = _survival_since_entry(entry.fit.distribution, entry.data, times)
            label = entry.name or style.plain(model_name(entry.fit.model))
            ax.plot(times, survival, entry.dashes, color=entry.colour, label=label)
    ax.set(xlabel=time_label(entries, unit), ylabel="Reliability R(t)")
    ax.margins(x=0.01)
    style.legend(ax)
    return ax


def _survival_since_entry(life: Distribution, data: LifeData, times: Array) -> Array:
    """R(t) given survival to the earliest entry, which is all that a model-free estimate can show."""
    earliest = 0 if data.arrays.entry is None else data.arrays.entry.min()
    reached = life.sf(earliest) if earliest else 1
    return np.minimum(life.sf(times) / reached, 1)


def _model_free(ax: Axes, data: LifeData, colour: str, prefix: str) -> None:
    if data.arrays.end is not None:
        steps = turnbull(data)
        ax.plot(steps["time"], 1 - steps["probability"], "o", color=colour, markersize=4, label=prefix + "Turnbull")
        return
    steps = kaplan_meier(data)
    steps = steps.iloc[:: 1 + len(steps) // _MOST_STEPS]
    time = np.concatenate([[0], steps["time"], [data.greatest_age]])

    def heights(column: str) -> Array:
        from_new = np.append(1, steps[column])
        return np.append(from_new, from_new[-1])

    ax.step(
        time, heights("reliability"), where="post", color=colour, linewidth=1, label=prefix + "Kaplan-Meier, 90% bounds"
    )
    ax.fill_between(time, heights("low"), heights("high"), step="post", color=colour, alpha=0.08, linewidth=0)
