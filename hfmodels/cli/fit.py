"""hfmodels fit."""

import io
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
from hfmodels.files import writing
from hfmodels.planning.commands import fit_file, problems
from hfmodels.planning.findings import MAX_PANELS, Finding, figure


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
    reading = reading_options(decimal, dates, ages, sheet, columns, words, start)
    results, findings = fit_file(console, reading, records=records, shape=shape, coverage=coverage)
    unfitted = problems(findings)
    if plot:
        picture = io.BytesIO()
        figure(findings).savefig(picture, format=plot.suffix[1:].lower(), dpi=130)
        writing.write_file(plot, picture.getvalue())
        note(
            f"Wrote {plot.resolve()}"
            + f", with the first {MAX_PANELS} fits" * (len(findings) - len(unfitted) > MAX_PANELS)
        )
    deliver(results, form, output, lambda: _show(findings))
    for problem in unfitted:
        note(f"Warning: {problem}")
    if unfitted:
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
