"""Today's plan. Expected values are from closed forms, or from by_hand.py."""

import re

import pytest

import by_hand

COSTS = {"inspection_cost": 25, "repair_cost": 200, "demand_rate": 1e-5, "accident_cost": 12_000}
YOUNG = {"scale": 30_000, "shape": 0.7, "current_interval": 2000}


@pytest.mark.parametrize("unit", [{"scale": 9e4, "shape": 2}, {"mtbf": 9e6, "coverage": 0.99}])
def test_never_restoring_a_unit_that_worsens_breaks_any_limit(plan, unit):
    found = plan(unit | {"max_mfdt": 0.5, "current_interval": 10})
    keys = ("worst_mfdt", "mean_mfdt", "peak_unavailability", "breaks_limit")
    assert [found[f"current_{key}"] for key in keys] == [1, 1, 1, True]
    assert "worst 1 > 0.5 (breaks the limit)" in found["shown"]


def test_its_cost_is_that_of_a_repair_at_every_inspection(plan):
    found = plan({"scale": 9000, "shape": 2, "current_interval": 500, **COSTS})
    assert found["current_cost_rate"] == pytest.approx(225 / 500 + 0.12)
    assert found["current_breaks_limit"] is None


@pytest.mark.parametrize(("limit", "breaks"), [(0.08, True), (0.09, False)])
def test_a_unit_that_improves_is_judged_by_its_first_cycle(plan, limit, breaks):
    found, first = plan(YOUNG | COSTS | {"max_mfdt": limit}), by_hand.judge(YOUNG, 2000)
    assert (found["strategy"], found["current_breaks_limit"]) == (None, breaks)
    assert found["current_worst_mfdt"] == pytest.approx(first.worst)
    assert found["current_peak_unavailability"] == pytest.approx(first.peak)
    assert (found["current_mean_mfdt"], found["current_cost_rate"]) == (None, None)


def test_its_mean_is_judged_only_where_the_first_cycle_settles_it(plan):
    assert plan(YOUNG | {"max_mean_mfdt": 0.09})["current_breaks_limit"] is False
    assert plan(YOUNG | {"max_mean_mfdt": 0.08, "max_mfdt": 0.08})["current_breaks_limit"] is True
    for limits in ({"max_mean_mfdt": 0.08}, {"max_mean_mfdt": 0.08, "max_mfdt": 0.09}):
        found = plan(YOUNG | limits)
        assert found["current_breaks_limit"] is None
        assert "cannot be judged against max_mean_mfdt" in found["warning"]
        assert "not judged" in found["shown"]


def test_a_plan_of_too_many_cycles_says_that_it_is_not_judged(plan):
    found = plan({"mtbf": 1e5, "max_mfdt": 0.01, "horizon": 1e6, "current_interval": 1})
    assert (found["strategy"], found["current_breaks_limit"]) == ("inspect", None)
    assert "Today's plan cannot be judged. That takes 1,000,000 inspections" in found["warning"]


def test_a_breach_too_small_for_four_digits_is_still_shown_as_one(plan):
    row = {"mtbf": 1e5, "max_mfdt": 0.01}
    longest = by_hand.best(row)[0]
    over, under = (plan(row | {"current_interval": longest * f}) for f in (1.000002, 0.999998))
    assert (over["current_breaks_limit"], under["current_breaks_limit"]) == (True, False)
    assert "worst 0.01000002 > 0.01" in over["shown"]


@pytest.mark.parametrize(
    "more",
    [
        {"horizon": 20_000, "coverage": 0.4, "max_mfdt": 0.02},
        {"horizon": 400_000, "max_mfdt": 0.003},
        {"max_mfdt": 0.002},
        {"horizon": 20_000, "max_mfdt": 0.002, "restoration_cost": 1e6},
    ],
)
def test_the_printed_plan_typed_back_is_the_same_plan(plan, more):
    row = {"scale": 70_000, "shape": 1.5, **COSTS, "restoration_cost": 3500, **more}
    first = plan(row)
    interval = re.search(r"every ([\d.]+)", first["shown"])[1]
    life = re.search(r"\(after ([\d.]+)\)", first["shown"])
    assert first["interval"] * (1 - 1e-4) < float(interval) < first["interval"]
    again = plan(row | {"current_interval": interval, "current_restoration_age": life and life[1]})
    assert again["current_cost_rate"] == pytest.approx(first["cost_rate"], rel=2e-4)
    assert again["current_breaks_limit"] is False


@pytest.mark.parametrize(
    ("typed", "options", "judged"),
    [
        (6666, [], 20_000 / 3),
        (6665, [], 6665),
        (6666.5, [], 6666.5),
        (6666, ["--packages", "A=6666"], 6666),
        (303.03, [], 20_000 / 66),
        (1333, [], 1333),
        (67, [], 67),
        (30_000, [], 30_000),
    ],
)
def test_only_a_last_digit_is_forgiven(plan, typed, options, judged):
    row = {"mtbf": 50_000, **COSTS, "horizon": 20_000}
    found = plan(row | {"current_interval": typed}, *options)
    assert found["current_cost_rate"] == pytest.approx(by_hand.judge(row, judged).cost, rel=1e-9)


@pytest.mark.parametrize(("worst", "mean"), [(0.001, 0.5), (0.5, 0.001)])
def test_one_broken_limit_of_two_is_a_breach(plan, worst, mean):
    row = {"mtbf": 1e4, "current_interval": 100, "max_mfdt": worst, "max_mean_mfdt": mean}
    assert plan(row)["current_breaks_limit"] is True


def test_an_interval_is_evened_to_the_life_and_not_the_horizon(plan):
    row = {"scale": 9000, "shape": 2, **COSTS, "restoration_cost": 900, "horizon": 25_000}
    found = plan(row | {"current_interval": 3333.3, "current_restoration_age": 10_000})
    assert found["current_cost_rate"] == pytest.approx(by_hand.judge(row, 1e4 / 3, 1e4).cost)
