"""Pictures of an inspection plan."""

from typing import Any

import numpy as np
from matplotlib import colormaps
from matplotlib.axes import Axes
from matplotlib.ticker import MaxNLocator
from numpy.typing import ArrayLike

from hfmodels.errors import Array, InputError, instance, one_of
from hfmodels.inspection.plan import Plan, figures_of
from hfmodels.inspection.sensitivity import Sensitivity
from hfmodels.plots.style import (
    BLUE,
    FORBIDDEN,
    GREEN,
    ORANGE,
    RED,
    SKY,
    axes,
    canvas,
    legend,
    level,
)


def teeth(plan: Plan, points: int) -> tuple[Array, Array]:
    """Return about so many times through a plan, and the chance of being failed at each."""
    if plan.strategy == "redesign" or not (plan.times or plan.horizon):
        raise InputError(f"This plan ({plan.strategy}) has no cycles to draw. Give it a horizon.")
    cycles = figures_of(plan).cycles
    length = cycles.length
    elapsed = length * np.linspace(0, 1, int(np.clip(points // len(length), 2, 120)))[:, None]
    times = plan.start_age + length.cumsum() - length + elapsed
    return times.T.ravel(), cycles.unavailability(elapsed).T.ravel()


def sawtooth(plan: Plan, *, time_unit: str = "", ax: Axes | None = None) -> Axes:
    """Draw the chance of being failed through a plan, with each cycle's MFDT and the limit."""
    instance("plan", plan, Plan)
    ages, failed = teeth(plan, 3000)
    ax, cycles = axes(ax), figures_of(plan).cycles
    length, renewed = cycles.length, cycles.renewed
    edges = plan.start_age + np.append(0, length.cumsum())
    fill = ax.fill_between(ages, failed, color=SKY, alpha=0.2, linewidth=0)
    fill.sticky_edges.y[:] = [0]
    ax.plot(ages, failed, color=BLUE, linewidth=1.2, label="Chance of being failed")
    mean = "Cycle's mean (MFDT)" if plan.method == "exact" else "MFDT by midpoint"
    ax.hlines(
        cycles.mfdt(plan.method), edges[:-1], edges[1:], color=ORANGE, linewidth=2.4, label=mean
    )
    if plan.max_mfdt is not None:
        level(plan.max_mfdt, role="limit", label="Limit on the MFDT", ax=ax)
    if plan.max_mean_mfdt is not None:
        level(plan.max_mean_mfdt, role="guide", label="Limit on the plan's mean", ax=ax)
    if plan.max_peak is not None:
        role: Any = "limit" if plan.max_mfdt is None else "guide"
        level(plan.max_peak, role=role, label="Limit on the peak", ax=ax)
    clock = "Time" if renewed.any() or (plan.horizon and plan.restoration_age) else "Age"
    ax.set_xlabel(f"{clock} ({time_unit})" if time_unit else clock, parse_math=False)
    ax.set_ylabel("Unavailability")
    return legend(ax)


def cycle_diagram(plan: Plan, *, ax: Axes | None = None) -> Axes:
    """Draw a plan's sequence of operation, inspection, repair and restoration, not to scale."""
    instance("plan", plan, Plan)
    ax = canvas(ax, height=1.6)
    times = plan.times or ()
    count = len(times)
    shown: list[int | None] = [*range(1, count + 1)] if count <= 3 else [1, 2, None, count]
    x = 0.0
    for cycle in shown:
        if cycle is None:
            ax.text(x + 0.5, 0, "…", ha="center", va="center", fontsize=16)
            x += 1
            continue
        start = x
        for width, color, symbol, label in (
            (2.4, SKY, "$T$", "Operation"),
            (0.8, ORANGE, "$T_i$", "Inspection"),
            (0.8, "white", "$T_r$", "Repair, if failed"),
        ):
            ax.barh(0, width, left=x, color=color, edgecolor="black", label=label * (cycle == 1))
            ax.text(x + width / 2, 0, symbol, ha="center", va="center")
            x += width
        ax.annotate("", (start, 0.6), (x, 0.6), arrowprops={"arrowstyle": "<->"})
        ax.text((start + x) / 2, 0.7, f"Cycle {cycle}", ha="center", va="bottom")
        ax.text(
            start + 2.4,
            -0.5,
            f"age {plan.start_age + times[cycle - 1]:,.6g}",
            ha="center",
            va="top",
            fontsize=9,
        )
    if plan.restoration_age is not None:
        ax.barh(0, 1.0, left=x, color=GREEN, edgecolor="black", label="Restoration")
        x += 1
    ax.set(xlim=(-0.1, max(x, 1) + 0.1), ylim=(-1.45, 1.15))
    spacing: dict[str, Any] = {"columnspacing": 1, "handlelength": 1.2, "handletextpad": 0.4}
    ax.legend(loc="lower center", ncols=4, frameon=False, fontsize=9, borderaxespad=0, **spacing)
    return ax


def cost_map(
    x: ArrayLike,
    y: ArrayLike,
    cost: ArrayLike,
    allowed: ArrayLike,
    *,
    label: str,
    ax: Axes | None = None,
) -> Axes:
    """Draw a cost over a grid with a row for each `y`, hatched where a limit rules it out.

    Where the allowed costs take both signs, savings are blue, costs are grey, and a line at zero
    parts them. The hatching starts at the first forbidden points of the grid, so that a point on
    the limit is not drawn inside it. A fine grid therefore gives a truer edge.
    """
    xs, ys, costs = (np.asarray(each, dtype=float) for each in (x, y, cost))
    within = np.asarray(allowed, dtype=bool)
    if min(xs.size, ys.size) < 2:
        raise InputError(
            f"A map needs at least two values of x and two of y, but got {xs.size} and {ys.size}."
        )
    costs, within = np.broadcast_arrays(costs, within)
    ax = axes(ax)
    ax.grid(False)
    if (shown := costs[within & np.isfinite(costs)]).size:
        _cost_bands(ax, xs, ys, costs, shown, label)
    if not within.all():
        barred, edge = (~within).astype(float), 0.99
        ax.contourf(xs, ys, barred, [edge, 2], colors="white", zorder=1.6)
        tint, hatch = [FORBIDDEN["facecolor"]], [FORBIDDEN["hatch"]]
        hatched = ax.contourf(xs, ys, barred, [edge, 2], colors=tint, hatches=hatch, zorder=1.7)
        hatched.set(edgecolor=FORBIDDEN["edgecolor"], linewidth=0)
        if within.any():
            ax.contour(xs, ys, barred, [edge], colors=RED, linewidths=1, zorder=1.8)
        ax.fill([], [], label="Breaks the limit", **FORBIDDEN)
    return legend(ax)


def _cost_bands(ax: Axes, x: Array, y: Array, costs: Array, shown: Array, label: str) -> None:
    """Fill bands of equal cost, on a scale that suits the costs that are `shown`."""
    # A few dear cells would flatten the rest.
    low, high = shown.min(), np.percentile(shown, 90)
    both_signs = low < 0 < shown.max()
    if both_signs and high <= 0:
        high = shown.max()
    levels = np.asarray(MaxNLocator(8).tick_values(low, high))
    middles = (levels[:-1] + levels[1:]) / 2
    depth = 0.12 + 0.45 * (
        abs(middles) / abs(middles).max() if both_signs else np.linspace(0, 1, len(middles))
    )
    if shown.max() <= 0:
        depth = depth[::-1]
    # A warm colour for costs would be mistaken for the hatching.
    saving, dear = colormaps["Blues"], colormaps["Greys"]
    colors = [(saving if at < 0 else dear)(deep) for at, deep in zip(middles, depth, strict=True)]
    above = dear(0.68) if levels[-1] > 0 else saving(0.03)
    # Cheaper cells may lie just beyond the limit, and would leave gaps along its edge.
    floored = np.maximum(costs, levels[0])
    bands = ax.contourf(x, y, floored, levels, colors=[*colors, above], extend="max")
    scale = ax.figure.colorbar(bands, ax=ax, label=label)
    if both_signs:
        ax.contour(x, y, costs, [0], colors="black", linewidths=1, zorder=1.5)
        ax.plot([], [], color="black", linewidth=1, label="No saving, no cost")
        scale.ax.axhline(0, color="black", linewidth=1)


def tornado(result: Sensitivity, *, quantity: str = "cost_rate", ax: Axes | None = None) -> Axes:
    """Draw how far each input moves a column of a sensitivity table, the largest effect on top."""
    instance("result", result, Sensitivity)
    held = {
        "held_worst_mfdt": "Worst MFDT",
        "held_mean_mfdt": "Mean MFDT",
        "held_peak_unavailability": "Peak unavailability",
    }
    words = {name: f"{held[name]}, if the plan is kept" for name in result.rows[0] if name in held}
    one_of("quantity", quantity, ("cost_rate", "interval", "restoration_age", *words))
    base = getattr(result.best, quantity.removeprefix("held_"))
    if base is None:
        raise InputError(f"The best plan is {result.best.strategy!r}, and has no {quantity}.")
    table = result.to_frame()[quantity].astype(float).unstack() - base
    table = table.loc[
        table.abs().max(axis="columns").fillna(np.inf).round(12).sort_values(kind="stable").index
    ]
    ax = axes(ax)
    names = [name.replace("_", " ") for name in table.index]
    rows = np.arange(len(names))
    for side, color, shift in (("lower", BLUE, 0.2), ("higher", ORANGE, -0.2)):
        if side in table:
            ax.barh(
                rows + shift,
                table[side],
                0.4,
                left=base,
                color=color,
                label=f"Input {result.change:.0%} {side}",
            )
    ax.axvline(base, color="black", linewidth=0.8)
    ax.use_sticky_edges = False
    ax.set_yticks(rows, names, fontsize=9)
    ax.grid(False, axis="y")
    ax.locator_params(axis="x", nbins=4)
    ax.set(xlabel=words.get(quantity, f"Best plan's {quantity.replace('_', ' ')}"))
    return legend(ax)
