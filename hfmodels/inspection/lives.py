"""The cheapest two or more lives that cover a horizon, with no restoration at its end."""

import numpy as np
from numpy.typing import NDArray

from hfmodels.errors import Array, NoOptimumError
from hfmodels.inspection.choice import check_cap, none_within
from hfmodels.inspection.cost import cycle_losses, summed_losses
from hfmodels.inspection.cycles import SLIVER, age_after
from hfmodels.inspection.evaluation import repeating
from hfmodels.inspection.item import HiddenFunction, prices
from hfmodels.inspection.limits import Limits, worst_mfdt
from hfmodels.inspection.plan import Plan
from hfmodels.inspection.quadrature import cycle_rule
from hfmodels.inspection.search import MARGIN, SEARCHED, best_count, best_counts


class _Lives:
    """Candidates that restore after every `count` cycles, and cut the last life short at `span`."""

    def __init__(self, span: float, interval: Array, count: Array) -> None:
        self.span = span
        self.interval, self.count = np.broadcast_arrays(interval, count)
        self.cycles = np.ceil(span / self.interval * (1 - SLIVER))
        self.restorations = np.floor((self.cycles - 1) / self.count)
        # Whole cycles of the last life.
        self.left = self.cycles - 1 - self.restorations * self.count

    def fixed_cost(self, item: HiddenFunction) -> Array:
        """Return the cost rate of the inspections and restorations alone."""
        price = prices(item, restore=True)
        return np.asarray(
            (price.inspection * self.cycles + price.restoration * self.restorations) / self.span
        )

    def losses(self, item: HiddenFunction) -> Array:
        """Return the repairs and the dead time per unit of time."""
        owner, life, weight = np.arange(len(self.count)), 0 * self.count, self.restorations
        if item.restoration_effect < 1:
            owner, life, weight = cycle_rule(self.restorations, item.process.shape)
        start = age_after(item, (self.interval * self.count)[owner], life)
        each = summed_losses(item, self.interval[owner], self.count[owner], start, start, "exact")
        sums: Array = np.array([np.bincount(owner, weight * row, len(self.count)) for row in each])
        last, final, repairs, dead = self._last_life(item)
        sums = sums + summed_losses(item, self.interval, self.left, last, last, "exact")
        return np.asarray(
            np.array([sums[0] + repairs, sums[1] * self.interval + dead * final]) / self.span
        )

    def load(self, item: HiddenFunction, limits: Limits) -> Array:
        """Return the highest share of a limit that each candidate uses."""
        items = list(limits.items(item))
        return limits.load(
            lambda: np.max([self._worst(each) for each in items], axis=0),
            lambda: np.max([self.losses(each)[1] for each in items], axis=0),
        )

    def _last_life(self, item: HiddenFunction) -> tuple[Array, Array, Array, Array]:
        """Return the last life's starting age, and its last cycle's length, repairs and MFDT."""
        start = age_after(item, self.interval * self.count, self.restorations)
        final = np.minimum(self.span - (self.cycles - 1) * self.interval, self.interval)
        return (
            start,
            final,
            *cycle_losses(item, start + self.left * self.interval, final, start, "exact"),
        )

    def _worst(self, item: HiddenFunction) -> Array:
        last, _, _, worst = self._last_life(item)
        lives = [(0 * last, self.count)]
        if item.restoration_effect < 1:
            before = age_after(item, self.interval * self.count, self.restorations - 1)
            lives += [(before, self.count), (last, self.left)]
        for start, count in lives:
            life = worst_mfdt(item, self.interval, np.maximum(count, 1), start, start, "exact")
            worst = np.maximum(worst, life * (count > 0))
        return worst


class _Costing:
    """Costs candidates, and skips those whose fixed cost is already far above the best so far."""

    def __init__(self, item: HiddenFunction, span: float, limits: Limits) -> None:
        self.item, self.span, self.limits, self.least = item, span, limits, np.inf

    def __call__(self, interval: Array, count: Array) -> Array:
        price, everyone = prices(self.item, restore=True), _Lives(self.span, interval, count)
        fixed = everyone.fixed_cost(self.item)
        costs = np.full(fixed.shape, np.inf)
        waiting = np.argsort(fixed)
        while (waiting := waiting[fixed[waiting] <= 1.25 * MARGIN * self.least]).size:
            rows, waiting = waiting[:200], waiting[200:]
            lives = _Lives(self.span, everyone.interval[rows], everyone.count[rows])
            if self.limits:
                rows = rows[lives.load(self.item, self.limits) <= 1]
                lives = _Lives(self.span, everyone.interval[rows], everyone.count[rows])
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
    safest = counts[_Lives(span, np.array(interval), counts).load(item, limits).argmin()]
    raise none_within(limits, repeating(item, interval, interval * safest, span))
