"""A failure log or an inspection log, for one task or for several."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from contextlib import suppress
from dataclasses import dataclass
from itertools import pairwise
from pathlib import Path
from typing import Literal, NamedTuple

from hfmodels.display import Summary
from hfmodels.errors import one_of
from hfmodels.estimation.fit import Fit
from hfmodels.estimation.fitting import fit_failures, fit_inspections
from hfmodels.files.dates import ORDERS, date_order, read_date
from hfmodels.files.table import Column, Row, Table, squeezed

COLUMNS = {
    "task": Column(synonyms=("task name",)),
    "unit": Column(synonyms=("serial", "serial number", "serial no", "sn", "unit id")),
    "age": Column("non-negative", ("hours", "flight hours", "operating hours"), is_time=True),
    "date": Column(),
    "event": Column(),
    "result": Column(synonyms=("outcome", "status")),
    "count": Column("count", ("quantity", "qty")),
}
# In the order in which events at one age are taken to happen.
_WORDS = {
    "installed": "install installation commissioned",
    "fail": "failure failed fault faulty defect defective nok notok",
    "pass": "passed ok okay good serviceable working nofault",
    "end": "ended censored suspended suspension removed survived endofobservation",
    "restored": "restore restoration overhaul overhauled renewed",
    "start": "started begin entry startofobservation",
}
_EVENTS = {word: event for event, words in _WORDS.items() for word in (event, *words.split())}
_RANKS = {event: rank for rank, event in enumerate(_WORDS)}


@dataclass(frozen=True, kw_only=True)
class Records(Summary):
    """One task's log, in the arguments of :func:`~hfmodels.fit_failures` and its sibling.

    `task` is None if the file names none. `kind` is ``"failures"`` or ``"inspections"``.
    `time_unit` is ``"days"`` for a log of dates, or the unit in the header. `from_new` counts the
    units with no start, which are taken as watched from age 0.
    """

    task: str | None
    kind: Literal["failures", "inspections"]
    unit: tuple[str, ...]
    age: tuple[float, ...]
    failed: tuple[bool, ...]
    start_age: tuple[float, ...]
    count: tuple[float, ...]
    time_unit: str | None
    from_new: int

    def fit(self, *, shape: float | None = None, coverage: float = 1) -> Fit:
        """Return the fit that suits the kind of log. `coverage` matters only for inspections."""
        if self.kind == "failures":
            return fit_failures(
                self.unit, self.age, self.failed, start_age=self.start_age, shape=shape
            )
        return fit_inspections(
            self.unit,
            self.age,
            self.failed,
            count=self.count,
            start_age=self.start_age,
            shape=shape,
            coverage=coverage,
        )

    def _summary(self) -> dict[str, object]:
        return {
            "task": self.task,
            "kind": self.kind,
            "units": len(set(self.unit)),
            "rows": len(self.age),
        }


class _Event(NamedTuple):
    time: float
    what: str
    units: float | None
    row: Row


def read_records(
    path: str | Path,
    *,
    decimal: str | None = None,
    dates: str | None = None,
    ages: str | None = None,
    sheet: str | None = None,
) -> list[Records]:
    """Read a failure log or an inspection log, and return the :class:`Records` of each task.

    Parameters
    ----------
    path, decimal, sheet
        As in :func:`read_tasks`.
    dates
        ``"dmy"`` or ``"mdy"``, for a file in which nothing else shows what 03/04/2025 means.
    ages
        ``"total"`` if ages go on counting through a restoration, as is assumed, or ``"restart"``
        if they start again from 0. Each unit's rows must then be in the order of time.
    """
    for name, value, known in (("--dates", dates, ORDERS), ("--ages", ages, ("total", "restart"))):
        if value is not None:
            one_of(name, value, known)
    table = Table(path, COLUMNS, decimal=decimal, sheet=sheet)
    present = set(table.columns.values())
    dated = "date" in present and not any("age" in row.cells for row in table.rows)
    table.require("unit", "date" if dated else "age", "result" if "result" in present else "event")
    logs: dict[str | None, dict[str, list[_Event]]] = defaultdict(lambda: defaultdict(list))
    for task, unit, event in _events(table, dated, dates):
        logs[task][unit].append(event)
    table.finish()  # with a row missing, the faults below would mislead
    if not dated:
        _unwind(table, [events for log in logs.values() for events in log.values()], ages)
    found = [_records(table, task, log, dated) for task, log in logs.items()]
    table.finish()
    return found


def _events(
    table: Table, dated: bool, dates: str | None
) -> Iterator[tuple[str | None, str, _Event]]:
    order = dates or (date_order(row.cells.get("date") for row in table.rows) if dated else None)
    tasked, clock = any("task" in row.cells for row in table.rows), "date" if dated else "age"
    spellings: dict[tuple[str, str], str] = {}

    def name(row: Row, column: str) -> str | None:
        """Return a name as it was first written, whatever its case and spacing here."""
        text = table.text(row, column)
        return text and spellings.setdefault((column, " ".join(text.casefold().split())), text)

    for row in table.rows:
        task, unit, time = name(row, "task"), name(row, "unit"), None
        about = f"unit {unit}: " if unit else ""
        column = (
            "result" if "result" in row.cells or "event" not in table.columns.values() else "event"
        )
        for needed in ("task",) * tasked + ("unit", clock, column):
            if needed not in row.cells:
                table.fault(
                    row, needed, f"{about}the cell is blank. Fill it in, or remove the row."
                )
        what = _EVENTS.get(squeezed(row.cells.get(column)))
        if what is None and column in row.cells:
            table.fault(
                row,
                column,
                f"{about}{row.cells[column]!r} is not one of failure, fail, pass, start, end, "
                f"restored and installed.",
            )
        try:
            time = (
                read_date(row.cells["date"], order)
                if dated and "date" in row.cells
                else table.number(row, "age", about)
            )
        except ValueError as error:
            table.fault(row, "date", f"{about}{error}")
        count = table.number(row, "count", about)
        if unit and what and time is not None:
            yield task, unit, _Event(time, what, count, row)
            also = _EVENTS.get(squeezed(row.cells.get("event")), what)
            if also not in (what, "pass", "fail"):  # such as a restoration at an inspection
                yield task, unit, _Event(time, also, count, row)


def _unwind(table: Table, units: list[list[_Event]], ages: str | None) -> None:
    """Turn ages that restart into running totals, or refuse to guess whether they do."""
    drops = [[(a, b) for a, b in pairwise(events) if b.time < a.time] for events in units]
    restarting = [
        own[0][1].row for own in drops if own and all(a.what == "restored" for a, _ in own)
    ]
    if ages is None and restarting:
        advice = "If ages start again there, say --ages restart. If they count on, --ages total."
        if 2 * len(restarting) >= sum(map(bool, drops)):  # else the rows are simply in no order
            table.fault(restarting[0], "age", f"the age falls after a restoration. {advice}")
            table.finish()
        table.warn(
            f"the age falls after a restoration in row {restarting[0].number}, and is taken to "
            f"count on. {advice}"
        )
    for events in units if ages == "restart" else ():
        offset = 0.0
        for i, event in enumerate(events):
            events[i] = event._replace(time=event.time + offset)
            offset = events[i].time if event.what == "restored" else offset
    order = date_order(row.cells.get("date") for row in table.rows)
    for events in units:
        with suppress(KeyError, ValueError):  # beside ages, dates serve only as a check
            by_date = sorted(events, key=lambda e: (read_date(e.row.cells["date"], order), e.time))
            for later in [b for a, b in pairwise(by_date) if b.time < a.time][:1]:
                table.fault(
                    later.row,
                    "age",
                    "the age is lower than at an earlier date. If the unit was replaced, add a row "
                    "that says restored, and say --ages restart.",
                )


def _records(table: Table, task: str | None, log: dict[str, list[_Event]], dated: bool) -> Records:
    everything = [event for events in log.values() for event in events]
    words = {event.what for event in everything}
    inspections = "pass" in words or ("end" not in words and "event" not in table.columns.values())
    if "pass" in words and "result" not in table.columns.values():
        passed = next(event.row for event in everything if event.what == "pass")
        table.fault(
            passed,
            "event",
            "a failure log has no passes. Write end for a unit that still works, or name the "
            "column result if these are inspections.",
        )
    rows: list[tuple[str, float, bool, float, float]] = []
    from_new = 0
    for unit, events in log.items():
        events.sort(key=lambda event: (event.time, _RANKS[event.what]))
        started = any(event.what in ("start", "installed") for event in events)
        from_new += not started
        counts = {event.units is None for event in events if event.what in ("pass", "fail")}
        if len(counts) > 1 or (not inspections and any((e.units or 1) > 1 for e in events)):
            table.fault(
                events[0].row,
                "count",
                f"unit {unit}: give a count in all its rows or in none, and only in an inspection "
                f"log.",
            )
        rows += _unit_rows(table, unit, events, dated, inspections)
    columns = list(zip(*rows, strict=True)) or [()] * 5
    return Records(
        task=task,
        kind="inspections" if inspections else "failures",
        **dict(zip(("unit", "age", "failed", "start_age", "count"), columns, strict=True)),
        time_unit="days" if dated else table.time_unit,
        from_new=from_new,
    )


def _unit_rows(
    table: Table, unit: str, events: list[_Event], dated: bool, inspections: bool
) -> Iterable[tuple[str, float, bool, float, float]]:
    """Walk through a unit's events. To the fit, each window of observation is a unit."""

    def fault(event: _Event, message: str) -> None:
        table.fault(event.row, "date" if dated else "age", f"unit {unit}: {message}")

    if dated and events[0].what != "installed":
        fault(
            events[0],
            "with dates, its first row must be one that says installed. Add it, or correct the "
            "date.",
        )
        return
    born, window, before = events[0].time if dated else 0.0, 0, None
    # It is watched from new, unless a start comes before any end.
    first = next((e for e in events if e.what in ("start", "end")), None)
    since = None if first and first.what == "start" else 0.0
    for event in events:
        age, label = event.time - born, f"{unit} ({window + 1})" if window else unit
        if event.what == "installed" and event is not events[0]:
            fault(
                event,
                "it is installed twice, or after another event. For a new life, write restored.",
            )
        elif event.what == "start" or (event.what == "installed" and not dated):
            if since is not None and age != since and event.what == "start":
                fault(event, "it starts twice. Put an end before the second start.")
            since = age
        elif event.what in ("pass", "fail", "end") and since is None:
            fault(
                event,
                "this comes before its start or after its end of observation. Correct one of them.",
            )
        elif event.what == "fail" and age == since:
            fault(event, "a failure must come after age 0, and after observation starts.")
        elif event.what in ("pass", "fail") and since is not None:
            # With no counts, a retest or a repeated row is not another inspection.
            if not (inspections and event.units is None and before == event.time):
                yield label, age, event.what == "fail", since, event.units or 1.0
            before = event.time
        elif event.what in ("end", "restored"):
            if since is not None and not inspections:
                yield label, age, False, since, 1.0
            window += 1
            born = event.time if event.what == "restored" else born
            since = 0.0 if event.what == "restored" and since is not None else None
