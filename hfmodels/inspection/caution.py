"""Holding a limit for every process that the records cannot rule out."""

from collections.abc import Callable, Iterable
from dataclasses import replace
from typing import NamedTuple, TypeVar

from hfmodels.errors import NoOptimumError, number
from hfmodels.inspection.item import HiddenFunction
from hfmodels.inspection.limits import Limits
from hfmodels.inspection.plan import Plan
from hfmodels.process import PowerLaw

Answer = TypeVar("Answer")
ROUNDING = 1e-9
"""The share by which a figure may pass its limit through rounding alone."""


class Standing(NamedTuple):
    """The figure that one limit is on, and the `process` under which the plan reaches it."""

    on_mean: bool
    value: float
    limit: float
    process: PowerLaw
    confidence: float | None
    """That of the region at whose edge the figure is, or None if it is at the estimate."""

    @property
    def broken(self) -> bool:
        """Whether the figure is over its limit."""
        return self.value > self.limit * (1 + ROUNDING)

    def text(self, fewest: int = 4) -> str:
        """Write the figure, with enough digits to show on which side of its limit it lies."""
        for digits in range(fewest, 12):
            text = f"{self.value:.{digits}g}"
            if (float(text) > self.limit) == self.broken:
                return text
        return f"{self.limit:g}"


def standings(plan: Plan, limits: Limits) -> list[Standing]:
    """Return the figure that each limit is on. With a confidence, it is at the region's edge."""
    found = []
    for on_mean, limit in ((False, limits.max_mfdt), (True, limits.max_mean_mfdt)):
        if limit is None:
            continue

        def figure(process: PowerLaw, on_mean: bool = on_mean) -> float:
            judged = plan if process is plan.item.process else plan._under(process)
            return judged._at_worst(Limits())[on_mean]

        process = plan.item.process
        if limits.confidence:
            process = process._worst_plausible(limits.confidence, figure)
        found.append(Standing(on_mean, figure(process), limit, process, limits.confidence))
    return found


def with_confidence(
    item: HiddenFunction,
    limits: Limits,
    confidence: float | None,
    solve: Callable[[Limits], Answer],
    plans: Callable[[Answer], Iterable[Plan]],
) -> tuple[Answer, Limits]:
    """Return an answer whose plans keep the limits all over the fit's region, and those limits.

    The question is solved for a few of the region's processes. Whichever then does most harm to a
    plan joins them, until none breaks a limit. The plans are then the best for the whole region.
    """
    if confidence is None:
        return solve(limits), limits
    level, fit = number("confidence", confidence, "fraction"), item.process
    steepest = fit._worst_plausible(level, lambda process: process.shape)
    if not limits:
        return solve(limits), limits
    bare, limits = limits, replace(limits, doubts=(steepest,), confidence=level)
    for _ in range(30):
        answer = solve(limits)
        harmful = []
        for plan in plans(answer):

            def load(process: PowerLaw, plan: Plan = plan) -> float:
                return plan._under(process)._load(bare)

            if (
                plan._load(limits)
                <= 1 + ROUNDING
                < load(worst := fit._worst_plausible(level, load))
            ):
                harmful.append(worst)
        if not harmful:
            return answer, limits
        limits = replace(limits, doubts=(*limits.doubts, *harmful))
    raise NoOptimumError(
        "The records are too weak to plan at this confidence. Lower it, or hold the shape fixed."
    )
