"""What a user should know of a plan, even though it answers the question that was asked."""

from collections.abc import Iterator

import numpy as np

from hfmodels.display import counted, rounded_down
from hfmodels.errors import Array
from hfmodels.inspection.candidates import load_in_life
from hfmodels.inspection.caution import ROUNDING
from hfmodels.inspection.limits import Limits
from hfmodels.inspection.plan import Plan

_MORE_CYCLES = 200


def weaknesses(plan: Plan, limits: Limits) -> Iterator[str]:
    """Yield a message for each weakness of a plan that was chosen under these limits."""
    if caution := getattr(plan.item.process, "_caution", None):
        yield caution
    if plan.strategy == "redesign":
        return
    if plan.method == "exact" and (how := averaging(plan, limits)):
        yield f"This plan {how}"
    mean_limit = None if limits.max_mfdt else limits.max_mean_mfdt
    if mean_limit and plan.worst_mfdt > 2 * mean_limit:
        yield (
            f"The mean MFDT is within {mean_limit:g}, but the worst cycle has "
            f"{plan.worst_mfdt:.3g}, over twice that. Only max_mfdt puts a limit on every cycle."
        )
    oldest = getattr(plan.item.process, "oldest_age", None)
    if oldest and (reach := (plan._cycles.age + plan._cycles.length).max(initial=0)) > 1.5 * oldest:
        yield (
            f"This plan reaches an age of {rounded_down(reach)}, well past the oldest in the "
            f"records, {rounded_down(oldest)}. Nothing shows that the model holds there, so review "
            "it as units age."
        )


def averaging(plan: Plan, limits: Limits) -> str | None:
    """Say how a plan that keeps its limits owes that to averaging, if it does.

    A limit is on a mean over time. A long cycle can meet it by setting the unit's sound youth
    against its old age, where shorter cycles, which are safer at every moment, would not.
    """
    if not limits or not (plan.horizon or plan.restoration_age):
        return None
    count = len(plan.times or [plan.horizon])
    unwatched = count == 1 and not plan.restoration_age
    fragile = (plan.interval or unwatched) and _loads(plan, limits, count + 1, 1)[0] > 1 + ROUNDING
    if not (unwatched or fragile):
        return None
    peak = plan.peak_unavailability or 1
    if not fragile and peak <= min(limits.max_mfdt or 1, limits.max_mean_mfdt or 1):
        return (
            "has no inspection before the end of its horizon, so a failure would never be found in "
            f"service. The chance of one climbs to {peak:.3g}."
        )
    parts = ["has no inspection before the end of its horizon"] if unwatched else []
    if fragile:
        parts.append(f"would break it if {_span(plan)} were divided into {count + 1} equal cycles")
    text = (
        f"keeps its limit only by averaging over a long time: it {', and '.join(parts)}. The "
        f"chance that the function is failed climbs to {peak:.3g}."
    )
    keeps = _loads(plan, limits, count + 1, _MORE_CYCLES) <= 1
    if not keeps[-1]:
        most = count + _MORE_CYCLES
        return f"{text} Frequent inspection does not keep the limit: {most} cycles break it too."
    steady = count + 1 + int(np.flatnonzero(np.append(True, ~keeps))[-1])
    return f"{text} Dividing {_span(plan)} into {counted(steady, 'cycle')} would also keep it."


def _span(plan: Plan) -> str:
    return "each life" if plan.restoration_age else "the horizon"


def _loads(plan: Plan, limits: Limits, first: int, number: int) -> Array:
    """Return the share of the limits used by the same life in `first`, and then more, cycles."""
    counts = np.arange(float(first), first + number)
    if plan.restoration_age:
        return load_in_life(plan.item, limits, plan.restoration_age, plan.horizon, counts)
    intervals = (plan.horizon or 0) / counts
    return limits.load_of_cycles(plan.item, intervals, counts, plan.start_age, False, "exact")
