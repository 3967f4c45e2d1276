"""The figure for one task in a report."""

import numpy as np
from matplotlib.figure import Figure

from hfmodels.inspection.cost import MAX_CYCLES
from hfmodels.inspection.evaluation import repeating
from hfmodels.inspection.plan import Plan
from hfmodels.plots.style import BLUE, GREY, ORANGE, RED


def decision_figure(plan: Plan, today: Plan | None, time_unit: str, label: str) -> Figure:
    """Draw cost and MFDT by interval, at the plan's restoration age, and the MFDT by cycle."""
    figure = Figure(figsize=(9.6, 3.3))
    costed = plan.cost_rate is not None
    margins = {"left": 0.08, "right": 0.985, "bottom": 0.26, "top": 0.96, "wspace": 0.36}
    *by_interval, by_cycle = figure.subplots(1, 2 + costed, gridspec_kw=margins)
    unit = f" ({time_unit})" if time_unit else ""
    others = _other_intervals(plan)
    names = {"cost_rate": "Cost rate"} if costed else {}
    names |= (
        {"mean_mfdt": "Mean MFDT"}
        if plan.max_mean_mfdt and not plan.max_mfdt
        else {"worst_mfdt": "Worst MFDT"}
    )
    for ax, (name, ylabel) in zip(by_interval, names.items(), strict=True):
        ax.plot(
            [p.interval for p in others],
            [getattr(p, name) for p in others],
            color=GREY,
            linewidth=1.2,
            label="Other intervals",
        )
        ax.plot(
            plan.interval or 0, getattr(plan, name), "*", color=BLUE, markersize=12, label=label
        )
        if today:
            ax.plot(today.interval or 0, getattr(today, name), "D", color=ORANGE, label="Today")
        ax.set_xlabel(f"Interval{unit}", parse_math=False)
        ax.set_ylabel(ylabel)
    if limit := plan.max_mfdt or plan.max_mean_mfdt:
        by_interval[-1].axhline(limit, color=RED, linestyle="--", label="Limit")
    if plan.max_mfdt:
        by_cycle.axhline(plan.max_mfdt, color=RED, linestyle="--")
    for each, color in ((today, ORANGE), (plan, BLUE)):
        if each:
            edges = np.append(0, each._cycles.length.cumsum())
            by_cycle.stairs(each._mfdts, edges, color=color, linewidth=1.5)
    by_cycle.set_xlabel(f"Time{unit}", parse_math=False)
    by_cycle.set_ylabel("MFDT of each cycle")
    for ax in figure.axes:
        ax.spines[["top", "right"]].set_visible(False)
        ax.locator_params(nbins=4)
        ax.ticklabel_format(scilimits=(-3, 6))
    figure.legend(
        *by_interval[-1].get_legend_handles_labels(), loc="lower center", ncols=4, frameon=False
    )
    return figure


def _other_intervals(plan: Plan) -> list[Plan]:
    factors = np.geomspace(1 / 3, 3, 21)
    if plan.inspections is None:
        return [plan._stretched(factor) for factor in factors]
    span, lives = (
        plan.restoration_age or plan.horizon or 0,
        len(plan._cycles.age) / plan.inspections,
    )
    counts = np.union1d(np.ceil(plan.inspections * factors), [plan.inspections])
    counts = counts[counts * np.ceil(lives) <= MAX_CYCLES]
    return [
        repeating(plan.item, span / count, plan.restoration_age, plan.horizon) for count in counts
    ]
