"""Pictures of an inspection plan."""

import numpy as np
from matplotlib.axes import Axes
from numpy.typing import ArrayLike

from hfmodels.errors import Array, InputError, instance, one_of
from hfmodels.inspection.plan import Plan
from hfmodels.inspection.sensitivity import Sensitivity
from hfmodels.inspection.unavailability import point_unavailability
from hfmodels.plots.style import BLUE, GREEN, ORANGE, RED, SKY, axes, canvas, legend, level


def teeth(plan: Plan, points: int) -> tuple[Array, Array]:
    """Return about so many times through a plan, and the chance of being failed at each."""
    age, length, renewed = plan._cycles
    if not age.size:
        raise InputError(f"This plan ({plan.strategy}) has no cycles to draw. Give it a horizon.")
    elapsed = length[:, None] * np.linspace(0, 1, int(np.clip(points // len(age), 2, 120)))
    times = (plan.start_age + length.cumsum() - length)[:, None] + elapsed
    return times.ravel(), point_unavailability(
        plan.item, age[:, None], elapsed, renewed[:, None]
    ).ravel()


def sawtooth(plan: Plan, *, time_unit: str = "", ax: Axes | None = None) -> Axes:
    """Draw the chance of being failed through a plan, with each cycle's MFDT and the limit."""
    instance("plan", plan, Plan)
    ages, failed = teeth(plan, 3000)
    ax, (_, length, renewed) = axes(ax), plan._cycles
    edges = plan.start_age + np.append(0, length.cumsum())
    fill = ax.fill_between(ages, failed, color=SKY, alpha=0.2, linewidth=0)
    fill.sticky_edges.y[:] = [0]
    ax.plot(ages, failed, color=BLUE, linewidth=1.2, label="Chance of being failed")
    mean = "Cycle's mean (MFDT)" if plan.method == "exact" else "MFDT by midpoint"
    ax.hlines(plan._mfdts, edges[:-1], edges[1:], color=ORANGE, linewidth=2.4, label=mean)
    if plan.max_mfdt is not None:
        level(plan.max_mfdt, role="limit", label="Limit on the MFDT", ax=ax)
    if plan.max_mean_mfdt is not None:
        level(plan.max_mean_mfdt, role="guide", label="Limit on the plan's mean", ax=ax)
    clock = "Time" if renewed.any() or (plan.horizon and plan.restoration_age) else "Age"
    ax.set(xlabel=f"{clock} ({time_unit})" if time_unit else clock, ylabel="Unavailability")
    return legend(ax)


def cycle_diagram(plan: Plan, *, ax: Axes | None = None) -> Axes:
    """Draw a plan's sequence of operation, inspection, repair and restoration, not to scale."""
    instance("plan", plan, Plan)
    ax = canvas(ax, height=2.1)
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
            (3.0, SKY, "$T$", "Operation"),
            (0.7, ORANGE, "$T_i$", "Inspection"),
            (0.7, "white", "$T_r$", "Repair, if failed"),
        ):
            ax.barh(0, width, left=x, color=color, edgecolor="black", label=label * (cycle == 1))
            ax.text(x + width / 2, 0, symbol, ha="center", va="center")
            x += width
        ax.annotate("", (start, 0.6), (x, 0.6), arrowprops={"arrowstyle": "<->"})
        ax.text((start + x) / 2, 0.7, f"Cycle {cycle}", ha="center", va="bottom")
        ax.text(
            start + 3,
            -0.5,
            f"age {plan.start_age + times[cycle - 1]:,.6g}",
            ha="center",
            va="top",
        )
    if plan.restoration_age is not None:
        ax.barh(0, 1.0, left=x, color=GREEN, edgecolor="black", label="Restoration")
    ax.set(xlim=(-0.1, x + 1.1), ylim=(-1.4, 1.1))
    ax.legend(loc="lower center", ncols=4, frameon=False, fontsize=9, borderaxespad=0)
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
    """Draw a cost over a grid with a row for each `y`, hatched where a limit rules it out."""
    ax = axes(ax)
    ax.grid(False)
    ax.patch.set(facecolor="#F4F4F4", hatch="///", edgecolor="#CCCCCC")
    xs, ys, within = np.asarray(x), np.asarray(y), np.asarray(allowed, dtype=bool)
    shown = np.where(within, np.asarray(cost, dtype=float), np.nan)
    # A few dear cells would flatten the rest.
    top = np.nanpercentile(shown, 90) if within.any() else 1
    mesh = ax.pcolormesh(xs, ys, shown, cmap="viridis_r", vmax=top, rasterized=True)
    ax.figure.colorbar(mesh, ax=ax, label=label, extend="max")
    if within.any() and not within.all():
        ax.contour(xs, ys, within.astype(float), [0.5], colors=RED, linewidths=1.4)
    return ax


def tornado(result: Sensitivity, *, quantity: str = "cost_rate", ax: Axes | None = None) -> Axes:
    """Draw how far each input moves a column of a sensitivity table, the largest effect on top."""
    instance("result", result, Sensitivity)
    one_of("quantity", quantity, ("cost_rate", "interval", "restoration_age", "held_worst_mfdt"))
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
    ax.set_yticks(rows, names)
    words = {"held_worst_mfdt": "Worst MFDT, if the plan is kept"}
    ax.set(xlabel=words.get(quantity, f"Best plan's {quantity.replace('_', ' ')}"))
    return legend(ax)
