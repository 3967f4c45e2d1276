"""A plan of scheduled replacements, with its spares and its cost."""

from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property
from itertools import groupby
from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import ArrayLike

from hfmodels.display import Summary, as_text
from hfmodels.errors import Array, InputError, instance, number, numbers, one_of
from hfmodels.system.parts import System, model_of
from hfmodels.system.timeline import Event, Timeline

if TYPE_CHECKING:
    import pandas as pd

MAX_REPLACEMENTS = 10_000


@dataclass(frozen=True, kw_only=True, repr=False)
class ReplacementPlan(Summary):
    """Which parts to replace and when, judged as in Bozoudis, Lappas and Kottas (2018).

    Get one from :func:`plan_replacements` or :func:`search_replacements`, or make one to judge
    events of your own. A part's reliability restarts when it is replaced. The costing is the
    paper's heuristic: R ignores the very repairs that are counted as unscheduled.

    Parameters
    ----------
    system
        The :class:`System`.
    horizon
        The time that is planned for. Nothing is replaced at its end.
    events
        Pairs of a time and the names of the parts replaced then, at most 10,000.
    spares_confidence
        The chance that the spares cover the system's failures in all, not each part's.
    group_cost
        The cost of replacing all parts at once. By default, the sum of their costs.
    threshold
        The reliability at which a greedy rule replaced a part, if one made the plan.

    References
    ----------
    Bozoudis, Lappas and Kottas (2018). Use of cost-adjusted importance measures for aircraft system
    maintenance optimization. *Aerospace* 5(3), 68.
    """

    system: System
    horizon: float
    events: tuple[Event, ...]
    spares_confidence: float = 0.95
    group_cost: float | None = None
    threshold: float | None = None

    def __post_init__(self) -> None:
        instance("system", self.system, System)
        object.__setattr__(self, "horizon", number("horizon", self.horizon, "positive"))
        number("spares_confidence", self.spares_confidence, "fraction")
        if self.group_cost is not None:
            number("group_cost", self.group_cost, "non-negative")
        object.__setattr__(self, "events", self._checked(self.events))

    @property
    def mean_reliability(self) -> float:
        """The mean of R over the horizon. Times the horizon, it is the paper's "MTTF"."""
        return float(self._timeline.areas[-1] / self.horizon)

    @property
    def lowest_reliability(self) -> float:
        """The lowest value of R, just before a replacement or at the horizon."""
        return float(self._timeline.at_ends.reliability.min())

    @cached_property
    def expected_failures(self) -> float:
        """The integral of the failure rate, which over a stretch is ln(R at start / R at end)."""
        return self._timeline.system_failures()

    @property
    def mean_time_between_failures(self) -> float:
        """The horizon divided by the expected failures."""
        return self.horizon / self.expected_failures if self.expected_failures else np.inf

    @property
    def scheduled_spares(self) -> dict[str, int]:
        """The number of scheduled replacements of each part."""
        counts = Counter(name for _, names in self.events for name in names)
        return {name: counts[name] for name in self.system.structure.parts}

    @property
    def spares(self) -> dict[str, float]:
        """The paper's split of the unscheduled spares among the parts, which prices the plan.

        Their sum is the Poisson quantile of the system's expected failures. It is split in
        proportion to the integral of each part's improvement importance. The shares are not stock
        levels, for one system or for a fleet: a part may need far more. See :meth:`stock`.
        """
        rows, areas = model_of(self.system).logic.rows, self._timeline.areas[:-1]
        covered = failures_covered(self)
        return {
            name: float(covered * area / areas.sum()) if (area := areas[rows[name]]) else 0.0
            for name in self.system.structure.parts
        }

    @property
    def part_failures(self) -> dict[str, float]:
        """The expected failures of each part itself, whether or not they fail the system.

        This is the part's cumulative hazard, summed over the stretches between its scheduled
        replacements. It counts a failed part's spare as being of the same age, which is exact at a
        constant rate, too high for a part that wears out, and too low for one that improves.
        """
        return {name: self._timeline.part_failures(name) for name in self.system.structure.parts}

    def stock(self, *, confidence: float | None = None, fleet_size: int = 1) -> dict[str, float]:
        """Return the whole number of spares of each part that covers its own failures.

        A part's failures over the horizon are Poisson, with the mean in `part_failures` for each
        system. Scheduled replacements come on top, and nothing is reordered on the way.

        Parameters
        ----------
        confidence
            The chance that a part's stock suffices, by default `spares_confidence`. It holds for
            each part by itself, so the chance that no part at all runs out is lower.
        fleet_size
            The number of systems that follow the plan and draw on the one stock.

        Returns
        -------
        dict
            The number of spares to hold, by the part's name.
        """
        chance = self.spares_confidence if confidence is None else confidence
        level = number("confidence", chance, "fraction")
        systems = number("fleet_size", fleet_size, "count")
        return {
            name: poisson_quantile(systems * failures, level)
            for name, failures in self.part_failures.items()
        }

    @cached_property
    def scheduled_cost(self) -> float:
        """The cost of the scheduled replacements."""
        parts = self.system.components
        return float(
            sum(
                self.group_cost
                if self.group_cost is not None and len(names) == len(parts)
                else sum(parts[name].scheduled_cost for name in names)
                for _, names in self.events
            )
        )

    @cached_property
    def unscheduled_cost(self) -> float:
        """The cost of the unscheduled spares."""
        prices = {name: part.unscheduled_cost for name, part in self.system.components.items()}
        return float(
            sum(count * prices[name] for name, count in self.spares.items() if prices[name])
        )

    @property
    def total_cost(self) -> float:
        """The scheduled and the unscheduled cost together."""
        return self.scheduled_cost + self.unscheduled_cost

    @property
    def criterion(self) -> float:
        """The total cost divided by the mean reliability. The lower, the better."""
        return self.total_cost / self.mean_reliability

    def reliability(self, time: ArrayLike) -> Array:
        """Return R under the plan. At an event's time, it is the value just before it."""
        times = numbers("time", time, "non-negative")
        ages = self._timeline.ages(times.ravel())
        return model_of(self.system).state(ages).reliability.reshape(times.shape)[()]

    def failure_rate(self, time: ArrayLike) -> Array:
        """Return the system's failure rate under the plan, in the same way."""
        times = numbers("time", time, "non-negative")
        ages = self._timeline.ages(times.ravel())
        return model_of(self.system).failure_rate(ages).reshape(times.shape)[()]

    def to_frame(self) -> "pd.DataFrame":
        """Return a table with a row for each event."""
        import pandas as pd

        parts = [", ".join(names) for _, names in self.events]
        return pd.DataFrame({"time": self._timeline.times[1:-1], "parts": parts})

    def _checked(self, events: Iterable[Event]) -> tuple[Event, ...]:
        """Return the events in order, with those at one time joined."""
        try:
            pairs = [
                (time, (names,) if isinstance(names, str) else tuple(names))
                for time, names in events
            ]
        except (TypeError, ValueError):
            raise InputError(
                "events must be pairs of a time and names, as in [(500, ['a'])]."
            ) from None
        times = numbers("The time of an event", [time for time, _ in pairs], "positive")
        if len(times) > MAX_REPLACEMENTS:
            raise InputError(
                f"A plan holds at most {MAX_REPLACEMENTS:,} events, not {len(times):,}."
            )
        if (times >= self.horizon).any():
            raise InputError(
                f"An event at {times.max():g} is not before the horizon, {self.horizon:g}."
            )
        flat = [(float(time), name) for time, names in pairs for name in names]
        for _, name in flat:
            one_of("A part", name, self.system.components)
        joined = groupby(sorted(set(flat)), key=lambda pair: pair[0])
        return tuple((time, tuple(name for _, name in group)) for time, group in joined)

    @cached_property
    def _timeline(self) -> Timeline:
        return Timeline(model_of(self.system), self.events, self.horizon)

    def _summary(self) -> dict[str, object]:
        names = ("mean_reliability", "lowest_reliability", "expected_failures", "scheduled_cost")
        return {
            "threshold": self.threshold,
            "events": len(self.events),
            **{
                n: getattr(self, n) for n in (*names, "unscheduled_cost", "total_cost", "criterion")
            },
        }

    def __repr__(self) -> str:
        return (
            f"<ReplacementPlan: {len(self.events)} events, mean reliability "
            f"{as_text(self.mean_reliability)}, criterion {as_text(self.criterion)}>"
        )


def timeline_of(plan: ReplacementPlan) -> Timeline:
    """Return the form in which a plan is calculated. It is made once, on first use."""
    return plan._timeline


def failures_covered(plan: ReplacementPlan) -> float:
    """Return the number of system failures that a plan's unscheduled spares cover."""
    return poisson_quantile(plan.expected_failures, plan.spares_confidence)


def poisson_quantile(mean: float, confidence: float) -> float:
    """Return the fewest failures that are not exceeded, with this confidence."""
    from scipy.special import pdtr, pdtrik

    if mean == 0 or mean == np.inf:
        return mean
    count = max(np.floor(pdtrik(confidence, mean)) - 1, 0)
    while pdtr(count, mean) < confidence:
        count += 1
    return float(count)
