"""The same work, as the peers do it."""

from itertools import pairwise, product
from math import exp

import numpy as np
import surpyval
import work
from repyability import NonRepairableRBD, RepairableRBD
from scipy.integrate import quad
from scipy.optimize import brentq, minimize_scalar
from surpyval.recurrent import CrowAMSAA

MODULES = ("repyability", "surpyval", "reliability")


def _unit(**more: object) -> RepairableRBD:
    spec = {
        "repairability": "instant",
        "repair_cost": 170,
        "inspection": {"interval": 1000, "cost": 30},
    }
    return RepairableRBD([("s", "u"), ("u", "t")], {"u": spec | more}, downtime_cost_rate=1.0)


def constant_rate() -> object:
    """Return the best interval and its cost rate."""
    plan = _unit(
        reliability=surpyval.Exponential.from_params([1e-4])
    ).optimal_inspection_intervals()
    return plan.intervals["u"], plan.cost_rate


def histories() -> float:
    """Return the simulated mean unavailability of ten cycles of 1000, with minimal repair."""
    unit = _unit(
        reliability=surpyval.Weibull.from_params([1e4, 3]), repair={"model": "kijima1", "q": 1.0}
    )
    return 1 - unit.availability(10_000, mc_samples=10_000, seed=1).system_uptime / 1e8


def importance() -> object:
    """Return Q, and each part's Birnbaum and Fussell-Vesely measures, for 20 bridges in series."""
    inside = [
        (f"{a}{i}", f"{b}{i}") for i in range(20) for a, b in ("ad", "be", "ac", "bc", "cd", "ce")
    ]
    between = [
        (f"{a}{i}", f"{b}{j}") for i, j in pairwise(range(20)) for a, b in product("de", "ab")
    ]
    ends = [("s", "a0"), ("s", "b0"), ("d19", "t"), ("e19", "t")]
    models = {name: surpyval.Exponential.from_params([rate]) for name, rate in work.RATES.items()}
    system = NonRepairableRBD(inside + between + ends, models)
    birnbaum, involved = system.birnbaum_importance(work.TIMES), system.fussell_vesely(work.TIMES)
    return [system.ff(work.TIMES), *map(birnbaum.get, work.RATES), *map(involved.get, work.RATES)]


def fit(log: work.Log) -> object:
    """Return the scale and the shape."""
    unit, age, failed = log
    return tuple(CrowAMSAA.fit(age, unit, np.where(failed, 0, 1)).params)


def baseline(max_mfdt: float | None = None, **item: float) -> tuple[float, float, int]:
    """Do what no peer does in plain SciPy: quad for each cycle, minimize_scalar for each count."""
    scale, shape = item["scale"], item["shape"]

    def failed(t: float, age: float) -> float:
        return 1 - exp((age / scale) ** shape - ((age + t) / scale) ** shape)

    def mfdt(interval: float, cycle: int) -> float:
        return quad(failed, 0, interval, args=(cycle * interval,))[0] / interval

    def cost(interval: float, count: int) -> float:
        total = item["restoration_cost"] + count * item["inspection_cost"]
        for cycle in range(count):
            total += item["repair_cost"] * failed(interval, cycle * interval)
            total += item["accident_cost"] * item["demand_rate"] * interval * mfdt(interval, cycle)
        return total / (count * interval)

    found = []
    for count in range(1, 31):
        longest = 3 * scale / count
        if max_mfdt and mfdt(longest, count - 1) > max_mfdt:
            longest = brentq(
                lambda t, last=count - 1: mfdt(t, last) - max_mfdt, 1e-6 * scale, longest
            )
        best = minimize_scalar(cost, bounds=(1e-4 * scale, longest), args=(count,))
        found.append((best.fun, best.x, count))
    return min(found)
