"""What users may rely on. `python tests/test_public_interface.py` prints today's list."""

import dataclasses
import inspect
import re
import subprocess
import sys
from pathlib import Path

import typer.main

import hfmodels
from hfmodels import files, plots, study
from hfmodels.cli import app
from hfmodels.study.catalog import notebooks
from hfmodels.study.sources import ROOT


def arguments(name, function):
    """Yield a line for each argument, so that a new option adds a line and changes none."""
    yield name
    given = [p for p in inspect.signature(function).parameters.values() if p.name != "self"]
    for position, p in enumerate(given):
        if not p.name.startswith("_"):
            place = "keyword" if p.kind is p.KEYWORD_ONLY else position
            yield f"{name}({place}: {p.replace(annotation=p.empty)})"


def library(module):
    for key in module.__all__:
        name, thing = f"{module.__name__}.{key}", getattr(module, key)
        if inspect.isclass(thing) and issubclass(thing, BaseException):
            yield f"{name} is a {thing.__base__.__name__}"
            continue
        yield from arguments(name, thing)
        if inspect.isclass(thing):
            fields = dataclasses.fields(thing) if dataclasses.is_dataclass(thing) else ()
            for member in {*dir(thing), *(field.name for field in fields)}:
                if not member.startswith("_"):
                    value = getattr(thing, member, None)
                    full = f"{name}.{member}"
                    yield from arguments(full, value) if inspect.isfunction(value) else [full]


def interface():
    lines = [line for module in (hfmodels, files, plots, study) for line in library(module)]
    for name, command in typer.main.get_command(app).commands.items():
        lines += [f"command {name} {option}" for p in command.params for option in p.opts]
    for name, notebook in notebooks().items():
        lines.append(f"notebook {name}")
        lines += [f"notebook {name} {p.name} = {p.source}" for p in notebook.parameters().values()]
    return sorted(lines)


def test_nothing_public_changes_unseen():
    pinned = Path(__file__).with_name("public_interface.txt").read_text(encoding="utf-8")
    assert interface() == pinned.splitlines()


def test_the_reference_has_every_public_name():
    reference = (ROOT / "book" / "reference.md").read_text(encoding="utf-8")
    documented = re.findall(r"auto(?:class|function|exception):: (\w+)", reference)
    assert sorted(documented) == sorted(hfmodels.__all__)


def test_import_loads_nothing_heavy():
    code = (
        "import sys, hfmodels; print({'pandas', 'matplotlib', 'scipy', 'oxidd'} & {*sys.modules})"
    )
    assert subprocess.check_output([sys.executable, "-c", code], text=True).strip() == "set()"


def test_the_readme_example_prints_what_it_shows(capsys):
    readme = (ROOT / "README.md").read_text(encoding="utf-8")
    code, shown = re.search(r"```python\n(.*?)```\s*```text\n(.*?)```", readme, re.DOTALL).groups()
    exec(code, {})
    assert capsys.readouterr().out == shown


if __name__ == "__main__":
    print("\n".join(interface()))
