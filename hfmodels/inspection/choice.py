"""What the optimizers share: their checks, their objective, and the last look at a plan."""

import warnings
from collections.abc import Callable
from dataclasses import replace

import numpy as np
from numpy.typing import ArrayLike

from hfmodels.errors import ApproximationWarning, Array, InputError, NoOptimumError, number, numbers
from hfmodels.inspection.cost import MAX_CYCLES, cost_terms
from hfmodels.inspection.item import HiddenFunction, prices
from hfmodels.inspection.plan import Plan
from hfmodels.inspection.unavailability import Method, check_model, worst_mfdt

SEARCHED = 100 * MAX_CYCLES
"""Counts are searched past the cap, so that an optimum beyond it is reported and not missed."""


def check_search(
    item: HiddenFunction,
    max_mfdt: float | None,
    intervals: ArrayLike | None,
    method: Method,
    *,
    restore: bool,
) -> tuple[float | None, Array | None]:
    """Return the limit and the offered intervals, sorted, or refuse the question."""
    check_model(item, method)
    price = prices(item, restore=restore)
    limit = None if max_mfdt is None else number("max_mfdt", max_mfdt, "fraction")
    if intervals is None:
        if price.inspection == 0:
            raise NoOptimumError(
                "Inspections are free, so nothing bounds their number. Give inspection_cost "
                "above 0, or the intervals to choose from."
            )
        return limit, None
    offered = np.unique(numbers("intervals", intervals, "positive"))
    if not offered.size:
        raise InputError("intervals is empty. Give at least one, or leave it out to allow any.")
    return limit, offered


def cost_within(
    item: HiddenFunction,
    interval: Array,
    count: Array,
    start_age: float,
    restore: bool,
    limit: float | None,
    method: Method,
) -> Array:
    """Return the cost rates of plans, infinite for those that break the limit."""
    outlay, risk = cost_terms(item, interval, count, start_age, restore, method)
    cost = outlay / interval + risk
    if limit is None:
        return cost
    return np.where(worst_mfdt(item, interval, count, start_age, method) <= limit, cost, np.inf)


def capped(count: int) -> int:
    """Return the best count, unless a plan cannot hold it."""
    if count > MAX_CYCLES:
        raise NoOptimumError(
            f"The best plan would need more than {MAX_CYCLES:,} cycles, the most that a plan "
            "holds. This comes of a shape barely above 1, nearly free inspections or a very "
            "strict limit. Offer longer intervals, or plan inspections over a shorter horizon."
        )
    return count


def none_within(limit: float | None, interval: float, lowest: float) -> NoOptimumError:
    """Explain that every offered interval breaks the limit."""
    return NoOptimumError(
        f"Every offered interval breaks max_mfdt={limit:g}: the best, {interval:g}, gives an MFDT "
        f"of {lowest:.3g}. Offer a shorter interval."
    )


def chosen(plan: Plan, limit: float | None, without_limit: Callable[[], Plan]) -> Plan:
    """Mark a plan as an optimum, and warn if only an approximation keeps it within the limit."""
    if limit is not None and plan.method != "exact":
        exact = plan.exact().worst_mfdt
        if exact > limit:
            warnings.warn(
                f"This plan meets max_mfdt={limit:g} only by method={plan.method!r}: its exact "
                f"MFDT reaches {exact:.4g}. Use method='exact' for a real decision.",
                ApproximationWarning,
                stacklevel=3,
            )
    return replace(plan, max_mfdt=limit, _best_without_limit=without_limit)
