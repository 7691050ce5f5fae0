"""The key and the box of results beside a probability plot. Standing outside the Axes, they cover no data."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from matplotlib.axes import Axes
from matplotlib.lines import Line2D
from matplotlib.offsetbox import AnnotationBbox, HPacker, TextArea, VPacker

from reliab_lab.data.life_arrays import INTERVAL
from reliab_lab.data.life_data import LifeData
from reliab_lab.fitting import Fit
from reliab_lab.fitting.weibayes import Weibayes
from reliab_lab.plots import style
from reliab_lab.text.names import capitalised, method_name, parameter_values

Rows = dict[str, str]

_FONT = 8.5
_LINE = 1.45 * _FONT  # points of height that a line of the key or of the box takes
_MARGINS = 75  # points of height for the title, the axis label and the box's frame
_KEY_WIDTH = 36  # letters
_VALUE_WIDTH = 24
_LONGEST_UNIT = 20
_SYMBOLS = {"shape": "shape β", "scale": "scale η"}


@dataclass(frozen=True)
class Key:
    """A mark in the plot, its name, and the results that belong to it alone."""

    mark: Any
    name: str
    details: Sequence[str] = ()


def count_rows(data: LifeData) -> Rows:
    inspected = int(data.arrays.count[data.arrays.status == INTERVAL].sum())
    failures = f"{data.n_failures:,}"
    if inspected:
        failures += ", in intervals" if inspected == data.n_failures else f", {inspected:,} in intervals"
    return {"Failures": failures, "Suspensions": f"{data.n_suspensions:,}"}


def estimates(fit: Fit | Weibayes, unit: str) -> Rows:
    """The parameters in words, marked where they are not what they seem."""
    values = parameter_values(fit.params, fit.model, style.shortened(unit, _LONGEST_UNIT))
    if isinstance(fit, Weibayes):
        values["shape"] += " (assumed)"
        if not fit.data.n_failures:
            values["scale"] += ", a 63% lower bound"
    elif fit.at_boundary:
        values["caution:"] = "values not fixed by the data"
    return values


def estimate_rows(fit: Fit | Weibayes, unit: str) -> Rows:
    symbols = _SYMBOLS if fit.model in ("weibull", "weibull3") else {}
    rows = {capitalised(symbols.get(name, name)).rstrip(":"): value for name, value in estimates(fit, unit).items()}
    if isinstance(fit, Fit) and fit.r_squared is not None:
        rows["r²"] = f"{fit.r_squared:.3f}"
    return rows


def method_of(fit: Fit | Weibayes) -> str:
    if isinstance(fit, Fit) and fit.direction:
        return f"{method_name(fit.method)}, {method_name(fit.direction)}"
    return method_name(fit.method)


def draw(ax: Axes, keys: Sequence[Key], rows: Rows) -> None:
    """The legend, with the box beneath it. Where they would not fit, the keys lose their details."""
    cells = _cells(rows)
    room = _lines_beside(ax) - len(cells)
    marks, labels = _fitted(keys, room)
    legend = ax.legend(
        marks, labels, loc="upper left", bbox_to_anchor=(1.02, 1), borderaxespad=0, frameon=False, fontsize=_FONT
    )
    names, values = zip(*cells, strict=True)
    table = HPacker(children=[_column(names, "#555555"), _column(values, "black")], align="top", pad=0, sep=8)
    frame = {"facecolor": "white", "edgecolor": "#bbbbbb", "linewidth": 0.8}
    place: dict[str, Any] = {"xycoords": legend, "boxcoords": "offset points", "box_alignment": (0, 1)}
    ax.add_artist(AnnotationBbox(table, (0, 0), (6, -11), pad=0.6, fontsize=_FONT, bboxprops=frame, **place))


def _cells(rows: Rows) -> list[tuple[str, str]]:
    """A name and a value for each line. A long value runs on under itself."""
    cells = []
    for name, value in rows.items():
        first, *rest = _packed(value.split(", "), _VALUE_WIDTH)
        cells.append((style.wrapped(name, _VALUE_WIDTH, most=1)[0], first))
        cells += [(" ", line) for line in rest]
    return cells


def _column(lines: Sequence[str], colour: str) -> VPacker:
    areas: list[Any] = [TextArea(line, textprops={"fontsize": _FONT, "color": colour}) for line in lines]
    return VPacker(children=areas, align="left", pad=0, sep=3)


def _lines_beside(ax: Axes) -> int:
    grid = ax.get_gridspec()
    height = ax.figure.bbox.height / ax.figure.dpi * 72 / (grid.nrows if grid else 1)
    return int((height - _MARGINS) / _LINE)


def _fitted(keys: Sequence[Key], room: int) -> tuple[list[Any], list[str]]:
    """The marks and labels of the legend, as fully as so many lines allow."""
    marks = [key.mark for key in keys]
    full = [_label(key) for key in keys]
    if sum(label.count("\n") + 1 for label in full) <= room:
        return marks, full
    names = [style.wrapped(key.name, _KEY_WIDTH, most=1)[0] for key in keys]
    kept = max(room - 1, 4)
    if len(keys) <= kept + 1:
        return marks, names
    blank = Line2D([], [], linestyle="none")
    return [*marks[:kept], blank], [*names[:kept], f"and {len(keys) - kept} more"]


def _label(key: Key) -> str:
    return "\n".join([*style.wrapped(key.name, _KEY_WIDTH, most=2), *_packed(key.details, _KEY_WIDTH)])


def _packed(phrases: Sequence[str], width: int) -> list[str]:
    """Lines that break between phrases where they can, so that no value is parted from its name."""
    joined: list[str] = []
    for phrase in phrases:
        if joined and len(joined[-1]) + len(phrase) + 2 <= width:
            joined[-1] += f", {phrase}"
        else:
            joined.append(phrase)
    return [line for text in joined for line in style.wrapped(text, width, most=4)]
