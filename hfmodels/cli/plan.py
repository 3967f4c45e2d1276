"""hfmodels plan."""

from collections.abc import Sequence
from pathlib import Path
from typing import Annotated

import typer

from hfmodels.cli import console
from hfmodels.cli.console import note, print_table, printable
from hfmodels.cli.results import (
    AgesOption,
    ColumnsOption,
    DatesOption,
    DecimalOption,
    Format,
    FormatOption,
    OutputOption,
    SheetOption,
    StartOption,
    WordsOption,
    check_output,
    deliver,
    reading_options,
)
from hfmodels.inspection.model.limits import LIMITED, Standing
from hfmodels.planning import overview
from hfmodels.planning.commands import plan_files
from hfmodels.planning.decision import Decision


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
    records_sheet: Annotated[
        str | None, typer.Option(metavar="NAME", help="The log's sheet, if several have a log.")
    ] = None,
    columns: ColumnsOption = None,
    words: WordsOption = None,
    start: StartOption = None,
) -> None:
    """Choose a task, an interval and a restoration age for each row of a task list."""
    check_output(output, form, tasks, records)
    results, decisions = plan_files(
        console,
        reading_options(decimal, dates, ages, sheet, columns, words, start),
        tasks=tasks,
        records=records,
        packages=packages,
        confidence=confidence,
        records_sheet=records_sheet,
    )
    deliver(results, form, output, lambda: _show(decisions))
    for d in decisions:
        for text in (*d.cautions, f"Not planned. {d.reason}") if d.unanswered else d.cautions:
            note(f"Warning: row {d.task.row}, {d.task.name}: {text}")
    if any(d.unanswered for d in decisions):
        raise typer.Exit(1)


def _show(decisions: list[Decision]) -> None:
    figure = overview.limited_figure(decisions)
    header = ["Task", "Decision", "Cost rate", figure, "Today's cost", f"Today's {figure}"]
    width = 6 if any(d.task.current_interval for d in decisions) else 4
    print_table(header[:width], [_cells(d)[:width] for d in decisions], wrap_first=True)
    typer.echo()
    for d in decisions:
        if not (d.plan and d.plan.times):
            typer.echo(printable(f"{d.task.name}: {d.reason}"))
    typer.echo(overview.tally(decisions))
    verdicts = [d.today.verdict for d in decisions if d.today]
    if "breaks" in verdicts:
        typer.echo(f"Today's plan breaks its limit for {verdicts.count('breaks'):,} of them.")
    if "unproven" in verdicts:
        typer.echo(
            f"For {verdicts.count('unproven'):,} of them, the records do not show that today's "
            "plan keeps its limit."
        )
    for total in overview.costs(decisions):
        typer.echo(printable(total.sentence()))


def _beside_limit(figure: Standing) -> str:
    edge = f" at {100 * figure.confidence:g}%" if figure.confidence else ""
    name, sign = LIMITED[figure.kind].word, ">" if figure.broken else "≤"
    return f"{name}{edge} {figure.text()} {sign} {figure.limit:g}"


def _cells(d: Decision) -> list[str]:
    def cost(rate: float | None) -> str:
        return "–" if rate is None else f"{rate:.4g}"

    def mfdt(figures: Sequence[Standing], worst: float | None) -> str:
        """Write each limit beside the figure that it is on, or else the worst cycle's MFDT."""
        texts = list(map(_beside_limit, figures))
        return ", ".join(texts) or ("–" if worst is None or d.limits else f"worst {worst:.4g}")

    plan, today = d.plan, d.today
    proposed = mfdt(d.standings, plan.worst_mfdt if plan else None)
    if plan and plan.strategy == "redesign":
        proposed = f"{d.redesign_label}: {proposed}"
    current = "not judged" if d.unjudged else "–"
    if today and not d.unjudged:
        remarks = {"breaks": " (breaks the limit)", "unproven": " (unproven)"}
        current = mfdt(today.standings, today.worst_mfdt) + remarks.get(today.verdict or "", "")
    return [
        d.task.name,
        d.action,
        cost(plan.cost_rate if plan else None),
        proposed,
        cost(today.cost_rate if today else None),
        current,
    ]
