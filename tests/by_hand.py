"""A row of a task list, judged and optimized by brute force. It shares no code with the library.

A row is a dict of the file's columns. Each cycle is integrated by a plain Gauss rule.
"""

from typing import NamedTuple

import numpy as np
from scipy.optimize import brentq, minimize_scalar
from scipy.special import bdtr

_x, _w = np.polynomial.legendre.leggauss(80)
NODES, WEIGHTS = ((_x + 1) / 2) ** 4, 2 * _w * ((_x + 1) / 2) ** 3  # crowded at the kink at age 0


class Figures(NamedTuple):
    cost: float | None
    worst: float
    mean: float
    peak: float


def cycles(interval, life, horizon, effect):
    """Yield each cycle's starting age, its length, and the age at the last restoration."""
    renewed, left = (
        0 if horizon or not life else life * (1 / effect - 1),
        horizon or life or interval,
    )
    while left > 1e-9 * interval:
        span = min(life or left, left)
        for start in np.arange(0, span * (1 - 1e-10), interval):
            yield renewed + start, min(interval, span - start), renewed
        renewed, left = (renewed + span) * (1 - effect), left - span


def judge(row, interval, life=None):
    scale = row.get("scale") or row.get("mtbf") or 1 / row["failure_rate"]
    shape, seen, horizon = row.get("shape", 1), row.get("coverage", 1), row.get("horizon")
    channels, common = int(row.get("channels", 1)), row.get("common_cause", 0)
    layout = cycles(interval, life, horizon, row.get("restoration_effect", 1))
    age, length, renewed = np.array(list(layout)).T[..., None]

    def gain(start, end):
        return (end / scale) ** shape - (start / scale) ** shape

    def failed(time):
        exposure = gain(age, age + time) + (1 - seen) * gain(renewed, age)
        too_few = bdtr(int(row.get("required", 1)) - 1, channels, np.exp((common - 1) * exposure))
        return -np.expm1(-common * exposure) + np.exp(-common * exposure) * too_few

    means, total, cost = failed(length * NODES) @ WEIGHTS, length.sum(), None
    mean = means @ length[:, 0] / total
    if "accident_cost" in row:
        downtime = row.get("downtime_cost", 0)
        repairs = channels * -np.expm1(-seen * gain(age, age + length)).sum()
        restorations = (np.ceil(horizon / life - 1e-9) - 1 if horizon else 1) if life else 0
        outlay = (
            len(age) * (row["inspection_cost"] + downtime * row.get("inspection_time", 0))
            + repairs * (row["repair_cost"] + downtime * row.get("repair_time", 0))
            + restorations * row.get("restoration_cost", 0)
        )
        cost = outlay / total + row["accident_cost"] * row["demand_rate"] * mean
    return Figures(cost, means.max(), mean, failed(length).max())


def usage(row, interval, life=None):
    figures = judge(row, interval, life)
    limit = row["max_risk"] / row["demand_rate"] if "max_risk" in row else row.get("max_mfdt")
    mean, peak = (row.get(name, np.inf) for name in ("max_mean_mfdt", "max_peak"))
    return max(figures.worst / (limit or np.inf), figures.mean / mean, figures.peak / peak)


def best(row):
    """Return the interval and life of the cheapest plan, or with no costs of the sparsest.

    Every count up to 40 is tried. It is None if no plan meets the limits.
    """
    horizon, restores = row.get("horizon"), "restoration_cost" in row
    if horizon:
        lives = [None, *(horizon / n for n in range(2, 9 if restores else 2))]
        plans = [((life or horizon) / count, life) for life in lives for count in range(1, 41)]
        plans = [plan for plan in plans if usage(row, *plan) <= 1]
    else:
        plans = [_long_run(row, count) for count in (range(1, 41) if restores else [0])]
    return min(plans, key=lambda plan: judge(row, *plan).cost or -plan[0], default=None)


def _long_run(row, count):
    longest = 60_000 / max(count, 1)
    if usage(row, longest, count * longest) > 1:
        longest = brentq(lambda t: usage(row, t, count * t) - 1, 1, longest, xtol=1e-10)
    if "accident_cost" not in row:
        return longest, None

    def cost(interval):
        return judge(row, interval, count * interval).cost

    found = minimize_scalar(cost, bounds=(10, longest), options={"xatol": 1e-6}).x
    interval = min(found, longest, key=cost)
    return interval, count * interval or None
