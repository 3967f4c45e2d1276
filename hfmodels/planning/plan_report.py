"""The HTML report of a task list."""

from collections.abc import Callable, Iterator, Mapping, Sequence

from hfmodels.estimation.fit import Fit
from hfmodels.inspection.item import RULES
from hfmodels.planning.decisions import Decision, rounded_down, summary
from hfmodels.planning.html import Markup, bullets, page, picture, table, tag
from hfmodels.plots.decision import decision_figure

MAX_FIGURES = 500
_ASSUMPTIONS = (
    "The MFDT is the share of a cycle for which the function is failed. A cycle runs from one "
    "inspection to the next. Time in test and repair is not counted.",
    "Failures follow a power law in the unit's age. A repair leaves the age as it was, and a "
    "failed unit goes on ageing.",
    "Only an inspection reveals a failure, and a demand does not. Inspections cause no failures.",
    "An inspection finds the share of failures given by coverage. The rest stay until restoration, "
    "which removes every fault and the share of the age given by restoration_effect. Both are 1 "
    "unless they are listed.",
    "Channels are alike, and are inspected and restored together.",
    "Every plan starts with a new unit. With a horizon, options are costed over it, and otherwise "
    "in the long run. Costs are expected values, constant and not discounted.",
    "Times are rounded down. A plan may sit right on its limit, so an error in the inputs can "
    "break it.",
    "These results support an engineer's judgement. They do not replace the approval that a "
    "maintenance programme needs.",
)


def render(
    decisions: Sequence[Decision],
    source: str,
    settings: Mapping[str, object],
    notices: Sequence[str],
    advance: Callable[[], None],
) -> str:
    """Return the report. `advance` is called after each task."""
    header = (
        "Task",
        "Decision",
        "Cost rate",
        "Worst MFDT",
        "Today's cost rate",
        "Today's worst MFDT",
    )
    overview = table(
        header,
        (
            (tag("a", d.task.name, href=f"#row-{d.task.row}"), d.action, *d.figures)
            for d in decisions
        ),
    )
    if len(decisions) > MAX_FIGURES:
        notices = [
            *notices,
            f"Only the first {MAX_FIGURES} tasks have curves. Split the list to get the rest.",
        ]
    sections = []
    for number, decision in enumerate(decisions):
        sections.append(
            tag("section", *_section(decision, number < MAX_FIGURES), id=f"row-{decision.task.row}")
        )
        advance()
    return page(
        f"Maintenance plan for {source}",
        tag("h2", "Summary"),
        tag("p", " ".join(summary(decisions))),
        *(tag("p", f"{name}: {value}.") for name, value in settings.items() if value),
        *(tag("p", notice, class_="caution") for notice in notices),
        overview,
        tag("h2", "Assumptions"),
        bullets(_ASSUMPTIONS),
        *sections,
    )


def _section(decision: Decision, drawn: bool) -> Iterator[Markup]:
    task, plan, today = decision.task, decision.plan, decision.today
    yield tag("h2", task.name)
    yield tag("p", decision.action, class_="caution" if decision.unanswered else "decision")
    yield tag("p", decision.reason)
    yield from (tag("p", caution, class_="caution") for caution in decision.cautions)
    if today:
        if today.breaks_limit:
            endless = (
                ""
                if today.plan
                else " It never restores, so in the long run the function is always failed."
            )
            yield tag("p", f"Today's plan breaks the limit.{endless}", class_="caution")
        times = [
            (task.current_interval, task.current_restoration_age),
            (getattr(plan, "interval", None), getattr(plan, "restoration_age", None)),
        ]
        yield table(
            ("Plan", "Interval", "Restored after", "Cost rate", "Worst MFDT"),
            (
                (name, *(t and rounded_down(t) for t in own), *figures)
                for name, own, figures in zip(
                    ("Today", "Proposed"),
                    times,
                    (decision.figures[2:], decision.figures[:2]),
                    strict=True,
                )
            ),
        )
    shown = (
        plan
        if plan and plan.times
        else next((o.plan for o in decision.options if o.plan and o.plan.times), None)
    )
    if drawn and shown:
        figure = decision_figure(
            shown,
            today.plan if today else None,
            task.time_unit or "",
            "Proposed" if shown is plan else "Best task",
        )
        yield picture(
            figure, "Cost and worst MFDT against the interval, and the MFDT of each cycle"
        )
    if decision.options:
        yield tag("h3", "Options")
        yield table(
            ("Option", "Interval", "Restored after", "Verdict"),
            (
                (
                    o.strategy.capitalize() + (f", at {o.package}" if o.package else ""),
                    *(
                        t and rounded_down(t)
                        for t in (getattr(o.plan, n, None) for n in ("interval", "restoration_age"))
                    ),
                    tag("strong", "Chosen.") if o.chosen else o.reason,
                )
                for o in decision.options
            ),
        )
    yield tag("h3", f"Inputs, from row {task.row}")
    if task.item and isinstance(task.item.process, Fit):
        yield tag(
            "p",
            "Fitted to the records. ",
            "; ".join(f"{name}: {value}" for name, value in task.item.process._rows()),
            ".",
        )
    inputs: dict[str, object] = {}
    if task.item:
        inputs = {"scale": task.item.process.scale, "shape": task.item.process.shape}
        inputs |= {name: value for name, value in task.item._summary().items() if name in RULES}
    inputs |= {
        n: getattr(task, n)
        for n in ("horizon", "max_mfdt", "max_mean_mfdt", "category", "time_unit")
    }
    given = {
        name: value for name, value in (inputs | dict(task.notes)).items() if value is not None
    }
    yield tag(
        "p",
        "; ".join(
            f"{name} = {f'{v:.10g}' if isinstance(v, float) else v}" for name, v in given.items()
        ),
    )
