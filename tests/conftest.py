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
