"""hfmodels book."""

from pathlib import Path

import typer

from hfmodels.cli.console import working
from hfmodels.cli.reproduce import Output, run_everything


def book(output: Output = Path("_build")) -> None:
    """Reproduce everything, then build the HTML book."""
    from hfmodels.study import report
    from hfmodels.study.book import build, require_tools
    from hfmodels.study.output import staged

    require_tools()
    with staged(output, "book") as folder:
        checked = run_everything(folder)
        with working("Building the book"):
            build(folder, checked)
    typer.echo(report.tally(checked))
    typer.echo(f"Open {output.resolve() / 'html' / 'index.html'}")
