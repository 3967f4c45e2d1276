"""A task list: one row for each hidden function."""

import re
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from hfmodels.display import Summary
from hfmodels.errors import InputError
from hfmodels.files.records import Records
from hfmodels.files.table import Column, Row, Table, as_written, same_unit, squeezed
from hfmodels.inspection.item import RULES, HiddenFunction, conflicts, has_costs, missing_costs
from hfmodels.process import PowerLaw

COLUMNS = {
    "name": Column(synonyms=("task", "task name")),
    "scale": Column("positive", ("alpha", "eta", "characteristic life"), is_time=True),
    "shape": Column("positive"),
    "mtbf": Column("positive", ("mttf",), is_time=True),
    "failure_rate": Column("positive", ("lambda",)),
    **{name: Column(rule) for name, rule in RULES.items()},
    "horizon": Column("positive", is_time=True),
    "max_mfdt": Column("fraction"),
    "max_risk": Column("positive"),
    "max_mean_mfdt": Column("fraction"),
    "category": Column(synonyms=("fec", "failure effect category")),
    "time_unit": Column(),
    "current_interval": Column("positive", is_time=True),
    "current_restoration_age": Column("positive", is_time=True),
}
EVIDENT = (5, 6, 7)
_WAYS = ("scale", "mtbf", "failure_rate")


@dataclass(frozen=True, kw_only=True)
class Task(Summary):
    """One row of a task list, with its `row` number in the file and a field for each column.

    The failure figures and the costs make up `item`, which is None for an evident failure, or
    if `problem` says why its records have no fit. A `max_risk` has become `max_mfdt`, and
    `notes` holds the columns whose names start with note.
    """

    name: str
    row: int
    item: HiddenFunction | None
    horizon: float | None = None
    max_mfdt: float | None = None
    max_mean_mfdt: float | None = None
    category: int | None = None
    time_unit: str | None = None
    current_interval: float | None = None
    current_restoration_age: float | None = None
    problem: str | None = None
    notes: Mapping[str, str | None] = field(default_factory=dict)


def read_tasks(
    path: str | Path,
    *,
    records: Sequence[Records] = (),
    decimal: str | None = None,
    sheet: str | None = None,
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

    Raises
    ------
    InputError
        With every fault in the file, by row and column.
    """
    table = Table(path, COLUMNS, decimal=decimal, sheet=sheet)
    table.require("name")
    bare = [row for row in table.rows if not row.cells.keys() & _WAYS]
    logs = {_key(log.task): log for log in records if log.task}
    if len(records) == len(bare) == 1 and not logs:  # one nameless log, and one row that needs it
        logs = {_key(table.text(bare[0], "name")): records[0]}
    tasks = [task for row in table.rows if (task := _task(table, row, logs))]
    table.finish()
    needed = {_key(table.text(row, "name")) for row in bare}
    if unused := [
        log.task or "(no name)"
        for log in records
        if all(log is not logs.get(key) for key in needed)
    ]:
        table.warn(
            f"no row without failure figures is named for these records, so they are not used: "
            f"{', '.join(unused[:20])}."
        )
    if twice := [name for name, count in Counter(task.name for task in tasks).items() if count > 1]:
        table.warn(
            f"more than one row is named {', '.join(map(repr, twice[:20]))}. Each is planned."
        )
    return tasks


def _key(name: str | None) -> str:
    return " ".join((name or "").casefold().split())


def _task(table: Table, row: Row, logs: Mapping[str, Records]) -> Task | None:
    numeric = [name for name in row.cells if name in COLUMNS and COLUMNS[name].rule]
    given: dict[str, Any] = {name: table.number(row, name) for name in numeric}
    unread = {name for name, value in given.items() if value is None}
    given |= dict.fromkeys(unread, 1.0)  # a cell with a fault is still not a missing one
    name, category = table.text(row, "name"), _category(table, row)
    faults = [] if name else [("name", "the task has no name. Give it one, or remove the row.")]
    log = None if given.keys() & _WAYS else logs.get(_key(name))
    unit = table.text(row, "time_unit") or table.time_unit
    if unit and table.time_unit and same_unit(unit) != same_unit(table.time_unit):
        faults.append(
            (
                "time_unit",
                f"the row is in {unit} and the header in {table.time_unit}. Nothing is converted.",
            )
        )
    if given.get("channels", 1) > 1 and "required" not in given:
        table.warn(
            f"row {row.number} leaves required blank, so any one of its channels is taken to be "
            f"enough."
        )
    if log and log.time_unit and unit and same_unit(unit) != same_unit(log.time_unit):
        faults.append(
            ("time_unit", f"the row is in {unit} and its records in {log.time_unit}. Convert one.")
        )
    elif log and log.time_unit and not unit:
        table.warn(
            f"row {row.number} has no time_unit, so its times are taken to be in {log.time_unit}, "
            f"like its records."
        )
    if category not in EVIDENT:
        faults += [
            *(() if log else _process_faults(given)),
            *_cost_faults(given),
            *_limit_faults(given, category),
        ]
        faults += [f for f in conflicts(given) if not unread & {"channels", "required"}]
    for column, message in faults:
        table.fault(row, column, message)
    if faults or unread or name is None:
        return None
    item, problem = None, None
    if category not in EVIDENT:
        try:
            process = (
                log.fit(shape=given.get("shape"), coverage=given.get("coverage", 1))
                if log
                else _process(given)
            )
            item = HiddenFunction(process=process, **{k: given[k] for k in RULES if k in given})
        except InputError as error:
            problem = str(error).replace("with shape=,", "in the column shape,")
        if "max_risk" in given:
            given["max_mfdt"] = given["max_risk"] / given["demand_rate"]
    copied = ("horizon", "max_mfdt", "max_mean_mfdt", "current_interval", "current_restoration_age")
    return Task(
        name=name,
        row=row.number,
        item=item,
        category=category,
        time_unit=unit or (log.time_unit if log else None),
        problem=problem,
        notes={c: table.text(row, c) for c in table.columns.values() if c not in COLUMNS},
        **{key: given.get(key) for key in copied},
    )


def _process(given: Mapping[str, float]) -> PowerLaw:
    if "failure_rate" in given:
        return PowerLaw.constant(rate=given["failure_rate"])
    return PowerLaw(scale=given.get("scale") or given["mtbf"], shape=given.get("shape", 1))


def _category(table: Table, row: Row) -> int | None:
    if "category" not in row.cells:
        return None
    cell = as_written(row.cells["category"])
    words = {
        "hiddensafety": "8",
        "hiddennonsafety": "9",
        "hiddeneconomic": "9",
        "evidentsafety": "5",
        "evidentoperational": "6",
        "evidenteconomic": "7",
    }
    if found := re.fullmatch(
        r"(?:fec|cat|category)? ?([5-9])(?:[.,]0+)?", words.get(squeezed(cell), cell), re.I
    ):
        return int(found[1])
    table.fault(row, "category", f"{cell!r} is not one of MSG-3's categories, 5 to 9.")
    return None


def _process_faults(given: Mapping[str, float]) -> Iterator[tuple[str, str]]:
    ways = [name for name in _WAYS if name in given]
    if not ways:
        yield (
            "scale",
            "there are no failure figures. Give scale and shape, mtbf, failure_rate, or --records "
            "with this name in their column task.",
        )
    elif len(ways) > 1:
        yield ways[1], f"the row has both {' and '.join(ways)}. Keep one."
    elif ways == ["scale"] and "shape" not in given:
        yield "shape", "scale needs a shape. Give 1 for a constant failure rate."
    elif ways != ["scale"] and given.get("shape", 1) != 1:
        yield (
            "shape",
            f"{ways[0]} means a constant rate, so shape 1. For another shape, give scale.",
        )


def _cost_faults(given: Mapping[str, float]) -> Iterator[tuple[str, str]]:
    if has_costs(given):
        for name in missing_costs(given):
            yield name, f"the row has costs, so it needs {name} too. A blank is never taken as 0."
    if "current_restoration_age" in given:
        if "current_interval" not in given:
            yield "current_interval", "current_restoration_age needs today's interval too."
        if has_costs(given) and "restoration_cost" not in given:
            yield "restoration_cost", "today's plan restores the unit, so give what that costs."


def _limit_faults(given: Mapping[str, float], category: int | None) -> Iterator[tuple[str, str]]:
    if "max_risk" in given:
        if "max_mfdt" in given:
            yield "max_risk", "the row has both max_mfdt and max_risk. Keep one."
        elif "demand_rate" not in given:
            yield "demand_rate", "max_risk needs demand_rate, to turn it into a limit on the MFDT."
        elif given["max_risk"] >= given["demand_rate"]:
            yield (
                "max_risk",
                "it is not below demand_rate, so it limits nothing. Are both per the same unit of "
                "time?",
            )
    elif category == 8 and not {"max_mfdt", "max_mean_mfdt"} & set(given):
        yield (
            "max_mfdt",
            "category 8 affects safety, so it needs max_mfdt, max_risk or max_mean_mfdt.",
        )
