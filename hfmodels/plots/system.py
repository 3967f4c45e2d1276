"""Pictures of a system under its replacement plan."""

import numpy as np
from matplotlib.axes import Axes

from hfmodels.errors import Array, instance
from hfmodels.plots.style import BLUE, GREY, axes, level
from hfmodels.system.plan import ReplacementPlan, timeline_of

_MOST_LABELS = 30
_LINE, _LETTER = 0.036, 0.024
"""The shares of the time axis that a rotated label takes up, and one letter of a level one."""


def plan_reliability(plan: ReplacementPlan, *, time_unit: str = "", ax: Axes | None = None) -> Axes:
    """Draw the system's reliability under a plan, with the parts that each event replaces.

    The parts are not named if there are more than 30 events.
    """
    ax, times = _over_time(plan, time_unit, ax)
    ax.plot(times, plan.reliability(times), color=BLUE, label="Reliability")
    ax.set(ylabel="Reliability")
    if plan.threshold is not None:
        level(plan.threshold, role="limit", label="Threshold", ax=ax)
    level(plan.mean_reliability, role="guide", label="Mean", ax=ax)
    if len(plan.events) <= _MOST_LABELS:
        _name_the_parts(plan, ax)
    return ax


def plan_failure_rate(
    plan: ReplacementPlan, *, time_unit: str = "", ax: Axes | None = None
) -> Axes:
    """Draw the system's rate of occurrence of failures (ROCOF) under a plan, and its mean.

    A new part with a shape below 1 gives a spike of unbounded height, which runs off the top.
    """
    ax, times = _over_time(plan, time_unit, ax)
    rates, mean = plan.failure_rate(times), plan.expected_failures / plan.horizon
    ax.plot(times, rates, color=BLUE, label="ROCOF")
    ax.set_ylabel(f"ROCOF (per {time_unit})" if time_unit else "ROCOF", parse_math=False)
    after_the_start = np.reshape(rates, (len(plan.events) + 1, -1))[:, 1:]
    ceiling = 2 * max(after_the_start.max(), mean)
    ax.set_ylim(bottom=0, top=ceiling if 0 < ceiling < np.max(rates) else None)
    return level(mean, role="guide", label="Mean", ax=ax)


def _over_time(plan: ReplacementPlan, time_unit: str, ax: Axes | None) -> tuple[Axes, Array]:
    instance("plan", plan, ReplacementPlan)
    ax = axes(ax)
    ax.set_xlabel(f"Time ({time_unit})" if time_unit else "Time", parse_math=False)
    edges = timeline_of(plan).times
    shares = np.linspace(1e-6, 1 - 1e-6, max(600 // len(edges), 3))
    return ax, (edges[:-1, None] + np.diff(edges)[:, None] * shares).ravel()


def _name_the_parts(plan: ReplacementPlan, ax: Axes) -> None:
    """Write above each event what it replaces, and leave room for that below the top."""
    low, high = ax.get_ylim()
    span, free_from = high - low, -np.inf
    backing = {"facecolor": "white", "edgecolor": "none", "alpha": 0.8, "pad": 0.3}
    for time, names in plan.events:
        text = "all" if 1 < len(names) == len(plan.system.components) else "+".join(names)
        peak = float(plan.reliability(np.nextafter(time, np.inf)))
        rotated = len(text) > (1 if len(plan.events) > 12 else 3)
        half_width = (_LINE if rotated else _LETTER * len(text)) * plan.horizon / 2
        place = max(time, free_from + half_width)  # a crowded label steps to the right
        free_from = place + half_width
        place = min(place, 1.04 * plan.horizon)
        if place - time > half_width / 2:  # a thin line ties it to its own jump
            ax.hlines(peak, time, place, color=GREY, linewidth=0.6)
        ax.annotate(
            text,
            (place, peak),
            (0, 3),
            textcoords="offset points",
            ha="center",
            va="bottom",
            size=9,
            rotation=90 if rotated else 0,
            bbox=backing,
            parse_math=False,
        )
        share_of_height = min(0.05 + 0.035 * len(text), 0.5)
        high = max(high, low + max(peak - low, 0.1 * span) / (1 - share_of_height))
    ax.set_ylim(low, high)
    ax.set_yticks([tick for tick in ax.get_yticks() if low <= tick <= min(high, 1 + 1e-9)])
