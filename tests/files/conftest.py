import warnings

import pytest

import hfmodels as hf
from hfmodels.files import read_tasks


@pytest.fixture
def no_other_warning(request):
    """Make any warning about a file an error, unless the test has a filter of its own."""
    with warnings.catch_warnings():
        if not request.node.get_closest_marker("filterwarnings"):
            warnings.simplefilter("error", hf.FileWarning)
        yield


@pytest.fixture
def tasks(tmp_path):
    """Read a task list of one row, from its headers and cells."""

    def read(cells, above="", **options):
        lines = [";".join(map(str, line)) for line in (["name", *cells], ["x", *cells.values()])]
        (tmp_path / "t.csv").write_text(above + "\n".join(lines), encoding="utf-8")
        return read_tasks(tmp_path / "t.csv", **options)[0]

    return read
