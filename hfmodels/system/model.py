"""A system in the form in which it is calculated: what follows from the ages of its parts."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from hfmodels.errors import Array
from hfmodels.system.importance import State, share
from hfmodels.system.lifetime import Lifetime
from hfmodels.system.logic import Logic

_LANDMARKS = np.array([1e-13, 1e-6, 0.01, 0.5, 0.99, 1 - 1e-6, 1 - 1e-13])


@dataclass(frozen=True, eq=False)
class Model:
    """A system's lifetimes and costs, with an entry for each part, as `logic` numbers them.

    Ages have a row for each part, and a column for each case.
    """

    logic: Logic
    lifetimes: list[Lifetime]
    scheduled_costs: Array
    unscheduled_costs: Array

    @cached_property
    def edges(self) -> Array:
        """Times from 0 to the end of all life, close enough that no failure hides between them."""
        marks = np.concatenate([life.quantile(_LANDMARKS) for life in self.lifetimes])
        marks = marks[(marks > 0) & np.isfinite(marks)]
        times = np.union1d(marks, np.exp(np.arange(np.log(marks.min()), 690, 2)))
        if len(times) > 1000:  # with many parts, their landmarks crowd
            times = times[np.unique(np.round(20 * np.log(times)), return_index=True)[1]]
        area = times * self.state(self.ages_from_new(times)).reliability
        last = np.flatnonzero(area >= 1e-15 * area.max())[-1]
        return np.append(0, times[: last + 2])

    def ages_from_new(self, times: Array) -> Array:
        """Return the ages at these times, if no part is ever replaced."""
        return np.broadcast_to(times, (len(self.lifetimes), len(times)))

    def state(self, ages: Array) -> State:
        """Return the parts' chances of being failed and of working at these ages."""
        logs = np.array(
            [life.log_survival(a) for life, a in zip(self.lifetimes, ages, strict=True)]
        )
        return State(self.logic, np.abs(np.expm1(logs)), np.exp(logs))

    def causes(self, ages: Array) -> tuple[Array, State]:
        """Return the density of system failures that each part causes, and the state."""
        state = self.state(ages)
        density = np.array([life.density(a) for life, a in zip(self.lifetimes, ages, strict=True)])
        return np.where(state.birnbaum > 0, density, 0) * state.birnbaum, state

    def failure_rate(self, ages: Array) -> Array:
        """Return the system's failure rate, which is NaN where its reliability is 0."""
        causes, state = self.causes(ages)
        return share(causes.sum(axis=0), state.reliability)
