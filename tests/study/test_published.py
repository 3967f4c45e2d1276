import os
import re
import shutil
import subprocess
import sys

import pytest

from hfmodels import InputError, study
from hfmodels.errors import RunError
from hfmodels.study import catalog, published, report
from hfmodels.study.sources import ROOT

NOTEBOOKS = catalog.notebooks()


@pytest.mark.parametrize(
    ("value", "printed", "expected"),
    [
        (0.18936, "0.1893", True),  # truncated
        (0.18926, "0.1893", True),  # rounded
        (0.18924, "0.1893", False),
        (0.18941, "0.1893", False),
        (0.19121, "0.1910", False),  # a trailing zero is a digit
        (-0.18936, "-0.1893", True),
        (12, "11", False),
        (12 - 1e-15, "11", False),
        (float("nan"), "11", False),
        (True, "yes", True),
        (False, "yes", False),
        (True, "1", False),
    ],
)
def test_agreement_is_rounding_or_truncation(value, printed, expected):
    assert published.agrees(value, printed) is expected


@pytest.mark.parametrize(
    ("key", "value"),
    [("table_1_cost_700", 0.1912), ("table_1_cost_800", 0.19), ("table_1_cost_800", 0.1998)],
)
def test_only_the_recorded_difference_passes(key, value):
    with pytest.raises(study.ReplicationError, match=key):
        study.Paper("inspection/table_1", {"shape": 3.0}).check({key: value})


def test_an_unknown_id_is_refused():
    with pytest.raises(InputError, match="Did you mean table_1_cost_700"):
        study.Paper("inspection/table_1", {}).check({"table_1_cost_70": 0.191})


def test_other_parameters_turn_the_comparison_off():
    assert study.Paper("inspection/table_1", {"intervals": (700, 800, 900, 950, 1000)}).applies
    assert not study.Paper("inspection/table_1", {"intervals": [700]}).applies
    assert not study.Paper("inspection/table_1", {"shape": 2.6}).applies


def test_every_row_is_checked_by_some_notebook():
    stored = {name: notebook.read() for name, notebook in NOTEBOOKS.items()}
    tally = report.tally(report.collect(stored))
    assert tally in " ".join((ROOT / "README.md").read_text(encoding="utf-8").split())
    del stored["inspection/table_2"]
    with pytest.raises(RunError, match=r"No notebook checked.*table_2_cost_750"):
        report.collect(stored)


def test_every_parameter_of_a_checking_notebook_is_among_the_papers_inputs():
    for name, notebook in NOTEBOOKS.items():
        source = "".join(cell.source for cell in notebook.read().cells)
        if paper := re.search(r'study.Paper\("(.*?)"', source):
            defaults = {key: each.default for key, each in notebook.parameters().items()}
            assert defaults == {key: published.inputs(paper[1]).get(key) for key in defaults}, name


@pytest.mark.parametrize(
    ("file", "old", "new", "complaint"),
    [
        ("data/published/inspection.csv", ",0.1910,", ",0.1910,", None),
        ("data/published/inspection.csv", ",0.1910,", ",0.1912,", "ReplicationError"),
        ("data/published/inspection.csv", ",0.1998,", ",0.1997,", "Cell outputs differ"),
        (
            "hfmodels/inspection/model/unavailability.py",
            "self.length / 2)",
            "self.length / 2) * 1.01",
            "ReplicationError",
        ),
    ],
    ids=["unchanged", "agreeing digit", "differing digit", "maths by 1%"],
)
def test_nbval_fails_on_a_changed_digit_or_changed_maths(tmp_path, file, old, new, complaint):
    for folder in ("hfmodels", "data"):
        shutil.copytree(ROOT / folder, tmp_path / folder)
    shutil.copy(NOTEBOOKS["inspection/table_1"].path, tmp_path)
    text = (tmp_path / file).read_text(encoding="utf-8")
    assert text.count(old) == 1
    (tmp_path / file).write_text(text.replace(old, new), encoding="utf-8")
    done = subprocess.run(
        [sys.executable, "-m", "pytest", "--nbval", "--nbval-current-env", "table_1.ipynb"],
        cwd=tmp_path,
        env=os.environ | {"PYTHONPATH": str(tmp_path), "PYTHONUTF8": "1"},
        capture_output=True,
        encoding="utf-8",
    )
    assert done.returncode == (1 if complaint else 0), done.stdout
    assert (complaint or "passed") in done.stdout


def row(key, verdict="agrees", **columns):
    words = dict.fromkeys(("ours", "reason", "conclusion"), "" if verdict == "agrees" else "2")
    result = published.Result(
        id=key, place="", quantity="", printed="1", verdict=verdict, **words, **columns
    )
    return report.Checked("paper", "notebook", result, "1")


def test_the_tally_counts_each_printed_result_once_and_by_its_kind():
    checked = [
        row("plain"),
        row("as_described", "differs"),
        row("by_hand", method="other", replaces="as_described"),
        row("product", "differs", kind="derived", method="other"),
    ]
    assert report.tally(checked).startswith("3 published results: 2 agree (1 of them only by")
    assert "1 differ, 0 cannot be settled. Of the 3, 2 are independent" in report.tally(checked)
    table = report.tally_table(checked)
    assert "| Independent results | 1 | 1 | 0 | 0 | 2 |" in table
    assert "| Arithmetic on other results | 0 | 0 | 1 | 0 | 1 |" in table


def test_every_statement_shows_the_figure_that_was_measured():
    checked = report.collect({name: notebook.read() for name, notebook in NOTEBOOKS.items()})
    statements = [each for each in checked if each.result.kind == "statement"]
    assert statements
    assert not [each.result.id for each in statements if not re.search(r"\d", each.measured)]


def test_new_columns_of_the_report_follow_the_released_ones(tmp_path):
    report.write_csv([row("plain")], tmp_path / "r.csv")
    released = "paper,id,place,quantity,printed,verdict,ours,reason,conclusion,computed,notebook,"
    assert (tmp_path / "r.csv").read_text(encoding="utf-8-sig").startswith(released)
