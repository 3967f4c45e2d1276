"""The charts of one task. Each caption says which plans, and which unit, the chart is of."""

import math
from collections.abc import Iterator, Sequence
from functools import partial
from typing import Literal, NamedTuple

import numpy as np

from hfmodels.display import as_text
from hfmodels.errors import Array, InputError
from hfmodels.inspection.caution import standings
from hfmodels.inspection.cost import MAX_CYCLES
from hfmodels.inspection.evaluation import repeating
from hfmodels.inspection.item import HiddenFunction, is_steady, worsens
from hfmodels.inspection.limits import Limits
from hfmodels.inspection.plan import Plan
from hfmodels.inspection.unavailability import point_unavailability
from hfmodels.planning.decision import Decision, with_unit
from hfmodels.planning.overview import per
from hfmodels.planning.report.html import Markup
from hfmodels.planning.report.svg import Series, chart
from hfmodels.process import PowerLaw

_POINTS = 13


class _Shown(NamedTuple):
    label: str
    role: Literal["proposed", "today"]
    plan: Plan


def task_charts(decision: Decision) -> list[Markup]:
    """Return the charts that a task's figures allow."""
    item, plan, today = decision.item, decision.plan, decision.today
    if item is None:
        return []
    shown = [_Shown("Today", "today", today.plan)] if today and today.plan else []
    if plan and plan.times:
        shown.append(_Shown("Proposed", "proposed", plan))
    try:
        charts = [*_by_cycle(decision, item, shown), *_by_interval(decision, item, shown)]
    except InputError:  # too many cycles to lay out, or records that give a confidence no edge
        charts = []
    return charts or [_left_alone(decision, item)]


def _axis(name: str, decision: Decision) -> str:
    return f"{name} ({decision.task.time_unit})" if decision.task.time_unit else name


def _at_edge(limits: Limits) -> str:
    if not (limits and limits.confidence):
        return ""
    return f" The MFDT is at the edge of the records' {100 * limits.confidence:g}% region."


def _by_cycle(decision: Decision, item: HiddenFunction, shown: list[_Shown]) -> Iterator[Markup]:
    """Draw the MFDT of each cycle, in whichever life has the highest."""
    task, limits, today = decision.task, decision.limits, decision.today
    shown = [each for each in shown if each.plan.inspections]
    notes = []
    if today and today.plan is None and (interval := task.current_interval):
        spans = [1.5 * (each.plan.restoration_age or 0) for each in shown]
        cycles = math.ceil(max(spans or [item.process.scale]) / interval)
        first = repeating(item, interval, None, interval * min(max(cycles, 5), 2000))
        shown.insert(0, _Shown("Today", "today", first))
        rising = ", and its MFDT goes on rising towards 1" if worsens(item) else ""
        notes.append(f"Today's plan has no end{rising}. Only its first cycles are drawn.")
    series, settled = [], []
    for label, role, plan in shown:
        lives = [(life, _highest(life, limits)) for life in (plan, plan._from_new) if life]
        life, mfdts = max(lives, key=lambda pair: pair[1].max())
        if start := float(life._cycles.age[0]):
            settled.append(f"{with_unit(start, task.time_unit)} ({label.lower()})")
        edges = np.append(0, life._cycles.length.cumsum())
        series.append(Series(label, role, "steps", edges, mfdts))
    if not series:
        return
    span = "over the horizon" if task.horizon else "up to its restoration"
    caption = f"The MFDT of each cycle, for a new unit {span}."
    if not (task.horizon or any(each.plan.restoration_age for each in shown)):
        caption = "The MFDT of each cycle, for a new unit."
    if settled:
        caption = (
            "The MFDT of each cycle in one life of the long run. Restoration is imperfect, so that "
            f"life starts not from new but at a settled age of {' and '.join(settled)}."
        )
    if limits.max_mean_mfdt and not limits.max_mfdt:
        notes.append("The limit is on the mean of the cycles, so single ones may lie above it.")
    yield chart(
        series,
        xlabel=_axis("Time since restoration" if settled else "Time from new", decision),
        ylabel="MFDT of each cycle",
        caption=" ".join([caption, *notes]) + _at_edge(limits),
        limit=limits.max_mfdt,
    )


def _highest(plan: Plan, limits: Limits) -> Array:
    """Return each cycle's MFDT, or with a confidence, the highest that the records allow.

    A low shape is worst for a young unit and a high one for an old unit, so no one process will do.
    """
    if not (limits and limits.confidence):
        return plan._mfdts

    def harm(cycle: int, process: PowerLaw) -> float:
        return float(plan._under(process)._mfdts[cycle])

    cycles = np.unique(np.linspace(0, len(plan.times or ()) - 1, 5).astype(int))
    worst = [
        *(plan.item.process._worst_plausible(limits.confidence, partial(harm, i)) for i in cycles),
        *(figure.process for figure in standings(plan, limits)),
    ]
    return np.asarray(np.max([plan._under(process)._mfdts for process in worst], axis=0))


def _by_interval(decision: Decision, item: HiddenFunction, shown: list[_Shown]) -> Iterator[Markup]:
    """Draw each limited figure, and the cost, for other intervals with the same restoration."""
    task, limits = decision.task, decision.limits
    base = shown[-1].plan if shown else _stand_in(decision, item)
    if base is None:
        return
    others = _other_intervals(base, [each.plan.interval or 0 for each in shown])
    if len(others) < 2:
        return
    intervals, life = [plan.interval or 0 for plan in others], base.restoration_age
    held = f"restoration after {with_unit(life, task.time_unit)}" if life else "no restoration"
    aside = (
        " Today's plan may lie off the line, since it restores differently."
        if len(shown) > 1 and not math.isclose(shown[0].plan.restoration_age or 0, life or 0)
        else ""
    )

    def draw(
        name: str, line: Sequence[float], marks: Sequence[float], limit: float | None, more: str
    ) -> Markup:
        series = [Series("Other intervals", "other", "line", intervals, line)]
        series += [
            Series(label, role, "points", plan.interval or 0, mark)
            for (label, role, plan), mark in zip(shown, marks, strict=True)
        ]
        ylabel = f"Cost {per(task.time_unit)}" if name == "cost" else f"{name[0].upper()}{name[1:]}"
        return chart(
            series,
            xlabel=_axis("Interval", decision),
            ylabel=ylabel,
            caption=f"How the {name} changes with the interval, with {held}.{aside}{more}",
            limit=limit,
            top=max(min(max(line), 3 * max(limit or 0, min(line))), *marks, 0),
            log_x=True,
        )

    figures = [standings(plan, limits) for plan in (*others, *(each.plan for each in shown))]
    for own in zip(*figures, strict=True):
        name = "mean MFDT" if own[0].on_mean else "worst cycle's MFDT"
        values = [figure.value for figure in own]
        yield draw(
            name, values[: len(others)], values[len(others) :], own[0].limit, _at_edge(limits)
        )
    if base.cost_rate is not None:
        costs = [plan.cost_rate or 0 for plan in others]
        bars = ["break the limit"] * bool(limits) + ["fall on no check"] * bool(
            base.inspection_package
        )
        more = f" An interval may be cheaper, and yet {' or '.join(bars)}." if bars else ""
        if decision.plan and decision.plan.strategy == "no task":
            more = f" The proposal is to do nothing, which costs {decision.plan.cost_rate:.4g}."
        yield draw("cost", costs, [each.plan.cost_rate or 0 for each in shown], None, more)


def _stand_in(decision: Decision, item: HiddenFunction) -> Plan | None:
    """Return a plan to draw the curves around, for a task that has none today or as proposed."""
    task = decision.task
    if best := next((o.plan for o in decision.options if o.plan and o.plan.times), None):
        return best
    if task.horizon:
        return repeating(item, task.horizon / 10, None, task.horizon)
    if is_steady(item):
        return repeating(item, 2 * (task.max_mfdt or 0.1) * item.process.scale, None, None)
    return None


def _other_intervals(plan: Plan, marked: Sequence[float]) -> list[Plan]:
    """Return the plan at intervals around its own and the marked ones, and at its own."""
    own = plan.interval or 0
    intervals = np.geomspace(min([own / 3, *marked]), max([own * 3, *marked]), _POINTS)
    if span := plan.restoration_age or plan.horizon:
        counts = np.unique(np.maximum(np.round(span / intervals), 1))
        most = min(max(3 * len(plan._cycles.age), 2000), MAX_CYCLES)
        intervals = span / counts[counts * np.ceil((plan.horizon or span) / span) <= most]
    others = [
        repeating(plan.item, interval, plan.restoration_age, plan.horizon)
        for interval in intervals.tolist()
        if not math.isclose(interval, own)
    ]
    return sorted([*others, plan], key=lambda each: each.interval or 0)


def _left_alone(decision: Decision, item: HiddenFunction) -> Markup:
    ages = np.linspace(0, decision.task.horizon or item.process.scale, 40)
    chances = point_unavailability(item, 0 * ages, ages, 0.0)
    return chart(
        [Series("Never inspected", "other", "line", ages, chances)],
        xlabel=_axis("Age", decision),
        ylabel="Chance of being failed",
        caption="The chance that a new unit has failed by each age if it is never inspected, at a "
        f"scale of {as_text(item.process.scale)} and a shape of {item.process.shape:.3g}.",
    )
