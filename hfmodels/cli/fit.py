"""hfmodels fit."""

import io
import os
from pathlib import Path
from typing import Annotated

import typer

from hfmodels.cli.console import note, print_table, printable, progress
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
    pairs,
    reading,
    reading_options,
)
from hfmodels.errors import InputError, number
from hfmodels.files import read_records, writing
from hfmodels.files.grids import decode
from hfmodels.planning.findings import MAX_PANELS, Finding, figure, find


def fit(
    records: Annotated[Path, typer.Argument(help="A failure log or an inspection log.")],
    plot: Annotated[
        Path | None, typer.Option(metavar="FILE", help="Draw the fits, as .png, .svg or .pdf.")
    ] = None,
    shape: Annotated[
        float | None, typer.Option(help="Hold the shape fixed. 1 is a constant rate.")
    ] = None,
    coverage: Annotated[
        float, typer.Option(help="The share of failures that the inspections can see.")
    ] = 1.0,
    form: FormatOption = Format.TABLE,
    output: OutputOption = None,
    decimal: DecimalOption = None,
    dates: DatesOption = None,
    ages: AgesOption = None,
    sheet: SheetOption = None,
    columns: ColumnsOption = None,
    words: WordsOption = None,
    start: StartOption = None,
) -> None:
    """Test each task's records for ageing, and fit its scale and shape."""
    check_output(output, form, records)
    if plot:
        writing.check_target(plot, (".png", ".svg", ".pdf"), [records])
    number("--coverage", coverage, "share")
    if shape is not None:
        number("--shape", shape, "positive")
    with reading() as notices:
        logs = read_records(
            records,
            decimal=decimal,
            dates=dates,
            ages=ages,
            sheet=sheet,
            columns=pairs("--columns", columns),
            words=pairs("--words", words),
            start=start,
        )
    name = decode(os.fsencode(records.stem))
    findings = [find(log, name, shape, coverage) for log in progress("Fitting", logs, len(logs))]
    problems = [f"{each.name}: {each.problem}" for each in findings if each.fit is None]
    if len(problems) == len(findings):
        raise InputError("\n".join(problems))
    if coverage < 1:
        notices.append(f"Inspections are taken to see {coverage:.0%} of the failures.")
    if plot:
        picture = io.BytesIO()
        figure(findings).savefig(picture, format=plot.suffix[1:].lower(), dpi=130)
        writing.write_file(plot, picture.getvalue())
        note(
            f"Wrote {plot.resolve()}"
            + f", with the first {MAX_PANELS} fits" * (len(findings) - len(problems) > MAX_PANELS)
        )

    def report() -> str:
        from hfmodels.planning.report.fit_report import render

        options = {
            "--shape": shape,
            "--coverage": coverage if coverage < 1 else None,
            **reading_options(decimal, dates, ages, sheet, columns, words, start),
        }
        return render(findings, options, notices)

    deliver([each.row() for each in findings], form, output, lambda: _show(findings), report)
    for problem in problems:
        note(f"Warning: {problem}")
    if problems:
        raise typer.Exit(1)


def _show(findings: list[Finding]) -> None:
    rows = [
        (each.name, *((f"{each.fit.scale:.6g}", f"{each.fit.shape:.4g}") if each.fit else "––"))
        for each in findings
    ]
    print_table(("Task", "Scale", "Shape"), rows, wrap_first=True)
    for each in findings:
        typer.echo(f"\n{printable(each.name)}")
        for sentence in each.sentences():
            typer.echo(f"  {printable(sentence)}")
