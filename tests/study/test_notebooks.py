"""What nbval cannot see in the stored notebooks."""

import re

import pytest

from hfmodels.study import catalog, page
from hfmodels.study.sources import NOTEBOOKS


def test_the_contents_list_every_notebook():
    on_disk = set(NOTEBOOKS.glob("*/*.ipynb"))
    assert {notebook.path for notebook in catalog.notebooks().values()} == on_disk


@pytest.mark.parametrize("name", catalog.notebooks())
def test_a_notebook_keeps_the_conventions(name):
    notebook = catalog.find(name)
    assert all(parameter.meaning for parameter in notebook.parameters().values())
    node = notebook.read()
    for cell in node.cells:
        if cell.cell_type == "markdown":
            assert not re.search(r"```\{|\{[a-z:]+\}`", cell.source), "a role or directive"
            continue
        assert cell.execution_count, "a cell that was never run"
        assert not any(output.get("name") == "stderr" for output in cell.outputs)
        if any("image/png" in output.get("data", {}) for output in cell.outputs):
            assert cell.metadata.mystnb.figure.caption
            assert cell.metadata.mystnb.image.alt
    html = page.render(node, notebook.title(), {})
    assert not re.search(r"<script|<link|<mi>\\\w|math \w+\"><code>", html), "unrendered maths"
