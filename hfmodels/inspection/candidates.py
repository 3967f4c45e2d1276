"""Many candidate plans at once, each of which restores after a number of equal cycles."""

import numpy as np

from hfmodels.errors import Array
from hfmodels.inspection.cost import cycle_losses, summed_losses
from hfmodels.inspection.cycles import SLIVER, age_after
from hfmodels.inspection.item import HiddenFunction, prices
from hfmodels.inspection.limits import Limits, worst_mfdt
from hfmodels.inspection.quadrature import cycle_rule


class Lives:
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


def load_in_life(
    item: HiddenFunction, limits: Limits, life: float, horizon: float | None, counts: Array
) -> Array:
    """Return the share of its limits that a plan uses, with so many equal cycles in each life."""
    if horizon is None:
        return limits.load_of_cycles(item, life / counts, counts, 0.0, True, "exact")
    return Lives(horizon, life / counts, counts).load(item, limits)
