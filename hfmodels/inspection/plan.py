"""One plan of inspections, as a view of the figures that `assess` gives for it."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from math import ceil, isclose
from typing import TYPE_CHECKING, Any, get_args

import numpy as np

from hfmodels.display import Summary, as_text, rounded_down
from hfmodels.errors import Array, InputError, NoOptimumError, number, numbers, one_of
from hfmodels.inspection.checks import check_costing, check_size, check_start
from hfmodels.inspection.item import HiddenFunction, has_costs, prices
from hfmodels.inspection.model.assess import Breakdown, Figures, assess, usage_of
from hfmodels.inspection.model.limits import LIMITED, Limits
from hfmodels.inspection.model.policy import SLIVER, Policy
from hfmodels.inspection.model.unavailability import Method, model_of
from hfmodels.inspection.solve.numerics import extent
from hfmodels.inspection.solve.question import Outcome, PlanFigures, Strategy, rows_of, ruin

if TYPE_CHECKING:
    import pandas as pd

_NEAR_BEST = 1.02


@dataclass(frozen=True, kw_only=True, repr=False)
class Plan(Summary):
    """When to inspect and restore, with what that costs and risks.

    Get one from :func:`evaluate`, an optimizer or :func:`select_task`. Its figures are computed on
    first use, by the plan's own `method`. What does not apply is None.

    Attributes
    ----------
    item : HiddenFunction
        The hidden function that it is for.
    strategy
        ``"inspect"``, ``"inspect and restore"``, ``"no task"``, or ``"redesign"`` if nothing
        meets the limit. The MFDT of a redesign is the lowest that can be had.
    start_age
        The unit's age when the plan starts.
    times
        The time of each inspection, counted from `start_age`, up to the first restoration.
    interval
        The time between inspections, if it is even. The last cycle may be cut short.
    horizon
        The time over which the plan is judged, from `start_age`. None is the long run.
    inspection_package
        The name of the check on which the inspection falls.
    restoration_package
        The name of the check whose interval is the restoration age, if there is one.
    method
        The model that it is judged by.
    max_mfdt
        The limit on every cycle that it was sought under.
    max_mean_mfdt
        The limit on the mean that it was sought under.
    max_peak
        The limit on `peak_unavailability` that it was sought under.
    """

    item: HiddenFunction
    strategy: Strategy
    start_age: float = 0.0
    times: tuple[float, ...] | None = None
    interval: float | None = None
    horizon: float | None = None
    inspection_package: str | None = None
    restoration_package: str | None = None
    method: Method = "exact"
    max_mfdt: float | None = None
    max_mean_mfdt: float | None = None
    max_peak: float | None = None
    _limits: Limits = field(default=Limits(), compare=False)
    _best_without_limit: Callable[[], "Plan"] | None = field(default=None, compare=False)
    _lowest: tuple[float, float] = (1.0, 1.0)
    """The worst and the mean MFDT of a redesign."""

    def __post_init__(self) -> None:
        one_of("strategy", self.strategy, get_args(Strategy))
        check_costing(self.item, self._restores, self.method)
        if self.start_age != 0:
            check_start(self.start_age, self._restores)
        for name in ("interval", "horizon"):
            if (value := getattr(self, name)) is not None:
                object.__setattr__(self, name, number(name, value, "positive"))
        if self.strategy.startswith("inspect"):
            times = numbers("times", self.times, "positive")
            if times.ndim != 1 or not times.size or (times[1:] <= times[:-1]).any():
                raise InputError("times must be a list that increases. Count each from the start.")
            check_size(len(times), times[-1], self.horizon)
            object.__setattr__(self, "times", tuple(times.tolist()))
        if has_costs(vars(self.item)):
            prices(self.item, restore=self._restores)

    @property
    def inspections(self) -> int | None:
        """The number of `times`, :math:`K`. It is None if like cycles go on without end."""
        return len(self.times) if self.times and (self.horizon or self._restores) else None

    @property
    def restoration_age(self) -> float | None:
        """The time from one restoration to the next."""
        return self.times[-1] if self.times and self._restores else None

    @property
    def breakdown(self) -> dict[str, float] | None:
        """The cost rate's parts, named inspection, repair, accident and restoration.

        Inspection and repair include their downtime.
        """
        return dict(zip(Breakdown._fields, self._row, strict=False)) if self._costed else None

    @property
    def cost_rate(self) -> float | None:
        """The expected cost per unit of time."""
        return self._row.cost_rate if self._costed else None

    @cached_property
    def mfdt_by_cycle(self) -> Array | None:
        """The mean unavailability of the cycle that ends at each of `times`.

        An imperfect restoration makes the lives differ. In the long run these are then the cycles
        of the life that the unit settles at, and over a horizon those of the first.
        """
        if not self.times:
            return None
        values = figures_of(self).mfdt_by_cycle[: len(self.times)]
        values.flags.writeable = False
        return values

    @property
    def worst_mfdt(self) -> float:
        """The highest MFDT of any cycle in any life. This is what `max_mfdt` limits."""
        return self._lowest[0] if self.strategy == "redesign" else self._row.worst_mfdt

    @property
    def mean_mfdt(self) -> float:
        """The unavailability over the whole plan, each cycle weighted by its length."""
        return self._lowest[1] if self.strategy == "redesign" else self._row.mean_mfdt

    @property
    def peak_unavailability(self) -> float | None:
        """The highest chance of being failed, which comes just before an inspection."""
        return None if self.strategy == "redesign" else self._row.peak_unavailability

    @cached_property
    def limit_binds(self) -> bool | None:
        """Whether the same search with no limit would end in a plan that breaks one."""
        if not self._limits or self._best_without_limit is None:
            return None
        try:
            free = self._best_without_limit()
        except NoOptimumError:
            return True
        if not has_cycles(free):
            return True
        return bool(usage_of(free.item, policy_of(free), self._limits, free.method)[0] > 1)

    @cached_property
    def interval_range(self) -> tuple[float, float] | None:
        """The intervals around an optimum that meet the limits and cost at most 2% more.

        The count is held, so the plan's length stretches with the interval: a shorter interval
        no longer reaches a horizon. The upper end may be infinite.
        """
        if self._best_without_limit is None or self.interval is None:
            return None
        model, own = model_of([self.item]), policy_of(self)

        def acceptable(factor: float) -> bool:
            policy = own.stretched(factor)
            cheap = assess(model, policy, self.method).cost_rate <= _NEAR_BEST * self._row.cost_rate
            return bool(cheap and usage_of(self.item, policy, self._limits, self.method) <= 1)

        return self.interval * extent(acceptable, -1), self.interval * extent(acceptable, 1)

    def exact(self) -> "Plan":
        """Return the same inspections, with their cost and MFDT by the exact model.

        Returns
        -------
        Plan
            A plan whose `method` is ``"exact"``.
        """
        if self.method == "exact":
            return self
        return replace(self, method="exact", _best_without_limit=None)

    def to_frame(self) -> "pd.DataFrame":
        """Return a table with a row for each of the cycles of `mfdt_by_cycle`.

        Returns
        -------
        DataFrame
            Each cycle's `start_age`, `end_age`, `mfdt` and `peak_unavailability`.
        """
        import pandas as pd

        table, count = np.empty((4, 0)), len(self.times or ())
        if count:
            figures = figures_of(self)
            age, length = figures.cycles.age, figures.cycles.length
            table = np.array([age, age + length, figures.mfdt_by_cycle, figures.peak_by_cycle])
        rows = table.T[:count]
        names = ["start_age", "end_age", "mfdt", "peak_unavailability"]
        return pd.DataFrame(rows, pd.RangeIndex(1, len(rows) + 1, name="cycle"), names)

    @property
    def _restores(self) -> bool:
        return self.strategy == "inspect and restore"

    @cached_property
    def _costed(self) -> bool:
        return self.strategy != "redesign" and has_costs(vars(self.item))

    @cached_property
    def _row(self) -> PlanFigures:
        return rows_of(figures_of(self))[0] if has_cycles(self) else ruin(self.item)

    def _summary(self) -> dict[str, object]:
        names = (
            "interval",
            "inspection_package",
            "inspections",
            "restoration_age",
            "restoration_package",
            "horizon",
            "cost_rate",
            "worst_mfdt",
            "max_mfdt",
            "mean_mfdt",
            "max_mean_mfdt",
            *(("peak_unavailability", "max_peak") if self.max_peak else ()),
            "method",
        )
        return {
            "strategy": self.strategy,
            "start_age": self.start_age or None,
            **{name: getattr(self, name) for name in names},
        }

    def __repr__(self) -> str:
        parts = [str(self.strategy)]
        if self.times:
            length = "unequal cycles"
            if self.interval:
                length = f"cycles of {rounded_down(self.interval)}"
            parts.append(f"{self.inspections or 'endless'} {length}")
        if self.cost_rate is not None:
            parts.append(f"cost rate {as_text(self.cost_rate)}")
        return f"<Plan: {', '.join(parts)}, worst MFDT {as_text(self.worst_mfdt)} ({self.method})>"


def has_cycles(plan: Plan) -> bool:
    """Say whether a plan has a period to judge. With no task, a horizon is one long cycle."""
    return bool(plan.times or (plan.strategy == "no task" and plan.horizon))


def policy_of(plan: Plan) -> Policy:
    """Return a plan that has cycles as a policy of one row."""
    times, span = plan.times or (), plan.times[-1] if plan.times else plan.horizon
    life, horizon = (span, plan.horizon) if plan.restoration_age else (None, span)
    interval = (plan.interval or span) if times else None
    row = np.array([[value or np.inf] for value in (interval, life, horizon)] + [[plan.start_age]])
    policy = Policy(np.zeros(1, dtype=np.intp), *row)
    if not times or (interval and _are_even(times, interval)):
        return policy
    return policy._replace(times=np.array([times]))


def figures_of(plan: Plan) -> Figures:
    """Return all the figures of a plan that has cycles."""
    return assess(model_of([plan.item]), policy_of(plan), plan.method)


def oldest_age_in(plan: Plan) -> float:
    """Return the greatest age that the unit reaches under a plan."""
    return plan._row.oldest_age


def plan_of(
    outcome: Outcome,
    checks: Mapping[str, float] | None = None,
    best_without_limit: Callable[[], Plan] | None = None,
) -> Plan:
    """Return the plan that a search found, with the names of the `checks` on which it falls."""
    question, interval, life = outcome.question, outcome.interval, outcome.life

    def check_at(time: float | None) -> str | None:
        return next((k for k, v in (checks or {}).items() if isclose(v, time or 0)), None)

    # A search has checked all this and computed the figures, so neither is done again.
    plan = object.__new__(Plan)
    vars(plan).update(
        item=question.item,
        strategy=question.strategy,
        start_age=question.start_age,
        times=interval and _covering(interval, life or question.horizon or interval),
        interval=interval,
        horizon=question.horizon,
        inspection_package=check_at(interval),
        restoration_package=check_at(life),
        method=question.method,
        **outcome.limits.given,
        _limits=outcome.limits,
        _best_without_limit=best_without_limit,
        _row=outcome.figures,
    )
    return plan


def redesign(nearest: Outcome) -> Plan:
    """Return the plan which says that nothing meets the limits, with the lowest MFDT there is."""
    lowest = nearest.highest["max_mfdt"], nearest.highest["max_mean_mfdt"]
    question = nearest.question
    plan = Plan(item=question.item, strategy="redesign", horizon=question.horizon, _lowest=lowest)
    return with_limits(plan, nearest.limits, None)


def with_limits(plan: Plan, limits: Limits, best_without_limit: Callable[[], Plan] | None) -> Plan:
    """Return the plan with the limits that it was sought under."""
    named: dict[str, Any] = {name: getattr(limits, name) for name in LIMITED}
    return replace(plan, **named, _limits=limits, _best_without_limit=best_without_limit)


def _covering(interval: float, span: float) -> tuple[float, ...]:
    """Return inspection times at this interval that cover the span, the last cycle cut to fit."""
    return (*(interval * np.arange(1, ceil(span / interval * (1 - SLIVER)))).tolist(), span)


def _are_even(times: tuple[float, ...], interval: float) -> bool:
    """Say whether times follow an interval, but for a last cycle that may be cut short."""
    if ceil(times[-1] / interval * (1 - SLIVER)) != len(times):
        return False
    return bool((np.abs(np.divide(times, _covering(interval, times[-1])) - 1) < 1e-10).all())
