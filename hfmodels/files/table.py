"""The one reader: it finds the header, names the columns, and gathers faults by row and column."""

import re
import warnings
from collections.abc import Mapping, Sequence
from difflib import get_close_matches
from pathlib import Path
from typing import NamedTuple

from hfmodels.errors import FileWarning, InputError, Rule, number, one_of
from hfmodels.files.grids import HEADER_WITHIN, read_grid
from hfmodels.files.numerals import decimal_mark, read_number

_NOT_GIVEN = {"-", "–", "—", "n/a", "n.a.", "na", "none", "null"}
_MULTIPLE = re.compile(
    r"\d|thousand|million|billion|mio|\bfit\b|\bfpmh\b|\b[km] ?([$€£]|eur|usd|h\b)"
)
_TIME_UNITS = {
    spelling: unit
    for unit, others in {
        "hours": "h hr hour fh flighthour operatinghour",
        "days": "d day",
        "years": "y yr a year",
        "months": "mo month",
        "weeks": "wk week",
        "minutes": "min minute",
        "seconds": "s sec second",
        "cycles": "fc cycle flightcycle",
    }.items()
    for spelling in others.split()
}
_SIGNS = {
    "max_mfdt": "mfdt|mdft|pfd|limit|maxrisk",
    "required": "voting|^[km]oon$",
    "coverage": "^ptc$",
}
_LISTED = 200


class Column(NamedTuple):
    """A known column: the rule for its numbers (None for text), and its other names."""

    rule: Rule | None = None
    synonyms: tuple[str, ...] = ()
    is_time: bool = False


class Row(NamedTuple):
    """A row's number in the file, and its cells that are not blank, by column."""

    number: int
    cells: dict[str, object]


def squeezed(word: object) -> str:
    """Return a name or a word without its case, spacing and punctuation."""
    return re.sub(r"[\W_]+", "", str(word).casefold())


def same_unit(label: str) -> str:
    """Return one spelling for a unit of time, so that two labels can be compared."""
    word = squeezed(label).removesuffix("s") or "s"
    return _TIME_UNITS.get(word, word)


def as_written(cell: object) -> str:
    """Return a cell as text, with a whole number from a workbook written as one."""
    return str(int(cell) if isinstance(cell, float) and cell.is_integer() else cell)


class Table:
    """A user's table, read into `rows`. Faults are noted on the way, and raised by `finish`."""

    def __init__(
        self,
        path: str | Path,
        known: Mapping[str, Column],
        *,
        decimal: str | None = None,
        sheet: str | None = None,
        fewest: int = 2,
    ) -> None:
        if decimal is not None:
            one_of("--decimal", decimal, (".", ","))
        self.path, self.known = Path(path), known
        self._names = {squeezed(n): name for name, c in known.items() for n in (name, *c.synonyms)}
        self._faults: list[tuple[int, str]] = []
        self.units: dict[str, str] = {}
        self.time_unit: str | None = None
        grid = read_grid(self.path, self._score, sheet, fewest)
        scores = [self._score(row) for row in grid.rows[:HEADER_WITHIN]]
        if max(scores, default=0) < fewest:
            raise InputError(
                f"{path} has no header row that names its columns. They are: {', '.join(known)}."
            )
        self.header_row = scores.index(max(scores)) + 1
        header = grid.rows[self.header_row - 1]
        self.columns = self._read_header(header)
        self.rows = self._read_rows(grid.rows, header, bool(grid.separator))
        numeric = [name for name in self.columns.values() if name in known and known[name].rule]
        self._decimal = decimal or decimal_mark(
            row.cells.get(n) for row in self.rows for n in numeric
        )
        # Where commas part the cells, a point is decimal unless the file shows otherwise.
        self._points_are_decimal = self._decimal == "" and grid.separator == ","

    def fault(self, row: Row | None, column: str, message: str) -> None:
        """Note a fault in a cell, or with no row, in the header."""
        place = row.number if row else self.header_row
        self._faults.append(
            (place, f"row {place}{f', column {column}' if column else ''}: {message}")
        )

    def warn(self, message: str) -> None:
        """Tell of something that was read in a way that the user may not expect."""
        warnings.warn(f"{self.path.name}: {message}", FileWarning, stacklevel=3)

    def require(self, *names: str) -> None:
        """Stop now, unless the header has these columns and there are rows below it."""
        missing = [name for name in names if name not in self.columns.values()]
        for name in missing:
            self.fault(None, "", f"the header has no column {name}. Add it.")
        if not self.rows:
            self.fault(None, "", "there are no rows below the header.")
        if missing or not self.rows:
            self.finish()

    def finish(self) -> None:
        """Raise all the faults at once."""
        if self._faults:
            lines = [f"  {text}" for _, text in sorted(self._faults, key=lambda fault: fault[0])]
            rest = [f"  and {len(lines) - _LISTED:,} more."] * (len(lines) > _LISTED)
            count = f"{len(lines):,} fault{'s' * (len(lines) > 1)}"
            raise InputError("\n".join([f"{self.path} has {count}:", *lines[:_LISTED], *rest]))

    def text(self, row: Row, column: str) -> str | None:
        """Return a cell as text, or None if it is blank."""
        return as_written(row.cells[column]) if column in row.cells else None

    def number(self, row: Row, column: str, about: str = "") -> float | None:
        """Return a cell's number, or None if it is blank or has a fault, which is then noted."""
        cell, rule = row.cells.get(column), self.known[column].rule
        if cell is None or rule is None:
            return None
        decimal = "." if self._points_are_decimal and "," not in str(cell) else self._decimal
        share = rule in ("fraction", "probability", "share")
        if self.units.get(column) == "%" and not str(cell).endswith("%"):
            if not isinstance(cell, str) and isinstance(cell, int | float) and 0 < cell <= 1:
                self.fault(
                    row,
                    column,
                    f"{cell:g} may be a share or a percentage. Take % out of the header, and give "
                    f"shares.",
                )
                return None
            cell, decimal = f"{cell}%", decimal if isinstance(cell, str) else "."
        try:
            return number(
                column,
                read_number(cell, decimal, percent=share, money=column.endswith("_cost")),
                rule,
            )
        except ValueError as error:
            self.fault(row, column, f"{about}{error}")
            return None

    def _split(self, cell: object) -> tuple[str | None, str]:
        """Return the known column that a header's cell names, and the unit in its brackets."""
        parts = re.fullmatch(
            r"(.*?)(?:[(\[]([^()\[\]]*)[)\]]|(%))?\s*", str(cell or "")[:200], re.DOTALL
        )
        assert parts is not None
        return self._names.get(squeezed(parts[1])), (parts[2] or parts[3] or "").strip()

    def _score(self, row: Sequence[object]) -> int:
        return len({self._split(cell)[0] for cell in row[:1000] if cell} - {None})

    def _read_header(self, header: Sequence[object]) -> dict[int, str]:
        columns: dict[int, str] = {}
        ignored = []
        for i, cell in enumerate(header):
            label = as_written(cell).strip() if cell is not None else ""
            name, unit = self._split(label)
            if name is None and re.match(r"notes?(\b|_)", label, re.IGNORECASE):
                name, unit = (
                    "note" + re.sub(r"^notes?[\W_]*(?=\w)", "_", label, flags=re.I)
                    if len(label) > 5
                    else "note",
                    "",
                )
            if name in columns.values():
                self.fault(None, label, f"{name} has two columns. Keep one.")
            elif name:
                columns[i] = name
                if unit or "hours" in label.casefold():
                    self.units[name] = unit or "hours"
            elif meant := self._misspelt(label):
                self.fault(
                    None,
                    label,
                    f"is this {meant}? Correct it, or start its name with note_ to keep it as a "
                    f"note.",
                )
            elif label:
                ignored.append(label)
        if ignored:
            self.warn(f"these columns are not known, and are not used: {', '.join(ignored)}.")
        self._check_units()
        return columns

    def _misspelt(self, label: str) -> str | None:
        word = squeezed(re.sub(r"[(\[].*", "", label, flags=re.DOTALL))[:100]
        names = [name for name in self._names if len(name) > 3]
        close = get_close_matches(word, names, n=1, cutoff=0.8)
        close += [name for name in names if sorted(name) == sorted(word)]
        # A limit or a share that is lost would pass unseen, so these are held more strictly.
        close += [
            name
            for name in names
            if name in word
            and self.known[self._names[name]].rule in ("fraction", "share", "probability")
        ]
        for name, signs in _SIGNS.items():
            if not close and name in self.known and re.search(signs, word):
                return name
        return self._names[close[0]] if close else None

    def _check_units(self) -> None:
        numeric = {
            n: unit for n, unit in self.units.items() if n in self.known and self.known[n].rule
        }
        for name, unit in numeric.items():
            if _MULTIPLE.search(re.sub(r"^1 ?/|\^?-1$|^0 ?(-|to|\.\.) ?1$", "", unit.casefold())):
                self.fault(
                    None,
                    name,
                    f"the unit ({unit}) is not converted. Give plain numbers, and take it out of "
                    f"the header.",
                )
        timed = [name for name in numeric if self.known[name].is_time or name.endswith("_rate")]
        self.time_unit = self._one_unit(timed)
        self._one_unit([n for n in numeric if n.endswith("_time") or n == "downtime_cost"])

    def _one_unit(self, names: list[str]) -> str | None:
        """Return the unit of time in these columns' headers, which must all have the same."""
        labels = [re.split(r"/|\bper\b", self.units[name])[-1].strip() for name in names]
        units = {
            unit: label for label in labels if (unit := same_unit(label)) in _TIME_UNITS.values()
        }
        if len(units) > 1:
            self.fault(
                None,
                "",
                f"{', '.join(names)} are in different units ({', '.join(units)}), and none is "
                f"converted. Use one.",
            )
        return next(iter(units.values()), None)

    def _read_rows(
        self, grid: list[Sequence[object]], header: Sequence[object], delimited: bool
    ) -> list[Row]:
        rows, short, skipped = [], [], []
        width = max((i + 1 for i, cell in enumerate(header) if cell not in (None, "")), default=0)
        unnamed = {i for i, cell in enumerate(header) if not str(cell or "").strip()}
        stray: set[int] = set()
        blankable = {
            i for i, name in self.columns.items() if name in self.known and self.known[name].rule
        }
        for place, raw in enumerate(grid[self.header_row :], self.header_row + 1):
            filled = {
                i: c
                for i, cell in enumerate(raw)
                if (c := cell.strip() if isinstance(cell, str) else cell) not in (None, "")
            }
            if not filled:
                continue
            if raw == header or (len(filled) == 1 and str(filled.get(0)).startswith("#")):
                skipped.append(place)
                continue
            row = Row(
                place,
                {
                    name: filled[i]
                    for i, name in self.columns.items()
                    if i in filled
                    and not (i in blankable and str(filled[i]).casefold() in _NOT_GIVEN)
                },
            )
            if delimited and max(filled) >= width:
                self.fault(
                    row,
                    "",
                    "it has more cells than the header. Put quotation marks round any cell that "
                    "holds the separator.",
                )
                continue
            stray.update(i for i in filled if i in unnamed or i >= width)
            if delimited and len(raw) <= max(self.columns):
                short.append(place)
            rows.append(row)
        for places, message in (
            (short, "these rows have fewer cells than the header, and the rest are taken as blank"),
            (skipped, "these rows are comments or repeat the header, and are skipped"),
            (
                sorted(i + 1 for i in stray),
                "the columns with these numbers have no name, and are not used",
            ),
        ):
            if places:
                self.warn(
                    f"{message}: {', '.join(map(str, places[:20]))}{', …' * (len(places) > 20)}."
                )
        return rows
