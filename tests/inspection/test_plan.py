import dataclasses
import pickle

import numpy as np
import pytest

import hfmodels as hf

from cases import VALVE, valve
from slow import slow_plan


def test_figures_against_adaptive_quadrature():
    plan = hf.evaluate(VALVE, 950, 10, restore=True)
    cost, means = slow_plan(VALVE, plan.times, restore=True)
    assert (plan.strategy, plan.inspections, plan.restoration_age) == (
        "inspect and restore",
        10,
        9500,
    )
    assert plan.cost_rate == pytest.approx(cost, rel=1e-10)
    assert plan.mfdt_by_cycle == pytest.approx(means, rel=1e-9)
    assert plan.to_frame().mfdt[10] == plan.worst_mfdt == pytest.approx(means[-1])
    assert plan.peak_unavailability == pytest.approx(1 - np.exp(0.855**3 - 0.95**3))
    assert plan.breakdown["inspection"] == pytest.approx(30 / 950)
    assert plan.breakdown["restoration"] == pytest.approx(1000 / 9500)
    assert plan.breakdown["accident"] == pytest.approx(np.mean(means))
    assert plan.limit_binds is plan.interval_range is None


def test_the_mean_weights_a_short_last_cycle():
    plan = hf.optimize_inspection(VALVE, 2300, intervals=[1000], start_age=4000)
    cost, means = slow_plan(VALVE, [1000, 2000, 2300], restore=False, start_age=4000)
    assert plan.times == (1000, 2000, 2300)
    assert plan.restoration_age is None
    assert plan.cost_rate == pytest.approx(cost)
    assert plan.mean_mfdt == pytest.approx(np.dot(means, [1000, 1000, 300]) / 2300)


def test_the_first_cycle_is_the_worst_below_shape_1():
    plan = hf.evaluate(valve(shape=0.5), 1000, 5, restore=False)
    root = np.sqrt(0.1)  # Eq. 5 has a closed form at shape 1/2
    assert plan.worst_mfdt == pytest.approx(1 - 2 * (1 - np.exp(-root) * (1 + root)) / 0.1)


def test_no_costs_give_no_cost_rate():
    plan = hf.evaluate(hf.HiddenFunction(process=VALVE.process), 950, 10, restore=True)
    assert plan.cost_rate is plan.breakdown is None


def test_interval_range_ends_at_two_percent_or_at_the_limit():
    for limit in (None, 0.05):
        plan = hf.optimize_restoration(VALVE, max_mfdt=limit)
        low, high = (
            hf.evaluate(VALVE, t, plan.inspections, restore=True) for t in plan.interval_range
        )
        assert low.interval < plan.interval <= high.interval
        assert low.cost_rate == pytest.approx(1.02 * plan.cost_rate)
        if limit:
            assert high.worst_mfdt == pytest.approx(limit)
        else:
            assert high.cost_rate == pytest.approx(1.02 * plan.cost_rate)


def test_limit_binds():
    binds = [hf.optimize_restoration(VALVE, max_mfdt=m).limit_binds for m in (None, 0.15, 0.05)]
    assert binds == [None, False, True]
    assert hf.optimize_inspection(VALVE, 20_000, max_mfdt=0.15).limit_binds
    assert hf.optimize_restoration(valve(accident_cost=0), max_mfdt=0.1).limit_binds


def test_is_frozen_picklable_and_readable():
    plan = hf.optimize_restoration(VALVE, max_mfdt=0.05)
    with pytest.raises(dataclasses.FrozenInstanceError):
        plan.interval = 1
    with pytest.raises(ValueError, match="read-only"):
        plan.mfdt_by_cycle[0] = 0
    assert pickle.loads(pickle.dumps(plan)) == plan
    assert "interval         645.18" in str(plan)
    assert "<td>inspections</td><td>12</td>" in plan._repr_html_()
    assert "shape" in str(VALVE)


def test_a_count_that_is_whole_but_for_rounding():
    assert hf.evaluate(VALVE, 0.1, 0.3 / 0.1, restore=True).inspections == 3


@pytest.mark.parametrize(
    ("interval", "shown"),
    [(645.189, "645.18"), (123_456.9, "123456"), (0.0999999, "0.099999"), (0.7, "0.7")],
)
def test_no_display_rounds_an_interval_up(interval, shown):
    plan = hf.evaluate(VALVE, interval, 1, restore=True)
    assert f"cycles of {shown}," in repr(plan)
    assert str(plan).split().count(shown) == plan._repr_html_().count(f">{shown}<") == 2


def test_a_shorter_interval_is_advised_only_if_it_would_do():
    item = valve(coverage=0.9)
    for limit, advised in ((0.01, False), (0.02, True)):  # missed faults alone give 0.0124
        with pytest.raises(hf.NoOptimumError) as error:
            hf.optimize_inspection(item, 5000, max_mfdt=limit, intervals=[1000])
        assert ("Offer a shorter" in str(error.value)) == advised
