"""Pictures of a system and of its replacement plan."""

import numpy as np
from matplotlib.axes import Axes

from hfmodels.errors import Array, InputError, instance
from hfmodels.plots.style import BLUE, SKY, axes, canvas, level
from hfmodels.system.plan import ReplacementPlan
from hfmodels.system.structure import Structure

_GAP = 0.3


def block_diagram(structure: Structure, *, ax: Axes | None = None) -> Axes:
    """Draw a structure: it works while a path of working parts leads from left to right."""
    instance("structure", structure, Structure)
    if structure._weight > 300:
        raise InputError(
            "The structure has over 300 blocks, too many to draw. Draw a module of it."
        )
    width, height = _size(structure)
    ax = canvas(ax, height=min(0.3 + 0.6 * height, 9))
    _draw(ax, structure, 0, 0, fontsize=min(11, 110 / width, 230 / height))
    ax.plot([0, width], [0, 0], "ko")
    margin = max(0.2, (7 - width) / 2)
    ax.set(xlim=(-margin, width + margin), ylim=(-height / 2, height / 2))
    return ax


def _size(block: str | Structure) -> tuple[float, float]:
    if isinstance(block, str):
        return 1.1 + 0.1 * len(block), 1
    widths, heights = zip(*map(_size, block.blocks), strict=True)
    if block.required == len(block.blocks):
        return sum(widths), max(heights)
    return max(widths) + (2 if block.required == 1 else 4) * _GAP, sum(heights)


def _draw(ax: Axes, block: str | Structure, x: float, y: float, fontsize: float) -> None:
    """Draw a block whose left end is at x, y."""
    width, height = _size(block)

    def wire(xs: list[float], ys: list[float]) -> None:
        ax.plot(xs, ys, color="black", linewidth=1, zorder=1)

    def label(at: float, text: str, **box: str) -> None:
        ax.text(at, y, text, ha="center", va="center", size=fontsize, bbox=box, parse_math=False)

    if isinstance(block, str):
        wire([x, x + width], [y, y])
        label(x + width / 2, f" {block} ", boxstyle="square,pad=0.45", facecolor=SKY)
    elif block.required == len(block.blocks):
        for each in block.blocks:
            _draw(ax, each, x, y, fontsize)
            x += _size(each)[0]
    else:
        left, right = x + _GAP, x + width - (1 if block.required == 1 else 3) * _GAP
        top = y + height / 2
        for each in block.blocks:
            own_width, own_height = _size(each)
            row, start = top - own_height / 2, (left + right - own_width) / 2
            wire([x, left, left, start], [y, y, row, row])
            wire([start + own_width, right, right, x + width], [row, row, y, y])
            _draw(ax, each, start, row, fontsize)
            top -= own_height
        if block.required > 1:
            label(
                right, f"{block.required}/{len(block.blocks)}", boxstyle="circle", facecolor="white"
            )


def plan_reliability(plan: ReplacementPlan, *, time_unit: str = "", ax: Axes | None = None) -> Axes:
    """Draw the system's reliability under a plan, with the parts that each event replaces."""
    ax, times = _over_time(plan, time_unit, ax)
    ax.plot(times, plan.reliability(times), color=BLUE, label="Reliability")
    for time, names in plan.events if len(plan.events) <= 30 else ():
        text = "all" if 1 < len(names) == len(plan.system.components) else "+".join(names)
        top = (time, float(plan.reliability(np.nextafter(time, np.inf))))
        ax.annotate(
            text,
            top,
            (0, 3),
            textcoords="offset points",
            ha="center",
            size=8,
            rotation=90 * (len(text) > 3),
            parse_math=False,
        )
    if plan.threshold is not None:
        level(plan.threshold, role="limit", label="Threshold", ax=ax)
    ax.margins(y=0.12)
    ax.set(ylabel="Reliability")
    return level(plan.mean_reliability, role="guide", label="Mean", ax=ax)


def plan_failure_rate(
    plan: ReplacementPlan, *, time_unit: str = "", ax: Axes | None = None
) -> Axes:
    """Draw the system's failure rate under a plan, and its mean."""
    ax, times = _over_time(plan, time_unit, ax)
    ax.plot(times, plan.failure_rate(times), color=BLUE, label="Failure rate")
    ax.set(ylabel=f"Failure rate (per {time_unit})" if time_unit else "Failure rate")
    ax.set_ylim(bottom=0)
    return level(plan.expected_failures / plan.horizon, role="guide", label="Mean", ax=ax)


def _over_time(plan: ReplacementPlan, time_unit: str, ax: Axes | None) -> tuple[Axes, Array]:
    instance("plan", plan, ReplacementPlan)
    ax = axes(ax)
    ax.set(xlabel=f"Time ({time_unit})" if time_unit else "Time")
    shares = np.linspace(1e-6, 1 - 1e-6, max(600 // len(plan._times), 3))
    return ax, (plan._times[:-1, None] + np.diff(plan._times)[:, None] * shares).ravel()
