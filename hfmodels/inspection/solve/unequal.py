"""The cheapest unequal intervals before a restoration, by a local search."""

from functools import cache
from itertools import product
from typing import Any

import numpy as np

from hfmodels.errors import Array
from hfmodels.inspection.item import HiddenFunction
from hfmodels.inspection.model.assess import assess, limit_usage
from hfmodels.inspection.model.limits import LIMITED, Limits
from hfmodels.inspection.model.policy import Policy
from hfmodels.inspection.model.unavailability import model_of

MOST_INSPECTIONS = 2000
_FREE = 24
"""Up to this many intervals move freely. In a longer schedule the rest are interpolated."""
_DIFFERENCE = 1e-6


def best_schedule(item: HiddenFunction, limits: Limits, count: int, life: float) -> Array:
    """Return the times of the best schedule near `count` equal cycles that make up `life`."""

    @cache
    def best_with(count: int) -> tuple[float, Array]:
        times = _retimed(item, limits, count, life)
        return float(assess(model_of([item]), _policy(times[None])).cost_rate[0]), times

    # Step the count while that helps, then in ever smaller steps. Two steps clear a small hump.
    step = max(count // 4, 1)
    while step:
        near = range(count - 2 * step, count + 2 * step + 1, step)
        allowed = [n for n in near if 1 <= n <= MOST_INSPECTIONS]
        better = min(allowed, key=lambda n: (best_with(n)[0], abs(n - count)))
        count, step = better, step // 2 if better == count else step
    return best_with(count)[1]


def _policy(times: Array) -> Policy:
    """Return the long run of restoring at the end of each row of times."""
    size, life = len(times), times[:, -1]
    return Policy(np.zeros(size, np.intp), life, life, np.full(size, np.inf), np.zeros(size), times)


def _retimed(item: HiddenFunction, limits: Limits, count: int, life: float) -> Array:
    """Return the best times for so many cycles, starting from equal ones that make up `life`."""
    from scipy.optimize import brentq, minimize

    model, knots = model_of([item]), np.arange(1.0, count + 1)
    log_cycles = np.log(knots)
    if count > _FREE:
        knots = np.union1d(np.geomspace(1, count, _FREE).round(), [2, 3, count - 1])
    spread = np.array([np.interp(log_cycles, np.log(knots), row) for row in np.eye(len(knots))])

    watched = knots.astype(int) - 1

    def times_at(log_lengths: Array) -> Array:
        return np.asarray((life / count * np.exp(log_lengths @ spread)).cumsum(axis=-1))

    @cache
    def table(point: bytes) -> Array:
        """Return the cost and the slack of each limit, at a point and just beside it."""
        nudges = _DIFFERENCE * np.eye(len(knots) + 1, len(knots), -1)
        policy = _policy(times_at(np.frombuffer(point) + nudges))
        lives = [assess(model, policy)]
        rows = [count * np.log(lives[0].cost_rate)]
        if first := lives[0].first_lives:
            lives.append(first[1])
        for figures, (name, limit) in product(lives, limits.given.items()):
            if of_cycle := LIMITED[name].of_cycle:
                values = of_cycle(figures.cycles, "exact").reshape(-1, count).T[watched]
            else:
                values = getattr(figures, LIMITED[name].figure)[None]
            rows += list(np.log(limit / np.maximum(values, 1e-300)))
        return np.array(rows)

    def values(x: Array) -> Array:
        return table(x.tobytes())[:, 0]

    def slopes(x: Array) -> Array:
        return (table(x.tobytes())[:, 1:] - values(x)[:, None]) / _DIFFERENCE

    slack = {"type": "ineq", "fun": lambda x: values(x)[1:], "jac": lambda x: slopes(x)[1:]}
    options: Any = {
        "fun": lambda x: values(x)[0],
        "jac": lambda x: slopes(x)[0].copy(),
        "bounds": [(-12, 12)] * len(knots),
        "constraints": [slack] if limits else [],
        "options": {"maxiter": 100, "ftol": 1e-10 * count},
    }
    times = times_at(minimize(x0=np.zeros(len(knots)), method="SLSQP", **options).x)

    by_task = {name: np.array([limit]) for name, limit in limits.given.items()}

    def excess(log_factor: float) -> float:
        policy = _policy(np.exp(log_factor) * times[None])
        return float(limit_usage(assess(model, policy), by_task)[0]) - 1

    if excess(0) > 0:  # between the knots, or by rounding
        times *= np.exp(brentq(excess, -200, 1e-6, xtol=1e-12) - 1e-10)
    return times
