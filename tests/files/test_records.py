from datetime import datetime

import pytest

import hfmodels as hf
from hfmodels.files import read_records
from hfmodels.files.dates import read_date


@pytest.fixture
def read(tmp_path):
    def read(*lines, **options):
        (tmp_path / "log.csv").write_text("\n".join(lines), encoding="utf-8")
        return read_records(tmp_path / "log.csv", **options)

    return read


def rows(log):
    return list(zip(log.age, log.failed, log.start_age, strict=True))


def test_a_restoration_restarts_the_age_however_it_is_written(read):
    expected = [(300, True, 100), (1000, False, 100), (200, True, 0), (900, False, 0)]
    total = ["a,1900,End", "A,300,failed", "a,1200,FAILURE", "a,100,start", "a,1000,overhauled"]
    (log,) = read("Serial No.,Age,Event", *total)
    assert (rows(log), log.kind, len(set(log.unit)), log.from_new) == (expected, "failures", 2, 0)
    restart = [
        "unit,age,event",
        "a,100,start",
        "a,300,failure",
        "a,1000,restored",
        "a,200,failure",
        "a,900,end",
    ]
    assert rows(read(*restart, ages="restart")[0]) == expected
    with pytest.raises(hf.InputError, match=r"row 5, column age: .*--ages restart"):
        read(*restart)


def test_dates_become_days_for_each_task(read):
    lines = [
        "task;unit;date;result",
        "x;1;03/04/2025;installed",
        "x;1;03/05/2025;OK",
        "y;1;01/01/2025;installed",
        "y;1;01/02/2025;fail",
    ]
    with pytest.raises(hf.InputError, match=r"row 2, column date: .*--dates dmy"):
        read(*lines)
    assert [log.age for log in read(*lines, dates="mdy")] == [(1,), (1,)]
    x, y = read(*lines, "y;1;13/02/2025;pass")
    assert (x.task, x.age, y.age, x.time_unit, x.kind) == (
        "x",
        (30,),
        (31, 43),
        "days",
        "inspections",
    )


@pytest.mark.parametrize(
    "cell",
    [
        "2025-04-23",
        "23.04.25",
        "4/23/2025",
        "23-Apr-25",
        "April 23rd, 2025",
        "20250423",
        "45770",
        "2025-04-23T02:00:00+02:00",
        "4/23/2025 12:00 AM",
        datetime(2025, 4, 23),
    ],
)
def test_a_date_as_people_write_it(cell):
    assert read_date(cell, None) == 45770  # a spreadsheet's number for that day


def test_a_retest_is_not_another_inspection(read):
    (log,) = read("unit,age,result", "a,5,pass", "a,5,fail", "a,9,pass")
    assert (rows(log), log.from_new) == ([(5, True, 0), (9, False, 0)], 1)


@pytest.mark.parametrize(
    ("lines", "message"),
    [
        (["a,5,end", "a,9,failure"], "row 3, column age: unit a: .*after its end"),
        (["a,5,start", "a,2,failure"], "row 3, column age: unit a: .*before its start"),
        (["a,-5,failure"], "row 2, column age: unit a: "),
        (["a,NaN,failure"], "row 2, column age: unit a: "),
        (["a,0,failure"], "after age 0"),
        (["a,5,maybe"], "row 2, column event"),
        ([",5,failure"], "row 2, column unit"),
    ],
)
def test_faults_name_the_unit_and_the_row(read, lines, message):
    with pytest.raises(hf.InputError, match=message):
        read("unit,age,event", *lines)


def test_dates_need_an_installed_row(read):
    with pytest.raises(hf.InputError, match="says installed"):
        read("unit,date,event", "a,2025-01-01,failure")


def test_an_event_beside_a_result_counts_too(read):
    (log,) = read("unit,age,event,result", "a,2000,overhaul,pass", "a,3000,inspection,fail")
    assert rows(log) == [(2000, False, 0), (1000, True, 0)]


def test_logs_that_would_be_misread_are_refused(read):
    with pytest.raises(hf.InputError, match="a failure log has no passes"):
        read("unit,age,event", "a,1000,failure", "a,3000,ok")
    with pytest.raises(hf.InputError, match="lower than at an earlier date"):
        read("unit,date,age,result", "a,2024-01-01,2000,pass", "a,2025-01-01,500,fail")
