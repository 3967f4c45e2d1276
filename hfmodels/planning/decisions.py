"""Deciding each row of a task list, with today's plan beside it."""

import warnings
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import islice

from hfmodels.errors import InputError, PlanWarning
from hfmodels.estimation.clean import Bound
from hfmodels.estimation.fit import Fit, guesses_shape
from hfmodels.files.labels import same_unit
from hfmodels.files.records import Records, origin_of
from hfmodels.files.tasks import EVIDENT, Task, TaskRow, fitted
from hfmodels.inspection.item import HiddenFunction
from hfmodels.inspection.model.limits import LIMITED, Limits
from hfmodels.inspection.plan import Checks
from hfmodels.inspection.solve.question import Outcome, Question
from hfmodels.inspection.solve.search import solve_each
from hfmodels.planning.decision import Decision, instruction
from hfmodels.planning.evidence import (
    NeedsConfidenceError,
    bound_caution,
    has_estimate,
    item_to_plan,
    needs_shape,
)
from hfmodels.planning.findings import fit_cautions
from hfmodels.planning.proposal import Proposer
from hfmodels.planning.today import Judge

_ROWS_AT_ONCE = 1000
_UNJUDGED = "Today's plan cannot be judged, for the same reason that the row is not planned."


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
    rows: Sequence[TaskRow], checks: Checks, confidence: float | None
) -> Iterator[Decision]:
    """Decide each row in turn. The questions of many rows are solved together."""
    for start in range(0, len(rows), _ROWS_AT_ONCE):
        batch = rows[start : start + _ROWS_AT_ONCE]
        reread = [row._replace(records=other) for row in batch if (other := _other_reading(row))]
        others = {d.task.row: d for d in _decide(reread, checks, confidence)}
        for decision in _decide(batch, checks, confidence):
            about_records = _about_records(decision, others.get(decision.task.row), confidence)
            cautions = tuple(dict.fromkeys((*about_records, *decision.cautions)))
            yield (
                decision if cautions == decision.cautions else replace(decision, cautions=cautions)
            )


def _other_reading(row: TaskRow) -> Records | None:
    return origin_of(row.records).other_reading if row.records else None


def _decide(rows: Sequence[TaskRow], checks: Checks, confidence: float | None) -> list[Decision]:
    with warnings.catch_warnings(action="ignore", category=PlanWarning):  # they become cautions
        cases = [_Case(fitted(row), checks, confidence) for row in rows]
    solved = iter(solve_each([questions for case in cases for questions in case.questions]))
    decisions = [case.decide(list(islice(solved, len(case.questions)))) for case in cases]
    if needy := [i for i, case in enumerate(cases) if case.needs_confidence]:
        for i, tried in zip(needy, _decide([rows[i] for i in needy], checks, 0.95), strict=True):
            decisions[i] = replace(decisions[i], reason=decisions[i].reason + _offer(tried))
    return decisions


class _Case:
    """One fitted row. It has a list of `questions` for each of the things that it needs to know."""

    def __init__(self, row: TaskRow, checks: Checks, confidence: float | None) -> None:
        task, applied = row.task, confidence if row.records else None
        self.row, self.checks, self.needs_confidence = row, checks, False
        self.questions: list[list[Question]] = []
        if task.category in EVIDENT:
            reason = f"Category {task.category} is evident, so failure finding does not apply."
            unjudged = " Today's plan is not judged." if task.current_interval else ""
            self.unasked = Decision(source=row, reason=reason + unjudged)
            return
        self.limits = Limits(**{name: getattr(task, name) for name in LIMITED}, confidence=applied)
        try:
            self.item = item = item_to_plan(row, confidence)
        except InputError as error:
            self.needs_confidence = isinstance(error, NeedsConfidenceError)
            cautions = (_UNJUDGED,) if task.current_interval else ()
            self.unasked = Decision(
                source=row, limits=self.limits, reason=str(error), cautions=cautions
            )
            return
        self.proposers = [Proposer(task, item, self.limits, checks)]
        if applied and has_estimate(item.process):
            self.proposers.append(
                Proposer(task, item, replace(self.limits, confidence=None), checks)
            )
        self.questions = [proposer.questions for proposer in self.proposers]
        self.judge = task.current_interval and Judge(task, item, self.limits, checks.values())
        if self.judge:
            self.questions.append(self.judge.questions)

    def decide(self, outcomes: Sequence[Sequence[Outcome]]) -> Decision:
        """Return the decision, given the outcomes of each list of questions."""
        if not self.questions:
            return self.unasked
        proposal, *hopeful = map(Proposer.propose, self.proposers, outcomes)
        today, cautions = None, proposal.cautions
        try:
            if self.judge:
                today = self.judge.judge(outcomes[-1])
                cautions += today.cautions
        except InputError as error:
            cautions += (f"Today's plan cannot be judged. {error}",)
        decision = Decision(
            source=self.row,
            item=self.item,
            limits=self.limits,
            answer=proposal.answer,
            reason=proposal.reason,
            options=proposal.options,
            at_estimate=hopeful[0].answer.plan if hopeful and hopeful[0].answer else None,
            today=today,
            cautions=cautions,
        )
        if decision.plan is None and isinstance(self.item.process, Fit) and self.limits.confidence:
            return _too_few_records(decision, self.item.process)
        if decision.plan and decision.plan.strategy == "redesign":
            return _unless_unproven(decision, self.item, self.checks)
        if better := _today_is_better(decision, self.checks):
            return replace(decision, cautions=(*cautions, better))
        return decision


def _offer(tried: Decision) -> str:
    """Offer a confidence as the way on, if the row was seen to get a plan with one."""
    if tried.plan:
        either = "Give" if isinstance(tried.item and tried.item.process, Bound) else "Or give"
        return f" {either} a confidence, such as --confidence 0.95, to plan for the worst case."
    return " A confidence is not enough by itself: with --confidence 0.95 they give no plan either."


def _too_few_records(decision: Decision, fit: Fit) -> Decision:
    """Name the records as the cause, where they are why a confidence leaves a row unanswered."""
    if guesses_shape(fit):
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
    return replace(decision, answer=None, reason=f"{lead} {decision.reason}")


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


def _about_records(
    decision: Decision, other: Decision | None, confidence: float | None
) -> Iterator[str]:
    """Yield the cautions that come from a row's records, or from its having none.

    `other` is the decision by the other reading of a log that may begin in mid-life.
    """
    records = decision.source.records
    if records is None:
        if confidence and decision.item:
            yield "Its failure figures are not from records, so --confidence does not apply."
        return
    if other:
        outcome = f"{other.action}." if other.plan else f"Not planned. {other.reason}"
        today = f" {other.today.sentence}" if other.today and other.today.verdict else ""
        yield (
            f"{origin_of(records).late_start} Confirm it with --start new. With --start "
            f"first-record, the decision would be: {outcome}{today}"
        )
    process = decision.item and decision.item.process
    if isinstance(process, Bound) and confidence:
        yield bound_caution(process, confidence)
    elif process:
        yield from fit_cautions(process)
