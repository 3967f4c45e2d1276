"""Every row of the example lists, against the brute force in by_hand.py."""

import csv
import json
from contextlib import suppress

import numpy as np
import pytest
from scipy.optimize import minimize

from hfmodels import study

import by_hand


def read(name):
    with study.data_file(f"examples/{name}").open(encoding="utf-8") as file:
        rows = [{key: cell for key, cell in row.items() if cell} for row in csv.DictReader(file)]
    for row in rows:
        for key in row:
            with suppress(ValueError):
                row[key] = float(row[key])
    return rows


STRATEGIES = {
    "Cabin pressure relief valve": "inspect and restore",
    "Cargo smoke detectors": "inspect",
    "Standby hydraulic pump": "inspect and restore",
    "Ram air turbine": "inspect and restore",
    "Engine fire bottle switch": "inspect",
    "Overspeed sensors": "inspect and restore",
    "Standby radio": "inspect",
    "Galley drain heater backup": "no task",
    "Emergency light battery": "inspect",
    "Fuel shut-off valve": "redesign",
    "Standby cooling fan": "inspect",
    "Cabin reading light": None,
}
ROWS = read("tasks.csv")


def close(found, expected, rel):
    return list(found) == [each and pytest.approx(each, rel=rel) for each in expected]


def figures(found, prefix=""):
    keys = ("cost_rate", "worst_mfdt", "mean_mfdt", "peak_unavailability")
    return tuple(found[prefix + key] for key in keys)


@pytest.mark.parametrize("row", ROWS, ids=lambda row: row["name"])
def test_a_row_of_the_example(plan, row):
    found = plan(row)
    assert (found["strategy"], found["status"]) == (STRATEGIES[row["name"]], 0)
    assert (found["category"], found["time_unit"], found["warning"]) == (
        row["category"],
        "FH",
        None,
    )
    if found["strategy"] is None:
        assert "Does not apply" in found["shown"]
        return
    best = by_hand.best(row)
    if found["strategy"] == "redesign":
        lowest = min(by_hand.judge(row, row["horizon"] / count).worst for count in range(1, 41))
        assert (best, found["worst_mfdt"]) == (None, pytest.approx(lowest))
    elif found["strategy"] == "no task":
        neglect = row["accident_cost"] * row["demand_rate"]
        assert found["cost_rate"] == pytest.approx(neglect)
        assert neglect < by_hand.judge(row, *best).cost
    else:
        assert close((found["interval"], found["restoration_age"]), best, rel=1e-5)
        assert close(figures(found), by_hand.judge(row, *best), rel=1e-5)
    if "current_interval" in row:
        today = row["current_interval"], row.get("current_restoration_age")
        assert (found["current_interval"], found["current_restoration_age"]) == today
        assert figures(found, "current_") == pytest.approx(by_hand.judge(row, *today))
        usage = by_hand.usage(row, *today)
        assert found["current_breaks_limit"] == (usage > 1 if usage else None)


def test_the_lists_cost_is_the_sum_of_its_rows(command):
    path = study.data_file("examples/tasks.csv")
    document = json.loads(command("plan", path, "--format", "json").stdout)
    costed = [row for row in document["rows"] if row["cost_rate"]]
    both = [row for row in costed if row["current_cost_rate"]]
    total = sum(row["cost_rate"] for row in costed)
    assert document["summary"] == {"cost_rate": pytest.approx(total), "costed_rows": 8}
    proposed, today = (sum(row[key] for row in both) for key in ("cost_rate", "current_cost_rate"))
    assert command("plan", path).stdout.splitlines()[-3:] == [
        "12 tasks: 5 inspect, 4 inspect and restore, 1 no task, 1 redesign, 1 does not apply.",
        "Today's plan breaks its limit for 4 of them.",
        f"As proposed, the 8 tasks with a cost come to {total:.4g} per FH. For the 6 with a cost "
        f"today too, that is {proposed:.4g} against {today:.4g} today, or "
        f"{1 - proposed / today:.1%} less.",
    ]


def test_costs_in_different_units_of_time_are_not_added(command, write_rows):
    path = write_rows(*(ROWS[6] | {"time_unit": unit} for unit in ("h", "days", "hours")))
    assert json.loads(command("plan", path, "--format", "json").stdout)["summary"] == {
        "cost_rate": None,
        "costed_rows": 3,
    }
    one = by_hand.judge(ROWS[6], *by_hand.best(ROWS[6])).cost
    today = by_hand.judge(ROWS[6], 500).cost
    assert command("plan", path).stdout.splitlines()[-2:] == [
        f"As proposed, the 2 tasks with a cost come to {2 * one:.4g} per h, against "
        f"{2 * today:.4g} today, or {1 - one / today:.1%} less.",
        f"As proposed, the 1 task with a cost comes to {one:.4g} per day, against {today:.4g} "
        f"today, or {1 - one / today:.1%} less.",
    ]


@pytest.mark.parametrize("row", read("tasks_for_records.csv"), ids=lambda row: row["name"])
def test_a_row_of_the_example_with_records(plan, row):
    lines = study.data_file("examples/inspections.csv").read_text(encoding="utf-8").splitlines()
    cycles, last = [], {}
    for task, unit, age, result in csv.reader(lines[2:]):
        if task == row["name"]:
            cycles.append((last.get(unit, 0), float(age), result == "fail"))
            last[unit] = float(age)
    start, end, failed = np.array(cycles).T

    def deviance(x):
        scale, shape = np.exp(x[0]), row.get("shape", x[1])
        exposed = (end / scale) ** shape - (start / scale) ** shape
        return -2 * np.where(failed, np.log(-np.expm1(-exposed)), -exposed).sum()

    x = minimize(deviance, [9, 2], method="Nelder-Mead", options={"xatol": 1e-9, "fatol": 1e-12}).x
    fitted = {"scale": np.exp(x[0]), "shape": row.get("shape", x[1])}
    found = plan(row, log=lines)
    assert {key: found[key] for key in fitted} == pytest.approx(fitted, rel=1e-5)
    best = by_hand.best(row | fitted)
    assert close((found["interval"], found["restoration_age"]), best, rel=1e-4)


def test_a_cost_with_no_new_plan_is_not_left_out_in_silence(command, write_rows):
    stuck = ROWS[9] | {"current_interval": 1000}
    cost = f"{by_hand.judge(stuck, 1000).cost:.4g} per FH"
    assert f"Today's cost is {cost} for 1 task with no" in command("plan", write_rows(stuck)).stdout
    shown = command("plan", write_rows(stuck, ROWS[6])).stdout
    assert f"This leaves out 1 task with no new plan, for which today's cost is {cost}." in shown
