"""hfmodels reproduce."""

import shutil
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from hfmodels.cli.console import note, working
from hfmodels.errors import InputError

if TYPE_CHECKING:
    from hfmodels.study.report import Checked

Output = Annotated[Path, typer.Option(metavar="DIR", help="The folder to write to.")]


def reproduce(
    output: Output = Path("_build"),
    update: Annotated[
        bool, typer.Option("--update", help="Also refresh the outputs stored in a clone.")
    ] = False,
) -> None:
    """Run every notebook, write its figures and tables, and check the published results."""
    from hfmodels.study import report, sources
    from hfmodels.study.catalog import notebooks
    from hfmodels.study.output import staged

    if update and not sources.IN_CHECKOUT:
        raise InputError("--update works only in a clone, where the notebooks are kept.")
    with staged(output, "reproduce") as folder:
        checked = run_everything(folder)
    if update:
        for name, notebook in notebooks().items():
            shutil.copyfile(output / name / notebook.path.name, notebook.path)
        shutil.copyfile(output / sources.COVER_FIGURE, sources.ROOT / sources.COVER)
    typer.echo(report.tally(checked))
    typer.echo(f"Figures, tables and executed notebooks: {output.resolve()}")


def run_everything(folder: Path) -> list["Checked"]:
    """Run the book's notebooks into a folder, showing progress, and return what they checked."""
    from hfmodels.study import report
    from hfmodels.study.catalog import notebooks
    from hfmodels.study.runner import execute, in_parallel

    # The largest go first, so that no core waits at the end.
    todo = sorted(notebooks().values(), key=lambda each: -each.path.stat().st_size)
    with working(f"Running {len(todo)} notebooks"):
        nodes = in_parallel(
            lambda nb, stop: execute(nb, folder / nb.name, stop=stop),
            todo,
            lambda nb: nb.name,
            note,
            keep_going=True,
        )
    checked = report.collect({nb.name: node for nb, node in zip(todo, nodes, strict=True)})
    report.write_csv(checked, folder / "replication.csv")
    return checked
