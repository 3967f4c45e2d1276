"""The cheapest cycle of inspections and a restoration."""

from functools import partial

import numpy as np
from numpy.typing import ArrayLike

from hfmodels.errors import Array, NoOptimumError
from hfmodels.inspection.choice import (
    SEARCHED,
    capped,
    check_search,
    chosen,
    cost_within,
    none_within,
)
from hfmodels.inspection.cost import cost_terms
from hfmodels.inspection.item import HiddenFunction, prices
from hfmodels.inspection.limits import longest_intervals
from hfmodels.inspection.plan import Plan, evaluate
from hfmodels.inspection.search import MARGIN, best_count, best_intervals
from hfmodels.inspection.unavailability import CERTAIN, Method, mfdt


def optimize_restoration(
    item: HiddenFunction,
    *,
    max_mfdt: float | None = None,
    intervals: ArrayLike | None = None,
    method: Method = "exact",
) -> Plan:
    """Return the cheapest interval and number of inspections, after which the unit is restored.

    Parameters
    ----------
    item
        The hidden function, with its costs and a `restoration_cost`.
    max_mfdt
        The highest MFDT allowed in any cycle.
    intervals
        The intervals to choose from, such as those of the check packages. By default, any.
    method
        As in :func:`cost_rate`. An approximation can choose an unsafe plan, and then gives an
        :class:`ApproximationWarning`.

    Raises
    ------
    NoOptimumError
        If the unit does not age, inspections are free, no plan beats doing nothing, no offered
        interval meets the limit, or the best plan has over 100,000 cycles.

    Examples
    --------
    >>> import hfmodels as hf
    >>> valve = hf.HiddenFunction(
    ...     process=hf.PowerLaw(scale=10_000, shape=3), inspection_cost=30, repair_cost=170,
    ...     restoration_cost=1000, demand_rate=1e-5, accident_cost=100_000)
    >>> optimize_restoration(valve, max_mfdt=0.05)
    <Plan: inspect and restore, 12 cycles of 645.19, cost rate 0.20362, worst MFDT 0.05 (exact)>
    """
    limit, offered = check_search(item, max_mfdt, intervals, method, restore=True)
    if item.process.shape <= 1:
        raise NoOptimumError(
            f"Restoration never pays at shape {item.process.shape:g}: a new unit is no better "
            "than an old one unless shape is above 1. Plan inspections alone instead."
        )
    if offered is None:
        interval, count, cost = _any_interval(item, limit, method)
    else:
        interval, count, cost = _offered_interval(item, offered, limit, method)
    neglect = prices(item, restore=True).dead_time
    if limit is None and cost >= neglect:
        which = "Every plan" if offered is None else "Every plan at the offered intervals"
        raise NoOptimumError(
            f"{which} costs more than leaving the function failed, which costs {neglect:g} per "
            "unit of time (accident_cost times demand_rate). Do no task, or give max_mfdt."
        )
    plan = evaluate(item, interval, capped(count), restore=True, method=method)
    again = partial(optimize_restoration, item, intervals=offered, method=method)
    return chosen(plan, limit, again)


def _any_interval(
    item: HiddenFunction, limit: float | None, method: Method
) -> tuple[float, int, float]:
    """Return the best interval, count and cost rate, with the interval free."""
    price, process = prices(item, restore=True), item.process
    terms = partial(cost_terms, item, start_age=0.0, restore=True, method=method)
    found: dict[float, float] = {}

    def cheapest(counts: Array) -> Array:
        if limit is None:
            # Beyond this even the first cycle is dead by its middle, and no plan gains uptime.
            longest = np.full(counts.shape, 2 * process.scale * CERTAIN ** (1 / process.shape))
            ceiling = price.dead_time
        else:
            longest = longest_intervals(item, counts, limit, method)
            ceiling = cost_within(item, longest, counts, 0.0, True, None, method).min()
        # Below `shortest`, the inspections and the restoration alone cost more than the ceiling.
        fixed = price.inspection + price.restoration / counts
        rows = fixed < MARGIN * ceiling * longest
        costs = np.full(counts.shape, np.inf)
        if rows.any():
            shortest = fixed[rows] / (MARGIN * ceiling)
            best, costs[rows] = best_intervals(
                terms, counts[rows], shortest, longest[rows], step=0.25 / process.shape
            )
            found.update(zip(counts[rows], best, strict=True))
        return costs

    count, cost = best_count(cheapest, SEARCHED)
    return found.get(count, np.inf), count, cost


def _offered_interval(
    item: HiddenFunction, offered: Array, limit: float | None, method: Method
) -> tuple[float, int, float]:
    """Return the best interval, count and cost rate, with the interval among those offered."""
    options = []
    for interval in offered:
        cost = partial(
            cost_within, item, interval, start_age=0.0, restore=True, limit=limit, method=method
        )
        options.append((interval, *best_count(cost, SEARCHED)))
    best = min(options, key=lambda option: option[2])
    if limit is not None and best[2] == np.inf:
        raise none_within(limit, offered[0], float(mfdt(item, offered[0], 1, method=method)))
    return best
