"""hfmodels assign."""

from functools import partial
from pathlib import Path
from typing import Annotated

import typer

from hfmodels.cli.console import note, working
from hfmodels.cli.results import ColumnsOption, Format, SheetOption, deliver, pairs
from hfmodels.errors import InputError
from hfmodels.files import writing
from hfmodels.files.roster import read_roster
from hfmodels.planning.commands import Results, telling_warnings


def assign(
    notebook: Annotated[
        str, typer.Argument(help="A name, such as assignments/interval, or a path.")
    ],
    roster: Annotated[Path, typer.Argument(help="A table with a column name, and optionally id.")],
    seed: Annotated[int, typer.Option(metavar="N", help="The same seed gives the same work.")],
    output: Annotated[
        Path, typer.Option(metavar="DIR", help="The folder for the students' notebooks.")
    ],
    key: Annotated[
        Path, typer.Option(metavar="FILE", help="The answers, as .html, .xlsx, .csv or .json.")
    ],
    sheet: SheetOption = None,
    columns: ColumnsOption = None,
) -> None:
    """Give each student a notebook with their own parameters, and the lecturer a key."""
    from hfmodels.study import assignments, page
    from hfmodels.study.catalog import find
    from hfmodels.study.output import staged
    from hfmodels.study.runner import in_parallel, write_notebook

    chosen = find(notebook)
    if output.resolve() in key.resolve().parents:
        raise InputError(
            f"The key must not be in {output}, which the students get. Put it elsewhere."
        )
    writing.check_target(key, writing.ENDINGS, [roster, chosen.path])
    ranges = assignments.draw_ranges(chosen.parameters().values())
    with telling_warnings(note):
        students = read_roster(roster, sheet=sheet, columns=pairs("--columns", columns))
    with staged(output, f"assign {chosen.name}", inputs=(chosen.path, roster)) as folder:
        with working(f"Drawing {', '.join(ranges)} for {len(students)} students"):
            done = in_parallel(
                partial(assignments.prepare, chosen, ranges, seed),
                students,
                lambda s: s.name,
                note,
                keep_going=False,
            )
        for work in done:
            write_notebook(work.handout(), folder / work.file_name(chosen))
    answers = Results(
        rows=[work.key_row(chosen) for work in done],
        report=lambda: page.answer_key(
            chosen.title(),
            seed,
            [(w.student.name, w.file_name(chosen), w.values, w.solutions()) for w in done],
        ),
    )
    deliver(answers, Format.TABLE, key, lambda: None)
    typer.echo(f"{len(done)} notebooks are in {output.resolve()}")
