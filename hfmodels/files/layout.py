"""Where a table's header is, and whether anything of the table stands above it."""

import re
from collections.abc import Iterable, Iterator, Mapping, Sequence

from hfmodels.files.grids import HEADER_WITHIN
from hfmodels.files.headers import Column, Headers, as_written, in_brackets
from hfmodels.files.labels import currency_in, has_multiplier, is_label, label_at_end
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
    """Say whether a row's stripped cells are a header. A row with any figure is quickly passed."""
    for cell in cells:
        if not isinstance(cell, str) or cell[:1].isdigit():
            return False
    return is_header([cell for cell in cells if cell], headers)


def band_above(rows: Rows) -> list[str]:
    """Return the cells of the last row above the header that is not blank, if it has no figures."""
    band = next((row for row in reversed(rows) if any(map(as_written, row))), ())
    return [] if any(map(is_number, band)) else [as_written(cell)[:200] for cell in band]


def label_in(text: str) -> str:
    """Return the label in a cell of a band or a title, such as "Costs ($M)" or "MTBF in years"."""
    return next(filter(is_label, in_brackets(text)), "") or label_at_end(text)


def is_row_of_units(row: Sequence[object], columns: Mapping[int, Column]) -> bool:
    """Say whether a row below the header holds nothing but the labels of its numeric columns."""
    cells = {i: as_written(cell) for i, cell in enumerate(row) if not is_blank(cell)}
    numeric = [text for i, text in cells.items() if i in columns and columns[i].rule]
    return bool(numeric) and all(
        label_in(text) and not is_number(text) and not re.match(r"\d+ ?[^\d/]", text)
        for text in numeric
    )


def labels_for(place: int, column: Column, band: Sequence[str], others: Iterable[str]) -> list[str]:
    """Return the labels that a column has outside its header: in the band, and among `others`."""
    labels = [label_in(text) for text in (*band[place : place + 1], *others)]
    if not column.kind.startswith("cost"):
        return [label for label in labels if label and not currency_in(label)]
    # A group's name stands over its first column only. A title stands over the table's first.
    group = label_in(next((text for text in reversed(band[1 : place + 1]) if text), ""))
    return [*filter(None, labels), *([group] if has_multiplier(group) else [])]


def rows_above(
    rows: Rows, columns: Mapping[int, Column], always_filled: set[int], headers: Headers
) -> Iterator[tuple[int, bool]]:
    """Yield the number of each row above the header that may be data, and whether that is sure."""
    under_header = False
    for number, row in enumerate(rows, 1):
        cells = {i: cell for i, cell in enumerate(row) if not is_blank(cell)}
        numbering = [as_written(cell) for cell in row] == [str(n + 1) for n in range(len(row))]
        if not cells or numbering or as_written(row[0]).startswith("# "):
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
