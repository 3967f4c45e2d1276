"""hfmodels copy."""

import filecmp
from pathlib import Path
from typing import Annotated

import typer


def copy(folder: Annotated[Path, typer.Argument(metavar="DIR", help="Where to put them.")]) -> None:
    """Copy the notebooks and example files to edit. No file of yours is replaced."""
    from hfmodels.study.catalog import notebooks
    from hfmodels.study.output import copy_file, refuse_to_replace
    from hfmodels.study.sources import ROOT

    sources = [notebook.path for notebook in notebooks().values()]
    sources += [
        p for name in ("examples", "field") for p in sorted((ROOT / "data" / name).iterdir())
    ]
    copies = {folder / source.relative_to(ROOT): source for source in sources}
    refuse_to_replace(
        [new for new, old in copies.items() if new.exists() and not filecmp.cmp(new, old, False)]
    )
    for target, source in copies.items():
        if not target.exists():
            copy_file(source, target)
    typer.echo(f"{len(copies)} files are in {folder.resolve()}")
