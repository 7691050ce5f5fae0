"""The plots of an accelerated test. ``AcceleratedFit.plot`` is the way to them."""

from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass
from typing import Literal

import numpy as np
from matplotlib.axes import Axes
from matplotlib.lines import Line2D
from matplotlib.ticker import FixedLocator, FuncFormatter, NullLocator

from reliab_lab import _checks
from reliab_lab._checks import Array
from reliab_lab.accelerated import AcceleratedFit, LifeAtStress
from reliab_lab.accelerated.display import parameter_label
from reliab_lab.accelerated.model import LINES, StressModel
from reliab_lab.accelerated.result import model_of
from reliab_lab.accelerated.stress import RELATIONS, TEMPERATURE_UNITS, Stress, matched
from reliab_lab.data.life_arrays import FAILED, INTERVAL, SUSPENDED
from reliab_lab.data.life_data import LifeData, from_arrays
from reliab_lab.errors import FitError
from reliab_lab.fitting.estimation.aft import typical_times
from reliab_lab.plots import results_box, style
from reliab_lab.plots.items import entries_of, spanning, thinned
from reliab_lab.plots.paper import probability_plot
from reliab_lab.plots.results_box import Key
from reliab_lab.text.names import model_name
from reliab_lab.text.numbers import exact_percent, number

TITLES = {"paper": "Life at each stress", "life": "Life against stress", "residuals": "Residuals"}
SIZE = (8.5, 4.6)
_MOST_LEVELS = 12  # that are drawn apart
_BAND_POINTS = 25
_TICK_GAP = 0.06  # of the axis
_TITLE_WIDTH = 55  # letters


@dataclass(frozen=True, eq=False)
class _Series:
    """Records that are drawn together, and ln of the scale of their line."""

    name: str
    data: LifeData
    log_scale: float


def plot(
    test: AcceleratedFit,
    use: Mapping[str, float] | None,
    kind: str,
    level: float | None,
    stress: str | None,
    title: str | None,
    ax: Axes | None,
) -> Axes:
    kind = _checks.choice("kind", kind, TITLES)
    life = None if use is None else test.at(use)
    ax = style.axes(ax, SIZE)
    if kind == "paper":
        keys = _paper(ax, model_of(test), life, level)
    elif kind == "life":
        keys = _life_against_stress(ax, test, life, level, stress)
    else:
        keys = _residuals(ax, model_of(test))
    results_box.draw(ax, keys, _results(test))
    ax.set_title("\n".join(style.wrapped(TITLES[kind] if title is None else title, _TITLE_WIDTH, most=2)), fontsize=11)
    return ax


def _results(test: AcceleratedFit) -> dict[str, str]:
    model = model_of(test)
    relations = dict.fromkeys(RELATIONS[stress.relation] for stress in model.stresses)
    given = {stress.name for stress in model.stresses if stress.known is not None}
    rows = {"Model": ", ".join([model_name(test.model), *relations])}
    for key, value in list(test.params.items())[1:]:
        rows[parameter_label(model, key)] = number(value, 3) + (" (assumed)" if key in given else "")
    return rows | results_box.count_rows(test.data)


def _converted(model: StressModel, log_scale: Array | float) -> LifeData:
    """The ages that the records would have had where the life has this ln scale."""
    records = model.data.arrays
    factors = np.exp(log_scale - model.log_scale(model.values))
    columns = {"time": records.time, "end": records.end, "entry": records.entry}
    ages = {name: column * factors for name, column in columns.items() if column is not None}
    return from_arrays(records.changed(**ages), time_unit=model.data.time_unit)


def _by_level(model: StressModel, data: LifeData) -> list[_Series]:
    series = []
    for place, conditions in enumerate(model.levels):
        own = from_arrays(data.arrays.select(model.level_of == place), time_unit=data.time_unit)
        series.append(_Series(model.label(conditions), own, model.log_scale(conditions)[0]))
    return series


def _mildest(model: StressModel) -> dict[str, float]:
    return model.levels[model.level_of[model.log_scale(model.values).argmax()]]


def _points_on_paper(ax: Axes, model: StressModel, series: list[_Series], dashes: Literal["-", "none"]) -> list[Key]:
    """Draws each series' points and suspensions, and gives its key."""
    items = {str(place): own.data for place, own in enumerate(series)}
    probability_plot(items, LINES[model.name].name, b_lives=[0.1], ax=ax, legend=False)
    keys = []
    for entry, own in zip(entries_of(items), series, strict=True):
        marker = entry.marker if own.data.n_failures else "|"
        mark = Line2D([], [], color=entry.colour, marker=marker, markersize=4.5, linestyle=dashes, linewidth=1.1)
        keys.append(Key(mark, f"{own.name}: {own.data.n_failures:,} of {own.data.n:,} failed"))
    return keys


def _shares_failed(model: StressModel, log_scale: float, times: Array) -> Array:
    return LINES[model.name].paper.cdf((np.log(times) - log_scale) / model.sigma)


def _paper(ax: Axes, model: StressModel, life: LifeAtStress | None, level: float | None) -> list[Key]:
    if len(model.levels) <= _MOST_LEVELS:
        series = _by_level(model, model.data)
    else:
        mildest = _mildest(model)
        log_scale = model.log_scale(mildest)[0]
        series = [_Series(f"all, converted to {model.label(mildest)}", _converted(model, log_scale), log_scale)]
    keys = _points_on_paper(ax, model, series, "-")
    shown = np.array(ax.get_xlim())
    if life:
        lives = life.distribution.ppf([0.05, min(0.6, ax.get_ylim()[1])])
        shown = np.append(shown, [lives[0], 2 * lives[1]])
    times = np.geomspace(shown.min(), shown.max(), 200)
    ax.set_xlim(times[0], times[-1])
    style.plain_log_ticks(ax)
    for own, key in zip(series, keys, strict=True):
        ax.plot(times, _shares_failed(model, own.log_scale, times), color=key.mark.get_color(), linewidth=1.1)
    if life:
        (line,) = ax.plot(times, life.distribution.cdf(times), "--", color="black", linewidth=2)
        keys.append(Key(line, f"in use: {model.label(life.conditions)}"))
    if life and level is not None:
        with suppress(FitError):
            times = np.geomspace(times[0], times[-1], 2 * _BAND_POINTS)
            band = life.reliability_interval(times, level)
            shade = ax.fill_between(times, 1 - band.high, 1 - band.low, color="black", alpha=0.11, linewidth=0)
            keys.append(Key(shade, f"its {exact_percent(level)} two-sided bounds"))
    return keys


def _residuals(ax: Axes, model: StressModel) -> list[Key]:
    residuals = _converted(model, 0.0)
    series = _by_level(model, residuals) if len(model.levels) <= _MOST_LEVELS else [_Series("all", residuals, 0.0)]
    keys = _points_on_paper(ax, model, series, "none")
    times = np.geomspace(*ax.get_xlim(), 200)
    (line,) = ax.plot(times, _shares_failed(model, 0.0, times), color="black", linewidth=1.2)
    ax.set_xlabel(f"Age ÷ the {'median' if model.name == 'lognormal' else 'scale'} fitted at its stress")
    return [*keys, Key(line, "the model")]


def _life_against_stress(
    ax: Axes, test: AcceleratedFit, life: LifeAtStress | None, level: float | None, name: str | None
) -> list[Key]:
    """The axis is the relation's own term, on which its line is straight. It is labelled with the stress."""
    model = model_of(test)
    by_name = {stress.name: stress for stress in model.stresses}
    stress = model.stresses[0] if name is None else by_name[matched("stress", name, by_name)]
    held = life.conditions if life else _mildest(model)
    values = model.values[stress.name]
    others = {own: np.full(values.size, value) for own, value in held.items()}
    data = _converted(model, model.log_scale(others | {stress.name: values}))
    keys = _draw_records(ax, -stress.term(values), data)

    marked = np.append(held[stress.name], np.unique(values))
    grid = np.linspace(marked.min(), marked.max(), _BAND_POINTS)
    lives = [test.at(held | {stress.name: value}) for value in grid]
    places = -stress.term(grid)
    for fraction, dashes, words in [(0.5, "--", "median life"), (0.1, "-", "B10 life")]:
        (line,) = ax.plot(places, [own.distribution.ppf(fraction) for own in lives], dashes, color=style.BLUE)
        keys.append(Key(line, words))
    if level is not None:
        with suppress(FitError):
            bounds = [own.b_life_interval(0.1, level) for own in lives]
            lows, highs = [own.low for own in bounds], [own.high for own in bounds]
            shade = ax.fill_between(places, lows, highs, color=style.BLUE, alpha=0.13, linewidth=0)
            keys.append(Key(shade, f"its {exact_percent(level)} two-sided bounds"))
    if life:
        line = ax.axvline(-stress.term(marked[:1])[0], color=style.RED, linestyle=":")
        keys.append(Key(line, f"in use: {model.label(held)}"))

    ax.set(yscale="log", ylabel=style.time_label(data.time_unit))
    ax.set_ylim(*spanning(np.array(ax.dataLim.intervaly), logarithmic=True)[[0, -1]])
    style.plain_log_ticks(ax, "y")
    _label_stress_axis(ax, stress, marked, [own.at(held[own.name]) for own in model.stresses if own is not stress])
    return keys


def _draw_records(ax: Axes, places: Array, data: LifeData) -> list[Key]:
    times = typical_times(data.arrays)
    kinds = {FAILED: ("o", "failures"), INTERVAL: ("s", "failures, mid-interval"), SUSPENDED: ("^", "suspensions")}
    keys = []
    for status, (marker, words) in kinds.items():
        rows = np.flatnonzero((data.arrays.status == status) & (times > 0))
        (rows,) = thinned(rows[np.argsort(times[rows])])
        if rows.size:
            fill = "none" if status == SUSPENDED else "black"
            (mark,) = ax.plot(places[rows], times[rows], marker, color="black", markerfacecolor=fill, markersize=4)
            keys.append(Key(mark, words))
    return keys


def _label_stress_axis(ax: Axes, stress: Stress, values: Array, held: list[str]) -> None:
    places = -stress.term(values)
    least_gap = _TICK_GAP * np.ptp(places)
    labels: dict[float, str] = {}
    for place, value in zip(places.tolist(), values.tolist(), strict=True):
        if all(abs(place - other) > least_gap for other in labels):
            labels[place] = number(value)
    ax.xaxis.set_major_locator(FixedLocator(list(labels)))
    ax.xaxis.set_minor_locator(NullLocator())
    ax.xaxis.set_major_formatter(FuncFormatter(lambda place, _: labels.get(place, "")))
    name = f"Temperature, {TEMPERATURE_UNITS[stress.unit]}" if stress.unit else style.plain(stress.name)
    scale = {"power": " (log scale)", "exponential": ""}.get(stress.relation, " (Arrhenius scale)")
    converted = f"\nAges converted to {style.plain(', '.join(held))}" if held else ""
    ax.set_xlabel(name + scale + converted)
