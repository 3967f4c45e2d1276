"""A search for replacement plans with free times and free groups of parts."""

import heapq
import warnings
from collections.abc import Iterator
from dataclasses import replace
from itertools import product

import numpy as np

from hfmodels.errors import Mask, PlanWarning, number
from hfmodels.system.greedy import THRESHOLDS, best_of, blank_plan, greedy_plans
from hfmodels.system.parts import System, model_of
from hfmodels.system.plan import ReplacementPlan, failures_covered, timeline_of
from hfmodels.system.screening import Draft, Screen

_MEASURES = (
    "improvement",
    "fussell_vesely",
    "birnbaum",
    "risk_achievement",
    "success_criticality",
    "structural",
    "barlow_proschan",
    "barlow_proschan_with_lifetimes",
)
_RULES = [("all", False), *product(_MEASURES, (True, False)), ("risk_reduction", True)]
"""Each rule and whether it is cost-adjusted, the likeliest first. The rest rank as one of these."""
_WORK = 1.2e8
"""The search stops after this many node evaluations, not after a time, so that it repeats."""
_PATIENCE, _RETIMED, _NEIGHBOURS, _MOST_EVENTS = 6, 6, 600, 100


def search_replacements(
    system: System,
    horizon: float,
    *,
    min_reliability: float | None = None,
    spares_confidence: float = 0.95,
    group_cost: float | None = None,
) -> ReplacementPlan:
    """Search for a plan with a lower criterion than those of :func:`plan_replacements`.

    It starts from the empty plan and from the best plan of every rule, and never returns a worse
    one. It inserts, deletes, swaps and groups replacements, and retimes each promising draft of
    up to 100 events. The search is local and repeatable, and proves no optimum.

    The number of spares is a step in the expected failures. The search keeps 1% below the next
    step, so that slightly shorter lives do not cost a whole spare. Only a greedy plan that it
    cannot beat may lack that margin.

    **The criterion alone lets reliability sink**, most of all near the horizon. Give
    `min_reliability` to hold it up. Without that, a :class:`PlanWarning` says when R falls below
    the best greedy plan's threshold. The other arguments are those of :class:`ReplacementPlan`.

    Returns
    -------
    ReplacementPlan
        The plan with the lowest criterion that was found.

    Raises
    ------
    NoOptimumError
        If `min_reliability` cannot be held with 10,000 replacements.

    References
    ----------
    Bozoudis, Lappas and Kottas (2018). Use of cost-adjusted importance measures for aircraft system
    maintenance optimization. *Aerospace* 5(3), 68. The criterion and the greedy rules are theirs,
    and the search is ours.
    """
    blank = blank_plan(system, horizon, spares_confidence, group_cost)
    floor, tried = 0.0, THRESHOLDS
    if min_reliability is not None:
        floor = number("min_reliability", min_reliability, "fraction")
        just_above = floor + min(1e-11, (1 - floor) / 2)  # rounding must fall on the safe side
        tried = np.append(THRESHOLDS[just_above < THRESHOLDS], just_above)
    starts: list[ReplacementPlan] = []
    for rule, adjust in _RULES:
        ceiling = min((plan.criterion for plan in starts), default=np.inf)
        if plans := list(greedy_plans(blank, tried, rule, adjust, ceiling=ceiling)):
            starts.append(best_of(plans, tried))
        elif not starts:  # if renewing everything cannot hold the floor, nothing can
            break
    greedy = best_of(starts, tried)
    best = replace(_improve([*starts, blank], Screen(blank, floor)), threshold=None)
    if min_reliability is None and best.lowest_reliability < (greedy.threshold or 0) - 1e-9:
        warnings.warn(
            f"This plan lets reliability fall to {best.lowest_reliability:.3g}, below the best "
            f"greedy plan's threshold of {greedy.threshold:g}. Give min_reliability to hold it up.",
            PlanWarning,
            stacklevel=2,
        )
    return best


def _improve(starts: list[ReplacementPlan], screen: Screen) -> ReplacementPlan:
    """Return the best plan found by expanding the best draft not yet expanded, again and again."""
    kept = (plan for plan in starts if plan.lowest_reliability >= screen.floor)
    best = min(kept, key=lambda plan: plan.criterion)
    queue: list[tuple[float, int, Draft]] = []
    seen: set[tuple[bytes, float]] = set()
    drafts = [_draft(plan) for plan in starts]
    idle = 0
    while idle < _PATIENCE and screen.work < _WORK and best.criterion > 0:
        idle += 1
        for draft, spares in _promising(drafts, screen, seen):
            plan = _plan(screen.retime(draft, spares) if draft.times.size else draft, screen.blank)
            if not 0 < plan.expected_failures < np.inf or plan.lowest_reliability < screen.floor:
                continue
            needed, covered = screen.spares(plan.expected_failures), failures_covered(plan)
            padded = plan.scheduled_cost + plan.unscheduled_cost * needed / max(covered, 1)
            heapq.heappush(queue, (padded / plan.mean_reliability, len(seen), _draft(plan)))
            if needed == covered and plan.criterion < best.criterion * (1 - 1e-7):
                best, idle = plan, 0
        drafts = list(_neighbours(heapq.heappop(queue)[2] if queue else _draft(best)))
    return best


def _promising(
    drafts: list[Draft], screen: Screen, seen: set[tuple[bytes, float]]
) -> Iterator[tuple[Draft, float]]:
    """Yield the few best drafts that have not been retimed yet, each with its spares."""
    ranked: list[tuple[float, float, Draft]] = []
    for count in sorted({len(d.times) for d in drafts if len(d.times) <= _MOST_EVENTS}):
        alike = [draft for draft in drafts if len(draft.times) == count]
        for batch in (alike[i : i + 50] for i in range(0, len(alike), 50)):
            found = screen.estimate(
                np.array([d.times for d in batch]), np.array([d.parts for d in batch])
            )
            ranked += zip(*screen.promise(found), batch, strict=True)
    ranked.sort(key=lambda entry: float(f"{entry[0]:.9g}"))  # rounding must not break ties
    enough = len(seen) + _RETIMED
    for _, spares, draft in ranked:
        if len(seen) >= enough or screen.work >= _WORK:
            return
        if (key := (draft.parts.tobytes(), spares)) not in seen:
            seen.add(key)
            yield draft, spares


def _neighbours(draft: Draft) -> Iterator[Draft]:
    """Yield drafts that are one move away: a seeded sample of them, if they are many."""
    times, parts = draft
    count, size = parts.shape
    if count > _MOST_EVENTS:
        return
    single = np.eye(size, dtype=bool)
    groups = np.unique(np.vstack((single, parts, np.ones(size, dtype=bool))), axis=0)
    # A move puts new rows in place of the rows from `start` to `stop`.
    moves: list[tuple[int, int, list[Mask]]] = []
    for i in range(count + 1):
        moves += [(i, i, [group]) for group in groups]
    for i, row in enumerate(parts):
        changed = (*groups, *(row ^ single))
        moves += [(i, i + 1, [new] if new.any() else []) for new in changed if (new != row).any()]
        moves.append((i, i + 1, []))
        moves += [(i, i + 1, [row ^ one, one]) for one in single[row] if row.sum() > 1]
        if i + 1 < count:
            moves += [(i, i + 2, new) for new in ([row | parts[i + 1]], [parts[i + 1], row], [])]
    for index in np.sort(np.random.default_rng(count).permutation(len(moves))[:_NEIGHBOURS]):
        start, stop, rows = moves[index]
        new = np.vstack((parts[:start], *rows, parts[stop:]))
        # The events keep their rhythm, stretched or squeezed to their new number.
        places = np.linspace(0, count + 1, len(new) + 2)[1:-1]
        yield Draft(np.interp(places, np.arange(count + 2), [0, *times, 1]), new)


def _draft(plan: ReplacementPlan) -> Draft:
    timeline = timeline_of(plan)
    return Draft(timeline.times[1:-1] / plan.horizon, np.diff(timeline.renewed).T > 0)


def _plan(draft: Draft, blank: ReplacementPlan) -> ReplacementPlan:
    """Return a draft as a plan, joining events that retiming has brought together."""
    names = np.array(model_of(blank.system).logic.names)
    events, previous = [], 0.0
    for time, row in zip(draft.times, draft.parts, strict=True):
        previous = time if time > previous + 1e-8 else previous
        if 0 < previous < 1 - 1e-8:
            events.append((previous * blank.horizon, tuple(names[row].tolist())))
    return replace(blank, events=tuple(events))
