"""Building the HTML book from executed notebooks. This module is also its Sphinx extension."""

import os
import re
import shutil
import subprocess
import sys
import tempfile
from importlib.util import find_spec
from pathlib import Path
from typing import TYPE_CHECKING, Any

from hfmodels.errors import InputError, RunError
from hfmodels.study import report
from hfmodels.study.catalog import notebooks
from hfmodels.study.explorers import write_explorers
from hfmodels.study.output import copy_file
from hfmodels.study.sources import COVER, COVER_FIGURE, ROOT

if TYPE_CHECKING:
    from sphinx.application import Sphinx


def require_tools() -> None:
    """Stop early if the tools that build the book are not installed."""
    if not all(map(find_spec, ("bokeh", "jupyter_book", "sphinx-mathjax-offline"))):
        raise InputError(
            "Building the book needs the [book] extra. Install hfmodels again with it: "
            'in a clone, pip install ".[book]".'
        )


def build(run: Path, checked: list[report.Checked]) -> None:
    """Build the book from the notebooks that were executed into `run`, as its folder html."""
    with tempfile.TemporaryDirectory(prefix="hfmodels-") as scratch:
        source = Path(scratch)
        pages = [*(ROOT / "book").rglob("*.*"), *(ROOT / "data" / "examples").iterdir()]
        for path in filter(Path.is_file, (ROOT / "_config.yml", ROOT / "_toc.yml", *pages)):
            copy_file(path, source / path.relative_to(ROOT))
        for name, notebook in notebooks().items():
            copy_file(run / name / notebook.path.name, source / "notebooks" / f"{name}.ipynb")
        copy_file(run / COVER_FIGURE, source / COVER)
        parts = {
            "_tally.md": f"**{report.tally(checked)}**\n",
            "_results.md": report.markdown(checked),
        }
        for name, text in parts.items():
            (source / "book" / name).write_text(text, encoding="utf-8")
        command = "from jupyter_book.cli.main import main; main()"
        done = subprocess.run(
            [sys.executable, "-c", command, "build", "-W", "-n", "--keep-going", "-q", scratch],
            env=os.environ | {"PYTHONUTF8": "1"},
            capture_output=True,
            encoding="utf-8",
            errors="replace",
            check=False,
        )
        if done.returncode:
            log = done.stderr.partition("Traceback")[0].strip() or done.stderr
            log = re.sub(r"\x1b\[[\d;]*m", "", log).replace(scratch + os.sep, "")
            raise RunError(f"The book did not build:\n{log}")
        shutil.copytree(source / "_build" / "html", run / "html")
    write_explorers(run / "html" / "explorers")


def setup(app: "Sphinx") -> dict[str, bool]:
    """Register with Sphinx."""
    app.connect("html-page-context", _drop_thebe, priority=900)
    return {"parallel_read_safe": True}


def _drop_thebe(
    _app: object, _page: str, _template: str, context: dict[str, Any], _tree: object
) -> None:
    """Drop the scripts for live code, which the book does not use and which fail offline."""
    context["script_files"][:] = [
        script
        for script in context["script_files"]
        if "thebe" not in f"{script.filename}{script.attributes.get('body', '')}".lower()
    ]
