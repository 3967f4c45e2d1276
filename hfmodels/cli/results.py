"""What the commands that read a user's file share: their options, and how they give results."""

import sys
import warnings
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from enum import StrEnum
from pathlib import Path
from typing import Annotated

import typer

from hfmodels.cli.console import note
from hfmodels.errors import FileWarning, InputError
from hfmodels.files import writing


class Format(StrEnum):
    """What to print."""

    TABLE = "table"
    CSV = "csv"
    JSON = "json"


FormatOption = Annotated[
    Format, typer.Option("--format", help="A table for people, or text for programs.")
]
OutputOption = Annotated[
    Path | None,
    typer.Option(metavar="FILE", help="Write a .csv, .xlsx, .json, or an .html report."),
]
DecimalOption = Annotated[
    str | None,
    typer.Option(metavar="MARK", help="The decimal mark, . or , if the file does not show it."),
]
SheetOption = Annotated[
    str | None, typer.Option(metavar="NAME", help="The sheet to read, if several have a table.")
]
DatesOption = Annotated[
    str | None,
    typer.Option(metavar="dmy|mdy", help="The order in dates, if the log does not show it."),
]
AgesOption = Annotated[
    str | None,
    typer.Option(
        metavar="total|restart", help="Whether a log's ages count on after a restoration."
    ),
]


def check_output(output: Path | None, form: Format, *inputs: Path | None) -> None:
    """Refuse an output that cannot be written, before any work is done."""
    if output:
        writing.check_target(output, writing.ENDINGS, inputs)
        if form is not Format.TABLE and output.suffix.lower() != f".{form}":
            raise InputError(f"--format {form} does not match {output}. The ending is enough.")


@contextmanager
def reading() -> Iterator[list[str]]:
    """Print the warnings that reading a file gives, and leave them in the list that is yielded."""
    notices: list[str] = []
    with warnings.catch_warnings(record=True, action="always", category=FileWarning) as caught:
        try:
            yield notices
        finally:
            notices += [str(w.message) for w in caught or () if issubclass(w.category, FileWarning)]
            for notice in notices:
                note(f"Warning: {notice}")


def deliver(
    rows: writing.Rows,
    form: Format,
    output: Path | None,
    show: Callable[[], None],
    report: Callable[[], str],
) -> None:
    """Write the rows to a file by its ending, or print them."""
    if output:
        content: dict[str, Callable[[], bytes]] = {
            ".csv": lambda: writing.to_csv(rows).encode("utf-8-sig"),
            ".json": lambda: writing.to_json(rows).encode(),
            ".xlsx": lambda: writing.to_xlsx(rows),
            ".html": lambda: report().encode(),
        }
        writing.write_file(output, content[output.suffix.lower()]())
        note(f"Wrote {output.resolve()}")
    elif form is Format.TABLE:
        show()
    else:
        sys.stdout.write(writing.to_csv(rows) if form is Format.CSV else writing.to_json(rows))
