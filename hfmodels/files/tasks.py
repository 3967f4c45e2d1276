"""A task list: one row for each hidden function."""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from decimal import Decimal
from pathlib import Path
from typing import Any, NamedTuple

from hfmodels.display import Summary, listed
from hfmodels.errors import InputError
from hfmodels.files.categories import names_a_category
from hfmodels.files.faults import Unmapped, note_unmapped
from hfmodels.files.grids import Sheet, Source
from hfmodels.files.headers import as_written, option
from hfmodels.files.records import Records
from hfmodels.files.table import Row, Table
from hfmodels.files.task_agreement import Agreement
from hfmodels.files.task_columns import COLUMNS, WAYS, figure_faults
from hfmodels.files.words import own_words, word_key
from hfmodels.inspection.item import RULES, HiddenFunction, conflicts
from hfmodels.process import PowerLaw

EVIDENT = (5, 6, 7)
_CATEGORIES = ("5", "6", "7", "8", "9")


@dataclass(frozen=True, kw_only=True)
class Task(Summary):
    """One row of a task list, with its `row` number in the file and a field for each column.

    The failure figures and the costs make up `item`, which is None for an evident failure, or
    if `problem` says why its records have no fit. A `max_risk` or a `min_availability` has
    become `max_mfdt`, and `notes` holds the columns whose names start with note.
    """

    name: str
    row: int
    item: HiddenFunction | None
    horizon: float | None = None
    max_mfdt: float | None = None
    max_mean_mfdt: float | None = None
    max_peak: float | None = None
    category: int | None = None
    time_unit: str | None = None
    current_interval: float | None = None
    current_restoration_age: float | None = None
    problem: str | None = None
    notes: Mapping[str, str | None] = field(default_factory=dict)


class TaskRow(NamedTuple):
    """A `task` with what it was read from. If it has `records`, they are not fitted until `fitted`.

    `figures` are the row's numbers, by column. `header` has each title as it was typed, with the
    column that it was read as. `fit_error` is what was raised when the records were fitted.
    """

    task: Task
    figures: Mapping[str, float]
    records: Records | None
    header: Sequence[tuple[str, str | None]]
    cells: Sequence[object]
    source: Source
    fit_error: InputError | None = None


def read_tasks(
    path: str | Path,
    *,
    records: Sequence[Records] = (),
    decimal: str | None = None,
    sheet: str | None = None,
    columns: Mapping[str, str] | None = None,
    words: Mapping[str, str] | None = None,
) -> list[Task]:
    """Read a task list from delimited text or .xlsx.

    Parameters
    ----------
    path
        The file. The book's page on files describes its columns.
    records
        Logs from :func:`read_records`. A row with no failure figures takes the fit of the log of
        its name, at its own `coverage`, and with its `shape` held if it gives one.
    decimal
        ``"."`` or ``","``, for a file in which nothing else shows what 1,000 means.
    sheet
        The sheet's name, for a workbook that has a table on more than one.
    columns
        The file's own header for each of some columns, as in ``{"max_risk": "Tolerable risk"}``.
    words
        The category that each of the file's own words means, as in ``{"HS": "8"}``.

    Returns
    -------
    list of Task
        The rows, in the order of the file.

    Raises
    ------
    InputError
        With every fault in the file, by row and column.
    """
    rows = read_task_rows(path, records, decimal, sheet, columns, words)
    return [fitted(row).task for row in rows]


def read_task_rows(
    path: str | Path,
    records: Sequence[Records],
    decimal: str | None,
    sheet: str | None,
    columns: Mapping[str, str] | None,
    words: Mapping[str, str] | None,
) -> list[TaskRow]:
    """Read a task list as `read_tasks` does, but leave each row's records unfitted."""
    table = Table(
        path, COLUMNS, needed=["name"], decimal=decimal, sheet=Sheet(sheet), mapped=columns
    )
    categories = own_words(words, _CATEGORIES, "a category from 5 to 9")
    agreement = Agreement(table)
    bare = [row for row in table.rows if not row.cells.keys() & WAYS]
    logs = {word_key(log.task): log for log in records if log.task}
    if len(records) == len(bare) == 1 and not logs:  # one nameless log, and one row that needs it
        logs = {word_key(table.text(bare[0], "name")): records[0]}
    reader = _Reader(agreement, categories, logs)
    rows = [read for row in table.rows if (read := reader.read(row))]
    table.finish()
    used = {id(logs.get(word_key(table.text(row, "name")))) for row in bare}
    if unused := [log.task or "(no name)" for log in records if id(log) not in used]:
        table.warn(
            "no row without failure figures is named for these records, so they are not used: "
            f"{listed(unused)}."
        )
    if twice := [name for name, count in Counter(r.task.name for r in rows).items() if count > 1]:
        table.warn(f"more than one row is named {listed(list(map(repr, twice)))}. Each is planned.")
    return rows


def fitted(row: TaskRow) -> TaskRow:
    """Return the row with the fit of its records, or with the reason why they have none."""
    if row.records is None:
        return row
    given = row.figures
    try:
        fit = row.records.fit(shape=given.get("shape"), coverage=given.get("coverage", 1))
        item = item_of(given, fit)
    except InputError as error:
        problem = str(error).replace("with shape=,", "in the column shape,")
        return row._replace(task=replace(row.task, item=None, problem=problem), fit_error=error)
    return row._replace(task=replace(row.task, item=item, problem=None), fit_error=None)


def item_of(given: Mapping[str, Any], process: PowerLaw) -> HiddenFunction:
    """Return the hidden function that has a row's figures, and fails by this process."""
    return HiddenFunction(process=process, **{name: given[name] for name in RULES if name in given})


class _Reader:
    """Turns rows into tasks."""

    def __init__(
        self, agreement: Agreement, words: dict[str, str], logs: Mapping[str, Records]
    ) -> None:
        self.table, self.agreement, self.words, self.logs = agreement.table, agreement, words, logs
        self.header = tuple(
            (title, self.table.columns.get(i)) for i, title in enumerate(self.table.titles)
        )

    def read(self, row: Row) -> TaskRow | None:
        table = self.table
        numeric = [name for name in row.cells if name in COLUMNS and COLUMNS[name].rule]
        given: dict[str, Any] = {name: table.number(row, name) for name in numeric}
        unread = {name for name, value in given.items() if value is None}
        given |= dict.fromkeys(unread, 1.0)  # a cell with a fault is still not a missing one
        name, category = table.text(row, "name"), self._category(row)
        faults = [] if name else [("name", "the task has no name. Give it one, or remove the row.")]
        log = None if given.keys() & WAYS else self.logs.get(word_key(name))
        faults += self.agreement.faults(row, given, category, log)
        if given.get("channels", 1) > 1 and "required" not in given:
            table.warn(
                f"row {row.number} leaves required blank, so any one of its channels is taken to "
                "be enough."
            )
        if category not in EVIDENT:
            faults += figure_faults(given, category, log is not None, table.labels)
            faults += [f for f in conflicts(given) if not unread & {"channels", "required"}]
        for column, message in faults:
            table.fault(row, column, message)
        if faults or unread or name is None:
            return None
        item = problem = None
        try:
            item = None if log or category in EVIDENT else _item(given)
        except InputError as error:
            problem = str(error)
        task = Task(
            name=name,
            row=row.number,
            item=item,
            problem=problem,
            horizon=given.get("horizon"),
            max_mfdt=given.get("max_mfdt") if category in EVIDENT else _max_mfdt(given),
            max_mean_mfdt=given.get("max_mean_mfdt"),
            max_peak=given.get("max_peak"),
            category=category,
            time_unit=table.text(row, "time_unit")
            or self.agreement.clock.spelling
            or (log.time_unit if log else None),
            current_interval=given.get("current_interval"),
            current_restoration_age=given.get("current_restoration_age"),
            notes={c: table.text(row, c) for c in table.columns.values() if c not in COLUMNS},
        )
        records = None if category in EVIDENT else log
        return TaskRow(task, given, records, self.header, row.raw, table.source)

    def _category(self, row: Row) -> int | None:
        if "category" not in row.cells:
            return None
        cell = as_written(row.cells["category"])
        category = names_a_category(self.words.get(word_key(cell), cell))
        if category is None:
            note_unmapped(Unmapped(self.table.path, "word", cell, _CATEGORIES))
            self.table.fault(
                row,
                "category",
                f"{cell!r} is not clearly one of MSG-3's categories, 5 to 9, where 8 is hidden and "
                f"affects safety, and 9 is hidden and does not. Give the number, or say "
                f"{option('--words', self.words | {cell: 'NUMBER'})}",
            )
        return category


def _item(given: Mapping[str, float]) -> HiddenFunction:
    if "failure_rate" in given:
        return item_of(given, PowerLaw.constant(rate=given["failure_rate"]))
    scale = given.get("scale") or given["mtbf"]
    return item_of(given, PowerLaw(scale=scale, shape=given.get("shape", 1)))


def _max_mfdt(given: Mapping[str, float]) -> float | None:
    """Return the strictest limit on each cycle, however the row states it."""
    limits = [given["max_mfdt"]] if "max_mfdt" in given else []
    if "max_risk" in given:
        limits.append(given["max_risk"] / given["demand_rate"])
    if "min_availability" in given:
        limits.append(float(1 - Decimal(repr(given["min_availability"]))))
    return min(limits, default=None)
