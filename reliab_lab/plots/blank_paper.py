"""Weibull paper with nothing on it, to print and plot by hand."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.ticker import LogLocator, NullFormatter

from reliab_lab import _checks
from reliab_lab.errors import InputError
from reliab_lab.fitting.estimation.location_scale import EXTREME_VALUE
from reliab_lab.plots import style

_A4_LANDSCAPE = (11.69, 8.27)  # inches
_MOST_DECADES = 8
_LABELLED_PERCENTS = [0.1, 0.2, 0.5, 1, 2, 5, 10, 20, 30, 40, 50, 70, 80, 90, 95, 99, 99.9]
_RULED_PERCENTS = [0.3, 0.4, 0.6, 0.7, 0.8, 0.9, 3, 4, 6, 7, 8, 9, 15, 25, 35, 45, 60]
_SHAPES = [0.5, 1, 1.5, 2, 3, 5]


def weibull_paper(first: float = 0.1, decades: int = 3, unit: str = "", ax: Axes | None = None) -> Axes:
    """Blank Weibull paper from 0.1% to 99.9% failed, as in Annex F of the standard, on an A4 sheet.

    The scale is the time at which a line crosses the dashed level of 63.2%. The shape is that of the ray, in the top
    left corner, to which the line is parallel.

    Parameters
    ----------
    first : float
        The time at the left edge.
    decades : int
        How many powers of ten the time axis covers, from 1 to 8.
    unit : str
        The unit of time, for the axis label.
    ax : Axes, optional
        Where to draw. Its data coordinates become times and fractions failed.

    Returns
    -------
    Axes
        Print it with ``.figure.savefig("paper.pdf")``.

    Examples
    --------
    >>> from reliab_lab import plots
    >>> plots.weibull_paper(first=10, decades=2, unit="cycles", ax=plots.figure()).get_xlabel()
    'Time, cycles'
    """
    first = _checks.positive("first", first)
    if _checks.whole("decades", decades, 1) > _MOST_DECADES:
        raise InputError(f"decades must be at most {_MOST_DECADES}, or the lines run together.")
    ax = style.axes(ax, _A4_LANDSCAPE)
    _rule_times(ax, first, first * 10.0**decades)
    _rule_fractions(ax)
    _draw_shapes(ax)
    ax.grid(which="major", color="#808080", linewidth=0.6)
    ax.grid(which="minor", color="#c8c8c8", linewidth=0.4)
    ax.spines[:].set_visible(True)
    ax.set(xlabel=style.time_label(unit), ylabel="Failed, % (Weibull paper)")
    ax.set_title("     ".join(f"{field} {'_' * 10}" for field in ("Sample size", "Failures", "Shape β", "Scale η")))
    return ax


def _rule_times(ax: Axes, first: float, last: float) -> None:
    ax.set(xscale="log", xlim=(first, last))
    style.plain_log_ticks(ax)
    ax.xaxis.set_major_locator(LogLocator(subs=(1, 2, 5) if last / first < 2e4 else (1,), numticks=99))
    ax.xaxis.set_minor_locator(LogLocator(subs=range(2, 10), numticks=99))


def _rule_fractions(ax: Axes) -> None:
    style.probability_scale(ax, EXTREME_VALUE)
    ax.set_yticks(np.array(_LABELLED_PERCENTS) / 100)
    ax.set_yticks(np.array(_RULED_PERCENTS) / 100, minor=True)
    ax.yaxis.set_minor_formatter(NullFormatter())
    ax.set(ylim=(0.001, 0.999))
    at_scale = 1 - np.exp(-1)
    ax.axhline(at_scale, color="black", linestyle="--", linewidth=0.9)
    ax.text(1.005, at_scale, "63.2: η", transform=ax.get_yaxis_transform(), va="center", fontsize=9)


def _draw_shapes(ax: Axes) -> None:
    """Rays from one point, each a Weibull of its own shape."""
    first, last = ax.get_xlim()
    width = np.log(last / first)
    start = np.log(first) + 0.02 * width
    for shape in _SHAPES:
        run = min(0.15 * width, 1.5 / shape)  # every ray ends inside the paper
        times = np.exp([start, start + run])
        fractions = EXTREME_VALUE.cdf(np.array([0.1, 0.1 + shape * run]))
        ax.plot(times, fractions, color=style.BLUE, linewidth=0.9, gid=f"shape {shape:g}")
        end = (times[1], fractions[1])
        ax.annotate(f"{shape:g}", end, (2, 1), textcoords="offset points", color=style.BLUE, fontsize=9)
