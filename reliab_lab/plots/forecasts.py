"""Pictures of the failures to come, and of the life behind an order for spares."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.ticker import MaxNLocator

from reliab_lab.plots import style
from reliab_lab.plots.fit_checks import survival_plot
from reliab_lab.spares import FailureForecast, SparesForecast
from reliab_lab.spares.lives import log_survival_ahead
from reliab_lab.text.numbers import counted, exact_percent

_DRAWS = 1000
_POINTS = 200


def failures_plot(forecast: FailureForecast, unit: str | None = None, ax: Axes | None = None) -> Axes:
    """The failures to come: in each period, and in all, with their prediction intervals.

    Parameters
    ----------
    forecast : FailureForecast
        From `reliab_lab.forecast_failures`.
    unit : str, optional
        The unit of time, for the axis label. By default that of the data.
    ax : Axes, optional
        Where to draw. By default a new figure.

    Returns
    -------
    Axes

    Examples
    --------
    >>> import reliab_lab as rl
    >>> from reliab_lab import plots
    >>> data = rl.LifeData([230, 410, 520, 790, 880], [1000], counts=[1, 1, 1, 1, 1, 200])
    >>> plots.failures_plot(rl.forecast_failures(data, 1000), ax=plots.figure()).get_title()
    'Failures to come among 200 running units'
    """
    ax = style.axes(ax)
    periods = forecast.periods
    edges = np.append(0, periods.index)
    middles = (edges[1:] + edges[:-1]) / 2
    level = exact_percent(forecast.level)
    low, total, high = (np.append(0, periods[name]) for name in ("total_low", "total_expected", "total_high"))
    ax.plot(edges, total, color=style.BLUE, label="expected in all")
    ax.fill_between(edges, low, high, color=style.BLUE, alpha=0.15, linewidth=0, label=f"{level} range in all")
    ax.bar(middles, periods["expected"], 0.7 * np.diff(edges), color=style.RED, label="expected in the period")
    ax.vlines(
        middles, periods["low"], periods["high"], color="black", linewidth=1, label=f"{level} range in the period"
    )
    title = f"Failures to come among {counted(forecast.at_risk, 'running unit')}"
    if forecast.shipped:
        title += f" and {forecast.shipped:,} to be shipped"
    unit = forecast.fit.data.time_unit if unit is None else unit
    ax.set(title=title, xlabel=style.time_label(unit, "Time from now"), ylabel="Failures", xlim=(0, edges[-1]))
    ax.set_ylim(bottom=0)
    ax.yaxis.set_major_locator(MaxNLocator(integer=True))
    style.legend(ax)
    return ax


def fleet_life_plot(forecast: SparesForecast, ax: Axes | None = None, *, unit: str | None = None) -> Axes:
    """The life on which an order rests, over the record, as far as the running units will go.

    Parameters
    ----------
    forecast : SparesForecast
        From `reliab_lab.forecast_spares`.
    ax : Axes, optional
        Where to draw. By default a new figure.
    unit : str, optional
        The unit of time, for the axis label. By default that of the data.

    Returns
    -------
    Axes

    Examples
    --------
    >>> import reliab_lab as rl
    >>> from reliab_lab import plots
    >>> forecast = rl.forecast_spares(rl.Weibull(2, 1000), new_positions=20)
    >>> plots.fleet_life_plot(forecast, ax=plots.figure()).get_legend_handles_labels()[1]
    ['life given']
    """
    ax = style.axes(ax)
    situation = forecast.situation
    data = forecast.data
    reached = situation.fleet.ages.max(initial=0) + forecast.lead_time + forecast.horizon
    if data is None:
        ages = np.linspace(0, max(reached, forecast.life.ppf(0.95)), _POINTS)
        ax.plot(ages, forecast.life.sf(ages), color=style.BLUE, label="life given")
    else:
        if data.n_failures:
            survival_plot(data, ax=ax)
        first = 0.0 if data.arrays.entry is None else data.arrays.entry.min()  # where the record's own curve starts
        ages = np.linspace(first, max(reached, data.greatest_age), _POINTS)
        lives = situation.belief.blend(_DRAWS, np.random.default_rng(0))
        survival = np.exp(log_survival_ahead(lives, np.full(_POINTS, first), ages - first))
        low, middle, high = np.quantile(survival, [0.05, 0.5, 0.95], axis=0)
        ax.plot(ages, middle, color=style.BLUE, label="life behind the order")
        ax.fill_between(ages, low, high, color=style.BLUE, alpha=0.15, linewidth=0, label="its 90% range")
        if situation.belief.weights[0] < 1:
            single = forecast.life.sf(ages) / forecast.life.sf(first)
            ax.plot(ages, single, "--", color=style.RED, label="one Weibull")
    if unit is None:
        unit = data.time_unit if data else ""
    ax.set(xlabel=style.time_label(unit, "Age"), ylabel="Reliability R(t)", ylim=(0, 1.02))
    ax.set_xlim(0, ages[-1])
    style.legend(ax)
    return ax
