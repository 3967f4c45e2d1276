"""What the commands print: results on standard output, all else on standard error."""

import re
import sys
import time
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from functools import wraps
from typing import ParamSpec, TypeVar

import typer
from rich import box
from rich.console import Console
from rich.table import Column, Table
from rich.text import Text

from hfmodels.errors import InputError, NoOptimumError, RunError

P = ParamSpec("P")
Step = TypeVar("Step")


def reporting_errors(command: Callable[P, None]) -> Callable[P, None]:
    """Turn a command's expected errors into one message: exit 2 for bad input, else 1."""

    @wraps(command)
    def wrapped(*args: P.args, **kwargs: P.kwargs) -> None:
        try:
            command(*args, **kwargs)
        except (InputError, NoOptimumError, RunError) as error:
            note(f"Error: {error}")
            raise typer.Exit(1 if isinstance(error, RunError) else 2) from None
        except BrokenPipeError:
            raise
        except OSError as error:
            place = f"{error.filename}: " if error.filename else ""
            note(f"Error: {place}{error.strerror or error}.")
            raise typer.Exit(2) from None

    return wrapped


def printable(text: str, keep: str = "") -> str:
    """Return text with a space for each control character, so that it cannot drive a terminal."""
    return re.sub(
        r"[\x00-\x1f\x7f-\x9f]", lambda found: found[0] if found[0] in keep else " ", text
    )


def note(message: str) -> None:
    """Print progress or a warning."""
    # Not typer.echo: a live spinner redirects sys.stderr.
    print(printable(message, keep="\n"), file=sys.stderr, flush=True)


@contextmanager
def working(message: str) -> Iterator[None]:
    """Show that work is under way: a spinner in a terminal, and a line in a log."""
    console = Console(stderr=True)
    if not console.is_terminal:
        note(message)
    with console.status(Text(message)):
        yield


def progress(verb: str, steps: Iterable[Step], total: int) -> Iterator[Step]:
    """Yield each of so many steps, and report every few seconds how many are done."""
    told = time.monotonic()
    for done, step in enumerate(steps, 1):
        yield step
        if time.monotonic() - told > 3:
            told = time.monotonic()
            note(f"{verb}: {done:,} of {total:,}")


def print_table(
    header: Sequence[str], rows: Iterable[Sequence[str]], *, wrap_first: bool = False
) -> None:
    """Print a table whose cells are plain text."""
    first, *rest = header
    columns = [
        Column(first, no_wrap=not wrap_first, overflow="fold"),
        *(Column(name, overflow="fold") for name in rest),
    ]
    table = Table(*columns, box=box.SIMPLE_HEAD, show_edge=False, pad_edge=False)
    for row in rows:
        table.add_row(*(Text(printable(cell)) for cell in row))
    console = Console()
    if not console.is_terminal:
        console.width = 200
    console.print(table)
