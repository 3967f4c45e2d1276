"""What the report says. tests/browser has how it looks, sorts, filters and prints."""

import hashlib
import re
from html import unescape
from pathlib import Path

import numpy as np
import pytest

import hfmodels as hf
from hfmodels import study
from hfmodels.files import read_records
from hfmodels.planning.report import plan_report

import by_hand

COSTS = {"inspection_cost": 30, "repair_cost": 170, "demand_rate": 1e-5, "accident_cost": 1e5}
VALVE = {"scale": 10_000, "shape": 3, **COSTS, "restoration_cost": 1000, "max_mfdt": 0.05}
TODAY = {"current_interval": 950, "current_restoration_age": 9500}


def text(html):
    return " ".join(unescape(re.sub("<[^>]*>", " ", html)).split())


def inside(html, element, attribute=""):
    return re.findall(
        f"<{element}(?: [^>]*?)??{attribute}(?: [^>]*)?>(.*?)</{element}>", html, re.S
    )


def section(html, name):
    return inside(html, "section", f' id="{name}"')[0]


def cells(table):
    return [[text(c) for c in re.findall("<t[dh][ >].*?</t[dh]>", r)] for r in inside(table, "tr")]


def drawn(figure, kind):
    """Return the heights of a chart's marks of one kind, read off against its y axis."""
    grid = re.search(r'class="grid" d="([^"]*)"', figure)[1]
    places = [float(y) for y in re.findall(r" ([\d.]+)H", grid)]
    ticks = [float(each.replace(",", "")) for each in inside(figure, "text", ' class="up"')]
    path = re.search(f'<path class="{kind}" d="([^"]*)"', figure)[1]
    ys = re.findall(r"V([\d.-]+)" if "steps" in kind else r"[ML][\d.]+ ([\d.-]+)", path)
    return np.polyval(np.polyfit(places, ticks, 1), np.array(ys, dtype=float))


def across(figure, kind, scale=np.array):
    """Return where a chart's marks of one kind are, read off against its x axis."""
    ticks = re.findall(r'<text x="(\d+)" y="\d+">([\d,.]+)</text>', figure)
    places, values = np.array([(x, value.replace(",", "")) for x, value in ticks], dtype=float).T
    path = re.search(f'<path class="{kind}" d="([^"]*)"', figure)[1]
    xs = np.array(re.findall(r"[MLH]([\d.]+)", path), dtype=float)
    assert 58 <= xs.min() <= xs.max() <= 312  # within the axes
    return np.polyval(np.polyfit(places, scale(values), 1), xs)


@pytest.fixture
def report(command, write_rows):
    def make(*rows, options=()):
        assert command("plan", write_rows(*rows), "--output", "r.html", *options).exit_code < 2
        return Path("r.html").read_text(encoding="utf-8")

    return make


def test_a_peak_is_drawn_and_named_as_a_peak(report):
    row = {name: value for name, value in VALVE.items() if name != "max_mfdt"} | {"max_peak": 0.07}
    html = report(row | TODAY)
    assert "Proposed MFDT or peak" in cells(section(html, "tasks"))[0]
    assert "or on the peak, which is" in text(html)
    by_cycle = next(each for each in inside(html, "figure") if "The peak of each cycle" in each)
    peaks = -np.expm1(-np.diff((950 * np.arange(11) / 10_000) ** 3))  # Eq. 2 at each cycle's end
    assert drawn(by_cycle, "today steps").max() == pytest.approx(peaks.max(), abs=0.003)
    assert "Limit, 0.07" in text(by_cycle)


def test_todays_and_the_proposed_figures_are_each_in_their_place(report):
    html = report(VALVE | TODAY | {"time_unit": "FH"})
    today = [f"{x:.4g}" for x in by_hand.judge(VALVE, 950, 9500)]
    new = [f"{x:.4g}" for x in by_hand.judge(VALVE, *by_hand.best(VALVE))]
    head, row = cells(section(html, "tasks"))
    assert dict(zip(head, row, strict=True)) == {
        "Row": "2",
        "Task": "task 0 Breach today",
        "Limit": "0.05 worst",
        "Today's interval": "950 FH restored at 9500",
        "Today's MFDT": f"▲ {today[1]}",
        "Today's cost": today[0],
        "Proposed decision": (
            "Inspect every 645.18 FH, and restore at inspection 12 (after 7742.2 FH)"
        ),
        "Proposed MFDT": new[1],
        "Proposed cost": new[0],
    }
    assert cells(inside(html, "table", ' class="comparison"')[0]) == [
        ["Figure", "Today", "Proposed", "Limit"],
        ["Inspected every", "950 FH", "645.18 FH", ""],
        ["Restored after", "9500 FH", "7742.2 FH", ""],
        ["Cost per FH", today[0], new[0], ""],
        ["Worst cycle's MFDT", f"▲ {today[1]}", new[1], "0.05"],
        ["Mean MFDT", today[2], new[2], ""],
        ["Peak chance of being failed", today[3], new[3], ""],
    ]
    opening = text(section(html, "summary"))
    assert f"{new[0]} per FH, against {today[0]} today, or 7.3% more" in opening
    assert "At every 950 FH, the worst cycle's MFDT is 0.104, where 0.05 is allowed" in opening
    assert [row[::3] for row in cells(inside(html, "table", ' class="options"')[0])][-1] == [
        "Inspect and restore",
        "Chosen.",
    ]


def test_the_charts_show_the_figures_of_the_text(report):
    by_cycle, by_interval, cost = inside(report(VALVE | TODAY), "figure")
    for role, plan in (("today", (950, 9500)), ("proposed", by_hand.best(VALVE))):
        figures, steps = by_hand.judge(VALVE, *plan), drawn(by_cycle, f"{role} steps")
        assert len(steps) == round(plan[1] / plan[0])
        assert (steps.max(), steps.mean()) == pytest.approx(figures[1:3], rel=0.01)
        assert drawn(by_interval, f"{role} points") == pytest.approx(figures.worst, rel=0.01)
        assert drawn(cost, f"{role} points") == pytest.approx(figures.cost, rel=0.01)
        assert across(by_cycle, f"{role} steps")[-1] == pytest.approx(plan[1], rel=0.01)
        assert across(cost, f"{role} points", np.log) == pytest.approx(np.log(plan[0]), abs=0.02)
    assert ("Worst cycle's MFDT against" in unescape(by_interval), "Cost per" in cost) == (
        True,
        True,
    )
    for figure in (by_cycle, by_interval):
        assert drawn(figure, "limit") == pytest.approx(0.05, rel=0.01)
    life = by_hand.best(VALVE)[1]
    ends = [by_hand.judge(VALVE, life / count, life).worst for count in (36, 4)]
    assert drawn(by_interval, "other line")[[0, -1]] == pytest.approx(ends, rel=0.01)
    ends = [by_hand.judge(VALVE, life / count, life).cost for count in (36, 4)]
    assert drawn(cost, "other line")[[0, -1]] == pytest.approx(ends, rel=0.01)
    assert "for a new unit up to its restoration" in by_cycle
    assert "restoration after 7742.2. Today's plan may lie off the line" in by_interval


def test_a_chart_that_starts_from_a_settled_age_says_so(report):
    row = VALVE | {"restoration_effect": 0.8}
    interval, life = by_hand.best(row)
    figure = inside(report(row), "figure")[0]
    settled = float(
        re.search(r"not from new but at a settled age of ([\d.]+) \(proposed", figure)[1]
    )
    assert settled == pytest.approx(life / 4, rel=1e-4)
    mean = by_hand.judge(row, interval, life).mean
    assert drawn(figure, "proposed steps").mean() == pytest.approx(mean, rel=0.01)


def test_a_limit_on_the_mean_is_drawn_against_the_mean(report):
    row = {"mtbf": 1e6, "coverage": 0.7, "horizon": 60_000, "max_mean_mfdt": 0.011}
    html, mean = report(row), by_hand.judge(row, *by_hand.best(row)).mean
    by_cycle, by_interval = inside(html, "figure")
    assert ('class="limit"' in by_cycle, "single ones may lie above it" in by_cycle) == (
        False,
        True,
    )
    assert drawn(by_interval, "proposed points") == pytest.approx(mean, rel=0.01)
    assert cells(section(html, "tasks"))[1][2::5] == ["0.011 mean", f"{mean:.4g}"]


def test_it_opens_on_what_needs_a_decision_and_draws_all_of_that(report, monkeypatch):
    monkeypatch.setattr(plan_report, "MAX_ROUTINE_CHARTS", 1)
    steady = {"mtbf": 1e4, "max_mfdt": 0.01}
    html = report(
        steady,
        steady | {"category": 9},
        {"category": 6},
        {"mtbf": 1e7, "max_mfdt": 0.01, "horizon": 1000},
        steady | {"coverage": 0.5, "horizon": 1e4},
        {"scale": 1e4, "shape": 0.5, "max_mfdt": 0.01},
        steady | {"current_interval": 300},
        {"scale": 1e4, "shape": 2, "max_mfdt": 0.01, "current_interval": 300},
    )
    opening = text(section(html, "summary"))
    assert (
        "5 of 8 tasks need a decision. 2 over the limit today 2 with no answer "
        "1 to redesign 1 with a caution" in opening
    )
    assert "not given for 5 tasks with a limit" in opening
    assert re.findall(r"task (\d) \.", opening) == list("767543")
    assert [row[0] for row in cells(section(html, "tasks"))[1:]] == list("98765234")
    charted = [bool(inside(section(html, f"row-{row}"), "figure")) for row in range(2, 10)]
    assert charted == [True, False, False, True, True, True, True, True]
    assert all(text(inside(figure, "figcaption")[0]) for figure in inside(html, "figure"))
    assert "Proposed: Inspect every 201.34." in opening
    assert "is allowed. The row has no new plan." in opening
    assert "task 3 . This plan has no inspection before" in opening
    assert opening.count("Give the horizon") == 2
    assert re.findall(r'href="#(\w+)" class="tile', html) == re.findall(
        r'<h2 id="(\w+)"', section(html, "summary")
    )
    assert "for a new unit over the horizon" in section(html, "row-5")
    assert "goes on rising towards 1" in section(html, "row-9")
    unjudged = text(section(report(steady), "summary"))
    assert "whether the limit is met today. Today's plan was not judged" in unjudged
    judged = steady | {"current_interval": 1}
    partly = text(section(report(judged, steady), "summary"))
    assert "For 1 task, it is not known whether the limit is met today." in partly
    assert "No task needs a decision" not in unjudged + partly
    assert "No task needs a decision." in text(section(report(judged), "summary"))
    assert "over the limit today" not in unjudged
    assert "0 over the limit today" in text(
        section(report(steady | {"current_interval": 1}), "summary")
    )


def test_inputs_are_as_typed_and_the_run_is_recorded(report):
    row = {
        "MTTF (h)": "4.0E+04",
        "Required availability": "99 %",
        "Zone": "<131>",
        "horizon (h)": "",
    }
    html = report(row, options=["--packages", "A=500", "--decimal", "."])
    assert (
        "name task 0 MTTF (h) (read as mtbf) 4.0E+04 Required availability (read as "
        "min_availability) 99 % Zone (not used) <131> These amount to a limit of 0.01"
    ) in text(section(html, "row-2"))
    digest = hashlib.sha256(Path("tasks.csv").read_bytes()).hexdigest()
    assert text(section(html, "terms")).endswith(
        f"hfmodels {hf.__version__} Input file tasks.csv SHA-256 {digest} "
        "--packages A=500 --decimal ."
    )
    assert "not used: Zone" in text(section(html, "summary"))


def test_with_records_it_shows_the_fit_and_what_the_confidence_changed(report, plan):
    log = study.data_file("examples/inspections.csv")
    row = {"name": "Smoke detector", "shape": 1, "max_mfdt": 0.05, "current_interval": 3500}
    html = report(row, options=["--records", log, "--confidence", 0.99])
    found, page = plan(row, "--records", log, "--confidence", 0.99), section(html, "row-2")
    assert f"would have been: Inspect every {int(found['interval_at_estimate'])}" in text(page)
    assert f"One failure is expected by {found['scale']:.0f} FH" in text(page)
    edge = found["current_worst_mfdt_at_confidence"]
    assert cells(section(html, "tasks"))[1][1:5] == [
        "Smoke detector Unproven today",
        "0.05 worst, at 99%",
        "3500 FH",
        f"▲ {edge:.4g}",
    ]
    by_interval, records = inside(page, "figure")
    assert drawn(by_interval, "today points") == pytest.approx(edge, rel=0.01)
    failures = log.read_text(encoding="utf-8").partition("Smoke detector")[2].count("fail")
    assert drawn(records, "other points").sum() == pytest.approx(failures, abs=0.1)
    assert hashlib.sha256(log.read_bytes()).hexdigest() in html
    assert "edge of the records' 99% region." in text(by_interval)
    assert {"Confidence", "Scale and shape"} < set(inside(section(html, "terms"), "dt"))
    bands = read_records(log)[1].fit(shape=1).found_and_expected()
    tops = drawn(records.replace("V", "L0 "), "guide range")[1::2]
    assert tops == pytest.approx(bands.expected + 2 * bands.error, abs=0.05)
    assert "No confidence was asked for" in report(row, options=["--records", log])


def test_records_with_no_fit_are_drawn_too(report):
    Path("log.csv").write_text("unit,age,result,count\na,5,pass,7\na,9,pass,4\nb,3,pass,2\n")
    page = section(
        report({"max_mfdt": 0.1, "current_interval": 2}, options=["--records", "log.csv"]), "row-2"
    )
    assert "They hold no failures in 13 inspections, up to an age of 9." in page
    assert drawn(inside(page, "figure")[0], "other steps")[[0, -1]] == pytest.approx(
        [9, 4], abs=0.05
    )


def test_the_report_of_a_fit(command):
    seats = study.data_file("field/valve_seats.csv")
    command("fit", seats, "--shape", 1.4, "--output", "r.html")
    html = Path("r.html").read_text(encoding="utf-8")
    assert "Units 41 Failures 48" in text(html)  # as Nelson gives them
    assert f"{hashlib.sha256(seats.read_bytes()).hexdigest()} --shape 1.4" in text(html)
    (figure,) = inside(html, "figure")
    assert drawn(figure, "other steps")[-1] == pytest.approx(
        drawn(figure, "proposed line")[-1], rel=0.25
    )


def test_at_a_confidence_no_cycle_is_drawn_below_its_estimate(report, plan):
    failed = {0: 3000, 1: 7000, 2: 9000, 3: 10_000}
    log = ["unit,age,result"] + [
        f"{unit},{age},{'fail' if failed.get(unit) == age else 'pass'}"
        for unit in range(12)
        for age in range(1000, 10_001, 1000)
    ]
    row = {"max_mfdt": 0.02, "current_interval": 1000, "current_restoration_age": 8000}
    found = plan(row, "--confidence", 0.95, log=log)
    html = report(row, options=["--records", "log.csv", "--confidence", 0.95])
    steps = drawn(inside(html, "figure")[0], "today steps")
    assert steps.max() == pytest.approx(found["current_worst_mfdt_at_confidence"], rel=0.01)
    assert steps[-1] > 1.5 * found["current_worst_mfdt"]
    assert "Peak chance of being failed, at the estimate" in html


def test_a_long_list_is_folded_and_doing_nothing_is_captioned(report):
    idle = {"mtbf": 1e4, **COSTS, "accident_cost": 10, "current_interval": 100}
    html = report(idle, *[{"mtbf": 1e4, "max_mfdt": 0.01, "current_interval": 900}] * 9)
    assert "The proposal is to do nothing, which costs 0.0001." in section(html, "row-2")
    (folded,) = inside(html, "details")
    assert (text(folded).split()[0], len(inside(folded, "li"))) == ("5", 5)


def test_the_first_life_is_drawn_if_it_is_the_worst(report):
    row = {"scale": 1e5, "shape": 0.6, "restoration_effect": 0.5, "current_restoration_age": 5000}
    html = report(row | {"max_mfdt": 0.02})
    figure, shown = inside(html, "figure")[0], cells(section(html, "tasks"))[1][7]
    assert drawn(figure, "proposed steps")[0] == pytest.approx(float(shown), rel=0.01)
    assert "for a new unit" in figure


def test_each_kind_of_row_has_its_own_figures(report):
    steady = {"mtbf": 1e4, "current_interval": 100}
    html = report(
        steady | COSTS,
        steady | {"max_mfdt": 0.01},
        steady | {"max_mfdt": 0.001, "current_interval": 1000},
        {"scale": 1e4, "shape": 0.5, "max_mean_mfdt": 0.01, "current_interval": 100},
        options=["--packages", "A=150"],
    )
    today, check, late = (f"{by_hand.judge(steady, time).worst:.4g}" for time in (100, 150, 1000))
    assert {row[0]: row[2:5] + row[7:8] for row in cells(section(html, "tasks"))[1:]} == {
        "2": ["–", "100", today, check],
        "3": ["0.01 worst", "100", today, check],
        "4": ["0.001 worst", "1000", f"▲ {late}", f"▲ at best {check}"],
        "5": ["0.01 mean", "100", "not judged", "–"],
    }
    assert html.count('<tr class="over"') == 1
    sound, stuck = section(html, "row-3"), section(html, "row-4")
    assert "<p>Today's plan keeps the limit" in sound
    assert '<p class="alarm">Today\'s plan breaks the limit' in stuck
    assert cells(inside(sound, "table")[0])[2] == ["Restored after", "never", "never", ""]
    assert [row[2] for row in cells(inside(stuck, "table")[0])[1:]].count("–") == 4
    options = cells(inside(section(html, "row-2"), "table", ' class="options"')[0])
    assert [row[:2] for row in options[1:3]] == [["No task", "–"], ["Inspect, at A", "150"]]
    assert options[1][3].startswith("It costs 1 per unit of time")


def test_what_the_confidence_changed_in_each_case(report, plan):
    def page(row, failures, *more):
        log = ["unit,age,event", *(f"a,{age},failure" for age in failures), "a,100000,end"]
        Path("log.csv").write_text("\n".join(log))
        options = ["--records", "log.csv", "--confidence", 0.95, *more]
        return text(section(report(row, options=options), "row-2"))

    row, ten = {"shape": 1, "max_mfdt": 0.01, **COSTS}, range(9000, 90_001, 9000)
    shown = page(row, ten)
    sure, hopeful = (
        plan(row, "--records", "log.csv", *more) for more in (["--confidence", 0.95], [])
    )
    assert f"adds {sure['cost_rate'] / hopeful['cost_rate'] - 1:.1%} to the cost" in shown
    assert "MFDT, at 95% confidence 0.01 0.01 Worst cycle's MFDT, at the estimate" in shown
    assert "Nothing: the decision at the estimate is the same" in page(
        row, ten, "--packages", "A=9"
    )
    shown = page(row, [])
    assert "no failures in 1 unit" in shown
    assert "Without it, these records give no plan" in shown
    assert "at the estimate" not in shown
    guessed = page({"max_mfdt": 0.01, "horizon": 1e4, "current_interval": 9}, [3e4, 6e4])
    assert "Peak chance" not in guessed
