"""Why an option won or lost, in words for a review board."""

from collections.abc import Mapping

from hfmodels.inspection.item import HiddenFunction, worsens
from hfmodels.inspection.limits import Limits
from hfmodels.inspection.plan import Plan

ENDS_FAILED = (
    "Without restoration, wear or unseen faults build up until the function is nearly always "
    "failed. Inspection alone can be judged only over a given horizon."
)
NO_RESTORATION = "No cost of restoration is given, so restoration is not an option."
NO_WEAR = (
    "The unit does not wear out and inspection finds every fault, so restoring it gains nothing."
)
NOT_WORTHWHILE = "Every such plan costs more than the failures that it would prevent."
PAST_CAP = "It would take over 100,000 inspections, and cost more than the chosen plan."
PAST_HORIZON = "This check does not fall within the horizon."
REQUIRED = "The failure affects safety, so a task is required whatever it costs."


def needs_horizon(item: HiddenFunction) -> str:
    """Say why the long run has no answer for an item, and what to give."""
    if not worsens(item):
        return (
            f"At shape {item.process.shape:g} the unit may improve without end, so there is no "
            "best plan in the long run. Give a horizon."
        )
    return (
        "This function worsens with age, and has no restoration_cost. Give that, or the horizon "
        "over which it must serve without restoration."
    )


def won(best: Plan, limits: Limits, checks: Mapping[str, float]) -> str:
    """Say why the best plan was chosen."""
    footing = f"over the horizon of {best.horizon:,.10g}" if best.horizon else "in the long run"
    if best.strategy == "redesign":
        remedy = "add a shorter check, " * bool(checks)
        if worsens(best.item) and best.item.restoration_cost is None:
            remedy += (
                "restore it (give restoration_cost and the other costs to have that planned), "
            )
        return (
            f"No task meets the limit: at best, {_breach(best, limits)}. The choices are to "
            f"{remedy}improve the test, add redundancy, or fit a more reliable unit."
        )
    if best.strategy == "no task":
        within = f" Even so, {_standing(best, limits)}." if limits else ""
        return (
            f"No task pays for itself {footing}: the expected accidents cost only "
            f"{best._cost:.4g} per unit of time.{within}"
        )
    within = f" that meets the limit: {_standing(best, limits)}" if limits else ""
    return f"At {best._cost:.4g} per unit of time {footing}, it is the cheapest option{within}."


def fewest(plan: Plan, limits: Limits) -> str:
    """Say why a plan was chosen when there are no costs to weigh."""
    standing = _standing(plan, limits)
    return f"With no costs given, these are the fewest inspections that meet the limit: {standing}."


def lost(plan: Plan, best: Plan, limits: Limits) -> str:
    """Say why a plan was not chosen."""
    if not plan.times and plan._load(limits) > 1:
        if not plan.horizon:
            return "Left alone, the function ends up failed for good, which breaks any limit."
        return breaks(plan, limits)
    if plan._cost <= best._cost * (1 + 1e-9):
        return "It costs the same as the chosen option, which comes first in the list."
    share = plan._cost / best._cost - 1 if best._cost else 0
    more = f", which is {100 * share:,.3g}% more than" if 0 < share < 9 else ", far more than"
    return f"It costs {plan._cost:.4g} per unit of time{more} the chosen option's {best._cost:.4g}."


def breaks(plan: Plan, limits: Limits) -> str:
    """Say how a plan breaks the limits."""
    return f"It breaks the limit: {_breach(plan, limits)}."


def out_of_reach(nearest: Plan, limits: Limits) -> str:
    """Say that no plan of a kind meets the limits."""
    return f"It cannot meet the limit: at best, {_breach(nearest, limits)}."


def _figures(plan: Plan, limits: Limits) -> list[tuple[str, float, float]]:
    worst, mean = plan._at_worst(limits)
    doubt = (
        f", at the edge of the fit's {100 * limits.confidence:g}% region,"
        if limits.confidence
        else ""
    )
    both = (
        (f"the worst cycle's MFDT{doubt}", worst, limits.max_mfdt),
        (f"the mean MFDT{doubt}", mean, limits.max_mean_mfdt),
    )
    return [(name, value, limit) for name, value, limit in both if limit]


def _standing(plan: Plan, limits: Limits) -> str:
    return " and ".join(
        f"{name} is {value:.3g} against {limit:g}" for name, value, limit in _figures(plan, limits)
    )


def _breach(plan: Plan, limits: Limits) -> str:
    name, value, limit = max(_figures(plan, limits), key=lambda figure: figure[1] / figure[2])
    digits = 3 if value > 1.01 * limit else 6
    return f"{name} is {value:.{digits}g}, where {limit:g} is allowed"
