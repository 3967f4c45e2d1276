"""Items that many tests use, and a slow model that shares no code with the library."""

from dataclasses import replace

import numpy as np

import hfmodels as hf
from hfmodels import study

VALVE = hf.HiddenFunction(
    process=hf.PowerLaw(scale=10_000, shape=3),
    inspection_cost=10,
    inspection_time=0.2,
    repair_cost=100,
    repair_time=0.7,
    restoration_cost=1_000,
    downtime_cost=100,
    demand_rate=1e-5,
    accident_cost=100_000,
)
"""The item of Ahmadi and Kumar (2011), Section V."""

PACKAGES = [250, 500, 1000, 5000, 10_000]

PUMP = study.weibull_system(
    path_sets=[["a", "b"], ["b", "d", "e"], ["c", "d", "e"]],
    rates={"a": 0.002, "b": 0.001, "c": 0.0015, "d": 0.0025, "e": 0.0005},
    shapes={},
    scheduled_costs={"a": 2000, "b": 3000, "c": 4000, "d": 6000, "e": 7000},
    unscheduled_costs={"a": 4000, "b": 6000, "c": 8000, "d": 12_000, "e": 14_000},
)
"""The fuel pump of Bozoudis, Lappas and Kottas (2018)."""


def system_of(structure, lifetime, cost=1):
    """Return a system of like parts."""
    part = hf.Component(lifetime=lifetime, scheduled_cost=cost, unscheduled_cost=10)
    return hf.System(structure=structure, components=dict.fromkeys(structure.parts, part))


def valve(*, scale=10_000, shape=3, **changes):
    return replace(VALVE, process=hf.PowerLaw(scale=scale, shape=shape), **changes)


def random_item(seed, shapes=(1.3, 8)):
    """Return an invented item and a limit, which is None half the time."""
    rng = np.random.default_rng(seed)

    def between(low, high):
        return float(np.exp(rng.uniform(np.log(low), np.log(high))))

    scale = between(1e-2, 1e7)
    item = hf.HiddenFunction(
        process=hf.PowerLaw(scale=scale, shape=between(*shapes)),
        inspection_cost=between(1, 100),
        repair_cost=between(1, 3000),
        restoration_cost=between(30, 10_000),
        demand_rate=1 / scale,
        accident_cost=between(300, 300_000),
    )
    return item, between(1e-3, 0.5) if seed % 2 else None


def in_other_unit(item, factor):
    """Return the item with all its times multiplied by a factor."""
    process = hf.PowerLaw(scale=item.process.scale * factor, shape=item.process.shape)
    return replace(item, process=process, demand_rate=item.demand_rate / factor)


def real_item(seed):
    """Return an invented item with imperfect work and redundancy, and its limits."""
    item, limit = random_item(seed, shapes=(0.7, 5))
    rng = np.random.default_rng(seed + 1000)
    channels = int(rng.choice([1, 1, 2, 3, 4]))
    item = replace(
        item,
        coverage=rng.uniform(0.5, 0.99) if item.process.shape < 1.3 or rng.random() < 0.5 else 1,
        restoration_effect=rng.choice([1, rng.uniform(0.3, 1)]),
        channels=channels,
        required=int(rng.integers(1, channels + 1)),
        common_cause=rng.choice([0, 0.02, 0.3]),
    )
    return item, {
        "max_mfdt": limit,
        "max_mean_mfdt": rng.uniform(0.005, 0.1) if seed % 3 == 0 else None,
    }


def repeating(item, interval, life, horizon):
    """Return the plan that inspects every `interval` and restores every `life`, up to a horizon."""
    restores, span = life < horizon, min(life, horizon)
    times = (*np.arange(interval, span * (1 - 1e-10), interval), span)
    strategy = "inspect and restore" if restores else "inspect"
    return hf.Plan(item=item, strategy=strategy, times=times, interval=interval, horizon=horizon)


def simulated_failures(rng, law, units, *, late=False):
    """Return the arguments of `fit_failures` for units watched to between 1 and 2 scales."""
    starts, ends = rng.uniform(0, 0.8 * late, units), rng.uniform(1, 2, units)
    owner = np.repeat(np.arange(units), rng.poisson(ends**law.shape - starts**law.shape))
    ages = rng.uniform(starts[owner] ** law.shape, ends[owner] ** law.shape) ** (1 / law.shape)
    unit = np.append(owner, np.arange(units))
    return {
        "unit": unit,
        "age": law.scale * np.append(ages, ends),
        "failed": np.arange(len(unit)) < len(owner),
        "start_age": law.scale * starts[unit],
    }


def simulated_inspections(rng, law, units, *, coverage=1):
    """Return the arguments of `fit_inspections` for units inspected ten times up to the scale."""
    ends = np.tile(np.arange(1, 11) / 10, units)
    found = rng.exponential(size=ends.size) < coverage * (
        ends**law.shape - (ends - 0.1) ** law.shape
    )
    return {"unit": np.repeat(np.arange(units), 10), "age": law.scale * ends, "failed": found}
