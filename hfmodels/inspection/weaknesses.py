"""What a user should know of a plan, even though it answers the question that was asked."""

import warnings
from collections.abc import Iterator

import numpy as np

from hfmodels.display import counted, rounded_down
from hfmodels.errors import ApproximationWarning, Array, PlanWarning
from hfmodels.inspection.model.assess import usage_of
from hfmodels.inspection.model.limits import LIMITED, ROUNDING, Limits
from hfmodels.inspection.plan import Plan, figures_of, oldest_age_in, policy_of
from hfmodels.process import caution_about

_MORE_CYCLES = 200


def warn_about(plan: Plan, limits: Limits, may_be_fragile: bool) -> None:
    """Warn the caller of a public function of what the limits let through in its plan."""
    if plan.method != "exact":
        exact = figures_of(plan.exact())
        for name, limit in limits.given.items():
            if (reached := getattr(exact, LIMITED[name].figure)[0]) > limit:
                warnings.warn(
                    f"This plan meets {limits} only by method={plan.method!r}: its exact MFDT "
                    f"reaches {reached:.4g}. Use method='exact' for a real decision.",
                    ApproximationWarning,
                    stacklevel=3,
                )
                break
    for weakness in weaknesses(plan, limits, may_be_fragile):
        warnings.warn(weakness, PlanWarning, stacklevel=3)


def weaknesses(plan: Plan, limits: Limits, may_be_fragile: bool) -> Iterator[str]:
    """Yield a message for each weakness of a plan that was chosen under these limits."""
    if caution := caution_about(plan.item.process):
        yield caution
    if plan.strategy == "redesign":
        return
    if plan.method == "exact" and (how := averaging(plan, limits, may_be_fragile)):
        yield f"This plan {how}"
    mean_limit = None if limits.max_mfdt else limits.max_mean_mfdt
    if mean_limit and plan.worst_mfdt > 2 * mean_limit:
        yield (
            f"The mean MFDT is within {mean_limit:g}, but the worst cycle has "
            f"{plan.worst_mfdt:.3g}, over twice that. Only max_mfdt puts a limit on every cycle."
        )
    oldest = getattr(plan.item.process, "oldest_age", None)
    if oldest and (reach := oldest_age_in(plan)) > 1.5 * oldest:
        yield (
            f"This plan reaches an age of {rounded_down(reach)}, well past the oldest in the "
            f"records, {rounded_down(oldest)}. Nothing shows that the model holds there, so review "
            "it as units age."
        )


def averaging(plan: Plan, limits: Limits, may_be_fragile: bool) -> str | None:
    """Say how a plan that keeps its limits owes that to averaging, if it does.

    A limit is on a mean over time. A long cycle can meet it by setting the unit's sound youth
    against its old age, where shorter cycles, which are safer at every moment, would not. Such
    a plan is fragile: one more cycle breaks its limit. A search's outcome says if that may be so.
    """
    if not limits or not (plan.horizon or plan.restoration_age):
        return None
    count = len(plan.times or [plan.horizon])
    unwatched = count == 1 and not plan.restoration_age
    fragile = may_be_fragile and _usages(plan, limits, count + 1, 1)[0] > 1 + ROUNDING
    if not (unwatched or fragile):
        return None
    peak = plan.peak_unavailability or 1
    if not fragile and peak <= min(limits.given.values()):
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
    keeps = _usages(plan, limits, count + 1, _MORE_CYCLES) <= 1
    if not keeps[-1]:
        most = count + _MORE_CYCLES
        return f"{text} Frequent inspection does not keep the limit: {most} cycles break it too."
    steady = count + 1 + int(np.flatnonzero(np.append(True, ~keeps))[-1])
    return f"{text} Dividing {_span(plan)} into {counted(steady, 'cycle')} would also keep it."


def _span(plan: Plan) -> str:
    return "each life" if plan.restoration_age else "the horizon"


def _usages(plan: Plan, limits: Limits, first: int, number: int) -> Array:
    """Return the share of the limits used by the same life in `first`, and then more, cycles."""
    intervals = (plan.restoration_age or plan.horizon or 0) / np.arange(first, first + number)
    same = policy_of(plan).take(np.zeros(number, dtype=np.intp))
    return usage_of(plan.item, same._replace(interval=intervals, times=None), limits, "exact")
