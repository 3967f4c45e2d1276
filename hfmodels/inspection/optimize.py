"""The optimizers. Each checks its arguments, has its questions solved, and raises or warns."""

from collections.abc import Sequence
from functools import partial

from numpy.typing import ArrayLike

from hfmodels.errors import NoOptimumError, instance, number
from hfmodels.inspection.checks import check_intervals, check_search
from hfmodels.inspection.evaluation import evaluate_schedule
from hfmodels.inspection.item import HiddenFunction, prices, worsens
from hfmodels.inspection.model.limits import Limits
from hfmodels.inspection.model.unavailability import Method
from hfmodels.inspection.offers import at_each_interval, best_of, fewest_questions, refusal
from hfmodels.inspection.plan import Plan, plan_of, with_limits
from hfmodels.inspection.solve.question import Outcome, Question
from hfmodels.inspection.solve.search import solve
from hfmodels.inspection.solve.unequal import MOST_INSPECTIONS, best_schedule
from hfmodels.inspection.weaknesses import warn_about


def optimize_restoration(
    item: HiddenFunction,
    *,
    max_mfdt: float | None = None,
    max_mean_mfdt: float | None = None,
    max_peak: float | None = None,
    intervals: ArrayLike | None = None,
    method: Method = "exact",
) -> Plan:
    """Return the cheapest interval and number of inspections, after which the unit is restored.

    Parameters
    ----------
    item : HiddenFunction
        The hidden function, with its costs and a `restoration_cost`.
    max_mfdt
        The highest MFDT allowed in any cycle.
    max_mean_mfdt
        The highest MFDT allowed on average over a life, as safety standards have it. Alone, it
        gives a :class:`PlanWarning` if the worst cycle is over twice as high.
    max_peak
        The highest chance of being failed that is allowed at any moment. Unlike a limit on the
        MFDT, it cannot be met by averaging over a long cycle.
    intervals
        The intervals to choose from, such as those of the check packages. By default, any.
    method
        As in :func:`cost_rate`. An approximation can choose an unsafe plan, and then gives an
        :class:`ApproximationWarning`.

    Returns
    -------
    Plan
        The cheapest plan that keeps the limits.

    Raises
    ------
    NoOptimumError
        If a new unit is no better than an old one, inspections are free, no plan beats doing
        nothing, no offered interval meets the limits, or the best plan has over 100,000 cycles.

    References
    ----------
    Ahmadi and Kumar (2011), Eq. 8.

    Examples
    --------
    >>> import hfmodels as hf
    >>> valve = hf.HiddenFunction(
    ...     process=hf.PowerLaw(scale=10_000, shape=3), inspection_cost=30, repair_cost=170,
    ...     restoration_cost=1000, demand_rate=1e-5, accident_cost=100_000)
    >>> hf.optimize_restoration(valve, max_mfdt=0.05)
    <Plan: inspect and restore, 12 cycles of 645.18, cost rate 0.20362, worst MFDT 0.05 (exact)>
    """
    limits = Limits(max_mfdt, max_mean_mfdt, max_peak)
    check_search(item, method, restore=True, offered=intervals is not None)
    question = Question(item, "inspect and restore", limits, method=method)
    questions = at_each_interval(question, check_intervals(intervals))
    _check_wear(item)
    outcome = _found(questions)
    plan = plan_of(outcome, best_without_limit=partial(_without_limit, questions))
    warn_about(plan, outcome.limits, outcome.averaging)
    return plan


def optimize_inspection(
    item: HiddenFunction,
    horizon: float,
    *,
    start_age: float = 0,
    max_mfdt: float | None = None,
    max_mean_mfdt: float | None = None,
    max_peak: float | None = None,
    intervals: ArrayLike | None = None,
    method: Method = "exact",
) -> Plan:
    """Return the cheapest equally spaced inspections over a horizon, with no restoration.

    The horizon is covered whole and ends with an inspection, so there is always at least one.
    Whether that beats having no task is not asked here.

    Parameters
    ----------
    item : HiddenFunction
        The hidden function, with its costs.
    horizon
        :math:`T_K`, the time to plan for, counted from `start_age`.
    start_age
        The age of a unit that has just been inspected, for a life extension.
    max_mfdt, max_mean_mfdt
        The highest MFDT allowed in any cycle, and on average over the horizon.
    max_peak
        The highest chance of being failed that is allowed at any moment.
    intervals
        The intervals to choose from. The last cycle may then be shorter, and intervals longer
        than the horizon are skipped. By default the interval is any whole fraction of the horizon.
    method
        As in :func:`optimize_restoration`.

    Returns
    -------
    Plan
        The cheapest plan that keeps the limits.

    Raises
    ------
    NoOptimumError
        If inspections are free, no offered interval fits the horizon and meets the limit, faults
        that inspections miss break it, or the best plan has over 100,000 cycles.

    References
    ----------
    Ahmadi and Kumar (2011), Eq. 8 with no restoration.

    Examples
    --------
    >>> import hfmodels as hf
    >>> valve = hf.HiddenFunction(
    ...     process=hf.PowerLaw(scale=10_000, shape=3), inspection_cost=30, repair_cost=170,
    ...     demand_rate=1e-5, accident_cost=100_000)
    >>> hf.optimize_inspection(valve, 20_000, max_mfdt=0.15, intervals=[250, 500, 1000]).interval
    250.0
    """
    limits = Limits(max_mfdt, max_mean_mfdt, max_peak)
    check_search(item, method, restore=False, offered=intervals is not None)
    offered, span = check_intervals(intervals), number("horizon", horizon, "positive")
    age = number("start_age", start_age, "non-negative")
    question = Question(item, "inspect", limits, span, start_age=age, method=method)
    questions = at_each_interval(question, offered)
    outcome = _found(questions)
    plan = plan_of(outcome, best_without_limit=partial(_without_limit, questions))
    warn_about(plan, outcome.limits, outcome.averaging)
    return plan


def longest_interval(
    item: HiddenFunction,
    *,
    max_mfdt: float | None = None,
    max_mean_mfdt: float | None = None,
    max_peak: float | None = None,
    horizon: float | None = None,
    intervals: ArrayLike | None = None,
    confidence: float | None = None,
) -> Plan:
    """Return the plan with the fewest inspections that meets a limit. It needs no costs.

    It never restores. So it needs a `horizon`, except at shape 1 with full coverage, where all
    cycles are alike. The arguments are those of :func:`optimize_inspection`, and
    `confidence` is that of :func:`select_task`.

    Returns
    -------
    Plan
        The plan, whose `interval` is the longest that keeps the limit.

    Raises
    ------
    NoOptimumError
        If no interval meets the limit. The message gives the lowest MFDT that can be had.

    Examples
    --------
    >>> import hfmodels as hf
    >>> detector = hf.HiddenFunction(process=hf.PowerLaw.constant(rate=1e-5))
    >>> round(hf.longest_interval(detector, max_mfdt=0.01).interval)
    2013
    """
    instance("item", item, HiddenFunction)
    offered = check_intervals(intervals)
    limits = Limits(max_mfdt, max_mean_mfdt, max_peak, confidence=confidence)
    span = None if horizon is None else number("horizon", horizon, "positive")
    outcome = _found(fewest_questions(item, limits, span, None, offered))
    plan = plan_of(outcome)
    warn_about(plan, outcome.limits, outcome.averaging)
    return plan


def optimize_schedule(
    item: HiddenFunction,
    *,
    max_mfdt: float | None = None,
    max_mean_mfdt: float | None = None,
    max_peak: float | None = None,
) -> Plan:
    """Return the cheapest inspections at unequal intervals, after which the unit is restored.

    The search starts from :func:`optimize_restoration`, whose arguments and errors it shares, and
    never ends in a dearer plan. It is local, and takes schedules of up to 2000 inspections.

    Returns
    -------
    Plan
        The best schedule that was found. Its `times` are those of the inspections.

    Examples
    --------
    >>> import hfmodels as hf
    >>> valve = hf.HiddenFunction(
    ...     process=hf.PowerLaw(scale=10_000, shape=3), inspection_cost=30, repair_cost=170,
    ...     restoration_cost=1000, demand_rate=1e-5, accident_cost=100_000)
    >>> hf.optimize_schedule(valve, max_mfdt=0.05)
    <Plan: inspect and restore, 10 unequal cycles, cost rate 0.18023, worst MFDT 0.05 (exact)>
    """
    limits = Limits(max_mfdt, max_mean_mfdt, max_peak)
    check_search(item, "exact", restore=True, offered=False)
    _check_wear(item)
    plan = with_limits(_schedule(item, limits), limits, partial(_schedule, item, Limits()))
    even = [Question(item, plan.strategy, limits, None, plan.interval, plan.restoration_age)]
    warn_about(plan, limits, solve(even)[0].averaging if plan.interval else None)
    return plan


def _schedule(item: HiddenFunction, limits: Limits) -> Plan:
    (even,) = solve([Question(item, "inspect and restore", limits)])
    plans, count, life = [], 3, item.process.scale  # unequal cycles may pay where equal ones do not
    if even.status == "found":
        plans.append(plan_of(even))
        count, life = plans[0].inspections or 1, even.life or 0
    elif even.status != "not worthwhile":
        raise refusal(even)
    if count > MOST_INSPECTIONS:
        raise NoOptimumError(
            f"The best even plan has {count:,} inspections, and a schedule takes up to "
            f"{MOST_INSPECTIONS:,}. Use optimize_restoration."
        )
    plans.append(evaluate_schedule(item, best_schedule(item, limits, count, life), restore=True))
    best = min(plans, key=lambda plan: plan.cost_rate or 0)
    if even.status != "found" and (best.cost_rate or 0) >= prices(item, restore=True).dead_time:
        raise refusal(even)
    return best


def _check_wear(item: HiddenFunction) -> None:
    if not worsens(item):
        raise NoOptimumError(
            f"Restoration never pays at shape {item.process.shape:g} with full coverage: a new "
            "unit is no better than an old one. Plan inspections alone instead."
        )


def _found(questions: Sequence[Question]) -> Outcome:
    """Return the best outcome of the questions, or raise the reason why none will do."""
    best = best_of(solve(questions))
    if best.status != "found":
        raise refusal(best)
    return best


def _without_limit(questions: Sequence[Question]) -> Plan:
    return plan_of(_found([question._replace(limits=Limits()) for question in questions]))
