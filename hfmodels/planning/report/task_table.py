"""The table of all tasks. report.js sorts it by each cell's data-key, and filters it."""

from collections.abc import Iterator, Sequence

from hfmodels.inspection.model.limits import LIMITED, Standing
from hfmodels.planning.decision import Decision, with_unit
from hfmodels.planning.overview import FLAGS, flags, limited_figure
from hfmodels.planning.report.html import Markup, tag
from hfmodels.planning.report.task_page import anchor, badges, figure_text


def task_table(ranked: Sequence[Decision]) -> Iterator[Markup]:
    """Yield the table, with its controls and its notes."""
    figure = limited_figure(ranked)
    columns = (
        *("Row", "Task", "Limit"),
        *("Today's interval", f"Today's {figure}", "Today's cost"),
        *("Proposed decision", f"Proposed {figure}", "Proposed cost"),
    )
    present = {flag for decision in ranked for flag in flags(decision)}
    choices = {"": "All tasks", "any": "Those that need a decision"}
    choices |= {flag: name for flag, name in FLAGS.items() if flag in present}
    menu = (tag("option", name, value=value) for value, name in choices.items())
    yield tag(
        "div",
        tag("label", "Find ", tag("input", type="search", id="find")),
        tag("label", "Show ", tag("select", *menu, id="show")),
        tag("span", "Click a heading to sort."),
        class_="controls",
        hidden="",
    )
    yield tag(
        "p",
        tag("span", "The most urgent tasks come first. ", id="order"),
        f"Each {figure} is the figure that the limit is on, or with no limit "
        f"{'that' if figure == 'MFDT' else 'the MFDT'} of the worst cycle, "
        "and ▲ marks one that is over it. Costs are per unit of the task's time. ",
        tag("strong", id="shown", role="status"),
        class_="note",
    )
    # Not buttons: Chromium leaves those blank when it repeats the head on a printed page.
    head = tag("tr", *(tag("th", name, scope="col", tabindex=0) for name in columns))
    body = tag("tbody", *map(_row, ranked))
    yield tag("div", tag("table", tag("thead", head), body, id="overview"), class_="wide")


def _row(decision: Decision) -> Markup:
    task, plan, today, limits = decision.task, decision.plan, decision.today, decision.limits
    at_best = plan is not None and plan.strategy == "redesign"
    edge = f", at {100 * limits.confidence:g}%" if limits.confidence else ""
    stated = {LIMITED[kind].word: limit for kind, limit in limits.given.items()}
    named = [tag("div", f"{v:g} ", tag("small", f"{k}{edge}")) for k, v in stated.items()]
    practice = []
    if task.current_interval:
        practice.append(tag("div", with_unit(task.current_interval, task.time_unit)))
    if task.current_restoration_age:
        life = with_unit(task.current_restoration_age, None)
        practice.append(tag("small", f"restored at {life}"))

    def mfdt(figures: Sequence[Standing], worst: float | None, at_best: bool = False) -> Markup:
        if figures:
            texts = [
                tag("div", figure_text(figure, decision, at_best=at_best)) for figure in figures
            ]
            return _cell(figures[0].value, *texts)
        return _cell(None, None) if limits or worst is None else _cell(worst, f"{worst:.4g}")

    def cost(rate: float | None) -> Markup:
        return _cell(rate, None if rate is None else f"{rate:.4g}")

    return tag(
        "tr",
        _cell(task.row, task.row),
        tag(
            "td",
            tag("a", task.name, href=f"#{anchor(decision)}"),
            " ",
            *badges(decision),
            data_text=task.name,
        ),
        _cell(next(iter(stated.values()), None), *named or [Markup("–")]),
        _cell(task.current_interval, *practice or [Markup("–")]),
        _cell(None, "not judged")
        if decision.unjudged
        else mfdt(today.standings if today else (), today.worst_mfdt if today else None),
        cost(today.cost_rate if today else None),
        _cell(plan.interval if plan else None, decision.action),
        mfdt(decision.standings, plan.worst_mfdt if plan else None, at_best),
        cost(plan.cost_rate if plan else None),
        class_="over" if today and today.verdict == "breaks" else None,
        data_flags=" ".join(flags(decision)),
    )


def _cell(key: float | None, *content: object) -> Markup:
    return tag("td", *content, data_key=None if key is None else f"{key:.6g}")
