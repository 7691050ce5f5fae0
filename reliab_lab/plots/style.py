"""The look that all figures share."""

import textwrap
from typing import Any

import matplotlib as mpl
import numpy as np
from cycler import cycler
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import FuncFormatter, Locator, LogLocator, MaxNLocator, NullFormatter

from reliab_lab.fitting.estimation.location_scale import Paper
from reliab_lab.text.numbers import with_unit

# Okabe and Ito's colours, which the colour-blind can tell apart.
COLOURS = ["#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9", "#000000"]
BLUE, RED = COLOURS[:2]
LONGEST_LABEL = 60  # letters
DASHES = ["-", "--", "-.", ":"]
MARKERS = ["o", "s", "^", "D", "v", "P", "X"]
STYLE: dict[Any, Any] = {
    "axes.prop_cycle": cycler(color=COLOURS),
    "axes.grid": True,
    "axes.axisbelow": True,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.titlesize": 11,
    "grid.color": "#e3e3e3",
    "figure.figsize": (7.5, 4.2),
    "figure.constrained_layout.use": True,
    "legend.frameon": False,
    "legend.fontsize": 9,
    "svg.hashsalt": "reliab_lab",
}


def figure(rows: int = 1, columns: int = 1, size: tuple[float, float] | None = None, **options: Any) -> Any:
    """New Axes in the workbench's style.

    Their figure is not pyplot's, so it needs no closing. To see it, pass it to ``Run.figure`` or display ``ax.figure``.

    Parameters
    ----------
    rows, columns : int
        The grid of Axes.
    size : (float, float), optional
        The width and the height in inches. By default they grow with the grid.
    **options
        Passed to ``Figure.subplots``, such as ``sharex`` or ``squeeze``.

    Returns
    -------
    Axes or ndarray of Axes

    Examples
    --------
    >>> from reliab_lab import plots
    >>> plots.figure(1, 2, sharey=True).shape
    (2,)
    """
    width = 7.5 if columns == 1 else min(12, 5.2 * columns)
    height = 4.2 if rows == 1 else 3.3 * rows
    with mpl.rc_context(STYLE):
        return Figure(figsize=size or (width, height)).subplots(rows, columns, **options)


def axes(ax: Axes | None, size: tuple[float, float] | None = None) -> Axes:
    """``ax``, or else new Axes of this size in a pyplot figure."""
    if ax is not None:
        return ax
    from matplotlib import pyplot  # a figure that the caller did not ask for by name should show up by itself

    with mpl.rc_context(STYLE):
        return pyplot.subplots(figsize=size)[1]


def plain(text: object) -> str:
    """A user's text, safe from mathtext and from the legend's habit of hiding labels that start with _."""
    return _escaped(shortened(text, LONGEST_LABEL))


def shortened(text: object, letters: int) -> str:
    """``text`` on one line, cut to so many letters."""
    line = "".join(letter if letter.isprintable() else " " for letter in str(text))
    return line if len(line) <= letters else line[: letters - 1] + "…"


def wrapped(text: object, width: int, most: int) -> list[str]:
    """A user's text as 1 to ``most`` lines, each as safe as ``plain`` makes it."""
    lines = textwrap.wrap(shortened(text, 2 * width * most), width) or [""]
    last = shortened(" ".join(lines[most - 1 :]), width)
    return [_escaped(line) for line in [*lines[: most - 1], last][: len(lines)]]


def _escaped(text: str) -> str:
    safe = text.replace("$", r"\$")
    return " " + safe if safe.startswith("_") else safe


def time_label(unit: str, what: str = "Time") -> str:
    return with_unit(what, plain(unit or ""))


def legend(ax: Axes, title: str | None = None) -> None:
    """A legend beside the Axes, where it cannot cover data."""
    ax.legend(loc="upper left", bbox_to_anchor=(1.01, 1), borderaxespad=0, title=title, frameon=False, fontsize=9)


def plain_log_ticks(ax: Axes, which: str = "x") -> None:
    """Labels a logarithmic axis 20, 50, 100 and not in powers of ten."""
    axis = ax.xaxis if which == "x" else ax.yaxis
    low, high = axis.get_view_interval()
    axis.set_major_locator(_log_locator(high / low))
    axis.set_major_formatter(FuncFormatter(lambda value, _: f"{value:g}".replace("e+0", "e").replace("e+", "e")))
    axis.set_minor_formatter(NullFormatter())


def _log_locator(ratio: float) -> Locator:
    """The narrower the axis, the more ticks in each decade."""
    if ratio < 2.5:
        return MaxNLocator(5)
    if ratio < 10:
        return LogLocator(subs=(1, 1.5, 2, 3, 5, 7), numticks=9)
    if ratio < 300:
        return LogLocator(subs=(1, 2, 5), numticks=9)
    return LogLocator(subs=(1,), numticks=9)


def probability_scale(ax: Axes, paper: Paper) -> None:
    """Makes the y axis that of ``paper``, labelled in per cent. Its data coordinates stay plain fractions."""
    ax.set_yscale("function", functions=(lambda p: paper.height(np.clip(p, 1e-300, 1 - 1e-16)), paper.cdf))
    ax.yaxis.set_major_formatter(FuncFormatter(lambda value, _: f"{100 * value:g}"))
