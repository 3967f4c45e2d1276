"""A replacement plan in the form in which it is calculated: the stretches between its events."""

from collections.abc import Sequence
from functools import cached_property

import numpy as np

from hfmodels.errors import Array
from hfmodels.system.importance import State
from hfmodels.system.integrate import integrate
from hfmodels.system.model import Model

Event = tuple[float, tuple[str, ...]]
"""A time, and the names of the parts that are replaced then."""


class Timeline:
    """The ages of a system's parts under a plan, and what follows from them.

    `times` has the ends of the stretches between events, from 0 to the horizon. `renewed` says
    when each part was last new, with a row for each part and a column for each stretch.
    """

    def __init__(self, model: Model, events: Sequence[Event], horizon: float) -> None:
        rows = model.logic.rows
        renewed = np.zeros((len(rows), len(events) + 1))
        for stretch, (time, names) in enumerate(events, 1):
            renewed[[rows[name] for name in names], stretch] = time
        self.model = model
        self.times: Array = np.array([0, *(time for time, _ in events), horizon])
        self.renewed: Array = np.maximum.accumulate(renewed, axis=1)

    def ages(self, times: Array) -> Array:
        """Return the parts' ages. At an event's time, they are those just before it."""
        return times - self.renewed[:, np.searchsorted(self.times[1:-1], times)]

    @cached_property
    def at_ends(self) -> State:
        """The state at the end of each stretch."""
        return self.model.state(self.times[1:] - self.renewed)

    @cached_property
    def areas(self) -> Array:
        """The integrals of each part's improvement importance, and last that of R."""

        def rows(times: Array) -> Array:
            state = self.model.state(self.ages(times))
            return np.vstack((state.measure("improvement"), state.reliability))

        edges, horizon = self.times, self.times[-1]
        if self.at_ends.reliability.min() < 1e-3:  # life may then be a sliver of a stretch
            edges = np.union1d(edges, np.minimum(np.add.outer(edges, self.model.edges), horizon))
        return integrate(rows, edges)

    def system_failures(self) -> float:
        """Return the sum over the stretches of ln(R at the start / R at the end)."""
        if self.at_ends.reliability.min() == 0:
            return np.inf
        at_starts = self.model.state(self.times[:-1] - self.renewed)
        return max(float((_log_reliability(at_starts) - _log_reliability(self.at_ends)).sum()), 0.0)

    def part_failures(self, name: str) -> float:
        """Return a part's cumulative hazard, summed over its lives."""
        row = self.model.logic.rows[name]
        life_ends = np.append(np.diff(self.renewed[row]) > 0, True)
        ages = (self.times[1:] - self.renewed[row])[life_ends]
        return float(np.abs(self.model.lifetimes[row].log_survival(ages).sum()))


def _log_reliability(state: State) -> Array:
    small = np.minimum(state.unreliability, 0.5)
    return np.where(small < 0.5, np.log1p(-small), np.log(state.reliability))
