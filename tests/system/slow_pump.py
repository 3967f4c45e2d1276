"""The slow calculation behind the fuel pump's reference values. It shares no code with the library.

It lists all 32 states of the pump of Bozoudis, Lappas and Kottas (2018), and follows the
definitions in the book's chapters fuel_pump/pump, fuel_pump/plan and fuel_pump/all_at_once.
Arrays hold one value for each part, in the order of `PARTS`.
"""

from functools import cache
from itertools import pairwise, permutations, product
from math import log
from typing import NamedTuple

import numpy as np
from scipy.integrate import fixed_quad, quad_vec
from scipy.optimize import brentq
from scipy.stats import poisson

PARTS = "abcde"
RATES = np.array([0.002, 0.001, 0.0015, 0.0025, 0.0005])
SCHEDULED = np.array([2000, 3000, 4000, 6000, 7000])
UNSCHEDULED = np.array([4000, 6000, 8000, 12_000, 14_000])
HORIZON = 3000
THRESHOLDS = [percent / 100 for percent in range(99, 0, -1)]


def works(a, b, c, d, e):
    return (a and b) or (b and d and e) or (c and d and e)


STATES = list(product((True, False), repeat=5))
WORKING = np.array([state for state in STATES if works(*state)])
PERFECT = np.eye(5, dtype=bool)


def chance(states, r):
    """Return the chance of being in one of the states. The last axis of `r` is the parts'."""
    r = r[..., None, :]
    return np.where(states, r, 1 - r).prod(axis=-1).sum(axis=-1)


def survival(t, renewed=0):
    """Return each part's reliability at `t`, given when it was last new."""
    return np.exp(-RATES * (np.asarray(t)[..., None] - renewed))


def reliability(t, renewed=0):
    return chance(WORKING, survival(t, renewed))


def given(value, r):
    """Return the pump's reliability with each part in turn working (1) or failed (0)."""
    return chance(WORKING, np.where(PERFECT, value, r[..., None, :]))


def birnbaum(r):
    return given(1, r) - given(0, r)


def improvement(t, renewed):
    return given(1, survival(t, renewed)) - reliability(t, renewed)[..., None]


def importance(t):
    """Return measures of a pump at the age `t`, under the library's names."""
    r, unreliability = survival(t), 1 - reliability(t)
    failed = [state for state in STATES if not works(*state)]
    downs = [{i for i in range(5) if not state[i]} for state in failed]
    cuts = [down for down in downs if not any(other < down for other in downs)]

    def involving(i):
        pairs = zip(failed, downs, strict=True)
        return [state for state, down in pairs if any(i in cut and cut <= down for cut in cuts)]

    fatal = [
        next(i for n, i in enumerate(order, 1) if set(order[:n]) in downs)
        for order in permutations(range(5))
    ]
    return {
        "birnbaum": birnbaum(r),
        "fussell_vesely": np.array([chance(involving(i), r) for i in range(5)]) / unreliability,
        "risk_reduction": unreliability / (1 - given(1, r)),
        "structural": birnbaum(np.full(5, 0.5)),
        "barlow_proschan": np.bincount(fatal) / len(fatal),
    }


def last_blows():
    """Return the chance that each part's failure is the one that stops the pump."""
    return quad_vec(lambda t: birnbaum(survival(t)) * RATES * survival(t), 0, np.inf)[0]


class Price(NamedTuple):
    """The figures of a plan. `lowest` and `mean` are reliabilities."""

    criterion: float
    unscheduled_cost: float
    failures: float
    mean: float
    lowest: float


def area(function, start, end, renewed):
    """Integrate over one stretch. For these sums of exponentials, 24 nodes reach rounding error."""
    return fixed_quad(lambda t: function(t, renewed).T, start, end, n=24)[0]


def price(events, group_cost=None):
    """Return the figures of a plan, which is pairs of a time and the parts replaced then."""
    renewed, gains = np.zeros(5), np.zeros(5)
    scheduled, failures, uptime, lowest = 0, 0, 0, 1
    for (start, names), (end, _) in pairwise([(0, ""), *events, (HORIZON, "")]):
        replaced = np.array([part in names for part in PARTS])
        renewed[replaced] = start
        as_group = replaced.all() and group_cost is not None
        scheduled += group_cost if as_group else SCHEDULED[replaced].sum()
        at_end = reliability(end, renewed)
        failures += log(reliability(start, renewed) / at_end)
        lowest = min(lowest, at_end)
        uptime += area(reliability, start, end, renewed)
        gains += area(improvement, start, end, renewed)
    unscheduled = poisson.ppf(0.95, failures) * gains / gains.sum() @ UNSCHEDULED
    mean = uptime / HORIZON
    return Price((scheduled + unscheduled) / mean, unscheduled, failures, mean, lowest)


@cache
def greedy(rule, threshold):
    """Return the events of "improvement", "cost_adjusted" or "all" at a threshold."""
    events, now, renewed = [], 0, np.zeros(5)
    while reliability(HORIZON, renewed) < threshold:
        now = brentq(lambda t: reliability(t, renewed) - threshold, now, HORIZON)
        gains = improvement(now, renewed)
        scores = gains / SCHEDULED if rule == "cost_adjusted" else gains
        # Only a part with 1% of the largest gain may be chosen. A tie goes to the first, which
        # is the cheaper.
        chosen = np.argmax(np.where(gains >= 0.01 * gains.max(), scores, 0))
        names = PARTS if rule == "all" else PARTS[chosen]
        renewed[[part in names for part in PARTS]] = now
        events.append((now, tuple(names)))
    return tuple(events)


@cache
def sweep(rule, group_cost=None):
    """Return the criterion at each of the 99 thresholds, highest threshold first."""
    return {level: price(greedy(rule, level), group_cost).criterion for level in THRESHOLDS}


def break_even(rival_criterion, threshold):
    """Return the group cost at which replacing all parts at once ties with a rival."""
    events = greedy("all", threshold)
    group = price(events)
    return (rival_criterion * group.mean - group.unscheduled_cost) / len(events)
