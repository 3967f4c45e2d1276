"""Where a table's header is, and whether anything of the table stands above it."""

from collections.abc import Iterator, Mapping, Sequence

from hfmodels.files.grids import HEADER_WITHIN
from hfmodels.files.headers import Column, Headers, as_written, in_brackets
from hfmodels.files.labels import currency_in, is_label
from hfmodels.files.numerals import is_blank, is_number

Rows = Sequence[Sequence[object]]


def find_header(rows: Rows, headers: Headers) -> int:
    """Return the index of the row that names most columns, or failing that has most words."""
    top = rows[:HEADER_WITHIN]
    scores = [headers.score(row) for row in top]
    if max(scores) == 0:
        words = [
            sum(isinstance(cell, str) and any(map(str.isalpha, cell)) for cell in r) for r in top
        ]
        return words.index(max(words))
    best = scores.index(max(scores))
    # A band of group names may name as many columns as the header below it.
    below = best + 1 < len(top) and scores[best + 1] == scores[best] > 1.5
    return best + 1 if below and top[best + 1] != top[best] else best


def is_header(row: Sequence[object], headers: Headers) -> bool:
    """Say whether most of a row's cells, and at least two, name known columns."""
    return round(headers.score(row)) >= max(2, sum(bool(as_written(cell)) for cell in row) / 2)


def is_second_header(cells: Sequence[object], headers: Headers) -> bool:
    """Say whether a row's filled cells are a header. A row with any figure is quickly passed."""
    wordy = all(isinstance(cell, str) and not cell[0].isdigit() for cell in cells)
    return wordy and is_header(cells, headers)


def label_above(cell: object, column: Column) -> str:
    """Return the label that a band above the header gives a column, such as "Costs ($M)"."""
    text = as_written(cell)[:200]
    for label in [*in_brackets(text), text]:
        if is_label(label) and (column.kind.startswith("cost") or not currency_in(label)):
            return label
    return ""


def rows_above(
    rows: Rows, columns: Mapping[int, Column], always_filled: set[int], headers: Headers
) -> Iterator[tuple[int, bool]]:
    """Yield the number of each row above the header that may be data, and whether that is sure."""
    under_header = False
    for number, row in enumerate(rows, 1):
        cells = {i: cell for i, cell in enumerate(row) if not is_blank(cell)}
        if not cells or as_written(row[0]).startswith("# "):
            continue
        if is_header(row, headers):
            under_header = True
            continue
        checks = [
            (is_number if columns[i].rule else columns[i].fits, cell)
            for i, cell in cells.items()
            if i in columns
        ]
        results = [check(cell) for check, cell in checks if check]
        fitting, complete = sum(results), always_filled <= cells.keys()
        other_table = under_header and len(cells) > 1 and any(map(is_number, cells.values()))
        if other_table or fitting > max(1, len(results) / 2):
            yield number, True
        elif all(results) and (fitting or complete):
            yield number, bool(fitting and complete)
