"""The cheapest two or more lives that cover a horizon, with no restoration at its end."""

import numpy as np
from numpy.typing import NDArray

from hfmodels.errors import Array, NoOptimumError
from hfmodels.inspection.candidates import Lives
from hfmodels.inspection.choice import check_cap, none_within
from hfmodels.inspection.cycles import SLIVER
from hfmodels.inspection.evaluation import repeating
from hfmodels.inspection.item import HiddenFunction, prices
from hfmodels.inspection.limits import Limits
from hfmodels.inspection.plan import Plan
from hfmodels.inspection.search import MARGIN, SEARCHED, best_count, best_counts


class _Costing:
    """Costs candidates, and skips those whose fixed cost is already far above the best so far."""

    def __init__(self, item: HiddenFunction, span: float, limits: Limits) -> None:
        self.item, self.span, self.limits, self.least = item, span, limits, np.inf

    def __call__(self, interval: Array, count: Array) -> Array:
        price, everyone = prices(self.item, restore=True), Lives(self.span, interval, count)
        fixed = everyone.fixed_cost(self.item)
        costs = np.full(fixed.shape, np.inf)
        waiting = np.argsort(fixed)
        while (waiting := waiting[fixed[waiting] <= 1.25 * MARGIN * self.least]).size:
            rows, waiting = waiting[:200], waiting[200:]
            lives = Lives(self.span, everyone.interval[rows], everyone.count[rows])
            if self.limits:
                rows = rows[lives.load(self.item, self.limits) <= 1]
                lives = Lives(self.span, everyone.interval[rows], everyone.count[rows])
            if rows.size:
                repairs, dead = lives.losses(self.item)
                costs[rows] = fixed[rows] + price.repair * repairs + price.dead_time * dead
                self.least = min(self.least, costs[rows].min())
        return costs


def equal_lives(item: HiddenFunction, span: float, limits: Limits) -> Plan:
    """Return the cheapest plan of two or more equal lives, each of equal cycles."""
    price, costing = prices(item, restore=True), _Costing(item, span, limits)
    found: dict[float, float] = {}

    def cheapest(restorations: Array) -> Array:
        def cost(row: NDArray[np.intp], count: Array) -> Array:
            return costing(span / ((restorations[row] + 1) * count), count)

        floor = price.inspection * (restorations + 1) / span
        counts, costs = best_counts(cost, len(restorations), floor=floor)
        found.update(zip(restorations, counts, strict=True))
        return costs

    restorations, cost = best_count(cheapest, floor=(price.inspection + price.restoration) / span)
    if cost == np.inf:
        check_cap(SEARCHED, price.inspection * SEARCHED / span)
    life, count = span / (restorations + 1), found[restorations]
    check_cap((restorations + 1) * count, cost)
    return repeating(item, life / count, life, span)


def lives_at(item: HiddenFunction, span: float, limits: Limits, interval: float) -> Plan:
    """Return the cheapest plan at one interval. Its last life, and last cycle, may be shorter."""
    cycles = np.ceil(span / interval * (1 - SLIVER))
    if cycles < 2:
        raise NoOptimumError(
            "The horizon ends before a restoration at this interval could fall due."
        )
    check_cap(cycles, prices(item, restore=True).inspection / interval)
    # Of very many counts, only those that divide the horizon most evenly can win.
    small = np.arange(1.0, min(cycles, 1000))
    counts = np.union1d(small, np.append(np.ceil(cycles / (small + 1)), cycles - 1))
    costs = _Costing(item, span, limits)(np.array(interval), counts)
    if costs.min() < np.inf:
        return repeating(item, interval, interval * counts[costs.argmin()], span)
    safest = counts[Lives(span, np.array(interval), counts).load(item, limits).argmin()]
    raise none_within(limits, repeating(item, interval, interval * safest, span))
