from dataclasses import replace

import numpy as np
import pytest
from scipy.optimize import minimize_scalar

import hfmodels as hf

from cases import VALVE, random_item, valve
from slow import slow_plan


@pytest.mark.parametrize("seed", range(12))
def test_against_adaptive_quadrature(seed):
    item, _ = random_item(seed, shapes=(0.4, 8))
    interval, count = item.process.scale / (3 + seed), 1 + 3 * seed
    start = {"restore": True} if seed % 2 else {"restore": False, "start_age": 2.5 * interval}
    expected, _ = slow_plan(item, interval * np.arange(1, count + 1), **start)
    assert hf.cost_rate(item, interval, count, **start) == pytest.approx(expected, rel=1e-9)


@pytest.mark.parametrize("shape", [0.3, 1.2, 3, 10])
@pytest.mark.parametrize("count", [9, 17, 1234, 100_000])
def test_gauss_sums_equal_the_sum_over_every_cycle(shape, count):
    for interval in (1, 30):
        item, cycles = valve(shape=shape), np.arange(count)
        repairs = item.process.failure_probability(interval, start_age=cycles * interval)
        each = (30 + 170 * repairs) / interval + hf.mfdt(item, interval, cycles + 1)
        cost = hf.cost_rate(item, interval, count, restore=False)
        assert cost == pytest.approx(each.mean(), rel=1e-11)


@pytest.mark.parametrize(
    "name", ["inspection_cost", "repair_cost", "demand_rate", "accident_cost", "restoration_cost"]
)
def test_what_is_left_out_is_never_zero(name):
    for function in (hf.cost_rate, hf.evaluate):
        with pytest.raises(hf.InputError, match=f"needs {name}"):
            function(replace(VALVE, **{name: None}), 500, 3, restore=True)


def test_downtime_comes_whole_or_not_at_all():
    with pytest.raises(hf.InputError, match="Give repair_time too"):
        valve(repair_time=None)
    folded = valve(
        inspection_cost=30,
        repair_cost=170,
        inspection_time=None,
        repair_time=None,
        downtime_cost=None,
    )
    assert hf.cost_rate(folded, 9, 9, restore=True) == hf.cost_rate(VALVE, 9, 9, restore=True)


@pytest.mark.parametrize(
    ("count", "options", "message"),
    [
        (3, {"restore": True, "start_age": 5}, "every life starts from new"),
        (3, {"restore": "no"}, "restore must be True or False"),
        (100_001, {"restore": False}, "at most 100,000 cycles"),
    ],
)
def test_refusals(count, options, message):
    with pytest.raises(hf.InputError, match=message):
        hf.cost_rate(VALVE, 500, count, **options)


@pytest.mark.parametrize("shape", [0.3, 1, 5])
def test_equation_9_is_the_limit_of_equation_8(shape):
    far = hf.cost_rate(valve(shape=shape), 1000, 100_000, restore=True)
    assert hf.limiting_cost_rate(valve(shape=shape), 1000) == pytest.approx(far, rel=5e-3)


def test_equations_10_to_14_by_hand():
    assert hf.closed_form_repairs(VALVE, 20_000) == pytest.approx(8)
    assert hf.closed_form_mfdt_sum(VALVE, 10_000, start_age=10_000) == pytest.approx(3.5)
    alone = 30 / 500 + 8 / 20_000 * (170 + 250)
    for restore, expected in ((False, alone), (True, alone + 1000 / 20_000)):
        assert hf.closed_form_cost_rate(VALVE, 500, 20_000, restore=restore) == pytest.approx(
            expected
        )
        assert hf.cost_rate(VALVE, 500, 40, restore=restore, method="closed_form") == pytest.approx(
            expected
        )


def test_equation_13_minimizes_equation_14():
    found = minimize_scalar(
        lambda t: hf.closed_form_cost_rate(VALVE, t, 2500, restore=False, start_age=6000),
        bounds=(1, 2500),
    )
    assert hf.closed_form_interval(VALVE, 2500, start_age=6000) == pytest.approx(found.x)
    with pytest.raises(hf.NoOptimumError, match="the longer, the cheaper"):
        hf.closed_form_interval(valve(accident_cost=0), 2500)
