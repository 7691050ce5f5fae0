"""Reliability block diagrams."""

from matplotlib.axes import Axes
from matplotlib.patches import Rectangle

from reliab_lab.plots import style
from reliab_lab.systems.blocks import Block

_LEAD = 0.35  # of the wire on each side of a part or a branching


def _is_chain(block: Block) -> bool:
    return block.scheme == "series" or len(block.members) == 1


def _size(block: Block | str) -> tuple[float, float]:
    if isinstance(block, str):
        return max(1.0, 0.5 + 0.16 * min(len(block), 60)) + 2 * _LEAD, 1.0
    widths, heights = zip(*map(_size, block.members), strict=True)
    if _is_chain(block):
        return sum(widths), max(heights)
    return max(widths) + (2 if block.scheme == "parallel" else 3.5) * _LEAD, sum(heights)


def _draw(ax: Axes, block: Block | str, x: float, y: float, font: float, spare: bool = False) -> None:
    """Draws ``block`` with its input at (x, y)."""

    def wire(xs: list[float], ys: list[float]) -> None:
        ax.plot(xs, ys, color="black", linewidth=1, zorder=1)

    width, height = _size(block)
    if isinstance(block, str):
        wire([x, x + width], [y, y])
        look = {"facecolor": "white", "linestyle": "--"} if spare else {"facecolor": "#dcecf7", "linestyle": "-"}
        box = Rectangle((x + _LEAD, y - 0.3), width - 2 * _LEAD, 0.6, edgecolor=style.BLUE, zorder=2)
        box.set(**look)
        ax.add_patch(box)
        ax.text(x + width / 2, y, style.plain(block), ha="center", va="center", fontsize=font)
    elif _is_chain(block):
        for member in block.members:
            _draw(ax, member, x, y, font, spare)
            x += _size(member)[0]
    else:
        left, top = x + _LEAD, y + height / 2
        right = x + width - _LEAD * (1 if block.scheme == "parallel" else 1.8)
        wire([x, left], [y, y])
        wire([right, x + width], [y, y])
        for place, member in enumerate(block.members):
            inner, rise = _size(member)
            level, start, top = top - rise / 2, (left + right - inner) / 2, top - rise
            wire([left, left, start], [y, level, level])
            wire([start + inner, right, right], [level, level, y])
            _draw(ax, member, start, level, font, spare or (block.scheme == "cold_standby" and place > 0))
        if block.scheme != "parallel":
            sign = "S" if block.scheme == "cold_standby" else f"{block.k}/{len(block.members)}"
            circle = {"boxstyle": "circle,pad=0.2", "facecolor": "white", "edgecolor": "black"}
            ax.text(right, y, sign, ha="center", va="center", fontsize=font * 0.9, bbox=circle)


def block_diagram(block: Block, ax: Axes | None = None) -> Axes:
    """The system from left to right. Cold spares are dashed, behind a switch S; a voter shows k/n."""
    width, height = _size(block)
    ax = style.axes(ax, (min(12, 0.6 * width + 1), min(12, 0.6 * height + 0.6)))
    inches = ax.bbox.width / ax.figure.dpi, ax.bbox.height / ax.figure.dpi
    _draw(ax, block, 0, 0, min(10.0, 18 * min(inches[0] / width, inches[1] / height)))
    ax.set(xlim=(0, width), ylim=(-height / 2, height / 2), aspect="equal")
    ax.axis("off")
    return ax
