"""What a user should know of a plan, even though it answers the question that was asked."""

import warnings
from collections.abc import Iterator
from math import inf

from hfmodels.display import counted, rounded_down
from hfmodels.errors import ApproximationWarning, PlanWarning
from hfmodels.inspection.model.limits import LIMITED, Limits
from hfmodels.inspection.plan import Plan, figures_of, oldest_age_in
from hfmodels.inspection.solve.averaging import MORE_CYCLES
from hfmodels.inspection.solve.question import Averaging
from hfmodels.process import caution_about


def warn_about(plan: Plan, limits: Limits, averaging: Averaging | None) -> None:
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
    for weakness in weaknesses(plan, limits, averaging):
        warnings.warn(weakness, PlanWarning, stacklevel=3)


def weaknesses(plan: Plan, limits: Limits, averaging: Averaging | None) -> Iterator[str]:
    """Yield a message for each weakness of a plan that was chosen under these limits."""
    if caution := caution_about(plan.item.process):
        yield caution
    if plan.strategy == "redesign":
        return
    if plan.method == "exact" and averaging:
        yield f"This plan {owes_to_averaging(plan, limits, averaging)}"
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


def owes_to_averaging(plan: Plan, limits: Limits, averaging: Averaging) -> str:
    """Say how a plan owes its keeping of the limits to averaging over a long time."""
    count, peak = len(plan.times or [plan.horizon]), plan.peak_unavailability or 1
    span = "each life" if plan.restoration_age else "the horizon"
    unwatched = "has no inspection before the end of its horizon"
    if not averaging.fragile and peak <= min(limits.given.values()):
        return (
            f"{unwatched}, so a failure would never be found in service. The chance of one climbs "
            f"to {peak:.3g}."
        )
    parts = [unwatched] if count == 1 and not plan.restoration_age else []
    if averaging.fragile:
        parts.append(f"would break it if {span} were divided into {count + 1} equal cycles")
    text = (
        f"keeps its limit only by averaging over a long time: it {', and '.join(parts)}. The "
        f"chance that the function is failed climbs to {peak:.3g}."
    )
    if averaging.safe_from == inf:
        most = count + MORE_CYCLES
        return f"{text} Frequent inspection does not keep the limit: {most} cycles break it too."
    cycles = counted(averaging.safe_from, "cycle")
    return f"{text} Dividing {span} into {cycles} would also keep it."
