"""A plan of inspections, with its cost and its unavailability."""

from collections.abc import Callable
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import TYPE_CHECKING, Literal

import numpy as np

from hfmodels.display import Summary, as_text
from hfmodels.errors import Array, InputError, NoOptimumError, number, numbers, one_of
from hfmodels.inspection.cost import check_inspections, check_start, cycle_losses
from hfmodels.inspection.item import HiddenFunction, has_costs, prices
from hfmodels.inspection.search import edge
from hfmodels.inspection.unavailability import (
    Method,
    check_model,
    cycle_mfdt,
    point_unavailability,
)

if TYPE_CHECKING:
    import pandas as pd

_NEAR_BEST = 1.02


@dataclass(frozen=True, kw_only=True, repr=False)
class Plan(Summary):
    """When to inspect and restore, with what that costs and risks.

    Get one from :func:`evaluate` or from an optimizer. Its figures are computed on first use, by
    the plan's own `method`. What does not apply is None.

    Attributes
    ----------
    item
        The hidden function that it is for.
    strategy
        ``"inspect"`` or ``"inspect and restore"``.
    start_age
        The unit's age when the plan starts.
    times
        The time of each inspection, counted from `start_age`.
    interval
        The time between inspections. The last cycle may be shorter, to end on a horizon.
    method
        ``"exact"``, ``"midpoint"`` or ``"closed_form"``.
    max_mfdt
        The limit that the plan was sought under.
    """

    item: HiddenFunction
    strategy: Literal["inspect", "inspect and restore"]
    start_age: float
    times: tuple[float, ...]
    interval: float
    method: Method = "exact"
    max_mfdt: float | None = None
    _best_without_limit: Callable[[], "Plan"] | None = field(default=None, compare=False)

    def __post_init__(self) -> None:
        check_model(self.item, self.method)
        one_of("strategy", self.strategy, ("inspect", "inspect and restore"))
        check_start(self.start_age, self._restores)
        number("interval", self.interval, "positive")
        times = numbers("times", self.times, "positive")
        if times.ndim != 1 or not times.size or (np.diff(times) <= 0).any():
            raise InputError(f"times must be a list that increases, not {self.times!r}.")
        object.__setattr__(self, "times", tuple(times.tolist()))
        if has_costs(self.item):
            prices(self.item, restore=self._restores)

    @property
    def inspections(self) -> int:
        """The number of inspections, :math:`K`. The last one ends the plan."""
        return len(self.times)

    @property
    def restoration_age(self) -> float | None:
        """The age at which the unit is restored."""
        return self.times[-1] if self._restores else None

    @property
    def breakdown(self) -> dict[str, float] | None:
        """The cost rate's parts, named inspection, repair, accident and restoration.

        Inspection and repair include their downtime.
        """
        return dict(self._breakdown) if has_costs(self.item) else None

    @property
    def cost_rate(self) -> float | None:
        """The expected cost per unit of time."""
        return sum(self._breakdown.values()) if has_costs(self.item) else None

    @cached_property
    def mfdt_by_cycle(self) -> Array:
        """The mean unavailability of each cycle."""
        values = cycle_mfdt(self.item, *self._cycles, self.method)
        values.flags.writeable = False
        return values

    @property
    def worst_mfdt(self) -> float:
        """The highest MFDT of any cycle. This is what `max_mfdt` limits."""
        return float(self.mfdt_by_cycle.max())

    @property
    def mean_mfdt(self) -> float:
        """The unavailability over the whole plan, each cycle weighted by its length."""
        return float(np.average(self.mfdt_by_cycle, weights=self._cycles[1]))

    @property
    def peak_unavailability(self) -> float:
        """The highest chance of being failed, which comes just before an inspection."""
        return float(point_unavailability(self.item, *self._cycles).max())

    @cached_property
    def limit_binds(self) -> bool | None:
        """Whether the same search without `max_mfdt` would end in a plan that breaks it."""
        if self.max_mfdt is None or self._best_without_limit is None:
            return None
        try:
            return self._best_without_limit().worst_mfdt > self.max_mfdt
        except NoOptimumError:
            return True

    @cached_property
    def interval_range(self) -> tuple[float, float] | None:
        """The intervals around an optimum that meet the limit and cost at most 2% more.

        The count is held, so the plan's length stretches with the interval: a shorter interval
        no longer reaches a horizon. The upper end may be infinite.
        """
        if self._best_without_limit is None:
            return None
        ceiling = _NEAR_BEST * sum(self._breakdown.values())

        def acceptable(stretch: float) -> bool:
            plan = replace(self, times=tuple(stretch * np.array(self.times)))
            cost = sum(plan._breakdown.values())
            return cost <= ceiling and plan.worst_mfdt <= (self.max_mfdt or 1)

        return self.interval * edge(acceptable, -1), self.interval * edge(acceptable, 1)

    def exact(self) -> "Plan":
        """Return the same inspections, with their cost and MFDT by the exact model."""
        if self.method == "exact":
            return self
        return replace(self, method="exact", _best_without_limit=None)

    def to_frame(self) -> "pd.DataFrame":
        """Return a table with a row for each cycle."""
        import pandas as pd

        age, length = self._cycles
        columns = {
            "start_age": age,
            "end_age": age + length,
            "mfdt": self.mfdt_by_cycle,
            "peak_unavailability": point_unavailability(self.item, age, length),
        }
        return pd.DataFrame(columns, index=pd.RangeIndex(1, len(age) + 1, name="cycle"))

    @property
    def _restores(self) -> bool:
        return self.strategy == "inspect and restore"

    @cached_property
    def _cycles(self) -> tuple[Array, Array]:
        """Each cycle's starting age and length, in the same arithmetic as `mfdt`."""
        starts = np.array((0.0, *self.times[:-1]))
        lengths = np.array(self.times) - starts
        lengths[np.isclose(lengths, self.interval, rtol=1e-10, atol=0)] = self.interval
        return self.start_age + starts, lengths

    @cached_property
    def _breakdown(self) -> dict[str, float]:
        price = prices(self.item, restore=self._restores)
        repairs, dead = cycle_losses(self.item, *self._cycles, self.method)
        totals = {
            "inspection": price.inspection * self.inspections,
            "repair": price.repair * repairs.sum(),
            "accident": price.dead_time * (dead @ self._cycles[1]),
            "restoration": price.restoration,
        }
        return {name: float(total / self.times[-1]) for name, total in totals.items()}

    def _summary(self) -> dict[str, object]:
        names = ("interval", "inspections", "restoration_age", "cost_rate", "worst_mfdt")
        return {
            "strategy": self.strategy,
            "start_age": self.start_age or None,
            **{name: getattr(self, name) for name in (*names, "max_mfdt", "mean_mfdt", "method")},
        }

    def __repr__(self) -> str:
        cost = "" if self.cost_rate is None else f", cost rate {as_text(self.cost_rate)}"
        return (
            f"<Plan: {self.strategy}, {self.inspections} cycles of {as_text(self.interval)}"
            f"{cost}, worst MFDT {as_text(self.worst_mfdt)} ({self.method})>"
        )


def evaluate(
    item: HiddenFunction,
    interval: float,
    inspections: int,
    *,
    restore: bool,
    start_age: float = 0,
    method: Method = "exact",
) -> Plan:
    """Return the :class:`Plan` of equally spaced inspections.

    The arguments are those of :func:`cost_rate`, as single numbers. An item with no costs at all
    gives a plan whose `cost_rate` is None.

    Examples
    --------
    >>> import hfmodels as hf
    >>> valve = hf.HiddenFunction(process=hf.PowerLaw(scale=10_000, shape=3))
    >>> evaluate(valve, 850, 8, restore=True)
    <Plan: inspect and restore, 8 cycles of 850, worst MFDT 0.047954 (exact)>
    """
    length = number("interval", interval, "positive")
    count = number("inspections", check_inspections(inspections), "count")
    return Plan(
        item=item,
        strategy="inspect and restore" if restore else "inspect",
        start_age=number("start_age", check_start(start_age, restore), "non-negative"),
        times=tuple(length * np.arange(1, count + 1)),
        interval=length,
        method=method,
    )
