"""Reliability block diagrams."""

from matplotlib.axes import Axes
from matplotlib.patches import Rectangle

from reliab_lab.plots import style
from reliab_lab.systems.blocks import Block

_LEAD = 0.35  # of the wire on each side of a part or a branching
_BOX_HEIGHT = 0.6  # in a row of height 1
_LETTER_WIDTH = 0.16


def _is_chain(block: Block) -> bool:
    return block.scheme == "series" or len(block.members) == 1


def _size(block: Block | str) -> tuple[float, float]:
    if isinstance(block, str):
        text_width = _LETTER_WIDTH * min(len(block), style.LONGEST_LABEL)
        return max(1.0, 0.5 + text_width) + 2 * _LEAD, 1.0
    widths, heights = zip(*map(_size, block.members), strict=True)
    if _is_chain(block):
        return sum(widths), max(heights)
    leads = 2 if block.scheme == "parallel" else 3.5  # a switch or a voter needs room
    return max(widths) + leads * _LEAD, sum(heights)


def _wire(ax: Axes, xs: list[float], ys: list[float]) -> None:
    ax.plot(xs, ys, color="black", linewidth=1, zorder=1)


def _draw(ax: Axes, block: Block | str, x: float, y: float, font: float, spare: bool = False) -> None:
    """Draws ``block`` with its input at (x, y)."""
    if isinstance(block, str):
        _draw_part(ax, block, x, y, font, spare)
    elif _is_chain(block):
        for member in block.members:
            _draw(ax, member, x, y, font, spare)
            x += _size(member)[0]
    else:
        _draw_branches(ax, block, x, y, font, spare)


def _draw_part(ax: Axes, name: str, x: float, y: float, font: float, spare: bool) -> None:
    width, _ = _size(name)
    _wire(ax, [x, x + width], [y, y])
    box = Rectangle((x + _LEAD, y - _BOX_HEIGHT / 2), width - 2 * _LEAD, _BOX_HEIGHT, edgecolor=style.BLUE, zorder=2)
    if spare:
        box.set(facecolor="white", linestyle="--")
    else:
        box.set(facecolor="#dcecf7", linestyle="-")
    ax.add_patch(box)
    ax.text(x + width / 2, y, style.plain(name), ha="center", va="center", fontsize=font)


def _draw_branches(ax: Axes, block: Block, x: float, y: float, font: float, spare: bool) -> None:
    width, height = _size(block)
    left = x + _LEAD
    right = x + width - _LEAD * (1 if block.scheme == "parallel" else 1.8)
    _wire(ax, [x, left], [y, y])
    _wire(ax, [right, x + width], [y, y])
    top = y + height / 2
    for place, member in enumerate(block.members):
        member_width, member_height = _size(member)
        level = top - member_height / 2
        start = (left + right - member_width) / 2
        _wire(ax, [left, left, start], [y, level, level])
        _wire(ax, [start + member_width, right, right], [level, level, y])
        waits = block.scheme == "cold_standby" and place > 0
        _draw(ax, member, start, level, font, spare or waits)
        top -= member_height
    if block.scheme != "parallel":
        sign = "S" if block.scheme == "cold_standby" else f"{block.k}/{len(block.members)}"
        circle = {"boxstyle": "circle,pad=0.2", "facecolor": "white", "edgecolor": "black"}
        ax.text(right, y, sign, ha="center", va="center", fontsize=font * 0.9, bbox=circle)


def block_diagram(block: Block, ax: Axes | None = None) -> Axes:
    """A system's reliability block diagram, from left to right.

    Cold spares are dashed, behind a switch S. A voter shows k/n.

    Parameters
    ----------
    block : reliab_lab.systems.Block
        The system, as a tree of schemes and the names of parts.
    ax : Axes, optional
        Where to draw. By default a new figure.

    Returns
    -------
    Axes

    Examples
    --------
    >>> from reliab_lab import plots
    >>> from reliab_lab.systems import Block
    >>> system = Block("series", ("seal", Block("cold_standby", ("pump", "pump"))))
    >>> [text.get_text() for text in plots.block_diagram(system, plots.figure()).texts]
    ['seal', 'pump', 'pump', 'S']
    """
    width, height = _size(block)
    ax = style.axes(ax, (min(12, 0.6 * width + 1), min(12, 0.6 * height + 0.6)))
    inches_per_unit = min(ax.bbox.width / width, ax.bbox.height / height) / ax.figure.dpi
    _draw(ax, block, 0, 0, font=min(10.0, 18 * inches_per_unit))
    ax.set(xlim=(0, width), ylim=(-height / 2, height / 2), aspect="equal")
    ax.axis("off")
    return ax
