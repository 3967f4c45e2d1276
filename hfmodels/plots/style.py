"""One look for all figures. The colours are Okabe and Ito's, for colour-blind readers."""

from collections.abc import Mapping
from itertools import pairwise
from typing import Any, Literal
from weakref import WeakKeyDictionary

import matplotlib.pyplot as plt
import numpy as np
from matplotlib.axes import Axes
from matplotlib.colors import to_rgb
from matplotlib.figure import Figure
from matplotlib.ticker import AutoLocator, LogLocator, NullFormatter
from matplotlib.transforms import ScaledTranslation
from matplotlib.typing import ColorType
from numpy.typing import ArrayLike

from hfmodels.errors import one_of

BLUE, ORANGE, GREEN, PINK, SKY, GREY = (
    "#0072B2",
    "#E69F00",
    "#009E73",
    "#CC79A7",
    "#56B4E9",
    "#555555",
)
RED = "#D55E00"
"""Kept for limits."""

WIDTH = 5.2
"""The width of every figure in inches, at which text of 9 points can still be read on a phone."""

_HEIGHTS: WeakKeyDictionary[object, float] = WeakKeyDictionary()
"""The height of each figure that this module made, without its legends."""

_DASHES = ("-", (0, (5, 1.5)), (0, (5, 1.5, 1, 1.5)), (0, (1.5, 1.2)), (0, (9, 1.5)))
_POINTS: dict[str, dict[str, Any]] = {
    "optimum": {"marker": "*", "markersize": 13, "color": "black", "markeredgecolor": "white"},
    "paper": {"marker": "D", "markersize": 8, "color": "black", "markerfacecolor": "none"},
    "point": {"marker": "o", "markersize": 4.5, "color": "black"},
    "limit": {"marker": "X", "markersize": 9, "color": RED, "markeredgecolor": "white"},
}
FORBIDDEN: dict[str, Any] = {
    "facecolor": "#FCF4ED",
    "edgecolor": "#EDBB96",
    "hatch": "///",
    "linewidth": 0,
    "zorder": 0.5,
}
"""The look of a region that a limit rules out. In an SVG, only opaque colours show a hatch."""

_LINES: dict[str, dict[str, Any]] = {
    "limit": {"color": RED, "linestyle": "--", "linewidth": 1.4},
    "guide": {"color": GREY, "linestyle": ":", "linewidth": 1.3},
}


def panels(count: int, *, share_x: bool = True) -> list[Axes]:
    """Return the axes of a new figure, one above the other."""
    size = (WIDTH, 1.0 + 2.1 * count)
    whole, grid = plt.subplots(
        count, sharex=share_x, squeeze=False, figsize=size, layout="constrained"
    )
    _HEIGHTS[whole] = size[1]
    for ax in grid.flat:
        ax.spines[["top", "right"]].set_visible(False)
        ax.grid(color="#E8E8E8", linewidth=0.7)
        ax.set_axisbelow(True)
    return list(grid.flat)


def axes(ax: Axes | None) -> Axes:
    """Return the given axes, or those of a new figure."""
    return panels(1)[0] if ax is None else ax


def canvas(ax: Axes | None, height: float) -> Axes:
    """Return axes for a diagram, with no scales."""
    if ax is None:
        _, ax = plt.subplots(figsize=(WIDTH, height), layout="constrained")
    ax.set_axis_off()
    return ax


def palette(count: int) -> list[ColorType]:
    """Return distinct colours for a few series, and an ordered ramp for many."""
    few: list[ColorType] = [BLUE, ORANGE, GREEN, PINK, SKY, GREY]
    if count <= len(few):
        return few[:count]
    return [tuple(rgba) for rgba in plt.get_cmap("viridis")(np.linspace(0, 0.9, count))]


def verbatim(text: str) -> str:
    """Return a user's text such that matplotlib draws it as it is.

    It would set $…$ as maths, and leave a label that starts with _ out of the legend.
    """
    return "\u200b" * text.startswith("_") + text.replace("$", r"\$")


def legend(ax: Axes) -> Axes:
    """Put the legend below the axes, where it hides nothing whatever the parameters."""
    handles, labels = ax.get_legend_handles_labels()
    once = dict(zip(labels, handles, strict=True))
    if not once:
        return ax
    whole = ax.get_figure(root=True)
    assert whole is not None
    has_scale_below = ax.axison and ax.xaxis.get_tick_params().get("labelbottom", True)
    below = ScaledTranslation(0, -0.44 if has_scale_below else -0.05, whole.dpi_scale_trans)
    columns = int(np.clip(64 // (max(map(len, once)) + 7), 1, len(once)))
    rows = -(-len(once) // columns)
    box = ax.legend(
        once.values(),
        list(once),
        loc="upper center",
        bbox_to_anchor=(0.47, 0),
        bbox_transform=ax.transAxes + below,
        ncols=-(-len(once) // rows),
        frameon=False,
        fontsize=9,
        borderaxespad=0,
        columnspacing=1.2,
        handletextpad=0.5,
    )
    for text in box.get_texts():
        text.set_parse_math(False)
    _drop_repeated_legends(whole)
    if whole in _HEIGHTS:
        legends = [found for each in whole.axes if (found := each.get_legend())]
        heights = sum(each.get_window_extent().height for each in legends) / whole.dpi
        whole.set_figheight(_HEIGHTS[whole] + heights)
    return ax


def _drop_repeated_legends(whole: Figure) -> None:
    """Where a panel has the same entries as the one below it, let that one's legend serve both."""
    for upper, lower in pairwise(whole.axes):
        same = upper.get_legend_handles_labels()[1] == lower.get_legend_handles_labels()[1]
        if same and lower.get_legend() and (repeated := upper.get_legend()):
            repeated.remove()


def curves(
    series: Mapping[str, tuple[ArrayLike, ArrayLike]],
    *,
    xlabel: str,
    ylabel: str,
    ax: Axes | None = None,
) -> Axes:
    """Draw a line for each entry of `series`, which maps a label to its x and y values."""
    ax = axes(ax)
    colors = palette(len(series))
    for i, (label, (x, y)) in enumerate(series.items()):
        look: dict[str, Any] = {"color": colors[i], "linestyle": _DASHES[i % len(_DASHES)]}
        ax.plot(x, y, label=label, marker="o" if np.size(x) == 1 else "", linewidth=1.7, **look)
    ax.set(xlabel=xlabel, ylabel=ylabel)
    return legend(ax)


def mark(
    x: ArrayLike,
    y: ArrayLike,
    *,
    role: Literal["optimum", "paper", "point", "limit"],
    label: str = "",
    ax: Axes | None = None,
) -> Axes:
    """Mark points: an optimum, a paper's choice, plain points, or where a limit is reached."""
    one_of("role", role, _POINTS)
    ax = axes(ax)
    ax.plot(x, y, linestyle="none", label=label, zorder=5, **_POINTS[role])
    return legend(ax)


def level(
    y: float, *, role: Literal["limit", "guide"], label: str = "", ax: Axes | None = None
) -> Axes:
    """Draw a horizontal line: a limit, or a guide for the eye."""
    one_of("role", role, _LINES)
    ax = axes(ax)
    ax.axhline(y, label=label, **_LINES[role])
    return legend(ax)


def forbid(above: float, *, label: str = "", ax: Axes | None = None) -> Axes:
    """Draw a limit, and hatch all that lies above it. Call it once the scales are settled."""
    ax = axes(ax)
    ax.axhline(above, **_LINES["limit"])
    low, high = ax.get_ylim()
    if high <= above:
        high = 1.5 * above if ax.get_yscale() == "log" else above + 0.12 * (above - low)
    ax.axhspan(above, high, label=label, **FORBIDDEN)
    ax.set_ylim(low, high)
    return legend(ax)


def log_scale(ax: Axes, which: Literal["x", "y", "xy"]) -> Axes:
    """Make one scale or both logarithmic, with ticks that read as plain numbers."""
    one_of("which", which, ("x", "y", "xy"))
    for name in which:
        ax.set(**{f"{name}scale": "log"})
        axis = ax.xaxis if name == "x" else ax.yaxis
        low, high = sorted(axis.get_view_interval())
        if high / low < 4:
            axis.set_major_locator(AutoLocator())
        else:
            axis.set_major_locator(LogLocator(subs=(1, 2, 5) if high / low < 300 else (1,)))
        axis.set_major_formatter("{x:g}")
        axis.set_minor_formatter(NullFormatter())
    return ax


def shares(rows: Mapping[str, Mapping[str, float]], *, xlabel: str, ax: Axes | None = None) -> Axes:
    """Draw a bar for each row, split in proportion to the row's values."""
    if ax is None:
        ax = axes(None)
        ax.grid(False)
    names = list(next(iter(rows.values())))
    values = np.array([[row[name] for name in names] for row in rows.values()], dtype=float)
    totals = values.sum(axis=1, keepdims=True)
    percent = 100 * values / np.where(totals > 0, totals, 1)
    lefts = percent.cumsum(axis=1) - percent
    for name, color, width, left in zip(
        names, palette(len(names)), percent.T, lefts.T, strict=True
    ):
        label = verbatim(str(name))
        bars = ax.barh(list(rows), width, left=left, color=color, edgecolor="white", label=label)
        ink = "black" if np.dot(to_rgb(color), (0.3, 0.6, 0.1)) > 0.5 else "white"
        labels = [f"{each:.0f}" if each >= 4 else "" for each in width]
        ax.bar_label(bars, labels, label_type="center", color=ink, fontsize=9)
    ax.set(xlabel=xlabel, xlim=(0, 100), ylim=(len(rows) - 0.4, -0.6))
    return legend(ax)
