import csv
import json
import math
import re
from pathlib import Path

import openpyxl
import pytest

from hfmodels.study.sources import ROOT

from cases import VALVE
from slow import slow_plan

HEADER = "name,scale,shape,inspection_cost,repair_cost,restoration_cost,demand_rate,"
HEADER += "accident_cost,max_mfdt,current_interval,current_restoration_age,note_by\n"
ROW = ",10000,3,30,170,1000,1e-5,100000,0.05,950,9500,@me\n"


def rows(result):
    document = json.loads(result.stdout, parse_constant=pytest.fail)
    assert document["format_version"] == 1
    return document["rows"]


def test_the_papers_item_with_todays_plan_beside_it(command):
    Path("t.csv").write_text(HEADER + "valve" + ROW)
    (row,) = rows(command("plan", "t.csv", "--format", "json"))
    cost, means = slow_plan(VALVE, range(950, 9501, 950), restore=True)
    # The reference value, which test_optima.py derives from tests/slow.py.
    assert (row["inspections"], round(row["cost_rate"], 9)) == (
        12,
        0.203621878,
    )
    assert (row["current_cost_rate"], row["current_worst_mfdt"]) == pytest.approx((cost, means[-1]))
    assert (row["current_breaks_limit"], row["note_by"]) == (True, "@me")
    assert "every 645.18," in command("plan", "t.csv").stdout  # 645.186, never rounded up
    (row,) = rows(command("plan", "t.csv", "--format", "json", "--packages", "A2=500, B=1000"))
    assert (row["inspection_package"], row["inspections"]) == ("A2", 17)


def test_the_example_has_every_kind_of_answer(command):
    result = command("plan", ROOT / "data" / "examples" / "tasks.xlsx", "--format", "json")
    assert (result.exit_code, result.stderr) == (0, "")
    assert {row["strategy"] for row in rows(result)} == {
        "inspect",
        "inspect and restore",
        "no task",
        "redesign",
        None,
    }


def test_a_row_with_no_answer_says_so_and_the_others_are_planned(command):
    Path("t.csv").write_text(HEADER + "young" + ROW.replace(",3,", ",0.7,") + "valve" + ROW)
    result = command("plan", "t.csv", "--format", "json")
    assert result.exit_code == 1
    assert [row["strategy"] for row in rows(result)] == [None, "inspect and restore"]
    assert re.search("row 2, young: .*Give a horizon", result.stderr)


def test_names_stay_text_everywhere(command):
    names = ["=SUM(A1:A9)", "<b>door</b>", "[bold]Tür $x^$\x1b[0m"]
    Path("t.csv").write_text(HEADER + "".join(name + ROW for name in names), encoding="utf-8")
    for ending in ("csv", "xlsx", "html", "json"):
        assert command("plan", "t.csv", "--output", f"out.{ending}").exit_code == 0
    with Path("out.csv").open(encoding="utf-8-sig") as file:
        assert [row["name"] for row in csv.DictReader(file)] == ["'=SUM(A1:A9)", *names[1:]]
    cell = openpyxl.load_workbook("out.xlsx").active["A2"]
    assert (cell.value, cell.data_type) == (names[0], "s")
    page = Path("out.html").read_text(encoding="utf-8")
    assert "&lt;b&gt;door" in page
    assert not re.search("<b>|https?://", page)
    assert page.count("<script") == 1  # the report's own
    shown = command("plan", "t.csv").stdout
    assert "[bold]Tür" in shown
    assert "\x1b" not in shown


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("t.csv --output t.csv", "also an input"),
        ("t.csv --output plan.pdf", "must end in"),
        ("t.csv --output no/plan.csv", "folder that exists"),
        ("t.csv --packages B=1,000", "no thousands marks"),
        ("t.csv --packages B=1000", "h in row 2, days in row 3"),
        ("missing.csv", "cannot be read"),
        ("t.csv --start new", "Give them with --records"),
        ("t.csv --records-sheet Log", "Give them with --records"),
        ("t.csv --columns task=name", "only a log has"),
        ("t.csv --columns mtbf", "Write it as --columns"),
        ("t.csv --words a=8,b", "Write it as --words"),
        ("t.csv --words a=8 --words a=9", "gives a twice"),
    ],
)
def test_bad_requests_exit_2(command, arguments, message):
    text = "name,mtbf,max_mfdt,time_unit\na,1e4,0.1,h\nb,1e4,0.1,days\n"
    Path("t.csv").write_text(text)
    result = command("plan", *arguments.split())
    assert (result.exit_code, result.stdout, Path("t.csv").read_text()) == (2, "", text)
    assert message in result.stderr


def test_columns_and_words_go_to_the_file_that_they_are_about(command):
    Path("t.csv").write_text('Ref,shape,"Dead, at most",FEC\n21,1,0.1,HS\n')
    Path("log.csv").write_text('Card,Reg,Hrs,Found\n21,a,50,"No, fine"\n21,b,50,U/S\n')
    columns = 'name=Ref,max_mfdt=Dead, at most,task="Card",unit=Reg'
    options = ["--columns", columns, "--columns", "age=Hrs,result=Found"]
    options += ["--words", "No, fine=pass,U/S=fail, HS=8", "--records", "log.csv"]
    (row,) = rows(command("plan", "t.csv", "--format", "json", *options))
    assert (row["category"], row["max_mfdt"], row["time_unit"]) == (8, 0.1, "Hrs")
    assert row["scale"] == pytest.approx(50 / math.log(2))


def test_each_file_has_its_own_sheet(command):
    book = openpyxl.Workbook()
    for title, lines in {
        "Tasks": [["name", "shape", "max_mfdt"], ["x", 1, 0.1]],
        "Old": [["unit", "age", "event"], ["a", 10, "failure"]],
        "New": [["unit", "age", "event"], ["a", 20, "failure"]],
    }.items():
        sheet = book.create_sheet(title)
        for line in lines:
            sheet.append(line)
    book.save("b.xlsx")
    Path("t.csv").write_text("name,shape,max_mfdt\nx,1,0.1\n")
    logged = ["--records", "b.xlsx", "--format", "json"]
    assert "Name one with --records-sheet" in command("plan", "b.xlsx", *logged).stderr
    for words in ("b.xlsx --sheet Tasks --records-sheet New", "t.csv --sheet New"):
        assert rows(command("plan", *words.split(), *logged))[0]["scale"] == pytest.approx(20)
    result = command("plan", "t.csv", "--sheet", "A", "--records-sheet", "Old", *logged)
    assert rows(result)[0]["scale"] == pytest.approx(10)
    assert "not a workbook, so --sheet is not used" in result.stderr
