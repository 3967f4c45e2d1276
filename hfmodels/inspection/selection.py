"""The choice among no task, inspection alone, and inspection with restoration."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING

from hfmodels.display import Summary
from hfmodels.errors import flag, number
from hfmodels.inspection import reasons
from hfmodels.inspection.checks import check_packages
from hfmodels.inspection.choice import Answer, Choice
from hfmodels.inspection.item import HiddenFunction
from hfmodels.inspection.model.limits import Limits
from hfmodels.inspection.plan import Plan, plan_of
from hfmodels.inspection.solve.question import Outcome
from hfmodels.inspection.solve.search import solve
from hfmodels.inspection.weaknesses import warn_about

if TYPE_CHECKING:
    import pandas as pd


@dataclass(frozen=True, kw_only=True)
class Option(Summary):
    """One way to maintain an item, by `strategy` and check `package`, with its verdict.

    `plan` is the best of its kind, or None if there is none. `reason` says why it won or lost.
    """

    strategy: str
    package: str | None
    plan: Plan | None
    chosen: bool
    reason: str


@dataclass(frozen=True, kw_only=True)
class Selection(Summary):
    """What :func:`select_task` finds: the `best` plan, the `reason` for it, and all `options`."""

    best: Plan
    reason: str
    options: tuple[Option, ...]

    def to_frame(self) -> "pd.DataFrame":
        """Return a table with a row for each option.

        Returns
        -------
        DataFrame
            Each option's strategy and package, the main figures of its plan, and its `reason`.
        """
        import pandas as pd

        figures = ("interval", "restoration_age", "cost_rate", "worst_mfdt")
        return pd.DataFrame(
            {
                "strategy": o.strategy,
                "package": o.package,
                **{n: getattr(o.plan, n, None) for n in figures},
                "reason": o.reason,
            }
            for o in self.options
        )

    def _summary(self) -> dict[str, object]:
        return {**self.best._summary(), "reason": self.reason}


def select_task(
    item: HiddenFunction,
    *,
    horizon: float | None = None,
    max_mfdt: float | None = None,
    max_mean_mfdt: float | None = None,
    max_peak: float | None = None,
    packages: Mapping[str, float] | None = None,
    confidence: float | None = None,
    require_task: bool = False,
) -> Selection:
    """Choose the cheapest strategy that meets the limits, and say why each other one lost.

    All strategies are costed on one footing. With a `horizon` that is the horizon, from new:
    restoration then means two or more equal lives, with none paid for at the end. Without one it
    is the long run, where inspection alone is an option only at shape 1 with full coverage. The
    best plan is ``"redesign"`` if nothing meets the limits.

    Parameters
    ----------
    item, max_mfdt, max_mean_mfdt, max_peak
        As in :func:`optimize_restoration`. Without a `restoration_cost`, restoration is not an
        option.
    horizon
        The time for which the unit is needed.
    packages
        Each check's interval, by its name. The interval is then one of these, a restoration falls
        on any inspection, and over a horizon the last life may be shorter.
    confidence
        For an item whose process is a :class:`Fit`: every option must meet the limits all over
        the fit's likelihood region. At 0.95 that is a deviance of 5.99, or with the shape held
        fixed, 3.84 (more with one or two failures). Cost is judged at the estimate.
    require_task
        Never choose "no task", as MSG-3 demands for a hidden failure that affects safety.

    Returns
    -------
    Selection
        The chosen :class:`Plan` as `best`, and an :class:`Option` for each strategy.

    Raises
    ------
    InputError
        If there is no answer without a horizon: below shape 1 with full coverage, or if the item
        worsens with age and has no `restoration_cost`. Also if the records put no bound on
        the shape.
    NoOptimumError
        If inspections are free and there are no packages, or the best plan has over 100,000 cycles.

    Warns
    -----
    PlanWarning
        If the plan keeps its limit only by averaging over a long cycle, if its worst cycle is over
        twice a limit on the mean, or if it rests on few failures or reaches well past the records.

    Examples
    --------
    >>> import hfmodels as hf
    >>> valve = hf.HiddenFunction(
    ...     process=hf.PowerLaw(scale=10_000, shape=3), inspection_cost=30, repair_cost=170,
    ...     restoration_cost=1000, demand_rate=1e-5, accident_cost=100_000)
    >>> best = hf.select_task(valve, packages={"A": 500, "B": 1000, "D": 10_000}).best
    >>> best.strategy, best.inspection_package, best.restoration_package
    ('inspect and restore', 'B', 'D')
    """
    limits = Limits(max_mfdt, max_mean_mfdt, max_peak, confidence=confidence)
    span = None if horizon is None else number("horizon", horizon, "positive")
    choice = Choice(
        item, limits, span, check_packages(packages), flag("require_task", require_task)
    )
    outcomes = solve(choice.questions)
    answer = choice.answer(outcomes)
    warn_about(answer.plan, answer.outcome.limits, answer.outcome.averaging)
    options = options_of(choice, outcomes, answer)
    return Selection(best=answer.plan, reason=answer.reason, options=options)


def options_of(choice: Choice, outcomes: Sequence[Outcome], answer: Answer) -> tuple[Option, ...]:
    """Return each option of a choice, with its plan and the reason why it won or lost."""
    options, remaining = [], iter(outcomes)
    for strategy, package, question in choice.entries:
        plan, chosen = None, False
        if isinstance(question, str):
            reason = question
        elif (outcome := next(remaining)) is answer.outcome and outcome.status == "found":
            plan, chosen, reason = answer.plan, True, answer.reason
        else:
            if outcome.status == "found" or strategy == "no task":
                plan = plan_of(outcome, choice.checks)
            barred = strategy == "no task" and choice.require_task
            reason = reasons.REQUIRED if barred else reasons.lost(outcome, answer.outcome)
        options.append(
            Option(strategy=strategy, package=package, plan=plan, chosen=chosen, reason=reason)
        )
    return tuple(options)
