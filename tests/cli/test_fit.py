import json
from pathlib import Path

import pytest

import hfmodels as hf
from hfmodels import study
from hfmodels.files import read_records

LOG = study.data_file("examples/inspections.csv")
TASKS = study.data_file("examples/tasks_for_records.csv")


def test_fit_says_what_it_found_and_plots_it(command):
    seats = study.data_file("field/valve_seats.csv")
    (row,) = json.loads(command("fit", seats, "--format", "json").stdout)["rows"]
    # A separate fit.
    assert (round(row["shape"], 5), round(row["laplace"], 5)) == (
        1.39958,
        2.37869,
    )
    shown = command("fit", seats, "--plot", "fit.png").stdout
    assert "wears out" in shown
    assert "watched from age 0" in shown
    assert Path("fit.png").read_bytes().startswith(b"\x89PNG")
    for ending in ("csv", "xlsx", "html"):
        assert command("fit", LOG, "--output", f"fit.{ending}").exit_code == 0
    assert "shape_bounds_lower" in Path("fit.csv").read_text(encoding="utf-8")


def test_a_task_with_no_estimate_says_so_and_the_rest_are_fitted(command):
    Path("log.csv").write_text(LOG.read_text() + "Door,D1,500,pass\n")
    result = command("fit", "log.csv", "--format", "json")
    assert result.exit_code == 1
    assert [row["shape"] is None for row in json.loads(result.stdout)["rows"]] == [
        False,
        False,
        True,
    ]
    assert "Door: There is no finite estimate" in result.stderr


def test_plan_goes_from_logs_to_intervals(command):
    def intervals(tasks, *options):
        result = command("plan", tasks, "--records", LOG, "--format", "json", *options)
        assert result.exit_code == 0
        return [row["interval"] for row in json.loads(result.stdout)["rows"]]

    detector = hf.HiddenFunction(process=read_records(LOG)[1].fit(shape=1))
    assert intervals(TASKS, "--confidence", 0.95)[1] == pytest.approx(
        hf.longest_interval(detector, max_mfdt=0.01, confidence=0.95).interval
    )
    Path("t.csv").write_text(
        "name,shape,coverage,max_mfdt,horizon\nsmoke detector,1,0.8,0.05,5000\n"
    )
    partly = hf.HiddenFunction(
        process=read_records(LOG)[1].fit(shape=1, coverage=0.8), coverage=0.8
    )
    assert intervals("t.csv") == [hf.longest_interval(partly, max_mfdt=0.05, horizon=5000).interval]


@pytest.mark.parametrize(
    ("row", "options", "message"),
    [
        ("Door,0.1,FH", ["--records", LOG], "no failure figures"),
        ("Relief valve,0.1,days", ["--records", LOG], "its records in FH"),
        ("Relief valve,0.1,FH", ["--confidence", 0.9], "Give them with --records"),
        ("Relief valve,0.1,FH", ["--records", LOG, "--confidence", 95], "below 1"),
    ],
)
def test_bad_requests_exit_2(command, row, options, message):
    Path("t.csv").write_text(f"name,max_mfdt,time_unit\n{row}\n")
    result = command("plan", "t.csv", *options)
    assert result.exit_code == 2
    assert message in result.stderr


def test_todays_plan_is_held_to_the_confidence_too(command):
    Path("t.csv").write_text("name,shape,max_mfdt,current_interval\nSmoke detector,1,0.05,3500\n")
    results = [
        command("plan", "t.csv", "--records", LOG, "--format", "json", *more)
        for more in ([], ["--confidence", 0.99])
    ]
    rows = [json.loads(result.stdout)["rows"][0] for result in results]
    assert rows[1]["interval"] < 3500 < rows[0]["interval"]
    assert [row["current_breaks_limit"] for row in rows] == [False, True]
