"""hfmodels book."""

from pathlib import Path

import typer

from hfmodels.cli.console import working
from hfmodels.cli.reproduce import Output, run_everything
from hfmodels.errors import InputError


def book(output: Output = Path("_build")) -> None:
    """Reproduce everything, then build the HTML book."""
    from hfmodels.study import report
    from hfmodels.study.book import NO_TOOLS, build, has_tools
    from hfmodels.study.output import staged

    if not has_tools():
        raise InputError(NO_TOOLS)
    with staged(output, "book") as folder:
        checked = run_everything(folder)
        with working("Building the book"):
            build(folder, checked)
    typer.echo(report.tally(checked))
    typer.echo(f"Open {output.resolve() / 'html' / 'index.html'}")
