"""Planning from records that hold few failures or none. Expected values are closed forms."""

from pathlib import Path

import numpy as np
import pytest
from scipy.optimize import brentq

import by_hand

CLEAN = ["unit,age,event", "a,800,end", "b,1000,end", "c,300,start", "c,1500,end"]
SURE = ("--confidence", 0.95)


def inspected(failed_at, units=20):
    """Return a log of units inspected every 1000 up to 8000. Unit i fails at the ith age given."""
    failing = dict(enumerate(failed_at))
    return ["unit,age,result"] + [
        f"u{unit},{age},{'fail' if failing.get(unit) == age else 'pass'}"
        for unit in range(units)
        for age in range(1000, 8001, 1000)
    ]


@pytest.mark.parametrize("confidence", [0.9, 0.95])
def test_a_clean_record_is_planned_at_its_bound(plan, confidence):
    row = {"shape": 2.5, "max_mfdt": 0.1, "horizon": 1500}
    found = plan(row, "--confidence", confidence, log=CLEAN)
    scale = ((800**2.5 + 1000**2.5 + 1500**2.5 - 300**2.5) / -np.log(1 - confidence)) ** 0.4
    assert (found["scale"], found["shape"]) == pytest.approx((scale, 2.5))
    assert found["interval"] == pytest.approx(by_hand.best(row | {"scale": scale})[0])
    assert f"with {confidence:.0%} confidence that the scale is at least" in found["warning"]
    assert found["interval_at_estimate"] is None


def test_clean_inspections_count_only_what_they_can_see(plan):
    row = {"shape": 1, "coverage": 0.8, "max_mfdt": 0.1, "horizon": 8000, "current_interval": 8000}
    found = plan(row | {"max_mfdt": 0.05}, *SURE, log=inspected([]))
    assert found["scale"] == pytest.approx(0.8 * 20 * 8000 / np.log(20))
    assert found["current_breaks_limit"] is True
    assert "(unproven)" in found["shown"]
    assert "too few to show that today's plan keeps" in found["warning"]


def test_a_clean_record_needs_both_a_shape_and_a_confidence(plan):
    row = {"max_mfdt": 0.1, "horizon": 1500, "current_interval": 100}
    for found, shape, confidence in (
        (plan(row, log=CLEAN), True, True),
        (plan(row, *SURE, log=CLEAN), True, False),
        (plan(row | {"shape": 2}, log=CLEAN), False, True),
    ):
        assert (found["strategy"], found["current_breaks_limit"], found["status"]) == (
            None,
            None,
            1,
        )
        assert "column shape" in found["reason"] if shape else "Give a conf" in found["reason"]
        assert ("--confidence 0.95" in found["reason"]) == confidence
        assert "Today's plan cannot be judged" in found["warning"]


@pytest.mark.parametrize("failed_at", [[6000], [4000, 7000]])
def test_one_or_two_failures_fix_no_shape(plan, failed_at):
    row = {"max_mfdt": 0.05, "horizon": 8000, "current_interval": 1000}
    found, log = plan(row, log=inspected(failed_at)), inspected(failed_at)
    assert [found[key] for key in ("strategy", "current_breaks_limit", "shape")] == [None] * 3
    assert "too few to fix a shape" in found["reason"]
    assert ("Or give a confidence" in found["reason"]) == bool(
        plan(row, *SURE, log=log)["strategy"]
    )
    strict = plan(row | {"max_mfdt": 1e-7}, *SURE, log=log)
    assert "no plan at this confidence. The records hold only" in strict["reason"]
    cautious = plan(row | {"max_mfdt": 0.01}, *SURE, log=log)
    assert (cautious["interval_at_estimate"], "(unproven)" in cautious["shown"]) == (None, True)
    held = plan(row | {"shape": 1}, log=log)
    assert held["scale"] == pytest.approx(1000 / -np.log1p(-len(failed_at) / 160))
    assert (held["current_breaks_limit"], held["warning"].count("rests on")) == (False, 0)


@pytest.mark.parametrize(("failures", "cautioned"), [(3, True), (4, True), (5, False)])
def test_three_or_four_failures_get_a_caution(plan, failures, cautioned):
    found = plan(
        {"max_mfdt": 0.01, "horizon": 8000},
        log=inspected([7000, 3000, 5000, 8000, 6000][:failures]),
    )
    assert found["strategy"] == "inspect"
    assert (found["warning"] or "").count(f"rests on only {failures} failures") == cautioned


TEN = ["unit,age,event", *(f"a,{9000 * i},failure" for i in range(1, 11)), "a,100000,end"]
EDGE = 1e5 / brentq(lambda mean: 2 * (mean - 10 - 10 * np.log(mean / 10)) - 3.841459, 10, 30)


@pytest.mark.parametrize("figure", ["worst", "mean"])
def test_the_figure_beside_a_limit_is_at_the_regions_edge(plan, figure):
    limit = {"max_mfdt" if figure == "worst" else "max_mean_mfdt": 0.05}
    found = plan(
        {"shape": 1, "current_interval": 800, **limit}, *SURE, "--packages", "A=500,B=1000", log=TEN
    )
    proposed, today = (by_hand.judge({"mtbf": EDGE}, time).worst for time in (500, 800))
    assert (found["interval"], found["interval_at_estimate"]) == (500, 1000)
    assert found[f"{figure}_mfdt_at_confidence"] == pytest.approx(proposed)
    assert found[f"current_{figure}_mfdt_at_confidence"] == pytest.approx(today)
    assert found["worst_mfdt"] == pytest.approx(by_hand.judge({"mtbf": 1e4}, 500).worst)
    assert f"{figure} at 95% {proposed:.4g} ≤ 0.05" in found["shown"]
    assert f"{figure} at 95% {today:.4g} > 0.05 (unproven)" in found["shown"]
    assert "keeps the limit only at the estimate" in found["warning"]


@pytest.mark.parametrize(
    ("interval", "words"), [(400, "≤ 0.05 1 task"), (1500, "(breaks the limit)")]
)
def test_a_verdict_that_does_not_hang_on_the_confidence(plan, interval, words):
    found = plan({"shape": 1, "max_mfdt": 0.05, "current_interval": interval}, *SURE, log=TEN)
    assert (found["current_breaks_limit"], found["warning"]) == (interval > 1000, None)
    assert words in found["shown"]


def test_no_redesign_for_want_of_records(plan):
    row = {"shape": 1, "max_mfdt": 0.05}
    found = plan(row, *SURE, "--packages", "B=1000", log=TEN)
    assert found["strategy"] is None
    assert "At the estimate one does: Inspect at each B check" in found["reason"]
    assert "gathering more records" in found["reason"]
    found = plan(row, *SURE, "--packages", "C=2000", log=TEN)
    assert (found["strategy"], "more records" in found["reason"]) == ("redesign", False)
    assert "adding a check at an interval of 500;" in found["reason"]  # 1000 holds at the estimate
    found = plan(row, *SURE, "--packages", "C=2000", log=CLEAN)
    assert (found["strategy"], "too few to show whether" in found["reason"]) == (None, True)


def test_an_unbounded_shape_still_shows_a_breach_at_the_estimate(plan):
    log = [
        "unit,age,event",
        "a,5000,start",
        *(f"a,{t},failure" for t in (5500, 5800, 5900)),
        "a,6000,end",
    ]
    row = {"max_mfdt": 0.05, "horizon": 6000}
    found = plan(row | {"current_interval": 1000}, *SURE, log=log)
    assert (found["strategy"], found["current_breaks_limit"]) == (None, True)
    assert found["current_worst_mfdt_at_confidence"] is None
    found = plan(row | {"current_interval": 5}, *SURE, log=log)
    assert found["current_breaks_limit"] is None
    assert "At the estimate the decision would be: Inspect every" in found["reason"]
    assert "cannot be judged. At a confidence of 0.95 the records put no bound" in found["warning"]


def test_a_unit_that_may_wear_out_cannot_go_unrestored_with_confidence(plan):
    log = ["unit,age,event", *(f"a,{t},failure" for t in (50, 900, 2000, 4000, 7000)), "a,9000,end"]
    row = {"max_mfdt": 0.2, "current_interval": 10}
    assert plan(row, log=log)["current_breaks_limit"] is False  # the estimated shape is below 1
    assert "worst at 95% 1 > 0.2 (unproven)" in plan(row, *SURE, log=log)["shown"]


def test_a_confidence_does_not_touch_a_row_with_its_own_figures(plan):
    row = {"mtbf": 1e4, "max_mfdt": 0.05}
    found = plan(row, *SURE, log=TEN)
    assert found["interval"] == pytest.approx(by_hand.best(row)[0])
    assert found["worst_mfdt_at_confidence"] is None
    assert "--confidence does not apply" in found["warning"]


def test_a_log_from_midlife_says_what_the_other_reading_would_give(plan):
    log = ["unit,age,result"] + [
        f"u{unit},{age},{'fail' if (unit, age) == (0, 32_000) else 'pass'}"
        for unit in range(10)
        for age in (30_000, 32_000, 34_000)
    ]
    row = {"shape": 1, "max_mfdt": 0.02, "current_interval": 2000}
    late = plan(row, "--start", "first-record", log=log)
    assert (late["scale"], late["warning"]) == (pytest.approx(2000 / -np.log(0.95)), None)
    unsure, new = plan(row, log=log), plan(row, "--start", "new", log=log)
    assert (unsure["interval"], new["warning"]) == (new["interval"], None)
    for part in ("long first gap of 30000", "--start first-record", "Today's plan breaks"):
        assert part in unsure["warning"]
    assert f"Inspect every {int(10 * late['interval']) / 10:g}." in unsure["warning"]


def test_records_with_no_fit_give_their_reason(plan):
    found = plan({"max_mfdt": 0.1}, log=["unit,age,result", "a,5,pass", "b,5,fail"])
    assert (found["strategy"], found["warning"]) == (None, None)
    assert "all inspections are at one age. Hold the shape fixed in the column" in found["reason"]


def test_a_fit_that_misses_its_records_is_a_caution_of_the_row(plan):
    counts = [(age, 40 if age == 4 else 2) for age in range(1, 9)]
    log = [f"u,{age},{word}" for age, n in counts for word in (f"fail,{n}", f"pass,{200 - n}")]
    found = plan({"shape": 1, "max_mfdt": 0.01}, log=["unit,age,result,count", *log])
    assert "far from those that the fit expects" in found["warning"]


def test_the_records_are_blamed_only_when_a_confidence_leaves_no_plan(plan):
    row = {"shape": 1, "max_mfdt": 0.05}
    assert plan(row, *SURE, log=TEN)["reason"].startswith("With no costs given")
    assert plan(row | {"shape": 2}, *SURE, log=TEN)["reason"].startswith("This item's cycles")


def test_wear_that_the_records_only_allow_is_not_stated_as_fact(command, write_rows):
    log = ["unit,age,event", *(f"a,{t},failure" for t in (50, 900, 2000, 4000, 7000)), "a,9000,end"]
    Path("log.csv").write_text("\n".join(log))
    path = write_rows({"max_mfdt": 0.01, "current_interval": 1000})  # its first cycle breaks that
    command("plan", path, "--records", "log.csv", *SURE, "--output", "r.html")
    assert "so if it wears out, as the records allow, in" in Path("r.html").read_text("utf-8")
