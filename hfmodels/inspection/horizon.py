"""The cheapest inspections over a horizon, with no restoration."""

from functools import partial

import numpy as np
from numpy.typing import ArrayLike

from hfmodels.errors import Array, NoOptimumError, number
from hfmodels.inspection.choice import (
    SEARCHED,
    capped,
    check_search,
    chosen,
    cost_within,
    none_within,
)
from hfmodels.inspection.cost import MAX_CYCLES
from hfmodels.inspection.item import HiddenFunction
from hfmodels.inspection.plan import Plan
from hfmodels.inspection.search import best_count
from hfmodels.inspection.unavailability import Method

_SLIVER = 1e-12
"""A share of the horizon that is only rounding, and so not a cycle of its own."""


def optimize_inspection(
    item: HiddenFunction,
    horizon: float,
    *,
    start_age: float = 0,
    max_mfdt: float | None = None,
    intervals: ArrayLike | None = None,
    method: Method = "exact",
) -> Plan:
    """Return the cheapest equally spaced inspections over a horizon, with no restoration.

    The horizon is covered whole and ends with an inspection, so there is always at least one.
    Whether that beats having no task is not asked here.

    Parameters
    ----------
    item
        The hidden function, with its costs.
    horizon
        :math:`T_K`, the time to plan for, counted from `start_age`.
    start_age
        The age of a unit that has just been inspected, for a life extension.
    max_mfdt
        The highest MFDT allowed in any cycle.
    intervals
        The intervals to choose from. The last cycle may then be shorter, and intervals longer
        than the horizon are skipped. By default the interval is any whole fraction of the horizon.
    method
        As in :func:`optimize_restoration`.

    Raises
    ------
    NoOptimumError
        If inspections are free, no offered interval fits the horizon and meets the limit, or the
        best plan has over 100,000 cycles.

    Examples
    --------
    >>> import hfmodels as hf
    >>> valve = hf.HiddenFunction(
    ...     process=hf.PowerLaw(scale=10_000, shape=3), inspection_cost=30, repair_cost=170,
    ...     demand_rate=1e-5, accident_cost=100_000)
    >>> optimize_inspection(valve, 20_000, max_mfdt=0.15, intervals=[250, 500, 1000]).interval
    250.0
    """
    limit, offered = check_search(item, max_mfdt, intervals, method, restore=False)
    span = number("horizon", horizon, "positive")
    age = number("start_age", start_age, "non-negative")
    if offered is None:
        count, cost = best_count(
            lambda counts: cost_within(item, span / counts, counts, age, False, limit, method),
            SEARCHED,
        )
        interval = span / capped(count if cost < np.inf else SEARCHED)
        plan = _covering(item, interval, span, age, method)
    else:
        plan = _offered_over(item, offered, span, age, limit, method)
    again = partial(
        optimize_inspection, item, span, start_age=age, intervals=offered, method=method
    )
    return chosen(plan, limit, again)


def _covering(
    item: HiddenFunction, interval: float, span: float, age: float, method: Method
) -> Plan:
    """Return the plan that covers the span at this interval, its last cycle cut to fit."""
    count = capped(int(min(np.ceil(span / interval * (1 - _SLIVER)), SEARCHED)))
    times = (*(interval * np.arange(1, count)), span)
    return Plan(
        item=item, strategy="inspect", start_age=age, times=times, interval=interval, method=method
    )


def _offered_over(
    item: HiddenFunction,
    offered: Array,
    span: float,
    age: float,
    limit: float | None,
    method: Method,
) -> Plan:
    """Return the cheapest covering plan at one of the offered intervals."""
    fitting = offered[offered * (1 - _SLIVER) <= span]
    if not fitting.size:
        raise NoOptimumError(
            f"Every offered interval is longer than the horizon of {span:g}: the shortest is "
            f"{offered[0]:g}. Offer a shorter one, or leave out intervals."
        )
    too_many = span / fitting * (1 - _SLIVER) > MAX_CYCLES
    plans = [
        _covering(item, interval, span, age, method) for interval in fitting[~too_many].tolist()
    ]
    costs = [plan.cost_rate if plan.worst_mfdt <= (limit or 1) else np.inf for plan in plans]
    # Past the cap, a part of one cycle no longer matters to the comparison.
    counts = np.minimum(np.floor(span / fitting[too_many]), 2.0**52)
    beyond = cost_within(item, fitting[too_many], counts, age, False, limit, method)
    ranked = np.append(np.array(costs, dtype=float), beyond)
    if ranked.argmin() >= len(plans):
        capped(SEARCHED)
    if ranked.min() == np.inf:
        safest = min(plans, key=lambda plan: plan.worst_mfdt)
        raise none_within(limit, safest.interval, safest.worst_mfdt)
    return plans[ranked.argmin()]
