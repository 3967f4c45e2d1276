"""The fewest inspections that keep a limit, when the age of restoration is already given."""

from functools import partial

import numpy as np

from hfmodels.errors import Array, NoOptimumError
from hfmodels.inspection.candidates import load_in_life
from hfmodels.inspection.caution import with_confidence
from hfmodels.inspection.choice import check_cap, chosen, none_within, out_of_reach
from hfmodels.inspection.cost import MAX_CYCLES
from hfmodels.inspection.cycles import SLIVER
from hfmodels.inspection.evaluation import repeating
from hfmodels.inspection.item import HiddenFunction
from hfmodels.inspection.limits import Limits
from hfmodels.inspection.plan import Plan
from hfmodels.inspection.search import best_count


def fewest_in_life(
    item: HiddenFunction,
    life: float,
    horizon: float | None,
    limits: Limits,
    offered: Array | None,
    confidence: float | None,
) -> Plan:
    """Return the plan with the fewest equal cycles in each life, or the longest offered interval.

    The life must be shorter than any horizon, over which the last one may be cut short.
    """
    solve = (
        partial(_equal_cycles, item, life, horizon)
        if offered is None
        else partial(_offered, item, life, horizon, offered)
    )
    plan, limits = with_confidence(item, limits, confidence, solve, lambda found: [found])
    return chosen(plan, limits, None)


def _equal_cycles(item: HiddenFunction, life: float, horizon: float | None, limits: Limits) -> Plan:
    load = partial(load_in_life, item, limits, life, horizon)
    lives = np.ceil((horizon or life) / life)
    count, least = best_count(lambda counts: np.where(load(counts) <= 1, counts, np.inf), floor=1)
    if least < np.inf:
        check_cap(count * lives, least)
        return repeating(item, life / count, life, horizon)
    if item.coverage == 1 or load(np.array([1e12]))[0] < 1:
        check_cap(np.inf, np.inf)
    check_cap(lives, np.inf)
    count = min(best_count(load, floor=0)[0], int(MAX_CYCLES // lives))
    worst, mean = repeating(item, life / count, life, horizon)._at_worst(limits)
    raise out_of_reach(item, worst, mean, f"No interval meets {limits} in a life of {life:g}.")


def _offered(
    item: HiddenFunction, life: float, horizon: float | None, offered: Array, limits: Limits
) -> Plan:
    fitting = offered[offered * (1 - SLIVER) <= life]
    if not fitting.size:
        raise NoOptimumError(
            f"Every check is longer than today's restoration age of {life:g}. Offer a shorter one."
        )
    plans = []
    for interval in fitting[::-1].tolist():
        plans.append(repeating(item, interval, life, horizon))
        if plans[-1]._load(limits) <= 1:
            return plans[-1]
    raise none_within(limits, min(plans, key=lambda plan: plan._load(limits)))
