"""What the optimizers share: their checks, their objective, and their ways of having no answer."""

import warnings
from collections.abc import Callable

import numpy as np
from numpy.typing import ArrayLike

from hfmodels.errors import (
    ApproximationWarning,
    Array,
    InputError,
    NoOptimumError,
    PlanWarning,
    numbers,
)
from hfmodels.inspection.cost import MAX_CYCLES, check_costing, cost_terms
from hfmodels.inspection.item import HiddenFunction, prices
from hfmodels.inspection.limits import Limits
from hfmodels.inspection.plan import Plan
from hfmodels.inspection.unavailability import Method
from hfmodels.inspection.weaknesses import weaknesses


class NotWorthwhileError(NoOptimumError):
    """Every plan of a kind costs more than doing nothing."""


class OutOfReachError(NoOptimumError):
    """No plan of a kind meets the limits. `nearest` is a redesign with the lowest MFDT there is."""

    nearest: Plan


class PastCapError(NoOptimumError):
    """The best plan of a kind has too many cycles. It costs at least `cost`."""

    cost: float


def check_search(
    item: HiddenFunction, intervals: ArrayLike | None, method: Method, *, restore: bool
) -> Array | None:
    """Return the offered intervals, sorted, or refuse the question."""
    check_costing(item, restore, method)
    if prices(item, restore=restore).inspection == 0 and intervals is None:
        raise NoOptimumError(
            "Inspections are free, so nothing bounds their number. Give inspection_cost above 0, "
            "or the intervals or check packages to choose from."
        )
    return offered_intervals(intervals)


def offered_intervals(intervals: ArrayLike | None) -> Array | None:
    """Return the intervals to choose from, sorted, or None for any."""
    if intervals is None:
        return None
    offered = np.unique(numbers("intervals", intervals, "positive"))
    if not offered.size:
        raise InputError("intervals is empty. Give at least one, or leave it out to allow any.")
    return offered


def cost_within(
    item: HiddenFunction,
    interval: Array,
    count: Array,
    start_age: float,
    restore: bool,
    limits: Limits,
    method: Method,
) -> Array:
    """Return the cost rates of equal cycles, infinite for those that break the limits."""
    interval, count = np.broadcast_arrays(interval, count)
    within = np.full(count.shape, True)
    if limits:
        within &= limits.load_of_cycles(item, interval, count, start_age, restore, method) <= 1
    costs = np.full(count.shape, np.inf)
    outlay, risk = cost_terms(item, interval[within], count[within], start_age, restore, method)
    costs[within] = outlay / interval[within] + risk
    return costs


def check_cap(cycles: float, cost: float) -> None:
    """Stop if the best plan has more cycles than a plan can hold."""
    if cycles > MAX_CYCLES:
        error = PastCapError(
            f"The best plan would need more than {MAX_CYCLES:,} cycles, the most that a plan "
            "holds. Look for a shape barely above 1, nearly free inspections, a very strict limit, "
            "a very long horizon, or records too few for the confidence that is asked."
        )
        error.cost = cost
        raise error


def out_of_reach(item: HiddenFunction, worst: float, mean: float, message: str) -> OutOfReachError:
    """Return the error for limits that cannot be met, with the lowest MFDT that can be had."""
    error = OutOfReachError(message)
    error.nearest = Plan(item=item, strategy="redesign", _lowest=(worst, mean))
    return error


def none_within(limits: Limits, safest: Plan) -> OutOfReachError:
    """Explain that every offered interval breaks the limits."""
    worst, mean = safest._at_worst(limits)
    figure = (
        f"an MFDT of {worst:.3g}"
        if worst > (limits.max_mfdt or 1)
        else f"a mean MFDT of {mean:.3g}"
    )
    item, span = safest.item, safest.horizon or 0
    shorter_would_do = safest.restoration_age is not None or limits.met_by_constant_inspection(
        item, span, safest.start_age, safest.method
    )
    return out_of_reach(
        item,
        worst,
        mean,
        f"Every offered interval breaks {limits}: the best, {safest.interval:g}, gives {figure}."
        + (" Offer a shorter interval." if shorter_would_do else ""),
    )


def chosen(plan: Plan, limits: Limits, without_limit: Callable[[], Plan] | None) -> Plan:
    """Mark a plan as the answer under these limits, and warn of what they let through."""
    if limits and plan.method != "exact" and (exact := plan.exact())._load(limits) > 1:
        reached = exact.worst_mfdt if exact.worst_mfdt > (limits.max_mfdt or 1) else exact.mean_mfdt
        warnings.warn(
            f"This plan meets {limits} only by method={plan.method!r}: its exact MFDT reaches "
            f"{reached:.4g}. Use method='exact' for a real decision.",
            ApproximationWarning,
            stacklevel=3,
        )
    for weakness in weaknesses(plan, limits):
        warnings.warn(weakness, PlanWarning, stacklevel=3)
    return marked(plan, limits, without_limit)


def marked(plan: Plan, limits: Limits, without_limit: Callable[[], Plan] | None = None) -> Plan:
    """Return the plan with the limits that it was sought under."""
    return plan._labelled(
        max_mfdt=limits.max_mfdt,
        max_mean_mfdt=limits.max_mean_mfdt,
        _limits=limits,
        _best_without_limit=without_limit,
    )
