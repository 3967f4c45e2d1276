"""A command's work on uploaded files. This part runs in a kernel, where it can be killed."""

import json
import os
import time
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import fields
from pathlib import Path

from IPython.display import publish_display_data

from hfmodels.errors import InputError, NoOptimumError
from hfmodels.files.faults import LISTED, TableError, gathering_unmapped
from hfmodels.planning.commands import Reading, Step
from hfmodels.study.show import OUTPUT_VARIABLE
from hfmodels.web.commands import COMMANDS
from hfmodels.web.jobs import Message, progress
from hfmodels.web.transfers import without_folders

REQUEST = "request.json"
"""The file in the kernel's folder that names the command, its files and its options."""


class _Page:
    """Listens to a command on behalf of the page."""

    def __init__(self) -> None:
        self.notes: list[str] = []

    def note(self, message: str) -> None:
        self.notes.append(message)

    def progress(self, verb: str, steps: Iterable[Step], total: int) -> Iterator[Step]:
        _tell(progress(verb, 0, total))
        told = time.monotonic()
        for done, step in enumerate(steps, 1):
            yield step
            if time.monotonic() - told > 0.3:
                told = time.monotonic()
                _tell(progress(f"{verb}: {done:,} of {total:,}", done, total))


def do_request() -> None:
    """Run the command, and write its report and its workbook, or else tell why it refuses."""
    request = json.loads(Path(REQUEST).read_text(encoding="utf-8"))
    name, options = request["command"], request["options"]
    files = {field: Path(path) for field, path in request["files"].items()}
    reading = {
        each.name: options.pop(each.name) for each in fields(Reading) if each.name in options
    }
    command, page = COMMANDS[name], _Page()
    _tell(progress("Reading"))
    with gathering_unmapped() as unmapped:
        try:
            results, _ = command.run(page, Reading(**reading), **files, **options)
        except (InputError, NoOptimumError) as error:
            _tell({"refusal": _refusal(error), "notes": page.notes[:LISTED]})
        else:
            stem = files[command.file_fields[0].name].stem
            for ending in (".html", ".xlsx"):
                target = Path(os.environ[OUTPUT_VARIABLE], f"{stem}-{name}{ending}")
                target.write_bytes(results.as_file(ending))
    field_of = {path: field for field, path in files.items()}
    distinct = {(each.path, each.kind, each.text): each for each in unmapped}
    offers = [
        {**each._asdict(), "path": each.path.name, "field": field_of[each.path]}
        for each in distinct.values()
    ]
    _tell({"unmapped": offers[:LISTED]})


def _refusal(error: Exception) -> Mapping[str, object]:
    message = without_folders(str(error))
    if not isinstance(error, TableError):
        return {"message": message, "faults": []}
    shown = error.faults[:LISTED]
    rest = f" The first {LISTED} are listed." if len(shown) < len(error.faults) else ""
    return {"message": f"{message.splitlines()[0].rstrip(':')}.{rest}", "faults": shown}


def _tell(message: Message) -> None:
    publish_display_data({"application/json": message})
