"""The reference optima come from tests/slow.py, and each test repeats that calculation."""

import numpy as np
import pytest

import hfmodels as hf

import slow
from cases import PACKAGES, VALVE, in_other_unit, random_item, valve


@pytest.mark.parametrize(
    ("options", "interval", "count", "cost"),
    [
        ({}, 886.827, 11, 0.189719279),
        ({"max_mfdt": 0.15}, 886.827, 11, 0.189719279),
        ({"max_mfdt": 0.05}, 645.186, 12, 0.203621878),
        ({"intervals": PACKAGES}, 1000, 10, 0.190420865),
        ({"intervals": PACKAGES, "max_mfdt": 0.05}, 500, 17, 0.206702836),
    ],
)
def test_reference_optima_with_restoration(options, interval, count, cost):
    reference = slow.best_restoration(VALVE, range(1, 41), **options)
    assert (reference.count, round(reference.interval, 3), round(reference.cost, 9)) == (
        count,
        interval,
        cost,
    )
    plan = hf.optimize_restoration(VALVE, **options)
    assert plan.inspections == count
    assert plan.interval == pytest.approx(interval, abs=5e-4)
    assert plan.cost_rate == pytest.approx(cost, abs=5e-10)


def test_reference_optimum_with_many_cycles():
    reference = slow.best_restoration(valve(shape=1.1), [1, 10, 100, *range(215, 228), 400])
    assert (reference.count, round(reference.cost, 9)) == (221, 0.115284237)
    plan = hf.optimize_restoration(valve(shape=1.1))
    assert (plan.inspections, round(plan.cost_rate, 9)) == (221, 0.115284237)


@pytest.mark.parametrize(
    ("shape", "horizon", "options", "count", "cost"),
    [
        (3, 20_000, {}, 43, 0.205125599),
        (3, 20_000, {"max_mfdt": 0.15}, 71, 0.220507800),
        (3, 5900, {"max_mfdt": 0.05}, 5, 0.049191130),
        (3, 2500, {"start_age": 6000}, 4, 0.120475863),
        (3, 2500, {"start_age": 6000, "max_mfdt": 0.05}, 5, 0.123854074),
        (0.7, 20_000, {"max_mfdt": 0.02}, 247, 0.387552386),
    ],
)
def test_reference_optima_of_inspection_alone(shape, horizon, options, count, cost):
    reference = slow.best_over(valve(shape=shape), horizon, range(1, count + 50), **options)
    assert (reference.count, round(reference.cost, 9)) == (count, cost)
    plan = hf.optimize_inspection(valve(shape=shape), horizon, **options)
    assert (plan.inspections, plan.times[-1]) == (count, horizon)
    assert plan.cost_rate == pytest.approx(cost, abs=5e-10)


def test_one_cycle_may_meet_a_limit_that_two_to_four_break():
    assert hf.optimize_inspection(valve(inspection_cost=1000), 5900, max_mfdt=0.05).inspections == 1


def test_an_approximation_that_breaks_the_limit_warns():
    with pytest.warns(hf.ApproximationWarning, match="exact MFDT reaches 0.08358"):
        plan = hf.optimize_restoration(VALVE, max_mfdt=0.05, method="midpoint")
    assert (plan.inspections, round(plan.interval)) == (1, 7181)
    with pytest.warns(hf.ApproximationWarning):
        hf.optimize_inspection(VALVE, 7000, max_mfdt=0.05, intervals=[7000], method="closed_form")


def every_plan(item, intervals, count):
    """Price 1 to `count` cycles of each interval by running sums, with their worst MFDT."""
    cycle = np.arange(1, count + 1)
    t = np.asarray(intervals)[:, None]
    dead = hf.mfdt(item, t, cycle)
    repairs = item.process.failure_probability(t, start_age=(cycle - 1) * t)
    each = (
        item.inspection_cost
        + item.repair_cost * repairs
        + item.accident_cost * item.demand_rate * dead * t
    )
    return (each.cumsum(axis=1) + item.restoration_cost) / (cycle * t), np.maximum.accumulate(
        dead, axis=1
    )


@pytest.mark.parametrize("seed", range(40))
def test_restoration_against_brute_force(seed):
    item, limit = random_item(seed)
    costs, worst = every_plan(item, item.process.scale * np.geomspace(1e-3, 4, 250), 150)
    least = costs[worst <= (limit or 1)].min()
    if limit is None and least >= item.accident_cost * item.demand_rate:
        with pytest.raises(hf.NoOptimumError, match="leaving the function failed"):
            hf.optimize_restoration(item)
        return
    plan = hf.optimize_restoration(item, max_mfdt=limit)
    assert plan.worst_mfdt <= (limit or 1)
    assert plan.cost_rate <= least

    nearby = plan.interval * np.array([0.9, 0.99, 0.9999, 1.0001, 1.01, 1.1])
    costs, worst = every_plan(item, nearby, plan.inspections + 3)
    assert (costs[worst <= (limit or 1)] > plan.cost_rate).all()

    factor = 10.0 ** (seed % 13 - 6)
    rescaled = hf.optimize_restoration(in_other_unit(item, factor), max_mfdt=limit)
    assert rescaled.inspections == plan.inspections
    assert rescaled.interval == pytest.approx(plan.interval * factor, rel=1e-5)
    assert rescaled.cost_rate == pytest.approx(plan.cost_rate / factor, rel=1e-10)


@pytest.mark.parametrize("seed", range(30))
def test_inspection_alone_against_every_count(seed):
    item, limit = random_item(seed, shapes=(0.7, 4))
    horizon, age = item.process.scale * (0.2 + seed / 25), item.process.scale * (seed % 3) / 4
    plan = hf.optimize_inspection(item, horizon, start_age=age, max_mfdt=limit)
    counts = np.arange(1, 2 * plan.inspections + 200)
    costs = hf.cost_rate(item, horizon / counts, counts, restore=False, start_age=age)
    ends = hf.mfdt(item, horizon / counts, [np.ones_like(counts), counts], start_age=age)
    assert (
        plan.inspections
        == counts[np.where(ends.max(axis=0) <= (limit or 1), costs, np.inf).argmin()]
    )
    assert plan.worst_mfdt <= (limit or 1)

    rescaled = hf.optimize_inspection(
        in_other_unit(item, 3600), 3600 * horizon, start_age=3600 * age, max_mfdt=limit
    )
    assert rescaled.inspections == plan.inspections


def test_the_cost_may_rise_over_many_counts_before_it_falls_below_that_of_one():
    costs = {"inspection_cost": 16, "repair_cost": 141, "restoration_cost": 4565}
    item = hf.HiddenFunction(
        process=hf.PowerLaw(scale=19_450, shape=3.83),
        demand_rate=1e-5,
        accident_cost=90_856,
        channels=2,
        common_cause=0.3,
        **costs,
    )
    with pytest.warns(hf.ApproximationWarning):
        plan = hf.optimize_restoration(item, max_mfdt=0.014, method="midpoint")
    intervals, counts = np.geomspace(50, 30_000, 2000)[:, None], np.arange(1, 120)
    keeps = hf.mfdt(item, intervals, counts, method="midpoint") <= 0.014
    grid = hf.cost_rate(item, intervals, counts, restore=True, method="midpoint")
    assert plan.cost_rate <= grid[keeps].min() < grid[:, 0][keeps[:, 0]].min()


def test_rounding_adds_no_sliver_of_a_cycle():
    assert hf.optimize_inspection(valve(scale=1), 0.1 * 3, intervals=[0.1]).inspections == 3


@pytest.mark.parametrize(
    ("item", "options", "reason"),
    [
        (valve(shape=1), {}, "never pays at shape 1"),
        (valve(shape=0.5), {"max_mfdt": 0.1}, "never pays"),
        (valve(accident_cost=100), {}, "leaving the function failed"),
        (valve(accident_cost=0), {"intervals": [500]}, "leaving the function failed"),
        (valve(inspection_cost=0, inspection_time=0), {}, "Inspections are free"),
        (
            VALVE,
            {"max_mfdt": 0.01, "intervals": [5000, 10_000]},
            "the best, 5000, gives an MFDT of 0.03",
        ),
        (valve(shape=1.0001), {}, "more than 100,000 cycles"),
    ],
)
def test_no_optimum_with_restoration(item, options, reason):
    with pytest.raises(hf.NoOptimumError, match=reason):
        hf.optimize_restoration(item, **options)


@pytest.mark.parametrize(
    ("options", "reason"),
    [
        ({"intervals": [30_000]}, "longer than the horizon"),
        ({"intervals": [500, 1000], "max_mfdt": 0.05}, "Every offered interval breaks"),
        ({"max_mfdt": 1e-6}, "more than 100,000 cycles"),
        ({"max_mfdt": 1e-12}, "more than 100,000 cycles"),
        ({"intervals": [0.01, 1000], "max_mfdt": 0.05}, "more than 100,000 cycles"),
    ],
)
def test_no_optimum_of_inspection_alone(options, reason):
    with pytest.raises(hf.NoOptimumError, match=reason):
        hf.optimize_inspection(VALVE, 20_000, **options)


def test_an_offered_interval_past_the_cap_may_simply_lose():
    assert hf.optimize_inspection(VALVE, 20_000, intervals=[0.01, 500]).interval == 500


@pytest.mark.parametrize("limit", [0, 1, 5, -0.1, "5%"])
def test_a_limit_is_a_fraction(limit):
    with pytest.raises(hf.InputError, match=r"max_mfdt must be above 0 and below 1 \(write 5% as"):
        hf.optimize_restoration(VALVE, max_mfdt=limit)
