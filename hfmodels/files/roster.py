"""A class's roster."""

import unicodedata
from collections.abc import Mapping
from pathlib import Path
from typing import NamedTuple

from hfmodels.files.grids import Sheet
from hfmodels.files.headers import Column
from hfmodels.files.table import Table

COLUMNS = {
    "name": Column(synonyms=("student", "student name", "full name"), hint="name|student"),
    "first_name": Column(synonyms=("given name", "forename")),
    "last_name": Column(synonyms=("surname", "family name")),
    "id": Column(synonyms=("student id", "student number")),
}


class Student(NamedTuple):
    """A student's name and id, and the `key` that tells one from all others."""

    name: str
    id: str | None
    key: str


def read_roster(
    path: Path, *, sheet: str | None = None, columns: Mapping[str, str] | None = None
) -> list[Student]:
    """Read the students, each by name or by first and last name, with an optional id."""
    table = Table(path, COLUMNS, needed=["name"], sheet=Sheet(sheet), mapped=columns, fewest=1)
    present = set(table.columns.values())
    table.require("last_name" if "last_name" in present else "name")
    parts = ("first_name", "last_name" if "last_name" in present else "name")
    students, rows = [], dict[str, int]()
    for row in table.rows:
        words = " ".join(filter(None, (table.text(row, column) for column in parts))) or table.text(
            row, "name"
        )
        name, number = (
            unicodedata.normalize("NFC", " ".join((words or "").split())),
            table.text(row, "id"),
        )
        key = unicodedata.normalize("NFKC", number or name).casefold()
        if not name:
            table.fault(row, parts[1], "the student has no name.")
        elif key in rows:
            table.fault(
                row,
                "id" if number else parts[1],
                f"{number or name} is also in row {rows[key]}. Remove one, or tell them apart in a "
                f"column id.",
            )
        rows.setdefault(key, row.number)
        students.append(Student(name, number, key))
    table.finish()
    return students
