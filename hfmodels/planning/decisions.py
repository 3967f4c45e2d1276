"""Deciding each row of a task list, with today's plan beside it."""

import warnings
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

import numpy as np

from hfmodels.display import rounded_down
from hfmodels.errors import InputError, NoOptimumError, PlanWarning
from hfmodels.estimation.clean import Bound
from hfmodels.estimation.fit import Fit
from hfmodels.files.labels import same_unit
from hfmodels.files.tasks import EVIDENT, Task, with_records
from hfmodels.inspection import reasons, series
from hfmodels.inspection.choice import OutOfReachError
from hfmodels.inspection.given_life import fewest_in_life
from hfmodels.inspection.horizon import longest_interval
from hfmodels.inspection.item import HiddenFunction, has_costs
from hfmodels.inspection.limits import Limits
from hfmodels.inspection.plan import Plan
from hfmodels.inspection.remedies import Remedies
from hfmodels.inspection.selection import Option, choose, named
from hfmodels.planning.decision import Decision, instruction
from hfmodels.planning.evidence import (
    NeedsConfidenceError,
    bound_caution,
    has_estimate,
    item_to_plan,
    needs_shape,
)
from hfmodels.planning.findings import fit_cautions
from hfmodels.planning.today import judge

_BATCH = 1000
Checks = Mapping[str, float]
"""Each check package's interval, by its name. It is empty if any interval will do."""


def check_units(tasks: Sequence[Task]) -> None:
    """Refuse a list whose rows cannot share one set of check packages."""
    units = {
        same_unit(task.time_unit): task
        for task in reversed(tasks)
        if task.time_unit and task.category not in EVIDENT
    }
    if len(units) > 1:
        found = ", ".join(
            f"{t.time_unit} in row {t.row}" for t in sorted(units.values(), key=lambda t: t.row)
        )
        raise InputError(
            f"--packages needs one unit of time, but column time_unit has {found}. Convert the "
            f"rows, or split the list."
        )


def decide_all(
    tasks: Sequence[Task], checks: Checks, confidence: float | None
) -> Iterator[Decision]:
    """Plan each task in turn. Those that the series can solve go through it many at a time."""
    for start in range(0, len(tasks), _BATCH):
        batch = tasks[start : start + _BATCH]
        quick = {
            task.row: (task.item, task.max_mfdt)
            for task in batch
            if task.item
            and task.max_mfdt
            and not (checks or task.horizon)
            and series.applies(task.item, Limits(task.max_mfdt, task.max_mean_mfdt))
        }
        found = series.solve(
            [item for item, _ in quick.values()], [limit for _, limit in quick.values()]
        )
        known = dict(zip(quick, found, strict=True))
        for task in batch:
            decision = _decide(task, checks, confidence, known.get(task.row))
            cautions = (*_about_records(decision, checks, confidence), *decision.cautions)
            yield replace(decision, cautions=tuple(dict.fromkeys(cautions)))


def _decide(
    task: Task, checks: Checks, confidence: float | None, known: series.Optimum | None = None
) -> Decision:
    """Plan one task. A question with no answer gives a decision with the reason, not an error."""
    if task.category in EVIDENT:
        reason = f"Category {task.category} is evident, so failure finding does not apply."
        unjudged = " Today's plan is not judged." if task.current_interval else ""
        return Decision(task=task, reason=reason + unjudged)
    applied = confidence if task._records else None
    limits = Limits(task.max_mfdt, task.max_mean_mfdt, confidence=applied)
    try:
        item = item_to_plan(task, confidence)
    except InputError as error:
        offer = _offer_confidence(task, checks) if isinstance(error, NeedsConfidenceError) else ""
        unjudged = "Today's plan cannot be judged, for the same reason that the row is not planned."
        cautions: tuple[str, ...] = (unjudged,) if task.current_interval else ()
        return Decision(task=task, limits=limits, reason=f"{error}{offer}", cautions=cautions)
    decision = _answered(task, item, limits, checks, known)
    if limits.confidence and has_estimate(item.process):
        hopeful = _answered(task, item, replace(limits, confidence=None), checks, known)
        decision = replace(decision, at_estimate=hopeful.plan)
    if decision.plan is None and isinstance(item.process, Fit) and limits.confidence:
        decision = _too_few_records(decision, item.process)
    if task.current_interval is not None:
        try:
            today = judge(task, item, limits, list(checks.values()))
            cautions = (*decision.cautions, *today.cautions)
            decision = replace(decision, today=today, cautions=cautions)
        except InputError as error:
            cautions = (*decision.cautions, f"Today's plan cannot be judged. {error}")
            decision = replace(decision, cautions=cautions)
    if decision.plan and decision.plan.strategy == "redesign":
        return _unless_unproven(decision, item, checks)
    if better := _today_is_better(decision, checks):
        return replace(decision, cautions=(*decision.cautions, better))
    return decision


def _answered(
    task: Task, item: HiddenFunction, limits: Limits, checks: Checks, known: series.Optimum | None
) -> Decision:
    options: tuple[Option, ...] = ()
    plan: Plan | None = None
    with warnings.catch_warnings(record=True, action="always", category=PlanWarning) as caught:
        try:
            if has_costs(vars(item)):
                bare, required = replace(limits, confidence=None), task.category == 8
                found = choose(
                    item, task.horizon, bare, checks or None, limits.confidence, required, known
                )
                plan, reason, options = found.best, found.reason, found.options
            else:
                plan, reason = _fewest(task, item, limits, checks)
        except (InputError, NoOptimumError) as error:
            reason = str(error)
    return Decision(
        task=task,
        item=item,
        limits=limits,
        plan=plan,
        reason=reason,
        options=options,
        cautions=tuple(str(w.message) for w in caught or () if issubclass(w.category, PlanWarning)),
    )


def _fewest(task: Task, item: HiddenFunction, limits: Limits, checks: Checks) -> tuple[Plan, str]:
    """Plan a row that has no costs. It keeps today's age of restoration, if it has one."""
    if not limits:
        raise InputError(
            "The row has no costs and no limit, so there is nothing to plan by. Give either."
        )
    life, offered = task.current_restoration_age, np.array([*checks.values()]) if checks else None
    if life and task.horizon and life >= task.horizon * (1 - 1e-9):
        life = None
    try:
        if life:
            bare = replace(limits, confidence=None)
            plan = fewest_in_life(item, life, task.horizon, bare, offered, limits.confidence)
        else:
            plan = longest_interval(
                item,
                max_mfdt=limits.max_mfdt,
                max_mean_mfdt=limits.max_mean_mfdt,
                horizon=task.horizon,
                intervals=offered,
                confidence=limits.confidence,
            )
    except OutOfReachError as error:
        remedies = Remedies(item, task.horizon, limits, list(checks.values()), life)
        strategy = "inspect and restore" if life else "inspect"
        why = reasons.won(error.nearest, limits, [strategy], bool(checks))
        kept = f" Today's restoration after {rounded_down(life)} is kept." if life else ""
        return error.nearest, f"{why}{kept} {remedies.sentence()}"
    return named(plan, checks), reasons.fewest(plan, limits, bool(checks))


def _offer_confidence(task: Task, checks: Checks) -> str:
    """Offer a confidence as the way on, if it would give the row a plan."""
    tried = _decide(task, checks, 0.95)
    if tried.plan:
        either = "Give" if isinstance(tried.item and tried.item.process, Bound) else "Or give"
        return f" {either} a confidence, such as --confidence 0.95, to plan for the worst case."
    return " A confidence is not enough by itself: with --confidence 0.95 they give no plan either."


def _too_few_records(decision: Decision, fit: Fit) -> Decision:
    """Name the records as the cause, where they are why a confidence leaves a row unanswered."""
    if fit._guesses_shape:
        return replace(decision, reason=f"There is no plan at this confidence. {needs_shape(fit)}")
    if decision.at_estimate is None:
        return decision
    hopeful = instruction(decision.at_estimate, decision.task.time_unit)
    lead = f"At the estimate the decision would be: {hopeful}. At this confidence there is no plan."
    return replace(decision, reason=f"{lead} {decision.reason}")


def _unless_unproven(decision: Decision, item: HiddenFunction, checks: Checks) -> Decision:
    """Withdraw a redesign, if the unit is known to be good enough or is not known not to be."""
    hopeful = decision.at_estimate
    if decision.today and decision.today.verdict == "keeps":
        searched = "on the checks offered" if checks else "of equal cycles"
        lead = f"Today's plan keeps the limit, so it can stay, but no plan {searched} does."
    elif hopeful and hopeful.strategy != "redesign":
        lead = (
            "The records are too few to show that any plan keeps the limit at this confidence. At "
            f"the estimate one does: {instruction(hopeful, decision.task.time_unit)}."
        )
    elif not has_estimate(item.process):
        lead = "The records are too few to show whether any plan keeps the limit."
    else:
        return decision
    return replace(decision, plan=None, reason=f"{lead} {decision.reason}")


def _today_is_better(decision: Decision, checks: Checks) -> str | None:
    """Say so, if today's plan is sound and beats all those among which the search was made."""
    plan, today = decision.plan, decision.today
    if not (plan and today and today.plan) or (decision.limits and today.verdict != "keeps"):
        return None
    if plan.cost_rate is not None and today.cost_rate is not None:
        better = today.cost_rate < 0.999 * plan.cost_rate
        how = f"costs less ({today.cost_rate:.4g} against {plan.cost_rate:.4g})"
    elif plan.inspections and today.plan.inspections:
        better, how = today.plan.inspections < plan.inspections, "takes fewer inspections"
    else:
        longer = (today.plan.interval or 0) > (plan.interval or 0) * (1 + 1e-6)
        better, how = longer, "takes fewer inspections"
    if not better:
        return None
    sound = "keeps the limit and " if decision.limits else ""
    why = "it does not fall on the checks offered" if checks else "its cycles or lives are unequal"
    return f"Today's plan {sound}{how}, so it may be worth keeping. It was not an option, as {why}."


def _about_records(decision: Decision, checks: Checks, confidence: float | None) -> Iterator[str]:
    """Yield the cautions that come from a row's records, or from its having none."""
    task, records = decision.task, decision.task._records
    if records is None:
        if confidence and decision.item:
            yield "Its failure figures are not from records, so --confidence does not apply."
        return
    if records._late_start and records._from_first_record:
        with warnings.catch_warnings(action="ignore", category=PlanWarning):
            other = _decide(with_records(task, records._from_first_record), checks, confidence)
        outcome = f"{other.action}." if other.plan else f"Not planned. {other.reason}"
        today = f" {other.today.sentence}" if other.today and other.today.verdict else ""
        yield (
            f"{records._late_start} Confirm it with --start new. With --start first-record, the "
            f"decision would be: {outcome}{today}"
        )
    process = decision.item and decision.item.process
    if isinstance(process, Bound) and confidence:
        yield bound_caution(process, confidence)
    elif process:
        yield from fit_cautions(process)
