"""What a user should know of a plan, even though it answers the question that was asked."""

import warnings
from collections.abc import Iterator
from math import inf

from hfmodels.display import counted, rounded_down
from hfmodels.errors import ApproximationWarning, PlanWarning
from hfmodels.inspection.model.limits import LIMITED, Limits
from hfmodels.inspection.plan import Plan, figures_of, oldest_age_in
from hfmodels.inspection.solve.averaging import MORE_CYCLES
from hfmodels.process import caution_about


def warn_about(plan: Plan, limits: Limits, safe_from: float | None) -> None:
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
    for weakness in weaknesses(plan, limits, safe_from):
        warnings.warn(weakness, PlanWarning, stacklevel=3)


def weaknesses(plan: Plan, limits: Limits, safe_from: float | None) -> Iterator[str]:
    """Yield a message for each weakness of a plan that was chosen under these limits."""
    if caution := caution_about(plan.item.process):
        yield caution
    if plan.strategy == "redesign":
        return
    if plan.method == "exact" and (how := averaging(plan, limits, safe_from)):
        yield f"This plan {how}"
    mean_limit = None if limits.max_mfdt or limits.max_peak else limits.max_mean_mfdt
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


def averaging(plan: Plan, limits: Limits, safe_from: float | None) -> str | None:
    """Say how a plan that keeps its limits owes that to averaging, if it does.

    `safe_from` is as in the plan's `Outcome`.
    """
    if not limits or not (plan.horizon or plan.restoration_age):
        return None
    count = len(plan.times or [plan.horizon])
    unwatched = count == 1 and not plan.restoration_age
    fragile = safe_from is not None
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
    if safe_from is None:
        safe_from = count + 1
    if safe_from == inf:
        most = count + MORE_CYCLES
        return f"{text} Frequent inspection does not keep the limit: {most} cycles break it too."
    return f"{text} Dividing {_span(plan)} into {counted(safe_from, 'cycle')} would also keep it."


def _span(plan: Plan) -> str:
    return "each life" if plan.restoration_age else "the horizon"
