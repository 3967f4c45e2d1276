"""The choice among the strategies for one item: what to ask, and what the outcomes amount to."""

from collections.abc import Iterator, Mapping, Sequence
from functools import partial
from math import inf
from typing import NamedTuple

from hfmodels.errors import InputError, NoOptimumError
from hfmodels.inspection import reasons
from hfmodels.inspection.checks import check_search
from hfmodels.inspection.item import HiddenFunction, known_prices, worsens
from hfmodels.inspection.model.limits import ROUNDING, Limits
from hfmodels.inspection.model.policy import SLIVER
from hfmodels.inspection.offers import refusal
from hfmodels.inspection.plan import Plan, plan_of, redesign
from hfmodels.inspection.remedies import Remedies, remedies_for
from hfmodels.inspection.solve.ladder import SEARCHED
from hfmodels.inspection.solve.question import Outcome, Question, Strategy, question_about
from hfmodels.inspection.solve.search import solve


class Entry(NamedTuple):
    """One strategy on one check `package`, with its question or the reason why it has none."""

    strategy: Strategy
    package: str | None
    question: Question | str


class Answer(NamedTuple):
    """The chosen `plan`, the `outcome` behind it, and the reason. A redesign has remedies."""

    plan: Plan
    outcome: Outcome
    reason: str
    remedies: Remedies | None = None


class Choice:
    """The options for one item. Have its `questions` solved, and give the outcomes to `answer`.

    It raises at once if the question as a whole can have no answer.
    """

    def __init__(
        self,
        item: HiddenFunction,
        limits: Limits,
        horizon: float | None,
        checks: Mapping[str, float],
        require_task: bool,
    ) -> None:
        check_search(item, "exact", restore=False, offered=bool(checks))
        if require_task and not limits:
            raise InputError(
                "A task that is required needs a limit. Give max_mfdt, max_mean_mfdt or max_peak."
            )
        self.asked = question_about(item, limits, horizon)
        self.checks, self.require_task = checks, require_task
        self.entries = list(self._entries())
        self.questions = [e.question for e in self.entries if not isinstance(e.question, str)]

    def _entries(self) -> Iterator[Entry]:
        asked = self.asked
        item, inspection_alone = asked.item, asked.horizon or asked.is_steady
        if not (inspection_alone or (worsens(item) and item.restoration_cost is not None)):
            raise InputError(reasons.needs_horizon(item))
        yield Entry("no task", None, asked._replace(strategy="no task"))
        if inspection_alone:
            yield from self._on_each_check("inspect")
        else:
            yield Entry("inspect", None, reasons.ENDS_FAILED)
        if item.restoration_cost is None:
            yield Entry("inspect and restore", None, reasons.NO_RESTORATION)
        elif asked.may_worsen:
            yield from self._on_each_check("inspect and restore")
        else:
            yield Entry("inspect and restore", None, reasons.NO_WEAR)

    def _on_each_check(self, strategy: Strategy) -> Iterator[Entry]:
        item, _, limits, horizon, *_, edge = self.asked
        for name, interval in self.checks.items() or [(None, None)]:
            if horizon and interval and interval > horizon:
                yield Entry(strategy, name, reasons.PAST_HORIZON)
            elif (
                horizon
                and interval
                and strategy != "inspect"
                and interval >= horizon * (1 - SLIVER)
            ):
                yield Entry(strategy, name, reasons.NO_TIME_TO_RESTORE)
            else:
                yield Entry(
                    strategy, name, Question(item, strategy, limits, horizon, interval, edge=edge)
                )

    def answer(self, outcomes: Sequence[Outcome]) -> Answer:
        """Return the cheapest plan that keeps the limits, or a redesign, or raise why neither."""
        tasks = outcomes[1:]
        allowed = tasks if self.require_task else outcomes
        found = [outcome for outcome in allowed if outcome.status == "found"]
        best = min(found, key=lambda outcome: outcome.figures.cost_rate, default=None)
        for outcome in outcomes:
            if outcome.status == "too uncertain" or _may_win_past_cap(outcome, best):
                raise refusal(outcome)
        strategies = {outcome.question.strategy for outcome in tasks}
        if best:
            without_limit = partial(_best_without_limit, self.asked, self.checks)
            plan = plan_of(best, self.checks, without_limit)
            return Answer(plan, best, reasons.won(best, strategies, bool(self.checks)))
        if not tasks:
            raise NoOptimumError(
                f"Every check is longer than the horizon of {self.asked.horizon:g}. Offer a "
                "shorter one."
            )
        nearest = min([*tasks, *allowed], key=lambda outcome: outcome.usage)
        remedies = remedies_for(self.asked, list(self.checks.values()))
        why = reasons.won(nearest, strategies, bool(self.checks))
        return Answer(redesign(nearest), nearest, f"{why} {remedies.sentence}", remedies)


def _may_win_past_cap(outcome: Outcome, best: Outcome | None) -> bool:
    if outcome.status != "past cap":
        return False
    question, cost = outcome.question, outcome.figures.cost_rate
    if outcome.usage > 1 + ROUNDING:  # even the most cycles that were searched are too few
        inspections = known_prices(question.item).inspection * SEARCHED / (question.horizon or 1)
        cost = inf if question.interval else inspections
    return best is None or cost < best.figures.cost_rate


def _best_without_limit(asked: Question, checks: Mapping[str, float]) -> Plan:
    choice = Choice(asked.item, Limits(), asked.horizon, checks, False)
    return choice.answer(solve(choice.questions)).plan
