"""What is wrong with a user's table, as data, so that a page can show it and offer a remedy."""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from contextvars import ContextVar
from pathlib import Path
from typing import Literal, NamedTuple

from hfmodels.errors import InputError

LISTED = 200
"""The most faults that are shown at a time."""


class Fault(NamedTuple):
    """A fault at a row of a file. `column` is empty if it concerns the whole row."""

    row: int
    column: str
    message: str

    def __str__(self) -> str:
        return f"row {self.row}{f', column {self.column}' if self.column else ''}: {self.message}"


class TableError(InputError):
    """A table has `faults`. Its message lists them by row and column.

    `headers` has the file's own header for each column that was read.
    """

    path: Path
    faults: list[Fault]
    headers: Mapping[str, str]

    @classmethod
    def of(
        cls, path: Path, faults: Sequence[Fault], headers: Mapping[str, str], remark: str = ""
    ) -> "TableError":
        """Return the error for the faults of a file. `remark` follows their count."""
        ordered = sorted(faults, key=lambda fault: fault.row)
        lines = [f"{path} has {len(faults):,} fault{'s' * (len(faults) > 1)}{remark}:"]
        lines += [f"  {fault}" for fault in ordered[:LISTED]]
        if len(faults) > LISTED:
            lines.append(f"  and {len(faults) - LISTED:,} more.")
        error = cls("\n".join(lines))
        error.path, error.faults, error.headers = path, ordered, headers
        return error


class Unmapped(NamedTuple):
    """A file's own header or word, with the meanings that it could be given and the likeliest."""

    path: Path
    kind: Literal["header", "word"]
    text: str
    choices: Sequence[str]
    guess: str | None = None


_GATHERED: ContextVar[list[Unmapped]] = ContextVar("gathered")


@contextmanager
def gathering_unmapped() -> Iterator[list[Unmapped]]:
    """Yield a list that gains what the reader does not know, whether or not it refuses the file."""
    found: list[Unmapped] = []
    earlier = _GATHERED.set(found)
    try:
        yield found
    finally:
        _GATHERED.reset(earlier)


def note_unmapped(unmapped: Unmapped) -> None:
    """Tell whoever is gathering them of a header or a word that is not known."""
    _GATHERED.get([]).append(unmapped)
