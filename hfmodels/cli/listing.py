"""hfmodels list."""

from typing import Annotated

import typer

from hfmodels.cli.console import print_table


def listing(
    notebook: Annotated[
        str | None, typer.Argument(help="A name, such as inspection/table_1, or a path.")
    ] = None,
) -> None:
    """List the notebooks, or the parameters of one."""
    from hfmodels.study.catalog import find, notebooks

    if notebook is None:
        print_table(("Notebook", "Title"), [(name, nb.title()) for name, nb in notebooks().items()])
    else:
        print_table(
            ("Parameter", "Default", "Unit", "Range", "Meaning"),
            [
                (p.name, p.source, p.unit, p.range, p.meaning)
                for p in find(notebook).parameters().values()
            ],
        )
