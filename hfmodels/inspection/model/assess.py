"""The figures of candidate plans. The formulas for cost and for the limits stand only here."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from functools import cached_property, partial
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


class Parts(NamedTuple):
    """Parts of the candidates `owner`, and the `figure` of some of them at a scale and a shape."""

    owner: Index
    figure: Callable[[Index, Array, Array], Array]


@dataclass(frozen=True)
class Figures:
    """The figures of a policy, as arrays with a row for each candidate.

    Each is computed on first use, so a search pays only for those that it looks at.
    """

    model: Model
    policy: Policy
    method: Accuracy

    def take(self, rows: Index, method: Accuracy) -> "Figures":
        """Return some rows' figures, by this method or its rough form, without repeating work."""
        some = assess(self.model, self.policy.take(rows), method)
        for table in vars(self).keys() & {"_highs", "_sums"}:
            if method in (self.method, "rough"):
                vars(some)[table] = vars(self)[table][:, rows]
        return some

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
        means = self.mean_mfdt
        if (rows := self._worse_when_new()).size:
            means[rows] = np.maximum(means[rows], self._first_lives(rows).mean_mfdt)
        return means

    @property
    def worst_mfdt(self) -> Array:
        """The highest MFDT of any cycle in any life."""
        return np.asarray(self._highs[0])

    @property
    def peak_unavailability(self) -> Array:
        """The highest chance of being failed, which comes just before an inspection."""
        return np.asarray(self._highs[1])

    @property
    def oldest_age(self) -> Array:
        """The greatest age that the unit reaches."""
        return np.asarray(self._highs[2])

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

    def parts(self, limit: str) -> Iterator["Parts"]:
        """Yield the parts of which a limit's figure is the highest: cycles, or whole periods.

        That highest has kinks as the process changes, but each part is smooth. The parts suit
        every shape from the model's own upwards.
        """
        young = self._worse_when_new()
        for rows, figures in (
            (np.arange(len(self.policy.task)), self),
            (young, self._first_lives(young)),
        ):
            if not rows.size:
                continue
            if LIMITED[limit].smooth == "mean_mfdt":
                yield Parts(rows, figures._mean_under)
            else:
                cycles = extreme_cycles(self.model.units, figures.policy)
                figure = (
                    _peaks
                    if LIMITED[limit].smooth == "peak_by_cycle"
                    else partial(_mfdts, method=self.method)
                )
                yield Parts(rows[cycles.owner], partial(_cycles_under, figure, cycles))

    def under(self, rows: Index, scale: Array, shape: Array) -> "Figures":
        """Return some rows' figures, if each one's unit fails by another power law."""
        policy = self.policy.take(rows)
        units = self.model.units.take(policy.task)._replace(scale=scale, shape=shape)
        model = Model(units, self.model.prices[policy.task])
        return assess(model, policy._replace(task=np.arange(len(rows))), self.method)

    def _mean_under(self, rows: Index, scale: Array, shape: Array) -> Array:
        return self.under(rows, scale, shape).mean_mfdt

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
    def _highs(self) -> Array:
        """The highest MFDT, unavailability and age of any cycle."""
        cycles = extreme_cycles(self.model.units, self.policy)
        mfdts = _mfdts(cycles, self.method)
        highs = np.zeros((3, len(self.policy.task)))
        for high, each in zip(
            highs, (mfdts, _peaks(cycles), cycles.age + cycles.length), strict=True
        ):
            np.maximum.at(high, cycles.owner, each)
        if (rows := self._worse_when_new()).size:
            highs[:, rows] = np.maximum(highs[:, rows], self._first_lives(rows)._highs)
        return highs

    def _worse_when_new(self) -> Index:
        """Return the long runs in which restorations settle the unit at a safer age than 0."""
        units, policy = self.model.units, self.policy
        if not (improves := units.shape < 1).any():
            return policy.task[:0]
        settles = (policy.horizon == np.inf) & (policy.life < np.inf)
        return np.flatnonzero((improves & (units.restoration_effect < 1))[policy.task] & settles)

    def _first_lives(self, rows: Index) -> "Figures":
        return assess(self.model, self.policy.take(rows).first_life(), self.method)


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


def _cycles_under(
    figure: Callable[[Cycles], Array], cycles: Cycles, rows: Index, scale: Array, shape: Array
) -> Array:
    units = cycles.units.take(rows)._replace(scale=scale, shape=shape)
    return figure(Cycles(cycles.owner[rows], units, *(column[rows] for column in cycles[2:])))


def _mfdts(cycles: Cycles, method: Accuracy) -> Array:
    return cycle_mfdt(cycles.units, cycles.age, cycles.length, cycles.renewed, method)


def _peaks(cycles: Cycles) -> Array:
    return point_unavailability(cycles.units, cycles.age, cycles.length, cycles.renewed)
