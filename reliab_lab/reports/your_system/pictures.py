"""The plots of a system's report."""

import numpy as np
from matplotlib.axes import Axes

from reliab_lab import plots
from reliab_lab.analysis.system import SystemAnalysis
from reliab_lab.plots import style
from reliab_lab.reports.your_system import wording
from reliab_lab.text.numbers import confidence

_SIZE = (7.5, 3.3)
_POINTS = 60
_MOST_CURVES = 6
_MOST_BARS = 15


def _entitle(ax: Axes, found: SystemAnalysis, title: str, basis: str) -> None:
    ax.figure.suptitle(style.plain(title), x=0.01, ha="left", fontsize=11, fontweight="bold")
    ax.set_title(f"Requirement {found.verdict}. {basis}.", loc="left", fontsize=9)


def over_time(found: SystemAnalysis, title: str, basis: str, unit: str) -> Axes:
    """The system's reliability around the mission, with its bounds and the requirement."""
    ax = plots.figure(size=_SIZE)
    times = np.linspace(0, 1.5 * found.mission_time, _POINTS + 1)[1:]
    times = np.append(times[0] / 100, times)
    estimate = wording.reliability(found, found.reliability)
    ax.plot(times, found.system.sf(times), color=style.BLUE, label=f"the system: {estimate}")
    if found.evidence:
        least = wording.reliability(found, found.at_least)
        most = wording.reliability(found, found.at_most)
        label = f"at least {least}, at most {most},\neach at {confidence(found.level)}"
        ax.fill_between(times, *found.band(times), color=style.BLUE, alpha=0.18, linewidth=0, label=label)
    required = f"required: {found.required}\nover {style.plain(wording.span(found.mission_time, unit, 7))}"
    ax.axvline(found.mission_time, color="grey", linestyle=":", linewidth=1)
    ax.plot(found.mission_time, found.required, "D", color=style.RED, label=required)
    ax.set(xlabel=style.time_label(unit), ylabel="Reliability", xlim=(0, times[-1]))
    ax.ticklabel_format(useOffset=False)
    _entitle(ax, found, title, basis)
    style.legend(ax)
    return ax


def in_the_mission(found: SystemAnalysis, title: str, basis: str, unit: str) -> Axes:
    """For a system of which no other time is known: as it is, and with the spares advised."""
    ax = plots.figure(size=(_SIZE[0], 2.6))
    rows = ["as it is"]
    estimates = [found.reliability]
    lows = [found.at_least]
    if len(found.spares) > 1:
        rows.append("with the spares")
        estimates.append(found.spares["reliability"].iloc[-1])
        lows.append(found.reached_with_spares)
    ax.plot(estimates, rows, "o", color=style.BLUE, label="the system", clip_on=False)
    if found.evidence:
        ax.hlines(rows, lows, estimates, color=style.BLUE, alpha=0.4)
        ax.plot(lows, rows, "|", color=style.BLUE, markersize=14, label=f"bounds, each at\n{confidence(found.level)}")
        ax.hlines(0, found.reliability, found.at_most, color=style.BLUE, alpha=0.4)
        ax.plot(found.at_most, 0, "|", color=style.BLUE, markersize=14)
    ax.axvline(found.required, color=style.RED, linestyle="--", label=f"required: {found.required}")
    mission = style.plain(wording.span(found.mission_time, unit, 7))
    ax.set(xlabel=f"Reliability over {mission}", ylim=(len(rows) - 0.5, -0.5))
    ax.margins(x=0.15)
    ax.set_xlim(right=min(1.0, ax.get_xlim()[1]))
    ax.locator_params(axis="x", nbins=5)
    ax.ticklabel_format(axis="x", useOffset=False)
    _entitle(ax, found, title, basis)
    style.legend(ax)
    return ax


def with_its_parts(found: SystemAnalysis, unit: str) -> Axes:
    """The whole life of the system, beside those of the parts that matter most."""
    late = max(found.system.ppf(0.98), 1.2 * found.mission_time)
    times = np.linspace(0, late if np.isfinite(late) else 10 * found.mission_time, 200)
    parts = {f"one {name}": found.lives[name] for name in found.importance.index[:_MOST_CURVES]}
    ax = plots.curves({"the system": found.system} | parts, times=times, unit=unit, ax=plots.figure(size=_SIZE))
    ax.axvline(found.mission_time, color="grey", linestyle=":")
    return ax


def risks_removed(found: SystemAnalysis) -> Axes:
    shares = 100 * found.importance["risk_removed"].head(_MOST_BARS)
    ax = plots.figure(size=(_SIZE[0], 1 + 0.28 * len(shares)))
    return plots.bars(shares, "Risk removed if the part never failed, %", ax)
