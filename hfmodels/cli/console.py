"""What the commands print: results on standard output, all else on standard error."""

import sys
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from functools import wraps
from typing import ParamSpec

import typer
from rich import box
from rich.console import Console
from rich.table import Column, Table
from rich.text import Text

from hfmodels.errors import InputError, NoOptimumError, RunError

P = ParamSpec("P")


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


def note(message: str) -> None:
    """Print progress or a warning."""
    print(message, file=sys.stderr, flush=True)  # a live spinner redirects sys.stderr


@contextmanager
def working(message: str) -> Iterator[None]:
    """Show that work is under way: a spinner in a terminal, and a line in a log."""
    console = Console(stderr=True)
    if not console.is_terminal:
        note(message)
    with console.status(Text(message)):
        yield


def print_table(header: Sequence[str], rows: Iterable[Sequence[str]]) -> None:
    """Print a table whose cells are plain text, with its first column never broken."""
    first, *rest = header
    columns = [Column(first, no_wrap=True), *(Column(name, overflow="fold") for name in rest)]
    table = Table(*columns, box=box.SIMPLE_HEAD, show_edge=False, pad_edge=False)
    for row in rows:
        table.add_row(*map(Text, row))
    console = Console()
    if not console.is_terminal:
        console.width = 200
    console.print(table)
