"""The decision for each row of a task list, with today's plan beside it."""

import warnings
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from decimal import ROUND_FLOOR, Context, Decimal
from typing import NamedTuple

from hfmodels.errors import InputError, NoOptimumError, PlanWarning
from hfmodels.estimation.fit import Fit
from hfmodels.files.table import same_unit
from hfmodels.files.tasks import EVIDENT, Task
from hfmodels.inspection import reasons, series
from hfmodels.inspection.choice import OutOfReachError
from hfmodels.inspection.closed_form import limiting_cost_rate
from hfmodels.inspection.evaluation import repeating
from hfmodels.inspection.horizon import longest_interval
from hfmodels.inspection.item import HiddenFunction, has_costs, is_steady, worsens
from hfmodels.inspection.limits import Limits
from hfmodels.inspection.plan import Plan
from hfmodels.inspection.selection import Option, choose, named

_BATCH = 1000
_FIGURES = (
    "strategy",
    "interval",
    "inspection_package",
    "inspections",
    "restoration_age",
    "restoration_package",
    "cost_rate",
    "worst_mfdt",
    "mean_mfdt",
    "peak_unavailability",
)


class Today(NamedTuple):
    """How the current plan does. `plan` is None if it is judged as an endless limit."""

    plan: Plan | None
    cost_rate: float | None
    worst_mfdt: float
    breaks_limit: bool | None


@dataclass(frozen=True, kw_only=True)
class Decision:
    """What to do about one task. With no `plan`, `reason` says why not."""

    task: Task
    plan: Plan | None = None
    reason: str
    options: tuple[Option, ...] = ()
    today: Today | None = None
    cautions: tuple[str, ...] = ()

    @property
    def unanswered(self) -> bool:
        """Whether the row needs a plan, and has none."""
        return self.plan is None and self.task.category not in EVIDENT

    @property
    def action(self) -> str:
        """The decision as an instruction."""
        plan, unit = self.plan, f" {self.task.time_unit}" if self.task.time_unit else ""
        if plan is None:
            return "Not planned" if self.unanswered else "Does not apply"
        if plan.interval is None:
            return plan.strategy.capitalize()
        every = f"every {rounded_down(plan.interval)}{unit}"
        text = (
            f"Inspect at each {plan.inspection_package} check ({every})"
            if plan.inspection_package
            else f"Inspect {every}"
        )
        if plan.restoration_age is None:
            return (
                f"{text}, up to an age of {rounded_down(plan.horizon)}{unit}"
                if plan.horizon
                else text
            )
        when = (
            f"each {plan.restoration_package} check"
            if plan.restoration_package
            else f"inspection {plan.inspections}"
        )
        return f"{text}, and restore at {when} (after {rounded_down(plan.restoration_age)}{unit})"

    @property
    def figures(self) -> list[str]:
        """The cost rate and the worst MFDT of the plan, and then of today's, for people."""
        values = [
            getattr(side, name, None)
            for side in (self.plan, self.today)
            for name in ("cost_rate", "worst_mfdt")
        ]
        texts = ["–" if value is None else f"{value:.4g}" for value in values]
        return [
            *texts[:3],
            texts[3] + " (breaks the limit)" * bool(self.today and self.today.breaks_limit),
        ]

    def row(self) -> dict[str, object]:
        """Return the decision as one row of output."""
        task, today = self.task, self.today
        return {
            "name": task.name,
            **{name: getattr(self.plan, name, None) for name in _FIGURES},
            **{
                n: getattr(task, n)
                for n in ("max_mfdt", "max_mean_mfdt", "horizon", "category", "time_unit")
            },
            "current_interval": task.current_interval,
            "current_restoration_age": task.current_restoration_age,
            **{
                f"current_{n}": getattr(today, n, None)
                for n in ("cost_rate", "worst_mfdt", "breaks_limit")
            },
            **{n: getattr(task.item and task.item.process, n, None) for n in ("scale", "shape")},
            "reason": self.reason,
            "warning": " ".join(self.cautions) or None,
            **task.notes,
        }


def rounded_down(time: float) -> str:
    """Write a time to five digits, never longer than it is, since longer may break a limit."""
    return f"{Context(5, ROUND_FLOOR).create_decimal(Decimal(f'{time:.10g}')).normalize():f}"


def check_units(tasks: Sequence[Task]) -> None:
    """Refuse a list whose rows cannot share one set of check packages."""
    units = {same_unit(t.time_unit): t for t in reversed(tasks) if t.time_unit and t.item}
    if len(units) > 1:
        found = ", ".join(
            f"{t.time_unit} in row {t.row}" for t in sorted(units.values(), key=lambda t: t.row)
        )
        raise InputError(
            f"--packages needs one unit of time, but column time_unit has {found}. Convert the "
            f"rows, or split the list."
        )


def decide_all(
    tasks: Sequence[Task], packages: Mapping[str, float] | None, confidence: float | None
) -> Iterator[Decision]:
    """Plan each task in turn. Those that the series can solve go through it many at a time."""
    for start in range(0, len(tasks), _BATCH):
        batch = tasks[start : start + _BATCH]
        quick = {
            task.row: (task.item, task.max_mfdt)
            for task in batch
            if task.item
            and task.max_mfdt
            and not (packages or task.horizon)
            and series.applies(task.item, Limits(task.max_mfdt, task.max_mean_mfdt))
        }
        found = series.solve(
            [item for item, _ in quick.values()], [limit for _, limit in quick.values()]
        )
        known = dict(zip(quick, found, strict=True))
        yield from (_decide(task, packages, confidence, known.get(task.row)) for task in batch)


def _decide(
    task: Task,
    packages: Mapping[str, float] | None,
    confidence: float | None,
    known: series.Optimum | None,
) -> Decision:
    """Plan one task. A question with no answer gives a decision with the reason, not an error."""
    if task.problem:
        return Decision(task=task, reason=task.problem)
    if task.item is None:
        return Decision(
            task=task,
            reason=f"Category {task.category} is evident, so failure finding does not apply.",
        )
    limits, today = Limits(task.max_mfdt, task.max_mean_mfdt), None
    with warnings.catch_warnings(record=True, action="always", category=PlanWarning) as caught:
        if confidence and not isinstance(task.item.process, Fit):
            warnings.warn(
                "Its failure figures are not from records, so --confidence does not apply.",
                PlanWarning,
                stacklevel=1,
            )
            confidence = None
        try:
            today = _today(task, task.item, limits, confidence)
        except InputError as error:
            warnings.warn(f"Today's plan cannot be judged: {error}", PlanWarning, stacklevel=1)
        try:
            plan, reason, options = _answer(task, task.item, limits, packages, confidence, known)
        except (InputError, NoOptimumError) as error:
            plan, reason, options = None, str(error), ()
    cautions = tuple(str(w.message) for w in caught or () if issubclass(w.category, PlanWarning))
    return Decision(
        task=task, plan=plan, reason=reason, options=options, today=today, cautions=cautions
    )


def _answer(
    task: Task,
    item: HiddenFunction,
    limits: Limits,
    packages: Mapping[str, float] | None,
    confidence: float | None,
    known: series.Optimum | None,
) -> tuple[Plan, str, tuple[Option, ...]]:
    question = {name: getattr(task, name) for name in ("horizon", "max_mfdt", "max_mean_mfdt")}
    if has_costs(vars(item)):
        found = choose(item, task.horizon, limits, packages, confidence, task.category == 8, known)
        return found.best, found.reason, found.options
    if not limits:
        raise InputError(
            "The row has no costs and no limit, so there is nothing to plan by. Give either."
        )
    try:
        plan = longest_interval(
            item,
            intervals=list(packages.values()) if packages else None,
            confidence=confidence,
            **question,
        )
    except OutOfReachError as error:
        return (
            error.nearest,
            reasons.won(error.nearest, replace(limits, confidence=confidence), packages or {}),
            (),
        )
    return named(plan, packages or {}), reasons.fewest(plan, plan._limits), ()


def _today(
    task: Task, item: HiddenFunction, limits: Limits, confidence: float | None
) -> Today | None:
    if task.current_interval is None:
        return None
    if task.horizon or task.current_restoration_age or is_steady(item):
        plan = repeating(item, task.current_interval, task.current_restoration_age, task.horizon)
        if confidence and limits:
            worst = item.process._worst_plausible(
                confidence, lambda law: plan._under(law)._load(limits)
            )
            doubted = replace(limits, doubts=(worst,), confidence=confidence)
            if plan._load(limits) <= 1 < plan._load(doubted):
                warnings.warn(
                    f"Today's plan keeps the limit only at the estimate. "
                    f"{reasons.breaks(plan, doubted)}",
                    PlanWarning,
                    stacklevel=1,
                )
            limits = doubted
        return Today(
            plan, plan.cost_rate, plan.worst_mfdt, plan._load(limits) > 1 if limits else None
        )
    if not worsens(item):
        return None
    cost = float(limiting_cost_rate(item, task.current_interval)) if has_costs(vars(item)) else None
    return Today(None, cost, 1.0, True if limits else None)


def summary(decisions: Sequence[Decision]) -> list[str]:
    """Return the sentences that sum up a list."""
    kinds = Counter(d.plan.strategy if d.plan else d.action.lower() for d in decisions)
    counts = ", ".join(f"{n:,} {kind}" for kind, n in kinds.most_common())
    lines = [f"{len(decisions):,} task{'s' * (len(decisions) > 1)}: {counts}."]
    if unsafe := sum(bool(d.today and d.today.breaks_limit) for d in decisions):
        lines.append(f"Today's plan breaks its limit for {unsafe:,} of them.")
    return lines
