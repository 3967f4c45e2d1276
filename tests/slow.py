"""The slow calculation behind the tests' reference values. It shares no code with the library.

Each cycle is integrated by `quad`, every count that it is given is tried, and each count's
interval comes from `minimize_scalar`. An item serves only as a holder of numbers. The benchmarks
use this as their SciPy baseline.
"""

from dataclasses import replace
from math import comb, exp, expm1
from typing import NamedTuple

from scipy.integrate import quad
from scipy.optimize import brentq, minimize_scalar


class Slow(NamedTuple):
    """A plan with its figures. `count` is its cycles in one life, and `life` may be None."""

    cost: float
    interval: float
    count: int
    life: float | None
    worst: float
    mean: float
    peak: float


def one_cycle(item, age, until, renewed):
    """Return a cycle's dead time, the chance of being failed at its end, and its repairs."""
    scale, shape, channels = item.process.scale, item.process.shape, item.channels
    common, start = item.common_cause or 0, (age / scale) ** shape
    unseen = (1 - item.coverage) * (start - (renewed / scale) ** shape)

    def failed(t):
        exposure = (t / scale) ** shape - start + unseen
        if channels == 1:
            return -expm1(-exposure)
        down = -expm1((common - 1) * exposure)
        too_few = sum(
            comb(channels, up) * (1 - down) ** up * down ** (channels - up)
            for up in range(item.required)
        )
        return -expm1(-common * exposure) + exp(-common * exposure) * too_few

    dead = quad(failed, age, until, epsabs=1e-15 * (until - age), epsrel=1e-11)[0]
    repairs = channels * -expm1(-item.coverage * ((until / scale) ** shape - start))
    return dead, failed(until), repairs


def one_life(item, times, renewed, start_age=0):
    """Return what a life's inspections, repairs and accidents cost, and each cycle's figures."""
    downtime, total, cycles = item.downtime_cost or 0, 0, []
    for start, end in zip([0, *times], times, strict=False):
        age = renewed + start_age
        dead, peak, repairs = one_cycle(item, age + start, age + end, renewed)
        total += item.inspection_cost + downtime * (item.inspection_time or 0)
        total += repairs * (item.repair_cost + downtime * (item.repair_time or 0))
        total += item.accident_cost * item.demand_rate * dead
        cycles.append((dead / (end - start), dead, peak))
    return total, cycles


def slow_plan(item, times, *, restore, start_age=0, renewed=None):
    """Return the cost rate and each cycle's MFDT, for inspections at any times."""
    if renewed is None:
        renewed = times[-1] * (1 / item.restoration_effect - 1) if restore else 0
    total, cycles = one_life(item, list(times), renewed, start_age)
    return (total + (item.restoration_cost if restore else 0)) / times[-1], [c[0] for c in cycles]


def judge(item, interval, life=None, horizon=None, start_age=0):
    """Return the figures of equal cycles, life after life up to a horizon, or in the long run."""
    period = left = horizon or life
    renewed = 0 if horizon else life * (1 / item.restoration_effect - 1)
    total, cycles = 0 if horizon else item.restoration_cost, []
    while left > 1e-9 * period:
        span = min(life or left, left)
        times = [k * interval for k in range(1, int(span / interval - 1e-9) + 1)] + [span]
        cost, own = one_life(item, times, renewed, start_age)
        renewed, left = (renewed + span) * (1 - item.restoration_effect), left - span
        total += cost + (item.restoration_cost if left > 1e-9 * period else 0)
        cycles += own
    mfdts, dead, peaks = zip(*cycles, strict=True)
    count = int((life or horizon) / interval - 1e-9) + 1
    return Slow(total / period, interval, count, life, max(mfdts), sum(dead) / period, max(peaks))


def usage(plan, limits):
    """Return the highest share of a limit that a plan uses."""
    figures = {"max_mfdt": plan.worst, "max_mean_mfdt": plan.mean, "max_peak": plan.peak}
    return max((figures[name] / limit for name, limit in limits.items() if limit), default=0)


def long_run_usage(item, interval, count, limits, processes):
    """Return the usage in the settled life and in the first, under the most harmful process."""
    life, usages = interval * count, []
    for each in [replace(item, process=process) for process in processes] or [item]:
        for renewed in {0, life * (1 / item.restoration_effect - 1)}:
            # A unit that wears out is at its worst in the last cycle, which saves much time.
            last_only = each.process.shape >= 1 and not limits.get("max_mean_mfdt")
            ages = [renewed + k * interval for k in range((count - 1) * last_only, count)]
            cycles = [one_cycle(each, age, age + interval, renewed) for age in ages]
            dead, peaks, _ = zip(*cycles, strict=True)
            plan = Slow(
                0, interval, count, life, max(dead) / interval, sum(dead) / life, max(peaks)
            )
            usages.append(usage(plan, limits))
    return max(usages)


def best_restoration(item, counts, *, intervals=None, processes=(), **limits):
    """Return the cheapest plan in the long run that restores after one of these counts of cycles.

    The limits must hold for each of `processes`, if any are given. It is None if nothing will do.
    """
    plans, limited = [], any(limits.values())
    for count in counts:

        def excess(interval, count=count):
            return long_run_usage(item, interval, count, limits, processes) - 1 if limited else -1

        def cost(interval, count=count):
            return judge(item, interval, interval * count).cost

        if intervals:
            plans += [judge(item, t, t * count) for t in intervals if excess(t) <= 0]
            continue
        shape = item.process.shape  # start where the last cycle expects five failures
        longest = item.process.scale * (5 / (count**shape - (count - 1) ** shape)) ** (1 / shape)
        if excess(longest) > 0:
            longest = brentq(excess, 1e-9 * longest, longest, rtol=1e-13)
        bounds, options = (1e-3 * longest, longest), {"xatol": 1e-8 * longest}
        ends = [longest]
        if not limited or cost(longest) > cost(0.999999 * longest):
            ends.append(minimize_scalar(cost, bounds=bounds, options=options).x)
        plans += [judge(item, t, t * count) for t in ends]
    return min(plans, key=lambda plan: plan.cost, default=None)


def best_over(item, horizon, counts, *, lives=(1,), start_age=0, **limits):
    """Return the cheapest of so many equal lives of equal cycles that cover a horizon, or None."""
    plans = (
        judge(item, horizon / n / count, horizon / n if n > 1 else None, horizon, start_age)
        for n in lives
        for count in counts
    )
    kept = (plan for plan in plans if usage(plan, limits) <= 1)
    return min(kept, key=lambda plan: plan.cost, default=None)
