import csv
import json
from pathlib import Path

import matplotlib
import nbformat
import pytest
from typer.testing import CliRunner

from hfmodels.cli import app

matplotlib.use("Agg")


@pytest.fixture
def command(tmp_path, monkeypatch):
    """Run the hfmodels command in an empty folder."""
    monkeypatch.chdir(tmp_path)
    return lambda *args: CliRunner().invoke(app, list(map(str, args)), catch_exceptions=False)


@pytest.fixture
def own_notebook(tmp_path):
    """Write a user's notebook, whose first cell is its parameters."""

    def write(*cells, name="mine.ipynb"):
        node = nbformat.v4.new_notebook(cells=list(map(nbformat.v4.new_code_cell, cells)))
        node.cells[0].metadata.tags = ["parameters"]
        nbformat.write(node, tmp_path / name)
        return tmp_path / name

    return write


@pytest.fixture
def write_rows(tmp_path):
    """Write dicts as a CSV file, each with a name unless it has one."""

    def write(*rows, name="tasks.csv"):
        named = [{"name": f"task {i}", **row} for i, row in enumerate(rows)]
        with (tmp_path / name).open("w", encoding="utf-8", newline="") as file:
            writer = csv.DictWriter(file, dict.fromkeys(key for row in named for key in row))
            writer.writeheader()
            writer.writerows(named)
        return tmp_path / name

    return write


@pytest.fixture
def plan(command, write_rows):
    """Plan one row, perhaps from the lines of a log, and return its row of output.

    The keys `status` and `shown` are added, for the exit status and the table for people.
    """

    def run(row, *options, log=None):
        if log:
            Path("log.csv").write_text("\n".join(log), encoding="utf-8")
            options += ("--records", "log.csv")
        result = command("plan", write_rows(row), "--format", "json", *options)
        assert result.exit_code in (0, 1), result.stderr
        shown = " ".join(command("plan", "tasks.csv", *options).stdout.split())
        return json.loads(result.stdout)["rows"][0] | {"status": result.exit_code, "shown": shown}

    return run
