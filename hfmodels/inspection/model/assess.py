"""The figures of candidate plans. The formulas for cost and for the limits stand only here."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from hfmodels.errors import Array
from hfmodels.inspection.item import HiddenFunction
from hfmodels.inspection.model.limits import LIMITED, Limits
from hfmodels.inspection.model.policy import (
    Cycles,
    Policy,
    cycles_to_sum,
    every_cycle,
    extreme_cycles,
)
from hfmodels.inspection.model.quadrature import EXACT, ROUGH, Index
from hfmodels.inspection.model.unavailability import (
    Accuracy,
    Model,
    cycle_mfdt,
    cycle_repairs,
    model_of,
    point_unavailability,
)
from hfmodels.process import exposure

_CANDIDATES_AT_ONCE = 1000


class Breakdown(NamedTuple):
    """The parts of each candidate's cost rate."""

    inspection: Array
    repair: Array
    accident: Array
    restoration: Array


@dataclass(frozen=True)
class Figures:
    """The figures of a policy, as arrays with a row for each candidate.

    Each is computed on first use, so a search pays only for those that it looks at.
    """

    model: Model
    policy: Policy
    method: Accuracy

    @cached_property
    def breakdown(self) -> Breakdown:
        """The terms of Eq. 8 of Ahmadi and Kumar (2011), each per unit of time."""
        inspection, repair, dead_time, restoration = self.model.prices[self.policy.task].T
        inspections, restorations = self.visits
        repairs, costed_dead_time, _ = self._sums
        period = self.policy.period
        return Breakdown(
            inspection=inspection * inspections / period,
            repair=repair * repairs * (inspections > 0) / period,
            accident=dead_time * (costed_dead_time / period),
            restoration=restoration * restorations / period,
        )

    @property
    def cost_rate(self) -> Array:
        """The expected cost per unit of time."""
        parts = self.breakdown
        return parts.inspection + parts.repair + parts.accident + parts.restoration

    def cost_rate_of(self, rows: Index) -> Array:
        """Return the cost rates of some candidates, without summing the cycles of the others."""
        if "_sums" in vars(self):
            return self.cost_rate[rows]
        return assess(self.model, self.policy.take(rows), self.method).cost_rate

    @property
    def fixed_cost_rate(self) -> Array:
        """The cost rate of the inspections and restorations alone, which needs no integral."""
        inspection, _, _, restoration = self.model.prices[self.policy.task].T
        inspections, restorations = self.visits
        return np.asarray(
            (inspection * inspections + restoration * restorations) / self.policy.period
        )

    @cached_property
    def visits(self) -> tuple[Array, Array]:
        """The numbers of inspections and of restorations in the period that is judged."""
        return self.policy.visits()

    @property
    def mean_mfdt(self) -> Array:
        """The unavailability over the period, each cycle weighted by its length."""
        return np.asarray(np.minimum(self._sums[2] / self.policy.period, 1))

    @property
    def highest_mean_mfdt(self) -> Array:
        """The mean MFDT, or that of the first life if it is higher. A limit holds for both."""
        return self._with_first_life(self.mean_mfdt, lambda first: first.mean_mfdt)

    @cached_property
    def worst_mfdt(self) -> Array:
        """The highest MFDT of any cycle in any life. It is never rough."""
        method = "exact" if self.method == "rough" else self.method
        mfdts = _mfdts(self._extremes, method)
        return self._with_first_life(self._highest(mfdts), lambda first: first.worst_mfdt)

    @cached_property
    def peak_unavailability(self) -> Array:
        """The highest chance of being failed, which comes just before an inspection."""
        peaks = self._highest(_peaks(self._extremes))
        return self._with_first_life(peaks, lambda first: first.peak_unavailability)

    @property
    def oldest_age(self) -> Array:
        """The greatest age that the unit reaches."""
        return self._highest(self._extremes.age + self._extremes.length)

    @cached_property
    def cycles(self) -> Cycles:
        """Every cycle of the period, in the order of time."""
        return every_cycle(self.model.units, self.policy)

    @cached_property
    def mfdt_by_cycle(self) -> Array:
        """The MFDT of each of `cycles`."""
        return _mfdts(self.cycles, self.method)

    @property
    def peak_by_cycle(self) -> Array:
        """The unavailability at the end of each of `cycles`."""
        return _peaks(self.cycles)

    @cached_property
    def _sums(self) -> Array:
        """The period's expected repairs, the dead time that is costed, and the dead time."""
        size = len(self.policy.task)
        sums = np.empty((3, size))
        for first in range(0, size, _CANDIDATES_AT_ONCE):
            rows = slice(first, first + _CANDIDATES_AT_ONCE)
            precision = ROUGH if self.method == "rough" else EXACT
            cycles = cycles_to_sum(self.model.units, self.policy.take(rows), precision)
            dead = costed = _mfdts(cycles, self.method) * cycles.length
            if self.method == "closed_form":  # Eq. 10 and 11
                repairs = exposure(cycles.units, cycles.age, cycles.length)
                costed = repairs / 2 * cycles.length
            else:
                repairs = cycle_repairs(cycles.units, cycles.age, cycles.length)
            for total, each in zip(sums, (repairs, costed, dead), strict=True):
                total[rows] = np.bincount(cycles.owner, cycles.weight * each)
        return sums

    @cached_property
    def _extremes(self) -> Cycles:
        return extreme_cycles(self.model.units, self.policy)

    def _highest(self, by_cycle: Array) -> Array:
        highest = np.zeros(len(self.policy.task))
        np.maximum.at(highest, self._extremes.owner, by_cycle)
        return highest

    def _with_first_life(self, values: Array, figure: Callable[["Figures"], Array]) -> Array:
        """Allow for a unit that is worse when new than at the age where restorations settle it."""
        units, policy = self.model.units, self.policy
        if units.shape.min() >= 1:
            return values
        worse_when_new = (units.shape < 1) & (units.restoration_effect < 1)
        settles = (policy.horizon == np.inf) & (policy.life < np.inf)
        if (rows := np.flatnonzero(worse_when_new[policy.task] & settles)).size:
            first = assess(self.model, policy.take(rows).first_life(), self.method)
            values[rows] = np.maximum(values[rows], figure(first))
        return values


def assess(model: Model, policy: Policy, method: Accuracy = "exact") -> Figures:
    """Return the cost and the unavailability of each candidate of a policy."""
    return Figures(model, policy, method)


def limit_usage(figures: Figures, limits: Mapping[str, Array | float]) -> Array:
    """Return the highest share of a limit that each candidate uses. Up to 1 keeps them all.

    `limits` has each limit by its name, with an infinite value for a candidate that lacks it.
    """
    usage = np.zeros(len(figures.policy.task))
    for name, limit in limits.items():
        usage = np.maximum(usage, getattr(figures, LIMITED[name].figure) / limit)
    return usage


def usage_of(item: HiddenFunction, policy: Policy, limits: Limits, method: Accuracy) -> Array:
    """Return the usage of one item's candidates, at its highest over the plausible processes."""
    model = model_of([item])
    usages = [
        limit_usage(assess(model.under([process]), policy, method), limits.given)
        for process in (item.process, *limits.plausible_processes)
    ]
    return np.asarray(np.max(usages, axis=0))


def _mfdts(cycles: Cycles, method: Accuracy) -> Array:
    return cycle_mfdt(cycles.units, cycles.age, cycles.length, cycles.renewed, method)


def _peaks(cycles: Cycles) -> Array:
    return point_unavailability(cycles.units, cycles.age, cycles.length, cycles.renewed)
