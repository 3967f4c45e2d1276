"""Why an option won or lost, in words for a review board."""

from collections.abc import Collection, Iterable

from hfmodels.inspection.caution import Standing, standings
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
_KINDS = {"inspect": "inspection alone", "inspect and restore": "inspection with restoration"}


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


def won(best: Plan, limits: Limits, strategies: Collection[str], on_checks: bool) -> str:
    """Say why the best plan was chosen from those of these strategies."""
    footing = f"over the horizon of {best.horizon:,.10g}" if best.horizon else "in the long run"
    kinds = " or ".join(_KINDS[strategy] for strategy in _KINDS if strategy in strategies)
    among = (
        f"{kinds or 'inspection'}, {'on the checks offered' if on_checks else 'at equal intervals'}"
    )
    figures = standings(best, limits)
    if best.strategy == "redesign":
        return f"Nothing meets the limit by {among}: at best, {breach(figures)}."
    if best.strategy == "no task":
        within = f" That keeps the limit: {standing(figures)}." if limits else ""
        return (
            f"Doing nothing is cheaper {footing} than {among}: the expected accidents cost only "
            f"{best._cost:.4g} per unit of time.{within}"
        )
    cheapest = f"At {best._cost:.4g} per unit of time {footing}, it is the cheapest plan of {among}"
    if limits:
        return f"{cheapest}, that meets the limit: {standing(figures)}."
    return f"{cheapest}, and cheaper than doing nothing."


def fewest(plan: Plan, limits: Limits, on_checks: bool) -> str:
    """Say why a plan was chosen when there are no costs to weigh."""
    kept = "today's age of restoration is kept" if plan.restoration_age else "nothing is restored"
    among = "on the checks offered" if on_checks else "at equal intervals"
    return (
        f"With no costs given, {kept}, and these are the fewest inspections {among} that meet the "
        f"limit: {standing(standings(plan, limits))}."
    )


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
    return f"It breaks the limit: {breach(standings(plan, limits))}."


def out_of_reach(nearest: Plan, limits: Limits) -> str:
    """Say that no plan of a kind meets the limits."""
    return f"It cannot meet the limit: at best, {breach(standings(nearest, limits))}."


def _name(figure: Standing) -> str:
    """Return the words for the figure that a limit is on."""
    name = "the mean MFDT" if figure.on_mean else "the worst cycle's MFDT"
    if not figure.confidence:
        return name
    return f"{name}, at the edge of the records' {100 * figure.confidence:g}% region,"


def standing(figures: Iterable[Standing]) -> str:
    """Give each limit with the figure that it is on."""
    return " and ".join(
        f"{_name(figure)} is {figure.text(3)} against {figure.limit:g}" for figure in figures
    )


def breach(figures: Iterable[Standing]) -> str:
    """Give each figure that is over its limit, or failing that the one that comes nearest."""
    ranked = sorted(figures, key=lambda figure: -figure.value / figure.limit)
    return ", and ".join(
        f"{_name(figure)} is {figure.text(3)}, where {figure.limit:g} is allowed"
        for figure in [figure for figure in ranked if figure.broken] or ranked[:1]
    )
