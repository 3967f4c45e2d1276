import csv
import json
from pathlib import Path

import pytest

from hfmodels.study import book, catalog

from cases import valve
from slow import slow_plan


def test_list(command):
    assert "inspection/table_1" in command("list").stdout
    line = next(
        x for x in command("list", "inspection/table_1").stdout.splitlines() if "scale" in x
    )
    assert line.split()[:3] == ["scale", "10000", "FH"]


def test_run_gives_a_page_that_is_true_for_the_new_shape(command):
    result = command("run", "inspection/table_1", "-p", "shape", 2.6, "--output", "my résumé")
    assert result.exit_code == 0
    page = Path("my résumé", "table_1.html").read_text(encoding="utf-8")
    assert "comparison with the paper is off" in page
    assert "0.1893" not in page
    with Path("my résumé", "table_1.csv").open(encoding="utf-8-sig") as file:
        row = next(csv.DictReader(file))
    times = [700 * n for n in range(1, int(row["Best K"]) + 1)]
    cost, _ = slow_plan(valve(shape=2.6), times, restore=True)
    assert float(row["Exact USD per FH"]) == pytest.approx(cost)
    assert f"{cost:.5f}" in page


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("inspection/table_1 -p shap 2", "no parameter shap. Did you mean shape?"),
        ("inspection/table_1 -p shape steep", "shape must be a number, not 'steep'"),
        ("inspection/table_1 -p shape -1", "shape must be a finite number above 0, not -1"),
        ("inspection/table_1 -p shape", "shape has no value"),
        ("inspection/table_1 -p shape 2 -p shape=3", "shape is given twice"),
        ("inspection/table_1 -p shape 1", "Restoration never pays"),
        ("inspection/table_1 -f missing.yaml", "missing.yaml: No such file"),
        ("inspection/safety -p strict_mfdt 5", "strict_mfdt must be above 0 and below 1"),
        ("inspection/tabel_1", "Did you mean inspection/table_1?"),
        ("safety", "Did you mean inspection/safety?"),
    ],
)
def test_bad_input_exits_2_and_writes_nothing(command, arguments, message):
    result = command("run", *arguments.split())
    assert (result.exit_code, result.stdout) == (2, "")
    assert message in result.stderr
    assert not list(Path().iterdir())


def test_a_file_that_is_no_notebook(command):
    Path("x.ipynb").write_text("[1]")
    assert "not a Jupyter notebook" in command("run", "x.ipynb").stderr


def test_a_failed_run_leaves_earlier_output_whole(command, own_notebook):
    path = own_notebook(
        "x = 1", "import os\nif x == 2:\n    os._exit(1)\nprint(1 / x)", name="{a}.ipynb"
    )
    assert command("run", path, "--output", "out").exit_code == 0
    before = {file: file.read_bytes() for file in Path("out").iterdir()}
    for value, message in ((0, "ZeroDivisionError"), (2, "kernel died")):
        result = command("run", path, "-p", "x", value, "--output", "out")
        assert result.exit_code == 1
        assert message in result.stderr
        assert {file: file.read_bytes() for file in Path("out").iterdir()} == before


def test_output_never_replaces_the_input(command, own_notebook):
    path = own_notebook("x = 1")
    before = path.read_bytes()
    assert command("run", path, "--output", ".").exit_code == 2
    assert path.read_bytes() == before


def test_a_users_python3_kernel_is_not_used(command, own_notebook, tmp_path, monkeypatch):
    spec = tmp_path / "jupyter" / "kernels" / "python3"
    spec.mkdir(parents=True)
    (spec / "kernel.json").write_text(json.dumps({"argv": ["no-such-python"], "display_name": "x"}))
    monkeypatch.setenv("JUPYTER_PATH", str(tmp_path / "jupyter"))
    assert command("run", own_notebook("x = 1")).exit_code == 0


def test_copy_never_replaces_an_edited_notebook(command):
    assert command("copy", "course").exit_code == command("copy", "course").exit_code == 0
    mine = Path("course/notebooks/inspection/safety.ipynb")
    assert "strict_mfdt" in command("list", mine).stdout
    mine.write_text("edited")
    assert command("copy", "course").exit_code == 2
    assert mine.read_text() == "edited"


def test_reproduce_exits_1_when_a_result_differs_or_goes_unchecked(
    command, own_notebook, monkeypatch
):
    check = "from hfmodels import study\npaper = study.Paper('inspection/table_1', {})\n"
    check += "paper.check({'restore_cost': x})"
    for value, message in ((0.2, "the paper prints 0.1893"), (0.1893, "No notebook checked")):
        notebook = catalog.Notebook("mine", own_notebook(f"x = {value}", check))
        monkeypatch.setattr(catalog, "notebooks", lambda notebook=notebook: {"mine": notebook})
        result = command("reproduce")
        assert result.exit_code == 1
        assert message in result.stderr
        assert not Path("_build").exists()


def test_book_names_the_extra_that_it_needs(command, monkeypatch):
    monkeypatch.setattr(book, "find_spec", lambda name: None)
    result = command("book")
    assert result.exit_code == 2
    assert "[book] extra" in result.stderr


def test_the_safety_chapter_runs_for_a_task_that_only_the_limit_justifies(command):
    result = command("run", "inspection/safety", "-p", "accident_cost", 0, "-p", "max_mfdt", 0.1)
    assert result.exit_code == 0
    page = Path(result.stdout.removeprefix("Open ").strip()).read_text(encoding="utf-8")
    assert "The limit of 0.1 binds" in page
    assert "No check will do for inspection alone" in page


def test_a_file_parameter_may_be_relative_to_the_working_folder(command, own_notebook):
    own_notebook("log = ''  # a log [file]", "print(open(log).read())")
    Path("log.txt").write_text("All passed")
    assert command("run", "mine.ipynb", "-p", "log", "log.txt", "--output", "out").exit_code == 0
    assert "All passed" in Path("out", "mine.html").read_text(encoding="utf-8")
