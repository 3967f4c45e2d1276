"""Rows of results as CSV, JSON or .xlsx. Text stays text, and never becomes a formula."""

import csv
import io
import json
import math
import os
import re
import secrets
import shutil
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from itertools import chain
from pathlib import Path

from hfmodels.errors import InputError

Rows = Sequence[Mapping[str, object]]
FORMAT_VERSION = 1
ENDINGS = (".csv", ".xlsx", ".json", ".html")


def to_json(rows: Rows, summary: Mapping[str, object] | None = None) -> str:
    """Return the rows and their summary as JSON, with null for whatever is not finite."""
    document: dict[str, object] = {"format_version": FORMAT_VERSION, "rows": _finite(rows)}
    if summary is not None:
        document["summary"] = _finite(summary)
    return json.dumps(document, indent=1, ensure_ascii=False, allow_nan=False) + "\n"


def to_csv(rows: Rows) -> str:
    """Return the rows as CSV. An apostrophe goes before text that a spreadsheet would run."""
    text = io.StringIO()
    writer = csv.writer(text, lineterminator="\n")
    writer.writerows(
        [
            f"'{c}" if isinstance(c, str) and c.lstrip().startswith(("=", "+", "-", "@")) else c
            for c in line
        ]
        for line in _lines(rows)
    )
    return text.getvalue()


def to_xlsx(rows: Rows) -> bytes:
    """Return the rows as a workbook, with the header frozen."""
    from openpyxl import Workbook
    from openpyxl.cell import WriteOnlyCell
    from openpyxl.utils import get_column_letter

    book = Workbook(write_only=True)
    sheet = book.create_sheet("hfmodels")
    sheet.freeze_panes = "B2"
    lines = list(_lines(rows))
    for i, column in enumerate(zip(*lines[:200], strict=True), 1):
        widest = max(len(c) if isinstance(c, str) else 10 for c in column)
        sheet.column_dimensions[get_column_letter(i)].width = min(widest + 2, 60)

    def cell(value: object) -> object:
        if not isinstance(value, str):
            return _finite(value)
        text = WriteOnlyCell(
            sheet, re.sub(r"[\x00-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]", "\ufffd", value)
        )
        text.data_type = "s"
        return text

    for line in lines:
        sheet.append(list(map(cell, line)))
    content = io.BytesIO()
    book.save(content)
    return content.getvalue()


def check_target(target: Path, endings: Sequence[str], inputs: Iterable[Path | None]) -> None:
    """Refuse, before any work is done, an output that cannot or must not be written."""
    if target.suffix.lower() not in endings:
        raise InputError(f"{target} must end in one of {', '.join(endings)}, to say what to write.")
    if not target.parent.is_dir() or target.is_dir():
        raise InputError(f"{target} must be a file in a folder that exists.")
    if target.exists() and any(each and each.exists() and target.samefile(each) for each in inputs):
        raise InputError(f"{target} is also an input. Choose another name for the output.")


@contextmanager
def scratch_folder(parent: Path) -> Iterator[Path]:
    """Yield a new folder in `parent`, for drafts that are then moved into place.

    It is not made by `tempfile`, whose folders are private on Windows. Files moved out of one stay
    private, and it tries without end where it may not write.
    """
    folder = parent / f".hfmodels-{secrets.token_hex(8)}"
    folder.mkdir()
    try:
        yield folder
    finally:
        shutil.rmtree(folder, ignore_errors=True)


def write_file(target: Path, content: bytes) -> None:
    """Write a file whole, or leave the earlier one as it was. Links and permissions are kept."""
    real = Path(os.path.realpath(target))
    try:
        with scratch_folder(real.parent) as scratch:
            draft = scratch / "draft"
            draft.write_bytes(content)
            if real.exists():
                shutil.copymode(real, draft)
            draft.replace(real)
    except OSError as error:
        raise OSError(error.errno, error.strerror, os.fspath(target)) from None


def _lines(rows: Rows) -> Iterable[list[object]]:
    """Yield the header and the rows, with a pair of bounds as two columns."""
    paired = {key for key in set[str]().union(*rows) if key.endswith("_bounds")}
    flat = [row if paired.isdisjoint(row) else _with_bounds_apart(row) for row in rows]
    header = list(dict.fromkeys(chain.from_iterable(flat)))
    yield list(header)
    yield from (list(map(row.get, header)) for row in flat)


def _with_bounds_apart(row: Mapping[str, object]) -> dict[str, object]:
    flat: dict[str, object] = {}
    for key, value in row.items():
        if key.endswith("_bounds") and isinstance(value, tuple | None):
            flat[f"{key}_lower"], flat[f"{key}_upper"] = value or (None, None)
        else:
            flat[key] = value
    return flat


def _finite(value: object) -> object:
    if isinstance(value, dict):
        return {key: _finite(each) for key, each in value.items()}
    if isinstance(value, tuple | list):
        return list(map(_finite, value))
    return None if isinstance(value, float) and not math.isfinite(value) else value
