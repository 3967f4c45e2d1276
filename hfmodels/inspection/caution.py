"""Holding a limit for every process that the records cannot rule out."""

from collections.abc import Callable, Iterable
from dataclasses import replace
from typing import TypeVar

from hfmodels.errors import NoOptimumError, number
from hfmodels.inspection.item import HiddenFunction
from hfmodels.inspection.limits import Limits
from hfmodels.inspection.plan import Plan
from hfmodels.process import PowerLaw

Answer = TypeVar("Answer")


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

            if plan._load(limits) <= 1 + 1e-9 < load(worst := fit._worst_plausible(level, load)):
                harmful.append(worst)
        if not harmful:
            return answer, limits
        limits = replace(limits, doubts=(*limits.doubts, *harmful))
    raise NoOptimumError(
        "The records are too weak to plan at this confidence. Lower it, or hold the shape fixed."
    )
