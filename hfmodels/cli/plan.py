"""hfmodels plan."""

from pathlib import Path
from typing import Annotated

import typer

from hfmodels.cli.console import note, print_table, printable, progress
from hfmodels.cli.results import (
    AgesOption,
    DatesOption,
    DecimalOption,
    Format,
    FormatOption,
    OutputOption,
    SheetOption,
    check_output,
    deliver,
    reading,
)
from hfmodels.errors import InputError, number
from hfmodels.files import read_records, read_tasks
from hfmodels.inspection.selection import check_packages
from hfmodels.planning.decisions import Decision, check_units, decide_all, summary
from hfmodels.planning.findings import FROM_NEW


def plan(
    tasks: Annotated[Path, typer.Argument(help="A task list, as CSV, TSV or .xlsx.")],
    packages: Annotated[
        str | None,
        typer.Option(metavar="A1=250,A2=500,...", help="The checks that tasks must fall on."),
    ] = None,
    records: Annotated[
        Path | None,
        typer.Option(metavar="FILE", help="A log, for the rows with no failure figures."),
    ] = None,
    confidence: Annotated[
        float | None,
        typer.Option(
            metavar="P", help="Keep limits with this confidence in the records, such as 0.95."
        ),
    ] = None,
    form: FormatOption = Format.TABLE,
    output: OutputOption = None,
    decimal: DecimalOption = None,
    dates: DatesOption = None,
    ages: AgesOption = None,
    sheet: SheetOption = None,
) -> None:
    """Choose a task, an interval and a restoration age for each row of a task list."""
    check_output(output, form, tasks, records)
    if confidence is not None:
        number("--confidence", confidence, "fraction")
        if records is None:
            raise InputError("--confidence is a confidence in records. Give them with --records.")
    checks = None if packages is None else _packages(packages)
    with reading() as notices:
        logs = read_records(records, decimal=decimal, dates=dates, ages=ages) if records else []
        listed = read_tasks(tasks, records=logs, decimal=decimal, sheet=sheet)
    if any(log.from_new for log in logs):
        notices.append(FROM_NEW)
        note(FROM_NEW)
    if checks:
        check_units(listed)
    decisions, advance = [], progress("Planning", len(listed))
    for decision in decide_all(listed, checks, confidence):
        decisions.append(decision)
        advance()

    def report() -> str:
        from hfmodels.planning.plan_report import render

        settings = {
            "Check packages": ", ".join(f"{k} every {v:g}" for k, v in (checks or {}).items()),
            "Records": records.name if records else "",
            "Confidence": f"{confidence or ''}",
        }
        return render(decisions, tasks.name, settings, notices, progress("Drawing", len(decisions)))

    deliver([d.row() for d in decisions], form, output, lambda: _show(decisions), report)
    for d in decisions:
        for text in (*d.cautions, *([f"Not planned. {d.reason}"] * d.unanswered)):
            note(f"Warning: row {d.task.row}, {d.task.name}: {text}")
    if any(d.unanswered for d in decisions):
        raise typer.Exit(1)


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


def _show(decisions: list[Decision]) -> None:
    rows = [[d.task.name, d.action, *d.figures] for d in decisions]
    header = ["Task", "Decision", "Cost rate", "Worst MFDT", "Today's cost", "Today's MFDT"]
    width = 6 if any(d.today for d in decisions) else 4
    print_table(header[:width], [row[:width] for row in rows], wrap_first=True)
    typer.echo()
    for d in decisions:
        if not (d.plan and d.plan.times):
            typer.echo(printable(f"{d.task.name}: {d.reason}"))
    typer.echo(" ".join(summary(decisions)))
