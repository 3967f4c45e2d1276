"""The work of `plan` and `fit`, from files to results, for the terminal and the live page alike."""

import os
import warnings
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import asdict, dataclass, field
from pathlib import Path
from typing import Protocol, TypeVar

from hfmodels.errors import FileWarning, InputError, number
from hfmodels.files import read_records, writing
from hfmodels.files.grids import decode
from hfmodels.files.headers import as_pairs
from hfmodels.inspection.selection import check_packages
from hfmodels.planning import overview
from hfmodels.planning.decision import Decision
from hfmodels.planning.decisions import check_units, decide_all
from hfmodels.planning.findings import FROM_NEW, Finding, find
from hfmodels.planning.inputs import read_inputs

Step = TypeVar("Step")


class Listener(Protocol):
    """Whoever waits for the work, and is told how it goes."""

    def note(self, message: str) -> None:
        """Hear how a file was read, even if it is then refused."""

    def progress(self, verb: str, steps: Iterable[Step], total: int) -> Iterator[Step]:
        """Yield each of so many steps, and count them."""


@dataclass(frozen=True, kw_only=True)
class Reading:
    """How a user's files are to be read. Each field is the option of that name."""

    decimal: str | None = None
    dates: str | None = None
    ages: str | None = None
    sheet: str | None = None
    columns: Mapping[str, str] = field(default_factory=dict)
    words: Mapping[str, str] = field(default_factory=dict)
    start: str | None = None

    def options(self) -> dict[str, object]:
        """Return the options as they would be typed, for a report to record."""
        mappings = {"columns": as_pairs(self.columns), "words": as_pairs(self.words)}
        return {f"--{name}": text or None for name, text in (asdict(self) | mappings).items()}


@dataclass(frozen=True, kw_only=True)
class Results:
    """A command's rows and their summary, and the function that writes its HTML report."""

    rows: writing.Rows
    report: Callable[[], str]
    summary: Mapping[str, object] | None = None

    def as_file(self, ending: str) -> bytes:
        """Return the contents of a file with one of `writing.ENDINGS`."""
        content: dict[str, Callable[[], bytes]] = {
            ".csv": lambda: writing.to_csv(self.rows).encode("utf-8-sig"),
            ".json": lambda: writing.to_json(self.rows, self.summary).encode(),
            ".xlsx": lambda: writing.to_xlsx(self.rows),
            ".html": lambda: self.report().encode(errors="replace"),
        }
        return content[ending]()


@contextmanager
def telling_warnings(note: Callable[[str], None]) -> Iterator[list[str]]:
    """Tell of the warnings that reading a file gives, and leave them in the yielded list."""
    notices: list[str] = []
    with warnings.catch_warnings(record=True, action="always", category=FileWarning) as caught:
        try:
            yield notices
        finally:
            notices += [str(w.message) for w in caught or () if issubclass(w.category, FileWarning)]
            for notice in notices:
                note(f"Warning: {notice}")


def plan_files(
    listener: Listener,
    reading: Reading,
    *,
    tasks: Path,
    records: Path | None = None,
    packages: str | None = None,
    confidence: float | None = None,
    records_sheet: str | None = None,
) -> tuple[Results, list[Decision]]:
    """Plan each row of a task list, with the options of ``hfmodels plan``."""
    if confidence is not None:
        number("--confidence", confidence, "fraction")
    about_records = {
        "--confidence": confidence,
        "--records-sheet": records_sheet,
        "--start": reading.start,
    }
    for option, value in about_records.items():
        if value is not None and records is None:
            raise InputError(f"{option} is about a log's records. Give them with --records.")
    checks = {} if packages is None else _packages(packages)
    with telling_warnings(listener.note) as notices:
        listed = read_inputs(tasks, records, records_sheet=records_sheet, **asdict(reading))
    if any(row.records and row.records.from_new for row in listed):
        notices.append(FROM_NEW)
        listener.note(FROM_NEW)
    if checks:
        check_units([row.task for row in listed])
    planning = decide_all(listed, checks, confidence)
    decisions = list(listener.progress("Planning", planning, len(listed)))

    def report() -> str:
        from hfmodels.planning.report.plan_report import render

        options = {"--packages": packages, **about_records, **reading.options()}
        drawing = listener.progress("Drawing", decisions, len(decisions))
        return render(decisions, options, notices, drawing)

    rows = [d.row(with_confidence=confidence is not None) for d in decisions]
    return Results(rows=rows, report=report, summary=overview.summary(decisions)), decisions


def fit_file(
    listener: Listener,
    reading: Reading,
    *,
    records: Path,
    shape: float | None = None,
    coverage: float = 1.0,
) -> tuple[Results, list[Finding]]:
    """Fit each task's records, with the options of ``hfmodels fit``."""
    number("--coverage", coverage, "share")
    if shape is not None:
        number("--shape", shape, "positive")
    with telling_warnings(listener.note) as notices:
        logs = read_records(records, **asdict(reading))
    name = decode(os.fsencode(records.stem))
    fitting = listener.progress("Fitting", logs, len(logs))
    findings = [find(log, name, shape, coverage) for log in fitting]
    if len(unfitted := problems(findings)) == len(findings):
        raise InputError("\n".join(unfitted))
    if coverage < 1:
        notices.append(f"Inspections are taken to see {coverage:.0%} of the failures.")

    def report() -> str:
        from hfmodels.planning.report.fit_report import render

        options = {"--shape": shape, "--coverage": coverage if coverage < 1 else None}
        return render(findings, options | reading.options(), notices)

    return Results(rows=[each.row() for each in findings], report=report), findings


def problems(findings: Sequence[Finding]) -> list[str]:
    """Say of each task whose records have no fit why that is."""
    return [f"{each.name}: {each.problem}" for each in findings if each.fit is None]


def _packages(text: str) -> dict[str, float]:
    checks: dict[str, float] = {}
    for entry in text.strip(", ").split(","):
        name, _, interval = (part.strip() for part in entry.partition("="))
        try:
            if not name or name in checks:
                raise ValueError(name)
            checks[name] = float(interval)
        except ValueError:
            raise InputError(
                f"--packages cannot take {entry!r}. Name each check once, as in "
                f"A1=250,A2=500,B=1000, with no thousands marks."
            ) from None
    return check_packages(checks)
