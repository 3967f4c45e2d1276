"""What a row is told to do. Expected values are from closed forms, or from by_hand.py."""

import re

import pytest

import by_hand

COSTS = {"inspection_cost": 30, "repair_cost": 170, "demand_rate": 1e-5, "accident_cost": 1e5}
VALVE = {"scale": 9000, "shape": 3, "max_mfdt": 0.04}
SEAL = {"scale": 50_000, "shape": 2, "coverage": 0.5, "horizon": 30_000, "max_mfdt": 0.02}


@pytest.mark.parametrize("limit", ["max_mfdt", "max_mean_mfdt"])
@pytest.mark.parametrize("costs", [COSTS, {}], ids=["costs", "no costs"])
def test_a_constant_rate_keeps_a_limit_that_binds(plan, limit, costs):
    row = {"mtbf": 50_000, limit: 0.002, **costs}
    found = plan(row)
    assert found["interval"] == pytest.approx(by_hand.best(row)[0])
    assert (found[limit], found["mean_mfdt"]) == pytest.approx((0.002, 0.002))


@pytest.mark.parametrize("more", [{}, {"horizon": 20_000}, {"max_mfdt": 0.03}])
def test_a_limit_on_the_peak_is_kept_and_judges_todays_plan(plan, more):
    row = {"scale": 9000, "shape": 3, "max_peak": 0.07, "restoration_cost": 1000, **COSTS, **more}
    found = plan(row | {"category": 8, "current_interval": 950, "current_restoration_age": 9500})
    best, today = by_hand.judge(row, *by_hand.best(row)), by_hand.judge(row, 950, 9500)
    assert (found["cost_rate"], found["max_peak"]) == (pytest.approx(best.cost), 0.07)
    assert f"peak {best.peak:.4g} ≤ 0.07" in found["shown"]
    assert f"peak {today.peak:.4g} > 0.07 (breaks the limit)" in found["shown"]


def test_a_limit_on_the_peak_needs_no_costs(plan):
    row = {"scale": 9000, "shape": 3, "horizon": 9000, "max_peak": 0.1}
    assert plan(row)["interval"] == pytest.approx(by_hand.best(row)[0])
    found = plan(row | {"coverage": 0.5})
    assert "at best, the peak unavailability is 0.393, where 0.1 is" in found["reason"]  # 1 - e^-½
    assert "nearest plan: worst" in plan(row | {"coverage": 0.5, "max_mfdt": 0.3})["shown"]


def test_category_8_gets_a_task_where_none_would_be_cheaper(plan):
    row = {"mtbf": 1e7, "horizon": 10_000, "max_mfdt": 0.01, **COSTS, "accident_cost": 10}
    economic = plan(row | {"category": 9})
    assert economic["strategy"] == "no task"
    assert "no inspection before the end of its horizon" in economic["warning"]
    assert "averaging" not in economic["warning"]  # even its peak is within the limit
    assert plan(row | {"category": 8})["strategy"] == "inspect"


def test_a_limit_on_the_mean_is_kept_and_is_the_figure_shown(plan):
    row = {"mtbf": 1e6, "coverage": 0.7, "horizon": 60_000, "max_mean_mfdt": 0.011}
    found = plan(row | {"current_interval": 12_000})
    mean, today = by_hand.judge(row, *by_hand.best(row)), by_hand.judge(row, 12_000)
    assert found["mean_mfdt"] == pytest.approx(mean.mean)
    assert f"mean {mean.mean:.4g} ≤ 0.011" in found["shown"]
    assert f"mean {today.mean:.4g} > 0.011 (breaks the limit)" in found["shown"]
    assert f"{mean.worst:.4g}" not in found["shown"]


def test_a_row_without_costs_falls_on_a_check(plan):
    found = plan({"mtbf": 40_000, "max_mfdt": 0.01}, "--packages", "A=250,B=750,C=1000")
    assert (found["interval"], found["inspection_package"]) == (750, "B")  # 805 would be allowed
    assert "fewest inspections on the checks offered" in found["reason"]
    assert "Inspect at each B check (every 750) " in found["shown"]


@pytest.mark.parametrize("more", [{}, {"horizon": 20_000}, {"restoration_effect": 0.8}])
def test_a_row_without_costs_keeps_todays_restoration(plan, more):
    row = VALVE | more | {"current_restoration_age": 6500}
    count = next(k for k in range(1, 99) if by_hand.usage(row, 6500 / k, 6500) <= 1)
    found = plan(row)
    assert (found["inspections"], found["restoration_age"]) == (count, 6500)
    assert "restoration is kept, and these are the fewest inspections at equal" in found["reason"]
    check = next(t for t in (2000, 900, 400, 100) if by_hand.usage(row, t, 6500) <= 1)
    found = plan(row, "--packages", "A=100,B=400,C=900,D=2000,E=7000")
    assert (found["interval"], found["restoration_age"]) == (check, 6500)
    assert ("and inspect and restore after 6500" in found["shown"]) == bool(6500 % check)


def test_a_restoration_at_or_past_the_horizon_never_comes(plan):
    found = plan(VALVE | {"horizon": 7000, "current_restoration_age": 7000})
    assert (found["strategy"], found["restoration_age"]) == ("inspect", None)
    assert "nothing is restored" in found["reason"]
    assert "up to an age of 7000" in found["shown"]


def test_a_life_too_long_for_the_unseen_faults(plan):
    found = plan(SEAL | {"current_restoration_age": 25_000})
    lowest = min(by_hand.judge(SEAL, 25_000 / k, 25_000).worst for k in range(1, 60))
    assert (found["strategy"], found["worst_mfdt"]) == ("redesign", pytest.approx(lowest))
    age = re.search(r"at an age of (\d+) \(give current_restoration_age", found["reason"])[1]
    assert plan(SEAL | {"current_restoration_age": age})["strategy"] == "inspect and restore"


@pytest.mark.parametrize(
    ("row", "checks"),
    [
        (SEAL, {}),
        (SEAL | COSTS, {}),
        (SEAL | COSTS, {"A": 3000}),
        (SEAL | {"max_mfdt": 0.05}, {}),
        ({"mtbf": 20_000, "max_mfdt": 0.01}, {"A": 1000}),
        ({"mtbf": 20_000, "max_mean_mfdt": 1e-3, "channels": 2, "common_cause": 0.5}, {"A": 1000}),
        (VALVE | COSTS | {"restoration_cost": 900}, {"A": 7000}),
        (VALVE | {"horizon": 12_000}, {"A": 1000}),
    ],
)
def test_each_remedy_works_and_those_left_out_do_not(plan, row, checks):
    def answer(changes=None, **more):
        text = ",".join(f"{name}={time}" for name, time in (checks | more).items())
        return plan(row | (changes or {}), *(["--packages", text] if text else []))

    def works(changes=None, **more):
        return answer(changes, **more)["strategy"] != "redesign"

    assert not works()
    reason, life = answer()["reason"], "scale" if "scale" in row else "mtbf"
    assert ("on the checks offered" in reason, "at equal" in reason) == (bool(checks), not checks)
    check = re.search(r"adding a check at an interval of (\d+)", reason)
    assert bool(check) == (bool(checks) and works(Z=check[1] if check else 10))
    assert ("finds every fault" in reason) == works({"coverage": 1})
    second = {"channels": row.get("channels", 1) + 1, "common_cause": row.get("common_cause", 0.1)}
    assert (f"common cause of {second['common_cause']:.0%}" in reason) == works(second)
    assert works({life: row[life] * int(re.search(r"lasts (\d+) times", reason)[1])})
    restoring = re.search(r"restoring the unit at an age of (\d+) \(give (\w+)\)", reason)
    assert bool(restoring) == ("shape" in row and "restoration_cost" not in row)
    assert not restoring or works({restoring[2]: restoring[1]})


def test_no_redesign_beside_a_present_plan_that_keeps_its_limit(plan):
    row = {"mtbf": 20_000, "max_mfdt": 0.01}
    found = plan(row | {"current_interval": 300}, "--packages", "A=1000")
    assert (found["strategy"], found["current_breaks_limit"], found["status"]) == (None, False, 1)
    assert "keeps the limit, so it can stay, but no plan on the checks" in found["reason"]
    found = plan(row | {"current_interval": 500}, "--packages", "A=1000")
    assert (found["strategy"], found["current_breaks_limit"]) == ("redesign", True)
    assert "Redesign, or add a shorter check" in found["shown"]
    assert f"at best: worst {by_hand.judge(row, 1000).worst:.4g} > 0.01" in found["shown"]


@pytest.mark.parametrize(
    ("row", "how"),
    [
        ({"mtbf": 50_000, **COSTS}, "Today's plan costs less"),
        ({"mtbf": 50_000, "max_mfdt": 0.02}, "keeps the limit and takes fewer"),
        ({"mtbf": 50_000, "max_mfdt": 0.02, "horizon": 9000}, "keeps the limit and takes fewer"),
    ],
)
def test_a_present_plan_that_beats_the_checks_is_pointed_out(plan, row, how):
    warning = plan(row | {"current_interval": 1700}, "--packages", "A=400")["warning"]
    assert re.search(f"{how}.* does not fall on the checks offered", warning)
    for same_or_worse in (400, 300, *[3000] * ("max_mfdt" in row)):
        assert not plan(row | {"current_interval": same_or_worse}, "--packages", "A=400")["warning"]


def test_the_cheapest_says_among_what(plan):
    row = VALVE | COSTS | {"restoration_cost": 900}
    assert "of inspection with restoration, at equal intervals, that meets" in plan(row)["reason"]
    both = plan(row | {"horizon": 20_000}, "--packages", "A=500,D=6500")
    assert "inspection alone or inspection with restoration, on the checks" in both["reason"]


def test_an_evident_failure_is_not_planned_whatever_else_its_row_holds(command, write_rows, plan):
    found = plan(VALVE | {"category": 5, "current_interval": 100})
    assert (found["strategy"], found["status"], found["warning"]) == (None, 0, None)
    assert found["reason"].endswith("failure finding does not apply. Today's plan is not judged.")
    rows = {"category": 6, "time_unit": "days"}, {"mtbf": 1e5, "max_mfdt": 0.1, "time_unit": "h"}
    assert command("plan", write_rows(*rows), "--packages", "A=5").exit_code == 0


def test_a_restoration_on_a_check_is_named_by_it(plan):
    found = plan(VALVE | {"current_restoration_age": 4000}, "--packages", "B=1000,D=4000")
    assert found["restoration_package"] == "D"
    assert "and restore at each D check (after 4000)" in found["shown"]
    assert "shorter check" not in plan(SEAL, "--packages", "B=1000")["shown"]


def test_a_plan_that_passes_by_averaging_is_flagged(plan):
    row = VALVE | {"horizon": 4950}
    assert by_hand.usage(row, 4950) <= 1 < by_hand.usage(row, 4950 / 2)
    again = next(k for k in range(2, 40) if by_hand.usage(row, 4950 / k) <= 1)
    warning = plan(row | {"current_interval": 4950})["warning"]
    for part in (
        "This plan keeps its limit only by averaging",
        "Today's plan keeps its limit only by averaging",
        "no inspection before the end of its horizon, and would break it if the horizon were "
        "divided into 2 equal cycles",
        f"climbs to {by_hand.judge(row, 4950).peak:.3g}",
        f"into {again} cycles would also keep it",
    ):
        assert part in warning
    warning = plan(VALVE | {"current_restoration_age": 4950})["warning"]
    assert "it would break it if each life were divided into 2" in warning
    assert "Frequent inspection does not keep" in plan(SEAL | {"max_mfdt": 0.12})["warning"]
    assert plan(VALVE | {"horizon": 7000})["warning"] is None


@pytest.mark.parametrize(
    ("row", "options", "reason"),
    [
        ({"mtbf": 1000}, [], "no costs and no limit"),
        (VALVE, [], "Give the horizon"),
        (VALVE | COSTS, [], "has no restoration_cost"),
        ({"mtbf": 1000, **COSTS, "inspection_cost": 0}, [], "Inspections are free"),
        (VALVE | {"max_mfdt": 1e-8, "current_restoration_age": 9000}, [], "100,000 cycles"),
        (VALVE | {"current_restoration_age": 900}, ["--packages", "A=901"], "longer than today's"),
    ],
)
def test_a_question_with_no_answer_is_never_given_one(plan, row, options, reason):
    found = plan(row, *options)
    assert (found["strategy"], found["status"]) == (None, 1)
    assert reason in found["reason"]
    assert "Not planned" in found["shown"]


@pytest.mark.parametrize("limit", ["max_mfdt", "max_mean_mfdt"])
def test_averaging_is_named_only_where_the_peak_is_over_the_limit(plan, limit):
    for value, named in ((0.006, True), (0.011, False)):  # the mean is 0.005, and the peak 0.01
        assert (
            "averaging" in plan({"mtbf": 1e6, "horizon": 1e4, limit: value})["warning"]
        ) == named


def test_a_worst_cycle_far_over_a_limit_on_the_mean(plan):
    row = {"scale": 9000, "shape": 3, "horizon": 9000, "max_mean_mfdt": 0.02}
    assert "over twice that" in plan(row)["warning"]
    assert plan(row | {"max_mfdt": 0.2})["warning"] is None
    assert plan(row | {"shape": 1.2})["warning"] is None


def test_remedies_on_checks_are_tried_on_the_shortest_and_restore_on_one(plan):
    row = VALVE | {"horizon": 12_000}
    reason = plan(row, "--packages", "A=700,B=5000")["reason"]
    assert "adding a check at an interval of 88;" in reason  # the first halving that will do
    assert by_hand.usage(row, 88) < 1 < by_hand.usage(row, 180)
    assert "restoring the unit at an age of 5600 " in reason
    assert by_hand.usage(row, 700, 5600) < 1
    assert "lasts 2 times" in reason


def test_a_kept_life_that_no_check_can_serve(plan):
    row = VALVE | {"current_restoration_age": 9000}
    found = plan(row, "--packages", "A=1500,B=3000")
    assert found["worst_mfdt"] == pytest.approx(by_hand.judge(row, 1500, 9000).worst)
    assert "Today's restoration after 9000 is kept." in found["reason"]
    assert "restoring the unit at an age of 4500 " in found["reason"]
    strict = row | {"max_mfdt": 1e-4, "horizon": 1e6}
    assert "more than 100,000 cycles" in plan(strict)["reason"]


def test_a_limit_that_no_usual_change_can_meet(plan):
    found = plan({"mtbf": 100, "max_mfdt": 1e-9}, "--packages", "A=100")
    assert "None of the usual changes" in found["reason"]


def test_too_many_cycles_in_a_kept_life_is_no_redesign(plan):
    # Missed faults alone give 1e-9, so only a count past the cap would meet the limit.
    row = VALVE | {"coverage": 1 - 1e-9, "max_mfdt": 1e-8, "current_restoration_age": 9000}
    found = plan(row)
    assert (found["strategy"], "more than 100,000 cycles" in found["reason"]) == (None, True)
