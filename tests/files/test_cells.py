"""Separators, encodings, workbooks and dates, in the forms that the other tests do not meet."""

from datetime import datetime

import openpyxl
import pytest

import hfmodels as hf
from hfmodels.files import read_records, read_tasks
from hfmodels.files.dates import half_converted, read_date
from hfmodels.files.roster import read_roster


@pytest.fixture
def saved(tmp_path):
    """Save text, bytes, or the rows of a workbook."""

    def save(content):
        if isinstance(content, list):
            book = openpyxl.Workbook()
            for row in content:
                book.active.append(row)
            book.save(tmp_path / "file")
        else:
            (tmp_path / "file").write_bytes(
                content.encode() if isinstance(content, str) else content
            )
        return tmp_path / "file"

    return save


@pytest.mark.parametrize(
    "content",
    [
        "name mtbf\nTür 5\n",
        'name,mtbf\n"Tür" ,5\n',
        "name|mtbf\nTür|5\n",
        "name\tmtbf\nTür\t5\n".encode("utf-16-be"),
        "\ufeffname\tmtbf\nTür\t5\n".encode("utf-16-be"),
    ],
)
def test_text_as_programs_save_it(saved, content):
    (task,) = read_tasks(saved(content))
    assert (task.name, task.item.process.scale) == ("Tür", 5)


@pytest.mark.parametrize(
    ("content", "options", "message"),
    [
        ("name,mtbf\nx,5\0", {}, "not a text file"),
        ('name,mtbf\nx,5\n"y,6', {}, "row 3: .*quotation mark"),
        ("name,mtbf\nx,$5", {}, "not a number"),
        ("name,mtbf\nx,1e999", {}, "not a finite number"),
        ("name;mtbf;horizon\nx;1,5;2.5\ny;1,000;3", {}, "may be 1000 or 1"),
        ("Title\nGerät;Leben;Ort\nx;1;2", {"columns": {"name": "Z"}}, "headers are: Gerät, Leben"),
        ("name,Loss $\nx,1", {"columns": ["name"]}, "must be a Mapping"),
        ([["name", "mtbf"], ["x", 5]], {"sheet": "Nope"}, "--sheet cannot be 'Nope'"),
        ([["a", 5, 0.1], ["name", "mtbf", "max_mfdt"], ["x", 5, 0.1]], {}, "row 1: it looks like"),
        ("name,mtbf,Loss $ risk\nx,1,1e-9", {}, "max_risk='Loss \\$ risk'"),
    ],
)
def test_refusals(saved, content, options, message):
    with pytest.raises(hf.InputError, match=message):
        read_tasks(saved(content), **options)


def test_a_workbooks_own_kinds_of_cell(saved):
    (task,) = read_tasks(saved([["name", "mtbf", "Notes"], [2.5, 5, 7.0]]))
    assert (task.name, task.notes) == ("2.5", {"note": "7"})
    noon, lines = datetime(2024, 1, 11, 12), [["a", datetime(2024, 1, 1), "installed"]]
    (log,) = read_records(saved([["unit", "date", "event"], *lines, ["a", noon, "failure"]]))
    assert log.age == (10.5,)
    with pytest.raises(hf.InputError, match="above the header"):
        read_records(saved([*lines, ["unit", "date", "event"], *lines]))


@pytest.mark.parametrize(
    ("cell", "moment"),
    [
        ("23.04.98", datetime(1998, 4, 23)),
        ("2025 Apr 23", datetime(2025, 4, 23)),
        ("23 Apr 2025 2pm", datetime(2025, 4, 23, 14)),
        ("2025-04-23 06:07:08", datetime(2025, 4, 23, 6, 7, 8)),
    ],
)
def test_more_dates(cell, moment):
    days = (moment - datetime(1899, 12, 30)).total_seconds() / 86_400
    assert read_date(cell, None) == pytest.approx(days, abs=1e-9)


@pytest.mark.parametrize(
    ("cell", "order"),
    [
        ("23/04/2025", "mdy"),
        ("about 23/04/2025", None),
        ("23 Apr 2025 14:00 pm", None),
        ("Apr May 2025", None),
        ("23.04.025", None),
        ("23 Ap 2025", None),
    ],
)
def test_a_date_is_not_guessed(cell, order):
    with pytest.raises(ValueError, match="is not a date"):
        read_date(cell, order)


def test_only_a_date_left_as_text_shows_a_conversion():
    early = [datetime(2020, 6, day) for day in (2, 6)]
    assert half_converted([*early, "20/01/2015"]) == [0]
    for text in ("2015-01-20", "03/04/2015"):
        assert half_converted([*early, text]) == []


def test_a_roster(saved):
    students = read_roster(saved("Given name;Surname;ID\nA;B;01\nA;B;02\nC;;\n"))
    assert students == [("A B", "01", "01"), ("A B", "02", "02"), ("C", None, "c")]
    assert read_roster(saved("name\nB, A\n"))[0].name == "B, A"
    for text, message in (("name,id\n,1", "has no name"), ("name\nA\na", "also in row 2")):
        with pytest.raises(hf.InputError, match=message):
            read_roster(saved(text))
