"""A structure's reliability block diagram. Lengths are in inches, at full size."""

import textwrap
from collections import Counter
from dataclasses import dataclass

from matplotlib.axes import Axes

from hfmodels.errors import InputError, instance
from hfmodels.plots.factoring import (
    MOST_BLOCKS,
    Block,
    TooTangledError,
    appearances,
    chain,
    factored,
)
from hfmodels.plots.style import ORANGE, SKY, WIDTH, canvas
from hfmodels.system.structure import Structure, count_blocks, series

_GAP, _ROW, _NOTE_LINE, _MARGIN = 0.12, 0.42, 0.17, 0.2


def block_diagram(structure: Structure, *, ax: Axes | None = None) -> Axes:
    """Draw a structure: it works while a path of working parts leads from left to right.

    A series-parallel structure is drawn with each part once, however it was written. Where that
    cannot be done, the diagram shows minimal cut sets in series, so that no part seems to have a
    backup that it lacks. The parts that then recur are orange, and a note explains them.
    """
    instance("structure", structure, Structure)
    if count_blocks(structure) > MOST_BLOCKS:
        raise InputError(
            f"The structure has over {MOST_BLOCKS} blocks, too many to draw. Draw a module of it."
        )
    block, remark = _to_draw(structure)
    lines, note = _lines(block), textwrap.wrap(remark, 72)
    sizes = [_size(line) for line in lines]
    width = max(WIDTH, max(across for across, _ in sizes) + 2 * _MARGIN)
    height = sum(down + 2 * _GAP for _, down in sizes) + _NOTE_LINE * len(note)
    is_own = ax is None
    ax = canvas(ax, height)
    whole = ax.get_figure(root=True)
    assert whole is not None
    if is_own:  # a large diagram gets a large figure, and not small text
        whole.set_figwidth(width)
    room = ax.get_window_extent().transformed(whole.dpi_scale_trans.inverted())
    zoom = 1 if is_own else min(1, room.width / width, room.height / height)
    ax.set(xlim=(0, width), ylim=(-height, 0))
    _Pen(ax, appearances(block), zoom).lines(lines, width)
    if note:
        text = "\n".join(note)
        ax.text(width / 2, -height, text, ha="center", va="bottom", size=9 * zoom, parse_math=False)
    return ax


def _to_draw(structure: Structure) -> tuple[Block, str]:
    """Return the form in which to draw a structure, and what its reader must be told."""
    try:
        block = factored(structure)
    except TooTangledError:
        return structure, _caution(structure)
    drawn, remarks = appearances(block), []
    if drawn.total() > MOST_BLOCKS:
        return structure, _caution(structure)
    if drawn.total() > len(drawn):
        remarks.append(
            "Not series-parallel, so drawn with minimal cut sets in series. An orange part "
            "appears more than once, and all its copies fail together."
        )
    if idle := [part for part in structure.parts if part not in drawn]:
        remarks.append(f"Left out, as the system never depends on them: {', '.join(idle)}.")
    return block, " ".join(remarks)


def _caution(structure: Structure) -> str:
    """Warn of a structure that is drawn as it was written, naming its single points of failure."""
    sound = dict.fromkeys(structure.parts, 1)
    single = [part for part in structure.parts if structure.reliability({**sound, part: 0}) == 0]
    return (
        "Drawn as written, as it has too many cut sets to show. An orange part appears more than "
        "once and all its copies fail together, so there is less redundancy than there seems. "
        f"Single points of failure: {', '.join(single) or 'none'}."
    )


def _lines(block: Block) -> list[Block]:
    """Break a long series into lines that fit the page."""
    lines: list[list[Block]] = [[]]
    for link in chain(block):
        if lines[-1] and _size(series(*lines[-1], link))[0] > WIDTH - 2 * _MARGIN:
            lines.append([])
        lines[-1].append(link)
    return [series(*line) for line in lines]


def _size(block: Block) -> tuple[float, float]:
    if isinstance(block, str):
        return 0.45 + 0.095 * len(block), _ROW
    widths, heights = zip(*map(_size, block.blocks), strict=True)
    if block.required == len(block.blocks):
        return sum(widths), max(heights)
    return max(widths) + (2 if block.required == 1 else 6) * _GAP, sum(heights)


@dataclass(frozen=True)
class _Pen:
    """Draws blocks on `ax`, knowing how many `copies` of each part the diagram holds."""

    ax: Axes
    copies: Counter[str]
    zoom: float

    def lines(self, lines: list[Block], page_width: float) -> None:
        """Draw lines one below the other, with a wire from the end of each to the next."""
        left = (page_width - max(_size(line)[0] for line in lines)) / 2
        top = -_GAP
        ends: list[tuple[float, float]] = []
        for line in lines:
            width, height = _size(line)
            y = top - height / 2
            if ends:
                (x_before, y_before), between = ends[-1], top + _GAP
                self.wire([x_before, x_before, left, left], [y_before, between, between, y])
            else:
                self.ax.plot(left, y, "ko", markersize=5)
            self.block(line, left, y)
            ends.append((left + width, y))
            top -= height + 2 * _GAP
        self.ax.plot(*ends[-1], "ko", markersize=5)

    def block(self, block: Block, x: float, y: float) -> None:
        """Draw a block whose left end is at x, y."""
        width, height = _size(block)
        if isinstance(block, str):
            self.wire([x, x + width], [y, y])
            color = SKY if self.copies[block] == 1 else ORANGE
            self.label(x + width / 2, y, f" {block} ", boxstyle="square,pad=0.45", facecolor=color)
        elif block.required == len(block.blocks):
            for each in block.blocks:
                self.block(each, x, y)
                x += _size(each)[0]
        else:
            left, right = x + _GAP, x + width - (1 if block.required == 1 else 3) * _GAP
            top, widest = y + height / 2, max(_size(each)[0] for each in block.blocks)
            for each in block.blocks:
                own_width, own_height = _size(each)
                row, start = top - own_height / 2, left + (widest - own_width) / 2
                self.wire([x, left, left, start], [y, y, row, row])
                self.wire([start + own_width, right, right, x + width], [row, row, y, y])
                self.block(each, start, row)
                top -= own_height
            if block.required > 1:
                vote = f"{block.required}/{len(block.blocks)}"
                self.label(right, y, vote, boxstyle="circle", facecolor="white")

    def wire(self, xs: list[float], ys: list[float]) -> None:
        self.ax.plot(xs, ys, color="black", linewidth=1, zorder=1)

    def label(self, x: float, y: float, text: str, **box: str) -> None:
        size = 10 * self.zoom
        self.ax.text(x, y, text, ha="center", va="center", size=size, bbox=box, parse_math=False)
