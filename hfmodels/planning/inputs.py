"""Reading a task list together with its log, under one set of options."""

from collections.abc import Mapping
from pathlib import Path
from zipfile import is_zipfile

from hfmodels.errors import InputError
from hfmodels.files.grids import Sheet
from hfmodels.files.headers import is_note
from hfmodels.files.log_columns import COLUMNS as LOG_COLUMNS
from hfmodels.files.records import read_log
from hfmodels.files.tasks import TaskRow, read_task_rows


def read_inputs(
    tasks: Path,
    records: Path | None,
    *,
    decimal: str | None,
    dates: str | None,
    ages: str | None,
    sheet: str | None,
    records_sheet: str | None,
    columns: Mapping[str, str],
    words: Mapping[str, str],
    start: str | None,
) -> list[TaskRow]:
    """Return the tasks. Each of `columns` and `words` goes to the file that it is about."""
    log_columns = {name: header for name, header in columns.items() if name in LOG_COLUMNS}
    own_columns = {name: header for name, header in columns.items() if name not in LOG_COLUMNS}
    categories = {word: meaning for word, meaning in words.items() if meaning.isdigit()}
    if records is None:
        if log_columns:
            raise InputError(
                f"--columns gives {', '.join(log_columns)}, which only a log has. Give the log "
                "with --records. In a task list, the task's own column is called name."
            )
        return read_task_rows(tasks, (), decimal, sheet, columns, words)
    if records_sheet is None and _is_workbook(records) and not _is_workbook(tasks):
        sheet, records_sheet = None, sheet  # only the log has sheets
    logs = read_log(
        records,
        Sheet(records_sheet, "--records-sheet"),
        decimal,
        dates,
        ages,
        log_columns | {name: header for name, header in columns.items() if is_note(name)},
        {word: meaning for word, meaning in words.items() if word not in categories},
        start,
    )
    return read_task_rows(tasks, logs, decimal, sheet, own_columns, categories)


def _is_workbook(path: Path) -> bool:
    return path.is_file() and is_zipfile(path)
